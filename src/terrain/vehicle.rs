//! The vehicle model, from which durations and energies that a graph does not give are derived.

use serde::{Deserialize, Serialize};

const GRAVITY: f64 = 9.81;
const AIR_DENSITY: f64 = 1.2;
const JOULES_PER_WH: f64 = 3600.0;

/// What it costs this vehicle to drive. The default is a small electric rover.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Vehicle {
    /// Cruising speed in m/s, where no speed limit is lower.
    pub speed: f64,
    /// Mass in kg, load included.
    pub mass: f64,
    /// Rolling resistance as a fraction of the weight.
    pub rolling_resistance: f64,
    /// Drag coefficient times frontal area, in square metres.
    pub drag_area: f64,
    /// The fraction of the battery's energy that reaches the wheels.
    pub efficiency: f64,
}

impl Default for Vehicle {
    fn default() -> Self {
        Vehicle { speed: 5.0, mass: 200.0, rolling_resistance: 0.03, drag_area: 0.6, efficiency: 0.8 }
    }
}

impl Vehicle {
    /// Names the first figure that makes no sense.
    pub(crate) fn check(&self) -> Result<(), String> {
        let rules = [
            ("speed", self.speed, self.speed > 0.0, "above 0"),
            ("mass", self.mass, self.mass > 0.0, "above 0"),
            ("rolling_resistance", self.rolling_resistance, self.rolling_resistance >= 0.0, "0 or more"),
            ("drag_area", self.drag_area, self.drag_area >= 0.0, "0 or more"),
            ("efficiency", self.efficiency, self.efficiency > 0.0 && self.efficiency <= 1.0, "above 0 and at most 1"),
        ];
        match rules.into_iter().find(|&(_, value, holds, _)| !(holds && value.is_finite())) {
            Some((name, value, _, rule)) => Err(format!("the vehicle's {name} is {value}; it must be {rule}")),
            None => Ok(()),
        }
    }

    /// The speed on a road with that limit.
    pub(crate) fn speed_within(&self, limit: Option<f64>) -> f64 {
        limit.map_or(self.speed, |limit| limit.min(self.speed))
    }

    /// Wh for an even slope. A descent can make driving free, but never charges the battery.
    pub(crate) fn energy(&self, length: f64, climb: f64, speed: f64) -> f64 {
        let weight = self.mass * GRAVITY;
        let resistance = weight * self.rolling_resistance + 0.5 * AIR_DENSITY * self.drag_area * speed * speed;
        (resistance * length + weight * climb).max(0.0) / self.efficiency / JOULES_PER_WH
    }
}
