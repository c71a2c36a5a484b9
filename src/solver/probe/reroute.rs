//! For a fixed order of the stops, looks for legs that share no node, by negotiation (McMurchie and Ebeling, 1995):
//! a contested node grows dearer each round, until all legs but one find another way.

use crate::solver::hops::Hops;
use crate::solver::model::Model;
use crate::solver::queue::Queue;
use crate::solver::watch::{Halt, Watch};
use crate::solver::{INFINITE, NONE};

const ROUNDS: usize = 8;

pub(super) struct Reroute<'a> {
    model: &'a Model<'a>,
    hops: &'a Hops<'a>,
    watch: &'a Watch,
    /// By node: how many legs pass it, and what past contests add to its price.
    users: Vec<u32>,
    tolls: Vec<i64>,
    /// By node, for one leg's search: the least price found, and the arc that gave it.
    reached: Vec<(i64, u32)>,
    touched: Vec<usize>,
    queue: Queue,
}

impl<'a> Reroute<'a> {
    pub fn new(model: &'a Model, hops: &'a Hops, watch: &'a Watch) -> Self {
        let nodes = model.graph.nodes();
        let (users, tolls, reached) = (vec![0; nodes], vec![0; nodes], vec![(INFINITE, NONE); nodes]);
        Reroute { model, hops, watch, users, tolls, reached, touched: Vec::new(), queue: Queue::default() }
    }

    /// The arcs of all legs. They may still cross.
    pub fn route(&mut self, order: &[usize]) -> Result<Vec<usize>, Halt> {
        let graph = &self.model.graph;
        let shortest = |pair: &[usize]| self.hops.trees[pair[1]].path(graph, pair[0]).collect();
        let mut legs: Vec<Vec<usize>> = order.windows(2).map(shortest).collect();
        self.users.fill(0);
        self.tolls.fill(0);
        legs.iter().flatten().for_each(|&arc| self.users[graph.head(arc)] += 1);
        let weight: i64 = legs.iter().flatten().map(|&arc| self.hops.lengths[arc]).sum();
        // No path's tolls may add up to infinity.
        let dearest = INFINITE / 4 / (graph.nodes() * (ROUNDS + order.len())) as i64;
        let mut price = weight / (32 * legs.len() as i64) + 1;

        for round in 0..=ROUNDS {
            let contested: Vec<usize> =
                legs.iter().flatten().map(|&arc| graph.head(arc)).filter(|&node| self.users[node] > 1).collect();
            if round == ROUNDS || (round == 0 && contested.is_empty()) {
                break;
            }
            // Once all are apart, a last round without tolls takes the slack out.
            let is_settled = contested.is_empty();
            if is_settled {
                self.tolls.fill(0);
            }
            price = if is_settled { dearest } else { price.saturating_mul(2).min(dearest) };
            contested.iter().for_each(|&node| self.tolls[node] = (self.tolls[node] + price / 4).min(dearest));
            for (leg, pair) in legs.iter_mut().zip(order.windows(2)) {
                if is_settled || leg.iter().any(|&arc| self.users[graph.head(arc)] > 1) {
                    leg.iter().for_each(|&arc| self.users[graph.head(arc)] -= 1);
                    self.search(pair[0], pair[1], price, leg)?;
                    leg.iter().for_each(|&arc| self.users[graph.head(arc)] += 1);
                }
            }
            if is_settled {
                break;
            }
        }
        Ok(legs.concat())
    }

    /// A* from one key node to the next, paying `price` for each other leg met.
    fn search(&mut self, from: usize, to: usize, price: i64, leg: &mut Vec<usize>) -> Result<(), Halt> {
        let (graph, tree, keys) = (&self.model.graph, &self.hops.trees[to], self.model.rules.keys());
        self.touched.drain(..).for_each(|node| self.reached[node] = (INFINITE, NONE));
        self.queue.clear();
        self.queue.push(tree.distance(from), from);
        self.reached[from].0 = 0;
        self.touched.push(from);
        let mut turn = if graph.nodes() > 100 { 1022 } else { 0 };
        while let Some((estimate, node)) = self.queue.pop().filter(|&(_, node)| node != to) {
            turn += 1;
            self.watch.tick(turn)?;
            let so_far = self.reached[node].0;
            if estimate > so_far + tree.distance(node) {
                continue;
            }
            for arc in graph.arcs_from(node) {
                let head = graph.head(arc);
                let toll = self.tolls[head] + price * i64::from(self.users[head]);
                let through = so_far + self.hops.lengths[arc] + toll;
                if (head >= keys || head == to) && tree.distance(head) < INFINITE && through < self.reached[head].0 {
                    self.reached[head] = (through, arc as u32);
                    self.touched.push(head);
                    self.queue.push(through + tree.distance(head), head);
                }
            }
        }
        let into = |node: usize| Some(self.reached[node].1).filter(|&arc| arc != NONE).map(|arc| arc as usize);
        leg.clear();
        leg.extend(std::iter::successors(into(to), |&arc| into(graph.tail(arc))));
        leg.reverse();
        Ok(())
    }
}
