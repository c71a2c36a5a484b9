//! Extends the route from the start, arc by arc in the probe's order, and backtracks along the trail.

use super::branching::{Decision, next_arcs};
use super::dominance::Dominance;
use super::search::Search;
use super::store::Mark;
use crate::solver::INFINITE;
use crate::solver::run::Run;
use crate::solver::watch::Halt;

/// The decisions above the present node, each with the alternatives not yet tried.
type Path = Vec<(Mark, Vec<Decision>)>;

impl Search<'_> {
    /// Returns whether everything was tried. If not, the store is back before any decision.
    pub(super) fn depth_first(&mut self, run: &mut Run, most_nodes: u64) -> Result<bool, Halt> {
        let mut path = Path::new();
        let outcome = self.descend(run, &mut path, most_nodes);
        // Bounds rise with depth, and what is untried hangs from the path.
        let open = path.iter().find(|(_, untried)| !untried.is_empty()).or(path.last());
        self.report(run, if outcome == Ok(true) { INFINITE } else { open.map_or(0, |(mark, _)| mark.bound) });
        if let Some((root, _)) = path.first() {
            self.store.undo(root);
        }
        outcome
    }

    fn descend(&mut self, run: &mut Run, path: &mut Path, most_nodes: u64) -> Result<bool, Halt> {
        let remembers = !self.model.has_optional_nodes();
        let mut dominance =
            remembers.then(|| Dominance::new(self.model.rules.keys(), run.context.watch)).transpose()?;
        let mut is_open = true;
        for _ in 0..most_nodes {
            if is_open && !dominance.as_mut().is_some_and(|dominance| dominance.rejects(&self.store.prefix)) {
                path.push((
                    self.store.mark(),
                    next_arcs(&self.store, self.model, self.order, self.budgets.first_mut()),
                ));
            } else {
                run.stats.backtracks += 1;
            }
            if self.is_satisfied(run) {
                break;
            }
            let Some(decision) = self.backtrack(run, path) else { return Ok(true) };
            is_open = self.decide(run, &[decision])?;
        }
        Ok(false)
    }

    /// Goes back to the deepest alternative that is still of interest.
    fn backtrack(&mut self, run: &Run, path: &mut Path) -> Option<Decision> {
        self.lower_ceiling(run);
        loop {
            let (mark, untried) = path.last_mut()?;
            if let Some(decision) = untried.pop().filter(|_| mark.bound <= self.store.ceiling) {
                self.store.undo(mark);
                return Some(decision);
            }
            path.pop();
        }
    }
}
