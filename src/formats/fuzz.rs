//! What the fuzzer does with its bytes. Any input may be refused; none may panic, and what is read must survive
//! being written.

use std::path::Path;

use super::draft::Job;
use super::elevation::Tile;
use super::map::parse_map;
use super::svg::Picture;
use super::{Config, MapOptions, WaypointList, geojson, graph_file};
use crate::mission::Mission;
use crate::mission::resolve::resolve;
use crate::terrain::Graph;
use crate::terrain::survey::Survey;

fn graph(bytes: &[u8]) -> super::Result<Graph> {
    parse_map(bytes.into(), &Job { options: &MapOptions::default(), progress: &|_| {} }).map(|map| map.graph)
}

fn json(graph: &Graph) -> Vec<u8> {
    let mut bytes = Vec::new();
    graph_file::write_json(graph, &mut bytes).expect("memory takes any bytes");
    bytes
}

/// Reads a map of any format, and an elevation tile.
pub fn map(bytes: &[u8]) {
    if let Ok(tile) = Tile::new(&bytes[..2 * (bytes.len() / 2).isqrt().pow(2)]) {
        assert!([0.0, 0.3, 1.0].into_iter().flat_map(|share| tile.height(share, share)).all(f64::is_finite));
    }
    let Ok(read) = graph(bytes) else { return };
    let (mut yaml, mut nav2) = (Vec::new(), Vec::new());
    graph_file::write_yaml(&read, &mut yaml)
        .and(geojson::write_nav2(&read, &mut nav2))
        .expect("memory takes any bytes");
    for written in [json(&read), yaml] {
        let again = json(&graph(&written).expect("we read what we wrote"));
        assert_eq!(String::from_utf8_lossy(&again), String::from_utf8_lossy(&json(&read)));
    }
    Survey::new(&read);
    assert!(!Picture::new(&read, "").to_string().contains("=\"NaN"));
}

/// Reads a mission, a list of waypoints and a configuration, and resolves their places.
pub fn mission(bytes: &[u8]) {
    static FARM: std::sync::LazyLock<Graph> =
        std::sync::LazyLock::new(|| graph(include_bytes!("../../examples/farm.yaml")).expect("the example is valid"));
    let text = String::from_utf8_lossy(bytes);
    _ = Config::parse(&text, Path::new(""));
    let listed = WaypointList::parse(bytes.into()).map(|list| {
        list.entries.into_iter().fold(Mission::starting_at(1), |mission, entry| mission.waypoint(entry.waypoint))
    });
    for mission in text.parse().into_iter().chain(listed) {
        _ = resolve(&FARM, &mission, None, 500.0);
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    const SPLINTERS: [&str; 12] = ["", "-", "1e999", ".nan", "[", "}", "\"", "*a", "&a ", "<<: ", "\u{e9}", "\n"];

    #[test]
    fn damaged_examples_never_cause_a_panic() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
        let mut examples: Vec<_> = folder.flat_map(|entry| std::fs::read(entry.unwrap().path())).collect();
        examples.sort();
        assert!(examples.len() > 5);
        for example in examples.iter().filter(|example| example.len() < 4000) {
            for _ in 0..60 {
                let (mut bytes, at) = (example.clone(), random.random_range(0..example.len()));
                let end = example.len().min(at + random.random_range(0..4));
                bytes.splice(at..end, SPLINTERS[random.random_range(0..SPLINTERS.len())].bytes());
                super::map(&bytes);
                super::mission(&bytes);
            }
        }
    }
}
