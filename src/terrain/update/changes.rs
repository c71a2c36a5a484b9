//! How one state of the graph differs from the one before.

use std::sync::Arc;

use crate::terrain::{EdgeIx, Graph};

#[derive(Debug, Default)]
pub(crate) struct Changes {
    /// Vertices, edges or metrics have come or gone, so handles into this, the earlier graph, no longer hold.
    pub relaid: Option<Arc<Graph>>,
    /// Of the edges that kept their place, those that opened or got cheaper in any way.
    pub better: Vec<EdgeIx>,
    /// Those that closed or got dearer in any way.
    pub worse: Vec<EdgeIx>,
    /// Something about a closure has changed, if only its stamp or an obstacle's position.
    pub closures: bool,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.relaid.is_none() && self.better.is_empty() && self.worse.is_empty()
    }

    /// Notes how some edges differ between two graphs with one layout.
    pub(super) fn compare(&mut self, before: &Graph, after: &Graph, edges: impl IntoIterator<Item = EdgeIx>) {
        let gains = |from: &Graph, to: &Graph, edge: EdgeIx| {
            [edge.forward(), edge.backward()].into_iter().any(|way| {
                let is_cheaper = || to.metrics().ids().any(|metric| to.cost(way, metric) < from.cost(way, metric));
                to.is_open(way) && (!from.is_open(way) || is_cheaper())
            })
        };
        for edge in edges {
            self.better.extend(gains(before, after, edge).then_some(edge));
            let is_slower = before.speed_limit(edge) != after.speed_limit(edge);
            self.worse.extend((is_slower || gains(after, before, edge)).then_some(edge));
        }
    }
}

/// Whether every handle into one graph means the same in the other.
pub(super) fn same_layout(a: &Graph, b: &Graph) -> bool {
    let (one, other) = (&a.layout, &b.layout);
    let same_roads = || {
        (&one.frame, &one.vertices, &one.edge_ids, &one.tails)
            == (&other.frame, &other.vertices, &other.edge_ids, &other.tails)
            && (&one.shape_ends, &one.shapes) == (&other.shape_ends, &other.shapes)
            && a.edges().all(|edge| a.is_oneway(edge) == b.is_oneway(edge))
    };
    a.metrics == b.metrics && (Arc::ptr_eq(one, other) || same_roads())
}
