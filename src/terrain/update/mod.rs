//! Changes to a graph: stamped, idempotent, and with the same effect in whatever order they arrive.
//!
//! Each fact about an edge is a register in which the newest stamp wins. The live graph is worked out from the
//! published one and the registers, so it does not depend on the order in which they were filled.

mod atlas;
mod changes;
mod closure;
mod intake;
mod landmark;
mod news;
mod rebuild;
mod register;
mod revise;
#[cfg(test)]
mod tests;

pub(crate) use atlas::Atlas;
pub(crate) use changes::Changes;
pub(crate) use closure::Closure;
pub(crate) use landmark::{PlaceMark, RoadMark};
pub(crate) use news::{EdgeAction, EdgeNews, Time, Update};
