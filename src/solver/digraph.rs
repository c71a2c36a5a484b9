//! A compact directed graph whose arcs carry a cost for each dimension.

use std::borrow::Cow;
use std::ops::Range;

use super::watch::{Halt, Lease, Watch};
use super::weights::Weights;

/// Arcs in any order, on their way to a [`Digraph`]. A tag says what an arc stands for.
pub(super) struct ArcList<'a> {
    dims: usize,
    arcs: Vec<[u32; 3]>,
    costs: Vec<i64>,
    lease: Lease<'a>,
    watch: &'a Watch,
}

impl<'a> ArcList<'a> {
    pub fn new(dims: usize, watch: &'a Watch) -> Result<Self, Halt> {
        Ok(ArcList { dims, arcs: Vec::new(), costs: Vec::new(), lease: watch.lease(0)?, watch })
    }

    #[inline]
    pub fn push(&mut self, tail: usize, head: usize, costs: &[i64], tag: u32) -> Result<(), Halt> {
        if self.arcs.len() % 1024 == 1023 {
            self.watch.check()?;
            self.lease.resize(self.arcs.len() * (12 + 8 * self.dims))?;
        }
        self.arcs.push([tail as u32, head as u32, tag]);
        costs.iter().for_each(|&cost| self.costs.push(cost));
        Ok(())
    }

    pub fn finish(self, nodes: usize) -> Result<Digraph<'a>, Halt> {
        let (count, dims, watch) = (self.arcs.len(), self.dims, self.watch);
        let lease = watch.lease(count * (16 + 8 * dims) + nodes * 8)?;
        let starts = |end: usize| {
            let mut first = vec![0u32; nodes + 2];
            for (turn, arc) in self.arcs.iter().enumerate() {
                watch.tick(turn)?;
                first[arc[end] as usize + 2] += 1;
            }
            (1..first.len()).for_each(|node| first[node] += first[node - 1]);
            Ok(first)
        };
        let mut graph = Digraph {
            dims,
            first_out: starts(0)?,
            first_in: starts(1)?,
            outs: vec![0; count],
            tails: vec![0; count],
            heads: vec![0; count],
            tags: vec![0; count],
            costs: vec![0; count * dims],
            _lease: lease,
        };
        for (listed, &[tail, head, tag]) in self.arcs.iter().enumerate() {
            watch.tick(listed)?;
            let claim = |first: &mut u32| std::mem::replace(first, *first + 1) as usize;
            let arc = claim(&mut graph.first_in[head as usize + 1]);
            graph.outs[claim(&mut graph.first_out[tail as usize + 1])] = arc as u32;
            (graph.tails[arc], graph.heads[arc], graph.tags[arc]) = (tail, head, tag);
            (0..dims).for_each(|dim| graph.costs[arc * dims + dim] = self.costs[listed * dims + dim]);
        }
        Ok(graph)
    }
}

/// Arcs are numbered in the order of their heads, since distances are measured backwards from a target.
pub(super) struct Digraph<'a> {
    dims: usize,
    first_in: Vec<u32>,
    first_out: Vec<u32>,
    outs: Vec<u32>,
    tails: Vec<u32>,
    heads: Vec<u32>,
    tags: Vec<u32>,
    costs: Vec<i64>,
    _lease: Lease<'a>,
}

impl Digraph<'_> {
    pub fn nodes(&self) -> usize {
        self.first_in.len() - 2
    }

    pub fn arcs(&self) -> usize {
        self.tails.len()
    }

    #[inline]
    pub fn tail(&self, arc: usize) -> usize {
        self.tails[arc] as usize
    }

    #[inline]
    pub fn head(&self, arc: usize) -> usize {
        self.heads[arc] as usize
    }

    pub fn tag(&self, arc: usize) -> u32 {
        self.tags[arc]
    }

    #[inline]
    pub fn costs(&self, arc: usize) -> &[i64] {
        &self.costs[arc * self.dims..][..self.dims]
    }

    #[inline]
    pub fn arcs_into(&self, node: usize) -> Range<usize> {
        self.first_in[node] as usize..self.first_in[node + 1] as usize
    }

    #[inline]
    pub fn arcs_from(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.outs[self.first_out[node] as usize..self.first_out[node + 1] as usize].iter().map(|&arc| arc as usize)
    }

    /// Each arc's weight.
    pub fn weigh(&self, weights: &Weights) -> Cow<'_, [i64]> {
        if self.dims == 1 && weights.of(&[1]) == 1 {
            return Cow::Borrowed(&self.costs);
        }
        self.costs.chunks_exact(self.dims).map(|costs| weights.of(costs)).collect()
    }
}
