//! Walks a document. Keys match in any letter case, and an empty value counts as one that is not given.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::json::Json;
use super::yaml::Yaml;
use super::{Scalar, Token};
use crate::formats::{FileError, Result, quoted};
use crate::terrain::nearest_name;

enum Syntax<'a> {
    Json(Json<'a>),
    Yaml(Box<Yaml<'a>>),
}

pub(crate) struct Reader<'a> {
    syntax: Syntax<'a>,
    ahead: Option<Token<'a>>,
    malformed: bool,
    /// Unknown keys that are excused if one of the anchors beneath them gets used.
    holders: Vec<(RangeInclusive<usize>, FileError)>,
}

/// Whether a key as written means the `known` one, which is in lower case with underscores.
pub(crate) fn same_key(written: &str, known: &str) -> bool {
    let plain = |byte: u8| if byte == b'-' || byte == b' ' { b'_' } else { byte.to_ascii_lowercase() };
    written.trim().bytes().map(plain).eq(known.bytes())
}

/// Whether a key as written is the `known` one, or within a slip of the pen of it.
pub(crate) fn is_misspelt(written: &str, known: &str) -> bool {
    let slips = if known.len() > 5 { 2 } else { 1 };
    written.len() <= known.len() + 4 && strsim::damerau_levenshtein(&written.to_lowercase(), known) <= slips
}

impl<'a> Reader<'a> {
    pub(super) fn json(text: &'a str) -> Self {
        Self::new(Syntax::Json(Json::new(text)))
    }

    pub(super) fn yaml(text: &'a str) -> Self {
        Self::new(Syntax::Yaml(Box::new(Yaml::new(text))))
    }

    fn new(syntax: Syntax<'a>) -> Self {
        Reader { syntax, ahead: None, malformed: false, holders: Vec::new() }
    }

    pub(super) fn is_malformed(&self) -> bool {
        self.malformed
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        let yaml = match &mut self.syntax {
            Syntax::Json(json) => return json.finish().inspect_err(|_| self.malformed = true),
            Syntax::Yaml(yaml) => yaml,
        };
        let unused = self.holders.iter().find(|(anchors, _)| !anchors.clone().any(|id| yaml.aliased.contains(&id)));
        unused.map_or_else(|| yaml.finish(), |(_, error)| Err(error.clone()))
    }

    /// The line of the token last read or looked at.
    pub fn line(&mut self) -> usize {
        match &mut self.syntax {
            Syntax::Json(json) => json.line(),
            Syntax::Yaml(yaml) => yaml.line,
        }
    }

    /// How much of the text has been read, from 0 to 1.
    pub fn share(&self) -> f64 {
        match &self.syntax {
            Syntax::Json(json) => json.share(),
            Syntax::Yaml(yaml) => yaml.share,
        }
    }

    pub fn error(&mut self, message: impl std::fmt::Display) -> FileError {
        FileError::new(message).at(self.line())
    }

    #[inline]
    pub fn token(&mut self) -> Result<Token<'a>> {
        if let Some(token) = self.ahead.take() {
            return Ok(token);
        }
        let token = match &mut self.syntax {
            Syntax::Json(json) => json.token(),
            Syntax::Yaml(yaml) => yaml.token(),
        };
        self.malformed |= token.is_err();
        token
    }

    #[inline]
    pub fn peek(&mut self) -> Result<&Token<'a>> {
        if self.ahead.is_none() {
            self.ahead = Some(self.token()?);
        }
        Ok(self.ahead.get_or_insert(Token::End))
    }

    /// Passes over the next value.
    pub fn skip(&mut self) -> Result<()> {
        let mut depth = 0;
        loop {
            match self.token()? {
                Token::List | Token::Map => depth += 1,
                Token::End => depth -= 1,
                Token::Scalar(_) => {}
            }
            if depth <= 0 {
                return Ok(());
            }
        }
    }

    /// Passes over the next value if it is empty, and says whether it was.
    #[inline]
    pub fn skip_empty(&mut self) -> Result<bool> {
        let empty = matches!(self.peek()?, Token::Scalar(scalar) if scalar.is_empty());
        if empty {
            self.ahead = None;
        }
        Ok(empty)
    }

    /// Passes over the end of the list if it comes next, and says whether it did.
    #[inline]
    pub fn skip_end(&mut self) -> Result<bool> {
        let ended = matches!(self.peek()?, Token::End);
        if ended {
            self.ahead = None;
        }
        Ok(ended)
    }

    #[cold]
    pub fn unexpected(&mut self, found: &Token, expected: &str) -> FileError {
        let found = match found {
            Token::Scalar(scalar) if scalar.is_empty() => "nothing".into(),
            Token::Scalar(scalar) => quoted(&scalar.text),
            Token::List => "a list".into(),
            Token::Map => "a map".into(),
            Token::End => "no more".into(),
        };
        self.error(format!("expected {expected}, but found {found}"))
    }

    #[inline]
    pub fn scalar(&mut self) -> Result<Scalar<'a>> {
        match self.token()? {
            Token::Scalar(scalar) => Ok(scalar),
            other => Err(self.unexpected(&other, "a single value")),
        }
    }

    #[inline]
    pub fn number(&mut self) -> Result<f64> {
        self.scalar()?.number().map_err(|error| error.at(self.line()))
    }

    #[inline]
    pub fn whole(&mut self) -> Result<u64> {
        self.scalar()?.whole().map_err(|error| error.at(self.line()))
    }

    pub fn flag(&mut self) -> Result<bool> {
        self.scalar()?.flag().map_err(|error| error.at(self.line()))
    }

    pub fn text(&mut self) -> Result<String> {
        Ok(self.scalar()?.text.trim().into())
    }

    /// Has `read` take each item of a list but the empty ones. A lone value counts as a list of one.
    pub fn items(&mut self, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if !matches!(self.peek()?, Token::List) {
            return read(self);
        }
        self.ahead = None;
        while !self.skip_end()? {
            if !self.skip_empty()? {
                read(self)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn open_map(&mut self) -> Result<()> {
        match self.token()? {
            Token::Map => Ok(()),
            other => Err(self.unexpected(&other, "keys with values")),
        }
    }

    /// The next key of the open map, or none at its end.
    #[inline]
    pub fn key(&mut self) -> Result<Option<Cow<'a, str>>> {
        match self.token()? {
            Token::Scalar(key) => Ok(Some(key.text)),
            Token::End => Ok(None),
            other => Err(self.unexpected(&other, "a key")),
        }
    }

    /// Has `read` take the value of each key of a map whose value is not empty.
    pub fn entries(&mut self, mut read: impl FnMut(&mut Self, Cow<'a, str>) -> Result<()>) -> Result<()> {
        self.open_map()?;
        while let Some(key) = self.key()? {
            if !self.skip_empty()? {
                read(self, key)?;
            }
        }
        Ok(())
    }

    /// Like [`entries`](Self::entries) for a map that may hold only the `known` keys, each once.
    pub fn fields(
        &mut self,
        known: &[&'static str],
        mut read: impl FnMut(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        self.open_map()?;
        let mut seen = 0;
        while let Some(index) = self.field(known, &mut seen, &|_| false)? {
            read(self, known[index])?;
        }
        Ok(())
    }

    /// The position in `known` of the open map's next key that has a value. Keys that are `foreign` are passed over.
    #[inline]
    pub(super) fn field(
        &mut self,
        known: &[&str],
        seen: &mut u64,
        foreign: &dyn Fn(&str) -> bool,
    ) -> Result<Option<usize>> {
        while let Some(key) = self.key()? {
            let exact = known.iter().position(|name| *name == key);
            match exact.or_else(|| known.iter().position(|name| same_key(&key, name))) {
                Some(index) if *seen & 1 << index != 0 => {
                    return Err(self.error(format!("the key {} is given twice; keep one", quoted(&key))));
                }
                Some(index) => {
                    *seen |= 1 << index;
                    if !self.skip_empty()? {
                        return Ok(Some(index));
                    }
                }
                None if key == "$schema" || foreign(&key) => self.skip()?,
                None => self.unknown(&key, known)?,
            }
        }
        Ok(None)
    }

    /// Refuses a key, unless it is there to hold YAML anchors and does not look like a slip of the pen.
    #[cold]
    fn unknown(&mut self, key: &str, known: &[&str]) -> Result<()> {
        let nearest = nearest_name(key, known.iter().copied()).unwrap_or_default();
        let (name, all) = (quoted(key), known.join(", "));
        let error = self.error(format!("unknown key {name}; did you mean {nearest:?}? The keys here are {all}"));
        let last_anchor = |reader: &Self| match &reader.syntax {
            Syntax::Yaml(yaml) => yaml.last_anchor,
            Syntax::Json(_) => 0,
        };
        let first = last_anchor(self) + 1;
        self.skip()?;
        let anchors = first..=last_anchor(self);
        if anchors.is_empty() || is_misspelt(key, nearest) {
            return Err(error);
        }
        self.holders.push((anchors, error));
        Ok(())
    }
}
