//! Reads JSON and YAML as one stream of tokens, so that each format is written once for both, holds no tree in
//! memory, and knows the line of every fault. Scalars stay text until a format asks for a number, which keeps the
//! names `no` and `007` what they are.

mod aliases;
mod json;
mod keys;
mod reader;
mod scalar;
mod typed;
mod yaml;

use std::borrow::Cow;

pub(crate) use keys::{is_misspelt, same_key};
pub(crate) use reader::Reader;
pub(crate) use scalar::Scalar;
pub(crate) use yaml::to_yaml;

use super::{FileError, Result};

/// How deep lists and maps may lie within each other.
const MAX_DEPTH: usize = 64;

/// In a map, keys and values alternate.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Scalar(Scalar<'a>),
    List,
    Map,
    /// Closes a list or a map.
    End,
}

impl<'a> Token<'a> {
    fn scalar(text: impl Into<Cow<'a, str>>, quoted: bool) -> Self {
        Token::Scalar(Scalar { text: text.into(), quoted })
    }
}

fn too_deep() -> FileError {
    FileError::new(format!("lists and maps are nested more than {MAX_DEPTH} deep"))
}

/// Runs `read` on the document's one value. What looks like JSON but is not (bare keys, comments, trailing commas)
/// is given a second try as YAML.
pub(crate) fn parse<'a, T>(text: &'a str, mut read: impl FnMut(&mut Reader<'a>) -> Result<T>) -> Result<T> {
    let mut attempt = |mut reader: Reader<'a>| {
        let outcome = read(&mut reader).and_then(|value| reader.finish().map(|()| value));
        (outcome, reader.is_malformed())
    };
    if !text.trim_start().starts_with(['{', '[']) {
        return attempt(Reader::yaml(text)).0;
    }
    match attempt(Reader::json(text)) {
        (Err(as_json), true) => {
            let mut trial = Reader::yaml(text);
            let is_yaml = trial.skip().and_then(|()| trial.finish()).is_ok();
            if is_yaml { attempt(Reader::yaml(text)).0 } else { Err(as_json) }
        }
        (outcome, _) => outcome,
    }
}

/// The first answer that `judge` gives for a key of the top-level map, reading no further than it must.
pub(crate) fn sniff<'a, T>(text: &'a str, judge: impl Fn(&str, &mut Reader<'a>) -> Option<T>) -> Result<Option<T>> {
    let (mut answer, mut has_ended) = (None, false);
    let outcome = parse(text, |reader| {
        if reader.token()? != Token::Map {
            has_ended = true;
        }
        while !has_ended && let Some(key) = reader.key()? {
            answer = judge(&key, reader);
            has_ended = answer.is_some();
            if !has_ended {
                reader.skip()?;
            }
        }
        // Only an error keeps the rest from being read.
        if has_ended { Err(FileError::new("stopped")) } else { Ok(()) }
    });
    if has_ended { Ok(answer) } else { outcome.map(|()| None) }
}
