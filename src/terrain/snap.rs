//! Finds the edges near a point.

use nalgebra::{Point2, Vector2};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::{EdgeIx, Graph, Position};

/// A point within this many metres of an edge's end is at that end.
const AT_THE_END: f64 = 0.001;

/// A spatial index of a graph's edges, built on first use.
#[derive(Debug)]
pub(super) struct EdgeIndex(RTree<Segment>);

/// One straight piece of an edge, seen from above.
#[derive(Debug)]
struct Segment {
    ends: [Point2<f64>; 2],
    edge: EdgeIx,
    /// Metres of the edge before this piece, and in all.
    before: f64,
    total: f64,
}

/// The point of one straight piece of an edge that is nearest to where one asked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Near {
    pub edge: EdgeIx,
    /// Of the edge's flat length, from its `from`.
    pub fraction: f64,
    /// In metres, seen from above.
    pub distance: f64,
    /// The unit vector along the edge's forward way at that point; zero if the edge has no length.
    pub direction: Vector2<f64>,
}

impl Near {
    pub fn position(&self, graph: &Graph) -> Position {
        graph.position(self.edge.forward(), self.fraction)
    }
}

impl Segment {
    fn span(&self) -> Vector2<f64> {
        self.ends[1] - self.ends[0]
    }

    /// From 0 to 1.
    fn nearest_share(&self, point: [f64; 2]) -> f64 {
        let share = (Point2::from(point) - self.ends[0]).dot(&self.span()) / self.span().norm_squared();
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.ends[0].into(), self.ends[1].into())
    }
}

impl PointDistance for Segment {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        (self.ends[0] + self.span() * self.nearest_share(*point) - Point2::from(*point)).norm_squared()
    }
}

impl EdgeIndex {
    fn new(graph: &Graph) -> Self {
        let (mut segments, mut line) = (Vec::with_capacity(graph.edge_count()), Vec::new());
        for edge in graph.edges() {
            graph.trace(edge, &mut line);
            let (first, mut before) = (segments.len(), 0.0);
            for pair in line.windows(2).filter(|pair| pair[0].xy() != pair[1].xy()) {
                segments.push(Segment { ends: [pair[0].xy(), pair[1].xy()], edge, before, total: 0.0 });
                before += (pair[1].xy() - pair[0].xy()).norm();
            }
            if segments.len() == first {
                segments.push(Segment { ends: [line[0].xy(); 2], edge, before, total: 0.0 });
            }
            segments[first..].iter_mut().for_each(|segment| segment.total = before);
        }
        EdgeIndex(RTree::bulk_load(segments))
    }
}

impl Graph {
    /// Builds the index now, so that the first [`edges_near`](Self::edges_near) is as quick as the rest.
    pub(crate) fn index_edges(&self) {
        self.edge_index();
    }

    fn edge_index(&self) -> &EdgeIndex {
        self.layout.edge_index.get_or_init(|| EdgeIndex::new(self))
    }

    /// Every straight piece of every edge, closed ones included, from the nearest outwards; so a bent edge comes
    /// once for each piece. It is lazy: take what you need. A point that is not finite is near nothing.
    pub(crate) fn edges_near(&self, x: f64, y: f64) -> impl Iterator<Item = Near> {
        let EdgeIndex(tree) = self.edge_index();
        let found = (x * x + y * y).is_finite().then(|| tree.nearest_neighbor_iter_with_distance_2([x, y]));
        found.into_iter().flatten().map(move |(segment, distance_2)| {
            let along = segment.before + segment.span().norm() * segment.nearest_share([x, y]);
            let left = segment.total - along;
            let fraction = if along.min(left) < AT_THE_END { f64::from(left < along) } else { along / segment.total };
            let direction = segment.span().try_normalize(0.0).unwrap_or_default();
            Near { edge: segment.edge, fraction, distance: distance_2.sqrt(), direction }
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::terrain::{Edge, GraphBuilder, Vertex};

    #[test]
    fn finds_the_point_and_direction_on_a_bent_edge() {
        // The edge runs 30 m east and then 10 m north. (32, 5) is 2 m from the point 35 m along it.
        let mut builder = GraphBuilder::new();
        builder.vertex(Vertex::new(1, 0.0, 0.0)).vertex(Vertex::new(2, 30.0, 10.0));
        let graph = builder.edge(Edge::new(1, 2).shape([(30.0, 0.0)])).build().unwrap();
        let near = graph.edges_near(32.0, 5.0).next().unwrap();
        assert_eq!((near.fraction, near.distance, near.direction.y), (35.0 / 40.0, 2.0, 1.0));
        assert_eq!(graph.edges_near(30.0, 9.9999).next().unwrap().fraction, 1.0);
        assert_eq!(graph.edges_near(f64::NAN, 0.0).count(), 0);
    }
}
