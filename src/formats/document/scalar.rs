//! A single value as it was written, and what it may be taken for.

use std::borrow::Cow;

use crate::formats::{FileError, Result, quoted};
use crate::mission::resolve::whole_number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scalar<'a> {
    pub text: Cow<'a, str>,
    pub quoted: bool,
}

impl<'a> Scalar<'a> {
    /// As if written without quotes.
    pub fn plain(text: impl Into<Cow<'a, str>>) -> Self {
        Scalar { text: text.into(), quoted: false }
    }

    /// Whether it stands for no value.
    pub fn is_empty(&self) -> bool {
        match self.text.as_bytes().first() {
            Some(b'0'..=b'9') => false,
            _ if self.quoted => self.text.trim().is_empty(),
            _ => matches!(&*self.text, "" | "~" | "null" | "Null" | "NULL"),
        }
    }

    /// NaN and infinity are numbers here; whoever uses the value refuses them with better words.
    pub fn number(&self) -> Result<f64> {
        self.text.parse().or_else(|_| match self.text.trim().to_ascii_lowercase().as_str() {
            ".inf" | "+.inf" => Ok(f64::INFINITY),
            "-.inf" => Ok(f64::NEG_INFINITY),
            ".nan" => Ok(f64::NAN),
            text if text.contains(',') => Err(self.is_not("a number; write a decimal point and no other separator")),
            text => text.parse().map_err(|_| self.is_not("a number")),
        })
    }

    pub fn whole(&self) -> Result<u64> {
        whole_number(&self.text).ok_or_else(|| self.is_not("a whole number from 0 to 18446744073709551615"))
    }

    pub fn flag(&self) -> Result<bool> {
        let among = |words: [&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(self.text.trim()));
        match (among(["true", "yes", "on", "y", "1", "1.0"]), among(["false", "no", "off", "n", "0", "0.0"])) {
            (false, false) => Err(self.is_not("true or false")),
            (flag, _) => Ok(flag),
        }
    }

    fn is_not(&self, expected: &str) -> FileError {
        FileError::new(format!("{} is not {expected}", quoted(&self.text)))
    }
}
