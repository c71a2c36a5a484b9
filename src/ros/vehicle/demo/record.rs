//! What happened in a run. `--record` saves this as it stands, so its names are a file format.

use r2r::antroute::msg::{EdgeUpdate, GraphUpdate, MissionStatus};
use r2r::nav_msgs::msg::{Odometry, Path};
use serde::Serialize;

use crate::ros::kit::convert;

/// Reports nearer together than this, in metres, are of one closure.
const SAME_CLOSURE: f64 = 1.0;

/// Times are seconds of ROS time, and places are metres in the graph's frame.
#[derive(Default, Serialize)]
pub(super) struct Record {
    /// From `odom`: time, x, y and heading.
    pub poses: Vec<[f64; 4]>,
    /// The first plan, and each that replaced it.
    pub plans: Vec<Plan>,
    /// Those that still stood at the end.
    pub closures: Vec<Closed>,
    /// The waypoints in the order of service, by position in the mission.
    pub served: Vec<u32>,
    /// The route that the mission's limits rule out, if they make a difference.
    #[serde(skip)]
    pub beyond_limits: Option<Plan>,
    #[serde(skip)]
    newest_path: Path,
}

#[derive(Serialize)]
pub(super) struct Plan {
    pub time: f64,
    pub points: Vec<[f64; 2]>,
}

#[derive(Serialize)]
pub(super) struct Closed {
    pub at: [f64; 2],
    /// Who reported it.
    source: String,
}

impl Plan {
    pub fn new(time: f64, path: &Path) -> Self {
        Self { time, points: crate::ros::vehicle::points(path).map(Into::into).collect() }
    }
}

impl Record {
    pub fn add_pose(&mut self, odometry: &Odometry) {
        let pose = &odometry.pose.pose;
        let heading = convert::rotation(&pose.orientation).map_or(0.0, |rotation| rotation.euler_angles().2);
        self.poses.push([convert::seconds(&odometry.header.stamp), pose.position.x, pose.position.y, heading]);
    }

    pub fn add_plan(&mut self, path: &Path) {
        self.plans.push(Plan::new(convert::seconds(&path.header.stamp), path));
    }

    /// The status says that there is a new plan, and `mission_path` what it is. Either may come first.
    pub fn add_replan(&mut self, status: &MissionStatus) {
        self.plans.push(Plan::new(convert::seconds(&status.header.stamp), &self.newest_path));
    }

    pub fn add_path(&mut self, path: Path) {
        if let [_, .., replan] = &mut self.plans[..]
            && !path.poses.is_empty()
            && (convert::seconds(&path.header.stamp) <= replan.time || replan.points.is_empty())
        {
            *replan = Plan::new(replan.time, &path);
        }
        self.newest_path = path;
    }

    /// Gives the place of a closure that is new.
    pub fn add_update(&mut self, update: &GraphUpdate) -> Option<[f64; 2]> {
        let mut news = None;
        for edge in update.edges.iter().filter(|edge| !update.repeated && (edge.nearest || edge.has_position)) {
            let at = [edge.position.x, edge.position.y];
            let same = |closed: &Closed| (closed.at[0] - at[0]).hypot(closed.at[1] - at[1]) < SAME_CLOSURE;
            if edge.action == EdgeUpdate::REOPEN as u8 {
                self.closures.retain(|closed| !same(closed));
            } else if edge.action == EdgeUpdate::BLOCK as u8 && !self.closures.iter().any(same) {
                self.closures.push(Closed { at, source: update.source.clone() });
                news = Some(at);
            }
        }
        news
    }

    /// In metres.
    pub fn distance_driven(&self) -> f64 {
        self.poses.windows(2).map(|pair| (pair[1][1] - pair[0][1]).hypot(pair[1][2] - pair[0][2])).sum()
    }
}
