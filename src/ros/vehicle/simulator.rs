//! `antroute_simulator`: a vehicle that does exactly what `cmd_vel` says, on a clock that runs faster than real time.
//!
//! While someone drives, each step waits for the answer to the last pose, for as long as a real vehicle would. So a
//! busy machine makes the run slower, and does not make the driving worse.

use std::process::ExitCode;
use std::time::Duration;

use nalgebra::Vector2;
use r2r::geometry_msgs::msg::{PoseWithCovarianceStamped, Twist};
use r2r::nav_msgs::msg::Odometry;
use r2r::rosgraph_msgs::msg::Clock;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use tokio::time::{Instant, sleep_until};

use crate::driving::{Command, Pose};
use crate::ros::kit::{self, Failure, Parameters, RELIABLE, Ros, SENSOR, convert, log};
use crate::terrain::Point;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
struct Settings {
    /// The frame of the odometry, until a message on initialpose names another.
    frame: String,
    /// Where the vehicle starts, in metres.
    x: f64,
    /// Where the vehicle starts, in metres.
    y: f64,
    /// Which way it faces at the start, in radians anticlockwise from x.
    heading: f64,
    /// The most simulated seconds in one real second.
    #[schemars(range(min = 1.0))]
    speedup: f64,
    /// Simulated seconds between two poses.
    #[schemars(range(min = 0.001, max = 1.0))]
    step: f64,
    /// Simulated seconds without a command after which the vehicle stops.
    #[schemars(range(min = 0.001))]
    command_timeout: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { frame: "map".into(), x: 0.0, y: 0.0, heading: 0.0, speedup: 10.0, step: 0.1, command_timeout: 0.5 }
    }
}

impl Parameters for Settings {
    const FIXED: &[&str] = &["frame", "x", "y", "heading"];
}

/// Runs the kinematic simulator.
pub fn main() -> ExitCode {
    kit::run("antroute_simulator", serve)
}

async fn serve(mut ros: Ros) -> Result<(), Failure> {
    let parameters = ros.parameters::<Settings>()?;
    let mut commands = ros.subscribe::<Twist>("cmd_vel", SENSOR)?;
    let mut placements = ros.subscribe_any::<PoseWithCovarianceStamped>("initialpose", RELIABLE)?;
    let clock = ros.publish::<Clock>("/clock", RELIABLE)?;
    let odom = ros.publish::<Odometry>("odom", RELIABLE)?;
    let mut spinning = ros.spin();

    let start = parameters.borrow().clone();
    let (mut frame, mut pose) = (start.frame, Pose::new(Vector2::new(start.x, start.y), start.heading));
    // Starting from the system's time keeps the poses fresh for a node that does not use /clock.
    let mut time = std::time::UNIX_EPOCH.elapsed()?.as_secs_f64();
    let (mut command, mut commanded_at) = (Command::default(), f64::NEG_INFINITY);
    loop {
        let Settings { speedup, step, command_timeout, .. } = *parameters.borrow();
        let is_driven = time - commanded_at <= command_timeout;
        if !is_driven {
            command = Command::default();
        }
        (pose, time) = (command.applied(pose, step), time + step);
        clock.send(&Clock { clock: convert::time(time) });
        odom.send(&odometry(&frame, time, pose, command));

        let now = Instant::now();
        let soonest = now + Duration::from_secs_f64(step / speedup);
        let mut next_step = if is_driven { now + Duration::from_secs_f64(step) } else { soonest };
        loop {
            tokio::select! {
                biased;
                () = spinning.interrupted() => return Ok(()),
                Some(twist) = commands.recv() => {
                    command = Command { speed: twist.linear.x, turn_rate: twist.angular.z };
                    (commanded_at, next_step) = (time, soonest);
                }
                Some(placement) = placements.recv() => match placed(&placement) {
                    Some(at) if placement.header.frame_id.is_empty() => pose = at,
                    Some(at) => (frame, pose) = (placement.header.frame_id, at),
                    None => log::warn("ignored a pose on initialpose that is not a finite number"),
                },
                () = sleep_until(next_step) => break,
            }
        }
    }
}

fn placed(placement: &PoseWithCovarianceStamped) -> Option<Pose> {
    let pose = &placement.pose.pose;
    let heading = convert::rotation(&pose.orientation).map_or(0.0, |rotation| rotation.euler_angles().2);
    let at = convert::point(&pose.position).xy().coords;
    at.norm().is_finite().then(|| Pose::new(at, heading))
}

fn odometry(frame: &str, time: f64, pose: Pose, command: Command) -> Odometry {
    let mut odometry = Odometry { child_frame_id: "base_link".into(), ..Odometry::default() };
    (odometry.header.stamp, odometry.header.frame_id) = (convert::time(time), convert::text(frame));
    let at = Point::new(pose.translation.x, pose.translation.y, 0.0);
    odometry.pose.pose = convert::pose_message(at, pose.rotation.angle());
    odometry.twist.twist = super::follower::twist(command);
    odometry
}
