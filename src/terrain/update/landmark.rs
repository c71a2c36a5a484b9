//! Describes roads and places so that they can be found again on another graph, whose ids may mean other things.

use nalgebra::{Point2, Vector2};
use serde::{Deserialize, Serialize};

use crate::terrain::snap::Near;
use crate::terrain::{EdgeIx, Graph, Position, VertexIx, Way};

/// A road is known by points that cut it into this many equal parts.
const PARTS: usize = 10;
/// The most metres by which one road or junction may have moved between two graphs with other ids.
const MAX_DRIFT: f64 = 1.0;
/// Distances in metres that differ by less are equal.
pub(super) const TIE: f64 = 0.01;

/// An edge in its forward direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RoadMark {
    pub id: u64,
    ends: [u64; 2],
    oneway: bool,
    line: [[f64; 2]; PARTS + 1],
}

impl RoadMark {
    pub fn new(graph: &Graph, edge: EdgeIx) -> Self {
        let way = edge.forward();
        let line = std::array::from_fn(|part| flat(graph, graph.position(way, part as f64 / PARTS as f64)).into());
        RoadMark { id: graph.edge_id(edge), ends: end_ids(graph, way), oneway: graph.is_oneway(edge), line }
    }

    fn point(&self, part: usize) -> Point2<f64> {
        self.line[part].into()
    }

    /// Small enough that a short road is not taken for its neighbour, and 0 for one with no length.
    fn drift(&self) -> f64 {
        let length: f64 = (0..PARTS).map(|part| (self.point(part + 1) - self.point(part)).norm()).sum();
        (length / (4 * PARTS) as f64).min(MAX_DRIFT)
    }

    /// How far a way strays from this road.
    fn stray(&self, graph: &Graph, way: Way) -> f64 {
        let gap = |part| (flat(graph, graph.position(way, part as f64 / PARTS as f64)) - self.point(part)).norm();
        (0..=PARTS).map(gap).fold(0.0, f64::max)
    }

    /// The ways that are this road now: more than one only where copies of it coincide.
    pub fn find(&self, graph: &Graph) -> Vec<Way> {
        let copies = self.copies(graph);
        if copies.is_empty() { self.moved(graph).into_iter().collect() } else { copies }
    }

    fn namesake(&self, graph: &Graph) -> Option<Way> {
        graph.find_edge(self.id).map(EdgeIx::forward).filter(|&way| end_ids(graph, way) == self.ends)
    }

    /// A namesake elsewhere is the same road, moved, unless other edges still run all along where it lay.
    fn moved(&self, graph: &Graph) -> Option<Way> {
        self.namesake(graph).filter(|_| (1..PARTS).any(|part| self.edges_through(graph, part).next().is_none()))
    }

    /// The ways that lie just where this road did.
    fn copies(&self, graph: &Graph) -> Vec<Way> {
        let (drift, middle) = (self.drift(), self.point(PARTS / 2));
        if let Some(way) = self.namesake(graph).filter(|&way| self.stray(graph, way) <= drift) {
            return vec![way];
        }
        let mut found: Vec<(Way, f64)> = (graph.edges_near(middle.x, middle.y))
            .take_while(|near| near.distance < drift)
            .flat_map(|near| [near.edge.forward(), near.edge.backward()])
            .filter(|&way| !self.oneway || graph.is_legal(way))
            .map(|way| (way, self.stray(graph, way)))
            .collect();
        let least = found.iter().map(|found| found.1).fold(drift, f64::min);
        found.retain(|found| found.1 <= drift.min(least + TIE));
        found.sort_unstable_by_key(|&(way, _)| (!graph.is_legal(way), way));
        found.dedup_by_key(|found| found.0);
        found.into_iter().map(|found| found.0).collect()
    }

    /// Whether an edge runs the way that this road does, given the road's direction there.
    fn runs_along(&self, graph: &Graph, near: &Near, heading: Vector2<f64>) -> bool {
        let cosine = near.direction.dot(&heading.normalize());
        cosine > 0.9 || (cosine < -0.9 && !(self.oneway && graph.is_oneway(near.edge)))
    }

    /// The edges that run along this road through one of its inner points.
    fn edges_through(&self, graph: &Graph, part: usize) -> impl Iterator<Item = EdgeIx> {
        let (heading, drift) = (self.point(part + 1) - self.point(part - 1), self.drift());
        (graph.edges_near(self.line[part][0], self.line[part][1]))
            .take_while(move |near| near.distance < drift)
            .filter(move |near| self.runs_along(graph, near, heading))
            .map(|near| near.edge)
    }

    /// The edges that run along this road with their middle between one of its points and the next.
    fn edges_within(&self, graph: &Graph, part: usize) -> impl Iterator<Item = EdgeIx> {
        let (chord, drift) = (self.point(part + 1) - self.point(part), self.drift());
        let (centre, half, along) = (self.point(part) + chord / 2.0, chord.norm() / 2.0, chord.normalize());
        let is_within = move |edge: &EdgeIx| {
            let offset = flat(graph, graph.position(edge.forward(), 0.5)) - centre;
            offset.dot(&along).abs() <= half && offset.perp(&along).abs() < drift
        };
        (graph.edges_near(centre.x, centre.y))
            .take_while(move |near| near.distance < half + drift)
            .filter(move |near| self.runs_along(graph, near, chord))
            .map(|near| near.edge)
            .filter(is_within)
    }

    /// This road in both of its directions.
    pub(super) fn both_ways(&self) -> RoadMark {
        RoadMark { oneway: false, ..self.clone() }
    }

    /// The edges that carry this road now, also if it has been split, or merged with the next.
    pub(super) fn cover(&self, graph: &Graph) -> Vec<EdgeIx> {
        let mut edges: Vec<EdgeIx> = self.copies(graph).into_iter().map(Way::edge).collect();
        if edges.is_empty() {
            edges.extend((1..PARTS).flat_map(|part| self.edges_through(graph, part)));
            if !edges.is_empty() {
                edges.extend((0..PARTS).flat_map(|part| self.edges_within(graph, part)));
            }
            edges.extend(self.moved(graph).map(Way::edge));
        }
        if !self.oneway {
            edges.extend(edges.iter().filter_map(|&edge| graph.twin(edge)).collect::<Vec<_>>());
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}

/// A place on a graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlaceMark {
    point: [f64; 2],
    on: Footing,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Footing {
    /// `roads` holds each of its edges' id and far end.
    Vertex {
        id: u64,
        name: Option<String>,
        roads: Vec<[u64; 2]>,
    },
    Edge {
        road: Box<RoadMark>,
        fraction: f64,
    },
}

impl PlaceMark {
    pub fn new(graph: &Graph, place: Position) -> Self {
        let on = match place {
            Position::Vertex(at) => {
                let (id, name) = (graph.vertex(at).id, graph.vertex(at).name.as_deref().map(String::from));
                Footing::Vertex { id, name, roads: roads_at(graph, at).take(8).collect() }
            }
            Position::Edge { edge, fraction } => Footing::Edge { road: RoadMark::new(graph, edge).into(), fraction },
        };
        PlaceMark { point: flat(graph, place).into(), on }
    }

    /// The same place or, if that is gone, the nearest within `reach` metres.
    pub fn find(&self, graph: &Graph, reach: f64) -> Option<Position> {
        let nearest = || graph.edges_near(self.point[0], self.point[1]).next().filter(|near| near.distance <= reach);
        let same = match &self.on {
            Footing::Vertex { id, name, roads } => {
                self.vertex(graph, *id, name.as_deref(), roads).map(Position::Vertex)
            }
            Footing::Edge { road, fraction } => road.find(graph).first().map(|&way| graph.position(way, *fraction)),
        };
        same.or_else(|| nearest().map(|near| near.position(graph)))
    }

    fn vertex(&self, graph: &Graph, id: u64, name: Option<&str>, roads: &[[u64; 2]]) -> Option<VertexIx> {
        let gap = |vertex: &VertexIx| (graph.point(*vertex).xy() - Point2::from(self.point)).norm();
        let nearest = |a: &VertexIx, b: &VertexIx| gap(a).total_cmp(&gap(b));
        let is_named = |vertex: &VertexIx| graph.vertex(*vertex).name.as_deref() == name;
        let namesake = graph.find_vertex(id);
        (namesake.filter(|vertex| gap(vertex) <= TIE && is_named(vertex)))
            .or_else(|| name.and_then(|_| graph.vertices().filter(is_named).min_by(nearest)))
            .or_else(|| namesake.filter(|vertex| gap(vertex) <= TIE))
            .or_else(|| graph.vertices().filter(|vertex| gap(vertex) <= TIE).min_by(nearest))
            .or_else(|| namesake.filter(|&vertex| roads_at(graph, vertex).any(|road| roads.contains(&road))))
            .or_else(|| graph.vertices().filter(|vertex| gap(vertex) <= MAX_DRIFT).min_by(nearest))
    }
}

fn flat(graph: &Graph, place: Position) -> Point2<f64> {
    graph.locate(place).xy()
}

fn end_ids(graph: &Graph, way: Way) -> [u64; 2] {
    [graph.tail(way), graph.head(way)].map(|vertex| graph.vertex(vertex).id)
}

fn roads_at(graph: &Graph, vertex: VertexIx) -> impl Iterator<Item = [u64; 2]> {
    graph.ways_from(vertex).iter().map(|&way| [graph.edge_id(way.edge()), graph.vertex(graph.head(way)).id])
}
