//! Finds the best route and proves it, after Lucas et al. (2010), with lower bounds added.
//!
//! ```text
//! task -> reduce -> model (walk: legs; simple path: roads) -> probe -> order -> cp -> verify -> plan
//! ```

pub(crate) mod advice;
mod cp;
mod digraph;
mod dijkstra;
mod hops;
mod lp;
mod model;
mod order;
mod parallel;
mod planner;
mod probe;
mod queue;
mod reduce;
mod rules;
mod run;
mod settings;
mod simple;
mod subsets;
#[cfg(test)]
mod tests;
mod walk;
mod watch;
mod weights;

pub use planner::Planner;
pub use settings::{Colony, Settings, Strategy};
pub use watch::Cancel;

/// Stands for "unreachable" and "no limit". Real sums stay below a quarter of it, and three of it fit an `i64`.
const INFINITE: i64 = 1 << 61;

/// Stands for "no arc" and "no node".
const NONE: u32 = u32::MAX;
