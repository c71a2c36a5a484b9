//! The dual simplex method: steepest edge pricing and Harris's ratio test.

use super::inverse::Sparse;
use super::simplex::{Outcome, Simplex};
use crate::solver::NONE;
use crate::solver::watch::{Halt, Watch};

const FEASIBLE: f64 = 1e-7;
const DUAL_FEASIBLE: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-7;
/// The inverse is made anew after this many pivots, or sooner when it shows drift.
const FRESH_FOR: usize = 3000;

#[derive(Default)]
pub(super) struct Scratch {
    /// The leaving position's row of the inverse, and the entering column times the inverse.
    row: Sparse,
    column: Sparse,
    /// That row times the constraints: by variable, and which of them are set.
    alphas: Vec<f64>,
    touched: Vec<u32>,
    dense: Vec<f64>,
    shifts: Vec<f64>,
}

impl Simplex {
    /// Pivots until the basis is optimal, its objective passes `cutoff`, or `most_pivots` are spent.
    pub fn solve(&mut self, cutoff: f64, most_pivots: usize, watch: &Watch) -> Result<Outcome, Halt> {
        self.scratch.alphas.resize(self.bounds.len(), 0.0);
        self.settle(false);
        let mut objective = self.objective();
        for turn in 0..most_pivots {
            if turn % 8 == 0 || self.bounds.len() > 20_000 {
                watch.check()?;
            }
            if self.state.pivots_since_fresh > FRESH_FOR {
                self.refresh(watch)?;
                objective = self.objective();
            }
            let Some((position, excess)) = self.leaving() else { return Ok(Outcome::Optimal) };
            if objective > cutoff {
                break;
            }
            self.price(position);
            let entering = self.entering(excess);
            let step = entering.and_then(|entering| self.exchange(position, excess, entering));
            let Scratch { alphas, touched, .. } = &mut self.scratch;
            touched.drain(..).for_each(|variable| alphas[variable as usize] = 0.0);
            match step {
                Some(step) => objective += (step * excess).abs(),
                None if entering.is_none() && self.refutes(&self.scratch.row, excess.signum()) => {
                    return Ok(Outcome::Infeasible);
                }
                None if self.state.pivots_since_fresh == 0 => break,
                None => self.state.pivots_since_fresh = FRESH_FOR + 1,
            }
        }
        Ok(Outcome::Stopped)
    }

    /// Moves each variable outside the basis to its proper bound, and the basic ones to match: from nothing if `anew`.
    fn settle(&mut self, anew: bool) {
        let (state, Scratch { shifts, row, column, dense, .. }) = (&mut self.state, &mut self.scratch);
        shifts.clear();
        shifts.resize(self.rows.len(), 0.0);
        for (variable, &(least, most)) in self.bounds.iter().enumerate() {
            let (value, reduced) = (state.values[variable], state.reduced[variable]);
            if state.positions[variable] != NONE {
                state.values[variable] = if anew { 0.0 } else { value };
                continue;
            }
            let at_most = reduced < -DUAL_FEASIBLE || (reduced <= DUAL_FEASIBLE && value >= most);
            state.values[variable] = if at_most { most } else { least };
            let shift = state.values[variable] - if anew { 0.0 } else { value };
            match self.columns.get(variable) {
                _ if shift == 0.0 => {}
                Some(entries) => entries.iter().for_each(|&(row, entry)| shifts[row as usize] += entry * shift),
                None => shifts[variable - self.costs.len()] -= shift,
            }
        }
        row.clear();
        row.extend((0..).zip(shifts.iter().copied()).filter(|shift| shift.1 != 0.0));
        state.inverse.apply(row, dense, column);
        column.iter().for_each(|&(position, shift)| state.values[state.basis[position as usize] as usize] -= shift);
    }

    /// The position that is most out of bounds for its norm, and by how much: negative if it is too low.
    fn leaving(&self) -> Option<(usize, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        for (position, &variable) in self.state.basis.iter().enumerate() {
            let (value, (least, most)) = (self.state.values[variable as usize], self.bounds[variable as usize]);
            let excess = value - value.max(least).min(most);
            if excess.abs() > FEASIBLE {
                let score = excess * excess / self.state.inverse.norms[position].max(1e-6);
                if score > best_score {
                    (best, best_score) = (Some((position, excess)), score);
                }
            }
        }
        best
    }

    fn price(&mut self, position: usize) {
        let Scratch { row, alphas, touched, .. } = &mut self.scratch;
        self.state.inverse.row(position, row);
        for &(index, factor) in row.iter() {
            for &(column, entry) in &self.rows[index as usize] {
                let alpha = &mut alphas[column as usize];
                if *alpha == 0.0 {
                    touched.push(column);
                }
                // Never exactly zero again, so that it is listed once.
                *alpha += factor * entry;
                *alpha += 1e-200;
            }
            let slack = self.costs.len() as u32 + index;
            alphas[slack as usize] = -factor;
            touched.push(slack);
        }
    }

    /// Among the variables whose reduced cost would change sign about first, the one with the largest pivot.
    fn entering(&mut self, excess: f64) -> Option<usize> {
        let (state, Scratch { alphas, touched, column: candidates, .. }) = (&self.state, &mut self.scratch);
        candidates.clear();
        let mut longest = f64::INFINITY;
        for &variable in touched.iter() {
            let index = variable as usize;
            let (alpha, (least, most)) = (alphas[index], self.bounds[index]);
            if alpha.abs() < SMALLEST_PIVOT || least == most || state.positions[index] != NONE {
                continue;
            }
            let room = if state.values[index] == least { 1.0 } else { -1.0 };
            let slack = (state.reduced[index] * room).max(0.0);
            if alpha * room * excess > 0.0 && slack <= longest * alpha.abs() {
                longest = longest.min((slack + DUAL_FEASIBLE) / alpha.abs());
                candidates.push((variable, slack / alpha.abs()));
            }
        }
        let size = |variable: &usize| alphas[*variable].abs();
        let near = candidates.iter().filter(|candidate| candidate.1 <= longest).map(|candidate| candidate.0 as usize);
        near.max_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// Makes the pivot and returns the dual step; or nothing, if its row and its column disagree about it.
    fn exchange(&mut self, position: usize, excess: f64, entering: usize) -> Option<f64> {
        let (state, Scratch { row, column, alphas, touched, dense, .. }) = (&mut self.state, &mut self.scratch);
        match self.columns.get(entering) {
            Some(entries) => state.inverse.apply(entries, dense, column),
            None => state.inverse.apply(&[((entering - self.costs.len()) as u32, -1.0)], dense, column),
        }
        let pivot = dense[position];
        if (pivot - alphas[entering]).abs() > 1e-7 * pivot.abs() + 1e-10 {
            return None;
        }
        let leaving = state.basis[position] as usize;
        let step = state.reduced[entering] / pivot;
        let step = if step * excess > 0.0 { step } else { 0.0 };
        touched.iter().for_each(|&variable| state.reduced[variable as usize] -= step * alphas[variable as usize]);
        (state.reduced[entering], state.reduced[leaving]) = (0.0, -step);

        let shift = excess / pivot;
        column.iter().for_each(|&(other, entry)| state.values[state.basis[other as usize] as usize] -= shift * entry);
        state.values[entering] += shift;
        state.values[leaving] = if excess < 0.0 { self.bounds[leaving].0 } else { self.bounds[leaving].1 };

        state.inverse.exchange(position, pivot, row, column);
        (state.positions[entering], state.positions[leaving]) = (position as u32, NONE);
        state.basis[position] = entering as u32;
        state.pivots_since_fresh += 1;
        Some(step)
    }

    /// Works out the inverse, the duals and the values from the basis alone. Columns that make it singular leave it.
    fn refresh(&mut self, watch: &Watch) -> Result<(), Halt> {
        let (count, state, Scratch { row, column, dense, .. }) = (self.costs.len(), &mut self.state, &mut self.scratch);
        let wanted: Vec<u32> = state.basis.iter().copied().filter(|&variable| (variable as usize) < count).collect();
        let mut is_free: Vec<bool> = state.positions[count..].iter().map(|&position| position == NONE).collect();
        state.basis = (count as u32..self.bounds.len() as u32).collect();
        state.inverse.reset();
        for variable in wanted {
            watch.check()?;
            state.inverse.apply(&self.columns[variable as usize], dense, column);
            let free = column.iter().filter(|entry| is_free[entry.0 as usize] && entry.1.abs() > SMALLEST_PIVOT);
            if let Some(&(position, pivot)) = free.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                state.inverse.row(position as usize, row);
                state.inverse.exchange(position as usize, pivot, row, column);
                (state.basis[position as usize], is_free[position as usize]) = (variable, false);
            }
        }
        state.positions.fill(NONE);
        (0..).zip(&state.basis).for_each(|(position, &variable)| state.positions[variable as usize] = position);
        let cost = |&variable: &u32| self.costs.get(variable as usize).copied().unwrap_or(0.0);
        let basic_costs: Vec<f64> = state.basis.iter().map(cost).collect();
        state.reduced[..count].copy_from_slice(&self.costs);
        for (index, entries) in self.rows.iter().enumerate() {
            watch.tick(32 * index + 31)?;
            let dual = state.inverse.dot(&basic_costs, index);
            state.reduced[count + index] = dual;
            entries.iter().for_each(|&(column, entry)| state.reduced[column as usize] -= dual * entry);
        }
        state.pivots_since_fresh = 0;
        self.settle(true);
        Ok(())
    }
}
