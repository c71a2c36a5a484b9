//! Everything that is read from a file or written to one.

mod config;
pub(crate) mod document;
mod draft;
mod elevation;
mod error;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod geojson;
mod graph_file;
mod input;
mod map;
mod mission_file;
mod options;
mod osm;
mod output;
mod plan_json;
mod rmf;
mod route_file;
mod schema;
#[cfg(feature = "ros")]
pub(crate) mod state;
pub(crate) mod svg;
mod waypoints;
mod xml;

pub(crate) use config::Config;
pub use error::FileError;
pub(crate) use error::{Result, counted, quoted};
pub use map::{Map, read_map};
pub(crate) use map::{MapFormat, read_map_with};
pub use mission_file::read_mission;
pub(crate) use mission_file::{Batch, WrittenMission, parse_place, write_mission};
pub use options::{Area, MapOptions};
pub(crate) use output::write_atomically;
pub(crate) use plan_json::{Answer, PlanJson};
pub(crate) use route_file::RouteFile;
pub(crate) use schema::{graph_schema, mission_schema};
pub(crate) use waypoints::WaypointList;
