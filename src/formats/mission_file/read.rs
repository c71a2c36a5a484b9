//! Reads a mission from a document.

use super::WrittenMission;
use crate::formats::document::{self, Reader, Scalar, Token};
use crate::formats::graph_file::read_version;
use crate::formats::{FileError, Result, quoted};
use crate::mission::resolve::Part;
use crate::mission::{Mission, Place, Waypoint};

const MISSION_KEYS: [&str; 9] =
    ["start", "goal", "waypoints", "minimize", "limits", "min_confidence", "simple_path", "alternatives", "version"];
/// The first four are those of a place.
const WAYPOINT_KEYS: [&str; 9] = ["x", "y", "lat", "lon", "at", "earliest", "latest", "dwell", "after"];

/// Reads the next value of a document as a mission.
pub(super) fn read_mission_value(reader: &mut Reader) -> Result<WrittenMission> {
    let (mut mission, mut alternatives, mut lines) = (Mission::new(None, None), None, Vec::new());
    reader.fields(&MISSION_KEYS, |reader, key| {
        let mut mark = |part: Part, reader: &mut Reader| {
            lines.push((part, reader.line()));
            move |error: FileError| error.within(part)
        };
        match key {
            "start" => mission.start = Some(marked(mark(Part::Start, reader), place(reader))?),
            "goal" => mission.goal = Some(marked(mark(Part::Goal, reader), place(reader))?),
            "minimize" => mission.minimize = marked(mark(Part::Minimize, reader), reader.text())?,
            "limits" => mission.limits = marked(mark(Part::Limits, reader), limits(reader))?,
            "min_confidence" => {
                mission.min_confidence = Some(marked(mark(Part::MinConfidence, reader), reader.number())?);
            }
            "simple_path" => mission.simple_path = reader.flag().map_err(|error| error.within(key))?,
            "alternatives" => match reader.whole().map_err(|error| error.within(key))? {
                count @ 0..=WrittenMission::MAX_ALTERNATIVES => alternatives = Some(count as usize),
                _ => {
                    return Err(
                        reader.error(format!("ask for at most {} alternatives", WrittenMission::MAX_ALTERNATIVES))
                    );
                }
            },
            "version" => read_version(reader)?,
            _ => reader.items(|reader| {
                let part = Part::Waypoint(mission.waypoints.len());
                mission.waypoints.push(marked(mark(part, reader), waypoint(reader))?);
                Ok(())
            })?,
        }
        Ok(())
    })?;
    Ok(WrittenMission { mission, alternatives, lines })
}

fn marked<T>(name_part: impl FnOnce(FileError) -> FileError, outcome: Result<T>) -> Result<T> {
    outcome.map_err(name_part)
}

fn limits(reader: &mut Reader) -> Result<Vec<(String, f64)>> {
    let (mut limits, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    reader.entries(|reader, name| {
        if !seen.insert(name.trim().to_lowercase()) {
            return Err(reader.error(format!("{} is given twice; keep one", quoted(&name))));
        }
        limits.push((name.trim().to_owned(), reader.number().map_err(|error| error.within(quoted(&name)))?));
        Ok(())
    })?;
    Ok(limits)
}

/// Only a plainly written integer is an id at once. `007` and `3.0` may be names, and are ids if they are not.
fn named(scalar: &Scalar) -> Place {
    let text = scalar.text.trim();
    let plain = !scalar.quoted && (text == "0" || !text.starts_with(['0', '+']));
    text.parse().ok().filter(|_| plain).map_or_else(|| Place::Name(text.into()), Place::Id)
}

/// The values of `x`, `y`, `lat` and `lon`.
#[derive(Default)]
struct Coordinates([Option<f64>; 4]);

impl Coordinates {
    fn read(&mut self, reader: &mut Reader, key: &str) -> Result<()> {
        let slot = WAYPOINT_KEYS.iter().zip(&mut self.0).find(|(name, _)| **name == key);
        slot.into_iter().try_for_each(|(_, slot)| reader.number().map(|value| *slot = Some(value)))
    }

    fn place(&self) -> Option<Place> {
        match self.0 {
            [Some(x), Some(y), None, None] => Some(Place::Point { x, y }),
            [None, None, Some(lat), Some(lon)] => Some(Place::LatLon { lat, lon }),
            _ => None,
        }
    }
}

fn place(reader: &mut Reader) -> Result<Place> {
    match reader.peek()? {
        Token::Map => {
            let mut coordinates = Coordinates::default();
            reader
                .fields(&WAYPOINT_KEYS[..4], |reader, key| coordinates.read(reader, key).map_err(|e| e.within(key)))?;
            coordinates.place().ok_or_else(|| reader.error("give both x and y, or both lat and lon"))
        }
        Token::Scalar(_) => reader.scalar().map(|scalar| named(&scalar)),
        _ => Err(reader.unexpected(&Token::List, "a place: an id, a name, {x, y} or {lat, lon}")),
    }
}

fn waypoint(reader: &mut Reader) -> Result<Waypoint> {
    if *reader.peek()? != Token::Map {
        return place(reader).map(Waypoint::at);
    }
    let (mut waypoint, mut at, mut coordinates) = (Waypoint::at(0), None, Coordinates::default());
    reader.fields(&WAYPOINT_KEYS, |reader, key| {
        let outcome = match key {
            "at" => place(reader).map(|place| at = Some(place)),
            "earliest" => reader.number().map(|time| waypoint.earliest = time),
            "latest" => reader.number().map(|time| waypoint.latest = Some(time)),
            "dwell" => reader.number().map(|time| waypoint.dwell = time),
            "after" => reader.items(|reader| place(reader).map(|place| waypoint.after.push(place))),
            _ => coordinates.read(reader, key),
        };
        outcome.map_err(|error| error.within(key))
    })?;
    let at = if coordinates.0 == [None; 4] { at } else { coordinates.place().filter(|_| at.is_none()) };
    let at = at.ok_or_else(|| reader.error("give its place once: as `at`, as x and y, or as lat and lon"))?;
    Ok(Waypoint { at, ..waypoint })
}

/// A place as it is typed on a command line: an id, a name, `x=1,y=2` or `lat=1,lon=2`, or a map in YAML.
pub(crate) fn parse_place(text: &str) -> Result<Place> {
    let text = text.trim();
    let is_coordinate = |key: &str| WAYPOINT_KEYS[..4].iter().any(|known| document::same_key(key, known));
    let map = match text.trim_start_matches('{').split_once(['=', ':']) {
        Some((key, _)) if is_coordinate(key.trim_matches('"')) => text.trim_matches(['{', '}']),
        _ => return Ok(named(&Scalar::plain(text))),
    };
    let map = format!("{{{}}}", map.replace(['=', ':'], ": "));
    document::parse(&map, place).map_err(|error| FileError::new(error.message()))
}
