//! Mission planning for ground vehicles.

mod cli;
mod driving;
mod formats;
mod gazebo;
#[doc(hidden)]
pub mod programs;
#[cfg(feature = "ros")]
mod ros;
mod tracking;
