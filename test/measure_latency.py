"""From a closure being published to the new path being received, over DDS. Run it with `scripts/measure latency`."""

import json
import math
import os
import random
import statistics
import subprocess
import time

from antroute.action import PlanMission
from antroute.msg import EdgeUpdate, GraphUpdate, MissionStatus
from geometry_msgs.msg import PoseStamped
from harness import LATCHED, executable
from nav_msgs.msg import Path
from planner import Goal, mission, points, pose
from rclpy.action import ActionClient
from rclpy.serialization import deserialize_message
from std_msgs.msg import Header

MISSIONS, CLOSURES, WAYPOINTS = 20, 25, 10
MEDIAN_MS, P99_MS = 20, 100


class Bench:
    """Paths are stamped as they arrive and decoded later: rclpy takes longer to decode one than the planner to plan."""

    def __init__(self, ros, graph):
        self.ros, self.paths = ros, []
        ros.start("antroute_node", graph_file=graph, replan_threshold=0.0, pose_timeout=0.0)
        ros.node.create_subscription(Path, "mission_path", self.receive, LATCHED, raw=True)
        self.statuses = ros.listen(MissionStatus, "mission_status", LATCHED)
        self.client = ActionClient(ros.node, PlanMission, "plan_mission")
        self.poses = ros.publisher(PoseStamped, "pose")
        self.updates = ros.publisher(GraphUpdate, "terrain_graph_updates", listeners=2)
        ros.until(lambda: self.paths and self.statuses and self.client.server_is_ready(), "the planner")

    def receive(self, data):
        self.paths.append((time.perf_counter(), data))

    def await_status(self, condition, what):
        return self.ros.until(lambda: condition(self.statuses[-1]) and self.statuses[-1], what)

    def begin(self, start, goal, *waypoints):
        """Puts the vehicle on a vertex and activates a mission. Returns its status, or None if it has no route."""
        header = Header(frame_id=self.statuses[-1].header.frame_id)
        there = PoseStamped(header=header, pose=pose(start["x"], start["y"]))
        timer = self.ros.every(0.1, lambda: self.poses.publish(there))
        self.await_status(lambda status: status.pose.position == there.pose.position, "the pose")
        self.ros.node.destroy_timer(timer)
        result = Goal(self.ros, self.client, mission(goal["id"], via=[stop["id"] for stop in waypoints])).result()
        if result.error_code:
            return None
        return self.await_status(lambda status: status.mission_id == result.progress.mission_id, "the mission")

    def close(self, edge, goal):
        """Milliseconds until the new path or, if there is no route, the empty one; and whether there is a route."""
        before = self.statuses[-1]
        self.paths.clear()
        update = GraphUpdate(edges=[EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=edge)])
        sent = time.perf_counter()
        self.updates.publish(update)
        after = self.await_status(lambda now: now.replans > before.replans or now.state == now.NO_ROUTE, "a replan")
        has_route = after.state != after.NO_ROUTE
        assert edge not in after.edges_ahead

        def is_answer(data):
            line = points(deserialize_message(data, Path))
            return line and math.dist(line[-1], (goal["x"], goal["y"])) < 0.01 if has_route else not line

        self.ros.until(lambda: self.paths, "a path")
        received = self.ros.until(lambda: next((at for at, data in self.paths if is_answer(data)), None), "the path")
        self.paths.clear()
        self.updates.publish(GraphUpdate(edges=[EdgeUpdate(action=EdgeUpdate.REOPEN, edge_id=edge)]))
        self.await_status(lambda now: now.state == now.DRIVING and now.cost <= before.cost, "the first route again")
        self.ros.until(lambda: self.paths or (has_route and after.cost <= before.cost), "its path")
        return (received - sent) * 1000, has_route


def summary(times):
    ordered = sorted(times)
    return statistics.median(ordered), ordered[math.ceil(0.99 * len(ordered)) - 1], ordered[-1]


def test_a_closure_is_answered_in_time(ros, tmp_path):
    graph = tmp_path / "graph.json"
    subprocess.run([executable("antroute"), "convert", os.environ["ANTROUTE_GRAPH"], graph], check=True)
    vertices, chance = json.loads(graph.read_text())["vertices"], random.Random(1)
    bench, times, missions = Bench(ros, graph), {True: [], False: []}, 0
    for _ in range(20 * MISSIONS):
        start, goal, *waypoints = chance.choices(vertices, k=WAYPOINTS + 2)
        status = missions < MISSIONS and bench.begin(start, goal, *waypoints)
        if status:
            missions += 1
            for edge in chance.choices(list(status.edges_ahead), k=CLOSURES):
                if edge in bench.statuses[-1].edges_ahead:
                    milliseconds, has_route = bench.close(edge, goal)
                    times[has_route].append(milliseconds)
    assert times[True], "no closure on this graph left a route"
    print(f"\n{missions} missions of {WAYPOINTS} waypoints on {len(vertices)} vertices")
    for name, measured in [("a new path", times[True]), ("a stop", times[False])]:
        if measured:
            figures = "median {:.1f} ms, 99th percentile {:.1f} ms, worst {:.1f} ms".format(*summary(measured))
            print(f"{len(measured)} closures answered by {name}: {figures}")
    median, p99, _ = summary(times[True])
    assert median < MEDIAN_MS and p99 < P99_MS
