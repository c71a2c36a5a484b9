//! A tracker with a clock, a worker and a listener that the test controls.

use std::time::Duration;

use crate::mission::{Mission, Place};
use crate::solver::Settings;
use crate::terrain::update::{EdgeAction, EdgeNews, Time, Update};
use crate::terrain::{Edge, Graph, GraphBuilder, Point, Vertex};
use crate::tracking::{
    Answer, Battery, Failure, GoalId, Job, Now, Output, PathPose, Pose, Progress, Request, Rules, Scene, Snapshot,
    TimedPlan, Tracker,
};

/// ```text
///  5 --6-- 6 --7-- 7        Every edge is 100 m and takes 20 s.
///  |       |       |        The bottom edges take 4 Wh, and the others 1 Wh.
///  4       5       8
///  |       |       |
///  1 --1-- 2 --2-- 3 --3-- 4
/// ```
pub fn ladder(change: impl Fn(u64, Edge) -> Edge) -> Graph {
    renumbered_ladder(|id| id, change)
}

pub fn renumbered_ladder(number: impl Fn(u64) -> u64, change: impl Fn(u64, Edge) -> Edge) -> Graph {
    let mut builder = GraphBuilder::new();
    for id in 1..=7 {
        builder.vertex(Vertex::new(number(id), ((id - 1) % 4 * 100) as f64, ((id - 1) / 4 * 100) as f64));
    }
    for (id, (from, to)) in (1..).zip([(1, 2), (2, 3), (3, 4), (1, 5), (2, 6), (5, 6), (6, 7), (3, 7)]) {
        let edge = Edge::new(number(from), number(to)).id(number(id)).cost("energy", if id <= 3 { 4.0 } else { 1.0 });
        builder.edge(change(id, edge));
    }
    builder.build().unwrap()
}

/// A mission that starts at the vehicle.
pub fn to(goal: u64) -> Mission {
    Mission::new(None, Some(Place::Id(goal)))
}

pub fn news(action: EdgeAction, edge: u64) -> EdgeNews {
    EdgeNews { action, edge: Some(edge), ..EdgeNews::default() }
}

pub fn request(mission: Mission) -> Request {
    Request::new(mission, Settings { time_limit: 600.0, threads: 1, ..Settings::default() })
}

/// Time limits that a loaded machine does not reach.
pub fn rules() -> Rules {
    Rules { replan_time_limit: 600.0, advice_time_limit: 600.0, ..Rules::default() }
}

#[derive(Default)]
pub struct Rig {
    pub tracker: Tracker,
    pub now: Now,
    /// Searches wait in `jobs` until [`work`](Self::work) is called.
    pub is_slow: bool,
    pub jobs: Vec<Job>,
    pub searches: usize,
    pub leg: Vec<PathPose>,
    pub legs_sent: usize,
    pub path: Vec<PathPose>,
    pub ended: Vec<(GoalId, Option<std::sync::Arc<Answer>>, Option<Failure>)>,
    /// Each route that a goal was told of before it ended, and whether the vehicle set out on it.
    pub feedback: Vec<(GoalId, Vec<u64>, bool)>,
    /// Notes and warnings.
    pub log: Vec<String>,
    pub scene: Option<Scene>,
    pub saves: usize,
    pub at: (f64, f64, f64),
    goals: GoalId,
}

impl Rig {
    pub fn bare(rules: Rules) -> Rig {
        let now = Now { clock: Time(0).plus(1000.0), wall: Duration::ZERO };
        rules.check().unwrap();
        Rig { tracker: Tracker::new(rules), now, ..Rig::default() }
    }

    /// The vehicle stands at the origin and faces east.
    pub fn on(graph: Graph) -> Rig {
        let mut rig = Rig::bare(rules());
        rig.publish(graph);
        rig.stand(0.0, 0.0, 0.0);
        rig
    }

    /// On the plain ladder, with the mission active.
    pub fn driving(mission: Mission) -> Rig {
        let mut rig = Rig::on(ladder(|_, edge| edge));
        rig.send(request(mission));
        rig
    }

    pub fn poll(&mut self) {
        let edges = |plan: &TimedPlan| plan.offer.iter().flat_map(|offer| offer.route.edges()).copied().collect();
        for output in self.tracker.poll(self.now) {
            match output {
                Output::Search(job) => (self.searches, ()) = (self.searches + 1, self.jobs.push(job)),
                Output::Leg(poses) => (self.leg, self.legs_sent) = (poses, self.legs_sent + 1),
                Output::Path(poses) => self.path = poses,
                Output::Ended { goal, answer, failure } => self.ended.push((goal, answer, failure)),
                Output::Better(goal, plan) => self.feedback.push((goal, edges(&plan), false)),
                Output::Underway(goal, answer) => self.feedback.push((goal, edges(&answer.best), true)),
                Output::Note(text) | Output::Warning(text) => self.log.push(text),
                Output::Scene => self.scene = self.tracker.scene(),
                Output::Save => self.saves += 1,
                Output::Progress => {}
            }
        }
        if !self.is_slow && !self.jobs.is_empty() {
            self.work();
        }
    }

    /// Runs the searches that wait.
    pub fn work(&mut self) {
        assert!(self.searches < 10_000, "the tracker searches without end");
        for job in std::mem::take(&mut self.jobs) {
            job.run(&mut |finding| self.tracker.found(self.now, finding));
        }
        self.poll();
    }

    /// A new tracker takes up what this one would have stored.
    pub fn restart(&mut self) {
        let stored = serde_json::to_string(&self.tracker.snapshot()).unwrap();
        let snapshot: Snapshot = serde_json::from_str(&stored).unwrap();
        assert!(snapshot.is_sound());
        (self.tracker, self.jobs) = (Tracker::new(rules()), Vec::new());
        self.tracker.restore(self.now, snapshot);
    }

    pub fn publish(&mut self, graph: Graph) {
        self.tracker.set_graph(self.now, graph);
        self.poll();
    }

    pub fn send(&mut self, request: Request) -> GoalId {
        self.goals += 1;
        self.tracker.submit(self.now, self.goals, request);
        self.poll();
        self.goals
    }

    pub fn tell(&mut self, news: EdgeNews) {
        self.tracker.update(self.now, Update { edges: vec![news], ..Update::default() }).unwrap();
        self.poll();
    }

    pub fn close(&mut self, edge: u64) {
        self.tell(news(EdgeAction::Block, edge));
    }

    pub fn reopen(&mut self, edge: u64) {
        self.tell(news(EdgeAction::Reopen, edge));
    }

    pub fn charge(&mut self, wh: f64) {
        self.tracker
            .battery(self.now, Battery { voltage: 10.0, charge: wh / 10.0, capacity: 10.0, percentage: f64::NAN });
        self.poll();
    }

    pub fn pass(&mut self, seconds: f64) {
        self.now = Now { clock: self.now.clock.plus(seconds), wall: self.now.wall + Duration::from_secs_f64(seconds) };
    }

    /// One pose, with the heading in degrees.
    pub fn stand(&mut self, x: f64, y: f64, heading: f64) {
        self.at = (x, y, heading);
        let pose =
            Pose { stamp: Some(self.now.clock), point: Point::new(x, y, 0.0), heading: Some(heading.to_radians()) };
        self.tracker.pose(self.now, pose);
        self.poll();
    }

    /// Stands still, and says so twice a second.
    pub fn wait(&mut self, seconds: f64) {
        let steps = (seconds * 2.0).ceil();
        for _ in 0..steps as usize {
            self.pass(seconds / steps);
            self.stand(self.at.0, self.at.1, self.at.2);
        }
    }

    /// Drives straight there at 5 m/s, with a pose at least every 2 m.
    pub fn drive(&mut self, x: f64, y: f64) {
        let (east, north, from) = (x - self.at.0, y - self.at.1, self.at);
        let steps = (east.hypot(north) / 2.0).ceil();
        for step in 1..=steps as usize {
            self.pass(east.hypot(north) / 5.0 / steps);
            let part = step as f64 / steps;
            self.stand(from.0 + east * part, from.1 + north * part, north.atan2(east).to_degrees());
        }
    }

    pub fn progress(&self) -> Progress {
        self.tracker.progress()
    }

    pub fn edges(&self) -> Vec<u64> {
        self.progress().edges_ahead
    }

    /// Where the leg begins and ends.
    pub fn leg_ends(&self) -> Option<[(f64, f64); 2]> {
        let round = |pose: &PathPose| ((pose.point.x * 1e3).round() / 1e3, (pose.point.y * 1e3).round() / 1e3);
        Some([round(self.leg.first()?), round(self.leg.last()?)])
    }

    pub fn reason(&self) -> String {
        self.progress().explanation.map(|explanation| explanation.reason).unwrap_or_default()
    }
}

pub fn amount(amounts: &[(String, f64)], metric: &str) -> f64 {
    amounts.iter().find(|(name, _)| name == metric).unwrap().1
}
