//! When the route is replaced, and when the vehicle is stopped. See `rig::ladder` for the map.

use std::time::Instant;

use super::rig::{Rig, amount, ladder, news, renumbered_ladder, request, rules, to};
use crate::mission::{Place, Task, Waypoint};
use crate::solver::Cancel;
use crate::terrain::update::{EdgeAction, EdgeNews, Update};
use crate::terrain::{Edge, GraphBuilder, Vertex};
use crate::tracking::job::{News, Question};
use crate::tracking::{Edit, Finding, Rules, State, Window};

fn obstacle(edge: u64, x: f64) -> EdgeNews {
    EdgeNews { position: Some([x, 0.0]), ..news(EdgeAction::Block, edge) }
}

fn recost(edge: u64, seconds: f64) -> EdgeNews {
    EdgeNews { costs: vec![("duration".into(), seconds)], ..news(EdgeAction::Change, edge) }
}

#[test]
fn a_replan_carries_over_what_is_served_and_spent() {
    let mut rig = Rig::driving(to(3).via(2).limit("energy", 9.0));
    rig.drive(125.0, 0.0);
    // 5 Wh are spent. Back to 2 takes 1 Wh and the way round 3 Wh, which is just what is left.
    rig.tell(obstacle(2, 150.0));
    let progress = rig.progress();
    assert_eq!((progress.served, amount(&progress.limits_left, "energy")), (vec![0], 4.0));
    assert_eq!((rig.edges(), &*progress.replan_reason), (vec![2, 5, 7, 8], "edge 2 on the route is closed"));

    let mut rig = Rig::driving(to(3).via(2).limit("energy", 8.9));
    rig.drive(125.0, 0.0);
    rig.tell(obstacle(2, 150.0));
    assert_eq!((rig.progress().state, rig.leg.len(), rig.path.len()), (State::NoRoute, 0, 0));
    assert_eq!(rig.reason(), "a route needs at least 4 Wh of energy, but the limit leaves 3.9 Wh of energy");
}

#[test]
fn a_vehicle_leaves_a_closed_edge_only_away_from_the_obstacle() {
    let ahead_of_50 = |reports: &[EdgeNews]| {
        let mut rig = Rig::driving(to(2));
        rig.drive(50.0, 0.0);
        reports.iter().for_each(|report| rig.tell(report.clone()));
        rig.edges()
    };
    assert_eq!(ahead_of_50(&[obstacle(1, 30.0)]), [1]);
    assert_eq!(ahead_of_50(&[obstacle(1, 70.0)]), [1, 4, 6, 5]);
    assert_eq!(ahead_of_50(&[obstacle(1, 70.0), obstacle(1, 30.0)]), [0; 0]);
    assert_eq!(ahead_of_50(&[news(EdgeAction::Block, 1)]), [0; 0]);
}

#[test]
fn a_vehicle_at_the_mouth_of_a_closed_edge_is_not_trapped() {
    let mut rig = Rig::driving(to(3));
    rig.drive(100.6, 0.0);
    rig.close(2);
    assert_eq!(rig.edges(), [5, 7, 8]);
}

#[test]
fn twins_are_one_road_for_turning_round_and_for_obstacles() {
    let mut builder = GraphBuilder::new();
    for (id, x, y) in [(1, 0.0, 0.0), (2, 100.0, 0.0), (3, 50.0, 80.0)] {
        let next = id % 3 + 1;
        builder.vertex(Vertex::new(id, x, y));
        builder.edge(Edge::new(id, next).id(id).oneway()).edge(Edge::new(next, id).id(10 + id).oneway());
    }
    let mut rig = Rig::on(builder.build().unwrap());
    rig.send(request(to(1).via(2)));
    rig.drive(40.0, 0.0);
    rig.tell(EdgeNews { edge: None, ..obstacle(0, 60.0) });
    assert_eq!(rig.edges(), [11, 13, 12, 2, 3]);
}

#[test]
fn stops_with_the_reason_and_goes_on_when_the_closure_lapses() {
    let mut rig = Rig::driving(to(3).via(4));
    rig.tell(EdgeNews { duration: Some(10.0), ..news(EdgeAction::Block, 3) });
    let explanation = rig.progress().explanation.unwrap();
    assert_eq!((explanation.waypoints, explanation.closed_edges, explanation.droppable), (vec![0], vec![3], vec![0]));
    rig.wait(9.5);
    assert_eq!((rig.progress().state, rig.leg.len()), (State::NoRoute, 0));
    rig.wait(0.5);
    assert_eq!((rig.progress().state, rig.edges()), (State::Driving, vec![1, 2, 3, 3]));
}

#[test]
fn a_route_that_holds_is_replaced_only_for_a_gain_above_the_threshold() {
    // By edge 2 takes 20 + its time; round the top takes 80 s, which is 5% less than 84.2 s.
    let mut rig = Rig::driving(to(3));
    rig.tell(recost(2, 64.0));
    assert_eq!((rig.edges(), rig.progress().optimal), (vec![1, 2], false));
    rig.tell(recost(2, 65.0));
    assert_eq!(rig.edges().len(), 4);
    rig.tell(recost(2, 59.0));
    assert_eq!(rig.edges().len(), 4);
    rig.tracker.set_rules(Rules { replan_threshold: 0.0, ..rules() });
    rig.poll();
    assert_eq!(rig.edges(), [1, 2]);
}

#[test]
fn a_closure_off_the_route_starts_no_search() {
    let mut rig = Rig::driving(to(3));
    rig.close(6);
    assert_eq!((rig.searches, rig.legs_sent), (1, 2));
}

#[test]
fn the_leg_is_cut_short_of_a_closure_while_the_search_is_slow() {
    let mut rig = Rig::driving(to(3));
    rig.is_slow = true;
    rig.close(2);
    assert!(rig.tracker.patience().as_millis() < 50);
    rig.wait(0.045);
    assert_eq!(rig.leg_ends(), Some([(0.0, 0.0), (98.0, 0.0)]));
    assert_eq!(rig.path.last(), rig.leg.last());
    // The search began at vertex 1, and its route is joined where the vehicle has got to.
    rig.close(6);
    rig.drive(30.0, 0.0);
    (0..3).for_each(|_| rig.work());
    assert_eq!((rig.edges(), rig.leg_ends()), (vec![1, 5, 7, 8], Some([(30.0, 0.0), (200.0, 0.0)])));
}

#[test]
fn a_result_for_an_older_graph_is_not_published_over_a_newer_closure() {
    let mut rig = Rig::driving(to(3));
    rig.is_slow = true;
    rig.close(2);
    rig.close(7);
    assert_eq!(rig.jobs.len(), 1);
    rig.work();
    assert!(rig.path.iter().all(|pose| pose.point.y == 0.0));
    rig.work();
    assert_eq!((rig.progress().state, rig.progress().explanation.unwrap().closed_edges), (State::NoRoute, vec![2, 7]));
}

#[test]
fn a_vehicle_that_leaves_the_route_gets_a_new_one() {
    let mut rig = Rig::driving(to(3));
    rig.drive(100.0, 0.0);
    rig.drive(100.0, 90.0);
    let progress = rig.progress();
    assert_eq!((rig.edges(), &*progress.replan_reason), (vec![5, 7, 8], "the vehicle left the route"));
    assert!((amount(&progress.spent, "length") - 190.0).abs() < 10.0, "{:?}", progress.spent);
}

#[test]
fn falling_behind_reorders_the_waypoints_and_at_last_stops() {
    // 5 on the way makes 2 at 60 s, which the window allows for 10 s. Straight to 2 takes 20 s.
    let mut rig = Rig::driving(to(4).via(5).waypoint(Waypoint::at(2).latest(70.0)));
    let order = |rig: &Rig| rig.progress().schedule.iter().map(|visit| visit.waypoint).collect::<Vec<_>>();
    assert_eq!(order(&rig), [0, 1]);
    rig.wait(11.0);
    assert_eq!((order(&rig), &*rig.progress().replan_reason), (vec![1, 0], "the window of waypoint 1 is at risk"));
    rig.wait(40.0);
    assert!(rig.reason().starts_with("no route can keep this rule: waypoint 1 (vertex 2) must be served by 70 s"));
}

#[test]
fn the_battery_limits_the_route_with_its_reserve() {
    let mut rig = Rig::driving(to(3));
    rig.tracker.set_rules(Rules { battery_reserve: 2.0, battery_margin: 0.0, ..rules() });
    rig.charge(10.0);
    assert_eq!(rig.edges(), [1, 2]);
    rig.charge(6.5);
    assert_eq!(rig.edges(), [4, 6, 7, 8]);
    rig.charge(5.0);
    assert!(rig.reason().contains("at least 4 Wh of energy, but the battery"), "{}", rig.reason());
    rig.charge(5.99);
    rig.charge(6.0);
    assert_eq!(rig.edges(), [4, 6, 7, 8]);
    rig.charge(50.0);
    assert_eq!(rig.edges(), [1, 2]);
}

#[test]
fn the_mission_and_the_closures_move_to_a_graph_with_other_ids() {
    let mut rig = Rig::driving(to(4).via(2).via(7));
    rig.close(8);
    rig.drive(100.0, 0.0);
    assert_eq!(rig.edges(), [5, 7, 7, 5, 2, 3]);
    rig.publish(renumbered_ladder(|id| 9 - id, |_, edge| edge));
    assert_eq!((rig.edges(), rig.progress().served, rig.progress().replans), (vec![4, 2, 2, 4, 7, 6], vec![0], 1));
}

#[test]
fn a_waypoint_that_leaves_the_graph_stops_the_mission_until_it_is_back() {
    let mut rig = Rig::driving(to(3).via(4));
    rig.tracker.update(rig.now, Update { remove_vertices: vec![4], ..Default::default() }).unwrap();
    rig.poll();
    assert_eq!((&*rig.reason(), rig.leg.len()), ("waypoint 0 is no longer on the graph", 0));
    rig.publish(ladder(|_, edge| edge));
    assert_eq!(rig.edges(), [1, 2, 3, 3]);
}

#[test]
fn waypoints_are_added_and_removed_all_or_nothing() {
    let mut rig = Rig::driving(to(3).via(2).via(4));
    rig.drive(100.0, 0.0);
    let mut edit = |add: Vec<Waypoint>, remove: Vec<usize>| {
        let add = add.into_iter().map(|waypoint| (waypoint, Window::default())).collect();
        let outcome = rig.tracker.edit(rig.now, Edit { add, remove });
        rig.poll();
        (outcome.is_ok(), rig.progress().schedule.iter().map(|visit| visit.waypoint).collect::<Vec<_>>(), rig.edges())
    };
    assert_eq!(edit(vec![Waypoint::at(6)], vec![0]), (false, vec![1], vec![2, 3, 3]));
    assert_eq!(edit(vec![Waypoint::at(99)], vec![1]), (false, vec![1], vec![2, 3, 3]));
    assert_eq!(edit(vec![Waypoint::at(7).after(4).after(2)], vec![]), (true, vec![1, 2], vec![2, 3, 3, 8, 8]));
    assert_eq!(edit(vec![], vec![1]).1, [2]);
    assert_eq!(edit(vec![], vec![2]), (true, vec![], vec![2]));
}

#[test]
fn a_closure_outlives_a_graph_that_comes_in_the_same_batch() {
    let mut rig = Rig::driving(to(3));
    rig.tracker.update(rig.now, Update { edges: vec![news(EdgeAction::Block, 2)], ..Update::default() }).unwrap();
    rig.publish(ladder(|_, edge| edge));
    assert!(rig.edges().len() == 4 && !rig.edges().contains(&2));
}

#[test]
fn the_way_out_of_a_closed_edge_is_planned_once() {
    let mut rig = Rig::driving(to(2));
    rig.drive(61.7, 0.0);
    rig.tell(obstacle(1, 62.7));
    rig.drive(0.0, 0.0);
    assert_eq!((rig.progress().replans, rig.searches), (1, 2));
}

#[test]
fn a_vehicle_that_goes_on_says_that_it_is_for_the_reopening() {
    // It rolls on while the search runs, so it is stopped with a second search under way.
    let mut rig = Rig::driving(to(4));
    rig.is_slow = true;
    rig.close(3);
    rig.drive(10.0, 0.0);
    rig.work();
    assert_eq!((rig.progress().state, rig.jobs.len()), (State::NoRoute, 1));
    rig.reopen(3);
    (0..2).for_each(|_| rig.work());
    assert_eq!(rig.progress().replan_reason, "edge 3 reopened or got cheaper");
}

#[test]
fn a_vehicle_that_goes_on_for_a_new_graph_says_so() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.send(request(to(4)));
    rig.is_slow = true;
    rig.publish(ladder(|id, edge| if id == 3 { edge.blocked() } else { edge }));
    rig.drive(10.0, 0.0);
    rig.work();
    assert_eq!((rig.progress().state, rig.jobs.len()), (State::NoRoute, 1));
    rig.publish(renumbered_ladder(|id| id + 10, |_, edge| edge));
    rig.work();
    assert_eq!(rig.progress().replan_reason, "the graph has changed");
}

#[test]
fn a_search_whose_first_route_is_driven_and_then_bettered_is_one_replan() {
    // With edge 1 closed, vertex 3 is 80 s away by edges 7 and 8, and 110 s by edges 5 and 2.
    let mut rig = Rig::on(ladder(|id, edge| if id == 5 { edge.cost("duration", 50.0) } else { edge }));
    rig.send(request(to(3)));
    rig.is_slow = true;
    rig.close(1);
    let job = rig.jobs.pop().unwrap();
    let Question { planner, graph, task, .. } = &*job.question.clone();
    let detour = Task { avoid: vec![graph.find_edge(7).unwrap()], ..task.clone() };
    let first = planner.solve(graph, &detour, Instant::now(), &Cancel::default(), &mut |_| {}).unwrap();
    let mut findings = Vec::new();
    job.run(&mut |finding| findings.push(finding));
    rig.tracker.found(rig.now, Finding { ticket: findings[0].ticket, news: News::Better(first).into() });
    rig.wait(0.1);
    assert_eq!((rig.edges(), rig.progress().replans), (vec![4, 6, 5, 2], 1));
    findings.into_iter().for_each(|finding| rig.tracker.found(rig.now, finding));
    rig.poll();
    assert_eq!((rig.edges(), rig.progress().replans), (vec![4, 6, 7, 8], 1));
}

#[test]
fn an_obstacle_that_is_located_during_the_search_frees_the_vehicle() {
    let mut rig = Rig::driving(to(2));
    rig.drive(50.0, 0.0);
    rig.is_slow = true;
    rig.close(1);
    rig.tell(obstacle(1, 70.0));
    (0..2).for_each(|_| rig.work());
    assert_eq!(rig.edges(), [1, 4, 6, 5]);
}

#[test]
fn a_battery_that_is_charged_on_the_way_allows_a_better_route() {
    // From 5, edge 4 and the bottom take 60 s and 9 Wh, and the top 100 s and 3 Wh.
    let mut rig = Rig::on(ladder(|id, edge| match id {
        5 => edge.blocked(),
        6 => edge.cost("duration", 60.0),
        _ => edge,
    }));
    rig.tracker.set_rules(Rules { battery_margin: 0.0, ..rules() });
    rig.charge(9.5);
    rig.send(request(to(3).via(5)));
    rig.drive(0.0, 100.0);
    assert_eq!(rig.edges(), [6, 7, 8]);
    rig.charge(9.5);
    assert_eq!((rig.edges(), &*rig.progress().replan_reason), (vec![4, 1, 2], "the battery holds more"));
}

#[test]
fn a_waypoint_on_a_road_that_is_split_stays_where_it_lies() {
    let chain = |pitch: u64| {
        let mut builder = GraphBuilder::new();
        (0..=200 / pitch).for_each(|id| _ = builder.vertex(Vertex::new(id, (id * pitch) as f64, 0.0)));
        (0..200 / pitch).for_each(|id| _ = builder.edge(Edge::new(id, id + 1)));
        builder.build().unwrap()
    };
    let mut rig = Rig::on(chain(100));
    rig.send(request(to(2).waypoint(Waypoint::at(Place::Point { x: 170.0, y: 0.0 }))));
    rig.publish(chain(50));
    assert_eq!(rig.leg_ends(), Some([(0.0, 0.0), (170.0, 0.0)]));
}

#[test]
fn news_of_a_whole_road_reaches_a_twin_that_was_added_in_the_same_batch() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    let add_edges = vec![Edge::new(1, 7).id(20).oneway(), Edge::new(7, 1).id(21).oneway()];
    rig.tracker.update(rig.now, Update { add_edges, ..Update::default() }).unwrap();
    rig.tell(EdgeNews { whole_road: true, ..news(EdgeAction::Remove, 20) });
    assert_eq!(rig.tracker.graph().unwrap().find_edge(21), None);
}
