//! Changes one edge of a built graph.

use crate::terrain::{Edge, EdgeIx, Graph, GraphError, Item};

impl Graph {
    /// Gives an edge the direction rule, costs, speed limit, confidence and closure of `edge`, or changes nothing.
    /// Its id, ends and shape stay.
    pub(super) fn revise(&mut self, index: EdgeIx, edge: &Edge) -> Result<(), GraphError> {
        let (before, metrics) = (self.describe(index), self.metrics.clone());
        let mut apply = |edge| self.store(index.index(), edge).and_then(|()| self.derive(index, &mut Vec::new()));
        let Err(fault) = apply(edge) else { return Ok(()) };
        apply(&before).expect("these values were accepted before");
        self.costs.truncate(metrics.ids().len());
        self.metrics = metrics;
        Err(GraphError { item: Item::Edge(index.index()), message: format!("edge {} {fault}", self.edge_id(index)) })
    }
}
