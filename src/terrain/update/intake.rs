//! Checks an update as a whole, and only then records it.

use std::collections::BTreeMap;

use super::closure::Block;
use super::landmark::TIE;
use super::register::EdgeRecord;
use super::{Atlas, Closure, EdgeAction, EdgeNews, Time, Update};
use crate::terrain::{Edge, EdgeIx, Graph, Metrics, Vertex};

/// The most metres between a position and the road that it stands for.
const MAX_DISTANCE: f64 = 500.0;
/// Seconds for which an update that names something unknown waits for it to be added.
const PATIENCE: f64 = 10.0;
/// How many updates may wait.
const MAX_EARLY: usize = 10_000;

enum Refusal {
    /// It names something that may yet arrive.
    Early(String),
    Bad(String),
}

impl Atlas {
    /// Whether an update finds its edges, by position or as twins, on a live graph that may be out of date.
    pub fn must_settle_for(&self, update: &Update) -> bool {
        update.edges.iter().any(|news| news.edge.is_none() || (news.whole_road && self.must_rebuild))
    }

    /// Records an update for the next [`settle`](Self::settle), or says why none of it holds.
    /// Where a position is as near to several roads, a block falls on one that `is_ahead`.
    pub fn receive(&mut self, now: Time, mut update: Update, is_ahead: &dyn Fn(EdgeIx) -> bool) -> Result<(), String> {
        let has_graph = self.live.is_some();
        match self.take(now, &update, is_ahead) {
            Ok(()) if update.add_edges.is_empty() && update.add_vertices.is_empty() => Ok(()),
            Ok(()) => {
                self.retry(now);
                Ok(())
            }
            Err(Refusal::Bad(fault)) => Err(fault),
            Err(Refusal::Early(fault)) => {
                let is_copy = |held: &Update| *held == update || (held.repeated && held.edges == update.edges);
                self.early.retain(|(came, held)| (!has_graph || now.since(*came) <= PATIENCE) && !is_copy(held));
                if self.early.len() >= MAX_EARLY {
                    return Err(format!("{fault}, and {MAX_EARLY} updates are waiting already"));
                }
                update.stamp = update.stamp.or_else(|| Some(self.fresh_stamp(now)));
                self.early.push_back((now, update));
                if has_graph { Err(fault) } else { Ok(()) }
            }
        }
    }

    /// Records the waiting updates that now make sense. Returns the faults of the others.
    pub fn retry(&mut self, now: Time) -> Vec<String> {
        let mut faults = Vec::new();
        loop {
            let (waiting, mut has_grown) = (std::mem::take(&mut self.early), false);
            for (came, update) in waiting.into_iter().filter(|(came, _)| now.since(*came) <= PATIENCE) {
                match self.take(now, &update, &|_| false) {
                    Ok(()) => has_grown |= !(update.add_edges.is_empty() && update.add_vertices.is_empty()),
                    Err(Refusal::Bad(fault)) => faults.push(fault),
                    Err(Refusal::Early(fault)) => {
                        faults.push(fault);
                        self.early.push_back((came, update));
                    }
                }
            }
            if !has_grown {
                return faults;
            }
        }
    }

    fn fresh_stamp(&mut self, now: Time) -> Time {
        self.last_stamp = now.max(self.last_stamp.plus(1e-9));
        self.last_stamp
    }

    fn take(&mut self, now: Time, update: &Update, is_ahead: &dyn Fn(EdgeIx) -> bool) -> Result<(), Refusal> {
        let live = self.live.clone().ok_or_else(|| Refusal::Early("there is no graph yet".into()))?;
        let mut targets = Vec::new();
        for news in &update.edges {
            match self.targets(&live, update, news, is_ahead) {
                Err(Refusal::Early(_)) if update.repeated => {}
                found => targets.extend(found?),
            }
        }
        self.metrics = self.check(&live, update, &targets)?;

        let fresh = self.fresh_stamp(now);
        let stamp_over =
            |newest: Option<Time>| update.stamp.unwrap_or(newest.map_or(fresh, |it| fresh.max(it.plus(1e-9))));
        for &id in &update.remove_vertices {
            let vertex = self.vertices.entry(id).or_default();
            vertex.remove(stamp_over(vertex.newest()));
        }
        for vertex in &update.add_vertices {
            let record = self.vertices.entry(vertex.id).or_default();
            record.add(stamp_over(record.newest()), vertex.clone());
        }
        self.must_rebuild |= update.remove_vertices.len() + update.add_vertices.len() + update.add_edges.len() > 0;
        let (removals, rest): (Vec<_>, Vec<_>) =
            targets.into_iter().partition(|(_, news)| news.action == EdgeAction::Remove);
        for (id, news) in removals {
            let stamp = news.stamp.unwrap_or(stamp_over(self.newest(id)));
            self.edges.entry(id).or_default().existence.remove(stamp);
            self.must_rebuild = true;
        }
        for (edge, id) in update.add_edges.iter().filter_map(|edge| Some((edge, edge.id?))) {
            let ends_removed = [edge.from, edge.to].map(|end| self.vertices.get(&end).and_then(|end| end.removed));
            let stamp = stamp_over(self.newest(id).max(ends_removed[0]).max(ends_removed[1]));
            self.edges.entry(id).or_default().existence.add(stamp, edge.clone());
        }
        for (id, news) in rest {
            let twin = live.find_edge(id).and_then(|edge| live.twin(edge)).map(|twin| live.edge_id(twin));
            let stamp = news.stamp.unwrap_or(stamp_over(self.newest(id).max(twin.and_then(|twin| self.newest(twin)))));
            self.record(id, &news, stamp, if news.stamp.or(update.stamp).is_some() { stamp } else { now });
        }
        Ok(())
    }

    fn newest(&mut self, edge: u64) -> Option<Time> {
        let noted = self.edges.get_mut(&edge).and_then(|record| record.stamps().max().copied());
        noted.max(self.closures.get(&edge).and_then(Closure::newest))
    }

    /// A block's duration counts from `observed`.
    fn record(&mut self, id: u64, news: &EdgeNews, stamp: Time, observed: Time) {
        let record = self.edges.entry(id).or_default();
        let noted = record.clone();
        record.note(stamp, news);
        if news.action != EdgeAction::Change {
            let closure = self.closures.entry(id).or_insert(Closure::NONE);
            let before = closure.clone();
            if news.action == EdgeAction::Reopen {
                closure.reopen(stamp);
                record.reopened = record.reopened.max(Some(stamp));
            } else {
                let until = news.duration.map_or(Time::NEVER, |seconds| observed.plus(seconds));
                let whole_road = news.whole_road || news.position.is_some();
                closure.block(Block { stamp, until, whole_road, obstacle: news.position });
                if *closure != before && until != Time::NEVER {
                    self.next_lapse = Some(self.next_lapse.map_or(until, |next| next.min(until)));
                }
            }
            if *closure != before {
                self.closures_changed = true;
                self.touched.insert(id);
            }
        }
        self.touched.extend((*record != noted).then_some(id));
    }

    /// The ids of the edges that the news is about, each with what it says of that edge.
    fn targets(
        &self,
        live: &Graph,
        update: &Update,
        news: &EdgeNews,
        is_ahead: &dyn Fn(EdgeIx) -> bool,
    ) -> Result<Vec<(u64, EdgeNews)>, Refusal> {
        let subject = news.edge.map_or("the nearest road".into(), |id| format!("edge {id}"));
        if let Some([x, y]) = news.position.filter(|[x, y]| !(x * x + y * y).is_finite()) {
            return Err(Refusal::Bad(format!("{subject} has the position x {x:?}, y {y:?}; give finite metres")));
        }
        if let Some(seconds) = news.duration.filter(|seconds| seconds.is_nan() || *seconds < 0.0) {
            return Err(Refusal::Bad(format!("{subject} is blocked for {seconds} s; give 0 or more")));
        }
        let id = match (news.edge, news.position) {
            (Some(id), _) if self.edge(id).is_some() || update.add_edges.iter().any(|edge| edge.id == Some(id)) => id,
            (Some(id), _) => return Err(Refusal::Early(format!("edge {id} is not in the graph"))),
            (None, Some(point)) => {
                live.edge_id(self.nearest(live, point, news, news.stamp.or(update.stamp), is_ahead)?)
            }
            (None, None) => return Err(Refusal::Bad("an edge's update needs its id or a position".into())),
        };
        // A block reaches the twin through its flag, so that reopening the edge that was named opens both.
        let is_bare_block = news.action == EdgeAction::Block
            && (news.costs.len() + news.reverse_costs.len(), news.confidence, news.speed_limit) == (0, None, None);
        let covers_twin = (news.whole_road || news.edge.is_none()) && !is_bare_block;
        let twin = live.find_edge(id).and_then(|edge| live.twin(edge)).filter(|_| covers_twin);
        Ok(std::iter::once((id, news.clone())).chain(twin.map(|twin| (live.edge_id(twin), news.for_twin()))).collect())
    }

    fn nearest(
        &self,
        live: &Graph,
        [x, y]: [f64; 2],
        news: &EdgeNews,
        stamp: Option<Time>,
        is_ahead: &dyn Fn(EdgeIx) -> bool,
    ) -> Result<EdgeIx, Refusal> {
        let least = live.edges_near(x, y).next().map(|near| near.distance).filter(|least| *least <= MAX_DISTANCE);
        let tied = live.edges_near(x, y).take_while(|near| least.is_some_and(|least| near.distance <= least + TIE));
        let has_seen =
            |edge, stamp| self.closures.get(&live.edge_id(edge)).is_some_and(|it| it.has_seen([x, y], stamp));
        let rank = |&edge: &EdgeIx| {
            let is_copy = stamp.is_some() && has_seen(edge, stamp);
            let is_in_the_way = news.action != EdgeAction::Reopen && is_ahead(edge) && !live.is_blocked(edge);
            let changes = live.is_blocked(edge) == (news.action == EdgeAction::Reopen);
            (is_copy, is_in_the_way, has_seen(edge, None), changes, std::cmp::Reverse(edge))
        };
        let far = || Refusal::Bad(format!("no road lies within {MAX_DISTANCE} m of x {x}, y {y}; check the frame"));
        tied.map(|near| near.edge).max_by_key(rank).ok_or_else(far)
    }

    /// Builds the part of the graph that the update touches, as it would be. Returns the metrics with any new ones.
    fn check(&self, live: &Graph, update: &Update, targets: &[(u64, EdgeNews)]) -> Result<Metrics, Refusal> {
        let unknown = |id: u64| Refusal::Early(format!("vertex {id} is not in the graph"));
        let mut vertices: BTreeMap<u64, &Vertex> = update.add_vertices.iter().map(|it| (it.id, it)).collect();
        let known = |id: &u64| vertices.contains_key(id) || self.vertex(*id).is_some();
        update.remove_vertices.iter().find(|id| !known(id)).map_or(Ok(()), |&id| Err(unknown(id)))?;

        let moved = vertices.keys().filter_map(|&id| live.find_vertex(id)).flat_map(|vertex| live.ways_from(vertex));
        let ids = moved.map(|way| live.edge_id(way.edge())).chain(targets.iter().map(|target| target.0));
        let mut edges: BTreeMap<u64, Edge> = ids.filter_map(|id| Some((id, self.edge(id)?))).collect();
        let mut added = std::collections::BTreeSet::new();
        for edge in &update.add_edges {
            let id = edge.id.filter(|&id| added.insert(id));
            let id = id.ok_or_else(|| Refusal::Bad("each added edge needs an id of its own".into()))?;
            edges.insert(id, edge.clone());
        }
        let mut builder = Self::builder(live);
        update.add_vertices.iter().for_each(|vertex| _ = builder.vertex(vertex.clone()));
        for end in edges.values().flat_map(|edge| [edge.from, edge.to]) {
            if let std::collections::btree_map::Entry::Vacant(slot) = vertices.entry(end) {
                builder.vertex((*slot.insert(self.vertex(end).ok_or_else(|| unknown(end))?)).clone());
            }
        }
        edges.values().for_each(|edge| _ = builder.edge(edge.clone()));
        let mut part = builder.build().map_err(|error| Refusal::Bad(error.message))?;
        for &(id, ref news) in targets {
            let mut record = EdgeRecord::default();
            record.note(Time::default(), news);
            let stated =
                Edge { costs: news.costs.clone(), reverse_costs: news.reverse_costs.clone(), ..Edge::new(0, 0) };
            let (Some(index), Some(edge)) = (part.find_edge(id), edges.get(&id)) else { continue };
            for version in [stated, record.apply(edge.clone())] {
                part.revise(index, &version).map_err(|error| Refusal::Bad(error.message))?;
            }
        }
        let mut metrics = self.metrics.clone();
        match part.metrics().names().find(|name| metrics.intern(name).is_none()) {
            Some(name) => Err(Refusal::Bad(format!("{name:?} is one more than the {} metrics allowed", Metrics::MAX))),
            None => Ok(metrics),
        }
    }
}
