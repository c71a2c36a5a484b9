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

#[cfg(test)]
mod tests {
    use super::*;

    /// As version 1 writes it. Every later release must still read this.
    const STORED: &str = r#"{"version":1,"state":{"saved":5000000000,"closures":[{"road":{"id":7,"ends":[1,2],
        "oneway":false,"line":[[0,0],[1,0],[2,0],[3,0],[4,0],[5,0],[6,0],[7,0],[8,0],[9,0],[10,0]]},
        "blocks":[{"stamp":1,"until":9223372036854775807,"whole_road":true,"obstacle":[4,0]}],"reopened":null}],
        "mission":{"id":3,"settings":{},"minimize":"duration","limits":[["energy",9000]],"simple_path":false,
        "goal":null,"calls":[null,{"place":{"point":[10,0],"on":{"vertex":{"id":2,"name":null,"roads":[[7,1]]}}},
        "earliest":0,"latest":null,"window":{"earliest":null,"latest":null},"dwell":0,"after":[0]}],"began":0,
        "served":[1],"serving":null,"spent":{"energy":4000},"replans":0,"replan_reason":""}}}"#;

    #[test]
    fn survives_a_write_and_a_read() {
        let folder = tempfile::tempdir().unwrap();
        let (path, snapshot) = (folder.path().join("state.json"), parse(STORED.as_bytes()).unwrap());
        assert_eq!(read(&path), Ok(None));
        write(&path, &snapshot).unwrap();
        assert_eq!(read(&path), Ok(Some(snapshot)));
    }

    #[test]
    fn refuses_a_newer_a_cut_or_an_unsound_file() {
        let fault = |text: &str| parse(text.as_bytes()).unwrap_err();
        assert!(fault(r#"{"version":2,"else":[]}"#).contains("version 2"));
        assert!(fault(&STORED[..200]).contains("damaged"));
        assert!(fault(&STORED.replace(r#""served":[1]"#, r#""served":[9]"#)).contains("does not add up"));
    }
}
