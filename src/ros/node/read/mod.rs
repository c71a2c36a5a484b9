//! From messages to the planner's own types.

mod goal;
mod terrain;

use nalgebra::Isometry3;
use r2r::builtin_interfaces::msg as builtin;
use r2r::sensor_msgs::msg::BatteryState;

use crate::ros::kit::{Locator, PoseSettings};
use crate::terrain::Point;
use crate::terrain::update::Time;
use crate::tracking::Battery;
pub(super) use terrain::{graph, needs_transform};

/// Reads the messages whose positions must be brought into the graph's frame.
pub(super) struct Reader<'a> {
    pub locator: &'a Locator,
    pub settings: PoseSettings,
    /// The graph's. With no graph nothing is transformed, and the tracker refuses the goal.
    pub frame: Option<&'a str>,
}

impl Reader<'_> {
    fn transform(&self, source: &str) -> Result<Isometry3<f64>, String> {
        self.frame.map_or(Ok(Isometry3::identity()), |frame| self.locator.transform(&self.settings, frame, source))
    }

    pub fn point(&self, frame: &str, point: Point) -> Result<Point, String> {
        Ok(self.transform(frame)? * point)
    }
}

/// None for a stamp of zero.
pub(super) fn time(stamp: &builtin::Time) -> Option<Time> {
    Some(Time(i64::from(stamp.sec) * 1_000_000_000 + i64::from(stamp.nanosec))).filter(|time| time.0 != 0)
}

/// An optional number counts if it is not zero, or if its flag says that the zero is meant.
fn optional(value: f64, flag: bool) -> Option<f64> {
    (flag || value != 0.0).then_some(value)
}

pub(super) fn battery(state: &BatteryState) -> Battery {
    let [voltage, charge, capacity, percentage] =
        [state.voltage, state.charge, state.capacity, state.percentage].map(f64::from);
    Battery { voltage, charge, capacity, percentage }
}
