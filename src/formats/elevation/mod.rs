//! Heights from SRTM tiles: for the roads of a map, or for a graph over open ground.

mod drape;
mod open_ground;
mod tile;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::path::{Path, PathBuf};

pub(super) use drape::drape;
pub(super) use open_ground::open_ground;
use tile::Corner;
pub(super) use tile::Tile;

use super::input::{read_bytes, read_limited};
use super::{FileError, Result};

/// Where a tile is, until it is needed.
enum Source {
    File(PathBuf),
    Zipped(PathBuf, String),
    Loaded(Tile),
}

/// A set of tiles, each read on first use.
#[derive(Default)]
pub(super) struct Elevation {
    tiles: BTreeMap<Corner, Source>,
    /// The tiles that were asked for and are not among them.
    missing: BTreeSet<Corner>,
}

/// Whether a file given as a map is elevation. A bare tile has no header to know it by, only its name.
pub(super) fn is_elevation(path: &Path, bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || path.file_name().is_some_and(|name| is_tile_name(&name.to_string_lossy()))
}

fn is_tile_name(name: &str) -> bool {
    [".hgt", ".hgt.gz", ".hgt.zip"].iter().any(|end| name.to_ascii_lowercase().ends_with(end))
}

fn archive(path: &Path) -> Result<zip::ZipArchive<File>> {
    zip::ZipArchive::new(File::open(path)?).map_err(damaged_zip)
}

fn damaged_zip(error: impl std::fmt::Display) -> FileError {
    FileError::new(format!("the zip is cut short or damaged ({error}); fetch it again"))
}

impl Elevation {
    /// Each path is a tile, a zip of tiles or a folder of either.
    pub fn open<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<Elevation> {
        let mut elevation = Elevation::default();
        for path in paths {
            let added = if path.is_dir() { elevation.add_folder(path) } else { elevation.add_file(path) };
            added.map_err(|error| error.in_file(path))?;
        }
        Ok(elevation)
    }

    fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| Corner::named(&path.to_string_lossy()).is_some() && is_elevation(path, b""));
        paths.sort();
        if paths.is_empty() {
            return Err(FileError::new("the folder holds no tile with a name like N42E001.hgt"));
        }
        paths.iter().try_for_each(|path| self.add_file(path).map_err(|error| error.in_file(path)))
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        let mut magic = Vec::new();
        let file = File::open(path).map_err(|error| FileError::new(format!("cannot be read: {error}")))?;
        std::io::Read::read_to_end(&mut std::io::Read::take(file, 4), &mut magic)?;
        let found: Vec<_> = if magic == b"PK\x03\x04" {
            let names: Vec<String> = archive(path)?.file_names().filter_map(|name| Some(name.ok()?.into())).collect();
            let tiles = names.into_iter().filter(|name| is_tile_name(name));
            tiles.filter_map(|name| Some((Corner::named(&name)?, Source::Zipped(path.into(), name)))).collect()
        } else {
            Vec::from_iter(Corner::named(&path.to_string_lossy()).map(|corner| (corner, Source::File(path.into()))))
        };
        if found.is_empty() {
            return Err(FileError::new(
                "this is no SRTM tile; one has a name that says where it lies, like N42E001.hgt",
            ));
        }
        self.tiles.extend(found);
        Ok(())
    }

    fn tile(&mut self, corner: Corner) -> Result<Option<&Tile>> {
        let Some(source) = self.tiles.get_mut(&corner) else { return Ok(None) };
        let (path, bytes) = match source {
            Source::Loaded(tile) => return Ok(Some(tile)),
            Source::File(path) => (path.clone(), read_bytes(path, Tile::MAX_BYTES)),
            Source::Zipped(path, name) => (path.clone(), unzip(path, name)),
        };
        *source = Source::Loaded(bytes.and_then(|bytes| Tile::new(&bytes)).map_err(|error| error.in_file(&path))?);
        Ok(if let Source::Loaded(tile) = source { Some(tile) } else { None })
    }

    /// Metres above the sea, to the centimetre, if a tile covers the spot.
    fn height(&mut self, lat: f64, lon: f64) -> Result<Option<f64>> {
        // A spot on the rim of a tile belongs to its neighbour too.
        const RIM: f64 = 1e-7;
        let shifts = [(0.0, 0.0), (-RIM, -RIM), (-RIM, RIM), (RIM, -RIM), (RIM, RIM)];
        let mut corners = shifts.into_iter().map(|(north, east)| Corner::under(lat + north, lon + east));
        let Some(corner) = corners.find(|corner| self.tiles.contains_key(corner)) else {
            self.missing.insert(Corner::under(lat, lon));
            return Ok(None);
        };
        let height =
            self.tile(corner)?.and_then(|tile| tile.height(lat - f64::from(corner.lat), lon - f64::from(corner.lon)));
        Ok(height.map(|height| (height * 100.0).round() / 100.0))
    }

    /// Why some spots had no height.
    fn lack(&self) -> String {
        let names: Vec<_> = self.missing.iter().take(6).map(|corner| format!("{corner}.hgt")).collect();
        if names.is_empty() { "the tiles are void there".into() } else { format!("add {} to --dem", names.join(", ")) }
    }
}

fn unzip(path: &Path, name: &str) -> Result<Vec<u8>> {
    let mut archive = archive(path)?;
    let entry = archive.by_name(name).map_err(damaged_zip)?;
    let size = entry.size();
    read_limited(entry, size, Tile::MAX_BYTES).map_err(|error| error.within(name.escape_debug()))
}
