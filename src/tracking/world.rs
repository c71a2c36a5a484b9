//! All that the tracker knows apart from missions: the graph, the vehicle, its battery and the time.

use std::sync::Arc;

use super::job::{Question, Stub};
use super::sighting::{Sighting, Sightings};
use super::stand::Setting;
use super::{Job, Now, Output, Rules};
use crate::mission::Departure;
use crate::terrain::update::Atlas;
use crate::terrain::{Cost, Graph, MetricId, Position, Way};

#[derive(Debug, Default)]
pub(super) struct World {
    pub rules: Rules,
    pub now: Now,
    pub atlas: Atlas,
    pub sightings: Sightings,
    /// What the battery last reported, less what has been driven since.
    pub battery: Option<Cost>,
    /// For the next poll.
    pub outputs: Vec<Output>,
    last_number: u64,
}

impl World {
    pub fn graph(&self) -> Option<Arc<Graph>> {
        self.atlas.graph().cloned()
    }

    /// The vehicle, unless its pose is stale.
    pub fn vehicle(&self) -> Option<Sighting> {
        self.sightings.fresh(self.now.clock, &self.rules)
    }

    /// The energy that a plan may take from the battery.
    pub fn allowance(&self) -> Option<Cost> {
        let Rules { battery_reserve, battery_margin, .. } = self.rules;
        let spare = MetricId::ENERGY.value(self.battery?) - battery_reserve;
        Some(MetricId::ENERGY.cost(spare.max(0.0) / (1.0 + battery_margin)))
    }

    /// How the vehicle sets out from a place. `escaping` is the closed way that it is leaving by already.
    pub fn depart(&self, graph: &Graph, place: Position, escaping: Option<Way>) -> (Position, Departure) {
        let facing = self.vehicle().and_then(|vehicle| vehicle.facing);
        let obstacles = |edge| self.atlas.obstacles(self.now.clock, edge);
        Setting { graph, rules: &self.rules, facing, obstacles: &obstacles, escaping }.depart(place)
    }

    /// A number that has not been given out before.
    pub fn number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    pub fn search(&mut self, question: Question) -> Stub {
        let (job, stub) = Job::new(self.number(), question);
        self.outputs.push(Output::Search(job));
        stub
    }

    pub fn note(&mut self, text: String) {
        self.outputs.push(Output::Note(text));
    }
}
