//! Removes the roads that lie too far off every good order of the stops, before any decision.
//!
//! A route that uses an arc does so on its way between two key nodes. So it weighs at least the shortest hop between
//! them by that arc, plus the least that the other hops of such a route can weigh.

use super::store::{Propagation, Store};
use super::tour::Tour;
use crate::solver::INFINITE;
use crate::solver::hops::Hops;
use crate::solver::model::Model;
use crate::solver::queue::Queue;
use crate::solver::rules::END;
use crate::solver::run::Context;
use crate::solver::watch::{Halt, Lease};

pub(super) struct Corridor<'a> {
    hops: &'a Hops<'a>,
    /// By arc: the least weight of a route through it. Empty until something limits that weight.
    through: Vec<i64>,
    _lease: Lease<'a>,
}

impl<'a> Corridor<'a> {
    pub fn new(context: Context<'a>, model: &Model, hops: &'a Hops<'a>) -> Result<Self, Halt> {
        let lease = context.watch.lease(8 * model.graph.arcs() + 24 * model.graph.nodes())?;
        Ok(Corridor { hops, through: Vec::new(), _lease: lease })
    }

    pub fn propagate(&mut self, context: Context, model: &Model, store: &mut Store) -> Propagation {
        let allowance = self.hops.weights.allowance(store.ceiling);
        if self.through.is_empty() && allowance < INFINITE / 4 {
            let tour = Tour::new(context, &self.hops.between)?;
            store.raise_bound(self.hops.weights.bound(tour.weight))?;
            self.measure(context, model, &tour, allowance)?;
        }
        (0..self.through.len()).filter(|&arc| self.through[arc] > allowance).try_for_each(|arc| store.remove(arc))
    }

    /// For each key node, one search towards it from all the others, each with a head start. It stays within the
    /// allowance, which only falls.
    fn measure(&mut self, context: Context, model: &Model, tour: &Tour, allowance: i64) -> Result<(), Halt> {
        let (graph, keys, mut queue) = (&model.graph, model.rules.keys(), Queue::default());
        let mut so_far = vec![INFINITE; graph.nodes()];
        self.through = vec![INFINITE; graph.arcs()];
        for (to, tree) in self.hops.trees.iter().enumerate().skip(END) {
            context.watch.check()?;
            so_far.fill(INFINITE);
            for from in (0..keys).filter(|&from| self.hops.between.get(from, to) < INFINITE) {
                so_far[from] = tour.others.get(from, to).min(INFINITE);
                queue.push(so_far[from], from);
            }
            for turn in 0.. {
                context.watch.tick(turn)?;
                let Some((weight, node)) = queue.pop() else { break };
                if weight > so_far[node] {
                    continue;
                }
                for arc in graph.arcs_from(node) {
                    let (head, weight) = (graph.head(arc), weight + self.hops.lengths[arc]);
                    let whole = weight + tree.distance(head);
                    if whole <= allowance && (head >= keys || head == to) {
                        self.through[arc] = self.through[arc].min(whole);
                        if head != to && weight < so_far[head] {
                            so_far[head] = weight;
                            queue.push(weight, head);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
