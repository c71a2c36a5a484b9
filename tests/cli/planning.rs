//! `antroute plan`: its answers, its options and its exit status.

use serde_json::{Value, json};

use crate::support::{Folder, assert_says, number, shipped};

// a --ridge: 10 s, 9 Wh, 80% sure-- c      A limit of 8 Wh rules out the ridge,
//  \------ b: 7 s, 3 Wh each ------/       which leaves 7 + 7 = 14 s.
const FORK: &str = "
vertices: [{id: 0, x: 0, y: 0, name: a}, {id: 1, x: 30, y: -40, name: b}, {id: 2, x: 60, y: 0, name: c}]
edges:
  - {from: 0, to: 2, costs: {duration: 10, energy: 9}, confidence: 0.8}
  - {from: 0, to: 1, costs: {duration: 7, energy: 3}}
  - {from: 1, to: 2, costs: {duration: 7, energy: 3}}
";

fn fork() -> Folder {
    Folder::with("fork.yaml", FORK)
}

#[test]
fn a_limit_changes_the_route_with_every_strategy() {
    let folder = fork();
    folder.write("m.yaml", "{start: a, goal: c, waypoints: [{at: c, earliest: 15, dwell: 2}], limits: {energy: 8}}");
    let expected = json!({
        "status": "optimal", "cost": 17.0, "bound": 17.0, "confidence": 1.0, "vertices": [0, 1, 2], "edges": [2, 3],
        "totals": {"length": 100.0, "duration": 17.0, "energy": 6.0, "risk": 0.0, "uncertainty": 0.0},
        "visits": [{"waypoint": 0, "index": 2, "arrival": 14.0, "departure": 17.0}],
    });
    for strategy in ["ants", "shortest-path", "reference"] {
        assert_eq!(folder.plan(&format!("fork.yaml m.yaml --strategy {strategy} --seed 3")), expected);
    }
    assert_eq!(folder.plan("fork.yaml m.yaml --limit energy=9 --minimize length")["edges"], json!([1]));
}

#[test]
fn options_alone_make_a_mission() {
    let folder = fork();
    assert_eq!(folder.plan("fork.yaml --from a --to c")["cost"], 10.0);
    assert_eq!(folder.plan("fork.yaml --from a --to 2 --via b")["cost"], 14.0);
    assert_eq!(folder.plan("fork.yaml --from a --to c --min-confidence 0.81")["cost"], 14.0);
    assert_eq!(folder.plan("fork.yaml --from a --via b --round-trip")["vertices"], json!([0, 1, 0]));
    folder.refuses("plan fork.yaml", "give a mission file");
    folder.refuses("plan fork.yaml --from a", "give a goal or waypoints");
    folder.refuses("plan fork.yaml --from a --to c --limit enrgy=5", "--limit: unknown metric \"enrgy\"; did you mean");
    folder.refuses("plan fork.yaml --from a --to c --time-limit -1", "time_limit is -1");
}

#[test]
fn the_table_gives_the_schedule_the_limits_and_the_confidence() {
    let table = fork().ok("plan fork.yaml --from a --via c --limit energy=9").out;
    let words: Vec<_> = table.split_whitespace().collect();
    for phrase in ["optimal: duration 10 s", "1 c 10.0 10.0", "a > c", "energy 9 Wh (limit 9 Wh)", "confidence 80%"] {
        assert_says(&words.join(" "), phrase);
    }
}

#[test]
fn a_batch_gets_one_line_for_each_mission_and_the_worst_status() {
    let (good, hopeless) = (r#"{"start": 0, "goal": 2}"#, r#"{"start": 0, "goal": 2, "limits": {"energy": 5}}"#);
    let folder = fork();
    folder.write("m.jsonl", format!("{good}\r\n\n{{\"start\": 0,\n{hopeless}\n{{\"start\": 9, \"goal\": 2}}"));
    let run = folder.run("plan fork.yaml m.jsonl --json");
    let answers: Vec<Value> = run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let statuses: Vec<_> = answers.iter().map(|answer| answer["status"].as_str().unwrap()).collect();
    assert_eq!((run.status, statuses), (2, vec!["optimal", "invalid", "infeasible", "invalid"]));
    assert_eq!(answers[3]["reason"], "m.jsonl:5: start: the graph has no vertex with the id 9");
    assert!(answers.iter().all(|answer| number(&answer["stats"]["seconds"]) >= 0.0));
    assert_eq!(folder.write("m.jsonl", format!("{hopeless}\n{good}")).run("plan fork.yaml m.jsonl").status, 1);
    assert_eq!(folder.write("m.jsonl", good).run("plan fork.yaml m.jsonl").status, 0);
}

#[test]
fn no_route_is_explained_but_in_a_batch_only_on_request() {
    let folder = fork();
    folder.write("m.jsonl", r#"{"start": 0, "goal": 2, "limits": {"energy": 5}}"#);
    assert_eq!(folder.plan("fork.yaml m.jsonl").get("explanation"), None);
    for arguments in ["fork.yaml m.jsonl --explain", "fork.yaml --from a --to c --limit energy=5"] {
        let plan = folder.plan(arguments);
        assert_eq!(plan["explanation"]["least_needed"], json!({"energy": 6.0}));
        assert_says(plan["reason"].as_str().unwrap(), "6");
    }
}

#[test]
fn alternatives_and_fall_backs_come_on_request() {
    let folder = fork();
    folder.write("m.yaml", "{start: a, goal: c, alternatives: 3}");
    for arguments in ["fork.yaml m.yaml", "fork.yaml --from a --to c --alternatives 3"] {
        let others = folder.plan(arguments)["alternatives"].as_array().unwrap().clone();
        assert_eq!(others.iter().map(|other| number(&other["totals"]["duration"])).collect::<Vec<_>>(), [14.0]);
    }
    let fall_back = &folder.plan("fork.yaml m.yaml --fall-backs")["fall_backs"][0];
    assert_eq!([&fall_back["edge"], &fall_back["route"]["vertices"]], [&json!(1), &json!([0, 1, 2])]);
    assert_says(&folder.ok("plan fork.yaml m.yaml --fall-backs --limit duration=12").out, "CRITICAL");
}

#[test]
fn settings_come_from_a_plain_file_or_the_nodes() {
    // From the barn to the gate is 150 m.
    let (folder, trip) = (Folder::new(), "farm.yaml --from barn --to gate --config c.yaml");
    folder.write("c.yaml", "vehicle: {speed: 2}\nTime-Limit: 5\nstrategy: Shortest_Path");
    assert_eq!(folder.plan(trip)["cost"], 75.0);
    let ros = "/**:\n  ros__parameters: {pose_source: tf, vehicle: {speed: 3}}\nother:\n  ros__parameters: {seed: x}";
    assert_eq!(folder.write("c.yaml", ros).plan(trip)["cost"], 50.0);
    for (text, phrase) in [
        ("seed: 1\ntime_limt: 5", "c.yaml:2: unknown key \"time_limt\"; did you mean \"time_limit\""),
        ("vehicel: {}", "did you mean \"vehicle\""),
        ("/**: {ros__parameters: {vehicle.speed: 3}}", "unknown key \"vehicle.speed\""),
        ("vehicle: {speed: 0}", "speed is 0"),
    ] {
        folder.write("c.yaml", text).refuses(&format!("plan {trip}"), phrase);
    }
}

#[test]
fn the_picture_and_the_route_files_keep_names_as_text() {
    let folder = Folder::with("stops.csv", "name,lat,lon\n<b> & \u{1b}[2J,47.2,9.501\n");
    let trip = "plan farm.yaml --from barn --waypoints stops.csv";
    assert!(!folder.ok(&format!("{trip} --svg p.svg --output r.gpx")).out.contains('\u{1b}'));
    for phrase in ["&lt;b&gt; &amp;  [2J<", ">1</text>", ">S</text>", ">50 m</text>"] {
        assert_says(&folder.read("p.svg"), phrase);
    }
    assert_says(&folder.read("r.gpx"), r#"<trkpt lat="47.2" lon="9.5"><ele>0</ele>"#);
    assert_eq!(folder.plan("farm.yaml --from barn --waypoints r.gpx")["edges"], json!([1]));
    folder.ok(&format!("{trip} --output r.geojson"));
    let features = &folder.read_json("r.geojson")["features"];
    assert_eq!(features[0]["geometry"]["coordinates"][0], json!([9.5, 47.2, 0.0]));
    assert_eq!(features[1]["properties"]["name"], "<b> & \u{1b}[2J");
    fork().refuses("plan fork.yaml --from a --to c --output r.gpx", "the graph has no datum");
}

#[test]
fn a_saved_mission_plans_the_same() {
    let folder = Folder::new();
    let options = "--waypoints farm-stops.csv --via 4 --limit energy=70 --min-confidence 0.5 --minimize length";
    for name in ["saved.yaml", "saved.json"] {
        let plan =
            folder.plan(&format!("farm.yaml farm-mission.yaml {options} --alternatives 1 --save-mission {name}"));
        assert_eq!(plan["visits"].as_array().unwrap().len(), 7);
        assert_eq!(folder.plan(&format!("farm.yaml {name}")), plan);
    }
}

#[test]
fn the_shipped_schemas_are_current() {
    for kind in ["graph", "mission"] {
        let path = format!("schemas/{kind}.schema.json");
        let printed = Folder::new().ok(&format!("schema {kind}")).out;
        assert!(printed.as_bytes() == shipped(&path), "run `antroute schema {kind} > {path}`");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert_says(&Folder::new().ok(&format!("completions {shell}")).out, "time-limit");
    }
}
