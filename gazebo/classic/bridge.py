"""Runs a world in Gazebo Classic, and gives ROS the same topics as gazebo/harmonic/bridge.yaml does.

The world advances a tenth of a second at a time, and waits for the answer to each pose. So a busy machine makes the
run slower, and does not make the rover drive worse.
"""

import argparse
import itertools
import math
import os
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import rclpy
from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Quaternion, TransformStamped, Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from rclpy.utilities import remove_ros_args
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from tf2_msgs.msg import TFMessage
from transport import LOOPBACK, Gazebo

WORLD = "/gazebo/antroute"
PERIOD = 0.1
"""Simulated seconds between two poses."""
ANSWER_PATIENCE = 1.0
GAZEBO_PATIENCE = 120.0


def ros_time(time: Any) -> Time:
    return Time(sec=time.sec, nanosec=time.nsec)


def seconds(time: Any) -> float:
    return float(time.sec + time.nsec / 1e9)


class Bridge(Node):
    """Carries commands to the rover, and its true pose, its scans and the clock back."""

    def __init__(self, gazebo: Gazebo, frame: str) -> None:
        super().__init__("gazebo_bridge")
        self._frame = frame
        self._command: Twist | None = None
        self._rover: tuple[Any, Any] | None = None
        self._time: Any = gazebo.message("Time")()
        self._ticked = threading.Condition()
        self._clock_out = self.create_publisher(Clock, "/clock", 10)
        self._odom_out = self.create_publisher(Odometry, "odom", 10)
        self._tf_out = self.create_publisher(TFMessage, "/tf", 10)
        self._scan_out = self.create_publisher(LaserScan, "scan", 10)
        self.create_subscription(Twist, "cmd_vel", self._on_command, 1)
        gazebo.subscribe(f"{WORLD}/pose/local/info", "PosesStamped", self._on_poses)
        gazebo.subscribe(f"{WORLD}/rover/base_link/lidar/scan", "LaserScanStamped", self._on_scan)
        self._drive = gazebo.advertise(f"{WORLD}/rover/vel_cmd", "Pose")
        self._control = gazebo.advertise(f"{WORLD}/world_control", "WorldControl")

    def advance(self, steps: int, until: float, executor: SingleThreadedExecutor) -> None:
        """Runs that many physics steps, which end at the time `until`, reports, and passes on the answer."""
        self._control(multi_step=steps)
        with self._ticked:
            if not self._ticked.wait_for(lambda: seconds(self._time) > until - 1e-6, GAZEBO_PATIENCE):
                raise TimeoutError("Gazebo has stopped")
            now, rover = self._time, self._rover
        self._command = None
        self._clock_out.publish(Clock(clock=ros_time(now)))
        if rover:
            self._report(*rover)
        executor.spin_once(ANSWER_PATIENCE)
        command = self._command or Twist()
        # The drive plugin takes its speed and turn rate in the shape of a pose.
        half_turn = command.angular.z / 2
        self._drive(
            position={"x": command.linear.x, "y": 0, "z": 0},
            orientation={"x": 0, "y": 0, "z": math.sin(half_turn), "w": math.cos(half_turn)},
        )

    def _report(self, time: Any, pose: Any) -> None:
        at, turn = pose.position, pose.orientation
        odom = Odometry(child_frame_id="base_link")
        odom.header.stamp, odom.header.frame_id = ros_time(time), self._frame
        odom.pose.pose.position = Point(x=at.x, y=at.y, z=at.z)
        odom.pose.pose.orientation = Quaternion(x=turn.x, y=turn.y, z=turn.z, w=turn.w)
        transform = TransformStamped(header=odom.header, child_frame_id=odom.child_frame_id)
        transform.transform.translation = Vector3(x=at.x, y=at.y, z=at.z)
        transform.transform.rotation = odom.pose.pose.orientation
        self._tf_out.publish(TFMessage(transforms=[transform]))
        self._odom_out.publish(odom)

    def _on_command(self, command: Twist) -> None:
        self._command = command

    def _on_poses(self, poses: Any) -> None:
        with self._ticked:
            self._time = poses.time
            self._rover = next(((poses.time, pose) for pose in poses.pose if pose.name == "rover"), self._rover)
            self._ticked.notify()

    def _on_scan(self, stamped: Any) -> None:
        seen = stamped.scan
        scan = LaserScan(angle_min=seen.angle_min, angle_max=seen.angle_max, angle_increment=seen.angle_step)
        scan.header.stamp, scan.header.frame_id = ros_time(stamped.time), "base_link"
        scan.range_min, scan.range_max, scan.ranges = seen.range_min, seen.range_max, list(seen.ranges)
        self._scan_out.publish(scan)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where install.sh put Gazebo Classic")
    parser.add_argument("world", type=Path, help="a world from antroute_world --simulator classic")
    parser.add_argument("--speedup", type=float, default=8.0, help="the most simulated seconds in one real second")
    arguments = parser.parse_args(remove_ros_args()[1:])
    world = ElementTree.parse(arguments.world)
    step = float(world.findtext("world/physics/max_step_size", ""))
    with socket.create_server((LOOPBACK, 0)) as unused:
        port = unused.getsockname()[1]

    # Leaving by an exception, from wherever the bridge is waiting, takes the server down too.
    for request in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(request, lambda *_: sys.exit())
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    server = subprocess.Popen(
        [Path(__file__).with_name("run.sh"), arguments.folder, "gzserver", "--verbose", "--pause", arguments.world],
        env=os.environ | {"GAZEBO_MASTER_URI": f"http://{LOOPBACK}:{port}"},
    )
    try:
        gazebo = Gazebo(arguments.folder / "messages.pb", port, GAZEBO_PATIENCE)
        bridge = Bridge(gazebo, world.findtext(".//plugin/odom_frame", ""))
        gazebo.advertise(f"{WORLD}/physics", "Physics")(real_time_update_rate=arguments.speedup / step)
        executor = SingleThreadedExecutor()
        executor.add_node(bridge)
        steps = round(PERIOD / step)
        for done in itertools.count(steps, steps):
            bridge.advance(steps, done * step, executor)
    finally:
        server.kill()
        server.wait()


if __name__ == "__main__":
    main()
