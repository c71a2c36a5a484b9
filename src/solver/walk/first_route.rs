//! On a large network, a route and a bound for the price of a few local searches, before the tables are made.

use crate::mission::Itinerary;
use crate::solver::dijkstra::{Dijkstra, Then, Tree};
use crate::solver::reduce::Network;
use crate::solver::rules::{END, FIRST_STOP, START};
use crate::solver::run::{Context, Run};
use crate::solver::watch::Halt;
use crate::solver::weights::Weights;

/// Tables of fewer arc visits than this take a few milliseconds, and are not worth forestalling.
const LARGE: usize = 400_000;

pub(super) fn find(run: &mut Run, network: &Network) -> Result<(), Halt> {
    let Context { rules, watch, .. } = run.context;
    let is_small = rules.stop_count() < 3 || rules.keys() * (network.roads.arcs() + rules.keys()) < LARGE;
    if is_small && run.context.forced.is_none() {
        return Ok(());
    }
    let _lease = watch.lease(2 * network.roads.nodes() * Tree::BYTES_PER_NODE)?;
    let mut search = Dijkstra::default();
    for (attempt, weights) in Weights::basic(rules).into_iter().enumerate() {
        let weights = network.roads.weigh(&weights);
        let Some((itinerary, bound)) = nearest_neighbours(run.context, network, &weights, &mut search)? else { break };
        if attempt == 0 {
            run.raise_bound(bound);
        }
        if run.guess(itinerary)?.is_some() {
            break;
        }
    }
    Ok(())
}

/// Works backwards from the goal, each time to the nearest stop that may come just before. Also returns a lower
/// bound on every route's weight: each key node is entered from one that is no nearer than its nearest.
fn nearest_neighbours(
    context: Context,
    network: &Network,
    weights: &[i64],
    search: &mut Dijkstra,
) -> Result<Option<(Itinerary, i64)>, Halt> {
    let Context { rules, watch, .. } = context;
    let mut sources: Vec<(usize, usize)> = rules.stops().chain([START]).map(|key| (network.vertex(key), key)).collect();
    sources.sort_unstable();
    let mut is_source = vec![false; network.roads.nodes()];
    sources.iter().for_each(|&(vertex, _)| is_source[vertex] = true);

    let (mut placed, mut legs, mut bound, mut to) = (vec![false; rules.keys()], Vec::new(), 0, END);
    while to != START {
        watch.check()?;
        placed[to] = true;
        let is_next = |key: usize| match key {
            START => legs.len() == rules.stop_count(),
            _ => !placed[key] && rules.after[key].iter().all(|&later| placed[later]),
        };
        let (mut from, mut nearest, mut path) = (None, None, Vec::new());
        if let Some(target) = network.keys[to] {
            let tree = search.run(&network.roads, weights, target, watch, |vertex| {
                let first =
                    if is_source[vertex] { sources.partition_point(|source| source.0 < vertex) } else { sources.len() };
                for &(_, key) in sources[first..].iter().take_while(|source| source.0 == vertex) {
                    nearest = nearest.or((key != to).then_some(vertex));
                    from = from.or(is_next(key).then_some(key));
                }
                if from.is_some() { Then::Stop } else { Then::GoOn }
            })?;
            bound += nearest.map_or(0, |vertex| tree.distance(vertex));
            path.extend(from.into_iter().flat_map(|from| tree.path(&network.roads, network.vertex(from))));
        } else {
            from = rules.stops().find(|&key| is_next(key));
        }
        let Some(from) = from else { return Ok(None) };
        legs.push((to, path));
        to = from;
    }

    let mut itinerary = Itinerary::default();
    for (to, path) in legs.into_iter().rev() {
        path.into_iter().for_each(|arc| network.expand(arc, &mut itinerary.steps));
        itinerary.services.extend((to != END).then(|| (to - FIRST_STOP, itinerary.steps.len())));
    }
    Ok(Some((itinerary, bound)))
}
