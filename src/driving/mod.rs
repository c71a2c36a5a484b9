//! Driving a path: steering, the reasons to stop, a kinematic vehicle, and obstacles on the road ahead.
//!
//! Nothing here does I/O or reads a clock. The nodes in `ros::vehicle` feed it.

mod follower;
mod kinematics;
mod lookout;
mod pursuit;
mod track;

pub(crate) use follower::{Follower, Moment};
pub(crate) use kinematics::{Command, Pose};
pub(crate) use lookout::{Lookout, Sensitivity};
pub(crate) use pursuit::Handling;
pub(crate) use track::Track;
