//! OpenStreetMap's XML, as the API, JOSM and Overpass write it.

use std::borrow::Cow;

use super::{Extract, Tags};
use crate::formats::draft::{Draft, Job};
use crate::formats::xml::{Element, Piece, degrees, walk};
use crate::formats::{FileError, Result, quoted};
use crate::mission::resolve::whole_number;

/// The element whose children are being read.
enum Open {
    Node(i64, (f64, f64)),
    Way(Vec<i64>),
    Relation,
    Other,
}

pub(in crate::formats) fn read_xml(text: &str, job: &Job) -> Result<Draft> {
    super::read(job.options, |extract| fill(extract, text, job))
}

fn fill(extract: &mut Extract, text: &str, job: &Job) -> Result<()> {
    let (mut open, mut tags) = (Open::Other, Tags::default());
    walk(text, |piece| {
        let Piece::Open(element) = piece else { return Ok(()) };
        match (element.depth, &mut open) {
            (0, _) if element.is("gpx") => return Err(FileError::new("GPX is no map; give it with --waypoints")),
            (0, _) if !element.is("osm") => return Err(FileError::new("this XML is not from OpenStreetMap")),
            (1, _) => {
                (job.progress)(element.offset as f64 / text.len() as f64);
                close(std::mem::replace(&mut open, begin(&element)?), &std::mem::take(&mut tags), extract);
            }
            (2, Open::Way(refs)) if element.is("nd") => {
                let [id, lat, lon] = element.attributes(["ref", "lat", "lon"])?;
                let id = identifier(id)?;
                refs.push(id);
                if lat.is_some() {
                    extract.node(id, degrees(lat, lon)?, &Tags::default());
                }
            }
            (2, _) if element.is("tag") => {
                if let [Some(key), Some(value)] = element.attributes(["k", "v"])? {
                    tags.add(key.into_owned(), value.into_owned());
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    close(open, &tags, extract);
    Ok(())
}

fn begin(element: &Element) -> Result<Open> {
    let [id, lat, lon, action, visible] = element.attributes(["id", "lat", "lon", "action", "visible"])?;
    Ok(if action.as_deref() == Some("delete") || visible.as_deref() == Some("false") {
        Open::Other
    } else if element.is("node") {
        let id = identifier(id)?;
        Open::Node(id, degrees(lat, lon).map_err(|error| error.within(format!("node {id}")))?)
    } else if element.is("way") {
        Open::Way(Vec::new())
    } else if element.is("relation") {
        Open::Relation
    } else {
        Open::Other
    })
}

fn close(open: Open, tags: &Tags, extract: &mut Extract) {
    match open {
        Open::Node(id, spot) => extract.node(id, spot, tags),
        Open::Way(refs) => extract.way(refs, tags),
        Open::Relation => extract.relation(tags),
        Open::Other => {}
    }
}

/// An editor gives negative ids to what has not been uploaded.
fn identifier(text: Option<Cow<str>>) -> Result<i64> {
    let text = text.ok_or_else(|| FileError::new("a node's id is missing"))?;
    let id = text.trim().parse().ok().or_else(|| whole_number(&text)?.try_into().ok());
    id.ok_or_else(|| FileError::new(format!("{} is not a node's id", quoted(&text))))
}
