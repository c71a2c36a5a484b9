//! Sees the mission to its end: records the run, tells the news, and closes a road at the right moment.

use std::time::Duration;

use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::{EdgeUpdate, GraphUpdate, MissionStatus};
use tokio::time::{Instant, sleep_until};

use super::closure::Closure;
use super::record::Record;
use super::stage::{PATIENCE, Stage, succeeded};
use super::story::{Story, tell, total};
use crate::ros::kit::{Failure, Outlet};

/// How long the vehicle stands with no route before the demo gives up. The planner's explanation comes in that time.
const STRANDED: Duration = Duration::from_secs(5);

/// Gives the planner's last word on a mission that was completed.
pub(super) async fn drive(
    stage: &mut Stage,
    goal: PlanMission::Goal,
    closures: Vec<Closure>,
    record: &mut Record,
    story: &Story<'_>,
) -> Result<MissionStatus, Failure> {
    while stage.odometry.try_recv().is_ok() {}
    let mut mission = std::pin::pin!(stage.planner.pursue(goal, drop, std::future::pending()));
    let meant_to_close = !closures.is_empty();
    let mut roadworks = Roadworks { waiting: closures, closed: None };
    let (mut known, mut progressed) = (MissionStatus::default(), Instant::now());
    loop {
        let patience = if known.state == MissionStatus::NO_ROUTE as u8 { STRANDED } else { PATIENCE };
        tokio::select! {
            biased;
            Some(odometry) = stage.odometry.recv() => record.add_pose(&odometry),
            Some(update) = stage.updates_heard.recv() => {
                if let Some(at) = record.add_update(&update).filter(|_| roadworks.closed.is_none()) {
                    story.obstacle(&known, at);
                }
            }
            Some(path) = stage.paths.recv() => record.add_path(path),
            Some(status) = stage.statuses.recv() => {
                if status.replans > known.replans {
                    record.add_replan(&status);
                }
                story.news(&known, &status);
                record.served.clone_from(&status.served);
                roadworks.consider(&status, &stage.updates, story);
                let is_waiting = status.state == MissionStatus::WAITING as u8 && status.mission_time > known.mission_time;
                if is_waiting || status.state != known.state || (status.distance_remaining - known.distance_remaining).abs() > 0.01 {
                    progressed = Instant::now();
                }
                known = status;
            }
            outcome = &mut mission => {
                let last = succeeded(outcome?)?.progress;
                story.news(&known, &last);
                record.served.clone_from(&last.served);
                if meant_to_close && roadworks.closed.is_none() {
                    tell("By the time that the vehicle was under way, the mission could spare no road ahead.");
                }
                return Ok(last);
            }
            () = sleep_until(progressed + patience) => return Err(format!("the vehicle gets no further: {}", known.message).into()),
        }
    }
}

/// The roads that the demo may close, one at a time.
struct Roadworks {
    waiting: Vec<Closure>,
    closed: Option<Closure>,
}

impl Roadworks {
    fn consider(&mut self, status: &MissionStatus, updates: &Outlet<GraphUpdate>, story: &Story) {
        if status.state == MissionStatus::NO_ROUTE as u8
            && let Some(closure) = self.closed.take()
        {
            story.reopening(status);
            updates.send(&closure.update(EdgeUpdate::REOPEN as u8));
        }
        if status.state != MissionStatus::DRIVING as u8 || self.closed.is_some() {
            return;
        }
        self.waiting.retain(|closure| status.edges_ahead.iter().position(|&id| id == closure.id) > Some(0));
        if self.waiting.first().is_some_and(|closure| total(&status.spent, "length") >= closure.due) {
            let closure = self.waiting.remove(0);
            if closure.leaves_a_route(story.scenario, status) {
                story.closing(status, &closure);
                updates.send(&closure.update(EdgeUpdate::BLOCK as u8));
                self.closed = Some(closure);
            }
        }
    }
}
