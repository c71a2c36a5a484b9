"""Bad numbers, floods and absurd maps never end the planner or yield a wrong path. The map is `valley`."""

import math

import pytest
from antroute.action import PlanMission
from antroute.msg import Edge, EdgeUpdate, GraphUpdate, MissionStatus, TerrainGraph, Vertex, Waypoint
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Point
from planner import PREVIEW, Planner, Result, amounts, mission, passes, place, points, valley
from rclpy.qos import DurabilityPolicy, QoSProfile

BAD = [math.nan, math.inf, -1.0]


def test_bad_numbers_are_refused_wherever_they_stand(ros, planner):
    planner.plan("lake")
    for index, bad in enumerate(BAD):
        costs = amounts({"energy": bad})
        for fields in [{"costs": costs}, {"reverse_costs": costs}, {"confidence": bad}, {"speed_limit": bad}]:
            graph = valley()
            graph.edges.append(Edge(id=9, to_id=2, **fields))
            assert planner.load(graph).level == DiagnosticStatus.ERROR, fields
            source = f"{index} {fields}"
            closure = EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=2)
            planner.update(closure, EdgeUpdate(edge_id=1, **fields), source=source)
            assert planner.receipt(source).level == DiagnosticStatus.ERROR, fields
        goals = [mission("lake", min_confidence=bad), mission("lake", time_limit=bad)]
        goals += [mission(via=[Waypoint(place=place("lake"), **{field: bad})]) for field in ("earliest", "dwell")]
        for goal in goals:
            assert planner.send(goal).result().error_code == Result.INVALID_GOAL, goal
    planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK, nearest=True, position=Point(x=math.nan)), source="lost")
    assert planner.receipt("lost").level == DiagnosticStatus.ERROR
    planner.place(1, 0)
    assert (list(planner.status.edges_ahead), planner.status.replans) == ([1, 2], 0)


def test_edges_of_no_length_and_huge_distances_make_a_bounded_path(ros):
    planner = Planner(ros)
    vertices = [Vertex(id=id, x=x) for id, x in enumerate([0.0, 0.0, 1e9, 1e9])]
    planner.load(TerrainGraph(vertices=vertices, edges=[Edge(from_id=id, to_id=id + 1) for id in range(3)]))
    planner.place(0, 0)
    assert planner.plan(3, via=[1]).error_code == Result.NONE
    ros.until(lambda: planner.leg.poses and planner.path.poses, "the path")
    for path in (planner.leg, planner.path):
        assert len(path.poses) <= 5000 and points(path)[-1] == (1e9, 0)


def test_every_goal_of_a_flood_is_answered(ros):
    planner = Planner(ros, max_goals=2)
    planner.load(valley())
    deep = QoSProfile(depth=200)
    planner.client = type(planner.client)(
        ros.node, PlanMission, "plan_mission", goal_service_qos_profile=deep, result_service_qos_profile=deep
    )
    ros.until(planner.client.server_is_ready, "the action")
    sent = [planner.client.send_goal_async(mission("lake", start="camp", mode=PREVIEW)) for _ in range(200)]
    results = [ros.result(ros.result(goal).get_result_async()).result for goal in sent]
    assert all(result.error_code == Result.BUSY or result.route.cost == 20 for result in results)
    assert results[0].error_code == planner.plan("lake", start="camp").error_code == Result.NONE


@pytest.mark.parametrize("durability", [DurabilityPolicy.VOLATILE, DurabilityPolicy.TRANSIENT_LOCAL])
def test_the_last_of_many_updates_without_stamps_holds(ros, planner, durability):
    planner.plan("lake")
    qos = QoSProfile(depth=1000, durability=durability)
    updates = ros.publisher(GraphUpdate, "terrain_graph_updates", qos, listeners=2)
    for action in [EdgeUpdate.REOPEN, EdgeUpdate.BLOCK] * 499:
        updates.publish(GraphUpdate(edges=[EdgeUpdate(action=action, edge_id=2)]))
    updates.publish(GraphUpdate(source="the last"))
    planner.receipt("the last")
    ros.until(lambda: passes(planner.path, 100, -80), "the path by the ford")
    planner.place(1, 0)
    assert (planner.status.state, list(planner.status.edges_ahead)) == (MissionStatus.DRIVING, [3, 4])
