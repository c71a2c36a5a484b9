//! The part of the route that is decided, from the start on: where it has got to, what it has spent and served.

use smallvec::SmallVec;

use super::store::{Failure, Propagation, Store};
use crate::solver::NONE;
use crate::solver::rules::{END, FIRST_STOP, Rules, START, Totals};
use crate::solver::subsets::members;

#[derive(Clone)]
pub(super) struct Prefix {
    pub tip: usize,
    /// With waiting.
    pub totals: Totals,
    /// The stops not yet served, a bit each.
    pub left: SmallVec<[usize; 2]>,
}

const BITS: usize = usize::BITS as usize;

impl Prefix {
    pub fn new(rules: &Rules) -> Prefix {
        let mut left = smallvec::smallvec![usize::MAX; rules.stop_count() / BITS];
        SmallVec::push(&mut left, (1 << (rules.stop_count() % BITS)) - 1);
        Prefix { tip: START, totals: rules.zero(), left }
    }

    /// Whether a stop's key node is still to be served.
    pub fn lacks(&self, node: usize) -> bool {
        self.left[(node - FIRST_STOP) / BITS] >> ((node - FIRST_STOP) % BITS) & 1 == 1
    }

    /// The key nodes of the stops not yet served.
    pub fn lacking(&self) -> impl Iterator<Item = usize> {
        let nodes = |(word, &bits): (usize, &usize)| members(bits).map(move |bit| word * BITS + bit + FIRST_STOP);
        self.left.iter().enumerate().flat_map(nodes)
    }
}

/// Moves the tip along the taken arcs, and fails if that breaks a rule.
pub(super) fn propagate(store: &mut Store, rules: &Rules) -> Propagation {
    while let Some(arc) = Some(store.node(store.prefix.tip).taken_out).filter(|&arc| arc != NONE) {
        let (head, prefix) = (store.graph.head(arc as usize), &mut store.prefix);
        let mut is_broken = rules.advance(&mut prefix.totals, store.graph.costs(arc as usize), head) > 0;
        if rules.stops().contains(&head) {
            is_broken |= rules.before[head].iter().any(|&earlier| prefix.lacks(earlier));
            prefix.left[(head - FIRST_STOP) / BITS] ^= 1 << ((head - FIRST_STOP) % BITS);
        }
        if is_broken || !rules.within_limits(&prefix.totals) || (head == END && prefix.lacking().next().is_some()) {
            return Err(Failure::Conflict);
        }
        prefix.tip = head;
    }
    store.raise_bound(rules.objective(&store.prefix.totals))
}

/// The prefix's arcs.
pub(super) fn arcs(store: &Store) -> Vec<usize> {
    let from = |node: usize| Some(store.node(node).taken_out).filter(|&arc| arc != NONE).map(|arc| arc as usize);
    std::iter::successors(from(START), |&arc| from(store.graph.head(arc))).collect()
}
