//! Which edges a task can need, and which vertices remain as junctions between chains of them.

use super::splits::Splits;
use crate::mission::Task;
use crate::solver::NONE;
use crate::solver::watch::{Halt, Lease, Watch};
use crate::terrain::{Graph, Position, VertexIx, Way};

/// Added to the degree of a vertex that must stay a junction.
const KEPT: u32 = 1 << 30;

pub(super) struct Skeleton<'a> {
    pub junctions: Vec<VertexIx>,
    /// By vertex: its number among the junctions.
    numbers: Vec<u32>,
    /// By edge.
    usable: Vec<bool>,
    graph: &'a Graph,
    _lease: Lease<'a>,
}

impl<'a> Skeleton<'a> {
    pub fn new(graph: &'a Graph, task: &Task, splits: &Splits, watch: &'a Watch) -> Result<Self, Halt> {
        let lease = watch.lease(8 * graph.vertex_count() + graph.edge_count())?;
        let mut usable = vec![true; graph.edge_count()];
        task.avoid.iter().copied().chain(splits.edges()).for_each(|edge| usable[edge.index()] = false);
        let mut degrees = vec![0u32; graph.vertex_count()];
        for edge in graph.edges() {
            watch.tick(edge.index())?;
            usable[edge.index()] &= !graph.is_blocked(edge);
            for way in [edge.forward(), edge.backward()] {
                degrees[graph.tail(way).index()] += u32::from(usable[edge.index()]);
            }
        }
        kept(graph, task, splits).for_each(|vertex| degrees[vertex.index()] |= KEPT);

        let mut skeleton = Skeleton { junctions: Vec::new(), numbers: Vec::new(), usable, graph, _lease: lease };
        for mut vertex in graph.vertices() {
            watch.tick(vertex.index())?;
            while degrees[vertex.index()] == 1 {
                let way = skeleton.ways_from(vertex).next().expect("its degree is one");
                skeleton.usable[way.edge().index()] = false;
                degrees[vertex.index()] = 0;
                vertex = graph.head(way);
                degrees[vertex.index()] -= 1;
            }
        }
        for (vertex, degree) in graph.vertices().zip(&mut degrees) {
            let number = if *degree > 2 { skeleton.junctions.len() as u32 } else { NONE };
            skeleton.junctions.extend((*degree > 2).then_some(vertex));
            *degree = number;
        }
        skeleton.numbers = degrees;
        Ok(skeleton)
    }

    #[inline]
    pub fn junction(&self, vertex: VertexIx) -> Option<usize> {
        Some(self.numbers[vertex.index()]).filter(|&number| number != NONE).map(|number| number as usize)
    }

    #[inline]
    pub fn ways_from(&self, vertex: VertexIx) -> impl Iterator<Item = Way> {
        self.graph.ways_from(vertex).iter().copied().filter(|way| self.usable[way.edge().index()])
    }

    /// Drives the chain that begins with `way`. Returns the junction at its end, unless a one-way road forbids it.
    #[inline]
    pub fn follow(&self, mut way: Way, mut drive: impl FnMut(Way)) -> Option<usize> {
        while self.graph.is_legal(way) {
            drive(way);
            let vertex = self.graph.head(way);
            if let Some(junction) = self.junction(vertex) {
                return Some(junction);
            }
            way = self.ways_from(vertex).find(|&next| next != way.reversed())?;
        }
        None
    }
}

/// The places and the ends of split edges. Also the start's neighbours, where turning at one of them matters: it can
/// be quicker than turning on the spot, and a simple round trip may come back on the same edge but not the same chain.
fn kept(graph: &Graph, task: &Task, splits: &Splits) -> impl Iterator<Item = VertexIx> {
    let as_vertex = |position| match position {
        Position::Vertex(vertex) => Some(vertex),
        Position::Edge { .. } => None,
    };
    let places = task.stops.iter().map(|stop| stop.at).chain(task.goal).chain([task.start]).filter_map(as_vertex);
    let ends = splits.edges().flat_map(|edge| [graph.tail(edge.forward()), graph.head(edge.forward())]);
    let turns_matter = task.turn(graph).is_some() || (task.simple_path && task.goal == Some(task.start));
    let around = as_vertex(task.start).filter(|_| turns_matter).map_or(&[][..], |start| graph.ways_from(start));
    places.chain(ends).chain(around.iter().map(|&way| graph.head(way)))
}
