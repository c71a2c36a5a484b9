//! Lower bounds on the weight of the rest of a route: from a node, through the unserved stops, to the end.

use super::Bounds;
use super::prefix::Prefix;
use crate::solver::INFINITE;
use crate::solver::hops::Hops;
use crate::solver::rules::{END, Rules};
use crate::solver::subsets::Subsets;
use crate::solver::watch::{Halt, Watch};

pub(super) struct Completion<'a> {
    hops: &'a Hops<'a>,
    /// Exact for walks. Without it, the bound is a least spanning tree of the unserved stops and the end.
    subsets: Option<Subsets<'a>>,
    /// The last tree's weight, for the stops that were then unserved.
    tree: (smallvec::SmallVec<[usize; 2]>, i64),
    outside: Vec<(i64, usize)>,
}

impl<'a> Completion<'a> {
    pub fn new(hops: &'a Hops<'a>, rules: &Rules, bounds: Bounds, watch: &'a Watch) -> Result<Self, Halt> {
        let subsets = (bounds == Bounds::Subsets).then(|| Subsets::to_end(&hops.between, rules, watch)).transpose()?;
        Ok(Completion { hops, subsets, tree: Default::default(), outside: Vec::new() })
    }

    /// The bound from `node`, which is the next after the prefix.
    #[inline]
    pub fn from(&mut self, prefix: &Prefix, node: usize) -> i64 {
        let trees = &self.hops.trees;
        let to = |key: usize| trees[key].distance(node);
        match &self.subsets {
            Some(subsets) => subsets.rest(prefix.left[0], node, to),
            None => {
                let is_key = node < trees.len();
                let first_hop = if is_key { 0 } else { prefix.lacking().map(to).min().unwrap_or_else(|| to(END)) };
                (first_hop + self.spanning_tree(prefix)).min(INFINITE)
            }
        }
    }

    /// Prim's algorithm, with each pair joined the cheaper way round.
    fn spanning_tree(&mut self, prefix: &Prefix) -> i64 {
        if self.tree.0 != prefix.left {
            let (between, outside) = (&self.hops.between, &mut self.outside);
            outside.extend(prefix.lacking().map(|stop| (INFINITE, stop)));
            let (mut weight, mut newest) = (0, END);
            while !outside.is_empty() {
                let mut nearest = (i64::MAX, 0);
                for (place, (distance, stop)) in outside.iter_mut().enumerate() {
                    *distance = (*distance).min(between.get(*stop, newest)).min(between.get(newest, *stop));
                    nearest = nearest.min((*distance, place));
                }
                (weight, newest) = ((weight + nearest.0).min(INFINITE), outside.swap_remove(nearest.1).1);
            }
            self.tree = (prefix.left.clone(), weight);
        }
        self.tree.1
    }
}
