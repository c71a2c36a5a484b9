//! The mission that is being driven.

mod edit;
mod follow;
mod replan;
mod report;
mod transfer;
mod watch;

use std::sync::Arc;
use std::time::Duration;

pub(super) use report::Guidance;

use super::charter::{Charter, Places};
use super::course::Course;
use super::line::gap;
use super::splice::check;
use super::stand::locate;
use super::world::World;
use super::{Answer, Appointment, Now};
use crate::mission::{Itinerary, Plan, Route, Status, Task, Violation};
use crate::solver::advice::{Explanation, Terms};
use crate::terrain::update::Time;
use crate::terrain::{Graph, MetricId, Point, Position, Way};

/// How long a route that no longer holds stays published while a new one is sought. It leaves a part of the
/// promised 50 ms for the message to go out.
const GRACE: Duration = Duration::from_millis(40);

#[derive(Debug)]
pub(super) struct Active {
    pub charter: Charter,
    places: Places,
    /// What its goal was told.
    pub answer: Option<Arc<Answer>>,
    /// Its goal ends only on arrival.
    pub is_tracked: bool,
    pub is_paused: bool,
    pub done: Option<Time>,
    /// No pose has ever come, so the vehicle is taken to be at the start that the mission names.
    is_assumed: bool,

    course: Option<Course>,
    /// Changes with the course.
    serial: u64,
    /// The user picked this course, so it stays for as long as it holds.
    is_chosen: bool,
    outlook: Outlook,
    /// When the course was last checked, if nothing has changed since.
    checked: Option<Time>,
    /// There is no course, or it no longer holds.
    trouble: Option<Trouble>,
    /// Why there is no route.
    halted: Option<Explanation>,
    replans: replan::Replans,

    /// Where the vehicle is while there is no course.
    perch: Option<Perch>,
    /// The closed way that it is leaving by.
    escaping: Option<Way>,
    /// The way that it last drove onto from its very beginning.
    entered: Option<Way>,
}

/// What the course promised when it was planned, and when it was last found to hold.
#[derive(Clone, Debug, Default)]
struct Outlook {
    cost: f64,
    bound: f64,
    optimal: bool,
    confidence: f64,
    distance: f64,
    seconds: f64,
    schedule: Vec<Appointment>,
}

#[derive(Clone, Copy, Debug)]
struct Trouble {
    since: Now,
    /// The station at which the course meets a closed edge.
    barrier: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Perch {
    place: Position,
    /// The pose for which the place was found, and the one up to which driving has been charged.
    seen: Point,
    charged: Point,
}

impl Trouble {
    /// What is left of the grace on the wall clock; none once it has passed on either clock.
    fn grace_left(&self, now: Now) -> Option<Duration> {
        let left = GRACE.checked_sub(now.wall.saturating_sub(self.since.wall)).filter(|left| !left.is_zero());
        left.filter(|_| now.clock.since(self.since.clock) < GRACE.as_secs_f64())
    }
}

impl Active {
    /// A mission with no course yet.
    pub fn new(charter: Charter, places: Places, now: Now) -> Active {
        Active {
            charter,
            places,
            answer: None,
            is_tracked: false,
            is_paused: false,
            done: None,
            is_assumed: false,
            course: None,
            serial: 0,
            is_chosen: false,
            outlook: Outlook::default(),
            checked: None,
            trouble: Some(Trouble { since: now, barrier: None }),
            halted: None,
            replans: replan::Replans::default(),
            perch: None,
            escaping: None,
            entered: None,
        }
    }

    /// Starts the clock, and takes the plan's route if the vehicle can join it from where it is now.
    /// `vehicle` is where the mission before had it, and the closed way that it was leaving by.
    pub fn set_out(&mut self, world: &mut World, plan: &Plan, vehicle: Option<(Position, Option<Way>)>, chosen: bool) {
        let Some((graph, route)) = world.graph().zip(plan.route.as_ref()) else { return };
        self.charter.began = world.now.clock;
        self.is_assumed = !world.sightings.has_any();
        self.escaping = vehicle.and_then(|vehicle| vehicle.1);
        let start = graph.locate(route.start);
        match world.vehicle().filter(|seen| gap(seen.point, start) > world.rules.arrival_radius) {
            Some(_) if vehicle.is_none() => self.find_perch(world, &graph),
            Some(_) => self.perch_at(world, &graph, vehicle.map(|vehicle| vehicle.0)),
            None => self.perch_at(world, &graph, Some(route.start)),
        }
        let joined = self.task(world, &graph).ok().and_then(|(task, terms)| {
            check(&graph, &task, route.start, route.itinerary()).ok().map(|route| (route, terms))
        });
        match joined {
            Some((route, terms)) => {
                self.adopt(world, &graph, plan, &route, &terms);
                self.is_chosen = chosen;
            }
            None => self.want("the vehicle is not at the start of the planned route"),
        }
    }

    /// Where the vehicle is on the graph, and the closed way that it is leaving by.
    pub fn whereabouts(&self, graph: &Graph) -> Option<(Position, Option<Way>)> {
        let serving = self.charter.serving.and_then(|(waypoint, _)| *self.places.calls.get(waypoint)?);
        let place = serving.or(self.course.as_ref().map(|course| course.position(graph)));
        place.or(self.perch.map(|perch| perch.place)).map(|place| (place, self.escaping))
    }

    pub fn resume(&mut self) {
        (self.is_paused, self.replans) = (false, replan::Replans::default());
        self.want("the mission was resumed");
    }

    /// Moves the mission's clock with the vehicles'.
    pub fn shift(&mut self, seconds: f64) {
        self.charter.began = self.charter.began.plus(seconds);
        self.done = self.done.map(|done| done.plus(seconds));
    }

    pub fn is_running(&self) -> bool {
        self.done.is_none() && !self.is_paused
    }

    fn is_located(&self, world: &World) -> bool {
        self.is_assumed || world.vehicle().is_some()
    }

    /// What is left of the mission, from where the vehicle is.
    fn task(&self, world: &World, graph: &Graph) -> Result<(Task, Terms), String> {
        let reach = self.charter.settings.max_snap_distance;
        let lost = || format!("the vehicle is more than {reach} m (max_snap_distance) from every road");
        let (place, escaping) = self.whereabouts(graph).ok_or_else(lost)?;
        let (start, departure) = world.depart(graph, place, escaping);
        let start = if self.charter.serving.is_some() { place } else { start };
        self.charter.task(world.now.clock, graph, &self.places, (start, departure), world.allowance())
    }

    /// The rest of the course as a route for the task, if it still keeps every rule.
    fn rest(&self, graph: &Graph, task: &Task, terms: &Terms) -> Option<Result<Route, Violation>> {
        let course = self.course.as_ref()?;
        let mut itinerary = course.rest();
        for service in &mut itinerary.services {
            service.0 = terms.numbers.binary_search(&service.0).unwrap_or(usize::MAX);
        }
        Some(check(graph, task, course.position(graph), itinerary))
    }

    /// Makes a route, which holds from where the vehicle is, the course.
    fn adopt(&mut self, world: &mut World, graph: &Graph, plan: &Plan, route: &Route, terms: &Terms) {
        let mut itinerary = route.itinerary();
        itinerary.services.iter_mut().for_each(|service| service.0 = terms.numbers[service.0]);
        self.charter.serving.take_if(|serving| itinerary.services.first() != Some(&(serving.0, 0)));
        self.escaping = route.steps.first().map(|step| step.way).filter(|&way| !graph.is_open(way));
        self.outlook.cost = plan.route.as_ref().map_or(0.0, Route::cost);
        (self.outlook.bound, self.outlook.optimal) = (plan.bound.unwrap_or(0.0), plan.status == Status::Optimal);
        self.foresee(graph, route, terms);
        (self.trouble, self.halted, self.checked, self.is_chosen) = (None, None, None, false);
        self.replans.reset(world);
        self.lay(world, graph, route.start, itinerary);
        self.follow_in_place(world);
    }

    fn lay(&mut self, world: &mut World, graph: &Graph, origin: Position, itinerary: Itinerary) {
        self.course = Some(Course::new(graph, origin, itinerary, world.vehicle().map(|seen| seen.point)));
        (self.perch, self.serial) = (None, world.number());
    }

    fn foresee(&mut self, graph: &Graph, rest: &Route, terms: &Terms) {
        let total = |metric: MetricId| metric.value(rest.spent[metric.0]);
        (self.outlook.distance, self.outlook.seconds) = (total(MetricId::LENGTH), total(MetricId::DURATION));
        self.outlook.confidence = rest.confidence();
        self.outlook.schedule = super::offer::schedule(graph, rest, Some(terms));
    }

    fn perch_at(&mut self, world: &World, graph: &Graph, place: Option<Position>) {
        self.perch = place.map(|place| {
            let seen = world.vehicle().map_or_else(|| graph.locate(place), |seen| seen.point);
            Perch { place, seen, charged: seen }
        });
    }

    fn find_perch(&mut self, world: &World, graph: &Graph) {
        let reach = self.charter.settings.max_snap_distance;
        self.perch_at(world, graph, world.vehicle().and_then(|seen| locate(graph, &seen, reach, &world.rules)));
    }

    /// Gives up the course, and leaves the vehicle where it had it.
    fn abandon(&mut self, world: &World, graph: &Graph) {
        if let Some(course) = self.course.take() {
            self.perch_at(world, graph, Some(course.position(graph)));
        }
        self.trouble = Some(Trouble { since: self.trouble.map_or(world.now, |it| it.since), barrier: None });
    }
}
