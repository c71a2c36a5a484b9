//! The node that closes roads on which the lidar sees an obstacle.

fn main() -> std::process::ExitCode {
    antroute::programs::obstacles()
}
