//! Holds what the tracker says against what the simulation knows to be true.

use super::town::{Call, Label};
use super::{Run, TICK, TURN_TIME, Tally};
use crate::tracking::tests::rig::{amount, request};
use crate::tracking::{Mode, Request};

impl Run {
    pub(super) fn check_service(&mut self, served: &[usize]) {
        assert!(served.starts_with(&self.served), "a waypoint that was served is no longer");
        for &index in &served[self.served.len()..] {
            let (call, (came, left)) = (&self.calls[index], self.stays[index].expect("it skipped a waypoint"));
            assert!(!self.served.contains(&index), "it repeated a waypoint");
            assert!(call.after.is_none_or(|earlier| self.served.contains(&earlier)), "it broke an order rule");
            assert!(left >= self.time - 5.0 * TICK, "it served a waypoint from afar");
            assert!(came <= call.latest + TICK, "it came too late");
            assert!(self.time + 1e-6 >= came.max(call.earliest) + call.dwell, "it left too soon");
            self.served.push(index);
        }
    }

    /// A preview of what is left, stated from this side, must cost what the tracker's own route does.
    pub(super) fn check_against_a_fresh_solve(&mut self) {
        let progress = self.rig.progress();
        let mission = self.mission(amount(&progress.limits_left, "energy"));
        self.rig.send(Request { mode: Mode::Preview, ..request(mission) });
        let fresh = self.rig.ended.pop().unwrap().1.unwrap().best.offer.as_ref().unwrap().route.cost();
        assert!(
            (fresh - progress.time_remaining).abs() < 0.003,
            "the replan costs {}, a fresh solve {fresh}",
            progress.time_remaining
        );
    }

    /// Even with a margin for what the tracker cannot know exactly, there must be no way to finish.
    pub(super) fn check_stop(&self, tally: &mut Tally) {
        let served = self.served.iter().map(|call| 1 << call).sum();
        let label = Label { junction: 0, served, time: self.time + TURN_TIME + 1.0, energy: 0.2 };
        let ways_out = |(road, along, _): (usize, f64, f64)| -> Vec<Label> {
            let (state, length) = (&self.town.roads[road], self.town.length(road));
            let is_clear = |end: usize| {
                let is_behind = |at: &f64| if end == 1 { *at < along } else { *at > along };
                state.closed.is_none() || (!state.obstacles.is_empty() && state.obstacles.iter().all(is_behind))
            };
            let ends = (0..2).filter(|&end| (end == 1 || !state.oneway) && is_clear(end));
            ends.map(|end| self.town.driven(label, road, end, [along, length - along][end])).collect()
        };
        let (progress, anytime) = (self.rig.progress(), |call: &Call| Call { latest: f64::INFINITY, ..call.clone() });
        let energy = amount(&progress.limits_left, "energy").min(self.battery / 1.03 - 0.3);
        let told = progress.explanation.unwrap();
        // Near a junction the poses cannot say which road the vehicle is on, so the stop must be true of one of them.
        let can_finish = |calls: &[Call], energy| {
            let mut roads = self.town.beside(self.at.x, self.at.y).filter(|&(.., off)| off < 2.0);
            roads.all(|road| self.town.can_finish(ways_out(road), calls, self.goal, energy))
        };
        assert!(!can_finish(&self.calls, energy), "it stopped for no reason: {}", told.reason);
        if told.reason.contains("cut off") {
            let is_closed = |id: &u64| self.town.roads[((id - self.first_id) % 100) as usize].closed.is_some();
            assert!(told.closed_edges.iter().all(is_closed), "it blames an open edge");
            assert!(!can_finish(&Vec::from_iter(self.calls.iter().map(anytime)), 1e9), "nothing is cut off");
            tally.cut_off += 1;
        } else if let [(_, least)] = told.least_needed[..] {
            assert!(!can_finish(&self.calls, least - 0.1), "less than {least} Wh would do");
            tally.out_of_energy += 1;
        } else {
            assert!(told.waypoints.iter().any(|&call| self.calls[call].latest.is_finite()), "{}", told.reason);
            tally.too_late += 1;
        }
    }
}
