//! Reads the features of a GeoJSON file, and judges as little as it can: Nav2's files break many of the rules.

use std::borrow::Cow;

use crate::formats::document::{Reader, Scalar, Token, same_key};
use crate::formats::draft::Job;
use crate::formats::{FileError, Result};
use crate::terrain::Datum;

/// The first two numbers of a position, and the third if there is one.
pub(super) type Spot = (f64, f64, Option<f64>);

#[derive(Default)]
pub(super) struct Collection<'a> {
    /// The points and the lines.
    pub features: Vec<Feature<'a>>,
    /// How many features are neither.
    pub others: usize,
    /// The name of the coordinate system, if one is declared.
    pub crs: Option<String>,
    /// Our own addition to Nav2's format.
    pub datum: Option<Datum>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    Point,
    Line,
    #[default]
    Other,
}

#[derive(Default)]
pub(super) struct Feature<'a> {
    /// Its position in the file, from 1.
    number: usize,
    pub line: usize,
    pub kind: Kind,
    /// The positions of each part, however they were nested. What is not a number is NaN.
    pub parts: Vec<Vec<Spot>>,
    pub properties: Properties<'a>,
    pub metadata: Properties<'a>,
}

/// The single values of a map.
#[derive(Default)]
pub(super) struct Properties<'a>(pub Vec<(Cow<'a, str>, Scalar<'a>)>);

impl<'a> Properties<'a> {
    pub fn get(&self, key: &str) -> Option<&Scalar<'a>> {
        self.0.iter().find(|(written, _)| same_key(written, key)).map(|(_, value)| value)
    }

    /// A value that must be of one kind if it is given.
    pub fn parsed<T>(&self, key: &str, parse: impl Fn(&Scalar<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(parse).transpose().map_err(|error| error.within(key))
    }

    /// Reads a map, and hands what is nested in it to `nested`.
    fn read(
        &mut self,
        reader: &mut Reader<'a>,
        mut nested: impl FnMut(&mut Reader<'a>, &str) -> Result<()>,
    ) -> Result<()> {
        if *reader.peek()? != Token::Map {
            return reader.skip();
        }
        reader.entries(|reader, key| match reader.peek()? {
            Token::Scalar(_) => reader.scalar().map(|value| self.0.push((key, value))),
            _ => nested(reader, &key),
        })
    }
}

impl Feature<'_> {
    pub fn blame(&self, error: FileError) -> FileError {
        error.at(self.line).within(format!("feature {}", self.number))
    }

    pub fn name(&self) -> Option<Box<str>> {
        self.properties.get("name").or(self.metadata.get("name")).map(|name| name.text.trim().into())
    }
}

/// Reads a feature collection, one feature, or a bare geometry.
pub(super) fn read<'a>(reader: &mut Reader<'a>, job: &Job) -> Result<Collection<'a>> {
    let (mut collection, mut lone) = (Collection::default(), Feature { number: 1, line: 1, ..Feature::default() });
    reader.entries(|reader, key| match key.trim().to_ascii_lowercase().as_str() {
        "features" => reader.items(|reader| {
            (job.progress)(reader.share());
            let (number, line) = (collection.features.len() + collection.others + 1, reader.line());
            let mut feature = Feature { number, line, ..Feature::default() };
            reader.entries(|reader, key| member(reader, &key, &mut feature)).map_err(|error| feature.blame(error))?;
            match feature.kind {
                Kind::Other => collection.others += 1,
                _ => collection.features.push(feature),
            }
            Ok(())
        }),
        "crs" => {
            let (mut outer, mut inner) = (Properties::default(), Properties::default());
            outer.read(reader, |reader, _| inner.read(reader, |reader, _| reader.skip()))?;
            collection.crs = inner.get("name").map(|name| name.text.to_string());
            Ok(())
        }
        "datum" => {
            let mut datum = Properties::default();
            datum.read(reader, |reader, _| reader.skip())?;
            let [lat, lon] = ["lat", "lon"].map(|key| datum.get(key)?.number().ok());
            collection.datum = lat.zip(lon).map(|(lat, lon)| Datum::new(lat, lon));
            Ok(())
        }
        _ => member(reader, &key, &mut lone),
    })?;
    collection.features.extend((lone.kind != Kind::Other).then_some(lone));
    Ok(collection)
}

/// Reads one member of a feature or of its geometry.
fn member<'a>(reader: &mut Reader<'a>, key: &str, feature: &mut Feature<'a>) -> Result<()> {
    let is = |name| same_key(key, name);
    match reader.peek()? {
        Token::Scalar(_) if is("type") => {
            feature.kind = match reader.text()?.to_ascii_lowercase().as_str() {
                "point" => Kind::Point,
                "linestring" | "multilinestring" => Kind::Line,
                _ => feature.kind,
            };
            Ok(())
        }
        Token::Map if is("geometry") => reader.entries(|reader, key| member(reader, &key, feature)),
        Token::List if is("coordinates") => {
            let lone = coordinates(reader, &mut feature.parts)?;
            feature.parts.extend(lone.map(|spot| vec![spot]));
            Ok(())
        }
        Token::Map if is("properties") => {
            feature.properties.read(reader, |reader, key| match same_key(key, "metadata") {
                true => feature.metadata.read(reader, |reader, _| reader.skip()),
                false => reader.skip(),
            })
        }
        _ => reader.skip(),
    }
}

/// Reads a list. One of numbers is returned as a position, and one of positions is added to `parts`.
fn coordinates(reader: &mut Reader, parts: &mut Vec<Vec<Spot>>) -> Result<Option<Spot>> {
    let (mut numbers, mut part) = (smallvec::SmallVec::<[f64; 3]>::new(), Vec::new());
    reader.token()?;
    while !reader.skip_end()? {
        match reader.peek()? {
            Token::List => part.extend(coordinates(reader, parts)?),
            Token::Scalar(_) => numbers.push(reader.scalar()?.number().unwrap_or(f64::NAN)),
            _ => reader.skip()?,
        }
    }
    part.shrink_to_fit();
    parts.extend((!part.is_empty()).then_some(part));
    let height = numbers.get(2).copied().filter(|height| height.is_finite());
    Ok(numbers.first().map(|&first| (first, numbers.get(1).copied().unwrap_or(f64::NAN), height)))
}
