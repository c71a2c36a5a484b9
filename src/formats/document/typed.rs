//! Lets serde's derived types be read from a document, with the reader's lenience and line numbers.

use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::{Reader, Token};
use crate::formats::{FileError, Result, quoted};
use crate::terrain::nearest_name;

impl de::Error for FileError {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        FileError::new(message)
    }

    fn missing_field(field: &'static str) -> Self {
        FileError::new(format!("the key {field:?} is missing or empty"))
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        let nearest = nearest_name(variant, expected.iter().copied()).unwrap_or_default();
        let (name, all) = (quoted(variant), expected.join(", "));
        FileError::new(format!("{name} is not known; did you mean {nearest:?}? The choices are {all}"))
    }
}

impl<'a> Reader<'a> {
    pub fn read<T: de::Deserialize<'a>>(&mut self) -> Result<T> {
        self.read_among(&|_| false)
    }

    /// Reads a struct from a map that also holds `foreign` keys.
    pub fn read_among<T: de::Deserialize<'a>>(&mut self, foreign: &dyn Fn(&str) -> bool) -> Result<T> {
        T::deserialize(Value { reader: self, foreign }).map_err(|error| error.at(self.line()))
    }
}

struct Value<'r, 'a> {
    reader: &'r mut Reader<'a>,
    foreign: &'r dyn Fn(&str) -> bool,
}

impl<'r, 'a> Value<'r, 'a> {
    fn of(reader: &'r mut Reader<'a>) -> Self {
        Value { reader, foreign: &|_| false }
    }
}

impl<'a> IntoDeserializer<'a, FileError> for Value<'_, 'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! scalars {
    ($($($method:ident)+ => $visit:ident($read:ident);)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.reader.$read()?)
        }
    )+)+};
}

impl<'a> de::Deserializer<'a> for Value<'_, 'a> {
    type Error = FileError;

    scalars! {
        deserialize_bool => visit_bool(flag);
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 => visit_u64(whole);
        deserialize_f32 deserialize_f64 => visit_f64(number);
        deserialize_any => visit_string(text);
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        i8 i16 i32 i64 char str string bytes byte_buf unit unit_struct tuple_struct identifier ignored_any
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        if self.reader.skip_empty()? { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        visitor.visit_enum(self.reader.text()?.to_lowercase().replace('_', "-").into_deserializer())
    }

    /// A lone value counts as a list of one.
    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        if let Token::Scalar(_) = self.reader.peek()? {
            return visitor.visit_seq(de::value::SeqDeserializer::new(std::iter::once(self)));
        }
        Items::open(self.reader, true).and_then(|items| visitor.visit_seq(items))
    }

    /// Here position matters, so an empty item is not passed over. The visitor must read to the end.
    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value> {
        Items::open(self.reader, false).and_then(|items| visitor.visit_seq(items))
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        self.reader.open_map()?;
        visitor.visit_map(Entries(self.reader))
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, known: &'static [&str], visitor: V) -> Result<V::Value> {
        self.reader.open_map()?;
        visitor.visit_map(Fields { map: self, known, seen: 0, current: 0 })
    }
}

struct Items<'r, 'a> {
    reader: &'r mut Reader<'a>,
    skip_empty: bool,
}

impl<'r, 'a> Items<'r, 'a> {
    fn open(reader: &'r mut Reader<'a>, skip_empty: bool) -> Result<Self> {
        match reader.token()? {
            Token::List => Ok(Items { reader, skip_empty }),
            other => Err(reader.unexpected(&other, "a list")),
        }
    }
}

impl<'a> de::SeqAccess<'a> for Items<'_, 'a> {
    type Error = FileError;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        while self.skip_empty && self.reader.skip_empty()? {}
        if self.reader.skip_end()? { Ok(None) } else { seed.deserialize(Value::of(self.reader)).map(Some) }
    }
}

struct Entries<'r, 'a>(&'r mut Reader<'a>);

impl<'a> de::MapAccess<'a> for Entries<'_, 'a> {
    type Error = FileError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        while let Some(key) = self.0.key()? {
            if !self.0.skip_empty()? {
                return seed.deserialize(key.trim().into_deserializer()).map(Some);
            }
        }
        Ok(None)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(Value::of(self.0))
    }
}

struct Fields<'r, 'a> {
    map: Value<'r, 'a>,
    known: &'static [&'static str],
    seen: u64,
    current: usize,
}

impl<'a> de::MapAccess<'a> for Fields<'_, 'a> {
    type Error = FileError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(index) = self.map.reader.field(self.known, &mut self.seen, self.map.foreign)? else { return Ok(None) };
        self.current = index;
        seed.deserialize(self.known[index].into_deserializer()).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(Value::of(self.map.reader)).map_err(|error| error.within(self.known[self.current]))
    }
}
