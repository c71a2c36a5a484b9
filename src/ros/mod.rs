//! The ROS 2 programs.

pub(crate) mod client;
pub(crate) mod nav2;
pub(crate) mod node;
pub(crate) mod vehicle;
