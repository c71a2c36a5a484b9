//! Entry points of this package's own executables. They are no part of the library's API.

pub use crate::cli::main as cli;
pub use crate::gazebo::main as world;
#[cfg(feature = "ros")]
pub use crate::ros::{
    client::main as client,
    nav2::main as nav2,
    node::main as node,
    vehicle::{demo, follower, obstacles, simulator},
};
