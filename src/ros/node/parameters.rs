//! The planner node's parameters. config/antroute.yaml and docs/ros.md list them, and a test holds the three together.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::formats::{FileError, MapOptions, read_map};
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
    /// The part to use of an OpenStreetMap graph_file or of elevation tiles, as "west,south,east,north" in degrees.
    pub bbox: String,
    /// Metres between the vertices of open ground.
    pub cell_size: f64,
    /// The steepest slope that the vehicle takes on open ground, in degrees.
    pub max_slope: f64,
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
        let MapOptions { cell_size, max_slope, .. } = MapOptions::default();
        NodeParameters {
            graph_file: String::new(),
            profile: String::new(),
            dem: String::new(),
            level: String::new(),
            bbox: String::new(),
            cell_size,
            max_slope,
            state_file: String::new(),
            pose_source,
            base_frame,
            rviz_tools: true,
            heartbeat_period: 0.5,
            search: Settings::default(),
            rules: Rules::default(),
            vehicle: Vehicle::default(),
        }
    }
}

impl Parameters for NodeParameters {
    const FIXED: &[&str] = &["state_file", "vehicle"];

    fn check(&self) -> Result<(), String> {
        self.search.check().and(self.rules.check()).and(self.vehicle.check())?;
        self.map_options().map(drop).map_err(|error| error.to_string())
    }
}

impl NodeParameters {
    pub fn pose(&self) -> PoseSettings {
        let pose_timeout = Some(self.rules.pose_timeout).filter(|&seconds| seconds > 0.0).unwrap_or(f64::INFINITY);
        PoseSettings { pose_source: self.pose_source, base_frame: self.base_frame.clone(), pose_timeout }
    }

    fn map_options(&self) -> Result<MapOptions, FileError> {
        Ok(MapOptions {
            vehicle: self.vehicle.clone(),
            profile: given(&self.profile).map(Into::into),
            dem: given(&self.dem).into_iter().map(Into::into).collect(),
            level: given(&self.level).map(Into::into),
            bbox: given(&self.bbox).map(str::parse).transpose()?,
            cell_size: self.cell_size,
            max_slope: self.max_slope,
        })
    }

    /// None if no file is named.
    pub fn read_graph(&self) -> Option<Result<Graph, String>> {
        let file = given(&self.graph_file)?;
        let map = self.map_options().and_then(|options| read_map(file, &options));
        let warnings = map.iter().flat_map(|map| &map.warnings);
        warnings.for_each(|warning| log::warn(format!("{file}: {warning}")));
        Some(map.map(|map| map.graph).map_err(|error| error.to_string()))
    }
}

/// A ROS parameter cannot be absent, so the empty string stands for that.
fn given(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}
