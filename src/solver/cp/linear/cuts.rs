//! Finds inequalities that every route meets and a fractional solution does not.
//!
//! Subtour cuts: a set of nodes without the start is entered at least as often as any one of its nodes. Order cuts
//! (Balas, Fischetti and Pulleyblank, 1995): the way from one stop to a later one passes nothing that must come before
//! the first or after the second.

use super::max_flow::{MaxFlow, Role};
use crate::solver::cp::store::Store;
use crate::solver::model::Model;
use crate::solver::rules::{END, START};
use crate::solver::watch::{Halt, Watch};

/// A cut is worth a row if it is violated by more than this.
const VIOLATION: f64 = 0.1;
/// On roads a solution dodges one cut by moving on a junction, so several are taken round each stop at once.
const MOST_NESTED: usize = 8;
const MOST_ORDER_CUTS: usize = 30;

/// The sum over some arcs, each with a sign, lies between two numbers.
pub(super) struct Cut {
    pub arcs: Vec<(usize, f64)>,
    pub bounds: (f64, f64),
}

pub(super) struct Cuts {
    /// By node: whether every route of interest passes it. Cuts last the whole search, so decisions do not count.
    pub certain: Vec<bool>,
    flow: MaxFlow,
    inside: Vec<bool>,
}

impl Cuts {
    pub fn new(certain: Vec<bool>) -> Cuts {
        Cuts { inside: vec![false; certain.len()], certain, flow: MaxFlow::default() }
    }

    /// `support` holds the arcs with a share, and `inflows` the sum of shares into each node.
    pub fn find(
        &mut self,
        model: &Model,
        store: &Store,
        support: &[(usize, f64)],
        inflows: &[f64],
        watch: &Watch,
    ) -> Result<Vec<Cut>, Halt> {
        let graph = &model.graph;
        self.flow.reset(graph.nodes(), support.iter().map(|&(arc, share)| (graph.tail(arc), graph.head(arc), share)));
        self.flow.roles.fill(Role::Plain);
        self.flow.roles[START] = Role::Source;
        // A node that gets all its flow lies in no violated set of a node with less, so it can act as a source.
        let mut sinks: Vec<usize> =
            (0..graph.nodes()).filter(|&node| node != END && inflows[node] > VIOLATION).collect();
        sinks.sort_by_key(|&node| (-(inflows[node].min(1.0) * 1e4).round() as i32, !self.certain[node]));
        let mut cuts = Vec::new();
        for (turn, sink) in sinks.into_iter().enumerate() {
            watch.tick(16 * turn + 15)?;
            let mut core = vec![sink];
            for _ in 0..if model.has_optional_nodes() && self.certain[sink] { MOST_NESTED } else { 1 } {
                let Some(set) = self.flow.bottleneck(&core, inflows[sink].min(1.0) - VIOLATION) else { break };
                watch.check()?;
                cuts.push(self.subtour_cut(model, &set, sink));
                let Some(wider) = widened(store, &set) else { break };
                core = wider;
            }
            self.flow.roles[sink] = Role::Source;
        }
        if cuts.is_empty() && model.rules.has_order {
            self.order_cuts(model, &mut cuts, watch)?;
        }
        Ok(cuts)
    }

    /// Of the equivalent forms of the cut, gives the one with the fewest arcs.
    fn subtour_cut(&mut self, model: &Model, set: &[usize], sink: usize) -> Cut {
        let (graph, certain) = (&model.graph, &self.certain);
        set.iter().for_each(|&node| self.inside[node] = true);
        let inside = &self.inside;
        let arcs_into = |nodes: &[usize], from_inside: bool| -> Vec<(usize, f64)> {
            let arcs = nodes.iter().flat_map(|&node| graph.arcs_into(node));
            arcs.filter(|&arc| inside[graph.tail(arc)] == from_inside).map(|arc| (arc, 1.0)).collect()
        };
        let size = set.len() as f64;
        let mut cut = Cut { arcs: arcs_into(set, false), bounds: (1.0, size) };
        if !set.iter().any(|&node| certain[node]) {
            cut.arcs.retain(|&(arc, _)| graph.head(arc) != sink);
            cut.arcs.extend(arcs_into(&[sink], true).into_iter().map(|(arc, _)| (arc, -1.0)));
            cut.bounds.0 = 0.0;
        } else if !model.has_optional_nodes() && !inside[END] && 2 * set.len() > graph.nodes() {
            let rest: Vec<usize> = (0..graph.nodes()).filter(|&node| !inside[node]).collect();
            cut = Cut { arcs: arcs_into(&rest, false), bounds: (0.0, rest.len() as f64 - 2.0) };
        } else if set.iter().all(|&node| certain[node]) {
            let within = Cut { arcs: arcs_into(set, true), bounds: (0.0, size - 1.0) };
            cut = if within.arcs.len() < cut.arcs.len() { within } else { cut };
        }
        set.iter().for_each(|&node| self.inside[node] = false);
        cut
    }

    fn order_cuts(&mut self, model: &Model, cuts: &mut Vec<Cut>, watch: &Watch) -> Result<(), Halt> {
        let (graph, rules) = (&model.graph, model.rules);
        for stop in rules.stops() {
            let from_start = (!rules.after[stop].is_empty()).then_some((START, stop));
            let to_end = (!rules.before[stop].is_empty()).then_some((stop, END));
            for (first, second) in rules.before[stop].iter().map(|&first| (first, stop)).chain(from_start).chain(to_end)
            {
                watch.check()?;
                let roles = &mut self.flow.roles;
                roles.fill(Role::Plain);
                let barred = rules.before[first].iter().chain(&rules.after[second]).chain(&[START, END]);
                barred.for_each(|&node| roles[node] = Role::Barred);
                (roles[first], roles[second]) = (Role::Source, Role::Plain);
                let Some(set) = self.flow.bottleneck(&[second], 1.0 - VIOLATION) else { continue };
                let roles = &mut self.flow.roles;
                set.iter().for_each(|&node| roles[node] = Role::Barred);
                let arcs = set.iter().flat_map(|&node| graph.arcs_into(node));
                let arcs = arcs.filter(|&arc| roles[graph.tail(arc)] != Role::Barred).map(|arc| (arc, 1.0));
                cuts.push(Cut { arcs: arcs.collect(), bounds: (1.0, set.len() as f64) });
                if cuts.len() == MOST_ORDER_CUTS {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

/// A set with the nodes from which it can be entered; none if those are no more, or include the start.
fn widened(store: &Store, set: &[usize]) -> Option<Vec<usize>> {
    let arcs = set.iter().flat_map(|&node| store.graph.arcs_into(node)).filter(|&arc| store.is_alive(arc));
    let mut wider: Vec<usize> = arcs.map(|arc| store.graph.tail(arc)).chain(set.iter().copied()).collect();
    wider.sort_unstable();
    wider.dedup();
    (wider.len() > set.len() && wider[0] != START).then_some(wider)
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;
    use crate::mission::{Stop, Task};
    use crate::solver::digraph::{ArcList, Digraph};
    use crate::solver::rules::Rules;
    use crate::solver::{Cancel, Settings};
    use crate::terrain::{Position, VertexIx};

    /// Adds every way on from `path` to the end.
    fn list_paths(graph: &Digraph, path: &mut Vec<usize>, paths: &mut Vec<Vec<usize>>) {
        let tip = path.last().map_or(START, |&arc| graph.head(arc));
        paths.extend((tip == END).then(|| path.clone()));
        for arc in graph.arcs_from(tip) {
            if path.iter().all(|&earlier| graph.head(earlier) != graph.head(arc)) {
                path.push(arc);
                list_paths(graph, path, paths);
                path.pop();
            }
        }
    }

    #[test]
    fn every_route_meets_every_cut_whatever_solution_it_was_found_for() {
        let (mut random, mut checked) = (Pcg64Mcg::seed_from_u64(0), 0);
        let watch =
            Watch::new(Instant::now(), &Settings { time_limit: 600.0, ..Settings::default() }, &Cancel::default());
        for _ in 0..200 {
            let anywhere = Position::Vertex(VertexIx(0));
            let mut stops = vec![Stop::at(anywhere); random.random_range(2..=5)];
            stops[1].after.extend(random.random_bool(0.5).then_some(0));
            let rules = Rules::new(&Task { stops, ..Task::new(anywhere, None) });
            let mut arcs = ArcList::new(1, &watch).unwrap();
            for (from, to) in (0..49).map(|pair| (pair / 7, pair % 7)) {
                if from != to && from != END && to != START && random.random_bool(0.7) {
                    arcs.push(from, to, &[1], 0).unwrap();
                }
            }
            let (graph, expand) = (arcs.finish(7).unwrap(), |_, _: &mut Vec<_>| Ok(()));
            let model =
                Model { graph, rules: &rules, vertices: vec![], weights: vec![], complete_to: None, expand: &expand };
            let mut routes = Vec::new();
            list_paths(&model.graph, &mut Vec::new(), &mut routes);
            routes.retain(|route| model.cost(route).is_some());

            let mut support: Vec<(usize, f64)> = (0..model.graph.arcs()).map(|arc| (arc, random.random())).collect();
            support.shuffle(&mut random);
            support.truncate(random.random_range(5..20));
            let mut inflows = [0.0; 7];
            support.iter().for_each(|&(arc, share)| inflows[model.graph.head(arc)] += share);
            let mut cuts = Cuts::new((0..7).map(|node| node < rules.keys()).collect());
            for cut in cuts.find(&model, &Store::new(&model.graph, &rules), &support, &inflows, &watch).unwrap() {
                for route in &routes {
                    let sum: f64 = cut.arcs.iter().filter(|(arc, _)| route.contains(arc)).map(|arc| arc.1).sum();
                    assert!((cut.bounds.0..=cut.bounds.1).contains(&sum), "{route:?} breaks {:?}", cut.arcs);
                    checked += 1;
                }
            }
        }
        assert!(checked > 1000, "only {checked}");
    }
}
