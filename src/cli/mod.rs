//! The command line.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::formats::{Batch, Config, PlanJson, Result, read_map, read_mission};
use crate::solver::{Planner, Strategy};

#[derive(Parser)]
enum Command {
    /// Finds the best route for a mission
    Plan {
        graph: PathBuf,
        mission: PathBuf,
        #[arg(long)]
        json: bool,
        #[arg(long)]
        strategy: Option<Strategy>,
        #[arg(long)]
        time_limit: Option<f64>,
        #[arg(long)]
        seed: Option<u64>,
        #[arg(long)]
        config: Option<PathBuf>,
    },
}

/// Runs the program.
pub fn main() -> ExitCode {
    ExitCode::from(run(Command::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        2
    }))
}

fn run(command: Command) -> Result<u8> {
    let Command::Plan { graph, mission, strategy, time_limit, seed, config, .. } = command;
    let Config { mut settings, map } = config.map_or(Ok(Config::default()), |path| Config::read(&path))?;
    settings.strategy = strategy.unwrap_or(settings.strategy);
    settings.time_limit = time_limit.unwrap_or(settings.time_limit);
    settings.seed = seed.unwrap_or(settings.seed);
    let (graph, planner) = (read_map(graph, &map)?.graph, Planner::new(settings));
    let missions = match Batch::is_named(&mission) {
        true => Batch::read(&mission)?.missions().map(|(_, mission)| mission).collect(),
        false => vec![Ok(read_mission(&mission)?)],
    };
    let (mut out, mut status) = (std::io::BufWriter::new(std::io::stdout().lock()), 0);
    for mission in missions {
        let plan = mission.map_err(|e| e.to_string()).and_then(|m| planner.plan(&graph, &m).map_err(|e| e.to_string()));
        status = status.max(plan.as_ref().map_or(2, |plan| u8::from(plan.route.is_none())));
        out.write_all(plan.as_ref().map_or_else(|reason| PlanJson::invalid(reason), PlanJson::new).line().as_bytes())?;
    }
    Ok(status)
}
