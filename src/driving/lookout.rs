//! Finds, among a lidar's echoes, an obstacle that stands on the path ahead.

use nalgebra::Point2;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Pose, Track};

/// An obstacle that stays on the path is reported again after this many seconds, in case the report was lost.
const REPEAT_AFTER: f64 = 2.0;
/// Sightings within this distance of each other, in metres, are of one obstacle.
const SAME_OBSTACLE: f64 = 1.5;

/// What counts as an obstacle.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Sensitivity {
    /// The width that the vehicle needs, in metres, centred on the path.
    #[schemars(range(min = 0.01))]
    corridor_width: f64,
    /// How far ahead along the path to look, in metres.
    #[schemars(range(min = 0.1))]
    range: f64,
    /// How many echoes of one scan must lie in the corridor.
    #[schemars(range(min = 1))]
    min_echoes: usize,
    /// How many scans in a row must agree.
    #[schemars(range(min = 1))]
    min_scans: usize,
}

impl Default for Sensitivity {
    fn default() -> Self {
        Self { corridor_width: 1.0, range: 8.0, min_echoes: 2, min_scans: 2 }
    }
}

/// Watches the path, scan after scan.
#[derive(Debug, Default)]
pub(crate) struct Lookout {
    /// Where an obstacle was in the last scan, and for how many scans in a row.
    sighting: Option<(Point2<f64>, usize)>,
    /// The sensor's pose at the last scan.
    sensor: Option<Pose>,
    /// The last report, and its time.
    reported: Option<(Point2<f64>, f64)>,
}

impl Lookout {
    /// Takes one scan, in the track's frame. Gives the point of the track that is blocked when there is one to report.
    pub(crate) fn inspect(
        &mut self,
        sensitivity: &Sensitivity,
        track: &Track,
        sensor: Pose,
        echoes: impl IntoIterator<Item = Point2<f64>>,
        now: f64,
    ) -> Option<Point2<f64>> {
        let before = self.sighting.take();
        // The pose may be a scan older or newer than the echoes. In a turn, that moves far ones onto the road or off it.
        let turned = self.sensor.replace(sensor).map_or(0.0, |last| last.rotation.angle_to(&sensor.rotation).abs());
        let (origin, half_width) = (sensor * Point2::origin(), sensitivity.corridor_width / 2.0);
        let here = track.foot(origin, 0.0..track.length()).station;
        let ahead = here..track.length().min(here + sensitivity.range);
        // What lies off either end is behind the vehicle, or beyond where it will stop: the wall of a dead end.
        let stations: Vec<f64> = echoes
            .into_iter()
            .filter(|echo| (echo - origin).norm() * turned <= half_width / 2.0)
            .map(|echo| track.foot(echo, ahead.clone()))
            .filter(|foot| foot.offset <= half_width)
            .map(|foot| foot.station)
            .filter(|&station| ahead.start < station && station < ahead.end)
            .collect();
        let nearest = stations.iter().copied().reduce(f64::min).filter(|_| stations.len() >= sensitivity.min_echoes)?;

        let point = track.at(nearest);
        let same = |other: &Point2<f64>| (point - other).norm() <= SAME_OBSTACLE;
        let scans = 1 + before.filter(|(other, _)| same(other)).map_or(0, |(_, scans)| scans);
        self.sighting = Some((point, scans));
        let known = self.reported.is_some_and(|(other, at)| same(&other) && (0.0..REPEAT_AFTER).contains(&(now - at)));
        if scans < sensitivity.min_scans || known {
            return None;
        }
        self.reported = Some((point, now));
        Some(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WALL: [(f64, f64); 3] = [(3.0, -0.3), (3.0, 0.0), (3.0, 0.3)];

    /// The reports for scans one second apart, from the origin, on a road that goes 4 m east and then 10 m north.
    fn reports(scans: &[&[(f64, f64)]]) -> Vec<Option<(f64, f64)>> {
        reports_turning(0.0, scans)
    }

    fn reports_turning(turn_rate: f64, scans: &[&[(f64, f64)]]) -> Vec<Option<(f64, f64)>> {
        let track = Track::through(&[(0.0, 0.0), (4.0, 0.0), (4.0, 10.0)]);
        let mut lookout = Lookout::default();
        (scans.iter().zip((0..).map(f64::from)))
            .map(|(scan, now)| {
                let echoes = scan.iter().map(|&(x, y)| Point2::new(x, y));
                lookout.inspect(&Sensitivity::default(), &track, Pose::rotation(turn_rate * now), echoes, now)
            })
            .map(|report| report.map(|point| (point.x, point.y)))
            .collect()
    }

    #[test]
    fn far_echoes_are_not_trusted_in_a_fast_turn() {
        // At 3 m, 0.05 rad between scans is 0.15 m and 0.1 rad is 0.3 m; a quarter of the corridor is 0.25 m.
        assert_eq!(reports_turning(0.05, &[&WALL, &WALL]), [None, Some((3.0, 0.0))]);
        assert_eq!(reports_turning(0.1, &[&WALL, &WALL]), [None, None]);
    }

    #[test]
    fn a_wall_across_the_road_is_reported_once_confirmed_and_again_if_it_stays() {
        assert_eq!(reports(&[&WALL, &WALL, &WALL, &WALL]), [None, Some((3.0, 0.0)), None, Some((3.0, 0.0))]);
    }

    #[test]
    fn the_corridor_follows_the_road_round_a_corner() {
        let wall = [(3.8, 2.5), (4.1, 2.5)];
        assert_eq!(reports(&[&wall, &wall]), [None, Some((4.0, 2.5))]);
    }

    #[test]
    fn what_is_not_in_the_way_is_ignored() {
        let beside = [(2.0, 0.6), (2.1, 0.6)];
        let straight_on_past_the_corner = [(5.0, 0.0), (5.0, 0.1)];
        let behind = [(-0.3, 0.0), (-0.3, 0.1)];
        let out_of_range = [(4.0, 4.2), (4.1, 4.2)];
        for echoes in [&beside[..], &straight_on_past_the_corner, &behind, &out_of_range, &WALL[..1]] {
            assert_eq!(reports(&[echoes, echoes]), [None, None], "{echoes:?}");
        }
    }

    #[test]
    fn a_flicker_is_ignored() {
        assert_eq!(reports(&[&WALL, &[], &WALL]), [None, None, None]);
    }
}
