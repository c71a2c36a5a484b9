//! Shortest paths to one target, by Dijkstra's algorithm run backwards.

use super::digraph::Digraph;
use super::queue::Calendar;
use super::watch::{Halt, Watch};
use super::{INFINITE, NONE};

/// What to do at a node whose distance has become final.
pub(super) enum Then {
    GoOn,
    /// Paths may begin here, but not pass.
    DoNotPass,
    Stop,
}

/// The shortest paths that one search found.
#[derive(Default)]
pub(super) struct Tree {
    distances: Vec<i64>,
    first_arcs: Vec<u32>,
    /// No node whose distance is not final is nearer than this.
    radius: i64,
}

/// Space for many searches on one graph, each of which pays only for the nodes that it reaches.
#[derive(Default)]
pub(super) struct Dijkstra {
    pub tree: Tree,
    reached: Vec<u32>,
    queue: Calendar,
}

impl Tree {
    pub const BYTES_PER_NODE: usize = 12;

    /// Exact up to where the search stopped, and a consistent lower bound beyond.
    #[inline]
    pub fn distance(&self, node: usize) -> i64 {
        self.distances[node].min(self.radius)
    }

    pub fn first_arc(&self, node: usize) -> Option<usize> {
        Some(self.first_arcs[node]).filter(|&arc| arc != NONE).map(|arc| arc as usize)
    }

    /// The arcs from a node that was reached to the target.
    pub fn path(&self, graph: &Digraph, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.first_arc(node), |&arc| self.first_arc(graph.head(arc)))
    }
}

impl Dijkstra {
    /// Grows the tree of paths into `target`, asking `settled` at each node in the order of distance.
    pub fn run(
        &mut self,
        graph: &Digraph,
        weights: &[i64],
        target: usize,
        watch: &Watch,
        mut settled: impl FnMut(usize) -> Then,
    ) -> Result<&Tree, Halt> {
        let Dijkstra { tree, reached, queue } = self;
        if tree.distances.len() == graph.nodes() {
            reached.iter().for_each(|&node| tree.distances[node as usize] = INFINITE);
            reached.iter().for_each(|&node| tree.first_arcs[node as usize] = NONE);
        } else {
            (tree.distances, tree.first_arcs) = (vec![INFINITE; graph.nodes()], vec![NONE; graph.nodes()]);
        }
        reached.clear();
        let sample = weights.iter().step_by(weights.len() / 32 + 1);
        queue.reset(graph.nodes().isqrt(), sample.map(|weight| weight / 32).sum());
        (tree.radius, tree.distances[target]) = (INFINITE, 0);
        reached.push(target as u32);
        queue.push(0, target);
        let mut turn = 0;
        while let Some((distance, node)) = queue.pop() {
            if distance > tree.distances[node] {
                continue;
            }
            turn += 1;
            watch.tick(turn)?;
            match settled(node) {
                Then::GoOn => {}
                Then::DoNotPass => continue,
                Then::Stop => {
                    tree.radius = distance;
                    break;
                }
            }
            for arc in graph.arcs_into(node) {
                let (tail, through) = (graph.tail(arc), distance + weights[arc]);
                if through < tree.distances[tail] {
                    if tree.distances[tail] == INFINITE {
                        reached.push(tail as u32);
                    }
                    (tree.distances[tail], tree.first_arcs[tail]) = (through, arc as u32);
                    queue.push(through, tail);
                }
            }
        }
        Ok(tree)
    }
}
