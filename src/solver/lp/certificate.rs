//! Bounds that hold whatever the simplex's rounding errors were.
//!
//! For any multipliers `y`, `costs . x = (costs - y A) . x + y . (A x)`, and each term on the right is least at one of
//! its variable's bounds. Only this one sum has to be trusted, and its own error is bounded and taken off.

use super::simplex::Simplex;

impl Simplex {
    /// A lower bound on the objective, from the present duals. Fills `reduced` by column: moving a column to its
    /// dearer bound raises the lower bound by the size of its entry.
    pub fn certify(&self, reduced: &mut Vec<f64>) -> f64 {
        reduced.clone_from(&self.costs);
        self.least((0..self.rows.len()).map(|row| (row, self.dual(row))), reduced)
    }

    /// Whether the rows, added up with these multipliers times `sign`, make a row that no point can meet.
    pub(super) fn refutes(&self, multipliers: &[(u32, f64)], sign: f64) -> bool {
        let multipliers = multipliers.iter().map(|&(row, multiplier)| (row as usize, sign * multiplier));
        self.least(multipliers, &mut vec![0.0; self.costs.len()]) > 0.0
    }

    fn least(&self, multipliers: impl Iterator<Item = (usize, f64)>, reduced: &mut [f64]) -> f64 {
        let open = reduced.iter().zip(&self.bounds).filter(|(_, bounds)| bounds.1 > 0.0);
        let (mut sum, mut size, mut terms) = (0.0, open.map(|(cost, _)| cost.abs()).sum::<f64>(), 4 + self.rows.len());
        for (row, multiplier) in multipliers.filter(|(_, multiplier)| multiplier.abs() > 1e-13) {
            let (least, most) = self.bounds[self.slack(row)];
            let term = multiplier * if multiplier > 0.0 { least } else { most };
            (sum, size, terms) = (sum + term, size + term.abs(), terms + 1);
            for &(column, entry) in &self.rows[row] {
                reduced[column as usize] -= multiplier * entry;
                size += (multiplier * entry).abs();
            }
        }
        for (&cost, &(least, most)) in reduced.iter().zip(&self.bounds) {
            let term = cost * if cost > 0.0 { least } else { most };
            (sum, terms) = (sum + term, terms + usize::from(term != 0.0));
        }
        let bound = sum - f64::EPSILON * terms as f64 * size;
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    }
}
