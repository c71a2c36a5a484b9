//! Files as people and their programs save them give the same result as clean ones.

use crate::support::{Folder, assert_says, gzip};

const GRAPH: &str = "vertices:\n- {id: 1, x: 0, y: 0, name: Café}\n- {id: 2, x: 1000, y: 0}\n- {id: 3, x: 1000, y: 5}
edges:\n- {from: 1, to: 2, oneway: true, costs: {risk: 2}}\n- {from: 2, to: 3, costs: {risk: 2}}\n";

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        text.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
        gzip(text.as_bytes()),
    ]
}

#[test]
fn every_format_reads_the_same_in_every_encoding() {
    let folder = Folder::with("g.yaml", GRAPH);
    folder.write("g.osm", folder.read("village.osm").replace("Church", "Café"));
    for map in ["g.yaml", "g.osm", "depot.geojson", "trails.geojson", "clinic.yaml --level ground"] {
        let (name, options) = map.split_at(map.find(' ').unwrap_or(map.len()));
        let clean = folder.graph(map);
        for (index, bytes) in encodings(&folder.read(name)).iter().enumerate() {
            assert_eq!(folder.write("saved", bytes).graph(&format!("saved{options}")), clean, "{map} {index}");
        }
    }
    for bytes in encodings("start: Café\ngoal: 2\n") {
        assert_eq!(folder.write("m.yaml", bytes).plan("g.yaml m.yaml")["cost"], 200.0);
    }
}

#[test]
fn case_quotes_empty_values_and_anchors_change_nothing() {
    let folder = Folder::with("g.yaml", GRAPH);
    let yaml = "
road: &road {Costs: {RISK: '2'}, oneway: no}
VERSION: 1.0
frame:
Vertices:
- {ID: '1', X: 0, Y: 0, Name: Café}
-
- {id: 2.0, x: &far 1e3, y: ' 0', z: ~, name: ''}
- {id: 3e0, x: *far, y: +5}
Edges:
- {oneway: Yes, <<: *road, from: 1, to: 2}
- {<<: [*road], from: 2, to: 3, Speed-Limit: null, shape: []}
---
";
    let json = r#"{"edges": [{"from": "1", "to": 2.0, "oneway": "TRUE", "costs": {"Risk": 2, "energy": null}},
        {"from": 2, "to": 3, "costs": {"risk": 2}},], # Sorted by key, and edited by hand.
        "vertices": [{"id": 1, "x": 0, "y": 0, "name": "Caf\u00e9"}, {"id": 2, "x": 1E3, "y": 0}, {id: 3, x: 1000, y: 5}]}"#;
    let clean = folder.graph("g.yaml");
    let pasted = format!("// From a web page.\n{}", GRAPH.replace(' ', "\u{a0}"));
    for text in [yaml, json, &pasted] {
        assert_eq!(folder.write("saved", text).graph("saved"), clean);
    }
    folder.write("m.yaml", "Start: café\nGOAL: '3'\nwaypoints:\nMinimize: RISK\nlimits: {Risk: '4', energy: }");
    assert_eq!(folder.plan("g.yaml m.yaml")["cost"], 4.0);
}

#[test]
fn a_guessed_encoding_is_warned_of() {
    let folder = Folder::with("g", [b"# caf\xe9\n", GRAPH.as_bytes()].concat());
    assert_says(&folder.ok("check g").err, "Windows-1252 is assumed");
    assert_eq!(folder.graph("g")["vertices"][0]["name"], "Café");
    folder.write("g", b"{\"frame\": \"\x95\x5c\", \"vertices\": []}").refuses("check g", "save it as UTF-8");
}

#[test]
fn spreadsheets_give_the_same_waypoints() {
    let (clean, trip) =
        ("name,lat,lon,latest,dwell\nCafé,47.2,9.501,1500,2.5\n", "farm.yaml --from barn --waypoints s.csv");
    let folder = Folder::with("s.csv", clean);
    let expected = folder.plan(trip);
    assert_eq!(expected["cost"], 17.654);
    let texts = [
        "Stops, by Monday;;\n\nName;Latitude;Longitude;Latest;Dwell (s)\n;;;;\nCafé;47,2;9,501;1.500;2,5\n",
        "sep=;\nLON;LAT;DWELL;note\n9.501;47.2;2.5;\"a; b\"\n",
        "name\tlat\tlon\tdwell\t\nCafé\t 47.2 \t9.501\t25e-1\t\n",
        "\"name\",\"lat\",\"lon\",\"dwell\"\n\"a, b\",\"47,2\",\"9,501\",\"2,5\"",
    ];
    for bytes in encodings(clean).into_iter().chain(texts.map(Vec::from)) {
        assert_eq!(folder.write("s.csv", &bytes).plan(trip), expected, "{}", String::from_utf8_lossy(&bytes));
    }
    assert_says(&folder.write("s.csv", "x,y\n9.501,47.2").ok(&format!("plan {trip}")).err, "look like degrees");
}

#[test]
fn what_is_ambiguous_in_a_table_is_named() {
    let folder = Folder::new();
    for (text, phrase) in [
        ("a,47.2,9.5\n", "no row names the columns"),
        ("name;x;y\r\n\r\na;1.234;0\r\n", "s.csv:3: x: \"1.234\" may be 1.234 or 1234"),
        ("name,lat,lon\na,47,2,9,5\n", "s.csv:2: the row has more values than there are columns"),
        ("name,x,y,lastest\na,1,2,3\n", "s.csv:1: unknown column \"lastest\"; did you mean \"latest\""),
        ("name,x,y,dwell (min)\na,1,2,3\n", "Times are seconds"),
        ("name,x,y\na,1,\n", "s.csv:2: give both coordinates"),
        ("name,x,y\na,1,0\nb,9000,0\n", "s.csv:3: waypoints[1]: x 9000.0, y 0.0 is 8440.5 m from"),
    ] {
        folder.write("s.csv", text).refuses("plan farm.yaml --from barn --waypoints s.csv", phrase);
    }
}
