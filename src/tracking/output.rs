//! What the tracker asks its owner to do, and what it tells of the mission.

use std::sync::Arc;

use super::{GoalId, Job};
use crate::mission::{MissionError, Plan, Route};
use crate::solver::advice::{Explanation, FallBack};
use crate::terrain::{Graph, Point};

#[derive(Debug)]
pub(crate) enum Output {
    /// Run it on a thread of its own, so that a replan never queues behind a preview.
    Search(Job),
    /// For the controller: up to the next waypoint. Empty means stop or wait.
    Leg(Vec<PathPose>),
    /// The whole rest of the route. Empty with none.
    Path(Vec<PathPose>),
    /// [`progress`](super::Tracker::progress) has changed by more than the passing of time and distance.
    Progress,
    /// [`scene`](super::Tracker::scene) has changed.
    Scene,
    /// [`snapshot`](super::Tracker::snapshot) has changed enough to be stored.
    Save,
    /// A goal's search has found a better route.
    Better(GoalId, Box<TimedPlan>),
    /// A `Track` goal's mission has become active. The goal ends later.
    Underway(GoalId, Arc<Answer>),
    /// A goal has ended, as each does exactly once. With no failure it has succeeded.
    Ended { goal: GoalId, answer: Option<Arc<Answer>>, failure: Option<Failure> },
    /// For the log.
    Note(String),
    /// Something was refused: for the log and the diagnostics.
    Warning(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PathPose {
    pub point: Point,
    /// Radians from east towards north.
    pub heading: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    InvalidGoal,
    NoGraph,
    NoPose,
    NoRoute,
    TimedOut,
    Preempted,
    Canceled,
    Busy,
    Internal,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Failure {
    pub fault: Fault,
    pub message: String,
}

impl Fault {
    pub(super) fn because(self, message: impl Into<String>) -> Failure {
        Failure { fault: self, message: message.into() }
    }
}

impl From<MissionError> for Failure {
    fn from(error: MissionError) -> Failure {
        let fault = if matches!(error, MissionError::Internal(_)) { Fault::Internal } else { Fault::InvalidGoal };
        fault.because(error.to_string())
    }
}

/// When a waypoint is to be served. Times are seconds from the start of the mission.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Appointment {
    /// Its position in the mission's list.
    pub waypoint: usize,
    pub point: Point,
    pub arrival: f64,
    pub departure: f64,
}

/// A route with all that a client is shown of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    /// For a later request's `route_id`; 0 if it cannot be chosen.
    pub id: u64,
    /// Read the visits from `schedule`, which numbers the waypoints as the mission does.
    pub route: Route,
    pub minimize: String,
    pub schedule: Vec<Appointment>,
    pub path: Vec<PathPose>,
}

/// A plan, with its route ready to show.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimedPlan {
    /// The status, the bound and the statistics. Its route has moved to `offer`.
    pub plan: Plan,
    pub offer: Option<Offer>,
}

/// All that a goal's search found.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Answer {
    pub best: TimedPlan,
    pub alternatives: Vec<Offer>,
    pub fall_backs: Vec<FallBack<Offer>>,
    /// Present when it is proven that there is no route.
    pub explanation: Option<Explanation>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum State {
    #[default]
    Idle,
    /// No usable route yet, and a search is running.
    Planning,
    Driving,
    /// At a waypoint, for its window or its dwell.
    Waiting,
    NoRoute,
    NoPose,
    /// Restored, and waiting for `resume`.
    Paused,
    Done,
}

/// How the mission stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Progress {
    pub state: State,
    /// The state as a sentence.
    pub message: String,
    /// The vehicle, if its pose is fresh.
    pub pose: Option<PathPose>,
    /// 0 with no mission.
    pub mission_id: GoalId,
    pub mission_time: f64,
    pub waypoint_count: usize,
    /// In the order of service.
    pub served: Vec<usize>,
    pub schedule: Vec<Appointment>,
    pub minimize: String,
    /// Of the present plan when it was made.
    pub cost: f64,
    pub bound: f64,
    pub optimal: bool,
    /// The chance that the rest of the route is passable.
    pub confidence: f64,
    pub distance_remaining: f64,
    pub time_remaining: f64,
    pub spent: Vec<(String, f64)>,
    pub limits_left: Vec<(String, f64)>,
    /// Ids, beginning with the edge under the vehicle.
    pub edges_ahead: Vec<u64>,
    /// On the edge under the vehicle, in m/s.
    pub speed_limit: Option<f64>,
    /// That edge's length over its duration.
    pub planned_speed: Option<f64>,
    pub replans: u32,
    pub replan_reason: String,
    pub explanation: Option<Explanation>,
}

/// A waypoint that has not been removed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pin {
    pub waypoint: usize,
    pub point: Point,
    pub served: bool,
}

/// What there is to draw.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub graph: Arc<Graph>,
    pub route: Vec<Point>,
    pub alternatives: Vec<Vec<Point>>,
    pub fall_backs: Vec<Vec<Point>>,
    pub waypoints: Vec<Pin>,
    pub goal: Option<Point>,
}
