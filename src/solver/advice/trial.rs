//! Solves variants of a task within one time limit.

use std::time::Instant;

use super::Adviser;
use crate::mission::{Plan, Route, Status, Stop, Task};
use crate::solver::{Cancel, Planner, Settings};
use crate::terrain::{Graph, MetricId};

/// No one variant gets more than this part of the time, so that a hard one leaves some for the rest.
const SHARE: f64 = 1.0 / 3.0;

pub(super) struct Trials<'a> {
    adviser: &'a Adviser<'a>,
    began: Instant,
}

impl<'a> Trials<'a> {
    pub fn begin(adviser: &'a Adviser<'a>) -> Self {
        Trials { adviser, began: Instant::now() }
    }

    fn seconds_left(&self) -> f64 {
        if self.adviser.cancel.is_cancelled() { 0.0 } else { self.adviser.seconds - self.began.elapsed().as_secs_f64() }
    }

    pub fn has_time(&self) -> bool {
        self.seconds_left() > 0.0
    }

    /// Nothing once the time is up.
    fn planner(&self) -> Option<Planner> {
        let time_limit = self.seconds_left().min(self.adviser.seconds * SHARE);
        (time_limit > 0.0).then(|| Planner::new(Settings { time_limit, ..self.adviser.planner.settings.clone() }))
    }

    pub fn solve(&self, graph: &Graph, task: &Task) -> Option<Plan> {
        self.planner()?.solve(graph, task, Instant::now(), self.adviser.cancel, &mut |_| {}).ok()
    }

    /// Whether the task has any route, if that can be settled in time.
    pub fn is_feasible(&self, task: &Task) -> Option<bool> {
        let (graph, found) = (self.adviser.graph, Cancel::default());
        let plan = self.planner()?.solve(graph, task, Instant::now(), &found, &mut |_| found.cancel()).ok()?;
        (plan.status != Status::Unknown).then_some(plan.route.is_some())
    }

    /// The route that spends the least of a metric, and whether that is proven.
    pub fn least(&self, task: &Task, metric: MetricId) -> Option<(Route, bool)> {
        let task = Task { objective: metric, doubt_price: 0.0, penalties: Vec::new(), ..task.clone() };
        let plan = self.solve(self.adviser.graph, &task)?;
        Some((plan.route?, plan.status == Status::Optimal))
    }
}

/// The task with only some of its stops. Order rules that name the others lapse.
pub(super) fn with_stops(task: &Task, keeps: impl Fn(usize) -> bool) -> Task {
    let kept: Vec<usize> = (0..task.stops.len()).filter(|&stop| keeps(stop)).collect();
    let renumbered = |stop: &Stop| {
        let after = stop.after.iter().filter_map(|earlier| kept.binary_search(earlier).ok()).collect();
        Stop { after, ..stop.clone() }
    };
    Task { stops: kept.iter().map(|&stop| renumbered(&task.stops[stop])).collect(), ..task.clone() }
}
