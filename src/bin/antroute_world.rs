//! Writes a Gazebo world for a graph.

fn main() -> std::process::ExitCode {
    antroute::programs::world()
}
