use std::collections::HashSet;

use super::*;
use crate::terrain::{Edge, GraphBuilder, Vertex};

/// 1 --open, bent-- 2 --doubtful-- 3 --closed-- 4 --confidence 0-- 5, every 100 m along the x axis.
fn street() -> Graph {
    let mut builder = GraphBuilder::new();
    for id in 1..=5 {
        builder.vertex(Vertex::new(id, 100.0 * (id - 1) as f64, 0.0));
    }
    builder.frame("site").edge(Edge::new(1, 2).shape([(50.0, 30.0)])).edge(Edge::new(2, 3).confidence(0.5));
    builder.edge(Edge::new(3, 4).confidence(0.5).blocked()).edge(Edge::new(4, 5).confidence(0.0)).build().unwrap()
}

/// A line of `edges` edges of 10 m, each with `bends` points between its ends.
fn chain(edges: u64, bends: u64) -> Graph {
    let mut builder = GraphBuilder::new();
    builder.vertex(Vertex::new(0, 0.0, 0.0));
    for id in 0..edges {
        let x = 10.0 * id as f64;
        builder.vertex(Vertex::new(id + 1, x + 10.0, 0.0));
        builder.edge(Edge::new(id, id + 1).shape((1..=bends).map(|bend| (x + bend as f64, 1.0))));
    }
    builder.build().unwrap()
}

fn at(x: f64) -> Point {
    Point::new(x, 0.0, 0.0)
}

fn xs(array: &MarkerArray, name: &str) -> Vec<f64> {
    array.markers.iter().filter(|marker| marker.ns == name).flat_map(|marker| &marker.points).map(|at| at.x).collect()
}

fn with_everything(graph: &Graph) -> MarkerArray {
    let scene = Scene {
        route: &[at(0.0), at(100.0), at(200.0)],
        alternatives: &[vec![at(0.0), at(1.0)], vec![at(2.0), at(3.0)]],
        fallbacks: &[vec![at(100.0), at(0.0)]],
        waypoints: &[Pin { number: 0, at: at(150.0), served: false }, Pin { number: 2, at: at(20.0), served: true }],
        goal: Some(at(200.0)),
        clicked: &[at(7.0)],
    };
    draw(graph, &scene)
}

#[test]
fn sorts_edges_by_state() {
    let array = draw(&street(), &Scene::default());
    assert_eq!(xs(&array, "open edges"), [0.0, 50.0, 50.0, 100.0]);
    assert_eq!(xs(&array, "doubtful edges"), [100.0, 200.0]);
    assert_eq!(xs(&array, "closed edges"), [200.0, 300.0, 300.0, 400.0]);
}

#[test]
fn draws_the_mission_without_joining_separate_routes() {
    let array = with_everything(&street());
    assert_eq!(xs(&array, "route"), [0.0, 100.0, 100.0, 200.0]);
    assert_eq!(xs(&array, "alternatives"), [0.0, 1.0, 2.0, 3.0]);
    assert_eq!(xs(&array, "fall-backs"), [100.0, 0.0]);
    assert_eq!((xs(&array, "waypoints"), xs(&array, "served waypoints")), (vec![150.0], vec![20.0]));
    assert_eq!((xs(&array, "goal"), xs(&array, "clicked points")), (vec![200.0], vec![7.0]));
}

#[test]
fn writes_each_number_beside_its_waypoint() {
    let array = with_everything(&street());
    let numbers = array.markers.iter().filter(|marker| marker.ns == "numbers");
    // The map's diagonal is 401.1 m, so a road is 1.6 m wide and a number stands 8 m to the side.
    let numbers: Vec<_> = numbers.map(|marker| (marker.text.as_str(), marker.pose.position.x.round())).collect();
    assert_eq!(numbers, [("0", 158.0), ("2", 28.0)]);
}

#[test]
fn wipes_the_last_picture_and_adds_only_what_exists() {
    let array = draw(&chain(2, 0), &Scene::default());
    let actions: Vec<_> = array.markers.iter().map(|marker| (marker.ns.as_str(), marker.action)).collect();
    // A wipe with a namespace would spare all the others.
    assert_eq!(actions, [("", Marker::DELETEALL as i32), ("ground", 0), ("open edges", 0)]);
}

#[test]
fn gives_rviz_nothing_to_complain_of() {
    let coincident = GraphBuilder::new().vertex(Vertex::new(1, 5.0, 5.0)).edge(Edge::new(1, 1)).build().unwrap();
    let no_edges = GraphBuilder::new().vertex(Vertex::new(1, 5.0, 5.0)).build().unwrap();
    for graph in [street(), coincident, no_edges] {
        let markers = with_everything(&graph).markers;
        let names: HashSet<_> = markers.iter().map(|marker| (&marker.ns, marker.id)).collect();
        assert_eq!(names.len(), markers.len());
        for marker in &markers[1..] {
            assert_eq!((marker.header.frame_id.as_str(), marker.pose.orientation.w), (graph.frame(), 1.0));
            assert!([marker.scale.x, marker.scale.y, marker.scale.z].iter().all(|size| size.is_normal()));
        }
    }
}

#[test]
fn the_ground_lies_under_every_bend() {
    let array = draw(&street(), &Scene::default());
    let Marker { pose, scale, .. } = &array.markers[1];
    assert_eq!((pose.position.x, pose.position.y), (200.0, 15.0));
    assert!(scale.x > 400.0 && scale.y > 30.0 && pose.position.z + scale.z < 0.0);
}

#[test]
fn a_graph_of_100_000_edges_is_three_markers_with_every_edge() {
    let array = draw(&chain(100_000, 0), &Scene::default());
    assert_eq!((array.markers.len(), xs(&array, "open edges").len()), (3, 200_000));
}

#[test]
fn gives_up_bends_first_and_then_the_farthest_roads() {
    let graph = chain(10, 4);
    let drawn = |most| road_segments(&graph, graph.edges().collect(), at(100.0), most);
    assert_eq!([50, 30, 10].map(|most| drawn(most).len() / 2), [50, 30, 10]);
    assert!(drawn(10).iter().all(|point| point.y == 0.0));
    let mut ends: Vec<_> = drawn(2).iter().map(|point| point.x).collect();
    ends.sort_by(f64::total_cmp);
    assert_eq!(ends, [80.0, 90.0, 90.0, 100.0]);
}
