//! A line on the ground, addressed by the distance along it, and the poses that stand for it in a message.

use nalgebra::Vector2;

use super::PathPose;
use crate::terrain::Point;

/// The most poses in any path.
pub(super) const MAX_POSES: usize = 5000;
/// Points closer than this many metres are one.
const SAME_POINT: f64 = 1e-6;

/// Metres between two points, seen from above.
pub(super) fn gap(a: Point, b: Point) -> f64 {
    (a.xy() - b.xy()).norm()
}

/// At least one point, and no two neighbours alike.
#[derive(Clone, Debug)]
pub(super) struct Line {
    points: Vec<Point>,
    stations: Vec<f64>,
}

/// Where a point lies beside a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub station: f64,
    pub offset: f64,
    /// A unit vector along the line, or zero on a part with no length.
    pub direction: Vector2<f64>,
}

impl Line {
    pub fn new(first: Point, rest: impl IntoIterator<Item = Point>) -> Line {
        let mut line = Line { points: vec![first], stations: vec![0.0] };
        line.extend(rest);
        line
    }

    pub fn extend(&mut self, points: impl IntoIterator<Item = Point>) {
        for point in points {
            let step = gap(self.points[self.points.len() - 1], point);
            if step >= SAME_POINT {
                self.stations.push(self.length() + step);
                self.points.push(point);
            }
        }
    }

    pub fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1]
    }

    /// The index of the first point beyond a station.
    fn beyond(&self, station: f64) -> usize {
        self.stations.partition_point(|&other| other <= station).max(1)
    }

    pub fn at(&self, station: f64) -> Point {
        let next = self.beyond(station);
        let (from, begins) = (self.points[next - 1], self.stations[next - 1]);
        self.points.get(next).map_or(from, |to| from.lerp(to, (station - begins) / (self.stations[next] - begins)))
    }

    pub fn next_corner(&self, station: f64) -> f64 {
        self.stations.get(self.beyond(station)).copied().unwrap_or(station)
    }

    /// Whether the line goes back the way that it came at the corner with this station.
    pub fn doubles_back(&self, corner: f64) -> bool {
        let next = self.beyond(corner);
        let Some([before, at, after]) = next.checked_sub(2).and_then(|first| self.points.get(first..=next)) else {
            return false;
        };
        (at - before).xy().normalize().dot(&(after - at).xy().normalize()) < -0.99
    }

    /// The points from one station to another, both included.
    pub fn between(&self, from: f64, to: f64) -> impl Iterator<Item = Point> {
        let corners = &self.points[self.beyond(from)..self.beyond(to.max(from))];
        std::iter::once(self.at(from)).chain(corners.iter().copied()).chain([self.at(to.max(from))])
    }

    /// The foot between two stations with the least offset plus `surcharge` for its station; the first of equals.
    pub fn foot(&self, point: Point, from: f64, to: f64, surcharge: impl Fn(f64) -> f64) -> Foot {
        let on_piece = |next: usize| {
            let (begins, ends) = (self.stations[next - 1], self.stations[next]);
            let (tail, head) = (self.points[next - 1].xy(), self.points[next].xy());
            let direction = (head - tail).normalize();
            let station = (begins + direction.dot(&(point.xy() - tail))).min(ends.min(to)).max(begins.max(from));
            Foot { station, offset: (tail + direction * (station - begins) - point.xy()).norm(), direction }
        };
        let pieces = (self.beyond(from)..self.points.len()).take_while(|&next| self.stations[next - 1] < to);
        let score = |foot: &Foot| foot.offset + surcharge(foot.station);
        let best = pieces.map(on_piece).min_by(|a, b| score(a).total_cmp(&score(b)));
        best.unwrap_or(Foot { station: from, offset: gap(self.at(from), point), direction: Vector2::zeros() })
    }

    /// Poses at the corners, and between them at `spacing` for the first `dense` metres and more sparsely beyond.
    pub fn poses(&self, spacing: f64, dense: f64) -> Vec<PathPose> {
        let dense = dense.min(self.length());
        let mut points = vec![self.points[0]];
        self.sample(0.0, dense, spacing, MAX_POSES / 4, &mut points);
        let sparse = (5.0 * spacing).max((self.length() - dense) / 300.0);
        self.sample(dense, self.length(), sparse, MAX_POSES - points.len(), &mut points);
        points.dedup_by(|point, before| gap(*point, *before) < SAME_POINT);
        let heading = |index: usize| {
            let next = (index + 1).min(points.len() - 1);
            let along = points[next] - points[next.saturating_sub(1)];
            along.y.atan2(along.x)
        };
        (0..points.len()).map(|index| PathPose { point: points[index], heading: heading(index) }).collect()
    }

    /// Adds at most `budget` points after the one at `from`. Where corners are too many, those close together go.
    fn sample(&self, from: f64, to: f64, spacing: f64, budget: usize, points: &mut Vec<Point>) {
        let (fills, most_corners) = (budget / 4, budget - budget / 4 - 2);
        let spacing = spacing.max((to - from) / fills as f64);
        let corners = &self.stations[self.beyond(from)..self.beyond(to)];
        let least_gap = if corners.len() > most_corners { (to - from) / most_corners as f64 } else { 0.0 };
        let mut last = from;
        for &corner in corners.iter().chain([&to]) {
            if corner > last && (corner - last >= least_gap || corner == to) {
                let parts = ((corner - last) / spacing - 1e-9).ceil().max(1.0);
                points.extend((1..parts as usize).map(|part| self.at(last + (corner - last) * part as f64 / parts)));
                points.push(self.at(corner));
                last = corner;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(points: impl IntoIterator<Item = (f64, f64)>) -> Line {
        Line::new(Point::origin(), points.into_iter().map(|(x, y)| Point::new(x, y, 0.0)))
    }

    #[test]
    fn poses_are_dense_at_first_keep_the_corners_and_face_forwards() {
        let poses = line([(100.0, 0.0), (100.0, 0.0), (100.0, 7.0)]).poses(0.1, 30.0);
        assert!((poses[300].point.x - 30.0).abs() < 1e-9);
        let corner = poses.iter().position(|pose| pose.point == Point::new(100.0, 0.0, 0.0)).unwrap();
        assert_eq!(poses[corner - 1].heading, 0.0);
        assert!(poses[corner..].iter().all(|pose| pose.heading == std::f64::consts::FRAC_PI_2));
    }

    #[test]
    fn neither_a_huge_distance_nor_a_host_of_corners_makes_too_many_poses() {
        let zigzag = |step: f64| line((1..100_000).map(move |at| (f64::from(at) * step, f64::from(at % 2) * step)));
        for line in [line([]), line([(1e12, -1e12), (-1e12, 1e12)]), zigzag(0.001), zigzag(50.0)] {
            for (spacing, dense) in [(0.01, 3.0), (0.1, 30.0), (0.1, 0.0)] {
                let poses = line.poses(spacing, dense);
                assert!(poses.len() <= MAX_POSES && poses.iter().all(|pose| pose.heading.is_finite()));
                assert_eq!(poses[poses.len() - 1].point, line.at(line.length()));
            }
        }
    }
}
