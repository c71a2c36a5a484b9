//! Keeps a weighted total within what the limits and the best route so far allow: removes each next arc after which
//! the rest of the route cannot fit. With the objective's weights this is the bound of branch and bound.

use super::Bounds;
use super::completion::Completion;
use super::store::{Propagation, Store};
use crate::solver::INFINITE;
use crate::solver::hops::Hops;
use crate::solver::model::Model;
use crate::solver::rules::{Rules, Totals};
use crate::solver::run::Context;
use crate::solver::watch::Halt;
use crate::solver::weights::Weights;

pub(super) struct Budget<'a> {
    weights: &'a Weights,
    completion: Completion<'a>,
    totals: Totals,
}

impl<'a> Budget<'a> {
    pub fn new(context: Context<'a>, model: &Model, hops: &'a Hops<'a>, bounds: Bounds) -> Result<Self, Halt> {
        let completion = Completion::new(hops, model.rules, bounds, context.watch)?;
        Ok(Budget { weights: &hops.weights, completion, totals: model.rules.zero() })
    }

    /// The least weight of a route that goes on from the prefix by `arc`.
    #[inline]
    pub fn through(&mut self, store: &Store, rules: &Rules, arc: usize) -> i64 {
        let (head, totals) = (store.graph.head(arc), &mut self.totals[..]);
        totals.iter_mut().zip(&store.prefix.totals).for_each(|(total, so_far)| *total = *so_far);
        rules.advance(totals, store.graph.costs(arc), head);
        self.weights.of(totals) + self.completion.from(&store.prefix, head)
    }

    pub fn propagate(&mut self, store: &mut Store, rules: &Rules) -> Propagation {
        let (allowance, mut least) = (self.weights.allowance(store.ceiling), INFINITE);
        for arc in store.graph.arcs_from(store.prefix.tip) {
            if store.is_alive(arc) {
                match self.through(store, rules, arc) {
                    weight if weight > allowance => store.remove(arc)?,
                    weight => least = least.min(weight),
                }
            }
        }
        store.raise_bound(self.weights.bound(least))
    }
}
