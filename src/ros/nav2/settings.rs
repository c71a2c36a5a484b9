//! The hand-off's parameters.

use serde::{Deserialize, Serialize};

use crate::ros::kit::Parameters;

#[derive(Clone, Debug, Serialize, Deserialize, schemars::JsonSchema)]
pub(super) struct Settings {
    /// Which of Nav2's controller plugins drives. May be empty where there is only one.
    pub controller_id: String,
    /// Which goal checker it uses. May be empty where there is only one.
    pub goal_checker_id: String,
    /// Which progress checker it uses. May be empty where there is only one.
    pub progress_checker_id: String,
    /// The name of Nav2's controller node, which is asked for its top speed.
    pub controller_server: String,
    /// The controller's top speed in m/s. Only limits below it are passed on. 0 means ask the controller.
    #[schemars(range(min = 0.0))]
    pub top_speed: f64,
    /// Seconds for which a road is closed when the controller cannot get along it. 0 means close nothing.
    #[schemars(range(min = 0.0, max = 1e9))]
    pub closure_time: f64,
    /// Seconds for which the controller may find no safe command, in one place, before the road is closed.
    #[schemars(range(min = 0.0))]
    pub obstacle_patience: f64,
    /// Metres ahead of a stuck vehicle at which the obstacle is reported.
    #[schemars(range(min = 0.1))]
    pub obstacle_distance: f64,
    /// Seconds on the wall clock without a mission_status after which the vehicle is stopped.
    #[schemars(range(min = 0.1, max = 1e6))]
    pub heartbeat_timeout: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            controller_id: String::new(),
            goal_checker_id: String::new(),
            progress_checker_id: String::new(),
            controller_server: "controller_server".into(),
            top_speed: 0.0,
            closure_time: 120.0,
            obstacle_patience: 10.0,
            obstacle_distance: 1.0,
            heartbeat_timeout: 2.5,
        }
    }
}

impl Parameters for Settings {
    const FIXED: &[&str] = &["controller_id", "controller_server"];
}
