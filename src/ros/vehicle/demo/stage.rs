//! The demo's lines to the planner and the simulator, and what must be in place before the vehicle leaves.

use std::time::Duration;

use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::{GraphUpdate, MissionStatus, TerrainGraph};
use r2r::geometry_msgs::msg::PoseWithCovarianceStamped;
use r2r::nav_msgs::msg::{Odometry, Path};
use r2r::rcl_interfaces::msg::{Parameter, ParameterType, ParameterValue};
use r2r::rcl_interfaces::srv::SetParameters;

use crate::gazebo::Scenario;
use crate::ros::client::action::{ActionClient, Verdict};
use crate::ros::client::messages;
use crate::ros::client::service::Service;
use crate::ros::kit::{Failure, Inbox, LATCHED, Outlet, RELIABLE, Ros, convert};
use crate::terrain::Point;

/// How long the other nodes get to start, to answer, or to move the vehicle on.
pub(super) const PATIENCE: Duration = Duration::from_secs(90);
/// The simulator is hurried so that the drive takes this many real seconds, but no more than this many times.
const SHOW_SECONDS: f64 = 15.0;
const MAX_SPEEDUP: f64 = 100.0;

pub(super) struct Stage {
    pub planner: ActionClient<PlanMission::Action>,
    pub statuses: Inbox<MissionStatus>,
    pub paths: Inbox<Path>,
    pub odometry: Inbox<Odometry>,
    /// Everyone's, our own included.
    pub updates_heard: Inbox<GraphUpdate>,
    pub updates: Outlet<GraphUpdate>,
    graph: Outlet<TerrainGraph>,
    placement: Outlet<PoseWithCovarianceStamped>,
    simulator: Service<SetParameters::Service>,
}

impl Stage {
    pub fn new(ros: &mut Ros) -> Result<Self, Failure> {
        Ok(Self {
            planner: ActionClient::new(ros, "plan_mission", PATIENCE)?,
            paths: ros.subscribe("mission_path", LATCHED.keep_last(100))?,
            statuses: ros.subscribe("mission_status", LATCHED.keep_last(100))?,
            odometry: ros.subscribe("odom", RELIABLE.keep_last(1000))?,
            updates_heard: ros.subscribe("terrain_graph_updates", RELIABLE)?,
            updates: ros.publish("terrain_graph_updates", LATCHED)?,
            graph: ros.publish("terrain_graph", LATCHED)?,
            placement: ros.publish("initialpose", LATCHED)?,
            simulator: Service::new(ros, "antroute_simulator/set_parameters", PATIENCE)?,
        })
    }

    /// Publishes the map, and waits until the planner has it and sees the vehicle at the start.
    pub async fn set(&mut self, scenario: &Scenario, place_vehicle: bool) -> Result<(), Failure> {
        let (graph, start) = (messages::terrain_graph(&scenario.graph), scenario.start());
        let at = Point::new(start.translation.x, start.translation.y, 0.0);
        self.graph.send(&graph);
        if place_vehicle {
            let mut placement = PoseWithCovarianceStamped { header: graph.header, ..Default::default() };
            placement.pose.pose = convert::pose_message(at, start.rotation.angle());
            self.placement.send(&placement);
        }
        self.planner.found().await?;
        let mut lack = "the planner is silent";
        let ready = async {
            while let Some(status) = self.statuses.recv().await {
                lack = match status {
                    MissionStatus { has_graph: false, .. } => "the planner has not taken the map",
                    MissionStatus { has_pose: false, .. } => "the planner has no pose of the vehicle",
                    _ if (convert::point(&status.pose.position) - at).xy().norm() > 0.5 => {
                        "the vehicle is not at the start"
                    }
                    _ => break,
                };
            }
        };
        tokio::time::timeout(PATIENCE, ready).await.map_err(|_| format!("{lack}, after {PATIENCE:?}").into())
    }

    /// The plan for a goal, without driving it.
    pub async fn preview(&self, goal: PlanMission::Goal) -> Result<PlanMission::Result, Failure> {
        let goal = PlanMission::Goal { mode: PlanMission::Goal::PREVIEW as u8, ..goal };
        succeeded(self.planner.pursue(goal, drop, std::future::pending()).await?)
    }

    /// Sets the simulator's pace for a mission of that many seconds, and gives the speed-up.
    pub async fn hurry(&self, seconds: f64) -> Result<f64, Failure> {
        let speedup = (seconds / SHOW_SECONDS).round().clamp(1.0, MAX_SPEEDUP);
        let value = ParameterValue {
            type_: ParameterType::PARAMETER_DOUBLE as u8,
            double_value: speedup,
            ..Default::default()
        };
        let request = SetParameters::Request { parameters: vec![Parameter { name: "speedup".into(), value }] };
        self.simulator.found().await?;
        let refusal = self.simulator.call(&request).await?.results.into_iter().find(|result| !result.successful);
        refusal.map_or(Ok(speedup), |refusal| Err(refusal.reason.into()))
    }
}

pub(super) fn succeeded((verdict, result): (Verdict, PlanMission::Result)) -> Result<PlanMission::Result, Failure> {
    if verdict == Verdict::Succeeded { Ok(result) } else { Err(result.error_msg.into()) }
}
