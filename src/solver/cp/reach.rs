//! Reachability and dominators, from the start and from the end (Quesada et al., 2006).
//!
//! A node that cannot be reached is skipped. A node that every path to a required node passes is required. An arc back
//! to a node that every path to its tail has passed is removed, which cuts off whole dead-end districts.

use super::store::{Propagation, Store};
use crate::solver::NONE;
use crate::solver::rules::{END, START};
use crate::solver::watch::{Halt, Watch};

/// Nodes are numbered in the order in which a depth-first search leaves them, so the root is the last.
#[derive(Default)]
pub(super) struct Reach {
    numbers: Vec<u32>,
    nodes: Vec<u32>,
    /// By number: the nearest dominator; and the subtree of dominated nodes, as a range in a second numbering.
    dominators: Vec<u32>,
    subtrees: Vec<(u32, u32)>,
    stack: Vec<(u32, bool)>,
}

/// The live arcs that leave a node, or enter it, each with its other end.
#[inline]
fn neighbours(store: &Store, node: usize, leaving: bool, mut visit: impl FnMut(usize, usize)) {
    let graph = store.graph;
    if leaving {
        graph.arcs_from(node).filter(|&arc| store.is_alive(arc)).for_each(|arc| visit(arc, graph.head(arc)));
    } else {
        graph.arcs_into(node).filter(|&arc| store.is_alive(arc)).for_each(|arc| visit(arc, graph.tail(arc)));
    }
}

impl Reach {
    pub fn propagate(&mut self, store: &mut Store, watch: &Watch) -> Propagation {
        self.sweep(store, true, watch)?;
        self.sweep(store, false, watch)
    }

    fn sweep(&mut self, store: &mut Store, forward: bool, watch: &Watch) -> Propagation {
        self.number(store, if forward { START } else { END }, forward, watch)?;
        (0..self.numbers.len()).filter(|&node| self.numbers[node] == NONE).try_for_each(|node| store.skip(node))?;
        self.find_dominators(store, forward, watch)?;
        let mut useless = Vec::new();
        for (number, &node) in self.nodes.iter().enumerate() {
            watch.tick(number)?;
            if store.node(node as usize).required {
                store.require(self.nodes[self.dominators[number] as usize] as usize);
            }
            let (first, size) = self.subtrees[number];
            neighbours(store, node as usize, !forward, |arc, other| {
                let is_dominated = self.subtrees[self.numbers[other] as usize].0.wrapping_sub(first) < size;
                useless.extend(is_dominated.then_some(arc));
            });
        }
        useless.into_iter().try_for_each(|arc| store.remove(arc))
    }

    fn number(&mut self, store: &Store, root: usize, forward: bool, watch: &Watch) -> Result<(), Halt> {
        let Reach { numbers, nodes, stack, .. } = self;
        numbers.clear();
        numbers.resize(store.graph.nodes(), NONE);
        nodes.clear();
        stack.push((root as u32, false));
        while let Some((node, is_leaving)) = stack.pop() {
            if is_leaving {
                watch.tick(nodes.len())?;
                numbers[node as usize] = nodes.len() as u32;
                nodes.push(node);
            } else if numbers[node as usize] == NONE {
                numbers[node as usize] = 0;
                stack.push((node, true));
                let unseen = |_, next: usize| stack.extend((numbers[next] == NONE).then_some((next as u32, false)));
                neighbours(store, node as usize, forward, unseen);
            }
        }
        Ok(())
    }

    /// The iteration of Cooper, Harvey and Kennedy (2001).
    fn find_dominators(&mut self, store: &Store, forward: bool, watch: &Watch) -> Result<(), Halt> {
        let Reach { numbers, nodes, dominators, subtrees, .. } = self;
        let root = nodes.len() - 1;
        dominators.clear();
        dominators.resize(root, NONE);
        dominators.push(root as u32);
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for number in (0..root).rev() {
                watch.tick(number)?;
                let mut common = NONE;
                neighbours(store, nodes[number] as usize, !forward, |_, other| {
                    let mut other = numbers[other];
                    if dominators[other as usize] == NONE {
                        return;
                    }
                    while common != NONE && common != other {
                        let lower = if common < other { &mut common } else { &mut other };
                        *lower = dominators[*lower as usize];
                    }
                    common = other;
                });
                is_changing |= std::mem::replace(&mut dominators[number], common) != common;
            }
        }
        subtrees.clear();
        subtrees.resize(nodes.len(), (0, 1));
        for number in 0..root {
            let parent = dominators[number] as usize;
            subtrees[number].0 = subtrees[parent].1;
            subtrees[parent].1 += subtrees[number].1;
        }
        (0..root).rev().for_each(|number| subtrees[number].0 += subtrees[dominators[number] as usize].0);
        Ok(())
    }
}
