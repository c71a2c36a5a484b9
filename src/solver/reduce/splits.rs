//! The places in the middle of edges, and the pieces into which they cut them. The graph itself is not touched.

use crate::mission::Task;
use crate::terrain::{EdgeIx, Graph, Position, Step, Way};

pub(super) struct Splits {
    /// Distinct, in order.
    points: Vec<(EdgeIx, f64)>,
    /// The same, with each point also as it lies on its edge's twin.
    cuts: Vec<(EdgeIx, f64)>,
}

fn in_order(mut points: Vec<(EdgeIx, f64)>) -> Vec<(EdgeIx, f64)> {
    points.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    points.dedup();
    points
}

fn on_edge(position: Position) -> Option<(EdgeIx, f64)> {
    match position {
        Position::Vertex(_) => None,
        Position::Edge { edge, fraction } => Some((edge, fraction)),
    }
}

impl Splits {
    pub fn new(graph: &Graph, places: impl Iterator<Item = Position>) -> Splits {
        let points = in_order(places.filter_map(on_edge).collect());
        let mirrored = points.iter().filter_map(|&(edge, fraction)| Some((graph.twin(edge)?, 1.0 - fraction)));
        Splits { cuts: in_order(mirrored.chain(points.iter().copied()).collect()), points }
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// The number of one of the points.
    pub fn point(&self, position: Position) -> usize {
        self.points.partition_point(|&point| Some(point) < on_edge(position))
    }

    /// The edges that are cut, some more than once.
    pub fn edges(&self) -> impl Iterator<Item = EdgeIx> {
        self.cuts.iter().map(|&(edge, _)| edge)
    }

    /// The pieces that may be driven, each way.
    pub fn open_pieces(&self, graph: &Graph, task: &Task) -> Vec<Step> {
        let mut pieces = Vec::new();
        for cuts in self.cuts.chunk_by(|a, b| a.0 == b.0) {
            let edge = cuts[0].0;
            for way in [edge.forward(), edge.backward()].into_iter().filter(|&way| graph.is_legal(way)) {
                let mut marks: Vec<f64> = cuts.iter().map(|cut| way.along(cut.1)).chain([0.0, 1.0]).collect();
                marks.sort_by(f64::total_cmp);
                let first = first_usable(graph, task, way, &marks);
                pieces.extend(marks[first..].windows(2).map(|ends| Step { way, from: ends[0], to: ends[1] }));
            }
        }
        pieces
    }
}

/// The mark from which a way may be driven: its tail if it is open, the start if the vehicle may leave by it.
fn first_usable(graph: &Graph, task: &Task, way: Way, marks: &[f64]) -> usize {
    if graph.is_open(way) && task.avoid.binary_search(&way.edge()).is_err() {
        return 0;
    }
    let is_start = |&mark: &f64| mark > 0.0 && graph.position(way, mark) == task.start;
    marks.iter().position(is_start).filter(|_| task.departure.escape == Some(way)).unwrap_or(marks.len())
}
