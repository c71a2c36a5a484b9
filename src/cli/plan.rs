//! `antroute plan`: one mission, or a batch.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::args::PlanArguments;
use super::progress::Progress;
use super::report::{Report, amount};
use super::request::{Amendments, Request};
use super::{Outcome, map, print, printable, tell};
use crate::formats::{Answer, Batch, Config, FileError, PlanJson, Result, RouteFile, WrittenMission, write_mission};
use crate::mission::resolve::coordinates;
use crate::mission::{Mission, MissionError, Plan, Status, Task};
use crate::solver::advice::Adviser;
use crate::solver::{Cancel, Planner};
use crate::terrain::Graph;

/// A batch's quick answers are gathered for this long before they are printed.
const PRINT_INTERVAL: Duration = Duration::from_millis(20);

pub(super) fn run(arguments: PlanArguments) -> Result<Outcome> {
    let config = config(&arguments)?;
    let (map_path, mission_path) = paths(&arguments, &config)?;
    let batch = mission_path.filter(|path| Batch::is_named(path));
    let files = [&arguments.output.svg, &arguments.output.output, &arguments.output.save_mission];
    if batch.is_some() && files.into_iter().any(Option::is_some) {
        return Err(FileError::new("--svg, --output and --save-mission take one mission, not a batch"));
    }
    let missions = batch.map(Batch::read).transpose()?;
    let graph = map::load(map_path, &config.map)?.graph;
    let written = mission_path.filter(|_| batch.is_none()).map(WrittenMission::read).transpose()?;
    let amendments = Amendments::new(&arguments.request, &graph)?;
    let session = Session { arguments: &arguments, graph: &graph, planner: Planner::new(config.settings) };
    match batch.zip(missions) {
        Some((path, missions)) => session.batch(path, &missions, &amendments),
        None => session.single(&amendments.apply(written.unwrap_or(Mission::new(None, None).into()), mission_path)),
    }
}

fn config(arguments: &PlanArguments) -> Result<Config> {
    let (mut config, search) = (arguments.map.config()?, &arguments.search);
    let settings = &mut config.settings;
    settings.strategy = search.strategy.unwrap_or(settings.strategy);
    settings.time_limit = search.time_limit.unwrap_or(settings.time_limit);
    settings.seed = search.seed.unwrap_or(settings.seed);
    settings.threads = search.threads.unwrap_or(settings.threads);
    settings.max_snap_distance = search.max_snap_distance.unwrap_or(settings.max_snap_distance);
    settings.check().map_err(FileError::new)?;
    match search.advice_time_limit {
        0.0..=1e9 => Ok(config),
        seconds => Err(FileError::new(format!("--advice-time-limit is {seconds}; give seconds from 0 to 1e9"))),
    }
}

/// The map's file and the mission's. On open ground there is no map, and a lone file is the mission.
fn paths<'a>(arguments: &'a PlanArguments, config: &Config) -> Result<(Option<&'a Path>, Option<&'a Path>)> {
    let [first, second] = [&arguments.graph, &arguments.mission].map(|path| path.as_ref().map(PathBuf::as_path));
    match (first, second) {
        (_, Some(_)) => Ok((first, second)),
        _ if arguments.request.has_start() => Ok((first, None)),
        (Some(_), None) if config.map.bbox.is_some() && !config.map.dem.is_empty() => Ok((None, first)),
        _ => Err(FileError::new("give a mission file after the map, or --from with --to or --via")),
    }
}

struct Session<'a> {
    arguments: &'a PlanArguments,
    graph: &'a Graph,
    planner: Planner,
}

impl Session<'_> {
    fn single(&self, request: &Request) -> Result<Outcome> {
        let output = &self.arguments.output;
        let route_file = output.output.as_deref().map(|path| RouteFile::new(path, self.graph)).transpose()?;
        let (task, answer) = self.answer(request, true).map_err(|error| request.blame(&error))?;
        let report = Report { graph: self.graph, request, task: &task, answer: &answer };
        print(if output.json { PlanJson::new(&answer).line() } else { report.table() }.as_bytes())?;
        if let Some(path) = &output.save_mission {
            write_mission(path, &request.mission, self.alternatives(request))?;
        }
        if let Some(path) = &output.svg {
            report.picture().save(path)?;
        }
        match (route_file, &answer.plan.route) {
            (Some(file), Some(route)) => file.write(&task, route, &report.stop_names())?,
            (Some(_), None) => tell(format_args!("warning: there is no route, so --output wrote nothing")),
            (None, _) => {}
        }
        Ok(outcome(&answer.plan))
    }

    fn batch(&self, path: &Path, batch: &Batch, amendments: &Amendments) -> Result<Outcome> {
        let output = &self.arguments.output;
        let (mut worst, mut pending, mut printed) = (Outcome::Success, String::new(), Instant::now());
        for (line, written) in batch.missions() {
            let answered = written.and_then(|written| {
                let request = amendments.apply(written, None);
                let (task, answer) = self.answer(&request, output.explain).map_err(|error| request.blame(&error))?;
                let report = Report { graph: self.graph, request: &request, task: &task, answer: &answer };
                let text = if output.json { PlanJson::new(&answer).line() } else { report.row(line) };
                Ok((text, outcome(&answer.plan)))
            });
            let (text, outcome) = answered.unwrap_or_else(|error| {
                let reason = FileError::new(error.message()).at(line).in_file(path).to_string();
                let row = || format!("{line:>4}  {:<10}  {}\n", "invalid", printable(&reason));
                (if output.json { PlanJson::invalid(&reason).line() } else { row() }, Outcome::BadInput)
            });
            worst = worst.max(outcome);
            pending += &text;
            if printed.elapsed() > PRINT_INTERVAL {
                if !print(std::mem::take(&mut pending).as_bytes())? {
                    break;
                }
                printed = Instant::now();
            }
        }
        print(pending.as_bytes()).map(|_| worst)
    }

    /// How many other routes to offer.
    fn alternatives(&self, request: &Request) -> Option<usize> {
        self.arguments.output.alternatives.map(|count| count as usize).or(request.alternatives)
    }

    fn answer(&self, request: &Request, explain: bool) -> std::result::Result<(Task, Answer), MissionError> {
        let Session { arguments, graph, planner } = self;
        // Indexing the map is a part of loading it, and must not eat into the first mission's time limit.
        let mission = &request.mission;
        let mut places = mission.start.iter().chain(&mission.goal).chain(mission.waypoints.iter().map(|stop| &stop.at));
        if places.any(|place| coordinates(graph, place).is_some()) {
            graph.index_edges();
        }
        let progress = Progress::new(|| "searching; no route yet".into(), Some(planner.settings.time_limit));
        let (began, cancel) = (Instant::now(), Cancel::default());
        let task = planner.task(graph, mission)?;
        let mut plan = planner.solve(graph, &task, began, &cancel, &mut |plan| {
            progress.say(|| {
                let [cost, bound] = [plan.route.as_ref().map(|route| route.cost()), plan.bound]
                    .map(|value| amount(task.objective, value.unwrap_or_default()));
                format!("searching; best so far {cost}, and none is below {bound}")
            });
        })?;

        progress.say(|| "working out advice".into());
        let adviser =
            Adviser { planner, graph, task: &task, seconds: arguments.search.advice_time_limit, cancel: &cancel };
        let explanation = (explain && plan.status == Status::Infeasible).then(|| adviser.explain());
        if let Some(explanation) = explanation.as_ref().filter(|explanation| !explanation.reason.is_empty()) {
            plan.reason = Some(explanation.reason.clone());
        }
        let count = self.alternatives(request);
        let alternatives = plan.route.as_ref().zip(count).map(|(best, count)| adviser.alternatives(best, count));
        let fall_backs =
            plan.route.as_ref().filter(|_| arguments.output.fall_backs).map(|best| adviser.fall_backs(best));
        Ok((task, Answer { plan, explanation, alternatives, fall_backs }))
    }
}

fn outcome(plan: &Plan) -> Outcome {
    if plan.route.is_some() { Outcome::Success } else { Outcome::NoRoute }
}
