"""Runs the demo: the planner, the follower and the simulator drive a mission round a road that closes."""

from ament_index_python.packages import get_package_share_path
from launch.actions import DeclareLaunchArgument, GroupAction, IncludeLaunchDescription, Shutdown
from launch.launch_description import LaunchDescription
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node, PushROSNamespace


def generate_launch_description() -> LaunchDescription:
    share = get_package_share_path("antroute")
    arguments = {
        "graph": (share / "examples/valley.yaml", "The map, in any supported format"),
        "mission": (share / "examples/valley-mission.yaml", "The mission to drive"),
        "picture": ("demo.svg", "Where to draw the run"),
        "namespace": ("antroute_demo", "The vehicle's namespace"),
        "rviz": ("false", "true: watch in rviz"),
    }
    planner = IncludeLaunchDescription(
        str(share / "launch/antroute.launch.py"),
        launch_arguments={
            # The demo publishes the map itself, and the namespace has been entered already.
            "graph": "",
            "namespace": "",
            "params_file": str(share / "examples/demo-vehicle.yaml"),
            "use_sim_time": "true",
            "follower": "true",
        }.items(),
    )
    simulator = Node(package="antroute", executable="antroute_simulator", parameters=[{"speedup": 1.0}])
    graph, mission, picture = map(LaunchConfiguration, ["graph", "mission", "picture"])
    demo = Node(
        package="antroute",
        executable="antroute_demo",
        arguments=[graph, mission, "--picture", picture, "--kinematic"],
        output="screen",
        on_exit=Shutdown(reason="the demo is over"),
    )
    declared = [
        DeclareLaunchArgument(name, default_value=str(default), description=text)
        for name, (default, text) in arguments.items()
    ]
    nodes = [PushROSNamespace(LaunchConfiguration("namespace")), GroupAction([planner]), simulator, demo]
    return LaunchDescription([GroupAction([*declared, *nodes])])
