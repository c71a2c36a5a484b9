//! Lists the non-dominated legs that a route of at most some cost could use, by label setting.
//!
//! A partial leg is dropped when, under any of the weights, its own weight, the least weight to its target and the
//! least weight of the other legs exceed what such a route may weigh; or when it must miss its target's window.

use super::lagrange::Relaxed;
use super::legs::Legs;
use crate::solver::dijkstra::Tree;
use crate::solver::queue::Queue;
use crate::solver::reduce::Network;
use crate::solver::rules::{START, Totals};
use crate::solver::run::Context;
use crate::solver::watch::Halt;
use crate::solver::weights::Weights;
use crate::solver::{INFINITE, NONE, parallel};

pub(super) fn list<'a>(
    context: Context<'a>,
    network: &'a Network<'a>,
    relaxed: &[Relaxed],
    most: i64,
) -> Result<Legs<'a>, Halt> {
    let Context { rules, watch, .. } = context;
    let find = |weights: Weights| relaxed.iter().position(|one| one.table.weights == weights);
    let find = |weights| find(weights).expect("the basic weights are always measured");
    let alone: Vec<usize> = (0..rules.dims()).map(|dim| find(Weights::only(rules, dim))).collect();
    let objective = find(Weights::objective(rules));
    let allowances: Vec<i64> = relaxed.iter().map(|one| one.table.weights.allowance(most)).collect();
    let room = |which: usize, from: usize, to: usize| {
        let room = allowances[which] - relaxed[which].tour.others.get(from, to);
        let Some(clock) = rules.clock.filter(|&clock| alone[clock] == which) else { return room };
        let first_leg = relaxed[alone[clock]].table.legs.get(START, from);
        room.min(rules.due[to] - rules.ready[from].max(if first_leg < INFINITE { first_leg } else { 0 }))
    };
    let mut pairs = Vec::new();
    for from in 0..rules.keys() {
        watch.check()?;
        let fits =
            |to| relaxed.iter().enumerate().all(|(which, one)| one.table.legs.get(from, to) <= room(which, from, to));
        pairs.extend((0..rules.keys()).filter(|&to| fits(to)).map(|to| (from, to)));
    }

    let mut legs = Legs::new(context, network)?;
    // In batches, so that what has been found counts against the memory limit before more is sought.
    for pairs in pairs.chunks(64) {
        let work = network.roads.arcs() / 4;
        let found = parallel::map(context.settings.threads, pairs.len(), work, |labels: &mut Labels, pair| {
            let (from, to) = pairs[pair];
            let Some(target) = network.keys[to] else { return Ok(vec![(rules.zero(), Box::default())]) };
            let gauge = |(which, one): (usize, &'_ Relaxed)| (room(which, from, to), which, one.table.weights.clone());
            let tree = |which: usize| relaxed[which].table.tree(to).expect("these tables keep their trees");
            let gauges = relaxed.iter().enumerate().map(gauge);
            let gauges = gauges.map(|(room, which, weights)| Gauge { weights, tree: tree(which), room }).collect();
            let mut first = rules.zero();
            rules.add_time(rules.dwell[to], &mut first);
            let leg = Leg { gauges, objective, alone: &alone, source: network.vertex(from), target };
            labels.search(context, network, &leg, &first)
        })?;
        for (&(from, to), found) in pairs.iter().zip(found) {
            found.into_iter().try_for_each(|(costs, roads)| legs.add_listed(from, to, &costs, roads))?;
        }
    }
    Ok(legs)
}

/// One set of weights, the distances to the target under it, and the most that this leg may weigh.
struct Gauge<'a> {
    weights: Weights,
    tree: &'a Tree,
    room: i64,
}

struct Leg<'a> {
    gauges: Vec<Gauge<'a>>,
    /// Which gauge measures the objective, and which each dimension alone.
    objective: usize,
    alone: &'a [usize],
    source: usize,
    target: usize,
}

/// A leg's costs and its roads.
type Found = (Totals, Box<[u32]>);

/// A path from the source: its last arc and the label before. Settled labels at one vertex form a list.
#[derive(Clone, Copy)]
struct Label {
    arc: u32,
    parent: u32,
    older: u32,
}

#[derive(Default)]
struct Labels {
    labels: Vec<Label>,
    costs: Vec<i64>,
    /// By vertex: its newest settled label.
    newest: Vec<u32>,
    touched: Vec<u32>,
    queue: Queue,
}

impl Labels {
    fn search(&mut self, context: Context, network: &Network, leg: &Leg, first: &[i64]) -> Result<Vec<Found>, Halt> {
        let (roads, dims, watch) = (&network.roads, first.len(), context.watch);
        watch.check()?;
        self.reset(roads.nodes());
        // Labels settle in the order of the objective. With one other dimension, the newest has the least of that.
        let newest_suffices = dims == 2 && context.rules.objective_dims == 1;
        let mut lease = watch.lease(0)?;
        let (mut costs, mut least) = (Totals::from_slice(first), Totals::from_slice(first));
        let (costs, least) = (&mut costs[..], &mut least[..]);
        self.push(first, NONE, NONE, 0);
        let mut turn = 0;
        while let Some((_, label)) = self.queue.pop() {
            turn += 1;
            if turn % if newest_suffices { 512 } else { 16 } == 0 {
                watch.check()?;
                lease.resize(self.labels.capacity() * (size_of::<Label>() + 8 * dims + 16))?;
            }
            let arc = self.labels[label].arc;
            let vertex = if arc == NONE { leg.source } else { roads.head(arc as usize) };
            for (dim, least) in least.iter_mut().enumerate() {
                costs[dim] = self.costs[label * dims + dim];
                *least = costs[dim] + leg.gauges[leg.alone[dim]].tree.distance(vertex);
            }
            if self.is_dominated(vertex, costs, newest_suffices)
                || self.is_dominated(leg.target, least, newest_suffices)
            {
                continue;
            }
            self.touched.extend((self.newest[vertex] == NONE).then_some(vertex as u32));
            self.labels[label].older = std::mem::replace(&mut self.newest[vertex], label as u32);
            if vertex == leg.target {
                continue;
            }
            for arc in roads.arcs_from(vertex) {
                let (head, arc_costs) = (roads.head(arc), roads.costs(arc));
                (0..dims).for_each(|dim| costs[dim] = self.costs[label * dims + dim] + arc_costs[dim]);
                let at_least = |gauge: &Gauge| gauge.weights.of(costs) + gauge.tree.distance(head);
                let fits = leg.gauges.iter().all(|gauge| at_least(gauge) <= gauge.room);
                if fits && !self.is_dominated(head, costs, newest_suffices) {
                    self.push(costs, arc as u32, label as u32, at_least(&leg.gauges[leg.objective]));
                }
            }
        }
        let found = |label: usize| (Totals::from_slice(&self.costs[label * dims..][..dims]), self.path(label));
        Ok(self.settled(leg.target).map(found).collect())
    }

    fn reset(&mut self, vertices: usize) {
        self.newest.resize(vertices, NONE);
        self.touched.drain(..).for_each(|vertex| self.newest[vertex as usize] = NONE);
        self.labels.clear();
        self.costs.clear();
        self.queue.clear();
    }

    fn push(&mut self, costs: &[i64], arc: u32, parent: u32, key: i64) {
        self.queue.push(key, self.labels.len());
        self.labels.push(Label { arc, parent, older: NONE });
        self.costs.extend_from_slice(costs);
    }

    fn settled(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let label = |label: u32| (label != NONE).then_some(label as usize);
        std::iter::successors(label(self.newest[vertex]), move |&newer| label(self.labels[newer].older))
    }

    #[inline]
    fn is_dominated(&self, vertex: usize, costs: &[i64], newest_suffices: bool) -> bool {
        let dominates =
            |label: usize| self.costs[label * costs.len()..].iter().zip(costs).all(|(own, other)| own <= other);
        self.settled(vertex).take(if newest_suffices { 1 } else { usize::MAX }).any(dominates)
    }

    fn path(&self, label: usize) -> Box<[u32]> {
        let back =
            std::iter::successors(Some(self.labels[label]), |label| self.labels.get(label.parent as usize).copied());
        let mut arcs: Vec<u32> = back.map(|label| label.arc).filter(|&arc| arc != NONE).collect();
        arcs.reverse();
        arcs.into()
    }
}
