//! What to decide next, and which alternative to try first.

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::linear::Linear;
use super::store::{Group, Store};
use crate::solver::lp::{Outcome, Snapshot};
use crate::solver::model::Model;
use crate::solver::order::Order;
use crate::solver::watch::{Halt, Watch};

/// Whether the route uses some arc of a group.
pub(super) type Decision = (Group, bool);

/// How many groups are tried out at a search node, for how many pivots, and how often before their record is trusted.
const TRIALS: usize = 8;
const TRIAL_PIVOTS: usize = 25;
const TRUSTED: f64 = 8.0;

/// One decision for each arc that can extend the prefix: the probe's order, then the least bound. The first is last.
pub(super) fn next_arcs(store: &Store, model: &Model, order: &Order, mut budget: Option<&mut Budget>) -> Vec<Decision> {
    let mut arcs: Vec<(u64, i64, usize)> = Vec::new();
    for arc in model.graph.arcs_from(store.prefix.tip).filter(|&arc| store.is_alive(arc)) {
        let own_cost = || model.rules.objective(model.graph.costs(arc));
        let cost = budget.as_mut().map_or_else(own_cost, |budget| budget.through(store, model.rules, arc));
        arcs.push((order.rank(model, arc), cost, arc));
    }
    arcs.sort_unstable();
    arcs.into_iter().rev().map(|(.., arc)| (Group::Arc(arc), true)).collect()
}

/// Branches on a group that the linear relaxation uses only in part, chosen by what each answer does to the bound.
#[derive(Default)]
pub(super) struct Fractional {
    /// By group: the bound's gains per unit of change, summed for leaving it out and for using it, and their number.
    gains: FxHashMap<Group, [f64; 3]>,
    all_gains: [f64; 3],
    snapshot: Snapshot,
}

fn merit([without, with]: [f64; 2]) -> f64 {
    without.max(1e-3) * with.max(1e-3)
}

impl Fractional {
    /// Both answers for one group, the first last; none if the relaxation is whole.
    pub fn branch(
        &mut self,
        linear: &mut Linear,
        store: &Store,
        model: &Model,
        order: &Order,
        watch: &Watch,
    ) -> Result<Option<Vec<Decision>>, Halt> {
        let mut candidates = candidates(linear, store, model, order);
        // The sort is stable, so groups of equal promise stay in the probe's order.
        candidates.sort_by(|a, b| merit(self.expected(b.0, b.1)).total_cmp(&merit(self.expected(a.0, a.1))));
        candidates.truncate(TRIALS);
        let is_tried =
            |group: &Group| candidates.len() > 1 && self.gains.get(group).is_none_or(|gains| gains[2] < TRUSTED);
        let variables: Vec<Option<usize>> =
            candidates.iter().map(|one| is_tried(&one.0).then(|| linear.variable(one.0))).collect();
        if variables.iter().any(Option::is_some) {
            linear.simplex.save(&mut self.snapshot, watch)?;
        }

        let mut best: Option<(Group, f64, [f64; 2], u64)> = None;
        for (&(group, share, rank), variable) in candidates.iter().zip(variables) {
            let gains = match variable {
                Some(variable) => self.try_out(linear, store, (group, share), variable, watch)?,
                None => self.expected(group, share),
            };
            if best.is_none_or(|best| merit(gains) > merit(best.2)) {
                best = Some((group, share, gains, rank));
            }
        }
        Ok(best.map(|(group, share, _, rank)| {
            let first = rank == 0 || share >= 0.4;
            vec![(group, !first), (group, first)]
        }))
    }

    fn expected(&self, group: Group, share: f64) -> [f64; 2] {
        let [without, with, count] = *self.gains.get(&group).unwrap_or(&self.all_gains);
        let mean = |sum: f64| if count > 0.0 { sum / count } else { 1.0 };
        [mean(without) * share, mean(with) * (1.0 - share)]
    }

    fn try_out(
        &mut self,
        linear: &mut Linear,
        store: &Store,
        (group, share): (Group, f64),
        variable: usize,
        watch: &Watch,
    ) -> Result<[f64; 2], Halt> {
        let (cutoff, simplex) = (linear.cutoff(store.ceiling), &mut linear.simplex);
        let (objective, bounds) = (simplex.objective(), simplex.bounds(variable));
        let most = (cutoff - objective).min(objective.abs() + 1.0);
        let mut gains = [0.0; 2];
        for (gain, answer) in gains.iter_mut().zip([(0.0, 0.0), (1.0, bounds.1)]) {
            simplex.set_bounds(variable, answer);
            let outcome = simplex.solve(cutoff, TRIAL_PIVOTS, watch)?;
            *gain = if outcome == Outcome::Infeasible {
                most
            } else {
                (simplex.objective() - objective).min(most).max(0.0)
            };
            simplex.set_bounds(variable, bounds);
            simplex.restore(&self.snapshot);
        }
        for record in [self.gains.entry(group).or_default(), &mut self.all_gains] {
            *record = [record[0] + gains[0] / share, record[1] + gains[1] / (1.0 - share), record[2] + 1.0];
        }
        Ok(gains)
    }
}

/// The undecided groups with a fractional share, each with that share and its rank by the probe, in that order.
/// Between stops, links split the routes more evenly than single arcs. On roads, arcs do better.
fn candidates(linear: &Linear, store: &Store, model: &Model, order: &Order) -> Vec<(Group, f64, u64)> {
    let graph = &model.graph;
    let is_open = |&(group, share, _): &(Group, f64, u64)| !store.uses(group) && share > 1e-4 && share < 1.0 - 1e-4;
    let arcs = linear.support.iter().filter(|&&(arc, _)| store.is_alive(arc));
    let arcs = arcs.map(|&(arc, share)| (arc, share, order.rank(model, arc)));
    let mut found = Vec::new();
    if !model.has_optional_nodes() {
        let link = |(arc, share, rank)| (Group::link(graph.tail(arc), graph.head(arc)), share, rank);
        let mut parts: Vec<_> = arcs.clone().map(link).collect();
        parts.sort_by_key(|&(group, _, rank)| (group, rank));
        let whole = |parts: &[(Group, f64, u64)]| (parts[0].0, parts.iter().map(|part| part.1).sum(), parts[0].2);
        found.extend(parts.chunk_by(|a, b| a.0 == b.0).map(whole).filter(is_open));
    }
    if found.is_empty() {
        found.extend(arcs.map(|(arc, share, rank)| (Group::Arc(arc), share, rank)).filter(is_open));
    }
    found.sort_by_key(|&(.., rank)| rank);
    found
}
