//! The client's command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::cli::args::MapArguments;
use crate::formats::parse_place;
use crate::mission::{Place, Waypoint};

const EPILOGUE: &str = "\
A PLACE is a vertex id, a vertex name, x=1,y=2 or lat=42.5,lon=1.5. Anything after --ros-args goes to ROS.

Exit status: 0 done, 1 refused or no route, 2 bad input, 3 no answer from the planner, 130 interrupted.";

/// Commands a running antroute planner
#[derive(Parser)]
#[command(name = "antroute_client", version, after_help = EPILOGUE)]
pub(super) struct Arguments {
    /// The planner's namespace
    #[arg(long, short, global = true, default_value = "", hide_default_value = true)]
    pub namespace: String,
    /// How long to wait for the planner to appear, and for it to answer
    #[arg(long, global = true, value_name = "SECONDS", default_value = "20", value_parser = duration)]
    pub wait: Duration,
    /// Print one JSON object a line
    #[arg(long, global = true)]
    pub json: bool,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Send a mission and show its progress. Ctrl-C cancels it and stops the vehicle
    Send(Order),
    /// Show what the planner is doing
    Status {
        /// Go on showing each change
        #[arg(long)]
        watch: bool,
    },
    /// Add a waypoint to the active mission
    Add(Addition),
    /// Remove waypoints from the active mission
    Remove {
        /// Their positions in the mission's list, from 0
        #[arg(required = true)]
        waypoints: Vec<u32>,
    },
    /// End the active mission and stop the vehicle
    Clear,
    /// Let a mission that was restored from state_file go on
    Resume,
    /// Give the planner a map, in any supported format
    Graph {
        /// The map. Leave it out for open ground from --dem and --bbox
        #[arg(required_unless_present_any = ["bbox", "config"])]
        file: Option<PathBuf>,
        #[command(flatten)]
        map: MapArguments,
    },
    /// Close roads
    Close {
        #[command(flatten)]
        roads: Roads,
        /// Reopen them after this long
        #[arg(long = "for", value_name = "SECONDS", value_parser = duration)]
        seconds: Option<Duration>,
    },
    /// Reopen roads
    Reopen {
        #[command(flatten)]
        roads: Roads,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Mode {
    /// Drive the mission, and return on arrival
    Track,
    /// Drive the mission, and return as soon as there is a plan
    Activate,
    /// Only plan
    Preview,
}

#[derive(Args)]
pub(super) struct Order {
    /// The mission, in YAML or JSON. Without a start, it begins at the vehicle
    pub mission: PathBuf,
    #[arg(long, value_enum, default_value_t = Mode::Track)]
    pub mode: Mode,
    /// Begin at the vehicle, whatever start the file gives
    #[arg(long)]
    pub from_vehicle: bool,
    /// ants, shortest-path or reference [default: the planner's]
    #[arg(long)]
    pub strategy: Option<String>,
    /// The longest that the search may take [default: the planner's]
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    pub time_limit: Option<Duration>,
    /// Seeds the ants [default: the planner's]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Also show up to this many routes that really differ [default: the file's]
    #[arg(long, value_name = "K")]
    pub alternatives: Option<u32>,
    /// Also show the fall-back for each doubtful edge
    #[arg(long = "fall-backs", alias = "fallbacks")]
    pub fallbacks: bool,
    /// Drive this route of a recent answer to the same mission
    #[arg(long, value_name = "ID")]
    pub route: Option<u64>,
}

#[derive(Args)]
pub(super) struct Addition {
    #[arg(value_parser = parse_place)]
    place: Place,
    /// Do not serve it sooner, in seconds from the start of the mission
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0)]
    earliest: f64,
    /// Begin to serve it by then
    #[arg(long, value_name = "SECONDS")]
    latest: Option<f64>,
    /// How long the service lasts
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0)]
    dwell: f64,
    /// A waypoint that must be served first; may be repeated
    #[arg(long, value_name = "PLACE", value_parser = parse_place)]
    after: Vec<Place>,
}

impl Addition {
    pub fn waypoint(self) -> Waypoint {
        let Addition { place, earliest, latest, dwell, after } = self;
        Waypoint { at: place, earliest, latest, dwell, after }
    }
}

#[derive(Args)]
pub(super) struct Roads {
    /// Edge ids. Where a road is two opposite one-way edges, either stands for both
    #[arg(required_unless_present = "at")]
    pub edges: Vec<u64>,
    /// The road nearest to this point. With an edge id: where on it the obstacle stands
    #[arg(long, value_name = "x=X,y=Y", value_parser = point)]
    pub at: Option<(f64, f64)>,
    /// Leave the opposite one-way edge as it is
    #[arg(long, conflicts_with = "at")]
    pub one_direction: bool,
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give seconds, from 0.001 to 1e9")
}

fn point(text: &str) -> Result<(f64, f64), &'static str> {
    match parse_place(text) {
        Ok(Place::Point { x, y }) => Ok((x, y)),
        _ => Err("give metres in the graph's frame, as in x=120,y=-4.5"),
    }
}

/// The arguments less ROS's own, which run from `--ros-args` to `--` or the end.
pub(crate) fn own(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut for_ros = false;
    arguments.filter(move |argument| {
        let dropped = for_ros || argument == "--ros-args";
        for_ros = dropped && argument != "--";
        !dropped
    })
}
