//! Factors a basis: first the columns and rows with one entry, which cause no fill, then the rest by Gaussian
//! elimination with a Markowitz-like choice of pivots.

use super::factor::{Factor, Lists, Pivot, Sparse, ZERO};
use crate::solver::watch::{Halt, Watch};

/// A pivot must be at least this part of its column's largest entry.
const STABLE: f64 = 0.1;
const SINGULAR: f64 = 1e-9;
/// The count of a row or a column that has had its pivot.
const DONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Eliminator {
    /// The basis, by position. The caller fills it.
    pub columns: Lists,
    rows: Lists,
    /// How many entries each has in the part that is left.
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// The part left after the singletons: rows with their values, and columns with the rows that they may be in.
    core_rows: Vec<Sparse>,
    core_columns: Vec<Vec<u32>>,
    dense: Vec<f64>,
}

fn with_count(counts: &[u32], wanted: impl Fn(u32) -> bool) -> Vec<usize> {
    (0..counts.len()).filter(|&index| wanted(counts[index])).collect()
}

impl Eliminator {
    /// Returns the positions and rows that got no pivot, paired up: none, unless the basis is singular.
    pub fn factor(&mut self, factor: &mut Factor, watch: &Watch) -> Result<Vec<(usize, usize)>, Halt> {
        let size = self.columns.len();
        self.rows.transpose(&self.columns, size);
        self.row_counts = (0..size).map(|row| self.rows.get(row).len() as u32).collect();
        self.column_counts = (0..size).map(|position| self.columns.get(position).len() as u32).collect();
        factor.pivots.clear();
        factor.lower_rows.clear();
        factor.lower.clear();
        factor.upper_rows.clear();
        factor.rewind();

        self.column_singletons(factor);
        self.row_singletons(factor);
        self.core(factor, watch)?;
        factor.upper_columns.transpose(&factor.upper_rows, size);
        factor.upper_columns.entries.iter_mut().for_each(|entry| entry.0 = factor.pivots[entry.0 as usize].row);
        let left = |counts| with_count(counts, |count| count != DONE);
        Ok(left(&self.column_counts).into_iter().zip(left(&self.row_counts)).collect())
    }

    /// Records a pivot whose entries have been pushed.
    fn record(&mut self, factor: &mut Factor, row: usize, position: usize, value: f64, has_lower: bool) {
        (self.row_counts[row], self.column_counts[position]) = (DONE, DONE);
        factor.pivots.push(Pivot { row: row as u32, position: position as u32, inverse: 1.0 / value });
        factor.upper_rows.close();
        if has_lower {
            factor.lower_rows.push(row as u32);
            factor.lower.close();
        }
    }

    fn column_singletons(&mut self, factor: &mut Factor) {
        let mut ready = with_count(&self.column_counts, |count| count == 1);
        while let Some(position) = ready.pop() {
            let entry = self.columns.get(position).iter().find(|entry| self.row_counts[entry.0 as usize] != DONE);
            let Some(&(row, value)) = entry.filter(|entry| entry.1.abs() > SINGULAR) else { continue };
            for &(other, entry) in self.rows.get(row as usize) {
                let count = &mut self.column_counts[other as usize];
                if other as usize != position && *count != DONE {
                    factor.upper_rows.entries.push((other, entry));
                    *count -= 1;
                    ready.extend((*count == 1).then_some(other as usize));
                }
            }
            self.record(factor, row as usize, position, value, false);
        }
    }

    fn row_singletons(&mut self, factor: &mut Factor) {
        let mut ready = with_count(&self.row_counts, |count| count == 1);
        while let Some(row) = ready.pop() {
            let entry = self.rows.get(row).iter().find(|entry| self.column_counts[entry.0 as usize] != DONE);
            let Some(&(position, value)) = entry.filter(|entry| entry.1.abs() > SINGULAR) else { continue };
            let before = factor.lower.entries.len();
            for &(other, entry) in self.columns.get(position as usize) {
                let count = &mut self.row_counts[other as usize];
                if other as usize != row && *count != DONE {
                    factor.lower.entries.push((other, entry / value));
                    *count -= 1;
                    ready.extend((*count == 1).then_some(other as usize));
                }
            }
            self.record(factor, row, position as usize, value, factor.lower.entries.len() > before);
        }
    }

    fn core(&mut self, factor: &mut Factor, watch: &Watch) -> Result<(), Halt> {
        let size = self.columns.len();
        self.core_rows.resize(size, Vec::new());
        self.core_columns.resize(size, Vec::new());
        self.dense.resize(size, 0.0);
        let mut left = with_count(&self.column_counts, |count| count != DONE);
        left.iter().for_each(|&position| self.core_columns[position].clear());
        for row in with_count(&self.row_counts, |count| count != DONE) {
            self.core_rows[row].clear();
            for &entry in self.rows.get(row).iter().filter(|entry| self.column_counts[entry.0 as usize] != DONE) {
                self.core_rows[row].push(entry);
                self.core_columns[entry.0 as usize].push(row as u32);
            }
        }
        let mut column = Vec::new();
        while let Some(place) = (0..left.len()).min_by_key(|&place| self.column_counts[left[place]]) {
            watch.tick(16 * left.len() + 15)?;
            let position = left.swap_remove(place);
            column.clear();
            for &row in self.core_columns[position].iter().filter(|&&row| self.row_counts[row as usize] != DONE) {
                let entries = &mut self.core_rows[row as usize];
                let at = entries.iter().position(|entry| entry.0 as usize == position);
                column.extend(at.map(|at| (row as usize, entries.swap_remove(at).1)));
            }
            let least = column.iter().map(|entry| STABLE * entry.1.abs()).fold(SINGULAR, f64::max);
            let stable = column.iter().filter(|entry| entry.1.abs() >= least);
            let Some(&(row, value)) = stable.min_by_key(|entry| self.core_rows[entry.0].len()) else { continue };
            let pivot_row = std::mem::take(&mut self.core_rows[row]);
            for &(other, entry) in column.iter().filter(|entry| entry.0 != row) {
                factor.lower.entries.push((other as u32, entry / value));
                self.subtract(other, &pivot_row, entry / value);
            }
            pivot_row.iter().for_each(|entry| self.column_counts[entry.0 as usize] -= 1);
            factor.upper_rows.entries.extend(&pivot_row);
            self.core_rows[row] = pivot_row;
            self.record(factor, row, position, value, column.len() > 1);
        }
        Ok(())
    }

    /// Takes a multiple of the pivot's row from another row.
    fn subtract(&mut self, row: usize, pivot_row: &Sparse, times: f64) {
        let Eliminator { core_rows, core_columns, column_counts, dense, .. } = self;
        pivot_row.iter().for_each(|&(position, value)| dense[position as usize] = value * times);
        core_rows[row].retain_mut(|(position, value)| {
            *value -= std::mem::take(&mut dense[*position as usize]);
            let stays = value.abs() > ZERO;
            if !stays {
                column_counts[*position as usize] -= 1;
            }
            stays
        });
        for &(position, _) in pivot_row {
            let value = std::mem::take(&mut dense[position as usize]);
            if value.abs() > ZERO {
                core_rows[row].push((position, -value));
                core_columns[position as usize].push(row as u32);
                column_counts[position as usize] += 1;
            }
        }
    }
}
