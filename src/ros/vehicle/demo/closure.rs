//! Chooses a road to close: one that the vehicle is heading for, and that the mission can do without.

use std::collections::HashSet;
use std::time::Instant;

use r2r::antroute::msg::{EdgeUpdate, GraphUpdate, Route};

use crate::gazebo::Scenario;
use crate::ros::kit::convert;
use crate::solver::{Cancel, Planner, Settings};
use crate::terrain::{EdgeIx, MetricId, Point};

/// The road closed lies as near as may be to this share of the way along the route.
const BEST_SHARE: f64 = 0.45;
/// A road shows as closed in the picture only if no other comes within this share of the route's length of its middle.
const CLEAR_SHARE: f64 = 0.002;
/// It closes once the vehicle has covered this share of the way to it.
const NOTICE_SHARE: f64 = 0.4;
/// How many roads of each kind are tried, for how many seconds each, and how many are kept.
const MAX_TRIALS: usize = 40;
const TRIAL_SECONDS: f64 = 0.5;
const MAX_CANDIDATES: usize = 4;

pub(super) struct Closure {
    pub edge: EdgeIx,
    pub id: u64,
    pub at: Point,
    /// The metres driven after which it closes.
    pub due: f64,
}

impl Closure {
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

    let planner = Planner::new(Settings { time_limit: TRIAL_SECONDS, ..Settings::default() });
    let is_dispensable = |&(edge, _): &(EdgeIx, f64)| {
        let mut task = scenario.task.clone();
        task.avoid = graph.twin(edge).into_iter().chain([edge]).collect();
        task.avoid.sort();
        // Any route will do.
        let enough = Cancel::default();
        let plan = planner.solve(graph, &task, Instant::now(), &enough, &mut |_| enough.cancel());
        plan.is_ok_and(|plan| plan.route.is_some())
    };
    let closure =
        |(edge, before)| Closure { edge, id: graph.edge_id(edge), at: middle(edge), due: NOTICE_SHARE * before };
    let trials = [clear, crowded].into_iter().flat_map(|roads| roads.into_iter().take(MAX_TRIALS));
    trials.filter(is_dispensable).take(MAX_CANDIDATES).map(closure).collect()
}
