"""A mission while the world changes: bursts, every QoS, stops, a restart, two vehicles. The map is `valley`."""

import json
import signal

import pytest
from antroute.msg import EdgeUpdate, GraphUpdate, MissionStatus, TerrainGraph, Waypoint
from geometry_msgs.msg import Point
from planner import Planner, named, passes, place, points, valley
from rclpy.duration import Duration
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import BatteryState
from std_srvs.srv import Trigger
from tolls import TollRoad

RIDGE, FORD = [1, 2], [3, 4]


def await_route(planner, edges):
    planner.ros.until(lambda: list(planner.status.edges_ahead) == edges, f"the route {edges}")


def await_stop(planner):
    planner.await_state(MissionStatus.NO_ROUTE)
    planner.ros.until(lambda: not planner.leg.poses and not planner.path.poses, "an empty leg and path")


def test_a_burst_of_a_thousand_updates_loses_none(ros):
    planner = Planner(ros)
    road = TollRoad(planner)
    planner.place(0, 0)
    assert planner.plan("near").error_code == 0
    road.set_tolls(3)
    planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=road.SHORTCUT))
    await_route(planner, road.DETOUR)
    road.await_tolls(3)
    assert planner.status.replans == 1


@pytest.mark.parametrize("reliability", [ReliabilityPolicy.RELIABLE, ReliabilityPolicy.BEST_EFFORT])
@pytest.mark.parametrize("durability", [DurabilityPolicy.VOLATILE, DurabilityPolicy.TRANSIENT_LOCAL])
def test_graphs_and_updates_arrive_with_any_qos(ros, durability, reliability):
    qos = QoSProfile(depth=10, durability=durability, reliability=reliability)
    graphs = ros.node.create_publisher(TerrainGraph, "terrain_graph", qos)
    updates = ros.node.create_publisher(GraphUpdate, "terrain_graph_updates", qos)
    closure = GraphUpdate(edges=[EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=2, stamp=ros.now())])

    def publish():
        graphs.publish(valley())
        updates.publish(closure)

    # Only a reliable, latched publisher can be sure that one message, sent before the planner starts, arrives.
    publish()
    if (durability, reliability) != (DurabilityPolicy.TRANSIENT_LOCAL, ReliabilityPolicy.RELIABLE):
        ros.every(0.3, publish)
    planner = Planner(ros)
    ros.until(lambda: planner.status.has_graph, "the graph")
    planner.place(0, 0)
    assert planner.plan("lake").error_code == 0
    await_route(planner, FORD)


def test_it_stops_says_why_and_goes_on_when_the_closure_lapses(ros, planner):
    planner.plan("lake", via=["mine"])
    planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=5))
    await_stop(planner)
    told = ros.until(lambda: planner.status.explanation.closed_edges and planner.status.explanation)
    assert (list(told.waypoints), list(told.closed_edges), list(told.droppable)) == ([0], [5], [0])
    assert "mine" in told.reason
    planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=5, duration=0.5))
    await_route(planner, [*RIDGE, 5, 5])
    ros.until(lambda: planner.leg.poses, "a leg")


def test_a_vehicle_on_the_closed_edge_leaves_away_from_the_obstacle(ros, planner):
    planner.plan("lake")
    planner.drive((40, 0))
    planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=1, position=Point(x=70.0)))
    await_route(planner, [1, *FORD])
    ros.until(lambda: passes(planner.path, 100, -80), "the path by the ford")
    assert points(planner.path)[0] == (40, 0) and not passes(planner.path, 45, 0)


def test_a_draining_battery_changes_the_route_and_then_stops_the_vehicle(ros, planner):
    planner.plan("lake")
    battery = ros.publisher(BatteryState, "battery_state", listeners=2)
    battery.publish(BatteryState(voltage=10.0, charge=1.0))
    await_route(planner, FORD)
    battery.publish(BatteryState(voltage=10.0, charge=0.3))
    await_stop(planner)
    assert named(ros.until(lambda: planner.status.explanation.least_needed)) == {"energy": 4}
    battery.publish(BatteryState(voltage=10.0, charge=10.0))
    await_route(planner, RIDGE)


def test_the_mission_and_the_closures_survive_kill_9_and_wait_for_resume(ros, tmp_path):
    file = tmp_path / "state.json"
    first = Planner(ros, state_file=file)
    first.load(valley())
    first.place(0, 0)
    first.plan("mine", via=["ridge"], limits={"energy": 50})
    first.drive((100, 0))
    first.block(2)
    await_route(first, [1, *FORD, 5])

    def is_stored():
        state = json.loads(file.read_text())["state"]
        return state["closures"] and state["mission"]["served"]

    ros.until(is_stored, "the state file")
    first.program.stop(signal.SIGKILL)
    first.pose_timer.cancel()

    # In another namespace, so that nothing that the first left on the wire can help.
    second = Planner(ros, namespace="again", state_file=file)
    second.load(valley())
    second.place(100, 0)
    assert (second.status.state, list(second.status.served)) == (MissionStatus.PAUSED, [0])
    assert not any(leg.poses for leg in second.legs)
    assert ros.call(Trigger, "again/resume").success
    await_route(second, [1, *FORD, 5])
    assert named(second.status.limits_left) == {"energy": 41}


def vehicle(ros, name, x):
    planner = Planner(ros, namespace=name, remap={"terrain_graph_updates": f"{ros.namespace}/roads"})
    planner.load(valley())
    planner.place(x, 0)
    return planner


def test_one_report_reroutes_every_vehicle_and_reaches_a_late_joiner(ros):
    east, west = vehicle(ros, "east", 0), vehicle(ros, "west", 200)
    east.plan("lake")
    west.plan("camp")
    # Two of each planner's subscriptions match this publisher.
    east.updates = ros.publisher(GraphUpdate, east.updates_topic, listeners=4)
    east.block(2)
    await_route(east, FORD)
    await_route(west, FORD[::-1])

    ros.node.destroy_publisher(east.updates)
    late = vehicle(ros, "late", 0)
    late.plan("lake")
    await_route(late, FORD)
    late.updates = ros.publisher(GraphUpdate, late.updates_topic, listeners=6)
    late.reopen(2)
    for planner, route in [(east, RIDGE), (west, RIDGE[::-1]), (late, RIDGE)]:
        await_route(planner, route)


def test_two_vehicles_meet_at_an_absolute_time(ros):
    meeting = ros.node.get_clock().now() + Duration(seconds=1000)
    for name, x in [("east", 0), ("west", 300)]:
        planner = vehicle(ros, name, x)
        planner.plan(via=[Waypoint(place=place("ridge"), earliest_time=meeting.to_msg())])
        status = planner.await_state(MissionStatus.DRIVING)
        began = status.header.stamp.sec + status.header.stamp.nanosec / 1e9 - status.mission_time
        assert began + status.schedule[0].departure == pytest.approx(meeting.nanoseconds / 1e9, abs=2)
