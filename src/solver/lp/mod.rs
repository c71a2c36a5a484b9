//! A dual simplex for programmes whose variables all have two bounds, made to be re-solved after small changes.
//!
//! No answer rests on its arithmetic: [`Simplex::certify`] turns whatever duals it has reached into a bound that
//! holds, with the rounding error taken off (Neumaier and Shcherbina, 2004). That needs the duals, the ray of an
//! infeasible programme and a cheap restart, which the pure-Rust LP crates do not expose.

mod certificate;
mod eliminate;
mod factor;
mod pivot;
mod simplex;

pub(super) use simplex::{Outcome, Simplex, Snapshot};
