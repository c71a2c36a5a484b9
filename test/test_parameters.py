"""Parameters, remapping, logs and diagnostics."""

import json
import re

import pytest
import yaml
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from harness import LATCHED, PATIENCE, ROOT
from planner import PREVIEW, Planner, valley
from rcl_interfaces.msg import Log
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters, SetParametersAtomically
from rclpy.parameter import Parameter, parameter_value_to_python

CONFIG = ROOT / "config/antroute.yaml"


def values(ros, names):
    response = ros.call(GetParameters, "antroute/get_parameters", GetParameters.Request(names=names))
    return [parameter_value_to_python(value) for value in response.values]


def change(ros, **changes):
    parameters = [Parameter(name, value=value).to_parameter_msg() for name, value in changes.items()]
    request = SetParametersAtomically.Request(parameters=parameters)
    return ros.call(SetParametersAtomically, "antroute/set_parameters_atomically", request).result


def flattened(tree, prefix=""):
    for key, value in tree.items():
        yield from flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]


def typed(pairs):
    return {name: (type(value), value) for name, value in pairs}


def road(path, length):
    ends = [{"id": 1, "x": 0, "y": 0}, {"id": 2, "x": length, "y": 0}]
    path.write_text(json.dumps({"version": 1, "vertices": ends, "edges": [{"from": 1, "to": 2}]}))
    return str(path)


def test_the_docs_the_config_file_and_the_code_agree(ros):
    ros.start("antroute_node")
    names = ros.call(ListParameters, "antroute/list_parameters").result.names
    described = ros.call(DescribeParameters, "antroute/describe_parameters", DescribeParameters.Request(names=names))
    defaults = dict(zip(names, values(ros, names), strict=True))
    assert all(descriptor.description for descriptor in described.descriptors)

    section = (ROOT / "docs/ros.md").read_text().split("\n## Parameters\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `(\S+)` \| `(.*?)` \| (yes|no) \| (.*) \|$", section, re.MULTILINE)
    assert typed((name, yaml.safe_load(default)) for name, default, _, _ in rows) == typed(defaults.items())
    assert {name: (live == "no", text.replace("`", "")) for name, _, live, text in rows} == {
        descriptor.name: (descriptor.read_only, descriptor.description.replace("`", ""))
        for descriptor in described.descriptors
    }

    # In a file, use_sim_time would fight with the launch argument.
    del defaults["use_sim_time"]
    assert typed(flattened(yaml.safe_load(CONFIG.read_text())["/**"]["ros__parameters"])) == typed(defaults.items())


@pytest.mark.parametrize("key", ["/**", "/**/antroute"])
def test_the_config_file_applies_in_any_namespace(ros, tmp_path, key):
    edited = tmp_path / "edited.yaml"
    edited.write_text(CONFIG.read_text().replace("speed: 5.0", "speed: 2").replace("/**", key))
    planner = Planner(ros, ros_args=["--params-file", edited])
    assert change(ros, graph_file=road(tmp_path / "road.json", 100)).successful
    ros.until(lambda: planner.status.has_graph, "the file to be loaded")
    assert planner.plan(2, start=1, mode=PREVIEW).route.cost == 50


def test_changes_are_checked_and_all_or_nothing(ros, planner):
    refusals = [
        ({"time_limit": -1.0}, "time_limit"),
        ({"time_limit": "soon"}, "must be a number"),
        ({"time_limit": float("nan")}, "finite"),
        ({"time_limt": 1.0}, "time_limit"),
        ({"strategy": "bees"}, "ants"),
        ({"threads": 1.5}, "whole number"),
        ({"heartbeat_period": 0.0}, "at least"),
        ({"state_file": "x"}, "when the node starts"),
    ]
    for bad, clue in refusals:
        result = change(ros, seed=5, **bad)
        assert not result.successful and clue in result.reason
    assert values(ros, ["seed"]) == [0]
    assert change(ros, max_snap_distance=2).successful
    assert values(ros, ["max_snap_distance"]) == [2.0]
    assert "max_snap_distance" in planner.plan((50, 10)).error_msg


@pytest.mark.parametrize(
    ("options", "clue"),
    [
        ({"turn_time": -1}, "turn_time"),
        ({"graph_file": "missing.yaml"}, "missing.yaml"),
        ({"ros_args": ["--params-file", "missing.yaml"]}, "missing.yaml"),
    ],
)
def test_a_bad_start_ends_with_a_sentence(ros, options, clue):
    program = ros.start("antroute_node", **options)
    assert program.process.wait(PATIENCE) == 1
    assert clue in program.output() and "panicked" not in program.output()


def test_the_action_can_be_remapped(ros, tmp_path):
    planner = Planner(ros, remap={"plan_mission": "go"}, graph_file=road(tmp_path / "road.json", 100))
    assert planner.plan(2, start=1, mode=PREVIEW).route.cost == 20


def test_a_refusal_reaches_rosout_and_the_diagnostics(ros, planner):
    logs, reports = ros.listen(Log, "/rosout", LATCHED), ros.listen(DiagnosticArray, "/diagnostics")
    broken = valley()
    broken.edges[0].to_id = 99
    planner.load(broken)
    logger = f"{ros.namespace[1:]}.antroute"
    ros.until(lambda: any(log.name == logger and log.level == 40 and "99" in log.msg for log in logs), "the log")

    def errors():
        ours = [part for report in reports for part in report.status if part.hardware_id == f"{ros.namespace}/antroute"]
        return [part for part in ours if part.level == DiagnosticStatus.ERROR]

    assert "vertex 99" in ros.until(errors, "the diagnostic")[0].message
