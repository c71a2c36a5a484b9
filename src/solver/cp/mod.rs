//! The complete search: a store with a trail, one propagator for each constraint, and branch and bound.
//!
//! This file chooses the bounds. Cheap ones get a head start, and dear ones are built only if that was not enough.

mod best_first;
mod branching;
mod budget;
mod completion;
mod corridor;
mod deadlines;
mod depth_first;
mod dominance;
mod flow;
mod linear;
mod precedence;
mod prefix;
mod reach;
mod schedule;
mod search;
mod store;
mod subtour;
mod tour;

use self::budget::Budget;
use self::corridor::Corridor;
use self::deadlines::Deadlines;
use self::linear::Linear;
use self::search::Search;
pub(super) use self::search::usable_arcs;
pub(super) use self::tour::Tour;
use super::hops::Hops;
use super::model::Model;
use super::order::Order;
use super::probe;
use super::reduce::Network;
use super::run::Run;
use super::subsets::Subsets;
use super::watch::Halt;
use super::weights::Weights;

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
/// The search nodes that a simple path gets before its linear programme, if its model has no more nodes than that.
const HEAD_START: usize = 60;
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
    let basic = Weights::basic(model.rules);
    for (place, weights) in model.weights.iter().enumerate().skip(1) {
        if place < MOST_PRICED_WEIGHTS || basic.contains(weights) {
            hops.push(Hops::new(context, model, weights)?);
        }
    }

    let (rules, mut search) = (model.rules, Search::new(context, model, &order, effort)?);
    let fits = Subsets::bytes(rules.stop_count()).saturating_mul(hops.len() + 1) < context.watch.free_bytes() / 2;
    let in_time = rules.clock.filter(|_| rules.has_windows).map(|clock| Weights::only(rules, clock));
    for (bounds, most_nodes) in stages(model, fits, context.forced) {
        if model.has_optional_nodes() && most_nodes == u64::MAX && search.corridors.is_empty() {
            search.corridors = hops.iter().map(|hops| Corridor::new(context, model, hops)).collect::<Result<_, _>>()?;
        }
        if bounds == Bounds::Linear {
            if !search.start(run)? {
                return Ok(());
            }
            search.linear = Linear::new(context, model, &search.store)?;
            if search.linear.is_none() {
                continue;
            }
        } else {
            search.budgets.clear();
            for hops in &hops {
                // Under windows, deadlines say more about time than a table of plain durations.
                let has_deadlines = bounds == Bounds::Subsets && Some(&hops.weights) == in_time.as_ref();
                if has_deadlines {
                    search.deadlines = Some(Deadlines::new(hops, context.watch));
                }
                let bounds = if has_deadlines && !model.has_optional_nodes() { Bounds::SpanningTrees } else { bounds };
                search.budgets.push(Budget::new(context, model, hops, bounds)?);
            }
        }
        let is_over = match effort {
            _ if !search.start(run)? => true,
            Effort::Nodes(nodes) => search.depth_first(run, nodes).map(|_| true)?,
            // Windows are checked along the prefix, so under them only the prefix is worth extending.
            _ if bounds == Bounds::Linear && !rules.has_windows => search.best_first(run)?,
            _ => search.depth_first(run, most_nodes)?,
        };
        if is_over || search.is_satisfied(run) {
            break;
        }
    }
    Ok(())
}

/// The bounds to try in turn, each for at most some search nodes. A linear programme that is too large is passed over.
fn stages(model: &Model, subsets_fit: bool, forced: Option<Bounds>) -> Vec<(Bounds, u64)> {
    let (rules, stops) = (model.rules, model.rules.stop_count());
    let best = if stops <= MANY_STOPS && subsets_fit { Bounds::Subsets } else { Bounds::SpanningTrees };
    let is_plain = !rules.has_windows && !rules.has_order && rules.dims() == 1;
    let linear = (Bounds::Linear, u64::MAX);
    let mut stages = match (forced, model.has_optional_nodes(), stops) {
        (Some(forced), ..) => vec![(forced, u64::MAX)],
        (_, true, ..=FEW_STOPS) => {
            vec![(best, if model.graph.nodes() <= HEAD_START { HEAD_START as u64 } else { 0 }), linear]
        }
        (_, false, ..=FEW_STOPS) => Vec::new(),
        (_, false, _) if !is_plain && best == Bounds::Subsets => vec![(Bounds::SpanningTrees, (1 << stops) / 512)],
        _ => vec![linear],
    };
    stages.push((best, u64::MAX));
    stages
}
