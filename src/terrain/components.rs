//! Which vertices can reach which.

use super::{Graph, VertexIx, Way};

const UNSEEN: u32 = u32::MAX;

/// The strongly connected components over some of a graph's ways. No way leads to a component with a higher number.
pub(crate) struct Components {
    labels: Vec<u32>,
    pub count: usize,
}

impl Components {
    /// Tarjan's algorithm, without recursion.
    pub fn new(graph: &Graph, usable: impl Fn(Way) -> bool) -> Self {
        let (mut labels, mut low) = (vec![UNSEEN; graph.vertex_count()], vec![UNSEEN; graph.vertex_count()]);
        let (mut count, mut unlabelled) = (0, Vec::new());
        // Each vertex being explored, how many of its ways are done, and its place among the unlabelled.
        let mut trail: Vec<(VertexIx, u32, u32)> = Vec::new();
        for root in graph.vertices() {
            let mut entering = Some(root).filter(|root| low[root.index()] == UNSEEN);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex.index()] = unlabelled.len() as u32;
                    trail.push((vertex, 0, unlabelled.len() as u32));
                    unlabelled.push(vertex);
                }
                let Some(&mut (vertex, ref mut done, place)) = trail.last_mut() else { break };
                let Some(&way) = graph.ways_from(vertex).get(*done as usize) else {
                    if low[vertex.index()] == place {
                        unlabelled.drain(place as usize..).for_each(|member| labels[member.index()] = count);
                        count += 1;
                    }
                    trail.pop();
                    continue;
                };
                let head = graph.head(way);
                if usable(way) && labels[head.index()] == UNSEEN {
                    if low[head.index()] == UNSEEN {
                        entering = Some(head);
                        continue;
                    }
                    low[vertex.index()] = low[vertex.index()].min(low[head.index()]);
                }
                *done += 1;
            }
        }
        Components { labels, count: count as usize }
    }

    pub fn of(&self, vertex: VertexIx) -> usize {
        self.labels[vertex.index()] as usize
    }
}

impl Graph {
    /// For each vertex, whether usable ways lead to it from one of the `sources`.
    pub(crate) fn reached(
        &self,
        sources: impl IntoIterator<Item = VertexIx>,
        usable: impl Fn(Way) -> bool,
    ) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.vertex_count()], Vec::from_iter(sources));
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut reached[vertex.index()], true) {
                pending.extend(self.ways_from(vertex).iter().filter(|&&way| usable(way)).map(|&way| self.head(way)));
            }
        }
        reached
    }
}
