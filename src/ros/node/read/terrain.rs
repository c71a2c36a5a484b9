//! Graphs and their updates.

use std::borrow::Cow;

use nalgebra::Isometry3;
use r2r::antroute::msg::{self, EdgeUpdate, GraphUpdate, NamedValue, TerrainGraph};

use super::{Reader, optional, time};
use crate::ros::kit::convert;
use crate::terrain::update::{EdgeAction, EdgeNews, Update};
use crate::terrain::{Datum, Edge, Graph, GraphBuilder, Point, Vehicle, Vertex};

pub(in crate::ros::node) fn graph(message: TerrainGraph, vehicle: Vehicle) -> Result<Graph, String> {
    if message.vertices.is_empty() {
        return Err("it has no vertices".into());
    }
    let mut builder = GraphBuilder::new();
    builder.vehicle(vehicle);
    if !message.header.frame_id.is_empty() {
        builder.frame(&message.header.frame_id);
    }
    if message.has_datum || message.datum_latitude != 0.0 || message.datum_longitude != 0.0 {
        builder.datum(Datum::new(message.datum_latitude, message.datum_longitude));
    }
    let is_unnumbered = message.edges.len() > 1 && message.edges.iter().all(|edge| edge.id == 0);
    for message in message.vertices {
        builder.vertex(vertex(message, None));
    }
    for message in message.edges {
        let edge = edge(message, None);
        builder.edge(Edge { id: edge.id.filter(|_| !is_unnumbered), ..edge });
    }
    builder.build().map_err(|error| error.to_string())
}

/// Whether it holds positions in a named frame.
pub(in crate::ros::node) fn needs_transform(update: &GraphUpdate) -> bool {
    let has_shapes = update.add_edges.iter().any(|edge| !edge.shape.is_empty());
    let has_points = has_shapes || !update.add_vertices.is_empty() || update.edges.iter().any(has_position);
    has_points && !update.header.frame_id.is_empty()
}

impl Reader<'_> {
    pub fn update(&self, message: GraphUpdate) -> Result<Update, String> {
        let transform = needs_transform(&message).then(|| self.transform(&message.header.frame_id)).transpose()?;
        let transform = transform.as_ref();
        Ok(Update {
            stamp: time(&message.header.stamp),
            edges: message.edges.into_iter().map(|message| news(message, transform)).collect::<Result<_, _>>()?,
            add_vertices: message.add_vertices.into_iter().map(|message| vertex(message, transform)).collect(),
            add_edges: message.add_edges.into_iter().map(|message| edge(message, transform)).collect(),
            remove_vertices: message.remove_vertices,
            repeated: message.repeated,
        })
    }
}

fn moved(point: Point, transform: Option<&Isometry3<f64>>) -> Point {
    transform.map_or(point, |transform| transform * point)
}

fn costs(values: Vec<NamedValue>) -> Vec<(Cow<'static, str>, f64)> {
    values.into_iter().map(|cost| (cost.name.into(), cost.value)).collect()
}

fn vertex(message: msg::Vertex, transform: Option<&Isometry3<f64>>) -> Vertex {
    let point = moved(Point::new(message.x, message.y, message.z), transform);
    let name = (!message.name.is_empty()).then(|| message.name.into());
    Vertex { name, ..Vertex::new(message.id, point.x, point.y).height(point.z) }
}

fn edge(message: msg::Edge, transform: Option<&Isometry3<f64>>) -> Edge {
    // A shape drawn without heights follows the slope between its ends; it does not dive to zero.
    let has_heights = message.shape.iter().any(|point| point.z != 0.0);
    let shape = message.shape.iter().map(|point| moved(convert::point(point), transform));
    Edge {
        id: Some(message.id),
        from: message.from_id,
        to: message.to_id,
        oneway: message.oneway,
        speed_limit: optional(message.speed_limit, false),
        confidence: optional(message.confidence, message.has_confidence).unwrap_or(1.0),
        blocked: message.blocked,
        shape: shape.map(|point| (point.x, point.y, has_heights.then_some(point.z))).collect(),
        costs: costs(message.costs),
        reverse_costs: costs(message.reverse_costs),
    }
}

fn has_position(message: &EdgeUpdate) -> bool {
    message.nearest || message.has_position || convert::point(&message.position) != Point::origin()
}

fn news(message: EdgeUpdate, transform: Option<&Isometry3<f64>>) -> Result<EdgeNews, String> {
    let actions = [
        (EdgeUpdate::CHANGE as u8, EdgeAction::Change),
        (EdgeUpdate::BLOCK as u8, EdgeAction::Block),
        (EdgeUpdate::REOPEN as u8, EdgeAction::Reopen),
        (EdgeUpdate::REMOVE as u8, EdgeAction::Remove),
    ];
    let Some(&(_, action)) = actions.iter().find(|(number, _)| *number == message.action) else {
        return Err(format!(
            "there is no action {}; use CHANGE (0), BLOCK (1), REOPEN (2) or REMOVE (3)",
            message.action
        ));
    };
    Ok(EdgeNews {
        action,
        edge: (!message.nearest).then_some(message.edge_id),
        whole_road: message.whole_road,
        position: has_position(&message).then(|| moved(convert::point(&message.position), transform).xy().into()),
        duration: optional(message.duration, false),
        confidence: optional(message.confidence, message.has_confidence),
        speed_limit: optional(message.speed_limit, message.has_speed_limit).map(|limit| optional(limit, false)),
        stamp: time(&message.stamp),
        costs: costs(message.costs),
        reverse_costs: costs(message.reverse_costs),
    })
}
