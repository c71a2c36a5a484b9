//! Mission planning for ground vehicles: the best route through waypoints within limits, with proof.
//!
//! Get a [`Graph`] from a [`GraphBuilder`] or from a file with [`read_map`], state a [`Mission`] in code or with
//! [`read_mission`], and give both to a [`Planner`].
//!
//! ```
//! use antroute::{Edge, GraphBuilder, Mission, Planner, Status, Vertex};
//!
//! // Over the hill takes 10 s and 9 Wh. Round by the ford takes twice 7 s and 3 Wh.
//! let graph = GraphBuilder::new()
//!     .vertex(Vertex::new(1, 0.0, 0.0).name("camp"))
//!     .vertex(Vertex::new(2, 30.0, -20.0).name("ford"))
//!     .vertex(Vertex::new(3, 60.0, 0.0).name("mast"))
//!     .edge(Edge::new(1, 3).cost("duration", 10.0).cost("energy", 9.0))
//!     .edge(Edge::new(1, 2).cost("duration", 7.0).cost("energy", 3.0))
//!     .edge(Edge::new(2, 3).cost("duration", 7.0).cost("energy", 3.0))
//!     .build()?;
//! let plan = Planner::default().plan(&graph, &Mission::between("camp", "mast").limit("energy", 8.0))?;
//!
//! assert_eq!(plan.status, Status::Optimal);
//! let route = plan.route.expect("an optimal plan has a route");
//! assert_eq!((route.vertices(), route.cost()), (&[Some(1), Some(2), Some(3)][..], 14.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cli;
#[cfg(feature = "ros")]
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
#[cfg(any(feature = "ros", test))]
mod tracking;

#[cfg(fuzzing)]
pub use formats::fuzz;
pub use formats::{Area, FileError, Map, MapOptions, read_map, read_mission};
pub use mission::{EdgePoint, Mission, MissionError, Place, Plan, Route, Stats, Status, Visit, Waypoint};
pub use solver::{Cancel, Colony, Planner, Settings, Strategy};
pub use terrain::{Datum, Edge, Graph, GraphBuilder, GraphError, Vehicle, Vertex};
