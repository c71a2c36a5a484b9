//! A vehicle profile: which ways of OpenStreetMap a kind of vehicle may use, how fast, and at what risk.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::tags::{Tags, max_speed};
use crate::formats::input::{MAX_SMALL, read_text};
use crate::formats::{FileError, Result, document, quoted};

pub(in crate::formats) const BUILT_IN: [(&str, &str); 3] = [
    ("road", include_str!("../../../config/profiles/road.yaml")),
    ("offroad", include_str!("../../../config/profiles/offroad.yaml")),
    ("sidewalk", include_str!("../../../config/profiles/sidewalk.yaml")),
];

/// `config/profiles/road.yaml` explains the keys.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Profile {
    modes: Vec<String>,
    allowed: Vec<String>,
    obeys_oneway: bool,
    highways: BTreeMap<String, Going>,
    highways_by_permission: BTreeMap<String, Going>,
    ground: BTreeMap<String, BTreeMap<String, Going>>,
    passable_barriers: Vec<String>,
    pub ford_risk: f64,
    /// For each mode, its keys for access forward, access backward, and one-way.
    #[serde(skip)]
    mode_keys: Vec<[String; 3]>,
}

/// In km/h, and risk for each km.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
struct Going {
    speed: Option<f64>,
    risk: f64,
}

/// What a way is to this vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Road {
    /// The speed limit in m/s along the way and against it, which may be infinite; none where that is forbidden.
    pub speeds: [Option<f64>; 2],
    pub risk_per_km: f64,
    pub is_ford: bool,
    /// A bridge or a tunnel.
    pub off_ground: bool,
}

impl Profile {
    /// A built-in profile by its name, or the one in a file.
    pub fn find(name: &str) -> Result<Profile> {
        let path = Path::new(name);
        match BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, text)) => Self::parse(text),
            None if path.exists() => {
                read_text(path, MAX_SMALL).and_then(|text| Self::parse(&text)).map_err(|error| error.in_file(path))
            }
            None => Err(FileError::new(format!(
                "there is no profile {}; use road, offroad, sidewalk or the path of your own",
                quoted(name)
            ))),
        }
    }

    fn parse(text: &str) -> Result<Profile> {
        let mut profile: Profile = document::parse(text, |reader| reader.read())?;
        let tables = [&profile.highways, &profile.highways_by_permission].into_iter().chain(profile.ground.values());
        let numbers = tables.flat_map(BTreeMap::values).flat_map(|going| [going.speed.unwrap_or(0.0), going.risk]);
        if let Some(wrong) = numbers.chain([profile.ford_risk]).find(|number| !(0.0..=1e9).contains(number)) {
            return Err(FileError::new(format!("a speed or a risk is {wrong}; give a number from 0 to 1e9")));
        }
        let keys = |mode| [format!("{mode}:forward"), format!("{mode}:backward"), format!("oneway:{mode}")];
        profile.mode_keys = profile.modes.iter().map(keys).collect();
        Ok(profile)
    }

    /// What an access tag says, if anything.
    fn permits(&self, tags: &Tags, key: &str) -> Option<bool> {
        let value = tags.get(key).filter(|&value| value != "unknown")?;
        Some(value.split(';').any(|part| self.allowed.iter().any(|allowed| allowed == part.trim())))
    }

    /// The most specific access tag that speaks, for one direction or none: its mode and its verdict.
    fn access(&self, tags: &Tags, direction: Option<usize>) -> Option<(&str, bool)> {
        self.modes.iter().zip(&self.mode_keys).find_map(|(mode, keys)| {
            let directed = direction.and_then(|direction| self.permits(tags, &keys[direction]));
            Some((mode.as_str(), directed.or_else(|| self.permits(tags, mode))?))
        })
    }

    /// Whether the vehicle cannot pass a node.
    pub(super) fn is_barred(&self, tags: &Tags) -> bool {
        let passable = |barrier: &str| barrier == "no" || self.passable_barriers.iter().any(|known| known == barrier);
        let is_solid = tags.get("barrier").is_some_and(|barrier| !passable(barrier));
        match self.access(tags, None) {
            _ if tags.is_set("locked") => true,
            // A bollard that is open to the public is still a bollard.
            Some(("access", true)) | None => is_solid,
            Some((_, permitted)) => !permitted,
        }
    }

    /// Whether a way may be driven along its nodes, and against them.
    fn directions(&self, tags: &Tags, highway: &str) -> [bool; 2] {
        let specific = self.mode_keys.iter().find_map(|keys| tags.get(&keys[2]));
        let implied = highway == "motorway" || matches!(tags.get("junction"), Some("roundabout" | "circular"));
        let general = tags.get("oneway").or(implied.then_some("yes")).filter(|_| self.obeys_oneway);
        let by_sign = match specific.or(general) {
            Some("yes" | "true" | "1") => [true, false],
            Some("-1" | "reverse") => [false, true],
            // It changes direction by the hour, so neither can be relied on.
            Some("reversible") => [false, false],
            _ => [true, true],
        };
        [0, 1].map(|side| by_sign[side] && self.access(tags, Some(side)).is_none_or(|(_, permitted)| permitted))
    }

    pub(super) fn road(&self, tags: &Tags) -> Option<Road> {
        let highway = tags.get("highway")?;
        let invited = || self.access(tags, None).is_some_and(|(mode, permitted)| permitted && mode != "access");
        let class = self.highways.get(highway).or(self.highways_by_permission.get(highway).filter(|_| invited()))?;
        let ground: Vec<_> = self.ground.iter().filter_map(|(key, values)| values.get(tags.get(key)?)).collect();
        let most = ground.iter().filter_map(|going| going.speed).fold(f64::INFINITY, f64::min);
        let open = self.directions(tags, highway);
        let speeds = [(0, "maxspeed:forward"), (1, "maxspeed:backward")].map(|(side, key)| {
            let signed = [key, "maxspeed"].into_iter().find_map(|key| max_speed(tags.get(key)?));
            let speed = signed.or(class.speed).map_or(most, |speed| speed.min(most));
            (open[side] && speed > 0.0).then_some(speed / 3.6)
        });
        let risk_per_km = class.risk + ground.iter().map(|going| going.risk).fold(0.0, f64::max);
        let off_ground = tags.is_set("bridge") || tags.is_set("tunnel");
        (speeds != [None; 2]).then_some(Road { speeds, risk_per_km, is_ford: tags.is_ford(), off_ground })
    }
}
