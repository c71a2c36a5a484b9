//! Reduces the terrain to the network that one task needs: edges split at the task's places, closed edges and empty
//! dead ends cut, and chains of plain edges merged into one arc.

mod skeleton;
mod splits;

use self::skeleton::Skeleton;
use self::splits::Splits;
use super::INFINITE;
use super::digraph::{ArcList, Digraph};
use super::rules::{END, Rules, START, Totals};
use super::watch::{Halt, Watch};
use crate::mission::Task;
use crate::terrain::{Graph, Position, Step, Way};

pub(super) struct Network<'a> {
    /// A tag is the first way of a chain or, past the last way, the number of a piece.
    pub roads: Digraph<'a>,
    /// The vertex of each key node. [`END`] has none in a mission without a goal.
    pub keys: Vec<Option<usize>>,
    /// The vertex at the start's position. Where turning round costs time, [`START`] is a vertex of its own.
    pub start_place: usize,
    /// By dimension: more than any route of shortest legs can spend.
    pub most: Totals,
    graph: &'a Graph,
    skeleton: Skeleton<'a>,
    pieces: Vec<Step>,
}

impl<'a> Network<'a> {
    pub fn new(graph: &'a Graph, task: &Task, rules: &Rules, watch: &'a Watch) -> Result<Self, Halt> {
        let places: Vec<Option<Position>> =
            [Some(task.start), task.goal].into_iter().chain(task.stops.iter().map(|stop| Some(stop.at))).collect();
        let splits = Splits::new(graph, places.iter().flatten().copied());
        let skeleton = Skeleton::new(graph, task, &splits, watch)?;
        let vertex = |position: Position| match position {
            Position::Vertex(vertex) => skeleton.junction(vertex).expect("places and the ends of split edges are kept"),
            Position::Edge { .. } => skeleton.junctions.len() + splits.point(position),
        };
        let start_place = vertex(task.start);
        let turn = task.turn(graph);
        let origin = skeleton.junctions.len() + splits.point_count();

        let mut arcs = ArcList::new(rules.dims(), watch)?;
        let mut add = |tail: usize, head: usize, first: Way, costs: &mut [i64], tag: u32| {
            if tail != head {
                arcs.push(tail, head, costs, tag)?;
            }
            match turn.filter(|_| tail == start_place) {
                Some((way, time)) => {
                    rules.add_time(if way == first { time.0 } else { 0 }, costs);
                    arcs.push(origin, head, costs, tag)
                }
                None => Ok(()),
            }
        };
        let mut costs = rules.zero();
        let costs = &mut costs[..];
        for (tail, &junction) in skeleton.junctions.iter().enumerate() {
            watch.tick(tail)?;
            for first in skeleton.ways_from(junction) {
                costs.fill(0);
                let end = skeleton.follow(first, |way| rules.add_step(graph, task, Step::whole(way), costs));
                if let Some(head) = end {
                    add(tail, head, first, costs, first.0)?;
                }
            }
        }
        let pieces = splits.open_pieces(graph, task);
        for (number, &piece) in pieces.iter().enumerate() {
            costs.fill(0);
            rules.add_step(graph, task, piece, costs);
            let [tail, head] = [piece.from, piece.to].map(|fraction| vertex(graph.position(piece.way, fraction)));
            add(tail, head, piece.way, costs, (2 * graph.edge_count() + number) as u32)?;
        }
        let roads = arcs.finish(origin + 1)?;

        let mut keys: Vec<Option<usize>> = places.into_iter().map(|place| place.map(vertex)).collect();
        keys[START] = Some(if turn.is_some() { origin } else { start_place });
        let most = most_spent(&roads, rules, watch)?;
        Ok(Network { roads, keys, start_place, most, graph, skeleton, pieces })
    }

    /// The vertex of the start or of a stop.
    pub fn vertex(&self, key: usize) -> usize {
        self.keys[key].expect("only the end may lack a vertex")
    }

    pub fn goal(&self) -> Option<usize> {
        self.keys[END]
    }

    /// Appends what an arc stands for.
    pub fn expand(&self, arc: usize, steps: &mut Vec<Step>) {
        let tag = self.roads.tag(arc);
        match (tag as usize).checked_sub(2 * self.graph.edge_count()) {
            Some(piece) => steps.push(self.pieces[piece]),
            None => drop(self.skeleton.follow(Way(tag), |way| steps.push(Step::whole(way)))),
        }
    }
}

/// A leg enters each vertex at most once. Refuses costs whose sums could overflow.
fn most_spent(roads: &Digraph, rules: &Rules, watch: &Watch) -> Result<Totals, Halt> {
    let mut most = rules.zero();
    for (dim, most) in most.iter_mut().enumerate() {
        for node in 0..roads.nodes() {
            watch.tick(node)?;
            *most = most.saturating_add(roads.arcs_into(node).map(|arc| roads.costs(arc)[dim]).max().unwrap_or(0));
        }
        *most = most.saturating_mul(rules.keys() as i64).saturating_add(1);
    }
    let waiting = rules.ready.iter().copied().max().unwrap_or(0);
    rules.add_time(rules.dwell.iter().fold(waiting, |sum, &dwell| sum.saturating_add(dwell)), &mut most);
    if most.iter().all(|&most| most < INFINITE / 8) { Ok(most) } else { Err(Halt::Overflow) }
}
