"""scripts/demo, from its command line to its picture."""

import math
import os
import re
import subprocess
from xml.etree import ElementTree

import yaml
from harness import ROOT
from runs import Record, run, to_line

VALLEY = ROOT / "examples/valley.yaml"
PLACES = {vertex.get("name"): (vertex["x"], vertex["y"]) for vertex in yaml.safe_load(VALLEY.read_text())["vertices"]}


def write(folder, name, content):
    (folder / name).write_text(yaml.safe_dump(content))
    return name


def test_the_checkout_configures_in_place_with_the_private_ros_inside_it(tmp_path):
    # The other tests hand the demo its executables. Left to itself, it builds them from here.
    done = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr


def test_the_valley_is_driven_round_the_ridge_and_round_a_closure(tmp_path):
    done = run("demo", tmp_path)
    assert done.returncode == 0
    record = Record(tmp_path)

    assert sorted(record.served) == [0, 1, 2, 3]
    assert all(record.nearest(PLACES[name]) <= 1.0 for name in ["spring", "mill", "orchard", "quarry", "observatory"])
    assert record.worst_deviation() < 2.0

    # The limit of 85 Wh keeps the vehicle off the pass.
    unlimited, planned, spent = map(float, re.findall(r"energy is (\S+) of the 85 Wh", done.stdout))
    assert planned <= 85 < unlimited and spent <= 85
    assert record.nearest(PLACES["pass"]) > 100

    (closure,) = record.closures
    assert to_line(closure["at"], record.plans[0]["points"]) < 0.1
    assert record.nearest(closure["at"]) > 10
    assert math.dist(record.plans[1]["points"][0], PLACES["camp"]) > 50, "the road closes while the vehicle is moving"

    legend = {text.text for text in ElementTree.parse(tmp_path / "demo.svg").findall(".//{*}text")}
    assert {"first plan", "new plan", "track driven"} <= legend


def test_a_map_in_its_own_frame_with_no_road_to_spare_and_a_mission_with_no_start(tmp_path):
    vertices = [{"id": id, "x": 500 + 4 * id, "y": -300} for id in range(3)]
    graph = {"frame": "site", "vertices": vertices, "edges": [{"from": 0, "to": 1}, {"from": 1, "to": 2}]}
    done = run("demo", tmp_path, write(tmp_path, "a lane.yaml", graph), write(tmp_path, "mission.yaml", {"goal": 2}))
    assert done.returncode == 0
    record = Record(tmp_path)

    assert "No road ahead can be closed" in done.stdout
    assert record.closures == []
    assert math.dist(record.track[0], (500, -300)) < 1.0
    assert math.dist(record.track[-1], (508, -300)) <= 1.0


def test_the_road_closed_is_one_whose_way_round_shows_in_the_picture(tmp_path):
    #                   6       The road 2-3 lies where the demo likes to close one, but its bypass is a centimetre
    # 1 --- 2 === 3 - 4 - 5     beside it, so the track would seem to run through the cross. That leaves 4-5.
    places = [(0, 0), (20, 0), (25, 0), (40, 0), (50, 0), (45, 8)]
    vertices = [{"id": id, "x": x, "y": y} for id, (x, y) in enumerate(places, 1)]
    edges = [{"from": a, "to": b} for a, b in [(1, 2), (2, 3), (3, 4), (4, 5), (4, 6), (6, 5)]]
    edges.append({"from": 2, "to": 3, "shape": [[22, 0.01]], "costs": {"duration": 9}})
    graph = write(tmp_path, "map.yaml", {"vertices": vertices, "edges": edges})
    assert run("demo", tmp_path, graph, write(tmp_path, "mission.yaml", {"start": 1, "goal": 5})).returncode == 0
    assert [closure["at"] for closure in Record(tmp_path).closures] == [[45, 0]]


def test_no_road_closes_that_only_another_start_could_have_done_without(tmp_path):
    # 1 --- 2 --- 3    The way round 2-3 takes all 80 m allowed from the start, so a metre driven rules it out.
    #  `--- 4 ---'
    vertices = [{"id": id, "x": x, "y": y} for id, (x, y) in enumerate([(0, 0), (32, 0), (64, 0), (32, -24)], 1)]
    edges = [{"from": a, "to": b} for a, b in [(1, 2), (2, 3), (1, 4), (4, 3)]]
    graph = write(tmp_path, "map.yaml", {"vertices": vertices, "edges": edges})
    done = run("demo", tmp_path, graph, write(tmp_path, "m.yaml", {"start": 1, "goal": 3, "limits": {"length": 80}}))
    assert done.returncode == 0
    assert "could spare no road" in done.stdout and "closes" not in done.stdout


def test_a_mission_with_no_route_fails_with_the_reason(tmp_path):
    mission = write(tmp_path, "mission.yaml", {"start": "camp", "goal": "pass", "limits": {"energy": 1}})
    done = run("demo", tmp_path, VALLEY, mission)
    assert done.returncode == 1
    assert "energy" in done.stderr
    assert not (tmp_path / "demo.svg").exists()


def test_an_unknown_place_is_bad_input(tmp_path):
    done = run("demo", tmp_path, VALLEY, write(tmp_path, "mission.yaml", {"start": "camp", "goal": "atlantis"}))
    assert done.returncode == 2
    assert "atlantis" in done.stderr


def test_a_run_ends_with_its_own_status_though_a_program_ignores_being_ended(tmp_path):
    script = """
        set -euo pipefail
        source "$0"
        open_run stubborn
        trap '' TERM
        start stubborn sleep 120
        echo $!
        exit 3
    """
    command = ["bash", "-c", script, ROOT / "scripts/lib/nodes.sh"]
    done = subprocess.run(command, env=os.environ | {"ANTROUTE_LOCAL": str(tmp_path)}, capture_output=True, timeout=60)
    assert done.returncode == 3
    assert not os.path.exists(f"/proc/{int(done.stdout)}")
