//! The program `antroute_client`, which commands a running planner, and the clients that other programs share with it.

pub(crate) mod action;
pub(crate) mod arguments;
pub(crate) mod messages;
mod mission;
mod screen;
pub(crate) mod service;
mod terrain;

use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use super::kit::{self, Failure, Ros};
use crate::formats::FileError;
use action::NoResult;
use arguments::{Arguments, Command};
use screen::Screen;
use service::Unanswered;

/// Why a command did not succeed.
#[derive(Debug, thiserror::Error)]
enum Fault {
    /// The planner said no, or the mission did not come to its end.
    #[error("{0}")]
    Refused(String),
    #[error("{0}")]
    BadInput(Failure),
    #[error("{0}; is antroute_node running, in this namespace and with this ROS_DOMAIN_ID?")]
    Unanswered(#[from] Unanswered),
    #[error("{0}")]
    Lost(NoResult),
    #[error("interrupted")]
    Interrupted,
}

impl Fault {
    fn exit_status(&self) -> u8 {
        match self {
            Fault::Refused(_) => 1,
            Fault::BadInput(_) => 2,
            Fault::Unanswered(_) | Fault::Lost(_) => 3,
            Fault::Interrupted => 130,
        }
    }
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Fault::BadInput(failure)
    }
}

impl From<FileError> for Fault {
    fn from(error: FileError) -> Self {
        Fault::BadInput(error.into())
    }
}

/// One command's line to the planner.
struct Link {
    ros: Ros,
    namespace: String,
    patience: Duration,
}

impl Link {
    /// The planner's topic, service or action of that name.
    fn name(&self, name: &str) -> String {
        match self.namespace.trim_matches('/') {
            "" => name.to_owned(),
            namespace => format!("/{namespace}/{name}"),
        }
    }
}

/// Runs the program.
pub fn main() -> ExitCode {
    let Arguments { namespace, wait, json, command } = Arguments::parse_from(arguments::own(std::env::args_os()));
    let mut outcome = Ok(());
    let screen = Screen::new(json);
    let started = kit::run(&format!("antroute_client_{}", std::process::id()), async |ros| {
        outcome = carry_out(command, Link { ros, namespace, patience: wait }, &screen).await;
        Ok(())
    });
    outcome.map_or_else(
        |fault| {
            screen.fault(&fault);
            fault.exit_status().into()
        },
        |()| started,
    )
}

async fn carry_out(command: Command, link: Link, screen: &Screen) -> Result<(), Fault> {
    let done = match command {
        Command::Send(order) => return mission::send(link, &order, screen).await,
        Command::Status { watch } => return mission::status(link, watch, screen).await,
        Command::Add(addition) => mission::edit(link, &[addition.waypoint()], Vec::new()).await,
        Command::Remove { waypoints } => mission::edit(link, &[], waypoints).await,
        Command::Clear => mission::trigger(link, "clear_mission").await,
        Command::Resume => mission::trigger(link, "resume").await,
        Command::Graph { file, map } => terrain::publish(link, file.as_deref(), &map).await,
        Command::Close { roads, seconds } => terrain::close(link, &roads, seconds).await,
        Command::Reopen { roads } => terrain::reopen(link, &roads).await,
    };
    done.map(|message| screen.done(&message))
}

/// Spins the node until the work is done, or the user interrupts it.
async fn interruptibly<T>(ros: Ros, work: impl Future<Output = Result<T, Fault>>) -> Result<T, Fault> {
    let mut spinning = ros.spin();
    tokio::select! {
        biased;
        () = spinning.interrupted() => Err(Fault::Interrupted),
        outcome = work => outcome,
    }
}
