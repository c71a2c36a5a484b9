//! The terrain: a graph of roads with costs, and positions on it.

mod builder;
mod components;
mod cost;
mod costing;
pub(crate) mod datum;
mod geometry;
mod graph;
mod items;
mod metric;
mod position;
pub(crate) mod snap;
pub(crate) mod survey;
#[cfg(any(feature = "ros", test))]
pub(crate) mod update;
mod vehicle;

pub(crate) use builder::Item;
pub use builder::{GraphBuilder, GraphError};
pub(crate) use components::Components;
pub(crate) use cost::Cost;
pub use datum::Datum;
pub(crate) use datum::Projection;
pub(crate) use geometry::Point;
pub use graph::Graph;
pub(crate) use items::NamedCosts;
pub use items::{Edge, Vertex};
pub(crate) use metric::{MetricId, Metrics, nearest_name};
pub(crate) use position::{EdgeIx, Position, Step, VertexIx, Way};
pub use vehicle::Vehicle;
