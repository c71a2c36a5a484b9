//! Finds a set of a task's demands that cannot all be met, and from which none can be left out.
//!
//! This is Chinneck's deletion filter, taking demands away in ever smaller groups.

use super::trial::{Trials, with_stops};
use crate::mission::{Stop, Task};
use crate::terrain::Cost;

/// One thing that a task asks for. Stops and limits are named by their position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Demand {
    Serve(usize),
    Earliest(usize),
    Latest(usize),
    After { stop: usize, earlier: usize },
    Limit(usize),
    SimplePath,
}

impl Demand {
    pub fn stops(self) -> Vec<usize> {
        match self {
            Demand::Serve(stop) | Demand::Earliest(stop) | Demand::Latest(stop) => vec![stop],
            Demand::After { stop, earlier } => vec![stop, earlier],
            Demand::Limit(_) | Demand::SimplePath => Vec::new(),
        }
    }
}

/// Demands that are proven not to hold together.
pub(super) struct Conflict {
    pub demands: Vec<Demand>,
    /// It is proven that without any one of them there is a route.
    pub irreducible: bool,
}

/// The rules that conflict while every stop is served. With none at fault, or only that the path be simple, it names
/// the stops that no one route can serve.
pub(super) fn find(trials: &Trials, task: &Task) -> Conflict {
    // Where the other rules conflict by themselves, no higher limit would help, so the limits are left out first.
    let unlimited = Task { limits: Vec::new(), ..task.clone() };
    let task = if !task.limits.is_empty() && trials.is_feasible(&unlimited) == Some(false) { &unlimited } else { task };
    let rules = shrink(trials, rules_of(task), |rules| with_rules(task, rules));
    if !rules.demands.iter().all(|rule| *rule == Demand::SimplePath) {
        return rules;
    }
    let bare = with_rules(task, &rules.demands);
    let serving = |stops: &[Demand]| with_stops(&bare, |stop| stops.binary_search(&Demand::Serve(stop)).is_ok());
    let stops = shrink(trials, (0..task.stops.len()).map(Demand::Serve).collect(), serving);
    Conflict { demands: [stops.demands, rules.demands].concat(), irreducible: stops.irreducible && rules.irreducible }
}

/// Sorted.
fn rules_of(task: &Task) -> Vec<Demand> {
    let mut rules: Vec<Demand> = (0..task.limits.len()).map(Demand::Limit).collect();
    rules.extend(task.simple_path.then_some(Demand::SimplePath));
    for (stop, Stop { earliest, latest, after, .. }) in task.stops.iter().enumerate() {
        rules.extend((*earliest > Cost::ZERO).then_some(Demand::Earliest(stop)));
        rules.extend(latest.map(|_| Demand::Latest(stop)));
        rules.extend(after.iter().map(|&earlier| Demand::After { stop, earlier }));
    }
    rules.sort_unstable();
    rules.dedup();
    rules
}

fn with_rules(task: &Task, rules: &[Demand]) -> Task {
    let holds = |rule: Demand| rules.binary_search(&rule).is_ok();
    let mut task = task.clone();
    task.simple_path = holds(Demand::SimplePath);
    task.limits = (0..task.limits.len()).filter(|&at| holds(Demand::Limit(at))).map(|at| task.limits[at]).collect();
    for (stop, Stop { earliest, latest, after, .. }) in task.stops.iter_mut().enumerate() {
        *earliest = if holds(Demand::Earliest(stop)) { *earliest } else { Cost::ZERO };
        *latest = latest.filter(|_| holds(Demand::Latest(stop)));
        after.retain(|&earlier| holds(Demand::After { stop, earlier }));
    }
    task
}

/// A demand goes only on proof that the rest still conflict, so the result is true even if time runs out.
fn shrink(trials: &Trials, mut demands: Vec<Demand>, demanding: impl Fn(&[Demand]) -> Task) -> Conflict {
    let mut group = demands.len().max(1);
    loop {
        let (mut first, mut irreducible) = (0, true);
        while first < demands.len() {
            if !trials.has_time() {
                return Conflict { demands, irreducible: false };
            }
            let rest = [&demands[..first], &demands[(first + group).min(demands.len())..]].concat();
            match trials.is_feasible(&demanding(&rest)) {
                Some(false) => demands = rest,
                Some(true) => first += group,
                None => (first, irreducible) = (first + group, false),
            }
        }
        if group == 1 {
            return Conflict { demands, irreducible };
        }
        group = group.div_ceil(2);
    }
}
