//! The published graph, all that has been said of it since, and the live graph that follows from the two.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use super::changes::same_layout;
use super::closure::Block;
use super::register::{EdgeRecord, Existence};
use super::{Changes, Closure, RoadMark, Time, Update};
use crate::terrain::{Edge, EdgeIx, Graph, Metrics, Vertex};

/// How many removed edges, removed vertices and closures of vanished roads are remembered, each.
pub(super) const MAX_GHOSTS: usize = 4096;

#[derive(Debug, Default)]
pub(crate) struct Atlas {
    pub(super) published: Option<Arc<Graph>>,
    pub(super) live: Option<Arc<Graph>>,
    pub(super) edges: BTreeMap<u64, EdgeRecord>,
    pub(super) vertices: BTreeMap<u64, Existence<Vertex>>,
    pub(super) closures: BTreeMap<u64, Closure>,
    /// Closures of roads that this graph lacks, and an update or a later graph may bring.
    dormant: Vec<Closure>,
    /// Those of the published graph and of the updates.
    pub(super) metrics: Metrics,
    /// Updates that name what the graph lacks so far, and when they came.
    pub(super) early: VecDeque<(Time, Update)>,
    /// The ids of the edges that the live graph has yet to follow.
    pub(super) touched: BTreeSet<u64>,
    pub(super) must_rebuild: bool,
    pub(super) closures_changed: bool,
    /// When the next block lapses.
    pub(super) next_lapse: Option<Time>,
    /// The last stamp that was given to an update without one.
    pub(super) last_stamp: Time,
}

impl Atlas {
    /// As of the last [`settle`](Self::settle).
    pub fn graph(&self) -> Option<&Arc<Graph>> {
        self.live.as_ref()
    }

    /// Replaces the graph, and with it what updates have said, but for closures and the certainty of driven edges.
    pub fn publish(&mut self, now: Time, graph: Graph) {
        let driven = self.edges.iter().filter(|(_, record)| record.driven).filter_map(|(&id, _)| {
            let before = self.live.as_ref()?;
            RoadMark::new(before, before.find_edge(id)?).find(&graph).first().map(|way| graph.edge_id(way.edge()))
        });
        self.edges = driven.map(|id| (id, EdgeRecord::driven())).collect();
        self.vertices.clear();
        let mut closures = std::mem::take(&mut self.dormant);
        closures.extend(std::mem::take(&mut self.closures).into_values());
        self.carry(now, closures, &graph);
        self.metrics = graph.metrics().clone();
        let is_first = self.published.replace(Arc::new(graph)).is_none();
        (self.must_rebuild, self.closures_changed) = (true, true);
        if is_first {
            self.early.iter_mut().for_each(|(came, _)| *came = now);
        }
    }

    /// Puts closures on the edges of a graph that carry their roads. One whose road is not there lies dormant.
    fn carry(&mut self, now: Time, closures: Vec<Closure>, graph: &Graph) {
        let mut carried: BTreeMap<EdgeIx, Closure> = BTreeMap::new();
        for closure in closures {
            let edges = closure.cover(now, graph);
            edges.iter().for_each(|&edge| carried.entry(edge).or_insert(Closure::NONE).join(&closure, now));
            if edges.is_empty() && closure.road.is_some() && closure.is_standing(now) && self.dormant.len() < MAX_GHOSTS
            {
                self.dormant.push(closure);
            }
        }
        for (edge, closure) in carried {
            let held = self.closures.entry(graph.edge_id(edge)).or_insert(Closure::NONE);
            held.merge(&closure);
            held.road = Some(RoadMark::new(graph, edge));
            // This has `settle` look at every closure anew.
            self.next_lapse = Some(now);
        }
    }

    /// Takes up closures from [`standing`](Self::standing), for the next graph that is published.
    pub fn restore(&mut self, closures: Vec<Closure>) {
        self.dormant = closures;
    }

    pub fn standing(&self, now: Time) -> Vec<Closure> {
        self.closures.values().chain(&self.dormant).filter(|closure| closure.is_standing(now)).cloned().collect()
    }

    /// The standing closures as an update, with their own stamps.
    pub fn repeat(&self, now: Time) -> Option<Update> {
        let news =
            self.closures.iter().flat_map(|(&id, closure)| closure.standing(now).filter_map(move |it| it.news(id)));
        Some(Update { edges: news.collect(), repeated: true, ..Update::default() }).filter(|it| !it.edges.is_empty())
    }

    /// The blocks that close an edge: its own, and those of its twin that cover the whole road, even if that is gone.
    fn blocks(&self, now: Time, graph: &Graph, edge: EdgeIx) -> impl Iterator<Item = &Block> {
        let id = graph.edge_id(edge);
        let removed_twin = || self.published_twin(id).filter(|&twin| graph.find_edge(twin).is_none());
        let twin = graph.twin(edge).map(|twin| graph.edge_id(twin)).or_else(removed_twin);
        let (own, twin) = (self.closures.get(&id), twin.and_then(|twin| self.closures.get(&twin)));
        let reopened = own.and_then(|own| own.reopened);
        let shared = twin.into_iter().flat_map(move |twin| twin.standing(now));
        let shared = shared.filter(move |block| block.whole_road && Some(block.stamp) >= reopened);
        own.into_iter().flat_map(move |own| own.standing(now)).chain(shared)
    }

    fn published_twin(&self, id: u64) -> Option<u64> {
        let published = self.published.as_ref()?;
        Some(published.edge_id(published.twin(published.find_edge(id)?)?))
    }

    /// Where the obstacles on an edge of the live graph stand, as far as that is known.
    pub fn obstacles(&self, now: Time, edge: EdgeIx) -> Vec<[f64; 2]> {
        self.live.iter().flat_map(|graph| self.blocks(now, graph, edge)).filter_map(|block| block.obstacle).collect()
    }

    /// An edge of the live graph has been driven from end to end, so its road is certain.
    pub fn confirm(&mut self, edge: EdgeIx) {
        let Some(graph) = &self.live else { return };
        for edge in std::iter::once(edge).chain(graph.twin(edge)) {
            self.edges.entry(graph.edge_id(edge)).or_default().driven = true;
            self.touched.insert(graph.edge_id(edge));
        }
    }

    pub fn has_lapses(&self) -> bool {
        self.next_lapse.is_some()
    }

    /// Moves every stamp, when the clock has been set back, so that what comes next is still newer.
    pub fn shift(&mut self, seconds: f64) {
        self.closures.values_mut().chain(&mut self.dormant).for_each(|closure| closure.shift(seconds));
        (self.edges.values_mut().flat_map(EdgeRecord::stamps))
            .chain(self.vertices.values_mut().flat_map(Existence::stamps))
            .chain(self.early.iter_mut().flat_map(|(came, update)| update.stamps().chain([came])))
            .chain(&mut self.next_lapse)
            .chain([&mut self.last_stamp])
            .for_each(|stamp| *stamp = stamp.plus(seconds));
    }

    /// The clock is heard for the first time. What came before with no stamp of its own counts from now, not from 0.
    pub fn start_clock(&mut self, now: Time) {
        let (unheard, seconds) = (self.last_stamp, now.since(Time::default()));
        if unheard == Time::default() {
            return;
        }
        self.closures.values_mut().chain(&mut self.dormant).for_each(|closure| closure.prolong(unheard, seconds));
        let stamps = self.early.iter_mut().flat_map(|(came, update)| update.stamps().chain([came]));
        stamps.filter(|stamp| **stamp <= unheard).for_each(|stamp| *stamp = stamp.plus(seconds));
        self.last_stamp = unheard.plus(seconds);
    }

    /// Brings the live graph up to date, once for any number of updates.
    pub fn settle(&mut self, now: Time) -> Changes {
        let Some(published) = self.published.clone() else { return Changes::default() };
        let rebuilt = std::mem::take(&mut self.must_rebuild).then(|| self.rebuild(&published));
        if let Some(graph) = &rebuilt {
            let dormant = std::mem::take(&mut self.dormant);
            self.carry(now, dormant, graph);
        }
        if self.next_lapse.is_some_and(|lapse| lapse <= now) {
            let blocks = self.closures.values().flat_map(|closure| closure.standing(now));
            self.next_lapse = blocks.map(|block| block.until).filter(|&until| until != Time::NEVER).min();
            self.touched.extend(self.closures.keys());
            self.closures_changed = true;
        }
        let mut changes = Changes { closures: std::mem::take(&mut self.closures_changed), ..Changes::default() };
        let is_rebuilt = rebuilt.is_some();
        let mut graph = match (rebuilt, &self.live) {
            (Some(graph), _) => graph,
            (None, Some(live)) if !self.touched.is_empty() => Graph::clone(live),
            _ => return changes,
        };
        let touched = std::mem::take(&mut self.touched);
        touched.iter().filter(|&&id| graph.find_edge(id).is_none()).for_each(|&id| self.mark_removed(&published, id));
        let touched = touched
            .into_iter()
            .filter_map(|id| graph.find_edge(id).or_else(|| graph.find_edge(self.published_twin(id)?)));
        let touched: BTreeSet<EdgeIx> =
            touched.flat_map(|edge| std::iter::once(edge).chain(graph.twin(edge))).collect();
        for &edge in &touched {
            self.follow(now, &mut graph, edge);
        }
        match self.live.take() {
            Some(before) if !same_layout(&before, &graph) => changes.relaid = Some(before),
            Some(before) if is_rebuilt => changes.compare(&before, &graph, graph.edges()),
            Some(before) => changes.compare(&before, &graph, touched),
            None => {}
        }
        self.live = Some(Arc::new(graph));
        changes
    }

    fn follow(&mut self, now: Time, graph: &mut Graph, edge: EdgeIx) {
        let id = graph.edge_id(edge);
        // Each update was checked, but two together may still overflow a derived cost: such an edge cannot be driven.
        let is_sound = self.edge(id).is_some_and(|described| graph.revise(edge, &described).is_ok());
        if !is_sound || self.blocks(now, graph, edge).next().is_some() {
            graph.set_blocked(edge, true);
        }
        let may_have_moved =
            !self.vertices.is_empty() || self.edges.get(&id).is_some_and(|it| it.existence.newest().is_some());
        if let Some(closure) = self.closures.get_mut(&id).filter(|closure| may_have_moved || closure.road.is_none()) {
            closure.road = Some(RoadMark::new(graph, edge));
        }
    }

    /// Notes where a closed edge lay before it was removed, since the next graph may bring it back.
    fn mark_removed(&mut self, published: &Graph, id: u64) {
        if let Some(closure) = self.closures.get_mut(&id).filter(|closure| closure.road.is_none()) {
            closure.road = published.find_edge(id).map(|edge| RoadMark::new(published, edge));
        }
    }

    /// A vertex as last added or published, even if it has been removed since.
    pub(super) fn vertex(&self, id: u64) -> Option<&Vertex> {
        let added = self.vertices.get(&id).and_then(|vertex| vertex.added.since(None));
        added.or_else(|| self.published.as_ref().and_then(|graph| Some(graph.vertex(graph.find_vertex(id)?))))
    }

    /// Likewise an edge, with its latest costs but not its closures.
    pub(super) fn edge(&self, id: u64) -> Option<Edge> {
        let record = self.edges.get(&id);
        let added = record.and_then(|record| record.existence.added.since(None)).cloned();
        let edge = added.or_else(|| self.published.as_ref().and_then(|it| Some(it.describe(it.find_edge(id)?))))?;
        Some(match record {
            Some(record) => record.apply(edge),
            None => edge,
        })
    }
}
