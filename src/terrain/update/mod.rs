//! Changes to a graph: stamped, idempotent, and with the same effect in whatever order they arrive.

mod news;

pub(crate) use news::{EdgeAction, EdgeNews, Time, Update};
