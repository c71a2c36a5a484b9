//! Where edges and positions lie.

use super::{EdgeIx, Graph, Position, Step, VertexIx, Way};

/// Metres in the graph's frame.
pub(crate) type Point = nalgebra::Point3<f64>;

/// How far apart the shapes of two opposite one-way edges may lie for them to be one road.
const TWIN_TOLERANCE: f64 = 0.01;

fn flat_distance(a: &Point, b: &Point) -> f64 {
    (b.xy() - a.xy()).norm()
}

fn flat_length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| flat_distance(&pair[0], &pair[1])).sum()
}

impl Graph {
    /// The ways that pass a point in the middle of a road, legal or not, each with the fraction at which it does.
    pub(crate) fn ways_through(&self, place: Position) -> Vec<(Way, f64)> {
        let Position::Edge { edge, fraction } = place else { return Vec::new() };
        let edges = std::iter::once((edge, fraction)).chain(self.twin(edge).map(|twin| (twin, 1.0 - fraction)));
        edges.flat_map(|(edge, at)| [(edge.forward(), at), (edge.backward(), 1.0 - at)]).collect()
    }

    /// A vertex without a height lies at 0.
    pub(crate) fn point(&self, vertex: VertexIx) -> Point {
        let vertex = self.vertex(vertex);
        Point::new(vertex.x, vertex.y, vertex.z.unwrap_or(0.0))
    }

    pub(crate) fn shape(&self, edge: EdgeIx) -> &[(f64, f64, Option<f64>)] {
        let ends = &self.layout.shape_ends;
        let first = edge.index().checked_sub(1).map_or(0, |previous| ends[previous]);
        &self.layout.shapes[first as usize..ends[edge.index()] as usize]
    }

    /// A way's points from its tail to its head. A height that is not given lies evenly between the known ones.
    pub(crate) fn polyline(&self, way: Way) -> Vec<Point> {
        let mut line = Vec::new();
        self.trace(way.edge(), &mut line);
        if !way.is_forward() {
            line.reverse();
        }
        line
    }

    /// Fills `line` with the edge's forward [`polyline`](Self::polyline).
    pub(super) fn trace(&self, edge: EdgeIx, line: &mut Vec<Point>) {
        let end = |way| Some(self.vertex(self.tail(way))).map(|vertex| (vertex.x, vertex.y, vertex.z));
        let points =
            end(edge.forward()).into_iter().chain(self.shape(edge).iter().copied()).chain(end(edge.backward()));
        line.clear();
        let mut known: Option<usize> = None;
        for (index, (x, y, z)) in points.enumerate() {
            line.push(Point::new(x, y, z.or(known.map(|known| line[known].z)).unwrap_or(0.0)));
            let Some(z) = z else { continue };
            let (first, low) = known.map_or((0, z), |known| (known, line[known].z));
            let (span, mut passed) = (flat_length(&line[first..]).max(f64::MIN_POSITIVE), 0.0);
            for between in first..index {
                line[between].z = low + (z - low) * (passed / span);
                passed += flat_distance(&line[between], &line[between + 1]);
            }
            known = Some(index);
        }
    }

    /// The points of a step in driving order; at least two.
    pub(crate) fn step_polyline(&self, step: Step) -> Vec<Point> {
        let line = self.polyline(step.way);
        let length = flat_length(&line);
        if length == 0.0 || step == Step::whole(step.way) {
            return line;
        }
        let (from, to) = (step.from * length, step.to * length);
        let (mut part, mut passed) = (Vec::new(), 0.0);
        for pair in line.windows(2) {
            let span = flat_distance(&pair[0], &pair[1]);
            let at = |distance: f64| pair[0] + (pair[1] - pair[0]) * ((distance - passed) / span).clamp(0.0, 1.0);
            if span > 0.0 && passed + span >= from && (passed < to || part.is_empty()) {
                if part.is_empty() {
                    part.push(at(from));
                }
                part.push(at(to));
            }
            passed += span;
        }
        if part.is_empty() { vec![line[line.len() - 1]; 2] } else { part }
    }

    pub(crate) fn locate(&self, position: Position) -> Point {
        match position {
            Position::Vertex(vertex) => self.point(vertex),
            Position::Edge { edge, fraction } => {
                self.step_polyline(Step { way: edge.forward(), from: fraction, to: 1.0 })[0]
            }
        }
    }

    /// The opposite one-way edge along the same line, which together with this one is one road.
    pub(crate) fn twin(&self, edge: EdgeIx) -> Option<EdgeIx> {
        let (from, to) = (self.tail(edge.forward()), self.head(edge.forward()));
        if !self.is_oneway(edge) || from == to {
            return None;
        }
        // Parallel copies pair off in order, so that being twins is mutual.
        let copies = |tail: VertexIx, head: VertexIx, reversed: bool| {
            let alike = move |way: &&Way| {
                way.is_forward()
                    && self.head(**way) == head
                    && self.is_oneway(way.edge())
                    && self.same_shape(edge, way.edge(), reversed)
            };
            self.ways_from(tail).iter().filter(alike).map(|way| way.edge())
        };
        copies(from, to, false).zip(copies(to, from, true)).find(|&(copy, _)| copy == edge).map(|(_, twin)| twin)
    }

    /// The way that turns round on this one's road: its own reverse, or its twin.
    pub(crate) fn opposite(&self, way: Way) -> Way {
        match self.twin(way.edge()) {
            Some(twin) if way.is_forward() => twin.forward(),
            _ => way.reversed(),
        }
    }

    fn same_shape(&self, a: EdgeIx, b: EdgeIx, reversed: bool) -> bool {
        let (a, b) = (self.shape(a), self.shape(b));
        let near = |index: usize| {
            let (p, q) = (a[index], b[if reversed { b.len() - 1 - index } else { index }]);
            (p.0 - q.0).hypot(p.1 - q.1) <= TWIN_TOLERANCE
        };
        a.len() == b.len() && (0..a.len()).all(near)
    }
}
