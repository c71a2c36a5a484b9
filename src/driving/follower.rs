//! Decides whether the vehicle may move at all: it needs a path, a fresh pose and a living planner.

use super::pursuit::Pursuit;
use super::{Command, Handling, Pose, Track};

/// The longest time over which one command gathers speed, in seconds.
const LONGEST_STEP: f64 = 0.5;

/// One instant on two clocks, in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// The vehicle's time, which a simulator may hurry, pause or set back.
    pub(crate) vehicle: f64,
    /// Real time, from any fixed start.
    pub(crate) wall: f64,
}

/// How long the follower goes on without news, in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timeouts {
    /// In the vehicle's time, because that is what makes a pose wrong.
    pub(crate) pose: f64,
    /// In real time, because that is what the planner's process lives in.
    pub(crate) heartbeat: f64,
}

/// Why the vehicle stands still.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Stop {
    #[error("the path is empty")]
    NoPath,
    #[error("the pose is missing or stale")]
    StalePose,
    #[error("the planner's heartbeat has ceased")]
    NoHeartbeat,
    #[error("the end of the path is reached")]
    Arrived,
}

/// Turns paths and poses into commands.
#[derive(Debug, Default)]
pub(crate) struct Follower {
    pursuit: Option<Pursuit>,
    /// The wall time of the last heartbeat.
    heartbeat: Option<f64>,
    speed_limit: Option<f64>,
    /// The last speed commanded, and the vehicle's time then.
    last: Option<(f64, f64)>,
}

impl Follower {
    /// Replaces the path. None means stop.
    pub(crate) fn follow(&mut self, track: Option<Track>) {
        self.pursuit = track.map(Pursuit::new);
    }

    /// Notes a sign of life from the planner, with the limit on the road that the vehicle is on.
    pub(crate) fn hear_planner(&mut self, now: Moment, speed_limit: Option<f64>) {
        (self.heartbeat, self.speed_limit) = (Some(now.wall), speed_limit);
    }

    /// What to do now, given the newest pose and the time at which it was true.
    pub(crate) fn command(
        &mut self,
        handling: Handling,
        timeouts: Timeouts,
        pose: Option<(Pose, f64)>,
        now: Moment,
    ) -> Result<Command, Stop> {
        let (speed, since) = self.last.replace((0.0, now.vehicle)).unwrap_or((0.0, now.vehicle));
        let pursuit = self.pursuit.as_mut().ok_or(Stop::NoPath)?;
        // A stamp far in the future is as useless as an old one: the clock was set back, or is not the pose's clock.
        let (pose, _) = pose
            .filter(|(pose, stamp)| (now.vehicle - stamp).abs() <= timeouts.pose && pose.to_matrix().sum().is_finite())
            .ok_or(Stop::StalePose)?;
        self.heartbeat.filter(|heard| now.wall - heard <= timeouts.heartbeat).ok_or(Stop::NoHeartbeat)?;

        let max_speed = handling.max_speed.min(self.speed_limit.unwrap_or(f64::INFINITY));
        let seconds = (now.vehicle - since).clamp(0.0, LONGEST_STEP);
        let command = pursuit.steer(&Handling { max_speed, ..handling }, pose, speed, seconds).ok_or(Stop::Arrived)?;
        self.last = Some((command.speed, now.vehicle));
        Ok(command)
    }
}

#[cfg(test)]
mod tests {
    use super::super::pursuit::tests::ROVER;
    use super::*;

    const START: Moment = Moment { vehicle: 100.0, wall: 0.0 };

    fn under_way() -> Follower {
        let mut follower = Follower::default();
        follower.follow(Some(Track::through(&[(0.0, 0.0), (50.0, 0.0)])));
        follower.hear_planner(START, None);
        assert_eq!(speed(&mut follower, 100.0, START), Ok(0.0));
        follower
    }

    fn speed(follower: &mut Follower, stamp: f64, now: Moment) -> Result<f64, Stop> {
        let timeouts = Timeouts { pose: 1.0, heartbeat: 3.0 };
        follower.command(ROVER, timeouts, Some((Pose::identity(), stamp)), now).map(|command| command.speed)
    }

    #[test]
    fn an_empty_path_stops_it() {
        let mut follower = under_way();
        follower.follow(None);
        assert_eq!(speed(&mut follower, 100.0, START), Err(Stop::NoPath));
    }

    #[test]
    fn a_stale_pose_stops_it_and_it_starts_again_from_rest() {
        let mut follower = under_way();
        let at = |vehicle| Moment { vehicle, wall: 0.0 };
        // 1 m/s² for half a second, twice.
        assert_eq!(speed(&mut follower, 100.0, at(100.5)), Ok(0.5));
        assert_eq!(speed(&mut follower, 100.0, at(101.0)), Ok(1.0));
        assert_eq!(speed(&mut follower, 100.0, at(101.25)), Err(Stop::StalePose));
        assert_eq!(speed(&mut follower, 101.5, at(101.5)), Ok(0.25));
        assert_eq!(speed(&mut follower, 101.5, at(5.0)), Err(Stop::StalePose));
    }

    #[test]
    fn a_pose_that_is_not_a_number_stops_it() {
        let pose = Some((Pose::translation(f64::NAN, 0.0), 100.0));
        let timeouts = Timeouts { pose: 1.0, heartbeat: 3.0 };
        assert_eq!(under_way().command(ROVER, timeouts, pose, START), Err(Stop::StalePose));
    }

    #[test]
    fn the_heartbeat_is_timed_in_real_time() {
        let mut follower = under_way();
        assert_eq!(speed(&mut follower, 200.0, Moment { vehicle: 200.0, wall: 3.0 }), Ok(0.5));
        assert_eq!(speed(&mut follower, 200.0, Moment { vehicle: 200.0, wall: 3.1 }), Err(Stop::NoHeartbeat));
    }

    #[test]
    fn keeps_to_the_speed_limit() {
        let mut follower = under_way();
        follower.hear_planner(START, Some(0.3));
        assert_eq!(speed(&mut follower, 100.5, Moment { vehicle: 100.5, wall: 0.5 }), Ok(0.3));
    }
}
