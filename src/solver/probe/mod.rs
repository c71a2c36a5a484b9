//! The probe: a quick answer to a relaxed problem, which then steers the complete search.

mod ant;
mod colony;
mod fit;
mod local_search;
mod pairs;
mod reroute;

use super::Strategy;
use super::dijkstra::{Dijkstra, Then, Tree};
use super::hops::Hops;
use super::model::Model;
use super::reduce::Network;
use super::rules::START;
use super::run::Run;
use super::watch::Halt;
use super::weights::Weights;

#[derive(Default)]
pub(super) struct Probe {
    /// The network's vertices on it.
    pub vertices: Vec<usize>,
    /// The model's arcs on it. They need not keep the rules.
    pub arcs: Vec<usize>,
}

pub(super) fn find(run: &mut Run, network: &Network, model: &Model, hops: &Hops) -> Result<Probe, Halt> {
    match run.context.settings.strategy {
        Strategy::Ants => {
            let arcs = colony::run(run, model, hops)?;
            let nodes = arcs.iter().map(|&arc| model.graph.head(arc)).chain([START]);
            Ok(Probe { vertices: nodes.filter_map(|node| model.vertices[node]).collect(), arcs })
        }
        Strategy::ShortestPath => shortest_path(run, network, model),
        Strategy::Reference => Ok(Probe::default()),
    }
}

/// Sends the ants out again during the search, along arcs whose lengths a relaxation has changed.
pub(super) fn look_again(run: &mut Run, model: &Model, lengths: impl FnOnce() -> Vec<i64>) -> Result<(), Halt> {
    if run.context.settings.strategy != Strategy::Ants {
        return Ok(());
    }
    let hops = Hops::along(run.context, model, &model.weights[0], lengths().into())?;
    let probe_cost = run.stats.probe_cost;
    let outcome = colony::run(run, model, &hops);
    run.stats.probe_cost = probe_cost;
    outcome.map(drop)
}

/// The paper's baseline: the shortest path from the start to the goal, with no regard to stops or limits.
fn shortest_path(run: &mut Run, network: &Network, model: &Model) -> Result<Probe, Halt> {
    let (roads, start, watch) = (&network.roads, network.vertex(START), run.context.watch);
    let _lease = watch.lease(2 * roads.nodes() * Tree::BYTES_PER_NODE)?;
    let (weights, mut search) = (roads.weigh(&Weights::objective(model.rules)), Dijkstra::default());
    let arrives = |vertex| if vertex == start { Then::Stop } else { Then::GoOn };
    let tree = search.run(roads, &weights, network.goal().unwrap_or(start), watch, arrives)?;
    let vertices: Vec<usize> =
        std::iter::once(start).chain(tree.path(roads, start).map(|arc| roads.head(arc))).collect();

    // Where the model has the same path, its arcs come first, and it may happen to be a route.
    let mut arcs = Vec::new();
    for &vertex in &vertices[1..] {
        let tail = arcs.last().map_or(START, |&arc| model.graph.head(arc));
        let onward = model.graph.arcs_from(tail).filter(|&arc| model.vertices[model.graph.head(arc)] == Some(vertex));
        arcs.extend(onward.min_by_key(|&arc| model.rules.objective(model.graph.costs(arc))));
    }
    let cost = run.offer(model, &arcs)?;
    run.note_probe(cost);
    Ok(Probe { vertices, arcs })
}
