//! Works out why a task has no route.

use super::trial::{Trials, with_stops};
use super::words::{Words, listed};
use super::{Adviser, conflict, cut};
use crate::mission::Task;
use crate::terrain::Cost;

/// Why there is no route. Waypoints are named by their position in the mission's list, from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Explanation {
    /// The cause, for people.
    pub reason: String,
    /// Those that are cut off, or whose windows or order rules conflict.
    pub waypoints: Vec<usize>,
    /// The ids of the closed edges that cut them off.
    pub closed_edges: Vec<u64>,
    /// For each limit that is too tight, by metric: the least that would do.
    pub least_needed: Vec<(String, f64)>,
    /// Dropping any one of these waypoints would leave a route.
    pub droppable: Vec<usize>,
}

/// How the task relates to the mission that the user knows, of which it may be the rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms {
    /// Each stop's position in the mission's list.
    pub numbers: Vec<usize>,
    /// How long the mission has run.
    pub elapsed: Cost,
    /// The task's limit on energy is what the battery holds.
    pub battery: bool,
}

impl Adviser<'_> {
    /// Why the task, which is proven infeasible, has no route.
    pub fn explain(&self) -> Explanation {
        self.explain_in(&Terms { numbers: (0..self.task.stops.len()).collect(), ..Terms::default() })
    }

    pub fn explain_in(&self, terms: &Terms) -> Explanation {
        let (trials, words) = (Trials::begin(self), Words { adviser: self, terms });
        let mut suspects: Vec<usize> = (0..self.task.stops.len()).collect();
        let mut told = if let Some(cut) = cut::find(self.graph, self.task) {
            suspects.retain(|&stop| !cut.goal && cut.stops == [stop]);
            words.cut(&cut)
        } else {
            self.tight_limits(&trials, &words).unwrap_or_else(|| words.conflict(&conflict::find(&trials, self.task)))
        };
        suspects.sort_by_key(|&stop| !told.waypoints.contains(&terms.numbers[stop]));
        let is_enough = |&stop: &usize| trials.is_feasible(&with_stops(self.task, |other| other != stop)) == Some(true);
        let mut droppable: Vec<usize> =
            suspects.into_iter().take_while(|_| trials.has_time()).filter(is_enough).collect();
        droppable.sort_unstable();
        if !droppable.is_empty() {
            let names = listed(droppable.iter().map(|&stop| words.stop(stop)), "or");
            told.reason += &format!("; dropping {names} would leave a route");
        }
        Explanation { droppable: words.numbers(droppable), ..told }
    }

    /// The limits that are too tight beside the others or, failing that, even alone.
    fn tight_limits(&self, trials: &Trials, words: &Words) -> Option<Explanation> {
        let Adviser { graph, task, .. } = self;
        let (mut least_needed, mut clauses) = (Vec::new(), Vec::new());
        for &(metric, most) in &task.limits {
            let others: Vec<_> = task.limits.iter().copied().filter(|limit| limit.0 != metric).collect();
            let least = |limits| trials.least(&Task { limits, ..(*task).clone() }, metric);
            let alone = || (!others.is_empty()).then(|| least(Vec::new())).flatten().filter(|&(_, proven)| proven);
            let Some((route, proven)) = least(others.clone()).or_else(alone) else { continue };
            let needed = route.spent[metric.0];
            if needed > most {
                let which = if proven { "a route needs at least" } else { "the most frugal route found needs" };
                clauses.push(format!("{which} {}, but {}", words.amount(metric, needed), words.limit((metric, most))));
                least_needed.push((graph.metrics().name(metric).to_owned(), metric.value(needed)));
            }
        }
        let reason = clauses.join("; ");
        (!clauses.is_empty()).then(|| Explanation { reason, least_needed, ..Explanation::default() })
    }
}
