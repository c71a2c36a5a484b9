//! Goals that are being searched for: from a request to an answer that holds on the newest graph.

mod answer;

use std::collections::VecDeque;
use std::sync::Arc;

use super::charter::{Charter, Places};
use super::job::{Advice, News, Question, Stub};
use super::splice::check;
use super::stand::locate;
use super::world::World;
use super::{Answer, Failure, Fault, Finding, GoalId, Mode, Output, Request};
use crate::mission::resolve::resolve;
use crate::mission::{Departure, Itinerary, Plan, Stats, Status, Task};
use crate::solver::Planner;
use crate::terrain::update::Changes;
use crate::terrain::{Graph, Point, Position, Way};

/// The most alternatives that a goal may ask for.
const MAX_ALTERNATIVES: usize = 16;
/// How often a goal is searched for again because the graph changed meanwhile: for a better route, and for any.
const MAX_RETRIES: [u32; 2] = [2, 8];

/// Where the active mission has the vehicle, and the closed way that it is leaving by.
pub(super) type Whereabouts = Option<(Position, Option<Way>)>;

#[derive(Debug, Default)]
pub(super) struct Goals {
    /// The oldest first.
    pending: Vec<Pending>,
    remembered: VecDeque<(u64, Position, Itinerary)>,
}

#[derive(Debug)]
pub(super) struct Pending {
    pub request: Request,
    pub charter: Charter,
    pub places: Places,
    stub: Stub,
    /// The pose that it starts from, if it starts at the vehicle.
    vehicle: Option<Point>,
    /// The result, while the search goes on to its advice.
    solved: Option<Plan>,
    /// Since the search began, an edge has opened or got cheaper.
    has_improved: bool,
    retries: u32,
}

/// A goal whose mission is to become the active one.
pub(super) struct Won {
    pub pending: Pending,
    pub plan: Plan,
    pub answer: Arc<Answer>,
}

fn fail(world: &mut World, goal: GoalId, failure: Failure) {
    world.outputs.push(Output::Ended { goal, answer: None, failure: Some(failure) });
}

impl Goals {
    pub fn submit(&mut self, world: &mut World, goal: GoalId, request: Request, vehicle: Whereabouts) {
        let most = world.rules.max_goals;
        if self.pending.len() >= most {
            let busy = format!("{most} goals (max_goals) are being searched for already; try again when one has ended");
            return fail(world, goal, Fault::Busy.because(busy));
        }
        match self.launch(world, goal, request, vehicle) {
            Ok(pending) => self.pending.push(pending),
            Err(failure) => fail(world, goal, failure),
        }
    }

    fn launch(&self, world: &mut World, goal: GoalId, request: Request, at: Whereabouts) -> Result<Pending, Failure> {
        let no_graph = || Fault::NoGraph.because("there is no terrain graph yet; publish one, or set graph_file");
        let graph = world.graph().ok_or_else(no_graph)?;
        request.settings.check().map_err(|fault| Fault::InvalidGoal.because(fault))?;
        if request.alternatives > MAX_ALTERNATIVES {
            return Err(
                Fault::InvalidGoal.because(format!("a goal may ask for at most {MAX_ALTERNATIVES} alternatives"))
            );
        }
        let reach = request.settings.max_snap_distance;
        let vehicle = request.mission.start.is_none().then(|| set_out(world, &graph, at, reach)).transpose()?;
        let mut task = resolve(&graph, &request.mission, vehicle.map(|(_, start, _)| start), reach)?;
        task.goal = if request.round_trip { Some(task.start) } else { task.goal };
        let (mut charter, places) = Charter::new(goal, &graph, &task, &request.windows, request.settings.clone());
        charter.began = world.now.clock;
        let start = (task.start, vehicle.map_or(Departure::default(), |(.., departure)| departure));
        // A preview from some other place is not of this vehicle as it stands.
        let battery = world.allowance().filter(|_| vehicle.is_some() || request.mode != Mode::Preview);
        let (task, terms) = charter
            .task(charter.began, &graph, &places, start, battery)
            .map_err(|it| Fault::InvalidGoal.because(it))?;
        let stub = world.search(Question {
            planner: Planner::new(request.settings.clone()),
            given: request.route_id.map(|id| self.recall(&graph, &task, id)).transpose()?,
            graph,
            task,
            terms,
            alternatives: request.alternatives,
            fall_backs: request.fall_backs,
            advice_seconds: world.rules.advice_time_limit,
        });
        let vehicle = vehicle.map(|(point, ..)| point);
        Ok(Pending { request, charter, places, stub, vehicle, solved: None, has_improved: false, retries: 0 })
    }

    fn recall(&self, graph: &Graph, task: &Task, id: u64) -> Result<Plan, Failure> {
        let refuse =
            |fault: &str| Fault::InvalidGoal.because(format!("route {id} {fault}; ask for alternatives again"));
        let known = self.remembered.iter().find(|known| known.0 == id);
        let (_, origin, itinerary) = known.ok_or_else(|| refuse("is not among the recent routes on this graph"))?;
        let route = check(graph, task, *origin, itinerary.clone())
            .map_err(|violation| refuse(&format!("does not fit this mission from here and now ({violation})")))?;
        Ok(Plan {
            status: Status::Feasible,
            route: Some(route),
            bound: Some(0.0),
            reason: None,
            stats: Stats::default(),
        })
    }

    /// Ends the goals that `ends` picks.
    pub fn end(&mut self, world: &mut World, failure: &Failure, ends: impl Fn(usize, &Pending) -> bool) -> usize {
        let (before, mut index) = (self.pending.len(), 0..);
        let ended = self.pending.extract_if(.., |pending| index.next().is_some_and(|index| ends(index, pending)));
        ended.for_each(|pending| fail(world, pending.charter.id, failure.clone()));
        before - self.pending.len()
    }

    pub fn notice(&mut self, world: &mut World, changes: &Changes, vehicle: Whereabouts) {
        self.pending.iter_mut().for_each(|pending| pending.has_improved |= !changes.better.is_empty());
        if changes.relaid.is_some() {
            self.remembered.clear();
            for pending in std::mem::take(&mut self.pending) {
                self.retry(world, self.pending.len(), pending, vehicle);
            }
        }
    }

    fn retry(&mut self, world: &mut World, index: usize, old: Pending, vehicle: Whereabouts) {
        let (goal, retries) = (old.charter.id, old.retries + 1);
        if retries > MAX_RETRIES[1] {
            return fail(world, goal, Fault::TimedOut.because("the graph changed faster than routes could be found"));
        }
        match self.launch(world, goal, old.request, vehicle) {
            Ok(pending) => self.pending.insert(index, Pending { retries, ..pending }),
            Err(failure) => fail(world, goal, failure),
        }
    }

    pub fn awaits(&self, finding: &Finding) -> bool {
        self.pending.iter().any(|pending| pending.stub.ticket == finding.ticket)
    }

    pub fn found(&mut self, world: &mut World, finding: Finding, vehicle: Whereabouts) -> Option<Won> {
        let index = self.pending.iter().position(|pending| pending.stub.ticket == finding.ticket)?;
        match *finding.news {
            News::Better(plan) => {
                self.pending[index].tell_better(world, plan);
            }
            News::Solved(plan) => self.pending[index].solved = Some(plan),
            News::Failed(failure) => fail(world, self.pending.remove(index).charter.id, failure),
            News::Advised(advice) => return self.conclude(world, index, advice, vehicle),
        }
        None
    }

    fn conclude(&mut self, world: &mut World, index: usize, advice: Advice, vehicle: Whereabouts) -> Option<Won> {
        let (mut pending, graph) = (self.pending.remove(index), world.graph()?);
        let solved = pending.solved.take()?;
        let is_proven = matches!(solved.status, Status::Optimal | Status::Infeasible);
        let can_retry = is_proven && pending.retries < MAX_RETRIES[usize::from(solved.route.is_none())];
        let plan =
            pending.bring_up_to_date(&graph, solved.clone()).filter(|plan| !can_retry || plan.status == solved.status);
        let Some(plan) = plan else {
            self.retry(world, index, pending, vehicle);
            return None;
        };
        let answer = Arc::new(self.answer(world, &graph, &pending, plan.clone(), advice));
        let failure = match (&answer.explanation, plan.status) {
            _ if plan.route.is_some() => None,
            (Some(explanation), Status::Infeasible) => Some(Fault::NoRoute.because(&explanation.reason)),
            _ => Some(Fault::TimedOut.because("the time limit passed with no route, and no proof that there is none")),
        };
        if failure.is_some() || pending.request.mode == Mode::Preview {
            world.outputs.push(Output::Ended { goal: pending.charter.id, answer: Some(answer), failure });
            return None;
        }
        let overtaken = Fault::Preempted.because("a newer mission became active first");
        self.end(world, &overtaken, |other, pending| other < index && pending.request.mode != Mode::Preview);
        Some(Won { pending, plan, answer })
    }
}

/// The vehicle's pose, its place on the graph and how it leaves from there.
fn set_out(world: &World, graph: &Graph, at: Whereabouts, reach: f64) -> Result<(Point, Position, Departure), Failure> {
    let no_pose = || Fault::NoPose.because("the vehicle's pose is not known, or is stale; publish it, or give a start");
    let seen = world.vehicle().ok_or_else(no_pose)?;
    let lost = || {
        let (x, y) = (seen.point.x, seen.point.y);
        Fault::NoPose.because(format!(
            "the vehicle, at x {x:.1}, y {y:.1}, is more than {reach} m (max_snap_distance) from every road"
        ))
    };
    let (place, escaping) = at.or_else(|| Some((locate(graph, &seen, reach, &world.rules)?, None))).ok_or_else(lost)?;
    let (start, departure) = world.depart(graph, place, escaping);
    Ok((seen.point, start, departure))
}
