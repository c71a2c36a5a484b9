"""Starts Gazebo Harmonic on a world made from a map, with the rover, the planner, the follower and the lookout.

With no arguments it drives the example yard, where a barrier that is not on the map stands in the way.
"""

import shlex
import subprocess
import tempfile
from pathlib import Path

from ament_index_python.packages import get_package_prefix, get_package_share_path
from launch.action import Action
from launch.actions import (
    DeclareLaunchArgument,
    GroupAction,
    IncludeLaunchDescription,
    OpaqueFunction,
    RegisterEventHandler,
)
from launch.conditions import evaluate_condition_expression
from launch.event_handlers import OnShutdown
from launch.launch_context import LaunchContext
from launch.launch_description import LaunchDescription
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

ARGUMENTS = {
    "graph": ("", "The map, in any supported format. Empty: the example yard, with its mission and its barrier"),
    "mission": ("", "The mission to drive. Empty, with your own map: wait for one from rviz or a client"),
    "barriers": ("", "Points X,Y at which to bar a road without telling the map, with spaces between them"),
    "picture": ("gazebo.svg", "Where to draw the run when the mission ends"),
    "gui": ("true", "false: run Gazebo without its window"),
    "rviz": ("false", "true: open rviz"),
}


def simulation(context: LaunchContext) -> list[Action]:
    share, given = get_package_share_path("antroute"), context.launch_configurations
    graph, mission, barriers = given["graph"], given["mission"], given["barriers"]
    if not graph:
        graph, barriers = share / "examples/yard.yaml", barriers or "28,20"
        mission = mission or share / "examples/yard-mission.yaml"
    scenario = [str(Path(file).expanduser()) for file in (graph, mission) if file]
    scenario += [f"--barrier={point}" for point in barriers.split()]

    folder = tempfile.TemporaryDirectory(prefix="antroute_")
    world = str(Path(folder.name) / "world.sdf")
    generator = Path(get_package_prefix("antroute")) / "lib/antroute/antroute_world"
    subprocess.run([generator, *scenario, "--output", world], check=True)

    has_window = evaluate_condition_expression(context, [LaunchConfiguration("gui")])
    options = ["-r"] if has_window else ["-r", "-s", "--headless-rendering"]
    gazebo = IncludeLaunchDescription(
        str(get_package_share_path("ros_gz_sim") / "launch/gz_sim.launch.py"),
        launch_arguments={"gz_args": shlex.join([*options, world]), "on_exit_shutdown": "true"}.items(),
    )
    planner = IncludeLaunchDescription(
        str(share / "launch/antroute.launch.py"),
        launch_arguments={
            # With a mission, antroute_demo publishes the map.
            "graph": "" if mission else str(graph),
            "params_file": str(share / "gazebo/rover.yaml"),
            "use_sim_time": "true",
            "follower": "true",
        }.items(),
    )
    clock, topics = {"use_sim_time": True}, {"config_file": str(share / "gazebo/harmonic/bridge.yaml")}
    actions = [
        RegisterEventHandler(OnShutdown(on_shutdown=lambda *_: folder.cleanup())),
        gazebo,
        planner,
        Node(package="ros_gz_bridge", executable="parameter_bridge", parameters=[clock, topics], output="screen"),
        Node(package="antroute", executable="antroute_obstacles", parameters=[clock], output="screen"),
    ]
    if mission:
        arguments = [*scenario, "--no-closure", "--picture", given["picture"]]
        actions.append(Node(package="antroute", executable="antroute_demo", arguments=arguments, output="screen"))
    return actions


def generate_launch_description() -> LaunchDescription:
    declared = [
        DeclareLaunchArgument(name, default_value=default, description=text)
        for name, (default, text) in ARGUMENTS.items()
    ]
    return LaunchDescription([GroupAction([*declared, OpaqueFunction(function=simulation)])])
