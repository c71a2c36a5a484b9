//! Serves ROS's action protocol with ordinary services and topics.
//!
//! r2r 0.9.7's own action server never forgets a goal, loses goals after some hundreds, never reports one as
//! cancelled, and follows a dangling pointer when asked for the result of an unknown one.

use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant, SystemTime};

use r2r::ServiceRequest;
use r2r::action_msgs::msg::{GoalInfo, GoalStatus, GoalStatusArray};
use r2r::action_msgs::srv::CancelGoal;
use r2r::antroute::action::PlanMission::{self, FeedbackMessage, GetResult, SendGoal};
use r2r::builtin_interfaces::msg::Time;
use tokio::sync::mpsc::UnboundedSender;

use super::events::{Event, queue};
use super::read;
use super::write::code;
use crate::ros::kit::{Failure, LATCHED, Outlet, RELIABLE, Ros, reply};
use crate::tracking::GoalId;

const EXECUTING: i8 = GoalStatus::STATUS_EXECUTING as i8;
const CANCELING: i8 = GoalStatus::STATUS_CANCELING as i8;

/// How long a result waits to be fetched.
const KEEP: Duration = Duration::from_secs(900);
/// Bounds the memory of the results that wait: the poses in all of them, with each result counting as 50 more.
const KEPT_POSES: usize = 100_000;
/// How many of the newest finished goals are listed in the status, and kept even though they have been fetched.
const RECENT: usize = 8;
/// How many requests may wait for one result.
const MAX_WAITING: usize = 64;

pub(super) enum Call {
    Send(Box<ServiceRequest<SendGoal::Service>>),
    Fetch(ServiceRequest<GetResult::Service>),
    Cancel(ServiceRequest<CancelGoal::Service>),
}

/// What a call asks of the planner.
pub(super) enum Demand {
    Start(GoalId, Box<PlanMission::Goal>),
    Cancel(Vec<GoalId>),
}

struct Running {
    status: GoalStatus,
    waiting: Vec<ServiceRequest<GetResult::Service>>,
}

struct Finished {
    status: GoalStatus,
    result: PlanMission::Result,
    fetched: bool,
    at: Instant,
}

pub(super) struct ActionServer {
    running: BTreeMap<GoalId, Running>,
    /// Oldest first.
    finished: VecDeque<Finished>,
    last_id: GoalId,
    feedback: Outlet<FeedbackMessage>,
    statuses: Outlet<GoalStatusArray>,
}

impl ActionServer {
    pub fn new(ros: &mut Ros, name: &str, events: &UnboundedSender<Event>) -> Result<Self, Failure> {
        let name = ros.action_name(name)?;
        let feedback = ros.publish(&format!("{name}/_action/feedback"), RELIABLE.keep_last(32))?;
        let statuses = ros.publish(&format!("{name}/_action/status"), LATCHED)?;
        ros.on_request(&format!("{name}/_action/send_goal"), queue(events, |call| Call::Send(Box::new(call)).into()))?;
        ros.on_request(&format!("{name}/_action/get_result"), queue(events, |call| Call::Fetch(call).into()))?;
        ros.on_request(&format!("{name}/_action/cancel_goal"), queue(events, |call| Call::Cancel(call).into()))?;
        // Counting on from the time keeps new ids apart from that of a restored mission.
        let last_id = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as GoalId;
        Ok(ActionServer { running: BTreeMap::new(), finished: VecDeque::new(), last_id, feedback, statuses })
    }

    pub fn fresh_id(&mut self) -> GoalId {
        self.last_id += 1;
        self.last_id
    }

    pub fn has(&self, goal: GoalId) -> bool {
        self.running.contains_key(&goal)
    }

    pub fn unfinished(&self) -> Vec<GoalId> {
        self.running.keys().copied().collect()
    }

    pub fn answer(&mut self, call: Call, now: Time) -> Option<Demand> {
        match call {
            Call::Send(request) => self.accept(*request, now),
            Call::Cancel(request) => Some(Demand::Cancel(self.cancel(request))),
            Call::Fetch(request) => {
                self.fetch(request);
                None
            }
        }
    }

    /// Every new goal is accepted, since a rejection cannot say why. A bad one is then aborted with its reason.
    fn accept(&mut self, mut request: ServiceRequest<SendGoal::Service>, stamp: Time) -> Option<Demand> {
        let SendGoal::Request { goal_id, goal } = std::mem::take(&mut request.message);
        let accepted = self.all().all(|known| known.goal_info.goal_id != goal_id);
        reply(request, SendGoal::Response { accepted, stamp: stamp.clone() });
        accepted.then(|| {
            let (id, status) =
                (self.fresh_id(), GoalStatus { goal_info: GoalInfo { goal_id, stamp }, status: EXECUTING });
            self.running.insert(id, Running { status, waiting: Vec::new() });
            self.publish_statuses();
            Demand::Start(id, Box::new(goal))
        })
    }

    fn fetch(&mut self, request: ServiceRequest<GetResult::Service>) {
        let is_meant = |status: &GoalStatus| status.goal_info.goal_id == request.message.goal_id;
        if let Some(goal) = self.finished.iter_mut().rev().find(|goal| is_meant(&goal.status)) {
            return goal.deliver(request);
        }
        match self.running.values_mut().find(|goal| is_meant(&goal.status) && goal.waiting.len() < MAX_WAITING) {
            Some(goal) => goal.waiting.push(request),
            None => {
                let result =
                    super::write::refusal(code::INVALID_GOAL, "that goal is unknown, or its result has expired");
                reply(request, GetResult::Response { status: GoalStatus::STATUS_UNKNOWN as i8, result });
            }
        }
    }

    /// A request names one goal, or all accepted by a time, or both; with neither it means all.
    fn cancel(&mut self, request: ServiceRequest<CancelGoal::Service>) -> Vec<GoalId> {
        let GoalInfo { goal_id, stamp } = &request.message.goal_info;
        let (is_named, until) = (goal_id.uuid.iter().any(|&byte| byte != 0), read::time(stamp));
        let is_meant = |goal: &GoalInfo| {
            goal.goal_id == *goal_id || if until.is_some() { read::time(&goal.stamp) <= until } else { !is_named }
        };
        let (mut ids, mut goals_canceling) = (Vec::new(), Vec::new());
        for (&id, goal) in self.running.iter_mut().filter(|(_, goal)| is_meant(&goal.status.goal_info)) {
            goal.status.status = CANCELING;
            ids.push(id);
            goals_canceling.push(goal.status.goal_info.clone());
        }
        let return_code = match self.all().any(|known| known.goal_info.goal_id == *goal_id) {
            _ if !ids.is_empty() || !is_named => CancelGoal::Response::ERROR_NONE as i8,
            true => CancelGoal::Response::ERROR_GOAL_TERMINATED as i8,
            false => CancelGoal::Response::ERROR_UNKNOWN_GOAL_ID as i8,
        };
        reply(request, CancelGoal::Response { return_code, goals_canceling });
        self.publish_statuses();
        ids
    }

    /// Does nothing for a goal that has ended, or that no client sent.
    pub fn feedback(&self, goal: GoalId, feedback: PlanMission::Feedback) {
        if let Some(goal) = self.running.get(&goal) {
            self.feedback.send(&FeedbackMessage { goal_id: goal.status.goal_info.goal_id.clone(), feedback });
        }
    }

    pub fn finish(&mut self, goal: GoalId, result: PlanMission::Result) {
        let Some(Running { mut status, waiting }) = self.running.remove(&goal) else { return };
        status.status = match result.error_code {
            code::NONE => GoalStatus::STATUS_SUCCEEDED as i8,
            code::CANCELED if status.status == CANCELING => GoalStatus::STATUS_CANCELED as i8,
            _ => GoalStatus::STATUS_ABORTED as i8,
        };
        let mut goal = Finished { status, result, fetched: false, at: Instant::now() };
        waiting.into_iter().for_each(|request| goal.deliver(request));
        self.finished.push_back(goal);
        self.expire();
        self.publish_statuses();
    }

    /// Forgets the results that are old, fetched or too many, but never the newest for its size.
    pub fn expire(&mut self) {
        let mut poses = 0;
        for (newer, index) in (0..self.finished.len()).rev().enumerate() {
            let goal = &self.finished[index];
            if goal.at.elapsed() > KEEP || (goal.fetched && newer >= RECENT) || poses > KEPT_POSES {
                self.finished.remove(index);
            } else {
                poses += goal.size();
            }
        }
    }

    fn all(&self) -> impl Iterator<Item = &GoalStatus> {
        self.running.values().map(|goal| &goal.status).chain(self.finished.iter().rev().map(|goal| &goal.status))
    }

    fn publish_statuses(&self) {
        self.statuses
            .send(&GoalStatusArray { status_list: self.all().take(self.running.len() + RECENT).cloned().collect() });
    }
}

impl Finished {
    fn deliver(&mut self, request: ServiceRequest<GetResult::Service>) {
        self.fetched = true;
        reply(request, GetResult::Response { status: self.status.status, result: self.result.clone() });
    }

    fn size(&self) -> usize {
        let PlanMission::Result { route, alternatives, fallbacks, .. } = &self.result;
        let routes = alternatives.iter().chain(fallbacks.iter().map(|fallback| &fallback.route)).chain([route]);
        50 + routes.map(|route| route.path.poses.len()).sum::<usize>()
    }
}

impl From<Call> for Event {
    fn from(call: Call) -> Event {
        Event::Action(call)
    }
}
