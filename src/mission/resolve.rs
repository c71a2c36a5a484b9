//! Turns a mission into a task on one graph.

use super::{Mission, MissionError, Place, Stop, Task};
use crate::terrain::{Cost, Graph, MetricId, Position, nearest_name};

/// `vehicle` is the start of a mission that names none.
pub(crate) fn resolve(
    graph: &Graph,
    mission: &Mission,
    vehicle: Option<Position>,
    _max_snap_distance: f64,
) -> Result<Task, MissionError> {
    let place = |place: &Place| {
        let vertex = match place {
            Place::Id(id) => graph.find_vertex(*id),
            Place::Name(name) => graph.vertices().find(|&v| graph.vertex(v).name.as_deref() == Some(name)),
            _ => None,
        };
        vertex.map(Position::Vertex).ok_or_else(|| MissionError::Place(format!("{place:?} is not on the graph")))
    };
    let metric = |name: &str| {
        graph.metrics().find(name).ok_or_else(|| {
            let nearest = nearest_name(name, graph.metrics().names()).unwrap_or_default();
            MissionError::Invalid(format!("unknown metric {name:?}; did you mean {nearest:?}?"))
        })
    };
    let start = mission.start.as_ref().map(place).transpose()?.or(vehicle);
    let start = start.ok_or_else(|| MissionError::Invalid("the mission has no start".into()))?;
    let mut task = Task::new(start, mission.goal.as_ref().map(place).transpose()?);
    task.objective = metric(&mission.minimize)?;
    task.simple_path = mission.simple_path;
    for (name, most) in &mission.limits {
        task.limits.push(metric(name).map(|metric| (metric, metric.cost(*most)))?);
    }
    // Rounded up, as edges round down, so that chances whose product is exactly this meet it.
    let doubt = |chance: f64| (MetricId::UNCERTAINTY, Cost((-chance.ln() * 1e9).ceil() as i64));
    task.limits.extend(mission.min_confidence.map(doubt));
    let places = mission.waypoints.iter().map(|waypoint| place(&waypoint.at)).collect::<Result<Vec<_>, _>>()?;
    let time = |seconds| MetricId::DURATION.cost(seconds);
    for (waypoint, &at) in mission.waypoints.iter().zip(&places) {
        let earlier = |name| {
            let at = place(name)?;
            places.iter().position(|&other| other == at).ok_or_else(|| MissionError::Invalid("not a waypoint".into()))
        };
        let after = waypoint.after.iter().map(earlier).collect::<Result<_, _>>()?;
        let (earliest, latest, dwell) = (time(waypoint.earliest), waypoint.latest.map(time), time(waypoint.dwell));
        task.stops.push(Stop { at, earliest, latest, dwell, after });
    }
    Ok(task)
}
