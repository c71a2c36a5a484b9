//! Remembers the prefixes that were searched. Another that ends at the same stop, with the same stops left and no
//! less spent of anything, cannot lead to a better route.
//!
//! This holds only while the prefix alone decides what is left: no optional nodes, and no other kind of decision.

use rustc_hash::FxHashMap;

use super::prefix::Prefix;
use crate::solver::NONE;
use crate::solver::watch::{Halt, Lease, Watch};

/// Larger tables would take longer to grow than the time limit may overshoot.
const MOST_PER_TABLE: usize = 1 << 15;

pub(super) struct Dominance<'a> {
    /// By tip, then by the stops left: the newest entry.
    newest: Vec<FxHashMap<(usize, usize), u32>>,
    /// By entry: the one before it for the same state, and its totals.
    older: Vec<u32>,
    totals: Vec<i64>,
    is_full: bool,
    lease: Lease<'a>,
}

impl<'a> Dominance<'a> {
    pub fn new(keys: usize, watch: &'a Watch) -> Result<Self, Halt> {
        let newest = vec![FxHashMap::default(); keys];
        Ok(Dominance { newest, older: Vec::new(), totals: Vec::new(), is_full: false, lease: watch.lease(0)? })
    }

    /// Whether the prefix is dominated. If not, it is remembered while there is room.
    pub fn rejects(&mut self, prefix: &Prefix) -> bool {
        let key = match prefix.left[..] {
            [low] => (low, 0),
            [low, high] => (low, high),
            _ => return false,
        };
        let (dims, table) = (prefix.totals.len(), &mut self.newest[prefix.tip]);
        let newest = table.get(&key).copied().unwrap_or(NONE);
        let mut entry = newest as usize;
        while let Some(&older) = self.older.get(entry) {
            let known = &mut self.totals[entry * dims..][..dims];
            if known.iter().zip(&prefix.totals).all(|(known, new)| known <= new) {
                return true;
            }
            if known.iter().zip(&prefix.totals).all(|(known, new)| new <= known) {
                known.copy_from_slice(&prefix.totals);
                return false;
            }
            entry = older as usize;
        }
        if self.older.len() % 1024 == 1023 && !self.is_full {
            self.is_full = self.lease.resize(self.older.len() * (72 + 16 * dims)).is_err();
        }
        if !self.is_full && table.len() < MOST_PER_TABLE {
            table.insert(key, self.older.len() as u32);
            self.older.push(newest);
            self.totals.extend_from_slice(&prefix.totals);
        }
        false
    }
}
