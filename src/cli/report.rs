//! An answer for people: as a table, or as one row of a batch.

use super::printable;
use super::request::Request;
use crate::formats::Answer;
use crate::mission::resolve::{coordinates, describe};
use crate::mission::{Place, Route, Status, Task};
use crate::solver::advice::FallBack;
use crate::terrain::{Graph, MetricId, Position};

/// A longer route is shown by its two ends.
const MAX_VERTICES_SHOWN: usize = 16;

pub(super) struct Report<'a> {
    pub graph: &'a Graph,
    pub request: &'a Request<'a>,
    pub task: &'a Task,
    pub answer: &'a Answer,
}

/// A value with its unit.
pub(super) fn amount(metric: MetricId, value: f64) -> String {
    format!("{value} {}", metric.unit()).trim_end().into()
}

fn percent(chance: f64) -> String {
    // Rounded down, so that a doubt never reads as 100%.
    format!("{}%", (chance * 1000.0 + 1e-6).floor() / 10.0)
}

/// Rows with their columns lined up. Those from `first_number` on are set to the right.
fn columns(rows: &[Vec<String>], first_number: usize) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cell = |(column, (cell, &width)): (usize, (&String, &usize))| match column < first_number {
            true => format!("  {cell:<width$}"),
            false => format!("  {cell:>width$}"),
        };
        printable(row.iter().zip(&widths).enumerate().map(cell).collect::<String>().trim_end()) + "\n"
    };
    rows.iter().map(line).collect()
}

impl Report<'_> {
    pub fn table(&self) -> String {
        let plan = &self.answer.plan;
        let mut text = printable(&format!("{}: {}", plan.status, self.verdict())) + "\n";
        let Some(route) = &plan.route else { return text };
        let mut summary = vec![vec!["route".into(), self.outline(route)]];
        summary.extend(self.totals(route).map(|(metric, total)| {
            let limit = self.task.limits.iter().find(|&&(limited, _)| limited == metric);
            let limit = limit.map(|&(_, most)| format!(" (limit {})", amount(metric, metric.value(most))));
            vec![self.graph.metrics().name(metric).into(), amount(metric, total) + &limit.unwrap_or_default()]
        }));
        if route.confidence() < 1.0 || self.request.mission.min_confidence.is_some() {
            let least = self.request.mission.min_confidence.map(|least| format!(" (at least {})", percent(least)));
            summary.push(vec!["confidence".into(), percent(route.confidence()) + &least.unwrap_or_default()]);
        }
        text += &format!("\n{}\n{}", columns(&self.schedule(route), 2), columns(&summary, 2));
        if let Some(others) = &self.answer.alternatives {
            let row = |(number, other)| vec![format!("{number}"), self.in_brief(other), self.outline(other)];
            text += &section(
                "alternatives",
                (1..).zip(others).map(row).collect(),
                "found no other route that really differs",
            );
        }
        if let Some(fall_backs) = &self.answer.fall_backs {
            let rows = fall_backs.iter().map(|fall_back| self.fall_back(fall_back)).collect();
            text += &section("fall-backs", rows, "no edge of the route is doubtful");
        }
        text
    }

    pub fn row(&self, line: usize) -> String {
        printable(&format!("{line:>4}  {:<10}  {}", self.answer.plan.status, self.verdict())) + "\n"
    }

    fn verdict(&self) -> String {
        let (plan, objective) = (&self.answer.plan, self.task.objective);
        let Some(route) = &plan.route else { return plan.reason.clone().unwrap_or("no route was found".into()) };
        let priced = if self.task.doubt_price > 0.0 { " with the price of doubt" } else { "" };
        let cost = format!("{} {}{priced}", self.graph.metrics().name(objective), amount(objective, route.cost()));
        if plan.status == Status::Optimal {
            return format!("{cost}, proven in {:.1} ms", plan.stats.seconds * 1e3);
        }
        let bound = plan.bound.unwrap_or_default();
        let gap = if route.cost() > 0.0 { (route.cost() - bound) / route.cost() * 100.0 } else { 0.0 };
        let why = plan.reason.as_ref().map(|reason| format!("; {reason}")).unwrap_or_default();
        format!("{cost}; no route is below {} (gap {gap:.2}%){why}", amount(objective, bound))
    }

    /// The totals that say something: those that are not 0, or are minimised or limited.
    fn totals<'r>(&'r self, route: &'r Route) -> impl Iterator<Item = (MetricId, f64)> + 'r {
        let has_a_part =
            |metric| metric == self.task.objective || self.task.limits.iter().any(|limit| limit.0 == metric);
        let is_by_chance = self.request.mission.min_confidence.is_some();
        let totals = self.graph.metrics().ids().zip(route.totals().map(|(_, total)| total));
        totals.filter(move |&(metric, total)| match metric {
            MetricId::UNCERTAINTY => has_a_part(metric) && !is_by_chance,
            _ => total > 0.0 || has_a_part(metric),
        })
    }

    pub fn in_brief(&self, route: &Route) -> String {
        let total = |(metric, total): (_, f64)| {
            format!("{} {}", self.graph.metrics().name(metric), amount(metric, (total * 10.0).round() / 10.0))
        };
        let doubt = (route.confidence() < 1.0).then(|| format!("confidence {}", percent(route.confidence())));
        self.totals(route).map(total).chain(doubt).collect::<Vec<_>>().join(", ")
    }

    fn outline(&self, route: &Route) -> String {
        let name = |id: &Option<u64>| {
            let name = id.and_then(|id| self.graph.vertex(self.graph.find_vertex(id)?).name.as_deref());
            name.map(String::from).or(id.map(|id| id.to_string())).unwrap_or("(on an edge)".into())
        };
        let join = |ids: &[Option<u64>]| ids.iter().map(name).collect::<Vec<_>>().join(" > ");
        match route.vertices() {
            all if all.len() <= MAX_VERTICES_SHOWN => join(all),
            all => format!("{} > ... > {} ({} edges)", join(&all[..3]), join(&all[all.len() - 3..]), all.len() - 1),
        }
    }

    fn name(&self, place: &Place, position: Position, label: Option<&String>) -> String {
        match (label.filter(|label| !label.is_empty()), position) {
            (Some(label), _) => label.clone(),
            (None, Position::Vertex(at)) if coordinates(self.graph, place).is_none() => {
                let vertex = self.graph.vertex(at);
                vertex.name.as_deref().map_or_else(|| describe(&Place::Id(vertex.id)), String::from)
            }
            _ => describe(place),
        }
    }

    pub fn stop_names(&self) -> Vec<String> {
        let stops = self.request.mission.waypoints.iter().zip(&self.task.stops).enumerate();
        stops
            .map(|(index, (waypoint, stop))| self.name(&waypoint.at, stop.at, self.request.labels.get(index)))
            .collect()
    }

    fn schedule(&self, route: &Route) -> Vec<Vec<String>> {
        let (mission, labels) = (&self.request.mission, &self.request.labels);
        let mut rows = vec![["stop", "place", "arrive (s)", "leave (s)"].map(String::from).to_vec()];
        let mut add = |stop: &str, place: &Place, position, label, times: [Option<f64>; 2]| {
            let [arrive, leave] = times.map(|time| time.map(|time| format!("{time:.1}")).unwrap_or_default());
            let mut row = vec![stop.into(), self.name(place, position, label), arrive, leave];
            let at = self.graph.locate(position);
            row.extend(coordinates(self.graph, place).map(|(x, y)| format!("{:.1}", (at.x - x).hypot(at.y - y))));
            rows.push(row);
        };
        let start_label = Some(&self.request.start_label);
        if let Some(start) = &mission.start {
            add("start", start, self.task.start, start_label, [None, Some(0.0)]);
        }
        for (number, visit) in (1..).zip(route.visits()) {
            let (index, times) = (visit.waypoint, [Some(visit.arrival), Some(visit.departure)]);
            add(
                &format!("{number}"),
                &mission.waypoints[index].at,
                self.task.stops[index].at,
                labels.get(index),
                times,
            );
        }
        if let Some((goal, position)) = mission.goal.as_ref().zip(self.task.goal) {
            let label = start_label.filter(|_| mission.goal == mission.start);
            add("goal", goal, position, label, [route.total("duration"), None]);
        }
        if rows.iter().any(|row| row.len() > 4) {
            rows[0].push("off the road (m)".into());
        }
        rows
    }

    fn fall_back(&self, fall_back: &FallBack) -> Vec<String> {
        let edge = format!("edge {} ({} passable)", fall_back.edge, percent(fall_back.confidence));
        match &fall_back.route {
            Some(route) => vec![edge, self.in_brief(route), self.outline(route)],
            None if fall_back.critical => vec![edge, "CRITICAL: no route within the limits if it is closed".into()],
            None => vec![edge, "time ran out before one was found".into()],
        }
    }
}

fn section(title: &str, rows: Vec<Vec<String>>, if_empty: &str) -> String {
    if rows.is_empty() { format!("\n{title}: {if_empty}\n") } else { format!("\n{title}:\n{}", columns(&rows, 3)) }
}
