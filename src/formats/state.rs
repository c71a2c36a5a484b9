//! The file in which a planner's state outlives its process.

use std::path::Path;

use crate::tracking::Snapshot;

pub(crate) fn read(path: &Path) -> Result<Option<Snapshot>, String> {
    Err(format!("{}: state files cannot be read yet", path.display()))
}

pub(crate) fn write(path: &Path, _snapshot: &Snapshot) -> Result<(), String> {
    Err(format!("{}: state files cannot be written yet", path.display()))
}
