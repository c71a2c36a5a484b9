//! The basis as sparse triangular factors, followed by one elementary matrix for each pivot since (product form).
//!
//! Vectors are dense, and indexed either by constraint row or by position in the basis.

/// Smaller entries are rounding noise.
pub(super) const ZERO: f64 = 1e-11;

/// A vector's entries that are not zero.
pub(super) type Sparse = Vec<(u32, f64)>;

/// Many sparse vectors in one allocation.
#[derive(Default)]
pub(super) struct Lists {
    ends: Vec<u32>,
    pub entries: Sparse,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Makes a list of the entries pushed since the last one.
    pub fn close(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[(u32, f64)] {
        let first = if list == 0 { 0 } else { self.ends[list - 1] };
        &self.entries[first as usize..self.ends[list] as usize]
    }

    /// Becomes the transpose of `other`, whose indices lie below `size`.
    pub fn transpose(&mut self, other: &Lists, size: usize) {
        self.ends.clear();
        self.ends.resize(size, 0);
        other.entries.iter().for_each(|entry| self.ends[entry.0 as usize] += 1);
        let mut first = 0;
        for end in &mut self.ends {
            first += std::mem::replace(end, first);
        }
        self.entries.resize(other.entries.len(), (0, 0.0));
        for list in 0..other.len() {
            for &(index, value) in other.get(list) {
                self.entries[self.ends[index as usize] as usize] = (list as u32, value);
                self.ends[index as usize] += 1;
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub row: u32,
    pub position: u32,
    pub inverse: f64,
}

#[derive(Default)]
pub(super) struct Factor {
    /// In the order of elimination.
    pub pivots: Vec<Pivot>,
    /// For each pivot with rows left under it: its row, and the multiples of it that were taken from them.
    pub lower_rows: Vec<u32>,
    pub lower: Lists,
    /// By pivot: the rest of its row, by position. And the transpose: by position, the rows above its pivot.
    pub upper_rows: Lists,
    pub upper_columns: Lists,
    /// For each exchange since: the position, the inverse of the pivot, and the rest of the newcomer's column.
    exchanged: Vec<(u32, f64)>,
    exchanges: Lists,
}

#[inline]
fn subtract(vector: &mut [f64], entries: &[(u32, f64)], times: f64) {
    entries.iter().for_each(|&(index, entry)| vector[index as usize] -= entry * times);
}

/// Two sums side by side, as one would wait on each addition.
#[inline]
fn dot(vector: &[f64], entries: &[(u32, f64)]) -> f64 {
    let (pairs, rest) = entries.as_chunks::<2>();
    let product = |&(index, entry): &(u32, f64)| vector[index as usize] * entry;
    let (even, odd) = pairs.iter().fold((0.0, 0.0), |(even, odd), [a, b]| (even + product(a), odd + product(b)));
    even + odd + rest.first().map_or(0.0, product)
}

impl Factor {
    pub fn exchange_count(&self) -> usize {
        self.exchanged.len()
    }

    /// Goes back to the basis that was factored.
    pub fn rewind(&mut self) {
        self.exchanged.clear();
        self.exchanges.clear();
    }

    /// Replaces the variable at `position` by one whose solved column is `column`.
    pub fn exchange(&mut self, position: usize, pivot: f64, column: &Sparse) {
        self.exchanged.push((position as u32, 1.0 / pivot));
        self.exchanges.entries.extend(column.iter().filter(|entry| entry.0 as usize != position));
        self.exchanges.close();
    }

    /// Solves `B x = by_row`, and leaves `by_row` zero.
    pub fn solve(&self, by_row: &mut [f64], by_position: &mut [f64]) {
        for (step, &row) in self.lower_rows.iter().enumerate() {
            let value = by_row[row as usize];
            if value.abs() > ZERO {
                subtract(by_row, self.lower.get(step), value);
            }
        }
        by_position.fill(0.0);
        for pivot in self.pivots.iter().rev() {
            let value = std::mem::take(&mut by_row[pivot.row as usize]);
            if value.abs() > ZERO {
                by_position[pivot.position as usize] = value * pivot.inverse;
                subtract(by_row, self.upper_columns.get(pivot.position as usize), value * pivot.inverse);
            }
        }
        for (step, &(position, inverse)) in self.exchanged.iter().enumerate() {
            let value = by_position[position as usize] * inverse;
            by_position[position as usize] = value;
            if value.abs() > ZERO {
                subtract(by_position, self.exchanges.get(step), value);
            }
        }
    }

    /// Solves `y B = by_position`, and spoils `by_position`.
    pub fn solve_transposed(&self, by_position: &mut [f64], by_row: &mut [f64]) {
        for (step, &(position, inverse)) in self.exchanged.iter().enumerate().rev() {
            let rest = dot(by_position, self.exchanges.get(step));
            by_position[position as usize] = (by_position[position as usize] - rest) * inverse;
        }
        by_row.fill(0.0);
        for (step, pivot) in self.pivots.iter().enumerate() {
            let value = by_position[pivot.position as usize];
            if value.abs() > ZERO {
                by_row[pivot.row as usize] = value * pivot.inverse;
                subtract(by_position, self.upper_rows.get(step), value * pivot.inverse);
            }
        }
        for (step, &row) in self.lower_rows.iter().enumerate().rev() {
            by_row[row as usize] -= dot(by_row, self.lower.get(step));
        }
    }
}
