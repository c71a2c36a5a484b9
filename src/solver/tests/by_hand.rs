//! Cases small enough to work out in a comment, through the public API.

use crate::{Cancel, Edge, Graph, GraphBuilder, Mission, MissionError, Planner, Settings, Status, Vertex, Waypoint};

/// Edges as (from, to, seconds, Wh), between vertices with no geometry.
fn graph(edges: &[(u64, u64, f64, f64)]) -> Graph {
    let mut builder = GraphBuilder::new();
    for id in 0..=edges.iter().map(|edge| edge.0.max(edge.1)).max().unwrap() {
        builder.vertex(Vertex::new(id, 0.0, 0.0));
    }
    for &(from, to, duration, energy) in edges {
        builder.edge(Edge::new(from, to).cost("duration", duration).cost("energy", energy));
    }
    builder.build().unwrap()
}

/// A square of streets with uneven costs.
fn grid(side: u64) -> Graph {
    let cost = |vertex: u64, salt: u64| (1 + (vertex * salt + vertex * vertex / 7) % 17) as f64;
    let across = (0..side * side).filter(|at| at % side > 0).map(|at| (at - 1, at, cost(at, 5), cost(at, 11)));
    graph(&across.chain((side..side * side).map(|at| (at - side, at, cost(at, 3), cost(at, 13)))).collect::<Vec<_>>())
}

fn errands(side: u64, count: u64) -> Mission {
    (1..=count).fold(Mission::between(0, side * side - 1), |mission, stop| mission.via(stop * 7919 % (side * side)))
}

fn best(graph: &Graph, mission: &Mission) -> Option<(Vec<u64>, f64)> {
    let plan = Planner::default().plan(graph, mission).unwrap();
    assert!(matches!(plan.status, Status::Optimal | Status::Infeasible));
    plan.route.map(|route| (route.vertices().iter().flatten().copied().collect(), route.cost()))
}

#[test]
fn takes_a_road_that_no_weighting_of_time_and_energy_would_choose() {
    // Three parallel roads: 2 s and 10 Wh, 10 s and 2 Wh, 7 s and 7 Wh. The third lies above the line between the
    // other two, yet it is the fastest within 7 Wh.
    let roads = graph(&[(0, 1, 2.0, 10.0), (0, 1, 10.0, 2.0), (0, 1, 7.0, 7.0)]);
    let within = |energy| best(&roads, &Mission::between(0, 1).limit("energy", energy)).map(|route| route.1);
    assert_eq!([within(10.0), within(7.0), within(6.999), within(1.999)], [Some(2.0), Some(7.0), Some(10.0), None]);
}

#[test]
fn only_a_walk_can_serve_a_dead_end() {
    // 0 --1-- 1 --1-- 2      Up the spur and back adds 2 * 5 s to the 2 s of the main road.
    //         '--5-- 3
    let spur = graph(&[(0, 1, 1.0, 0.0), (1, 2, 1.0, 0.0), (1, 3, 5.0, 0.0)]);
    assert_eq!(best(&spur, &Mission::between(0, 2).via(3)), Some((vec![0, 1, 3, 1, 2], 12.0)));
    assert_eq!(best(&spur, &Mission::between(0, 2).via(3).simple_path()), None);
}

#[test]
fn a_simple_round_trip_may_return_on_its_edge_but_not_through_a_vertex() {
    let line = graph(&[(0, 1, 1.0, 0.0), (1, 2, 1.0, 0.0)]);
    assert_eq!(best(&line, &Mission::between(0, 0).via(1).simple_path()), Some((vec![0, 1, 0], 2.0)));
    assert_eq!(best(&line, &Mission::between(0, 0).via(2).simple_path()), None);
}

#[test]
fn passes_over_a_waypoint_that_is_not_open_yet() {
    // 0 --1-- 1 --1-- 2      Waiting at 1 until 10 would end at 2 after 10 + 3 + 1 = 14 s. Serving 2 first
    //                        and coming back ends at 10 + 3 = 13 s.
    let line = graph(&[(0, 1, 1.0, 0.0), (1, 2, 1.0, 0.0)]);
    let mission = Mission::starting_at(0).waypoint(Waypoint::at(1).earliest(10.0).dwell(3.0)).via(2);
    assert_eq!(best(&line, &mission), Some((vec![0, 1, 2, 1], 13.0)));
}

#[test]
fn chances_that_multiply_to_exactly_the_minimum_meet_it() {
    let mut builder = GraphBuilder::new();
    for id in 0..3 {
        builder.vertex(Vertex::new(id, id as f64, 0.0));
    }
    let line = builder.edge(Edge::new(0, 1).confidence(0.9)).edge(Edge::new(1, 2).confidence(0.9)).build().unwrap();
    assert!(best(&line, &Mission::between(0, 2).min_confidence(0.81)).is_some());
    assert!(best(&line, &Mission::between(0, 2).min_confidence(0.810_001)).is_none());
}

#[test]
fn reports_ever_better_routes_and_stops_when_cancelled() {
    let (town, mission) = (grid(20), errands(20, 25));
    let mut costs = Vec::new();
    let planner =
        Planner::new(Settings { strategy: crate::Strategy::Reference, time_limit: 600.0, ..Settings::default() });
    let note = |plan: &crate::Plan| costs.push(plan.route.as_ref().unwrap().cost());
    let optimum = planner.plan_with(&town, &mission, &Cancel::default(), note).unwrap().route.unwrap().cost();
    assert!(costs.is_sorted_by(|a, b| a > b) && costs.last() == Some(&optimum), "{costs:?}");

    let cancel = Cancel::default();
    let plan = Planner::default().plan_with(&town, &mission, &cancel, |_| cancel.cancel()).unwrap();
    assert_eq!((plan.status, plan.reason.as_deref()), (Status::Feasible, Some("the search was cancelled")));
    assert!(plan.bound.unwrap() <= optimum && optimum <= plan.route.unwrap().cost());
}

#[test]
fn gives_its_best_route_at_the_memory_limit() {
    let planner = Planner::new(Settings { memory_limit: 2, time_limit: 600.0, ..Settings::default() });
    let plan = planner.plan(&grid(30), &errands(30, 300)).unwrap();
    assert_eq!(plan.status, Status::Feasible);
    assert_eq!(plan.reason.unwrap(), "the search reached its memory limit of 2 MB");
    assert!(plan.bound.unwrap() > 0.0 && plan.bound.unwrap() < plan.route.unwrap().cost());
}

#[test]
fn refuses_times_that_could_overflow() {
    let mission = Mission::between(0, 8).waypoint(Waypoint::at(4).dwell(1e17));
    assert!(matches!(Planner::default().plan(&grid(3), &mission), Err(MissionError::Invalid(_))));
}
