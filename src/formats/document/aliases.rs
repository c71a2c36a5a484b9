//! Tokens from YAML's parser, with each alias replaced by what it stands for, within a budget.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use std::str::Chars;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{BufferedInput, Event, Parser, ScalarStyle};

use super::Token;
use crate::formats::{FileError, Result};

/// Aliases may repeat this many tokens, and two more for each byte of the file.
const ALIAS_ALLOWANCE: usize = 1_000_000;
/// The most tokens that anchors may cover, all of which are kept.
const MAX_TAPE: usize = 1_000_000;
/// How many letters the parser may read for one token. It holds a whole `{...}` or `[...]` that could be a key, in
/// some hundred bytes for each.
const MAX_LOOKAHEAD: usize = 2 << 20;

/// Text that seems to end once the letters that are `left` have been read.
struct Rationed<'a> {
    letters: Chars<'a>,
    left: Rc<Cell<usize>>,
}

impl Iterator for Rationed<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        self.left.set(self.left.get().checked_sub(1)?);
        self.letters.next()
    }
}

/// A token, or an alias that stands for many.
#[derive(Clone)]
enum Piece<'a> {
    Token(Token<'a>),
    Alias(usize),
}

pub(super) struct Expander<'a> {
    parser: Parser<'a, BufferedInput<Rationed<'a>>>,
    ration: Rc<Cell<usize>>,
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
}

impl<'a> Expander<'a> {
    pub fn new(text: &'a str) -> Self {
        let ration = Rc::default();
        Expander {
            parser: Parser::new_from_iter(Rationed { letters: text.chars(), left: Rc::clone(&ration) }),
            ration,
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
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        while let Some(piece) = self.parsed()? {
            if !matches!(&piece, Piece::Token(Token::Scalar(scalar)) if scalar.is_empty()) {
                return Err(FileError::new("a second YAML document begins here; keep one in a file").at(self.line));
            }
        }
        Ok(())
    }

    pub fn token(&mut self) -> Result<Token<'a>> {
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
            self.ration.set(MAX_LOOKAHEAD);
            let Some(next) = self.parser.next_event() else { return Ok(None) };
            if self.ration.get() == 0 {
                let advice = "write plain JSON, or YAML with one item a line";
                return Err(FileError::new(format!(
                    "a YAML value is longer than {} MB; {advice}",
                    MAX_LOOKAHEAD >> 20
                )));
            }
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
            if start == MAX_TAPE {
                return Err(FileError::new(format!("the YAML anchors cover more than {MAX_TAPE} values; drop some")));
            }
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
