//! What the tracker is told. Every position is in the graph's frame.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::mission::{Mission, Waypoint};
use crate::solver::Settings;
use crate::terrain::Point;
use crate::terrain::update::Time;

/// The time of an event on both clocks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Now {
    /// The vehicles' clock, for stamps, windows and staleness.
    pub clock: Time,
    /// Steady real time from any origin, for how long a search has taken.
    pub wall: Duration,
}

/// Where the vehicle is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    /// With none, it is as of its arrival.
    pub stamp: Option<Time>,
    pub point: Point,
    /// Radians from east towards north. With none, the direction of travel stands in.
    pub heading: Option<f64>,
}

/// A battery's state, as `sensor_msgs/BatteryState` gives it: what is not measured is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Battery {
    pub voltage: f64,
    /// Ah held.
    pub charge: f64,
    /// Ah when full.
    pub capacity: f64,
    /// From 0 to 1.
    pub percentage: f64,
}

impl Battery {
    /// Wh held, if the figures say. `full` is the Wh of a full battery, or 0. Drivers leave what they do not measure
    /// at 0 as often as at NaN, so a battery is empty only if no figure says otherwise.
    pub(super) fn energy(&self, full: f64) -> Option<f64> {
        let known = |value: f64| Some(value).filter(|value| value.is_finite() && *value > 0.0);
        let full = known(full).or(known(self.capacity * self.voltage.max(0.0)));
        // Some drivers count to 100.
        let part = Some(self.percentage).filter(|part| (0.0..=100.0).contains(part));
        let part = part.map(|part| if part > 1.0 { part / 100.0 } else { part });
        let voltage = known(self.voltage);
        (known(self.charge).zip(voltage).map(|(charge, voltage)| charge * voltage))
            .or(full.zip(part).map(|(full, part)| full * part))
            .or(voltage.filter(|_| self.charge == 0.0 && known(self.capacity).is_some()).map(|_| 0.0))
    }
}

/// The owner's name for a goal: unique, and never 0. A mission bears its goal's.
pub(crate) type GoalId = u64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Drive it, and end the goal once it has a plan.
    #[default]
    Activate,
    /// Drive it, and end the goal on arrival.
    Track,
    /// Only plan it.
    Preview,
}

/// A waypoint's window on the vehicles' clock. It holds as well as the one that counts from departure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Window {
    pub earliest: Option<Time>,
    pub latest: Option<Time>,
}

/// A goal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    pub mode: Mode,
    /// With no start, it starts at the vehicle.
    pub mission: Mission,
    /// End where the route began, in place of the mission's goal.
    pub round_trip: bool,
    /// By waypoint; may be shorter than their list.
    pub windows: Vec<Window>,
    pub settings: Settings,
    pub alternatives: usize,
    pub fall_backs: bool,
    /// Take this route of a recent answer in place of the best.
    pub route_id: Option<u64>,
}

impl Request {
    /// Activates the mission, with nothing optional.
    pub fn new(mission: Mission, settings: Settings) -> Self {
        Request {
            mode: Mode::Activate,
            mission,
            round_trip: false,
            windows: Vec::new(),
            settings,
            alternatives: 0,
            fall_backs: false,
            route_id: None,
        }
    }
}

/// A change to the active mission's waypoints. Each keeps its number for good, so a removed one leaves a gap.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Edit {
    pub add: Vec<(Waypoint, Window)>,
    pub remove: Vec<usize>,
}
