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
    /// Real time, from any fixed start. The planner's process lives in it, so the heartbeat is timed by it.
    pub(crate) wall: f64,
}

/// Why the vehicle stands still.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Stop {
    #[error("the path is empty")]
    NoPath,
    #[error("there is no usable pose: {0}")]
    NoPose(String),
    #[error("the planner's heartbeat has ceased")]
    NoHeartbeat,
    #[error("the end of the path is reached")]
    Arrived,
}

/// Turns paths and poses into commands.
#[derive(Debug, Default)]
pub(crate) struct Follower {
    pursuit: Option<Pursuit>,
    /// The wall time until which the planner counts as alive.
    trusted_until: Option<f64>,
    speed_limit: Option<f64>,
    /// The last speed commanded, and the vehicle's time then.
    last: Option<(f64, f64)>,
}

impl Follower {
    /// Replaces the path. None means stop.
    pub(crate) fn follow(&mut self, track: Option<Track>) {
        self.pursuit = track.map(Pursuit::new);
    }

    /// Notes a sign of life that holds for `timeout` seconds, and the top speed on the road under the vehicle.
    pub(crate) fn hear_planner(&mut self, now: Moment, timeout: f64, speed_limit: Option<f64>) {
        (self.trusted_until, self.speed_limit) = (Some(now.wall + timeout), speed_limit);
    }

    /// What to do now, given a fresh pose or the reason why there is none.
    pub(crate) fn command(
        &mut self,
        handling: Handling,
        pose: Result<Pose, String>,
        now: Moment,
    ) -> Result<Command, Stop> {
        let (speed, since) = self.last.replace((0.0, now.vehicle)).unwrap_or((0.0, now.vehicle));
        let pursuit = self.pursuit.as_mut().ok_or(Stop::NoPath)?;
        let pose = pose.map_err(Stop::NoPose)?;
        self.trusted_until.filter(|&until| now.wall <= until).ok_or(Stop::NoHeartbeat)?;

        let max_speed = handling.max_speed.min(self.speed_limit.unwrap_or(f64::INFINITY));
        let seconds = (now.vehicle - since).clamp(0.0, LONGEST_STEP);
        let command = pursuit.steer(&Handling { max_speed, ..handling }, pose, speed, seconds).ok_or(Stop::Arrived)?;
        self.last = Some((command.speed, now.vehicle));
        Ok(command)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(vehicle: f64, wall: f64) -> Moment {
        Moment { vehicle, wall }
    }

    fn speed(follower: &mut Follower, now: Moment) -> Result<f64, Stop> {
        follower.command(Handling::default(), Ok(Pose::identity()), now).map(|command| command.speed)
    }

    fn about_to_leave() -> Follower {
        let mut follower = Follower::default();
        follower.follow(Some(Track::through(&[(0.0, 0.0), (50.0, 0.0)])));
        assert_eq!(speed(&mut follower, at(0.0, 0.0)), Err(Stop::NoHeartbeat));
        follower.hear_planner(at(0.0, 0.0), 3.0, None);
        follower
    }

    #[test]
    fn an_empty_path_stops_it() {
        let mut follower = about_to_leave();
        follower.follow(None);
        assert_eq!(speed(&mut follower, at(1.0, 1.0)), Err(Stop::NoPath));
    }

    #[test]
    fn a_lost_pose_stops_it_and_it_starts_again_from_rest() {
        let mut follower = about_to_leave();
        // 1 m/s² for half a second, twice; and for a quarter of a second after the stop.
        assert_eq!(speed(&mut follower, at(0.5, 0.5)), Ok(0.5));
        assert_eq!(speed(&mut follower, at(1.0, 1.0)), Ok(1.0));
        let stop = follower.command(Handling::default(), Err("stale".into()), at(1.25, 1.25));
        assert_eq!(stop, Err(Stop::NoPose("stale".into())));
        assert_eq!(speed(&mut follower, at(1.5, 1.5)), Ok(0.25));
    }

    #[test]
    fn the_heartbeat_is_timed_in_real_time() {
        let mut follower = about_to_leave();
        assert_eq!(speed(&mut follower, at(200.0, 3.0)), Ok(0.5));
        assert_eq!(speed(&mut follower, at(200.0, 3.1)), Err(Stop::NoHeartbeat));
    }

    #[test]
    fn keeps_to_the_speed_limit() {
        let mut follower = about_to_leave();
        follower.hear_planner(at(0.0, 0.0), 3.0, Some(0.3));
        assert_eq!(speed(&mut follower, at(0.5, 0.5)), Ok(0.3));
    }
}
