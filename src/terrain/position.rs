//! Handles into a graph, and places and moves on it. They hold only for the graph that they came from.

/// A vertex's position in its graph's list; not its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VertexIx(pub u32);

/// An edge's position in its graph's list; not its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EdgeIx(pub u32);

/// An edge and a direction along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Way(pub u32);

impl VertexIx {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl EdgeIx {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// From the edge's `from` to its `to`.
    pub fn forward(self) -> Way {
        Way(self.0 * 2)
    }

    pub fn backward(self) -> Way {
        Way(self.0 * 2 + 1)
    }
}

impl Way {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn edge(self) -> EdgeIx {
        EdgeIx(self.0 / 2)
    }

    pub fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn reversed(self) -> Way {
        Way(self.0 ^ 1)
    }

    /// Turns a fraction from the edge's `from` into one from this way's tail, and back.
    pub fn along(self, fraction: f64) -> f64 {
        if self.is_forward() { fraction } else { 1.0 - fraction }
    }
}

/// A place on the graph. Make one on an edge with `Graph::position`, so that equal places compare equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Position {
    Vertex(VertexIx),
    /// Strictly between the ends, at a fraction of the edge's flat length from its `from`.
    Edge {
        edge: EdgeIx,
        fraction: f64,
    },
}

/// A drive along one way or a part of it. The fractions count from the way's tail, so `from < to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub way: Way,
    pub from: f64,
    pub to: f64,
}

impl Step {
    pub fn whole(way: Way) -> Step {
        Step { way, from: 0.0, to: 1.0 }
    }
}
