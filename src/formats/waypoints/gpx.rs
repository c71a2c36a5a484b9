//! The waypoints of a GPX file or, if it has none, the points of its routes.

use super::{Listed, check_count};
use crate::formats::xml::{Piece, degrees, walk};
use crate::formats::{FileError, Result};
use crate::mission::{Place, Waypoint};

pub(super) fn read(text: &str) -> Result<Vec<Listed>> {
    for kind in ["wpt", "rtept"] {
        let points = points(text, kind)?;
        if !points.is_empty() {
            return Ok(points);
        }
    }
    Err(FileError::new("the GPX has no waypoints and no route; the points of a recorded track are not used"))
}

fn points(text: &str, kind: &str) -> Result<Vec<Listed>> {
    let (mut points, mut counted) = (Vec::<Listed>::new(), (0, 1));
    // The depth of the point that is open, and whether its name is.
    let (mut open, mut in_name) = (None, false);
    walk(text, |piece| {
        match piece {
            Piece::Open(root) if root.depth == 0 && !root.is("gpx") => {
                return Err(FileError::new("this XML is not GPX"));
            }
            Piece::Open(element) if element.is(kind) => {
                let [lat, lon] = element.attributes(["lat", "lon"])?;
                let (lat, lon) = degrees(lat, lon)?;
                let passed = &text.as_bytes()[counted.0..element.offset];
                counted = (element.offset, counted.1 + memchr::memchr_iter(b'\n', passed).count());
                let waypoint = Waypoint::at(Place::LatLon { lat, lon });
                points.push(Listed { name: String::new(), waypoint, line: counted.1 });
                open = Some(element.depth);
            }
            Piece::Open(element) => {
                open = open.filter(|&depth| depth < element.depth);
                in_name = element.is("name") && open.is_some_and(|depth| depth + 1 == element.depth);
            }
            Piece::Text(text) => points.last_mut().filter(|_| in_name).into_iter().for_each(|point| point.name += text),
            Piece::Close => in_name = false,
        }
        check_count(points.len())
    })?;
    points.iter_mut().for_each(|point| point.name = point.name.trim().into());
    Ok(points)
}
