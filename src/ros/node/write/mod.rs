//! From the planner's own types to messages.

mod result;

use r2r::antroute::msg::{self, EdgeUpdate, GraphUpdate, MissionStatus, NamedValue, Visit};
use r2r::builtin_interfaces::msg as builtin;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav_msgs::msg::Path;
use r2r::std_msgs::msg::Header;
use r2r::visualization_msgs::msg::MarkerArray;

use crate::ros::kit::convert::{point_message, pose_message, text};
use crate::ros::markers;
use crate::solver::advice::Explanation;
use crate::terrain::update::{EdgeNews, Time, Update};
use crate::terrain::{Graph, Point};
use crate::tracking::{Appointment, PathPose, Progress, Scene, State};
pub(super) use result::{code, feedback, refusal, result};

pub(super) fn path(header: &Header, poses: &[PathPose]) -> Path {
    let stamped =
        |pose: &PathPose| PoseStamped { header: header.clone(), pose: pose_message(pose.point, pose.heading) };
    Path { header: header.clone(), poses: poses.iter().map(stamped).collect() }
}

pub(super) fn status(header: Header, progress: &Progress, graph: Option<&Graph>) -> MissionStatus {
    let state = match progress.state {
        State::Idle => MissionStatus::IDLE as u8,
        State::Planning => MissionStatus::PLANNING as u8,
        State::Driving => MissionStatus::DRIVING as u8,
        State::Waiting => MissionStatus::WAITING as u8,
        State::NoRoute => MissionStatus::NO_ROUTE as u8,
        State::NoPose => MissionStatus::NO_POSE as u8,
        State::Paused => MissionStatus::PAUSED as u8,
        State::Done => MissionStatus::DONE as u8,
    };
    MissionStatus {
        header,
        state,
        message: text(&progress.message),
        has_graph: graph.is_some(),
        has_pose: progress.pose.is_some(),
        pose: progress.pose.map(|pose| pose_message(pose.point, pose.heading)).unwrap_or_default(),
        metrics: graph.iter().flat_map(|graph| graph.metrics().names()).map(text).collect(),
        mission_id: progress.mission_id,
        mission_time: progress.mission_time,
        waypoint_count: progress.waypoint_count as u32,
        served: indices(&progress.served),
        schedule: visits(&progress.schedule),
        minimize: text(&progress.minimize),
        cost: progress.cost,
        bound: progress.bound,
        optimal: progress.optimal,
        confidence: progress.confidence,
        distance_remaining: progress.distance_remaining,
        time_remaining: progress.time_remaining,
        spent: amounts(&progress.spent),
        limits_left: amounts(&progress.limits_left),
        edges_ahead: progress.edges_ahead.clone(),
        speed_limit: progress.speed_limit.unwrap_or(0.0),
        planned_speed: progress.planned_speed.unwrap_or(0.0),
        replans: progress.replans,
        replan_reason: text(&progress.replan_reason),
        explanation: progress.explanation.as_ref().map(explanation).unwrap_or_default(),
        ..MissionStatus::default()
    }
}

pub(super) fn markers(scene: &Scene, clicked: &[Point]) -> MarkerArray {
    let pin = |pin: &crate::tracking::Pin| markers::Pin { number: pin.waypoint, at: pin.point, served: pin.served };
    let waypoints: &Vec<_> = &scene.waypoints.iter().map(pin).collect();
    let Scene { graph, route, alternatives, fall_backs: fallbacks, goal, .. } = scene;
    markers::draw(graph, &markers::Scene { route, alternatives, fallbacks, waypoints, goal: *goal, clicked })
}

/// A repeat of what this planner knows to be closed.
pub(super) fn closures(header: Header, closures: &Update, source: &str) -> GraphUpdate {
    // A stamp of zero would pass for news, so what was seen at the very start of a simulation moves on by 1 ns.
    let stamp = |Time(nanoseconds): Time| builtin::Time {
        sec: (nanoseconds / 1_000_000_000) as i32,
        nanosec: (nanoseconds.max(1) % 1_000_000_000) as u32,
    };
    let entry = |news: &EdgeNews| EdgeUpdate {
        action: EdgeUpdate::BLOCK as u8,
        edge_id: news.edge.unwrap_or(0),
        whole_road: news.whole_road,
        has_position: news.position.is_some(),
        position: news.position.map(|[x, y]| point_message(Point::new(x, y, 0.0))).unwrap_or_default(),
        duration: news.duration.unwrap_or(0.0),
        stamp: news.stamp.map(stamp).unwrap_or_default(),
        ..EdgeUpdate::default()
    };
    let edges = closures.edges.iter().map(entry).collect();
    GraphUpdate { header, edges, source: source.into(), repeated: true, ..GraphUpdate::default() }
}

fn indices(indices: &[usize]) -> Vec<u32> {
    indices.iter().map(|&index| index as u32).collect()
}

fn amount(name: &str, value: f64) -> NamedValue {
    NamedValue { name: text(name), value }
}

fn amounts(values: &[(String, f64)]) -> Vec<NamedValue> {
    values.iter().map(|(name, value)| amount(name, *value)).collect()
}

fn visits(schedule: &[Appointment]) -> Vec<Visit> {
    let visit = |&Appointment { waypoint, point, arrival, departure }| Visit {
        waypoint: waypoint as u32,
        position: point_message(point),
        arrival,
        departure,
    };
    schedule.iter().map(visit).collect()
}

fn explanation(explanation: &Explanation) -> msg::Explanation {
    msg::Explanation {
        reason: text(&explanation.reason),
        waypoints: indices(&explanation.waypoints),
        closed_edges: explanation.closed_edges.clone(),
        least_needed: amounts(&explanation.least_needed),
        droppable: indices(&explanation.droppable),
    }
}
