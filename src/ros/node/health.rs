//! Tells people and tools what was refused and what is amiss: the log, `/diagnostics` and `terrain_receipts`.

use std::time::{Duration, Instant};

use r2r::antroute::msg::MissionStatus;
use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};

use crate::ros::kit::{Failure, LATCHED, Outlet, RELIABLE, Ros, convert, log};
use crate::terrain::Graph;

const OK: u8 = DiagnosticStatus::OK as u8;
const WARN: u8 = DiagnosticStatus::WARN as u8;
const ERROR: u8 = DiagnosticStatus::ERROR as u8;

const PERIOD: Duration = Duration::from_secs(1);
/// How long a refusal stays in the diagnostics. The same one is logged only once in that time.
const LINGER: Duration = Duration::from_secs(10);

pub(super) struct Health {
    diagnostics: Outlet<DiagnosticArray>,
    receipts: Outlet<DiagnosticStatus>,
    node: String,
    /// A level and a sentence.
    graph: (u8, String),
    warning: Option<(Instant, String)>,
    state_file_fault: Option<String>,
    updates_taken: u64,
    updates_refused: u64,
    /// None when they are due at once.
    sent: Option<Instant>,
}

impl Health {
    pub fn new(ros: &mut Ros) -> Result<Health, Failure> {
        Ok(Health {
            diagnostics: ros.publish("/diagnostics", RELIABLE)?,
            receipts: ros.publish("terrain_receipts", LATCHED.keep_last(16))?,
            node: ros.node.fully_qualified_name()?,
            graph: (WARN, "no graph yet".into()),
            warning: None,
            state_file_fault: None,
            updates_taken: 0,
            updates_refused: 0,
            sent: None,
        })
    }

    pub fn warn(&mut self, warning: String) {
        if self.recent_warning() != Some(&warning) {
            log::warn(&warning);
            (self.warning, self.sent) = (Some((Instant::now(), warning)), None);
        }
    }

    fn recent_warning(&self) -> Option<&String> {
        self.warning.as_ref().filter(|(at, _)| at.elapsed() < LINGER).map(|(_, warning)| warning)
    }

    pub fn graph_arrived(&mut self, name: &str, graph: Result<&Graph, &String>) {
        let size = |graph: &Graph| format!("{} vertices and {} edges", graph.vertex_count(), graph.edge_count());
        let news = match graph {
            Ok(graph) => (OK, format!("a graph of {} in the frame {:?}", size(graph), graph.frame())),
            Err(fault) => (ERROR, format!("a graph was refused, and any earlier one stays: {fault}")),
        };
        if news != self.graph {
            if news.0 == OK { log::info(format!("planning on {}", news.1)) } else { log::error(&news.1) }
        }
        self.receipts.send(&self.entry(name.into(), news.0, &news.1));
        (self.graph, self.sent) = (news, None);
    }

    /// An update that names its `source` gets a receipt.
    pub fn update_arrived(&mut self, source: Option<String>, taken: Result<(), String>) {
        if let Some(source) = &source {
            let (level, message) = taken.as_ref().map_or_else(|fault| (ERROR, fault.as_str()), |()| (OK, ""));
            self.receipts.send(&self.entry(source.clone(), level, message));
        }
        let Err(fault) = taken else { return self.updates_taken += 1 };
        self.updates_refused += 1;
        let from = source.map(|source| format!(" from {source:?}")).unwrap_or_default();
        self.warn(format!("an update{from} was refused: {fault}"));
    }

    pub fn saved(&mut self, saved: Result<(), String>) {
        if let Some(fault) = saved.as_ref().err().filter(|_| self.state_file_fault.is_none()) {
            log::error(format!("the state is not being saved: {fault}"));
        }
        self.state_file_fault = saved.err();
    }

    fn entry(&self, name: String, level: u8, message: &str) -> DiagnosticStatus {
        DiagnosticStatus {
            level,
            name,
            message: convert::text(message),
            hardware_id: self.node.clone(),
            values: Vec::new(),
        }
    }

    pub fn report(&mut self, status: &MissionStatus, pose_fault: Option<&String>) {
        if self.sent.is_some_and(|sent| sent.elapsed() < PERIOD) {
            return;
        }
        let part =
            |part: &str, level, message: &str| self.entry(format!("{}: {part}", &self.node[1..]), level, message);
        let fine_unless = |name, fault: Option<&String>, level| {
            fault.map_or(part(name, OK, "fine"), |fault| part(name, level, fault))
        };
        let stopped = [MissionStatus::NO_ROUTE as u8, MissionStatus::NO_POSE as u8, MissionStatus::PAUSED as u8];
        let counts = [("updates taken", self.updates_taken), ("updates refused", self.updates_refused)];
        let values = counts.map(|(key, count)| KeyValue { key: key.into(), value: count.to_string() }).into();
        let parts = vec![
            part("graph", self.graph.0, &self.graph.1),
            DiagnosticStatus { values, ..fine_unless("input", self.recent_warning(), WARN) },
            fine_unless("pose", pose_fault, WARN),
            part("mission", if stopped.contains(&status.state) { WARN } else { OK }, &status.message),
            fine_unless("state file", self.state_file_fault.as_ref(), ERROR),
        ];
        self.diagnostics.send(&DiagnosticArray { header: status.header.clone(), status: parts });
        self.sent = Some(Instant::now());
    }
}
