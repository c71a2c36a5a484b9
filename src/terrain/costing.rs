//! Fills a graph's cost tables: what an edge gives is checked and rounded, and the rest is derived.

use super::graph::Road;
use super::{Cost, Edge, EdgeIx, Graph, MetricId, Metrics, Point};

fn bounded(metric: MetricId, name: &str, value: f64) -> Result<Cost, String> {
    let cost = metric.cost(value);
    if value >= 0.0 && cost <= Cost::MAX_EDGE {
        return Ok(cost);
    }
    Err(format!("has {name:?} {value:?}; a cost must lie between 0 and {:e}", metric.value(Cost::MAX_EDGE)))
}

impl Graph {
    /// Records what `edge` gives at `index`, which may be one past the last edge.
    pub(super) fn store(&mut self, index: usize, edge: &Edge) -> Result<(), String> {
        if !(0.0..=1.0).contains(&edge.confidence) {
            return Err(format!("has confidence {}; it is a chance, from 0 to 1", edge.confidence));
        }
        if let Some(limit) = edge.speed_limit.filter(|limit| !(*limit > 0.0 && limit.is_finite())) {
            return Err(format!("has speed_limit {limit}; give m/s above 0, or leave it out"));
        }
        let road = Road {
            oneway: edge.oneway,
            blocked: edge.blocked,
            given: [0; 2],
            confidence: edge.confidence,
            speed_limit: edge.speed_limit.unwrap_or(f64::INFINITY),
        };
        if index == self.roads.len() {
            self.roads.push(road);
            self.costs.iter_mut().for_each(|table| table.extend([Cost::ZERO; 2]));
        } else {
            self.roads[index] = road;
            self.costs.iter_mut().for_each(|table| table[2 * index..2 * index + 2].fill(Cost::ZERO));
        }
        for (side, costs) in [&edge.costs, &edge.reverse_costs].into_iter().enumerate() {
            let mut seen = 0u64;
            for (name, value) in costs {
                let full = || format!("adds {name:?} to the {} metrics that a graph may have", Metrics::MAX);
                let metric = self.metrics.intern(name).ok_or_else(full)?;
                if seen & 1 << metric.0 != 0 {
                    return Err(format!("gives the cost {name:?} twice; keep one"));
                }
                seen |= 1 << metric.0;
                if metric.0 == self.costs.len() {
                    self.costs.push(vec![Cost::ZERO; 2 * self.roads.len()]);
                }
                // A forward cost holds both ways until a reverse cost replaces it.
                self.costs[metric.0][2 * index + side..2 * index + 2].fill(bounded(metric, name, *value)?);
            }
            self.roads[index].given[side] = (seen % (1 << Metrics::BUILT_IN.len())) as u8;
        }
        Ok(())
    }

    /// Works out the built-in costs that the edge does not give. `line` is scratch space.
    pub(super) fn derive(&mut self, edge: EdgeIx, line: &mut Vec<Point>) -> Result<(), String> {
        let Road { given, confidence, .. } = self.roads[edge.index()];
        let speed = self.vehicle().speed_within(self.speed_limit(edge));
        line.clear();
        for (way, given) in [(edge.forward(), given[0]), (edge.backward(), given[0] | given[1])] {
            let is_missing = |metric: MetricId| given & 1 << metric.0 == 0;
            if is_missing(MetricId::UNCERTAINTY) && confidence > 0.0 && confidence < 1.0 {
                // Rounded down, so that chances whose product is exactly `min_confidence` meet it.
                self.costs[MetricId::UNCERTAINTY.0][way.index()] = Cost((-confidence.ln() * 1e9) as i64);
            }
            let physical = [MetricId::LENGTH, MetricId::DURATION, MetricId::ENERGY];
            if !physical.into_iter().any(is_missing) {
                continue;
            }
            if line.is_empty() {
                self.trace(edge, line);
            }
            let segments = || line.windows(2).map(|pair| pair[1] - pair[0]);
            let drawn: f64 = segments().map(|segment| segment.norm()).sum();
            let listed = MetricId::LENGTH.value(self.cost(way, MetricId::LENGTH));
            let length = if is_missing(MetricId::LENGTH) { drawn } else { listed };
            let up = if way.is_forward() { 1.0 } else { -1.0 };
            let energy = |length, climb| self.vehicle().energy(length, climb, speed);
            let energy = if drawn > 0.0 {
                segments().map(|segment| energy(segment.norm() / drawn * length, up * segment.z)).sum()
            } else {
                energy(length, 0.0)
            };
            for (metric, value) in physical.into_iter().zip([length, length / speed, energy]) {
                if is_missing(metric) {
                    self.costs[metric.0][way.index()] = bounded(metric, Metrics::BUILT_IN[metric.0], value)?;
                }
            }
        }
        Ok(())
    }
}
