//! The paper's flow equations: a node on the route has one arc in and one out, and any other node has none.

use super::store::{Propagation, Store};
use crate::solver::NONE;
use crate::solver::rules::{END, START};

pub(super) fn propagate(store: &mut Store) -> Propagation {
    let graph = store.graph;
    while let Some(index) = store.next_changed() {
        let node = *store.node(index);
        if (node.ins == 0 && index != START) || (node.outs == 0 && index != END) {
            store.skip(index)?;
            continue;
        }
        // A node's only way in, or out, is taken if the node is; and the route cannot turn back along it.
        if node.ins == 1 && node.taken_in == NONE {
            let only = graph.arcs_into(index).find(|&arc| store.is_alive(arc)).expect("one is left");
            if node.required {
                store.take(only)?;
            } else {
                let mut back = graph.arcs_from(index).filter(|&arc| graph.head(arc) == graph.tail(only));
                back.try_for_each(|arc| store.remove(arc))?;
            }
        }
        if store.node(index).outs == 1 && node.taken_out == NONE {
            let only = graph.arcs_from(index).find(|&arc| store.is_alive(arc)).expect("one is left");
            if node.required {
                store.take(only)?;
            } else {
                let mut back = graph.arcs_into(index).filter(|&arc| graph.tail(arc) == graph.head(only));
                back.try_for_each(|arc| store.remove(arc))?;
            }
        }
    }
    Ok(())
}
