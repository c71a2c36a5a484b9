//! Drives an itinerary over the graph and checks every rule of the task. It is the only maker of a [`Route`], and
//! shares no code with the search.

use rustc_hash::FxHashSet;

use super::{EdgePoint, Itinerary, Route, Service, Task};
use crate::terrain::{Cost, EdgeIx, Graph, MetricId, Position, Step, Way};

/// The first rule that an itinerary breaks. Steps and stops count from 0.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Violation {
    #[error("step {0} does not go on from the one before")]
    Broken(usize),
    #[error("step {0} is closed, or runs against a one-way road")]
    Closed(usize),
    #[error("step {0} returns to a vertex")]
    Revisits(usize),
    #[error("it does not end at the goal")]
    WrongEnd,
    #[error("waypoint {0} is not served once, at its place")]
    Unserved(usize),
    #[error("waypoint {0} is served before one that it must follow")]
    OutOfOrder(usize),
    #[error("waypoint {0} is served too late")]
    Late(usize),
    #[error("it exceeds a limit")]
    OverLimit(MetricId),
}

pub(crate) fn verify(graph: &Graph, task: &Task, itinerary: Itinerary) -> Result<Route, Violation> {
    let positions = follow(graph, task, &itinerary.steps)?;
    if task.simple_path {
        check_simple(task, &positions)?;
    }
    let services = serve(graph, task, &itinerary, &positions)?;
    let steps = itinerary.steps;
    let ends_well = match task.goal {
        Some(goal) => positions[steps.len()] == goal,
        None => services.last().map_or(0, |service| service.index) == steps.len(),
    };
    if !ends_well {
        return Err(Violation::WrongEnd);
    }

    let total = |metric| steps.iter().map(|&step| graph.step_cost(step, metric)).sum();
    let mut spent: Vec<Cost> = graph.metrics().ids().map(total).collect();
    let standing: Cost = services.iter().map(|service| service.departure - service.arrival).sum();
    spent[MetricId::DURATION.0] += standing + turn_time(graph, task, &steps);
    if let Some(&(metric, _)) = task.limits.iter().find(|&&(metric, limit)| spent[metric.0] > limit) {
        return Err(Violation::OverLimit(metric));
    }
    let surcharges = steps.iter().filter(|_| task.has_surcharges()).map(|&step| task.surcharge(graph, step)).sum();

    let id = |position: &Position| match *position {
        Position::Vertex(vertex) => Some(graph.vertex(vertex).id),
        Position::Edge { .. } => None,
    };
    Ok(Route {
        start: task.start,
        objective: task.objective,
        objective_cost: spent[task.objective.0] + surcharges,
        spent,
        metrics: graph.metrics().names().map(String::from).collect(),
        vertices: positions.iter().map(id).collect(),
        edges: steps.iter().map(|step| graph.edge_id(step.way.edge())).collect(),
        points: (0..positions.len()).filter_map(|index| edge_point(graph, &steps, index, positions[index])).collect(),
        steps,
        services,
    })
}

/// The start and the position after each step.
fn follow(graph: &Graph, task: &Task, steps: &[Step]) -> Result<Vec<Position>, Violation> {
    let mut positions = Vec::with_capacity(steps.len() + 1);
    positions.push(task.start);
    for (index, step) in steps.iter().enumerate() {
        let moves_on = 0.0 <= step.from && step.from < step.to && step.to <= 1.0;
        let exists = step.way.edge().index() < graph.edge_count();
        if !(moves_on && exists) || graph.position(step.way, step.from) != positions[index] {
            return Err(Violation::Broken(index));
        }
        let open = graph.is_open(step.way) && task.avoid.binary_search(&step.way.edge()).is_err();
        if !(open || escapes(graph, task, step)) {
            return Err(Violation::Closed(index));
        }
        positions.push(graph.position(step.way, step.to));
    }
    Ok(positions)
}

/// Whether the step lies between the start and the end of the closed way that the vehicle may leave by.
fn escapes(graph: &Graph, task: &Task, step: &Step) -> bool {
    let Position::Edge { edge, fraction } = task.start else { return false };
    let way = step.way;
    let start = if way.edge() == edge { fraction } else { 1.0 - fraction };
    let under_vehicle = way.edge() == edge || graph.twin(edge) == Some(way.edge());
    task.departure.escape == Some(way) && under_vehicle && graph.is_legal(way) && step.from >= way.along(start)
}

fn check_simple(task: &Task, positions: &[Position]) -> Result<(), Violation> {
    let key = |position: Position| match position {
        Position::Vertex(vertex) => (vertex.0, 0),
        Position::Edge { edge, fraction } => (edge.0, fraction.to_bits()),
    };
    let round_trip = task.goal == Some(task.start);
    let mut seen: FxHashSet<_> = (!round_trip).then(|| key(task.start)).into_iter().collect();
    let repeat = positions[1..].iter().position(|&position| !seen.insert(key(position)));
    repeat.map_or(Ok(()), |step| Err(Violation::Revisits(step)))
}

fn turn_time(graph: &Graph, task: &Task, steps: &[Step]) -> Cost {
    let first: Option<Way> = steps.first().map(|step| step.way);
    task.turn(graph).filter(|&(way, _)| Some(way) == first).map_or(Cost::ZERO, |(_, time)| time)
}

/// The schedule of the stops.
fn serve(graph: &Graph, task: &Task, itinerary: &Itinerary, positions: &[Position]) -> Result<Vec<Service>, Violation> {
    let mut served = vec![false; task.stops.len()];
    let (mut clock, mut driven) = (turn_time(graph, task, &itinerary.steps), 0);
    let mut services = Vec::with_capacity(served.len());
    for &(stop, index) in &itinerary.services {
        let rules = task.stops.get(stop).ok_or(Violation::Unserved(stop))?;
        if served[stop] || index < driven || positions.get(index) != Some(&rules.at) {
            return Err(Violation::Unserved(stop));
        }
        if rules.after.iter().any(|&earlier| !served[earlier]) {
            return Err(Violation::OutOfOrder(stop));
        }
        clock += itinerary.steps[driven..index].iter().map(|&step| graph.step_cost(step, MetricId::DURATION)).sum();
        let begins = clock.max(rules.earliest);
        if rules.latest.is_some_and(|latest| begins > latest) {
            return Err(Violation::Late(stop));
        }
        services.push(Service { stop, index, arrival: clock, departure: begins + rules.dwell });
        (clock, driven, served[stop]) = (begins + rules.dwell, index, true);
    }
    served.iter().position(|served| !served).map_or(Ok(services), |stop| Err(Violation::Unserved(stop)))
}

fn edge_point(graph: &Graph, steps: &[Step], index: usize, position: Position) -> Option<EdgePoint> {
    let Position::Edge { edge: named, fraction } = position else { return None };
    let edge: EdgeIx = steps.get(index.saturating_sub(1)).map_or(named, |step| step.way.edge());
    let point = graph.locate(position);
    let fraction = if edge == named { fraction } else { 1.0 - fraction };
    Some(EdgePoint { index, edge: graph.edge_id(edge), fraction, x: point.x, y: point.y })
}
