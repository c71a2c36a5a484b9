//! The vehicle's nodes.

/// Runs the program.
pub fn follower() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}

/// Runs the program.
pub fn simulator() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}

/// Runs the program.
pub fn obstacles() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
