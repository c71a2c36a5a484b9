//! Improves an order of the stops by reversing a stretch or swapping two that adjoin, and kicks long orders out of
//! local optima.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::pairs::{Pairs, Score};
use crate::solver::watch::{Halt, Watch};

/// The search proves shorter orders sooner than kicks would improve them.
const KICKED_FROM: usize = 36;

/// Positions in the order, each the first of a stretch or one past the last.
#[derive(Clone, Copy)]
enum Move {
    Reverse(usize, usize),
    Swap(usize, usize, usize),
}

impl Move {
    fn apply(self, order: &mut [usize]) {
        match self {
            Move::Reverse(first, end) => order[first..end].reverse(),
            Move::Swap(first, second, end) => order[first..end].rotate_left(second - first),
        }
    }

    fn cuts(self) -> [usize; 3] {
        match self {
            Move::Reverse(first, end) => [first, end, end],
            Move::Swap(first, second, end) => [first, second, end],
        }
    }
}

pub(super) struct LocalSearch<'a> {
    pairs: &'a Pairs<'a>,
    watch: &'a Watch,
    /// Whether the weight alone decides, so that a move needs no check.
    is_plain: bool,
    order: Vec<usize>,
    score: Score,
    positions: Vec<usize>,
    /// By position: the weight of the order up to there, driven forwards and backwards.
    sums: Vec<(f64, f64)>,
    /// The key nodes whose surroundings have changed.
    active: Vec<usize>,
    trial: Vec<usize>,
    seen: Vec<bool>,
    turn: usize,
}

impl<'a> LocalSearch<'a> {
    pub fn new(pairs: &'a Pairs, watch: &'a Watch) -> Self {
        let rules = pairs.rules;
        LocalSearch {
            pairs,
            watch,
            is_plain: !rules.has_windows && !rules.has_order && rules.dims() == 1,
            order: Vec::new(),
            score: Score { faults: 0.0, cost: 0 },
            positions: vec![0; rules.keys()],
            sums: vec![(0.0, 0.0); rules.keys()],
            active: Vec::new(),
            trial: Vec::new(),
            seen: Vec::new(),
            turn: 0,
        }
    }

    pub fn improve(&mut self, order: &mut Vec<usize>, random: &mut Pcg64Mcg) -> Result<(), Halt> {
        let count = order.len();
        if count < 4 {
            return Ok(());
        }
        self.adopt(order);
        self.active.clone_from(order);
        self.descend()?;
        // Waiting and broken rules do not show in the weights, so then every relocation is driven in full.
        while (self.pairs.rules.has_windows || (!self.is_plain && self.score.faults > 0.0)) && self.relocate()? {
            self.descend()?;
        }
        order.clone_from(&self.order);
        let mut best = self.pairs.score(order);
        for _ in 0..if count < KICKED_FROM { 0 } else { 2 * count } {
            let first = random.random_range(1..count - 3);
            let second = (first + random.random_range(1..30)).min(count - 2);
            let kick = Move::Swap(first, second, (second + random.random_range(1..30)).min(count - 1));
            self.trial.clone_from(&self.order);
            kick.apply(&mut self.trial);
            if self.pairs.is_in_order(&self.trial, &mut self.seen) {
                self.make(kick);
                self.descend()?;
                match self.pairs.score(&self.order) {
                    score if score <= best => (best, *order) = (score, self.order.clone()),
                    _ => self.adopt(order),
                }
            }
        }
        Ok(())
    }

    fn adopt(&mut self, order: &[usize]) {
        self.order.clear();
        self.order.extend_from_slice(order);
        self.index(1);
    }

    /// Brings the positions and sums up to date, from a position on.
    fn index(&mut self, first: usize) {
        for at in first..self.order.len() {
            let (from, to, (forwards, backwards)) = (self.order[at - 1], self.order[at], self.sums[at - 1]);
            self.positions[to] = at;
            self.sums[at] = (forwards + self.pairs.weights.get(from, to), backwards + self.pairs.weights.get(to, from));
        }
        if !self.is_plain {
            self.score = self.pairs.score(&self.order);
        }
    }

    fn make(&mut self, change: Move) {
        self.active.extend(change.cuts().into_iter().flat_map(|cut| [self.order[cut - 1], self.order[cut]]));
        change.apply(&mut self.order);
        self.index(change.cuts()[0]);
    }

    /// The weight from the node at one position to the node at another.
    #[inline]
    fn hop(&self, from: usize, to: usize) -> f64 {
        self.pairs.weights.get(self.order[from], self.order[to])
    }

    #[inline]
    fn gain(&self, change: Move) -> f64 {
        let old = |cut: usize| self.sums[cut].0 - self.sums[cut - 1].0;
        match change {
            Move::Reverse(first, end) => {
                let (before, after) = (self.sums[first], self.sums[end - 1]);
                let inside = (after.0 - before.0) - (after.1 - before.1);
                old(first) + old(end) + inside - self.hop(first - 1, end - 1) - self.hop(first, end)
            }
            Move::Swap(first, second, end) => {
                let new = self.hop(first - 1, second) + self.hop(end - 1, first) + self.hop(second - 1, end);
                old(first) + old(second) + old(end) - new
            }
        }
    }

    /// Makes the move if driving it in full shows that it is better.
    fn try_in_full(&mut self, change: Move) -> Result<bool, Halt> {
        self.turn += 1;
        self.watch.tick(16 * self.turn + 15)?;
        self.trial.clone_from(&self.order);
        change.apply(&mut self.trial);
        let is_better =
            self.pairs.is_in_order(&self.trial, &mut self.seen) && self.pairs.score(&self.trial) < self.score;
        if is_better {
            self.make(change);
        }
        Ok(is_better)
    }

    fn descend(&mut self) -> Result<(), Halt> {
        let mut moves = Vec::new();
        while let Some(node) = self.active.pop() {
            self.turn += 1;
            self.watch.tick(16 * self.turn + 15)?;
            self.promising_moves(node, &mut moves);
            for &(_, change) in &moves {
                if self.is_plain {
                    self.make(change);
                } else if !self.try_in_full(change)? {
                    continue;
                }
                break;
            }
        }
        Ok(())
    }

    /// The moves that lessen the weight by giving `node` a nearer successor, the best first.
    fn promising_moves(&self, node: usize, moves: &mut Vec<(f64, Move)>) {
        moves.clear();
        let (last, cut) = (self.order.len() - 1, self.positions[node] + 1);
        if cut > last {
            return;
        }
        let (noise, present) = (1e-12 * (self.sums[last].0 + self.sums[last].1), self.hop(cut - 1, cut));
        let mut consider = |change| moves.extend(Some((self.gain(change), change)).filter(|found| found.0 > noise));
        for &next in self.pairs.nearest[node].iter().take_while(|&&next| self.pairs.weights.get(node, next) < present) {
            let at = self.positions[next];
            // The node before `next` then needs a new successor too.
            let ends = self.pairs.nearest[self.order[at - 1]].iter().map(|&other| self.positions[other]);
            if at > cut && at < last {
                consider(Move::Reverse(cut, at + 1));
                ends.chain(at + 1..at + 4)
                    .filter(|&end| end > at && end <= last)
                    .for_each(|end| consider(Move::Swap(cut, at, end)));
            } else if at < cut - 1 {
                consider(Move::Reverse(at + 1, cut));
                consider(Move::Reverse(at, cut - 1));
                ends.chain([cut - 1])
                    .filter(|&second| second > at && second < cut)
                    .for_each(|second| consider(Move::Swap(at, second, cut)));
            }
        }
        moves.sort_by(|a, b| b.0.total_cmp(&a.0));
    }

    /// Tries each stop at each other position nearby. Returns whether any moved.
    fn relocate(&mut self) -> Result<bool, Halt> {
        let (last, mut has_moved) = (self.order.len() - 1, false);
        for from in 1..last {
            for to in from + 1..last.min(from + 40) {
                has_moved |= self.try_in_full(Move::Swap(from, from + 1, to + 1))?;
                has_moved |= to > from + 1 && self.try_in_full(Move::Swap(from, to, to + 1))?;
            }
        }
        Ok(has_moved)
    }
}
