//! Small random graphs and tasks with every feature: zero costs, parallel and one-way edges, twins, loops, closures,
//! places inside edges, and stops that repeat or lie on the start or the goal.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::mission::{Departure, Stop, Task};
use crate::terrain::{Cost, Edge, EdgeIx, Graph, GraphBuilder, MetricId, Position, Vertex, VertexIx};

const TOLL: MetricId = MetricId(5);
const METRICS: [MetricId; 4] = [MetricId::DURATION, MetricId::ENERGY, MetricId::RISK, TOLL];

pub struct Case {
    random: Pcg64Mcg,
    /// Costs are multiples of this, so that a common divisor is sometimes there to be used.
    grain: f64,
}

impl Case {
    pub fn new(seed: u64) -> Case {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        Case { grain: [1.0, 0.001, 0.25, 1e6][random.random_range(0..4)], random }
    }

    pub fn chance(&mut self, chance: f64) -> bool {
        self.random.random_bool(chance)
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.random.random_range(0..end)
    }

    fn amount(&mut self, most: usize) -> f64 {
        if self.chance(0.1) { 0.0 } else { self.below(most + 1) as f64 * self.grain }
    }

    fn cost(&mut self, most: usize) -> Cost {
        MetricId::DURATION.cost(self.amount(most))
    }

    fn edge(&mut self, from: usize, to: usize) -> Edge {
        let mut edge = Edge::new(from as u64, to as u64);
        for name in ["duration", "energy", "risk", "toll"] {
            edge = edge.cost(name, self.amount(20));
            edge = if self.chance(0.3) { edge.reverse_cost(name, self.amount(20)) } else { edge };
        }
        edge.blocked = self.chance(0.05);
        edge.confidence = if self.chance(0.2) { 0.5 + 0.1 * self.below(5) as f64 } else { 1.0 };
        edge
    }

    fn vertices(&mut self, count: usize) -> GraphBuilder {
        let mut builder = GraphBuilder::new();
        for id in 0..count {
            builder.vertex(Vertex::new(id as u64, self.below(100) as f64, self.below(100) as f64));
        }
        builder
    }

    /// A line of vertices with three roads between each and the next.
    pub fn ladder(&mut self, vertices: usize) -> Graph {
        let mut builder = self.vertices(vertices);
        for rung in 3..3 * vertices {
            builder.edge(self.edge(rung / 3 - 1, rung / 3));
        }
        builder.build().unwrap()
    }

    /// A tree, which has chains and dead ends, and `more` edges anywhere.
    pub fn graph(&mut self, vertices: usize, more: usize) -> Graph {
        let mut builder = self.vertices(vertices);
        for index in 1..vertices + more {
            let from = if index < vertices { index } else { self.below(vertices) };
            let to = self.below(index.min(vertices));
            match self.below(10) {
                0 => builder.edge(self.edge(from, to).oneway()),
                1 => builder.edge(self.edge(to, from).oneway()),
                2 => builder.edge(self.edge(from, to).oneway()).edge(self.edge(to, from).oneway()),
                _ => builder.edge(self.edge(from, to)),
            };
        }
        builder.build().unwrap()
    }

    fn any_edge(&mut self, graph: &Graph) -> EdgeIx {
        EdgeIx(self.below(graph.edge_count()) as u32)
    }

    fn place(&mut self, graph: &Graph) -> Position {
        if self.chance(0.2) {
            return graph.position(self.any_edge(graph).forward(), 0.2 * (1 + self.below(4)) as f64);
        }
        Position::Vertex(VertexIx(self.below(graph.vertex_count()) as u32))
    }

    pub fn task(&mut self, graph: &Graph, stops: usize) -> Task {
        let mut task = Task::new(self.place(graph), None);
        if self.chance(0.25) {
            let edge = self.any_edge(graph);
            let way = if self.chance(0.5) { edge.forward() } else { edge.backward() };
            task.start = graph.position(way, [0.0, 0.4, 0.6, 1.0][self.below(4)]);
            let escape = self.chance(0.5).then(|| if self.chance(0.5) { way } else { graph.opposite(way) });
            task.departure = Departure { facing: Some(way), turn: self.cost(30), escape };
            task.avoid.extend(escape.map(|way| way.edge()));
        }
        task.goal = [None, Some(task.start), Some(self.place(graph)), Some(self.place(graph))][self.below(4)];
        task.simple_path = self.chance(0.4);
        task.objective = METRICS[self.below(6) % 4 * usize::from(self.chance(0.7))];
        let (has_windows, has_order, span) = (self.chance(0.4), self.chance(0.3), 25 * (stops + 1));
        for index in 0..stops {
            let mut stop = Stop::at(self.place(graph));
            stop.dwell = if self.chance(0.2) { self.cost(5) } else { Cost::ZERO };
            stop.earliest = if has_windows && self.chance(0.4) { self.cost(span / 2) } else { Cost::ZERO };
            stop.latest = (has_windows && self.chance(0.4)).then(|| stop.earliest + self.cost(span) + self.cost(20));
            stop.after =
                (0..stops).filter(|&other| has_order && other != index && self.chance(0.7 / stops as f64)).collect();
            task.stops.push(stop);
        }
        for metric in METRICS {
            task.limits.extend(self.chance(0.25).then(|| (metric, self.cost(span) + self.cost(span / 2))));
        }
        task.limits.extend(self.chance(0.1).then(|| (MetricId::UNCERTAINTY, MetricId::UNCERTAINTY.cost(0.7))));
        task.doubt_price = if self.chance(0.15) { self.amount(30) } else { 0.0 };
        task.penalties.extend(self.chance(0.1).then(|| (self.any_edge(graph), self.cost(20))));
        task
    }
}
