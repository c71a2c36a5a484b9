//! A graph as a reader collects it, with the line of each part and what the user should be told.

use super::Result;
use super::error::ItemLines;
use crate::terrain::{Edge, Graph, GraphBuilder, Vehicle, Vertex};

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub builder: GraphBuilder,
    pub warnings: Vec<String>,
    lines: ItemLines,
}

impl Draft {
    pub fn vertex(&mut self, vertex: Vertex, line: usize) {
        self.lines.vertices.push(line as u32);
        self.builder.vertex(vertex);
    }

    pub fn edge(&mut self, edge: Edge, line: usize) {
        self.lines.edges.push(line as u32);
        self.builder.edge(edge);
    }

    pub fn is_empty(&self) -> bool {
        self.lines.vertices.is_empty()
    }

    pub fn build(&mut self, vehicle: &Vehicle) -> Result<Graph> {
        self.builder.vehicle(vehicle.clone()).build().map_err(|error| self.lines.place(error))
    }
}
