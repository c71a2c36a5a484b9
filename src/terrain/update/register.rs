//! The newest word on an edge or a vertex, but for closures.

use std::collections::BTreeMap;

use super::{EdgeNews, Time};
use crate::terrain::{Edge, MetricId, Metrics, NamedCosts};

/// The newest value, if any. Of two with one stamp the greater rank wins, so the order of arrival never decides.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Register<T>(Option<(Time, T)>);

impl<T> Default for Register<T> {
    fn default() -> Self {
        Register(None)
    }
}

impl<T> Register<T> {
    pub fn offer<R: PartialOrd>(&mut self, stamp: Time, value: T, rank: impl Fn(&T) -> R) {
        let wins = |(held, old): &(Time, T)| stamp > *held || (stamp == *held && rank(&value) > rank(old));
        if self.0.as_ref().is_none_or(wins) {
            self.0 = Some((stamp, value));
        }
    }

    pub fn stamp(&self) -> Option<Time> {
        self.0.as_ref().map(|held| held.0)
    }

    /// The value, unless it is older than `since`.
    pub fn since(&self, since: Option<Time>) -> Option<&T> {
        self.0.as_ref().filter(|held| Some(held.0) >= since).map(|held| &held.1)
    }

    fn stamp_mut(&mut self) -> Option<&mut Time> {
        self.0.as_mut().map(|held| &mut held.0)
    }
}

/// Whether an edge or a vertex exists, and as what.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Existence<T> {
    pub added: Register<T>,
    /// An addition with the same stamp holds, so that one update can replace a thing.
    pub removed: Option<Time>,
}

impl<T> Default for Existence<T> {
    fn default() -> Self {
        Existence { added: Register::default(), removed: None }
    }
}

impl<T: std::fmt::Debug> Existence<T> {
    pub fn add(&mut self, stamp: Time, item: T) {
        self.added.offer(stamp, item, |item| format!("{item:?}"));
    }

    pub fn remove(&mut self, stamp: Time) {
        self.removed = self.removed.max(Some(stamp));
    }

    pub fn is_removed(&self) -> bool {
        self.removed > self.added.stamp()
    }

    pub fn newest(&self) -> Option<Time> {
        self.removed.max(self.added.stamp())
    }

    pub fn stamps(&mut self) -> impl Iterator<Item = &mut Time> {
        self.added.stamp_mut().into_iter().chain(&mut self.removed)
    }
}

/// What updates have said of one edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct EdgeRecord {
    pub existence: Existence<Edge>,
    /// By metric in lower case: forward, and in reverse.
    costs: BTreeMap<String, [Register<f64>; 2]>,
    pub confidence: Register<f64>,
    speed_limit: Register<Option<f64>>,
    /// It has been driven since its confidence was last set.
    pub driven: bool,
    /// The stamp of its last reopening on this graph.
    pub reopened: Option<Time>,
}

impl EdgeRecord {
    pub fn driven() -> Self {
        EdgeRecord { driven: true, ..EdgeRecord::default() }
    }

    pub fn note(&mut self, stamp: Time, news: &EdgeNews) {
        let back = news.costs_back();
        let sides = news.costs.iter().map(|cost| (0, cost)).chain(back.iter().map(|cost| (1, cost)));
        for (side, (name, value)) in sides {
            self.costs.entry(name.to_lowercase()).or_default()[side].offer(stamp, *value, |cost| *cost);
        }
        if let Some(chance) = news.confidence {
            let before = self.confidence.clone();
            self.confidence.offer(stamp, chance, |chance| -chance);
            self.driven &= self.confidence == before;
        }
        if let Some(limit) = news.speed_limit {
            self.speed_limit.offer(stamp, limit, |limit| limit.map(|limit| -limit));
        }
    }

    /// The edge as it was published or added, with all that has been said of it since.
    pub fn apply(&self, mut edge: Edge) -> Edge {
        let defined = self.existence.added.stamp();
        let confidence = self.confidence.since(defined);
        if confidence.is_some() {
            forget_doubt(&mut edge);
        }
        edge.confidence = confidence.copied().unwrap_or(edge.confidence);
        edge.speed_limit = self.speed_limit.since(defined).copied().unwrap_or(edge.speed_limit);
        for (name, sides) in &self.costs {
            for (costs, side) in [&mut edge.costs, &mut edge.reverse_costs].into_iter().zip(sides) {
                if let Some(&value) = side.since(defined) {
                    forget(costs, name);
                    costs.push((name.clone().into(), value));
                }
            }
        }
        edge.blocked &= self.reopened <= defined;
        let is_reopened = edge.confidence == 0.0 && self.reopened > defined.max(self.confidence.stamp());
        if is_reopened || (self.driven && edge.confidence > 0.0) {
            edge.confidence = 1.0;
            forget_doubt(&mut edge);
        }
        edge
    }

    pub fn stamps(&mut self) -> impl Iterator<Item = &mut Time> {
        let costs = self.costs.values_mut().flatten().filter_map(Register::stamp_mut);
        let rest = [self.confidence.stamp_mut(), self.speed_limit.stamp_mut(), self.reopened.as_mut()];
        self.existence.stamps().chain(costs).chain(rest.into_iter().flatten())
    }
}

fn forget(costs: &mut NamedCosts, name: &str) {
    costs.retain(|(other, _)| other.to_lowercase() != name);
}

fn forget_doubt(edge: &mut Edge) {
    for costs in [&mut edge.costs, &mut edge.reverse_costs] {
        forget(costs, Metrics::BUILT_IN[MetricId::UNCERTAINTY.0]);
    }
}
