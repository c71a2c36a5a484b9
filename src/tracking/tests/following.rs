//! Progress along a route. See `rig::ladder` for the map.

use super::rig::{Rig, amount, ladder, request, to};
use crate::mission::Waypoint;
use crate::terrain::{Edge, GraphBuilder, Vertex};
use crate::tracking::{Request, State, Window};

#[test]
fn a_plan_starts_at_the_vehicle_and_pays_for_turning_round() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    // Half way along edge 1, vertex 6 is 30 s away on either side, and turning takes 5 s.
    for (heading, edges) in [(0.0, [1, 5]), (180.0, [1, 5])] {
        rig.pass(60.0);
        rig.stand(50.0, 0.0, heading);
        rig.send(request(to(6)));
        assert_eq!((rig.edges(), rig.progress().cost), (edges.to_vec(), if heading == 0.0 { 30.0 } else { 35.0 }));
        assert_eq!(rig.leg_ends(), Some([(50.0, 0.0), (100.0, 100.0)]));
    }
}

#[test]
fn never_reverses_on_a_one_way_road() {
    let mut rig = Rig::on(ladder(|id, edge| if id == 1 { edge.oneway() } else { edge }));
    rig.drive(10.0, 0.0);
    rig.send(request(to(1)));
    assert_eq!(rig.edges(), [1, 5, 6, 4]);
}

#[test]
fn the_heading_picks_the_carriageway() {
    let mut builder = GraphBuilder::new();
    for (id, x, y) in [(1, -50.0, -1.0), (2, 50.0, -1.0), (3, 50.0, 1.0), (4, -50.0, 1.0)] {
        builder.vertex(Vertex::new(id, x, y)).edge(Edge::new(id, id % 4 + 1).oneway());
    }
    let mut rig = Rig::on(builder.build().unwrap());
    rig.stand(0.0, -0.3, 180.0);
    rig.send(request(to(4)));
    assert_eq!(rig.edges(), [3]);
}

#[test]
fn a_round_trip_that_retraces_itself_is_driven_leg_by_leg() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.send(Request { round_trip: true, ..request(to(1).via(3)) });
    rig.drive(150.0, 0.0);
    assert_eq!((rig.progress().served, rig.edges()), (vec![], vec![2, 2, 1]));
    assert_eq!(rig.leg_ends().unwrap()[1], (200.0, 0.0));
    rig.drive(200.0, 0.0);
    rig.drive(150.0, 0.0);
    assert_eq!((rig.progress().served, rig.edges(), rig.leg_ends().unwrap()[1]), (vec![0], vec![2, 1], (0.0, 0.0)));
    rig.drive(0.0, 0.0);
    let progress = rig.progress();
    assert_eq!((progress.state, progress.replans, amount(&progress.spent, "energy")), (State::Done, 0, 16.0));
    assert!(rig.leg.is_empty() && rig.path.is_empty());
}

#[test]
fn a_waypoint_is_served_only_in_its_turn() {
    let mut rig = Rig::driving(to(1).via(3).waypoint(Waypoint::at(2).after(3)));
    rig.drive(200.0, 0.0);
    assert_eq!(rig.progress().served, [0]);
    rig.drive(100.0, 0.0);
    assert_eq!(rig.progress().served, [0, 1]);
}

#[test]
fn the_leg_is_empty_through_the_wait_and_the_dwell_which_a_replan_does_not_restart() {
    let mut rig = Rig::driving(to(3).waypoint(Waypoint::at(2).earliest(30.0).latest(32.0).dwell(10.0)));
    rig.drive(100.0, 0.0);
    rig.wait(15.0);
    rig.close(2);
    rig.wait(4.5);
    assert_eq!((rig.progress().state, rig.progress().served, rig.leg.len()), (State::Waiting, vec![], 0));
    assert!(!rig.path.is_empty());
    rig.wait(0.5);
    assert_eq!((rig.progress().state, rig.progress().served, rig.edges()), (State::Driving, vec![0], vec![5, 7, 8]));
}

#[test]
fn a_vehicle_that_leaves_during_the_dwell_is_sent_back() {
    let mut rig = Rig::driving(to(3).waypoint(Waypoint::at(2).dwell(10.0)));
    rig.drive(100.0, 0.0);
    rig.drive(160.0, 0.0);
    assert_eq!((rig.progress().served, rig.leg_ends().unwrap()[1]), (vec![], (100.0, 0.0)));
}

#[test]
fn an_absolute_window_is_on_the_vehicles_clock() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    let windows = vec![Window { earliest: Some(rig.now.clock.plus(50.0)), latest: None }];
    rig.wait(10.0);
    rig.send(Request { windows, ..request(to(3).via(2)) });
    assert_eq!(rig.progress().schedule[0].departure, 40.0);
}

#[test]
fn sparse_poses_serve_the_waypoints_between_them() {
    // Straight past 2, round the corner at 3, and back from the dead end at 4, each time with no pose near it.
    let cases = [
        (2, 3, [(80.0, 0.0, 0.0), (125.0, 0.0, 0.0)]),
        (3, 7, [(180.0, 0.0, 0.0), (200.0, 25.0, 90.0)]),
        (4, 3, [(280.0, 0.0, 0.0), (275.0, 0.0, 180.0)]),
    ];
    for (waypoint, goal, [before, after]) in cases {
        let mut rig = Rig::driving(to(goal).via(waypoint));
        rig.drive(before.0, before.1);
        rig.pass(9.0);
        rig.stand(after.0, after.1, after.2);
        assert_eq!((rig.progress().served, rig.progress().replans), (vec![0], 0), "waypoint {waypoint}");
    }
}

#[test]
fn turning_back_short_of_a_waypoint_does_not_serve_it() {
    let mut rig = Rig::driving(to(1).via(4));
    rig.drive(290.0, 0.0);
    rig.drive(250.0, 0.0);
    assert_eq!((rig.progress().served, rig.leg_ends().unwrap()[1]), (vec![], (300.0, 0.0)));
}

#[test]
fn one_wild_pose_changes_nothing() {
    let mut rig = Rig::driving(to(4).via(2));
    rig.drive(20.0, 0.0);
    let searches = rig.searches;
    for (x, y) in [(100.0, 0.0), (21.0, 0.0), (f64::NAN, 0.0), (1e300, 0.0), (22.0, 0.0)] {
        rig.pass(0.1);
        rig.stand(x, y, 0.0);
    }
    assert_eq!((rig.progress().served, rig.searches, rig.log.len()), (vec![], searches, 1));
    assert_eq!(amount(&rig.progress().spent, "length"), 22.0);
}

#[test]
fn a_jump_past_a_waypoint_does_not_serve_it() {
    let mut rig = Rig::driving(to(4).via(2));
    rig.pass(0.1);
    rig.stand(250.0, 0.0, 0.0);
    rig.wait(0.5);
    assert_eq!((rig.progress().served, rig.leg_ends()), (vec![], Some([(250.0, 0.0), (100.0, 0.0)])));
    assert_eq!(rig.progress().replan_reason, "the vehicle's pose jumped");
}

#[test]
fn a_vehicle_beside_the_road_is_led_onto_it() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.drive(40.0, -30.0);
    rig.send(request(to(2)));
    assert_eq!(rig.leg_ends(), Some([(40.0, -30.0), (100.0, 0.0)]));
    rig.drive(45.0, 0.0);
    assert_eq!(rig.progress().replans, 0);
}

#[test]
fn an_edge_driven_from_end_to_end_becomes_certain() {
    let mut rig = Rig::on(ladder(|id, edge| if id <= 2 { edge.confidence(0.9) } else { edge }));
    rig.send(request(to(3)));
    assert!((rig.progress().confidence - 0.81).abs() < 1e-6);
    rig.drive(150.0, 0.0);
    let graph = rig.tracker.graph().unwrap();
    assert_eq!([1, 2].map(|id| graph.confidence(graph.find_edge(id).unwrap())), [1.0, 0.9]);
}

#[test]
fn a_leg_ends_where_the_route_turns_round() {
    // Turning here takes 5 s; going on to vertex 2 and turning there takes 2 s.
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.drive(95.0, 0.0);
    rig.send(request(to(1)));
    assert_eq!((rig.progress().cost, rig.leg_ends()), (21.0, Some([(95.0, 0.0), (100.0, 0.0)])));
    rig.drive(100.0, 0.0);
    assert_eq!(rig.leg_ends(), Some([(100.0, 0.0), (0.0, 0.0)]));
    rig.drive(0.0, 0.0);
    assert_eq!((rig.progress().state, rig.progress().replans), (State::Done, 0));
}

#[test]
fn a_drive_off_the_course_is_charged_in_full_where_the_edges_are_short() {
    // Edges of 1 m and 1 Wh lie in a row from x = -40 to 40. The vehicle is sent east, and next seen 20 m west.
    let mut builder = GraphBuilder::new();
    (0..=80).for_each(|id| _ = builder.vertex(Vertex::new(id, id as f64 - 40.0, 0.0)));
    (0..80).for_each(|id| _ = builder.edge(Edge::new(id, id + 1).cost("energy", 1.0)));
    let mut rig = Rig::on(builder.build().unwrap());
    rig.send(request(to(80).limit("energy", 70.0)));
    rig.pass(4.0);
    rig.stand(-20.0, 0.0, 180.0);
    assert_eq!((rig.progress().state, amount(&rig.progress().spent, "energy")), (State::NoRoute, 20.0));
}

#[test]
fn a_leg_ends_where_the_route_comes_back_on_another_edge_along_the_same_line() {
    // One-way edges lead from x = 0 past the goal at 50 to 100, and from there back to it.
    let mut builder = GraphBuilder::new();
    [0, 50, 100].into_iter().for_each(|x| _ = builder.vertex(Vertex::new(x, x as f64, 0.0)));
    builder.edge(Edge::new(0, 100).oneway()).edge(Edge::new(100, 50).oneway());
    let mut rig = Rig::on(builder.build().unwrap());
    rig.send(request(to(50)));
    assert_eq!(rig.leg_ends(), Some([(0.0, 0.0), (100.0, 0.0)]));
    rig.drive(100.0, 0.0);
    rig.drive(50.0, 0.0);
    assert_eq!((rig.progress().state, rig.progress().replans), (State::Done, 0));
}

#[test]
fn a_jump_over_an_edge_does_not_make_it_certain() {
    let mut rig = Rig::on(ladder(|id, edge| if id <= 2 { edge.confidence(0.9) } else { edge }));
    rig.send(request(to(4)));
    rig.pass(0.1);
    rig.stand(150.0, 0.0, 0.0);
    rig.wait(0.5);
    rig.drive(250.0, 0.0);
    let graph = rig.tracker.graph().unwrap();
    assert_eq!([1, 2].map(|id| graph.confidence(graph.find_edge(id).unwrap())), [0.9, 0.9]);
}
