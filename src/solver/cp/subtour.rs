//! No chain of taken arcs may close into a cycle, which the flow equations alone would allow.

use super::store::{Failure, Propagation, Store};

pub(super) fn propagate(store: &mut Store) -> Propagation {
    let graph = store.graph;
    while let Some(arc) = store.newly_taken.pop() {
        let (tail, head) = (graph.tail(arc as usize), graph.head(arc as usize));
        let (first, last) = (store.node(tail).far_end as usize, store.node(head).far_end as usize);
        if first == head {
            return Err(Failure::Conflict);
        }
        store.set_far_end(first, last);
        store.set_far_end(last, first);
        graph.arcs_from(last).filter(|&arc| graph.head(arc) == first).try_for_each(|arc| store.remove(arc))?;
    }
    Ok(())
}
