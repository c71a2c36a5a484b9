//! What a simulated run is made of: a map, a mission, and barriers that the map does not show.

use std::error::Error;
use std::path::PathBuf;

use nalgebra::{Isometry2, Point2};

use super::scene::{ROAD_WIDTH, Slab, along_road};
use crate::cli::{self, args::MapArguments};
use crate::formats::{Config, quoted, read_mission};
use crate::mission::resolve::resolve;
use crate::mission::{Mission, Task};
use crate::terrain::{Components, Graph, Position};

#[derive(clap::Args)]
pub(crate) struct ScenarioArgs {
    /// The map, in any supported format
    graph: PathBuf,
    /// The mission; the vehicle stands at its start
    mission: Option<PathBuf>,
    /// Puts a barrier that the map does not show across the road at this point; may be repeated
    #[arg(long = "barrier", value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    barriers: Vec<Point2<f64>>,
    #[command(flatten)]
    map: MapArguments,
}

pub(crate) struct Scenario {
    pub graph: Graph,
    /// The mission on the graph; without a mission, only a start.
    pub task: Task,
    pub barriers: Vec<Slab>,
}

impl ScenarioArgs {
    /// Also gives the mission as it was written.
    pub fn load(&self) -> Result<(Scenario, Option<Mission>), Box<dyn Error>> {
        let (config, plain) = (self.map.config()?, Config::default());
        if config.settings != plain.settings || config.map.vehicle != plain.map.vehicle {
            return Err(
                "--config may only say how to read the map here; the rest are the running planner's parameters".into(),
            );
        }
        let graph = cli::map::load(Some(&self.graph), &config.map)?.graph;
        let start = default_start(&graph).ok_or(format!("{}: the map has no vertices", self.graph.display()))?;
        let (mut mission, mut task) = (None, Task::new(start, None));
        if let Some(path) = &self.mission {
            task = resolve(&graph, mission.insert(read_mission(path)?), Some(start), config.settings.max_snap_distance)
                .map_err(|error| format!("{}: {error}", path.display()))?;
        }
        let barriers = self.barriers.iter().map(|&at| barrier(&graph, at)).collect::<Result<_, _>>()?;
        Ok((Scenario { graph, task, barriers }, mission))
    }
}

impl Scenario {
    /// Where the vehicle is put down.
    pub fn start(&self) -> Isometry2<f64> {
        along_road(&self.graph, self.task.start)
    }
}

fn point(text: &str) -> Result<Point2<f64>, String> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let point = text.split_once(',').and_then(|(x, y)| Some(Point2::new(number(x)?, number(y)?)));
    point.ok_or_else(|| format!("{} is not a point; write metres in the map's frame, as in 12,-3.5", quoted(text)))
}

fn barrier(graph: &Graph, at: Point2<f64>) -> Result<Slab, String> {
    let road = graph.edges_near(at.x, at.y).next().ok_or("--barrier: the map has no road to put it on")?;
    if road.distance > ROAD_WIDTH {
        return Err(format!(
            "--barrier {},{} is {:.1} m from the nearest road; put it on one",
            at.x, at.y, road.distance
        ));
    }
    Ok(Slab::barrier(graph, road.position(graph)))
}

/// For a mission that names no start: the first vertex of the largest part in which every place reaches every other.
fn default_start(graph: &Graph) -> Option<Position> {
    let parts = Components::new(graph, |way| graph.is_open(way));
    let mut sizes = vec![0_usize; parts.count];
    graph.vertices().for_each(|vertex| sizes[parts.of(vertex)] += 1);
    graph.vertices().min_by_key(|&vertex| std::cmp::Reverse(sizes[parts.of(vertex)])).map(Position::Vertex)
}
