//! Loads a map of any format, which it recognises by content, and saves a graph.

use std::path::{Path, PathBuf};

use super::input::{MAX_MAP, decode, read_bytes};
use super::output::{extension, write_atomically};
use super::{FileError, Result, graph_file};
use crate::terrain::{Graph, Vehicle};

/// How to make a graph of a map. Start from the default and change fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// The vehicle for which missing costs are derived.
    pub vehicle: Vehicle,
    /// Which ways of an OpenStreetMap file to use: `road` (the default), `offroad`, `sidewalk` or a profile's file.
    pub profile: Option<String>,
    /// SRTM tiles (`.hgt`, zipped or not), or folders of them, from which to take heights.
    pub dem: Vec<PathBuf>,
    /// The level of an Open-RMF building that has several.
    pub level: Option<String>,
}

/// A map that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// Its roads.
    pub graph: Graph,
    /// What was left out, mended or guessed.
    pub warnings: Vec<String>,
}

/// Reads a map of any supported format.
pub fn read_map(path: impl AsRef<Path>, options: &MapOptions) -> Result<Map> {
    let path = path.as_ref();
    read_bytes(path, MAX_MAP).and_then(|bytes| parse_map(bytes, options)).map_err(|error| error.in_file(path))
}

fn parse_map(bytes: Vec<u8>, options: &MapOptions) -> Result<Map> {
    let mut warnings = Vec::new();
    let mut draft = graph_file::read(&decode(bytes, &mut warnings)?)?;
    warnings.append(&mut draft.warnings);
    Ok(Map { graph: draft.build(&options.vehicle)?, warnings })
}

/// Saves a graph in the format that the file's name ends with.
pub(crate) fn write_map(path: &Path, graph: &Graph) -> Result<()> {
    match extension(path).as_str() {
        "json" => write_atomically(path, |out| graph_file::write_json(graph, out)),
        "yaml" | "yml" => write_atomically(path, |out| graph_file::write_yaml(graph, out)),
        _ => Err(FileError::new("end the name with .yaml, .json or .geojson to choose a format").in_file(path)),
    }
}
