//! Open-RMF navigation graphs. Vertices and lanes keep their positions in the level's lists, from 0, as ids.

use super::document::{self, Reader, Scalar, Token, same_key};
use super::draft::{Draft, Job};
use super::{FileError, Result, quoted};
use crate::terrain::{Edge, Vertex};

pub(super) fn read(text: &str, job: &Job) -> Result<Draft> {
    let mut levels = document::parse(text, |reader| {
        let mut levels = Vec::new();
        reader.entries(|reader, key| match same_key(&key, "levels") {
            true => {
                reader.entries(|reader, name| level(reader, job).map(|draft| levels.push((name.into_owned(), draft))))
            }
            false => reader.skip(),
        })?;
        Ok(levels)
    })?;
    let names = || levels.iter().map(|(name, _)| name);
    let all = names().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let chosen = match &job.options.level {
        _ if levels.is_empty() => Err("the building has no levels".into()),
        None if levels.len() == 1 => Ok(0),
        None => Err(format!("the building has the levels {all}; choose one with --level")),
        Some(wanted) => (names().position(|name| name == wanted))
            .or_else(|| names().position(|name| name.to_lowercase() == wanted.to_lowercase()))
            .ok_or_else(|| format!("there is no level {}; the levels are {all}", quoted(wanted))),
    };
    chosen.map(|index| levels.swap_remove(index).1).map_err(FileError::new)
}

fn level(reader: &mut Reader, job: &Job) -> Result<Draft> {
    let mut draft = Draft::default();
    reader.entries(|reader, key| {
        let is_vertices = same_key(&key, "vertices");
        if !(is_vertices || same_key(&key, "lanes")) {
            return reader.skip();
        }
        let mut id = 0;
        reader.items(|reader| {
            (job.progress)(reader.share());
            let line = reader.line();
            let (kind, added) = match is_vertices {
                true => ("vertex", vertex(reader, id).map(|vertex| draft.vertex(vertex, Some(line)))),
                false => ("lane", lane(reader, id).map(|edge| draft.edge(edge, Some(line)))),
            };
            id += 1;
            added.map_err(|error| error.at(line).within(format!("{kind} {}", id - 1)))
        })
    })?;
    Ok(draft)
}

fn vertex(reader: &mut Reader, id: u64) -> Result<Vertex> {
    let Entry { pair: [x, y], label, option } = entry(reader, "name")?;
    let name = option.or(label).filter(|name| !name.is_empty()).map(|name| name.text.trim().into());
    Ok(Vertex { name, ..Vertex::new(id, x.number()?, y.number()?) })
}

fn lane(reader: &mut Reader, id: u64) -> Result<Edge> {
    let Entry { pair: [from, to], option, .. } = entry(reader, "speed_limit")?;
    let speed_limit = option.map(|limit| limit.number()).transpose()?.filter(|&limit| limit > 0.0 || limit.is_nan());
    Ok(Edge { speed_limit, ..Edge::new(from.whole()?, to.whole()?).id(id).oneway() })
}

/// Two numbers, and then a map of options or, in the older form, a label.
struct Entry<'a> {
    pair: [Scalar<'a>; 2],
    label: Option<Scalar<'a>>,
    /// The one option that we use.
    option: Option<Scalar<'a>>,
}

fn entry<'a>(reader: &mut Reader<'a>, option: &str) -> Result<Entry<'a>> {
    match reader.token()? {
        Token::List => {}
        other => return Err(reader.unexpected(&other, "a list of two numbers and options")),
    }
    let mut entry = Entry { pair: [reader.scalar()?, reader.scalar()?], label: None, option: None };
    match reader.peek()? {
        Token::Map => reader.entries(|reader, key| match same_key(&key, option) {
            true if *reader.peek()? == Token::List => Err(building_map()),
            true => reader.scalar().map(|value| entry.option = Some(value)),
            false => reader.skip(),
        })?,
        Token::End => {}
        _ => entry.label = Some(reader.scalar()?),
    }
    if reader.skip_end()? { Ok(entry) } else { Err(building_map()) }
}

fn building_map() -> FileError {
    FileError::new("this is the traffic editor's building map; give the navigation graph that is generated from it")
}
