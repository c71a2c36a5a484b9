//! `antroute_obstacles`: closes the road ahead when the lidar sees something standing on it.

use std::process::ExitCode;

use nalgebra::{Isometry3, Point2};
use r2r::antroute::msg::{EdgeUpdate, GraphUpdate};
use r2r::nav_msgs::msg::Path;
use r2r::sensor_msgs::msg::LaserScan;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::driving::{Lookout, Pose, Sensitivity};
use crate::ros::kit::{self, Failure, Locator, Parameters, PoseSettings, RELIABLE, Ros, SENSOR, convert, log};
use crate::terrain::Point;

const NAME: &str = "antroute_obstacles";

#[derive(Default, Serialize, Deserialize, JsonSchema)]
struct Settings {
    #[serde(flatten)]
    sensitivity: Sensitivity,
    #[serde(flatten)]
    pose: PoseSettings,
    /// Seconds after which a road that was reported closed opens again; 0 means never.
    #[schemars(range(min = 0.0))]
    closure_duration: f64,
}

impl Parameters for Settings {}

/// Runs the lidar's lookout.
pub fn main() -> ExitCode {
    kit::run(NAME, serve)
}

async fn serve(mut ros: Ros) -> Result<(), Failure> {
    let settings = ros.parameters::<Settings>()?;
    let locator = Locator::new(&mut ros)?;
    let mut legs = ros.subscribe_any::<Path>("mission_leg", RELIABLE)?;
    // A scan that has waited no longer fits the pose, so only the newest is kept.
    let (newest, mut scans) = tokio::sync::watch::channel(LaserScan::default());
    ros.on("scan", SENSOR.keep_last(1), move |scan| drop(newest.send(scan)))?;
    let updates = ros.publish::<GraphUpdate>("terrain_graph_updates", RELIABLE)?;
    let clock = ros.clock.clone();
    let mut spinning = ros.spin();

    let (mut lookout, mut leg, mut last_fault) = (Lookout::default(), None, None);
    loop {
        tokio::select! {
            biased;
            () = spinning.interrupted() => return Ok(()),
            Some(path) = legs.recv() => {
                leg = super::track(&path).map(|track| (track, path.header.frame_id));
                continue;
            }
            Ok(()) = scans.changed() => {}
        }
        let (scan, settings) = (scans.borrow_and_update().clone(), settings.borrow());
        let Some((track, frame)) = &leg else { continue };
        let sensor = sensor_pose(&locator, &settings.pose, frame, &scan.header.frame_id);
        let fault = sensor.clone().err();
        if let Some(fault) = fault.as_ref().filter(|_| fault != last_fault) {
            log::warn(format!("the lidar is blind: {fault}"));
        }
        last_fault = fault;
        let Ok(sensor) = sensor else { continue };
        let flat = Pose::new(sensor.translation.vector.xy(), sensor.rotation.euler_angles().2);
        if let Some(at) = lookout.inspect(&settings.sensitivity, track, flat, echoes(&scan, sensor), clock.now()) {
            log::info(format!("an obstacle blocks the road at ({:.1}, {:.1})", at.x, at.y));
            let edges = vec![closure(at, settings.closure_duration)];
            updates.send(&GraphUpdate {
                header: clock.header(frame),
                edges,
                source: NAME.into(),
                ..Default::default()
            });
        }
    }
}

/// The lidar's pose in `frame`: the vehicle's, and then the lidar's place on the vehicle.
fn sensor_pose(locator: &Locator, settings: &PoseSettings, frame: &str, lidar: &str) -> Result<Isometry3<f64>, String> {
    let vehicle = super::follower::planar(locator.locate(settings, frame, None)?)?;
    let vehicle =
        Isometry3::new(vehicle.translation.vector.push(0.0), nalgebra::Vector3::z() * vehicle.rotation.angle());
    Ok(vehicle * locator.transform(settings, &settings.base_frame, lidar)?)
}

/// Where each beam that hit something ended.
fn echoes(scan: &LaserScan, sensor: Isometry3<f64>) -> impl Iterator<Item = Point2<f64>> {
    let hits = scan.ranges.iter().enumerate().filter(|(_, range)| (scan.range_min..scan.range_max).contains(range));
    hits.map(move |(beam, &range)| {
        let (sin, cos) = (f64::from(scan.angle_min) + f64::from(scan.angle_increment) * beam as f64).sin_cos();
        (sensor * (Point::new(cos, sin, 0.0) * f64::from(range))).xy()
    })
}

fn closure(at: Point2<f64>, duration: f64) -> EdgeUpdate {
    let position = convert::point_message(Point::new(at.x, at.y, 0.0));
    EdgeUpdate { action: EdgeUpdate::BLOCK as u8, nearest: true, position, duration, ..Default::default() }
}
