"""antroute.launch.py under the real `ros2 launch`, which the private ROS lacks."""

import json
import shutil
import signal
import subprocess

import overlay
import pytest
from antroute.msg import MissionStatus
from harness import LATCHED, PATIENCE, Program
from rcl_interfaces.srv import GetParameters
from rclpy.parameter import parameter_value_to_python

pytestmark = pytest.mark.skipif(not shutil.which("ros2"), reason="needs the ros2 command")
OURS = ["antroute", "antroute.launch.py"]


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    monkeypatch.setenv("AMENT_PREFIX_PATH", overlay.prefix_path(tmp_path / "prefix"))


@pytest.fixture
def launch(ros):
    started = []

    def start(*arguments):
        started.append(Program(["ros2", "launch", "--noninteractive", *map(str, arguments)], ros.folder / "launch.log"))
        return started[-1]

    yield start
    for program in started:
        status = program.stop(signal.SIGINT)
        assert status == 0 and "process has died" not in program.output(), program.output()


@pytest.fixture
def graphs(tmp_path):
    """Two maps. One has a name that YAML would misread."""
    paths = [tmp_path / "from_file.yaml", tmp_path / "a: [b] #007.yaml"]
    for path in paths:
        path.write_text("{vertices: [{id: 1, x: 0, y: 0}, {id: 2, x: 5, y: 0}], edges: [{from: 1, to: 2}]}")
    return [str(path) for path in paths]


def values(ros, node, *names):
    answer = ros.call(GetParameters, f"{node}/get_parameters", GetParameters.Request(names=names))
    return [parameter_value_to_python(value) for value in answer.values]


def params_file(ros, key, **parameters):
    path = ros.folder / "params.yaml"
    path.write_text(json.dumps({key: {"ros__parameters": parameters}}))
    return f"params_file:={path}"


@pytest.mark.parametrize("key", ["/**", "/**/antroute", "{namespace}/antroute"])
def test_the_params_file_holds_where_no_argument_is_given(ros, launch, graphs, key):
    settings = {"graph_file": graphs[0], "use_sim_time": True, "rviz_tools": True}
    given = params_file(ros, key.format(namespace=ros.namespace), **settings)
    launch(*OURS, f"namespace:={ros.namespace}", given, "nav2:=true")
    assert values(ros, "antroute", *settings) == list(settings.values())


@pytest.mark.parametrize("key", ["/**", "/**/antroute", "{namespace}/antroute"])
def test_an_argument_overrides_the_params_file(ros, launch, graphs, key):
    given = params_file(ros, key.format(namespace=ros.namespace), graph_file=graphs[0], use_sim_time=True)
    launch(*OURS, f"namespace:={ros.namespace}", given, f"graph:={graphs[1]}", "use_sim_time:=false", "nav2:=true")
    assert values(ros, "antroute", "graph_file", "use_sim_time", "rviz_tools") == [graphs[1], False, False]
    assert values(ros, "antroute_nav2", "use_sim_time") == [False]


def test_it_can_be_included_under_a_namespace_and_a_remapping_and_leaks_no_defaults(ros, launch, graphs):
    parent = ros.folder / "robot.launch.xml"
    parent.write_text(f"""
        <launch>
          <push_ros_namespace namespace="{ros.namespace}"/>
          <set_parameter name="use_sim_time" value="true"/>
          <set_remap from="mission_status" to="news"/>
          <include file="$(find-pkg-share antroute)/launch/antroute.launch.py">
            <arg name="graph" value="{graphs[0]}"/>
            <arg name="follower" value="true"/>
          </include>
          <arg name="params_file" default="the_parents_own"/>
          <log message="params_file is $(var params_file)"/>
        </launch>""")
    program, statuses = launch(parent), ros.listen(MissionStatus, "news", LATCHED)
    ros.until(lambda: statuses and statuses[-1].has_graph, "the graph")
    assert values(ros, "antroute", "use_sim_time") == values(ros, "antroute_follower", "use_sim_time") == [True]
    assert "params_file is the_parents_own" in program.output()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["graph:=missing.yaml"], "graph:=missing.yaml is not a file"),
        (["params_file:=missing.yaml"], "params_file:=missing.yaml is not a file"),
        (["use_sim_time:=ture"], "neither true nor false"),
        (["nav2:=true", "follower:=true"], "choose one"),
    ],
)
def test_a_bad_argument_starts_nothing(ros_context, arguments, complaint):
    ended = subprocess.run(["ros2", "launch", *OURS, *arguments], capture_output=True, text=True, timeout=PATIENCE)
    assert ended.returncode != 0 and complaint in ended.stdout and "process started" not in ended.stdout
