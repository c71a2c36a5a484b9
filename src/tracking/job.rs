//! A search, to be run away from the tracker.

#[derive(Debug)]
pub(crate) struct Job;

/// Something that a job has found. Hand it to [`Tracker::found`](super::Tracker::found).
#[derive(Debug)]
pub(crate) struct Finding;

impl Job {
    /// Searches, and sends what it finds as it goes. A panic is caught, and sent as a failure.
    pub fn run(self, _send: &mut dyn FnMut(Finding)) {}
}
