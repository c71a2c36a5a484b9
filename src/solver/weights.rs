//! Weighted sums of the dimensions: Lagrangian relaxation, in integers so that bounds are exact.
//!
//! A route within the limits whose objective is at most `c` has a weighted total of at most
//! `scale * c + sum(multiplier * limit)`. That holds for any weights that are not negative.

use super::INFINITE;
use super::rules::{Rules, Totals};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Weights {
    scale: i64,
    /// By dimension: `scale` if it is part of the objective, and its multiplier.
    factors: Totals,
    /// The sum of multiplier times limit; none if a dimension without a limit has a multiplier.
    credit: Option<i128>,
}

impl Weights {
    pub fn new(rules: &Rules, scale: i64, multipliers: &[i64]) -> Weights {
        let factor = |dim: usize| multipliers[dim] + if dim < rules.objective_dims { scale } else { 0 };
        let credit = |(&multiplier, &limit): (&i64, &i64)| {
            (multiplier == 0 || limit < INFINITE).then(|| i128::from(multiplier) * i128::from(limit))
        };
        Weights {
            scale,
            factors: (0..rules.dims()).map(factor).collect(),
            credit: multipliers.iter().zip(&rules.limits).map(credit).sum(),
        }
    }

    pub fn objective(rules: &Rules) -> Weights {
        Weights::new(rules, 1, &rules.zero())
    }

    /// One dimension alone.
    pub fn only(rules: &Rules, dim: usize) -> Weights {
        if dim == 0 && rules.objective_dims == 1 {
            return Weights::objective(rules);
        }
        let mut multipliers = rules.zero();
        multipliers[dim] = 1;
        Weights::new(rules, 0, &multipliers)
    }

    /// The objective, then each other dimension alone.
    pub fn basic(rules: &Rules) -> Vec<Weights> {
        let others = usize::from(rules.objective_dims == 1)..rules.dims();
        std::iter::once(Weights::objective(rules)).chain(others.map(|dim| Weights::only(rules, dim))).collect()
    }

    #[inline]
    pub fn of(&self, totals: &[i64]) -> i64 {
        self.factors.iter().zip(totals).map(|(factor, total)| factor * total).sum()
    }

    /// The most that a route may weigh if its objective is at most `ceiling`; always below infinity.
    pub fn allowance(&self, ceiling: i64) -> i64 {
        let allowance = self.credit.map(|credit| credit + i128::from(self.scale) * i128::from(ceiling));
        allowance.unwrap_or(i128::MAX).clamp(-1, i128::from(INFINITE / 2)) as i64
    }

    /// The least objective of a route within the limits that weighs at least `weight`.
    pub fn bound(&self, weight: i64) -> i64 {
        match self.credit.map(|credit| i128::from(weight) - credit) {
            _ if weight > INFINITE / 2 => INFINITE,
            Some(excess) if excess > 0 && self.scale == 0 => INFINITE,
            Some(excess) if excess > 0 => (excess as u64).div_ceil(self.scale as u64) as i64,
            _ => 0,
        }
    }
}
