//! Sifts the vehicle's poses: drops the unsound and the old, and holds a sudden one back until it is borne out.

use std::time::Duration;

use nalgebra::Vector2;

use super::line::gap;
use super::{Now, Pose, Rules};
use crate::terrain::Point;
use crate::terrain::update::Time;

/// How many times its planned speed the vehicle might be doing.
pub(super) const HASTE: f64 = 2.0;

/// A pose that is believed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sighting {
    pub time: Time,
    pub point: Point,
    /// A unit vector.
    pub facing: Option<Vector2<f64>>,
}

/// From one believed pose to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    /// None if the vehicle cannot have driven from there.
    pub from: Option<Sighting>,
    pub to: Sighting,
}

#[derive(Debug, Default)]
pub(super) struct Sightings {
    latest: Option<Sighting>,
    /// A sudden pose, and when on the wall clock it is believed if no other has come.
    held: Option<(Sighting, Duration)>,
    last_arrival: Duration,
    /// Where the direction of travel was last taken.
    wake: Option<Point>,
}

impl Sightings {
    pub fn has_any(&self) -> bool {
        self.latest.is_some()
    }

    pub fn fresh(&self, now: Time, rules: &Rules) -> Option<Sighting> {
        let heard = self.held.map(|held| held.0).or(self.latest)?;
        self.latest.filter(|_| !is_stale(&heard, now, rules))
    }

    /// The moves that this pose makes believable, or why it is dropped. `speed` is the vehicle's as planned.
    pub fn admit(&mut self, now: Now, pose: Pose, speed: f64, rules: &Rules) -> Result<Vec<Move>, &'static str> {
        if !(pose.point.coords.norm_squared() + pose.heading.unwrap_or(0.0)).is_finite() {
            return Err("a pose that is not finite was dropped");
        }
        let facing = pose.heading.map(|heading| Vector2::new(heading.cos(), heading.sin()));
        let time = pose.stamp.map_or(now.clock, |stamp| stamp.min(now.clock));
        let seen = Sighting { time, point: pose.point, facing };
        if is_stale(&seen, now.clock, rules) {
            return Err("a pose older than pose_timeout was dropped; do its source and the planner use one clock?");
        }
        if self.held.map(|held| held.0).or(self.latest).is_some_and(|heard| heard.time > time) {
            return Ok(Vec::new());
        }
        let interval = now.wall.saturating_sub(std::mem::replace(&mut self.last_arrival, now.wall));
        let mut moves = Vec::new();
        if let Some(((held, _), latest)) = self.held.take().zip(self.latest)
            && gap(seen.point, held.point) < gap(seen.point, latest.point)
        {
            moves.push(self.believe(held, speed, rules));
        }
        if self.latest.is_some_and(|latest| is_sudden(&latest, &seen, speed, rules)) {
            let wait = interval.mul_f64(2.5).clamp(Duration::from_millis(200), Duration::from_millis(2500));
            self.held = Some((seen, now.wall + wait));
        } else {
            moves.push(self.believe(seen, speed, rules));
        }
        Ok(moves)
    }

    /// Believes a held pose whose wait has ended by `wall`.
    pub fn release(&mut self, wall: Duration, speed: f64, rules: &Rules) -> Option<Move> {
        let (held, _) = self.held.take_if(|held| held.1 <= wall)?;
        Some(self.believe(held, speed, rules))
    }

    fn believe(&mut self, mut to: Sighting, speed: f64, rules: &Rules) -> Move {
        let is_jump =
            |from: &Sighting| is_sudden(from, &to, speed, rules) && gap(from.point, to.point) > rules.max_pose_gap;
        let from = self.latest.filter(|from| !is_jump(from));
        let wake = from.and(self.wake).unwrap_or(to.point);
        let has_moved = gap(wake, to.point) > 2.0 * rules.arrival_radius;
        let travel = has_moved.then(|| (to.point - wake).xy().normalize());
        to.facing = to.facing.or(travel).or(from.and_then(|from| from.facing));
        (self.latest, self.wake) = (Some(to), Some(if has_moved { to.point } else { wake }));
        Move { from, to }
    }

    pub fn shift(&mut self, seconds: f64) {
        let held = self.held.iter_mut().map(|held| &mut held.0);
        self.latest.iter_mut().chain(held).for_each(|seen| seen.time = seen.time.plus(seconds));
    }
}

fn is_stale(seen: &Sighting, now: Time, rules: &Rules) -> bool {
    rules.pose_timeout > 0.0 && now.since(seen.time) > rules.pose_timeout
}

fn is_sudden(from: &Sighting, to: &Sighting, speed: f64, rules: &Rules) -> bool {
    gap(from.point, to.point) > rules.off_route_distance + HASTE * speed * to.time.since(from.time)
}
