//! `antroute convert`: what survives, and what happens to the file that was there.

use serde_json::json;

use crate::support::{Folder, assert_near, assert_says, number};

#[test]
fn our_format_survives_a_write_and_a_read() {
    let names = ["no", "007", "null", "a: [b] #c", "\"Café\"\n\\", "<<"];
    let vertices =
        (0..).zip(names).map(|(id, name)| json!({"id": id, "x": 0.1 + f64::from(id), "y": -1e-7, "name": name}));
    let far = json!({"id": u64::MAX, "x": 123456.78901234567, "y": 0.0, "z": -3.5});
    let graph = json!({
        "version": 1, "frame": "site/1", "datum": {"lat": -33.5, "lon": 151.25},
        "vertices": vertices.chain([far]).collect::<Vec<_>>(),
        "edges": [
            {"id": 9, "from": 0, "to": u64::MAX, "oneway": true, "costs": {"energy": 0.001, "<<": 2.5},
             "speed_limit": 8.3, "confidence": 0.9, "blocked": true, "shape": [[1.0, 2.0], [3.0, 4.0, 5.0]]},
            {"id": 0, "from": 1, "to": 1, "reverse_costs": {"length": 0.0, "<<": 1.0}},
        ],
    });
    let folder = Folder::with("g.json", graph.to_string());
    folder.ok("convert g.json g.yaml");
    assert_eq!([folder.graph("g.json"), folder.graph("g.yaml")], [graph.clone(), graph]);
}

#[test]
fn a_graph_written_for_nav2_gives_the_same_totals() {
    let folder = Folder::new();
    folder.ok("convert farm.yaml farm.geojson");
    let [ours, theirs] = ["yaml", "geojson"].map(|kind| folder.plan(&format!("farm.{kind} farm-mission.yaml")));
    for (metric, total) in ours["totals"].as_object().unwrap() {
        assert_near(&theirs["totals"][metric], number(total), 0.02);
    }
    folder.ok("convert depot.geojson again.geojson");
    assert_eq!(folder.graph("again.geojson"), folder.graph("depot.geojson"));
}

#[test]
fn nav2_gets_small_ids_and_no_closed_edge() {
    let vertices = "[{id: 5000000000, x: 0, y: 0}, {id: 1, x: 1, y: 0}]";
    let edges = "[{from: 1, to: 5e9, oneway: true}, {from: 1, to: 5e9, blocked: true}]";
    let folder = Folder::with("g.yaml", format!("vertices: {vertices}\nedges: {edges}"));
    let warnings = folder.ok("convert g.yaml g.geojson").err;
    assert_says(&warnings, "left out 1 closed edge");
    assert_says(&warnings, "replaced 1 id");
    let features = folder.read_json("g.geojson")["features"].as_array().unwrap().clone();
    assert_eq!((features.len(), &features[2]["properties"]), (3, &json!({"id": 1, "startid": 1, "endid": 3})));
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::with("kept.json", "precious");
    let count = || folder.path().read_dir().unwrap().count();
    let before = count();
    folder.refuses("convert farm-mission.yaml kept.json", "this is a mission");
    folder.refuses("convert farm.yaml farm.shp", "end the name with .yaml, .json or .geojson");
    folder.refuses("convert farm.yaml nowhere/farm.json", "nowhere/farm.json: cannot be written");
    assert_eq!((folder.read("kept.json").as_str(), count()), ("precious", before));
}
