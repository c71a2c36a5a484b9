//! The way in: a mission goes to the search, and a verified plan comes back.

use std::time::Instant;

use super::cp::Bounds;
use super::reduce::Network;
use super::rules::Rules;
use super::run::{Context, Run};
use super::watch::{Halt, Watch};
use super::{Cancel, INFINITE, Settings, simple, walk};
use crate::mission::resolve::resolve;
use crate::mission::{Itinerary, Mission, MissionError, Plan, Task};
use crate::terrain::Graph;

/// Plans missions. It holds no state but its settings, and is cheap to make.
#[derive(Clone, Debug, Default)]
pub struct Planner {
    pub(crate) settings: Settings,
    pub(super) forced: Option<Bounds>,
}

impl Planner {
    /// A planner with these settings. They are checked when it plans.
    pub fn new(settings: Settings) -> Self {
        Planner { settings, forced: None }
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
        self.settings.check().map_err(MissionError::Invalid)?;
        if task.stops.len() > Task::MAX_STOPS {
            let (count, most) = (task.stops.len(), Task::MAX_STOPS);
            return Err(MissionError::Invalid(format!("{count} waypoints are more than {most}; split the mission")));
        }
        let (rules, watch) = (Rules::new(task), Watch::new(began, &self.settings, cancel));
        let context =
            Context { graph, task, rules: &rules, settings: &self.settings, watch: &watch, forced: self.forced };
        let mut run = Run::new(context, began, on_better);
        let outcome = search(&mut run);
        run.finish(outcome)
    }
}

fn search(run: &mut Run) -> Result<(), Halt> {
    let Context { graph, task, rules, watch, .. } = run.context;
    run.reason = rules.contradiction();
    let stays = task.stops.is_empty() && task.goal.is_none_or(|goal| goal == task.start);
    if run.reason.is_some() || stays {
        run.guess(Itinerary::default())?;
        run.raise_bound(INFINITE);
        return Ok(());
    }
    let network = Network::new(graph, task, rules, watch)?;
    // With nothing to serve and no turn to avoid, a loop never helps, and no leg has one.
    let loops_may_help = !task.stops.is_empty() || task.turn(graph).is_some();
    if task.simple_path && loops_may_help { simple::solve(run, &network) } else { walk::solve(run, &network) }
}
