//! Changes to a graph: stamped, idempotent, and with the same effect in whatever order they arrive.
//!
//! Each fact about an edge is a register in which the newest stamp wins. The live graph is worked out from the
//! published one and the registers, so it does not depend on the order in which they were filled.

mod atlas;
mod changes;
mod closure;
mod intake;
mod landmark;
mod news;
mod rebuild;
mod register;
#[cfg(test)]
mod tests;

pub(crate) use atlas::Atlas;
pub(crate) use changes::Changes;
pub(crate) use closure::Closure;
pub(crate) use landmark::{PlaceMark, RoadMark};
pub(crate) use news::{EdgeAction, EdgeNews, Time, Update};

use super::{EdgeIx, Graph, MetricId, Position, Way};

impl Graph {
    /// Takes all doubt off an open road.
    pub(crate) fn make_certain(&mut self, edge: EdgeIx) {
        for edge in std::iter::once(edge).chain(self.twin(edge)) {
            if !self.is_blocked(edge) {
                self.roads[edge.index()].confidence = 1.0;
                self.costs[MetricId::UNCERTAINTY.0][edge.forward().index()..][..2].fill(super::Cost::ZERO);
            }
        }
    }

    /// The ways that pass a point in the middle of a road, legal or not, each with the fraction at which it does.
    pub(crate) fn ways_through(&self, place: Position) -> Vec<(Way, f64)> {
        let Position::Edge { edge, fraction } = place else { return Vec::new() };
        let edges = std::iter::once((edge, fraction)).chain(self.twin(edge).map(|twin| (twin, 1.0 - fraction)));
        edges.flat_map(|(edge, at)| [(edge.forward(), at), (edge.backward(), 1.0 - at)]).collect()
    }
}
