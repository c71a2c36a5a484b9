//! Makes a new graph when updates have added or removed vertices or edges.

use super::atlas::MAX_GHOSTS;
use super::register::EdgeRecord;
use super::{Atlas, Time};
use crate::terrain::{Cost, Edge, Graph, GraphBuilder, Item, Vertex};

impl Atlas {
    fn exists(&self, id: u64, ends: [u64; 2]) -> bool {
        let record = self.edges.get(&id).map(|record| &record.existence);
        let added = record.and_then(|record| record.added.stamp());
        let holds = |end| self.vertices.get(&end).is_none_or(|end| !end.is_removed() && end.removed <= added);
        record.is_none_or(|record| !record.is_removed()) && ends.into_iter().all(holds)
    }

    /// The published graph with the additions and removals. Every edge with a record is left to `follow`.
    pub(super) fn rebuild(&mut self, published: &Graph) -> Graph {
        self.forget_ghosts(published);
        self.touched.extend(self.edges.keys().chain(self.closures.keys()));
        if self.vertices.is_empty() && self.edges.values().all(|record| record.existence.newest().is_none()) {
            return published.clone();
        }
        let new_vertices = self.vertices.keys().copied().filter(|&id| published.find_vertex(id).is_none());
        let vertices = published.vertices().map(|vertex| published.vertex(vertex).id).chain(new_vertices);
        let vertices = vertices.filter(|id| self.vertices.get(id).is_none_or(|vertex| !vertex.is_removed()));
        let vertices: Vec<&Vertex> = vertices.filter_map(|id| self.vertex(id)).collect();
        let new_edges = self.edges.keys().copied().filter(|&id| published.find_edge(id).is_none());
        let edges = published.edges().map(|edge| published.edge_id(edge)).chain(new_edges);
        let mut edges: Vec<Edge> =
            edges.filter_map(|id| self.edge(id).filter(|edge| self.exists(id, [edge.from, edge.to]))).collect();
        loop {
            let mut builder = Self::builder(published);
            vertices.iter().for_each(|&vertex| _ = builder.vertex(vertex.clone()));
            edges.iter().for_each(|edge| _ = builder.edge(edge.clone()));
            match builder.build().map_err(|error| error.item) {
                Ok(mut graph) => {
                    // A metric stays when the last edge that gave it goes, since a mission may limit it.
                    self.metrics.names().for_each(|name| _ = graph.metrics.intern(name));
                    graph.costs.resize(graph.metrics.ids().len(), vec![Cost::ZERO; 2 * graph.edge_count()]);
                    return graph;
                }
                Err(Item::Edge(unsound)) => _ = edges.remove(unsound),
                Err(_) => return Graph::clone(self.live.as_deref().unwrap_or(published)),
            }
        }
    }

    pub(super) fn builder(published: &Graph) -> GraphBuilder {
        let mut builder = GraphBuilder::new();
        builder.frame(published.frame()).vehicle(published.vehicle().clone());
        published.datum().into_iter().for_each(|datum| _ = builder.datum(datum));
        builder
    }

    /// Forgets the oldest of what was added and removed again, so that memory stays flat.
    fn forget_ghosts(&mut self, published: &Graph) {
        let ends = |record: &EdgeRecord| record.existence.added.since(None).map(|edge| [edge.from, edge.to]);
        let is_lost = |id, ends: [u64; 2]| !self.exists(id, ends) || ends.iter().any(|&end| self.vertex(end).is_none());
        let ghosts = self.edges.iter().filter(|&(&id, record)| ends(record).is_none_or(|ends| is_lost(id, ends)));
        let ghosts = ghosts.map(|(&id, record)| (record.existence.newest(), id));
        for id in oldest(ghosts.filter(|&(_, id)| published.find_edge(id).is_none())) {
            self.edges.remove(&id);
            self.closures.remove(&id);
        }
        let ghosts = self.vertices.iter().filter(|&(&id, it)| it.is_removed() && published.find_vertex(id).is_none());
        for id in oldest(ghosts.map(|(&id, vertex)| (vertex.newest(), id))) {
            self.vertices.remove(&id);
        }
    }
}

/// All but the newest [`MAX_GHOSTS`].
fn oldest(ghosts: impl Iterator<Item = (Option<Time>, u64)>) -> Vec<u64> {
    let mut ghosts: Vec<_> = ghosts.collect();
    ghosts.sort_unstable();
    ghosts[..ghosts.len().saturating_sub(MAX_GHOSTS)].iter().map(|ghost| ghost.1).collect()
}
