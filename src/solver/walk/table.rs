//! The shortest legs between all key nodes under one set of weights.

use crate::solver::dijkstra::{Dijkstra, Then, Tree};
use crate::solver::hops::Matrix;
use crate::solver::reduce::Network;
use crate::solver::rules::{START, Totals};
use crate::solver::run::Context;
use crate::solver::watch::{Halt, Lease};
use crate::solver::weights::Weights;
use crate::solver::{INFINITE, parallel};

pub(super) struct Table<'a> {
    pub weights: Weights,
    /// Each leg's weight, with the dwell at its end.
    pub legs: Matrix,
    /// By head, then by tail and dimension.
    costs: Vec<Vec<i64>>,
    /// By key node: the paths into it. Dropped where they would fill the memory, and then searched again on demand.
    trees: Vec<Option<Tree>>,
    _lease: Lease<'a>,
}

impl<'a> Table<'a> {
    /// Measures only the legs that are `wanted`; the others count as missing.
    pub fn new(
        context: Context<'a>,
        network: &Network,
        weights: Weights,
        needs_trees: bool,
        wanted: impl Fn(usize, usize) -> bool + Sync,
    ) -> Result<Self, Halt> {
        let Context { rules, watch, .. } = context;
        let (roads, keys, dims) = (&network.roads, rules.keys(), rules.dims());
        let tree_bytes = roads.nodes() * Tree::BYTES_PER_NODE;
        let keeps_trees = needs_trees || (keys * tree_bytes <= watch.free_bytes() / 4 && context.forced.is_none());
        let lease = watch.lease(keys * keys * 8 * (dims + 1) + if keeps_trees { keys * tree_bytes } else { 0 })?;
        let _scratch = watch.lease(3 * tree_bytes + if dims > 1 { 8 * roads.arcs() } else { 0 })?;

        let arc_weights = roads.weigh(&weights);
        let columns = parallel::map(
            context.settings.threads,
            keys,
            roads.arcs(),
            |(search, is_source): &mut (Dijkstra, Vec<bool>), to| {
                let mut costs = vec![0; keys * dims];
                let allowed = |from| if rules.may_follow(from, to) && wanted(from, to) { 0 } else { INFINITE };
                let mut legs: Vec<i64> = (0..keys).map(allowed).collect();
                let Some(target) = network.keys[to].filter(|_| to != START) else { return Ok((legs, costs, None)) };
                watch.check()?;
                is_source.clear();
                is_source.resize(roads.nodes(), false);
                let sources = (0..keys).filter(|&from| legs[from] == 0).map(|from| network.vertex(from));
                let mut missing = sources.filter(|&vertex| !std::mem::replace(&mut is_source[vertex], true)).count();
                let tree = search.run(roads, &arc_weights, target, watch, |vertex| {
                    missing -= usize::from(is_source[vertex]);
                    if missing == 0 { Then::Stop } else { Then::GoOn }
                })?;
                for (from, leg) in legs.iter_mut().enumerate().filter(|(_, leg)| **leg == 0) {
                    let (source, costs) = (network.vertex(from), &mut costs[from * dims..][..dims]);
                    if tree.distance(source) == INFINITE {
                        *leg = INFINITE;
                        continue;
                    }
                    if dims == 1 {
                        costs[0] = tree.distance(source);
                    } else {
                        for arc in tree.path(roads, source) {
                            costs.iter_mut().zip(roads.costs(arc)).for_each(|(sum, cost)| *sum += cost);
                        }
                    }
                    rules.add_time(rules.dwell[to], costs);
                    *leg = weights.of(costs);
                }
                Ok((legs, costs, keeps_trees.then(|| std::mem::take(&mut search.tree))))
            },
        )?;
        let legs = Matrix::new(keys, |from, to| columns[to].0[from]);
        let (costs, trees) = columns.into_iter().map(|(_, costs, tree)| (costs, tree)).unzip();
        Ok(Table { weights, legs, costs, trees, _lease: lease })
    }

    pub fn costs(&self, from: usize, to: usize) -> &[i64] {
        let dims = self.costs[to].len() / self.legs.size;
        &self.costs[to][from * dims..][..dims]
    }

    pub fn tree(&self, to: usize) -> Option<&Tree> {
        self.trees[to].as_ref()
    }

    /// What the legs of an order of key nodes add up to, each counted by its share.
    pub fn spent(&self, shares: &[(usize, usize, f64)], zero: &Totals) -> Vec<f64> {
        let total = |dim| shares.iter().map(|&(from, to, share)| share * self.costs(from, to)[dim] as f64).sum();
        (0..zero.len()).map(total).collect()
    }

    /// The network's arcs along one leg.
    pub fn path(
        &self,
        context: Context,
        network: &Network,
        search: &mut Dijkstra,
        (from, to): (usize, usize),
    ) -> Result<Vec<usize>, Halt> {
        let (roads, source) = (&network.roads, network.vertex(from));
        let Some(target) = network.keys[to] else { return Ok(Vec::new()) };
        let tree = match self.tree(to) {
            Some(tree) => tree,
            None => {
                context.watch.check()?;
                let arrives = |vertex| if vertex == source { Then::Stop } else { Then::GoOn };
                search.run(roads, &roads.weigh(&self.weights), target, context.watch, arrives)?
            }
        };
        Ok(tree.path(roads, source).collect())
    }
}
