//! Goals from their request to their end. See `rig::ladder` for the map.

use super::rig::{Rig, ladder, request, rules, to};
use crate::mission::{Mission, Status};
use crate::tracking::{Fault, GoalId, Mode, Request, Rules, State};

fn ends(rig: &Rig) -> Vec<(GoalId, Option<Fault>)> {
    rig.ended.iter().map(|(goal, _, failure)| (*goal, failure.as_ref().map(|failure| failure.fault))).collect()
}

fn in_mode(mode: Mode, mission: Mission) -> Request {
    Request { mode, ..request(mission) }
}

#[test]
fn a_goal_that_cannot_be_searched_for_fails_at_once() {
    let mut rig = Rig::bare(Rules { max_goals: 1, ..rules() });
    rig.is_slow = true;
    rig.send(request(to(3)));
    rig.publish(ladder(|_, edge| edge));
    rig.send(request(to(3)));
    rig.stand(0.0, 0.0, 0.0);
    (0..3).for_each(|attempt| _ = rig.send(request(to(if attempt == 0 { 99 } else { 3 }))));
    let faults = [(1, Fault::NoGraph), (2, Fault::NoPose), (3, Fault::InvalidGoal), (5, Fault::Busy)];
    assert_eq!(ends(&rig), faults.map(|(goal, fault)| (goal, Some(fault))));
}

#[test]
fn a_mission_is_replaced_only_by_one_that_has_a_route() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.send(in_mode(Mode::Track, to(3)));
    rig.send(request(to(4).limit("energy", 1.0)));
    rig.send(in_mode(Mode::Preview, to(5)));
    assert_eq!((rig.progress().mission_id, rig.edges()), (1, vec![1, 2]));
    rig.send(in_mode(Mode::Track, to(2)));
    rig.drive(100.0, 0.0);
    assert_eq!(ends(&rig), [(2, Some(Fault::NoRoute)), (3, None), (1, Some(Fault::Preempted)), (4, None)]);
}

#[test]
fn an_older_goal_that_is_solved_later_does_not_replace_a_newer_one() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.is_slow = true;
    rig.send(request(to(3)));
    rig.send(request(to(5)));
    rig.jobs.reverse();
    rig.work();
    assert_eq!((ends(&rig), rig.edges()), (vec![(1, Some(Fault::Preempted)), (2, None)], vec![4]));
}

#[test]
fn cancelling_a_tracked_goal_stops_the_vehicle_and_clearing_ends_the_searches_too() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    let goal = rig.send(in_mode(Mode::Track, to(3)));
    rig.tracker.cancel(rig.now, goal);
    rig.is_slow = true;
    rig.send(request(to(3)));
    assert_eq!((rig.progress().state, rig.leg.len()), (State::Idle, 0));
    rig.tracker.clear(rig.now);
    rig.work();
    assert_eq!((ends(&rig), rig.leg.len()), (vec![(1, Some(Fault::Canceled)), (2, Some(Fault::Canceled))], 0));
}

#[test]
fn an_answer_holds_on_the_newest_graph() {
    for reopens in [false, true] {
        let mut rig = Rig::on(ladder(|id, edge| if id == 5 || (reopens && id == 2) { edge.blocked() } else { edge }));
        rig.is_slow = true;
        rig.send(in_mode(Mode::Preview, to(3)));
        if reopens {
            rig.reopen(2)
        } else {
            rig.close(2)
        }
        (0..2).for_each(|_| rig.work());
        let best = &rig.ended[0].1.as_ref().unwrap().best;
        let expected: &[u64] = if reopens { &[1, 2] } else { &[4, 6, 7, 8] };
        assert_eq!((best.plan.status, best.offer.as_ref().unwrap().route.edges()), (Status::Optimal, expected));
    }
}

#[test]
fn a_chosen_alternative_is_kept_for_as_long_as_it_holds() {
    let mut rig = Rig::on(ladder(|id, edge| if id == 5 || id == 3 { edge.blocked() } else { edge }));
    rig.send(Request { alternatives: 2, ..in_mode(Mode::Preview, to(3)) });
    let id = rig.ended[0].1.as_ref().unwrap().alternatives[0].id;
    rig.send(Request { route_id: Some(id), ..request(to(4)) });
    rig.send(Request { route_id: Some(id), ..request(to(3)) });
    rig.reopen(3);
    assert_eq!((ends(&rig)[1], rig.edges()), ((2, Some(Fault::InvalidGoal)), vec![4, 6, 7, 8]));
    rig.close(6);
    assert_eq!(rig.edges(), [1, 2]);
}

#[test]
fn a_mission_with_a_start_needs_no_pose_and_goes_from_the_vehicle_once_there_is_one() {
    let mut rig = Rig::bare(rules());
    rig.publish(ladder(|_, edge| edge));
    rig.send(request(Mission::between(2, 4)));
    assert_eq!(rig.leg_ends(), Some([(100.0, 0.0), (300.0, 0.0)]));
    rig.stand(200.0, 100.0, -90.0);
    assert_eq!(rig.edges(), [8, 3]);
}

#[test]
fn a_tracked_goal_hears_of_its_route_and_the_scene_and_the_log_follow_the_mission() {
    let mut rig = Rig::on(ladder(|_, edge| edge));
    rig.send(in_mode(Mode::Track, to(3).via(2)));
    assert!(rig.feedback.ends_with(&[(1, vec![1, 2], false), (1, vec![1, 2], true)]), "{:?}", rig.feedback);
    rig.drive(100.0, 0.0);
    rig.close(2);
    assert_eq!(rig.log, ["served waypoint 0", "replanned, because edge 2 on the route is closed"]);
    let scene = rig.scene.unwrap();
    let pins: Vec<_> = scene.waypoints.iter().map(|pin| (pin.waypoint, pin.point.x, pin.served)).collect();
    assert_eq!((pins, scene.route.last()), (vec![(0, 100.0, true)], scene.goal.as_ref()));
    assert!(scene.route.iter().any(|point| point.y == 100.0));
}
