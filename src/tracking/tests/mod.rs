//! The tracker is tested from outside, through its events and outputs.

mod chaos;
mod faults;
mod following;
mod goals;
mod replanning;
mod rig;
mod simulation;
