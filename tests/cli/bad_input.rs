//! Bad files get an error with the file, the line and the cause.

use crate::support::{Folder, assert_says, gzip, shipped};

#[test]
fn faults_in_a_graph_are_placed() {
    let folder = Folder::new();
    let head = "vertices:\n- {id: 1, x: 0, y: 0}\n";
    for (rest, phrase) in [
        ("- {id: 1, x: 5, y: 0}", "g:3: vertex 1 is defined twice"),
        ("- {id: 2, x: .nan, y: 0}", "g:3: vertex 2 has the coordinate NaN"),
        ("- {id: -2, x: 0, y: 0}", "g:3: a vertex: id: \"-2\" is not a whole number"),
        ("- {id: 2, x: 0}", "g:3: a vertex: the key \"y\" is missing"),
        ("- {id: 2, x: 0, X: 1, y: 0}", "g:3: a vertex: the key \"X\" is given twice"),
        ("- {id: 2, x: '1,5', y: 0}", "write a decimal point"),
        ("edges:\n- {from: 1, to: 1}\n- {id: 17, from: 1, to: 99}", "g:5: edge 17 ends at vertex 99, which is not"),
        ("edges:\n- {id: 2, from: 1, to: 1}\n- {from: 1, to: 1}", "g:5: edge 2 is defined twice"),
        ("edges:\n- {from: 1, to: 1, costs: {risk: -1}}", "g:4: edge 1 has \"risk\" -1.0"),
        ("edges:\n- {from: 1, to: 1, costs: {risk: 1e300}}", "g:4: edge 1 has \"risk\" 1e300"),
        ("edges:\n- {from: 1, to: 1, shape: [[1, null, 3]]}", "g:4: an edge: shape:"),
        ("edges:\n- {from: 1, to: 1, onway: true}", "g:4: an edge: unknown key \"onway\"; did you mean \"oneway\""),
        ("lanes: []\nversion: 2", "g:4: this is version 2"),
        ("datum: {lat: 95, lon: 0}", "g:3: datum: lat 95, lon 0 is not on Earth"),
        ("---\nvertices: []", "a second YAML document"),
    ] {
        folder.write("g", format!("{head}{rest}")).refuses("check g", phrase);
    }
    let json = "{\"vertices\": [\n{\"id\": 1, \"x\": 0, \"y\": 0}],\n\"edges\": [\n{\"from\": 1, \"to\": 1, \"costs\":";
    folder.write("g", format!("{json} {{\"risk\": NaN}}}}]}}")).refuses("check g", "g:4: edge 1 has \"risk\" NaN");
    folder.write("g", json).refuses("check g", "g:4: an edge: the JSON ends too soon");
}

#[test]
fn faults_in_a_mission_are_placed() {
    let folder = Folder::new();
    for (rest, phrase) in [
        ("limts: {energy: 5}", "m:3: unknown key \"limts\"; did you mean \"limits\""),
        ("limts:", "m:3: unknown key \"limts\""),
        ("battery: &unused {energy: 5}", "m:3: unknown key \"battery\""),
        ("limits: {enrgy: 5}", "m:3: limits: unknown metric \"enrgy\"; did you mean \"energy\""),
        ("limits: {energy: 5, Energy: 50}", "\"Energy\" is given twice"),
        ("limits: {energy: .nan}", "m:3: limits: energy is NaN"),
        ("limits: {energy: -1}", "m:3: limits: energy is -1"),
        ("minimize: time", "m:3: minimize: unknown metric"),
        ("min_confidence: 80", "m:3: min_confidence: 80 is not a chance"),
        ("waypoints:\n- 2\n- {at: 3, dwell: -1}", "m:5: waypoints[1]: dwell is -1.0"),
        ("waypoints: [{at: 3, x: 1, y: 2}]", "give its place once"),
        ("waypoints: [{x: .inf, y: 0}]", "is not a point"),
        ("waypoints: [[1, 2]]", "expected a place"),
        (&format!("waypoints: {:?}", [2; 1001]), "1001 waypoints, and the most is 1000"),
    ] {
        folder.write("m", format!("start: 1\ngoal: 2\n{rest}")).refuses("plan farm.yaml m", phrase);
    }
}

#[test]
fn files_that_are_cut_short_are_refused() {
    let folder = Folder::new();
    let maps = ["examples/village.osm", "examples/depot.geojson", "tests/fixtures/village.osm.pbf"].map(shipped);
    for whole in maps.iter().chain([&gzip(&maps[0])]) {
        for length in [whole.len() / 2, whole.len() - 8] {
            folder.write("cut", &whole[..length]).refuses("check cut", "cut short");
        }
    }
}

#[test]
fn what_is_no_map_is_called_so() {
    let folder = Folder::with("empty", "");
    folder.refuses("check empty", "the file is empty");
    folder.refuses("check nowhere.yaml", "nowhere.yaml: cannot be read");
    folder.refuses("check .", "is a folder");
    folder.refuses("plan farm-mission.yaml farm.yaml", "this is a mission; the map comes first");
    folder.refuses("check village-stops.gpx", "give it with --waypoints");
    folder.refuses("check farm-stops.csv", "no map that antroute knows");
    folder.write("photo", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").refuses("check photo", "not a text file");
}

#[test]
fn a_mission_has_a_limit_on_its_size_in_a_batch_too() {
    let mission = format!("{{\"waypoints\": [{}1]}}", "1,".repeat(2 << 20));
    let folder = Folder::with("m.json", &mission);
    folder.refuses("plan farm.yaml m.json", "m.json: it is larger than the limit of 4 MB");
    let run = folder.write("m.jsonl", mission + "\n{start: 1, goal: 2}").run("plan farm.yaml m.jsonl");
    assert_says(&run.out, "m.jsonl:1: it is larger than the limit of 4 MB; cut it down\n   2  optimal");
}

#[test]
fn nesting_and_expansion_have_limits() {
    let folder = Folder::new();
    let levels = (1..30).map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}, *a{0}]\n", level - 1));
    let aliases = format!("a0: &a0 [1]\n{}vertices: *a29", levels.collect::<String>());
    for (bytes, phrase) in [
        (aliases.into_bytes(), "aliases expand beyond the limit"),
        ("vertices: &a [{id: 1, <<: *a}]".into(), "an alias lies within itself"),
        (format!("{{\"a\": {}", "[".repeat(100_000)).into(), "nested more than 64 deep"),
        (format!("a:\n{}", "- ".repeat(100_000)).into(), "nested more than 64 deep"),
        (format!("a:\n- [{}]", "1234567,".repeat(300_000)).into(), "a YAML value is longer than 2 MB"),
        (format!("a: &a [{}]", "1,".repeat(1_000_000)).into(), "anchors cover more than 1000000 values"),
        (format!("<osm>{}", "<a>".repeat(100_000)).into(), "nested more than 64 deep"),
        (gzip(&vec![b' '; 1 << 20]).repeat(40), "larger than the limit"),
    ] {
        folder.write("g", bytes).refuses("check g", phrase);
    }
}
