"""A client of the planner node, shorthands for its messages, and the graph that most tests use."""

import math

from antroute.action import PlanMission
from antroute.msg import Edge, EdgeUpdate, GraphUpdate, MissionStatus, NamedValue, Place, TerrainGraph, Vertex, Waypoint
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion
from harness import LATCHED
from nav_msgs.msg import Path
from rclpy.action import ActionClient
from std_msgs.msg import Header

ACTIVATE, TRACK, PREVIEW = PlanMission.Goal.ACTIVATE, PlanMission.Goal.TRACK, PlanMission.Goal.PREVIEW
Result = PlanMission.Result


def place(where):
    """From an id, a name or a pair of coordinates."""
    if isinstance(where, int):
        return Place(kind=Place.ID, id=where)
    if isinstance(where, tuple):
        return Place(kind=Place.POINT, x=float(where[0]), y=float(where[1]))
    return Place(name=where) if isinstance(where, str) else where


def amounts(values):
    return [NamedValue(name=name, value=float(value)) for name, value in values.items()]


def named(values):
    return {amount.name: amount.value for amount in values}


def mission(goal=None, start=None, via=(), limits=None, **fields):
    ends = {key: place(where) for key, where in [("goal", goal), ("start", start)] if where is not None}
    waypoints = [stop if isinstance(stop, Waypoint) else Waypoint(place=place(stop)) for stop in via]
    return PlanMission.Goal(waypoints=waypoints, limits=amounts(limits or {}), **ends, **fields)


def pose(x, y, heading=0.0):
    turn = Quaternion(z=math.sin(heading / 2), w=math.cos(heading / 2))
    return Pose(position=Point(x=float(x), y=float(y)), orientation=turn)


def points(path):
    return [(stamped.pose.position.x, stamped.pose.position.y) for stamped in path.poses]


def passes(path, x, y, within=1.0):
    return any(math.dist(point, (x, y)) <= within for point in points(path))


def valley():
    """Each edge is named by its id, with its seconds and Wh.

    camp 0 ---1: 10 s, 9 Wh--- ridge 1 ---2: 10 s, 9 Wh--- lake 2 ---5: 10 s, 1 Wh--- mine 4
    (0, 0) \\                   (100, 0)                  / (200, 0)                  (300, 0)
            3: 15 s, 2 Wh --- ford 3 --- 4: 15 s, 2 Wh --
                              (100, -80)
    """
    places = [("camp", 0, 0), ("ridge", 100, 0), ("lake", 200, 0), ("ford", 100, -80), ("mine", 300, 0)]
    roads = [(0, 1, 10, 9), (1, 2, 10, 9), (0, 3, 15, 2), (3, 2, 15, 2), (2, 4, 10, 1)]
    return TerrainGraph(
        vertices=[Vertex(id=id, name=name, x=float(x), y=float(y)) for id, (name, x, y) in enumerate(places)],
        edges=[
            Edge(id=id, from_id=a, to_id=b, costs=amounts({"duration": seconds, "energy": energy}))
            for id, (a, b, seconds, energy) in enumerate(roads, 1)
        ],
    )


class Goal:
    """A goal in flight."""

    def __init__(self, ros, client, goal):
        self.ros, self.feedback = ros, []
        self.handle = ros.result(client.send_goal_async(goal, lambda sent: self.feedback.append(sent.feedback)))
        assert self.handle.accepted
        self.future = self.handle.get_result_async()

    def result(self):
        """Waits for the end. Afterwards `status` is an action_msgs GoalStatus."""
        response = self.ros.result(self.future, "the goal's result")
        self.status = response.status
        return response.result

    def cancel(self):
        return self.ros.result(self.handle.cancel_goal_async())


class Planner:
    """Starts antroute_node with these parameters, in `namespace` below the test's, and waits until it is up."""

    def __init__(self, ros, namespace="", **options):
        self.ros, self.prefix = ros, f"{namespace}/" if namespace else ""
        # Tests see the planner through its status, so a quick heartbeat makes them quick.
        self.program = ros.start("antroute_node", namespace=namespace, **{"heartbeat_period": 0.05, **options})
        self.statuses = ros.listen(MissionStatus, self.prefix + "mission_status", LATCHED)
        self.paths = ros.listen(Path, self.prefix + "mission_path", LATCHED)
        self.legs = ros.listen(Path, self.prefix + "mission_leg", LATCHED)
        self.receipts = ros.listen(DiagnosticStatus, self.prefix + "terrain_receipts", LATCHED)
        remap = options.get("remap") or {}
        self.updates_topic = remap.get("terrain_graph_updates", self.prefix + "terrain_graph_updates")
        self.client = ActionClient(ros.node, PlanMission, remap.get("plan_mission", self.prefix + "plan_mission"))
        self.graphs = self.poses = self.updates = self.pose_timer = None
        ros.until(lambda: self.statuses and self.paths and self.legs and self.client.server_is_ready(), "the planner")

    @property
    def status(self):
        return self.statuses[-1]

    @property
    def path(self):
        return self.paths[-1]

    @property
    def leg(self):
        return self.legs[-1]

    def await_state(self, state):
        self.ros.until(lambda: self.status.state == state, f"the state {state}")
        return self.status

    def load(self, graph):
        self.graphs = self.graphs or self.ros.publisher(TerrainGraph, self.prefix + "terrain_graph", LATCHED)
        graph.header.stamp = stamp = self.ros.now()
        self.graphs.publish(graph)
        receipt = self.receipt(f"{stamp.sec}.{stamp.nanosec:09}")
        self.ros.until(lambda: self.status.has_graph or receipt.level != DiagnosticStatus.OK, "the graph to show")
        return receipt

    def receipt(self, name):
        return self.ros.until(lambda: next((r for r in self.receipts if r.name == name), None), f"a receipt: {name}")

    def place(self, x, y, heading=0.0):
        """Keeps publishing this pose, and waits until the planner shows it."""
        if not self.poses:
            self.poses = self.ros.publisher(PoseStamped, self.prefix + "pose")
            self.pose_timer = self.ros.every(0.1, lambda: self.poses.publish(self.pose))
        self.pose = PoseStamped(header=Header(frame_id="map"), pose=pose(x, y, heading))
        self.poses.publish(self.pose)
        self.await_pose(x, y)

    def await_pose(self, x, y, within=1e-6):
        def shown():
            at = self.status.pose.position
            return self.status.has_pose and math.dist((at.x, at.y), (x, y)) <= within

        self.ros.until(shown, f"the pose {x}, {y}")

    def drive(self, *corners, step=20.0):
        """Moves the vehicle in straight lines through the corners."""
        for x, y in corners:
            at = self.pose.pose.position
            dx, dy = x - at.x, y - at.y
            count = max(1, math.ceil(math.hypot(dx, dy) / step))
            for share in range(1, count + 1):
                self.place(at.x + dx * share / count, at.y + dy * share / count, math.atan2(dy, dx))

    def send(self, goal):
        return Goal(self.ros, self.client, goal)

    def plan(self, *arguments, **fields):
        """Sends `mission(...)` and waits for the result."""
        return self.send(mission(*arguments, **fields)).result()

    def update(self, *edges, **fields):
        # A reliable, volatile publisher matches two of the planner's three subscriptions.
        self.updates = self.updates or self.ros.publisher(GraphUpdate, self.updates_topic, listeners=2)
        self.updates.publish(GraphUpdate(edges=list(edges), **{"header": Header(stamp=self.ros.now()), **fields}))

    def block(self, *ids):
        self.update(*(EdgeUpdate(action=EdgeUpdate.BLOCK, edge_id=id) for id in ids))

    def reopen(self, *ids):
        self.update(*(EdgeUpdate(action=EdgeUpdate.REOPEN, edge_id=id) for id in ids))
