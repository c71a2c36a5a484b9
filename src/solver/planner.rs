//! The way in: a mission goes to the search, and a verified plan comes back.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::Settings;
use crate::mission::resolve::resolve;
use crate::mission::{Mission, MissionError, Plan, Task};
use crate::terrain::Graph;

/// Stops a search from another thread. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes the search return the best that it has so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Plans missions. It holds no state but its settings, and is cheap to make.
#[derive(Clone, Debug, Default)]
pub struct Planner {
    pub(crate) settings: Settings,
}

impl Planner {
    /// A planner with these settings. They are checked when it plans.
    pub fn new(settings: Settings) -> Self {
        Planner { settings }
    }

    /// Finds the best route and proves it, or returns the best so far at the time limit.
    pub fn plan(&self, graph: &Graph, mission: &Mission) -> Result<Plan, MissionError> {
        self.plan_with(graph, mission, &Cancel::default(), |_| {})
    }

    /// Like [`plan`](Self::plan), but can be cancelled, and reports each better route as it is found.
    pub fn plan_with(
        &self,
        graph: &Graph,
        mission: &Mission,
        cancel: &Cancel,
        mut on_better: impl FnMut(&Plan),
    ) -> Result<Plan, MissionError> {
        let began = Instant::now();
        self.solve(graph, &self.task(graph, mission)?, began, cancel, &mut on_better)
    }

    /// Resolves a mission that names its start.
    pub(crate) fn task(&self, graph: &Graph, mission: &Mission) -> Result<Task, MissionError> {
        self.settings.check().map_err(MissionError::Invalid)?;
        let task = resolve(graph, mission, None, self.settings.max_snap_distance)?;
        Ok(Task { doubt_price: self.settings.doubt_price, ..task })
    }

    /// Solves a resolved task. The time limit and the plan's times count from `began`.
    pub(crate) fn solve(
        &self,
        graph: &Graph,
        task: &Task,
        began: Instant,
        cancel: &Cancel,
        on_better: &mut dyn FnMut(&Plan),
    ) -> Result<Plan, MissionError> {
        let _ = (graph, task, began, cancel, on_better);
        Err(MissionError::Invalid("the search is not built yet".into()))
    }
}
