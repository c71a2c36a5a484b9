//! Logs to the console through rcl, and to `/rosout`, where r2r does not publish by itself.

use std::fmt::Display;
use std::panic::Location;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, SystemTime};

use r2r::rcl_interfaces::msg::Log;
use r2r::{LogSeverity, Publisher};

use super::{LATCHED, convert};

static ROSOUT: OnceLock<(String, Mutex<Publisher<Log>>)> = OnceLock::new();

pub(super) fn attach(node: &mut r2r::Node) -> r2r::Result<()> {
    let publisher = node.create_publisher("/rosout", LATCHED.keep_last(1000).lifespan(Duration::from_secs(10)))?;
    ROSOUT.get_or_init(|| (node.logger().to_owned(), Mutex::new(publisher)));
    Ok(())
}

#[track_caller]
pub(crate) fn info(message: impl Display) {
    write(LogSeverity::Info, Log::INFO as u8, &message);
}

#[track_caller]
pub(crate) fn warn(message: impl Display) {
    write(LogSeverity::Warn, Log::WARN as u8, &message);
}

#[track_caller]
pub(crate) fn error(message: impl Display) {
    write(LogSeverity::Error, Log::ERROR as u8, &message);
}

#[track_caller]
fn write(severity: LogSeverity, level: u8, message: &dyn Display) {
    let (msg, at) = (convert::text(message), Location::caller());
    let Some((name, publisher)) = ROSOUT.get() else { return eprintln!("error: {msg}") };
    r2r::log(&msg, name, at.file(), at.line(), severity);
    let stamp = r2r::Clock::to_builtin_time(&SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default());
    let entry =
        Log { stamp, level, name: name.clone(), msg, file: at.file().into(), line: at.line(), ..Log::default() };
    // This fails only once the node has gone, and the console has the line.
    publisher.lock().unwrap_or_else(PoisonError::into_inner).publish(&entry).ok();
}
