"""Starts the planner and, on request, what drives its legs and what shows them.

An argument that is left empty sets nothing, so the value in `params_file`, or else the node's default, holds.
"""

from pathlib import Path
from typing import Any

from ament_index_python.packages import get_package_share_path
from launch.actions import DeclareLaunchArgument, GroupAction, OpaqueFunction
from launch.launch_context import LaunchContext
from launch.launch_description import LaunchDescription
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

ARGUMENTS = {
    "graph": "The map to plan on, in any supported format. Empty: wait for one on the topic terrain_graph",
    "namespace": "The vehicle's namespace",
    "params_file": "A ROS parameter file, given to every node that is started",
    "use_sim_time": "true: follow /clock",
    "nav2": "true: hand each leg to Nav2's controller",
    "follower": "true: drive each leg with antroute's own path follower",
    "rviz": "true: open rviz",
    "namespaced_tf": "true: use tf and tf_static inside the namespace, as Nav2 does. Empty: the same as nav2",
}


def flag(context: LaunchContext, name: str) -> bool | None:
    """The argument's value, or None if it is empty."""
    text = context.launch_configurations[name]
    meanings = {"": None, "true": True, "1": True, "false": False, "0": False}
    if text.lower() not in meanings:
        raise ValueError(f"{name}:={text} is neither true nor false")
    return meanings[text.lower()]


def file(context: LaunchContext, name: str) -> str | None:
    """The argument as an absolute path, or None if it is empty. launch itself would go on without a missing file."""
    text = context.launch_configurations[name]
    if not text:
        return None
    path = Path(text).expanduser().absolute()
    if not path.is_file():
        raise ValueError(f"{name}:={text} is not a file (looked for {path})")
    return str(path)


def nodes(context: LaunchContext) -> list[Node]:
    graph, params_file = file(context, "graph"), file(context, "params_file")
    nav2, follower = flag(context, "nav2"), flag(context, "follower")
    use_sim_time, namespaced_tf = flag(context, "use_sim_time"), flag(context, "namespaced_tf")
    if nav2 and follower:
        raise ValueError("nav2:=true and follower:=true would both steer the vehicle; choose one")
    if namespaced_tf is None:
        namespaced_tf = nav2

    from_file: list[Any] = [params_file] if params_file else []
    clock = [] if use_sim_time is None else [{"use_sim_time": use_sim_time}]
    common: dict[str, Any] = {
        "namespace": context.launch_configurations["namespace"] or None,
        "remappings": [("/tf", "tf"), ("/tf_static", "tf_static")] if namespaced_tf else [],
        "output": "screen",
    }

    planner = Node(
        package="antroute",
        executable="antroute_node",
        name="antroute",
        # Nav2 drives on goal_pose too, so one click would set off both. Given this way, params_file can override it.
        ros_arguments=["--param", "rviz_tools:=false"] if nav2 else None,
        parameters=from_file + clock + ([{"graph_file": ParameterValue(graph, value_type=str)}] if graph else []),
        **common,
    )
    started = [planner]
    if nav2 or follower:
        driver = "antroute_nav2" if nav2 else "antroute_follower"
        started.append(Node(package="antroute", executable=driver, name=driver, parameters=from_file + clock, **common))
    if flag(context, "rviz"):
        config = str(get_package_share_path("antroute") / "rviz" / "antroute.rviz")
        started.append(Node(package="rviz2", executable="rviz2", arguments=["-d", config], parameters=clock, **common))
    return started


def generate_launch_description() -> LaunchDescription:
    declared = [DeclareLaunchArgument(name, default_value="", description=text) for name, text in ARGUMENTS.items()]
    # The group keeps our empty defaults from a file that includes this one: Nav2 has arguments of the same names.
    return LaunchDescription([GroupAction([*declared, OpaqueFunction(function=nodes)])])
