//! Branch and cut. A node costs a linear programme, so it pays to go on from the open node with the least bound, and
//! to dive from it only while that looks promising.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::branching::{Decision, Fractional, next_arcs};
use super::search::Search;
use crate::solver::run::Run;
use crate::solver::watch::Halt;
use crate::solver::{INFINITE, probe};

/// On roads, the ants follow the relaxation at one search node in this many.
const ANTS_EVERY: usize = 4;

impl Search<'_> {
    /// Returns whether everything was tried.
    pub(super) fn best_first(&mut self, run: &mut Run) -> Result<bool, Halt> {
        let watch = run.context.watch;
        let (mut root, mut root_ceiling) = (self.store.mark(), self.store.ceiling);
        let (mut open, mut open_bytes, mut lease) = (BinaryHeap::new(), 0, watch.lease(0)?);
        let (mut fractional, mut decisions) = (Fractional::default(), Vec::new());
        let bytes = |decisions: &Vec<Decision>| size_of_val(&decisions[..]) + 96;
        let (mut is_open, mut nodes) = (true, 0);
        while !self.is_satisfied(run) {
            if is_open {
                let Some(linear) = &mut self.linear else { break };
                let ceiling = run.ceiling();
                if self.model.has_optional_nodes() && nodes % ANTS_EVERY == 0 {
                    probe::look_again(run, self.model, || linear.lengths(&self.model.weights[0]))?;
                }
                nodes += 1;
                // A better route may leave little of this node, so it goes back among the open ones.
                if run.ceiling() < ceiling {
                    open_bytes += bytes(&decisions);
                    open.push((Reverse(self.store.bound), (decisions.len(), open.len()), decisions.clone()));
                    is_open = false;
                    continue;
                }
                let choice = fractional.branch(linear, &self.store, self.model, self.order, watch)?;
                let mut choices = choice.unwrap_or_else(|| next_arcs(&self.store, self.model, self.order, None));
                let (bound, least) = (self.store.bound, open.peek().map_or(INFINITE, |&(Reverse(least), _, _)| least));
                // A dive may cross a quarter of the gap to the best route, which is guessed to be at most a fifth.
                let dives = bound - least <= (self.store.ceiling - least).clamp(0, least / 5) / 4;
                let first = if dives { choices.pop() } else { None };
                for choice in choices {
                    let child = [&decisions[..], &[choice]].concat();
                    open_bytes += bytes(&child);
                    open.push((Reverse(bound), (child.len(), open.len()), child));
                }
                lease.resize(open_bytes)?;
                if let Some(first) = first {
                    decisions.push(first);
                    is_open = self.decide(run, &[first])?;
                    run.stats.backtracks += u64::from(!is_open);
                    continue;
                }
            }

            self.lower_ceiling(run);
            let next = open.pop().filter(|(Reverse(bound), ..)| *bound <= self.store.ceiling);
            self.report(run, next.as_ref().map_or(INFINITE, |(Reverse(bound), ..)| *bound));
            let Some((Reverse(bound), _, next)) = next else { return Ok(true) };
            open_bytes -= bytes(&next);
            decisions = next;
            self.store.undo(&root);
            // A better route lets more arcs go for good.
            if self.store.ceiling < root_ceiling {
                if !self.start(run)? {
                    return Ok(true);
                }
                (root, root_ceiling) = (self.store.mark(), self.store.ceiling);
            }
            self.store.bound = self.store.bound.max(bound);
            is_open = self.decide(run, &decisions)?;
            run.stats.backtracks += u64::from(!is_open);
        }
        Ok(false)
    }
}
