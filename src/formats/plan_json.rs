//! A plan as one line of JSON.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::mission::{Plan, Route, Stats};
use crate::solver::advice::{Explanation, FallBack};

/// A plan, and whichever advice was asked for.
pub(crate) struct Answer {
    pub plan: Plan,
    pub explanation: Option<Explanation>,
    pub alternatives: Option<Vec<Route>>,
    pub fall_backs: Option<Vec<FallBack>>,
}

#[derive(Default, Serialize)]
pub(crate) struct PlanJson<'a> {
    status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(flatten)]
    route: Option<RouteJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<ExplanationJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternatives: Option<Vec<RouteJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fall_backs: Option<Vec<FallBackJson<'a>>>,
    stats: StatsJson,
}

#[derive(Serialize)]
struct ExplanationJson<'a> {
    waypoints: &'a [usize],
    closed_edges: &'a [u64],
    least_needed: BTreeMap<&'a str, f64>,
    droppable: &'a [usize],
}

#[derive(Serialize)]
struct FallBackJson<'a> {
    edge: u64,
    confidence: f64,
    index: usize,
    critical: bool,
    route: Option<RouteJson<'a>>,
}

#[derive(Serialize)]
struct RouteJson<'a> {
    cost: f64,
    #[serde(serialize_with = "totals")]
    totals: &'a Route,
    confidence: f64,
    vertices: &'a [Option<u64>],
    edges: &'a [u64],
    visits: Vec<VisitJson>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    points: Vec<PointJson>,
}

#[derive(Serialize)]
struct VisitJson {
    waypoint: usize,
    index: usize,
    arrival: f64,
    departure: f64,
}

#[derive(Serialize)]
struct PointJson {
    index: usize,
    edge: u64,
    fraction: f64,
    x: f64,
    y: f64,
}

#[derive(Default, Serialize)]
struct StatsJson {
    seconds: f64,
    seconds_to_best: f64,
    backtracks: u64,
    probe_cost: Option<f64>,
}

fn totals<S: Serializer>(route: &&Route, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(route.totals())
}

impl<'a> PlanJson<'a> {
    pub fn new(Answer { plan, explanation, alternatives, fall_backs }: &'a Answer) -> Self {
        let explanation = explanation.as_ref().map(|why| ExplanationJson {
            waypoints: &why.waypoints,
            closed_edges: &why.closed_edges,
            least_needed: why.least_needed.iter().map(|(metric, least)| (metric.as_str(), *least)).collect(),
            droppable: &why.droppable,
        });
        let fall_back = |&FallBack { edge, confidence, index, ref route, critical }: &'a FallBack| FallBackJson {
            edge,
            confidence,
            index,
            critical,
            route: route.as_ref().map(RouteJson::new),
        };
        let Stats { seconds, seconds_to_best, backtracks, probe_cost } = plan.stats;
        PlanJson {
            status: plan.status.to_string(),
            reason: plan.reason.as_deref(),
            bound: plan.bound,
            route: plan.route.as_ref().map(RouteJson::new),
            explanation,
            alternatives: alternatives.as_ref().map(|routes| routes.iter().map(RouteJson::new).collect()),
            fall_backs: fall_backs.as_ref().map(|all| all.iter().map(fall_back).collect()),
            stats: StatsJson { seconds, seconds_to_best, backtracks, probe_cost },
        }
    }

    /// The answer to a mission that could not be planned at all.
    pub fn invalid(reason: &'a str) -> Self {
        PlanJson { status: "invalid".into(), reason: Some(reason), ..Self::default() }
    }

    pub fn line(&self) -> String {
        serde_json::to_string(self).expect("all keys are strings") + "\n"
    }
}

impl<'a> RouteJson<'a> {
    fn new(route: &'a Route) -> Self {
        let visits = route.visits().map(|visit| VisitJson {
            waypoint: visit.waypoint,
            index: visit.index,
            arrival: visit.arrival,
            departure: visit.departure,
        });
        let points = route.points().iter().map(|point| PointJson {
            index: point.index,
            edge: point.edge,
            fraction: point.fraction,
            x: point.x,
            y: point.y,
        });
        RouteJson {
            cost: route.cost(),
            totals: route,
            confidence: route.confidence(),
            vertices: route.vertices(),
            edges: route.edges(),
            visits: visits.collect(),
            points: points.collect(),
        }
    }
}
