//! What stands where in a world: roads, barriers, waypoints and the rover, all on flat ground.

use nalgebra::{Isometry2, Point2, Vector2};

use super::scenario::Scenario;
use crate::terrain::{EdgeIx, Graph, Position, Step, Way};

/// Metres.
pub(super) const ROAD_WIDTH: f64 = 3.0;
const BARRIER_THICKNESS: f64 = 0.3;

/// A rectangle on the ground.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slab {
    /// Its middle, with x along the road.
    pub(super) pose: Isometry2<f64>,
    pub(super) size: Vector2<f64>,
}

impl Slab {
    /// A barrier across the road at `position`.
    pub(super) fn barrier(graph: &Graph, position: Position) -> Self {
        Self { pose: along_road(graph, position), size: Vector2::new(BARRIER_THICKNESS, ROAD_WIDTH) }
    }

    #[cfg(feature = "ros")]
    pub(crate) fn corners(&self) -> [Point2<f64>; 4] {
        let half = self.size / 2.0;
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(x, y)| self.pose * Point2::new(x * half.x, y * half.y))
    }

    fn road(from: Point2<f64>, to: Point2<f64>) -> Self {
        let pose = facing(nalgebra::center(&from, &to), to - from);
        Self { pose, size: Vector2::new((to - from).norm(), ROAD_WIDTH) }
    }
}

#[derive(Debug)]
pub(super) struct Scene {
    pub(super) frame: String,
    pub(super) roads: Vec<Slab>,
    pub(super) barriers: Vec<Slab>,
    pub(super) waypoints: Vec<Point2<f64>>,
    pub(super) rover: Isometry2<f64>,
}

impl Scene {
    /// Each closed road gets a barrier in its middle.
    pub(super) fn new(scenario: &Scenario) -> Self {
        let Scenario { graph, task, barriers, .. } = scenario;
        // Twins are one road, which is barred only if both are closed.
        let roads = || graph.edges().filter(|&edge| graph.twin(edge).is_none_or(|twin| edge < twin));
        let closed = |&edge: &EdgeIx| graph.is_blocked(edge) && graph.twin(edge).is_none_or(|it| graph.is_blocked(it));
        let mapped = roads().filter(closed).map(|edge| Slab::barrier(graph, graph.position(edge.forward(), 0.5)));
        let paving = |edge: EdgeIx| -> Vec<Slab> {
            graph.polyline(edge.forward()).windows(2).map(|pair| Slab::road(pair[0].xy(), pair[1].xy())).collect()
        };
        Self {
            frame: graph.frame().to_owned(),
            roads: roads().flat_map(paving).filter(|slab| slab.size.x > 0.01).collect(),
            barriers: barriers.iter().copied().chain(mapped).collect(),
            waypoints: task.stops.iter().map(|stop| stop.at).chain(task.goal).map(|at| graph.locate(at).xy()).collect(),
            rover: scenario.start(),
        }
    }
}

/// The pose at `position` that faces along a road there, an open one if there is one.
pub(super) fn along_road(graph: &Graph, position: Position) -> Isometry2<f64> {
    let step = match position {
        Position::Edge { edge, fraction } => Some(Step { way: edge.forward(), from: fraction, to: 1.0 }),
        Position::Vertex(vertex) => {
            graph.ways_from(vertex).iter().copied().min_by_key(|&way: &Way| !graph.is_open(way)).map(Step::whole)
        }
    };
    let here = graph.locate(position).xy();
    let line = step.map(|step| graph.step_polyline(step)).unwrap_or_default();
    facing(here, line.iter().map(|point| point.xy() - here).find(|ahead| ahead.norm() > 1e-6).unwrap_or(Vector2::x()))
}

fn facing(at: Point2<f64>, direction: Vector2<f64>) -> Isometry2<f64> {
    Isometry2::new(at.coords, direction.y.atan2(direction.x))
}
