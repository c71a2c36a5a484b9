//! Loads a map of any format, which it recognises by content, and saves a graph.

use std::path::{Path, PathBuf};

use super::document::{self, same_key};
use super::draft::{Draft, Job};
use super::elevation::{Elevation, drape, is_elevation, open_ground};
use super::input::{MAX_MAP, decode, read_bytes};
use super::output::{extension, write_atomically};
use super::{FileError, MapOptions, Result, geojson, graph_file, osm, rmf, xml};
use crate::terrain::Graph;

const OSM: &str = "OpenStreetMap";
const RMF: &str = "Open-RMF navigation graph";

/// A map that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// Its roads.
    pub graph: Graph,
    /// What was left out, mended or guessed.
    pub warnings: Vec<String>,
    pub(crate) format: &'static str,
}

/// Reads a map: antroute's own graph file, a Nav2 or Open-RMF graph, OpenStreetMap, GeoJSON lines, or elevation
/// tiles with a bounding box. The format is recognised by content, and any but zipped tiles may be gzipped.
///
/// ```
/// let map = antroute::read_map("examples/farm.yaml", &antroute::MapOptions::default())?;
/// assert_eq!((map.graph.vertex_count(), map.graph.edge_count()), (7, 9));
/// # Ok::<(), antroute::FileError>(())
/// ```
pub fn read_map(path: impl AsRef<Path>, options: &MapOptions) -> Result<Map> {
    read_map_with(path.as_ref(), options, &|_| {})
}

/// Like [`read_map`], and tells `progress` what share of the file has been read.
pub(crate) fn read_map_with(path: &Path, options: &MapOptions, progress: &dyn Fn(f64)) -> Result<Map> {
    options.check()?;
    let job = Job { options, progress };
    let bytes = if path.is_dir() && options.bbox.is_some() { Ok(None) } else { read_bytes(path, MAX_MAP).map(Some) };
    let map = bytes.and_then(|bytes| match bytes.filter(|bytes| !is_elevation(path, bytes)) {
        Some(bytes) => parse_map(bytes, &job),
        None => grid(path, &job),
    });
    map.map_err(|error| error.in_file(path))
}

fn grid(tiles: &Path, job: &Job) -> Result<Map> {
    let mut elevation = Elevation::open(job.options.dem.iter().map(PathBuf::as_path).chain([tiles]))?;
    let no_area = "this is elevation; give it with --dem beside a map, or add --bbox to plan on open ground";
    let mut draft = open_ground(job.options.bbox.ok_or_else(|| FileError::new(no_area))?, &mut elevation, job)?;
    Ok(Map { graph: draft.build(&job.options.vehicle)?, warnings: draft.warnings, format: "open ground" })
}

pub(super) fn parse_map(bytes: Vec<u8>, job: &Job) -> Result<Map> {
    let (options, mut warnings) = (job.options, Vec::new());
    // The file's bytes are freed before the graph is built.
    let (format, mut draft) = match osm::is_pbf(&bytes) {
        true => (OSM, osm::read_pbf(&{ bytes }, job)?),
        false => {
            let text = decode(bytes, &mut warnings)?;
            parse_text(&text, job).map_err(|error| warnings.iter().fold(error, FileError::noting))?
        }
    };
    let mut graph = draft.build(&options.vehicle)?;
    warnings.append(&mut draft.warnings);
    if !options.dem.is_empty() {
        let mut draped = drape(&graph, &draft.aloft, &mut Elevation::open(options.dem.iter().map(PathBuf::as_path))?)?;
        graph = draped.build(&options.vehicle)?;
        warnings.append(&mut draped.warnings);
    }
    let choices = [
        ("profile", options.profile.as_ref().is_some_and(|name| name != osm::PROFILES[0].0), OSM),
        ("bbox", options.bbox.is_some(), OSM),
        ("level", options.level.is_some(), RMF),
    ];
    let idle = choices.into_iter().filter(|&(_, is_given, applies_to)| is_given && applies_to != format);
    warnings.extend(idle.map(|(name, ..)| format!("{name} has no effect on this format ({format})")));
    Ok(Map { graph, warnings, format })
}

fn parse_text(text: &str, job: &Job) -> Result<(&'static str, Draft)> {
    #[derive(Clone, Copy)]
    enum Kind {
        Ours,
        GeoJson,
        Rmf,
        Mission,
    }
    const SIGNS: [(Kind, &[&str]); 4] = [
        (Kind::Ours, &["vertices", "edges"]),
        (Kind::GeoJson, &["features", "geometry", "coordinates"]),
        (Kind::Rmf, &["levels"]),
        (Kind::Mission, &["start", "goal", "waypoints"]),
    ];
    if xml::is_xml(text) {
        return Ok((OSM, osm::read_xml(text, job)?));
    }
    let is_ours = std::cell::Cell::new(false);
    let kind = document::sniff(text, |key, _| {
        is_ours.set(is_ours.get() || graph_file::KEYS.iter().any(|ours| same_key(key, ours)));
        SIGNS.iter().find(|(_, keys)| keys.iter().any(|sign| same_key(key, sign))).map(|&(kind, _)| kind)
    })?;
    match kind.or(is_ours.get().then_some(Kind::Ours)) {
        Some(Kind::Ours) => Ok(("antroute graph", graph_file::read(text, job)?)),
        Some(Kind::GeoJson) => geojson::read(text, job),
        Some(Kind::Rmf) => Ok((RMF, rmf::read(text, job)?)),
        Some(Kind::Mission) => Err(FileError::new("this is a mission; the map comes first, and then the mission")),
        None => Err(FileError::new(
            "this is no map that antroute knows: a graph with `vertices` and `edges`, Nav2 or plain GeoJSON, \
             OpenStreetMap, or an Open-RMF navigation graph",
        )),
    }
}

/// A format that a graph can be saved in.
#[derive(Clone, Copy)]
pub(crate) enum MapFormat {
    Json,
    Yaml,
    Nav2,
}

impl MapFormat {
    /// The one that a file's name ends with.
    pub fn of(path: &Path) -> Result<MapFormat> {
        match extension(path).as_str() {
            "json" => Ok(MapFormat::Json),
            "yaml" | "yml" => Ok(MapFormat::Yaml),
            "geojson" => Ok(MapFormat::Nav2),
            _ => Err(FileError::new("end the name with .yaml, .json or .geojson to choose a format").in_file(path)),
        }
    }

    /// Saves a graph, and returns what the format could not keep.
    pub fn write(self, path: &Path, graph: &Graph) -> Result<Vec<String>> {
        let mut lost = Vec::new();
        write_atomically(path, |out| match self {
            MapFormat::Json => graph_file::write_json(graph, out),
            MapFormat::Yaml => graph_file::write_yaml(graph, out),
            MapFormat::Nav2 => geojson::write_nav2(graph, out).map(|warnings| lost = warnings),
        })?;
        Ok(lost)
    }
}
