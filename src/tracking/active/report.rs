//! Tells how the mission stands, and what the vehicle may drive.

use std::time::Duration;

use super::Active;
use crate::solver::advice::Explanation;
use crate::terrain::{Cost, Graph, MetricId, Point};
use crate::tracking::course::Course;
use crate::tracking::world::World;
use crate::tracking::{Offer, Pin, Progress, Scene, State};

/// What the vehicle is to be told.
pub(in crate::tracking) enum Guidance<'a> {
    Stop,
    /// A new route is expected in a moment, so what it was last told stands.
    Unchanged,
    /// The course with that serial number, as far as the station `end`; its leg only as far as `leg_end`.
    Drive {
        course: &'a Course,
        serial: u64,
        end: f64,
        leg_end: Option<f64>,
    },
}

impl Active {
    pub fn state(&self, world: &World) -> State {
        match () {
            () if self.done.is_some() => State::Done,
            () if self.is_paused => State::Paused,
            () if !self.is_located(world) => State::NoPose,
            () if self.halted.is_some() => State::NoRoute,
            () if self.course.is_none() => State::Planning,
            () if self.charter.serving.is_some() => State::Waiting,
            () => State::Driving,
        }
    }

    /// How soon the vehicle must be told something else if no route comes.
    pub fn grace_left(&self, world: &World) -> Option<Duration> {
        self.trouble?.grace_left(world.now)
    }

    pub fn guidance(&self, world: &World) -> Guidance<'_> {
        let (state, rules) = (self.state(world), &world.rules);
        let is_in_grace = self.grace_left(world).is_some();
        let Some(course) = self.course.as_ref().filter(|_| matches!(state, State::Driving | State::Waiting)) else {
            return if state == State::Planning && is_in_grace { Guidance::Unchanged } else { Guidance::Stop };
        };
        let cut = self.trouble.and_then(|trouble| trouble.barrier).map(|barrier| barrier - rules.stop_margin);
        match cut {
            Some(cut) if cut <= course.station => Guidance::Stop,
            _ if is_in_grace && cut.is_none_or(|cut| cut - course.station > rules.off_route_distance) => {
                Guidance::Unchanged
            }
            _ => {
                let end = cut.unwrap_or(course.line().length());
                let leg_end = Some(end.min(course.leg_end())).filter(|_| state == State::Driving);
                Guidance::Drive { course, serial: self.serial, end, leg_end }
            }
        }
    }

    /// The id of the edge under the vehicle, and its speed limit.
    pub fn edge(&self, graph: &Graph) -> Option<(u64, Option<f64>)> {
        let edge = self.course.as_ref()?.ahead().first()?.way.edge();
        Some((graph.edge_id(edge), graph.speed_limit(edge)))
    }

    /// Changes with the course, and when it is given up.
    pub fn serial(&self) -> Option<u64> {
        self.course.as_ref().map(|_| self.serial)
    }

    pub fn explanation(&self) -> Option<&Explanation> {
        self.halted.as_ref()
    }

    fn message(&self, state: State) -> String {
        let target = self.course.as_ref().and_then(Course::next_waypoint).or(self.charter.serving.map(|it| it.0));
        let target = target.map_or("the goal".into(), |waypoint| format!("waypoint {waypoint}"));
        match state {
            State::Done => "arrived, with every waypoint served".into(),
            State::Paused => "the mission was restored from the state file; call resume to go on".into(),
            State::NoPose => "stopped until the vehicle's pose is known".into(),
            State::NoRoute => format!("stopped: {}", self.halted.as_ref().map_or("", |halted| &halted.reason)),
            State::Waiting => format!("waiting at {target}"),
            State::Driving if self.trouble.is_none() => format!("driving to {target}"),
            State::Driving | State::Planning | State::Idle => "looking for a new route".into(),
        }
    }

    pub fn progress(&self, world: &World) -> Progress {
        let (state, charter, now) = (self.state(world), &self.charter, self.done.unwrap_or(world.now.clock));
        let mut progress = Progress {
            state,
            message: self.message(state),
            mission_id: charter.id,
            mission_time: now.since(charter.began),
            waypoint_count: charter.calls.len(),
            served: charter.served.clone(),
            minimize: charter.minimize.clone(),
            cost: self.outlook.cost,
            bound: self.outlook.bound,
            optimal: self.outlook.optimal,
            replans: charter.replans,
            replan_reason: charter.replan_reason.clone(),
            explanation: self.halted.clone(),
            ..Progress::default()
        };
        let Some(graph) = world.atlas.graph() else { return progress };
        let named = |(metric, cost): (MetricId, Cost)| (graph.metrics().name(metric).to_owned(), metric.value(cost));
        progress.spent =
            graph.metrics().ids().map(|metric| (metric, charter.spent(now, graph, metric))).map(named).collect();
        progress.limits_left = charter.limits_left(now, graph).into_iter().flatten().map(named).collect();
        let Some(course) = &self.course else { return progress };
        Progress {
            schedule: self.outlook.schedule.clone(),
            confidence: self.outlook.confidence,
            distance_remaining: self.outlook.distance,
            time_remaining: self.outlook.seconds,
            edges_ahead: course.ahead().iter().map(|step| graph.edge_id(step.way.edge())).collect(),
            speed_limit: self.edge(graph).and_then(|(_, limit)| limit),
            planned_speed: self.planned_speed(graph),
            ..progress
        }
    }

    /// Adds the mission to a scene. Alternatives and fall-backs go once the route that they belong to has.
    pub fn draw(&self, scene: &mut Scene) {
        let graph = &scene.graph;
        let pin = |(waypoint, place): (usize, &Option<_>)| {
            place.map(|place| Pin {
                waypoint,
                point: graph.locate(place),
                served: self.charter.served.contains(&waypoint),
            })
        };
        scene.waypoints = self.places.calls.iter().enumerate().filter_map(pin).collect();
        scene.goal = self.places.goal.map(|goal| graph.locate(goal));
        let Some(course) = &self.course else { return };
        scene.route = course.line().between(course.station, course.line().length()).collect();
        if let Some(answer) = self.answer.as_ref().filter(|_| self.charter.replans == 0) {
            let line = |offer: &Offer| offer.path.iter().map(|pose| pose.point).collect::<Vec<Point>>();
            scene.alternatives = answer.alternatives.iter().map(line).collect();
            scene.fall_backs = answer.fall_backs.iter().filter_map(|it| it.route.as_ref()).map(line).collect();
        }
    }
}
