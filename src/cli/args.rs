//! The commands and their options. The comments are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::formats::{Area, Config, Result, WrittenMission};
use crate::solver::Strategy;

const EXAMPLES: &str = "\
Examples:
  antroute plan site.yaml mission.yaml --svg plan.svg
  antroute plan site.yaml --from barn --to pond --via 4 --limit energy=40
  antroute plan town.osm.pbf --dem N42E001.hgt.zip --waypoints stops.csv --round-trip

Exit status: 0 if every mission has a route, 1 if one has none, 2 for bad input.";

/// Finds a ground vehicle's best route through waypoints within limits, and proves it
#[derive(Parser)]
#[command(name = "antroute", version, after_help = EXAMPLES, max_term_width = 110)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Plan a mission on a map
    #[command(after_help = EXAMPLES)]
    Plan(Box<PlanArguments>),
    /// Report a map's size, metrics, islands, one-way traps, coincident vertices and odd costs
    Check(CheckArguments),
    /// Save a map as antroute's graph file or as a Nav2 route graph
    #[command(override_usage = "antroute convert [OPTIONS] <INPUT> <OUTPUT>")]
    Convert(ConvertArguments),
    /// Print the JSON Schema of a graph file or a mission file
    Schema {
        /// The kind of file
        kind: SchemaKind,
    },
    /// Print a script that completes commands and options in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum SchemaKind {
    Graph,
    Mission,
}

#[derive(Args)]
pub(super) struct PlanArguments {
    /// The map: antroute's YAML or JSON, Nav2 or plain GeoJSON, OpenStreetMap, or Open-RMF. Leave it out to plan on
    /// open ground with --dem and --bbox
    #[arg(required_unless_present_any = ["bbox", "config"])]
    pub graph: Option<PathBuf>,
    /// The mission in YAML or JSON, or a *.jsonl file with one on each line
    pub mission: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Mission (these add to a mission file, or override it)")]
    pub request: RequestArguments,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputArguments,
    #[command(flatten, next_help_heading = "Search")]
    pub search: SearchArguments,
    #[command(flatten, next_help_heading = "Map")]
    pub map: MapArguments,
}

#[derive(Args)]
pub(super) struct RequestArguments {
    /// Where to start: a vertex's id or name, x=X,y=Y, or lat=LAT,lon=LON. Two bare numbers are LAT,LON on a map
    /// that is tied to the Earth, and X,Y on any other
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub from: Option<String>,
    /// Where to end [default: at the last waypoint served]
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub to: Option<String>,
    /// A waypoint; repeat it for more. They are served in the best order
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub via: Vec<String>,
    /// Waypoints from GPX or CSV. The first is the start if no other is given
    #[arg(long, value_name = "FILE")]
    pub waypoints: Option<PathBuf>,
    /// End at the start
    #[arg(long, conflicts_with = "to")]
    pub round_trip: bool,
    /// What to keep lowest: duration, length, energy, risk, or a metric of the map [default: duration]
    #[arg(long, value_name = "METRIC")]
    pub minimize: Option<String>,
    /// The most to spend of a metric, in m, s or Wh; repeat it for more
    #[arg(long, value_name = "METRIC=VALUE", value_parser = limit)]
    pub limit: Vec<(String, f64)>,
    /// The least chance, from 0 to 1, that the whole route is passable
    #[arg(long, value_name = "CHANCE")]
    pub min_confidence: Option<f64>,
    /// Pass no vertex twice
    #[arg(long)]
    pub simple_path: bool,
}

#[derive(Args)]
pub(super) struct OutputArguments {
    /// Print one line of JSON for each mission instead of a table
    #[arg(long)]
    pub json: bool,
    /// Draw the map and the route
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Save the route as *.geojson or *.gpx
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Save the mission, with all that the options add to it, as *.yaml or *.json
    #[arg(long, value_name = "FILE")]
    pub save_mission: Option<PathBuf>,
    /// Offer up to K other routes that really differ
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u64).range(..=WrittenMission::MAX_ALTERNATIVES))]
    pub alternatives: Option<u64>,
    /// For each doubtful edge of the route, give the way on if it turns out to be closed
    #[arg(long, alias = "fallbacks")]
    pub fall_backs: bool,
    /// In a batch too, work out why a mission has no route
    #[arg(long)]
    pub explain: bool,
}

#[derive(Args)]
pub(super) struct SearchArguments {
    /// The probe that steers the search; each proves the same optimum [default: ants]
    #[arg(long, ignore_case = true, value_parser = strategy())]
    pub strategy: Option<Strategy>,
    /// Seconds for each mission, after which the best route so far is given [default: 10]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// Seconds for each of explaining, alternatives and fall-backs
    #[arg(long, value_name = "SECONDS", default_value_t = 2.0, allow_negative_numbers = true)]
    pub advice_time_limit: f64,
    /// Seeds the ants [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// How many threads to use; the route does not depend on it [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// How far a place may lie from the nearest open edge [default: 500]
    #[arg(long, value_name = "METRES")]
    pub max_snap_distance: Option<f64>,
}

#[derive(Args)]
pub(crate) struct MapArguments {
    /// Settings and the vehicle, in plain YAML or as the node's parameter file. Options override it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The ways of OpenStreetMap to use: road, offroad, sidewalk, or a profile's file [default: road]
    #[arg(long, value_hint = ValueHint::FilePath)]
    profile: Option<String>,
    /// An SRTM tile (*.hgt, zipped or not) or a folder of them, so that climbs cost energy; repeat it for more
    #[arg(long, value_name = "TILE")]
    dem: Vec<PathBuf>,
    /// The level of an Open-RMF building
    #[arg(long, value_name = "NAME")]
    level: Option<String>,
    /// The part of OpenStreetMap to keep or, with --dem and no map, the open ground to plan on
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    pub bbox: Option<Area>,
    /// The spacing of the grid on open ground [default: 90]
    #[arg(long, value_name = "METRES")]
    cell_size: Option<f64>,
    /// The steepest open ground that the vehicle can take [default: 30]
    #[arg(long, value_name = "DEGREES")]
    max_slope: Option<f64>,
}

#[derive(Args)]
pub(super) struct CheckArguments {
    /// The map, in any format that `plan` takes
    #[arg(required_unless_present_any = ["bbox", "config"])]
    pub graph: Option<PathBuf>,
    /// Print the report as JSON, with every finding
    #[arg(long)]
    pub json: bool,
    /// Draw the map
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Map")]
    pub map: MapArguments,
}

#[derive(Args)]
pub(super) struct ConvertArguments {
    /// The map, in any format that `plan` takes. Leave it out for open ground from --dem and --bbox
    pub input: PathBuf,
    /// The file to write: *.yaml or *.json for antroute, *.geojson for Nav2
    pub output: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Map")]
    pub map: MapArguments,
}

impl MapArguments {
    /// The file's settings, overridden by these options.
    pub fn config(&self) -> Result<Config> {
        let mut config = self.config.as_deref().map_or(Ok(Config::default()), Config::read)?;
        let map = &mut config.map;
        map.profile = self.profile.clone().or(map.profile.take());
        map.level = self.level.clone().or(map.level.take());
        map.bbox = self.bbox.or(map.bbox);
        map.cell_size = self.cell_size.unwrap_or(map.cell_size);
        map.max_slope = self.max_slope.unwrap_or(map.max_slope);
        if !self.dem.is_empty() {
            map.dem.clone_from(&self.dem);
        }
        Ok(config)
    }
}

fn strategy() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(Strategy::NAMES.map(|(name, _)| name)).try_map(|name| name.parse::<Strategy>())
}

fn limit(text: &str) -> std::result::Result<(String, f64), &'static str> {
    let parsed =
        text.rsplit_once('=').and_then(|(metric, value)| Some((metric.trim().into(), value.trim().parse().ok()?)));
    parsed.ok_or("write a metric and a number, like energy=500")
}
