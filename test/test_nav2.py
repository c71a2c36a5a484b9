"""The hand-off to Nav2, against a `follow_path` server on rclpy that takes goals the way Nav2's controller does."""

import itertools
import json
import math
import re
import signal

import pytest
from action_msgs.srv import CancelGoal
from antroute.msg import EdgeUpdate, GraphUpdate, MissionStatus
from geometry_msgs.msg import PoseStamped
from harness import LATCHED, ROOT
from nav_msgs.msg import Path
from planner import Result, passes, points, pose, valley
from rcl_interfaces.srv import GetParameters, ListParameters
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.node import Node
from rclpy.parameter import parameter_value_to_python
from rclpy.task import Future
from std_msgs.msg import Header
from std_srvs.srv import Trigger

FollowPath = pytest.importorskip("nav2_msgs.action").FollowPath
SpeedLimit = pytest.importorskip("nav2_msgs.msg").SpeedLimit
Code = FollowPath.Result


class Controller:
    """One goal at a time: a new one makes it abort the last, with error code 0. It is set up for 2 m/s."""

    def __init__(self, ros, action="follow_path"):
        self.ros, self.goals, self.cancelled, self.rejected = ros, [], [], 0
        self.active, self.current = True, None
        self.limits = ros.listen(SpeedLimit, "speed_limit")
        self.node = Node("controller_server", namespace=ros.namespace, enable_rosout=False)
        self.node.declare_parameters("", [("controller_plugins", ["Drive"]), ("Drive.desired_linear_vel", 2.0)])
        self.server = ActionServer(
            self.node,
            FollowPath,
            action,
            self.execute,
            goal_callback=self.consider,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )
        self.node.create_timer(0.02, self.notice_cancel)
        ros.executor.add_node(self.node)

    def consider(self, _):
        self.rejected += not self.active
        return GoalResponse.ACCEPT if self.active else GoalResponse.REJECT

    async def execute(self, handle):
        if self.current:
            self.end("abort")
        self.goals.append(handle.request)
        self.current = handle, Future(executor=self.ros.executor)
        return await self.current[1]

    def notice_cancel(self):
        if self.current and self.current[0].is_cancel_requested:
            self.cancelled.append(self.current[0].request)
            self.end("canceled")

    def end(self, how, code=Code.NONE):
        (handle, result), self.current = self.current, None
        getattr(handle, how)()
        result.set_result(FollowPath.Result(error_code=code))

    def await_path(self, to, via=None):
        """Waits until it is driving a path that ends there."""

        def driving():
            path = self.current and self.current[0].request.path
            return path and math.dist(points(path)[-1], to) < 1e-3 and (not via or passes(path, *via)) and path

        return self.ros.until(driving, f"a path to {to}")

    def await_cancel(self):
        self.ros.until(lambda: self.cancelled and not self.current, "the goal to be cancelled")

    def await_limit(self, limit):
        self.ros.until(lambda: self.limits and self.limits[-1].speed_limit == limit, f"the speed limit {limit}")

    def vanish(self):
        self.ros.executor.remove_node(self.node)
        self.server.destroy()
        self.node.destroy_node()


class Script:
    """Says what a planner would, with nothing behind it, to a hand-off that has these parameters."""

    def __init__(self, ros, **options):
        self.program = ros.start("antroute_nav2", **{"heartbeat_timeout": 60.0, **options})
        self.updates = ros.listen(GraphUpdate, "terrain_graph_updates")
        self.legs = ros.publisher(Path, "mission_leg", LATCHED)
        self.statuses = ros.publisher(MissionStatus, "mission_status", LATCHED)
        self.status = MissionStatus(state=MissionStatus.DRIVING, mission_id=1, has_pose=True)
        self.heartbeat = ros.every(0.1, self.report)

    def report(self, **fields):
        for name, value in fields.items():
            setattr(self.status, name, value)
        self.statuses.publish(self.status)

    def leg(self, *corners):
        self.legs.publish(Path(header=Header(frame_id="site"), poses=[PoseStamped(pose=pose(*at)) for at in corners]))


@pytest.fixture
def controllers(ros):
    """Makes controllers. Only the last is still there when the test ends."""
    made = []
    yield lambda **options: made.append(Controller(ros, **options)) or made[-1]
    for program in ros.programs:
        program.process.terminate()
    # The hand-off waits for its cancellation to be answered.
    ros.until(lambda: all(program.process.poll() is not None for program in ros.programs), "the programs to end")
    made[-1].vanish()


@pytest.fixture
def controller(controllers):
    return controllers()


def driving(ros, controller, **options):
    """The vehicle stands 4 m along a leg of 20 m, which the controller has."""
    script = Script(ros, **options)
    script.report(pose=pose(4, 0))
    script.leg((0, 0), (20, 0))
    controller.await_path(to=(20, 0))
    return script


def test_a_leg_arrives_dense_with_headings_and_the_plugins_names(ros, controller):
    script = Script(ros, controller_id="Drive", goal_checker_id="near", progress_checker_id="slow")
    script.leg((0, 0), (10, 0), (10, 5))
    path = controller.await_path(to=(10, 5), via=(10, 0))
    (goal,) = controller.goals
    assert (goal.controller_id, goal.goal_checker_id, goal.progress_checker_id) == ("Drive", "near", "slow")
    assert (path.header.frame_id, points(path)[0]) == ("site", (0, 0))
    assert max(math.dist(*pair) for pair in itertools.pairwise(points(path))) <= 0.0501
    assert path.poses[-1].pose.orientation.z == pytest.approx(math.sin(math.pi / 4))
    assert path.poses[-1].header == Header(frame_id="site")


def test_a_new_leg_replaces_the_goal_without_a_halt_and_an_empty_one_cancels_it(ros, controller):
    script = driving(ros, controller)
    script.leg((0, 0), (20, 0))
    script.leg((4, 0), (4, 9))
    controller.await_path(to=(4, 9))
    script.leg()
    controller.await_cancel()
    assert len(controller.goals) == 2 and controller.cancelled == controller.goals[1:]
    assert not script.updates


def test_a_stop_right_behind_a_burst_of_legs_leaves_no_goal_running(ros, controller):
    script = driving(ros, controller)
    for y in range(1, 30):
        script.leg((4, 0), (4, y))
    script.leg()
    controller.await_cancel()
    script.program.process.terminate()
    ros.until(lambda: script.program.process.poll() is not None, "the hand-off to end")
    assert not controller.current


def test_a_leg_with_a_broken_pose_stops_the_vehicle(ros, controller):
    driving(ros, controller).leg((4, 0), (math.nan, 0))
    controller.await_cancel()


def test_it_cancels_when_the_heartbeat_ceases_and_goes_on_from_the_vehicle_when_it_returns(ros, controller):
    script = driving(ros, controller, heartbeat_timeout=1.0)
    script.heartbeat.cancel()
    controller.await_cancel()
    assert "no mission_status from the planner" in script.program.output()
    script.report(pose=pose(7, 0.3))
    script.heartbeat.reset()
    assert points(controller.await_path(to=(20, 0)))[0] == pytest.approx((7, 0))


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_it_cancels_and_lifts_its_limit_before_it_exits(ros, controller, how):
    script = driving(ros, controller)
    script.report(speed_limit=1.0)
    controller.await_limit(1.0)
    script.program.process.send_signal(how)
    controller.await_cancel()
    controller.await_limit(0.0)
    assert script.program.process.wait(60) == 0


@pytest.mark.parametrize(("options", "top_speed"), [({}, 2.0), ({"top_speed": 5.0}, 5.0)])
def test_a_speed_limit_never_speeds_the_controller_up(ros, controller, options, top_speed):
    script = driving(ros, controller, **options)
    script.report(speed_limit=top_speed - 0.5)
    controller.await_limit(top_speed - 0.5)
    script.report(speed_limit=top_speed + 0.5)
    controller.await_limit(0.0)
    assert {(limit.speed_limit, limit.percentage) for limit in controller.limits} == {
        (top_speed - 0.5, False),
        (0.0, False),
    }


def test_it_warns_when_it_cannot_learn_the_top_speed(ros, controller):
    script = driving(ros, controller, controller_id="Homemade")
    script.report(speed_limit=9.0)
    controller.await_limit(9.0)
    assert "set the parameter top_speed" in script.program.output()


def test_lack_of_progress_closes_the_road_ahead_for_the_set_time(ros, controller):
    script = driving(ros, controller, closure_time=45.0)
    controller.end("abort", Code.FAILED_TO_MAKE_PROGRESS)
    (update,) = ros.until(lambda: script.updates, "a closure")
    (closure,) = update.edges
    assert (update.header.frame_id, closure.action, closure.nearest) == ("site", EdgeUpdate.BLOCK, True)
    assert (closure.position.x, closure.position.y, closure.duration) == (5.0, 0.0, 45.0)


def test_an_obstruction_is_waited_out_before_it_closes_the_road(ros, controller):
    script = driving(ros, controller, obstacle_patience=0.5)
    controller.end("abort", Code.PATIENCE_EXCEEDED)
    controller.await_path(to=(20, 0))
    assert not script.updates
    controller.end("abort", Code.NO_VALID_CONTROL)
    assert ros.until(lambda: script.updates, "a closure")[0].edges[0].position.x == 5.0


def test_other_failures_are_retried_and_close_nothing(ros, controller):
    script = driving(ros, controller)
    for code in (Code.TF_ERROR, Code.NONE, 999):
        controller.end("abort", code)
        assert points(controller.await_path(to=(20, 0)))[0] == (4, 0)
    assert not script.updates
    assert "error 102: it cannot transform" in script.program.output()


def test_a_cancellation_by_someone_else_stands_until_the_next_mission(ros, controller):
    script = driving(ros, controller)
    assert ros.call(CancelGoal, "follow_path/_action/cancel_goal").goals_canceling
    ros.until(lambda: "someone else cancelled" in script.program.output(), "the warning")
    script.leg((4, 0), (15, 0))
    # The limit shows that the hand-off has had its turn since.
    script.report(speed_limit=1.0)
    ros.until(lambda: len(controller.limits) >= 3, "the limit to be repeated")
    assert len(controller.goals) == 1
    script.report(mission_id=2)
    controller.await_path(to=(15, 0))


def test_a_loop_is_handed_over_in_two_parts(ros, controller):
    script = Script(ros)
    script.leg((0, 0), (10, 0), (10, 10), (0, 10), (0, 0))
    controller.await_path(to=(10, 10))
    script.report(pose=pose(10, 10))
    controller.end("succeed")
    controller.await_path(to=(0, 0), via=(0, 10))


def test_it_outlasts_a_controller_that_comes_late_is_inactive_and_restarts(ros, controllers):
    script = Script(ros, remap={"follow_path": "drive"})
    script.leg((0, 0), (20, 0))
    first = controllers(action="drive")
    first.active = False
    ros.until(lambda: "rejected the goal" in script.program.output(), "the warning")
    first.active = True
    first.await_path(to=(20, 0))
    first.vanish()
    controllers(action="drive").await_path(to=(20, 0))


def test_with_the_planner_it_drives_leg_by_leg_and_stops_on_clear(ros, planner, controller):
    ros.start("antroute_nav2", heartbeat_timeout=60.0)
    graph = valley()
    graph.edges[1].speed_limit = 1.5
    graph.edges[1].id = 20
    planner.load(graph)
    ros.until(lambda: 20 in planner.plan("mine", via=["ridge"]).route.edges, "the new graph")
    controller.await_path(to=(100, 0))
    planner.drive((100, 0), (120, 0))
    controller.await_path(to=(300, 0))
    controller.await_limit(1.5)
    assert ros.call(Trigger, "clear_mission").success
    controller.await_cancel()
    controller.await_limit(0.0)


def test_with_the_planner_a_stuck_vehicle_goes_round_and_the_road_reopens(ros, planner, controller):
    ros.start("antroute_nav2", heartbeat_timeout=60.0, closure_time=4.0)
    assert planner.plan("lake").error_code == Result.NONE
    planner.drive((40, 0))
    ros.until(lambda: points(controller.await_path(to=(200, 0), via=(100, 0)))[0][0] > 30, "the leg to move on")
    controller.end("abort", Code.FAILED_TO_MAKE_PROGRESS)
    ros.until(lambda: controller.current and passes(controller.goals[-1].path, 0, 0), "a path back through the camp")
    assert passes(planner.path, 100, -80)
    controller.await_path(to=(200, 0), via=(100, 0))


def test_the_manual_lists_every_parameter_with_its_default(ros):
    ros.start("antroute_nav2")
    names = ros.call(ListParameters, "antroute_nav2/list_parameters").result.names
    values = ros.call(GetParameters, "antroute_nav2/get_parameters", GetParameters.Request(names=names)).values
    rows = re.findall(r"(?m)^\| `(\w+)` \| `(.*?)` \|", (ROOT / "docs/nav2.md").read_text())
    listed = {name: json.loads(default) for name, default in rows}
    assert listed == dict(zip(names, map(parameter_value_to_python, values), strict=True))
