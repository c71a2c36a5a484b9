//! The run in plain words, on the standard output.

use std::fmt::Display;
use std::io::Write;

use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::{MissionStatus, NamedValue, Route, Visit};

use super::closure::Closure;
use crate::gazebo::Scenario;
use crate::ros::kit::convert;
use crate::terrain::{Position, Way};

pub(super) struct Story<'a> {
    pub scenario: &'a Scenario,
    limits: Vec<NamedValue>,
}

/// A reader that has gone is no reason to leave the vehicle on the road.
pub(super) fn tell(line: impl Display) {
    writeln!(std::io::stdout(), "{}", convert::text(line)).ok();
}

/// The amount of one metric in a list.
pub(super) fn total(amounts: &[NamedValue], metric: &str) -> f64 {
    amounts.iter().find(|amount| amount.name.eq_ignore_ascii_case(metric)).map_or(0.0, |amount| amount.value)
}

impl<'a> Story<'a> {
    pub fn new(scenario: &'a Scenario, goal: &PlanMission::Goal) -> Self {
        Self { scenario, limits: goal.limits.clone() }
    }

    pub fn map(&self) {
        let Scenario { graph, task, .. } = self.scenario;
        let (junctions, roads, waypoints) = (graph.vertex_count(), graph.edge_count(), task.stops.len());
        tell(format!("The map has {junctions} junctions and {roads} roads. The mission has {waypoints} waypoints."));
    }

    /// What difference the mission's limits make: `better` is a route that they rule out.
    pub fn limits(&self, better: Option<&Route>) {
        if let Some(without) = better {
            let (way, needs) = (way(&without.totals), self.use_of_limits(&without.totals));
            tell(format!("The best route of all is {way}, but it breaks a limit.{needs}"));
        } else {
            tell("The mission's limits do not stand in the way of the best route.");
        }
    }

    pub fn plan(&self, plan: &PlanMission::Result) {
        let route = &plan.route;
        let proof = if route.optimal { "proven best" } else { "the best found" };
        tell(format!(
            "The plan is {}, {proof} in {:.1} ms.{}",
            way(&route.totals),
            plan.search_time * 1e3,
            self.use_of_limits(&route.totals)
        ));
        self.order(&route.visits).inspect(|order| tell(format!("It serves {order}.")));
    }

    pub fn pace(&self, speedup: f64) {
        let pace = if speedup > 1.0 { format!("at up to {speedup} times") } else { "in".into() };
        tell(format!("The vehicle sets off, {pace} real time."));
    }

    /// What has changed from one status to the next.
    pub fn news(&self, before: &MissionStatus, now: &MissionStatus) {
        for (count, &waypoint) in now.served.iter().enumerate().skip(before.served.len()) {
            event(now, format!("Served {} ({} of {}).", self.waypoint(waypoint), count + 1, now.waypoint_count));
        }
        if now.replans > before.replans {
            let order = self.order(&now.schedule).map(|order| format!(", by {order}")).unwrap_or_default();
            let what = if now.replan_reason == before.replan_reason {
                "The new plan is revised".into()
            } else {
                format!("New plan, because {}", now.replan_reason)
            };
            event(now, format!("{what}: {} to go{order}.", distance(now.distance_remaining)));
        }
        let is_halt = [MissionStatus::NO_ROUTE as u8, MissionStatus::NO_POSE as u8].contains(&now.state);
        if is_halt && now.message != before.message {
            event(now, format!("The vehicle has {}.", now.message));
        }
    }

    pub fn closing(&self, status: &MissionStatus, closure: &Closure) {
        let graph = &self.scenario.graph;
        let end = |way: Way| self.name(Position::Vertex(graph.tail(way)));
        let place = match (end(closure.edge.forward()), end(closure.edge.backward())) {
            (Some(from), Some(to)) => format!(" between {from} and {to}"),
            (Some(name), None) | (None, Some(name)) => format!(" at {name}"),
            (None, None) => String::new(),
        };
        let away = distance((closure.at - convert::point(&status.pose.position)).xy().norm());
        event(status, format!("Edge {} closes{place}, {away} from the vehicle.", closure.id));
    }

    pub fn reopening(&self, status: &MissionStatus) {
        event(status, "The road opens again.");
    }

    pub fn obstacle(&self, status: &MissionStatus, [x, y]: [f64; 2]) {
        event(status, format!("The road is reported blocked at ({x:.1}, {y:.1})."));
    }

    pub fn arrival(&self, status: &MissionStatus) {
        let driven = distance(total(&status.spent, "length"));
        event(status, format!("Arrived, after {driven}.{}", self.use_of_limits(&status.spent)));
    }

    /// A sentence for each limit, each with a space before it.
    fn use_of_limits(&self, amounts: &[NamedValue]) -> String {
        let sentence = |NamedValue { name, value }: &NamedValue| {
            let unit = self.scenario.graph.metrics().find(name).map_or("", |metric| metric.unit());
            let allowed = format!("{value} {unit}");
            format!(" Its {name} is {:.1} of the {} allowed.", total(amounts, name), allowed.trim_end())
        };
        self.limits.iter().map(sentence).collect()
    }

    fn order(&self, visits: &[Visit]) -> Option<String> {
        let has_names = visits.len() < 2 || visits.iter().any(|visit| self.waypoint_name(visit.waypoint).is_some());
        let word = |visit: &Visit| if has_names { self.waypoint(visit.waypoint) } else { visit.waypoint.to_string() };
        let list = visits.iter().map(word).reduce(|list, next| format!("{list}, {next}"))?;
        Some(if has_names { list } else { format!("waypoints {list}") })
    }

    /// Waypoints without a name count from 0, as in the planner's own sentences.
    fn waypoint(&self, index: u32) -> String {
        self.waypoint_name(index).unwrap_or_else(|| format!("waypoint {index}"))
    }

    fn waypoint_name(&self, index: u32) -> Option<String> {
        self.name(self.scenario.task.stops.get(index as usize)?.at)
    }

    fn name(&self, position: Position) -> Option<String> {
        let Position::Vertex(vertex) = position else { return None };
        self.scenario.graph.vertex(vertex).name.as_deref().map(str::to_owned)
    }
}

fn event(status: &MissionStatus, what: impl Display) {
    tell(format!("{:>7}  {what}", minutes(status.mission_time)));
}

fn way(totals: &[NamedValue]) -> String {
    format!("{} in {} min", distance(total(totals, "length")), minutes(total(totals, "duration")))
}

fn minutes(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

fn distance(metres: f64) -> String {
    if metres < 1000.0 { format!("{metres:.0} m") } else { format!("{:.2} km", metres / 1000.0) }
}
