//! A path on the ground, addressed by the distance along it.

use std::ops::Range;

use nalgebra::Point2;

/// Points closer together than this, in metres, are one point.
const SAME_POINT: f64 = 1e-3;
/// A later part of a track must be nearer by this much, in metres, to be preferred to one that it retraces.
const RETRACE_MARGIN: f64 = 0.01;
/// The cosine of the sharpest bend that is steered through (120 degrees).
const SHARPEST_BEND: f64 = -0.5;

/// A line through one or more points.
#[derive(Clone, Debug)]
pub(crate) struct Track {
    points: Vec<Point2<f64>>,
    /// The distance along the track to each point.
    stations: Vec<f64>,
}

/// The point of a track that is nearest to some other point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub(crate) station: f64,
    /// How far the other point is from the track.
    pub(crate) offset: f64,
}

impl Track {
    /// Joins the points. There is no track if there are none, or if any is not finite.
    pub(crate) fn new(points: impl IntoIterator<Item = Point2<f64>>) -> Option<Self> {
        let mut track = Self { points: Vec::new(), stations: Vec::new() };
        for point in points {
            let step = track.points.last().map(|last| (point - last).norm());
            if !step.unwrap_or(point.coords.norm()).is_finite() {
                return None;
            }
            if step.is_none_or(|step| step >= SAME_POINT) {
                track.stations.push(track.length() + step.unwrap_or(0.0));
                track.points.push(point);
            }
        }
        (!track.points.is_empty()).then_some(track)
    }

    pub(crate) fn length(&self) -> f64 {
        self.stations.last().copied().unwrap_or(0.0)
    }

    /// The index of the first point beyond `station`.
    fn next_point(&self, station: f64) -> usize {
        self.stations.partition_point(|&other| other <= station).max(1)
    }

    /// The point at `station`, or the last point if that lies beyond it.
    pub(crate) fn at(&self, station: f64) -> Point2<f64> {
        let next = self.next_point(station);
        let (from, begins) = (self.points[next - 1], self.stations[next - 1]);
        self.points.get(next).map_or(from, |to| from.lerp(to, (station - begins) / (self.stations[next] - begins)))
    }

    /// The point of the part `within` that is nearest to `point`; on a retraced road, the first time over it.
    pub(crate) fn foot(&self, point: Point2<f64>, within: Range<f64>) -> Foot {
        let mut best = Foot { station: within.start, offset: (point - self.at(within.start)).norm() };
        let mut previous_was_best = true;
        for next in self.next_point(within.start)..self.points.len() {
            let (from, begins) = (self.points[next - 1], self.stations[next - 1]);
            if begins >= within.end {
                break;
            }
            let direction = (self.points[next] - from).normalize();
            let along = begins + direction.dot(&(point - from));
            let station = along.min(self.stations[next].min(within.end)).max(begins.max(within.start));
            let offset = (point - (from + direction * (station - begins))).norm();
            let margin = if previous_was_best { 0.0 } else { RETRACE_MARGIN };
            let better = offset <= best.offset - margin;
            if better {
                best = Foot { station, offset };
            }
            previous_was_best = better && along >= self.stations[next];
        }
        best
    }

    /// The first place beyond `station` where a vehicle must halt: where the track doubles back, or else its end.
    pub(super) fn next_halt(&self, station: f64) -> f64 {
        (self.next_point(station)..self.points.len() - 1)
            .find(|&index| {
                let [before, here, after] = [index - 1, index, index + 1].map(|index| self.points[index]);
                (here - before).normalize().dot(&(after - here).normalize()) < SHARPEST_BEND
            })
            .map_or(self.length(), |index| self.stations[index])
    }
}

#[cfg(test)]
impl Track {
    pub(crate) fn through(points: &[(f64, f64)]) -> Self {
        Self::new(points.iter().map(|&(x, y)| Point2::new(x, y))).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_points_or_a_broken_one_make_no_track() {
        assert!(Track::new([]).is_none());
        assert!(Track::new([Point2::new(f64::INFINITY, 0.0)]).is_none());
        assert!(Track::new([Point2::origin(), Point2::new(f64::NAN, 0.0)]).is_none());
    }

    #[test]
    fn a_retraced_road_is_met_on_the_way_out_first() {
        let track = Track::through(&[(0.0, 0.0), (10.0, 0.0), (10.0, 0.0), (0.0, 0.0)]);
        let point = Point2::new(4.0, 1.0);
        assert_eq!(track.foot(point, 0.0..20.0).station, 4.0);
        assert_eq!(track.foot(point, 10.0..20.0).station, 16.0);
        assert_eq!((track.next_halt(0.0), track.next_halt(10.0)), (10.0, 20.0));
    }
}
