//! OpenStreetMap's packed binary format.

use osmpbf::{BlobDecode, BlobReader, Element, PrimitiveBlock};

use super::{Extract, Tags};
use crate::formats::draft::{Draft, Job};
use crate::formats::{FileError, Result};
use crate::terrain::Datum;

const UNDERSTOOD: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];
/// A file may hold this many nodes and references to them, and four for each of its bytes. Real ones hold 0.3.
const ALLOWANCE: usize = 1_000_000;

pub(in crate::formats) fn is_pbf(bytes: &[u8]) -> bool {
    bytes.get(4..15) == Some(b"\n\tOSMHeader")
}

pub(in crate::formats) fn read_pbf(bytes: &[u8], job: &Job) -> Result<Draft> {
    super::read(job.options, |extract| fill(extract, bytes, job))
}

fn fill(extract: &mut Extract, bytes: &[u8], job: &Job) -> Result<()> {
    let (mut rest, mut number) = (bytes, 0);
    while !rest.is_empty() {
        number += 1;
        let damaged = |cause: &dyn std::fmt::Display| {
            FileError::new(format!("block {number} of the PBF is cut short or damaged ({cause}); fetch the file again"))
        };
        let blob = BlobReader::new(&mut rest).next().ok_or_else(|| damaged(&"no header"))?;
        let blob = blob.map_err(|error| damaged(&error))?;
        match blob.decode().map_err(|error| damaged(&error))? {
            BlobDecode::OsmHeader(header) => {
                if let Some(need) = header.required_features().iter().find(|need| !UNDERSTOOD.contains(&need.as_str()))
                {
                    return Err(FileError::new(format!("the PBF needs the feature {need:?}; use a plain extract")));
                }
            }
            BlobDecode::OsmData(block) => read_block(&block, extract, ALLOWANCE + 4 * bytes.len())?,
            BlobDecode::Unknown(_) => {}
        }
        (job.progress)(1.0 - rest.len() as f64 / bytes.len() as f64);
    }
    Ok(())
}

fn read_block(block: &PrimitiveBlock, extract: &mut Extract, most: usize) -> Result<()> {
    fn node(extract: &mut Extract, id: i64, lat: f64, lon: f64, tags: Tags) -> Result<()> {
        Datum::new(lat, lon).check().map_err(|fault| FileError::new(fault).within(format!("node {id}")))?;
        extract.node(id, (lat, lon), &tags);
        Ok(())
    }
    for element in block.elements() {
        let mut held = extract.nodes.len() + extract.refs.len();
        match element {
            Element::Node(at) => node(extract, at.id(), at.lat(), at.lon(), at.tags().collect())?,
            Element::DenseNode(at) => node(extract, at.id(), at.lat(), at.lon(), at.tags().collect())?,
            Element::Way(way) => {
                held += way.raw_refs().len();
                extract.way(way.refs().take(most), &way.tags().collect());
            }
            Element::Relation(relation) => extract.relation(&relation.tags().collect()),
        }
        if held > most {
            return Err(FileError::new("the PBF unpacks to far more than any real map of its size"));
        }
    }
    Ok(())
}
