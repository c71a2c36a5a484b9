//! The file of settings: the planner's and the map's, either plain or within the node's ROS parameter file.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::document::{self, Reader, Token, is_misspelt, same_key};
use super::input::{MAX_SMALL, read_text};
use super::{FileError, MapOptions, Result};
use crate::solver::Settings;
use crate::terrain::Vehicle;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Config {
    pub settings: Settings,
    pub map: MapOptions,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct MapEntry {
    vehicle: Vehicle,
    profile: Option<String>,
    dem: Vec<PathBuf>,
    level: Option<String>,
    /// Four numbers, or one string of them.
    bbox: Vec<String>,
    cell_size: Option<f64>,
    max_slope: Option<f64>,
}

const MAP_KEYS: [&str; 7] = ["vehicle", "profile", "dem", "level", "bbox", "cell_size", "max_slope"];
const ROS_KEY: &str = "ros__parameters";

impl Config {
    pub fn read(path: &Path) -> Result<Config> {
        let folder = path.parent().unwrap_or(Path::new(""));
        read_text(path, MAX_SMALL).and_then(|text| Self::parse(&text, folder)).map_err(|error| error.in_file(path))
    }

    /// Paths in the text count from `folder`.
    pub(super) fn parse(text: &str, folder: &Path) -> Result<Config> {
        if text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#')) {
            return Ok(Config::default());
        }
        let is_ros = text.lines().any(|line| line.split('#').next().is_some_and(|code| code.contains(ROS_KEY)));
        let settings = serde_json::to_value(Settings::default()).unwrap_or_default();
        let settings_keys = || settings.as_object().into_iter().flatten().map(|(key, _)| key.as_str());
        let is_map_key = |key: &str| MAP_KEYS.iter().any(|known| same_key(key, known));
        // The node has many more parameters, so there only a near miss can be told from a key that is not for us.
        let is_for_the_node = |key: &str| {
            let group = key.split('.').next().unwrap_or(key);
            is_ros && !settings_keys().chain(MAP_KEYS).any(|known| is_misspelt(group, known))
        };
        let entry: MapEntry = read(text, is_ros, &|key| !MAP_KEYS.iter().any(|known| is_misspelt(key, known)))?;
        let settings: Settings = read(text, is_ros, &|key| is_map_key(key) || is_for_the_node(key))?;

        let beside = |name: String| {
            Some(folder.join(&name)).filter(|path| path.is_file()).map_or(name, |path| path.display().to_string())
        };
        let default = MapOptions::default();
        let map = MapOptions {
            vehicle: entry.vehicle,
            profile: entry.profile.map(beside),
            dem: entry.dem.iter().map(|path| folder.join(path)).collect(),
            level: entry.level,
            bbox: (!entry.bbox.is_empty()).then(|| entry.bbox.join(",").parse()).transpose()?,
            cell_size: entry.cell_size.unwrap_or(default.cell_size),
            max_slope: entry.max_slope.unwrap_or(default.max_slope),
        };
        settings.check().map_err(FileError::new).and(map.check())?;
        Ok(Config { settings, map })
    }
}

fn read<T: for<'a> Deserialize<'a>>(text: &str, is_ros: bool, foreign: &dyn Fn(&str) -> bool) -> Result<T> {
    document::parse(text, |reader| {
        if !is_ros {
            return reader.read_among(foreign);
        }
        let mut sections = Vec::new();
        find_parameters(reader, "", &mut |reader| reader.read_among(foreign).map(|section| sections.push(section)))?;
        match (sections.pop(), sections.is_empty()) {
            (Some(only), true) => Ok(only),
            _ => Err(FileError::new(format!("give exactly one {ROS_KEY}, under `antroute` or `/**`"))),
        }
    })
}

/// Has `read` take the parameters of each node that may be the planner.
fn find_parameters<'a>(
    reader: &mut Reader<'a>,
    node: &str,
    read: &mut dyn FnMut(&mut Reader<'a>) -> Result<()>,
) -> Result<()> {
    let is_planner = matches!(node.rsplit('/').next(), Some("antroute" | "antroute_node" | "*" | "**"));
    reader.entries(|reader, key| match reader.peek()? {
        Token::Map if key != ROS_KEY => find_parameters(reader, &key, read),
        Token::Map if is_planner => read(reader),
        _ => reader.skip(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shipped_files_hold_the_defaults() {
        for text in [include_str!("../../config/settings.yaml"), include_str!("../../config/antroute.yaml")] {
            assert_eq!(Config::parse(text, Path::new("")), Ok(Config::default()));
        }
    }
}
