//! The benchmark's suites. The same seeds always give the same terrain and missions.

mod terrain;

use antroute::{Graph, Mission, Planner, Waypoint};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde::Serialize;

use self::terrain::Terrain;

/// A mission in a plain form. It minimises the duration.
#[derive(Serialize)]
pub struct Errand {
    /// The start, the waypoints and the goal.
    places: Vec<usize>,
    simple_path: bool,
    /// In milliwatt-hours.
    energy_limit: Option<u64>,
    /// By waypoint, in seconds; or empty.
    windows: Vec<(f64, f64)>,
}

/// Some missions on one terrain.
#[derive(Serialize)]
pub struct Batch {
    terrain: Terrain,
    pub errands: Vec<Errand>,
    #[serde(skip)]
    pub graph: Graph,
}

/// A name, and what makes the batches.
pub type Suite = (&'static str, fn() -> Vec<Batch>);

pub const SUITES: [Suite; 6] = [
    ("small", || (0..5).map(|seed| streets(seed, (6, 4), (1..=5).cycle().take(20), true).limited()).collect()),
    ("town", || (0..4).map(|seed| streets(seed, (20, 18), (3..=15).step_by(2), true)).collect()),
    ("maze", || (0..36).map(maze).collect()),
    ("country", || (0..3).map(|seed| streets(seed, (70, 60), (5..=30).step_by(5), false)).collect()),
    ("energy", || (0..3).map(|seed| streets(seed, (70, 60), (2..=12).step_by(2), false).limited()).collect()),
    ("windows", || (0..3).map(|seed| streets(seed, (70, 60), (5..=15).step_by(2), false).timed()).collect()),
];

/// One mission for each count of waypoints.
pub fn streets(seed: u64, size: (usize, usize), counts: impl IntoIterator<Item = usize>, simple_path: bool) -> Batch {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let terrain = Terrain::streets(size.0, size.1, &mut random);
    let junctions = terrain.junctions();
    let errand = |count: usize| {
        let mut places: Vec<usize> = junctions.choose_multiple(&mut random, count + 2).copied().collect();
        places.shuffle(&mut random);
        Errand { places, simple_path, energy_limit: None, windows: Vec::new() }
    };
    Batch { errands: counts.into_iter().map(errand).collect(), graph: terrain.graph(), terrain }
}

/// A simple path through 15 to 50 waypoints on 100 to 600 vertices, where finding any route is hard.
fn maze(seed: u64) -> Batch {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (vertices, count) = [(100, 15), (200, 25), (300, 40), (600, 50)][seed as usize % 4];
    let degree = [2.0, 3.0, 5.0][seed as usize / 4 % 3];
    let span = [vertices, 100, 30][seed as usize / 12 % 3];
    let (terrain, hidden) = Terrain::maze(vertices, degree, span, &mut random);
    let waypoints = hidden[1..hidden.len() - 1].choose_multiple(&mut random, count);
    let places = hidden.first().into_iter().chain(waypoints).chain(hidden.last()).copied().collect();
    let errand = Errand { places, simple_path: true, energy_limit: None, windows: Vec::new() };
    Batch { errands: vec![errand], graph: terrain.graph(), terrain }
}

impl Batch {
    /// Limits each mission's energy to halfway between the least possible and what the fastest route takes.
    fn limited(mut self) -> Batch {
        for errand in &mut self.errands {
            let [fastest, least] = ["duration", "energy"].map(|metric| best(&self.graph, errand, metric, "energy"));
            errand.energy_limit = fastest.zip(least).map(|(fastest, least)| (500.0 * (fastest + least)).ceil() as u64);
        }
        self
    }

    /// Gives each waypoint a window, at random, of a third to two thirds of a day that is twice the fastest route.
    fn timed(mut self) -> Batch {
        let mut random = Pcg64Mcg::seed_from_u64(self.terrain.roads.len() as u64);
        for errand in &mut self.errands {
            let day = 2.0 * best(&self.graph, errand, "duration", "duration").unwrap_or(0.0);
            let window = |_| {
                let opens = random.random_range(0.0..0.5);
                ((day * opens).round(), (day * (opens + random.random_range(0.33..0.67))).round())
            };
            errand.windows = (2..errand.places.len()).map(window).collect();
        }
        self
    }
}

/// A total of the route that is best by one metric.
fn best(graph: &Graph, errand: &Errand, minimized: &str, total: &str) -> Option<f64> {
    let plan = Planner::default().plan(graph, &errand.mission().minimize(minimized));
    plan.expect("generated missions are valid").route?.total(total)
}

impl Errand {
    pub fn mission(&self) -> Mission {
        let last = self.places.len() - 1;
        let mut mission = Mission::between(self.places[0] as u64, self.places[last] as u64);
        for (index, &place) in self.places[1..last].iter().enumerate() {
            let waypoint = Waypoint::at(place as u64);
            mission = mission.waypoint(match self.windows.get(index) {
                Some(&(earliest, latest)) => waypoint.earliest(earliest).latest(latest),
                None => waypoint,
            });
        }
        if let Some(limit) = self.energy_limit {
            mission = mission.limit("energy", limit as f64 / 1000.0);
        }
        if self.simple_path { mission.simple_path() } else { mission }
    }
}
