//! Mission planning for ground vehicles.

mod cli;
mod driving;
mod formats;
mod gazebo;
mod mission;
#[doc(hidden)]
pub mod programs;
#[cfg(feature = "ros")]
mod ros;
mod solver;
mod terrain;
mod tracking;

#[cfg(fuzzing)]
pub use formats::fuzz;
pub use formats::{Area, FileError, Map, MapOptions, read_map, read_mission};
pub use mission::{EdgePoint, Mission, MissionError, Place, Plan, Route, Stats, Status, Visit, Waypoint};
pub use solver::{Cancel, Colony, Planner, Settings, Strategy};
pub use terrain::{Datum, Edge, Graph, GraphBuilder, GraphError, Vehicle, Vertex};
