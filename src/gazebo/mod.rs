//! `antroute_world`: Gazebo worlds from graphs.

mod scenario;
mod scene;
mod sdf;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

#[cfg(feature = "ros")]
pub(crate) use scenario::Scenario;
pub(crate) use scenario::ScenarioArgs;

use crate::formats::write_atomically;
use scene::Scene;
use sdf::Simulator;

/// Writes a Gazebo world for a map: its roads, a barrier on each closed one, the waypoints, and a rover at the start
#[derive(Parser)]
#[command(name = "antroute_world", version)]
struct Arguments {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The SDF file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The Gazebo that will run it
    #[arg(long, default_value = "harmonic")]
    simulator: Simulator,
}

/// Runs the world generator.
pub fn main() -> ExitCode {
    let Arguments { scenario, output, simulator } = Arguments::parse();
    let written = scenario.load().and_then(|(scenario, _)| {
        let world = sdf::world(&Scene::new(&scenario), simulator);
        Ok(write_atomically(&output, |file| file.write_all(world.as_bytes()))?)
    });
    written.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
