//! The inverse of the basis, held whole. On network-like bases most of it is zero, so an update touches little.

/// Smaller entries are rounding noise.
const ZERO: f64 = 1e-11;

/// A vector's entries that are not zero.
pub(super) type Sparse = Vec<(u32, f64)>;

/// Has a column for each constraint, and a row for each position in the basis.
#[derive(Default)]
pub(super) struct Inverse {
    columns: Vec<Vec<f64>>,
    /// By position: its row's squared length, the dual steepest edge weight.
    pub norms: Vec<f64>,
}

impl Inverse {
    pub fn copy_from(&mut self, other: &Inverse) {
        self.columns.clone_from(&other.columns);
        self.norms.clone_from(&other.norms);
    }

    /// Becomes the inverse of a basis of slacks.
    pub fn reset(&mut self) {
        for (row, column) in self.columns.iter_mut().enumerate() {
            column.fill(0.0);
            column[row] = -1.0;
        }
        self.norms.fill(1.0);
    }

    /// Adds a constraint whose slack is basic, given its coefficients by position.
    pub fn grow(&mut self, basic_entries: &[(u32, f64)]) {
        let mut norm = 1.0;
        for column in &mut self.columns {
            let entry: f64 = basic_entries.iter().map(|&(position, value)| value * column[position as usize]).sum();
            if column.len() == column.capacity() {
                column.reserve_exact(64);
            }
            column.push(entry);
            norm += entry * entry;
        }
        let mut column = vec![0.0; self.norms.len() + 1];
        column[self.norms.len()] = -1.0;
        self.columns.push(column);
        self.norms.push(norm);
    }

    /// Drops constraints whose slacks are basic, and those slacks' positions.
    pub fn shrink(&mut self, keeps_row: &[bool], keeps_position: &[bool]) {
        retain(&mut self.columns, keeps_row);
        self.columns.iter_mut().chain([&mut self.norms]).for_each(|column| retain(column, keeps_position));
    }

    pub fn row(&self, position: usize, row: &mut Sparse) {
        row.clear();
        let entries = self.columns.iter().enumerate().map(|(index, column)| (index as u32, column[position]));
        row.extend(entries.filter(|entry| entry.1.abs() > ZERO));
    }

    /// Multiplies a vector by constraint, giving one by position. `dense` is scratch space.
    pub fn apply(&self, vector: &[(u32, f64)], dense: &mut Vec<f64>, product: &mut Sparse) {
        dense.clear();
        dense.resize(self.norms.len(), 0.0);
        for &(row, value) in vector {
            dense.iter_mut().zip(&self.columns[row as usize]).for_each(|(sum, entry)| *sum += value * entry);
        }
        product.clear();
        product.extend((0..).zip(dense.iter().copied()).filter(|entry| entry.1.abs() > ZERO));
    }

    /// Multiplies a vector by position from the left, for one constraint.
    pub fn dot(&self, vector: &[f64], row: usize) -> f64 {
        self.columns[row].iter().zip(vector).map(|(entry, value)| entry * value).sum()
    }

    /// Replaces the variable at `position`, given that position's row and the newcomer's column after [`Self::apply`].
    pub fn exchange(&mut self, position: usize, pivot: f64, row: &Sparse, column: &Sparse) {
        let mut norm = 0.0;
        for &(index, entry) in row {
            let (target, factor) = (&mut self.columns[index as usize], entry / pivot);
            for &(other, value) in column {
                let old = target[other as usize];
                let new = old - factor * value;
                target[other as usize] = new;
                self.norms[other as usize] += new * new - old * old;
            }
            target[position] = factor;
            norm += factor * factor;
        }
        self.norms[position] = norm;
    }
}

pub(super) fn retain<T>(items: &mut Vec<T>, keeps: &[bool]) {
    let mut keeps = keeps.iter();
    items.retain(|_| keeps.next().is_none_or(|&keep| keep));
}
