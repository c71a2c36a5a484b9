"""The planner's action and topics. The routes are worked out on the drawing in `planner.valley`."""

import math
import random
import signal

import pytest
from action_msgs.msg import GoalStatus
from action_msgs.srv import CancelGoal
from antroute.action import PlanMission
from antroute.msg import Edge, EdgeUpdate, MissionStatus, Place, TerrainGraph, Vertex, Waypoint
from antroute.srv import EditMission
from diagnostic_msgs.msg import DiagnosticStatus, KeyValue
from geometry_msgs.msg import Point
from planner import PREVIEW, TRACK, Planner, Result, amounts, mission, named, passes, place, points, valley
from std_srvs.srv import Trigger

RIDGE, FORD = (100, 0), (100, -80)


def maze(size=150):
    """A complete graph with random costs. Visiting all of it within a limit takes far longer than any test to prove."""
    draw = random.Random(1)
    pairs = [(a, b) for a in range(size) for b in range(a)]
    costs = (amounts({"duration": draw.randint(50, 99), "energy": draw.randint(50, 99)}) for _ in pairs)
    return TerrainGraph(
        vertices=[Vertex(id=id, x=10.0 * id, y=float(id * id % 97)) for id in range(size)],
        edges=[Edge(from_id=a, to_id=b, costs=cost) for (a, b), cost in zip(pairs, costs, strict=True)],
    )


def test_a_destination_alone_sends_the_vehicle_there(ros, planner):
    goal = planner.send(PlanMission.Goal(goal=Place(name="lake")))
    result = goal.result()
    assert (goal.status, result.error_code, result.status) == (GoalStatus.STATUS_SUCCEEDED, Result.NONE, "optimal")
    route = result.route
    assert (list(route.vertices), list(route.edges), route.cost, route.bound) == ([0, 1, 2], [1, 2], 20, 20)
    assert named(route.totals)["energy"] == 18
    planner.await_state(MissionStatus.DRIVING)
    ros.until(lambda: planner.path.poses and planner.leg.poses, "the path")
    assert planner.path.header.frame_id == "map"
    assert points(planner.path)[0] == (0, 0) and points(planner.path)[-1] == (200, 0)


def test_a_preview_moves_nothing(planner):
    goal = planner.send(mission("lake", limits={"energy": 10}, mode=PREVIEW))
    result = goal.result()
    assert (list(result.route.edges), result.route.cost) == ([3, 4], 30)
    assert passes(result.route.path, *FORD)
    planner.ros.until(lambda: goal.feedback, "feedback")
    assert goal.feedback[-1].searching and goal.feedback[-1].route.cost == 30
    planner.place(1, 0)
    assert planner.status.state == MissionStatus.IDLE and not any(path.poses for path in planner.paths + planner.legs)


def test_a_tracked_goal_reports_progress_and_ends_on_arrival(ros, planner):
    goal = planner.send(mission("lake", via=["ridge"], mode=TRACK))
    ros.until(lambda: planner.leg.poses, "a leg")
    assert points(planner.leg)[-1] == RIDGE
    planner.drive(RIDGE, (160, 0))
    ros.until(lambda: goal.feedback and list(goal.feedback[-1].progress.served) == [0], "feedback of the waypoint")
    assert not goal.future.done()
    planner.drive((200, 0))
    result = goal.result()
    assert (goal.status, result.progress.state) == (GoalStatus.STATUS_SUCCEEDED, MissionStatus.DONE)
    ros.until(lambda: not planner.leg.poses, "the leg to be withdrawn")


def test_cancelling_a_tracked_goal_stops_the_vehicle(ros, planner):
    goal = planner.send(mission("lake", mode=TRACK))
    ros.until(lambda: planner.leg.poses, "a leg")
    assert len(goal.cancel().goals_canceling) == 1
    assert (goal.result().error_code, goal.status) == (Result.CANCELED, GoalStatus.STATUS_CANCELED)
    ros.until(lambda: not planner.leg.poses and not planner.path.poses, "empty paths")
    assert goal.cancel().return_code == CancelGoal.Response.ERROR_GOAL_TERMINATED


def test_a_long_search_blocks_nothing_and_is_cancelled_alone(ros):
    planner = Planner(ros, max_goals=2, threads=1)
    planner.load(maze())
    hard = mission(start=0, via=range(1, 150), limits={"energy": 149 * 60}, mode=PREVIEW, time_limit=600.0)
    first = planner.send(hard)
    assert planner.plan(1, start=0, mode=PREVIEW).status == "optimal"
    second = planner.send(hard)
    assert planner.plan(1, start=0, mode=PREVIEW).error_code == Result.BUSY
    first.cancel()
    assert (first.result().error_code, first.status) == (Result.CANCELED, GoalStatus.STATUS_CANCELED)
    assert not second.future.done()


def test_a_new_mission_preempts_the_old_only_once_it_has_a_route(ros, planner):
    old = planner.send(mission("lake", mode=TRACK))
    planner.await_state(MissionStatus.DRIVING)
    refused = planner.plan("mine", limits={"energy": 1})
    assert (refused.error_code, refused.status) == (Result.NO_ROUTE, "infeasible")
    assert named(refused.explanation.least_needed) == {"energy": 5}
    assert not old.future.done() and points(planner.path)[-1] == (200, 0)
    assert planner.plan("ford").error_code == Result.NONE
    assert (old.result().error_code, old.status) == (Result.PREEMPTED, GoalStatus.STATUS_ABORTED)
    ros.until(lambda: points(planner.path)[-1:] == [FORD], "the new path")


def test_a_closure_changes_the_path_but_not_what_was_served(ros, planner):
    planner.plan("mine", via=[(40, 0)])
    planner.drive((40, 0), (60, 0))
    ros.until(lambda: list(planner.status.served) == [0], "the waypoint to be served")
    planner.block(2)
    ros.until(lambda: passes(planner.path, *FORD), "a path over the ford")
    assert math.dist(points(planner.path)[0], (60, 0)) < 1
    status = ros.until(lambda: planner.status.replans and planner.status, "the replan to show")
    assert (list(status.served), list(status.schedule), list(status.edges_ahead)) == ([0], [], [1, 3, 4, 5])


def test_a_closure_that_leaves_no_route_stops_the_vehicle_until_it_is_lifted(ros, planner):
    planner.plan("mine")
    planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK, nearest=True, position=Point(x=250.0, y=3.0)))
    ros.until(lambda: list(planner.status.explanation.closed_edges) == [5], "an explanation")
    assert planner.status.state == MissionStatus.NO_ROUTE
    ros.until(lambda: not planner.path.poses and not planner.leg.poses, "empty paths")
    planner.reopen(5)
    ros.until(lambda: passes(planner.path, 300, 0), "the path to return")


def test_bad_goals_fail_with_a_sentence(planner):
    cases = [
        (mission("nowhere"), "nowhere"),
        (mission(99), "99"),
        (mission(), "neither a goal nor a waypoint"),
        (mission(via=[Place()]), "waypoints[0]"),
        (mission(Place(id=2, name="ford")), "several ways"),
        (mission(Place(kind=Place.ID, name="ford")), "another kind"),
        (mission(Place(kind=9)), "kind 9"),
        (mission((math.nan, 0)), "goal"),
        (mission("lake", minimize="enrgy"), "energy"),
        (mission("lake", limits={"energi": 5}), "energy"),
        (mission("lake", limits={"energy": math.nan}), "energy"),
        (mission("lake", strategy="bees"), "bees"),
        (mission("lake", time_limit=-1.0), "time_limit"),
        (mission("lake", mode=7), "mode 7"),
        (mission("lake", round_trip=True), "round trip"),
        (mission("lake", extras=[KeyValue(key="hurry")]), "hurry"),
        (mission(via=["lake"] * 1001), "1001 waypoints"),
    ]
    for bad, clue in cases:
        goal = planner.send(bad)
        result = goal.result()
        assert (goal.status, result.error_code) == (GoalStatus.STATUS_ABORTED, Result.INVALID_GOAL), clue
        assert clue in result.error_msg
    assert planner.plan("lake").error_code == Result.NONE


def test_a_goal_before_any_graph_or_pose_fails_at_once(ros):
    planner = Planner(ros)
    result = planner.plan("lake")
    assert result.error_code == Result.NO_GRAPH and "graph" in result.error_msg
    planner.load(valley())
    result = planner.plan("lake")
    assert result.error_code == Result.NO_POSE and "base_link" in result.error_msg
    assert planner.plan("lake", start="camp", mode=PREVIEW).route.cost == 20


def test_no_zero_is_a_trap(planner):
    graph = valley()
    graph.edges[0].costs += amounts({"risk": 1})
    planner.load(graph)
    assert list(planner.plan(0, start=2, limits={"risk": 0}, mode=PREVIEW).route.vertices) == [2, 3, 0]
    for has_latest, status in [(False, "optimal"), (True, "infeasible")]:
        assert planner.plan(via=[Waypoint(place=place("lake"), has_latest=has_latest)], mode=PREVIEW).status == status


def test_windows_order_rules_and_round_trips_reach_the_solver(planner):
    ford = Waypoint(place=place("ford"), earliest=50.0, dwell=4.0, after=[place("lake")])
    route = planner.plan(via=[ford, "lake"], round_trip=True, mode=PREVIEW).route
    assert [(visit.waypoint, visit.arrival, visit.departure) for visit in route.visits] == [(1, 20, 20), (0, 35, 54)]
    assert (route.cost, route.vertices[-1]) == (69, 0)


def test_an_alternative_can_be_chosen_and_a_doubtful_edge_has_a_fallback(ros, planner):
    planner.update(EdgeUpdate(edge_id=2, confidence=0.5), source="scout")
    assert planner.receipt("scout").level == DiagnosticStatus.OK
    result = planner.plan("lake", alternatives=2, fallbacks=True, mode=PREVIEW)
    [other], [fallback] = result.alternatives, result.fallbacks
    assert (result.route.confidence, list(other.edges)) == (pytest.approx(0.5), [3, 4])
    assert (fallback.edge_id, list(fallback.route.edges)) == (2, [1, 3, 4])
    assert list(planner.plan("lake", min_confidence=0.8, mode=PREVIEW).route.edges) == [3, 4]
    assert list(planner.plan("lake", route_id=other.id).route.edges) == [3, 4]
    ros.until(lambda: passes(planner.path, *FORD), "the chosen path")


def test_the_mission_can_be_edited_and_cleared(ros, planner):
    assert not ros.call(EditMission, "edit_mission", EditMission.Request(remove=[0])).success
    planner.plan("lake")
    assert ros.call(EditMission, "edit_mission", EditMission.Request(add=[Waypoint(place=place("ford"))])).success
    ros.until(lambda: passes(planner.path, *FORD), "a path through the new waypoint")
    assert ros.call(Trigger, "clear_mission").success
    ros.until(lambda: not planner.path.poses and planner.status.state == MissionStatus.IDLE, "no mission")


def test_a_bad_graph_or_update_is_refused_whole(planner):
    broken = valley()
    broken.edges[0].to_id = 99
    receipt = planner.load(broken)
    assert receipt.level == DiagnosticStatus.ERROR and "vertex 99" in receipt.message
    planner.update(*(EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=id) for id in (1, 77)), source="scout")
    assert "77" in planner.receipt("scout").message
    assert list(planner.plan("lake").route.edges) == [1, 2]


def test_the_result_of_an_unknown_goal_is_unknown(ros, planner):
    response = ros.call(PlanMission.Impl.GetResultService, "plan_mission/_action/get_result")
    assert response.status == GoalStatus.STATUS_UNKNOWN


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_vehicle_and_ends_the_node_cleanly(ros, planner, how):
    goal = planner.send(mission("lake", mode=TRACK))
    ros.until(lambda: planner.leg.poses, "a leg")
    planner.place(1, 0)
    planner.program.process.send_signal(how)
    assert goal.result().error_code == Result.SHUT_DOWN
    ros.until(lambda: not planner.leg.poses, "the leg to be withdrawn")
    assert planner.program.process.wait(60) == 0
