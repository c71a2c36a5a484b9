//! ROS time: the system's, or `/clock` under `use_sim_time`.

use std::sync::{Arc, Mutex, PoisonError};

use r2r::builtin_interfaces::msg::Time;
use r2r::std_msgs::msg::Header;

use super::{Failure, convert};

/// Clones read the same time.
#[derive(Clone)]
pub(crate) struct Clock {
    source: Arc<Mutex<r2r::Clock>>,
    pub(super) simulated: bool,
}

impl Clock {
    pub(super) fn of(node: &mut r2r::Node) -> Result<Clock, Failure> {
        let simulated = node.get_parameter::<Option<bool>>("use_sim_time")?.unwrap_or(false);
        if simulated {
            node.get_time_source().enable_sim_time(node)?;
        }
        Ok(Clock { source: node.get_ros_clock(), simulated })
    }

    /// Simulated time is 0 until `/clock` first speaks, and may stand still or jump back.
    pub fn stamp(&self) -> Time {
        let now = self.source.lock().unwrap_or_else(PoisonError::into_inner).get_now();
        r2r::Clock::to_builtin_time(&now.unwrap_or_default())
    }

    /// The same in seconds.
    pub fn now(&self) -> f64 {
        convert::seconds(&self.stamp())
    }

    /// A header stamped now.
    pub fn header(&self, frame: &str) -> Header {
        Header { stamp: self.stamp(), frame_id: convert::text(frame) }
    }

    /// When a message that has just arrived was made: now, unless its stamp says that it is older.
    pub(super) fn made_at(&self, stamp: &Time) -> f64 {
        let now = self.now();
        convert::given_seconds(stamp).map_or(now, |stamp| stamp.min(now))
    }
}
