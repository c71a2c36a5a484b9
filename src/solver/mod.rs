//! Finds the best route and proves it.

pub(crate) mod advice;
mod planner;
mod settings;

pub use planner::{Cancel, Planner};
pub use settings::{Colony, Settings, Strategy};
