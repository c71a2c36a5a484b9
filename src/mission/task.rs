//! A mission resolved against one graph: positions for places, integers for numbers. The solver takes this.

use crate::terrain::{Cost, EdgeIx, Graph, MetricId, Position, Step, Way};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Task {
    pub start: Position,
    pub departure: Departure,
    /// With none, the route ends where its last stop is served.
    pub goal: Option<Position>,
    pub stops: Vec<Stop>,
    pub objective: MetricId,
    /// Inclusive. One that is negative, because it is overspent, leaves no route.
    pub limits: Vec<(MetricId, Cost)>,
    pub simple_path: bool,
    /// How much of the objective, in the user's unit, a whole unit of uncertainty is worth.
    pub doubt_price: f64,
    /// Added to the objective for driving an edge either way, to steer a search off it. Sorted by edge.
    pub penalties: Vec<(EdgeIx, Cost)>,
    /// Edges to treat as closed. Sorted.
    pub avoid: Vec<EdgeIx>,
}

/// A waypoint. Times count from departure, and may be negative once they have passed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    pub at: Position,
    pub earliest: Cost,
    pub latest: Option<Cost>,
    pub dwell: Cost,
    /// The stops to serve first, by position in the task.
    pub after: Vec<usize>,
}

/// How a live vehicle stands at the start.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Departure {
    /// The way that it faces. A first step along the opposite one takes `turn` longer.
    pub facing: Option<Way>,
    pub turn: Cost,
    /// A closed way under the vehicle, which it may drive from the start to the way's head.
    pub escape: Option<Way>,
}

#[cfg(any(feature = "ros", test))]
impl Stop {
    pub fn at(at: Position) -> Stop {
        Stop { at, earliest: Cost::ZERO, latest: None, dwell: Cost::ZERO, after: Vec::new() }
    }
}

impl Task {
    /// The most stops that a task may have.
    pub const MAX_STOPS: usize = 1000;

    /// The fastest walk, with no stops and no limits.
    pub fn new(start: Position, goal: Option<Position>) -> Task {
        Task {
            start,
            departure: Departure::default(),
            goal,
            stops: Vec::new(),
            objective: MetricId::DURATION,
            limits: Vec::new(),
            simple_path: false,
            doubt_price: 0.0,
            penalties: Vec::new(),
            avoid: Vec::new(),
        }
    }

    /// The way on which a first step pays for turning round, and how much.
    /// A vehicle that starts exactly on a stop stands there anyway, and turns for free.
    pub fn turn(&self, graph: &Graph) -> Option<(Way, Cost)> {
        let Departure { facing, turn, .. } = self.departure;
        let pays = turn > Cost::ZERO && self.stops.iter().all(|stop| stop.at != self.start);
        facing.filter(|_| pays).map(|way| (graph.opposite(way), turn))
    }

    pub fn has_surcharges(&self) -> bool {
        self.doubt_price > 0.0 || !self.penalties.is_empty()
    }

    /// What a step adds to the objective beyond its metric: priced doubt and penalties.
    pub fn surcharge(&self, graph: &Graph, step: Step) -> Cost {
        let doubt = MetricId::UNCERTAINTY.value(graph.cost(step.way, MetricId::UNCERTAINTY));
        let penalty = self.penalties.binary_search_by_key(&step.way.edge(), |&(edge, _)| edge);
        let whole =
            self.objective.cost(doubt * self.doubt_price) + penalty.map_or(Cost::ZERO, |at| self.penalties[at].1);
        whole.min(Cost::MAX_EDGE).share(step.from, step.to)
    }
}
