//! Dynamic programming over the subsets of the stops (Held and Karp, 1962), with the order rules kept.

use super::INFINITE;
use super::hops::Matrix;
use super::rules::{END, FIRST_STOP, Rules, START};
use super::watch::{Halt, Lease, Watch};

/// The members of a set of stops, as positions from 0.
pub(super) fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

/// For each set of stops and each stop outside it, the least cost from that stop through the set to the end.
pub(super) struct Subsets<'a> {
    stops: usize,
    costs: Vec<i64>,
    _lease: Lease<'a>,
}

impl<'a> Subsets<'a> {
    pub fn bytes(stops: usize) -> usize {
        if stops < 32 { (8 * stops) << stops } else { usize::MAX }
    }

    pub fn to_end(legs: &Matrix, rules: &Rules, watch: &'a Watch) -> Result<Self, Halt> {
        Self::new(|from, to| legs.get(from, to), END, &rules.after, watch)
    }

    /// The mirror image: the least cost from the start through the set to the stop.
    pub fn from_start(legs: &Matrix, rules: &Rules, watch: &'a Watch) -> Result<Self, Halt> {
        Self::new(|from, to| legs.get(to, from), START, &rules.before, watch)
    }

    fn new(
        leg: impl Fn(usize, usize) -> i64,
        end: usize,
        later: &[Vec<usize>],
        watch: &'a Watch,
    ) -> Result<Self, Halt> {
        let stops = later.len() - FIRST_STOP;
        let lease = watch.lease(Self::bytes(stops))?;
        let as_set = |nodes: &Vec<usize>| nodes.iter().map(|node| 1 << (node - FIRST_STOP)).sum();
        let later: Vec<usize> = later[FIRST_STOP..].iter().map(as_set).collect();
        let ruled: usize = (0..stops).filter(|&stop| later[stop] != 0).map(|stop| 1 << stop).sum();
        let into: Vec<i64> =
            (0..stops * stops).map(|at| leg(at % stops + FIRST_STOP, at / stops + FIRST_STOP)).collect();
        let mut costs = Vec::with_capacity(stops << stops);
        costs.extend((0..stops).map(|stop| leg(stop + FIRST_STOP, end)));
        for set in 1..1usize << stops {
            watch.tick(set)?;
            costs.resize((set + 1) * stops, INFINITE);
            // What is left of a route holds everything that must follow any of it.
            if members(set & ruled).any(|stop| later[stop] & !set != 0) {
                continue;
            }
            let (smaller, row) = costs.split_at_mut(set * stops);
            for next in members(set) {
                let rest = smaller[(set ^ 1 << next) * stops + next];
                if rest < INFINITE {
                    let legs = &into[next * stops..][..stops];
                    row.iter_mut().zip(legs).for_each(|(cost, leg)| *cost = (*cost).min(leg + rest));
                }
            }
        }
        Ok(Subsets { stops, costs, _lease: lease })
    }

    /// `stop` counts from 0, and is not in `set`.
    #[inline]
    pub fn get(&self, set: usize, stop: usize) -> i64 {
        self.costs[set * self.stops + stop]
    }

    /// The least cost through `set` to the end, given the cost to each key node, and the key node to go to first.
    #[inline]
    pub fn finish(&self, set: usize, to: impl Fn(usize) -> i64) -> (i64, usize) {
        let through =
            |stop: usize| ((to(stop + FIRST_STOP) + self.get(set ^ 1 << stop, stop)).min(INFINITE), stop + FIRST_STOP);
        members(set).map(through).min().unwrap_or_else(|| (to(END), END))
    }
}
