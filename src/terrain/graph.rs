//! The terrain graph: who is joined to whom, at what cost, and what is open.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::items::NamedCosts;
use super::snap::EdgeIndex;
use super::{Cost, Datum, Edge, EdgeIx, MetricId, Metrics, Position, Step, Vehicle, Vertex, VertexIx, Way};

/// Roads and their costs. Make one with a [`GraphBuilder`](super::GraphBuilder) or read one from a file.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Shared between copies, which differ only in costs and closures.
    pub(super) layout: Arc<Layout>,
    pub(super) metrics: Metrics,
    /// By metric, then by way.
    pub(super) costs: Vec<Vec<Cost>>,
    pub(super) roads: Vec<Road>,
}

/// The part of a graph that only a rebuild changes.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub frame: String,
    pub datum: Option<Datum>,
    pub vehicle: Vehicle,
    pub vertices: Vec<Vertex>,
    pub vertex_by_id: FxHashMap<u64, VertexIx>,
    pub edge_ids: Vec<u64>,
    #[cfg(any(feature = "ros", test))]
    pub edge_by_id: OnceLock<FxHashMap<u64, EdgeIx>>,
    /// By way; so an edge's `from` is followed by its `to`.
    pub tails: Vec<VertexIx>,
    /// Where each vertex's ways begin in `ways`, with one more for the end.
    pub first_way: Vec<u32>,
    pub ways: Vec<Way>,
    /// Where each edge's points end in `shapes`.
    pub shape_ends: Vec<u32>,
    pub shapes: Vec<(f64, f64, Option<f64>)>,
    pub edge_index: OnceLock<EdgeIndex>,
}

/// The state of one edge.
#[derive(Clone, Debug)]
pub(super) struct Road {
    pub oneway: bool,
    pub blocked: bool,
    /// Which built-in metrics were given under `costs` and under `reverse_costs`, a bit each.
    pub given: [u8; 2],
    pub confidence: f64,
    /// Infinite where there is none.
    pub speed_limit: f64,
}

impl Graph {
    /// The coordinate frame's name.
    pub fn frame(&self) -> &str {
        &self.layout.frame
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.layout.vertices.len()
    }

    /// How many edges there are, closed ones included.
    pub fn edge_count(&self) -> usize {
        self.roads.len()
    }

    pub(crate) fn datum(&self) -> Option<Datum> {
        self.layout.datum
    }

    pub(crate) fn vehicle(&self) -> &Vehicle {
        &self.layout.vehicle
    }

    pub(crate) fn metrics(&self) -> &Metrics {
        &self.metrics
    }

    pub(crate) fn vertices(&self) -> impl ExactSizeIterator<Item = VertexIx> + use<> {
        (0..self.vertex_count() as u32).map(VertexIx)
    }

    pub(crate) fn edges(&self) -> impl ExactSizeIterator<Item = EdgeIx> + use<> {
        (0..self.edge_count() as u32).map(EdgeIx)
    }

    pub(crate) fn vertex(&self, vertex: VertexIx) -> &Vertex {
        &self.layout.vertices[vertex.index()]
    }

    pub(crate) fn find_vertex(&self, id: u64) -> Option<VertexIx> {
        self.layout.vertex_by_id.get(&id).copied()
    }

    pub(crate) fn edge_id(&self, edge: EdgeIx) -> u64 {
        self.layout.edge_ids[edge.index()]
    }

    #[cfg(any(feature = "ros", test))]
    pub(crate) fn find_edge(&self, id: u64) -> Option<EdgeIx> {
        let by_id = || self.edges().map(|edge| (self.edge_id(edge), edge)).collect();
        self.layout.edge_by_id.get_or_init(by_id).get(&id).copied()
    }

    pub(crate) fn tail(&self, way: Way) -> VertexIx {
        self.layout.tails[way.index()]
    }

    pub(crate) fn head(&self, way: Way) -> VertexIx {
        self.tail(way.reversed())
    }

    /// Every way that leaves a vertex, closed ones and those against a one-way road included.
    pub(crate) fn ways_from(&self, vertex: VertexIx) -> &[Way] {
        let first = &self.layout.first_way;
        &self.layout.ways[first[vertex.index()] as usize..first[vertex.index() + 1] as usize]
    }

    pub(crate) fn is_oneway(&self, edge: EdgeIx) -> bool {
        self.roads[edge.index()].oneway
    }

    /// Whether the edge is closed, outright or by a confidence of 0.
    pub(crate) fn is_blocked(&self, edge: EdgeIx) -> bool {
        let road = &self.roads[edge.index()];
        road.blocked || road.confidence == 0.0
    }

    /// Whether the way may be driven while its edge is open.
    pub(crate) fn is_legal(&self, way: Way) -> bool {
        way.is_forward() || !self.is_oneway(way.edge())
    }

    /// Whether the way may be driven now.
    pub(crate) fn is_open(&self, way: Way) -> bool {
        self.is_legal(way) && !self.is_blocked(way.edge())
    }

    #[cfg(any(feature = "ros", test))]
    pub(crate) fn set_blocked(&mut self, edge: EdgeIx, blocked: bool) {
        self.roads[edge.index()].blocked = blocked;
    }

    /// Takes all doubt off an open road.
    pub(crate) fn make_certain(&mut self, edge: EdgeIx) {
        for edge in std::iter::once(edge).chain(self.twin(edge)) {
            if !self.is_blocked(edge) {
                self.roads[edge.index()].confidence = 1.0;
                self.costs[MetricId::UNCERTAINTY.0][edge.forward().index()..][..2].fill(Cost::ZERO);
            }
        }
    }

    pub(crate) fn confidence(&self, edge: EdgeIx) -> f64 {
        self.roads[edge.index()].confidence
    }

    pub(crate) fn speed_limit(&self, edge: EdgeIx) -> Option<f64> {
        Some(self.roads[edge.index()].speed_limit).filter(|limit| limit.is_finite())
    }

    pub(crate) fn cost(&self, way: Way, metric: MetricId) -> Cost {
        self.costs[metric.0][way.index()]
    }

    pub(crate) fn step_cost(&self, step: Step, metric: MetricId) -> Cost {
        self.cost(step.way, metric).share(step.from, step.to)
    }

    /// The place at a fraction of a way, from its tail. On twins it is named by the earlier edge.
    pub(crate) fn position(&self, way: Way, fraction: f64) -> Position {
        // On a grid of 2^-40, `1 - fraction` is exact, so both directions name the same place.
        const GRID: f64 = (1u64 << 40) as f64;
        let fraction = (fraction * GRID).round() / GRID;
        if fraction <= 0.0 || fraction.is_nan() {
            return Position::Vertex(self.tail(way));
        }
        if fraction >= 1.0 {
            return Position::Vertex(self.head(way));
        }
        let (edge, fraction) = (way.edge(), way.along(fraction));
        match self.twin(edge) {
            Some(twin) if twin < edge => Position::Edge { edge: twin, fraction: 1.0 - fraction },
            _ => Position::Edge { edge, fraction },
        }
    }

    /// The edge as a user would describe it: derived costs are left out.
    pub(crate) fn describe(&self, edge: EdgeIx) -> Edge {
        let road = &self.roads[edge.index()];
        let listed = |way: Way, unlisted: &dyn Fn(MetricId) -> Cost| -> NamedCosts {
            let is_listed = |metric: &MetricId| match Metrics::BUILT_IN.get(metric.0) {
                Some(_) => road.given[way.index() % 2] & 1 << metric.0 != 0,
                None => self.cost(way, *metric) != unlisted(*metric),
            };
            let named = |metric| (self.metrics.name(metric).to_owned().into(), metric.value(self.cost(way, metric)));
            self.metrics.ids().filter(is_listed).map(named).collect()
        };
        // The first edge lists the graph's own metrics even at 0, or one that is 0 everywhere would vanish.
        let default = Cost(if edge.0 == 0 { -1 } else { 0 });
        Edge {
            id: Some(self.edge_id(edge)),
            from: self.vertex(self.tail(edge.forward())).id,
            to: self.vertex(self.head(edge.forward())).id,
            oneway: road.oneway,
            costs: listed(edge.forward(), &|_| default),
            reverse_costs: listed(edge.backward(), &|metric| self.cost(edge.forward(), metric)),
            speed_limit: self.speed_limit(edge),
            confidence: road.confidence,
            blocked: road.blocked,
            shape: self.shape(edge).to_vec(),
        }
    }
}
