//! What a plan alone does not say: why there is no route, which other routes there are, and what to fall back on.
//! Each answer comes from solving variants of the task, so each is as true as a plan.

mod alternatives;
mod conflict;
mod cut;
mod explain;
mod fall_back;
#[cfg(test)]
mod tests;
mod trial;
mod words;

pub(crate) use explain::Explanation;
#[cfg(any(feature = "ros", test))]
pub(crate) use explain::Terms;
pub(crate) use fall_back::FallBack;

use super::{Cancel, Planner};
use crate::mission::Task;
use crate::terrain::Graph;

/// Answers questions about one task. Each question takes at most `seconds` on the wall clock.
pub(crate) struct Adviser<'a> {
    pub planner: &'a Planner,
    pub graph: &'a Graph,
    pub task: &'a Task,
    pub seconds: f64,
    pub cancel: &'a Cancel,
}
