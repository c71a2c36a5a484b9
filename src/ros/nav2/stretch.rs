//! The part of a leg that Nav2's controller gets, in the form that it needs.
//!
//! The controllers see only the poses inside the local costmap, a few metres wide, so they need them close together.
//! And the goal checker looks only at the last pose, so a path must not come near its own end before it is done.

use nalgebra::Point2;

use crate::driving::Track;

/// Metres between poses: what Nav2's own planners give.
const SPACING: f64 = 0.05;
/// The longest stretch in metres, which makes 5,000 poses.
const LONGEST: f64 = 249.95;
/// Metres from the last pose within which a goal checker may be satisfied.
const NEAR_END: f64 = 1.0;

#[derive(Debug)]
pub(super) struct Stretch {
    /// Two or more positions, each with its heading.
    pub poses: Vec<(Point2<f64>, f64)>,
    /// Whether the leg goes on beyond the last pose.
    pub partial: bool,
}

impl Stretch {
    /// As much of the leg from `station` on as can be handed over at once.
    pub fn of(leg: &Track, station: f64) -> Self {
        let station = station.min(leg.length() - SPACING).max(0.0);
        let length = (leg.length() - station).min(LONGEST);
        let steps = (length / SPACING - 1e-6).ceil().max(1.0) as usize;
        let spacing = length / steps as f64;
        let mut points: Vec<_> = (0..=steps).map(|step| leg.at(station + spacing * step as f64)).collect();
        while let Some(farthest) = turning_point(&points) {
            points.truncate(farthest + 1);
        }
        let heading = |index: usize| {
            let from = index.min(points.len() - 2);
            let step = points[from + 1] - points[from];
            step.y.atan2(step.x)
        };
        Stretch {
            poses: points.iter().enumerate().map(|(index, &point)| (point, heading(index))).collect(),
            partial: points.len() <= steps || length < leg.length() - station,
        }
    }
}

/// If the points come near their end and then leave it again: the index of the one that gets farthest from it.
fn turning_point(points: &[Point2<f64>]) -> Option<usize> {
    let from_end = |index: usize| (points[index] - points[points.len() - 1]).norm();
    let first_near = (0..points.len()).find(|&index| from_end(index) < NEAR_END)?;
    let farthest = (first_near..points.len()).max_by(|&a, &b| from_end(a).total_cmp(&from_end(b)))?;
    (from_end(farthest) > 2.0 * NEAR_END).then_some(farthest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretch(points: &[(f64, f64)], station: f64) -> Stretch {
        Stretch::of(&Track::new(points.iter().map(|&(x, y)| Point2::new(x, y))).unwrap(), station)
    }

    #[test]
    fn a_loop_is_handed_over_as_far_as_its_far_corner() {
        let square = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)];
        let (out, back) = (stretch(&square, 0.0), stretch(&square, 20.0));
        assert!(out.partial && (out.poses.last().unwrap().0 - Point2::new(10.0, 10.0)).norm() < 1e-6);
        assert!(!back.partial && back.poses.last().unwrap().0.coords.norm() < 1e-6);
    }

    #[test]
    fn any_leg_gives_from_two_to_five_thousand_poses() {
        let (point, long) = (stretch(&[(3.0, 4.0)], 0.0), stretch(&[(0.0, 0.0), (0.0, 1e9)], 0.0));
        assert_eq!((point.poses.len(), point.partial), (2, false));
        assert_eq!((long.poses.len(), long.partial), (5000, true));
    }

    #[test]
    fn a_vehicle_at_the_end_is_not_told_to_turn() {
        let headings = stretch(&[(0.0, 0.0), (0.0, 5.0)], 5.0).poses.into_iter().map(|(_, heading)| heading);
        assert_eq!(headings.collect::<Vec<_>>(), [std::f64::consts::FRAC_PI_2; 2]);
    }
}
