//! A route, before and after it has been verified.

use super::{EdgePoint, Visit};
use crate::terrain::{Cost, Graph, MetricId, Point, Position, Step};

/// What to drive and where to serve whom. Nothing vouches for it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Itinerary {
    pub steps: Vec<Step>,
    /// In the order of service: a stop, and after how many steps it is served.
    pub services: Vec<(usize, usize)>,
}

/// When a stop is served. `index` counts the steps driven before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Service {
    pub stop: usize,
    pub index: usize,
    pub arrival: Cost,
    pub departure: Cost,
}

/// A route that the verifier has driven, and found to keep every rule of its mission.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub(crate) start: Position,
    pub(crate) steps: Vec<Step>,
    pub(crate) services: Vec<Service>,
    pub(crate) objective: MetricId,
    /// The objective's total and any surcharges.
    pub(crate) objective_cost: Cost,
    /// By metric.
    pub(crate) spent: Vec<Cost>,
    pub(super) metrics: Vec<String>,
    pub(super) vertices: Vec<Option<u64>>,
    pub(super) edges: Vec<u64>,
    pub(super) points: Vec<EdgePoint>,
}

impl Route {
    /// The total of the metric that was minimised, with the price of doubt where one is set.
    pub fn cost(&self) -> f64 {
        self.objective.value(self.objective_cost)
    }

    /// Each metric of the graph and its total. `duration` includes waiting and dwelling.
    pub fn totals(&self) -> impl Iterator<Item = (&str, f64)> {
        let totals = self.metrics.iter().zip(&self.spent).enumerate();
        totals.map(|(metric, (name, &cost))| (name.as_str(), MetricId(metric).value(cost)))
    }

    /// One metric's total, if the graph has that metric.
    pub fn total(&self, metric: &str) -> Option<f64> {
        self.totals().find(|(name, _)| name.eq_ignore_ascii_case(metric)).map(|(_, total)| total)
    }

    /// The chance that every edge is passable, counting an edge each time that it is driven.
    pub fn confidence(&self) -> f64 {
        (-MetricId::UNCERTAINTY.value(self.spent[MetricId::UNCERTAINTY.0])).exp()
    }

    /// The vertex ids in driving order. `None` is a point in the middle of an edge: see [`points`](Self::points).
    pub fn vertices(&self) -> &[Option<u64>] {
        &self.vertices
    }

    /// The edge ids in driving order; one fewer than the vertices.
    pub fn edges(&self) -> &[u64] {
        &self.edges
    }

    /// The route's points in the middle of edges.
    pub fn points(&self) -> &[EdgePoint] {
        &self.points
    }

    /// The waypoints in the order of service.
    pub fn visits(&self) -> impl ExactSizeIterator<Item = Visit> {
        self.services.iter().map(|service| Visit {
            waypoint: service.stop,
            index: service.index,
            arrival: MetricId::DURATION.value(service.arrival),
            departure: MetricId::DURATION.value(service.departure),
        })
    }

    pub(crate) fn itinerary(&self) -> Itinerary {
        let services = self.services.iter().map(|service| (service.stop, service.index)).collect();
        Itinerary { steps: self.steps.clone(), services }
    }

    /// The line to drive, on the graph that the route was planned on.
    pub(crate) fn polyline(&self, graph: &Graph) -> Vec<Point> {
        let rest = self.steps.iter().flat_map(|&step| graph.step_polyline(step).into_iter().skip(1));
        std::iter::once(graph.locate(self.start)).chain(rest).collect()
    }
}
