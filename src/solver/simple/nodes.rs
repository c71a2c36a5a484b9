//! The nodes that stand for the network's vertices in a simple-path model.

use rustc_hash::FxHashMap;

use crate::solver::reduce::Network;
use crate::solver::rules::{END, START};

/// The model's nodes for each vertex. Most vertices are one node. One that holds several key nodes gets a door in
/// and a door out, with free moves between, so that its stops are served in any order but in one visit.
pub(super) struct Nodes {
    /// By vertex: the node that its roads lead into, and the one that they leave from.
    pub entries: Vec<Option<u32>>,
    pub exits: Vec<Option<u32>>,
    pub vertices: Vec<Option<usize>>,
    pub free_moves: Vec<(usize, usize)>,
}

impl Nodes {
    pub fn new(network: &Network, stops: std::ops::Range<usize>) -> Nodes {
        let count = network.roads.nodes();
        let mut held: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        stops.for_each(|stop| held.entry(network.vertex(stop)).or_default().push(stop));
        let (entries, exits) = (vec![None; count], vec![None; count]);
        let mut nodes = Nodes { entries, exits, vertices: network.keys.clone(), free_moves: Vec::new() };
        for vertex in 0..count {
            let (is_start, is_goal) = (vertex == network.vertex(START), Some(vertex) == network.goal());
            let stops = held.get(&vertex).map_or(&[][..], Vec::as_slice);
            let (entry, exit) = match stops {
                [] if is_start || is_goal => (is_goal.then_some(END), is_start.then_some(START)),
                [] if vertex == network.start_place || network.roads.arcs_into(vertex).is_empty() => (None, None),
                [] => Some(nodes.add(vertex)).map(|node| (node, node)).unzip(),
                &[stop] if !is_start && !is_goal => (Some(stop), Some(stop)),
                _ => nodes.add_doors(vertex, stops, is_start, is_goal),
            };
            (nodes.entries[vertex], nodes.exits[vertex]) =
                (entry.map(|node| node as u32), exit.map(|node| node as u32));
        }
        nodes
    }

    fn add(&mut self, vertex: usize) -> usize {
        self.vertices.push(Some(vertex));
        self.vertices.len() - 1
    }

    fn add_doors(&mut self, vertex: usize, stops: &[usize], start: bool, goal: bool) -> (Option<usize>, Option<usize>) {
        let entry = (goal || !start).then(|| self.add(vertex));
        let exit = (start || !goal).then(|| self.add(vertex));
        for &stop in stops {
            let sources = entry.into_iter().chain(start.then_some(START)).chain(stops.iter().copied());
            self.free_moves.extend(sources.map(|source| (source, stop)));
            self.free_moves.extend(exit.into_iter().chain(goal.then_some(END)).map(|target| (stop, target)));
        }
        // A round trip may serve the stops at its start on leaving or on coming back.
        if start && goal {
            self.free_moves.extend(exit.map(|exit| (START, exit)).into_iter().chain(entry.map(|entry| (entry, END))));
        }
        (entry, exit)
    }
}
