//! The settings by which a mission is followed.

use serde::{Deserialize, Serialize};

/// How to follow a mission. Each field is a parameter of the node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Rules {
    /// Metres from a waypoint or the goal within which the vehicle has reached it.
    pub arrival_radius: f64,
    /// Metres from its route beyond which the vehicle has left it.
    pub off_route_distance: f64,
    /// Metres between two poses that count as driven however soon the second comes. A longer gap that the vehicle
    /// cannot have driven in the time is a jump, and serves no waypoint.
    pub max_pose_gap: f64,
    /// Seconds after which a pose is stale and the vehicle is stopped; 0 is never.
    pub pose_timeout: f64,
    /// Seconds that it costs the vehicle to reverse its present heading.
    pub turn_time: f64,
    /// The fraction of its remaining cost that a route must save to replace one that still holds.
    pub replan_threshold: f64,
    /// Seconds on the wall clock for a replan. One that finds nothing in that time goes on for the mission's own limit.
    pub replan_time_limit: f64,
    /// Seconds on the wall clock for explaining why there is no route, and again for alternatives and for fall-backs.
    pub advice_time_limit: f64,
    /// Metres short of a closed edge at which the leg ends while no new route is ready.
    pub stop_margin: f64,
    /// Metres between the leg's poses near the vehicle.
    pub leg_spacing: f64,
    /// Wh that a plan must leave in the battery.
    pub battery_reserve: f64,
    /// The fraction of a plan's energy that the battery must hold on top of it.
    pub battery_margin: f64,
    /// Wh in a full battery, for one that reports only a percentage; 0 is unknown.
    pub battery_capacity: f64,
    /// How many goals may be searched for at once.
    pub max_goals: usize,
}

impl Default for Rules {
    fn default() -> Self {
        Rules {
            arrival_radius: 1.0,
            off_route_distance: 5.0,
            max_pose_gap: 50.0,
            pose_timeout: 5.0,
            turn_time: 5.0,
            replan_threshold: 0.05,
            replan_time_limit: 1.0,
            advice_time_limit: 2.0,
            stop_margin: 2.0,
            leg_spacing: 0.1,
            battery_reserve: 0.0,
            battery_margin: 0.1,
            battery_capacity: 0.0,
            max_goals: 16,
        }
    }
}

impl Rules {
    /// Names the first setting that is out of range.
    pub fn check(&self) -> Result<(), String> {
        let ranges = [
            ("arrival_radius", self.arrival_radius, 0.001, 1e4),
            ("off_route_distance", self.off_route_distance, 0.001, 1e6),
            ("max_pose_gap", self.max_pose_gap, 0.0, 1e9),
            ("pose_timeout", self.pose_timeout, 0.0, 1e9),
            ("turn_time", self.turn_time, 0.0, 1e6),
            ("replan_threshold", self.replan_threshold, 0.0, 1.0),
            ("replan_time_limit", self.replan_time_limit, 0.001, 1e6),
            ("advice_time_limit", self.advice_time_limit, 0.0, 1e6),
            ("stop_margin", self.stop_margin, 0.0, 1e4),
            ("leg_spacing", self.leg_spacing, 0.01, 100.0),
            ("battery_reserve", self.battery_reserve, 0.0, 1e9),
            ("battery_margin", self.battery_margin, 0.0, 100.0),
            ("battery_capacity", self.battery_capacity, 0.0, 1e9),
            ("max_goals", self.max_goals as f64, 1.0, 1024.0),
        ];
        ranges.into_iter().try_for_each(|(name, value, least, most)| {
            let fault = || format!("{name} is {value}; it must lie between {least} and {most}");
            (least..=most).contains(&value).then_some(()).ok_or_else(fault)
        })
    }
}
