//! For each set of unserved stops, the latest time at which a route can still keep every window and finish by a
//! horizon. It is the subset programme run on the time left until that horizon, and exact for walks.

use super::schedule::Schedule;
use super::store::{Propagation, Store};
use crate::solver::INFINITE;
use crate::solver::hops::Hops;
use crate::solver::rules::{END, FIRST_STOP, Rules, START};
use crate::solver::subsets::{Subsets, members};
use crate::solver::watch::{Halt, Watch};

pub(super) struct Deadlines<'a> {
    /// Measured in time.
    hops: &'a Hops<'a>,
    watch: &'a Watch,
    /// The horizon, and how long before it the route must leave each stop.
    table: Option<(i64, Subsets<'a>)>,
    /// How often the table has been used since a better route made it loose.
    stale_uses: usize,
}

impl<'a> Deadlines<'a> {
    pub fn new(hops: &'a Hops<'a>, watch: &'a Watch) -> Self {
        Deadlines { hops, watch, table: None, stale_uses: 0 }
    }

    pub fn propagate(&mut self, store: &mut Store, rules: &Rules, schedule: &Schedule) -> Propagation {
        let (graph, clock) = (store.graph, schedule.clock);
        let horizon = rules.limits[clock].min(if clock == 0 { store.ceiling } else { INFINITE / 2 });
        self.stale_uses += usize::from(self.table.as_ref().is_some_and(|table| table.0 != horizon));
        if self.table.is_none() || self.stale_uses > 4 * rules.keys() {
            (self.table, self.stale_uses) = (None, 0);
            self.table = Some((horizon, self.tabulate(rules, schedule, horizon)?));
        }
        let Some((horizon, table)) = &self.table else { return Ok(()) };
        for arc in graph.arcs_from(store.prefix.tip) {
            let head = graph.head(arc);
            let leaves =
                (store.prefix.totals[clock] + graph.costs(arc)[clock]).max(rules.ready.get(head).map_or(0, |&at| at));
            let to = |key: usize| self.hops.trees[key].distance(head);
            if store.is_alive(arc) && leaves + table.rest(store.prefix.left[0], head, to) > *horizon {
                store.remove(arc)?;
            }
        }
        Ok(())
    }

    fn tabulate(&self, rules: &Rules, schedule: &Schedule, horizon: i64) -> Result<Subsets<'a>, Halt> {
        let count = rules.stop_count();
        let soonest: Vec<i64> = rules.stops().map(|stop| schedule.time(START, stop).max(rules.ready[stop])).collect();
        // By stop and by a stop served before it: how soon the first can be left.
        let after = |at: usize| soonest[at % count] + schedule.time(at % count + FIRST_STOP, at / count + FIRST_STOP);
        let soonest_after: Vec<i64> = (0..count * count).map(after).collect();
        let adjust = |set: usize, stop: usize, needed: i64| {
            let latest = (horizon - needed).min(rules.due[stop + FIRST_STOP]);
            let mut earlier = members(((1 << count) - 1) ^ set);
            if earlier.all(|earlier| soonest_after[stop * count + earlier] <= latest) {
                horizon - latest
            } else {
                INFINITE
            }
        };
        Subsets::new(|from, to| self.hops.between.get(from, to), END, &rules.after, adjust, self.watch)
    }
}
