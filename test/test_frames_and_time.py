"""Poses and goals in other frames, the pose sources, and simulated time."""

import math

import pytest
from antroute.msg import EdgeUpdate, MissionStatus, Place, Waypoint
from builtin_interfaces.msg import Time
from geometry_msgs.msg import (
    Point,
    PoseStamped,
    PoseWithCovariance,
    PoseWithCovarianceStamped,
    Transform,
    TransformStamped,
    Vector3,
)
from harness import BEST_EFFORT, LATCHED
from nav_msgs.msg import Odometry
from planner import PREVIEW, Planner, Result, passes, place, points, pose, valley
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import NavSatFix
from std_msgs.msg import Header

TFMessage = pytest.importorskip("tf2_msgs.msg").TFMessage


def link(parent, child, x, y, heading=0.0):
    transform = Transform(translation=Vector3(x=float(x), y=float(y)), rotation=pose(0, 0, heading).orientation)
    return TFMessage(
        transforms=[TransformStamped(header=Header(frame_id=parent), child_frame_id=child, transform=transform)]
    )


def repeat(ros, topic, message):
    publisher = ros.publisher(type(message), topic, BEST_EFFORT)
    return ros.every(0.05, lambda: publisher.publish(message))


def start(ros, graph=None, **parameters):
    planner = Planner(ros, remap={"/tf": "tf", "/tf_static": "tf_static", "/clock": "clock"}, **parameters)
    planner.load(graph or valley())
    return planner


def test_odometry_goals_and_closures_are_moved_by_the_map_to_odom_offset(ros):
    planner = start(ros)
    repeat(
        ros, "odom", Odometry(header=Header(frame_id="odom"), pose=PoseWithCovariance(pose=pose(10, 0, -math.pi / 2)))
    )
    result = ros.until(lambda: (tried := planner.plan("lake")) and '"odom"' in tried.error_msg and tried, "a refusal")
    assert result.error_code == Result.NO_POSE

    # odom lies at (50, -10) with its x pointing north, so (x, y) in it is (50 - y, x - 10) on the map.
    repeat(ros, "tf", link("map", "odom", 50, -10, math.pi / 2))
    planner.await_pose(50, 0)
    assert planner.status.pose.orientation.z == pytest.approx(0, abs=1e-9)
    path = points(planner.plan(Place(x=10.0, y=-200.0, frame_id="odom")).route.path)
    assert path[0] == pytest.approx((50, 0)) and path[-1] == pytest.approx((250, 0))

    obstacle = EdgeUpdate(action=EdgeUpdate.BLOCK, nearest=True, position=Point(x=10.0, y=-100.0))
    planner.update(obstacle, header=Header(frame_id="odom"))
    ros.until(lambda: passes(planner.path, 100, -80), "a path over the ford")

    result = planner.plan(Place(x=1.0, frame_id="moon"))
    assert result.error_code == Result.UNKNOWN_FRAME and "moon" in result.error_msg


def test_tf_is_preferred_to_a_pose_topic(ros):
    planner = start(ros)
    planner.place(0, 0)
    ros.publisher(TFMessage, "tf_static", LATCHED).publish(link("map", "odom", 100, 0))
    repeat(ros, "tf", link("odom", "base_link", 20, 0))
    planner.await_pose(120, 0)


def test_a_satellite_fix_goes_through_the_datum(ros):
    graph = valley()
    graph.has_datum = True
    planner = start(ros, graph)
    # On the equator a thousandth of a degree of longitude is 111.32 m.
    repeat(ros, "fix", NavSatFix(latitude=0.0, longitude=0.001))
    planner.await_pose(111.32, 0, within=0.01)
    assert points(planner.plan(Place(longitude=0.002)).route.path)[-1] == pytest.approx((222.64, 0), abs=0.01)


def test_a_nan_pose_is_not_taken_and_silence_stops_the_vehicle(ros):
    planner = start(ros, pose_timeout=2.0)
    planner.place(0, 0)
    planner.plan("lake")
    ros.until(lambda: planner.leg.poses, "a leg")
    planner.pose = PoseStamped(pose=pose(math.nan, 0))
    assert "stale" in planner.await_state(MissionStatus.NO_POSE).message
    ros.until(lambda: not planner.leg.poses, "the leg to be withdrawn")
    assert all(math.isfinite(x) for path in planner.legs + planner.paths for x, _ in points(path))
    planner.place(5, 0)
    planner.await_state(MissionStatus.DRIVING)


class Simulator:
    """Publishes /clock, which moves only when it is told to."""

    def __init__(self, ros, planner):
        self.ros, self.planner, self.clock = ros, planner, Clock()
        repeat(ros, "clock", self.clock)

    def set(self, seconds):
        self.clock.clock = Time(sec=seconds)
        self.ros.until(lambda: self.planner.status.header.stamp.sec == seconds, f"the time {seconds}")


def test_amcl_may_be_silent_at_rest(ros):
    planner = start(ros, use_sim_time=True)
    simulator = Simulator(ros, planner)
    simulator.set(100)
    amcl = PoseWithCovarianceStamped(
        header=Header(stamp=Time(sec=50), frame_id="map"), pose=PoseWithCovariance(pose=pose(30, 0))
    )
    ros.publisher(PoseWithCovarianceStamped, "amcl_pose", LATCHED).publish(amcl)
    planner.await_pose(30, 0)
    simulator.set(1000)
    assert planner.plan("lake").error_code == Result.NONE


def test_windows_and_staleness_follow_a_simulated_clock_that_pauses(ros):
    planner = start(ros, use_sim_time=True, pose_timeout=0.1)
    simulator = Simulator(ros, planner)
    simulator.set(1000)
    planner.place(0, 0)

    # All of this happens while the clock stands still, and the search is not held up by that.
    assert planner.plan("lake", via=[Waypoint(place=place("camp"), earliest_time=Time(sec=1030))]).route.cost == 50
    planner.await_state(MissionStatus.WAITING)
    planner.pose_timer.cancel()
    heartbeats = len(planner.statuses)
    ros.until(lambda: len(planner.statuses) > heartbeats + 20, "a second of heartbeats")
    assert (planner.status.state, planner.status.mission_time) == (MissionStatus.WAITING, 0)
    assert not planner.leg.poses

    simulator.set(1029)
    planner.await_state(MissionStatus.NO_POSE)
    planner.pose_timer.reset()
    assert planner.await_state(MissionStatus.WAITING).mission_time == 29
    simulator.set(1031)
    assert list(planner.await_state(MissionStatus.DRIVING).served) == [0]
    ros.until(lambda: planner.leg.poses and planner.leg.header.stamp.sec == 1031, "a leg stamped in simulated time")


def test_a_pose_from_before_the_clock_jumped_back_is_not_used(ros):
    planner = start(ros, use_sim_time=True)
    simulator = Simulator(ros, planner)
    simulator.set(1000)
    ros.publisher(PoseStamped, "pose", LATCHED, listeners=3).publish(PoseStamped(pose=pose(50, 0)))
    planner.await_pose(50, 0)
    simulator.set(5)
    assert planner.plan("lake", mode=PREVIEW).error_code == Result.NO_POSE
    planner.place(0, 0)
    assert planner.plan("lake", mode=PREVIEW).route.cost == 20
