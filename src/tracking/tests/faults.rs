//! Stale poses, a clock that goes back, a panic, and a restart. See `rig::ladder` for the map.

use super::rig::{Rig, amount, ladder, news, renumbered_ladder, request, rules, to};
use crate::mission::Waypoint;
use crate::terrain::Point;
use crate::terrain::update::{EdgeAction, EdgeNews, Time};
use crate::tracking::{Battery, Fault, Mode, Pose, Request, State};

#[test]
fn a_stale_pose_stops_the_vehicle_until_a_fresh_one_comes() {
    let mut rig = Rig::driving(to(3));
    let stamp = Some(rig.now.clock);
    rig.pass(5.1);
    rig.tracker.pose(rig.now, Pose { stamp, point: Point::new(1.0, 0.0, 0.0), heading: None });
    rig.close(2);
    assert_eq!((rig.progress().state, rig.leg.len(), rig.path.len()), (State::NoPose, 0, 0));
    rig.stand(20.0, 0.0, 0.0);
    assert_eq!((rig.edges(), rig.leg_ends().unwrap()[0]), (vec![1, 5, 7, 8], (20.0, 0.0)));
}

#[test]
fn when_the_clock_goes_back_the_mission_goes_on_and_new_closures_count() {
    let mut rig = Rig::driving(to(3));
    rig.tell(EdgeNews { stamp: Some(rig.now.clock), ..news(EdgeAction::Reopen, 2) });
    rig.drive(50.0, 0.0);
    rig.now.clock = Time(0).plus(1.0);
    rig.poll();
    assert_eq!((rig.progress().state, rig.progress().mission_time), (State::NoPose, 10.0));
    rig.stand(50.0, 0.0, 0.0);
    rig.tell(EdgeNews { stamp: Some(rig.now.clock), ..news(EdgeAction::Block, 2) });
    assert_eq!(rig.edges(), [1, 5, 7, 8]);
}

#[test]
fn what_came_before_the_clock_was_first_heard_counts_from_then() {
    let mut rig = Rig::bare(rules());
    rig.now.clock = Time::default();
    let for_a_minute = |edge| EdgeNews { duration: Some(60.0), ..news(EdgeAction::Block, edge) };
    rig.tell(for_a_minute(2));
    rig.publish(ladder(|_, edge| edge));
    rig.tell(for_a_minute(5));
    rig.tell(EdgeNews { stamp: Some(Time(0).plus(950.0)), ..for_a_minute(3) });
    rig.stand(0.0, 0.0, 0.0);
    rig.send(request(to(3)));
    let closed = |rig: &Rig| rig.tracker.closures().map_or(0, |update| update.edges.len());

    rig.now.clock = Time(0).plus(1000.0);
    rig.poll();
    assert_eq!((rig.progress().mission_time, rig.edges(), closed(&rig)), (0.0, vec![4, 6, 7, 8], 3));
    rig.wait(59.0);
    assert_eq!((rig.edges(), closed(&rig)), (vec![4, 6, 7, 8], 2));
    rig.wait(2.0);
    assert_eq!((rig.edges(), closed(&rig)), (vec![1, 2], 0));
}

#[test]
fn a_closure_from_before_both_the_clock_and_the_graph_counts_from_the_clock() {
    let mut rig = Rig::bare(rules());
    rig.now.clock = Time::default();
    rig.tell(EdgeNews { duration: Some(60.0), ..news(EdgeAction::Block, 2) });
    rig.now.clock = Time(0).plus(1000.0);
    rig.publish(ladder(|_, edge| edge));
    rig.stand(0.0, 0.0, 0.0);
    rig.send(request(to(3)));
    assert_eq!(rig.edges(), [1, 5, 7, 8]);
}

#[test]
fn a_preview_does_not_make_a_wild_pose_believed() {
    let mut rig = Rig::driving(to(4).via(2));
    rig.drive(20.0, 0.0);
    rig.pass(0.1);
    rig.stand(250.0, 0.0, 0.0);
    rig.send(Request { mode: Mode::Preview, ..request(to(5)) });
    assert_eq!((rig.progress().replans, rig.edges()), (0, vec![1, 2, 3]));
}

#[test]
fn a_battery_that_counts_to_100_is_not_taken_for_full_at_1() {
    let mut rig = Rig::driving(to(3));
    for (percentage, state) in [(50.0, State::Driving), (1.0, State::NoRoute)] {
        rig.tracker.battery(rig.now, Battery { voltage: 10.0, charge: f64::NAN, capacity: 10.0, percentage });
        rig.poll();
        assert_eq!(rig.progress().state, state);
    }
}

#[test]
fn a_panic_in_a_search_fails_only_that_goal() {
    let mut rig = Rig::driving(to(3));
    rig.is_slow = true;
    rig.send(request(to(5)));
    let mut has_panicked = false;
    rig.jobs.pop().unwrap().run(&mut |finding| {
        assert!(std::mem::replace(&mut has_panicked, true), "a fault inside the search");
        rig.tracker.found(rig.now, finding);
    });
    rig.poll();
    assert_eq!((rig.ended[1].2.as_ref().unwrap().fault, rig.edges()), (Fault::Internal, vec![1, 2]));
}

#[test]
fn a_restored_mission_waits_for_resume_and_keeps_its_progress_and_the_closures() {
    let mut rig = Rig::driving(to(4).via(2).waypoint(Waypoint::at(7).after(2)).limit("energy", 20.0));
    rig.close(7);
    let saves = rig.saves;
    rig.drive(125.0, 0.0);
    assert!(rig.saves > saves);
    let searches = rig.searches;
    rig.now.clock = Time(0).plus(1100.0);
    rig.restart();
    rig.publish(renumbered_ladder(|id| id + 10, |_, edge| edge));
    rig.stand(125.0, 0.0, 0.0);
    assert_eq!((rig.progress().state, rig.leg.len(), rig.searches - searches), (State::Paused, 0, 0));
    rig.tracker.resume(rig.now).unwrap();
    rig.poll();
    let progress = rig.progress();
    assert_eq!((progress.served, progress.mission_time), (vec![0], 100.0));
    assert_eq!((rig.edges(), amount(&progress.limits_left, "energy")), (vec![12, 18, 18, 13], 15.0));
    assert_eq!(rig.tracker.closures().unwrap().edges[0].edge, Some(17));
    assert!(Rig::on(ladder(|_, edge| edge)).tracker.resume(rig.now).is_err());
}

#[test]
fn a_battery_is_read_from_whichever_figures_it_gives() {
    let nan = f64::NAN;
    let energy =
        |voltage, charge, capacity, percentage, full| Battery { voltage, charge, capacity, percentage }.energy(full);
    assert_eq!(energy(24.0, 2.0, nan, nan, 0.0), Some(48.0));
    assert_eq!(energy(24.0, 0.0, 10.0, 0.5, 0.0), Some(120.0));
    assert_eq!(energy(nan, nan, nan, 50.0, 300.0), Some(150.0));
    assert_eq!(energy(24.0, 0.0, 10.0, nan, 0.0), Some(0.0));
    assert_eq!(energy(24.0, 0.0, 0.0, 0.5, 0.0), None);
}
