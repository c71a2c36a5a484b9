//! Finds the places that no open road joins to the start or the goal, and the closed edges that are to blame.

use crate::mission::Task;
use crate::terrain::{EdgeIx, Graph, Position, VertexIx, Way};

/// Places that are cut off.
#[derive(Debug, PartialEq)]
pub(super) struct Cut {
    /// They cannot be reached from the start. Otherwise the goal cannot be reached from them.
    pub from_start: bool,
    pub stops: Vec<usize>,
    pub goal: bool,
    /// Closed edges that every way there would have to cross. Empty if no road leads there at all.
    pub closed: Vec<EdgeIx>,
}

pub(super) fn find(graph: &Graph, task: &Task) -> Option<Cut> {
    let is_open = |way: Way| graph.is_open(way) && task.avoid.binary_search(&way.edge()).is_err();
    let escape = task.departure.escape.filter(|&way| graph.is_legal(way));
    let outwards = Flood::new(graph, task.start, &is_open, escape);
    let goal = task.goal.filter(|&goal| !outwards.reaches(goal));
    outwards.cut(task, true, goal, |_| false).or_else(|| {
        let leads_back = |way: Way| is_open(way.reversed());
        let inwards = Flood::new(graph, task.goal?, &leads_back, None);
        // A stop on the way out of a closed edge is left by that way too.
        let is_on_escape = |place| graph.ways_through(place).iter().any(|&(way, _)| Some(way) == escape);
        inwards.cut(task, false, None, is_on_escape)
    })
}

/// Everything that can be reached from one place.
struct Flood<'a> {
    graph: &'a Graph,
    passable: &'a dyn Fn(Way) -> bool,
    /// The ways that can be taken from an origin in the middle of an edge, and from which fraction.
    exits: Vec<(Way, f64)>,
    origin: Position,
    reached: Vec<bool>,
}

impl<'a> Flood<'a> {
    fn new(graph: &'a Graph, origin: Position, passable: &'a dyn Fn(Way) -> bool, escape: Option<Way>) -> Self {
        let mut exits = graph.ways_through(origin);
        exits.retain(|&(way, _)| passable(way) || Some(way) == escape);
        let seeds = match origin {
            Position::Vertex(vertex) => vec![vertex],
            Position::Edge { .. } => exits.iter().map(|&(way, _)| graph.head(way)).collect(),
        };
        Flood { graph, passable, exits, origin, reached: graph.reached(seeds, passable) }
    }

    fn reaches(&self, place: Position) -> bool {
        let enters = |&(way, at): &(Way, f64)| {
            (self.reached[self.graph.tail(way).index()] && (self.passable)(way))
                || self.exits.iter().any(|&(exit, from)| exit == way && from <= at)
        };
        match place {
            Position::Vertex(vertex) => self.reached[vertex.index()],
            Position::Edge { .. } => place == self.origin || self.graph.ways_through(place).iter().any(enters),
        }
    }

    fn cut(
        &self,
        task: &Task,
        from_start: bool,
        goal: Option<Position>,
        is_exempt: impl Fn(Position) -> bool,
    ) -> Option<Cut> {
        let is_lost = |place| !self.reaches(place) && !is_exempt(place);
        let stops: Vec<usize> = (0..task.stops.len()).filter(|&stop| is_lost(task.stops[stop].at)).collect();
        let places: Vec<Position> = stops.iter().map(|&stop| task.stops[stop].at).chain(goal).collect();
        let is_legal = |way: Way| self.graph.is_legal(if from_start { way } else { way.reversed() });
        let closed = || self.barriers(&places, &is_legal);
        (!places.is_empty()).then(|| Cut { from_start, stops, goal: goal.is_some(), closed: closed() })
    }

    /// The closed edges that lead out of the flood towards the places.
    fn barriers(&self, places: &[Position], is_legal: &dyn Fn(Way) -> bool) -> Vec<EdgeIx> {
        let graph = self.graph;
        let is_dry = |vertex: VertexIx| !self.reached[vertex.index()];
        let through = |place: &Position| graph.ways_through(*place).into_iter().map(|(way, _)| way);
        let entries: Vec<Way> = places.iter().flat_map(through).filter(|&way| is_legal(way)).collect();
        let vertices = places.iter().filter_map(|place| match *place {
            Position::Vertex(vertex) => Some(vertex),
            Position::Edge { .. } => None,
        });
        let seeds = vertices.chain(entries.iter().map(|&way| graph.tail(way))).filter(|&seed| is_dry(seed));
        let leads_there = graph.reached(seeds, |way| is_legal(way.reversed()) && is_dry(graph.head(way)));

        let shore = graph.vertices().filter(|&vertex| !is_dry(vertex)).flat_map(|vertex| graph.ways_from(vertex));
        let helps = |way: &Way| leads_there[graph.head(*way).index()] || entries.contains(way);
        let is_closed = |way: &Way| is_legal(*way) && !(self.passable)(*way);
        let barriers = shore.copied().chain(through(&self.origin)).filter(is_closed).filter(helps);
        let mut edges: Vec<EdgeIx> = barriers.map(Way::edge).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}
