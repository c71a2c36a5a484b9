//! The state machine's events.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::active::Active;
use super::charter::{Charter, Places};
use super::goals::{Goals, Whereabouts, Won};
use super::herald::Herald;
use super::sighting::Sightings;
use super::world::World;
use super::{
    Battery, Edit, Failure, Fault, Finding, GoalId, Mode, Now, Output, PathPose, Pose, Progress, Request, Rules, Scene,
};
use crate::terrain::update::{Closure, Time, Update};
use crate::terrain::{Graph, MetricId};

/// How many seconds the clock must go back for stamps from before to be moved with it.
const CLOCK_RESET: f64 = 1.0;
/// The least time between two warnings about the same input.
const WARNING_GAP: Duration = Duration::from_secs(10);

/// What outlives the process.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    saved: Time,
    closures: Vec<Closure>,
    mission: Option<Charter>,
}

impl Snapshot {
    /// Whether its numbers fit together, as those of a file that was edited may not.
    pub fn is_sound(&self) -> bool {
        self.mission.as_ref().is_none_or(Charter::is_sound)
    }
}

/// Dropping it cancels its searches.
#[derive(Debug, Default)]
pub(crate) struct Tracker {
    world: World,
    goals: Goals,
    active: Option<Active>,
    herald: Herald,
    /// When the pose and the battery were last warned of.
    warned: [Option<Duration>; 2],
}

impl Tracker {
    /// The rules must have passed their check.
    pub fn new(rules: Rules) -> Self {
        let mut tracker = Tracker::default();
        tracker.set_rules(rules);
        tracker
    }

    pub fn set_rules(&mut self, rules: Rules) {
        if self.world.rules != rules {
            self.world.rules = rules;
            self.active.iter_mut().for_each(|active| active.reconsider(&self.world));
            self.active.iter_mut().for_each(|active| active.want("the settings were changed"));
        }
    }

    /// Takes up the closures and the mission of an earlier process. Call it first; the mission waits for `resume`.
    pub fn restore(&mut self, now: Now, snapshot: Snapshot) {
        self.world.atlas.restore(snapshot.closures);
        self.active = snapshot.mission.map(|charter| Active::new(charter, Places::default(), now));
        self.active.iter_mut().for_each(|active| active.is_paused = true);
        self.world.now.clock = snapshot.saved;
        self.tick(now);
    }

    pub fn set_graph(&mut self, now: Now, graph: Graph) {
        self.tick(now);
        let is_first = self.graph().is_none();
        if self.graph().is_some_and(|before| before.frame() != graph.frame()) {
            self.world.sightings = Sightings::default();
        }
        self.world.atlas.publish(self.world.now.clock, graph);
        self.absorb();
        let faults = self.world.atlas.retry(self.world.now.clock);
        if let Some(fault) = faults.first().filter(|_| is_first) {
            let text = format!("{} updates that came before the graph were refused; the first: {fault}", faults.len());
            self.world.outputs.push(Output::Warning(text));
        }
        if let Some((active, graph)) = self.active.as_mut().zip(self.world.graph()).filter(|_| is_first) {
            active.move_to(&mut self.world, None, &graph);
        }
        self.herald.must_draw |= is_first;
    }

    /// An update that comes before any graph is kept for it.
    pub fn update(&mut self, now: Now, update: Update) -> Result<(), String> {
        self.tick(now);
        if update.edges.iter().any(|news| news.edge.is_none()) {
            self.absorb();
        }
        let is_ahead = |edge| self.active.as_ref().is_some_and(|active| active.is_ahead(edge));
        self.world.atlas.receive(self.world.now.clock, update, &is_ahead)
    }

    /// Pass every pose: those that are not finite, old or out of order are dropped here.
    pub fn pose(&mut self, now: Now, pose: Pose) {
        self.tick(now);
        let (speed, World { sightings, now, rules, .. }) = (self.speed(), &mut self.world);
        match sightings.admit(*now, pose, speed, rules) {
            Ok(moves) => {
                moves.iter().for_each(|it| self.active.iter_mut().for_each(|active| active.follow(&mut self.world, it)))
            }
            Err(fault) => self.warn(0, fault),
        }
    }

    pub fn battery(&mut self, now: Now, battery: Battery) {
        self.tick(now);
        let Some(energy) = battery.energy(self.world.rules.battery_capacity) else {
            return self.warn(
                1,
                "a battery state was dropped: it needs a charge and a voltage, or a percentage and battery_capacity",
            );
        };
        self.world.battery = Some(MetricId::ENERGY.cost(energy));
        self.active.iter_mut().for_each(|active| active.reconsider(&self.world));
    }

    /// The goal ends in exactly one `Output::Ended`, also when it is refused.
    pub fn submit(&mut self, now: Now, goal: GoalId, request: Request) {
        self.tick(now);
        self.absorb();
        self.release_pose(Duration::MAX);
        let vehicle = self.whereabouts();
        self.goals.submit(&mut self.world, goal, request, vehicle);
    }

    pub fn cancel(&mut self, now: Now, goal: GoalId) {
        self.tick(now);
        let failure = Fault::Canceled.because("the goal was cancelled");
        self.goals.end(&mut self.world, &failure, |_, pending| pending.charter.id == goal);
        if self
            .active
            .as_ref()
            .is_some_and(|active| active.is_tracked && active.done.is_none() && active.charter.id == goal)
        {
            self.retire(failure);
        }
    }

    /// Both outcomes are a sentence, as with `clear` and `resume`.
    pub fn edit(&mut self, now: Now, edit: Edit) -> Result<String, String> {
        self.tick(now);
        self.absorb();
        let active = self.active.as_mut().filter(|active| active.done.is_none()).ok_or("there is no active mission")?;
        let graph = self.world.graph().ok_or("there is no terrain graph yet")?;
        active.edit(&mut self.world, &graph, &edit)
    }

    /// Ends the active mission, and every goal that would become one.
    pub fn clear(&mut self, now: Now) -> String {
        self.tick(now);
        let failure = Fault::Canceled.because("the mission was cleared");
        let ended = self.goals.end(&mut self.world, &failure, |_, pending| pending.request.mode != Mode::Preview);
        let told =
            if ended > 0 || self.active.is_some() { failure.message.clone() } else { "there was no mission".into() };
        self.retire(failure);
        told
    }

    pub fn resume(&mut self, now: Now) -> Result<String, String> {
        self.tick(now);
        let active =
            self.active.as_mut().filter(|active| active.is_paused).ok_or("no mission is waiting to be resumed")?;
        active.resume();
        Ok("the mission goes on".into())
    }

    pub fn found(&mut self, now: Now, finding: Finding) {
        self.tick(now);
        self.absorb();
        let vehicle = self.whereabouts();
        if !self.goals.awaits(&finding) {
            self.active.as_mut().into_iter().zip([finding]).for_each(|(active, it)| active.found(&mut self.world, it));
        } else if let Some(won) = self.goals.found(&mut self.world, finding, vehicle) {
            self.activate(won, vehicle);
        }
    }

    /// Decides. Call it after each batch of events, and when `patience` has run out.
    pub fn poll(&mut self, now: Now) -> Vec<Output> {
        self.tick(now);
        self.release_pose(now.wall);
        self.absorb();
        if let Some(active) = &mut self.active {
            active.steer(&mut self.world);
        }
        self.report_arrival();
        let mut outputs = self.herald.tell(&self.world, self.active.as_ref());
        // A search starts before anything slow is done, and a goal ends after its path is out.
        outputs.splice(..0, self.world.outputs.extract_if(.., |output| matches!(output, Output::Search(_))));
        outputs.append(&mut self.world.outputs);
        outputs
    }

    /// How long the next `poll` may wait on the wall clock if nothing happens.
    pub fn patience(&self) -> Duration {
        let running = self.active.as_ref().filter(|active| active.is_running());
        let is_busy = running.is_some() || self.herald.must_save || self.world.atlas.has_lapses();
        let usual = Duration::from_millis(if is_busy { 100 } else { 1000 });
        running.and_then(|active| active.grace_left(&self.world)).unwrap_or(usual)
    }

    /// The graph with the updates, as of the last `poll`.
    pub fn graph(&self) -> Option<&Arc<Graph>> {
        self.world.atlas.graph()
    }

    /// As of the last event.
    pub fn progress(&self) -> Progress {
        let pose = self.world.vehicle().map(|seen| PathPose {
            point: seen.point,
            heading: seen.facing.map_or(0.0, |facing| facing.y.atan2(facing.x)),
        });
        let idle = || {
            let message = if self.graph().is_some() { "there is no mission" } else { "there is no terrain graph yet" };
            Progress { message: message.into(), ..Progress::default() }
        };
        Progress { pose, ..self.active.as_ref().map_or_else(idle, |active| active.progress(&self.world)) }
    }

    pub fn scene(&self) -> Option<Scene> {
        let (route, alternatives, fall_backs, waypoints) = Default::default();
        let mut scene = Scene { graph: self.world.graph()?, route, alternatives, fall_backs, waypoints, goal: None };
        self.active.iter().for_each(|active| active.draw(&mut scene));
        Some(scene)
    }

    /// The standing closures with their own stamps, to repeat for a planner that joins late.
    pub fn closures(&self) -> Option<Update> {
        self.world.atlas.repeat(self.world.now.clock)
    }

    pub fn snapshot(&self) -> Snapshot {
        let mission = self.active.as_ref().filter(|active| active.done.is_none()).map(|active| active.charter.clone());
        Snapshot { saved: self.world.now.clock, closures: self.world.atlas.standing(self.world.now.clock), mission }
    }

    /// Sets the time. When the clock goes back, no time passes for the mission and nothing gets younger.
    fn tick(&mut self, now: Now) {
        self.world.now.wall = now.wall;
        // A simulated clock reads 0 until it is first heard.
        if now.clock == Time::default() {
            return;
        }
        let change = now.clock.since(std::mem::replace(&mut self.world.now.clock, now.clock));
        if change < 0.0 {
            self.world.sightings.shift(change);
            self.active.iter_mut().for_each(|active| active.shift(change));
        }
        if change < -CLOCK_RESET {
            self.world.atlas.shift(change);
            self.world.sightings = Sightings::default();
            self.herald.must_save = true;
            self.world.note(format!("the clock went back by {:.1} s", -change));
        }
    }

    /// Brings the graph up to date, and has the missions take note.
    fn absorb(&mut self) {
        let changes = self.world.atlas.settle(self.world.now.clock);
        let Some(graph) = self.world.graph().filter(|_| changes.closures || !changes.is_empty()) else { return };
        self.herald.must_save |= changes.closures;
        self.herald.must_draw |= !changes.is_empty();
        match (&mut self.active, &changes.relaid) {
            (Some(active), Some(before)) => active.move_to(&mut self.world, Some(before), &graph),
            (Some(active), None) => active.notice(&graph, &changes),
            (None, _) => {}
        }
        let vehicle = self.whereabouts();
        self.goals.notice(&mut self.world, &changes, vehicle);
    }

    fn speed(&self) -> f64 {
        let planned = |graph: &Arc<Graph>| self.active.as_ref().and_then(|active| active.planned_speed(graph));
        self.graph().map_or(0.0, |graph| planned(graph).unwrap_or(0.0).max(graph.vehicle().speed))
    }

    fn release_pose(&mut self, wall: Duration) {
        let speed = self.speed();
        if let Some((moved, active)) =
            self.world.sightings.release(wall, speed, &self.world.rules).zip(self.active.as_mut())
        {
            active.follow(&mut self.world, &moved);
        }
    }

    /// Where the active mission has the vehicle, which is surer than its pose alone.
    fn whereabouts(&self) -> Whereabouts {
        self.active.as_ref().filter(|active| active.is_running())?.whereabouts(self.graph()?)
    }

    fn activate(&mut self, Won { pending, plan, answer }: Won, vehicle: Whereabouts) {
        self.retire(Fault::Preempted.because("a newer mission took its place"));
        let goal = pending.charter.id;
        let mut active = Active::new(pending.charter, pending.places, self.world.now);
        (active.answer, active.is_tracked) = (Some(answer.clone()), pending.request.mode == Mode::Track);
        active.set_out(&mut self.world, &plan, vehicle, pending.request.route_id.is_some());
        self.world.outputs.push(match pending.request.mode {
            Mode::Track => Output::Underway(goal, answer),
            _ => Output::Ended { goal, answer: Some(answer), failure: None },
        });
        self.active = Some(active);
    }

    fn report_arrival(&mut self) {
        if let Some(active) = self.active.as_mut().filter(|active| active.is_tracked && active.done.is_some()) {
            active.is_tracked = false;
            self.world.outputs.push(Output::Ended {
                goal: active.charter.id,
                answer: active.answer.clone(),
                failure: None,
            });
        }
    }

    /// Drops the active mission, and ends its goal if that is still open.
    fn retire(&mut self, failure: Failure) {
        self.report_arrival();
        if let Some(Active { charter, answer, is_tracked: true, .. }) = self.active.take() {
            self.world.outputs.push(Output::Ended { goal: charter.id, answer, failure: Some(failure) });
        }
    }

    fn warn(&mut self, input: usize, text: &str) {
        let wall = self.world.now.wall;
        if self.warned[input].is_none_or(|warned| wall >= warned + WARNING_GAP) {
            self.warned[input] = Some(wall);
            self.world.outputs.push(Output::Warning(text.into()));
        }
    }
}
