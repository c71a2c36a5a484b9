//! Between ROS's standard messages and plain values.

use std::any::Any;
use std::fmt::Display;

use nalgebra::{Isometry3, Translation3, UnitQuaternion};
use r2r::builtin_interfaces::msg::Time;
use r2r::geometry_msgs::msg as geometry;

use crate::terrain::Point;

/// Text that is safe to publish or log: r2r panics on a NUL, and other control characters could forge log lines.
pub(crate) fn text(text: impl Display) -> String {
    text.to_string().replace(char::is_control, " ")
}

pub(crate) fn panic_message(panic: Box<dyn Any + Send>) -> String {
    let literal = panic.downcast_ref::<&str>().copied();
    text(literal.or(panic.downcast_ref::<String>().map(String::as_str)).unwrap_or("no reason given"))
}

pub(crate) fn seconds(time: &Time) -> f64 {
    f64::from(time.sec) + f64::from(time.nanosec) * 1e-9
}

/// A stamp of zero means that none was given.
pub(crate) fn given_seconds(time: &Time) -> Option<f64> {
    Some(seconds(time)).filter(|&seconds| seconds != 0.0)
}

pub(crate) fn time(seconds: f64) -> Time {
    Time { sec: seconds.floor() as i32, nanosec: ((seconds.rem_euclid(1.0) * 1e9).round() as u32).min(999_999_999) }
}

pub(crate) fn point(point: &geometry::Point) -> Point {
    Point::new(point.x, point.y, point.z)
}

pub(crate) fn point_message(point: Point) -> geometry::Point {
    geometry::Point { x: point.x, y: point.y, z: point.z }
}

/// A level pose; `heading` is radians anticlockwise from x.
pub(crate) fn pose_message(point: Point, heading: f64) -> geometry::Pose {
    let (z, w) = (heading / 2.0).sin_cos();
    geometry::Pose { position: point_message(point), orientation: geometry::Quaternion { x: 0.0, y: 0.0, z, w } }
}

/// None for a quaternion that is zero or not finite.
pub(crate) fn rotation(quaternion: &geometry::Quaternion) -> Option<UnitQuaternion<f64>> {
    let quaternion = nalgebra::Quaternion::new(quaternion.w, quaternion.x, quaternion.y, quaternion.z);
    UnitQuaternion::try_new(quaternion, 1e-6).filter(|_| quaternion.norm().is_finite())
}

/// None unless all of it is finite.
pub(crate) fn isometry(transform: &geometry::Transform) -> Option<Isometry3<f64>> {
    let shift = Translation3::new(transform.translation.x, transform.translation.y, transform.translation.z);
    let rotation = rotation(&transform.rotation).filter(|_| shift.vector.norm().is_finite())?;
    Some(Isometry3::from_parts(shift, rotation))
}
