//! How names, ids and coordinates become points of the graph.

use serde_json::{Value, json};

use crate::support::{Folder, assert_near, assert_says};

/// A road along y = 0 from x = 0 to 1000, and a spur beside it at y = 30 with the given ends and extra edges.
fn beside_a_road(spur: [u32; 2], edges: &str) -> Folder {
    let [west, east] = spur;
    let vertices = format!(
        "[{{id: 1, x: 0, y: 0}}, {{id: 2, x: 1000, y: 0}}, {{id: 3, x: {west}, y: 30}}, {{id: 4, x: {east}, y: 30}}]"
    );
    Folder::with("g.yaml", format!("vertices: {vertices}\nedges: [{{from: 1, to: 2}}, {edges}]"))
}

#[test]
fn a_point_snaps_to_the_middle_of_the_nearest_open_edge() {
    let plan = beside_a_road([200, 300], "{from: 3, to: 4, blocked: true}").plan("g.yaml --from 1 --to 250,29");
    assert_eq!((&plan["vertices"], &plan["totals"]["length"]), (&json!([1, null]), &json!(250.0)));
    assert_eq!(plan["points"], json!([{"index": 1, "edge": 1, "fraction": 0.25, "x": 250.0, "y": 0.0}]));
}

#[test]
fn a_point_leaves_a_tiny_island_or_a_trap_but_not_a_closed_off_road() {
    let through = |edges| beside_a_road([200, 300], edges).plan("g.yaml --from 1 --to 2 --via x=250,y=29");
    let served_at = |plan: Value| plan["points"][0]["y"].clone();
    assert_eq!(served_at(through("{from: 3, to: 4}")), 0.0);
    assert_eq!(served_at(through("{from: 3, to: 4}, {from: 1, to: 3, oneway: true}")), 0.0);
    assert_eq!(served_at(through("{from: 3, to: 4}, {from: 1, to: 3}")), 30.0);
    assert_eq!(through("{from: 3, to: 4}, {from: 1, to: 3, blocked: true}")["status"], "infeasible");
}

#[test]
fn a_point_stays_on_a_large_network_that_cannot_be_reached() {
    assert_eq!(beside_a_road([0, 900], "{from: 3, to: 4}").plan("g.yaml --from 1 --to 250,29")["status"], "infeasible");
}

#[test]
fn a_one_way_street_that_the_mission_can_use_is_kept() {
    let folder = beside_a_road([200, 300], "{from: 3, to: 4, oneway: true}, {from: 1, to: 3, oneway: true}");
    let plan = folder.plan("g.yaml --from 1 --via 280,29 --via 250,29 --to 4");
    assert_eq!(plan["vertices"], json!([1, 3, null, null, 4]));
}

#[test]
fn degrees_go_through_the_datum() {
    // At 47.2 degrees north, 0.001 degrees of longitude are 75.77 m.
    let folder = Folder::new();
    for place in ["47.2,9.501", "lat=47.2,lon=9.501", "{lon:9.501,lat:47.2}"] {
        assert_near(&folder.plan(&format!("farm.yaml --from barn --to {place}"))["totals"]["length"], 75.77, 0.01);
    }
    folder.refuses("plan farm.yaml --from barn --to 9.501,47.2", "seem swapped: lat 47.2, lon 9.501");
    folder.refuses("plan farm.yaml --from barn --to x=-600,y=0", "600.0 m from the nearest open edge");
    folder.ok("plan farm.yaml --from gate --to x=-600,y=0 --max-snap-distance 600");
    folder.refuses("plan depot.geojson --from 0 --to lat=47,lon=9", "no datum");
}

#[test]
fn an_integer_is_an_id_and_a_string_is_a_name_first() {
    let names = ["007", "no", "Café", "7", "Gate", "gate", "1.10"];
    let vertices = (1..).zip(names).map(|(id, name)| format!("- {{id: {id}, x: {id}, y: 0, name: {name}}}\n"));
    let folder = Folder::with("g.yaml", format!("vertices:\n{}", vertices.collect::<String>()));
    let cases = [("007", 1), ("no", 2), ("CAFE\u{301}", 3), ("'7'", 4), ("7", 7), ("gate", 6), ("1.10", 7), ("'3'", 3)];
    for (place, id) in cases.into_iter().chain([("3.0", 3), ("2e0", 2)]) {
        folder.write("m.yaml", format!("start: {place}\ngoal: {id}"));
        assert_eq!(folder.plan("g.yaml m.yaml")["vertices"], json!([id]), "{place}");
    }
    folder.write("m.yaml", "start: 1\ngoal: GATE");
    folder.refuses("plan g.yaml m.yaml", "m.yaml:2: goal: the name \"GATE\" fits 2 vertices (5, 6)");
    folder.refuses(
        "plan g.yaml --from 1 --to cafe",
        "--to: the graph has no vertex named \"cafe\"; did you mean \"Café\"",
    );
}

#[test]
fn after_must_fit_exactly_one_waypoint() {
    let folder = Folder::with("m.yaml", "start: barn\nwaypoints: [{at: gate, after: {x: 300, y: -110}}, pond]");
    assert_eq!(folder.plan("farm.yaml m.yaml")["vertices"], json!([1, 2, 4, 2]));
    folder.write("m.yaml", "start: barn\nwaypoints:\n- pond\n- {at: gate, after: [pump]}");
    folder.refuses("plan farm.yaml m.yaml", "m.yaml:4: waypoints[1]: after: \"pump\" is not a waypoint");
    folder.write("m.yaml", "start: barn\nwaypoints: [pond, 4, {at: gate, after: [4]}]");
    folder.refuses("plan farm.yaml m.yaml", "fits both waypoints[0] and waypoints[1]");
}

#[test]
fn a_list_gives_the_start_the_names_and_the_rules() {
    let table = Folder::new().ok("plan village.osm --waypoints village-stops.gpx --round-trip").out;
    assert_says(&table.split_whitespace().collect::<Vec<_>>().join(" "), "start Bakery 0.0");
    assert_says(&table, "Fox & Hen");
    let folder = Folder::with("s.csv", "name,x,y,earliest,dwell,after\nnear,50,0,,5,far\nfar,100,0,60,,\n");
    let visits = json!([
        {"waypoint": 1, "index": 2, "arrival": 20.0, "departure": 60.0},
        {"waypoint": 0, "index": 3, "arrival": 70.0, "departure": 75.0},
    ]);
    assert_eq!(folder.plan("farm.yaml --from barn --waypoints s.csv")["visits"], visits);
}
