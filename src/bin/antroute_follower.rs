//! The path follower node.

fn main() -> std::process::ExitCode {
    antroute::programs::follower()
}
