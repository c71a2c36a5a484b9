//! The planner node.

fn main() -> std::process::ExitCode {
    antroute::programs::node()
}
