//! The command line.

fn main() -> std::process::ExitCode {
    antroute::programs::cli()
}
