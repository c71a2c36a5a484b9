//! Graphs and missions as the messages that the planner takes.

use r2r::antroute::action::PlanMission;
use r2r::antroute::msg;
use r2r::std_msgs::msg::Header;

use crate::mission::{Mission, Place, Waypoint};
use crate::ros::kit::convert;
use crate::terrain::{EdgeIx, Graph};

/// A goal in the default mode, with the node's own settings for the search.
pub(crate) fn goal(mission: &Mission) -> PlanMission::Goal {
    PlanMission::Goal {
        start: mission.start.as_ref().map(place).unwrap_or_default(),
        goal: mission.goal.as_ref().map(place).unwrap_or_default(),
        waypoints: mission.waypoints.iter().map(waypoint).collect(),
        minimize: convert::text(&mission.minimize),
        limits: named(&mission.limits),
        min_confidence: mission.min_confidence.unwrap_or(0.0),
        simple_path: mission.simple_path,
        ..PlanMission::Goal::default()
    }
}

pub(super) fn waypoint(waypoint: &Waypoint) -> msg::Waypoint {
    msg::Waypoint {
        place: place(&waypoint.at),
        earliest: waypoint.earliest,
        latest: waypoint.latest.unwrap_or(0.0),
        has_latest: waypoint.latest.is_some(),
        dwell: waypoint.dwell,
        after: waypoint.after.iter().map(place).collect(),
        ..msg::Waypoint::default()
    }
}

fn place(place: &Place) -> msg::Place {
    let blank = msg::Place::default();
    match *place {
        Place::Id(id) => msg::Place { kind: msg::Place::ID as u8, id, ..blank },
        Place::Name(ref name) => msg::Place { kind: msg::Place::NAME as u8, name: convert::text(name), ..blank },
        Place::Point { x, y } => msg::Place { kind: msg::Place::POINT as u8, x, y, ..blank },
        Place::LatLon { lat, lon } => {
            msg::Place { kind: msg::Place::LATLON as u8, latitude: lat, longitude: lon, ..blank }
        }
    }
}

/// Costs that were derived are left out, so that the planner derives them for its own vehicle.
pub(crate) fn terrain_graph(graph: &Graph) -> msg::TerrainGraph {
    let vertex = |index| {
        let (vertex, point) = (graph.vertex(index), graph.point(index));
        let name = vertex.name.as_deref().map(convert::text).unwrap_or_default();
        msg::Vertex { id: vertex.id, x: point.x, y: point.y, z: point.z, name }
    };
    let datum = graph.datum();
    msg::TerrainGraph {
        header: Header { frame_id: convert::text(graph.frame()), ..Header::default() },
        vertices: graph.vertices().map(vertex).collect(),
        edges: graph.edges().map(|index| edge(graph, index)).collect(),
        datum_latitude: datum.map_or(0.0, |datum| datum.lat),
        datum_longitude: datum.map_or(0.0, |datum| datum.lon),
        has_datum: datum.is_some(),
    }
}

fn edge(graph: &Graph, index: EdgeIx) -> msg::Edge {
    let edge = graph.describe(index);
    // A message cannot leave a height out, so the points come with theirs filled in.
    let line = graph.polyline(index.forward());
    msg::Edge {
        id: graph.edge_id(index),
        from_id: edge.from,
        to_id: edge.to,
        oneway: edge.oneway,
        costs: named(&edge.costs),
        reverse_costs: named(&edge.reverse_costs),
        speed_limit: edge.speed_limit.unwrap_or(0.0),
        confidence: edge.confidence,
        has_confidence: true,
        blocked: edge.blocked,
        shape: line[1..line.len() - 1].iter().copied().map(convert::point_message).collect(),
    }
}

fn named(values: &[(impl std::fmt::Display, f64)]) -> Vec<msg::NamedValue> {
    values.iter().map(|(name, value)| msg::NamedValue { name: convert::text(name), value: *value }).collect()
}
