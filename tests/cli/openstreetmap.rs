//! What each profile makes of OpenStreetMap's tags.

use serde_json::{Value, json};

use crate::support::{Folder, assert_near, assert_says, number, osm, shipped};

/// The edges that a way from node 1 to node 2 becomes.
fn edges_of(folder: &Folder, profile: &str, tags: &str) -> Vec<Value> {
    let nodes = [(1, ""), (2, ""), (8, ""), (9, "")];
    folder.write("g", osm(&nodes, &[(&[1, 2], tags), (&[8, 9], "highway=residential")]));
    let graph = folder.graph(&format!("g --profile {profile}"));
    graph["edges"].as_array().unwrap().iter().filter(|edge| number(&edge["from"]) < 3.0).cloned().collect()
}

#[test]
fn access_and_oneway_decide_the_directions() {
    let folder = Folder::new();
    for (profile, tags, expected) in [
        ("road", "highway=residential", "both"),
        ("road", "highway=residential,oneway=yes", "along"),
        ("road", "highway=residential,oneway=1", "along"),
        ("road", "highway=residential,oneway=-1", "against"),
        ("road", "highway=residential,oneway=reversible", "none"),
        ("road", "highway=residential,oneway=yes,oneway:motorcar=no", "both"),
        ("road", "highway=residential,vehicle:forward=no", "against"),
        ("road", "highway=primary,junction=roundabout", "along"),
        ("road", "highway=motorway", "along"),
        ("road", "highway=motorway,oneway=no", "both"),
        ("road", "highway=service,access=private", "none"),
        ("road", "highway=service,access=no,motor_vehicle=yes", "both"),
        ("road", "highway=service,vehicle=yes,motorcar=no", "none"),
        ("road", "highway=service,access=agricultural;destination", "both"),
        ("road", "highway=track", "none"),
        ("road", "highway=footway,access=yes", "none"),
        ("offroad", "highway=track,motor_vehicle=forestry", "both"),
        ("offroad", "highway=track,smoothness=impassable", "none"),
        ("sidewalk", "highway=residential,oneway=yes,vehicle=no", "both"),
        ("sidewalk", "highway=footway,oneway:foot=yes", "along"),
        ("sidewalk", "highway=cycleway", "none"),
        ("sidewalk", "highway=cycleway,foot=designated", "both"),
        ("sidewalk", "highway=steps", "none"),
        ("sidewalk", "highway=motorway", "none"),
    ] {
        let found = match &edges_of(&folder, profile, tags)[..] {
            [] => "none",
            [edge] if edge["oneway"] != true => "both",
            [edge] if edge["from"] == 1 => "along",
            [_] => "against",
            _ => "several",
        };
        assert_eq!(found, expected, "{profile}: {tags}");
    }
}

#[test]
fn signs_and_the_ground_set_speed_and_risk() {
    let folder = Folder::new();
    let edges = |tags| edges_of(&folder, "offroad", tags);
    assert_eq!(edges("highway=primary,maxspeed=30 mph")[0]["speed_limit"], 13.411);
    let twins = edges("highway=primary,maxspeed=72,maxspeed:backward=36");
    assert_eq!(
        [&twins[0]["speed_limit"], &twins[1]["speed_limit"], &twins[1]["from"]],
        [&json!(20.0), &json!(10.0), &json!(2)]
    );
    // A track has a risk of 1 for each km, mud of 8 more, and a ford of 5; the way is 75.3 m long.
    let muddy = &edges("highway=track,maxspeed=50,tracktype=grade3,surface=mud,ford=yes")[0];
    assert_eq!(muddy["speed_limit"], 1.667);
    assert_near(&muddy["costs"]["risk"], 9.0 * 0.0753 + 5.0, 0.001);
}

#[test]
fn a_barrier_parts_a_road_for_those_whom_it_stops() {
    let folder = Folder::new();
    for (profile, tags, status) in [
        ("road", "barrier=bollard", "infeasible"),
        ("road", "barrier=bollard,motor_vehicle=yes", "optimal"),
        ("sidewalk", "barrier=bollard", "optimal"),
        ("road", "barrier=gate", "optimal"),
        ("road", "barrier=gate,access=private", "infeasible"),
        ("sidewalk", "barrier=gate,locked=yes", "infeasible"),
    ] {
        folder.write("g", osm(&[(1, ""), (2, tags), (3, "")], &[(&[1, 2, 3], "highway=service")]));
        assert_eq!(folder.plan(&format!("g --profile {profile} --from 1 --to 3"))["status"], status, "{tags}");
    }
}

#[test]
fn chains_merge_across_ways_and_end_where_nodes_are_missing() {
    let nodes = [1, 2, 3, 4, 6, 7, 8, 10, 11, 12].map(|id| (id, ""));
    let (street, one_way) = ("highway=residential", "highway=residential,oneway=yes");
    let ways: [(&[i64], _); 5] = [
        (&[1, 2], street),
        (&[5, 4, 3, 2], street),
        (&[6, 7], one_way),
        (&[8, 7], one_way),
        (&[10, 11, 12, 10], street),
    ];
    let restriction = r#"<relation id="1"><tag k="type" v="restriction"/></relation></osm>"#;
    let folder = Folder::with("g", osm(&nodes, &ways).replace("</osm>", restriction));
    let graph = folder.graph("g");
    let outline = |edge: &Value| json!([edge["from"], edge["to"], edge["shape"].as_array().map_or(0, Vec::len)]);
    let edges: Vec<_> = graph["edges"].as_array().unwrap().iter().map(outline).collect();
    assert_eq!(json!(edges), json!([[1, 4, 2], [6, 7, 0], [8, 7, 0], [10, 10, 2]]));
    for phrase in ["1 turn restriction,", "lacks nodes of 1 way;"] {
        assert_says(&folder.ok("check g").err, phrase);
    }
}

#[test]
fn pbf_gives_the_same_graph_as_xml() {
    let folder = Folder::with("packed", shipped("tests/fixtures/village.osm.pbf"));
    let graph = folder.graph("packed --profile offroad");
    assert_eq!(graph, folder.graph("village.osm --profile offroad"));
    assert_eq!(graph["edges"].as_array().unwrap().len(), 7);
}

#[test]
fn a_profile_is_chosen_written_or_found() {
    let folder = Folder::with("mine.yaml", "highways: {footway: {speed: 3.6}}");
    assert_eq!(folder.graph("village.osm --profile mine.yaml")["edges"][0]["speed_limit"], 1.0);
    assert_eq!(folder.graph("village.osm --bbox 9.4,47.1,9.5025,47.3")["edges"].as_array().unwrap().len(), 1);
    folder.refuses("check village.osm --profile boat", "there is no profile \"boat\"");
    folder.write("g", osm(&[(1, ""), (2, "")], &[(&[1, 2], "highway=path")]));
    assert_says(&folder.ok("check g").err, "the profile sidewalk is used");
    folder.refuses("check g --profile road", "no way for the profile road");
}
