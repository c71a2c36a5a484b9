//! Starts a node, spins it on a thread of its own, and ends it cleanly on Ctrl-C or SIGTERM.
//!
//! A program first creates its topics, services and parameters on a [`Ros`], then calls [`Ros::spin`] and serves them
//! in one `select!` loop.

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use futures::{FutureExt, Stream, StreamExt};
use tokio::signal::unix::{Signal, SignalKind, signal};

use super::{Clock, log, parameters};

/// How long the spinning thread sleeps when nothing arrives, and so how long it takes to notice that it should end.
const SPIN_WAIT: Duration = Duration::from_millis(250);
/// How long the last messages get to reach their readers before the node goes.
const FAREWELL: Duration = Duration::from_millis(100);
/// Bytes of stack for a blocking task: as much as a main thread has, since an overflow cannot be caught.
const STACK: usize = 8 << 20;

/// Why a program cannot go on. A `String` or any error converts to it with `?`.
pub(crate) type Failure = Box<dyn std::error::Error>;

/// A node that is being set up.
pub(crate) struct Ros {
    pub node: r2r::Node,
    pub clock: Clock,
    /// Each empties one of r2r's streams.
    pumps: Vec<Box<dyn FnMut() + Send>>,
    signals: [Signal; 2],
}

/// A node that is receiving. Dropping this ends it.
pub(crate) struct Spinning {
    signals: [Signal; 2],
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

/// Runs `program` as the node `name`, which `--ros-args` may rename and move. A failure is logged, and exits with 1.
pub(crate) fn run(name: &str, program: impl AsyncFnOnce(Ros) -> Result<(), Failure>) -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(STACK).build();
    let outcome = runtime.map_err(Failure::from).and_then(|runtime| {
        let outcome = runtime.block_on(async { program(Ros::start(name)?).await });
        // A search that is still running is not waited for.
        runtime.shutdown_background();
        outcome
    });
    outcome.map_or_else(
        |failure| {
            log::error(failure);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

impl Ros {
    fn start(name: &str) -> Result<Ros, Failure> {
        let signals = [signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?];
        let mut node = r2r::Node::create(context()?, name, "")?;
        log::attach(&mut node)?;
        parameters::correct(&node)?;
        let clock = Clock::of(&mut node)?;
        Ok(Ros { node, clock, pumps: Vec::new(), signals })
    }

    /// Hands each item of one of r2r's streams to `handle`, on the spinning thread. It must not block.
    ///
    /// Such a stream holds ten items and then drops the newest. It gains at most one in each spin, and is emptied
    /// after each, so here it loses nothing.
    pub fn pump<T>(
        &mut self,
        mut stream: impl Stream<Item = T> + Unpin + Send + 'static,
        mut handle: impl FnMut(T) + Send + 'static,
    ) {
        self.pumps.push(Box::new(move || {
            while let Some(Some(item)) = stream.next().now_or_never() {
                handle(item);
            }
        }));
    }

    /// Begins to receive.
    pub fn spin(self) -> Spinning {
        let Ros { mut node, mut pumps, signals, .. } = self;
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = stop.clone();
        let thread = thread::spawn(move || {
            let _guard = AbortOnPanic;
            while !stopped.load(Ordering::Relaxed) {
                node.spin_once(SPIN_WAIT);
                pumps.iter_mut().for_each(|pump| pump());
            }
        });
        Spinning { signals, stop, thread: Some(thread) }
    }
}

impl Spinning {
    /// Completes on Ctrl-C or SIGTERM. Publishing still works afterwards, for a last word.
    pub async fn interrupted(&mut self) {
        let [interrupt, terminate] = &mut self.signals;
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    }
}

impl Drop for Spinning {
    fn drop(&mut self) {
        thread::sleep(FAREWELL);
        self.stop.store(true, Ordering::Relaxed);
        self.thread.take().map(JoinHandle::join);
    }
}

/// A node that has gone deaf must not keep up its heartbeat.
struct AbortOnPanic;

impl Drop for AbortOnPanic {
    fn drop(&mut self) {
        if thread::panicking() {
            std::process::abort();
        }
    }
}

/// r2r panics on faulty `--ros-args`; this makes an error of that.
fn context() -> Result<r2r::Context, Failure> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let context = std::panic::catch_unwind(r2r::Context::create);
    std::panic::set_hook(report);
    let refusal = |panic| format!("ROS did not start: {}", super::convert::panic_message(panic));
    Ok(context.map_err(refusal)??)
}
