//! Turns a mission into a task on one graph: finds its places, and checks its metrics and numbers.

mod names;
mod snapping;

use std::fmt;

use names::Names;
pub(crate) use names::whole_number;
use snapping::{Role, Spot};

use super::{Mission, MissionError, Place, Stop, Task, Waypoint};
use crate::terrain::{Cost, Graph, MetricId, Position, nearest_name};

/// Some thirty years: more than any mission, and far from overflow.
const MAX_SECONDS: f64 = 1e9;
/// A deadline this far off, as a program may write for "none", is none.
const NEVER: f64 = 1e15;

/// The part of a mission that an error is about. The error's message begins with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Start,
    Goal,
    Waypoint(usize),
    Minimize,
    Limits,
    MinConfidence,
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Part::Start => formatter.write_str("start"),
            Part::Goal => formatter.write_str("goal"),
            Part::Waypoint(index) => write!(formatter, "waypoints[{index}]"),
            Part::Minimize => formatter.write_str("minimize"),
            Part::Limits => formatter.write_str("limits"),
            Part::MinConfidence => formatter.write_str("min_confidence"),
        }
    }
}

impl Part {
    /// The rest of a message that is about this part.
    pub fn strip_from(self, message: &str) -> Option<&str> {
        message.strip_prefix(&format!("{self}: "))
    }

    fn invalid(self, fault: String) -> MissionError {
        MissionError::Invalid(format!("{self}: {fault}"))
    }

    fn misplaced(self, fault: String) -> MissionError {
        MissionError::Place(format!("{self}: {fault}"))
    }
}

/// `vehicle` is the start of a mission that names none.
pub(crate) fn resolve(
    graph: &Graph,
    mission: &Mission,
    vehicle: Option<Position>,
    max_snap_distance: f64,
) -> Result<Task, MissionError> {
    check_outline(mission)?;
    let objective = metric(graph, &mission.minimize).map_err(|fault| Part::Minimize.invalid(fault))?;
    let limits = limits(graph, mission)?;

    let finder = Finder { graph, names: Names::new(graph), max_snap_distance };
    let find = |part: Part, place| finder.find(place).map_err(|fault| part.misplaced(fault));
    let start = mission.start.as_ref().map(|place| find(Part::Start, place)).transpose()?.or(vehicle.map(Spot::fixed));
    let start = start.ok_or_else(|| MissionError::Invalid("the mission has no start; say where it begins".into()))?;
    let mut spots = Vec::with_capacity(mission.waypoints.len() + 2);
    spots.push((Role::Start, start));
    for (index, waypoint) in mission.waypoints.iter().enumerate() {
        spots.push((Role::Stop, find(Part::Waypoint(index), &waypoint.at)?));
    }
    if let Some(goal) = &mission.goal {
        spots.push((Role::Goal, find(Part::Goal, goal)?));
    }

    let positions = snapping::settle(graph, &spots, max_snap_distance);
    let stop = |(index, waypoint): (usize, &Waypoint)| {
        let part = Part::Waypoint(index);
        let earlier = |place| finder.waypoint_at(place, mission, &spots[1..]).map_err(|fault| part.misplaced(fault));
        if waypoint.after.len() > Task::MAX_STOPS {
            return Err(part.invalid("after lists more places than a mission may have waypoints".into()));
        }
        let mut after = waypoint.after.iter().map(earlier).collect::<Result<Vec<_>, _>>()?;
        after.sort_unstable();
        after.dedup();
        let time = |name: &str, seconds: f64| match seconds {
            0.0..=MAX_SECONDS => Ok(MetricId::DURATION.cost(seconds)),
            _ => Err(part.invalid(format!("{name} is {seconds:?}; give seconds from 0 to {MAX_SECONDS:e}"))),
        };
        let latest = match waypoint.latest {
            None | Some(NEVER..) => None,
            Some(distant @ MAX_SECONDS..) => Some(MetricId::DURATION.cost(distant)),
            Some(latest) => Some(time("latest", latest)?),
        };
        let (earliest, dwell) = (time("earliest", waypoint.earliest)?, time("dwell", waypoint.dwell)?);
        Ok(Stop { at: positions[index + 1], earliest, latest, dwell, after })
    };
    let stops = mission.waypoints.iter().enumerate().map(stop).collect::<Result<_, _>>()?;
    let goal = mission.goal.as_ref().and(positions.last().copied());
    Ok(Task { stops, objective, limits, simple_path: mission.simple_path, ..Task::new(positions[0], goal) })
}

fn check_outline(mission: &Mission) -> Result<(), MissionError> {
    match mission.waypoints.len() {
        0 if mission.goal.is_none() => {
            Err(MissionError::Invalid("the mission has nowhere to go; give a goal or waypoints".into()))
        }
        0..=Task::MAX_STOPS => Ok(()),
        count => Err(MissionError::Invalid(format!(
            "the mission has {count} waypoints, and the most is {}; split it up",
            Task::MAX_STOPS
        ))),
    }
}

fn metric(graph: &Graph, name: &str) -> Result<MetricId, String> {
    graph.metrics().find(name.trim()).ok_or_else(|| {
        let nearest = nearest_name(name, graph.metrics().names()).unwrap_or_default();
        let all = graph.metrics().names().collect::<Vec<_>>().join(", ");
        format!("unknown metric {name:?}; did you mean {nearest:?}? This graph has {}", all.escape_debug())
    })
}

/// At most one limit for each metric.
fn limits(graph: &Graph, mission: &Mission) -> Result<Vec<(MetricId, Cost)>, MissionError> {
    let mut limits = Vec::new();
    for (name, most) in &mission.limits {
        let metric = metric(graph, name).map_err(|fault| Part::Limits.invalid(fault))?;
        if most.is_nan() || *most < 0.0 {
            return Err(Part::Limits.invalid(format!("{name} is {most}; give a number that is 0 or more")));
        }
        limits.push((metric, metric.cost(*most)));
    }
    match mission.min_confidence {
        None => {}
        // Rounded up, as edges round down, so that chances whose product is exactly this meet it.
        Some(chance @ 0.0..=1.0) => limits.push((MetricId::UNCERTAINTY, Cost((-chance.ln() * 1e9).ceil() as i64))),
        Some(other) => return Err(Part::MinConfidence.invalid(format!("{other} is not a chance from 0 to 1"))),
    }
    // A limit too large to count up to, infinity included, is none.
    limits.retain(|&(_, most)| most < Cost(i64::MAX));
    limits.sort_unstable();
    limits.dedup_by_key(|&mut (metric, _)| metric);
    Ok(limits)
}

/// Finds places, each by itself.
struct Finder<'a> {
    graph: &'a Graph,
    names: Names<'a>,
    max_snap_distance: f64,
}

impl Finder<'_> {
    fn find(&self, place: &Place) -> Result<Spot, String> {
        let at_vertex = |vertex| Spot::fixed(Position::Vertex(vertex));
        match *place {
            Place::Id(id) => self.names.by_id(id).map(at_vertex),
            Place::Name(ref name) => self.names.by_name(name).map(at_vertex),
            Place::Point { x, y } => snapping::snap_point(self.graph, x, y, self.max_snap_distance),
            Place::LatLon { lat, lon } => snapping::snap_lat_lon(self.graph, lat, lon, self.max_snap_distance),
        }
    }

    /// The one waypoint that an entry of `after` means. `spots` begins with those of the waypoints.
    fn waypoint_at(&self, place: &Place, mission: &Mission, spots: &[(Role, Spot)]) -> Result<usize, String> {
        let spot = self.find(place).map_err(|fault| format!("after: {fault}"))?;
        let matching = |alike: &dyn Fn(&Spot) -> bool| -> Vec<usize> {
            (0..mission.waypoints.len()).filter(|&index| alike(&spots[index].1)).collect()
        };
        // Two points may snap to one position, and still be told apart by their coordinates.
        let mut found = matching(&|other| spot.asked.is_some() && other.asked == spot.asked);
        if found.is_empty() {
            found = matching(&|other| other.position == spot.position);
        }
        if let [index] = found[..] {
            return Ok(index);
        }
        let place = describe(place);
        match found[..] {
            [first, second, ..] => {
                let (first, second) = (Part::Waypoint(first), Part::Waypoint(second));
                Err(format!("after: {place} fits both {first} and {second}; it must fit exactly one"))
            }
            _ => Err(format!("after: {place} is not a waypoint; add it to the waypoints")),
        }
    }
}

/// A place in the user's own terms, fit for a message.
pub(crate) fn describe(place: &Place) -> String {
    match place {
        Place::Id(id) => format!("vertex {id}"),
        Place::Name(name) => format!("{name:?}"),
        Place::Point { x, y } => format!("x {x}, y {y}"),
        Place::LatLon { lat, lon } => format!("lat {lat}, lon {lon}"),
    }
}

/// Where in the graph's frame a place given by coordinates lies.
pub(crate) fn coordinates(graph: &Graph, place: &Place) -> Option<(f64, f64)> {
    match *place {
        Place::Point { x, y } => Some((x, y)),
        Place::LatLon { lat, lon } => Some(graph.datum()?.projection().to_local(lat, lon)),
        Place::Id(_) | Place::Name(_) => None,
    }
}
