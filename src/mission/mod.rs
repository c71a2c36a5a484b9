//! What is asked, the plan that answers it, and the verifier that stands between the two.

mod plan;
mod request;
pub(crate) mod resolve;
mod route;
mod task;
mod verify;

pub use plan::{EdgePoint, Plan, Stats, Status, Visit};
pub use request::{Mission, MissionError, Place, Waypoint};
pub use route::Route;
pub(crate) use route::{Itinerary, Service};
pub(crate) use task::{Departure, Stop, Task};
#[cfg(any(feature = "ros", test))]
pub(crate) use verify::Violation;
pub(crate) use verify::verify;
