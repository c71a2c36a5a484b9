//! OpenStreetMap, as XML or PBF: keeps the ways that a profile can use, and makes a graph of them.

mod chains;
mod network;
mod pbf;
mod profile;
mod tags;
mod xml;

use std::ops::Range;

pub(super) use pbf::{is_pbf, read_pbf};
pub(super) use profile::BUILT_IN as PROFILES;
use profile::{Profile, Road};
use rustc_hash::FxHashMap;
use tags::Tags;
pub(super) use tags::max_speed;
pub(super) use xml::read_xml;

use super::draft::Draft;
use super::{Area, FileError, MapOptions, Result};

/// Degrees are stored in these units, as OpenStreetMap itself does.
const PER_DEGREE: f64 = 1e7;

#[derive(Clone, Copy, Debug)]
struct Node {
    id: i64,
    lat: i32,
    lon: i32,
}

impl Node {
    fn degrees(&self) -> (f64, f64) {
        (f64::from(self.lat) / PER_DEGREE, f64::from(self.lon) / PER_DEGREE)
    }
}

/// What a node's tags mean for a route.
#[derive(Debug, Default, PartialEq)]
struct Feature {
    is_barred: bool,
    is_ford: bool,
    name: Option<Box<str>>,
}

/// What matters of a file. Its elements may come in any order.
struct Extract {
    profile: Profile,
    area: Option<Area>,
    nodes: Vec<Node>,
    features: FxHashMap<i64, Feature>,
    /// Each usable way, and where its nodes' ids lie in `refs`.
    ways: Vec<(Road, Range<usize>)>,
    refs: Vec<i64>,
    restrictions: usize,
}

/// Makes a graph of what `fill` puts into an extract. With no profile chosen, the first that finds a way is used.
fn read(options: &MapOptions, fill: impl Fn(&mut Extract) -> Result<()>) -> Result<Draft> {
    let names = options.profile.as_deref().map_or(PROFILES.map(|(name, _)| name).to_vec(), |chosen| vec![chosen]);
    for &name in &names {
        let mut extract = Extract::new(Profile::find(name)?, options.bbox);
        fill(&mut extract)?;
        if let Some(mut draft) = extract.into_draft() {
            let first = names[0];
            draft
                .warnings
                .extend((name != first).then(|| format!("it holds no {first}, so the profile {name} is used")));
            return Ok(draft);
        }
    }
    let place = if options.bbox.is_some() { " within the bounding box" } else { "" };
    Err(FileError::new(format!("it holds no way{place} for the profile {}", names.join(" or "))))
}

impl Extract {
    fn new(profile: Profile, area: Option<Area>) -> Extract {
        Extract {
            profile,
            area,
            nodes: Vec::new(),
            features: FxHashMap::default(),
            ways: Vec::new(),
            refs: Vec::new(),
            restrictions: 0,
        }
    }

    fn node(&mut self, id: i64, (lat, lon): (f64, f64), tags: &Tags) {
        if self.area.is_some_and(|area| !area.contains(lat, lon)) {
            return;
        }
        self.nodes.push(Node { id, lat: (lat * PER_DEGREE).round() as i32, lon: (lon * PER_DEGREE).round() as i32 });
        if tags.is_empty() {
            return;
        }
        let name = tags.get("name").map(Box::from);
        let feature = Feature { is_barred: self.profile.is_barred(tags), is_ford: tags.is_ford(), name };
        if feature != Feature::default() {
            self.features.insert(id, feature);
        }
    }

    fn way(&mut self, refs: impl IntoIterator<Item = i64>, tags: &Tags) {
        if let Some(road) = self.profile.road(tags) {
            let first = self.refs.len();
            self.refs.extend(refs);
            self.ways.push((road, first..self.refs.len()));
        }
    }

    fn relation(&mut self, tags: &Tags) {
        self.restrictions += usize::from(tags.get("type").is_some_and(|kind| kind.starts_with("restriction")));
    }
}
