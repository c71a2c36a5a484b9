//! The tree of coordinate frames, with the newest transform of each link.

use std::collections::HashMap;

use nalgebra::Isometry3;

/// More than any robot has; it bounds the memory that a stream of ever new frames can take.
const MAX_FRAMES: usize = 10_000;
/// A longer chain is a loop.
const MAX_DEPTH: usize = 200;

/// Takes points from one frame to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transform {
    pub isometry: Isometry3<f64>,
    /// The time of its oldest moving link; none if all are static.
    pub time: Option<f64>,
}

#[derive(Default)]
pub(super) struct Frames {
    /// By child: the parent, and the transform into it.
    links: HashMap<String, (String, Transform)>,
}

/// tf2 ignores a leading slash.
fn plain(frame: &str) -> &str {
    frame.strip_prefix('/').unwrap_or(frame)
}

impl Transform {
    fn identity() -> Transform {
        Transform { isometry: Isometry3::identity(), time: None }
    }

    fn then(self, next: Transform) -> Transform {
        Transform {
            isometry: next.isometry * self.isometry,
            time: self.time.into_iter().chain(next.time).reduce(f64::min),
        }
    }
}

impl Frames {
    /// Keeps the link unless a newer one is known. One from beyond `now` dates from before the clock jumped back.
    pub fn insert(&mut self, parent: &str, child: &str, transform: Transform, now: f64) {
        let known = self.links.get(plain(child));
        let is_outdated =
            known.and_then(|link| link.1.time).zip(transform.time).is_some_and(|(old, new)| new < old && old <= now);
        if known.is_none() && self.links.len() >= MAX_FRAMES {
            let moving = self.links.iter().filter_map(|(child, link)| Some((child, link.1.time?)));
            let Some(oldest) = moving.min_by(|a, b| a.1.total_cmp(&b.1)).map(|oldest| oldest.0.clone()) else { return };
            self.links.remove(&oldest);
        }
        if !is_outdated {
            self.links.insert(plain(child).into(), (plain(parent).into(), transform));
        }
    }

    /// The transform from `source` into `target`, through their nearest common ancestor.
    pub fn lookup(&self, target: &str, source: &str) -> Result<Transform, String> {
        let down: Vec<_> = self.ancestors(target).collect();
        let join = |(frame, up): (&str, Transform)| {
            let (_, down) = down.iter().find(|(ancestor, _)| *ancestor == frame)?;
            Some(up.then(Transform { isometry: down.isometry.inverse(), ..*down }))
        };
        let missing = || format!("TF has no transform from the frame {source:?} to {target:?}");
        self.ancestors(source).find_map(join).ok_or_else(missing)
    }

    /// The frame itself and those above it, each with the transform into it.
    fn ancestors<'a>(&'a self, frame: &'a str) -> impl Iterator<Item = (&'a str, Transform)> {
        let parent = |&(frame, below): &(&str, Transform)| {
            self.links.get(frame).map(|(parent, link)| (parent.as_str(), below.then(*link)))
        };
        std::iter::successors(Some((plain(frame), Transform::identity())), parent).take(MAX_DEPTH)
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Point3, Vector3};

    use super::*;

    fn link(x: f64, degrees: f64, time: Option<f64>) -> Transform {
        Transform { isometry: Isometry3::new(Vector3::x() * x, Vector3::z() * degrees.to_radians()), time }
    }

    #[test]
    fn goes_up_one_branch_and_down_another() {
        // odom lies at (10, 0) facing north, so base, 2 m ahead in it, is at (10, 2): 7 m east of the dock at (3, 0).
        let mut frames = Frames::default();
        frames.insert("map", "odom", link(10.0, 90.0, Some(4.0)), 9.0);
        frames.insert("/odom", "base", link(2.0, 0.0, Some(5.0)), 9.0);
        frames.insert("map", "dock", link(3.0, 0.0, None), 9.0);
        let found = frames.lookup("dock", "base").unwrap();
        assert!((found.isometry * Point3::origin() - Point3::new(7.0, 2.0, 0.0)).norm() < 1e-9);
        assert_eq!(found.time, Some(4.0));
    }

    #[test]
    fn a_late_transform_loses_unless_the_clock_has_jumped_back() {
        let mut frames = Frames::default();
        frames.insert("map", "base", link(0.0, 0.0, Some(8.0)), 9.0);
        frames.insert("map", "base", link(0.0, 0.0, Some(7.0)), 9.0);
        assert_eq!(frames.lookup("map", "base").unwrap().time, Some(8.0));
        frames.insert("map", "base", link(0.0, 0.0, Some(1.0)), 1.0);
        assert_eq!(frames.lookup("map", "base").unwrap().time, Some(1.0));
    }

    #[test]
    fn names_the_frames_that_a_loop_cuts_off() {
        let mut frames = Frames::default();
        frames.insert("a", "b", link(0.0, 0.0, None), 0.0);
        frames.insert("b", "a", link(0.0, 0.0, None), 0.0);
        assert_eq!(frames.lookup("map", "a").unwrap_err(), r#"TF has no transform from the frame "a" to "map""#);
    }
}
