//! Puts a mission together from its file, the options and a list of waypoints, and remembers what came from where.

use std::path::Path;

use super::args::RequestArguments;
use super::warn;
use crate::formats::{FileError, Result, WaypointList, WrittenMission, parse_place};
use crate::mission::resolve::Part;
use crate::mission::{Mission, MissionError, Place, Waypoint};
use crate::terrain::{Datum, Graph};

pub(super) struct Request<'a> {
    pub mission: Mission,
    pub alternatives: Option<usize>,
    /// What the list of waypoints calls each; it may be shorter than the mission's, and a label may be empty.
    pub labels: Vec<String>,
    pub start_label: String,
    file: Option<&'a Path>,
    origins: Vec<(Part, Origin<'a>)>,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    Line(&'a Path, usize),
    Option(&'static str),
}

/// What the options say of every mission.
pub(super) struct Amendments<'a> {
    arguments: &'a RequestArguments,
    from: Option<Place>,
    to: Option<Place>,
    via: Vec<Place>,
    list: Option<(&'a Path, WaypointList)>,
}

impl RequestArguments {
    /// Whether the options alone can make a mission.
    pub fn has_start(&self) -> bool {
        self.from.is_some() || self.waypoints.is_some()
    }
}

fn place(option: &str, text: &str, graph: &Graph) -> Result<Place> {
    let pair = text.split_once(',').and_then(|(a, b)| Some((a.trim().parse().ok()?, b.trim().parse().ok()?)));
    match pair {
        Some((lat, lon)) if graph.datum().is_some() && Datum::new(lat, lon).check().is_ok() => {
            Ok(Place::LatLon { lat, lon })
        }
        Some((x, y)) => Ok(Place::Point { x, y }),
        None => parse_place(text).map_err(|error| error.within(option)),
    }
}

impl<'a> Amendments<'a> {
    pub fn new(arguments: &'a RequestArguments, graph: &Graph) -> Result<Self> {
        let list = arguments.waypoints.as_deref().map(|path| WaypointList::read(path).map(|list| (path, list)));
        let list = list.transpose()?;
        if let Some((path, list)) = &list {
            warn(path, &list.warnings);
            if list.entries.iter().all(|entry| seems_degrees(&entry.waypoint.at, graph)) {
                warn(
                    path,
                    &["x and y are taken as metres, but look like degrees; if so, name them lon and lat".into()],
                );
            }
        }
        Ok(Amendments {
            arguments,
            from: arguments.from.as_ref().map(|text| place("--from", text, graph)).transpose()?,
            to: arguments.to.as_ref().map(|text| place("--to", text, graph)).transpose()?,
            via: arguments.via.iter().map(|text| place("--via", text, graph)).collect::<Result<_>>()?,
            list,
        })
    }

    pub fn apply(&self, written: WrittenMission, file: Option<&'a Path>) -> Request<'a> {
        let WrittenMission { mut mission, alternatives, lines } = written;
        let in_file = |(part, line)| Some((part, Origin::Line(file?, line)));
        let mut origins: Vec<_> = lines.into_iter().filter_map(in_file).collect();
        let arguments = self.arguments;
        let given = [
            (Part::Start, "--from", self.from.is_some()),
            (Part::Goal, "--to", self.to.is_some()),
            (Part::Minimize, "--minimize", arguments.minimize.is_some()),
            (Part::Limits, "--limit", !arguments.limit.is_empty() && mission.limits.is_empty()),
            (Part::MinConfidence, "--min-confidence", arguments.min_confidence.is_some()),
        ];
        origins.extend(given.into_iter().filter(|given| given.2).map(|(part, name, _)| (part, Origin::Option(name))));
        mission.start = self.from.clone().or(mission.start);
        mission.minimize = arguments.minimize.clone().unwrap_or(mission.minimize);
        mission.limits.retain(|(metric, _)| !arguments.limit.iter().any(|(name, _)| name.eq_ignore_ascii_case(metric)));
        mission.limits.extend_from_slice(&arguments.limit);
        mission.min_confidence = arguments.min_confidence.or(mission.min_confidence);
        mission.simple_path |= arguments.simple_path;
        for place in &self.via {
            origins.push((Part::Waypoint(mission.waypoints.len()), Origin::Option("--via")));
            mission.waypoints.push(Waypoint::at(place.clone()));
        }

        let (mut labels, mut start_label) = (Vec::new(), String::new());
        for (path, entry) in
            self.list.iter().flat_map(|(path, list)| list.entries.iter().map(move |entry| (*path, entry)))
        {
            if mission.start.is_none() {
                (mission.start, start_label) = (Some(entry.waypoint.at.clone()), entry.name.clone());
                origins.push((Part::Start, Origin::Line(path, entry.line)));
                // A first row with rules, or one that others must follow, is still served.
                let is_followed = self
                    .list
                    .iter()
                    .flat_map(|(_, list)| &list.entries)
                    .any(|other| other.waypoint.after.contains(&entry.waypoint.at));
                if entry.waypoint == Waypoint::at(entry.waypoint.at.clone()) && !is_followed {
                    continue;
                }
            }
            origins.push((Part::Waypoint(mission.waypoints.len()), Origin::Line(path, entry.line)));
            labels.resize(mission.waypoints.len(), String::new());
            labels.push(entry.name.clone());
            mission.waypoints.push(entry.waypoint.clone());
        }
        mission.goal = if arguments.round_trip { mission.start.clone() } else { self.to.clone().or(mission.goal) };
        Request { mission, alternatives, labels, start_label, file, origins }
    }
}

/// Whether a point in metres, read as longitude and latitude, lies within a degree of the graph's datum.
fn seems_degrees(place: &Place, graph: &Graph) -> bool {
    let (Place::Point { x, y }, Some(datum)) = (place, graph.datum()) else { return false };
    (x - datum.lon).abs() < 1.0 && (y - datum.lat).abs() < 1.0
}

impl Request<'_> {
    /// The planner's complaint, with the line or the option that it is about.
    pub fn blame(&self, error: &MissionError) -> FileError {
        let message = error.to_string();
        let origin = self.origins.iter().rev().find_map(|(part, origin)| Some((*origin, part.strip_from(&message)?)));
        match (origin, self.file) {
            (Some((Origin::Line(path, line), _)), _) => FileError::new(message).at(line).in_file(path),
            (Some((Origin::Option(name), fault)), _) => FileError::new(fault).within(name),
            (None, Some(path)) => FileError::new(message).in_file(path),
            (None, None) => FileError::new(message),
        }
    }
}
