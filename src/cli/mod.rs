//! The command line.

pub(crate) mod args;
mod check;
pub(crate) mod map;
mod picture;
mod plan;
mod progress;
mod report;
mod request;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use args::{Arguments, Command, SchemaKind};
use clap::{CommandFactory, Parser};

use crate::formats::{FileError, MapFormat, Result, counted, graph_schema, mission_schema};

/// The exit status. Of several, the highest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Success,
    NoRoute,
    BadInput,
}

/// Runs the program.
pub fn main() -> ExitCode {
    let outcome = run(Arguments::parse().command).unwrap_or_else(|error| {
        tell(format_args!("error: {error}"));
        Outcome::BadInput
    });
    ExitCode::from(outcome as u8)
}

fn run(command: Command) -> Result<Outcome> {
    match command {
        Command::Plan(arguments) => return plan::run(*arguments),
        Command::Check(arguments) => check::run(&arguments)?,
        Command::Convert(arguments) => {
            let (input, output) = match (arguments.input, arguments.output) {
                (input, Some(output)) => (Some(input), output),
                (output, None) if arguments.map.bbox.is_some() => (None, output),
                _ => return Err(FileError::new("name the file to write: antroute convert INPUT OUTPUT")),
            };
            let format = MapFormat::of(&output)?;
            let graph = map::load(input.as_deref(), &arguments.map.config()?.map)?.graph;
            warn(&output, &format.write(&output, &graph)?);
            let (vertices, edges) = (counted(graph.vertex_count(), "vertex"), counted(graph.edge_count(), "edge"));
            tell(format_args!("wrote {}: {vertices}, {edges}", output.display()));
        }
        Command::Schema { kind: SchemaKind::Graph } => _ = print(graph_schema().as_bytes())?,
        Command::Schema { kind: SchemaKind::Mission } => _ = print(mission_schema().as_bytes())?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "antroute", &mut script);
            print(&script)?;
        }
    }
    Ok(Outcome::Success)
}

/// Writes to standard output, and says whether anyone still reads it. That `head` has had enough is no error.
fn print(text: &[u8]) -> Result<bool> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        outcome => outcome.map(|()| true).map_err(|error| FileError::new(format!("cannot write the output: {error}"))),
    }
}

/// Writes a line to standard error. If that fails there is nobody to tell.
fn tell(line: std::fmt::Arguments) {
    _ = writeln!(std::io::stderr(), "{}", printable(&line.to_string()));
}

fn warn(path: &Path, warnings: &[String]) {
    warnings.iter().for_each(|warning| tell(format_args!("warning: {}: {warning}", path.display())));
}

/// Text without the control characters by which a name in a file could command the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
