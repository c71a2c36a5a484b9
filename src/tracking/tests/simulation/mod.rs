//! A thousand seeded missions, driven by the published leg with noisy and missing poses, through closures, slow
//! searches, new graphs and battery loss. Every check rests on the simulation's own record of what is true.

mod checks;
mod town;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use nalgebra::Point2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use self::town::{Call, SPEED, Town};
use super::rig::{Rig, amount, news, request, rules, to};
use crate::mission::{Mission, Waypoint};
use crate::terrain::update::{EdgeAction, EdgeNews};
use crate::tracking::{Rules, State};

const MISSIONS: u64 = 1000;
/// Seconds.
const TICK: f64 = 0.3;
const TURN_TIME: f64 = 2.0;
/// The most metres by which each coordinate of a pose is wrong.
const NOISE: f64 = 0.3;
/// Within this many metres of a junction, the vehicle is in it and on none of its roads.
const JUNCTION: f64 = 3.0;

#[derive(Debug, Default)]
struct Tally {
    done: usize,
    cut_off: usize,
    out_of_energy: usize,
    too_late: usize,
    replans: u32,
    compared: usize,
    escapes: usize,
    resumed: usize,
}

struct Run {
    random: Pcg64,
    town: Town,
    rig: Rig,
    first_id: u64,
    calls: Vec<Call>,
    goal: usize,
    limit: f64,
    is_exact: bool,
    time: f64,
    at: Point2<f64>,
    heading: f64,
    /// The leg that is being driven, by its count, and the pose of it that the vehicle makes for.
    target: (usize, usize),
    /// The closed road that the vehicle was on when it closed, and has not left.
    caught_on: Option<usize>,
    used: f64,
    battery: f64,
    served: Vec<usize>,
    /// By call: from when until when the vehicle was last at its junction.
    stays: Vec<Option<(f64, f64)>>,
}

impl Run {
    fn new(seed: u64) -> Run {
        let mut random = Pcg64::seed_from_u64(seed);
        let town = Town::random(&mut random);
        let is_exact = seed.is_multiple_of(2);
        let replan_threshold = if is_exact { 0.0 } else { 0.05 };
        let mut rig = Rig::bare(Rules {
            turn_time: TURN_TIME,
            replan_threshold,
            leg_spacing: 1.0,
            battery_margin: 0.0,
            ..rules()
        });
        rig.publish(town.graph(0));
        let road = random.random_range(0..town.roads.len());
        let at = town.point(road, random.random_range(0.0..town.length(road)));
        let mut junctions =
            rand::seq::SliceRandom::partial_shuffle(&mut *Vec::from_iter(0..town.junctions.len()), &mut random, 4)
                .0
                .to_vec();
        junctions.truncate(random.random_range(1..=4));
        let call = |(index, junction): (usize, usize)| {
            let mut sometimes =
                |range: std::ops::Range<f64>| random.random_bool(0.25).then(|| random.random_range(range).round());
            let (earliest, dwell) = (sometimes(5.0..30.0).unwrap_or(0.0), sometimes(1.0..4.0).unwrap_or(0.0));
            let latest = sometimes(35.0..80.0).unwrap_or(f64::INFINITY);
            Call { junction, earliest, latest, dwell, after: index.checked_sub(1).filter(|_| random.random_bool(0.25)) }
        };
        let calls: Vec<Call> = junctions.into_iter().enumerate().map(call).collect();
        Run {
            goal: random.random_range(0..town.junctions.len()),
            limit: if random.random_bool(0.3) { random.random_range(7.0..14.0) } else { 1000.0 },
            battery: random.random_range(15.0..40.0),
            heading: random.random_range(-180.0..180.0),
            stays: vec![None; calls.len()],
            first_id: 0,
            time: 0.0,
            target: (0, 0),
            caught_on: None,
            used: 0.0,
            served: Vec::new(),
            random,
            town,
            rig,
            calls,
            is_exact,
            at,
        }
    }

    /// What is left of the mission now, as a user would state it.
    fn mission(&self, energy: f64) -> Mission {
        let id = |call: usize| self.calls[call].junction as u64 + self.first_id;
        let is_due = |call: &usize| !self.served.contains(call);
        let waypoint = |index: usize| {
            let Call { earliest, latest, dwell, after, .. } = self.calls[index];
            let waypoint = Waypoint::at(id(index)).earliest((earliest - self.time).max(0.0)).latest(latest - self.time);
            after
                .filter(is_due)
                .into_iter()
                .fold(waypoint.dwell(dwell), |waypoint, earlier| waypoint.after(id(earlier)))
        };
        let mission = to(self.goal as u64 + self.first_id).limit("energy", energy);
        (0..self.calls.len()).filter(is_due).map(waypoint).fold(mission, Mission::waypoint)
    }

    /// The road that the vehicle is on and how far along, unless it is in a junction.
    fn road(&self) -> Option<(usize, f64)> {
        let (road, along, off) = self.town.nearest(self.at.x, self.at.y);
        assert!(off < 2.0, "the vehicle is {off} m off the road");
        (along > JUNCTION && along < self.town.length(road) - JUNCTION).then_some((road, along))
    }

    fn drive(&mut self) {
        let (before, from, leg) = (self.road(), self.at, &self.rig.leg);
        if self.target.0 != self.rig.legs_sent {
            // A leg begins at a pose that is noisy and perhaps old, so it is joined a little way along.
            let gap = |index: &usize| (leg[*index].point.xy() - from).norm();
            let nearest = (0..leg.len().min(12)).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
            self.target = (self.rig.legs_sent, (nearest + 1).min(leg.len().saturating_sub(1)));
        }
        let mut left = SPEED * TICK;
        while let Some(towards) = leg.get(self.target.1).filter(|_| left > 0.0).map(|pose| pose.point.xy() - self.at) {
            let metres = towards.norm().min(left);
            if metres > 0.0 {
                (self.at, self.heading) =
                    (self.at + towards.normalize() * metres, towards.y.atan2(towards.x).to_degrees());
            }
            (left, self.target.1) = (left - metres, self.target.1 + usize::from(metres < left));
        }
        let energy = (SPEED * TICK - left) * self.town.roads[self.town.nearest(self.at.x, self.at.y).0].wh_per_metre;
        (self.used, self.battery) = (self.used + energy, self.battery - energy);

        let now = self.road();
        if let Some((road, along)) = now {
            let was = before.filter(|before| before.0 == road).map_or(along, |before| before.1);
            let state = &self.town.roads[road];
            assert!(state.closed.is_none() || self.caught_on == Some(road), "it entered the closed road {road}");
            assert!(state.obstacles.iter().all(|at| (was - at) * (along - at) > 0.0), "it hit an obstacle");
            assert!(!state.oneway || along > was - 1.0, "it reversed on a one-way road");
        }
        let (nearest, ..) = self.town.nearest(self.at.x, self.at.y);
        self.caught_on = self.caught_on.filter(|&road| road == nearest);
        for (call, stay) in self.calls.iter().zip(&mut self.stays) {
            if (self.town.junctions[call.junction] - self.at).norm() < 2.0 {
                let goes_on = stay.filter(|stay| stay.1 >= self.time - 1.5 * TICK);
                *stay = Some((goes_on.map_or(self.time, |stay| stay.0), self.time));
            }
        }
    }

    fn sense(&mut self) {
        let mut wrong = |metres: f64| self.random.random_range(-metres..metres);
        let (east, north, turn) = (wrong(NOISE), wrong(NOISE), wrong(10.0));
        let (x, y) = (self.at.x + east, self.at.y + north);
        match self.random.random_range(0..100) {
            0 => self.rig.stand(f64::NAN, y, 0.0),
            1 => self.rig.stand(x + 200.0 * east.signum(), y + 300.0 * north, 0.0),
            2..12 => return self.rig.poll(),
            _ => {}
        }
        self.rig.stand(x, y, self.heading + turn);
    }

    fn disturb(&mut self, tally: &mut Tally) {
        let ahead = self.rig.progress().explanation.map_or(self.rig.edges(), |told| told.closed_edges.repeat(5));
        let road = match ahead.get(self.random.random_range(0..5)) {
            Some(id) => ((id - self.first_id) % 100) as usize,
            None => self.random.random_range(0..self.town.roads.len()),
        };
        let (here, along, _) = self.town.nearest(self.at.x, self.at.y);
        let change = |action| EdgeNews { whole_road: true, ..news(action, road as u64 + self.first_id) };
        match self.random.random_range(0..200) {
            0..4 if self.town.roads[road].closed.is_none() => {
                let metres = self.random.random_range(5.0..self.town.length(road) - 5.0);
                let obstacle = Some(metres)
                    .filter(|at| self.random.random_bool(0.7) && (road != here || (at - along).abs() > 4.0));
                let duration =
                    self.random.random_bool(0.3).then(|| (self.random.random_range(10..50) as f64 + 0.5) * TICK);
                self.town.roads[road].closed = Some(duration.map_or(f64::INFINITY, |seconds| self.time + seconds));
                self.town.roads[road].obstacles.extend(obstacle);
                self.caught_on = self.caught_on.or((road == here).then_some(road));
                let position = obstacle.map(|metres| self.town.point(road, metres).into());
                self.rig.tell(EdgeNews { position, duration, ..change(EdgeAction::Block) });
                tally.escapes += usize::from(road == here && self.road().is_some() && !self.rig.leg.is_empty());
            }
            40..70 if self.town.roads[road].closed.is_some() => {
                self.town.roads[road].closed = Some(0.0);
                self.rig.tell(change(EdgeAction::Reopen));
            }
            12 => {
                self.battery *= self.random.random_range(0.2..0.8);
                self.rig.charge(self.battery.max(0.0));
            }
            13 if self.random.random_bool(0.5) => {
                self.first_id = self.random.random_range(0..6);
                self.rig.publish(self.town.graph(self.first_id));
            }
            14..40 => self.rig.charge(self.battery.max(0.0)),
            _ => {}
        }
    }

    fn run(&mut self, tally: &mut Tally) {
        self.rig.stand(self.at.x, self.at.y, self.heading);
        self.rig.charge(self.battery);
        self.rig.send(request(self.mission(self.limit)));
        if self.rig.progress().state == State::Idle {
            // It had no route from the outset, and does not count.
            return;
        }
        let mut stopped_for = 0;
        for _ in 0..2000 {
            self.rig.now.clock = self.rig.now.clock.plus(TICK);
            self.rig.now.wall += Duration::from_millis(50);
            self.time += TICK;
            for road in self.town.roads.iter_mut().filter(|road| road.closed.is_some_and(|until| until <= self.time)) {
                (road.closed, road.obstacles) = (None, Vec::new());
            }
            self.drive();
            let is_slow = self.random.random_bool(0.3);
            let is_prompt = !is_slow && self.rig.jobs.is_empty();
            self.rig.is_slow = is_slow;
            self.sense();
            let before = self.rig.progress();
            self.check_service(&before.served);
            if stopped_for < 10 {
                self.disturb(tally);
            }
            let progress = self.rig.progress();
            self.check_service(&progress.served);
            // A vehicle that was matched to its new route a little way along is no longer in the state planned from.
            let is_as_planned = progress.state == State::Driving && progress.cost == progress.time_remaining;
            if self.is_exact && is_prompt && is_as_planned && progress.replans > before.replans {
                self.check_against_a_fresh_solve();
                tally.compared += 1;
            }
            assert!(!progress.replan_reason.contains("no longer holds"), "it replanned for no cause that it can name");
            let spent = amount(&progress.spent, "energy");
            assert!((spent - self.used).abs() < 0.5 + 0.1 * self.used, "it counts {spent} Wh of {}", self.used);
            tally.resumed += usize::from(stopped_for > 0 && progress.state == State::Driving);
            stopped_for = if progress.state == State::NoRoute { stopped_for + 1 } else { 0 };
            let is_over = stopped_for > 15 && is_prompt && self.town.roads.iter().all(|road| road.closed != Some(0.0));
            if progress.state == State::Done {
                assert_eq!(self.served.len(), self.calls.len(), "it skipped a waypoint");
                assert!((self.town.junctions[self.goal] - self.at).norm() < 2.0, "it ended short of the goal");
                assert!(spent <= self.limit + 0.05, "it broke the limit");
                tally.done += 1;
            } else if is_over {
                self.check_stop(tally);
            } else {
                continue;
            }
            return tally.replans += progress.replans;
        }
        panic!("the mission never ended: {:?}", self.rig.progress());
    }
}

#[test]
fn a_thousand_missions_end_done_or_stopped_for_a_true_reason() {
    let mut tally = Tally::default();
    let mut failed = Vec::new();
    for seed in 0..2 * MISSIONS {
        if tally.done + tally.cut_off + tally.out_of_energy + tally.too_late + failed.len() == MISSIONS as usize {
            break;
        }
        if catch_unwind(AssertUnwindSafe(|| Run::new(seed).run(&mut tally))).is_err() {
            println!("that was seed {seed}");
            failed.push(seed);
        }
    }
    assert_eq!(failed, [0; 0], "these seeds failed");
    println!("{tally:?}");
    let kinds = [tally.cut_off, tally.out_of_energy, tally.too_late, tally.escapes, tally.resumed];
    assert_eq!(tally.done + tally.cut_off + tally.out_of_energy + tally.too_late, MISSIONS as usize);
    assert!(tally.done > 300 && tally.compared > 200 && kinds.iter().all(|&count| count >= 10), "too tame: {tally:?}");
}
