//! What both kinds of search share: the store, the propagators, and running them to a fixed point.

use super::branching::Decision;
use super::budget::Budget;
use super::corridor::Corridor;
use super::deadlines::Deadlines;
use super::linear::Linear;
use super::reach::Reach;
use super::schedule::Schedule;
use super::store::{Failure, Propagation, Store};
use super::{Effort, flow, precedence, prefix, subtour};
use crate::solver::INFINITE;
use crate::solver::digraph::Digraph;
use crate::solver::model::Model;
use crate::solver::order::Order;
use crate::solver::rules::{END, Rules};
use crate::solver::run::{Context, Run};
use crate::solver::watch::{Halt, Lease, Watch};

/// Dominators seldom exist in a graph with more arcs to a node than this.
const SPARSE: usize = 6;

pub(super) struct Search<'a> {
    pub store: Store<'a>,
    pub budgets: Vec<Budget<'a>>,
    pub corridors: Vec<Corridor<'a>>,
    pub linear: Option<Linear<'a>>,
    pub deadlines: Option<Deadlines<'a>>,
    pub model: &'a Model<'a>,
    pub order: &'a Order,
    effort: Effort,
    schedule: Option<Schedule<'a>>,
    reach: Option<Reach>,
    grain: i64,
    _lease: Lease<'a>,
}

impl<'a> Search<'a> {
    pub fn new(context: Context<'a>, model: &'a Model, order: &'a Order, effort: Effort) -> Result<Self, Halt> {
        let graph = &model.graph;
        let is_sparse = model.has_optional_nodes() || (graph.nodes() > 20 && graph.arcs() <= SPARSE * graph.nodes());
        Ok(Search {
            _lease: context.watch.lease(bytes(graph))?,
            store: Store::new(graph, model.rules),
            budgets: Vec::new(),
            corridors: Vec::new(),
            linear: None,
            model,
            order,
            schedule: Schedule::new(context, model)?,
            reach: is_sparse.then(Reach::default),
            effort,
            deadlines: None,
            grain: model.grain(),
        })
    }

    /// Propagates before any decision. Returns whether anything is left to search.
    pub fn start(&mut self, run: &mut Run) -> Result<bool, Halt> {
        let outcome = self.propagate(run, true);
        self.report(run, if matches!(outcome, Err(Failure::Conflict)) { INFINITE } else { self.store.bound });
        if let Some(linear) = self.linear.as_mut().filter(|_| outcome.is_ok()) {
            linear.tidy(&self.store, true);
        }
        is_open(outcome)
    }

    /// Makes decisions and propagates them. Returns whether anything is left to search under them.
    pub fn decide(&mut self, run: &mut Run, decisions: &[Decision]) -> Result<bool, Halt> {
        let decided = decisions.iter().try_for_each(|&(group, used)| self.store.decide(group, used));
        is_open(decided.and_then(|()| self.propagate(run, false)))
    }

    pub fn is_satisfied(&self, run: &Run) -> bool {
        self.effort == Effort::AnyRoute && run.has_route()
    }

    pub fn lower_ceiling(&mut self, run: &Run) {
        let ceiling = run.ceiling().min(self.model.complete_to.unwrap_or(INFINITE));
        self.store.ceiling = ceiling - ceiling.rem_euclid(self.grain);
    }

    /// Passes on a bound on this model's routes of interest, as far as it holds for the task.
    pub fn report(&self, run: &mut Run, bound: i64) {
        if let Some(complete_to) = self.model.complete_to {
            run.raise_bound(bound.min(complete_to + 1));
        }
    }

    /// Runs the propagators, the cheap ones first, until none changes anything. A whole route is offered, and fails.
    fn propagate(&mut self, run: &mut Run, is_root: bool) -> Propagation {
        let (rules, watch) = (self.model.rules, run.context.watch);
        let (mut pruned_at, mut swept_at, mut is_solved) = (None, None, false);
        self.lower_ceiling(run);
        self.store.raise_bound(if self.model.complete_to.is_some() { run.bound() } else { 0 })?;
        for corridor in self.corridors.iter_mut().filter(|_| is_root) {
            corridor.propagate(run.context, self.model, &mut self.store)?;
        }
        loop {
            let store = &mut self.store;
            keep_a_path(store)?;
            let before = store.changes();
            prefix::propagate(store, rules)?;
            if store.prefix.tip == END {
                run.offer(self.model, &prefix::arcs(store))?;
                return Err(Failure::Conflict);
            }
            if pruned_at.replace(store.prefix.tip) != Some(store.prefix.tip) {
                watch.check()?;
                precedence::propagate(store, rules)?;
                if let Some(schedule) = &self.schedule {
                    self.deadlines.iter_mut().try_for_each(|deadlines| deadlines.propagate(store, rules, schedule))?;
                    schedule.propagate(store, rules)?;
                }
                self.budgets.iter_mut().try_for_each(|budget| budget.propagate(store, rules))?;
            } else if let Some(reach) = self.reach.as_mut().filter(|_| swept_at != Some(before)) {
                swept_at = Some(before);
                reach.propagate(store, watch)?;
            } else if let Some(linear) = self.linear.as_mut().filter(|linear| !is_solved || !linear.is_current(store)) {
                linear.propagate(store, is_root)?;
                run.offer(self.model, &linear.rounded())?;
                let is_unchanged = store.changes() == before;
                is_solved = true;
                self.lower_ceiling(run);
                self.store.raise_bound(0)?;
                if is_unchanged {
                    return Ok(());
                }
            } else {
                return Ok(());
            }
        }
    }
}

fn keep_a_path(store: &mut Store) -> Propagation {
    loop {
        let before = store.changes();
        flow::propagate(store)?;
        subtour::propagate(store)?;
        if store.changes() == before {
            return Ok(());
        }
    }
}

/// By arc: whether the shape of the graph alone lets a route use it. None if it allows no route.
pub(in crate::solver) fn usable_arcs(graph: &Digraph, rules: &Rules, watch: &Watch) -> Result<Option<Vec<bool>>, Halt> {
    let _lease = watch.lease(bytes(graph))?;
    let mut store = Store::new(graph, rules);
    let outcome = keep_a_path(&mut store).and_then(|()| Reach::default().propagate(&mut store, watch));
    let is_open = is_open(outcome.and_then(|()| keep_a_path(&mut store)))?;
    Ok(is_open.then(|| (0..graph.arcs()).map(|arc| store.is_alive(arc)).collect()))
}

/// Roughly what the store, its trail and the propagators without a lease of their own can come to.
fn bytes(graph: &Digraph) -> usize {
    30 * graph.arcs() + 150 * graph.nodes()
}

fn is_open(outcome: Propagation) -> Result<bool, Halt> {
    match outcome {
        Err(Failure::Halt(halt)) => Err(halt),
        outcome => Ok(outcome.is_ok()),
    }
}
