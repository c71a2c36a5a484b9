//! Nav2 and Open-RMF graphs, plain GeoJSON lines, and `antroute check`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_near, assert_says};

#[test]
fn nav2_keeps_ids_directions_fixed_costs_and_speed_limits() {
    // Straight to the shelves is 13 m at a fixed cost of 40; round the corner is 12 m, and 5 m at half of 5 m/s.
    let folder = Folder::new();
    let straight = folder.plan("depot.geojson --from dock --to shelves --minimize length");
    assert_eq!([&straight["edges"], &straight["totals"]["penalty"]], [&json!([12]), &json!(3.0)]);
    let round = folder.plan("depot.geojson --from 0 --to 2 --minimize cost");
    assert_eq!(
        [&round["edges"], &round["cost"], &round["totals"]["duration"]],
        [&json!([10, 11]), &json!(17.0), &json!(4.4)]
    );
    assert_eq!(folder.plan("depot.geojson --from 1 --to 0")["edges"], json!([11, 13]));
}

#[test]
fn nav2s_quirks_load_as_they_do_in_nav2() {
    let node = |id, x| json!({"properties": {"id": id}, "geometry": {"type": "Point", "coordinates": [x, 0, 9]}});
    let edge = |coordinates: Value, metadata: Value| {
        let properties =
            json!({"id": 7, "startid": 0, "endid": 1, "cost": 0, "overridable": true, "metadata": metadata});
        json!({"properties": properties, "geometry": {"type": "MultiLineString", "coordinates": coordinates}})
    };
    let features = [
        edge(json!([]), json!({"speed_limit": 0.2, "tilt": -3, "class": "door", "box": {"a": [1]}})),
        edge(json!([[5, "x"], {}]), json!({"abs_speed_limit": 2, "abs_time_taken": 30})),
        node(0, 0),
        node(1, 3),
        node(1, 10),
        json!({"geometry": null}),
    ];
    let folder = Folder::with("g", json!({"features": features}).to_string());
    let expected = json!([
        {"id": 7, "from": 0, "to": 1, "oneway": true, "costs": {"cost": 10.0}, "speed_limit": 1.0},
        {"id": 8, "from": 0, "to": 1, "oneway": true, "costs": {"cost": 10.0, "duration": 30.0}, "speed_limit": 2.0},
    ]);
    assert_eq!(folder.graph("g")["edges"], expected);
    for phrase in ["the second edge 7 is now 8", "\"tilt\" (it has the value \"-3\")", "the last with each id"] {
        assert_says(&folder.ok("check g").err, phrase);
    }
    folder.write("g", folder.read("g").replace("true", "false").replace("\"cost\":0", "\"cost\":-1"));
    assert_says(&folder.ok("check g").err, "the fixed cost of 2 edges is not above 0");
    assert_eq!(folder.graph("g")["edges"], expected);
    folder.write("g", folder.read("depot.geojson").replace("\"endid\": 1}", "\"endid\": 9}"));
    folder.refuses("check g", "g:5: edge 10 ends at vertex 9, which is not defined");
}

#[test]
fn rmf_takes_a_level_in_either_form() {
    // 8 m at 0.5 m/s and 6 m at 5 m/s; on the way back the limit of 0 is none.
    let folder = Folder::new();
    assert_eq!(folder.plan("clinic.yaml --level Ground --from pharmacy --to ward")["cost"], 17.2);
    assert_eq!(folder.plan("clinic.yaml --level ground --from 2 --to 0")["cost"], 2.8);
    folder.refuses("check clinic.yaml", "the levels \"ground\", \"upstairs\"; choose one with --level");
    folder.refuses("check clinic.yaml --level attic", "no level \"attic\"");
    folder.write("old", "levels:\n  B1:\n    lanes: [[0, 1, forward]]\n    vertices: [[0, 0, ''], [3, 4, 007]]");
    assert_eq!(folder.plan("old --from 0 --to 007")["totals"]["length"], 5.0);
    assert_eq!(folder.plan("old --from 007 --to 0")["status"], "infeasible");
    folder.write("drawn", "levels: {L1: {vertices: [[310, 220, 0, desk]]}}").refuses("check drawn", "building map");
}

#[test]
fn plain_lines_join_where_they_share_a_point() {
    // The descent leaves the ridge a quarter of the way along, and so after 2 of its 8 units of noise.
    let folder = Folder::new();
    let down = folder.plan("trails.geojson --from 47.2,9.5 --to hut --minimize noise");
    assert_eq!([&down["cost"], &down["vertices"]], [&json!(3.0), &json!([1, 2, 3])]);
    let back = folder.plan("trails.geojson --from hut --to 47.2,9.5 --minimize noise");
    assert_eq!(back["cost"], 8.0);
    assert_near(&back["totals"]["length"], 4.0 * 75.77, 0.05);
    let clean = folder.read("trails.geojson");
    folder
        .write("g", clean.replace("9.502,", "1057760,"))
        .refuses("check g", "g:3: feature 2: [1057760, 47.199] is no");
    folder.write("g", clean.replace("\"noise\": 8", "\"risk\": -8")).refuses("check g", "g:2: feature 1: risk is -8");
    let crs = r#""crs": {"properties": {"name": "EPSG:3857"}}, "features""#;
    folder.write("g", clean.replace("\"features\"", crs)).refuses("check g", "export the layer in EPSG:4326");
}

#[test]
fn check_finds_islands_traps_coincident_vertices_and_odd_costs() {
    // 5 -> 1 - 2 - 3 -> 4      6 - 7, with 7 on top of 1
    let vertices =
        [0, 100, 200, 300, -100, 50, 0].into_iter().zip(1..).map(|(x, id)| json!({"id": id, "x": x, "y": 0}));
    let edges = json!([
        {"from": 1, "to": 2, "costs": {"length": 0.1}}, {"from": 2, "to": 3, "reverse_costs": {"duration": 0.5}},
        {"from": 3, "to": 4, "oneway": true}, {"from": 5, "to": 1, "oneway": true}, {"from": 6, "to": 7},
    ]);
    let folder = Folder::with("g", json!({"vertices": vertices.collect::<Vec<_>>(), "edges": edges}).to_string());
    let report: Value = serde_json::from_str(&folder.ok("check g --json").out).unwrap();
    let found = ["vertices", "edges", "islands", "no_way_out", "no_way_in", "coincident"].map(|key| &report[key]);
    assert_eq!(json!(found), json!([7, 5, [[6, 7]], [4], [5], [[1, 7]]]));
    assert_eq!(report["odd_costs"].as_array().unwrap().len(), 2);
    for phrase in ["edge 1: its length is 0.1 m, but its ends are 100.0 m apart", "edge 2: it takes 0.5 s for 100 m"] {
        assert_says(&folder.ok("check g").out, phrase);
    }
}
