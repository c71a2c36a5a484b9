//! Mission files: one mission in YAML or JSON, or one a line in a `.jsonl` batch.

mod entries;
mod read;

use std::path::Path;

pub(super) use entries::MissionEntry;
pub(crate) use read::parse_place;
use read::read_mission_value;

use super::document::{self, to_yaml};
use super::input::{MAX_MAP, MAX_SMALL, check_size, read_text};
use super::output::{extension, write_atomically};
use super::{FileError, Result};
use crate::mission::Mission;
use crate::mission::resolve::Part;

/// A mission, and the lines on which its parts were written.
#[derive(Clone, Debug)]
pub(crate) struct WrittenMission {
    pub mission: Mission,
    /// How many other routes are asked for.
    pub alternatives: Option<usize>,
    pub lines: Vec<(Part, usize)>,
}

impl From<Mission> for WrittenMission {
    fn from(mission: Mission) -> Self {
        WrittenMission { mission, alternatives: None, lines: Vec::new() }
    }
}

impl WrittenMission {
    pub const MAX_ALTERNATIVES: u64 = 20;

    pub fn read(path: &Path) -> Result<Self> {
        read_text(path, MAX_SMALL).and_then(|text| Self::parse(&text)).map_err(|error| error.in_file(path))
    }

    pub fn parse(text: &str) -> Result<Self> {
        check_size(text.len() as u64, MAX_SMALL)?;
        document::parse(text, read_mission_value)
    }
}

/// Reads a mission file in YAML or JSON.
///
/// ```
/// use antroute::{MapOptions, Planner, Status};
///
/// let graph = antroute::read_map("examples/farm.yaml", &MapOptions::default())?.graph;
/// let mission = antroute::read_mission("examples/farm-mission.yaml")?;
/// let plan = Planner::default().plan(&graph, &mission)?;
/// assert_eq!(plan.status, Status::Optimal);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_mission(path: impl AsRef<Path>) -> Result<Mission> {
    WrittenMission::read(path.as_ref()).map(|written| written.mission)
}

/// Reads the text of a mission file.
///
/// ```
/// use antroute::Mission;
///
/// let mission: Mission = "{start: barn, goal: 7, limits: {energy: 40}}".parse()?;
/// assert_eq!(mission, Mission::between("barn", 7).limit("energy", 40.0));
/// assert!("start: barn\nlimts: {}".parse::<Mission>().unwrap_err().to_string().contains("did you mean \"limits\""));
/// # Ok::<(), antroute::FileError>(())
/// ```
impl std::str::FromStr for Mission {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Mission> {
        WrittenMission::parse(text.trim_start_matches('\u{feff}')).map(|written| written.mission)
    }
}

/// Saves a mission: as JSON if the name ends so, and as YAML otherwise.
pub(crate) fn write_mission(path: &Path, mission: &Mission, alternatives: Option<usize>) -> Result<()> {
    let entry = MissionEntry::new(mission, alternatives);
    write_atomically(path, |out| match extension(path).as_str() {
        "json" | "jsonl" => writeln!(out, "{}", serde_json::to_string(&entry)?),
        _ => out.write_all(to_yaml(&entry).as_bytes()),
    })
}

/// The text of a file with one mission a line.
pub(crate) struct Batch(String);

impl Batch {
    pub fn is_named(path: &Path) -> bool {
        extension(path) == "jsonl"
    }

    pub fn read(path: &Path) -> Result<Batch> {
        let batch = Batch(read_text(path, MAX_MAP).map_err(|error| error.in_file(path))?);
        if batch.0.trim().is_empty() { Err(FileError::new("it holds no mission").in_file(path)) } else { Ok(batch) }
    }

    /// Each line that is not blank, with its number.
    pub fn missions(&self) -> impl Iterator<Item = (usize, Result<WrittenMission>)> {
        let line_end = if self.0.contains('\n') { '\n' } else { '\r' };
        let lines = (1..).zip(self.0.split(line_end)).filter(|(_, line)| !line.trim().is_empty());
        lines.map(|(number, line)| (number, WrittenMission::parse(line.trim_start_matches('\u{feff}'))))
    }
}
