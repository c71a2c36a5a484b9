//! The dual simplex method: steepest edge pricing and Harris's ratio test.

use super::factor::{Sparse, ZERO};
use super::simplex::{Outcome, Simplex};
use crate::solver::NONE;
use crate::solver::watch::{Halt, Watch};

const FEASIBLE: f64 = 1e-7;
const DUAL_FEASIBLE: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-7;
/// The basis is factored anew after this many pivots, or sooner when it shows drift.
const FRESH_FOR: usize = 50;

#[derive(Default)]
pub(super) struct Scratch {
    /// The leaving position's row of the inverse, and the entering column times the inverse.
    row: Sparse,
    column: Sparse,
    /// That row times the constraints: by variable, and which of them are set.
    alphas: Vec<f64>,
    touched: Vec<u32>,
    /// For the factors to work in. Between solves, `by_row` is zero.
    by_row: Vec<f64>,
    by_position: Vec<f64>,
}

fn gather(dense: &[f64], sparse: &mut Sparse) {
    // Written without a branch, which would be mispredicted half the time.
    sparse.resize(dense.len(), (0, 0.0));
    let mut count = 0;
    for (index, &value) in dense.iter().enumerate() {
        sparse[count] = (index as u32, value);
        count += usize::from(value.abs() > ZERO);
    }
    sparse.truncate(count);
}

impl Simplex {
    /// Pivots until the basis is optimal, its objective passes `cutoff`, or `most_pivots` are spent.
    pub fn solve(&mut self, cutoff: f64, most_pivots: usize, watch: &Watch) -> Result<Outcome, Halt> {
        if self.is_factored {
            self.settle()
        } else {
            self.refresh(watch)?
        }
        let mut objective = self.objective();
        for turn in 0..most_pivots {
            if turn % 8 == 0 || self.bounds.len() > 5_000 {
                watch.check()?;
            }
            if !self.is_factored || self.factor.exchange_count() >= FRESH_FOR {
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
                None if self.factor.exchange_count() == 0 => break,
                None => self.is_factored = false,
            }
        }
        Ok(Outcome::Stopped)
    }

    /// Moves each variable outside the basis to its proper bound, and works out the basic ones.
    fn settle(&mut self) {
        let (state, Scratch { by_row, by_position, .. }) = (&mut self.state, &mut self.scratch);
        for (variable, &(least, most)) in self.bounds.iter().enumerate() {
            let (value, reduced) = (state.values[variable], state.reduced[variable]);
            let at_most = reduced < -DUAL_FEASIBLE || (reduced <= DUAL_FEASIBLE && value >= most);
            let value = if at_most { most } else { least };
            state.values[variable] = value;
            match self.columns.get(variable) {
                _ if value == 0.0 || state.positions[variable] != NONE => {}
                Some(entries) => entries.iter().for_each(|&(row, entry)| by_row[row as usize] -= entry * value),
                None => by_row[variable - self.costs.len()] += value,
            }
        }
        self.factor.solve(by_row, by_position);
        state.basis.iter().zip(by_position).for_each(|(&variable, value)| state.values[variable as usize] = *value);
    }

    /// The position that is most out of bounds for its norm, and by how much: negative if it is too low.
    fn leaving(&self) -> Option<(usize, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        for (position, &variable) in self.state.basis.iter().enumerate() {
            let (value, (least, most)) = (self.state.values[variable as usize], self.bounds[variable as usize]);
            let excess = value - value.max(least).min(most);
            if excess.abs() > FEASIBLE {
                let score = excess * excess / self.state.norms[position];
                if score > best_score {
                    (best, best_score) = (Some((position, excess)), score);
                }
            }
        }
        best
    }

    fn price(&mut self, position: usize) {
        let Scratch { row, alphas, touched, by_row, by_position, .. } = &mut self.scratch;
        by_position.fill(0.0);
        by_position[position] = 1.0;
        self.factor.solve_transposed(by_position, by_row);
        gather(by_row, row);
        by_row.fill(0.0);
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
        let (state, Scratch { row, column, alphas, touched, by_row, by_position }) =
            (&mut self.state, &mut self.scratch);
        match self.columns.get(entering) {
            Some(entries) => entries.iter().for_each(|&(row, entry)| by_row[row as usize] = entry),
            None => by_row[entering - self.costs.len()] = -1.0,
        }
        self.factor.solve(by_row, by_position);
        gather(by_position, column);
        let pivot = by_position[position];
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

        // The update of Forrest and Goldfarb (1992).
        row.iter().for_each(|&(index, entry)| by_row[index as usize] = entry);
        self.factor.solve(by_row, by_position);
        let norm: f64 = row.iter().map(|entry| entry.1 * entry.1).sum();
        for &(other, entry) in column.iter() {
            let (ratio, known) = (entry / pivot, &mut state.norms[other as usize]);
            *known = (*known + ratio * (ratio * norm - 2.0 * by_position[other as usize])).max(0.1);
        }
        state.norms[position] = norm / (pivot * pivot);

        self.factor.exchange(position, pivot, column);
        (state.positions[entering], state.positions[leaving]) = (position as u32, NONE);
        state.basis[position] = entering as u32;
        Some(step)
    }

    /// Factors the basis, and works out the duals and the values from it. Slacks replace what makes it singular.
    pub(super) fn refresh(&mut self, watch: &Watch) -> Result<(), Halt> {
        let (count, state) = (self.costs.len(), &mut self.state);
        loop {
            let basis = &mut self.eliminator.columns;
            basis.clear();
            for &variable in &state.basis {
                match self.columns.get(variable as usize) {
                    Some(entries) => basis.entries.extend(entries),
                    None => basis.entries.push((variable - count as u32, -1.0)),
                }
                basis.close();
            }
            let missing = self.eliminator.factor(&mut self.factor, watch)?;
            if missing.is_empty() {
                break;
            }
            watch.check()?;
            missing.iter().for_each(|&(position, _)| state.positions[state.basis[position] as usize] = NONE);
            for (position, row) in missing {
                (state.basis[position], state.positions[count + row]) = ((count + row) as u32, position as u32);
            }
        }
        (self.generation, self.is_factored) = (self.generation + 1, true);

        let Scratch { alphas, by_row, by_position, .. } = &mut self.scratch;
        alphas.resize(self.bounds.len(), 0.0);
        by_row.resize(self.rows.len(), 0.0);
        by_position.clear();
        by_position
            .extend(state.basis.iter().map(|&variable| self.costs.get(variable as usize).map_or(0.0, |&cost| cost)));
        self.factor.solve_transposed(by_position, by_row);
        state.reduced[..count].copy_from_slice(&self.costs);
        for (index, entries) in self.rows.iter().enumerate() {
            let dual = std::mem::take(&mut by_row[index]);
            state.reduced[count + index] = dual;
            if dual != 0.0 {
                entries.iter().for_each(|&(column, entry)| state.reduced[column as usize] -= dual * entry);
            }
        }
        self.settle();
        Ok(())
    }
}
