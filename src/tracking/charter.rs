//! A mission and what has been done of it, in terms that hold on any graph. This is what the state file keeps.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{GoalId, Window};
use crate::mission::{Departure, Stop, Task};
use crate::solver::Settings;
use crate::solver::advice::Terms;
use crate::terrain::update::{PlaceMark, Time};
use crate::terrain::{Cost, Graph, MetricId, Position, Step};

/// Amounts are in a metric's smallest unit, as in [`Cost`]; times count from `began`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Charter {
    pub id: GoalId,
    pub settings: Settings,
    pub minimize: String,
    limits: Vec<(String, i64)>,
    simple_path: bool,
    goal: Option<PlaceMark>,
    /// By waypoint. One that was removed leaves a gap.
    pub calls: Vec<Option<Call>>,
    pub began: Time,
    /// In the order of service.
    pub served: Vec<usize>,
    /// The waypoint at which the vehicle stands, and since when.
    pub serving: Option<(usize, i64)>,
    /// By metric in lower case. What is spent of `duration` is on the clock.
    spent: BTreeMap<String, i64>,
    pub replans: u32,
    pub replan_reason: String,
}

/// A waypoint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Call {
    place: PlaceMark,
    earliest: i64,
    latest: Option<i64>,
    window: Window,
    dwell: i64,
    after: Vec<usize>,
}

/// Where a charter's places lie on one graph. One that is not on it is `None`.
#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    pub goal: Option<Position>,
    pub calls: Vec<Option<Position>>,
}

/// When a waypoint's service may begin, and how long it takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hours {
    pub earliest: Cost,
    pub latest: Option<Cost>,
    pub dwell: Cost,
}

impl Charter {
    pub fn new(id: GoalId, graph: &Graph, task: &Task, windows: &[Window], settings: Settings) -> (Charter, Places) {
        let name = |metric| graph.metrics().name(metric).to_owned();
        let mut charter = Charter {
            id,
            // JSON has no infinity.
            settings: Settings { max_snap_distance: settings.max_snap_distance.min(f64::MAX), ..settings },
            minimize: name(task.objective),
            limits: task.limits.iter().map(|&(metric, most)| (name(metric), most.0)).collect(),
            simple_path: task.simple_path,
            goal: task.goal.map(|goal| PlaceMark::new(graph, goal)),
            calls: Vec::new(),
            began: Time::default(),
            served: Vec::new(),
            serving: None,
            spent: BTreeMap::new(),
            replans: 0,
            replan_reason: String::new(),
        };
        let mut places = Places { goal: task.goal, calls: Vec::new() };
        for (index, stop) in task.stops.iter().enumerate() {
            charter.add(graph, &mut places, stop, windows.get(index).copied().unwrap_or_default());
        }
        (charter, places)
    }

    /// The stop's `after` names waypoints as the charter does.
    pub fn add(&mut self, graph: &Graph, places: &mut Places, stop: &Stop, window: Window) {
        let (earliest, latest, dwell) = (stop.earliest.0, stop.latest.map(|latest| latest.0), stop.dwell.0);
        let place = PlaceMark::new(graph, stop.at);
        self.calls.push(Some(Call { place, earliest, latest, window, dwell, after: stop.after.clone() }));
        places.calls.push(Some(stop.at));
    }

    /// Finds the places on another graph, moving none by more than `reach` metres unless it is known to be the same.
    pub fn place(&self, graph: &Graph, reach: f64) -> Places {
        let calls = self.calls.iter().map(|call| call.as_ref()?.place.find(graph, reach)).collect();
        Places { goal: self.goal.as_ref().and_then(|goal| goal.find(graph, reach)), calls }
    }

    /// Whether the numbers of a stored charter can be relied on.
    pub fn is_sound(&self) -> bool {
        let exists = |waypoint: &usize| self.calls.get(*waypoint).is_some_and(Option::is_some);
        let is_sound = |call: &Call| call.dwell >= 0 && call.after.iter().all(|&earlier| earlier < self.calls.len());
        self.served.iter().chain(self.serving.as_ref().map(|serving| &serving.0)).all(exists)
            && self.calls.iter().flatten().all(is_sound)
            && self.settings.check().is_ok()
    }

    /// The waypoints still to serve, in the mission's order.
    pub fn unserved(&self) -> Vec<usize> {
        let mut is_due: Vec<bool> = self.calls.iter().map(Option::is_some).collect();
        self.served.iter().for_each(|&waypoint| is_due[waypoint] = false);
        (0..is_due.len()).filter(|&waypoint| is_due[waypoint]).collect()
    }

    pub fn has_goal(&self) -> bool {
        self.goal.is_some()
    }

    pub fn elapsed(&self, now: Time) -> Cost {
        MetricId::DURATION.cost(now.since(self.began))
    }

    pub fn hours(&self, waypoint: usize) -> Option<Hours> {
        let call = self.calls[waypoint].as_ref()?;
        let [opens, closes] =
            [call.window.earliest, call.window.latest].map(|time| time.map(|time| self.elapsed(time)));
        let latest = call.latest.map(Cost).into_iter().chain(closes).min();
        Some(Hours { earliest: Cost(call.earliest).max(opens.unwrap_or_default()), latest, dwell: Cost(call.dwell) })
    }

    /// Counts a step as driven or, if the vehicle turns out not to have got so far, as not driven after all.
    pub fn charge(&mut self, graph: &Graph, step: Step, is_driven: bool) {
        for metric in graph.metrics().ids().filter(|&metric| metric != MetricId::DURATION) {
            let cost = graph.step_cost(step, metric).0;
            if cost != 0 {
                let spent = self.spent.entry(graph.metrics().name(metric).to_lowercase()).or_default();
                *spent = spent.saturating_add(if is_driven { cost } else { -cost }).max(0);
            }
        }
    }

    pub fn spent(&self, now: Time, graph: &Graph, metric: MetricId) -> Cost {
        let driven = || self.spent.get(&graph.metrics().name(metric).to_lowercase()).map_or(Cost::ZERO, |&it| Cost(it));
        if metric == MetricId::DURATION { self.elapsed(now) } else { driven() }
    }

    pub fn limits_left(&self, now: Time, graph: &Graph) -> Result<Vec<(MetricId, Cost)>, String> {
        let left = |(name, most): &(String, i64)| {
            metric(graph, name).map(|metric| (metric, Cost(*most) - self.spent(now, graph, metric)))
        };
        self.limits.iter().map(left).collect()
    }

    /// What is left of the mission at this time, with `battery` as one more limit on energy.
    pub fn task(
        &self,
        now: Time,
        graph: &Graph,
        places: &Places,
        (start, departure): (Position, Departure),
        battery: Option<Cost>,
    ) -> Result<(Task, Terms), String> {
        let (numbers, elapsed) = (self.unserved(), self.elapsed(now));
        if self.has_goal() && places.goal.is_none() {
            return Err("the goal is no longer on the graph".into());
        }
        let index = |waypoint: &usize| numbers.binary_search(waypoint).ok();
        // A service that has begun goes on: it is in time, comes first, and needs only the rest of its dwell.
        let begun = self.serving.and_then(|(waypoint, arrived)| {
            let began = self.hours(waypoint)?.earliest.max(Cost(arrived));
            (began <= elapsed).then_some((index(&waypoint)?, elapsed - began))
        });
        let stop = |(stop, &waypoint): (usize, &usize)| {
            let found = places.calls[waypoint].zip(self.hours(waypoint)).zip(self.calls[waypoint].as_ref());
            let ((at, hours), call) = found.ok_or(format!("waypoint {waypoint} is no longer on the graph"))?;
            let mut after: Vec<usize> = call.after.iter().filter_map(index).collect();
            match begun {
                Some((first, done)) if first == stop => {
                    return Ok(Stop { dwell: (hours.dwell - done).max(Cost::ZERO), ..Stop::at(at) });
                }
                Some((first, _)) if !after.contains(&first) => after.push(first),
                _ => {}
            }
            let (earliest, latest) = ((hours.earliest - elapsed).max(Cost::ZERO), hours.latest.map(|it| it - elapsed));
            Ok(Stop { at, earliest, latest, dwell: hours.dwell, after })
        };
        let stops = numbers.iter().enumerate().map(stop).collect::<Result<_, String>>()?;
        let mut limits = self.limits_left(now, graph)?;
        let is_tighter = |held: &Cost| limits.iter().all(|&(metric, most)| metric != MetricId::ENERGY || *held < most);
        let battery = battery.filter(is_tighter);
        if let Some(held) = battery {
            limits.retain(|limit| limit.0 != MetricId::ENERGY);
            limits.push((MetricId::ENERGY, held));
        }
        let task = Task {
            departure,
            stops,
            objective: metric(graph, &self.minimize)?,
            limits,
            simple_path: self.simple_path,
            doubt_price: self.settings.doubt_price,
            ..Task::new(start, places.goal)
        };
        Ok((task, Terms { numbers, elapsed, battery: battery.is_some() }))
    }
}

fn metric(graph: &Graph, name: &str) -> Result<MetricId, String> {
    graph.metrics().find(name).ok_or_else(|| format!("the graph no longer has the mission's metric {name:?}"))
}
