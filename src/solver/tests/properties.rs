//! Seeded property tests. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or a different run.

use std::time::Instant;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::cases::Case;
use super::oracle::best_cost;
use crate::mission::{Plan, Status, Stop, Task};
use crate::solver::cp::Bounds;
use crate::solver::{Cancel, Planner, Settings, Strategy};
use crate::terrain::{Cost, Graph, MetricId, Position, VertexIx};

fn config(cases: u32) -> ProptestConfig {
    let given = ProptestConfig::default();
    ProptestConfig {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases },
        rng_seed: if given.rng_seed == RngSeed::Random { RngSeed::Fixed(2010) } else { given.rng_seed },
        failure_persistence: None,
        max_shrink_iters: 0,
        ..given
    }
}

fn solve(graph: &Graph, task: &Task, settings: Settings, forced: Option<Bounds>) -> Plan {
    Planner { settings, forced }.solve(graph, task, Instant::now(), &Cancel::default(), &mut |_| {}).unwrap()
}

fn patient(strategy: Strategy) -> Settings {
    Settings { strategy, time_limit: 600.0, ..Settings::default() }
}

fn cost(plan: &Plan) -> Option<Cost> {
    plan.route.as_ref().map(|route| route.objective_cost)
}

const ALL_BOUNDS: [Option<Bounds>; 4] =
    [None, Some(Bounds::SpanningTrees), Some(Bounds::Subsets), Some(Bounds::Linear)];

/// The ants often find the optimum, and would hide a rule that prunes it; the other strategies cannot.
fn assert_all_prove(graph: &Graph, task: &Task, expected: Option<Cost>) {
    for (forced, (_, strategy)) in
        ALL_BOUNDS.into_iter().flat_map(|forced| Strategy::NAMES.map(|named| (forced, named)))
    {
        let plan = solve(graph, task, patient(strategy), forced);
        let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((plan.status, cost(&plan)), (status, expected), "{strategy:?} with {forced:?} on {task:?}");
        assert_eq!(plan.bound, expected.map(|cost| task.objective.value(cost)));
    }
}

/// Lowers every limit, and one on the objective, to what a best route spends. Any rule that is off by one then fails.
fn assert_all_prove_with_nothing_to_spare(graph: &Graph, task: &Task, expected: Option<Cost>) {
    assert_all_prove(graph, task, expected);
    let Some(best) = solve(graph, task, patient(Strategy::Ants), None).route else { return };
    let metrics = task.limits.iter().map(|limit| limit.0).chain([task.objective]);
    let limits = metrics.map(|metric| (metric, best.spent[metric.0])).collect();
    assert_all_prove(graph, &Task { limits, ..task.clone() }, expected);
}

/// Replaces the limits by one or two that the best route without them just breaks.
fn make_limits_bind(case: &mut Case, graph: &Graph, task: &mut Task) {
    task.limits.clear();
    let Some(route) = solve(graph, task, patient(Strategy::Ants), None).route else { return };
    let others =
        [MetricId::ENERGY, MetricId::RISK, MetricId::DURATION].into_iter().filter(|&metric| metric != task.objective);
    for metric in others.take(1 + case.below(2)) {
        task.limits.push((metric, route.spent[metric.0].share(0.0, 0.99 - 0.05 * case.below(4) as f64)));
    }
}

fn tiny(seed: u64) -> (Graph, Task) {
    let mut case = Case::new(seed);
    let (vertices, more, stops) = (2 + case.below(7), case.below(9), case.below(5));
    let graph = case.graph(vertices, more);
    let mut task = case.task(&graph, stops);
    if case.chance(0.3) {
        make_limits_bind(&mut case, &graph, &mut task);
    }
    (graph, task)
}

/// Large enough for cuts, branching and dominance to matter.
fn larger(seed: u64) -> (Graph, Task) {
    let mut case = Case::new(seed);
    let (vertices, more, stops) = (10 + case.below(3), 12 + case.below(8), 4 + case.below(4));
    let graph = case.graph(vertices, more);
    let mut task = case.task(&graph, stops);
    task.limits.clear();
    if case.chance(0.5) {
        make_limits_bind(&mut case, &graph, &mut task);
    }
    (graph, task)
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn every_strategy_and_bound_agrees_with_brute_force(seed: u64) {
        let (graph, task) = tiny(seed);
        assert_all_prove_with_nothing_to_spare(&graph, &task, best_cost(&graph, &task));
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn they_agree_with_brute_force_on_more_stops(seed: u64) {
        let (graph, task) = larger(seed);
        assert_all_prove_with_nothing_to_spare(&graph, &task, best_cost(&graph, &task));
    }

    /// Long legs with many ways to go, most of them the shortest under no weights.
    #[test]
    fn they_agree_with_brute_force_on_long_legs_under_limits(seed: u64) {
        let mut case = Case::new(seed);
        let (graph, stops) = (case.ladder(8), case.below(2));
        let ends = [0, 7].map(|vertex| Position::Vertex(VertexIx(vertex)));
        let mut task = Task { stops: case.task(&graph, stops).stops, ..Task::new(ends[0], Some(ends[1])) };
        make_limits_bind(&mut case, &graph, &mut task);
        assert_all_prove_with_nothing_to_spare(&graph, &task, best_cost(&graph, &task));
    }

    /// Past the reach of brute force, the subset tables and the linear programme check each other.
    #[test]
    fn the_bounds_agree_with_each_other_on_simple_paths(seed: u64) {
        let mut case = Case::new(seed);
        let (graph, stops) = (case.graph(30, 36), 4 + case.below(4));
        let mut task = Task { simple_path: true, ..case.task(&graph, stops) };
        task.stops.iter_mut().for_each(|stop| *stop = Stop::at(stop.at));
        make_limits_bind(&mut case, &graph, &mut task);
        let answers = [Bounds::Subsets, Bounds::Linear].map(|bounds| {
            let plan = solve(&graph, &task, patient(Strategy::Reference), Some(bounds));
            (plan.status, cost(&plan))
        });
        assert_eq!(answers[0], answers[1]);
    }

    #[test]
    fn a_search_cut_short_claims_nothing_false(seed: u64) {
        let (graph, task) = larger(seed);
        for forced in ALL_BOUNDS {
            let whole = solve(&graph, &task, patient(Strategy::Reference), forced);
            for tenths in 0..10 {
                let time_limit = whole.stats.seconds * f64::from(tenths) / 10.0;
                let plan = solve(&graph, &task, Settings { time_limit, ..patient(Strategy::Reference) }, forced);
                match plan.status {
                    Status::Optimal | Status::Infeasible => assert_eq!((plan.status, cost(&plan)), (whole.status, cost(&whole))),
                    _ => assert!(whole.bound.is_none_or(|best| plan.bound.unwrap() <= best), "{plan:?}"),
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn the_bounds_agree_with_each_other_on_a_district(seed: u64) {
        let mut case = Case::new(seed);
        let (graph, stops) = (case.graph(30, 45), 9 + case.below(3));
        let mut task = case.task(&graph, stops);
        make_limits_bind(&mut case, &graph, &mut task);
        let answers = [None, Some(Bounds::Subsets), Some(Bounds::Linear)].map(|forced| {
            let plan = solve(&graph, &task, patient(Strategy::Reference), forced);
            (plan.status, cost(&plan))
        });
        assert!(matches!(answers[0].0, Status::Optimal | Status::Infeasible));
        assert_eq!(answers, [answers[0]; 3]);
    }

    #[test]
    fn threads_do_not_change_the_route(seed: u64) {
        let mut case = Case::new(seed);
        let graph = case.graph(1500, 2500);
        let mut task = Task { simple_path: false, ..case.task(&graph, 4) };
        make_limits_bind(&mut case, &graph, &mut task);
        let routes = [1, 2, 5].map(|threads| solve(&graph, &task, Settings { threads, ..patient(Strategy::Ants) }, None).route);
        assert!(routes[0] == routes[1] && routes[0] == routes[2]);
    }
}
