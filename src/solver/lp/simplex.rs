//! The programme and its basis: minimise `costs . x` with each `x` and each row's sum between two bounds.
//!
//! A row's sum is a variable too, its slack. As all variables have two bounds, any basis is dual feasible once each
//! other variable sits at the bound that its reduced cost asks for. So there is no first phase.

use smallvec::SmallVec;

use super::eliminate::Eliminator;
use super::factor::{Factor, Sparse};
use crate::solver::NONE;
use crate::solver::watch::{Halt, Watch};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) enum Outcome {
    Optimal,
    /// Proven, rounding included.
    Infeasible,
    /// Out of pivots, past the cutoff, or stuck. The duals still give a bound.
    Stopped,
}

/// What pivots change. Variables are numbered columns first, then slacks.
#[derive(Default)]
pub(in crate::solver) struct Snapshot {
    pub(super) values: Vec<f64>,
    /// A slack's reduced cost is its row's dual.
    pub(super) reduced: Vec<f64>,
    /// By variable: its position in the basis.
    pub(super) positions: Vec<u32>,
    pub(super) basis: Vec<u32>,
    /// By position: the squared length of its row of the inverse, the steepest edge weight.
    pub(super) norms: Vec<f64>,
    /// When saved: which factors were in use.
    generation: usize,
}

#[derive(Default)]
pub(in crate::solver) struct Simplex {
    pub(super) costs: Vec<f64>,
    pub(super) rows: Vec<Sparse>,
    /// Inline, since freeing a million short lists would overrun the time limit.
    pub(super) columns: Vec<SmallVec<[(u32, f64); 3]>>,
    pub(super) bounds: Vec<(f64, f64)>,
    pub(super) state: Snapshot,
    pub(super) factor: Factor,
    pub(super) eliminator: Eliminator,
    /// How often the basis has been factored, and whether the factors are of the present one.
    pub(super) generation: usize,
    pub(super) is_factored: bool,
    pub(super) scratch: super::pivot::Scratch,
}

impl Snapshot {
    fn copy_from(&mut self, other: &Snapshot) {
        self.values.clone_from(&other.values);
        self.reduced.clone_from(&other.reduced);
        self.positions.clone_from(&other.positions);
        self.basis.clone_from(&other.basis);
        self.norms.clone_from(&other.norms);
    }
}

impl Simplex {
    /// Columns between 0 and 1, and no rows.
    pub fn new(costs: Vec<f64>) -> Simplex {
        let count = costs.len();
        let (values, positions) = (vec![0.0; count], vec![NONE; count]);
        let state = Snapshot { values, reduced: costs.clone(), positions, ..Snapshot::default() };
        Simplex {
            costs,
            columns: vec![SmallVec::new(); count],
            bounds: vec![(0.0, 1.0); count],
            state,
            ..Simplex::default()
        }
    }

    /// Roughly what a programme of that size holds, with its factors and a snapshot.
    pub fn bytes(rows: usize, columns: usize, entries: usize) -> usize {
        1500 * rows + 120 * columns + 56 * entries
    }

    pub fn entry_count(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// The variable that is a row's sum.
    pub fn slack(&self, row: usize) -> usize {
        self.costs.len() + row
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.state.values[variable]
    }

    pub fn dual(&self, row: usize) -> f64 {
        self.state.reduced[self.slack(row)]
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.state.positions[variable] != NONE
    }

    /// The basis's objective. It is not certified.
    pub fn objective(&self) -> f64 {
        self.costs.iter().zip(&self.state.values).map(|(cost, value)| cost * value).sum()
    }

    pub fn bounds(&self, variable: usize) -> (f64, f64) {
        self.bounds[variable]
    }

    pub fn set_bounds(&mut self, variable: usize, bounds: (f64, f64)) {
        self.bounds[variable] = bounds;
    }

    pub fn add_row(&mut self, entries: Sparse, least: f64, most: f64) {
        let (row, slack, state) = (self.rows.len() as u32, self.bounds.len() as u32, &mut self.state);
        self.is_factored = false;
        state.norms.push(1.0);
        state.values.push(entries.iter().map(|&(column, value)| value * state.values[column as usize]).sum());
        state.reduced.push(0.0);
        state.positions.push(row);
        state.basis.push(slack);
        entries.iter().for_each(|&(column, value)| self.columns[column as usize].push((row, value)));
        self.rows.push(entries);
        self.bounds.push((least, most));
    }

    /// Drops variables: columns that are 0 and not basic, and basic slacks with their rows.
    pub fn retain(&mut self, keeps: &[bool]) {
        let (keeps_column, keeps_row) = keeps.split_at(self.costs.len());
        let mut kept = 0..;
        let numbers: Vec<u32> = keeps.iter().map(|&keep| keep.then(|| kept.next()).flatten().unwrap_or(NONE)).collect();
        let state = &mut self.state;
        let keeps_position: Vec<bool> = state.basis.iter().map(|&variable| keeps[variable as usize]).collect();
        self.is_factored = false;
        retain(&mut state.norms, &keeps_position);
        retain(&mut state.basis, &keeps_position);
        retain(&mut state.values, keeps);
        retain(&mut state.reduced, keeps);
        retain(&mut self.bounds, keeps);
        retain(&mut self.costs, keeps_column);
        retain(&mut self.rows, keeps_row);
        state.positions = vec![NONE; state.values.len()];
        for (position, variable) in state.basis.iter_mut().enumerate() {
            *variable = numbers[*variable as usize];
            state.positions[*variable as usize] = position as u32;
        }
        self.columns.truncate(self.costs.len());
        self.columns.iter_mut().for_each(SmallVec::clear);
        for (row, entries) in self.rows.iter_mut().enumerate() {
            entries.iter_mut().for_each(|entry| entry.0 = numbers[entry.0 as usize]);
            entries.retain(|entry| entry.0 != NONE);
            entries.iter().for_each(|&(column, value)| self.columns[column as usize].push((row as u32, value)));
        }
    }

    pub fn save(&mut self, snapshot: &mut Snapshot, watch: &Watch) -> Result<(), Halt> {
        if !self.is_factored || self.factor.exchange_count() > 0 {
            self.refresh(watch)?;
        }
        snapshot.copy_from(&self.state);
        snapshot.generation = self.generation;
        Ok(())
    }

    /// Rows and columns must be as they were at [`Self::save`].
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.state.copy_from(snapshot);
        self.is_factored = snapshot.generation == self.generation;
        self.factor.rewind();
    }
}

fn retain<T>(items: &mut Vec<T>, keeps: &[bool]) {
    let mut keeps = keeps.iter();
    items.retain(|_| keeps.next().is_none_or(|&keep| keep));
}
