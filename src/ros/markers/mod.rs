//! Draws the terrain and the mission for rviz. Every array is a whole picture that first wipes the one before.

use r2r::geometry_msgs::msg as geometry;
use r2r::std_msgs::msg::{ColorRGBA, Header};
use r2r::visualization_msgs::msg::{Marker, MarkerArray};

use crate::terrain::{EdgeIx, Graph, Point};

/// The most line segments for the roads of one state, which is 7 MB on the wire.
const MAX_SEGMENTS: usize = 150_000;

/// What to draw over the roads, in the graph's frame.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scene<'a> {
    pub route: &'a [Point],
    pub alternatives: &'a [Vec<Point>],
    pub fallbacks: &'a [Vec<Point>],
    pub waypoints: &'a [Pin],
    pub goal: Option<Point>,
    /// Points clicked for a mission that has no goal yet.
    pub clicked: &'a [Point],
}

/// A waypoint of the active mission.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    /// Its position in the mission's list, from 0, by which every message names it.
    pub number: usize,
    pub at: Point,
    pub served: bool,
}

/// How one kind of thing looks. Its name is the marker namespace, by which rviz can hide it.
struct Style {
    name: &'static str,
    color: [f32; 3],
    /// In road widths.
    size: f64,
    /// How far above the terrain, in road widths, so that what matters most lies on top.
    lift: f64,
}

const GROUND: Style = Style { name: "ground", color: [0.16, 0.17, 0.19], size: 0.1, lift: -0.5 };
const OPEN: Style = Style { name: "open edges", color: [0.55, 0.58, 0.62], size: 1.0, lift: 0.0 };
const DOUBTFUL: Style = Style { name: "doubtful edges", color: [0.95, 0.7, 0.15], size: 1.2, lift: 0.1 };
const ALTERNATIVES: Style = Style { name: "alternatives", color: [0.35, 0.55, 0.95], size: 1.3, lift: 0.2 };
const FALLBACKS: Style = Style { name: "fall-backs", color: [0.75, 0.45, 0.9], size: 0.9, lift: 0.3 };
const ROUTE: Style = Style { name: "route", color: [0.15, 0.85, 0.45], size: 2.0, lift: 0.4 };
const CLOSED: Style = Style { name: "closed edges", color: [0.95, 0.2, 0.2], size: 1.6, lift: 0.5 };
const SERVED: Style = Style { name: "served waypoints", color: [0.4, 0.5, 0.45], size: 4.0, lift: 1.0 };
const WAYPOINTS: Style = Style { name: "waypoints", color: [0.15, 0.85, 0.45], size: 5.0, lift: 1.0 };
const CLICKED: Style = Style { name: "clicked points", color: [0.9, 0.9, 0.9], size: 4.0, lift: 1.0 };
const GOAL: Style = Style { name: "goal", color: [0.2, 1.0, 0.55], size: 5.0, lift: 1.0 };
const NUMBERS: Style = Style { name: "numbers", color: [1.0, 1.0, 1.0], size: 7.0, lift: 5.0 };

/// At most a dozen markers however large the graph is, and one more for each waypoint's number.
pub(crate) fn draw(graph: &Graph, scene: &Scene) -> MarkerArray {
    let (low, high) = bounds(graph);
    let mut canvas = Canvas::new(graph.frame(), road_width(graph, (high - low).xy().norm()));
    canvas.ground(low, high);

    let focus = scene.route.first().copied().unwrap_or(nalgebra::center(&low, &high));
    let (closed, rest): (Vec<_>, Vec<_>) = graph.edges().partition(|&edge| graph.is_blocked(edge));
    let (doubtful, open) = rest.into_iter().partition(|&edge| graph.confidence(edge) < 1.0);
    for (style, edges) in [(OPEN, open), (DOUBTFUL, doubtful), (CLOSED, closed)] {
        canvas.list(&style, Marker::LINE_LIST as i32, road_segments(graph, edges, focus, MAX_SEGMENTS));
    }

    for (style, lines) in [(ALTERNATIVES, scene.alternatives), (FALLBACKS, scene.fallbacks)] {
        canvas.list(&style, Marker::LINE_LIST as i32, lines.iter().flat_map(|line| segments(line)));
    }
    canvas.list(&ROUTE, Marker::LINE_LIST as i32, segments(scene.route));

    for (style, served) in [(SERVED, true), (WAYPOINTS, false)] {
        let pins = scene.waypoints.iter().filter(|pin| pin.served == served);
        canvas.list(&style, Marker::SPHERE_LIST as i32, pins.map(|pin| pin.at));
    }
    canvas.list(&CLICKED, Marker::SPHERE_LIST as i32, scene.clicked.iter().copied());
    canvas.list(&GOAL, Marker::CUBE_LIST as i32, scene.goal);
    for pin in scene.waypoints {
        canvas.number(pin);
    }
    MarkerArray { markers: canvas.markers }
}

/// The lowest and the highest corner of a box round all roads.
fn bounds(graph: &Graph) -> (Point, Point) {
    let bends = graph.edges().flat_map(|edge| {
        let height = graph.point(graph.tail(edge.forward())).z;
        graph.shape(edge).iter().map(move |&(x, y, z)| Point::new(x, y, z.unwrap_or(height)))
    });
    let boxes = graph.vertices().map(|vertex| graph.point(vertex)).chain(bends).map(|point| (point, point));
    boxes.reduce(|(low, high), (point, _)| (low.inf(&point), high.sup(&point))).unwrap_or_default()
}

/// A width that suits a warehouse and a country alike: thin against the whole map, and against a usual edge.
fn road_width(graph: &Graph, diagonal: f64) -> f64 {
    let span =
        |edge: EdgeIx| (graph.point(graph.head(edge.forward())) - graph.point(graph.tail(edge.forward()))).norm();
    let mean = graph.edges().map(span).sum::<f64>() / graph.edge_count() as f64;
    (diagonal / 250.0).min(mean / 12.0).max(0.02)
}

/// The ends of each segment of a line, in pairs.
fn segments(line: &[Point]) -> impl Iterator<Item = Point> {
    line.windows(2).flatten().copied()
}

/// The edges' segments. If there are more than `most`, those of the edges nearest to `focus`.
fn road_segments(graph: &Graph, mut edges: Vec<EdgeIx>, focus: Point, most: usize) -> Vec<Point> {
    let bends: usize = edges.iter().map(|&edge| graph.shape(edge).len()).sum();
    let room = most.saturating_sub(edges.len());
    if edges.len() > most {
        let distance = |edge: &EdgeIx| (graph.point(graph.tail(edge.forward())) - focus).norm_squared();
        edges.select_nth_unstable_by(most, |a, b| distance(a).total_cmp(&distance(b)));
        edges.truncate(most);
    }
    // Bends go before roads do: keep every `stride`th.
    let stride = bends.div_ceil(room.max(1)).max(1) + usize::from(room == 0);
    let mut points = Vec::new();
    for edge in edges {
        let line = graph.polyline(edge.forward());
        let last = line.len() - 1;
        let kept: Vec<_> = line[..last].iter().step_by(stride).chain(&line[last..]).copied().collect();
        points.extend(segments(&kept));
    }
    points
}

/// The markers so far.
struct Canvas {
    /// Its stamp stays zero, for which rviz uses the newest transform, however long ago this was latched.
    header: Header,
    road_width: f64,
    markers: Vec<Marker>,
}

impl Canvas {
    fn new(frame: &str, road_width: f64) -> Canvas {
        let header = Header { frame_id: frame.to_owned(), ..Default::default() };
        let wipe = Marker { header: header.clone(), action: Marker::DELETEALL as i32, ..Default::default() };
        Canvas { header, road_width, markers: vec![wipe] }
    }

    fn add(&mut self, style: &Style, kind: i32, at: Point) -> &mut Marker {
        let ([r, g, b], size) = (style.color, style.size * self.road_width);
        let position = geometry::Point { x: at.x, y: at.y, z: at.z + style.lift * self.road_width };
        let index = self.markers.len();
        self.markers.push(Marker {
            header: self.header.clone(),
            ns: style.name.to_owned(),
            type_: kind,
            action: Marker::ADD as i32,
            pose: geometry::Pose { position, orientation: geometry::Quaternion { x: 0.0, y: 0.0, z: 0.0, w: 1.0 } },
            scale: geometry::Vector3 { x: size, y: size, z: size },
            color: ColorRGBA { r, g, b, a: 1.0 },
            ..Default::default()
        });
        &mut self.markers[index]
    }

    /// rviz reports a list without points as a fault, so none is made.
    fn list(&mut self, style: &Style, kind: i32, points: impl IntoIterator<Item = Point>) {
        let points: Vec<_> = points.into_iter().map(|at| geometry::Point { x: at.x, y: at.y, z: at.z }).collect();
        if !points.is_empty() {
            self.add(style, kind, Point::origin()).points = points;
        }
    }

    /// "Publish Point" takes a click only where something is drawn. With a floor it need not hit a thin road.
    fn ground(&mut self, low: Point, high: Point) {
        let (middle, margin) = (nalgebra::center(&low, &high), 20.0 * self.road_width);
        let floor = self.add(&GROUND, Marker::CUBE as i32, Point::new(middle.x, middle.y, low.z));
        (floor.scale.x, floor.scale.y) = (high.x - low.x + margin, high.y - low.y + margin);
    }

    fn number(&mut self, pin: &Pin) {
        let beside = pin.at + nalgebra::Vector3::new(5.0, 5.0, 0.0) * self.road_width;
        let label = self.add(&NUMBERS, Marker::TEXT_VIEW_FACING as i32, beside);
        (label.id, label.text) = (pin.number as i32, pin.number.to_string());
    }
}

#[cfg(test)]
mod tests;
