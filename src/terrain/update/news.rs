//! What an update says, and when it was observed.

use serde::{Deserialize, Serialize};

use crate::terrain::{Edge, NamedCosts, Vertex};

/// Nanoseconds on the vehicles' clock, which may be simulated, pause, or jump.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Time(pub i64);

impl Time {
    pub const NEVER: Time = Time(i64::MAX);

    pub fn since(self, earlier: Time) -> f64 {
        self.0.saturating_sub(earlier.0) as f64 / 1e9
    }

    pub fn plus(self, seconds: f64) -> Time {
        Time(self.0.saturating_add((seconds * 1e9).round() as i64))
    }
}

/// Changes that are applied together or not at all. Positions are in the graph's frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Update {
    /// With none, it is newer than everything that arrived before it.
    pub stamp: Option<Time>,
    pub edges: Vec<EdgeNews>,
    /// One whose id exists is replaced.
    pub add_vertices: Vec<Vertex>,
    /// Each needs an id. One whose id exists is replaced.
    pub add_edges: Vec<Edge>,
    /// Their edges go with them.
    pub remove_vertices: Vec<u64>,
    /// A planner's repeat of its standing closures, in which an unknown edge is no fault.
    pub repeated: bool,
}

impl Update {
    pub(super) fn stamps(&mut self) -> impl Iterator<Item = &mut Time> {
        self.edges.iter_mut().flat_map(|news| &mut news.stamp).chain(&mut self.stamp)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum EdgeAction {
    /// Only the costs, the confidence or the speed limit change.
    #[default]
    Change,
    Block,
    Reopen,
    Remove,
}

/// News about one edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct EdgeNews {
    pub action: EdgeAction,
    /// The edge's id. With none, the road nearest to `position`, in both directions.
    pub edge: Option<u64>,
    /// Covers the edge's twin too, as an obstacle with a position always does.
    pub whole_road: bool,
    /// Where the obstacle stands.
    pub position: Option<[f64; 2]>,
    /// Seconds from the stamp until a block lapses.
    pub duration: Option<f64>,
    /// Metrics that are not listed keep their value.
    pub costs: NamedCosts,
    pub reverse_costs: NamedCosts,
    pub confidence: Option<f64>,
    /// `Some(None)` lifts the limit.
    pub speed_limit: Option<Option<f64>>,
    /// With none, the update's.
    pub stamp: Option<Time>,
}

impl EdgeNews {
    /// The costs from the edge's `to` to its `from`.
    pub(super) fn costs_back(&self) -> NamedCosts {
        let differs = |name: &str| self.reverse_costs.iter().any(|(other, _)| other.eq_ignore_ascii_case(name));
        self.costs.iter().filter(|(name, _)| !differs(name)).chain(&self.reverse_costs).cloned().collect()
    }

    /// The same news for the edge's twin, which runs the other way.
    pub(super) fn for_twin(&self) -> EdgeNews {
        EdgeNews { costs: self.costs_back(), reverse_costs: NamedCosts::new(), ..self.clone() }
    }
}
