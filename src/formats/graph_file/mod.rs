//! Our own graph file, in JSON or YAML.

mod entries;

use std::io::{self, Write};

pub(super) use entries::Amounts;
use entries::{DatumEntry, EdgeEntry, VertexEntry};
use schemars::JsonSchema;
use serde::Serialize;

use super::Result;
use super::document::{self, Reader, Scalar, same_key, to_yaml};
use super::draft::{Draft, Job};
use crate::terrain::{Datum, Graph};

const VERSION: u64 = 1;

/// A terrain graph for antroute.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Graph", deny_unknown_fields)]
pub(super) struct GraphFile {
    /// The version of this format.
    #[schemars(range(min = 1, max = VERSION))]
    version: Option<u64>,
    /// The name of the coordinate frame; `map` by default.
    frame: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    datum: Option<DatumEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    vertices: Vec<VertexEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    edges: Vec<EdgeEntry>,
}

pub(super) const KEYS: [&str; 5] = ["version", "frame", "datum", "vertices", "edges"];

pub(super) fn read(text: &str, job: &Job) -> Result<Draft> {
    // A newer file may fail on some new key before its version is reached.
    document::parse(text, |reader| read_graph(reader, job)).map_err(|error| {
        let newer = |key: &str, reader: &mut Reader| same_key(key, "version").then(|| read_version(reader).err());
        document::sniff(text, newer).ok().flatten().flatten().unwrap_or(error)
    })
}

pub(super) fn read_version(reader: &mut Reader) -> Result<()> {
    match reader.whole().map_err(|error| error.within("version"))? {
        VERSION => Ok(()),
        0 => Err(reader.error(format!("there is no version 0; write version {VERSION}"))),
        newer => Err(reader.error(format!("this is version {newer}, and antroute reads version {VERSION}; update it"))),
    }
}

fn read_graph(reader: &mut Reader, job: &Job) -> Result<Draft> {
    let mut draft = Draft::default();
    reader.fields(&KEYS, |reader, key| match key {
        "version" => read_version(reader),
        "frame" => reader.text().map(|frame| _ = draft.builder.frame(&frame)),
        "datum" => {
            let DatumEntry { lat, lon } = reader.read().map_err(|error| error.within(key))?;
            Datum::new(lat, lon).check().map_err(|fault| reader.error(fault).within(key))?;
            draft.builder.datum(Datum::new(lat, lon));
            Ok(())
        }
        "vertices" => reader.items(|reader| {
            (job.progress)(reader.share());
            let line = Some(reader.line());
            let entry: VertexEntry = reader.read().map_err(|error| error.within("a vertex"))?;
            draft.vertex(entry.into(), line);
            Ok(())
        }),
        _ => reader.items(|reader| {
            (job.progress)(reader.share());
            let line = Some(reader.line());
            let entry: EdgeEntry = reader.read().map_err(|error| error.within("an edge"))?;
            draft.edge(entry.into(), line);
            Ok(())
        }),
    })?;
    Ok(draft)
}

fn head(graph: &Graph) -> GraphFile {
    let datum = graph.datum().map(|Datum { lat, lon }| DatumEntry { lat, lon });
    GraphFile { version: Some(VERSION), frame: Some(graph.frame().into()), datum, vertices: vec![], edges: vec![] }
}

fn vertex_entries(graph: &Graph) -> impl Iterator<Item = VertexEntry> {
    graph.vertices().map(|vertex| graph.vertex(vertex).clone().into())
}

fn edge_entries(graph: &Graph) -> impl Iterator<Item = EdgeEntry> {
    graph.edges().map(|edge| graph.describe(edge).into())
}

/// Writes one vertex or edge a line.
pub(super) fn write_json(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let head = serde_json::to_string(&head(graph))?;
    write!(out, "{},\"vertices\":", &head[..head.len() - 1])?;
    write_json_lines(vertex_entries(graph), out)?;
    write!(out, ",\"edges\":")?;
    write_json_lines(edge_entries(graph), out)?;
    writeln!(out, "}}")
}

/// Writes a JSON list with one item a line.
pub(super) fn write_json_lines(items: impl Iterator<Item: Serialize>, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        out.write_all(&serde_json::to_vec(&item)?)?;
    }
    out.write_all(b"\n]")
}

pub(super) fn write_yaml(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}vertices:", to_yaml(&head(graph)))?;
    for (vertex, entry) in graph.vertices().zip(vertex_entries(graph)) {
        out.write_all(yaml_item(&entry, graph.vertex(vertex).name.as_deref())?.as_bytes())?;
    }
    writeln!(out, "edges:{}", if graph.edge_count() == 0 { " []" } else { "" })?;
    edge_entries(graph).try_for_each(|entry| out.write_all(yaml_item(&entry, graph.metrics().names())?.as_bytes()))
}

/// One item of a list. If a name in it is one that some YAML readers take for a flag, a time or a merge, the item is
/// written as JSON, where every name is in quotes.
fn yaml_item<'a>(item: &impl Serialize, names: impl IntoIterator<Item = &'a str>) -> io::Result<String> {
    let is_plain = |name: &str| name.starts_with(char::is_alphabetic) && Scalar::plain(name).flag().is_err();
    let is_safe = names.into_iter().all(is_plain);
    Ok(if is_safe { to_yaml(&[item]) } else { format!("- {}\n", serde_json::to_string(item)?) })
}
