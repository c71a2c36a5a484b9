//! The planner node: it carries messages to the tracker, and the tracker's decisions to ROS.
//!
//! Everything that arrives joins one queue of [`Event`]s, in order. Searches, markers and the state file each run on
//! threads of their own, so nothing that is slow stands between a closure and the new path.

mod action;
mod clicks;
mod events;
mod health;
mod inputs;
mod latest;
mod outputs;
mod parameters;
mod read;
mod write;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

use super::kit::{self, Clock, Failure, Locator, Ros, Sighting};
use crate::terrain::Datum;
use crate::terrain::update::Time;
use crate::tracking::{Now, Tracker};
use action::ActionServer;
use clicks::Clicks;
use events::Event;
use health::Health;
use outputs::Outlets;
use parameters::NodeParameters;

/// How many events are merged before the tracker decides, so that a flood cannot put off a stop.
const BATCH: usize = 1000;

struct Node {
    parameters: NodeParameters,
    tracker: Tracker,
    clock: Clock,
    started: Instant,
    events: UnboundedSender<Event>,
    locator: Locator,
    /// What the tracker was last told of the vehicle, or why there is nothing to tell.
    sighting: Result<Sighting, String>,
    /// The graph's frame and datum.
    site: Option<(String, Option<Datum>)>,
    /// Updates with positions, waiting for a first graph to say which frame those are wanted in.
    early_updates: Vec<r2r::antroute::msg::GraphUpdate>,
    actions: ActionServer,
    clicks: Clicks,
    health: Health,
    outlets: Outlets,
}

/// Runs the program.
pub fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    restrain_allocator();
    kit::run("antroute", serve)
}

/// Left alone, glibc keeps what each thread has ever used, which after one large graph is a third of the node's heap.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn restrain_allocator() {
    // SAFETY: these calls only set numbers, and no other thread is allocating yet.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 2);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 256 << 10);
    }
}

async fn serve(mut ros: Ros) -> Result<(), Failure> {
    let mut parameters = ros.parameters::<NodeParameters>()?;
    let (events, mut queue) = unbounded_channel();
    let mut node = Node::new(&mut ros, parameters.borrow_and_update().clone(), events)?;
    let mut spinning = ros.spin();
    let (locator, mut batch) = (node.locator.clone(), Vec::new());
    loop {
        let patience = node.decide();
        tokio::select! {
            () = spinning.interrupted() => break,
            _ = queue.recv_many(&mut batch, BATCH) => {}
            () = locator.changed() => {}
            Ok(()) = parameters.changed() => {}
            () = tokio::time::sleep(patience) => {}
        }
        // Whatever woke us, a goal must meet the parameters and the pose that came before it.
        node.configure(&parameters.borrow_and_update());
        node.look();
        batch.drain(..).for_each(|event| node.handle(event));
    }
    node.shut_down();
    Ok(())
}

impl Node {
    fn new(ros: &mut Ros, parameters: NodeParameters, events: UnboundedSender<Event>) -> Result<Node, Failure> {
        // The action appears last, so that a client which has found it can rely on all the rest.
        let graph = parameters.read_graph().transpose()?;
        let (outlets, health, locator) =
            (Outlets::new(ros, &parameters, &events)?, Health::new(ros)?, Locator::new(ros)?);
        events::listen(ros, &events)?;
        let mut node = Node {
            actions: ActionServer::new(ros, "plan_mission", &events)?,
            tracker: Tracker::new(parameters.rules.clone()),
            clock: ros.clock.clone(),
            started: Instant::now(),
            sighting: Err("there is no graph yet, and so no frame to find the vehicle in".into()),
            site: None,
            early_updates: Vec::new(),
            clicks: Clicks::default(),
            parameters,
            events,
            locator,
            health,
            outlets,
        };
        node.restore()?;
        match graph {
            Some(graph) => node.take_graph(Ok(graph), "graph_file"),
            None => kit::log::info("waiting for a graph on terrain_graph, or in the parameter graph_file"),
        }
        Ok(node)
    }

    fn now(&self) -> Now {
        Now { clock: read::time(&self.clock.stamp()).unwrap_or(Time(0)), wall: self.started.elapsed() }
    }

    fn frame(&self) -> &str {
        self.site.as_ref().map_or("map", |(frame, _)| frame)
    }

    /// Carries out the tracker's decisions, and says how long the next ones can wait.
    fn decide(&mut self) -> Duration {
        for output in self.tracker.poll(self.now()) {
            self.carry_out(output);
        }
        self.report().min(self.tracker.patience())
    }
}
