//! What is known about one edge being closed.

use serde::{Deserialize, Serialize};

use super::{EdgeAction, EdgeNews, RoadMark, Time};
use crate::terrain::{EdgeIx, Graph};

/// The most obstacles that are remembered on one edge.
const MAX_BLOCKS: usize = 8;
/// Reports within this many metres of each other are of one obstacle.
const SAME_OBSTACLE: f64 = 1.0;

/// One report that an edge is closed. Of two with one stamp, the later in this order wins: the longer, the wider.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(super) struct Block {
    pub stamp: Time,
    /// [`Time::NEVER`] if it does not lapse.
    pub until: Time,
    pub whole_road: bool,
    pub obstacle: Option<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Closure {
    /// With none, the edge has never been part of a graph.
    pub(super) road: Option<RoadMark>,
    /// The newest last.
    blocks: Vec<Block>,
    /// A block with the same stamp holds, as the safer of the two.
    pub(super) reopened: Option<Time>,
}

impl Closure {
    pub(super) const NONE: Closure = Closure { road: None, blocks: Vec::new(), reopened: None };

    pub(super) fn block(&mut self, block: Block) {
        let is_same = |other: &Block| match (other.obstacle, block.obstacle) {
            (Some([x, y]), Some([u, v])) => (x - u).hypot(y - v) <= SAME_OBSTACLE,
            (None, None) => other.whole_road == block.whole_road,
            _ => false,
        };
        if Some(block.stamp) < self.reopened || self.blocks.iter().any(|other| is_same(other) && *other >= block) {
            return;
        }
        self.blocks.retain(|other| !is_same(other));
        self.blocks.insert(self.blocks.partition_point(|other| *other < block), block);
        self.blocks.drain(..self.blocks.len().saturating_sub(MAX_BLOCKS));
    }

    pub(super) fn reopen(&mut self, stamp: Time) {
        self.reopened = self.reopened.max(Some(stamp));
        self.blocks.retain(|block| block.stamp >= stamp);
    }

    /// Takes in other reports of the same road.
    pub(super) fn merge(&mut self, other: &Closure) {
        other.blocks.iter().for_each(|&block| self.block(block));
        other.reopened.into_iter().for_each(|stamp| self.reopen(stamp));
    }

    /// Takes in the closure of a road that has become one edge with this one. It is closed for as long as either is.
    pub(super) fn join(&mut self, other: &Closure, now: Time) {
        let lapse = |closure: &Closure| closure.standing(now).last().map(|newest| newest.until);
        match (lapse(self), lapse(other)) {
            (None, None) => self.merge(other),
            (None, Some(_)) => self.clone_from(other),
            (Some(_), None) => {}
            (Some(own), Some(others)) => {
                self.reopened = self.reopened.min(other.reopened);
                other.standing(now).for_each(|&block| self.block(block));
                self.blocks.last_mut().into_iter().for_each(|newest| newest.until = own.max(others));
            }
        }
    }

    /// The edges of another graph that it falls on.
    pub(super) fn cover(&self, now: Time, graph: &Graph) -> Vec<EdgeIx> {
        let Some(road) = &self.road else { return Vec::new() };
        let edges = road.cover(graph);
        let needs_twin = edges.is_empty() && self.standing(now).any(|block| block.whole_road);
        if needs_twin { road.both_ways().cover(graph) } else { edges }
    }

    /// The newest block says whether the edge is closed. Older ones only add obstacles.
    pub(super) fn standing(&self, now: Time) -> impl Iterator<Item = &Block> {
        let holds = self.blocks.last().is_some_and(|newest| newest.until > now);
        self.blocks.iter().filter(move |block| holds && block.until > now)
    }

    pub(super) fn is_standing(&self, now: Time) -> bool {
        self.standing(now).next().is_some()
    }

    pub(super) fn newest(&self) -> Option<Time> {
        self.reopened.max(self.blocks.last().map(|block| block.stamp))
    }

    pub(super) fn has_seen(&self, obstacle: [f64; 2], stamp: Option<Time>) -> bool {
        self.blocks.iter().any(|block| block.obstacle == Some(obstacle) && stamp.is_none_or(|it| it == block.stamp))
    }

    /// Has the blocks that were stamped by `unheard` last that many seconds longer.
    pub(super) fn prolong(&mut self, unheard: Time, seconds: f64) {
        let blocks = self.blocks.iter_mut().filter(|block| block.stamp <= unheard && block.until != Time::NEVER);
        blocks.for_each(|block| block.until = block.until.plus(seconds));
    }

    pub(super) fn shift(&mut self, seconds: f64) {
        self.reopened = self.reopened.map(|stamp| stamp.plus(seconds));
        for block in &mut self.blocks {
            block.stamp = block.stamp.plus(seconds);
            block.until = if block.until == Time::NEVER { Time::NEVER } else { block.until.plus(seconds) };
        }
    }
}

impl Block {
    /// The news that makes this block on another planner. There is none for one that had to outbid a stamp in the
    /// future, and lapses before it.
    pub fn news(&self, edge: u64) -> Option<EdgeNews> {
        (self.until > self.stamp).then(|| EdgeNews {
            action: EdgeAction::Block,
            edge: Some(edge),
            whole_road: self.whole_road,
            position: self.obstacle,
            duration: (self.until != Time::NEVER).then(|| self.until.since(self.stamp)),
            stamp: Some(self.stamp),
            ..EdgeNews::default()
        })
    }
}
