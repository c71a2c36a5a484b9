//! Decides when the leg, the path, the status, the markers and the state file are worth sending again.

use std::time::Duration;

use super::active::{Active, Guidance};
use super::line::gap;
use super::world::World;
use super::{GoalId, Output, State};
use crate::solver::advice::Explanation;

/// How many of a leg's poses lie at `leg_spacing`. The leg is sent again when half of them are behind the vehicle.
const DENSE_POSES: f64 = 300.0;
/// How often an unchanged route is sent again to a moving vehicle, and its progress stored.
const REFRESH: Duration = Duration::from_secs(1);
/// The least time between two stores for a burst of closures.
const SAVE_GAP: Duration = Duration::from_millis(100);

#[derive(Debug, Default)]
pub(super) struct Herald {
    sent: Option<Sent>,
    outline: Option<Outline>,
    /// The graph has changed since the last scene.
    pub must_draw: bool,
    /// Closures have changed since the last store.
    pub must_save: bool,
    saved: Option<(Duration, Option<f64>)>,
}

/// The last leg and path.
#[derive(Debug)]
struct Sent {
    /// The course's serial number and where the path and the leg end; none for a stop.
    what: Option<(u64, f64, Option<f64>)>,
    station: f64,
    wall: Duration,
}

/// What a client should hear of at once.
#[derive(Debug, PartialEq)]
struct Outline {
    state: State,
    has_graph: bool,
    has_pose: bool,
    edge: Option<(u64, Option<f64>)>,
    explanation: Option<Explanation>,
    course: Option<u64>,
    /// Its id, its numbers of waypoints, of those due and of replans, where it stands waiting, and if it is done.
    mission: Option<(GoalId, usize, usize, u32, Option<usize>, bool)>,
}

impl Herald {
    /// The leg first, since the vehicle waits for it.
    pub fn tell(&mut self, world: &World, active: Option<&Active>) -> Vec<Output> {
        let mut outputs = self.guide(world, active.map_or(Guidance::Stop, |active| active.guidance(world)));
        let graph = world.atlas.graph();
        let outline = Outline {
            state: active.map_or(State::Idle, |active| active.state(world)),
            has_graph: graph.is_some(),
            has_pose: world.vehicle().is_some(),
            edge: active.zip(graph).and_then(|(active, graph)| active.edge(graph)),
            explanation: active.and_then(Active::explanation).cloned(),
            course: active.and_then(Active::serial),
            mission: active.map(|Active { charter, done, .. }| {
                let (due, serving) = (charter.unserved().len(), charter.serving.map(|serving| serving.0));
                (charter.id, charter.calls.len(), due, charter.replans, serving, done.is_some())
            }),
        };
        let before = self.outline.as_ref();
        let has_mission_changed = before.is_some_and(|before| before.mission != outline.mission);
        let must_draw = has_mission_changed || before.is_some_and(|before| before.course != outline.course);
        outputs.extend((before != Some(&outline)).then_some(Output::Progress));
        outputs.extend((std::mem::take(&mut self.must_draw) || must_draw).then_some(Output::Scene));
        self.outline = Some(outline);

        let station = self.sent.as_ref().and_then(|sent| sent.what.map(|_| sent.station));
        let is_due = |gap: Duration| self.saved.is_none_or(|(wall, _)| world.now.wall >= wall + gap);
        let has_moved = station != self.saved.and_then(|saved| saved.1);
        if has_mission_changed || (self.must_save && is_due(SAVE_GAP)) || (has_moved && is_due(REFRESH)) {
            (self.must_save, self.saved) = (false, Some((world.now.wall, station)));
            outputs.push(Output::Save);
        }
        outputs
    }

    fn guide(&mut self, world: &World, guidance: Guidance) -> Vec<Output> {
        let (rules, wall) = (&world.rules, world.now.wall);
        let (course, serial, end, leg_end) = match guidance {
            Guidance::Unchanged => return Vec::new(),
            Guidance::Stop if self.sent.as_ref().is_some_and(|sent| sent.what.is_none()) => return Vec::new(),
            Guidance::Stop => {
                self.sent = Some(Sent { what: None, station: 0.0, wall });
                return vec![Output::Leg(Vec::new()), Output::Path(Vec::new())];
            }
            Guidance::Drive { course, serial, end, leg_end } => (course, serial, end, leg_end),
        };
        let (what, dense) = (Some((serial, end, leg_end)), DENSE_POSES * rules.leg_spacing);
        let still_holds = |sent: &Sent| {
            let moved = (course.station - sent.station).abs();
            sent.what == what
                && moved < dense / 2.0
                && (moved < rules.arrival_radius / 2.0 || wall < sent.wall + REFRESH)
        };
        if self.sent.as_ref().is_some_and(still_holds) {
            return Vec::new();
        }
        self.sent = Some(Sent { what, station: course.station, wall });
        let vehicle = world.vehicle().map(|seen| seen.point);
        let leg = leg_end.map_or(Vec::new(), |leg_end| {
            // A controller that looks only at the last pose would take a loop for done before it began.
            let (line, near) = (course.line(), 2.0 * rules.arrival_radius);
            let is_loop =
                gap(line.at(course.station), line.at(leg_end)) < near && leg_end - course.station > 4.0 * near;
            let until = if is_loop { (course.station + leg_end) / 2.0 } else { leg_end };
            course.ahead_of(vehicle, until, rules).poses(rules.leg_spacing, dense)
        });
        vec![Output::Leg(leg), Output::Path(course.ahead_of(vehicle, end, rules).poses(rules.leg_spacing, 0.0))]
    }
}
