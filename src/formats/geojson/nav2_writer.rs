//! Writes a graph for Nav2's route server. Nav2 knows only straight one-way edges and ids of 32 bits, so each bend
//! becomes a node, a two-way edge becomes two, and larger ids are replaced.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::Ids;
use super::nav2::COST;
use crate::formats::counted;
use crate::formats::graph_file::write_json_lines;
use crate::terrain::{Graph, MetricId, Point, Step, Way};

/// Nav2 takes a node with the id 2^31 - 1 for a deleted one.
fn fitting(id: u64) -> Option<u64> {
    (id < i32::MAX as u64).then_some(id)
}

/// Returns what could not be kept.
pub(in crate::formats) fn write_nav2(graph: &Graph, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let vertex_ids = || graph.vertices().map(|vertex| graph.vertex(vertex).id);
    let all_ids = || vertex_ids().chain(graph.edges().map(|edge| graph.edge_id(edge)));
    let mut ids = Ids::new(all_ids().filter_map(fitting));
    let mut kept = |id: Option<u64>| id.and_then(fitting).unwrap_or_else(|| ids.take(None));
    let node_ids: Vec<_> = vertex_ids().map(|id| kept(Some(id))).collect();
    let nodes = graph.vertices().map(|at| {
        let (vertex, id) = (graph.vertex(at), node_ids[at.index()]);
        let name = vertex.name.as_ref().map(|name| ("name".to_owned(), json!(name)));
        let former = (id != vertex.id).then(|| ("original_id".to_owned(), json!(vertex.id.to_string())));
        node(graph, id, &graph.point(at), name.into_iter().chain(former).collect())
    });
    let edges = graph.edges().filter(|&edge| !graph.is_blocked(edge)).flat_map(|edge| {
        let mut line = graph.polyline(edge.forward());
        let mut chain = vec![node_ids[graph.tail(edge.forward()).index()]];
        chain.extend((2..line.len()).map(|_| kept(None)));
        chain.push(node_ids[graph.head(edge.forward()).index()]);
        let mut features: Vec<_> =
            (1..line.len() - 1).map(|at| node(graph, chain[at], &line[at], Map::new())).collect();
        let mut own_id = Some(graph.edge_id(edge));
        for way in [edge.forward(), edge.backward()].into_iter().filter(|&way| graph.is_legal(way)) {
            for (at, step) in pieces(way, &line).enumerate() {
                let ends = [(chain[at], line[at]), (chain[at + 1], line[at + 1])];
                features.push(straight_edge(graph, kept(own_id.take()), ends, step));
            }
            line.reverse();
            chain.reverse();
        }
        features
    });

    let crs = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}});
    write!(out, r#"{{"type":"FeatureCollection","name":"graph","crs":{crs},"#)?;
    if let Some(datum) = graph.datum() {
        write!(out, r#""datum":{},"#, json!({"lat": datum.lat, "lon": datum.lon}))?;
    }
    write!(out, r#""features":"#)?;
    write_json_lines(nodes.chain(edges), out)?;
    writeln!(out, "}}")?;

    let closed = graph.edges().filter(|&edge| graph.is_blocked(edge)).count();
    let large = all_ids().filter(|&id| fitting(id).is_none()).count();
    let closed = (closed > 0).then(|| format!("left out {}", counted(closed, "closed edge")));
    let large = (large > 0).then(|| format!("replaced {} too large for Nav2", counted(large, "id")));
    Ok(closed.into_iter().chain(large).collect())
}

/// The part of a way that each straight piece of its line covers.
fn pieces(way: Way, line: &[Point]) -> impl Iterator<Item = Step> {
    let lengths: Vec<_> = line.windows(2).map(|pair| (pair[1] - pair[0]).xy().norm().max(1e-9)).collect();
    let total: f64 = lengths.iter().sum();
    lengths.into_iter().scan(0.0, move |passed, length| {
        let from = *passed / total;
        *passed += length;
        Some(Step { way, from, to: *passed / total })
    })
}

fn feature(kind: &str, coordinates: Value, mut properties: Value, metadata: Map<String, Value>) -> Value {
    if !metadata.is_empty() {
        properties["metadata"] = metadata.into();
    }
    json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}})
}

fn node(graph: &Graph, id: u64, at: &Point, metadata: Map<String, Value>) -> Value {
    feature("Point", json!([at.x, at.y]), json!({"id": id, "frame": graph.frame()}), metadata)
}

fn straight_edge(graph: &Graph, id: u64, [(start, from), (end, to)]: [(u64, Point); 2], step: Step) -> Value {
    let (edge, flat) = (step.way.edge(), (to - from).xy().norm());
    let (mut properties, mut metadata) = (json!({"id": id, "startid": start, "endid": end}), Map::new());
    let speed = graph.vehicle().speed_within(graph.speed_limit(edge));
    for metric in graph.metrics().ids() {
        let (name, value) = (graph.metrics().name(metric), metric.value(graph.step_cost(step, metric)));
        let is_cost = name.eq_ignore_ascii_case(COST);
        // What a reader would work out by itself is left out.
        let (key, derived) = match metric {
            MetricId::LENGTH => (name, flat),
            MetricId::DURATION => (if value > 0.0 { "abs_time_taken" } else { name }, flat / speed),
            MetricId::ENERGY => (name, graph.vehicle().energy(flat, 0.0, speed)),
            MetricId::UNCERTAINTY if value > 0.0 => {
                metadata.insert("confidence".into(), json!((-value).exp()));
                continue;
            }
            _ => (name, if is_cost { flat } else { 0.0 }),
        };
        if (value - derived).abs() < if derived > 0.0 { 0.0015 } else { 0.0005 } {
            continue;
        }
        if is_cost {
            // Nav2 refuses a fixed cost of 0.
            (properties[COST], properties["overridable"]) = (json!(value.max(1e-6)), json!(false));
        } else {
            metadata.insert(key.into(), json!(value));
        }
    }
    metadata.extend(graph.speed_limit(edge).map(|limit| ("abs_speed_limit".into(), json!(limit))));
    feature("MultiLineString", json!([[[from.x, from.y], [to.x, to.y]]]), properties, metadata)
}
