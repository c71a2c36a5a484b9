//! Changes to a graph.
