//! Simple paths: the model's arcs are the network's own, and its junctions are optional nodes.

use rustc_hash::FxHashMap;

use super::digraph::ArcList;
use super::model::Model;
use super::reduce::Network;
use super::rules::{END, START};
use super::run::Run;
use super::watch::Halt;
use super::weights::Weights;
use super::{INFINITE, NONE, cp};
use crate::terrain::Step;

pub(super) fn solve(run: &mut Run, network: &Network) -> Result<(), Halt> {
    let (rules, roads) = (run.context.rules, &network.roads);
    let mut nodes = Nodes::new(network, rules.stops());
    let mut arcs = ArcList::new(rules.dims(), run.context.watch)?;
    let mut add = |tail: usize, head: usize, costs: &[i64], tag: u32| {
        if tail < rules.keys() && head < rules.keys() && !rules.may_follow(tail, head) {
            return Ok(());
        }
        let mut costs = super::rules::Totals::from_slice(costs);
        rules.add_time(rules.dwell.get(head).copied().unwrap_or(0), &mut costs);
        arcs.push(tail, head, &costs, tag)
    };
    for arc in 0..roads.arcs() {
        if let Some((tail, head)) = nodes.exits[roads.tail(arc)].zip(nodes.entries[roads.head(arc)]) {
            add(tail as usize, head as usize, roads.costs(arc), arc as u32)?;
        }
    }
    if network.goal().is_none() {
        nodes.free_moves.extend(rules.stops().map(|stop| (stop, END)));
    }
    for (tail, head) in nodes.free_moves {
        add(tail, head, &rules.zero(), NONE)?;
    }
    let expand = |tag: u32, steps: &mut Vec<Step>| {
        if tag != NONE {
            network.expand(tag as usize, steps);
        }
        Ok(())
    };
    let model = Model {
        graph: arcs.finish(nodes.vertices.len())?,
        rules,
        vertices: nodes.vertices,
        weights: Weights::basic(rules),
        complete_to: Some(INFINITE),
        expand: &expand,
    };
    cp::solve(run, network, &model, cp::Effort::Proof)
}

/// The model's nodes for each vertex. Most vertices are one node. One that holds several key nodes gets a door in
/// and a door out, with free moves between, so that its stops are served in any order but in one visit.
struct Nodes {
    /// By vertex: the node that its roads lead into, and the one that they leave from.
    entries: Vec<Option<u32>>,
    exits: Vec<Option<u32>>,
    vertices: Vec<Option<usize>>,
    free_moves: Vec<(usize, usize)>,
}

impl Nodes {
    fn new(network: &Network, stops: std::ops::Range<usize>) -> Nodes {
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
