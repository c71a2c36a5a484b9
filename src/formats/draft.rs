//! What the readers of maps share: their instructions, and the graph as they collect it.

use rustc_hash::FxHashSet;

use super::{FileError, MapOptions, Result};
use crate::terrain::{Edge, Graph, GraphBuilder, Item, Vehicle, Vertex};

pub(super) struct Job<'a> {
    pub options: &'a MapOptions,
    /// Is told, often, what share of the file has been read.
    pub progress: &'a dyn Fn(f64),
}

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub builder: GraphBuilder,
    pub warnings: Vec<String>,
    pub aloft: Aloft,
    /// The line of each vertex and each edge, where the file has lines.
    vertex_lines: Vec<u32>,
    edge_lines: Vec<u32>,
}

/// What does not follow the ground.
#[derive(Debug, Default)]
pub(super) struct Aloft {
    /// For each edge, whether it is a bridge or a tunnel. Empty if the format does not say.
    pub edges: Vec<bool>,
    /// The ids of the vertices at which the map, and not the road, ends.
    pub cut_ends: FxHashSet<u64>,
}

impl Draft {
    pub fn vertex(&mut self, vertex: Vertex, line: Option<usize>) {
        self.vertex_lines.extend(line.map(|line| line as u32));
        self.builder.vertex(vertex);
    }

    pub fn edge(&mut self, edge: Edge, line: Option<usize>) {
        self.edge_lines.extend(line.map(|line| line as u32));
        self.builder.edge(edge);
    }

    pub fn build(&mut self, vehicle: &Vehicle) -> Result<Graph> {
        let graph = self.builder.vehicle(vehicle.clone()).build().map_err(|error| {
            let line = match error.item {
                Item::Graph => None,
                Item::Vertex(index) => self.vertex_lines.get(index),
                Item::Edge(index) => self.edge_lines.get(index),
            };
            line.into_iter().fold(FileError::new(error), |error, &line| error.at(line as usize))
        })?;
        if graph.vertex_count() == 0 { Err(FileError::new("the graph has no vertices")) } else { Ok(graph) }
    }
}

/// Rounds a projected point, so that a converted map is short and the same on every machine.
pub(super) fn millimetres((x, y): (f64, f64)) -> (f64, f64) {
    ((x * 1e3).round() / 1e3, (y * 1e3).round() / 1e3)
}

pub(super) fn flat_length(line: &[(f64, f64)]) -> f64 {
    line.windows(2).map(|pair| (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1)).sum()
}
