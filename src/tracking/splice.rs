//! Makes an itinerary fit a vehicle that has moved, or a graph that has been replaced, since it was planned.

use crate::mission::{Departure, Itinerary, Route, Task, Violation, verify};
use crate::terrain::update::RoadMark;
use crate::terrain::{Cost, Graph, Position, Step, Way};

/// The route that an itinerary from `origin` makes from the task's start, if it keeps every rule.
/// A turn that the vehicle is part way through has been paid for on the clock, so its cost alone breaks no rule.
pub(super) fn check(graph: &Graph, task: &Task, origin: Position, itinerary: Itinerary) -> Result<Route, Violation> {
    let itinerary = rejoin(graph, origin, itinerary, task.start).ok_or(Violation::Broken(0))?;
    verify(graph, task, itinerary.clone()).or_else(|violation| match violation {
        Violation::Late(_) | Violation::OverLimit(_) => {
            let departure = Departure { turn: Cost::ZERO, ..task.departure };
            verify(graph, &Task { departure, ..task.clone() }, itinerary)
        }
        _ => Err(violation),
    })
}

/// The itinerary from `start`, which must lie on it before its first service, or one step short of its origin.
fn rejoin(graph: &Graph, origin: Position, mut itinerary: Itinerary, start: Position) -> Option<Itinerary> {
    let Itinerary { steps, services } = &mut itinerary;
    let leaving: Vec<(Way, f64)> = match start {
        Position::Vertex(vertex) => graph.ways_from(vertex).iter().map(|&way| (way, 0.0)).collect(),
        Position::Edge { .. } => graph.ways_through(start),
    };
    let on = |way: Way| leaving.iter().find(|leaving| leaving.0 == way).map(|leaving| leaving.1);
    if origin == start {
        // A position is rounded, and the verifier lets a closed edge be left only from exactly there.
        steps.iter_mut().take(1).for_each(|step| step.from = on(step.way).unwrap_or(step.from));
        return Some(itinerary);
    }
    let first_leg = services.first().map_or(steps.len(), |service| service.1);
    for index in 0..first_leg {
        let step = steps[index];
        let done = match on(step.way).filter(|&at| at < step.to && (index == 0 || at >= step.from)) {
            _ if graph.position(step.way, step.to) == start => index + 1,
            Some(at) => {
                steps[index].from = at;
                index
            }
            None => continue,
        };
        steps.drain(..done);
        services.iter_mut().for_each(|service| service.1 -= done);
        return Some(itinerary);
    }
    let arriving = graph.ways_through(origin);
    let approach = |&(way, from): &(Way, f64)| {
        let to = arriving.iter().find(|arriving| arriving.0 == way).map(|arriving| arriving.1);
        let to = to.or((origin == Position::Vertex(graph.head(way)) && from > 0.0).then_some(1.0))?;
        (from < to && graph.is_legal(way)).then_some(Step { way, from, to })
    };
    steps.insert(0, leaving.iter().filter_map(approach).min_by(|a, b| (a.to - a.from).total_cmp(&(b.to - b.from)))?);
    services.iter_mut().for_each(|service| service.1 += 1);
    Some(itinerary)
}

/// The same steps on a graph with another layout, if it has all their roads.
pub(super) fn carry_over(before: &Graph, after: &Graph, steps: &[Step]) -> Option<Vec<Step>> {
    let outline = |graph: &Graph, way: Way| (graph.vertex(graph.tail(way)).clone(), graph.polyline(way));
    let carried = |step: &Step| {
        let edge = step.way.edge();
        let namesake = after.find_edge(before.edge_id(edge)).map(|edge| edge.forward());
        let unchanged = namesake.filter(|&way| outline(after, way) == outline(before, edge.forward()));
        let way = unchanged.or_else(|| RoadMark::new(before, edge).find(after).first().copied())?;
        Some(Step { way: if step.way.is_forward() { way } else { after.opposite(way) }, ..*step })
    };
    steps.iter().map(carried).collect()
}
