//! Hands each event to the tracker.

use std::path::Path;

use r2r::ServiceRequest;
use r2r::antroute::action::PlanMission;
use r2r::antroute::msg::GraphUpdate;
use r2r::antroute::srv::EditMission;
use r2r::std_srvs::srv::Trigger;

use super::action::Demand;
use super::events::{Event, queue};
use super::read::{self, Reader};
use super::{Node, NodeParameters, write};
use crate::ros::kit::{Failure, convert, log, reply};
use crate::terrain::Graph;
use crate::terrain::update::Time;
use crate::tracking::{GoalId, Pose};

const MAX_EARLY_UPDATES: usize = 10_000;

impl Node {
    pub(super) fn handle(&mut self, event: Event) {
        let now = self.now();
        match event {
            Event::Graph(message) => {
                let name = format!("{}.{:09}", message.header.stamp.sec, message.header.stamp.nanosec);
                self.take_graph(read::graph(message, self.parameters.vehicle.clone()), &name);
            }
            Event::GraphFile(path, graph) if path == self.parameters.graph_file => self.take_graph(graph, "graph_file"),
            Event::GraphFile(..) => {}
            // The node's own repeat is no news, and its ids and stamps may be of an earlier graph or clock.
            Event::Update(message) if message.repeated && message.source == self.outlets.node => {}
            Event::Update(message) => self.take_update(message),
            Event::Battery(message) => self.tracker.battery(now, read::battery(&message)),
            Event::Action(call) => match self.actions.answer(call, self.clock.stamp()) {
                Some(Demand::Start(goal, message)) => self.submit(goal, &message),
                Some(Demand::Cancel(goals)) => goals.into_iter().for_each(|goal| self.tracker.cancel(now, goal)),
                None => {}
            },
            Event::Edit(request) => {
                let edit = self.reader().edit(&request.message).map_err(|refusal| refusal.message);
                let (success, message) = outcome(edit.and_then(|edit| self.tracker.edit(now, edit)));
                self.decide();
                reply(request, EditMission::Response { success, message });
            }
            Event::Clear(request) => {
                self.forget_clicks();
                let cleared = self.tracker.clear(now);
                self.confirm(request, Ok(cleared));
            }
            Event::Resume(request) => {
                let resumed = self.tracker.resume(now);
                self.confirm(request, resumed);
            }
            Event::ClickedPoint(point) => self.click_waypoint(&point.header, &point.point),
            Event::ClickedGoal(goal) => self.click_goal(&goal.header, &goal.pose.position),
            Event::HoldClicks(hold) => self.hold_clicks(hold.data),
            Event::Found(finding) => self.tracker.found(now, *finding),
            Event::Saved(saved) => self.health.saved(saved),
        }
    }

    /// Answers once the effect has been published.
    fn confirm(&mut self, request: ServiceRequest<Trigger::Service>, result: Result<String, String>) {
        self.decide();
        let (success, message) = outcome(result);
        reply(request, Trigger::Response { success, message });
    }

    pub(super) fn reader(&self) -> Reader<'_> {
        let frame = self.site.as_ref().map(|(frame, _)| frame.as_str());
        Reader { locator: &self.locator, settings: self.parameters.pose(), frame }
    }

    pub(super) fn configure(&mut self, parameters: &NodeParameters) {
        if *parameters == self.parameters {
            return;
        }
        if parameters.graph_file != self.parameters.graph_file {
            let mut deliver = queue(&self.events, |(path, graph)| Event::GraphFile(path, graph));
            let parameters = parameters.clone();
            tokio::task::spawn_blocking(move || {
                parameters.read_graph().map(|graph| deliver((parameters.graph_file, graph)))
            });
        }
        self.tracker.set_rules(parameters.rules.clone());
        self.parameters = parameters.clone();
    }

    /// Tells the tracker where the vehicle is, if that is news.
    pub(super) fn look(&mut self) {
        let Some((frame, datum)) = &self.site else { return };
        let sighting = self.locator.locate(&self.parameters.pose(), frame, *datum);
        if let (Ok(seen), true) = (&sighting, sighting != self.sighting) {
            // A time in seconds has lost some digits, and must not come back as lying in the future.
            let now = self.now();
            let stamp = Some(Time(0).plus(seen.time).min(now.clock));
            self.tracker.pose(now, Pose { stamp, point: seen.point, heading: seen.heading });
        }
        self.sighting = sighting;
    }

    /// `name` goes on the receipt.
    pub(super) fn take_graph(&mut self, graph: Result<Graph, String>, name: &str) {
        self.health.graph_arrived(name, graph.as_ref());
        let Ok(graph) = graph else { return };
        self.site = Some((graph.frame().into(), graph.datum()));
        self.tracker.set_graph(self.now(), graph);
        // The same message may now mean another place.
        self.sighting = Err(String::new());
        self.look();
        std::mem::take(&mut self.early_updates).into_iter().for_each(|update| self.take_update(update));
    }

    fn take_update(&mut self, mut message: GraphUpdate) {
        let receipt = Some(message.source.clone()).filter(|source| !source.is_empty() && !message.repeated);
        let taken = if self.site.is_some() || !read::needs_transform(&message) {
            self.reader().update(message).and_then(|update| self.tracker.update(self.now(), update))
        } else if self.early_updates.len() < MAX_EARLY_UPDATES {
            if read::time(&message.header.stamp).is_none() {
                message.header.stamp = self.clock.stamp();
            }
            return self.early_updates.push(message);
        } else {
            Err(format!("{MAX_EARLY_UPDATES} updates are waiting for a first graph already"))
        };
        self.health.update_arrived(receipt, taken);
    }

    pub(super) fn submit(&mut self, goal: GoalId, message: &PlanMission::Goal) {
        match self.reader().request(message, &self.parameters.search) {
            Ok(request) => self.tracker.submit(self.now(), goal, request),
            Err(refusal) => self.end(goal, write::refusal(refusal.code, &refusal.message)),
        }
    }

    /// Takes up the state of an earlier process. A file that cannot be read is set aside, not overwritten.
    pub(super) fn restore(&mut self) -> Result<(), Failure> {
        let path = Path::new(&self.parameters.state_file);
        if self.parameters.state_file.is_empty() {
            return Ok(());
        }
        match crate::formats::state::read(path) {
            Ok(Some(snapshot)) => self.tracker.restore(self.now(), snapshot),
            Ok(None) => log::info(format!("{} does not exist yet, so there is nothing to restore", path.display())),
            Err(fault) if path.is_file() => {
                let aside = format!("{}.unreadable", path.display());
                std::fs::rename(path, &aside)
                    .map_err(|error| format!("{fault}; and it cannot be set aside: {error}"))?;
                self.health.warn(format!("{fault}; starting afresh, and keeping that file as {aside}"));
            }
            Err(fault) => return Err(fault.into()),
        }
        Ok(())
    }
}

fn outcome(result: Result<String, String>) -> (bool, String) {
    (result.is_ok(), convert::text(result.unwrap_or_else(|fault| fault)))
}
