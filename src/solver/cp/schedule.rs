//! Time windows: every unserved stop must still be within reach in time, and waiting for it bounds the finish.

use super::store::{Failure, Propagation, Store};
use crate::solver::dijkstra::{Dijkstra, Then, Tree};
use crate::solver::model::Model;
use crate::solver::rules::{END, Rules};
use crate::solver::run::Context;
use crate::solver::watch::{Halt, Lease};
use crate::solver::weights::Weights;

pub(super) struct Schedule<'a> {
    pub clock: usize,
    /// By key node: the least driving and dwelling from each node to it.
    times: Vec<Tree>,
    _lease: Lease<'a>,
}

impl<'a> Schedule<'a> {
    pub fn new(context: Context<'a>, model: &Model) -> Result<Option<Self>, Halt> {
        let Context { rules, watch, .. } = context;
        let Some(clock) = rules.clock.filter(|_| rules.has_windows) else { return Ok(None) };
        let lease = watch.lease(rules.keys() * model.graph.nodes() * Tree::BYTES_PER_NODE)?;
        let durations = model.graph.weigh(&Weights::only(rules, clock));
        let tree = |target| {
            watch.check()?;
            let mut search = Dijkstra::default();
            search.run(&model.graph, &durations, target, watch, |_| Then::GoOn)?;
            Ok(search.tree)
        };
        Ok(Some(Schedule { clock, times: (0..rules.keys()).map(tree).collect::<Result<_, _>>()?, _lease: lease }))
    }

    /// The least time from leaving a node to leaving a key node.
    pub fn time(&self, from: usize, to: usize) -> i64 {
        self.times[to].distance(from)
    }

    pub fn propagate(&self, store: &mut Store, rules: &Rules) -> Propagation {
        let (graph, clock) = (store.graph, self.clock);
        let now = store.prefix.totals[clock];
        let surcharges = rules.objective(&store.prefix.totals) - now;
        let last = if clock == 0 { rules.limits[clock].min(store.ceiling - surcharges) } else { rules.limits[clock] };
        let mut earliest_end = None;
        for arc in graph.arcs_from(store.prefix.tip) {
            if !store.is_alive(arc) {
                continue;
            }
            let head = graph.head(arc);
            let leaves = (now + graph.costs(arc)[clock]).max(rules.ready.get(head).copied().unwrap_or(0));
            let end_after = |end: i64, stop: usize| {
                let served = (leaves + self.time(head, stop)).max(rules.ready[stop]);
                let end = end.max(served + self.time(stop, END));
                (served <= rules.due[stop] && end <= last).then_some(end)
            };
            let end = store.prefix.lacking().try_fold(leaves, end_after);
            match end {
                Some(end) => earliest_end = Some(earliest_end.map_or(end, |other: i64| other.min(end))),
                None => store.remove(arc)?,
            }
        }
        let earliest_end = earliest_end.ok_or(Failure::Conflict)?;
        if clock == 0 { store.raise_bound(earliest_end + surcharges) } else { Ok(()) }
    }
}
