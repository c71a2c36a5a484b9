use super::{Adviser, Explanation};
use crate::mission::{Mission, Route, Status, Waypoint};
use crate::solver::{Cancel, Planner};
use crate::terrain::{Edge, Graph, GraphBuilder, Vertex};

/// ```text
///      2          Edges 1, 2: by 2, 10 s and 9 Wh each.
///    /   \        Edges 3, 4: by 3, 14 s and 3 Wh each.
///   1     4 - 5   Edge 5: a spur of 10 s and 1 Wh.
///    \   /
///      3
/// ```
fn diamond(change: impl Fn(u64, Edge) -> Edge) -> Graph {
    let mut builder = GraphBuilder::new();
    for (id, x, y) in [(1, 0.0, 0.0), (2, 50.0, 30.0), (3, 50.0, -30.0), (4, 100.0, 0.0), (5, 150.0, 0.0)] {
        builder.vertex(Vertex::new(id, x, y));
    }
    let roads = [(1, 2, 10.0, 9.0), (2, 4, 10.0, 9.0), (1, 3, 14.0, 3.0), (3, 4, 14.0, 3.0), (4, 5, 10.0, 1.0)];
    for (id, (from, to, duration, energy)) in (1..).zip(roads) {
        builder.edge(change(id, Edge::new(from, to).cost("duration", duration).cost("energy", energy)));
    }
    builder.build().unwrap()
}

fn closed(ids: &[u64]) -> Graph {
    diamond(|id, edge| if ids.contains(&id) { edge.blocked() } else { edge })
}

fn ask<T>(graph: &Graph, mission: Mission, seconds: f64, question: impl Fn(&Adviser, Option<Route>) -> T) -> T {
    let planner = Planner::default();
    let (task, plan) = (planner.task(graph, &mission).unwrap(), planner.plan(graph, &mission).unwrap());
    assert!(matches!(plan.status, Status::Optimal | Status::Infeasible));
    question(&Adviser { planner: &planner, graph, task: &task, seconds, cancel: &Cancel::default() }, plan.route)
}

fn why(graph: &Graph, mission: Mission) -> Explanation {
    ask(graph, mission, 600.0, |adviser, route| {
        assert_eq!(route, None);
        adviser.explain()
    })
}

#[test]
fn blames_only_the_closed_edges_that_cut_a_waypoint_off() {
    let told = why(&closed(&[1, 5]), Mission::between(1, 4).via(3).via(5));
    assert_eq!((told.waypoints, told.closed_edges, told.droppable), (vec![1], vec![5], vec![1]));
    let expected = "waypoint 1 (vertex 5) is cut off from the start (vertex 1) by the closed edge 5; \
                    dropping waypoint 1 (vertex 5) would leave a route";
    assert_eq!(told.reason, expected);
    let told = why(&closed(&[2, 3]), Mission::between(1, 5).via(2));
    assert_eq!((told.waypoints, told.closed_edges, told.droppable), (vec![], vec![2, 3], vec![]));
}

#[test]
fn names_a_waypoint_up_a_one_way_dead_end() {
    let told = why(&diamond(|id, edge| if id == 5 { edge.oneway() } else { edge }), Mission::between(1, 1).via(5));
    assert_eq!((told.waypoints, told.closed_edges), (vec![0], vec![]));
    assert!(told.reason.contains("cut off from the goal (vertex 1): no road leads that way"), "{}", told.reason);
}

#[test]
fn gives_the_least_energy_that_would_do() {
    // By 3 and up the spur takes 3 + 3 + 1 Wh.
    let told = why(&closed(&[]), Mission::between(1, 5).limit("energy", 6.5));
    assert_eq!(told.least_needed, [("energy".into(), 7.0)]);
    assert_eq!(told.reason, "a route needs at least 7 Wh of energy, but the limit allows 6.5 Wh of energy");
    // Within 25 s only the way by 2 is left, at 18 Wh; within 10 Wh only the way by 3, at 28 s.
    let told = why(&closed(&[]), Mission::between(1, 4).limit("energy", 10.0).limit("duration", 25.0));
    let mut least = told.least_needed;
    least.sort_by(|a, b| a.0.cmp(&b.0));
    assert_eq!(least, [("duration".into(), 28.0), ("energy".into(), 18.0)]);
}

fn clashing_windows() -> Mission {
    // 2 and 3 are each in reach by 15 s, but lie 24 s apart. The window at 5 is no trouble.
    let by = |place: u64, latest| Waypoint::at(place).latest(latest);
    Mission::starting_at(1).waypoint(by(2, 15.0)).waypoint(by(5, 500.0)).waypoint(by(3, 15.0))
}

#[test]
fn narrows_windows_and_order_rules_down_to_those_that_conflict() {
    let told = why(&closed(&[]), clashing_windows());
    assert_eq!((told.waypoints, told.droppable), (vec![0, 2], vec![0, 2]));
    // 2 by 15 s is easy, but not after 5, which takes 30 s to reach.
    let mission = Mission::starting_at(1).via(3).via(5).waypoint(Waypoint::at(2).latest(15.0).after(5));
    let told = why(&closed(&[]), mission);
    assert_eq!(told.waypoints, [1, 2]);
    assert!(told.reason.contains("waypoint 2 (vertex 2) must come after waypoint 1 (vertex 5)"), "{}", told.reason);
}

#[test]
fn with_no_time_it_admits_that_the_conflict_is_not_narrowed_down() {
    let told = ask(&closed(&[]), clashing_windows(), 0.0, |adviser, _| adviser.explain());
    assert_eq!((told.waypoints, told.droppable), (vec![0, 1, 2], vec![]));
    assert!(told.reason.contains("time ran out"), "{}", told.reason);
}

#[test]
fn blames_the_simple_path_for_a_spur() {
    let told = why(&closed(&[]), Mission::between(1, 3).via(2).via(5).simple_path());
    assert_eq!(told.waypoints, [1]);
    assert!(told.reason.contains("simple_path"), "{}", told.reason);
}

#[test]
fn alternatives_differ_keep_the_limits_and_have_their_true_cost() {
    let others = |mission| {
        let routes = ask(&closed(&[]), mission, 600.0, |adviser, best| adviser.alternatives(&best.unwrap(), 3));
        routes.iter().map(|route| (route.edges().to_vec(), route.cost())).collect::<Vec<_>>()
    };
    assert_eq!(others(Mission::between(1, 5)), [(vec![3, 4, 5], 38.0)]);
    assert_eq!(others(Mission::between(1, 5).minimize("risk")).len(), 1);
    assert_eq!(others(Mission::between(1, 5).limit("duration", 37.0)), []);
}

#[test]
fn a_fall_back_starts_at_the_near_end_with_what_is_left_of_the_limits() {
    let graph = diamond(|id, edge| if id == 2 || id == 5 { edge.confidence(0.9) } else { edge });
    let fall_backs = |most| {
        let mission = Mission::between(1, 5).limit("energy", most);
        let found = ask(&graph, mission, 600.0, |adviser, best| adviser.fall_backs(&best.unwrap()));
        found
            .into_iter()
            .map(|it| (it.edge, it.route.map(|route| route.edges().to_vec()), it.critical))
            .collect::<Vec<_>>()
    };
    // 9 Wh to vertex 2, then 9 back and 3 + 3 + 1 round: 25 Wh in all. Nothing gets round the spur.
    assert_eq!(fall_backs(25.0), [(2, Some(vec![1, 3, 4, 5]), false), (5, None, true)]);
    assert_eq!(fall_backs(24.9), [(2, None, true), (5, None, true)]);
}
