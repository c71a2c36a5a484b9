//! A route that is being driven, and how far along it the vehicle is.

use std::collections::VecDeque;

use super::Rules;
use super::line::{Foot, Line, gap};
use super::sighting::{HASTE, Move};
use crate::mission::Itinerary;
use crate::terrain::{EdgeIx, Graph, Point, Position, Step};

/// How much longer than the straight line between two poses a drive may be, for them to say that it was driven.
/// A right-angled corner makes 1.41.
const MAX_DETOUR: f64 = 1.6;

/// The route is followed one leg at a time, so where it crosses or retraces itself, only the present leg can match.
/// A leg ends at a waypoint, at the goal, or where the route turns round.
#[derive(Clone, Debug)]
pub(super) struct Course {
    origin: Position,
    steps: Vec<Step>,
    /// Those still to come: the waypoint, and after how many steps.
    services: VecDeque<(usize, usize)>,
    /// After how many steps the route turns round with no waypoint to serve, for those turns still to come.
    turns: VecDeque<usize>,
    line: Line,
    /// The station at which each step begins, and one more for the end.
    marks: Vec<f64>,
    /// The step with which the present leg begins.
    leg: usize,
    /// The step that the vehicle is on, or one past the last.
    step: usize,
    pub station: f64,
    farthest: f64,
    /// How far off the vehicle still is, if it set out from beside the road.
    lead_in: f64,
}

/// What a move means for the present leg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fix {
    /// The vehicle is at this station.
    On(f64),
    /// It is at the leg's end.
    Arrived,
    /// It went by the leg's end between the two poses.
    Passed,
    Off,
}

impl Course {
    /// The itinerary names waypoints as the mission does.
    pub fn new(graph: &Graph, origin: Position, itinerary: Itinerary, vehicle: Option<Point>) -> Course {
        let (mut line, mut marks) = (Line::new(graph.locate(origin), []), vec![0.0]);
        for &step in &itinerary.steps {
            line.extend(graph.step_polyline(step));
            marks.push(line.length());
        }
        let lead_in = vehicle.map_or(0.0, |vehicle| gap(vehicle, line.at(0.0)));
        let (steps, services): (_, VecDeque<_>) = (itinerary.steps, itinerary.services.into());
        let turns_round = |&index: &usize| {
            steps[index].way == graph.opposite(steps[index - 1].way)
                || (marks[index] < marks[index + 1] && line.doubles_back(marks[index]))
        };
        let is_unserved = |&index: &usize| services.iter().all(|service| service.1 != index);
        let turns = (1..steps.len()).filter(turns_round).filter(is_unserved).collect();
        Course { origin, steps, services, turns, line, marks, leg: 0, step: 0, station: 0.0, farthest: 0.0, lead_in }
    }

    /// None on the last leg, which ends at the goal.
    pub fn next_waypoint(&self) -> Option<usize> {
        self.services.front().map(|service| service.0)
    }

    fn last_of_leg(&self) -> usize {
        let service = self.services.front().map_or(self.steps.len(), |service| service.1);
        self.turns.front().map_or(service, |&turn| turn.min(service))
    }

    /// Whether the leg ends where the route turns round, short of the next waypoint.
    pub fn ends_in_turn(&self) -> bool {
        self.turns.front() == Some(&self.last_of_leg())
    }

    /// Begins the leg after a turn.
    pub fn turn(&mut self) {
        self.leg = self.turns.pop_front().unwrap_or(self.leg);
    }

    pub fn leg_end(&self) -> f64 {
        self.marks[self.last_of_leg()]
    }

    pub fn line(&self) -> &Line {
        &self.line
    }

    /// Takes a waypoint off the course, as served or no longer wanted.
    pub fn strike(&mut self, waypoint: usize) {
        let Some(at) = self.services.iter().position(|service| service.0 == waypoint) else { return };
        let index = self.services.remove(at).map_or(0, |service| service.1);
        if index == self.step {
            self.leg = index;
        } else if index < self.steps.len() && self.services.iter().all(|service| service.1 != index) {
            // The route may well double back there.
            self.turns.insert(self.turns.partition_point(|&turn| turn < index), index);
        }
    }

    fn fraction(&self) -> f64 {
        let Some(step) = self.steps.get(self.step) else { return 0.0 };
        let part = (self.station - self.marks[self.step]) / (self.marks[self.step + 1] - self.marks[self.step]);
        if part > 0.0 { step.from + (step.to - step.from) * part } else { step.from }
    }

    /// What is left of the step that the vehicle is on.
    pub fn present_step(&self) -> Option<Step> {
        self.steps.get(self.step).map(|&step| Step { from: self.fraction(), ..step })
    }

    pub fn position(&self, graph: &Graph) -> Position {
        match (self.present_step(), self.steps.last()) {
            (Some(step), _) => graph.position(step.way, step.from),
            (None, Some(last)) => graph.position(last.way, last.to),
            (None, None) => self.origin,
        }
    }

    pub fn ahead(&self) -> &[Step] {
        &self.steps[self.step..]
    }

    /// The rest, from [`position`](Self::position).
    pub fn rest(&self) -> Itinerary {
        let steps = self.present_step().into_iter().chain(self.ahead().iter().copied().skip(1)).collect();
        Itinerary { steps, services: self.services.iter().map(|&(stop, index)| (stop, index - self.step)).collect() }
    }

    /// The station at which the first step ahead that is not `open` begins, and its edge.
    pub fn barrier(&self, open: impl Fn(&Step) -> bool) -> Option<(f64, EdgeIx)> {
        let index = self.step + self.ahead().iter().position(|step| !open(step))?;
        Some((self.marks[index], self.steps[index].way.edge()))
    }

    /// Moves to a station of the present leg. Returns what lies between, and whether that was driven forwards.
    pub fn advance(&mut self, station: f64) -> (Vec<Step>, bool) {
        let before = (self.step, self.fraction());
        // A step's last hair counts as driven, so that no step of no length is left.
        let reached = self.marks.partition_point(|&mark| mark <= station + 1e-6).saturating_sub(1);
        self.step = reached.clamp(self.leg, self.last_of_leg());
        self.station =
            if self.step == self.last_of_leg() { self.leg_end() } else { station.max(self.marks[self.step]) };
        self.farthest = self.farthest.max(self.station);
        let after = (self.step, self.fraction());
        let (first, last) = if before <= after { (before, after) } else { (after, before) };
        let part = |index: usize| {
            let step = self.steps.get(index)?;
            let from = if index == first.0 { first.1 } else { step.from };
            let to = if index == last.0 { last.1 } else { step.to };
            (from < to).then_some(Step { way: step.way, from, to })
        };
        ((first.0..=last.0).filter_map(part).collect(), before <= after)
    }

    /// Judges a move that began at the station `began`. `can_pass` says whether the leg's end may be served in
    /// going by, so many seconds ago.
    pub fn judge(
        &mut self,
        moved: &Move,
        began: f64,
        can_pass: impl Fn(f64) -> bool,
        speed: f64,
        rules: &Rules,
    ) -> Fix {
        let (radius, width) = (rules.arrival_radius, rules.off_route_distance);
        let (point, end) = (moved.to.point, self.leg_end());
        let hop = moved.from.map(|from| gap(from.point, point));
        let rearmost = self.farthest - width;
        let (from, reach) = (self.marks[self.leg].max(rearmost), hop.map_or(end, |hop| began + 2.0 * (hop + width)));
        // Where the leg comes close to itself, the part that needs neither a leap nor a retreat is the likelier.
        let leap = |station: f64| {
            let retreat = (self.farthest - station).max(0.0);
            hop.map_or(0.0, |hop| 0.2 * ((station - began).abs() - hop).max(0.0) + 0.6 * retreat)
        };
        let fits = |foot: &Foot| foot.offset <= width + self.lead_in && foot.station > rearmost;
        let near = self.line.foot(point, from, reach.max(from).min(end), leap);
        let anywhere = || self.line.foot(point, from, end, |_| 0.0);
        let here = if fits(&near) && (near.station < reach || reach >= end) { near } else { anywhere() };

        if gap(point, self.line.at(end)) <= radius && end - here.station <= 2.0 * radius {
            self.lead_in = 0.0;
            return Fix::Arrived;
        }
        if self.went_by(moved, began, &here, speed, rules).is_some_and(can_pass) {
            return Fix::Passed;
        }
        if !fits(&here) {
            return Fix::Off;
        }
        self.lead_in = self.lead_in.min(here.offset);
        Fix::On(here.station)
    }

    /// Whether the leg's end fell between two poses, and if so how long before the second.
    fn went_by(&self, moved: &Move, began: f64, here: &Foot, speed: f64, rules: &Rules) -> Option<f64> {
        let (from, to, radius, end) = (moved.from?, moved.to, rules.arrival_radius, self.leg_end());
        let (hop, seconds, target) = (gap(from.point, to.point), to.time.since(from.time), self.line.at(end));
        let (inbound, outbound) = (gap(from.point, target).max(end - began), gap(target, to.point));
        let ago = seconds * outbound / (inbound + outbound);
        // The longest drive that the two positions suggest, and the longest that the time allows.
        let direct = MAX_DETOUR * hop + 2.0 * radius;
        let timely = (HASTE * speed * seconds + radius).min(rules.max_pose_gap.max(3.0 * hop));
        if inbound + outbound > direct.max(timely) {
            return None;
        }
        let chord = Line::new(from.point, [to.point]);
        if inbound + outbound <= direct && chord.foot(target, 0.0, hop, |_| 0.0).offset <= radius {
            return Some(ago);
        }
        let farthest = (began + direct.max(timely)).min(self.line.length());
        let there = self.line.foot(to.point, end, farthest.max(end), |station| 0.01 * (station - end));
        let faces = |foot: &Foot| to.facing.map_or(0.0, |facing| facing.dot(&foot.direction));
        let has_turned = faces(&there) > 0.7 && faces(here) < -0.7 && there.offset <= here.offset + radius;
        let is_beyond = there.offset + radius / 2.0 < here.offset || (has_turned && there.station - began <= timely);
        (is_beyond && there.station > end && there.offset <= rules.off_route_distance).then_some(ago)
    }

    /// The line from the vehicle up to a station. It slants onto the road, and never leads back to it.
    pub fn ahead_of(&self, vehicle: Option<Point>, until: f64, rules: &Rules) -> Line {
        let foot = self.line.at(self.station);
        let vehicle = vehicle.unwrap_or(foot);
        let slant = (2.0 * gap(vehicle, foot)).min(rules.off_route_distance);
        let join = (self.station + slant).min(self.line.next_corner(self.station)).min(self.leg_end()).min(until);
        Line::new(vehicle, self.line.between(join.max(self.station), until))
    }
}
