//! Watches for reasons to replan: a course that no longer holds, and changes that may allow a better one.

use super::{Active, Trouble};
use crate::mission::{Task, Violation};
use crate::solver::advice::Terms;
use crate::terrain::update::Changes;
use crate::terrain::{Cost, EdgeIx, Graph, MetricId, Step};
use crate::tracking::world::World;

/// By what part the battery must have gained for a new search to be worth it.
const RECHARGE: f64 = 0.02;

impl Active {
    pub fn is_ahead(&self, edge: EdgeIx) -> bool {
        self.course.as_ref().is_some_and(|course| course.ahead().iter().any(|step| step.way.edge() == edge))
    }

    /// Takes note of changes that kept the graph's layout.
    pub fn notice(&mut self, graph: &Graph, changes: &Changes) {
        self.checked = None;
        let is_open_question = self.trouble.is_some() || self.replans.search.is_some();
        let worse = changes.worse.iter().find(|&&edge| is_open_question || self.is_ahead(edge));
        if let Some(&edge) = changes.better.first() {
            self.hope(format!("edge {} reopened or got cheaper", graph.edge_id(edge)));
        } else if let Some(&edge) = worse {
            self.want(format!("edge {} changed", graph.edge_id(edge)));
        } else if changes.closures && self.trouble.is_some() {
            // An obstacle's position may show a way out of the closed edge.
            self.want("a closure changed");
        }
    }

    /// Takes note of a new reading of the battery, or new rules.
    pub fn reconsider(&mut self, world: &World) {
        self.checked = None;
        // For a vehicle that is stopped, the smallest gain may be the one that lets it go on.
        let least = if self.halted.is_some() { 0.0 } else { RECHARGE };
        let has_gained = |(then, now): (Cost, Cost)| now.0 as f64 > then.0 as f64 * (1.0 + least);
        if self.replans.allowance.zip(world.allowance()).is_some_and(has_gained) {
            self.hope("the battery holds more");
        }
    }

    /// Verifies the rest of the course on the graph, the clock and the battery as they are now.
    pub(super) fn recheck(&mut self, world: &mut World, graph: &Graph) {
        self.checked = Some(world.now.clock);
        if self.course.is_none() {
            return;
        }
        let (task, terms) = match self.task(world, graph) {
            Ok(task) => task,
            Err(reason) => return self.halt(world, graph, reason),
        };
        match self.rest(graph, &task, &terms) {
            Some(Ok(rest)) => {
                self.foresee(graph, &rest, &terms);
                self.escaping = task.departure.escape;
                self.trouble = None;
            }
            Some(Err(violation)) => self.break_down(world, graph, &task, &terms, violation),
            None => {}
        }
    }

    fn break_down(&mut self, world: &World, graph: &Graph, task: &Task, terms: &Terms, violation: Violation) {
        let is_open =
            |step: &Step| graph.is_open(step.way) || (Some(step.way) == task.departure.escape && step.from > 0.0);
        let barrier = self.course.as_ref().and_then(|course| course.barrier(is_open));
        if self.trouble.is_none() {
            self.replans.search = None;
            self.replans.wanted = match (barrier, violation) {
                (Some((_, edge)), _) => Some(format!("edge {} on the route is closed", graph.edge_id(edge))),
                (_, Violation::Late(stop)) => {
                    Some(format!("the window of waypoint {} is at risk", terms.numbers[stop]))
                }
                (_, Violation::OverLimit(MetricId::ENERGY)) if terms.battery => {
                    Some("the battery holds less than the route needs".into())
                }
                (_, Violation::OverLimit(metric)) => {
                    Some(format!("the route would exceed the limit on {}", graph.metrics().name(metric)))
                }
                _ => self.replans.wanted.take().or(Some(format!("the route no longer holds: {violation}"))),
            };
        }
        let since = self.trouble.map_or(world.now, |trouble| trouble.since);
        self.trouble = Some(Trouble { since, barrier: barrier.map(|(station, _)| station) });
    }
}
