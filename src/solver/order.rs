//! The order in which the search tries its choices: nearest to the probe first (Lucas et al., section 4.2).

use super::NONE;
use super::model::Model;
use super::probe::Probe;
use super::reduce::Network;
use super::watch::{Halt, Watch};

pub(super) struct Order {
    /// By node: how many junctions it lies from the probe.
    distances: Vec<u32>,
    /// By node: the arc by which the probe leaves it.
    probe_arcs: Vec<u32>,
}

impl Order {
    /// One breadth-first search from all of the probe's vertices stands in for the paper's Dijkstra from each.
    pub fn new(network: &Network, model: &Model, probe: &Probe, watch: &Watch) -> Result<Order, Halt> {
        let mut probe_arcs = vec![NONE; model.graph.nodes()];
        probe.arcs.iter().for_each(|&arc| probe_arcs[model.graph.tail(arc)] = arc as u32);

        let roads = &network.roads;
        let mut by_vertex = vec![NONE; roads.nodes()];
        let mut queue = probe.vertices.clone();
        queue.iter().for_each(|&vertex| by_vertex[vertex] = 0);
        let all_on_probe = model.vertices.iter().flatten().all(|&vertex| by_vertex[vertex] == 0);
        let mut next = if all_on_probe { queue.len() } else { 0 };
        while let Some(&vertex) = queue.get(next) {
            watch.tick(next)?;
            next += 1;
            let heads = roads.arcs_from(vertex).map(|arc| roads.head(arc));
            for neighbour in heads.chain(roads.arcs_into(vertex).map(|arc| roads.tail(arc))) {
                if by_vertex[neighbour] == NONE {
                    by_vertex[neighbour] = by_vertex[vertex] + 1;
                    queue.push(neighbour);
                }
            }
        }
        let distances = model.vertices.iter().map(|vertex| vertex.map_or(0, |vertex| by_vertex[vertex])).collect();
        Ok(Order { distances, probe_arcs })
    }

    /// Less comes first: the probe's own arcs, then by the distance of the head.
    pub fn rank(&self, model: &Model, arc: usize) -> u64 {
        let is_own = self.probe_arcs[model.graph.tail(arc)] == arc as u32;
        if is_own { 0 } else { 1 + u64::from(self.distances[model.graph.head(arc)]) }
    }
}
