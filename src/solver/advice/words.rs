//! Puts the causes of there being no route in the user's terms.

use super::Adviser;
use super::conflict::{Conflict, Demand};
use super::cut::Cut;
use super::explain::{Explanation, Terms};
use crate::terrain::{Cost, MetricId, Position};

/// The most items that a sentence lists.
const MOST_LISTED: usize = 10;

pub(super) struct Words<'a> {
    pub adviser: &'a Adviser<'a>,
    pub terms: &'a Terms,
}

impl Words<'_> {
    pub fn numbers(&self, stops: impl IntoIterator<Item = usize>) -> Vec<usize> {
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

    pub fn stop(&self, stop: usize) -> String {
        format!("waypoint {} ({})", self.terms.numbers[stop], self.place(self.adviser.task.stops[stop].at))
    }

    pub fn cut(&self, cut: &Cut) -> Explanation {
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

    pub fn amount(&self, metric: MetricId, cost: Cost) -> String {
        let name = self.adviser.graph.metrics().name(metric);
        match (metric.value(cost), metric.unit()) {
            (value, _) if metric == MetricId::UNCERTAINTY => {
                format!("{value:.4} of {name} (a confidence of {:.4})", (-value).exp())
            }
            (value, "") => format!("{value} of {name}"),
            (value, unit) => format!("{value} {unit} of {name}"),
        }
    }

    pub fn limit(&self, (metric, most): (MetricId, Cost)) -> String {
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

    pub fn conflict(&self, Conflict { demands, irreducible }: &Conflict) -> Explanation {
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
pub(super) fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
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
