//! The kinematic simulator node.

fn main() -> std::process::ExitCode {
    antroute::programs::simulator()
}
