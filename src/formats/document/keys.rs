//! Walks the maps of a document. Keys match in any letter case, and one that is not known is refused.

use std::borrow::Cow;

use super::{Reader, Token};
use crate::formats::{Result, quoted};
use crate::terrain::nearest_name;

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
        let first = self.last_anchor() + 1;
        self.skip()?;
        let anchors = first..=self.last_anchor();
        if anchors.is_empty() || is_misspelt(key, nearest) {
            return Err(error);
        }
        self.holders.push((anchors, error));
        Ok(())
    }
}
