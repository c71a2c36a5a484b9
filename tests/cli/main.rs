//! Runs the built `antroute` as a user would.

mod bad_input;
mod convert;
mod elevation;
mod maps;
mod openstreetmap;
mod package;
mod places;
mod planning;
mod saved_files;
mod support;
