//! Depth-first branch and bound: propagate to a fixed point, decide, and backtrack along the trail.

use super::branching::{self, Decision, Fractional};
use super::budget::Budget;
use super::dominance::Dominance;
use super::linear::Linear;
use super::reach::Reach;
use super::schedule::Schedule;
use super::store::{Failure, Mark, Propagation, Store};
use super::{flow, precedence, prefix, subtour};
use crate::solver::INFINITE;
use crate::solver::model::Model;
use crate::solver::order::Order;
use crate::solver::rules::END;
use crate::solver::run::{Context, Run};
use crate::solver::watch::{Halt, Lease};

/// Dominators seldom exist in a graph with more arcs to a node than this.
const SPARSE: usize = 6;

pub(super) struct Search<'a> {
    pub store: Store<'a>,
    pub budgets: Vec<Budget<'a>>,
    pub linear: Option<Linear<'a>>,
    model: &'a Model<'a>,
    order: &'a Order,
    schedule: Option<Schedule<'a>>,
    reach: Option<Reach>,
    fractional: Fractional,
    /// The decisions above the present node, each with the alternatives not yet tried.
    path: Vec<(Mark, Vec<Decision>)>,
    grain: i64,
    _lease: Lease<'a>,
}

impl<'a> Search<'a> {
    pub fn new(context: Context<'a>, model: &'a Model, order: &'a Order) -> Result<Self, Halt> {
        let graph = &model.graph;
        let is_sparse = model.has_optional_nodes() || (graph.nodes() > 20 && graph.arcs() <= SPARSE * graph.nodes());
        Ok(Search {
            _lease: context.watch.lease(40 * graph.arcs() + 250 * graph.nodes())?,
            store: Store::new(model),
            budgets: Vec::new(),
            linear: None,
            model,
            order,
            schedule: Schedule::new(context, model)?,
            reach: is_sparse.then(Reach::default),
            fractional: Fractional::default(),
            path: Vec::new(),
            grain: model.grain(),
        })
    }

    /// Propagates before any decision. Returns whether anything is left to search.
    pub fn start(&mut self, run: &mut Run) -> Result<bool, Halt> {
        let outcome = self.propagate(run);
        self.report(run, if matches!(outcome, Err(Failure::Conflict)) { INFINITE } else { self.store.bound });
        match outcome {
            Err(Failure::Halt(halt)) => Err(halt),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// Returns whether the search is over. If not, it has spent `most_nodes` and is back before any decision.
    pub fn explore(&mut self, run: &mut Run, most_nodes: Option<u64>, any_route: bool) -> Result<bool, Halt> {
        if !self.start(run)? {
            return Ok(true);
        }
        if let Some(linear) = &mut self.linear {
            linear.tidy(&self.store, true);
        }
        let outcome = self.descend(run, most_nodes.unwrap_or(u64::MAX), any_route);
        // Bounds rise with depth, and what is untried hangs from the path.
        let open = self.path.iter().find(|(_, untried)| !untried.is_empty()).or(self.path.last());
        self.report(run, open.map_or(if outcome == Ok(true) { INFINITE } else { 0 }, |(mark, _)| mark.bound));
        if let Some((root, _)) = self.path.first() {
            self.store.undo(root);
        }
        self.path.clear();
        Ok(outcome? || (any_route && run.has_route()))
    }

    fn descend(&mut self, run: &mut Run, most_nodes: u64, any_route: bool) -> Result<bool, Halt> {
        let (rules, watch) = (self.model.rules, run.context.watch);
        // Windows are checked along the prefix, so under them only the prefix is worth extending.
        let by_prefix = self.linear.is_none() || rules.has_windows;
        let remembers = by_prefix && !self.model.has_optional_nodes();
        let mut dominance = remembers.then(|| Dominance::new(rules.keys(), watch)).transpose()?;
        let mut is_open = true;
        for _ in 0..most_nodes {
            if is_open && !dominance.as_mut().is_some_and(|dominance| dominance.rejects(&self.store.prefix)) {
                let fractional = match self.linear.as_mut().filter(|_| !by_prefix) {
                    Some(linear) => self.fractional.branch(linear, &self.store, self.model, self.order, watch)?,
                    None => None,
                };
                let next_arcs = || branching::next_arcs(&self.store, self.model, self.order, self.budgets.first_mut());
                let decisions = fractional.unwrap_or_else(next_arcs);
                self.path.push((self.store.mark(), decisions));
            } else {
                run.stats.backtracks += 1;
            }
            if any_route && run.has_route() {
                return Ok(false);
            }
            let Some((group, used)) = self.next_decision(run) else { return Ok(true) };
            is_open = match self.store.decide(group, used).and_then(|()| self.propagate(run)) {
                Err(Failure::Halt(halt)) => return Err(halt),
                outcome => outcome.is_ok(),
            };
        }
        Ok(false)
    }

    /// Backtracks to the deepest alternative that is still of interest.
    fn next_decision(&mut self, run: &Run) -> Option<Decision> {
        self.lower_ceiling(run);
        loop {
            let (mark, untried) = self.path.last_mut()?;
            if let Some(decision) = untried.pop().filter(|_| mark.bound <= self.store.ceiling) {
                self.store.undo(mark);
                return Some(decision);
            }
            self.path.pop();
        }
    }

    fn lower_ceiling(&mut self, run: &Run) {
        let ceiling = run.ceiling().min(self.model.complete_to.unwrap_or(INFINITE));
        self.store.ceiling = ceiling - ceiling.rem_euclid(self.grain);
    }

    /// Passes on a bound on this model's routes of interest, as far as it holds for the task.
    fn report(&self, run: &mut Run, bound: i64) {
        if let Some(complete_to) = self.model.complete_to {
            run.raise_bound(bound.min(complete_to + 1));
        }
    }

    /// Runs the propagators, the cheap ones first, until none changes anything. A whole route is offered, and fails.
    fn propagate(&mut self, run: &mut Run) -> Propagation {
        let (rules, watch) = (self.model.rules, run.context.watch);
        let (mut pruned_at, mut swept_at, mut is_solved) = (None, None, false);
        self.lower_ceiling(run);
        self.store.raise_bound(if self.model.complete_to.is_some() { run.bound() } else { 0 })?;
        loop {
            let store = &mut self.store;
            let before = store.changes();
            flow::propagate(store)?;
            subtour::propagate(store)?;
            if store.changes() != before {
                continue;
            }
            prefix::propagate(store, rules)?;
            if store.prefix.tip == END {
                run.offer(self.model, &prefix::arcs(store))?;
                return Err(Failure::Conflict);
            }
            if pruned_at.replace(store.prefix.tip) != Some(store.prefix.tip) {
                watch.check()?;
                precedence::propagate(store, rules)?;
                self.schedule.iter().try_for_each(|schedule| schedule.propagate(store, rules))?;
                self.budgets.iter_mut().try_for_each(|budget| budget.propagate(store, rules))?;
            } else if let Some(reach) = self.reach.as_mut().filter(|_| swept_at != Some(before)) {
                watch.check()?;
                swept_at = Some(before);
                reach.propagate(store)?;
            } else if let Some(linear) = self.linear.as_mut().filter(|linear| !is_solved || !linear.is_current(store)) {
                linear.propagate(store, self.path.is_empty())?;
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
