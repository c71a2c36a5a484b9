//! Tokens from JSON.

use std::borrow::Cow;

use jiter::{Jiter, JiterError, Peek};

use super::{MAX_DEPTH, Token, too_deep};
use crate::formats::{FileError, Result};

/// What comes next within the innermost list or map.
#[derive(Clone, Copy)]
enum Next {
    Value,
    FirstKey,
    Key,
    FirstItem,
    Item,
}

pub(super) struct Json<'a> {
    text: &'a str,
    parser: Jiter<'a>,
    next: Next,
    /// What comes after each value that is being read.
    outer: Vec<Next>,
    /// An offset and its line, from which later lines are counted.
    counted: (usize, usize),
}

impl<'a> Json<'a> {
    pub fn new(text: &'a str) -> Self {
        let parser = Jiter::new(text.as_bytes()).with_allow_inf_nan();
        Json { text, parser, next: Next::Value, outer: Vec::new(), counted: (0, 1) }
    }

    pub fn line(&mut self) -> usize {
        let (from, to) = (self.counted.0, self.parser.current_index().clamp(self.counted.0, self.text.len()));
        self.counted = (to, self.counted.1 + memchr::memchr_iter(b'\n', &self.text.as_bytes()[from..to]).count());
        self.counted.1
    }

    pub fn share(&self) -> f64 {
        self.parser.current_index() as f64 / self.text.len() as f64
    }

    #[inline]
    pub fn token(&mut self) -> Result<Token<'a>> {
        if self.outer.len() > MAX_DEPTH {
            return Err(too_deep().at(self.line()));
        }
        self.advance().map_err(|error| self.malformed(&error))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.parser.finish().map_err(|error| self.malformed(&error))
    }

    #[inline]
    fn advance(&mut self) -> std::result::Result<Token<'a>, JiterError> {
        let text = self.text;
        let (peek, then) = match self.next {
            Next::Value => (Some(self.parser.peek()?), Next::Key),
            Next::FirstItem => (self.parser.known_array()?, Next::Item),
            Next::Item => (self.parser.array_step()?, Next::Item),
            Next::FirstKey | Next::Key => {
                let first = matches!(self.next, Next::FirstKey);
                if let Some(key) = if first { self.parser.known_object()? } else { self.parser.next_key()? } {
                    self.next = Next::Value;
                    return Ok(Token::scalar(reborrow(text, key), true));
                }
                (None, Next::Key)
            }
        };
        let Some(peek) = peek else {
            self.next = self.outer.pop().unwrap_or(Next::Value);
            return Ok(Token::End);
        };
        self.next = then;
        let start = self.parser.current_index();
        match peek {
            Peek::Object | Peek::Array => {
                self.outer.push(then);
                self.next = if peek == Peek::Object { Next::FirstKey } else { Next::FirstItem };
                return Ok(if peek == Peek::Object { Token::Map } else { Token::List });
            }
            Peek::String => return Ok(Token::scalar(reborrow(text, self.parser.known_str()?), true)),
            Peek::Null => self.parser.known_null()?,
            Peek::True | Peek::False => drop(self.parser.known_bool(peek)?),
            _ => drop(self.parser.known_number_bytes(peek)?),
        }
        Ok(Token::scalar(text.get(start..self.parser.current_index()).unwrap_or_default(), false))
    }

    #[cold]
    fn malformed(&self, error: &JiterError) -> FileError {
        let place = self.parser.error_position(error.index);
        let message = match error.error_type.to_string() {
            cause if cause.starts_with("EOF") => "the JSON ends too soon; it seems to be cut short".into(),
            cause => format!("this is not valid JSON: {cause} at column {}", place.column),
        };
        FileError::new(message).at(place.line)
    }
}

/// The parser lends a string only until its next call. One without escapes lies in the text, and needs no copy.
fn reborrow<'a>(text: &'a str, lent: &str) -> Cow<'a, str> {
    let start = lent.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    text.get(start..start.wrapping_add(lent.len())).map_or_else(|| lent.to_owned().into(), Cow::Borrowed)
}
