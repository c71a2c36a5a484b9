//! Keeps a mission right while the world changes under a moving vehicle.
//!
//! The [`Tracker`] is a state machine with no I/O, no threads and no clock. Its owner hands it each event with the
//! time, and after each batch of events calls [`Tracker::poll`] and carries out the outputs in order. Searches leave
//! it as [`Job`]s, and what they find comes back as events.

mod active;
mod charter;
mod course;
mod goals;
mod herald;
mod input;
mod job;
mod line;
mod offer;
mod output;
mod rules;
mod sighting;
mod splice;
mod stand;
#[cfg(test)]
mod tests;
mod tracker;
mod world;

pub(crate) use input::{Battery, Edit, GoalId, Mode, Now, Pose, Request, Window};
pub(crate) use job::{Finding, Job};
pub(crate) use output::{
    Answer, Appointment, Failure, Fault, Offer, Output, PathPose, Pin, Progress, Scene, State, TimedPlan,
};
pub(crate) use rules::Rules;
pub(crate) use tracker::{Snapshot, Tracker};
