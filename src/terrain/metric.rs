//! The named quantities that an edge costs, and their units.

use super::Cost;

/// A metric's position in its graph's [`Metrics`]. The built-in ones are the same in every graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct MetricId(pub usize);

impl MetricId {
    pub const LENGTH: MetricId = MetricId(0);
    pub const DURATION: MetricId = MetricId(1);
    pub const ENERGY: MetricId = MetricId(2);
    pub const RISK: MetricId = MetricId(3);
    pub const UNCERTAINTY: MetricId = MetricId(4);

    fn scale(self) -> f64 {
        if self == Self::UNCERTAINTY { 1e9 } else { 1e3 }
    }

    /// Rounds a value in the user's unit to the nearest cost. Huge values saturate.
    pub fn cost(self, value: f64) -> Cost {
        Cost((value * self.scale()).round() as i64)
    }

    /// A cost in the user's unit.
    pub fn value(self, cost: Cost) -> f64 {
        cost.0 as f64 / self.scale()
    }

    /// The user's unit, or nothing for a plain number.
    pub fn unit(self) -> &'static str {
        ["m", "s", "Wh"].get(self.0).copied().unwrap_or_default()
    }
}

/// The metrics of one graph: the built-in ones, then its own. Names match in any letter case.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Metrics(Vec<String>);

impl Default for Metrics {
    fn default() -> Self {
        Metrics(Self::BUILT_IN.map(String::from).into())
    }
}

impl Metrics {
    pub const BUILT_IN: [&str; 5] = ["length", "duration", "energy", "risk", "uncertainty"];
    /// Each metric takes 16 bytes on every edge, so their number is limited.
    pub const MAX: usize = 64;

    pub fn find(&self, name: &str) -> Option<MetricId> {
        let alike =
            |known: &String| known.eq_ignore_ascii_case(name) || (!name.is_ascii() && same_letters(known, name));
        self.0.iter().position(|known| known == name).or_else(|| self.0.iter().position(alike)).map(MetricId)
    }

    /// The metric of that name, added if it is new and there is room.
    pub fn intern(&mut self, name: &str) -> Option<MetricId> {
        self.find(name).or_else(|| {
            (self.0.len() < Self::MAX).then(|| {
                self.0.push(name.to_owned());
                MetricId(self.0.len() - 1)
            })
        })
    }

    pub fn name(&self, metric: MetricId) -> &str {
        &self.0[metric.0]
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = MetricId> + use<> {
        (0..self.0.len()).map(MetricId)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

fn same_letters(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

/// The known name that is spelt most like `name`, to suggest in an error.
pub(crate) fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.to_lowercase().chars().take(100).collect();
    known.into_iter().min_by_key(|candidate| strsim::damerau_levenshtein(&name, &candidate.to_lowercase()))
}
