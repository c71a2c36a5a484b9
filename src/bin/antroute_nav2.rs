//! The node that hands each leg to Nav2's controller.

fn main() -> std::process::ExitCode {
    antroute::programs::nav2()
}
