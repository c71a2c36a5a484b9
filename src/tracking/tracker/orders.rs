//! What clients ask for: goals, and changes to the active mission.

use std::time::Duration;

use super::Tracker;
use crate::tracking::active::Active;
use crate::tracking::goals::{Whereabouts, Won};
use crate::tracking::{Edit, Failure, Fault, GoalId, Mode, Now, Output, Request};

impl Tracker {
    /// The goal ends in exactly one `Output::Ended`, also when it is refused.
    pub fn submit(&mut self, now: Now, goal: GoalId, request: Request) {
        self.tick(now);
        self.absorb();
        // A goal is planned from the newest pose, however sudden, but a preview must not upset the mission being driven.
        if request.mode != Mode::Preview || self.whereabouts().is_none() {
            self.release_pose(Duration::MAX);
        }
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

    pub(super) fn activate(&mut self, Won { pending, plan, answer }: Won, vehicle: Whereabouts) {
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

    pub(super) fn report_arrival(&mut self) {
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
}
