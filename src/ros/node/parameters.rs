//! The planner node's parameters. config/antroute.yaml and docs/ros.md list them, and a test holds the three together.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::formats::{MapOptions, read_map};
use crate::ros::kit::{Parameters, PoseSettings, PoseSource, log};
use crate::solver::Settings;
use crate::terrain::{Graph, Vehicle};
use crate::tracking::Rules;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(super) struct NodeParameters {
    /// A map in any supported format, to load at start-up and whenever this changes. Empty: wait for terrain_graph.
    pub graph_file: String,
    /// Which ways of an OpenStreetMap graph_file to use: road, offroad, sidewalk, or a profile's file. Empty: road.
    pub profile: String,
    /// An SRTM tile, or a folder of them, from which graph_file takes its heights. Empty: none.
    pub dem: String,
    /// The level to use of an Open-RMF graph_file that has several.
    pub level: String,
    /// Where to keep the mission, its progress and the closures, so that they outlive the process. Empty: nowhere.
    pub state_file: String,
    /// Where the vehicle's pose comes from: tf, pose, odom, fix or amcl_pose; auto takes the first of them that works.
    pub pose_source: PoseSource,
    /// The vehicle's frame in TF.
    pub base_frame: String,
    /// Take missions from rviz's clicked_point and goal_pose. Turn it off beside Nav2, which drives on goal_pose too.
    pub rviz_tools: bool,
    /// Seconds on the wall clock between repeats of mission_status.
    #[schemars(range(min = 0.01, max = 10.0))]
    pub heartbeat_period: f64,
    #[serde(flatten)]
    pub search: Settings,
    #[serde(flatten)]
    pub rules: Rules,
    pub vehicle: Vehicle,
}

impl Default for NodeParameters {
    fn default() -> Self {
        let PoseSettings { pose_source, base_frame, .. } = PoseSettings::default();
        NodeParameters {
            graph_file: String::new(),
            profile: String::new(),
            dem: String::new(),
            level: String::new(),
            state_file: String::new(),
            pose_source,
            base_frame,
            rviz_tools: true,
            heartbeat_period: 0.2,
            search: Settings::default(),
            rules: Rules::default(),
            vehicle: Vehicle::default(),
        }
    }
}

impl Parameters for NodeParameters {
    const FIXED: &[&str] = &["state_file", "vehicle"];

    fn check(&self) -> Result<(), String> {
        self.search.check().and(self.rules.check()).and(self.vehicle.check())
    }
}

impl NodeParameters {
    pub fn pose(&self) -> PoseSettings {
        let pose_timeout = Some(self.rules.pose_timeout).filter(|&seconds| seconds > 0.0).unwrap_or(f64::INFINITY);
        PoseSettings { pose_source: self.pose_source, base_frame: self.base_frame.clone(), pose_timeout }
    }

    /// None if no file is named.
    pub fn read_graph(&self) -> Option<Result<Graph, String>> {
        let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let options = MapOptions {
            vehicle: self.vehicle.clone(),
            profile: given(&self.profile),
            dem: given(&self.dem).into_iter().map(Into::into).collect(),
            level: given(&self.level),
            ..MapOptions::default()
        };
        let map = read_map(given(&self.graph_file)?, &options).map_err(|error| error.to_string());
        Some(map.map(|map| {
            map.warnings.iter().for_each(|warning| log::warn(format!("{}: {warning}", self.graph_file)));
            map.graph
        }))
    }
}
