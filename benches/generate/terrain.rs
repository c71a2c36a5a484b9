//! Seeded terrain, in a plain form that can become a [`Graph`] or be written out for the peer.

use antroute::{Edge, Graph, GraphBuilder, Vertex};
use rand::Rng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;
use serde::Serialize;

/// One direction of a road, in milliseconds and milliwatt-hours.
#[derive(Serialize)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub duration: u64,
    pub energy: u64,
}

#[derive(Serialize)]
pub struct Terrain {
    pub points: Vec<(f64, f64)>,
    /// Each road's arc, and the arc back unless it is one-way.
    pub roads: Vec<(Arc, Option<Arc>)>,
}

impl Terrain {
    /// A bent grid over hills, with gaps, one-way lanes, and a fast but thirsty main road in every eight.
    pub fn streets(columns: usize, rows: usize, random: &mut Pcg64Mcg) -> Terrain {
        let mut bent = |steps: usize| 100.0 * steps as f64 + random.random_range(-35.0..35.0);
        let points: Vec<(f64, f64)> = (0..columns * rows).map(|at| (bent(at % columns), bent(at / columns))).collect();
        let height = |(x, y): (f64, f64)| 25.0 * (x / 700.0).sin() * (y / 500.0).cos();
        let arc = |from: usize, to: usize, speed: f64| {
            let length = (points[from].0 - points[to].0).hypot(points[from].1 - points[to].1);
            let climb = (height(points[to]) - height(points[from])).max(0.0);
            let energy = length * (20.0 + 0.2 * speed * speed) + 800.0 * climb;
            Arc { from, to, duration: (1000.0 * length / speed) as u64, energy: energy as u64 }
        };
        let mut roads = Vec::new();
        for at in 0..points.len() {
            let across = (at % columns > 0).then(|| (at - 1, at / columns));
            let along = (at >= columns).then(|| (at - columns, at % columns));
            for (other, line) in across.into_iter().chain(along) {
                let is_main = line % 8 == 0;
                let speed = if is_main { 16.0 } else { random.random_range(6.0..11.0) };
                match if is_main { 99 } else { random.random_range(0..100) } {
                    0..12 => {}
                    12..18 => roads.push((arc(at, other, speed), None)),
                    18..24 => roads.push((arc(other, at, speed), None)),
                    _ => roads.push((arc(at, other, speed), Some(arc(other, at, speed)))),
                }
            }
        }
        Terrain { points, roads }
    }

    /// One-way arcs with no geometry, about `degree` from each vertex, each to one of the `span` nearest on a ring.
    /// Also gives a simple path that is hidden in it, through half of the vertices.
    pub fn maze(vertices: usize, degree: f64, span: usize, random: &mut Pcg64Mcg) -> (Terrain, Vec<usize>) {
        let mut hidden: Vec<usize> = (0..vertices).filter(|_| random.random_bool(0.5)).collect();
        hidden.chunks_mut(span / 2).for_each(|stretch| stretch.shuffle(random));
        let mut pairs: Vec<(usize, usize)> = hidden.windows(2).map(|pair| (pair[0], pair[1])).collect();
        for from in (0..vertices).cycle().take((degree * vertices as f64) as usize - pairs.len()) {
            pairs.push((from, (from + vertices - span / 2 + random.random_range(0..span)) % vertices));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut road = |(from, to)| (Arc { from, to, duration: 1000 * random.random_range(1..=20), energy: 0 }, None);
        let roads = pairs.into_iter().filter(|(from, to)| from != to).map(&mut road).collect();
        (Terrain { points: vec![(0.0, 0.0); vertices], roads }, hidden)
    }

    /// The vertices that have at least three roads, two of them two-way. A route can nearly always pass one.
    pub fn junctions(&self) -> Vec<usize> {
        let mut arcs = vec![0; self.points.len()];
        for arc in self.roads.iter().flat_map(|(there, back)| back.iter().chain([there])) {
            arcs[arc.from] += 1;
            arcs[arc.to] += 1;
        }
        (0..arcs.len()).filter(|&vertex| arcs[vertex] >= 5).collect()
    }

    pub fn graph(&self) -> Graph {
        let costs = |arc: &Arc| [("duration", arc.duration as f64 / 1000.0), ("energy", arc.energy as f64 / 1000.0)];
        let mut builder = GraphBuilder::new();
        for (id, &(x, y)) in (0..).zip(&self.points) {
            builder.vertex(Vertex::new(id, x, y));
        }
        for (there, back) in &self.roads {
            let edge = Edge::new(there.from as u64, there.to as u64);
            let edge = costs(there).into_iter().fold(edge, |edge, (metric, cost)| edge.cost(metric, cost));
            builder.edge(match back {
                Some(back) => {
                    costs(back).into_iter().fold(edge, |edge, (metric, cost)| edge.reverse_cost(metric, cost))
                }
                None => edge.oneway(),
            });
        }
        builder.build().expect("generated terrain is valid")
    }
}
