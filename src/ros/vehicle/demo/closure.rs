//! Chooses a road to close: one that the vehicle is heading for, and that the mission can do without.

use std::collections::HashSet;
use std::time::Instant;

use r2r::antroute::msg::{EdgeUpdate, GraphUpdate, MissionStatus, Route};

use crate::gazebo::Scenario;
use crate::mission::{Stop, Task};
use crate::ros::kit::convert;
use crate::solver::{Cancel, Planner, Settings};
use crate::terrain::{EdgeIx, Graph, MetricId, Point};

/// The road closed lies as near as may be to this share of the way along the route.
const BEST_SHARE: f64 = 0.45;
/// A road shows as closed in the picture only if no other comes within this share of the route's length of its middle.
const CLEAR_SHARE: f64 = 0.002;
/// It closes once the vehicle has covered this share of the way to it.
const NOTICE_SHARE: f64 = 0.4;
/// How many roads of each kind are tried, for how many seconds each, and how many are kept.
const MAX_TRIALS: usize = 40;
const TRIAL_SECONDS: f64 = 0.5;
const MAX_CANDIDATES: usize = 5;

pub(super) struct Closure {
    pub edge: EdgeIx,
    pub id: u64,
    pub at: Point,
    /// The metres driven after which it closes.
    pub due: f64,
}

impl Closure {
    /// Whether the mission could still be finished if the road closed now.
    pub fn leaves_a_route(&self, scenario: &Scenario, status: &MissionStatus) -> bool {
        remainder(scenario, status).is_some_and(|task| can_spare(&scenario.graph, task, self.edge))
    }

    /// `action` is BLOCK or REOPEN.
    pub fn update(&self, action: u8) -> GraphUpdate {
        let position = convert::point_message(self.at);
        let edge = EdgeUpdate {
            action,
            edge_id: self.id,
            whole_road: true,
            position,
            has_position: true,
            ..Default::default()
        };
        GraphUpdate { edges: vec![edge], source: "antroute_demo".into(), ..GraphUpdate::default() }
    }
}

/// Roads of the route that the mission could avoid from its start, best first. By the time one closes the vehicle has
/// spent some of its limits, so the next may be needed.
pub(super) fn candidates(scenario: &Scenario, route: &Route) -> Vec<Closure> {
    let graph = &scenario.graph;
    let (mut roads, mut seen, mut length) = (Vec::new(), HashSet::new(), 0.0);
    for edge in route.edges.iter().filter_map(|&id| graph.find_edge(id)) {
        if seen.insert(graph.twin(edge).map_or(edge, |twin| twin.min(edge))) && length > 0.0 {
            roads.push((edge, length));
        }
        length += MetricId::LENGTH.value(graph.cost(edge.forward(), MetricId::LENGTH));
    }
    let middle = |edge: EdgeIx| graph.locate(graph.position(edge.forward(), 0.5));
    let is_crowded = |edge: EdgeIx| {
        let at = middle(edge);
        let mut near = graph.edges_near(at.x, at.y).take_while(|near| near.distance < CLEAR_SHARE * length);
        near.any(|near| near.edge != edge && Some(near.edge) != graph.twin(edge))
    };
    let unfitness = |&(_, before): &(EdgeIx, f64)| (before - BEST_SHARE * length).abs();
    roads.sort_by(|a, b| unfitness(a).total_cmp(&unfitness(b)));
    let (crowded, clear): (Vec<_>, Vec<_>) = roads.into_iter().partition(|&(edge, _)| is_crowded(edge));

    let closure =
        |(edge, before)| Closure { edge, id: graph.edge_id(edge), at: middle(edge), due: NOTICE_SHARE * before };
    let best = |roads: Vec<(EdgeIx, f64)>| {
        let trials = roads.into_iter().take(MAX_TRIALS);
        trials.filter(|&(edge, _)| can_spare(graph, scenario.task.clone(), edge)).take(MAX_CANDIDATES).map(closure)
    };
    best(clear).chain(best(crowded)).collect()
}

fn can_spare(graph: &Graph, mut task: Task, edge: EdgeIx) -> bool {
    task.avoid = graph.twin(edge).into_iter().chain([edge]).collect();
    task.avoid.sort();
    let planner = Planner::new(Settings { time_limit: TRIAL_SECONDS, ..Settings::default() });
    // Any route will do.
    let enough = Cancel::default();
    let plan = planner.solve(graph, &task, Instant::now(), &enough, &mut |_| enough.cancel());
    plan.is_ok_and(|plan| plan.route.is_some())
}

/// What is left of the mission, from where the vehicle is.
fn remainder(Scenario { graph, task, .. }: &Scenario, status: &MissionStatus) -> Option<Task> {
    let under = graph.find_edge(*status.edges_ahead.first()?)?;
    let at = &status.pose.position;
    let start = graph.edges_near(at.x, at.y).find(|near| near.edge == under)?.position(graph);
    let left: Vec<_> = (0..task.stops.len()).filter(|&stop| !status.served.contains(&(stop as u32))).collect();
    let elapsed = MetricId::DURATION.cost(status.mission_time);
    let stops = left.iter().map(|&stop| &task.stops[stop]).map(|stop| Stop {
        earliest: stop.earliest - elapsed,
        latest: stop.latest.map(|latest| latest - elapsed),
        after: stop.after.iter().filter_map(|before| left.binary_search(before).ok()).collect(),
        ..stop.clone()
    });
    let limits = status.limits_left.iter().filter_map(|left| {
        let metric = graph.metrics().find(&left.name)?;
        Some((metric, metric.cost(left.value)))
    });
    Some(Task { start, stops: stops.collect(), limits: limits.collect(), ..task.clone() })
}
