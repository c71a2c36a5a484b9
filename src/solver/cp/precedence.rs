//! The route may not go on to a stop while one that must come before it is unserved, nor end while any is.

use super::store::{Propagation, Store};
use crate::solver::rules::{END, Rules};

pub(super) fn propagate(store: &mut Store, rules: &Rules) -> Propagation {
    let graph = store.graph;
    let is_unfinished = store.prefix.lacking().next().is_some();
    for arc in graph.arcs_from(store.prefix.tip) {
        let head = graph.head(arc);
        let waits = |earlier: &Vec<usize>| earlier.iter().any(|&earlier| store.prefix.lacks(earlier));
        if store.is_alive(arc) && ((head == END && is_unfinished) || rules.before.get(head).is_some_and(waits)) {
            store.remove(arc)?;
        }
    }
    Ok(())
}
