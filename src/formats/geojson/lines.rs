//! Plain lines in longitude and latitude, joined wherever they share a point.

use rustc_hash::FxHashMap;

use super::Ids;
use super::columns::Columns;
use super::features::{Collection, Feature, Kind, Spot};
use crate::formats::document::Scalar;
use crate::formats::draft::{Draft, flat_length, millimetres};
use crate::formats::osm::max_speed;
use crate::formats::{FileError, Result, counted, quoted};
use crate::terrain::{Datum, Edge, Metrics, Vertex};

const RESERVED: [&str; 12] = [
    "id",
    "fid",
    "osm_id",
    "objectid",
    "name",
    "oneway",
    "speed_limit",
    "maxspeed",
    "confidence",
    "blocked",
    "bridge",
    "tunnel",
];
/// The endings of the names of WGS 84, and of ETRS89 and NAD83, which lie within two metres of it.
const IN_DEGREES: [&str; 7] = ["CRS84", "CRS84h", "CRS83", ":4326", ":4979", ":4258", ":4269"];

/// A point of one or more lines.
#[derive(Default)]
struct Joint {
    /// A line's end counts twice, so that every joint with two is a vertex.
    uses: usize,
    name: Option<Box<str>>,
    id: Option<u64>,
}

/// Points are the same if they agree to seven decimals, which is about a centimetre.
fn key(&(lon, lat, _): &Spot) -> (i64, i64) {
    ((lon * 1e7).round() as i64, (lat * 1e7).round() as i64)
}

pub(super) fn draft(collection: &Collection) -> Result<Draft> {
    let lines: Vec<_> = collection.features.iter().filter(|feature| feature.kind == Kind::Line).collect();
    let datum = datum(collection, &lines)?;
    let (mut draft, projection) = (Draft::default(), datum.projection());
    draft.builder.datum(datum);
    let mut joints = joints(collection, &lines, &mut draft.warnings);
    let columns = Columns::new(lines.iter().map(|line| &line.properties), &RESERVED, &mut draft.warnings);
    let wish = |line: &Feature| line.properties.get("id").or(line.properties.get("fid"))?.whole().ok();
    let (mut edge_ids, mut vertex_ids) = (Ids::new(lines.iter().filter_map(|line| wish(line))), 1..);
    let local = |&(lon, lat, _): &Spot| millimetres(projection.to_local(lat, lon));
    let length = |spots: &[Spot]| flat_length(&spots.iter().map(local).collect::<Vec<_>>());

    for line in lines {
        let rules = Rules::of(line).map_err(|error| line.blame(error))?;
        let total: f64 = parts(line).map(|part| length(&part)).sum();
        for mut part in parts(line) {
            if rules.reversed {
                part.reverse();
            }
            let mut behind = None;
            for (index, spot) in part.iter().enumerate() {
                let Some(joint) = joints.get_mut(&key(spot)).filter(|joint| joint.uses > 1) else { continue };
                let to = *joint.id.get_or_insert_with(|| {
                    let (id, (x, y)) = (vertex_ids.next().unwrap_or_default(), local(spot));
                    draft.vertex(Vertex { id, x, y, z: spot.2, name: joint.name.take() }, Some(line.line));
                    id
                });
                let Some((first, from)) = behind.replace((index, to)) else { continue };
                let share = if total > 0.0 { length(&part[first..=index]) / total } else { 1.0 };
                let shape = part[first + 1..index].iter().map(|spot| (local(spot).0, local(spot).1, spot.2)).collect();
                let (costs, confidence) = (columns.costs(&line.properties, share), rules.edge.confidence.powf(share));
                let edge = Edge { from, to, shape, costs, confidence, ..rules.edge.clone() };
                draft.edge(edge.id(edge_ids.take(wish(line))), Some(line.line));
                draft.aloft.edges.push(rules.off_ground);
            }
        }
    }
    Ok(draft)
}

/// A line's parts, without repeated points.
fn parts(line: &Feature) -> impl Iterator<Item = Vec<Spot>> {
    let distinct = |part: &Vec<Spot>| {
        let mut part = part.clone();
        part.dedup_by_key(|spot| key(spot));
        Some(part).filter(|part| part.len() > 1)
    };
    line.parts.iter().filter_map(distinct)
}

/// Checks that the lines are in degrees, and finds their middle.
fn datum(collection: &Collection, lines: &[&Feature]) -> Result<Datum> {
    const ADVICE: &str = "export the layer in EPSG:4326, with longitude first";
    if let Some(crs) = collection.crs.as_ref().filter(|crs| !IN_DEGREES.iter().any(|name| crs.ends_with(name))) {
        return Err(FileError::new(format!("the lines are in {}; {ADVICE}", quoted(crs))));
    }
    for line in lines {
        if let Some((x, y, _)) = line.parts.iter().flatten().find(|spot| Datum::new(spot.1, spot.0).check().is_err()) {
            return Err(line.blame(FileError::new(format!("[{x}, {y}] is no longitude and latitude; {ADVICE}"))));
        }
    }
    let spots = lines.iter().flat_map(|line| parts(line)).flatten().map(|(lon, lat, _)| (lat, lon));
    Datum::amid(spots).ok_or_else(|| FileError::new("the GeoJSON holds no lines; a map needs LineString features"))
}

fn joints(collection: &Collection, lines: &[&Feature], warnings: &mut Vec<String>) -> FxHashMap<(i64, i64), Joint> {
    let mut joints = FxHashMap::<_, Joint>::default();
    for part in lines.iter().flat_map(|line| parts(line)) {
        let ends = [&part[0], &part[part.len() - 1]];
        part.iter().chain(ends).for_each(|spot| joints.entry(key(spot)).or_default().uses += 1);
    }
    let mut unused = collection.others;
    for feature in collection.features.iter().filter(|feature| feature.kind == Kind::Point) {
        match feature.parts.iter().flatten().next().and_then(|spot| joints.get_mut(&key(spot))) {
            Some(joint) => (joint.uses, joint.name) = (2, feature.name()),
            None => unused += 1,
        }
    }
    if unused > 0 {
        warnings.push(format!("left out {}: only lines and points on them are used", counted(unused, "feature")));
    }
    joints
}

/// What holds for all edges of a line.
struct Rules {
    edge: Edge,
    reversed: bool,
    off_ground: bool,
}

impl Rules {
    fn of(line: &Feature) -> Result<Rules> {
        let given = &line.properties;
        // A built-in cost that is no number must not quietly be derived instead.
        for name in Metrics::BUILT_IN {
            if let Some(cost) = given.parsed(name, Scalar::number)?.filter(|cost| !(0.0..=1e12).contains(cost)) {
                return Err(FileError::new(format!("{name} is {cost:?}; a cost must lie between 0 and 1e12")));
            }
        }
        // B, F and T (both, forward, towards the start) are how shapefiles of OpenStreetMap put it.
        let direction = given.parsed("oneway", |value| match value.text.trim().to_ascii_lowercase().as_str() {
            "-1" | "-1.0" | "reverse" | "t" => Ok((true, true)),
            "f" => Ok((true, false)),
            "b" | "alternating" => Ok((false, false)),
            _ => value.flag().map(|oneway| (oneway, false)),
        })?;
        let (oneway, reversed) = direction.unwrap_or_default();
        let signed = given.get("maxspeed").and_then(|value| max_speed(&value.text.to_ascii_lowercase()));
        let speed_limit = given.parsed("speed_limit", Scalar::number)?.filter(|&limit| limit != 0.0);
        let confidence = given.parsed("confidence", Scalar::number)?.unwrap_or(1.0);
        if !(0.0..=1.0).contains(&confidence) {
            return Err(FileError::new(format!("confidence is {confidence}; it is a chance, from 0 to 1")));
        }
        let (speed_limit, blocked) =
            (speed_limit.or(signed.map(|kmh| kmh / 3.6)), given.parsed("blocked", Scalar::flag)?);
        let edge = Edge { oneway, speed_limit, confidence, blocked: blocked == Some(true), ..Edge::new(0, 0) };
        let is_set = |key| given.get(key).is_some_and(|value| value.flag().unwrap_or(value.text != "F"));
        Ok(Rules { edge, reversed, off_ground: is_set("bridge") || is_set("tunnel") })
    }
}
