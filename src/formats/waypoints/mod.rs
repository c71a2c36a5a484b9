//! Lists of waypoints, from GPX or CSV.

mod csv;
mod gpx;
mod numbers;

use std::path::Path;

use super::input::{MAX_LIST, decode, read_bytes};
use super::{FileError, Result, xml};
use crate::mission::{Task, Waypoint};

#[derive(Debug, Default, PartialEq)]
pub(crate) struct WaypointList {
    pub entries: Vec<Listed>,
    pub warnings: Vec<String>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Listed {
    /// May be empty.
    pub name: String,
    pub waypoint: Waypoint,
    pub line: usize,
}

impl WaypointList {
    pub fn read(path: &Path) -> Result<Self> {
        read_bytes(path, MAX_LIST).and_then(Self::parse).map_err(|error| error.in_file(path))
    }

    pub(super) fn parse(bytes: Vec<u8>) -> Result<Self> {
        let mut list = WaypointList::default();
        let text = decode(bytes, &mut list.warnings)?;
        if text.trim().is_empty() {
            return Err(FileError::new("the file is empty"));
        }
        list.entries = if xml::is_xml(&text) { gpx::read(&text)? } else { csv::read(&text, &mut list.warnings)? };
        if list.entries.is_empty() { Err(FileError::new("it lists no waypoints")) } else { Ok(list) }
    }
}

/// Refuses a list that has outgrown any mission, of which it may also give the start.
fn check_count(count: usize) -> Result<()> {
    match count > Task::MAX_STOPS + 1 {
        true => Err(FileError::new(format!("a mission may have {} waypoints; split the list up", Task::MAX_STOPS))),
        false => Ok(()),
    }
}
