//! What all our nodes need and r2r lacks: start-up, lossless subscriptions, checked parameters, `/rosout`, TF.

mod any_qos;
mod clock;
pub(crate) mod convert;
mod frames;
mod locator;
pub(crate) mod log;
mod parameters;
mod remap;
mod runtime;
mod topics;

pub(crate) use clock::Clock;
pub(crate) use locator::{Locator, PoseSettings, PoseSource, Sighting};
pub(crate) use parameters::Parameters;
pub(crate) use runtime::{Failure, Ros, run};
pub(crate) use topics::{Inbox, LATCHED, Outlet, RELIABLE, SENSOR, SERVICE, reply};
