//! Finds the edges near a point.

/// A spatial index of a graph's edges, built on first use.
#[derive(Debug)]
pub(super) struct EdgeIndex;
