//! What the client prints: sentences for people, or the planner's messages as one JSON object a line.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::Write;

use indicatif::ProgressBar;
use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::{Fallback, MissionStatus, NamedValue, Route, Visit};
use serde::Serialize;
use serde_json::json;

use crate::ros::kit::convert;
use crate::terrain::Metrics;

pub(super) struct Screen {
    json: bool,
    /// The line that is rewritten as the figures change. It shows only on a terminal.
    ticker: ProgressBar,
    /// What has been told of the mission so far.
    told: RefCell<MissionStatus>,
    route_told: Cell<bool>,
}

impl Screen {
    pub fn new(json: bool) -> Self {
        let ticker = if json { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        Screen { json, ticker, told: RefCell::default(), route_told: Cell::new(false) }
    }

    pub fn feedback(&self, feedback: &PlanMission::Feedback) {
        let route = &feedback.route;
        if self.json {
            self.event("feedback", feedback);
        } else if feedback.searching {
            self.ticker.set_message(format!("searching; best so far: {}", summary(route)));
        } else {
            self.route(route);
            self.progress(&feedback.progress);
        }
    }

    pub fn result(&self, result: &PlanMission::Result, tracked: bool) {
        if self.json {
            return self.event("result", result);
        }
        self.route(&result.route);
        for route in &result.alternatives {
            self.say(format!("alternative {}: {}", route.id, amounts(&route.totals)));
        }
        result.fallbacks.iter().for_each(|each| self.say(fallback(each)));
        if tracked && result.error_code == PlanMission::Result::NONE as u16 {
            self.progress(&result.progress);
            self.say(format!("spent: {}", amounts(&result.progress.spent)));
        }
    }

    /// Tells what has changed since the last call.
    pub fn progress(&self, status: &MissionStatus) {
        if self.json {
            return self.event("status", status);
        }
        let mut told = self.told.replace(status.clone());
        if told.mission_id != status.mission_id {
            told = MissionStatus::default();
        }
        let tell = |news: &dyn Display| self.say(format!("{:7.1} s  {news}", status.mission_time));
        for waypoint in status.served.iter().skip(told.served.len()) {
            tell(&format!("served waypoint {waypoint}"));
        }
        if status.replans != told.replans {
            tell(&format!("new route: {}", status.replan_reason));
        }
        if status.message != told.message {
            tell(&status.message);
        }
        self.ticker.set_message(remaining(status));
    }

    pub fn status(&self, status: &MissionStatus) {
        if self.json {
            return self.event("status", status);
        }
        self.say(&status.message);
        let at = &status.pose.position;
        let place = format!("vehicle: at ({:.1}, {:.1}) in {}", at.x, at.y, status.header.frame_id);
        self.say(if status.has_pose { &place } else { "vehicle: no pose" });
        if status.mission_id != 0 {
            self.say(remaining(status));
            status.schedule.iter().for_each(|each| self.say(visit(each)));
        }
        if !status.limits_left.is_empty() {
            self.say(format!("left of the limits: {}", amounts(&status.limits_left)));
        }
    }

    pub fn done(&self, message: &str) {
        if self.json { self.event("done", &json!({ "message": message })) } else { self.say(message) }
    }

    pub fn fault(&self, fault: &impl Display) {
        if self.json {
            self.event("error", &json!({ "message": fault.to_string() }));
        }
        self.ticker.finish_and_clear();
        writeln!(std::io::stderr(), "error: {}", convert::text(fault)).ok();
    }

    /// Tells the plan, once.
    fn route(&self, route: &Route) {
        if !route.totals.is_empty() && !self.route_told.replace(true) {
            self.say(format!("route {}: {}", route.id, summary(route)));
            self.say(format!("  {}", amounts(&route.totals)));
            route.visits.iter().for_each(|each| self.say(visit(each)));
        }
    }

    fn event(&self, event: &str, fields: &impl Serialize) {
        let mut line = json!(fields);
        line["event"] = event.into();
        writeln!(std::io::stdout(), "{line}").ok();
    }

    /// A reader that has gone is no reason to abandon a mission.
    fn say(&self, line: impl Display) {
        self.ticker.suspend(|| writeln!(std::io::stdout(), "{}", convert::text(line)).ok());
    }
}

fn amount(name: &str, value: f64) -> String {
    let unit = Metrics::default().find(name).map_or("", |metric| metric.unit());
    format!("{name} {} {unit}", (value * 1e3).round() / 1e3).trim_end().to_owned()
}

fn amounts(values: &[NamedValue]) -> String {
    values.iter().map(|each| amount(&each.name, each.value)).collect::<Vec<_>>().join(", ")
}

fn summary(route: &Route) -> String {
    let proof = if route.optimal { "proven best".into() } else { format!("no route is below {:.3}", route.bound) };
    format!("{}, {proof}", amount(&route.minimize, route.cost))
}

fn visit(visit: &Visit) -> String {
    let Visit { waypoint, position, arrival, departure } = visit;
    let (x, y) = (position.x, position.y);
    format!("  waypoint {waypoint} at ({x:.1}, {y:.1}): arrive at {arrival:.1} s, leave at {departure:.1} s")
}

fn fallback(fallback: &Fallback) -> String {
    let then = match fallback {
        Fallback { has_route: true, route, .. } => amounts(&route.totals),
        Fallback { critical: true, .. } => "no route within the limits".into(),
        _ => "not known within the time limit".into(),
    };
    format!("if edge {} (confidence {}) is closed: {then}", fallback.edge_id, fallback.confidence)
}

fn remaining(status: &MissionStatus) -> String {
    let (served, metres, seconds) = (status.served.len(), status.distance_remaining, status.time_remaining);
    format!("waypoints served: {served}; {metres:.0} m and {seconds:.0} s to go")
}
