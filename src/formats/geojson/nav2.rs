//! Nav2's route graphs. As in Nav2, every edge is one-way and runs straight from node to node.

use rustc_hash::FxHashMap;

use super::Ids;
use super::columns::Columns;
use super::features::{Collection, Feature, Kind};
use crate::formats::document::Scalar;
use crate::formats::draft::{Draft, flat_length};
use crate::formats::{FileError, Result, counted, quoted};
use crate::terrain::{Edge, Vehicle, Vertex};

/// Nav2's own measure: an edge's fixed cost where it has one, and its length elsewhere.
pub(super) const COST: &str = "cost";
const RESERVED: [&str; 6] = ["speed_limit", "abs_speed_limit", "abs_time_taken", "confidence", "name", COST];

/// For each node's id, the feature that defines it and its place.
type Nodes<'a> = FxHashMap<u64, (&'a Feature<'a>, (f64, f64))>;

pub(super) fn draft(collection: &Collection, vehicle: &Vehicle) -> Result<Draft> {
    let of_kind = |kind| collection.features.iter().filter(move |feature| feature.kind == kind);
    let mut draft = Draft::default();
    if let Some(datum) = collection.datum {
        draft.builder.datum(datum);
    }
    let nodes = add_nodes(&of_kind(Kind::Point).collect::<Vec<_>>(), &mut draft)?;
    let columns = Columns::new(of_kind(Kind::Line).map(|edge| &edge.metadata), &RESERVED, &mut draft.warnings);
    let mut ids = Ids::new(collection.features.iter().filter_map(|feature| id(feature, "id").ok()));
    let mut renumbered = Vec::new();
    for feature in of_kind(Kind::Line) {
        let edge = edge(feature, &nodes, &columns, vehicle).map_err(|error| feature.blame(error))?;
        let id = ids.take(edge.id);
        renumbered.extend(edge.id.filter(|&wish| wish != id).map(|wish| (wish, id)));
        draft.edge(edge.id(id), Some(feature.line));
    }
    if let Some((wish, id)) = renumbered.first() {
        let count = counted(renumbered.len(), "edge");
        draft.warnings.push(format!("{count} with a repeated id got a fresh one: the second edge {wish} is now {id}"));
    }
    // Nav2 loads these, and fails once a search meets one.
    let unusable = of_kind(Kind::Line).filter(|edge| matches!(fixed_cost(edge), Ok(Some(..=0.0)))).count();
    if unusable > 0 {
        let count = counted(unusable, "edge");
        draft.warnings.push(format!("the fixed cost of {count} is not above 0, so the length is used instead"));
    }
    Ok(draft)
}

/// Nav2 casts whatever number it finds to 32 bits without a sign.
fn id(feature: &Feature, key: &str) -> Result<u64> {
    let cast = |value: &Scalar| {
        let number = value.number().ok().filter(|number| number.abs() < f64::from(u32::MAX));
        value.whole().or_else(|error| number.map(|number| u64::from(number as i64 as u32)).ok_or(error))
    };
    feature.properties.parsed(key, cast)?.ok_or_else(|| FileError::new(format!("the property {key:?} is missing")))
}

fn add_nodes<'a>(features: &[&'a Feature<'a>], draft: &mut Draft) -> Result<Nodes<'a>> {
    let mut nodes = Nodes::default();
    for &feature in features {
        let spot = feature.parts.iter().flatten().next().ok_or_else(|| FileError::new("the node has no coordinates"));
        let (id, &(x, y, _)) =
            id(feature, "id").and_then(|id| Ok((id, spot?))).map_err(|error| feature.blame(error))?;
        nodes.insert(id, (feature, (x, y)));
    }
    for &feature in features {
        let id = id(feature, "id")?;
        let (last, (x, y)) = nodes[&id];
        if std::ptr::eq(last, feature) {
            draft.vertex(Vertex { name: feature.name(), ..Vertex::new(id, x, y) }, Some(feature.line));
        }
    }
    if nodes.len() < features.len() {
        let count = counted(features.len() - nodes.len(), "node");
        draft.warnings.push(format!("{count} had an id that comes again; as in Nav2, the last with each id is used"));
    }
    let mut frames = features.iter().filter_map(|feature| Some(feature.properties.get("frame")?.text.trim()));
    if let Some(frame) = frames.next() {
        draft.builder.frame(frame);
        draft.warnings.extend(frames.find(|&other| other != frame).map(|other| {
            let (frame, other) = (quoted(frame), quoted(other));
            format!("nodes lie in the frames {frame} and {other}; all are taken to be in {frame}, with no transform")
        }));
    }
    Ok(nodes)
}

fn fixed_cost(feature: &Feature) -> Result<Option<f64>> {
    let is_fixed = feature.properties.parsed("overridable", Scalar::flag)? == Some(false);
    if is_fixed { feature.properties.parsed(COST, Scalar::number) } else { Ok(None) }
}

fn edge(feature: &Feature, nodes: &Nodes, columns: &Columns, vehicle: &Vehicle) -> Result<Edge> {
    let (from, to) = (id(feature, "startid")?, id(feature, "endid")?);
    let positive = |key| feature.metadata.get(key)?.number().ok().filter(|&value| value > 0.0);
    let relative = positive("speed_limit").map(|limit| if limit > 1.0 { limit / 100.0 } else { limit } * vehicle.speed);
    let speed_limit = relative.into_iter().chain(positive("abs_speed_limit")).reduce(f64::min);
    let confidence = feature.metadata.get("confidence").and_then(|value| value.number().ok());
    let confidence = confidence.filter(|chance| (0.0..=1.0).contains(chance)).unwrap_or(1.0);

    let mut costs = columns.costs(&feature.metadata, 1.0);
    if let Some(seconds) = positive("abs_time_taken") {
        costs.retain(|(name, _)| !name.eq_ignore_ascii_case("duration"));
        costs.push(("duration".into(), seconds));
    }
    // An end that is not defined is for the builder to report.
    let ends: Vec<_> = [from, to].iter().filter_map(|id| Some(nodes.get(id)?.1)).collect();
    costs.push((
        COST.into(),
        fixed_cost(feature)?.filter(|&cost| cost > 0.0 || cost.is_nan()).unwrap_or(flat_length(&ends)),
    ));
    let id = feature.properties.get("id").map(|_| id(feature, "id")).transpose()?;
    Ok(Edge { id, speed_limit, confidence, costs, ..Edge::new(from, to).oneway() })
}
