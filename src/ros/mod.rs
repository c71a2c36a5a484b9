//! The ROS 2 programs. They convert messages and run I/O; the decisions are made elsewhere.

pub(crate) mod client;
mod kit;
mod markers;
pub(crate) mod nav2;
pub(crate) mod node;
pub(crate) mod vehicle;
