//! Carries out what the tracker decides, and repeats what must be repeated.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::{GraphUpdate, MissionStatus};
use r2r::nav_msgs::msg::Path;
use r2r::std_msgs::msg::Header;
use tokio::sync::mpsc::UnboundedSender;

use super::events::{Event, queue};
use super::latest::Latest;
use super::write::{self, code};
use super::{Node, NodeParameters};
use crate::ros::kit::{Failure, LATCHED, Outlet, RELIABLE, Ros, log};
use crate::terrain::Point;
use crate::tracking::{GoalId, Output, Scene, Snapshot, State};

/// Markers wait this long, so that the path goes first and a burst of changes is drawn once.
const MARKER_DELAY: Duration = Duration::from_millis(200);
/// Closures are repeated when a subscriber joins, and this often in case it was not yet listening.
const CLOSURE_PERIOD: Duration = Duration::from_secs(3);

pub(super) struct Outlets {
    path: Outlet<Path>,
    leg: Outlet<Path>,
    status: Outlet<MissionStatus>,
    closures: Outlet<GraphUpdate>,
    markers: Latest<(Scene, Vec<Point>)>,
    state_file: Option<Latest<Snapshot>>,
    /// None when it is due at once.
    status_sent: Option<Instant>,
    /// When, and to how many listeners.
    closures_sent: (Instant, usize),
    pub node: String,
}

impl Outlets {
    pub fn new(ros: &mut Ros, parameters: &NodeParameters, events: &UnboundedSender<Event>) -> Result<Self, Failure> {
        let markers = ros.publish("mission_markers", LATCHED)?;
        let (file, mut saved) = (PathBuf::from(&parameters.state_file), queue(events, Event::Saved));
        let save = move |snapshot| saved(crate::formats::state::write(&file, &snapshot));
        let outlets = Outlets {
            path: ros.publish("mission_path", LATCHED)?,
            leg: ros.publish("mission_leg", LATCHED)?,
            status: ros.publish("mission_status", LATCHED)?,
            closures: ros.publish("terrain_graph_updates", RELIABLE)?,
            markers: Latest::new(MARKER_DELAY, move |(scene, clicked): (_, Vec<_>)| {
                markers.send(&write::markers(&scene, &clicked))
            }),
            state_file: (!parameters.state_file.is_empty()).then(|| Latest::new(Duration::ZERO, save)),
            status_sent: None,
            closures_sent: (Instant::now(), 0),
            node: ros.node.fully_qualified_name()?,
        };
        outlets.stop(&ros.clock.header("map"));
        Ok(outlets)
    }

    fn stop(&self, header: &Header) {
        let empty = write::path(header, &[]);
        self.leg.send(&empty);
        self.path.send(&empty);
    }

    pub fn status_changed(&mut self) {
        self.status_sent = None;
    }
}

impl Node {
    fn header(&self) -> Header {
        self.clock.header(self.frame())
    }

    pub(super) fn carry_out(&mut self, output: Output) {
        match output {
            Output::Search(job) => {
                let mut deliver = queue(&self.events, |finding| Event::Found(Box::new(finding)));
                tokio::task::spawn_blocking(move || job.run(&mut deliver));
            }
            Output::Leg(poses) => self.outlets.leg.send(&write::path(&self.header(), &poses)),
            Output::Path(poses) => self.outlets.path.send(&write::path(&self.header(), &poses)),
            Output::Progress => self.outlets.status_changed(),
            Output::Scene => self.draw(),
            Output::Save => self.save(),
            Output::Better(goal, plan) => self.actions.feedback(goal, write::feedback(&self.header(), &plan, true)),
            Output::Underway(goal, answer) => {
                let feedback = write::feedback(&self.header(), &answer.best, false);
                self.actions.feedback(goal, PlanMission::Feedback { progress: self.status(), ..feedback });
            }
            Output::Ended { goal, answer, failure } => {
                self.end(goal, write::result(&self.header(), answer.as_deref(), failure.as_ref()));
            }
            Output::Note(note) => log::info(note),
            Output::Warning(warning) => self.health.warn(warning),
        }
    }

    pub(super) fn end(&mut self, goal: GoalId, mut result: PlanMission::Result) {
        if result.error_code == code::NO_POSE {
            self.add_pose_fault(&mut result.error_msg);
        }
        if self.actions.has(goal) {
            self.actions.finish(goal, PlanMission::Result { progress: self.status(), ..result });
        } else if result.error_code != code::NONE {
            self.health.warn(format!("the mission clicked in rviz has failed: {}", result.error_msg));
        }
    }

    fn add_pose_fault(&self, sentence: &mut String) {
        if let Err(fault) = &self.sighting {
            *sentence = crate::ros::kit::convert::text(format!("{} ({fault})", sentence.trim_end_matches('.')));
        }
    }

    pub(super) fn draw(&self) {
        if let Some(scene) = self.tracker.scene() {
            self.outlets.markers.submit((scene, self.clicks.points.clone()));
        }
    }

    fn save(&self) {
        if let Some(file) = &self.outlets.state_file {
            file.submit(self.tracker.snapshot());
        }
    }

    fn status(&self) -> MissionStatus {
        let progress = self.tracker.progress();
        let mut status = write::status(self.header(), &progress, self.tracker.graph().map(|graph| &**graph));
        if progress.state == State::NoPose {
            self.add_pose_fault(&mut status.message);
        }
        MissionStatus { clicks_ignored: self.ignores_clicks(), ..status }
    }

    /// Sends the heartbeat and what goes with it, if that is due. Says when it next will be.
    pub(super) fn report(&mut self) -> Duration {
        let period = Duration::from_secs_f64(self.parameters.heartbeat_period);
        if let Some(left) = self.outlets.status_sent.and_then(|sent| period.checked_sub(sent.elapsed())) {
            return left;
        }
        let status = self.status();
        self.outlets.status.send(&status);
        self.outlets.status_sent = Some(Instant::now());
        self.health.report(&status, self.sighting.as_ref().err());
        self.actions.feedback(status.mission_id, PlanMission::Feedback { progress: status, ..Default::default() });
        self.actions.expire();
        self.repeat_closures();
        period
    }

    fn repeat_closures(&mut self) {
        let ((sent, heard_by), listeners) = (self.outlets.closures_sent, self.outlets.closures.listeners());
        let is_due = listeners > heard_by || sent.elapsed() > CLOSURE_PERIOD;
        self.outlets.closures_sent = (if is_due { Instant::now() } else { sent }, listeners);
        if let Some(closures) = is_due.then(|| self.tracker.closures()).flatten() {
            self.outlets.closures.send(&write::closures(self.header(), &closures, &self.outlets.node));
        }
    }

    /// Stops the vehicle and ends the goals. The mission itself stays in the state file.
    pub(super) fn shut_down(mut self) {
        self.outlets.stop(&self.header());
        self.save();
        for goal in self.actions.unfinished() {
            self.end(goal, write::refusal(code::SHUT_DOWN, "the planner is shutting down"));
        }
    }
}
