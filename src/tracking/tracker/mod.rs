//! The state machine's events.

mod orders;
mod snapshot;

use std::sync::Arc;
use std::time::Duration;

pub(crate) use snapshot::Snapshot;

use super::active::Active;
use super::goals::{Goals, Whereabouts};
use super::herald::Herald;
use super::sighting::Sightings;
use super::world::World;
use super::{Battery, Finding, Now, Output, PathPose, Pose, Progress, Rules, Scene};
use crate::terrain::update::{Time, Update};
use crate::terrain::{Graph, MetricId};

/// How many seconds the clock must go back for stamps from before to be moved with it.
const CLOCK_RESET: f64 = 1.0;
/// The most that a battery's percentage may read and still be a fraction.
const OVERCHARGE: f64 = 1.5;
/// The least time between two warnings about the same input.
const WARNING_GAP: Duration = Duration::from_secs(10);

/// Dropping it cancels its searches.
#[derive(Debug, Default)]
pub(crate) struct Tracker {
    world: World,
    goals: Goals,
    active: Option<Active>,
    herald: Herald,
    /// When the pose and the battery were last warned of.
    warned: [Option<Duration>; 2],
    battery_counts_to_100: bool,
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

    pub fn set_graph(&mut self, now: Now, graph: Graph) {
        self.tick(now);
        // A closure is carried over by where its road lies, which is noted when it takes effect.
        self.absorb();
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
        if self.world.atlas.must_settle_for(&update) {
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

    pub fn battery(&mut self, now: Now, mut battery: Battery) {
        self.tick(now);
        self.battery_counts_to_100 |= battery.percentage > OVERCHARGE && battery.percentage <= 100.0;
        // A reading of 1 from such a driver means nearly empty, not full.
        if self.battery_counts_to_100 {
            battery.percentage /= 100.0;
        }
        let Some(energy) = battery.energy(self.world.rules.battery_capacity) else {
            return self.warn(
                1,
                "a battery state was dropped: it needs a charge and a voltage, or a percentage and battery_capacity",
            );
        };
        self.world.battery = Some(MetricId::ENERGY.cost(energy));
        self.active.iter_mut().for_each(|active| active.reconsider(&self.world));
    }

    pub fn found(&mut self, now: Now, finding: Finding) {
        self.tick(now);
        self.absorb();
        let vehicle = self.whereabouts();
        if !self.goals.awaits(&finding) {
            if let Some(active) = &mut self.active {
                active.found(&mut self.world, finding);
            }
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

    /// Sets the time. When the clock is first heard, or goes back, no time passes for the mission.
    fn tick(&mut self, now: Now) {
        self.world.now.wall = now.wall;
        // A simulated clock reads 0 until it is first heard.
        if now.clock == Time::default() {
            return;
        }
        let before = std::mem::replace(&mut self.world.now.clock, now.clock);
        let change = now.clock.since(before);
        if before == Time::default() {
            self.world.atlas.start_clock(now.clock);
        }
        if before == Time::default() || change < 0.0 {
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

    fn warn(&mut self, input: usize, text: &str) {
        let wall = self.world.now.wall;
        if self.warned[input].is_none_or(|warned| wall >= warned + WARNING_GAP) {
            self.warned[input] = Some(wall);
            self.world.outputs.push(Output::Warning(text.into()));
        }
    }
}
