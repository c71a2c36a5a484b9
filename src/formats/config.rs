//! The file of settings: the planner's and the map's, either plain or as the node's ROS parameter file.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::document::{self, Reader, Token, same_key};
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
}

const MAP_KEYS: [&str; 4] = ["vehicle", "profile", "dem", "level"];

impl Config {
    pub fn read(path: &Path) -> Result<Config> {
        read_text(path, MAX_SMALL).and_then(|text| Self::parse(&text)).map_err(|error| error.in_file(path))
    }

    fn parse(text: &str) -> Result<Config> {
        let is_map_key = |key: &str| MAP_KEYS.iter().any(|known| same_key(key, known));
        let settings: Settings = document::parse(text, |reader| reader.read_among(&is_map_key))?;
        let entry: MapEntry = document::parse(text, |reader| reader.read_among(&|_| true))?;
        let MapEntry { vehicle, profile, dem, level } = entry;
        settings.check().and(vehicle.check()).map_err(FileError::new)?;
        Ok(Config { settings, map: MapOptions { vehicle, profile, dem, level } })
    }
}
