//! Connects the hand-off to the planner's topics on one side and to Nav2 on the other.

use std::time::{Duration, Instant};

use futures::FutureExt;
use futures::future::FusedFuture;
use nalgebra::Point2;
use r2r::antroute::msg::{EdgeUpdate, GraphUpdate, MissionStatus};
use r2r::nav_msgs::msg::Path;
use r2r::nav2_msgs::action::FollowPath;
use r2r::rcl_interfaces::srv::GetParameters;
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use super::controller::{self, Goals, Outcome};
use super::handoff::{Blockage, HandOff, Order};
use super::settings::Settings;
use super::speed::{self, Governor};
use crate::driving::Track;
use crate::ros::client::action::ActionClient;
use crate::ros::client::service::Service;
use crate::ros::kit::{Clock, Failure, LATCHED, Outlet, RELIABLE, Ros, convert, log};
use crate::terrain::Point;

/// How long the controller may take to answer.
const PATIENCE: Duration = Duration::from_secs(5);
/// How often the timeouts are looked at.
const TICK: Duration = Duration::from_millis(100);

struct Node<'a> {
    settings: watch::Receiver<Settings>,
    clock: Clock,
    handoff: HandOff,
    goals: Goals<'a>,
    governor: Governor,
    updates: Outlet<GraphUpdate>,
    name: String,
    /// The leg as it was last published.
    leg: Path,
    /// The last heartbeat, and when it came.
    status: Option<(MissionStatus, Instant)>,
    /// What the controller says that its top speed is.
    top_speed: Option<f64>,
    /// Kept so that a failure that repeats is logged once.
    last_trouble: Option<String>,
}

pub(super) async fn serve(mut ros: Ros) -> Result<(), Failure> {
    let settings = ros.parameters::<Settings>()?;
    let action = ActionClient::new(&mut ros, "follow_path", PATIENCE)?;
    let server = format!("{}/get_parameters", settings.borrow().controller_server);
    let server = Service::new(&mut ros, &server, PATIENCE)?;
    let mut legs = ros.subscribe::<Path>("mission_leg", LATCHED)?;
    let mut statuses = ros.subscribe::<MissionStatus>("mission_status", LATCHED)?;
    let mut node = Node {
        settings: settings.clone(),
        clock: ros.clock.clone(),
        handoff: HandOff::default(),
        goals: Goals::new(&action),
        governor: Governor::new(&mut ros)?,
        updates: ros.publish("terrain_graph_updates", RELIABLE)?,
        name: ros.node.fully_qualified_name()?,
        leg: Path::default(),
        status: None,
        top_speed: None,
        last_trouble: None,
    };
    let mut spinning = ros.spin();
    log::info("handing mission_leg to Nav2's follow_path");

    let connect = || Box::pin(connect(&action, &server, &settings).fuse());
    let mut connecting = connect();
    loop {
        tokio::select! {
            biased;
            () = spinning.interrupted() => break,
            Some(leg) = legs.recv() => node.take_leg(leg),
            Some(status) = statuses.recv() => node.take_status(status),
            top_speed = &mut connecting => node.take_top_speed(top_speed),
            outcome = node.goals.next_end() => if let Some(outcome) = outcome {
                node.take_outcome(&outcome);
                // A controller that has been restarted may have another top speed.
                if outcome.is_err() {
                    connecting = connect();
                }
            },
            () = sleep(TICK) => {}
        }
        if legs.is_empty() && statuses.is_empty() {
            node.act(connecting.is_terminated());
        }
    }
    node.stop().await;
    Ok(())
}

/// Waits for the controller, however long that takes, and gives its top speed if that is to be asked for and it tells.
async fn connect(
    action: &ActionClient<FollowPath::Action>,
    server: &Service<GetParameters::Service>,
    settings: &watch::Receiver<Settings>,
) -> Option<f64> {
    let mut warned = false;
    loop {
        let Settings { controller_id, top_speed, .. } = settings.borrow().clone();
        let attempt = async {
            action.found().await?;
            if top_speed > 0.0 { Ok(None) } else { speed::top_speed(server, &controller_id).await }
        };
        match attempt.await {
            Ok(top_speed) => return top_speed,
            Err(fault) if !warned => log::warn(format!("{fault}; waiting for Nav2's controller in this namespace")),
            Err(_) => sleep(TICK).await,
        }
        warned = true;
    }
}

impl Node<'_> {
    fn take_leg(&mut self, leg: Path) {
        let points = |leg: &Path| -> Vec<_> {
            leg.poses.iter().map(|stamped| convert::point(&stamped.pose.position).xy()).collect()
        };
        if points(&leg) != points(&self.leg) || leg.header.frame_id != self.leg.header.frame_id {
            self.handoff.set_leg(Track::new(points(&leg)));
            self.leg = leg;
        }
    }

    fn take_status(&mut self, status: MissionStatus) {
        let vehicle = status.has_pose.then(|| convert::point(&status.pose.position).xy());
        self.handoff.set_progress(status.mission_id, vehicle);
        self.status = Some((status, Instant::now()));
    }

    fn take_top_speed(&mut self, top_speed: Option<f64>) {
        self.top_speed = top_speed;
        if self.top_speed().is_none() {
            log::warn(
                "the controller does not tell its top speed, so a road's higher limit may speed it up; \
                 set the parameter top_speed",
            );
        }
    }

    fn top_speed(&self) -> Option<f64> {
        Some(self.settings.borrow().top_speed).filter(|&given| given > 0.0).or(self.top_speed)
    }

    fn take_outcome(&mut self, outcome: &Outcome) {
        let (ending, trouble) = controller::interpret(outcome);
        if trouble != self.last_trouble {
            trouble.iter().for_each(log::warn);
            self.last_trouble = trouble;
        }
        let Settings { obstacle_patience, obstacle_distance, closure_time, .. } = *self.settings.borrow();
        let blockage = Blockage { patience: obstacle_patience, distance: obstacle_distance };
        let obstacle = self.handoff.ended(ending, Instant::now(), self.clock.now(), blockage);
        if let Some(at) = obstacle.filter(|_| closure_time > 0.0) {
            self.close_road(at, closure_time);
        }
    }

    fn close_road(&self, at: Point2<f64>, duration: f64) {
        log::warn(format!("closing the road at ({:.1}, {:.1}) for {duration} s", at.x, at.y));
        let position = convert::point_message(Point::new(at.x, at.y, 0.0));
        let closure =
            EdgeUpdate { action: EdgeUpdate::BLOCK as u8, nearest: true, position, duration, ..EdgeUpdate::default() };
        self.updates.send(&GraphUpdate {
            header: self.clock.header(&self.leg.header.frame_id),
            edges: vec![closure],
            source: self.name.clone(),
            ..GraphUpdate::default()
        });
    }

    fn act(&mut self, connected: bool) {
        let settings = self.settings.borrow().clone();
        let ceased = |(_, heard): &mut (_, Instant)| heard.elapsed().as_secs_f64() > settings.heartbeat_timeout;
        if self.status.take_if(ceased).is_some() {
            log::warn(format!("no mission_status from the planner for {} s; stopping", settings.heartbeat_timeout));
        }
        let moving = [MissionStatus::DRIVING as u8, MissionStatus::PLANNING as u8];
        let status = self.status.as_ref().map(|(status, _)| status);
        let road_limit = status.filter(|status| moving.contains(&status.state)).map(|status| status.speed_limit);
        match road_limit.filter(|_| connected) {
            Some(limit) => self.governor.keep_to(limit, self.top_speed()),
            // A controller that is still braking keeps its limit.
            None if self.goals.is_empty() => self.governor.lift(),
            None => {}
        }
        match self.handoff.order(Instant::now(), connected && road_limit.is_some()) {
            Some(Order::Follow(stretch)) => {
                self.goals.follow(&stretch, self.clock.header(&self.leg.header.frame_id), &settings);
            }
            Some(Order::Stop) => self.goals.cancel_all(),
            None => {}
        }
    }

    /// Nav2 would drive on to the end of the path without us.
    async fn stop(mut self) {
        self.goals.cancel_all();
        let ended = async {
            while !self.goals.is_empty() {
                self.goals.next_end().await;
            }
        };
        match timeout(PATIENCE, ended).await {
            Ok(()) => self.governor.lift(),
            Err(_) => log::error("the controller has not confirmed that it stopped"),
        }
    }
}
