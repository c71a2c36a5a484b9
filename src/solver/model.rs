//! The one problem that the probe and the search work on: choose arcs that form a path from `START` to `END`
//! through every stop, and through no node twice. The nodes past the stops are optional.

use super::digraph::Digraph;
use super::rules::{END, FIRST_STOP, Rules};
use super::watch::Halt;
use super::weights::Weights;
use crate::mission::Itinerary;
use crate::terrain::Step;

/// Appends the steps that an arc's tag stands for.
pub(super) type Expand<'a> = dyn Fn(u32, &mut Vec<Step>) -> Result<(), Halt> + Sync + 'a;

pub(super) struct Model<'a> {
    pub graph: Digraph<'a>,
    pub rules: &'a Rules,
    /// By node: its vertex in the network.
    pub vertices: Vec<Option<usize>>,
    /// The weights to bound with. The first steer the probe, and the order of arcs that it leaves tied.
    pub weights: Vec<Weights>,
    /// The model holds a best route of the task, if one costs at most this. With none, a search of it proves nothing.
    pub complete_to: Option<i64>,
    pub expand: &'a Expand<'a>,
}

impl Model<'_> {
    pub fn has_optional_nodes(&self) -> bool {
        self.graph.nodes() > self.rules.keys()
    }

    /// The objective of a chain of arcs from `START`, if it keeps every rule.
    pub fn cost(&self, arcs: &[usize]) -> Option<i64> {
        let (rules, mut seen) = (self.rules, vec![false; self.graph.nodes()]);
        let mut totals = rules.zero();
        for &arc in arcs {
            let node = self.graph.head(arc);
            let in_order = rules.before.get(node).is_none_or(|earlier| earlier.iter().all(|&stop| seen[stop]));
            if seen[node] || !in_order || rules.advance(&mut totals, self.graph.costs(arc), node) > 0 {
                return None;
            }
            seen[node] = true;
        }
        let is_whole = seen[END..rules.keys()].iter().all(|&seen| seen);
        (is_whole && rules.within_limits(&totals)).then(|| rules.objective(&totals))
    }

    pub fn itinerary(&self, arcs: &[usize]) -> Result<Itinerary, Halt> {
        let mut itinerary = Itinerary::default();
        for &arc in arcs {
            (self.expand)(self.graph.tag(arc), &mut itinerary.steps)?;
            if self.rules.stops().contains(&self.graph.head(arc)) {
                itinerary.services.push((self.graph.head(arc) - FIRST_STOP, itinerary.steps.len()));
            }
        }
        Ok(itinerary)
    }

    /// The greatest number that divides the objective of every route; at least 1.
    pub fn grain(&self) -> i64 {
        let rules = self.rules;
        let waits = rules.ready.iter().copied().filter(|_| rules.clock == Some(0));
        let costs = (0..self.graph.arcs()).flat_map(|arc| &self.graph.costs(arc)[..rules.objective_dims]).copied();
        let mut grain = 0;
        for mut cost in waits.chain(costs) {
            while grain != 0 {
                (cost, grain) = (grain, cost % grain);
            }
            grain = cost;
            if grain == 1 {
                break;
            }
        }
        grain.max(1)
    }
}
