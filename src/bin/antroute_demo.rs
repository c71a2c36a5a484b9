//! Sends a mission, closes a road ahead of the vehicle, and tells and draws what happens.

fn main() -> std::process::ExitCode {
    antroute::programs::demo()
}
