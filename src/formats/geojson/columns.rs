//! Decides which of the features' properties are metrics.

use rustc_hash::{FxHashMap, FxHashSet};

use super::features::Properties;
use crate::formats::document::same_key;
use crate::formats::quoted;
use crate::terrain::{Cost, MetricId, Metrics, NamedCosts};

/// The lower-case names of the properties that hold a possible cost wherever they are given.
pub(super) struct Columns(FxHashSet<String>);

fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}

impl Columns {
    /// Leaves out the `reserved` names, and warns of numbers that cannot be used.
    pub fn new<'a>(
        rows: impl Iterator<Item = &'a Properties<'a>>,
        reserved: &[&str],
        warnings: &mut Vec<String>,
    ) -> Self {
        let (mut order, mut verdicts) = (Vec::new(), FxHashMap::default());
        let is_free = |name: &str| !reserved.iter().any(|reserved| same_key(name, reserved));
        for (name, value) in rows.flat_map(|row| &row.0).filter(|(name, _)| is_free(name)) {
            let (has_numbers, misfit) = verdicts.entry(folded(name)).or_insert_with_key(|name: &String| {
                order.push(name.clone());
                (false, None)
            });
            let number = value.number().ok();
            *has_numbers |= number.is_some();
            if !number.is_some_and(|number| number >= 0.0 && MetricId::RISK.cost(number) <= Cost::MAX_EDGE) {
                misfit.get_or_insert(&value.text);
            }
        }
        // One place is kept for Nav2's `cost`.
        let (mut metrics, mut room) = (FxHashSet::default(), Metrics::MAX - Metrics::BUILT_IN.len() - 1);
        let mut left_out = Vec::new();
        for name in order {
            let is_built_in = Metrics::BUILT_IN.contains(&name.as_str());
            match verdicts[&name] {
                (false, _) => {}
                (_, Some(misfit)) => left_out.push(format!("{} (it has the value {})", quoted(&name), quoted(misfit))),
                _ if room == 0 && !is_built_in => left_out.push(format!("{} (there are too many)", quoted(&name))),
                _ => {
                    room -= usize::from(!is_built_in);
                    metrics.insert(name);
                }
            }
        }
        if !left_out.is_empty() {
            let more = if left_out.len() > 5 { " and more" } else { "" };
            warnings.push(format!("not taken as metrics: {}{more}", left_out[..left_out.len().min(5)].join(", ")));
        }
        Columns(metrics)
    }

    /// A share of one feature's costs.
    pub fn costs(&self, row: &Properties, share: f64) -> NamedCosts {
        let mut costs = NamedCosts::new();
        for (name, value) in row.0.iter().filter(|(name, _)| self.0.contains(&folded(name))) {
            if costs.iter().all(|(known, _)| folded(known) != folded(name)) {
                costs.extend(value.number().map(|value| (name.trim().to_owned().into(), value * share)));
            }
        }
        costs
    }
}
