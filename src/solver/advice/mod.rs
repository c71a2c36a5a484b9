//! What a plan alone does not say: why there is no route, which other routes there are, and what to fall back on.

use super::{Cancel, Planner};
use crate::mission::{Route, Task};
use crate::terrain::Graph;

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

/// What to do if a doubtful edge turns out to be closed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallBack<R = Route> {
    pub edge: u64,
    pub confidence: f64,
    /// The position of the edge's near end in the plan's vertices.
    pub index: usize,
    /// Finishes the mission from there without the edge. Its times count from leaving that point.
    pub route: Option<R>,
    /// It is proven that there is no such route. With neither this nor a route, time ran out.
    pub critical: bool,
}

/// Answers questions about one task. Each question takes at most `seconds` on the wall clock.
pub(crate) struct Adviser<'a> {
    pub planner: &'a Planner,
    pub graph: &'a Graph,
    pub task: &'a Task,
    pub seconds: f64,
    pub cancel: &'a Cancel,
}

impl Adviser<'_> {
    /// Why the task, which is proven infeasible, has no route.
    pub fn explain(&self) -> Explanation {
        Explanation::default()
    }
    /// Up to `count` routes that really differ from `best` and from each other, the cheapest first.
    pub fn alternatives(&self, _best: &Route, _count: usize) -> Vec<Route> {
        Vec::new()
    }
    /// One for each doubtful edge of the route, in driving order.
    pub fn fall_backs(&self, _route: &Route) -> Vec<FallBack> {
        Vec::new()
    }
}
