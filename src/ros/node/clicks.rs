//! Missions from rviz's stock tools: "Publish Point" adds a waypoint, and "2D Goal Pose" sets off.

use std::time::{Duration, Instant};

use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::{Place, Waypoint};
use r2r::geometry_msgs::msg as geometry;
use r2r::std_msgs::msg::Header;

use super::Node;
use crate::mission::Task;
use crate::ros::kit::{convert, log};
use crate::terrain::Point;

/// A hold lapses unless it is repeated, so a panel that has crashed does not leave the tools off.
const HOLD: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(super) struct Clicks {
    /// The waypoints so far, in the graph's frame.
    pub points: Vec<Point>,
    held: Option<Instant>,
}

impl Node {
    pub(super) fn ignores_clicks(&self) -> bool {
        !self.parameters.rviz_tools || self.clicks.held.is_some_and(|since| since.elapsed() < HOLD)
    }

    pub(super) fn hold_clicks(&mut self, hold: bool) {
        let ignored = self.ignores_clicks();
        self.clicks.held = hold.then(Instant::now);
        if hold {
            self.forget_clicks();
        }
        if self.ignores_clicks() != ignored {
            self.outlets.status_changed();
        }
    }

    pub(super) fn forget_clicks(&mut self) {
        if !std::mem::take(&mut self.clicks.points).is_empty() {
            self.draw();
        }
    }

    pub(super) fn click_waypoint(&mut self, header: &Header, point: &geometry::Point) {
        if self.ignores_clicks() {
            return;
        }
        let point = match self.reader().point(&header.frame_id, convert::point(point)) {
            _ if self.site.is_none() => Err("there is no graph yet".into()),
            _ if self.clicks.points.len() >= Task::MAX_STOPS => Err("the mission is full".into()),
            Ok(point) if !point.coords.norm().is_finite() => Err("it is not a finite number".into()),
            point => point,
        };
        match point {
            Ok(point) => {
                self.clicks.points.push(point);
                log::info(format!("{} waypoints clicked; set a goal to go", self.clicks.points.len()));
                self.draw();
            }
            Err(fault) => self.health.warn(format!("a clicked point was ignored: {fault}")),
        }
    }

    pub(super) fn click_goal(&mut self, header: &Header, point: &geometry::Point) {
        if self.ignores_clicks() {
            return;
        }
        let place =
            |x, y, frame: &str| Place { kind: Place::POINT as u8, x, y, frame_id: frame.into(), ..Place::default() };
        let waypoint = |point: &Point| Waypoint { place: place(point.x, point.y, ""), ..Waypoint::default() };
        let waypoints = self.clicks.points.iter().map(waypoint).collect();
        let mission =
            PlanMission::Goal { goal: place(point.x, point.y, &header.frame_id), waypoints, ..Default::default() };
        self.forget_clicks();
        let goal = self.actions.fresh_id();
        self.submit(goal, &mission);
    }
}
