//! The planner's answer.

use super::Route;

/// What a search has established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A route, proven best.
    Optimal,
    /// A route; the search was stopped before it had a proof.
    Feasible,
    /// It is proven that there is no route.
    Infeasible,
    /// The search was stopped with neither a route nor a proof that there is none.
    Unknown,
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Infeasible => "infeasible",
            Status::Unknown => "unknown",
        })
    }
}

/// The best route found for a mission, and what is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// What the search has established.
    pub status: Status,
    /// Present when the status is optimal or feasible.
    pub route: Option<Route>,
    /// No route costs less than this. Absent when there is no route at all.
    pub bound: Option<f64>,
    /// Why there is no route, or why the search stopped short of a proof.
    pub reason: Option<String>,
    /// How the search went.
    pub stats: Stats,
}

/// How a search went.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// All the work for the mission, from snapping to verification.
    pub seconds: f64,
    /// When the returned route was found; 0 with no route.
    pub seconds_to_best: f64,
    /// How often the complete search undid a decision.
    pub backtracks: u64,
    /// The cost of the probe, if it kept every rule of the mission.
    pub probe_cost: Option<f64>,
}

/// The service of one waypoint. Times are seconds from departure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// Its position in the mission's list, from 0.
    pub waypoint: usize,
    /// Its position in the route's vertices, from 0.
    pub index: usize,
    /// When the vehicle gets there.
    pub arrival: f64,
    /// When it leaves, after waiting and dwelling.
    pub departure: f64,
}

/// A point of a route in the middle of an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgePoint {
    /// Its position in the route's vertices, from 0.
    pub index: usize,
    /// The id of the edge on which the route reaches it, or leaves it if it is the start.
    pub edge: u64,
    /// How far along that edge it lies, from 0 at `from` to 1 at `to`.
    pub fraction: f64,
    /// Metres east in the graph's frame.
    pub x: f64,
    /// Metres north in the graph's frame.
    pub y: f64,
}
