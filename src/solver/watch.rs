//! What ends a search early: the clock, a cancellation, or the memory limit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::Settings;

/// Stops a search from another thread. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes the search return the best that it has so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why a search ended without a proof. Every phase passes it up, so nothing half done is taken for whole.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Halt {
    Time,
    Cancelled,
    Memory,
    /// The costs could overflow.
    Overflow,
    /// The verifier disagrees with the search.
    Fault(String),
}

pub(super) struct Watch {
    deadline: Instant,
    cancel: Cancel,
    free_bytes: AtomicUsize,
}

/// Memory that counts against the limit until this is dropped.
pub(super) struct Lease<'a> {
    watch: &'a Watch,
    bytes: usize,
}

impl Watch {
    pub fn new(began: Instant, settings: &Settings, cancel: &Cancel) -> Watch {
        Watch {
            deadline: began + Duration::from_secs_f64(settings.time_limit),
            cancel: cancel.clone(),
            free_bytes: AtomicUsize::new(settings.memory_limit.saturating_mul(1_000_000)),
        }
    }

    pub fn check(&self) -> Result<(), Halt> {
        if self.cancel.is_cancelled() {
            Err(Halt::Cancelled)
        } else if Instant::now() >= self.deadline {
            Err(Halt::Time)
        } else {
            Ok(())
        }
    }

    /// Checks on one turn in a thousand of a tight loop.
    #[inline]
    pub fn tick(&self, turn: usize) -> Result<(), Halt> {
        if turn % 1024 == 1023 { self.check() } else { Ok(()) }
    }

    pub fn free_bytes(&self) -> usize {
        self.free_bytes.load(Ordering::Relaxed)
    }

    pub fn lease(&self, bytes: usize) -> Result<Lease<'_>, Halt> {
        let mut lease = Lease { watch: self, bytes: 0 };
        lease.resize(bytes)?;
        Ok(lease)
    }
}

impl Lease<'_> {
    pub fn resize(&mut self, bytes: usize) -> Result<(), Halt> {
        let left = |free: usize| (free + self.bytes).checked_sub(bytes);
        self.watch.free_bytes.fetch_update(Ordering::Relaxed, Ordering::Relaxed, left).map_err(|_| Halt::Memory)?;
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.watch.free_bytes.fetch_add(self.bytes, Ordering::Relaxed);
    }
}
