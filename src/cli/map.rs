//! Loads the map that a command names.

use std::path::Path;

use super::progress::Progress;
use super::warn;
use crate::formats::{FileError, Map, MapOptions, Result, read_map_with};

/// Without a path, the map is the open ground of the elevation tiles.
pub(crate) fn load(path: Option<&Path>, options: &MapOptions) -> Result<Map> {
    let tiles = options.dem.first().filter(|_| options.bbox.is_some());
    let path = path.or(tiles.map(|tiles| tiles.as_path()));
    let path = path.ok_or_else(|| FileError::new("name a map, or give --dem and --bbox for open ground"))?;
    let progress = Progress::new(|| format!("reading {}", path.display()), None);
    let map = read_map_with(path, options, &|share| progress.advance(share))?;
    drop(progress);
    warn(path, &map.warnings);
    Ok(map)
}
