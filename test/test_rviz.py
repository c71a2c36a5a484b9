"""A session in rviz, on the topics and with the QoS that the shipped config gives its tools and its display."""

import math

import yaml
from antroute.msg import MissionStatus
from geometry_msgs.msg import Point, PointStamped, PoseStamped, Twist
from harness import LATCHED, ROOT
from nav_msgs.msg import Odometry
from planner import PREVIEW, Planner, passes, pose, valley
from rclpy.qos import QoSProfile
from std_msgs.msg import Bool, Header
from std_srvs.srv import Trigger
from visualization_msgs.msg import Marker, MarkerArray

CONFIG = yaml.safe_load((ROOT / "rviz" / "antroute.rviz").read_text())["Visualization Manager"]


def topic(section, kind):
    return next(entry for entry in CONFIG[section] if entry["Class"] == f"rviz_default_plugins/{kind}")["Topic"][
        "Value"
    ]


class Rviz:
    """The two click tools, and a display that keeps markers until it is told to delete them."""

    def __init__(self, ros):
        self.ros, self.shown = ros, {}
        self.points = ros.publisher(PointStamped, topic("Tools", "PublishPoint"), QoSProfile(depth=5))
        self.goals = ros.publisher(PoseStamped, topic("Tools", "SetGoal"), QoSProfile(depth=5))
        ros.node.create_subscription(MarkerArray, topic("Displays", "MarkerArray"), self.display, LATCHED)

    def display(self, picture):
        for marker in picture.markers:
            if marker.action == Marker.DELETEALL:
                self.shown.clear()
            else:
                self.shown[marker.ns, marker.id] = marker

    def drawn(self, name):
        return [(at.x, at.y) for (ns, _), marker in self.shown.items() if ns == name for at in marker.points]

    def header(self):
        return Header(stamp=self.ros.now(), frame_id=CONFIG["Global Options"]["Fixed Frame"])

    def click(self, x, y):
        self.points.publish(PointStamped(header=self.header(), point=Point(x=float(x), y=float(y), z=-0.5)))

    def set_goal(self, x, y):
        self.goals.publish(PoseStamped(header=self.header(), pose=pose(x, y)))


def with_vehicle(ros):
    """A planner whose vehicle stands at the camp, and really drives."""
    clock = {"/clock": "clock"}
    ros.start("antroute_simulator", remap=clock, speedup=20.0)
    ros.start("antroute_follower", remap=clock, use_sim_time=True, max_speed=10.0)
    planner = Planner(ros, remap=clock, use_sim_time=True)
    planner.load(valley())
    planner.await_pose(0, 0)
    return planner


def test_the_stock_tools_alone_send_the_vehicle_through_the_clicked_points(ros):
    planner, rviz, odometry = with_vehicle(ros), Rviz(ros), ros.listen(Odometry, "odom")
    # Beside the roads, as real clicks are, and not in the order of service.
    rviz.click(150, -43)
    rviz.click(48, -42)
    ros.until(lambda: len(rviz.drawn("clicked points")) == 2, "both clicks to be drawn")
    assert planner.status.state == MissionStatus.IDLE

    rviz.set_goal(230, 3)
    status = planner.await_state(MissionStatus.DONE)
    track = [(message.pose.pose.position.x, message.pose.pose.position.y) for message in odometry]
    assert list(status.served) == [1, 0]
    assert min(math.dist(at, (100, -80)) for at in track) < 10, "it must take the ford, though the ridge is faster"
    assert math.dist((status.pose.position.x, status.pose.position.y), (230, 0)) < 5


def test_clicks_start_nothing_while_the_panel_collects_and_are_not_kept_for_later(ros):
    planner, rviz, commands = with_vehicle(ros), Rviz(ros), ros.listen(Twist, "cmd_vel")
    holds = ros.publisher(Bool, "hold_clicks")
    panel = ros.every(0.5, lambda: holds.publish(Bool(data=True)))
    ros.until(lambda: planner.status.clicks_ignored, "the hold")
    rviz.click(100, -80)
    rviz.set_goal(200, 0)
    assert passes(planner.plan((200, 0), via=[(100, -80)], mode=PREVIEW).route.path, 100, -80)
    panel.cancel()
    ros.until(lambda: not planner.status.clicks_ignored, "the hold to lapse")
    assert {status.state for status in planner.statuses} == {MissionStatus.IDLE}
    assert all(command == Twist() for command in commands)

    rviz.set_goal(200, 0)
    assert planner.await_state(MissionStatus.DRIVING).waypoint_count == 0
    ros.until(lambda: any(command.linear.x > 0 for command in commands), "the vehicle to set off")


def test_the_picture_follows_the_roads_and_leaves_nothing_stale(ros, planner):
    rviz = Rviz(ros)
    planner.plan("mine", via=["lake"], alternatives=1)
    ros.until(lambda: (100, 0) in rviz.drawn("route") and (100, -80) in rviz.drawn("alternatives"), "both routes")
    assert rviz.shown["numbers", 0].text == "0"

    planner.block(2)
    ros.until(lambda: rviz.drawn("closed edges") and (100, -80) in rviz.drawn("route"), "the way round")
    assert rviz.drawn("closed edges") == [(100, 0), (200, 0)]

    planner.reopen(2)
    ros.call(Trigger, "clear_mission")
    ros.until(lambda: {name for name, _ in rviz.shown} == {"ground", "open edges"}, "the bare map")
