//! What a user may tune.

use serde::{Deserialize, Serialize};

/// Which probe steers the complete search. All three prove the same optimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Strategy {
    /// The best route of an ant colony.
    #[default]
    Ants,
    /// The shortest path from the start to the goal, which ignores the waypoints.
    ShortestPath,
    /// No probe.
    Reference,
}

impl Strategy {
    pub(crate) const NAMES: [(&str, Strategy); 3] =
        [("ants", Strategy::Ants), ("shortest-path", Strategy::ShortestPath), ("reference", Strategy::Reference)];
}

impl std::str::FromStr for Strategy {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let spelt = name.replace('_', "-");
        let found = Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(&spelt));
        let unknown = || format!("unknown strategy {name:?}; use ants, shortest-path or reference");
        found.map(|&(_, strategy)| strategy).ok_or_else(unknown)
    }
}

/// The ant colony's parameters. The defaults are those of Lucas et al. (2010).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Colony {
    /// The most cycles to run.
    pub cycles: usize,
    /// After how many cycles in a row without a better route the colony ends.
    pub patience: usize,
    /// Ants in each cycle.
    pub ants: usize,
    /// The exponent of the pheromone in an ant's choice.
    pub alpha: f64,
    /// The exponent of nearness in an ant's choice.
    pub beta: f64,
    /// The pheromone on every arc at first.
    pub initial_pheromone: f64,
    /// The fraction of the pheromone that outlasts a cycle.
    pub conservation: f64,
}

impl Default for Colony {
    fn default() -> Self {
        Colony { cycles: 10, patience: 2, ants: 10, alpha: 1.0, beta: 5.0, initial_pheromone: 0.5, conservation: 0.9 }
    }
}

/// How to plan. Start from the default and change fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Which probe steers the search.
    pub strategy: Strategy,
    /// Seconds on the wall clock for one mission.
    pub time_limit: f64,
    /// Seeds the ants.
    pub seed: u64,
    /// How many threads a search may use; 0 is one for each core. The route does not depend on it.
    pub threads: usize,
    /// Megabytes that a search may hold, beyond the graph.
    pub memory_limit: usize,
    /// Metres that a place given by coordinates may lie from the nearest usable edge.
    pub max_snap_distance: f64,
    /// How much of the minimised metric one unit of uncertainty is worth.
    pub doubt_price: f64,
    /// The ant colony's parameters.
    pub colony: Colony,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            strategy: Strategy::Ants,
            time_limit: 10.0,
            seed: 0,
            threads: 0,
            memory_limit: 512,
            max_snap_distance: 500.0,
            doubt_price: 0.0,
            colony: Colony::default(),
        }
    }
}

impl Settings {
    /// Names the first setting that is out of range.
    pub(crate) fn check(&self) -> Result<(), String> {
        let colony = &self.colony;
        let ranges = [
            ("time_limit", self.time_limit, 0.0, 1e9),
            ("threads", self.threads as f64, 0.0, 1024.0),
            ("memory_limit", self.memory_limit as f64, 1.0, 1e9),
            ("max_snap_distance", self.max_snap_distance, 0.0, f64::INFINITY),
            ("doubt_price", self.doubt_price, 0.0, 1e12),
            ("colony.cycles", colony.cycles as f64, 1.0, 1e6),
            ("colony.patience", colony.patience as f64, 1.0, 1e6),
            ("colony.ants", colony.ants as f64, 1.0, 1e4),
            ("colony.alpha", colony.alpha, 0.0, 20.0),
            ("colony.beta", colony.beta, 0.0, 20.0),
            ("colony.initial_pheromone", colony.initial_pheromone, 1e-6, 1e6),
            ("colony.conservation", colony.conservation, 0.0, 1.0),
        ];
        match ranges.into_iter().find(|(_, value, least, most)| !(least..=most).contains(&value)) {
            Some((name, value, least, most)) => {
                Err(format!("{name} is {value}; it must lie between {least} and {most}"))
            }
            None => Ok(()),
        }
    }
}
