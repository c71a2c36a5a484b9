//! The state of one mission's search: the best route, the proven bound, and the figures.

use std::time::Instant;

use super::cp::Bounds;
use super::model::Model;
use super::rules::Rules;
use super::watch::{Halt, Watch};
use super::{INFINITE, Settings};
use crate::mission::{Itinerary, MissionError, Plan, Route, Stats, Status, Task, verify};
use crate::terrain::{Cost, Graph};

/// What every phase may read.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub graph: &'a Graph,
    pub task: &'a Task,
    pub rules: &'a Rules,
    pub settings: &'a Settings,
    pub watch: &'a Watch,
    /// Makes a small task take the ways meant for large ones, where brute force can check them.
    pub forced: Option<Bounds>,
}

pub(super) struct Run<'a> {
    pub context: Context<'a>,
    pub stats: Stats,
    /// Why there is no route, where a phase can say more than that the search found none.
    pub reason: Option<String>,
    best: Option<Route>,
    bound: i64,
    began: Instant,
    on_better: &'a mut dyn FnMut(&Plan),
}

impl<'a> Run<'a> {
    pub fn new(context: Context<'a>, began: Instant, on_better: &'a mut dyn FnMut(&Plan)) -> Self {
        Run { context, stats: Stats::default(), reason: None, best: None, bound: 0, began, on_better }
    }

    pub fn has_route(&self) -> bool {
        self.best.is_some()
    }

    /// The most that a route may cost to be of interest.
    pub fn ceiling(&self) -> i64 {
        let rules = self.context.rules;
        let limit = if rules.objective_dims == 1 { rules.limits[0] } else { INFINITE };
        self.best.as_ref().map_or(limit.min(INFINITE / 2), |best| best.objective_cost.0 - 1)
    }

    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// Records that no route that is better than the best costs less than `bound`.
    pub fn raise_bound(&mut self, bound: i64) {
        self.bound = self.bound.max(bound.min(self.ceiling() + 1));
    }

    /// Whether the best route is proven best, or it is proven that there is none.
    pub fn is_proven(&self) -> bool {
        self.bound > self.ceiling()
    }

    /// Takes a chain of a model's arcs if it keeps the rules and is the best so far. Returns its cost if it keeps them.
    pub fn offer(&mut self, model: &Model, arcs: &[usize]) -> Result<Option<i64>, Halt> {
        let cost = model.cost(arcs);
        if let Some(cost) = cost.filter(|&cost| cost <= self.ceiling()) {
            let verified = verify(self.context.graph, self.context.task, model.itinerary(arcs)?);
            let route = verified.map_err(|violation| Halt::Fault(violation.to_string()))?;
            if route.objective_cost.0 != cost {
                return Err(Halt::Fault(format!("it costs {}, not {cost}", route.objective_cost.0)));
            }
            self.accept(route)?;
        }
        Ok(cost)
    }

    /// Takes a guess if the verifier passes it and it is the best so far. Returns its cost if it passes.
    pub fn guess(&mut self, itinerary: Itinerary) -> Result<Option<i64>, Halt> {
        let Ok(route) = verify(self.context.graph, self.context.task, itinerary) else { return Ok(None) };
        let cost = route.objective_cost.0;
        if cost <= self.ceiling() {
            self.accept(route)?;
        }
        Ok(Some(cost))
    }

    pub fn note_probe(&mut self, cost: Option<i64>) {
        let cost = cost.map(|cost| self.context.task.objective.value(Cost(cost)));
        self.stats.probe_cost = self.stats.probe_cost.into_iter().chain(cost).reduce(f64::min);
    }

    fn accept(&mut self, route: Route) -> Result<(), Halt> {
        if route.objective_cost.0 < self.bound {
            return Err(Halt::Fault("it costs less than the proven bound".into()));
        }
        self.stats.seconds_to_best = self.began.elapsed().as_secs_f64();
        let plan = self.plan(Status::Feasible, Some(route), None);
        (self.on_better)(&plan);
        self.best = plan.route;
        Ok(())
    }

    fn plan(&self, status: Status, route: Option<Route>, reason: Option<String>) -> Plan {
        let bound = (status != Status::Infeasible).then(|| self.context.task.objective.value(Cost(self.bound)));
        Plan {
            status,
            route,
            bound,
            reason,
            stats: Stats { seconds: self.began.elapsed().as_secs_f64(), ..self.stats },
        }
    }

    /// The answer. Only the bound makes it a proof, however the search ended.
    pub fn finish(mut self, outcome: Result<(), Halt>) -> Result<Plan, MissionError> {
        let settings = self.context.settings;
        let stopped = match outcome {
            Err(Halt::Fault(fault)) => return Err(MissionError::Internal(fault)),
            Err(Halt::Overflow) => {
                let advice = "the costs or times are too large to add up exactly; give them in a larger unit";
                return Err(MissionError::Invalid(advice.into()));
            }
            _ if self.is_proven() => None,
            Ok(()) => return Err(MissionError::Internal("the search ended without a proof".into())),
            Err(Halt::Time) => Some(format!("the time limit of {} s ran out", settings.time_limit)),
            Err(Halt::Cancelled) => Some("the search was cancelled".into()),
            Err(Halt::Memory) => Some(format!("the search reached its memory limit of {} MB", settings.memory_limit)),
        };
        Ok(match (self.best.take(), stopped) {
            (Some(route), None) => self.plan(Status::Optimal, Some(route), None),
            (Some(route), stopped) => self.plan(Status::Feasible, Some(route), stopped),
            (None, None) => self.plan(Status::Infeasible, None, Some(self.why_none())),
            (None, stopped) => self.plan(Status::Unknown, None, stopped),
        })
    }

    fn why_none(&self) -> String {
        if let Some(reason) = &self.reason {
            return reason.clone();
        }
        let Context { graph, task, rules, .. } = self.context;
        let limit = |&(metric, most): &(crate::terrain::MetricId, Cost)| {
            let amount = format!("{} {}", metric.value(most), metric.unit());
            format!("the {} limit of {}", graph.metrics().name(metric), amount.trim_end())
        };
        let mut rules_kept: Vec<String> = task.limits.iter().map(limit).collect();
        rules_kept.extend(task.stops.iter().any(|stop| stop.latest.is_some()).then(|| "the time windows".into()));
        rules_kept.extend(rules.has_order.then(|| "the order rules".into()));
        format!(
            "no route over the open edges {}{}{}{}",
            if task.stops.is_empty() { "reaches the goal" } else { "serves the whole mission" },
            if task.simple_path { " without passing a vertex twice" } else { "" },
            if rules_kept.is_empty() { "" } else { " within " },
            rules_kept.join(" and "),
        )
    }
}
