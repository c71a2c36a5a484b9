//! The parts of our graph file, as they are read, written and described in the schema.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use schemars::JsonSchema;
use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use crate::terrain::{Edge, Metrics, NamedCosts, Vertex};

/// Where x = 0, y = 0 lies, in degrees on WGS 84. From there x points east and y north.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Datum")]
pub(super) struct DatumEntry {
    #[schemars(range(min = -90, max = 90))]
    pub lat: f64,
    #[schemars(range(min = -180, max = 180))]
    pub lon: f64,
}

/// A junction or a named place.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Vertex")]
pub(super) struct VertexEntry {
    /// Any unsigned 64-bit integer that no other vertex has.
    id: u64,
    /// Metres east.
    x: f64,
    /// Metres north.
    y: f64,
    /// Metres up.
    #[serde(skip_serializing_if = "Option::is_none")]
    z: Option<f64>,
    /// What missions may call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<Box<str>>,
}

/// A road between two vertices.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Edge")]
pub(super) struct EdgeEntry {
    /// By default its position in the list, from 1.
    id: Option<u64>,
    /// The id of the vertex where it begins.
    from: u64,
    /// The id of the vertex where it ends.
    to: u64,
    /// Whether it may be driven only from `from` to `to`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    oneway: bool,
    /// By metric: length (m), duration (s), energy (Wh), risk, or any name. Those left out are derived, or 0.
    #[serde(default, skip_serializing_if = "Amounts::is_empty")]
    costs: Amounts,
    /// The costs that differ from `to` to `from`.
    #[serde(default, skip_serializing_if = "Amounts::is_empty")]
    reverse_costs: Amounts,
    /// Metres a second.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    speed_limit: Option<f64>,
    /// The chance that it is passable; 1 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1))]
    confidence: Option<f64>,
    /// Whether it is closed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    blocked: bool,
    /// The points between the two ends.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    shape: Vec<ShapePoint>,
}

impl From<VertexEntry> for Vertex {
    fn from(VertexEntry { id, x, y, z, name }: VertexEntry) -> Self {
        Vertex { id, x, y, z, name }
    }
}

impl From<Vertex> for VertexEntry {
    fn from(Vertex { id, x, y, z, name }: Vertex) -> Self {
        VertexEntry { id, x, y, z, name }
    }
}

impl From<EdgeEntry> for Edge {
    fn from(entry: EdgeEntry) -> Self {
        let EdgeEntry { id, from, to, oneway, speed_limit, blocked, .. } = entry;
        let (costs, reverse_costs) = (entry.costs.0, entry.reverse_costs.0);
        let shape = entry.shape.into_iter().map(|point| point.0).collect();
        let confidence = entry.confidence.unwrap_or(1.0);
        Edge { id, from, to, oneway, costs, reverse_costs, speed_limit, confidence, blocked, shape }
    }
}

impl From<Edge> for EdgeEntry {
    fn from(edge: Edge) -> Self {
        let Edge { id, from, to, oneway, speed_limit, blocked, .. } = edge;
        let (costs, reverse_costs) = (Amounts(edge.costs), Amounts(edge.reverse_costs));
        let shape = edge.shape.into_iter().map(ShapePoint).collect();
        let confidence = Some(edge.confidence).filter(|&confidence| confidence < 1.0);
        EdgeEntry { id, from, to, oneway, costs, reverse_costs, speed_limit, confidence, blocked, shape }
    }
}

/// A number for each of some metrics.
#[derive(Default, JsonSchema)]
#[schemars(inline, extend("additionalProperties" = {"type": "number", "minimum": 0}))]
pub(in crate::formats) struct Amounts(#[schemars(with = "BTreeMap<String, f64>")] pub NamedCosts);

impl Amounts {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Serialize for Amounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A metric's name; the built-in ones need no allocation.
struct MetricName(Cow<'static, str>);

/// `[x, y]` or `[x, y, z]` in metres.
#[derive(JsonSchema)]
#[schemars(inline, extend("minItems" = 2, "maxItems" = 3))]
struct ShapePoint(#[schemars(with = "Vec<f64>")] (f64, f64, Option<f64>));

impl Serialize for ShapePoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (x, y, z) = self.0;
        serializer.collect_seq([x, y].into_iter().chain(z))
    }
}

/// Implements `Deserialize` with a visitor that has one method.
macro_rules! deserialize {
    ($type:ident, $expecting:literal, $entry:ident($($argument:expr)?), $($method:tt)+) => {
        impl<'de> Deserialize<'de> for $type {
            #[inline]
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Only;
                impl<'de> Visitor<'de> for Only {
                    type Value = $type;
                    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                        formatter.write_str($expecting)
                    }
                    #[inline]
                    $($method)+
                }
                deserializer.$entry($($argument,)? Only)
            }
        }
    };
}

deserialize! { MetricName, "a metric", deserialize_str(),
    fn visit_str<E>(self, name: &str) -> Result<MetricName, E> {
        let built_in = Metrics::BUILT_IN.into_iter().find(|&known| known == name);
        Ok(MetricName(built_in.map_or_else(|| name.to_owned().into(), Cow::Borrowed)))
    }
}

deserialize! { Amounts, "metrics with numbers", deserialize_map(),
    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Amounts, A::Error> {
        let mut amounts = Vec::new();
        while let Some((MetricName(name), value)) = map.next_entry()? {
            amounts.push((name, value));
        }
        Ok(Amounts(amounts))
    }
}

deserialize! { ShapePoint, "a point", deserialize_tuple(3),
    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<ShapePoint, A::Error> {
        let wrong = || de::Error::custom("a point is [x, y] or [x, y, z]");
        let (x, y) = (items.next_element()?.ok_or_else(wrong)?, items.next_element()?.ok_or_else(wrong)?);
        match items.next_element::<Option<f64>>()? {
            Some(_) if items.next_element::<f64>()?.is_some() => Err(wrong()),
            z => Ok(ShapePoint((x, y, z.flatten()))),
        }
    }
}
