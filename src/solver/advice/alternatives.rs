//! Finds routes that really differ, by the penalty method: the roads of each route found get dearer for the next search.

use std::collections::BTreeMap;

use super::Adviser;
use super::trial::Trials;
use crate::mission::{Route, Task, verify};
use crate::terrain::{Cost, EdgeIx, Graph, MetricId};

/// The part of an alternative's length that must lie off each of the other routes.
const LEAST_DIFFERENCE: f64 = 0.2;
/// How much dearer a route is made at first, as a part of the best one's cost. It doubles after each miss.
const FIRST_PENALTY: f64 = 0.15;
/// After so many misses in a row the penalty is some 150 times the route's cost.
const MOST_MISSES: i32 = 10;

/// What part of a route's length lies on each road. Twins count as the earlier of the two.
type Usage = BTreeMap<EdgeIx, f64>;

impl Adviser<'_> {
    /// Up to `count` routes that really differ from `best` and from each other, the cheapest first.
    pub fn alternatives(&self, best: &Route, count: usize) -> Vec<Route> {
        let trials = Trials::begin(self);
        // A best cost of 0 still needs penalties that show in whole units.
        let scale = (best.objective_cost.0 as f64).max(1000.0);
        let mut penalties: BTreeMap<EdgeIx, Cost> = BTreeMap::new();
        let (mut taken, mut latest) = (vec![usage(self.graph, best)], usage(self.graph, best));
        let (mut found, mut misses) = (Vec::new(), 0);
        while found.len() < count && misses <= MOST_MISSES {
            for (&road, part) in &latest {
                let penalty = Cost((scale * part * FIRST_PENALTY * 2f64.powi(misses)).ceil() as i64);
                for edge in std::iter::once(road).chain(self.graph.twin(road)) {
                    *penalties.entry(edge).or_default() += penalty;
                }
            }
            let steered = Task { penalties: penalties.clone().into_iter().collect(), ..self.task.clone() };
            let route = trials.solve(self.graph, &steered).and_then(|plan| plan.route);
            let Some(route) = route.and_then(|route| verify(self.graph, self.task, route.itinerary()).ok()) else {
                break;
            };
            latest = usage(self.graph, &route);
            if taken.iter().all(|other| part_off(&latest, other) >= LEAST_DIFFERENCE) {
                taken.push(latest.clone());
                found.push(route);
                misses = 0;
            } else {
                misses += 1;
            }
        }
        found.sort_by_key(|route| route.objective_cost);
        found
    }
}

fn usage(graph: &Graph, route: &Route) -> Usage {
    // One more unit each, so that on a graph with no lengths the edges count alike.
    let length = |step| graph.step_cost(step, MetricId::LENGTH).0 as f64 + 1.0;
    let whole: f64 = route.steps.iter().map(|&step| length(step)).sum();
    let mut usage = Usage::new();
    for &step in &route.steps {
        let edge = step.way.edge();
        *usage.entry(graph.twin(edge).map_or(edge, |twin| twin.min(edge))).or_default() += length(step) / whole;
    }
    usage
}

fn part_off(route: &Usage, other: &Usage) -> f64 {
    route.iter().filter(|(road, _)| !other.contains_key(road)).map(|(_, part)| part).sum()
}
