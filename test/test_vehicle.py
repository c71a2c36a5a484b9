"""The follower, the simulator and the lidar's lookout, with this test in the planner's place."""

import math
import re
import signal
import time

import pytest
from antroute.msg import EdgeUpdate, GraphUpdate, MissionStatus
from geometry_msgs.msg import PoseStamped, Transform, TransformStamped, Twist, Vector3
from harness import LATCHED, ROOT
from nav_msgs.msg import Odometry, Path
from planner import pose
from rcl_interfaces.srv import GetParameters, ListParameters
from rclpy.parameter import parameter_value_to_python
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

MAP = Header(frame_id="map")


def path(*corners):
    return Path(header=MAP, poses=[PoseStamped(pose=pose(x, y)) for x, y in corners])


def position(odometry):
    return odometry.pose.pose.position.x, odometry.pose.pose.position.y


class Driver:
    """A follower, with the legs and the heartbeat that it needs."""

    def __init__(self, ros, **options):
        self.ros, self.program = ros, ros.start("antroute_follower", **options)
        self.commands = ros.listen(Twist, "cmd_vel")
        self.legs = ros.publisher(Path, "mission_leg", LATCHED)
        self.status = MissionStatus()
        statuses = ros.publisher(MissionStatus, "mission_status", LATCHED)
        self.heartbeat = ros.every(0.1, lambda: statuses.publish(self.status))

    def await_speed(self, speed):
        def reached():
            return self.commands and self.commands[-1] == Twist(linear=Vector3(x=float(speed)))

        self.commands.clear()
        self.ros.until(reached, f"a command of {speed} m/s")

    def await_stop(self, reason):
        self.ros.until(lambda: reason in self.program.output().splitlines()[-1], f"the reason '{reason}'")
        self.await_speed(0)


@pytest.fixture
def driver(ros):
    """At full speed on a long, straight leg."""
    driver = Driver(ros, acceleration=100.0)
    poses = ros.publisher(PoseStamped, "pose")
    driver.pose = PoseStamped(header=MAP, pose=pose(0, 0))
    driver.poses = ros.every(0.05, lambda: poses.publish(driver.pose))
    driver.legs.publish(path((0, 0), (100, 0)))
    driver.await_speed(2)
    return driver


@pytest.mark.parametrize("leg", [path(), path((0, 0), (math.nan, 0))], ids=["empty", "not a number"])
def test_the_follower_stops_without_a_path(driver, leg):
    driver.legs.publish(leg)
    driver.await_stop("the path is empty")


@pytest.mark.parametrize(("timer", "reason"), [("poses", "stale"), ("heartbeat", "heartbeat has ceased")])
def test_the_follower_stops_on_silence_and_goes_on_afterwards(driver, timer, reason):
    getattr(driver, timer).cancel()
    driver.await_stop(reason)
    getattr(driver, timer).reset()
    driver.await_speed(2)


def test_the_follower_stops_when_an_old_pose_is_repeated(ros, driver):
    driver.pose.header = Header(frame_id="map", stamp=ros.now())
    driver.await_stop("stale")


def test_the_follower_does_not_steer_by_a_pose_in_an_unknown_frame(driver):
    driver.pose.header = Header(frame_id="elsewhere")
    driver.await_stop("elsewhere")


def test_the_follower_keeps_to_the_plan_and_to_the_speed_limit(driver):
    driver.status.planned_speed = 1.0
    driver.await_speed(1.1)
    driver.status.speed_limit = 0.5
    driver.await_speed(0.5)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM], ids=lambda how: how.name)
def test_the_followers_last_word_is_stop(ros, driver, how):
    assert driver.program.stop(how) == 0
    ros.until(lambda: driver.commands[-1] == Twist(), "the last command")


def test_the_simulated_vehicle_turns_round_at_a_dead_end_faster_than_real_time(ros):
    clock = {"/clock": "clock"}
    ros.start("antroute_simulator", remap=clock, x=5.0, y=5.0, heading=math.pi / 2, speedup=50.0)
    driver = Driver(ros, remap=clock, use_sim_time=True)
    odometry = ros.listen(Odometry, "odom")
    ros.until(lambda: odometry, "odometry")
    began = time.monotonic()
    driver.legs.publish(path((5, 5), (5, 45), (5, 15), (15, 15)))
    ros.until(lambda: math.dist(position(odometry[-1]), (15, 15)) <= 0.2, "the end of the path")
    driver.await_stop("the end of the path is reached")

    assert 44.8 <= max(position(message)[1] for message in odometry) <= 45.1
    assert all(abs(x - 5) < 0.5 or abs(y - 15) < 0.5 for x, y in map(position, odometry))
    assert odometry[-1].header.stamp.sec - odometry[0].header.stamp.sec > time.monotonic() - began


def test_the_simulated_vehicle_stops_when_commands_cease(ros):
    ros.start("antroute_simulator", remap={"/clock": "clock"}, step=0.125, command_timeout=0.5)
    odometry = ros.listen(Odometry, "odom")
    commands = ros.publisher(Twist, "cmd_vel")

    def moved():
        return odometry and position(odometry[-1])[0] > 0

    driving = ros.every(0.05, lambda: commands.publish(Twist(linear=Vector3(x=1.0))))
    ros.until(moved, "the vehicle to move")
    driving.cancel()
    ros.until(lambda: odometry[-1].twist.twist == Twist(), "the vehicle to stop")
    assert position(odometry[-1])[0] >= 0.5


def test_the_lookout_closes_the_road_at_an_obstacle_seen_by_an_offset_lidar(ros):
    # The vehicle is at (10, 0) facing north and its lidar 0.5 m ahead, so echoes at 3 m lie at (10, 3.5).
    ros.start("antroute_obstacles", remap={"/tf_static": "tf_static"}, closure_duration=60.0)
    updates = ros.listen(GraphUpdate, "terrain_graph_updates")
    mount = TransformStamped(
        header=Header(frame_id="base_link"), child_frame_id="laser", transform=Transform(translation=Vector3(x=0.5))
    )
    ros.publisher(TFMessage, "tf_static", LATCHED).publish(TFMessage(transforms=[mount]))
    ros.publisher(Path, "mission_leg", LATCHED).publish(path((10, 0), (10, 20)))
    poses, scans = ros.publisher(PoseStamped, "pose"), ros.publisher(LaserScan, "scan")
    scan = LaserScan(header=Header(frame_id="laser"), angle_min=-0.03, angle_increment=0.01)
    # Beams that are too short, too long or not numbers are no echoes.
    scan.range_min, scan.range_max, scan.ranges = 0.2, 5.0, [0.1, math.nan, 3.0, 3.0, 3.0, math.inf, 0.1]
    ros.every(
        0.05, lambda: (poses.publish(PoseStamped(header=MAP, pose=pose(10, 0, math.pi / 2))), scans.publish(scan))
    )

    update = ros.until(lambda: updates, "a report")[0]
    (edge,) = update.edges
    assert (update.header.frame_id, edge.action, edge.nearest, edge.duration) == ("map", EdgeUpdate.BLOCK, True, 60.0)
    assert (edge.position.x, edge.position.y) == pytest.approx((10, 3.5), abs=0.01)


@pytest.mark.parametrize("program", ["antroute_follower", "antroute_simulator", "antroute_obstacles"])
def test_the_manual_lists_every_parameter_with_its_default(ros, program):
    section = (ROOT / "docs/gazebo.md").read_text().split(f"### {program}\n")[1].split("\n### ")[0]
    rows = re.findall(r"^\| (`.+?`) \| (.+?) \|", section, re.MULTILINE)
    documented = {name.strip("`"): default for names, default in rows for name in names.split(", ")}

    ros.start(program, remap={"/clock": "clock"})
    names = set(ros.call(ListParameters, f"{program}/list_parameters").result.names)
    assert names - {"use_sim_time", "pose_source", "base_frame", "pose_timeout"} == set(documented)
    values = ros.call(GetParameters, f"{program}/get_parameters", GetParameters.Request(names=list(documented))).values
    assert [str(parameter_value_to_python(value)) for value in values] == list(documented.values())
