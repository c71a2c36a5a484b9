//! Walks a document. An empty value counts as one that is not given.

use std::ops::RangeInclusive;

use super::json::Json;
use super::yaml::Yaml;
use super::{Scalar, Token};
use crate::formats::{FileError, Result, quoted};

enum Syntax<'a> {
    Json(Json<'a>),
    Yaml(Box<Yaml<'a>>),
}

pub(crate) struct Reader<'a> {
    syntax: Syntax<'a>,
    ahead: Option<Token<'a>>,
    malformed: bool,
    /// Unknown keys that are excused if one of the anchors beneath them gets used.
    pub(super) holders: Vec<(RangeInclusive<usize>, FileError)>,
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
            Syntax::Yaml(yaml) => &mut yaml.source,
        };
        let unused = self.holders.iter().find(|(anchors, _)| !anchors.clone().any(|id| yaml.aliased.contains(&id)));
        unused.map_or_else(|| yaml.finish(), |(_, error)| Err(error.clone()))
    }

    /// The line of the token last read or looked at.
    pub fn line(&mut self) -> usize {
        match &mut self.syntax {
            Syntax::Json(json) => json.line(),
            Syntax::Yaml(yaml) => yaml.source.line,
        }
    }

    /// How much of the text has been read, from 0 to 1.
    pub fn share(&self) -> f64 {
        match &self.syntax {
            Syntax::Json(json) => json.share(),
            Syntax::Yaml(yaml) => yaml.source.share,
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

    /// The number of the latest YAML anchor, or 0.
    pub(super) fn last_anchor(&self) -> usize {
        match &self.syntax {
            Syntax::Yaml(yaml) => yaml.source.last_anchor,
            Syntax::Json(_) => 0,
        }
    }
}
