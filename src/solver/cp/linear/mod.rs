//! The linear relaxation as a propagator: flow equations, limits and cuts bound the objective, and reduced costs
//! remove the arcs that only a dearer route could use.

mod build;
mod cuts;
mod max_flow;
mod rows;

use self::cuts::Cuts;
use super::store::{Failure, Group, Propagation, Store};
use crate::solver::INFINITE;
use crate::solver::lp::{Outcome, Simplex};
use crate::solver::model::Model;
use crate::solver::rules::START;
use crate::solver::run::Context;
use crate::solver::watch::{Halt, Lease, Watch};
use crate::solver::weights::Weights;

/// Ties stall the simplex, so costs are raised at random: by at most this many units over a whole route.
const JITTER: f64 = 0.05;
/// The most rounds of cuts before any decision, and after one.
const ROOT_ROUNDS: usize = 200;
const ROUNDS: usize = 12;
/// Beyond this, one pivot takes a good part of the time that a search may overshoot by.
const MOST_ROWS: usize = 20_000;
const WHOLE: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
enum Row {
    Lasting,
    Cut,
    /// Its lower bound follows the store's decisions.
    Group(Group),
}

pub(super) struct Linear<'a> {
    pub simplex: Simplex,
    /// The arcs with a share in the last solution, and the sum of shares into each node.
    pub support: Vec<(usize, f64)>,
    pub inflows: Vec<f64>,
    model: &'a Model<'a>,
    watch: &'a Watch,
    /// The arc of each column, and the column of each arc.
    arcs: Vec<u32>,
    columns: Vec<u32>,
    /// With the number of solves for which each has been slack.
    rows: Vec<(Row, u32)>,
    cuts: Cuts,
    /// The weight that costs 1 in the programme, and the number that divides every route's weight.
    unit: f64,
    grain: i64,
    certified: f64,
    reduced: Vec<f64>,
    lease: Lease<'a>,
}

/// The relaxation of a whole model.
pub(super) struct Relaxation {
    pub bound: i64,
    /// By arc: its share, and a lower bound on the routes that use it.
    pub arcs: Vec<(f64, i64)>,
}

/// Bounds the first dimension of a model's routes, leaving out the limits.
pub(super) fn relax(context: Context, model: &Model) -> Result<Relaxation, Halt> {
    let mut store = Store::new(&model.graph, model.rules);
    let mut linear =
        Linear::of_paths(context, model, &store, &Weights::only(model.rules, 0), 1)?.ok_or(Halt::Memory)?;
    match linear.tighten(&mut store, usize::MAX) {
        Err(Failure::Halt(halt)) => Err(halt),
        Err(Failure::Conflict) => Ok(Relaxation { bound: INFINITE, arcs: Vec::new() }),
        Ok(()) => {
            let arc = |arc: usize| {
                (linear.simplex.value(arc), linear.weight(linear.certified + linear.reduced[arc].max(0.0)))
            };
            Ok(Relaxation { bound: store.bound, arcs: (0..model.graph.arcs()).map(arc).collect() })
        }
    }
}

impl<'a> Linear<'a> {
    /// The least weight of a route whose cost in the programme is at least `value`.
    fn weight(&self, value: f64) -> i64 {
        let weight = ((value - JITTER) * self.unit * (1.0 - 1e-14)).ceil().clamp(0.0, INFINITE as f64) as u64;
        weight.next_multiple_of(self.grain as u64) as i64
    }

    /// The value in the programme above which a route costs more than `ceiling`.
    pub fn cutoff(&self, ceiling: i64) -> f64 {
        (ceiling - ceiling.rem_euclid(self.grain)) as f64 / self.unit * (1.0 + 1e-13) + 1.2 * JITTER
    }

    /// By arc: its length as the last solution sees it. What that uses is cheap, and what it prices out is dear.
    pub fn lengths(&self, weights: &Weights) -> Vec<i64> {
        let mut lengths = self.model.graph.weigh(weights).into_owned();
        let (heaviest, nodes) = (lengths.iter().copied().max().unwrap_or(0), self.inflows.len() as i64);
        // Sums of lengths must stay far from infinity.
        let dearest = heaviest.min(INFINITE / 16 / nodes / self.model.rules.keys() as i64);
        for (length, &column) in lengths.iter_mut().zip(&self.columns) {
            *length +=
                self.reduced.get(column as usize).map_or(dearest, |cost| ((cost * self.unit) as i64).clamp(0, dearest));
        }
        for &(arc, share) in &self.support {
            lengths[arc] -= (0.9 * share.min(1.0) * lengths[arc] as f64) as i64;
        }
        lengths
    }

    /// Whether the last solution still agrees with the store.
    pub fn is_current(&self, store: &Store) -> bool {
        let is_passed = |node: usize| !store.node(node).required || node == START || self.inflows[node] > 1.0 - WHOLE;
        self.support.iter().all(|&(arc, _)| store.is_alive(arc)) && (0..self.inflows.len()).all(is_passed)
    }

    /// The last solution's arcs from the start, for as long as one has most of the flow.
    pub fn rounded(&self) -> Vec<usize> {
        let (graph, mut next) = (&self.model.graph, vec![None; self.inflows.len()]);
        self.support.iter().filter(|(_, share)| *share > 0.5).for_each(|&(arc, _)| next[graph.tail(arc)] = Some(arc));
        let first = next[START].take();
        std::iter::successors(first, |&arc| next[graph.head(arc)].take()).collect()
    }

    pub fn propagate(&mut self, store: &mut Store, is_root: bool) -> Propagation {
        self.tidy(store, is_root);
        self.tighten(store, if is_root { ROOT_ROUNDS } else { ROUNDS })?;
        self.fix_by_reduced_costs(store)
    }

    /// Solves and adds cuts in turn.
    fn tighten(&mut self, store: &mut Store, most_rounds: usize) -> Propagation {
        for round in 0.. {
            self.follow(store);
            let most_pivots = 1000 + 50 * self.rows.len();
            let outcome = self.simplex.solve(self.cutoff(store.ceiling), most_pivots, self.watch)?;
            if outcome == Outcome::Infeasible {
                return Err(Failure::Conflict);
            }
            self.certified = self.simplex.certify(&mut self.reduced);
            store.raise_bound(self.weight(self.certified))?;
            self.read_solution();
            if outcome != Outcome::Optimal || round == most_rounds || !self.add_violated(store)? {
                break;
            }
        }
        Ok(())
    }

    /// Gives the variables the bounds that the store has decided.
    fn follow(&mut self, store: &Store) {
        for (column, &arc) in self.arcs.iter().enumerate() {
            let (taken, alive) = (store.is_taken(arc as usize), store.is_alive(arc as usize));
            self.simplex.set_bounds(column, (f64::from(taken), f64::from(alive)));
        }
        for &link in &store.links {
            self.variable(link);
        }
        for (row, &(kind, _)) in self.rows.iter().enumerate() {
            let Row::Group(group) = kind else { continue };
            let slack = self.simplex.slack(row);
            self.simplex.set_bounds(slack, (f64::from(store.uses(group)), self.simplex.bounds(slack).1));
        }
    }

    fn read_solution(&mut self) {
        let shares = self.arcs.iter().enumerate().map(|(column, &arc)| (arc as usize, self.simplex.value(column)));
        self.support.clear();
        self.support.extend(shares.filter(|(_, share)| *share > WHOLE));
        self.inflows.fill(0.0);
        self.support.iter().for_each(|&(arc, share)| self.inflows[self.model.graph.head(arc)] += share);
        for (row, (_, age)) in self.rows.iter_mut().enumerate() {
            *age = if self.simplex.is_basic(self.simplex.slack(row)) { *age + 1 } else { 0 };
        }
    }

    fn fix_by_reduced_costs(&self, store: &mut Store) -> Propagation {
        let room = self.cutoff(store.ceiling) - self.certified;
        for (column, &reduced) in self.reduced.iter().enumerate().filter(|(_, reduced)| reduced.abs() > room) {
            let arc = self.arcs[column] as usize;
            if self.simplex.bounds(column) == (0.0, 1.0) {
                if reduced > 0.0 { store.remove(arc)? } else { store.take(arc)? }
            }
        }
        Ok(())
    }
}
