//! The integer type in which every metric is counted.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

/// An amount of some metric in its smallest unit: 0.001, or 1e-9 for uncertainty. Sums saturate.
///
/// An edge's cost is never negative. What is left of a limit or a deadline may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cost(pub i64);

impl Cost {
    pub const ZERO: Cost = Cost(0);
    /// The most that one edge may cost. Every integer up to it is exact as an `f64`.
    pub const MAX_EDGE: Cost = Cost(1_000_000_000_000_000);

    /// The part of this cost spent between two fractions of the way. Parts that meet add up to the whole.
    #[inline]
    pub fn share(self, from: f64, to: f64) -> Cost {
        let upto = |fraction: f64| match fraction {
            0.0 => 0,
            1.0 => self.0,
            _ => (self.0 as f64 * fraction).round() as i64,
        };
        Cost(upto(to) - upto(from))
    }
}

impl Add for Cost {
    type Output = Cost;
    fn add(self, other: Cost) -> Cost {
        Cost(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Cost) {
        *self = *self + other;
    }
}

impl Sub for Cost {
    type Output = Cost;
    fn sub(self, other: Cost) -> Cost {
        Cost(self.0.saturating_sub(other.0))
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Cost>>(costs: I) -> Cost {
        costs.fold(Cost::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_add_up_to_the_whole() {
        // Thirds of 10 end at 3.33 and 6.67, which round to 3 and 7.
        let thirds = [(0.0, 1.0 / 3.0), (1.0 / 3.0, 2.0 / 3.0), (2.0 / 3.0, 1.0)];
        assert_eq!(thirds.map(|(from, to)| Cost(10).share(from, to).0), [3, 4, 3]);
    }
}
