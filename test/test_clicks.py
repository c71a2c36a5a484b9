"""Missions from rviz's stock tools, and what rviz is shown."""

from antroute.msg import MissionStatus
from geometry_msgs.msg import Point, PointStamped, PoseStamped
from harness import LATCHED
from planner import Planner, passes, pose, valley
from std_msgs.msg import Bool, Header
from visualization_msgs.msg import Marker, MarkerArray

MAP = Header(frame_id="map")


def test_clicked_waypoints_and_a_goal_start_a_mission(ros, planner):
    pictures = ros.listen(MarkerArray, "mission_markers", LATCHED)

    def shown():
        return {marker.ns for picture in pictures[-1:] for marker in picture.markers if marker.action == Marker.ADD}

    ros.publisher(PointStamped, "clicked_point").publish(PointStamped(header=MAP, point=Point(x=100.0, y=-80.0)))
    ros.until(lambda: "clicked points" in shown(), "the click to be drawn")
    ros.publisher(PoseStamped, "goal_pose").publish(PoseStamped(header=MAP, pose=pose(200, 0)))
    ros.until(lambda: passes(planner.path, 100, -80) and passes(planner.path, 200, 0), "the path")
    ros.until(lambda: {"route", "waypoints"} <= shown() and "clicked points" not in shown(), "the route to be drawn")


def test_a_hold_keeps_clicks_from_starting_the_vehicle_and_lapses_by_itself(ros, planner):
    goals, holds = ros.publisher(PoseStamped, "goal_pose"), ros.publisher(Bool, "hold_clicks")
    panel = ros.every(0.1, lambda: holds.publish(Bool(data=True)))
    ros.until(lambda: planner.status.clicks_ignored, "the hold")
    goals.publish(PoseStamped(header=MAP, pose=pose(200, 0)))
    panel.cancel()
    ros.until(lambda: not planner.status.clicks_ignored, "the hold to lapse")
    assert {status.state for status in planner.statuses} == {MissionStatus.IDLE}
    goals.publish(PoseStamped(header=MAP, pose=pose(200, 0)))
    planner.await_state(MissionStatus.DRIVING)


def test_a_parameter_turns_the_clicks_off(ros):
    planner = Planner(ros, rviz_tools=False)
    planner.load(valley())
    planner.place(0, 0)
    ros.publisher(PoseStamped, "goal_pose").publish(PoseStamped(header=MAP, pose=pose(200, 0)))
    planner.drive((10, 0), step=1)
    assert planner.status.clicks_ignored and not any(path.poses for path in planner.paths)
