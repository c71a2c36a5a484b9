//! Our goals at Nav2's `follow_path` action, and what their results mean.

use futures::future::LocalBoxFuture;
use futures::stream::FuturesUnordered;
use futures::{FutureExt, StreamExt};
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav_msgs::msg::Path;
use r2r::nav2_msgs::action::FollowPath;
use r2r::std_msgs::msg::Header;
use tokio::sync::watch;

use super::handoff::Ending;
use super::settings::Settings;
use super::stretch::Stretch;
use crate::ros::client::action::{ActionClient, NoResult, Verdict};
use crate::ros::kit::convert;
use crate::terrain::Point;

pub(super) type Outcome = Result<(Verdict, FollowPath::Result), NoResult>;

/// The goals that have not ended yet. Nav2 aborts an older one by itself when it takes up a newer one.
pub(super) struct Goals<'a> {
    action: &'a ActionClient<FollowPath::Action>,
    /// Each with its number, counted from 1.
    open: FuturesUnordered<LocalBoxFuture<'a, (u64, Outcome)>>,
    newest: u64,
    /// The goals up to this number are to be cancelled.
    withdrawn: watch::Sender<u64>,
}

impl<'a> Goals<'a> {
    pub fn new(action: &'a ActionClient<FollowPath::Action>) -> Self {
        Goals { action, open: FuturesUnordered::new(), newest: 0, withdrawn: watch::Sender::new(0) }
    }

    pub fn follow(&mut self, stretch: &Stretch, header: Header, settings: &Settings) {
        // With a stamp on the last pose, Nav2 would look for the goal where map -> odom put it at that time.
        let timeless = Header { frame_id: header.frame_id.clone(), ..Header::default() };
        let poses = stretch.poses.iter().map(|&(at, heading)| PoseStamped {
            header: timeless.clone(),
            pose: convert::pose_message(Point::new(at.x, at.y, 0.0), heading),
        });
        let goal = FollowPath::Goal {
            path: Path { poses: poses.collect(), header },
            controller_id: convert::text(&settings.controller_id),
            goal_checker_id: convert::text(&settings.goal_checker_id),
            progress_checker_id: convert::text(&settings.progress_checker_id),
        };
        self.newest += 1;
        let (number, mut withdrawn) = (self.newest, self.withdrawn.subscribe());
        let withdrawn = async move { drop(withdrawn.wait_for(|&last| last >= number).await) };
        self.open.push(self.action.pursue(goal, drop, withdrawn).map(move |outcome| (number, outcome)).boxed_local());
    }

    pub fn cancel_all(&mut self) {
        self.withdrawn.send_replace(self.newest);
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    /// Waits until some goal ends. Gives its outcome only if it was the newest, and still wanted.
    pub async fn next_end(&mut self) -> Option<Outcome> {
        let Some((number, outcome)) = self.open.next().await else { return std::future::pending().await };
        let matters = number == self.newest && number > *self.withdrawn.borrow();
        matters.then(|| {
            // If this one was rejected, the controller is still on an outdated path.
            self.cancel_all();
            outcome
        })
    }
}

/// What an outcome means, and a sentence on it unless all went well.
pub(super) fn interpret(outcome: &Outcome) -> (Ending, Option<String>) {
    let result = match outcome {
        Ok((Verdict::Succeeded, _)) => return (Ending::Arrived, None),
        Ok((Verdict::Cancelled, _)) => {
            let news = "someone else cancelled the controller's goal; send the mission again to drive on";
            return (Ending::Cancelled, Some(news.into()));
        }
        Ok((Verdict::Aborted, result)) => result,
        Err(fault @ NoResult::Rejected(_)) => {
            return (Ending::Fault, Some(format!("{fault}; is Nav2's controller_server active?")));
        }
        Err(fault) => return (Ending::Fault, Some(fault.to_string())),
    };
    // In Jazzy the controller leaves `error_msg` empty.
    use FollowPath::Result as Code;
    let causes = [
        (Code::FAILED_TO_MAKE_PROGRESS as u16, Ending::Stuck, "the vehicle makes no progress"),
        (Code::PATIENCE_EXCEEDED as u16, Ending::Obstructed, "it finds no safe command"),
        (Code::NO_VALID_CONTROL as u16, Ending::Obstructed, "it finds no safe command"),
        (Code::INVALID_CONTROLLER as u16, Ending::Fault, "controller_id names none of its plugins"),
        (Code::TF_ERROR as u16, Ending::Fault, "it cannot transform between the graph's frame and its own"),
        (Code::INVALID_PATH as u16, Ending::Fault, "the path does not pass through its local costmap"),
        (Code::NONE as u16, Ending::Fault, "another client has taken it over, or it is shutting down"),
    ];
    let known = causes.into_iter().find(|cause| cause.0 == result.error_code);
    let (code, ending, cause) = known.unwrap_or((result.error_code, Ending::Fault, "its own log says why"));
    (ending, Some(format!("the controller gave up with error {code}: {cause}")))
}
