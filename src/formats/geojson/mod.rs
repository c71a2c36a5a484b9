//! GeoJSON: Nav2's route graphs, and plain lines in longitude and latitude.

mod columns;
mod features;
mod lines;
mod nav2;
mod nav2_writer;

pub(super) use nav2_writer::write_nav2;
use rustc_hash::FxHashSet;

use super::draft::{Draft, Job};
use super::{Result, document};

/// The format's name, and the graph.
pub(super) fn read(text: &str, job: &Job) -> Result<(&'static str, Draft)> {
    let collection = document::parse(text, |reader| features::read(reader, job))?;
    if collection.features.iter().any(|feature| feature.properties.get("startid").is_some()) {
        return Ok(("Nav2 route graph", nav2::draft(&collection, &job.options.vehicle)?));
    }
    Ok(("GeoJSON lines", lines::draft(&collection)?))
}

/// Hands out ids: the one wished for if it is still free, and otherwise one that nobody wishes for.
struct Ids {
    wished: FxHashSet<u64>,
    unclaimed: FxHashSet<u64>,
    last_fresh: u64,
}

impl Ids {
    fn new(wishes: impl Iterator<Item = u64>) -> Ids {
        let wished: FxHashSet<_> = wishes.collect();
        // Fresh ids follow the highest, unless that would take them beyond Nav2's 32 bits.
        let last_fresh = wished.iter().copied().filter(|&id| id < 1 << 31).max().unwrap_or(0);
        Ids { unclaimed: wished.clone(), wished, last_fresh }
    }

    fn take(&mut self, wish: Option<u64>) -> u64 {
        wish.filter(|id| self.unclaimed.remove(id)).unwrap_or_else(|| {
            self.last_fresh += 1;
            while self.wished.contains(&self.last_fresh) {
                self.last_fresh += 1;
            }
            self.last_fresh
        })
    }
}
