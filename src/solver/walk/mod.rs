//! Walks: the model's nodes are the key nodes, and its arcs are legs between them.
//!
//! With one dimension the shortest legs are enough. With more, the best leg need not be shortest under any weights,
//! so the legs are listed: every non-dominated one that a route below some cost could use.

mod first_route;
mod lagrange;
mod legs;
mod pareto;
mod table;

use self::lagrange::Relaxed;
use self::legs::Legs;
use self::table::Table;
use super::cp::Effort;
use super::model::Model;
use super::reduce::Network;
use super::run::Run;
use super::watch::Halt;
use super::weights::Weights;
use super::{INFINITE, cp};

/// Search nodes to spend on the shortest legs alone, for a good route before the legs are listed.
const WARM_UP_NODES: u64 = 200;

pub(super) fn solve(run: &mut Run, network: &Network) -> Result<(), Halt> {
    let rules = run.context.rules;
    first_route::find(run, network)?;
    if rules.dims() == 1 {
        let table = Table::new(run.context, network, Weights::objective(rules), false, |_, _| true)?;
        let legs = Legs::shortest(run.context, network, &[&table])?;
        let prove = |model: &Model| cp::solve(run, network, model, Effort::Proof);
        return legs.with_model(vec![table.weights.clone()], Some(INFINITE), prove);
    }

    let relaxed = lagrange::relax(run, network)?;
    if run.is_proven() && !run.has_route() {
        return Ok(());
    }
    let weights: Vec<Weights> = relaxed.iter().map(|relaxed| relaxed.table.weights.clone()).collect();
    let tables: Vec<&Table> = relaxed.iter().map(|relaxed| &relaxed.table).collect();
    // Where only one dimension has rules, its shortest legs keep them if any legs do.
    let has_rules = |&dim: &usize| rules.limits[dim] < INFINITE || (rules.has_windows && Some(dim) == rules.clock);
    let decides = (0..rules.dims()).filter(has_rules).count() <= 1 && !run.has_route();
    let effort = if decides { Effort::AnyRoute } else { Effort::Nodes(WARM_UP_NODES) };
    let legs = Legs::shortest(run.context, network, &tables)?;
    legs.with_model(weights.clone(), None, |model| cp::solve(run, network, model, effort))?;
    if decides && !run.has_route() {
        run.raise_bound(INFINITE);
    }
    deepen(run, network, &relaxed, &weights)
}

/// Searches ever more legs. Each round either finds the best route or proves that it costs more than the round allows.
fn deepen(run: &mut Run, network: &Network, relaxed: &[Relaxed], weights: &[Weights]) -> Result<(), Halt> {
    let floor = run.bound();
    let mut margin = (floor / 512).max(1);
    while !run.is_proven() {
        let is_last = margin > floor || floor + 2 * margin > run.ceiling();
        let most = if is_last { run.ceiling() } else { floor + margin };
        let legs = pareto::list(run.context, network, relaxed, most)?;
        legs.with_model(weights.to_vec(), Some(most), |model| cp::solve(run, network, model, Effort::Proof))?;
        margin = margin.saturating_mul(2);
    }
    Ok(())
}
