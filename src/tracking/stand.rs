//! Puts the vehicle on the graph: on which road it is, which way it faces, and how it may leave a closed one.

use nalgebra::Vector2;

use super::Rules;
use super::line::{Line, gap};
use super::sighting::Sighting;
use crate::mission::Departure;
use crate::terrain::snap::Near;
use crate::terrain::{EdgeIx, Graph, MetricId, Point, Position, Way};

/// An obstacle within this many metres along the road may be on either side of the vehicle.
const OBSTACLE_DOUBT: f64 = 0.5;

fn line_of(graph: &Graph, way: Way) -> Line {
    Line::new(graph.point(graph.tail(way)), graph.polyline(way))
}

/// The place on the road that best fits the vehicle's position and heading, if any is within `reach` metres.
pub(super) fn locate(graph: &Graph, seen: &Sighting, reach: f64, rules: &Rules) -> Option<Position> {
    let nearby = || graph.edges_near(seen.point.x, seen.point.y);
    let least = nearby().next().map(|near| near.distance).filter(|least| *least <= reach)?;
    // The farther the vehicle is from every road, the less its position says about which one it is on.
    let doubt = (rules.arrival_radius + least).min(rules.off_route_distance);
    let score = |near: &Near| {
        let cosine = seen.facing.map_or(1.0, |facing| facing.dot(&near.direction));
        let askew = 1.0 - if graph.is_oneway(near.edge) { cosine } else { cosine.abs() };
        let closed = if least > rules.off_route_distance { doubt } else { 0.01 * doubt };
        near.distance + doubt * askew + if graph.is_blocked(near.edge) { closed } else { 0.0 }
    };
    let rivals = nearby().take_while(|near| near.distance <= least + 2.0 * doubt);
    let best = rivals.min_by(|a, b| score(a).total_cmp(&score(b)).then(a.edge.cmp(&b.edge)))?;
    let place = best.position(graph);
    Some(junction_within(graph, place, rules.arrival_radius / 2.0).unwrap_or(place))
}

/// The end of the edge that a place is close to.
fn junction_within(graph: &Graph, place: Position, metres: f64) -> Option<Position> {
    let Position::Edge { edge, fraction } = place else { return None };
    let part = fraction.min(1.0 - fraction);
    let is_close = part <= 0.25 && part * line_of(graph, edge.forward()).length() <= metres;
    is_close.then(|| graph.position(edge.forward(), fraction.round()))
}

/// How the vehicle sets out from a place.
pub(super) struct Setting<'a> {
    pub graph: &'a Graph,
    pub rules: &'a Rules,
    pub facing: Option<Vector2<f64>>,
    pub obstacles: &'a dyn Fn(EdgeIx) -> Vec<[f64; 2]>,
    /// The closed way that it is leaving by already.
    pub escaping: Option<Way>,
}

impl Setting<'_> {
    pub fn depart(&self, place: Position) -> (Position, Departure) {
        let graph = self.graph;
        let escape = self.escape(place);
        let is_stuck = escape.is_none() && !graph.ways_through(place).iter().any(|&(way, _)| graph.is_open(way));
        // Poses are not so exact that a vehicle at the very mouth of a closed road must be trapped in it.
        let mouth = is_stuck.then(|| junction_within(graph, place, self.rules.arrival_radius)).flatten();
        let start = mouth.filter(|&mouth| self.is_clear(place, mouth)).unwrap_or(place);
        let turn = MetricId::DURATION.cost(self.rules.turn_time);
        (start, Departure { facing: self.behind(start).map(|way| graph.opposite(way)), turn, escape })
    }

    fn is_clear(&self, place: Position, mouth: Position) -> bool {
        let Position::Edge { edge, .. } = place else { return true };
        let (from, to) = (self.graph.locate(place), self.graph.locate(mouth));
        let is_between = |[x, y]: [f64; 2]| gap(Point::new(x, y, 0.0), to) + OBSTACLE_DOUBT < gap(from, to);
        !(self.obstacles)(edge).into_iter().any(is_between)
    }

    /// The legal way from a place that would reverse the vehicle's heading.
    fn behind(&self, place: Position) -> Option<Way> {
        let (graph, facing) = (self.graph, self.facing?);
        let (ways, most) = match place {
            Position::Vertex(vertex) => (graph.ways_from(vertex).iter().map(|&way| (way, 0.0)).collect(), -0.7),
            Position::Edge { .. } => (graph.ways_through(place), -0.1),
        };
        let cosine = |(way, fraction): (Way, f64)| {
            let line = line_of(graph, way);
            let station = fraction * line.length();
            let along = (line.at(line.next_corner(station)) - line.at(station)).xy();
            (way, along.try_normalize(0.0).map_or(0.0, |along| along.dot(&facing)))
        };
        let legal = ways.into_iter().filter(|&(way, _)| graph.is_legal(way)).map(cosine);
        legal.filter(|way| way.1 < most).min_by(|a, b| a.1.total_cmp(&b.1)).map(|way| way.0)
    }

    /// The closed way under the vehicle that leads away from every known obstacle.
    fn escape(&self, place: Position) -> Option<Way> {
        let graph = self.graph;
        let mut ways = graph.ways_through(place);
        ways.retain(|&(way, _)| graph.is_legal(way) && graph.is_blocked(way.edge()));
        let usual = self.escaping.filter(|&way| ways.iter().any(|other| other.0 == way));
        let usual = usual.or_else(|| self.behind(place).filter(|_| !ways.is_empty()));
        ways.sort_by_key(|&(way, _)| Some(way) != usual);
        let is_clear = |&(way, fraction): &(Way, f64)| {
            let (line, obstacles) = (line_of(graph, way), (self.obstacles)(way.edge()));
            let ahead = |&[x, y]: &[f64; 2]| {
                line.foot(Point::new(x, y, 0.0), 0.0, line.length(), |_| 0.0).station - fraction * line.length()
            };
            let most = if Some(way) == usual { OBSTACLE_DOUBT } else { -1e-6 };
            !obstacles.is_empty() && obstacles.iter().all(|obstacle| ahead(obstacle) < most)
        };
        ways.into_iter().find(is_clear).map(|(way, _)| way)
    }
}
