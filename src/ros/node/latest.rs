//! A thread for slow work of which only the newest piece matters.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// Dropping it waits until the last piece is done.
pub(super) struct Latest<T> {
    slot: Arc<Mutex<Option<T>>>,
    worker: Option<(SyncSender<()>, JoinHandle<()>)>,
}

impl<T: Send + 'static> Latest<T> {
    /// The thread lets `delay` pass before it takes up a piece.
    pub fn new(delay: Duration, mut work: impl FnMut(T) + Send + 'static) -> Self {
        let slot = Arc::new(Mutex::new(None));
        let (bell, rung) = sync_channel(1);
        let waiting = slot.clone();
        let thread = thread::spawn(move || {
            for () in rung {
                thread::sleep(delay);
                let piece = waiting.lock().unwrap_or_else(PoisonError::into_inner).take();
                piece.into_iter().for_each(&mut work);
            }
        });
        Latest { slot, worker: Some((bell, thread)) }
    }

    /// Replaces any piece that has not been begun.
    pub fn submit(&self, piece: T) {
        *self.slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(piece);
        // A full channel means that the bell has been rung already.
        self.worker.as_ref().map(|(bell, _)| bell.try_send(()));
    }
}

impl<T> Drop for Latest<T> {
    fn drop(&mut self) {
        if let Some((bell, thread)) = self.worker.take() {
            drop(bell);
            thread.join().ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_piece_is_done_last_and_before_the_end() {
        let (done, record) = std::sync::mpsc::channel();
        let latest = Latest::new(Duration::from_millis(1), move |piece| done.send(piece).unwrap());
        (0..1000).for_each(|piece| latest.submit(piece));
        drop(latest);
        let record: Vec<_> = record.try_iter().collect();
        assert!(record.is_sorted() && record.last() == Some(&999), "{record:?}");
    }
}
