//! The relaxed problem that orders the stops: one shortest hop for each pair of key nodes, crossings allowed.

use smallvec::SmallVec;

use crate::solver::INFINITE;
use crate::solver::hops::{Hops, Matrix};
use crate::solver::model::Model;
use crate::solver::rules::{END, Rules};
use crate::solver::watch::{Halt, Lease, Watch};

/// A flag for each node. Every ant needs some, so a small model keeps them off the heap.
pub(super) type Flags = SmallVec<[bool; 64]>;

/// How good a route is. Less is better, and breaking fewer rules comes first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Score {
    /// Roughly the number of rules broken, a part of one for a near miss.
    pub faults: f64,
    pub cost: i64,
}

impl Score {
    /// Drives `moves`, each a node and the costs of getting there.
    #[inline]
    pub fn of<'a>(
        rules: &Rules,
        moves: impl Iterator<Item = (usize, &'a [i64])>,
        cost: impl Fn(&[i64]) -> i64,
    ) -> Score {
        let (mut totals, mut faults) = (rules.zero(), 0.0);
        let totals = &mut totals[..];
        for (node, costs) in moves {
            let late = rules.advance(totals, costs, node);
            if late > 0 {
                faults += late as f64 / (rules.due[node] + 1) as f64;
            }
        }
        for (&total, &limit) in totals.iter().zip(&rules.limits).filter(|(total, limit)| total > limit) {
            faults += (total - limit) as f64 / (limit + 1) as f64;
        }
        Score { faults, cost: cost(totals) }
    }

    /// The score of a chain of a model's arcs; a node that it enters again, or a key node that it misses, is a fault.
    pub fn of_arcs(model: &Model, arcs: &[usize]) -> Score {
        let (graph, rules) = (&model.graph, model.rules);
        let mut score = Score::of(rules, arcs.iter().map(|&arc| (graph.head(arc), graph.costs(arc))), |totals| {
            rules.objective(totals)
        });
        let seen = &mut Flags::from_elem(false, graph.nodes())[..];
        let repeats = arcs.iter().filter(|&&arc| std::mem::replace(&mut seen[graph.head(arc)], true)).count();
        score.faults +=
            (repeats + graph.nodes() * seen[END..rules.keys()].iter().filter(|&&seen| !seen).count()) as f64;
        score
    }
}

pub(super) struct Pairs<'a> {
    pub rules: &'a Rules,
    /// A pair with no hop weighs more than any whole route.
    pub weights: Matrix<f64>,
    /// By key node: the few nearest that can follow it, nearest first.
    pub nearest: Vec<Vec<usize>>,
    hops: &'a Hops<'a>,
    costs: Vec<i64>,
    _lease: Lease<'a>,
}

const NEAREST: usize = 8;

impl<'a> Pairs<'a> {
    pub fn new(model: &'a Model, hops: &'a Hops, watch: &'a Watch) -> Result<Self, Halt> {
        let (graph, rules) = (&model.graph, model.rules);
        let (keys, dims) = (rules.keys(), rules.dims());
        let lease = watch.lease(keys * keys * 8 * (dims + 3))?;
        let (mut costs, mut nearest, mut heaviest) = (vec![0; keys * keys * dims], Vec::new(), 0);
        for from in 0..keys {
            watch.tick(64 * from + 63)?;
            let mut onward: Vec<usize> = (0..keys).filter(|&to| hops.between.get(from, to) < INFINITE).collect();
            for &to in &onward {
                heaviest = heaviest.max(hops.between.get(from, to));
                let costs = &mut costs[(from * keys + to) * dims..][..dims];
                for arc in hops.trees[to].path(graph, from) {
                    costs.iter_mut().zip(graph.costs(arc)).for_each(|(sum, cost)| *sum += cost);
                }
            }
            let key = |&to: &usize| (hops.between.get(from, to), to);
            if onward.len() > NEAREST {
                onward.select_nth_unstable_by_key(NEAREST, key);
                onward.truncate(NEAREST);
            }
            onward.sort_unstable_by_key(key);
            nearest.push(onward);
        }
        let missing = (heaviest as f64 + 1.0) * keys as f64;
        let weights = Matrix::new(keys, |from, to| (hops.between.get(from, to) as f64).min(missing));
        Ok(Pairs { rules, weights, nearest, hops, costs, _lease: lease })
    }

    #[inline]
    pub fn exists(&self, from: usize, to: usize) -> bool {
        self.hops.between.get(from, to) < INFINITE
    }

    #[inline]
    pub fn costs(&self, from: usize, to: usize) -> &[i64] {
        let dims = self.rules.dims();
        &self.costs[(from * self.rules.keys() + to) * dims..][..dims]
    }

    /// Scores an order of all key nodes, by the probe's weights.
    pub fn score(&self, order: &[usize]) -> Score {
        let moves = order.windows(2).map(|pair| (pair[1], self.costs(pair[0], pair[1])));
        let mut score = Score::of(self.rules, moves, |totals| self.hops.weights.of(totals));
        score.faults += 1e3 * order.windows(2).filter(|pair| !self.exists(pair[0], pair[1])).count() as f64;
        score
    }

    /// Whether an order of all key nodes keeps the order rules. `seen` is scratch space.
    pub fn is_in_order(&self, order: &[usize], seen: &mut Vec<bool>) -> bool {
        if !self.rules.has_order {
            return true;
        }
        seen.clear();
        seen.resize(order.len(), false);
        order.iter().all(|&node| {
            seen[node] = true;
            self.rules.before[node].iter().all(|&earlier| seen[earlier])
        })
    }
}
