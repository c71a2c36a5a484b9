//! Runs the search for a new course, and decides whether what it found replaces the present one.

use std::sync::Arc;

use super::Active;
use crate::mission::{Plan, Status};
use crate::solver::advice::Explanation;
use crate::solver::{Planner, Settings};
use crate::terrain::{Cost, Graph};
use crate::tracking::job::{News, Question, Stub};
use crate::tracking::splice::check;
use crate::tracking::world::World;
use crate::tracking::{Finding, Output};

/// Seconds on the vehicles' clock between checks of a course when nothing but time has passed.
const CHECK_PERIOD: f64 = 0.25;
/// How many results in a row may be outdated on arrival before the vehicle is stopped for the search.
const MAX_MISSES: u32 = 2;

/// The search for a new course. There is at most one, so what happens while it runs is merged into the next.
#[derive(Debug, Default)]
pub(super) struct Replans {
    /// Why a search is due.
    pub wanted: Option<String>,
    pub search: Option<Search>,
    /// The search that proved that there is no route, and is now finding out why.
    pub explaining: Option<Stub>,
    /// Any gain replaces the course, since it was not planned for the mission as it is now.
    pub insists: bool,
    /// The reason for a search whose first route is being driven. A better one is not another replan.
    counted: Option<String>,
    /// The last search ran out of time with nothing.
    needs_longer: bool,
    misses: u32,
    /// What the battery allowed at the last search, less what has been driven since.
    pub allowance: Option<Cost>,
}

#[derive(Debug)]
pub(super) struct Search {
    stub: Stub,
    reason: String,
    /// Its best route so far, not yet tried.
    best: Option<Plan>,
}

impl Replans {
    /// Drops a search whose result could not be used, and has it done again.
    pub fn interrupt(&mut self) {
        self.wanted = self.wanted.take().or(self.search.take().map(|search| search.reason));
    }

    /// A course has been found.
    pub fn reset(&mut self, world: &World) {
        (self.explaining, self.needs_longer, self.misses, self.allowance) = (None, false, 0, world.allowance());
    }
}

impl Active {
    /// Asks for a search. The first reason stands, unless the course breaks.
    pub fn want(&mut self, reason: impl Into<String>) {
        self.replans.wanted.get_or_insert_with(|| reason.into());
    }

    /// Asks for a search after a change that may allow a route. What stopped the vehicle is then not why it goes on.
    pub(super) fn hope(&mut self, reason: impl Into<String>) {
        self.replans.wanted.take_if(|_| self.halted.is_some());
        self.want(reason);
    }

    pub fn steer(&mut self, world: &mut World) {
        let Some(graph) = world.graph().filter(|_| self.is_running() && self.is_located(world)) else { return };
        self.attend(world);
        if self.checked.is_none_or(|checked| world.now.clock.since(checked).abs() >= CHECK_PERIOD) {
            self.recheck(world, &graph);
        }
        if self.trouble.is_some_and(|trouble| trouble.grace_left(world.now).is_none()) {
            self.make_do(world, &graph);
        }
        if self.trouble.is_some() && self.halted.is_none() && self.replans.search.is_none() {
            self.want("no route has been found yet");
        }
        if self.is_running() && self.replans.search.is_none() {
            self.begin_search(world, &graph);
        }
    }

    /// Drives a slow search's best route so far, rather than none.
    fn make_do(&mut self, world: &mut World, graph: &Graph) {
        let Some(search) = &mut self.replans.search else { return };
        let Some((plan, reason)) = search.best.take().map(|plan| (plan, search.reason.clone())) else { return };
        if self.weigh(world, graph, &plan, &reason) {
            (self.replans.insists, self.replans.counted) = (true, Some(reason));
        } else if self.replans.wanted.is_some() {
            self.replans.interrupt();
        }
    }

    fn begin_search(&mut self, world: &mut World, graph: &Arc<Graph>) {
        let is_settled = self.is_chosen && self.trouble.is_none() && !self.replans.insists;
        let Some(reason) = self.replans.wanted.take().filter(|_| !is_settled) else { return };
        if self.course.is_none() && self.perch.is_none() {
            self.find_perch(world, graph);
        }
        let (task, terms) = match self.task(world, graph) {
            Ok(task) => task,
            Err(reason) => {
                self.halted = None;
                return self.halt(world, graph, reason);
            }
        };
        let (short, own) = (world.rules.replan_time_limit, self.charter.settings.time_limit);
        let time_limit = if self.replans.needs_longer { own.max(short) } else { short };
        let stub = world.search(Question {
            planner: Planner::new(Settings { time_limit, ..self.charter.settings.clone() }),
            graph: graph.clone(),
            task,
            terms,
            given: None,
            alternatives: 0,
            fall_backs: false,
            advice_seconds: world.rules.advice_time_limit,
        });
        self.replans.allowance = world.allowance();
        self.replans.search = Some(Search { stub, reason, best: None });
    }

    pub fn found(&mut self, world: &mut World, Finding { ticket, news }: Finding) {
        let Some(graph) = world.graph() else { return };
        let is_mine = |stub: &Stub| stub.ticket == ticket;
        match *news {
            News::Better(plan) => {
                if let Some(search) = self.replans.search.as_mut().filter(|search| is_mine(&search.stub)) {
                    search.best = Some(plan);
                }
            }
            News::Advised(advice) => {
                let Some(stub) = self.replans.explaining.take_if(|stub| is_mine(stub)) else { return };
                let Some((halted, explanation)) = self.halted.as_mut().zip(advice.explanation) else { return };
                let told = with_hint(&stub.question, explanation);
                if *halted != told {
                    world.note(format!("no route: {}", told.reason));
                    *halted = told;
                }
            }
            News::Solved(plan) => {
                let Some(search) = self.replans.search.take_if(|search| is_mine(&search.stub)) else { return };
                self.conclude(world, &graph, search, &plan);
            }
            News::Failed(failure) => {
                let Some(_) = self.replans.search.take_if(|search| is_mine(&search.stub)) else { return };
                world.outputs.push(Output::Warning(format!("a replan failed: {}", failure.message)));
                if self.trouble.is_some() {
                    self.halt(world, &graph, failure.message);
                }
            }
        }
    }

    fn conclude(&mut self, world: &mut World, graph: &Graph, Search { stub, reason, .. }: Search, plan: &Plan) {
        if !self.is_located(world) {
            return self.want(reason);
        }
        self.recheck(world, graph);
        let is_outdated = match plan.status {
            _ if plan.route.is_some() => !self.weigh(world, graph, plan, &reason),
            _ if self.trouble.is_none() => false,
            Status::Infeasible if self.replans.wanted.is_some() && self.replans.misses < MAX_MISSES => true,
            Status::Infeasible => {
                if self.task(world, graph).is_ok_and(|(task, _)| task.start != stub.question.task.start) {
                    self.want(reason.clone());
                }
                self.halt(world, graph, "there is no route".into());
                self.replans.explaining = Some(stub);
                false
            }
            _ if self.replans.needs_longer => {
                self.halted = None;
                self.halt(world, graph, "the time limit passed with no route, and no proof that there is none".into());
                false
            }
            _ => {
                (self.replans.needs_longer, self.halted) = (true, None);
                self.abandon(world, graph);
                true
            }
        };
        self.replans.misses = if is_outdated { self.replans.misses + 1 } else { 0 };
        self.replans.insists &= is_outdated;
        if is_outdated && (self.trouble.is_some() || self.replans.misses <= MAX_MISSES) {
            // What stopped the vehicle is not why it goes on.
            self.replans.wanted = self.replans.wanted.take().filter(|_| self.halted.is_some()).or(Some(reason));
            if self.trouble.is_some() && self.replans.misses > MAX_MISSES {
                self.abandon(world, graph);
            }
        } else {
            self.replans.counted = None;
        }
    }

    /// Takes the plan's route if it is needed or gains enough. Returns whether it holds at all, here and now.
    fn weigh(&mut self, world: &mut World, graph: &Graph, plan: &Plan, reason: &str) -> bool {
        let (Some(found), Ok((task, terms))) = (&plan.route, self.task(world, graph)) else { return false };
        let Ok(route) = check(graph, &task, found.start, found.itinerary()) else { return false };
        if let Some(Ok(present)) = self.rest(graph, &task, &terms) {
            let threshold = if self.replans.insists { 0.0 } else { world.rules.replan_threshold };
            let gain = present.objective_cost - route.objective_cost;
            if gain.0 as f64 <= threshold * present.objective_cost.0 as f64 {
                self.outlook.optimal = plan.status == Status::Optimal && gain <= Cost::ZERO;
                (self.outlook.cost, self.outlook.bound) =
                    (present.cost(), plan.bound.unwrap_or(0.0).min(present.cost()));
                return true;
            }
        }
        if self.trouble.is_some() || self.replans.counted.as_deref() != Some(reason) {
            self.charter.replans += 1;
            self.charter.replan_reason = reason.into();
            world.note(format!("replanned, because {reason}"));
        }
        self.adopt(world, graph, plan, &route, &terms);
        true
    }

    /// Stops the vehicle. A reason that is known already stands until it is explained anew.
    pub(super) fn halt(&mut self, world: &mut World, graph: &Graph, reason: String) {
        self.abandon(world, graph);
        if self.halted.is_none() {
            world.note(format!("stopped: {reason}"));
            self.halted = Some(Explanation { reason, ..Explanation::default() });
        }
    }
}

/// Adds what to do for a vehicle that stands on a closed road.
fn with_hint(Question { graph, task, .. }: &Question, mut explanation: Explanation) -> Explanation {
    let ways = graph.ways_through(task.start);
    if !ways.is_empty() && task.departure.escape.is_none() && ways.iter().all(|&(way, _)| !graph.is_open(way)) {
        explanation.reason += "; the vehicle is on a closed edge, and can leave it only away from a known obstacle";
    }
    explanation
}
