//! The file in which a planner's state outlives its process: JSON with a version, replaced whole or not at all.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::write_atomically;
use crate::tracking::Snapshot;

const VERSION: u64 = 1;
/// Many times what the largest mission and a closure on every edge of a town take.
const MAX_BYTES: u64 = 256 << 20;

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    version: u64,
    state: T,
}

/// Nothing if there is no such file yet.
pub(crate) fn read(path: &Path) -> Result<Option<Snapshot>, String> {
    let fault = |what: String| format!("{}: {what}", path.display());
    let bytes = match std::fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Ok(file) if !file.is_file() || file.len() > MAX_BYTES => return Err(fault("this is not a state file".into())),
        _ => std::fs::read(path).map_err(|error| fault(format!("cannot be read: {error}")))?,
    };
    // An empty file is what `touch` and `mktemp` leave.
    (!bytes.is_empty()).then(|| parse(&bytes).map_err(fault)).transpose()
}

fn parse(bytes: &[u8]) -> Result<Snapshot, String> {
    let damaged = |error: serde_json::Error| format!("this is not a state file, or is damaged: {error}");
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    let Header { version } = serde_json::from_slice(bytes).map_err(damaged)?;
    if version != VERSION {
        return Err(format!("the state file has version {version}, and this antroute reads {VERSION}"));
    }
    let Stored::<Snapshot> { state, .. } = serde_json::from_slice(bytes).map_err(damaged)?;
    if state.is_sound() { Ok(state) } else { Err("the state file is damaged: its mission does not add up".into()) }
}

pub(crate) fn write(path: &Path, snapshot: &Snapshot) -> Result<(), String> {
    let stored = Stored { version: VERSION, state: snapshot };
    write_atomically(path, |out| Ok(serde_json::to_writer(out, &stored)?)).map_err(|error| error.to_string())
}
