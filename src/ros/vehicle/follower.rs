//! `antroute_follower`: drives `mission_leg` through `cmd_vel`.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use r2r::antroute::msg::MissionStatus;
use r2r::geometry_msgs::msg::{Twist, Vector3};
use r2r::nav_msgs::msg::Path;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::driving::{Command, Follower, Handling, Moment, Pose};
use crate::ros::kit::{self, Failure, Locator, Parameters, PoseSettings, PoseSource, RELIABLE, Ros, Sighting, log};

/// Each new pose is answered with a command. Without one, a command goes out this often, so that a stop does.
const WATCHDOG: Duration = Duration::from_millis(100);

#[derive(Serialize, Deserialize, JsonSchema)]
struct Settings {
    #[serde(flatten)]
    handling: Handling,
    #[serde(flatten)]
    pose: PoseSettings,
    /// Seconds of real time without a mission_status after which the vehicle stops.
    #[schemars(range(min = 0.1))]
    heartbeat_timeout: f64,
    /// The top speed as a multiple of the speed that the plan assumes. Above 1 it makes up for corners and halts.
    #[schemars(range(min = 0.1))]
    pace: f64,
}

impl Default for Settings {
    fn default() -> Self {
        let pose = PoseSettings { pose_timeout: 1.0, ..PoseSettings::default() };
        Self { handling: Handling::default(), pose, heartbeat_timeout: 2.5, pace: 1.1 }
    }
}

impl Parameters for Settings {
    fn check(&self) -> Result<(), String> {
        match self.pose.pose_source {
            PoseSource::Fix => {
                Err("pose_source is fix, which gives no heading to steer by; use tf, pose or odom".into())
            }
            PoseSource::AmclPose => Err("pose_source is amcl_pose, which is too sparse to steer by; use tf".into()),
            _ => Ok(()),
        }
    }
}

/// Runs the path follower.
pub fn main() -> ExitCode {
    kit::run("antroute_follower", serve)
}

async fn serve(mut ros: Ros) -> Result<(), Failure> {
    let settings = ros.parameters::<Settings>()?;
    let locator = Locator::new(&mut ros)?;
    let mut legs = ros.subscribe_any::<Path>("mission_leg", RELIABLE)?;
    let mut statuses = ros.subscribe_any::<MissionStatus>("mission_status", RELIABLE)?;
    let commands = ros.publish::<Twist>("cmd_vel", RELIABLE)?;
    let (clock, began) = (ros.clock.clone(), Instant::now());
    let now = || Moment { vehicle: clock.now(), wall: began.elapsed().as_secs_f64() };
    let mut spinning = ros.spin();

    let mut follower = Follower::default();
    let mut watchdog = tokio::time::interval(WATCHDOG);
    let (mut frame, mut answered, mut halted) = (String::new(), None, None);
    loop {
        let is_due = tokio::select! {
            biased;
            () = spinning.interrupted() => break,
            Some(leg) = legs.recv() => {
                follower.follow(super::track(&leg));
                frame = leg.header.frame_id;
                leg.poses.is_empty()
            }
            Some(status) = statuses.recv() => {
                let settings = settings.borrow();
                let limits = [status.speed_limit, status.planned_speed * settings.pace];
                let limit = limits.into_iter().filter(|&limit| limit > 0.0).reduce(f64::min);
                follower.hear_planner(now(), settings.heartbeat_timeout, limit);
                false
            }
            _ = watchdog.tick() => true,
            () = locator.changed() => false,
        };
        let settings = settings.borrow();
        let sighting = locator.locate(&settings.pose, &frame, None);
        if !is_due && sighting.as_ref().ok() == answered.as_ref() {
            continue;
        }
        answered = sighting.as_ref().ok().copied();
        let outcome = follower.command(settings.handling, sighting.and_then(planar), now());
        commands.send(&twist(outcome.clone().unwrap_or_default()));
        watchdog.reset();
        let stop = outcome.err();
        if stop != halted {
            log::info(stop.as_ref().map_or("driving".into(), |stop| format!("standing still: {stop}")));
            halted = stop;
        }
    }
    commands.send(&Twist::default());
    Ok(())
}

pub(super) fn planar(sighting: Sighting) -> Result<Pose, String> {
    Ok(Pose::new(sighting.point.xy().coords, sighting.heading.ok_or("the pose has no heading")?))
}

pub(super) fn twist(command: Command) -> Twist {
    Twist {
        linear: Vector3 { x: command.speed, y: 0.0, z: 0.0 },
        angular: Vector3 { x: 0.0, y: 0.0, z: command.turn_rate },
    }
}
