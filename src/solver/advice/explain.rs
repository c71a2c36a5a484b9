//! Says why a task has no route, in the user's terms.

use super::Adviser;
use super::conflict::{self, Conflict, Demand};
use super::cut::{self, Cut};
use super::trial::{Trials, with_stops};
use crate::mission::Task;
use crate::terrain::{Cost, MetricId, Position};

/// The most items that a sentence lists.
const MOST_LISTED: usize = 10;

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
            words.limits(&trials).unwrap_or_else(|| words.conflict(&conflict::find(&trials, self.task)))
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
}

struct Words<'a> {
    adviser: &'a Adviser<'a>,
    terms: &'a Terms,
}

impl Words<'_> {
    fn numbers(&self, stops: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let numbers = stops.into_iter().map(|stop| self.terms.numbers[stop]);
        numbers.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    fn place(&self, place: Position) -> String {
        let graph = self.adviser.graph;
        match place {
            Position::Vertex(vertex) => match (graph.vertex(vertex).id, &graph.vertex(vertex).name) {
                (id, Some(name)) => format!("{name:?}, vertex {id}"),
                (id, None) => format!("vertex {id}"),
            },
            Position::Edge { .. } => format!("x {:.1}, y {:.1}", graph.locate(place).x, graph.locate(place).y),
        }
    }

    fn stop(&self, stop: usize) -> String {
        format!("waypoint {} ({})", self.terms.numbers[stop], self.place(self.adviser.task.stops[stop].at))
    }

    fn cut(&self, cut: &Cut) -> Explanation {
        let Adviser { graph, task, .. } = self.adviser;
        let goal = task.goal.map(|goal| format!("the goal ({})", self.place(goal)));
        let lost = cut.stops.iter().map(|&stop| self.stop(stop)).chain(goal.clone().filter(|_| cut.goal));
        let verb = if cut.stops.len() + usize::from(cut.goal) == 1 { "is" } else { "are" };
        let start = format!("the start ({})", self.place(task.start));
        let (lost, end) = (listed(lost, "and"), goal.filter(|_| !cut.from_start).unwrap_or(start));
        let closed_edges: Vec<u64> = cut.closed.iter().map(|&edge| graph.edge_id(edge)).collect();
        let cause = match closed_edges.as_slice() {
            [] => ": no road leads that way, open or closed".into(),
            [id] => format!(" by the closed edge {id}"),
            ids => format!(" by the closed edges {}", listed(ids.iter().map(u64::to_string), "and")),
        };
        let reason = format!("{lost} {verb} cut off from {end}{cause}");
        Explanation { reason, waypoints: self.numbers(cut.stops.clone()), closed_edges, ..Explanation::default() }
    }

    fn amount(&self, metric: MetricId, cost: Cost) -> String {
        let name = self.adviser.graph.metrics().name(metric);
        match (metric.value(cost), metric.unit()) {
            (value, _) if metric == MetricId::UNCERTAINTY => {
                format!("{value:.4} of {name} (a confidence of {:.4})", (-value).exp())
            }
            (value, "") => format!("{value} of {name}"),
            (value, unit) => format!("{value} {unit} of {name}"),
        }
    }

    fn limit(&self, (metric, most): (MetricId, Cost)) -> String {
        let source = if metric == MetricId::ENERGY && self.terms.battery {
            "the battery, less its reserve,"
        } else {
            "the limit"
        };
        if most < Cost::ZERO {
            return format!("{source} is overspent by {}", self.amount(metric, Cost::ZERO - most));
        }
        let verb = if self.terms.elapsed > Cost::ZERO { "leaves" } else { "allows" };
        format!("{source} {verb} {}", self.amount(metric, most))
    }

    /// The limits that are too tight beside the others or, failing that, even alone.
    fn limits(&self, trials: &Trials) -> Option<Explanation> {
        let Adviser { graph, task, .. } = self.adviser;
        let (mut least_needed, mut clauses) = (Vec::new(), Vec::new());
        for &(metric, most) in &task.limits {
            let others: Vec<_> = task.limits.iter().copied().filter(|limit| limit.0 != metric).collect();
            let least = |limits| trials.least(&Task { limits, ..(*task).clone() }, metric);
            let alone = || (!others.is_empty()).then(|| least(Vec::new())).flatten().filter(|&(_, proven)| proven);
            let Some((route, proven)) = least(others.clone()).or_else(alone) else { continue };
            let needed = route.spent[metric.0];
            if needed > most {
                let which = if proven { "a route needs at least" } else { "the most frugal route found needs" };
                clauses.push(format!("{which} {}, but {}", self.amount(metric, needed), self.limit((metric, most))));
                least_needed.push((graph.metrics().name(metric).to_owned(), metric.value(needed)));
            }
        }
        let reason = clauses.join("; ");
        (!clauses.is_empty()).then(|| Explanation { reason, least_needed, ..Explanation::default() })
    }

    fn demand(&self, demand: Demand) -> String {
        let task = self.adviser.task;
        let at = |time: Cost| MetricId::DURATION.value(time + self.terms.elapsed);
        match demand {
            Demand::Serve(stop) => format!("{} must be served", self.stop(stop)),
            Demand::Earliest(stop) => format!("{} opens at {} s", self.stop(stop), at(task.stops[stop].earliest)),
            Demand::Latest(stop) => {
                format!("{} must be served by {} s", self.stop(stop), at(task.stops[stop].latest.unwrap_or_default()))
            }
            Demand::After { stop, earlier } => format!("{} must come after {}", self.stop(stop), self.stop(earlier)),
            Demand::Limit(limit) => self.limit(task.limits[limit]),
            Demand::SimplePath => "no vertex may be passed twice (simple_path)".into(),
        }
    }

    fn conflict(&self, Conflict { demands, irreducible }: &Conflict) -> Explanation {
        let rules = listed(demands.iter().map(|&demand| self.demand(demand)), "and");
        let reason = match demands.len() {
            0 => "no route leads from the start to the goal".into(),
            1 => format!("no route can keep this rule: {rules}"),
            _ if *irreducible => format!("no route can keep these rules together: {rules}"),
            _ => format!("no route can keep these rules together (time ran out while narrowing them down): {rules}"),
        };
        let waypoints = self.numbers(demands.iter().flat_map(|demand| demand.stops()));
        Explanation { reason, waypoints, ..Explanation::default() }
    }
}

/// "a, b and c".
fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.collect();
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
