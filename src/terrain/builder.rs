//! Checks vertices and edges, and makes a graph of them.

use std::sync::Arc;

use super::graph::Layout;
use super::{Datum, Edge, Graph, Metrics, Vehicle, Vertex, VertexIx, Way};

/// The most vertices, and the most edges, that a graph may have.
const MAX_ITEMS: usize = 20_000_000;
/// Far beyond any map on Earth, and small enough that squared distances stay finite.
const MAX_COORDINATE: f64 = 1e12;

/// Why a graph was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct GraphError {
    pub(crate) item: Item,
    pub(crate) message: String,
}

/// What an error is about, by position in the order of adding, so that a reader can name the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Item {
    Graph,
    Vertex(usize),
    Edge(usize),
}

/// Collects vertices and edges in any order. [`build`](Self::build) reports the first fault among them.
#[derive(Debug)]
pub struct GraphBuilder {
    layout: Layout,
    /// Holds the edges' costs and states until the layout joins it.
    graph: Graph,
    /// The vertex id at each way's tail.
    tails: Vec<u64>,
    fault: Option<GraphError>,
}

impl Default for GraphBuilder {
    fn default() -> Self {
        let metrics = Metrics::default();
        let costs = vec![Vec::new(); metrics.ids().len()];
        GraphBuilder {
            layout: Layout { frame: "map".into(), ..Layout::default() },
            graph: Graph { layout: Arc::default(), metrics, costs, roads: Vec::new() },
            tails: Vec::new(),
            fault: None,
        }
    }
}

impl GraphBuilder {
    /// An empty graph in the frame `map`, for the default vehicle.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the coordinate frame.
    pub fn frame(&mut self, frame: &str) -> &mut Self {
        self.layout.frame = frame.into();
        self
    }

    /// Says where on Earth the origin lies, so that missions can give latitudes and longitudes.
    pub fn datum(&mut self, datum: Datum) -> &mut Self {
        self.layout.datum = Some(datum);
        self
    }

    /// Sets the vehicle for which missing costs are derived.
    pub fn vehicle(&mut self, vehicle: Vehicle) -> &mut Self {
        self.layout.vehicle = vehicle;
        self
    }

    /// Adds a vertex.
    pub fn vertex(&mut self, vertex: Vertex) -> &mut Self {
        let (index, id) = (self.layout.vertices.len(), vertex.id);
        let fault = if index >= MAX_ITEMS {
            Err(format!("is one more than the {MAX_ITEMS} that a graph may have; cut the map down"))
        } else if self.layout.vertex_by_id.insert(id, VertexIx(index as u32)).is_some() {
            Err("is defined twice; give each vertex its own id".into())
        } else {
            check_point((vertex.x, vertex.y, vertex.z))
        };
        match fault {
            Ok(()) => self.layout.vertices.push(vertex),
            Err(fault) => self.refuse(Item::Vertex(index), format!("vertex {id} {fault}")),
        }
        self
    }

    /// Adds an edge. Its vertices may be added later.
    pub fn edge(&mut self, edge: Edge) -> &mut Self {
        if self.fault.is_some() {
            return self;
        }
        let index = self.layout.edge_ids.len();
        let id = edge.id.unwrap_or(index as u64 + 1);
        let stored = if index >= MAX_ITEMS || self.layout.shapes.len() + edge.shape.len() > 5 * MAX_ITEMS {
            Err(format!("is too many: a graph may have {MAX_ITEMS} edges of five points each; cut the map down"))
        } else {
            edge.shape.iter().copied().try_for_each(check_point).and_then(|()| self.graph.store(index, &edge))
        };
        if let Err(fault) = stored {
            self.refuse(Item::Edge(index), format!("edge {id} {fault}"));
        }
        self.layout.edge_ids.push(id);
        self.tails.extend([edge.from, edge.to]);
        self.layout.shapes.extend(edge.shape);
        self.layout.shape_ends.push(self.layout.shapes.len() as u32);
        self
    }

    fn refuse(&mut self, item: Item, message: String) {
        self.fault.get_or_insert(GraphError { item, message });
    }

    /// Makes the graph, and leaves the builder empty.
    pub fn build(&mut self) -> Result<Graph, GraphError> {
        let GraphBuilder { mut layout, mut graph, tails, fault } = std::mem::take(self);
        fault.map_or(Ok(()), Err)?;
        let datum = layout.datum.map_or(Ok(()), |datum| datum.check());
        datum.and(layout.vehicle.check()).map_err(|message| GraphError { item: Item::Graph, message })?;
        let at_edge = |ids: &[u64], index: usize, fault: String| GraphError {
            item: Item::Edge(index),
            message: format!("edge {} {fault}", ids[index]),
        };
        if let Some(index) = first_repeat(&layout.edge_ids) {
            let fault = "is defined twice; give each edge its own id (the default is its position, from 1)";
            return Err(at_edge(&layout.edge_ids, index, fault.into()));
        }
        layout.tails.reserve_exact(tails.len());
        for (way, id) in tails.into_iter().enumerate() {
            let Some(&vertex) = layout.vertex_by_id.get(&id) else {
                let fault = format!("{} at vertex {id}, which is not defined", ["starts", "ends"][way % 2]);
                return Err(at_edge(&layout.edge_ids, way / 2, fault));
            };
            layout.tails.push(vertex);
        }
        group_ways(&mut layout);
        graph.layout = Arc::new(layout);
        let mut line = Vec::new();
        for edge in graph.edges() {
            graph.derive(edge, &mut line).map_err(|fault| at_edge(&graph.layout.edge_ids, edge.index(), fault))?;
        }
        Ok(graph)
    }
}

fn check_point((x, y, z): (f64, f64, Option<f64>)) -> Result<(), String> {
    match [x, y, z.unwrap_or(0.0)].into_iter().find(|value| value.is_nan() || value.abs() > MAX_COORDINATE) {
        Some(value) => Err(format!("has the coordinate {value:e}; give a finite number of metres")),
        None => Ok(()),
    }
}

fn first_repeat(ids: &[u64]) -> Option<usize> {
    if ids.is_sorted_by(|a, b| a < b) {
        return None;
    }
    let mut seen = rustc_hash::FxHashSet::default();
    ids.iter().position(|id| !seen.insert(id))
}

/// Sorts the ways by their tails.
fn group_ways(layout: &mut Layout) {
    let mut first = vec![0; layout.vertices.len() + 2];
    layout.tails.iter().for_each(|tail| first[tail.index() + 2] += 1);
    (1..first.len()).for_each(|index| first[index] += first[index - 1]);
    layout.ways = vec![Way(0); layout.tails.len()];
    for (way, tail) in layout.tails.iter().enumerate() {
        layout.ways[first[tail.index() + 1] as usize] = Way(way as u32);
        first[tail.index() + 1] += 1;
    }
    first.pop();
    layout.first_way = first;
}
