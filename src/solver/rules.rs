//! A task's rules as the search sees them: a few cost dimensions with limits, windows, and an order.
//!
//! Every model numbers its *key nodes* alike: [`START`], [`END`], then the stops. A stop's dwell is counted on the
//! arcs that enter it, so its window is one on the time of leaving.

use smallvec::SmallVec;

use super::INFINITE;
use crate::mission::Task;
use crate::terrain::{Cost, Graph, MetricId, Step};

pub(super) const START: usize = 0;
pub(super) const END: usize = 1;
pub(super) const FIRST_STOP: usize = 2;

/// One amount for each dimension.
pub(super) type Totals = SmallVec<[i64; 4]>;

/// Something that a route adds up: a metric, the task's surcharges, or both.
#[derive(Clone, Copy)]
struct Dimension {
    metric: Option<MetricId>,
    surcharge: bool,
}

pub(super) struct Rules {
    dimensions: Vec<Dimension>,
    /// The objective is the sum of this many leading dimensions.
    pub objective_dims: usize,
    pub limits: Totals,
    /// The dimension that is time, if time matters.
    pub clock: Option<usize>,
    /// By key node: the time spent there, the earliest time of leaving, and the latest.
    pub dwell: Vec<i64>,
    pub ready: Vec<i64>,
    pub due: Vec<i64>,
    pub has_windows: bool,
    /// By key node: the stops that must come before it, directly or through others.
    pub before: Vec<Vec<usize>>,
    /// By key node: the stops that must come after it.
    pub after: Vec<Vec<usize>>,
    pub has_order: bool,
}

impl Rules {
    pub fn new(task: &Task) -> Rules {
        let limit = |metric| {
            let limits = task.limits.iter().filter(|&&(limited, _)| limited == metric);
            limits.map(|(_, limit)| limit.0).fold(INFINITE, i64::min)
        };
        let has_deadline = task.stops.iter().any(|stop| stop.latest.is_some());
        let may_wait = task.stops.iter().any(|stop| stop.earliest > Cost::ZERO);
        let is_timed = task.objective == MetricId::DURATION && (has_deadline || may_wait);
        // Surcharges need a dimension of their own where a rule looks at the bare metric.
        let apart = task.has_surcharges() && (is_timed || limit(task.objective) < INFINITE);
        let mut dimensions =
            vec![Dimension { metric: Some(task.objective), surcharge: task.has_surcharges() && !apart }];
        dimensions.extend(apart.then_some(Dimension { metric: None, surcharge: true }));
        let objective_dims = dimensions.len();
        let limited = task.limits.iter().filter(|(_, limit)| limit.0 < INFINITE).map(|&(metric, _)| metric);
        for metric in limited.chain(has_deadline.then_some(MetricId::DURATION)) {
            if dimensions.iter().all(|dimension| dimension.metric != Some(metric)) {
                dimensions.push(Dimension { metric: Some(metric), surcharge: false });
            }
        }
        let clock = dimensions.iter().position(|dimension| dimension.metric == Some(MetricId::DURATION));
        let by_node = |ends: i64, of: &dyn Fn(&crate::mission::Stop) -> Cost| -> Vec<i64> {
            [ends; FIRST_STOP].into_iter().chain(task.stops.iter().map(|stop| of(stop).0.min(INFINITE))).collect()
        };
        let (before, after) = close_order(task);
        Rules {
            limits: dimensions.iter().map(|dimension| dimension.metric.map_or(INFINITE, limit)).collect(),
            dimensions,
            objective_dims,
            clock,
            dwell: by_node(0, &|stop| stop.dwell),
            ready: by_node(0, &|stop| stop.earliest.max(Cost::ZERO) + stop.dwell),
            due: by_node(INFINITE, &|stop| stop.latest.map_or(Cost(INFINITE), |latest| latest + stop.dwell)),
            has_windows: clock.is_some() && (has_deadline || may_wait),
            has_order: before.iter().any(|earlier| !earlier.is_empty()),
            before,
            after,
        }
    }

    pub fn dims(&self) -> usize {
        self.dimensions.len()
    }

    /// How many key nodes there are.
    pub fn keys(&self) -> usize {
        self.dwell.len()
    }

    pub fn stop_count(&self) -> usize {
        self.keys() - FIRST_STOP
    }

    pub fn stops(&self) -> std::ops::Range<usize> {
        FIRST_STOP..self.keys()
    }

    pub fn zero(&self) -> Totals {
        smallvec::smallvec![0; self.dims()]
    }

    pub fn objective(&self, totals: &[i64]) -> i64 {
        totals[..self.objective_dims].iter().sum()
    }

    pub fn within_limits(&self, totals: &[i64]) -> bool {
        totals.iter().zip(&self.limits).all(|(total, limit)| total <= limit)
    }

    /// The dimensions with a limit.
    pub fn limited(&self) -> impl Iterator<Item = usize> {
        (0..self.dims()).filter(|&dim| self.limits[dim] < INFINITE)
    }

    #[inline]
    pub fn add_step(&self, graph: &Graph, task: &Task, step: Step, totals: &mut [i64]) {
        for (total, dimension) in totals.iter_mut().zip(&self.dimensions) {
            let metric = dimension.metric.map_or(Cost::ZERO, |metric| graph.step_cost(step, metric));
            let surcharge = if dimension.surcharge { task.surcharge(graph, step) } else { Cost::ZERO };
            *total = (*total + metric.0 + surcharge.0).min(INFINITE);
        }
    }

    /// Adds time where time matters.
    pub fn add_time(&self, time: i64, totals: &mut [i64]) {
        if let Some(clock) = self.clock {
            totals[clock] = totals[clock].saturating_add(time).min(INFINITE);
        }
    }

    /// Drives an arc into `node`, and waits there if need be. Returns by how much its window is missed.
    #[inline]
    pub fn advance(&self, totals: &mut [i64], arc: &[i64], node: usize) -> i64 {
        totals.iter_mut().zip(arc).for_each(|(total, cost)| *total += cost);
        let Some(clock) = self.clock.filter(|_| self.has_windows && node < self.keys()) else { return 0 };
        totals[clock] = totals[clock].max(self.ready[node]);
        totals[clock].saturating_sub(self.due[node]).max(0)
    }

    /// Whether the order rules let key node `to` be the next one after key node `from`.
    pub fn may_follow(&self, from: usize, to: usize) -> bool {
        match (from, to) {
            (END, _) | (_, START) => false,
            (START, END) => self.stop_count() == 0,
            (START, _) => self.before[to].is_empty(),
            (_, END) => self.after[from].is_empty(),
            _ => from != to && self.before[from].binary_search(&to).is_err(),
        }
    }

    /// A rule that no route can keep, whatever the graph.
    pub fn contradiction(&self) -> Option<String> {
        let number = |node: usize| node - FIRST_STOP;
        if let Some(node) = self.stops().find(|node| self.before[*node].contains(node)) {
            return Some(format!("the order rules put waypoint {} after itself", number(node)));
        }
        if let Some(node) = self.stops().find(|&node| self.due[node] < self.ready[node]) {
            return Some(format!("the window of waypoint {} closes before it can be served", number(node)));
        }
        self.limits.iter().any(|&limit| limit < 0).then(|| "a limit is already overspent".into())
    }
}

/// The transitive closure of the order rules, both ways round, as sorted lists.
fn close_order(task: &Task) -> (Vec<Vec<usize>>, Vec<Vec<usize>>) {
    let count = task.stops.len();
    let (mut before, mut after) = (vec![Vec::new(); count + FIRST_STOP], vec![Vec::new(); count + FIRST_STOP]);
    if task.stops.iter().all(|stop| stop.after.is_empty()) {
        return (before, after);
    }
    let mut earlier = vec![vec![0u64; count.div_ceil(64)]; count];
    let holds = |set: &[u64], stop: usize| set[stop / 64] >> (stop % 64) & 1 == 1;
    for (set, stop) in earlier.iter_mut().zip(&task.stops) {
        stop.after.iter().for_each(|&other| set[other / 64] |= 1 << (other % 64));
    }
    for middle in 0..count {
        let inherited = earlier[middle].clone();
        for set in earlier.iter_mut().filter(|set| holds(set, middle)) {
            set.iter_mut().zip(&inherited).for_each(|(word, more)| *word |= more);
        }
    }
    for (stop, set) in earlier.iter().enumerate() {
        for other in (0..count).filter(|&other| holds(set, other)) {
            before[stop + FIRST_STOP].push(other + FIRST_STOP);
            after[other + FIRST_STOP].push(stop + FIRST_STOP);
        }
    }
    (before, after)
}
