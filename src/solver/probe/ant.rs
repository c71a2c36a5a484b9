//! One ant's route (Lucas et al., algorithms 3 to 5): it elects the next stop, then walks there arc by arc.
//!
//! Nearness is measured along the roads, not in a straight line. An ant that is boxed in crosses its own track, which
//! counts against it, where the paper's would be lost.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::pairs::{Flags, Pairs, Score};
use crate::solver::hops::{Hops, Matrix};
use crate::solver::model::Model;
use crate::solver::rules::{END, START};
use crate::solver::watch::{Halt, Watch};
use crate::solver::{Colony, INFINITE};

/// The weight of formula 8's second term, the distance left to the goal, once both terms are scaled to at most 1.
const FAR_FROM_GOAL: f64 = 0.25;
/// What is left of the appeal of a choice that breaks a rule.
const UNWISE: f64 = 1e-9;

#[derive(Clone)]
pub(super) struct Trail {
    /// All key nodes, from `START` to `END`.
    pub order: Vec<usize>,
    pub arcs: Vec<usize>,
    pub score: Score,
}

impl Trail {
    pub fn new(model: &Model, order: Vec<usize>, arcs: Vec<usize>) -> Trail {
        Trail { score: Score::of_arcs(model, &arcs), order, arcs }
    }
}

/// What all ants know: the pheromone, and what they can see.
pub(super) struct Senses<'a> {
    model: &'a Model<'a>,
    hops: &'a Hops<'a>,
    pairs: &'a Pairs<'a>,
    colony: &'a Colony,
    /// Formula 8's appeal of going from one key node to another, to the power beta.
    appeal: Matrix<f64>,
    pair_pheromone: Matrix<f64>,
    /// Empty where arcs are whole legs, which need no walking.
    arc_pheromone: Vec<f64>,
    /// The mean weight of an arc: the scale on which a detour looks long.
    stride: f64,
}

fn power(base: f64, exponent: f64) -> f64 {
    match exponent as i32 {
        1 if exponent == 1.0 => base,
        whole if f64::from(whole) == exponent => base.powi(whole),
        _ => base.powf(exponent),
    }
}

/// Draws an index with chances in proportion to the appeals.
fn draw(appeals: &[(usize, f64)], random: &mut Pcg64Mcg) -> Option<usize> {
    if appeals.len() < 2 {
        return appeals.first().map(|only| only.0);
    }
    let mut left = random.random::<f64>() * appeals.iter().map(|choice| choice.1).sum::<f64>();
    let is_drawn = |choice: &&(usize, f64)| {
        left -= choice.1;
        left < 0.0
    };
    appeals.iter().find(is_drawn).or(appeals.first()).map(|choice| choice.0)
}

impl<'a> Senses<'a> {
    pub fn new(
        model: &'a Model,
        hops: &'a Hops,
        pairs: &'a Pairs,
        colony: &'a Colony,
        watch: &Watch,
    ) -> Result<Self, Halt> {
        let (graph, keys) = (&model.graph, model.rules.keys());
        let to_goal = |stop| if pairs.exists(stop, END) { pairs.weights.get(stop, END) } else { 0.0 };
        let farthest = model.rules.stops().map(to_goal).fold(1.0, f64::max);
        let mut appeal = Matrix::new(keys, |_, _| 0.0);
        for (from, nearest) in pairs.nearest.iter().enumerate() {
            watch.tick(64 * from + 63)?;
            let weight = |to: &usize| pairs.weights.get(from, *to);
            // Keeps a hop of no weight from being the only choice.
            let blur = nearest.last().map_or(0.0, weight) / 20.0 + 1.0;
            let least = nearest.first().map_or(0.0, weight) + blur;
            for to in model.rules.stops() {
                let sum = least / (weight(&to) + blur) + FAR_FROM_GOAL * to_goal(to) / farthest;
                appeal.set(from, to, if pairs.exists(from, to) { power(sum, colony.beta) } else { UNWISE * UNWISE });
            }
        }
        let walked = if model.has_optional_nodes() { graph.arcs() } else { 0 };
        let total: f64 = (0..walked).map(|arc| hops.lengths[arc] as f64).sum();
        Ok(Senses {
            model,
            hops,
            pairs,
            colony,
            appeal,
            pair_pheromone: Matrix::new(keys, |_, _| colony.initial_pheromone),
            arc_pheromone: vec![colony.initial_pheromone; walked],
            stride: total / walked.max(1) as f64 + 1.0,
        })
    }

    /// Formulas 6 and 7: all pheromone fades, and the cycle's best trail gains some. The paper's deposit of 1/L is
    /// scaled by the initial pheromone and the best cost so far, or it would vanish on long routes.
    pub fn deposit(&mut self, trail: &Trail, best_cost: i64) {
        let amount = self.colony.initial_pheromone * ((best_cost + 1) as f64 / (trail.score.cost + 1) as f64).min(1.0);
        let all = self.pair_pheromone.cells_mut().iter_mut().chain(&mut self.arc_pheromone);
        all.for_each(|pheromone| *pheromone *= self.colony.conservation);
        for pair in trail.order.windows(2) {
            self.pair_pheromone.set(pair[0], pair[1], self.pair_pheromone.get(pair[0], pair[1]) + amount);
        }
        if self.model.has_optional_nodes() {
            trail.arcs.iter().for_each(|&arc| self.arc_pheromone[arc] += amount);
        }
    }

    pub fn send_ant(&self, random: &mut Pcg64Mcg, appeals: &mut Vec<(usize, f64)>) -> Trail {
        let order = self.elect_stops(random, appeals);
        let arcs = if self.model.has_optional_nodes() {
            self.walk(&order, random, appeals)
        } else {
            self.shortest_arcs(&order)
        };
        Trail::new(self.model, order, arcs)
    }

    /// The shortest hop between each two stops of an order.
    pub fn shortest_arcs(&self, order: &[usize]) -> Vec<usize> {
        let mut arcs = Vec::with_capacity(order.len());
        order.windows(2).for_each(|pair| arcs.extend(self.hops.trees[pair[1]].path(&self.model.graph, pair[0])));
        arcs
    }

    fn elect_stops(&self, random: &mut Pcg64Mcg, appeals: &mut Vec<(usize, f64)>) -> Vec<usize> {
        let rules = self.model.rules;
        let mut order: Vec<usize> = std::iter::once(START).chain(rules.stops()).chain([END]).collect();
        let mut waiting_for: Vec<usize> = rules.before.iter().filter(|_| rules.has_order).map(Vec::len).collect();
        let mut totals = rules.zero();
        for next in 1..rules.stop_count() {
            let (from, left) = (order[next - 1], &order[next..=rules.stop_count()]);
            let urgent = left.iter().copied().filter(|_| rules.has_windows).min_by_key(|&stop| rules.due[stop]);
            appeals.clear();
            for (place, &to) in
                left.iter().enumerate().filter(|&(_, &to)| waiting_for.get(to).is_none_or(|&count| count == 0))
            {
                let timeliness = urgent.map_or(1.0, |urgent| self.timeliness(&totals, from, to, urgent));
                let pheromone = power(self.pair_pheromone.get(from, to), self.colony.alpha);
                appeals.push((next + place, pheromone * self.appeal.get(from, to) * timeliness));
            }
            order.swap(next, draw(appeals, random).unwrap_or(next));
            rules.advance(&mut totals, self.pairs.costs(from, order[next]), order[next]);
            rules.after[order[next]].iter().for_each(|&later| waiting_for[later] -= 1);
        }
        order
    }

    /// Less than 1 for a stop that means waiting, and next to nothing for one that makes the most urgent stop late.
    fn timeliness(&self, totals: &[i64], from: usize, to: usize, urgent: usize) -> f64 {
        let rules = self.model.rules;
        let Some(clock) = rules.clock else { return 1.0 };
        let drive = self.pairs.costs(from, to)[clock];
        let leaves = (totals[clock] + drive).max(rules.ready[to]);
        if to != urgent && leaves + self.pairs.costs(to, urgent)[clock] > rules.due[urgent] {
            return UNWISE;
        }
        power((drive + 1) as f64 / (leaves - totals[clock] + 1) as f64, self.colony.beta)
    }

    /// Formula 5 at each junction, with nearness falling as an arc leads off the shortest way.
    fn walk(&self, order: &[usize], random: &mut Pcg64Mcg, appeals: &mut Vec<(usize, f64)>) -> Vec<usize> {
        let graph = &self.model.graph;
        let (mut arcs, seen) = (Vec::with_capacity(32), &mut Flags::from_elem(false, graph.nodes())[..]);
        seen[..order.len()].fill(true);
        for pair in order.windows(2) {
            let (mut node, target, tree) = (pair[0], pair[1], &self.hops.trees[pair[1]]);
            seen[target] = false;
            while let Some(shortest) = tree.first_arc(node) {
                appeals.clear();
                for arc in graph
                    .arcs_from(node)
                    .filter(|&arc| !seen[graph.head(arc)] && tree.distance(graph.head(arc)) < INFINITE)
                {
                    let detour = self.hops.lengths[arc] + tree.distance(graph.head(arc)) - tree.distance(node);
                    let nearness = self.stride / (self.stride + detour as f64);
                    appeals.push((
                        arc,
                        power(self.arc_pheromone[arc], self.colony.alpha) * power(nearness, self.colony.beta),
                    ));
                }
                let arc = draw(appeals, random).unwrap_or(shortest);
                node = graph.head(arc);
                seen[node] = true;
                arcs.push(arc);
            }
            seen[target] = true;
        }
        arcs
    }
}
