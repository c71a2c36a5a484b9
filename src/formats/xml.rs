//! What the XML formats share: a walk over the elements that notices a file cut short, and safe text.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::document::Scalar;
use super::{FileError, Result};

const MAX_DEPTH: usize = 64;

pub(super) enum Piece<'e> {
    Open(Element<'e>),
    /// A part of the text within the innermost element.
    Text(&'e str),
    Close,
}

pub(super) struct Element<'e> {
    start: &'e BytesStart<'e>,
    /// How many elements it lies within.
    pub depth: usize,
    /// Bytes into the text.
    pub offset: usize,
}

impl Element<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.start.local_name().into_inner().eq_ignore_ascii_case(name)
    }

    /// The values of some attributes, where they are given and not empty.
    pub fn attributes<const N: usize>(&self, names: [&str; N]) -> Result<[Option<Cow<'_, str>>; N]> {
        let mut values = [const { None }; N];
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if let Some(slot) = names.iter().position(|name| name.eq_ignore_ascii_case(attribute.key.into_inner())) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
                values[slot] = Some(value).filter(|value| !value.trim().is_empty());
            }
        }
        Ok(values)
    }
}

/// The latitude and longitude in two attributes.
pub(super) fn degrees(lat: Option<Cow<str>>, lon: Option<Cow<str>>) -> Result<(f64, f64)> {
    let number = |name: &str, text: Option<Cow<str>>| match text {
        Some(text) => Scalar::plain(text).number().map_err(|error| error.within(name)),
        None => Err(FileError::new(format!("{name} is missing"))),
    };
    let (lat, lon) = (number("lat", lat)?, number("lon", lon)?);
    crate::terrain::Datum::new(lat, lon).check().map(|()| (lat, lon)).map_err(FileError::new)
}

fn malformed(error: impl std::fmt::Display) -> FileError {
    FileError::new(format!("the XML is damaged or cut short: {}", error.to_string().escape_debug()))
}

pub(super) fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<') && !text.trim_start().starts_with("<<")
}

/// Shows `visit` each piece of the document. Entities that the document defines are never expanded.
pub(super) fn walk(text: &str, mut visit: impl FnMut(Piece) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut has_root) = (0, false);
    loop {
        let offset = reader.buffer_position() as usize;
        let outcome = match reader.read_event() {
            Ok(Event::Start(_)) if depth == MAX_DEPTH => {
                Err(FileError::new(format!("elements are nested more than {MAX_DEPTH} deep")))
            }
            Ok(Event::Start(start)) => {
                (depth, has_root) = (depth + 1, true);
                visit(Piece::Open(Element { start: &start, depth: depth - 1, offset }))
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                visit(Piece::Close)
            }
            Ok(Event::Text(text)) => visit(Piece::Text(&text)),
            Ok(Event::CData(text)) => visit(Piece::Text(&text)),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", &*name);
                quick_xml::escape::unescape(&reference).map_err(malformed).and_then(|text| visit(Piece::Text(&text)))
            }
            Ok(Event::Eof) if depth == 0 && has_root => return Ok(()),
            Ok(Event::Eof) => Err(FileError::new("the XML ends too soon; it seems to be cut short")),
            Ok(_) => Ok(()),
            Err(error) => Err(malformed(error)),
        };
        let line = || 1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count();
        outcome.map_err(|error| error.at(line()))?;
    }
}

/// A user's text as XML text, without the characters that XML cannot hold.
pub(super) fn escaped(text: &str) -> String {
    let plain = text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
    quick_xml::escape::escape(plain).into_owned()
}
