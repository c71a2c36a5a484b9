//! Tokens from YAML, with merge keys worked out; and YAML from values.

use std::borrow::Cow;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::aliases::Expander;
use super::{MAX_DEPTH, Token, too_deep};
use crate::formats::{FileError, Result};

pub(crate) fn to_yaml(value: &impl serde::Serialize) -> String {
    serde_yaml::to_string(value).expect("our own types hold only what YAML can")
}

/// A list or a map that is being read.
#[derive(Default)]
struct Level<'a> {
    is_map: bool,
    children: usize,
    /// Where its keys begin among those of all open maps.
    first_key: usize,
    /// Entries from `<<`, each a key and its value's tokens. They follow the map's own.
    merged: Vec<(Cow<'a, str>, Vec<Token<'a>>)>,
}

pub(super) struct Yaml<'a> {
    pub source: Expander<'a>,
    levels: Vec<Level<'a>>,
    /// The keys that the open maps give themselves.
    keys: Vec<Cow<'a, str>>,
    ready: VecDeque<Token<'a>>,
}

impl<'a> Yaml<'a> {
    pub fn new(text: &'a str) -> Self {
        Yaml { source: Expander::new(text), levels: Vec::new(), keys: Vec::new(), ready: VecDeque::new() }
    }

    pub fn token(&mut self) -> Result<Token<'a>> {
        self.merged().map_err(|error| error.at(self.source.line))
    }

    /// The next token, with each `<<` replaced by the entries that its map does not give itself.
    fn merged(&mut self) -> Result<Token<'a>> {
        loop {
            if let Some(token) = self.ready.pop_front() {
                return Ok(token);
            }
            let token = self.source.token()?;
            if token == Token::End {
                let Level { first_key, merged, .. } = self.levels.pop().unwrap_or_default();
                let own = self.keys.drain(first_key..);
                if merged.is_empty() {
                    return Ok(token);
                }
                let mut keys: FxHashSet<_> = own.map(|key| key.to_lowercase()).collect();
                for (key, value) in merged.into_iter().filter(|(key, _)| keys.insert(key.to_lowercase())) {
                    self.ready.push_back(Token::scalar(key, true));
                    self.ready.extend(value);
                }
                self.ready.push_back(Token::End);
                continue;
            }
            if let Some(level) = self.levels.last_mut() {
                level.children += 1;
                if let (true, Token::Scalar(key)) = (level.is_map && level.children % 2 == 1, &token) {
                    if key.text == "<<" && !key.quoted {
                        self.merge()?;
                        continue;
                    }
                    self.keys.push(key.text.clone());
                }
            }
            if matches!(token, Token::List | Token::Map) {
                self.levels.push(Level { is_map: token == Token::Map, first_key: self.keys.len(), ..Level::default() });
            }
            return if self.levels.len() > MAX_DEPTH { Err(too_deep()) } else { Ok(token) };
        }
    }

    /// Reads the value of `<<`, a map or a list of maps, and keeps its entries for later.
    fn merge(&mut self) -> Result<()> {
        let not_maps = || FileError::new("`<<` takes a map or a list of maps");
        let (mut token, mut entries) = (self.merged()?, Vec::new());
        let is_list = token == Token::List;
        if is_list {
            token = self.merged()?;
        }
        while token != Token::End {
            if token != Token::Map {
                return Err(not_maps());
            }
            loop {
                match self.merged()? {
                    Token::End => break,
                    Token::Scalar(key) => entries.push((key.text, self.value()?)),
                    _ => return Err(not_maps()),
                }
            }
            token = if is_list { self.merged()? } else { Token::End };
        }
        self.levels.last_mut().ok_or_else(not_maps)?.merged.extend(entries);
        Ok(())
    }

    fn value(&mut self) -> Result<Vec<Token<'a>>> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while tokens.is_empty() || depth > 0 {
            let token = self.merged()?;
            depth += i32::from(matches!(token, Token::List | Token::Map)) - i32::from(token == Token::End);
            tokens.push(token);
        }
        Ok(tokens)
    }
}
