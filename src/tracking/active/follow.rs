//! Follows the vehicle along its course: serves the waypoints in their turn, and counts what is spent.

use super::{Active, Perch};
use crate::terrain::{Cost, Graph, MetricId, Position, Step};
use crate::tracking::course::{Course, Fix};
use crate::tracking::line::gap;
use crate::tracking::sighting::Move;
use crate::tracking::world::World;

/// The most times that one edge is charged for a drive between two poses off the course.
const MAX_EDGES_UNSEEN: f64 = 1e4;

impl Active {
    /// The length of the edge under the vehicle over its duration.
    pub fn planned_speed(&self, graph: &Graph) -> Option<f64> {
        let way = self.course.as_ref()?.ahead().first()?.way;
        let [length, duration] = [MetricId::LENGTH, MetricId::DURATION].map(|metric| graph.cost(way, metric).0 as f64);
        Some(length / duration).filter(|speed| speed.is_finite() && *speed > 0.0)
    }

    pub fn follow(&mut self, world: &mut World, moved: &Move) {
        let Some(graph) = world.graph().filter(|_| self.done.is_none()) else { return };
        self.is_assumed = false;
        if let Some((waypoint, _)) = self.charter.serving {
            let hold = world.rules.off_route_distance.max(2.0 * world.rules.arrival_radius);
            if self.places.calls[waypoint].is_some_and(|place| gap(graph.locate(place), moved.to.point) <= hold) {
                return;
            }
            (self.charter.serving, self.checked) = (None, None);
            world.note(format!("the vehicle left waypoint {waypoint} before it was served"));
        }
        if self.course.is_some() { self.follow_course(world, &graph, moved) } else { self.roam(world, &graph, moved) }
    }

    /// Matches the vehicle, where it stands, to a leg that has just begun.
    pub(super) fn follow_in_place(&mut self, world: &mut World) {
        if let Some(to) = world.vehicle() {
            self.follow(world, &Move { from: Some(to), to });
        }
    }

    fn follow_course(&mut self, world: &mut World, graph: &Graph, moved: &Move) {
        let speed = self.planned_speed(graph).unwrap_or(0.0).max(graph.vehicle().speed);
        let (began, elapsed) =
            (self.course.as_ref().map_or(0.0, |it| it.station), self.charter.elapsed(world.now.clock));
        while let Some(course) = &mut self.course {
            let (is_turn, end) = (course.ends_in_turn(), course.leg_end());
            let next = course.next_waypoint().filter(|_| !is_turn);
            let hours = next.and_then(|waypoint| self.charter.hours(waypoint));
            let is_in_time = |time: Cost| hours.is_none_or(|hours| hours.latest.is_none_or(|latest| time <= latest));
            let can_pass = |ago: f64| {
                let time = (elapsed - MetricId::DURATION.cost(ago)).max(Cost::ZERO);
                is_in_time(time) && hours.is_none_or(|hours| hours.dwell == Cost::ZERO && hours.earliest <= time)
            };
            let fix = course.judge(moved, began, can_pass, speed, &world.rules);
            match fix {
                Fix::On(station) => return self.drive_to(world, graph, station, moved),
                Fix::Off => return self.stray(world, graph, moved),
                Fix::Arrived | Fix::Passed => self.drive_to(world, graph, end, moved),
            }
            self.checked = None;
            match next {
                _ if is_turn => self.course.iter_mut().for_each(Course::turn),
                Some(waypoint) if fix == Fix::Passed || can_pass(0.0) => self.serve(world, waypoint),
                Some(waypoint) => return self.charter.serving = is_in_time(elapsed).then_some((waypoint, elapsed.0)),
                None if self.charter.unserved().is_empty() => self.finish(world),
                None => return,
            }
        }
    }

    /// Ends a wait and a dwell whose time is up.
    pub(super) fn attend(&mut self, world: &mut World) {
        let Some((waypoint, arrived)) = self.charter.serving else { return };
        let ends = self.charter.hours(waypoint).map(|hours| hours.earliest.max(Cost(arrived)) + hours.dwell);
        if ends.is_some_and(|ends| ends <= self.charter.elapsed(world.now.clock)) {
            self.serve(world, waypoint);
            self.follow_in_place(world);
        }
    }

    fn serve(&mut self, world: &mut World, waypoint: usize) {
        self.charter.served.push(waypoint);
        world.note(format!("served waypoint {waypoint}"));
        self.strike(world, waypoint);
    }

    /// Takes note that a waypoint is no longer due.
    pub(super) fn strike(&mut self, world: &mut World, waypoint: usize) {
        self.charter.serving.take_if(|serving| serving.0 == waypoint);
        self.course.iter_mut().for_each(|course| course.strike(waypoint));
        self.outlook.schedule.retain(|appointment| appointment.waypoint != waypoint);
        self.checked = None;
        self.replans.interrupt();
        if self.halted.is_some() {
            self.want(format!("waypoint {waypoint} is no longer due"));
        }
        if !self.charter.has_goal() && self.charter.unserved().is_empty() {
            self.finish(world);
        }
    }

    fn finish(&mut self, world: &mut World) {
        (self.done, self.course, self.perch) = (Some(world.now.clock), None, None);
        (self.trouble, self.halted, self.replans) = (None, None, Default::default());
        world.note("the mission is done".into());
    }

    fn drive_to(&mut self, world: &mut World, graph: &Graph, station: f64, moved: &Move) {
        let Some(course) = &mut self.course else { return };
        let (steps, is_driven) = course.advance(station);
        for step in steps {
            self.charge(world, graph, step, is_driven);
            if moved.from.is_none() {
                // A jump says nothing of the roads in between.
                self.entered = None;
            } else if is_driven && step.from == 0.0 {
                self.entered = Some(step.way);
            }
            let is_doubtful = graph.cost(step.way, MetricId::UNCERTAINTY) > Cost::ZERO;
            if is_driven && is_doubtful && step.to == 1.0 && self.entered == Some(step.way) {
                world.atlas.confirm(step.way.edge());
            }
        }
    }

    fn charge(&mut self, world: &mut World, graph: &Graph, step: Step, is_driven: bool) {
        self.charter.charge(graph, step, is_driven);
        let energy = graph.step_cost(step, MetricId::ENERGY);
        let before = world.allowance();
        world.battery = world.battery.map(|held| if is_driven { held - energy } else { held + energy });
        let used = before.zip(world.allowance()).map_or(Cost::ZERO, |(before, after)| before - after);
        self.replans.allowance = self.replans.allowance.map(|allowed| (allowed - used).max(Cost::ZERO));
    }

    fn stray(&mut self, world: &mut World, graph: &Graph, moved: &Move) {
        self.abandon(world, graph);
        // What it drove since it left the course is charged from there.
        self.perch = self.perch.map(|perch| Perch { charged: graph.locate(perch.place), ..perch });
        self.reperch(world, graph, moved);
        self.replans.interrupt();
        self.want(if moved.from.is_some() { "the vehicle left the route" } else { "the vehicle's pose jumped" });
    }

    /// Follows a vehicle that has no course.
    fn roam(&mut self, world: &mut World, graph: &Graph, moved: &Move) {
        let before = self.perch;
        if before.is_none_or(|perch| gap(perch.seen, moved.to.point) > world.rules.arrival_radius) {
            self.reperch(world, graph, moved);
            if self.halted.is_some() && self.perch.map(|perch| perch.place) != before.map(|perch| perch.place) {
                self.want("the vehicle has moved");
            }
        }
    }

    /// Finds the vehicle anew, and charges what it has moved at the rate of the road where it is now.
    fn reperch(&mut self, world: &mut World, graph: &Graph, moved: &Move) {
        let charged = self.perch.filter(|_| moved.from.is_some()).map(|perch| perch.charged);
        self.find_perch(world, graph);
        self.entered = None;
        let Some((perch, charged)) = self.perch.zip(charged) else { return };
        let metres = gap(charged, perch.seen);
        if metres <= world.rules.off_route_distance {
            return self.perch = Some(Perch { charged, ..perch });
        }
        let ways = match perch.place {
            Position::Vertex(vertex) => graph.ways_from(vertex).to_vec(),
            Position::Edge { edge, .. } => vec![edge.forward(), edge.backward()],
        };
        let nearness = |way| -gap(graph.point(graph.tail(way)), charged) + gap(graph.point(graph.head(way)), charged);
        let Some(way) = ways.into_iter().max_by(|a, b| nearness(*a).total_cmp(&nearness(*b))) else { return };
        let length: f64 = graph.polyline(way).windows(2).map(|pair| gap(pair[0], pair[1])).sum();
        // An edge with next to no length, such as a lift, gives no rate.
        let times = if length < 0.1 { 1.0 } else { (metres / length).min(MAX_EDGES_UNSEEN) };
        for done in 0..times.ceil() as usize {
            self.charge(world, graph, Step { way, from: 0.0, to: (times - done as f64).min(1.0) }, true);
        }
    }
}
