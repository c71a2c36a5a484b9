//! What a user may choose when a map becomes a graph.

use std::path::PathBuf;

use super::document::Scalar;
use super::{FileError, Result};
use crate::terrain::{Datum, Vehicle};

/// How to make a graph of a map. Start from the default and change fields.
#[derive(Clone, Debug, PartialEq)]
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
    /// The part of an OpenStreetMap file to keep, or of elevation tiles to make a grid on.
    pub bbox: Option<Area>,
    /// Metres between the vertices of a grid on open ground.
    pub cell_size: f64,
    /// The steepest open ground that the vehicle can take, in degrees.
    pub max_slope: f64,
}

impl Default for MapOptions {
    fn default() -> Self {
        let vehicle = Vehicle::default();
        MapOptions { vehicle, profile: None, dem: vec![], level: None, bbox: None, cell_size: 90.0, max_slope: 30.0 }
    }
}

impl MapOptions {
    pub(crate) fn check(&self) -> Result<()> {
        let ranges = [("cell_size", self.cell_size, 1.0, 1e5), ("max_slope", self.max_slope, 0.1, 89.0)];
        match ranges.into_iter().find(|(_, value, least, most)| !(least..=most).contains(&value)) {
            Some((name, value, least, most)) => Err(format!("{name} is {value}; give from {least} to {most}")),
            None => self.vehicle.check(),
        }
        .map_err(FileError::new)
    }
}

/// A bounding box in degrees. It parses from `WEST,SOUTH,EAST,NORTH`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub(super) west: f64,
    pub(super) south: f64,
    pub(super) east: f64,
    pub(super) north: f64,
}

impl Area {
    fn from_degrees(degrees: &[f64]) -> Result<Area> {
        let &[west, south, east, north] = degrees else {
            return Err(FileError::new("a bounding box is four numbers: WEST,SOUTH,EAST,NORTH"));
        };
        Datum::new(south, west).check().and(Datum::new(north, east).check()).map_err(FileError::new)?;
        if west >= east || south >= north {
            return Err(FileError::new("the bounding box is empty; its order is WEST,SOUTH,EAST,NORTH"));
        }
        Ok(Area { west, south, east, north })
    }

    pub(super) fn contains(&self, lat: f64, lon: f64) -> bool {
        (self.south..=self.north).contains(&lat) && (self.west..=self.east).contains(&lon)
    }

    pub(super) fn middle(&self) -> Datum {
        let [lat, lon] = [self.south + self.north, self.west + self.east].map(|sum| (sum / 2.0 * 1e7).round() / 1e7);
        Datum::new(lat, lon)
    }
}

impl std::str::FromStr for Area {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Area> {
        let numbers = text.split(',').map(|part| Scalar::plain(part).number());
        Area::from_degrees(&numbers.collect::<Result<Vec<_>>>()?)
    }
}
