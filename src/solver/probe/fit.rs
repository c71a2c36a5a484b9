//! For a fixed order of the stops, chooses among parallel legs: first to keep the rules, then to use what is left.

use super::pairs::Score;
use crate::solver::model::Model;
use crate::solver::watch::{Halt, Watch};

/// Swaps one leg at a time, always the swap that helps most, until none does.
pub(super) fn fit_legs(model: &Model, mut arcs: Vec<usize>, watch: &Watch) -> Result<Vec<usize>, Halt> {
    let (graph, rules) = (&model.graph, model.rules);
    if rules.dims() == 1 {
        return Ok(arcs);
    }
    let score = |arcs: &[usize]| {
        Score::of(rules, arcs.iter().map(|&arc| (graph.head(arc), graph.costs(arc))), |totals| rules.objective(totals))
    };
    let mut best = score(&arcs);
    for _ in 0..2 * arcs.len() {
        let mut swap = None;
        for place in 0..arcs.len() {
            watch.tick(16 * place + 15)?;
            let own = arcs[place];
            for arc in graph.arcs_into(graph.head(own)).filter(|&arc| arc != own && graph.tail(arc) == graph.tail(own))
            {
                arcs[place] = arc;
                let score = score(&arcs);
                if score < best {
                    (best, swap) = (score, Some((place, arc)));
                }
            }
            arcs[place] = own;
        }
        let Some((place, arc)) = swap else { break };
        arcs[place] = arc;
        watch.check()?;
    }
    Ok(arcs)
}
