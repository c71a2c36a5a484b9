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
    /// By set: where its costs begin. The sets that no route can end with share the first row, which is infinite.
    rows: Vec<u32>,
    costs: Vec<i64>,
    _lease: Lease<'a>,
}

impl<'a> Subsets<'a> {
    /// The most that a table can take.
    pub fn bytes(stops: usize) -> usize {
        if stops < 24 { (8 * stops + 4) << stops } else { usize::MAX }
    }

    pub fn to_end(legs: &Matrix, rules: &Rules, watch: &'a Watch) -> Result<Self, Halt> {
        Self::new(|from, to| legs.get(from, to), END, &rules.after, |_, _, cost| cost, watch)
    }

    /// The mirror image: the least cost from the start through the set to the stop.
    pub fn from_start(legs: &Matrix, rules: &Rules, watch: &'a Watch) -> Result<Self, Halt> {
        Self::new(|from, to| legs.get(to, from), START, &rules.before, |_, _, cost| cost, watch)
    }

    /// `later` lists by key node the stops that lie between it and `end`. `adjust` gets a set, a stop and their cost,
    /// and may raise that cost, up to infinity.
    pub fn new(
        leg: impl Fn(usize, usize) -> i64,
        end: usize,
        later: &[Vec<usize>],
        adjust: impl Fn(usize, usize, i64) -> i64,
        watch: &'a Watch,
    ) -> Result<Self, Halt> {
        let stops = later.len() - FIRST_STOP;
        let (lease, all) = (watch.lease(Self::bytes(stops))?, (1usize << stops) - 1);
        let as_set = |nodes: &Vec<usize>| nodes.iter().map(|node| 1 << (node - FIRST_STOP)).sum();
        let later: Vec<usize> = later[FIRST_STOP..].iter().map(as_set).collect();
        let into: Vec<i64> =
            (0..stops * stops).map(|at| leg(at % stops + FIRST_STOP, at / stops + FIRST_STOP)).collect();
        let (mut rows, mut costs) = (vec![0; all + 1], Vec::with_capacity(stops * (all + 2)));
        costs.resize(stops, INFINITE);
        costs.extend((0..stops).map(|stop| leg(stop + FIRST_STOP, end)));
        rows[0] = stops as u32;
        for set in 0..all {
            watch.tick(set)?;
            let row = rows[set] as usize;
            for first in members(if row == 0 { 0 } else { all ^ set }) {
                let is_possible = later[first] & !set == 0 && costs[row + first] < INFINITE;
                let cost = if is_possible { adjust(set, first, costs[row + first]) } else { INFINITE };
                costs[row + first] = cost;
                if cost == INFINITE {
                    continue;
                }
                let (larger, legs) = (&mut rows[set | 1 << first], &into[first * stops..][..stops]);
                if *larger == 0 {
                    *larger = costs.len() as u32;
                    costs.extend(legs.iter().map(|leg| (leg + cost).min(INFINITE)));
                } else {
                    let known = &mut costs[*larger as usize..][..stops];
                    known.iter_mut().zip(legs).for_each(|(known, leg)| *known = (*known).min(leg + cost));
                }
            }
        }
        Ok(Subsets { stops, rows, costs, _lease: lease })
    }

    /// `stop` counts from 0, and is not in `set`.
    #[inline]
    pub fn get(&self, set: usize, stop: usize) -> i64 {
        debug_assert!(stop < self.stops);
        self.costs[self.rows[set] as usize + stop]
    }

    /// The least cost through `set` to the end, given the cost to each key node, and the key node to go to first.
    #[inline]
    pub fn finish(&self, set: usize, to: impl Fn(usize) -> i64) -> (i64, usize) {
        let through = |stop: usize| (to(stop + FIRST_STOP) + self.get(set ^ 1 << stop, stop), stop + FIRST_STOP);
        let (cost, first) = members(set).map(through).min().unwrap_or_else(|| (to(END), END));
        (cost.min(INFINITE), first)
    }

    /// The least cost from a model's node through the stops of `left`, which may be one of them, to the end.
    #[inline]
    pub fn rest(&self, left: usize, node: usize, to: impl Fn(usize) -> i64) -> i64 {
        match node.checked_sub(FIRST_STOP).filter(|&stop| stop < self.stops) {
            Some(stop) => self.get(left & !(1 << stop), stop),
            None => self.finish(left, to).0,
        }
    }
}
