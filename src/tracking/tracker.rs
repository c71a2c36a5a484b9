//! The state machine's events.

use std::sync::Arc;
use std::time::Duration;

use super::{Battery, Edit, Finding, GoalId, Now, Output, Pose, Progress, Request, Rules, Scene};
use crate::terrain::Graph;
use crate::terrain::update::Update;

/// What outlives the process. `formats::state::{read, write}` store it.
#[derive(Debug)]
pub(crate) struct Snapshot;

/// Dropping it cancels its searches.
#[derive(Debug)]
pub(crate) struct Tracker;

#[expect(unused_variables)]
impl Tracker {
    /// The rules must have passed their check.
    pub fn new(rules: Rules) -> Self {
        Tracker
    }
    pub fn set_rules(&mut self, rules: Rules) {}
    /// Takes up the closures and the mission of an earlier process. Call it first; the mission waits for `resume`.
    pub fn restore(&mut self, now: Now, snapshot: Snapshot) {}
    pub fn set_graph(&mut self, now: Now, graph: Graph) {}
    /// An update that is refused shows as a warning. One that comes before any graph is kept for it.
    pub fn update(&mut self, now: Now, update: Update) {}
    /// Pass every pose: those that are NaN, old or out of order are dropped here.
    pub fn pose(&mut self, now: Now, pose: Pose) {}
    pub fn battery(&mut self, now: Now, battery: Battery) {}
    /// The goal ends in exactly one `Output::Ended`, also when it is refused.
    pub fn submit(&mut self, now: Now, goal: GoalId, request: Request) {}
    pub fn cancel(&mut self, now: Now, goal: GoalId) {}
    /// Both outcomes are a sentence, as with `clear` and `resume`.
    pub fn edit(&mut self, now: Now, edit: Edit) -> Result<String, String> {
        Err(String::new())
    }
    pub fn clear(&mut self, now: Now) -> String {
        String::new()
    }
    pub fn resume(&mut self, now: Now) -> Result<String, String> {
        Err(String::new())
    }
    pub fn found(&mut self, now: Now, finding: Finding) {}
    /// Decides. Call it after each batch of events, and when `patience` has run out.
    pub fn poll(&mut self, now: Now) -> Vec<Output> {
        Vec::new()
    }
    /// How long the next `poll` may wait on the wall clock if nothing happens.
    pub fn patience(&self, now: Now) -> Duration {
        Duration::from_secs(1)
    }
    /// The graph with the updates, as of the last `poll`.
    pub fn graph(&self) -> Option<&Arc<Graph>> {
        None
    }
    pub fn progress(&self, now: Now) -> Progress {
        Progress::default()
    }
    pub fn scene(&self) -> Option<Scene> {
        None
    }
    /// The standing closures with their own stamps, to repeat for a planner that joins late.
    pub fn closures(&self) -> Option<Update> {
        None
    }
    pub fn snapshot(&self, now: Now) -> Snapshot {
        Snapshot
    }
}
