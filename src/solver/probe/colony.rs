//! The ant colony (Lucas et al., algorithm 2). Each cycle's best trail is improved by local search before it lays
//! its pheromone, and is offered as a route.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::ant::{Senses, Trail};
use super::fit::fit_legs;
use super::local_search::LocalSearch;
use super::pairs::Pairs;
use super::reroute::Reroute;
use crate::solver::hops::Hops;
use crate::solver::model::Model;
use crate::solver::parallel;
use crate::solver::run::{Context, Run};
use crate::solver::watch::Halt;

/// Each ant has its own stream of chance, so that it does not matter which thread sends it.
fn stream(seed: u64, cycle: usize, ant: usize) -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(seed ^ ((cycle as u64) << 32 | ant as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

/// The arcs of the best trail.
pub(super) fn run(run: &mut Run, model: &Model, hops: &Hops) -> Result<Vec<usize>, Halt> {
    let Context { settings, watch, .. } = run.context;
    let pairs = Pairs::new(model, hops, watch)?;
    let mut senses = Senses::new(model, hops, &pairs, &settings.colony, watch)?;
    let mut orders = LocalSearch::new(&pairs, watch);
    let mut reroute = model.has_optional_nodes().then(|| Reroute::new(model, hops, watch));
    let (mut best, mut idle): (Option<Trail>, usize) = (None, 0);
    for cycle in 0..settings.colony.cycles {
        let mut trail = best_ant(run.context, model, &senses, cycle)?;
        let mut order = trail.order.clone();
        orders.improve(&mut order, &mut stream(settings.seed, cycle, settings.colony.ants))?;
        if best.as_ref().is_none_or(|best| best.order != order) {
            let arcs = match &mut reroute {
                Some(reroute) => reroute.route(&order)?,
                None => fit_legs(model, senses.shortest_arcs(&order), watch)?,
            };
            trail = better(trail, Trail::new(model, order, arcs));
        } else if let Some(reroute) = reroute.as_mut().filter(|_| trail.order != order) {
            let arcs = reroute.route(&trail.order)?;
            trail = better(Trail::new(model, trail.order.clone(), arcs), trail);
        }

        idle += 1;
        if best.as_ref().is_none_or(|best| trail.score < best.score) {
            let cost = run.offer(model, &trail.arcs)?;
            run.note_probe(cost);
            (best, idle) = (Some(trail.clone()), 0);
        }
        if idle >= settings.colony.patience || run.is_proven() {
            break;
        }
        senses.deposit(&trail, best.as_ref().map_or(0, |best| best.score.cost));
    }
    Ok(best.map_or_else(Vec::new, |best| best.arcs))
}

fn better(first: Trail, second: Trail) -> Trail {
    if second.score < first.score { second } else { first }
}

fn best_ant(context: Context, model: &Model, senses: &Senses, cycle: usize) -> Result<Trail, Halt> {
    let Context { settings, watch, rules, .. } = context;
    let work = (rules.keys().pow(2) + model.graph.nodes()) / 4;
    let trails = parallel::map(settings.threads, settings.colony.ants, work, |appeals, ant| {
        if work > 100 || ant % 16 == 0 {
            watch.check()?;
        }
        Ok(senses.send_ant(&mut stream(settings.seed, cycle, ant), appeals))
    })?;
    Ok(trails.into_iter().reduce(better).expect("a colony has at least one ant"))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::mission::{Stop, Task};
    use crate::solver::digraph::ArcList;
    use crate::solver::rules::Rules;
    use crate::solver::watch::Watch;
    use crate::solver::weights::Weights;
    use crate::solver::{Cancel, Settings};
    use crate::terrain::{GraphBuilder, Position, VertexIx};

    /// The cost of each cycle's best ant on twelve stops along a line, with no nearness and no local search.
    fn blind_colony(alpha: f64, metres_apart: i64) -> Vec<i64> {
        let (graph, mut settings) = (GraphBuilder::new().build().unwrap(), Settings::default());
        (settings.colony.alpha, settings.colony.beta, settings.time_limit) = (alpha, 0.0, 600.0);
        let anywhere = Position::Vertex(VertexIx(0));
        let task = Task { stops: vec![Stop::at(anywhere); 12], ..Task::new(anywhere, None) };
        let (rules, watch) = (Rules::new(&task), Watch::new(Instant::now(), &settings, &Cancel::default()));
        let context =
            Context { graph: &graph, task: &task, rules: &rules, settings: &settings, watch: &watch, forced: None };
        let mut arcs = ArcList::new(1, &watch).unwrap();
        for (from, to) in
            (0..14 * 14).map(|pair| (pair / 14, pair % 14)).filter(|&(from, to)| rules.may_follow(from, to))
        {
            arcs.push(from, to, &[metres_apart * from.abs_diff(to) as i64], 0).unwrap();
        }
        let (graph, weights, expand) = (arcs.finish(14).unwrap(), Vec::new(), |_, _: &mut Vec<_>| Ok(()));
        let model = Model { graph, rules: &rules, vertices: Vec::new(), weights, complete_to: None, expand: &expand };
        let hops = Hops::new(context, &model, &Weights::objective(&rules)).unwrap();
        let pairs = Pairs::new(&model, &hops, &watch).unwrap();
        let mut senses = Senses::new(&model, &hops, &pairs, &settings.colony, &watch).unwrap();
        let mut costs = Vec::new();
        for cycle in 0..40 {
            let trail = best_ant(context, &model, &senses, cycle).unwrap();
            costs.push(trail.score.cost);
            senses.deposit(&trail, *costs.iter().min().unwrap());
        }
        costs
    }

    #[test]
    fn the_ants_learn_from_pheromone_on_short_routes_and_long_ones() {
        for metres_apart in [10, 10_000_000] {
            let last_ten = |alpha| blind_colony(alpha, metres_apart)[30..].iter().sum::<i64>();
            let (following, ignoring) = (last_ten(1.0), last_ten(0.0));
            assert!(following * 10 < ignoring * 8, "{following} with pheromone, {ignoring} without");
        }
    }
}
