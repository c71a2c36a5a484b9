//! Heights from SRTM tiles, on roads and on open ground.

use std::io::Write;

use serde_json::Value;

use crate::support::{Folder, assert_near, assert_says, number, osm};

/// A tile with a sample every 0.002 degrees, from heights by row and column. Row 250 is at 47.5 N, column 250 at 9.5 E.
fn tile(height: impl Fn(i16, i16) -> i16) -> Vec<u8> {
    (0..=500)
        .flat_map(|row| (0..=500).map(move |column| (row, column)))
        .flat_map(|(row, column)| height(row, column).to_be_bytes())
        .collect()
}

/// A ridge from north to south at 9.504 E, 40 m above a plain at 500 m. One sample on its crest is void.
fn ridge() -> Vec<u8> {
    tile(|row, column| match (row, column) {
        (100, 252) => i16::MIN,
        _ => 500 + (40 - 20 * (column - 252).abs()).max(0),
    })
}

fn zipped(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(bytes).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_climb_costs_energy_but_not_in_a_tunnel() {
    let folder = Folder::with("N47E009.hgt", ridge());
    folder.write("heights.zip", zipped("srtm/n47e009.HGT", &ridge()));
    let energy = |tags: &str, dem: &str| {
        let nodes = [(0, ""), (4, "name=middle"), (8, "")];
        folder.write("g", osm(&nodes, &[(&[0, 4, 8], &format!("highway=service,{tags}"))]));
        folder.plan(&format!("g --from 0 --to middle{dem}"))["totals"]["energy"].clone()
    };
    // Lifting 200 kg by 40 m at an efficiency of 0.8 takes 27.25 Wh.
    let flat = number(&energy("", ""));
    for dem in [" --dem N47E009.hgt", " --dem heights.zip", " --dem ."] {
        assert_near(&energy("", dem), flat + 27.25, 0.1);
    }
    assert_near(&energy("tunnel=yes", " --dem ."), flat, 0.01);
    assert_near(&energy("bridge=viaduct", " --dem ."), flat, 0.01);
}

#[test]
fn a_long_straight_edge_still_meets_the_ridge() {
    let folder = Folder::with("N47E009.hgt", ridge());
    let graph = folder.write("g", osm(&[(0, ""), (8, "")], &[(&[0, 8], "highway=service")])).graph("g --dem .");
    let heights = graph["edges"][0]["shape"].as_array().unwrap().iter().map(|point| number(&point[2]));
    assert!(heights.fold(0.0, f64::max) > 530.0);
}

#[test]
fn open_ground_goes_through_the_gap_in_a_cliff() {
    // The wall at 9.504 E has a gap 0.01 degrees, or 1.1 km, north of the straight way.
    let wall = tile(|row, column| if column == 252 && !(244..=246).contains(&row) { 900 } else { 500 });
    let folder = Folder::with("N47E009.hgt", wall);
    folder.write("m.yaml", "start: {lat: 47.5, lon: 9.495}\ngoal: {lat: 47.5, lon: 9.513}");
    let length = |plan: Value| number(&plan["totals"]["length"]);
    let round = length(folder.plan("--dem N47E009.hgt --bbox 9.49,47.495,9.52,47.515 m.yaml"));
    assert!((2200.0..3200.0).contains(&round), "{round}");
    assert_eq!(length(folder.plan("N47E009.hgt m.yaml --bbox 9.49,47.495,9.52,47.515")), round);
    assert_eq!(folder.plan("--dem . --bbox 9.49,47.495,9.52,47.505 m.yaml")["status"], "infeasible");
    folder.refuses("check --dem . --bbox 47.49,9.49,47.5,9.5", "WEST,SOUTH,EAST,NORTH");
    folder.refuses("check --dem . --bbox 9,47,10,48 --cell-size 5", "give a smaller --bbox");
}

#[test]
fn missing_and_damaged_tiles_are_named() {
    let folder = Folder::with("N46E009.hgt", [0; 8]);
    folder.refuses("check village.osm --dem N46E009.hgt", "add N47E009.hgt to --dem");
    folder.refuses("check depot.geojson --dem N46E009.hgt", "the map has no datum");
    folder.refuses("check N46E009.hgt", "add --bbox");
    folder.write("N47E009.hgt", &ridge()[..5001]).refuses("check village.osm --dem .", "N47E009.hgt: 5001 bytes");
    folder.write("big.zip", zipped("N47E009.hgt", &vec![0; 33 << 20]));
    folder.refuses("check village.osm --dem big.zip", "larger than the limit of 32 MB");
    folder.write("N47E009.hgt", [0; 8]).write("g", osm(&[(1, ""), (501, "")], &[(&[1, 501], "highway=service")]));
    assert_says(&folder.ok("check g --dem .").err, "no height for 1 vertex, so climbs there cost nothing; add N47E010");
}
