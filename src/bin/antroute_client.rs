//! The command-line client of a running planner node.

fn main() -> std::process::ExitCode {
    antroute::programs::client()
}
