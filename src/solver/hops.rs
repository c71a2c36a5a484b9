//! A model's distances to each key node, along paths that pass no other key node.

use std::borrow::Cow;

use super::dijkstra::{Dijkstra, Then, Tree};
use super::model::Model;
use super::rules::START;
use super::run::Context;
use super::watch::{Halt, Lease};
use super::weights::Weights;
use super::{INFINITE, parallel};

pub(super) struct Hops<'a> {
    pub weights: Weights,
    /// By arc.
    pub lengths: Cow<'a, [i64]>,
    /// By key node.
    pub trees: Vec<Tree>,
    pub between: Matrix,
    _lease: Lease<'a>,
}

/// A number for each ordered pair of key nodes.
#[derive(Clone)]
pub(super) struct Matrix<T = i64> {
    pub size: usize,
    cells: Vec<T>,
}

impl<T: Copy> Matrix<T> {
    pub fn new(size: usize, mut cell: impl FnMut(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity(size * size);
        (0..size).for_each(|from| cells.extend((0..size).map(|to| cell(from, to))));
        Matrix { size, cells }
    }

    #[inline]
    pub fn get(&self, from: usize, to: usize) -> T {
        self.cells[from * self.size + to]
    }

    pub fn set(&mut self, from: usize, to: usize, value: T) {
        self.cells[from * self.size + to] = value;
    }

    pub fn cells_mut(&mut self) -> &mut [T] {
        &mut self.cells
    }
}

impl<'a> Hops<'a> {
    pub fn new(context: Context<'a>, model: &'a Model, weights: &Weights) -> Result<Self, Halt> {
        Hops::along(context, model, weights, model.graph.weigh(weights))
    }

    /// With other lengths than the arcs' weights. Such hops can steer a probe, but bound nothing.
    pub fn along(
        context: Context<'a>,
        model: &Model,
        weights: &Weights,
        lengths: Cow<'a, [i64]>,
    ) -> Result<Self, Halt> {
        let (graph, keys, watch) = (&model.graph, model.rules.keys(), context.watch);
        let lease = watch.lease(keys * (graph.nodes() * Tree::BYTES_PER_NODE + keys * 8) + 8 * graph.arcs())?;
        let work = if model.has_optional_nodes() { graph.arcs() } else { graph.arcs() / keys };
        let trees = parallel::map(context.settings.threads, keys, work, |search: &mut Dijkstra, target| {
            if work > 100 {
                watch.check()?;
            }
            let passes = |node| if node < keys && node != target { Then::DoNotPass } else { Then::GoOn };
            search.run(graph, &lengths, target, watch, passes)?;
            Ok(std::mem::take(&mut search.tree))
        })?;
        let hop = |from, to: usize| if model.rules.may_follow(from, to) { trees[to].distance(from) } else { INFINITE };
        let between = Matrix::new(keys, |from, to| if to == START { INFINITE } else { hop(from, to) });
        Ok(Hops { weights: weights.clone(), lengths, trees, between, _lease: lease })
    }
}
