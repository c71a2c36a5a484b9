//! A mission file as it is written, and described in the schema.

use schemars::JsonSchema;
use serde::Serialize;

use crate::formats::graph_file::Amounts;
use crate::mission::{Mission, Place, Waypoint};

/// A mission for antroute. Times are seconds from departure.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Mission", deny_unknown_fields)]
pub(in crate::formats) struct MissionEntry {
    /// The version of this format.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1, max = 1))]
    version: Option<u64>,
    /// Where to begin. A running node takes the vehicle's position if it is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<PlaceEntry>,
    /// Where to end. If it is left out, the route ends at the waypoint that is served last.
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<PlaceEntry>,
    /// The places to serve, in whichever order is best.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    waypoints: Vec<WaypointEntry>,
    /// The metric to keep lowest; `duration` by default.
    minimize: Option<String>,
    /// The most that the route may spend of each metric.
    #[serde(default, skip_serializing_if = "Amounts::is_empty")]
    limits: Amounts,
    /// The least chance that the whole route is passable.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1))]
    min_confidence: Option<f64>,
    /// Forbids passing a vertex twice.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    simple_path: bool,
    /// How many other routes to offer, if there are any that really differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(max = super::WrittenMission::MAX_ALTERNATIVES))]
    alternatives: Option<u64>,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
#[schemars(rename = "Place")]
enum PlaceEntry {
    /// A vertex id.
    Id(u64),
    /// A vertex name.
    Name(String),
    /// The nearest point of an edge to these metres east and north.
    Point { x: f64, y: f64 },
    /// The nearest point of an edge to these degrees north and east.
    LatLon { lat: f64, lon: f64 },
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "Waypoint", deny_unknown_fields)]
enum WaypointEntry {
    Plain(PlaceEntry),
    Ruled {
        at: PlaceEntry,
        #[serde(flatten)]
        rules: Rules,
    },
    Point {
        x: f64,
        y: f64,
        #[serde(flatten)]
        rules: Rules,
    },
    LatLon {
        lat: f64,
        lon: f64,
        #[serde(flatten)]
        rules: Rules,
    },
}

#[derive(Serialize, JsonSchema)]
struct Rules {
    /// Service begins no sooner.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    earliest: Option<f64>,
    /// Service begins no later.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    latest: Option<f64>,
    /// How long service lasts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    dwell: Option<f64>,
    /// The places of the waypoints to serve first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    after: Vec<PlaceEntry>,
}

impl From<&Place> for PlaceEntry {
    fn from(place: &Place) -> Self {
        match *place {
            Place::Id(id) => PlaceEntry::Id(id),
            Place::Name(ref name) => PlaceEntry::Name(name.clone()),
            Place::Point { x, y } => PlaceEntry::Point { x, y },
            Place::LatLon { lat, lon } => PlaceEntry::LatLon { lat, lon },
        }
    }
}

impl From<&Waypoint> for WaypointEntry {
    fn from(waypoint: &Waypoint) -> Self {
        let at = PlaceEntry::from(&waypoint.at);
        if *waypoint == Waypoint::at(waypoint.at.clone()) {
            return WaypointEntry::Plain(at);
        }
        let [earliest, dwell] = [waypoint.earliest, waypoint.dwell].map(|time| Some(time).filter(|&time| time != 0.0));
        let after = waypoint.after.iter().map(PlaceEntry::from).collect();
        let rules = Rules { earliest, latest: waypoint.latest, dwell, after };
        match at {
            PlaceEntry::Point { x, y } => WaypointEntry::Point { x, y, rules },
            PlaceEntry::LatLon { lat, lon } => WaypointEntry::LatLon { lat, lon, rules },
            at => WaypointEntry::Ruled { at, rules },
        }
    }
}

impl MissionEntry {
    pub fn new(mission: &Mission, alternatives: Option<usize>) -> Self {
        MissionEntry {
            version: None,
            alternatives: alternatives.map(|count| count as u64),
            start: mission.start.as_ref().map(PlaceEntry::from),
            goal: mission.goal.as_ref().map(PlaceEntry::from),
            waypoints: mission.waypoints.iter().map(WaypointEntry::from).collect(),
            minimize: Some(mission.minimize.clone()),
            limits: Amounts(mission.limits.iter().map(|(name, most)| (name.clone().into(), *most)).collect()),
            min_confidence: mission.min_confidence,
            simple_path: mission.simple_path,
        }
    }
}
