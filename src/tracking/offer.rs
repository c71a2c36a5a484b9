//! Gets a route ready to be shown to a client.

use super::course::Course;
use super::{Appointment, Offer, Rules};
use crate::mission::Route;
use crate::solver::advice::Terms;
use crate::terrain::{Graph, MetricId, Point};

impl Offer {
    /// The route is of a whole mission. Its path begins at `vehicle`, if one is given.
    pub(super) fn new(id: u64, graph: &Graph, route: Route, vehicle: Option<Point>, rules: &Rules) -> Offer {
        let course = Course::new(graph, route.start, route.itinerary(), vehicle);
        let path = course.ahead_of(vehicle, course.line().length(), rules).poses(rules.leg_spacing, 0.0);
        let minimize = graph.metrics().name(route.objective).to_owned();
        Offer { id, minimize, schedule: schedule(graph, &route, None), path, route }
    }
}

/// With `terms`, the route is the rest of a mission.
pub(super) fn schedule(graph: &Graph, route: &Route, terms: Option<&Terms>) -> Vec<Appointment> {
    let seconds = |time| MetricId::DURATION.value(terms.map_or(time, |terms| terms.elapsed + time));
    let appointments = route.services.iter().map(|service| {
        let last = service.index.checked_sub(1).map(|last| route.steps[last]);
        Appointment {
            waypoint: terms.map_or(service.stop, |terms| terms.numbers[service.stop]),
            point: graph.locate(last.map_or(route.start, |step| graph.position(step.way, step.to))),
            arrival: seconds(service.arrival),
            departure: seconds(service.departure),
        }
    });
    appointments.collect()
}
