//! Everything that is read from a file or written to one.

mod config;
pub(crate) mod document;
mod draft;
mod error;
mod graph_file;
mod input;
mod map;
mod mission_file;
mod output;
mod plan_json;
pub(crate) mod state;

pub(crate) use config::Config;
pub use error::FileError;
pub(crate) use error::{Result, quoted};
pub(crate) use map::write_map;
pub use map::{Map, MapOptions, read_map};
pub use mission_file::read_mission;
pub(crate) use mission_file::{Batch, WrittenMission, mission_to_yaml, parse_place, write_mission};
pub(crate) use output::write_atomically;
pub(crate) use plan_json::PlanJson;
