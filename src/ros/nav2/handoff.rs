//! Decides when Nav2's controller gets a path, and what follows when it gives one up. No I/O, and no clock of its own.

use std::time::{Duration, Instant};

use nalgebra::Point2;

use super::stretch::Stretch;
use crate::driving::Track;

/// How long after a failure the same leg is offered again.
const RETRY: Duration = Duration::from_secs(1);
/// A vehicle that has come this many metres since its controller last found no way on is not stuck.
const PROGRESS: f64 = 0.5;

/// How the controller's work on the newest path ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Arrived,
    /// The vehicle has not moved for as long as Nav2's progress checker allows.
    Stuck,
    /// No safe command just now. Someone walking past causes this too.
    Obstructed,
    /// Cancelled, and not by us.
    Cancelled,
    /// Anything that says nothing about the road.
    Fault,
}

/// What the controller should be told.
#[derive(Debug)]
pub(super) enum Order {
    Follow(Stretch),
    Stop,
}

/// When a road counts as blocked, and where.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blockage {
    /// Seconds for which the controller may stay obstructed.
    pub patience: f64,
    /// Metres ahead of the vehicle at which the obstacle is taken to stand.
    pub distance: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Controller {
    #[default]
    Idle,
    /// It has a path, which may end short of the leg's end, and may be of an older leg.
    Following {
        partial: bool,
        outdated: bool,
    },
    RestingUntil(Instant),
    /// Someone else stopped it, and that stands until the planner stops too or has another mission.
    Overruled,
}

#[derive(Debug, Default)]
pub(super) struct HandOff {
    leg: Option<Track>,
    /// Whether the vehicle may have come along the leg since it was published.
    leg_has_aged: bool,
    mission: u64,
    vehicle: Option<Point2<f64>>,
    controller: Controller,
    /// When, in ROS time, and where the controller first found no way on.
    obstructed: Option<(f64, Point2<f64>)>,
}

impl HandOff {
    pub fn set_leg(&mut self, leg: Option<Track>) {
        self.controller = match self.controller {
            Controller::Following { partial, .. } => Controller::Following { partial, outdated: true },
            Controller::Overruled if leg.is_some() => Controller::Overruled,
            _ => Controller::Idle,
        };
        (self.leg, self.leg_has_aged) = (leg, false);
    }

    pub fn set_progress(&mut self, mission: u64, vehicle: Option<Point2<f64>>) {
        if mission != self.mission {
            self.obstructed = None;
            if self.controller == Controller::Overruled {
                self.controller = Controller::Idle;
            }
        }
        (self.mission, self.vehicle) = (mission, vehicle);
    }

    /// The next order, if one is due. `may_drive` says that the planner is alive and wants the vehicle to move.
    pub fn order(&mut self, now: Instant, may_drive: bool) -> Option<Order> {
        let Some(leg) = self.leg.as_ref().filter(|_| may_drive) else {
            self.obstructed = None;
            let following = matches!(self.controller, Controller::Following { .. });
            return following.then(|| {
                self.controller = Controller::Idle;
                Order::Stop
            });
        };
        match self.controller {
            Controller::Following { outdated: false, .. } | Controller::Overruled => return None,
            Controller::RestingUntil(then) if now < then => return None,
            _ => {}
        }
        // Nav2 looks for the vehicle only along the first few metres of a path.
        let stretch = Stretch::of(leg, if self.leg_has_aged { self.station(leg) } else { 0.0 });
        self.controller = Controller::Following { partial: stretch.partial, outdated: false };
        self.leg_has_aged = true;
        Some(Order::Follow(stretch))
    }

    /// Takes note of how the newest path ended. Returns where the road is blocked, if it is.
    pub fn ended(&mut self, ending: Ending, now: Instant, ros_time: f64, blockage: Blockage) -> Option<Point2<f64>> {
        let Controller::Following { partial, outdated: false } = self.controller else { return None };
        self.controller = match ending {
            Ending::Arrived if partial => Controller::Idle,
            Ending::Cancelled => Controller::Overruled,
            _ => Controller::RestingUntil(now + RETRY),
        };
        let leg = self.leg.as_ref()?;
        let station = self.station(leg);
        let here = leg.at(station);
        let earlier = self.obstructed.take().filter(|&(then, at)| then <= ros_time && (at - here).norm() < PROGRESS);
        let first = earlier.unwrap_or((ros_time, here));
        match ending {
            Ending::Obstructed if ros_time - first.0 < blockage.patience => self.obstructed = Some(first),
            // The leg's end may be a junction, which lies on other roads too.
            Ending::Obstructed | Ending::Stuck => {
                return Some(leg.at(station + blockage.distance.min(0.9 * (leg.length() - station))));
            }
            Ending::Fault => self.obstructed = earlier,
            Ending::Arrived | Ending::Cancelled => {}
        }
        None
    }

    fn station(&self, leg: &Track) -> f64 {
        self.vehicle.map_or(0.0, |vehicle| leg.foot(vehicle, 0.0..leg.length()).station)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLOCKAGE: Blockage = Blockage { patience: 10.0, distance: 1.0 };

    fn road() -> Option<Track> {
        Track::new([Point2::origin(), Point2::new(20.0, 0.0)])
    }

    /// Fails once with the vehicle at `x` on a road from 0 to 20, and gives the x of the closure.
    fn fail(handoff: &mut HandOff, ending: Ending, x: f64, ros_time: f64) -> Option<f64> {
        handoff.set_leg(road());
        handoff.set_progress(1, Some(Point2::new(x, 0.2)));
        assert!(matches!(handoff.order(Instant::now(), true), Some(Order::Follow(_))));
        handoff.ended(ending, Instant::now(), ros_time, BLOCKAGE).map(|point| point.x)
    }

    #[test]
    fn an_obstruction_closes_the_road_only_when_it_lasts_in_one_place() {
        let mut handoff = HandOff::default();
        assert_eq!(fail(&mut handoff, Ending::Obstructed, 2.0, 0.0), None);
        // Three metres on, the ten seconds start again.
        assert_eq!(fail(&mut handoff, Ending::Obstructed, 5.0, 11.0), None);
        assert_eq!(fail(&mut handoff, Ending::Fault, 5.0, 30.0), None);
        assert_eq!(fail(&mut handoff, Ending::Obstructed, 5.0, 31.0), Some(6.0));
        assert_eq!(fail(&mut handoff, Ending::Obstructed, 5.0, 32.0), None);
    }

    #[test]
    fn a_closure_stays_short_of_the_junction_at_the_end_of_the_leg() {
        assert_eq!(fail(&mut HandOff::default(), Ending::Stuck, 19.0, 0.0), Some(19.9));
    }

    #[test]
    fn the_failure_of_an_old_path_closes_nothing_on_a_new_one() {
        let (mut handoff, now) = (HandOff::default(), Instant::now());
        handoff.set_leg(road());
        handoff.order(now, true);
        handoff.set_leg(road());
        assert_eq!(handoff.ended(Ending::Stuck, now, 0.0, BLOCKAGE), None);
        assert!(matches!(handoff.order(now, true), Some(Order::Follow(_))));
    }

    #[test]
    fn a_retry_waits_and_then_begins_at_the_vehicle() {
        let mut handoff = HandOff::default();
        let before = Instant::now();
        fail(&mut handoff, Ending::Fault, 8.0, 0.0);
        assert!(handoff.order(before, true).is_none());
        let Some(Order::Follow(stretch)) = handoff.order(Instant::now() + RETRY, true) else { panic!("no retry") };
        assert_eq!(stretch.poses[0].0, Point2::new(8.0, 0.0));
    }
}
