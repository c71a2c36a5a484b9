//! A random town, and a slow, obvious search on it that shares nothing with the planner.

use nalgebra::Point2;
use rand::Rng;

use crate::terrain::{Edge, Graph, GraphBuilder, Vertex};

pub const SPEED: f64 = 5.0;
const SIDE: usize = 4;

#[derive(Clone, Debug)]
pub struct Road {
    pub ends: [usize; 2],
    pub oneway: bool,
    /// Stored as two opposite one-way edges.
    pub is_twins: bool,
    pub wh_per_metre: f64,
    /// Until when on the mission's clock.
    pub closed: Option<f64>,
    /// Metres from its first end.
    pub obstacles: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub junction: usize,
    pub earliest: f64,
    pub latest: f64,
    pub dwell: f64,
    pub after: Option<usize>,
}

#[derive(Debug)]
pub struct Town {
    pub junctions: Vec<Point2<f64>>,
    pub roads: Vec<Road>,
}

/// A vehicle at a junction, with the calls that it has served as bits.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub junction: usize,
    pub served: u32,
    pub time: f64,
    pub energy: f64,
}

impl Town {
    pub fn random(random: &mut impl Rng) -> Town {
        let mut near = |index: usize| index as f64 * 30.0 + random.random_range(-4.0..4.0);
        let junctions = (0..SIDE * SIDE).map(|index| Point2::new(near(index % SIDE), near(index / SIDE))).collect();
        let east = (0..SIDE * SIDE).filter(|index| index % SIDE < SIDE - 1).map(|index| [index, index + 1]);
        let pairs = east.chain((SIDE..SIDE * SIDE).map(|index| [index - SIDE, index]));
        let road = |mut ends: [usize; 2]| {
            ends.rotate_left(random.random_range(0..2));
            let (kind, wh_per_metre) = (random.random_range(0..10), random.random_range(0.01..0.05));
            (kind > 0).then_some(Road {
                ends,
                oneway: kind == 1,
                is_twins: kind > 7,
                wh_per_metre,
                closed: None,
                obstacles: Vec::new(),
            })
        };
        Town { junctions, roads: pairs.filter_map(road).collect() }
    }

    /// A junction's vertex, and a road's edge, has its index plus `first_id`. A twin has 100 more.
    pub fn graph(&self, first_id: u64) -> Graph {
        let (mut builder, id) = (GraphBuilder::new(), |index: usize| index as u64 + first_id);
        for (index, point) in self.junctions.iter().enumerate() {
            builder.vertex(Vertex::new(id(index), point.x, point.y));
        }
        for (index, road) in self.roads.iter().enumerate() {
            let edge = |from, to| Edge::new(id(from), id(to)).cost("energy", road.wh_per_metre * self.length(index));
            builder
                .edge(Edge { oneway: road.oneway || road.is_twins, ..edge(road.ends[0], road.ends[1]).id(id(index)) });
            if road.is_twins {
                builder.edge(edge(road.ends[1], road.ends[0]).id(id(index) + 100).oneway());
            }
        }
        builder.build().unwrap()
    }

    pub fn length(&self, road: usize) -> f64 {
        let [from, to] = self.roads[road].ends.map(|end| self.junctions[end]);
        (to.x - from.x).hypot(to.y - from.y)
    }

    pub fn point(&self, road: usize, metres: f64) -> Point2<f64> {
        let [from, to] = self.roads[road].ends.map(|end| self.junctions[end]);
        from.lerp(&to, metres / self.length(road))
    }

    /// Each road, and how far along it and how far off it a point lies.
    pub fn beside(&self, x: f64, y: f64) -> impl Iterator<Item = (usize, f64, f64)> {
        let beside = move |road: usize| {
            let [from, to] = self.roads[road].ends.map(|end| self.junctions[end].coords.data.0[0]);
            let (east, north) = (to[0] - from[0], to[1] - from[1]);
            let part = (((x - from[0]) * east + (y - from[1]) * north) / (east * east + north * north)).clamp(0.0, 1.0);
            (road, part * east.hypot(north), (from[0] + part * east - x).hypot(from[1] + part * north - y))
        };
        (0..self.roads.len()).map(beside)
    }

    pub fn nearest(&self, x: f64, y: f64) -> (usize, f64, f64) {
        self.beside(x, y).min_by(|a, b| a.2.total_cmp(&b.2)).unwrap()
    }

    /// Whether the calls and the goal can be finished from any of the labels within `energy`.
    pub fn can_finish(&self, mut open: Vec<Label>, calls: &[Call], goal: usize, energy: f64) -> bool {
        let mut known: Vec<Vec<(f64, f64)>> = vec![Vec::new(); self.junctions.len() << calls.len()];
        let mut next = 0;
        while let Some(&label) = open.get(next) {
            next += 1;
            let rivals = &mut known[label.junction << calls.len() | label.served as usize];
            if label.energy > energy || rivals.iter().any(|rival| rival.0 <= label.time && rival.1 <= label.energy) {
                continue;
            }
            rivals.push((label.time, label.energy));
            if label.junction == goal && label.served.count_ones() as usize == calls.len() {
                return true;
            }
            let is_served = |call: usize| label.served >> call & 1 == 1;
            for (index, call) in calls.iter().enumerate().filter(|(_, call)| call.junction == label.junction) {
                if !is_served(index) && call.after.is_none_or(is_served) && label.time <= call.latest {
                    let time = label.time.max(call.earliest) + call.dwell;
                    open.push(Label { served: label.served | 1 << index, time, ..label });
                }
            }
            for (index, road) in self.roads.iter().enumerate().filter(|(_, road)| road.closed.is_none()) {
                for side in (0..2).filter(|&side| road.ends[side] == label.junction && (side == 0 || !road.oneway)) {
                    open.push(self.driven(label, index, 1 - side, self.length(index)));
                }
            }
        }
        false
    }

    /// The label after some metres of a road, at one of its ends.
    pub fn driven(&self, label: Label, road: usize, end: usize, metres: f64) -> Label {
        let Road { ends, wh_per_metre, .. } = self.roads[road];
        Label {
            junction: ends[end],
            time: label.time + metres / SPEED,
            energy: label.energy + metres * wh_per_metre,
            ..label
        }
    }
}
