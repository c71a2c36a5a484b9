//! Simple paths: the model's arcs are the network's own, and its junctions are optional nodes.

mod contract;
mod nodes;

use self::contract::{Joins, contract};
use self::nodes::Nodes;
use super::digraph::{ArcList, Digraph};
use super::model::Model;
use super::reduce::Network;
use super::rules::{END, Totals};
use super::run::{Context, Run};
use super::watch::Halt;
use super::weights::Weights;
use super::{INFINITE, cp};
use crate::terrain::Step;

/// Pruning and contracting each give the other more to do, but little after this many rounds.
const ROUNDS: usize = 2;

pub(super) fn solve(run: &mut Run, network: &Network) -> Result<(), Halt> {
    let Context { rules, watch, .. } = run.context;
    let (mut graph, mut vertices) = roads_and_doors(run.context, network)?;
    let free_move = network.roads.arcs() as u32;
    let mut joins = Joins { first: free_move + 1, parts: Vec::new() };
    for _ in 0..ROUNDS {
        if graph.nodes() == rules.keys() {
            break;
        }
        let Some(alive) = cp::usable_arcs(&graph, rules, watch)? else {
            run.raise_bound(INFINITE);
            return Ok(());
        };
        let (smaller, kept) = contract(&graph, &alive, rules, &mut joins, watch)?;
        let is_much_smaller = graph.nodes() > smaller.nodes() + 20;
        (graph, vertices) = (smaller, kept.into_iter().map(|node| vertices[node]).collect());
        if !is_much_smaller {
            break;
        }
    }
    let expand = |tag: u32, steps: &mut Vec<Step>| {
        joins.unfold(tag).filter(|&road| road != free_move).for_each(|road| network.expand(road as usize, steps));
        Ok(())
    };
    let model =
        Model { graph, rules, vertices, weights: Weights::basic(rules), complete_to: Some(INFINITE), expand: &expand };
    cp::solve(run, network, &model, cp::Effort::Proof)
}

/// The whole model's graph, and each node's vertex. A tag is an arc of the network, or one past them for a free move.
fn roads_and_doors<'a>(context: Context<'a>, network: &Network) -> Result<(Digraph<'a>, Vec<Option<usize>>), Halt> {
    let (rules, roads) = (context.rules, &network.roads);
    let _lease = context.watch.lease(48 * roads.nodes())?;
    let mut nodes = Nodes::new(network, rules.stops());
    let mut arcs = ArcList::new(rules.dims(), context.watch)?;
    let mut add = |tail: usize, head: usize, costs: &[i64], tag: usize| {
        if tail.max(head) < rules.keys() && !rules.may_follow(tail, head) {
            return Ok(());
        }
        let mut costs = Totals::from_slice(costs);
        rules.add_time(rules.dwell.get(head).copied().unwrap_or(0), &mut costs);
        arcs.push(tail, head, &costs, tag as u32)
    };
    for arc in 0..roads.arcs() {
        if let Some((tail, head)) = nodes.exits[roads.tail(arc)].zip(nodes.entries[roads.head(arc)]) {
            add(tail as usize, head as usize, roads.costs(arc), arc)?;
        }
    }
    if network.goal().is_none() {
        nodes.free_moves.extend(rules.stops().map(|stop| (stop, END)));
    }
    for (tail, head) in nodes.free_moves {
        add(tail, head, &rules.zero(), roads.arcs())?;
    }
    Ok((arcs.finish(nodes.vertices.len())?, nodes.vertices))
}
