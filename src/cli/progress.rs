//! A bar on the terminal for work that runs long. Elsewhere, and for quick work, it costs next to nothing.

use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::printable;

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const STEPS: f64 = 1000.0;

/// The bar goes when this is dropped.
pub(super) struct Progress(Option<Shown>);

struct Shown {
    bar: ProgressBar,
    /// Dropping it ends the painter.
    alive: Sender<()>,
    painter: JoinHandle<()>,
}

impl Progress {
    /// With a time limit in `seconds` the bar fills by itself.
    pub fn new(message: impl FnOnce() -> String, seconds: Option<f64>) -> Progress {
        static IS_WATCHED: LazyLock<bool> = LazyLock::new(|| std::io::stderr().is_terminal());
        if !*IS_WATCHED {
            return Progress(None);
        }
        let style = ProgressStyle::with_template("[{bar:30}] {elapsed:>3} {wide_msg}").expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(STEPS as u64), ProgressDrawTarget::hidden());
        let bar = bar.with_style(style.progress_chars("=> ")).with_message(printable(&message()));
        let ((alive, ended), painted) = (mpsc::channel::<()>(), bar.clone());
        let painter = std::thread::spawn(move || {
            let mut wait = DELAY;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                if std::mem::replace(&mut wait, TICK) == DELAY {
                    painted.set_draw_target(ProgressDrawTarget::stderr());
                }
                if let Some(seconds) = seconds {
                    painted.set_position((painted.elapsed().as_secs_f64() / seconds * STEPS) as u64);
                }
                painted.tick();
            }
            painted.finish_and_clear();
        });
        Progress(Some(Shown { bar, alive, painter }))
    }

    /// Sets the share that is done.
    pub fn advance(&self, share: f64) {
        let position = (share * STEPS) as u64;
        if let Some(shown) = self.0.as_ref().filter(|shown| shown.bar.position() != position) {
            shown.bar.set_position(position);
        }
    }

    pub fn say(&self, message: impl FnOnce() -> String) {
        if let Some(shown) = &self.0 {
            shown.bar.set_message(printable(&message()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Shown { alive, painter, .. }) = self.0.take() {
            drop(alive);
            _ = painter.join();
        }
    }
}
