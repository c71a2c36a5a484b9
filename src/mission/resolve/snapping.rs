//! Puts places given by coordinates on the graph.
//!
//! Each goes to the nearest point of an open edge. Only if no drive could then join the places does one move: off a
//! tiny island or a one-way trap, onto the part of the network that the mission can reach and leave.

use std::cmp::Reverse;

use crate::terrain::snap::Near;
use crate::terrain::{Components, Cost, Datum, Graph, MetricId, Position, VertexIx, Way};

/// An island with no more road than this, or than a tenth of the main network's, is tiny.
const TINY_LENGTH: f64 = 500.0;
/// How many metres farther a place may move when its own road is not tiny, or is only cut off by a closure.
const NEXT_TO: f64 = 10.0;
/// How many parts of the network are tried as the one that holds the mission.
const MAX_CORES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Start,
    Stop,
    Goal,
}

/// A place on the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub position: Position,
    /// The coordinates that it was snapped from. A place without them never moves.
    pub asked: Option<(f64, f64)>,
    distance: f64,
}

impl Spot {
    pub fn fixed(position: Position) -> Spot {
        Spot { position, asked: None, distance: 0.0 }
    }
}

fn open_edges_near(graph: &Graph, (x, y): (f64, f64)) -> impl Iterator<Item = Near> {
    graph.edges_near(x, y).filter(|near| !graph.is_blocked(near.edge))
}

fn snap(graph: &Graph, asked: (f64, f64), most: f64) -> Result<Spot, String> {
    match open_edges_near(graph, asked).next() {
        Some(near) if near.distance <= most => {
            Ok(Spot { position: near.position(graph), asked: Some(asked), distance: near.distance })
        }
        Some(Near { distance, .. }) => {
            Err(format!("is {distance:.1} m from the nearest open edge, and max_snap_distance is {most} m"))
        }
        None if graph.edges().all(|edge| graph.is_blocked(edge)) => Err("has no open edge to snap to".into()),
        None => Err("is not a point; give finite numbers".into()),
    }
}

pub(super) fn snap_point(graph: &Graph, x: f64, y: f64, most: f64) -> Result<Spot, String> {
    snap(graph, (x, y), most).map_err(|fault| {
        let as_degrees = [(y, x), (x, y)].into_iter().find(|&(lat, lon)| snap_degrees(graph, lat, lon, most).is_ok());
        let advice = as_degrees.map(|(lat, lon)| format!("; if those are degrees, write lat {lat}, lon {lon}"));
        format!("x {x:?}, y {y:?} {fault}{}", advice.unwrap_or_default())
    })
}

pub(super) fn snap_lat_lon(graph: &Graph, lat: f64, lon: f64, most: f64) -> Result<Spot, String> {
    snap_degrees(graph, lat, lon, most).map_err(|fault| match snap_degrees(graph, lon, lat, most) {
        Ok(_) => format!("{fault}; latitude and longitude seem swapped: lat {lon}, lon {lat} is on the map"),
        Err(_) => fault,
    })
}

fn snap_degrees(graph: &Graph, lat: f64, lon: f64, most: f64) -> Result<Spot, String> {
    let datum = graph.datum().ok_or("the graph has no datum to place lat and lon by; add one, or give x and y")?;
    Datum::new(lat, lon).check()?;
    snap(graph, datum.projection().to_local(lat, lon), most).map_err(|fault| format!("lat {lat}, lon {lon} {fault}"))
}

/// The final position of each spot.
pub(super) fn settle(graph: &Graph, spots: &[(Role, Spot)], most: f64) -> Vec<Position> {
    let nearest = || spots.iter().map(|(_, spot)| spot.position).collect();
    if spots.iter().all(|(_, spot)| spot.asked.is_none()) {
        return nearest();
    }
    let network = Network::new(graph, Graph::is_open);
    if network.joins(spots) {
        return nearest();
    }
    // A place behind a closure is where the user meant it to be, and the answer is that it is cut off.
    let only_closed_off = Network::new(graph, Graph::is_legal).joins(spots);
    let lengths = network.lengths();
    let mut cores: Vec<_> = spots.iter().map(|(_, spot)| network.gates(spot.position)[1]).collect();
    cores.extend(graph.vertices().max_by_key(|&vertex| lengths[network.parts.of(vertex)]));
    cores.sort_by_key(|&hub| (Reverse(lengths[network.parts.of(hub)]), network.parts.of(hub)));
    cores.dedup_by_key(|hub| network.parts.of(*hub));
    let moved = cores.into_iter().take(MAX_CORES).find_map(|hub| {
        let core = lengths[network.parts.of(hub)];
        let tiny = core.min(MetricId::LENGTH.cost(TINY_LENGTH).max(Cost(core.0 / 10)));
        network.gather(hub, spots, |spot| {
            let own = network.gates(spot.position).map(|gate| network.parts.of(gate));
            let is_tiny = own[0] != own[1] || lengths[own[0]] <= tiny;
            if is_tiny && !only_closed_off { most } else { most.min(spot.distance + NEXT_TO) }
        })
    });
    moved.unwrap_or_else(nearest)
}

/// Some of a graph's ways, and how they hang together.
struct Network<'a> {
    graph: &'a Graph,
    usable: fn(&Graph, Way) -> bool,
    parts: Components,
}

impl<'a> Network<'a> {
    fn new(graph: &'a Graph, usable: fn(&Graph, Way) -> bool) -> Self {
        Network { graph, usable, parts: Components::new(graph, |way| usable(graph, way)) }
    }

    /// A vertex from which a position is reached, and one by which it is left.
    fn gates(&self, position: Position) -> [VertexIx; 2] {
        match position {
            Position::Vertex(vertex) => [vertex; 2],
            Position::Edge { edge, .. } => [self.graph.tail(edge.forward()), self.graph.head(edge.forward())],
        }
    }

    /// The length of the roads within each component.
    fn lengths(&self) -> Vec<Cost> {
        let mut lengths = vec![Cost::ZERO; self.parts.count];
        for way in self.graph.edges().map(|edge| edge.forward()).filter(|&way| (self.usable)(self.graph, way)) {
            let part = self.parts.of(self.graph.tail(way));
            if part == self.parts.of(self.graph.head(way)) {
                lengths[part] += self.graph.cost(way, MetricId::LENGTH);
            }
        }
        lengths
    }

    /// Whether one drive can leave the start, pass every stop and end at the goal.
    fn joins(&self, spots: &[(Role, Spot)]) -> bool {
        let along =
            |position| if let Position::Edge { edge, fraction } = position { Some((edge, fraction)) } else { None };
        let mut order: Vec<_> = spots.iter().map(|(role, spot)| (*role, spot.position)).collect();
        order.sort_by_key(|&(role, position)| {
            let parts = self.gates(position).map(|gate| self.parts.of(gate));
            (role, Reverse(parts), along(position).map(|(edge, fraction)| (edge, fraction.to_bits())))
        });
        order.windows(2).all(|pair| {
            let (here, there) = (pair[0].1, pair[1].1);
            let (from, to) = (self.gates(here)[1], self.gates(there)[0]);
            self.parts.of(from) == self.parts.of(to)
                || along(here).zip(along(there)).is_some_and(|(here, there)| here.0 == there.0 && here.1 <= there.1)
                || self.graph.reached([from], |way| (self.usable)(self.graph, way))[to.index()]
        })
    }

    /// Each spot at its nearest position that is joined to `hub`, if each has one within its `reach` in metres.
    fn gather(&self, hub: VertexIx, spots: &[(Role, Spot)], reach: impl Fn(&Spot) -> f64) -> Option<Vec<Position>> {
        let from_hub = self.graph.reached([hub], |way| (self.usable)(self.graph, way));
        let to_hub = self.graph.reached([hub], |way| (self.usable)(self.graph, way.reversed()));
        let place = |(_, spot): &(Role, Spot)| {
            // Places with the same coordinates, as the two ends of a round trip, move together.
            let same = |other: &Spot| other.asked == spot.asked && other.position == spot.position;
            let only = |role| spots.iter().all(|(other_role, other)| *other_role == role || !same(other));
            let (is_start, is_goal) = (only(Role::Start), only(Role::Goal));
            let fits = |position: &Position| {
                let [entry, exit] = self.gates(*position);
                (is_start || from_hub[entry.index()]) && (is_goal || to_hub[exit.index()])
            };
            let within = reach(spot);
            let others = spot.asked.into_iter().flat_map(|asked| open_edges_near(self.graph, asked));
            let others = others.take_while(|near| near.distance <= within).map(|near| near.position(self.graph));
            std::iter::once(spot.position).chain(others).find(fits)
        };
        spots.iter().map(place).collect()
    }
}
