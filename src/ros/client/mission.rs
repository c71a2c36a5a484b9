//! The client's commands on missions.

use r2r::WrappedServiceTypeSupport;
use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::MissionStatus;
use r2r::antroute::srv::EditMission;
use r2r::std_srvs::srv::Trigger;
use tokio::sync::Notify;
use tokio::time::timeout;

use super::action::{ActionClient, NoResult, Verdict};
use super::arguments::{Mode, Order};
use super::screen::Screen;
use super::service::{Service, Unanswered};
use super::{Fault, Link, interruptibly, messages};
use crate::formats::WrittenMission;
use crate::mission::Waypoint;
use crate::ros::kit::{LATCHED, convert};

pub(super) async fn send(mut link: Link, order: &Order, screen: &Screen) -> Result<(), Fault> {
    let (goal, name) = (goal(order)?, link.name("plan_mission"));
    let action = ActionClient::<PlanMission::Action>::new(&mut link.ros, &name, link.patience)?;
    let mut spinning = link.ros.spin();
    tokio::select! {
        biased;
        () = spinning.interrupted() => return Err(Fault::Interrupted),
        found = action.found() => found?,
    }
    let withdrawn = Notify::new();
    let pursuit = action.pursue(goal, |feedback| screen.feedback(&feedback), withdrawn.notified());
    tokio::pin!(pursuit);
    let (outcome, interrupted) = tokio::select! {
        outcome = &mut pursuit => (outcome, false),
        () = spinning.interrupted() => {
            withdrawn.notify_one();
            tokio::select! {
                outcome = timeout(link.patience, pursuit) => (outcome.map_err(|_| Unanswered(name))?, true),
                () = spinning.interrupted() => return Err(Fault::Interrupted),
            }
        }
    };
    let (verdict, result) = outcome.map_err(|fault| match fault {
        NoResult::Unanswered(fault) => fault.into(),
        lost => Fault::Lost(lost),
    })?;
    screen.result(&result, order.mode == Mode::Track);
    match verdict {
        Verdict::Succeeded => Ok(()),
        Verdict::Cancelled if interrupted => Err(Fault::Interrupted),
        _ if result.error_code == PlanMission::Result::INVALID_GOAL as u16 => {
            Err(Fault::BadInput(format!("{}: {}", order.mission.display(), result.error_msg).into()))
        }
        _ => Err(Fault::Refused(result.error_msg)),
    }
}

fn goal(order: &Order) -> Result<PlanMission::Goal, Fault> {
    let WrittenMission { mut mission, alternatives, .. } = WrittenMission::read(&order.mission)?;
    mission.start.take_if(|_| order.from_vehicle);
    Ok(PlanMission::Goal {
        mode: match order.mode {
            Mode::Track => PlanMission::Goal::TRACK as u8,
            Mode::Activate => PlanMission::Goal::ACTIVATE as u8,
            Mode::Preview => PlanMission::Goal::PREVIEW as u8,
        },
        strategy: order.strategy.as_ref().map(convert::text).unwrap_or_default(),
        time_limit: order.time_limit.unwrap_or_default().as_secs_f64(),
        seed: order.seed.unwrap_or(0),
        has_seed: order.seed.is_some(),
        alternatives: order.alternatives.unwrap_or(alternatives.unwrap_or(0) as u32),
        fallbacks: order.fallbacks,
        route_id: order.route.unwrap_or(0),
        ..messages::goal(&mission)
    })
}

pub(super) async fn status(mut link: Link, watch: bool, screen: &Screen) -> Result<(), Fault> {
    let name = link.name("mission_status");
    let mut statuses = link.ros.subscribe::<MissionStatus>(&name, LATCHED)?;
    interruptibly(link.ros, async {
        while let Ok(Some(status)) = timeout(link.patience, statuses.recv()).await {
            if !watch {
                screen.status(&status);
                return Ok(());
            }
            screen.progress(&status);
        }
        Err(Unanswered(name).into())
    })
    .await
}

pub(super) async fn edit(link: Link, add: &[Waypoint], remove: Vec<u32>) -> Result<String, Fault> {
    let request = EditMission::Request { add: add.iter().map(messages::waypoint).collect(), remove };
    let answer = call::<EditMission::Service>(link, "edit_mission", request).await?;
    verdict(answer.success, answer.message)
}

pub(super) async fn trigger(link: Link, name: &str) -> Result<String, Fault> {
    let answer = call::<Trigger::Service>(link, name, Trigger::Request::default()).await?;
    verdict(answer.success, answer.message)
}

fn verdict(success: bool, message: String) -> Result<String, Fault> {
    if success { Ok(message) } else { Err(Fault::Refused(message)) }
}

async fn call<S: WrappedServiceTypeSupport + 'static>(
    mut link: Link,
    name: &str,
    request: S::Request,
) -> Result<S::Response, Fault> {
    let name = link.name(name);
    let service = Service::<S>::new(&mut link.ros, &name, link.patience)?;
    interruptibly(link.ros, async {
        service.found().await?;
        Ok(service.call(&request).await?)
    })
    .await
}
