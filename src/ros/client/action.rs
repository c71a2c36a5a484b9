//! An action client made of ordinary services and a subscription.
//!
//! r2r's own keeps a channel and a status for every goal that it has ever sent, panics on a status that it does not
//! know, and waits for ever when the server dies. The hand-off to Nav2 sends goals for days, so it needs this one.

use std::time::Duration;

use futures::StreamExt;
use futures::stream::FuturesUnordered;
use r2r::WrappedActionTypeSupport;
use r2r::action_msgs::msg::{GoalInfo, GoalStatus};
use r2r::action_msgs::srv::CancelGoal;
use r2r::unique_identifier_msgs::msg::UUID;
use tokio::sync::broadcast;
use tokio::time::{Instant, interval, sleep_until};

use super::service::{Service, Unanswered};
use crate::ros::kit::{Failure, RELIABLE, Ros};

/// How long a server may say nothing about a goal before we ask whether it still knows of it.
/// It doubles with each request, since the server has to keep them all.
const SILENCE: Duration = Duration::from_secs(3);
/// How often a request to cancel is repeated until the goal ends.
const INSIST: Duration = Duration::from_millis(500);

/// How a goal ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Succeeded,
    Cancelled,
    Aborted,
}

/// Why a goal has no result.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NoResult {
    #[error("{0} rejected the goal")]
    Rejected(String),
    #[error("{0} no longer knows of the goal; it has probably been restarted")]
    Forgotten(String),
    #[error(transparent)]
    Unanswered(#[from] Unanswered),
}

pub(crate) struct ActionClient<A: WrappedActionTypeSupport> {
    name: String,
    send_goal: Service<A::SendGoal>,
    get_result: Service<A::GetResult>,
    cancel_goal: Service<CancelGoal::Service>,
    feedback: broadcast::Sender<A::FeedbackMessage>,
}

impl<A: WrappedActionTypeSupport + 'static> ActionClient<A>
where
    A::FeedbackMessage: Send,
{
    /// `patience` is how long the server may take to answer a request, or be out of sight.
    pub fn new(ros: &mut Ros, name: &str, patience: Duration) -> Result<Self, Failure> {
        let name = ros.action_name(name)?;
        let feedback = broadcast::Sender::new(64);
        let sender = feedback.clone();
        ros.on(&format!("{name}/_action/feedback"), RELIABLE, move |message| drop(sender.send(message)))?;
        Ok(ActionClient {
            send_goal: Service::new(ros, &format!("{name}/_action/send_goal"), patience)?,
            get_result: Service::new(ros, &format!("{name}/_action/get_result"), patience)?,
            cancel_goal: Service::new(ros, &format!("{name}/_action/cancel_goal"), patience)?,
            feedback,
            name,
        })
    }

    /// Waits for the server, so that a goal which is then sent can also be cancelled and its result be had.
    pub async fn found(&self) -> Result<(), Unanswered> {
        tokio::try_join!(biased; self.send_goal.found(), self.get_result.found(), self.cancel_goal.found()).map(drop)
    }

    /// Sends a goal to a server that has been [`found`](Self::found), and sees it to its end.
    /// Once `withdrawn` completes, the goal is cancelled.
    pub async fn pursue(
        &self,
        goal: A::Goal,
        mut on_feedback: impl FnMut(A::Feedback),
        withdrawn: impl Future<Output = ()>,
    ) -> Result<(Verdict, A::Result), NoResult> {
        let id = UUID { uuid: uuid::Uuid::new_v4().as_bytes().to_vec() };
        let feedback = self.feedback.subscribe();
        let cancel = || {
            let goal_info = GoalInfo { goal_id: id.clone(), ..GoalInfo::default() };
            drop(self.cancel_goal.ask(&CancelGoal::Request { goal_info }));
        };
        // A request to cancel can overtake its goal, so it is repeated.
        let insist = async {
            withdrawn.await;
            let mut ticks = interval(INSIST);
            loop {
                ticks.tick().await;
                cancel();
            }
        };
        let attend = async {
            let answer = self.send_goal.call(&A::make_goal_request_msg(id.clone(), goal)).await?;
            match A::destructure_goal_response_msg(answer) {
                (true, _) => self.result(&id, feedback, &mut on_feedback).await,
                (false, _) => Err(NoResult::Rejected(self.name.clone())),
            }
        };
        let outcome = tokio::select! {
            biased;
            outcome = attend => outcome,
            never = insist => never,
        };
        // A server that is only slow must not carry out a goal that nobody watches.
        if matches!(outcome, Err(NoResult::Unanswered(_))) {
            cancel();
        }
        outcome
    }

    async fn result(
        &self,
        id: &UUID,
        mut feedback: broadcast::Receiver<A::FeedbackMessage>,
        on_feedback: &mut impl FnMut(A::Feedback),
    ) -> Result<(Verdict, A::Result), NoResult> {
        let ask = || self.get_result.ask(&A::make_result_request_msg(id.clone()));
        let mut requests = FuturesUnordered::from_iter([ask()?]);
        let (mut heard, mut silence) = (Instant::now(), SILENCE);
        let (status, result) = loop {
            tokio::select! {
                biased;
                Ok(message) = feedback.recv() => {
                    let (about, message) = A::destructure_feedback_msg(message);
                    if about == *id {
                        heard = Instant::now();
                        on_feedback(message);
                    }
                }
                Some(answer) = requests.next() => break A::destructure_result_response_msg(answer?),
                () = sleep_until(heard + silence) => {
                    self.get_result.found().await?;
                    requests.push(ask()?);
                    (heard, silence) = (Instant::now(), 2 * silence);
                }
            }
        };
        let verdicts = [
            (GoalStatus::STATUS_SUCCEEDED as i8, Verdict::Succeeded),
            (GoalStatus::STATUS_CANCELED as i8, Verdict::Cancelled),
            (GoalStatus::STATUS_ABORTED as i8, Verdict::Aborted),
        ];
        let verdict = verdicts.into_iter().find(|&(code, _)| code == status);
        verdict.map(|(_, verdict)| (verdict, result)).ok_or_else(|| NoResult::Forgotten(self.name.clone()))
    }
}
