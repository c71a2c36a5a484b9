//! Tokens from YAML, with aliases and merge keys worked out within a budget; and YAML from values.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle, StrInput};

use super::{MAX_DEPTH, Token, too_deep};
use crate::formats::{FileError, Result};

/// Aliases may repeat this many tokens, and two more for each byte of the file.
const ALIAS_ALLOWANCE: usize = 1_000_000;

pub(crate) fn to_yaml(value: &impl serde::Serialize) -> String {
    serde_yaml::to_string(value).expect("our own types hold only what YAML can")
}

/// A token, or an alias that stands for many.
#[derive(Clone)]
enum Piece<'a> {
    Token(Token<'a>),
    Alias(usize),
}

/// A list or a map that is being read.
#[derive(Default)]
struct Level<'a> {
    is_map: bool,
    children: usize,
    keys: FxHashSet<Cow<'a, str>>,
    /// Entries from `<<`, each a key and its value's tokens. They follow the map's own.
    merged: Vec<(Cow<'a, str>, Vec<Token<'a>>)>,
}

pub(super) struct Yaml<'a> {
    parser: Parser<'a, StrInput<'a>>,
    pub line: usize,
    pub share: f64,
    size: f64,
    /// Everything read within an anchor.
    tape: Vec<Piece<'a>>,
    anchors: FxHashMap<usize, Range<usize>>,
    /// For each list and map open in the text: its anchor or 0, and where it begins on the tape.
    open: Vec<(usize, usize)>,
    /// Anchors are numbered from 1 in the order of the text.
    pub last_anchor: usize,
    pub aliased: FxHashSet<usize>,
    replays: Vec<Range<usize>>,
    budget: usize,
    levels: Vec<Level<'a>>,
    ready: VecDeque<Token<'a>>,
}

impl<'a> Yaml<'a> {
    pub fn new(text: &'a str) -> Self {
        Yaml {
            parser: Parser::new_from_str(text),
            line: 1,
            share: 0.0,
            size: text.len() as f64,
            tape: Vec::new(),
            anchors: FxHashMap::default(),
            open: Vec::new(),
            last_anchor: 0,
            aliased: FxHashSet::default(),
            replays: Vec::new(),
            budget: ALIAS_ALLOWANCE + 2 * text.len(),
            levels: Vec::new(),
            ready: VecDeque::new(),
        }
    }

    pub fn token(&mut self) -> Result<Token<'a>> {
        self.merged().map_err(|error| error.at(self.line))
    }

    pub fn finish(&mut self) -> Result<()> {
        while let Some(piece) = self.parsed()? {
            if !matches!(&piece, Piece::Token(Token::Scalar(scalar)) if scalar.is_empty()) {
                return Err(FileError::new("a second YAML document begins here; keep one in a file").at(self.line));
            }
        }
        Ok(())
    }

    /// The next token, with each `<<` replaced by the entries that its map does not give itself.
    fn merged(&mut self) -> Result<Token<'a>> {
        loop {
            if let Some(token) = self.ready.pop_front() {
                return Ok(token);
            }
            let token = self.expanded()?;
            if token == Token::End {
                let Level { mut keys, merged, .. } = self.levels.pop().unwrap_or_default();
                for (key, value) in merged.into_iter().filter(|(key, _)| keys.insert(key.to_lowercase().into())) {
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
                    level.keys.insert(key.text.to_lowercase().into());
                }
            }
            if matches!(token, Token::List | Token::Map) {
                self.levels.push(Level { is_map: token == Token::Map, ..Level::default() });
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

    /// The next token, with each alias replaced by what it stands for.
    fn expanded(&mut self) -> Result<Token<'a>> {
        loop {
            let piece = match self.replays.last_mut().map(Iterator::next) {
                Some(Some(index)) => self.replayed(index)?,
                Some(None) => {
                    self.replays.pop();
                    continue;
                }
                None => self.parsed()?.ok_or_else(|| FileError::new("the file is empty"))?,
            };
            match piece {
                Piece::Token(token) => return Ok(token),
                Piece::Alias(anchor) => {
                    let range = self.anchors.get(&anchor).ok_or_else(|| FileError::new("an alias lies within itself"));
                    self.replays.push(range?.clone());
                    self.aliased.insert(anchor);
                }
            }
        }
    }

    fn replayed(&mut self, index: usize) -> Result<Piece<'a>> {
        let weight = match &self.tape[index] {
            Piece::Token(Token::Scalar(scalar)) => 1 + scalar.text.len() / 16,
            _ => 1,
        };
        let spent = || FileError::new("the YAML aliases expand beyond the limit; write the values out");
        self.budget = self.budget.checked_sub(weight).ok_or_else(spent)?;
        Ok(self.tape[index].clone())
    }

    /// The next piece of the text, put on the tape if an anchor covers it.
    fn parsed(&mut self) -> Result<Option<Piece<'a>>> {
        let (piece, anchor) = loop {
            let Some(next) = self.parser.next_event() else { return Ok(None) };
            let (event, span) = next.map_err(|error| {
                FileError::new(format!("this is not valid YAML: {}", error.info())).at(error.marker().line())
            })?;
            let found = match event {
                Event::Alias(anchor) => (Piece::Alias(anchor), 0),
                Event::Scalar(text, style, anchor, tag) => {
                    let quoted = style != ScalarStyle::Plain || tag.is_some_and(|tag| tag.suffix == "str");
                    (Piece::Token(Token::scalar(text, quoted)), anchor)
                }
                Event::SequenceStart(anchor, _) => (Piece::Token(Token::List), anchor),
                Event::MappingStart(anchor, _) => (Piece::Token(Token::Map), anchor),
                Event::SequenceEnd | Event::MappingEnd => break (Piece::Token(Token::End), 0),
                _ => continue,
            };
            (self.line, self.share) = (span.start.line(), span.start.index() as f64 / self.size);
            break found;
        };
        let start = self.tape.len();
        self.last_anchor = self.last_anchor.max(anchor);
        if anchor != 0 || self.open.iter().any(|&(anchor, _)| anchor != 0) {
            self.tape.push(piece.clone());
        }
        let closed = match piece {
            Piece::Token(Token::List | Token::Map) => {
                self.open.push((anchor, start));
                None
            }
            Piece::Token(Token::End) => self.open.pop(),
            _ => Some((anchor, start)),
        };
        if let Some((anchor @ 1.., start)) = closed {
            self.anchors.insert(anchor, start..self.tape.len());
        }
        Ok(Some(piece))
    }
}
