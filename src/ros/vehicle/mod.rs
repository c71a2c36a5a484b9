//! A vehicle for the planner to drive: a path follower, a simulator, a lidar's lookout, and the demo that runs them.

mod demo;
mod follower;
mod obstacles;
mod simulator;

use nalgebra::Point2;
use r2r::nav_msgs::msg::Path;

pub use demo::main as demo;
pub use follower::main as follower;
pub use obstacles::main as obstacles;
pub use simulator::main as simulator;

use crate::driving::Track;

/// A path's points on the ground.
fn points(path: &Path) -> impl Iterator<Item = Point2<f64>> {
    path.poses.iter().map(|pose| Point2::new(pose.pose.position.x, pose.pose.position.y))
}

/// None for an empty path, and for one that cannot be driven.
fn track(path: &Path) -> Option<Track> {
    Track::new(points(path))
}
