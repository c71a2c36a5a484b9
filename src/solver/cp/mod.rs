//! The complete search: a store with a trail, one propagator for each constraint, and branch and bound.
//!
//! This file chooses the bounds. Cheap ones get a head start, and dear ones are built only if that was not enough.

mod branching;
mod budget;
mod completion;
mod cuts;
mod dominance;
mod flow;
mod linear;
mod max_flow;
mod precedence;
mod prefix;
mod reach;
mod schedule;
mod search;
mod store;
mod subtour;

use self::budget::Budget;
use self::linear::Linear;
pub(super) use self::linear::relax;
use self::search::Search;
use super::hops::Hops;
use super::model::Model;
use super::order::Order;
use super::probe;
use super::reduce::Network;
use super::run::Run;
use super::subsets::Subsets;
use super::watch::Halt;

/// When a search may end, short of having tried everything.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Proof,
    AnyRoute,
    Nodes(u64),
}

/// How a search bounds what is left of a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bounds {
    SpanningTrees,
    Subsets,
    Linear,
}

/// Up to this many stops, the table of subsets takes microseconds.
const FEW_STOPS: usize = 9;
/// Beyond this many, it takes too long.
const MANY_STOPS: usize = 17;
/// Each set of weights costs a table; the best few do nearly all the pruning.
const MOST_PRICED_WEIGHTS: usize = 3;

/// Runs the probe, and then the search that it steers.
pub(super) fn solve(run: &mut Run, network: &Network, model: &Model, effort: Effort) -> Result<(), Halt> {
    let context = run.context;
    let mut hops = vec![Hops::new(context, model, &model.weights[0])?];
    let probe = probe::find(run, network, model, &hops[0])?;
    if run.is_proven() {
        return Ok(());
    }
    let order = Order::new(network, model, &probe, context.watch)?;
    let basic = super::weights::Weights::basic(model.rules);
    for (place, weights) in model.weights.iter().enumerate().skip(1) {
        if place < MOST_PRICED_WEIGHTS || basic.contains(weights) {
            hops.push(Hops::new(context, model, weights)?);
        }
    }

    let mut search = Search::new(context, model, &order)?;
    let fits = Subsets::bytes(model.rules.stop_count()).saturating_mul(hops.len()) < context.watch.free_bytes() / 2;
    for (bounds, nodes) in stages(model, fits) {
        search.budgets.clear();
        if bounds == Bounds::Linear {
            if !search.start(run)? {
                return Ok(());
            }
            search.linear = Linear::new(context, model, &search.store)?;
            if search.linear.is_none() {
                continue;
            }
        } else {
            for hops in &hops {
                search.budgets.push(Budget::new(context, model, hops, bounds)?);
            }
        }
        let is_last = nodes.is_none() || matches!(effort, Effort::Nodes(_));
        let nodes = if let Effort::Nodes(nodes) = effort { Some(nodes) } else { nodes };
        if search.explore(run, nodes, effort == Effort::AnyRoute)? || is_last {
            return Ok(());
        }
    }
    Ok(())
}

/// The bounds to try in turn, each for at most some search nodes. A linear programme that is too large is passed over.
fn stages(model: &Model, subsets_fit: bool) -> Vec<(Bounds, Option<u64>)> {
    let (rules, stops) = (model.rules, model.rules.stop_count());
    let best = if stops <= MANY_STOPS && subsets_fit { Bounds::Subsets } else { Bounds::SpanningTrees };
    #[cfg(test)]
    if let Some(forced) = super::tests::FORCED_BOUNDS.get() {
        return vec![(forced, None), (best, None)];
    }
    let is_plain = !rules.has_windows && !rules.has_order && rules.dims() == 1;
    let linear = [(Bounds::Linear, None), (best, None)];
    match (model.has_optional_nodes(), stops) {
        (true, ..=FEW_STOPS) => [(best, Some(300))].into_iter().chain(linear).collect(),
        (false, ..=FEW_STOPS) => vec![(best, None)],
        (false, _) if !is_plain && best == Bounds::Subsets => {
            vec![(Bounds::SpanningTrees, Some((1 << stops) / 64)), (best, None)]
        }
        _ => linear.into(),
    }
}
