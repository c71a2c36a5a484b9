//! Pure pursuit (Coulter, 1992): steer on the arc that meets a point some way ahead on the track.
//!
//! Plain pursuit cuts off a dead end, since the point ahead comes back towards the vehicle. So the point never passes
//! a place where the track doubles back: the vehicle drives up to it, and turns on the spot.

use nalgebra::Point2;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Command, Pose, Track};

/// The vehicle turns on the spot when its aim is further off its heading than the first angle, until it is within
/// the second (radians).
const BEGIN_PIVOT: f64 = 1.0;
const END_PIVOT: f64 = 0.1;
/// What is left of a turn or an approach is closed at this rate (1/s), which is stable down to three poses a second.
const SETTLING_RATE: f64 = 3.0;

/// How a vehicle may be driven. The default suits a small rover.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Handling {
    /// The top speed, in m/s.
    #[schemars(range(min = 0.01))]
    pub(crate) max_speed: f64,
    /// The fastest turn, in rad/s.
    #[schemars(range(min = 0.01))]
    pub(crate) max_turn_rate: f64,
    /// For speeding up and for planned braking, in m/s². A stop for safety is commanded at once.
    #[schemars(range(min = 0.01))]
    pub(crate) acceleration: f64,
    /// The least distance along the path to the point aimed at, in metres.
    #[schemars(range(min = 0.05))]
    pub(crate) lookahead: f64,
    /// At speed, the point aimed at is this many seconds ahead.
    #[schemars(range(min = 0.0))]
    pub(crate) lookahead_time: f64,
    /// How near to the end of the path counts as there, in metres.
    #[schemars(range(min = 0.01))]
    pub(crate) tolerance: f64,
}

impl Default for Handling {
    fn default() -> Self {
        Self {
            max_speed: 2.0,
            max_turn_rate: 1.5,
            acceleration: 1.0,
            lookahead: 1.0,
            lookahead_time: 0.5,
            tolerance: 0.2,
        }
    }
}

/// One drive along one track.
#[derive(Debug)]
pub(super) struct Pursuit {
    track: Track,
    /// How far along the vehicle is, and where it was then.
    progress: Option<(f64, Point2<f64>)>,
    pivoting: bool,
}

impl Pursuit {
    pub(super) fn new(track: Track) -> Self {
        Self { track, progress: None, pivoting: false }
    }

    /// What a vehicle at `pose` and `speed` should do for the next `seconds`; nothing once it has arrived.
    pub(super) fn steer(&mut self, handling: &Handling, pose: Pose, speed: f64, seconds: f64) -> Option<Command> {
        let position = Point2::from(pose.translation.vector);
        let lookahead = handling.lookahead.max(speed * handling.lookahead_time);
        let (mut station, mut halt) = self.locate(position, lookahead);
        let left = |station: f64, halt: f64| (halt - station).max((self.track.at(halt) - position).norm());
        while left(station, halt) <= handling.tolerance && halt < self.track.length() {
            (station, halt) = (halt, self.track.next_halt(halt));
        }
        self.progress = Some((station, position));
        let left = left(station, halt);
        if left <= handling.tolerance {
            return None;
        }

        let aim = pose.inverse_transform_point(&self.track.at(halt.min(station + lookahead))).coords;
        let bearing = aim.y.atan2(aim.x);
        self.pivoting = bearing.abs() > if self.pivoting { END_PIVOT } else { BEGIN_PIVOT };
        if self.pivoting {
            let turn_rate = (SETTLING_RATE * bearing).clamp(-handling.max_turn_rate, handling.max_turn_rate);
            return Some(Command { speed: 0.0, turn_rate });
        }
        let curvature = 2.0 * aim.y / aim.norm_squared().max(f64::EPSILON);
        let speed = (speed + handling.acceleration * seconds)
            .min(handling.max_speed)
            .min(handling.max_turn_rate / curvature.abs())
            .min((2.0 * handling.acceleration * left).sqrt())
            .min(SETTLING_RATE * left);
        Some(Command { speed, turn_rate: speed * curvature })
    }

    /// The vehicle's station, and that of the next halt. It is sought just ahead of the last one, so that a track
    /// which crosses itself or ends where it began is driven whole.
    fn locate(&self, position: Point2<f64>, lookahead: f64) -> (f64, f64) {
        let Some((station, was)) = self.progress else {
            // A track begins at the vehicle, unless it was published some time ago.
            let near = self.track.foot(position, 0.0..2.0 * lookahead);
            let anywhere = self.track.foot(position, 0.0..self.track.length());
            let station = if near.offset <= anywhere.offset + lookahead { near.station } else { anywhere.station };
            return (station, self.track.next_halt(station));
        };
        let halt = self.track.next_halt(station);
        let reach = station + lookahead + (position - was).norm();
        // Stay short of the halt: only coming within the tolerance of it passes it.
        (self.track.foot(position, station..reach.min(halt.next_down()).max(station)).station, halt)
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector2;
    use rand::{Rng, SeedableRng};

    use super::*;

    /// Drives to the end at ten poses a second, checks the limits of handling, and gives the positions passed.
    fn drive(handling: &Handling, points: &[(f64, f64)], mut pose: Pose) -> Vec<Point2<f64>> {
        let mut pursuit = Pursuit::new(Track::through(points));
        let (mut speed, mut passed) = (0.0, vec![pose.translation.vector.into()]);
        while let Some(command) = pursuit.steer(handling, pose, speed, 0.1) {
            assert!((0.0..=handling.max_speed.min(speed + 0.1 * handling.acceleration)).contains(&command.speed));
            assert!(command.turn_rate.abs() <= handling.max_turn_rate + 1e-9);
            assert!(passed.len() < 20_000, "never arrived on {points:?}");
            (pose, speed) = (command.applied(pose, 0.1), command.speed);
            passed.push(pose.translation.vector.into());
        }
        passed
    }

    fn miss(passed: &[Point2<f64>], (x, y): (f64, f64)) -> f64 {
        passed.iter().map(|point| (point - Point2::new(x, y)).norm()).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn drives_to_the_very_end_of_a_dead_end_and_turns_round() {
        let passed = drive(&Handling::default(), &[(0.0, 0.0), (10.0, 0.0), (2.0, 0.0)], Pose::identity());
        assert!(miss(&passed, (10.0, 0.0)) <= 0.2);
        assert!(miss(&passed[passed.len() - 1..], (2.0, 0.0)) <= 0.2);
        assert!(passed.iter().all(|point| point.y.abs() < 0.1 && point.x < 10.1));
    }

    #[test]
    fn a_round_trip_is_not_over_before_it_begins() {
        let square = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)];
        let passed = drive(&Handling::default(), &square, Pose::translation(0.0, 0.1));
        assert!(square.iter().all(|&corner| miss(&passed, corner) < 0.5));
    }

    #[test]
    fn joins_an_old_track_where_the_vehicle_now_is() {
        let passed = drive(&Handling::default(), &[(0.0, 0.0), (50.0, 0.0)], Pose::translation(30.0, 0.5));
        assert!(passed.iter().all(|point| point.x >= 30.0));
    }

    #[test]
    fn a_single_point_is_driven_to() {
        assert!(miss(&drive(&Handling::default(), &[(-3.0, 4.0)], Pose::identity()), (-3.0, 4.0)) <= 0.2);
    }

    #[test]
    fn keeps_close_to_random_tracks_and_passes_every_corner() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let car = Handling { max_speed: 10.0, acceleration: 3.0, ..Handling::default() };
        for (handling, allowed) in [(Handling::default(), 0.6), (car, 2.5)] {
            for _ in 0..20 {
                let mut points = vec![(0.0, 0.0)];
                points.extend((0..6).map(|_| (random.random_range(-20.0..20.0), random.random_range(-20.0..20.0))));
                let passed = drive(&handling, &points, Pose::new(Vector2::zeros(), random.random_range(-3.0..3.0)));
                let track = Track::through(&points);
                assert!(passed.iter().all(|&point| track.foot(point, 0.0..track.length()).offset < allowed));
                assert!(points.iter().all(|&corner| miss(&passed, corner) < allowed), "{points:?}");
            }
        }
    }
}
