"""antroute_world, and the settings that tie its Harmonic world to ROS."""

import math
import subprocess
from xml.etree import ElementTree

import pytest
import yaml
from harness import ROOT, executable

YARD = [ROOT / "examples/yard.yaml", ROOT / "examples/yard-mission.yaml"]


def generate(folder, *arguments):
    output = folder / "world.sdf"
    run = subprocess.run([executable("antroute_world"), *arguments, "-o", output], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return ElementTree.parse(output).find("world")


def ground_pose(element):
    x, y, _, _, _, heading = map(float, element.findtext("pose").split())
    return x, y, heading


def test_the_world_shows_the_map_and_the_mission(tmp_path):
    world = generate(tmp_path, *YARD, "--barrier", "20,10.7")
    models = {model.get("name"): model for model in world.findall("model")}

    assert list(models) == ["ground", "roads", "waypoints", "barrier_0", "barrier_1", "rover"]
    # Fifteen straight roads, and one in four pieces.
    assert len(models["roads"].findall("link/visual")) == 19
    discs = [ground_pose(disc)[:2] for disc in models["waypoints"].findall("link/visual")]
    assert discs == [(34, 0), (41, 10), (34, 20), (0, 20), (0, 0)]
    # The barrier asked for moves to the middle of its road; the other stands on the road that the map calls closed.
    assert ground_pose(models["barrier_0"]) == (20, 10, 0)
    assert ground_pose(models["barrier_1"]) == pytest.approx((23, 15, math.pi / 2), abs=1e-4)
    assert ground_pose(models["rover"]) == (0, 0, 0)


def test_the_two_gazebos_differ_only_in_plugins_and_the_name_of_the_lidar(tmp_path):
    def common(simulator):
        world = generate(tmp_path, *YARD, "--simulator", simulator)
        for parent in [world, world.find("model[@name='rover']")]:
            for plugin in parent.findall("plugin"):
                parent.remove(plugin)
        del world.find(".//sensor").attrib["type"]
        return ElementTree.tostring(world).split()

    assert common("harmonic") == common("classic")


def test_the_harmonic_plugins_fit_the_rover_and_the_bridge(tmp_path):
    rover = generate(tmp_path, *YARD).find("model[@name='rover']")
    bridged = {entry["gz_topic_name"] for entry in yaml.safe_load((ROOT / "gazebo/harmonic/bridge.yaml").read_text())}
    assert bridged == {"/clock"} | {element.text for element in rover.iter() if element.tag.endswith("topic")}

    drive = rover.find("plugin[@name='gz::sim::systems::DiffDrive']")
    for side, sign in [("left", 1), ("right", -1)]:
        child = rover.findtext(f"joint[@name='{drive.findtext(side + '_joint')}']/child")
        wheel = rover.find(f"link[@name='{child}']")
        assert ground_pose(wheel)[1] == sign * float(drive.findtext("wheel_separation")) / 2
        assert wheel.findtext("collision//radius") == drive.findtext("wheel_radius")


def test_twins_are_one_road_and_a_frame_stays_text(tmp_path):
    frame = "<a>&{models}{lidar}"
    vertices = [{"id": 9, "x": 50, "y": 50}, {"id": 1, "x": -5, "y": 0}, {"id": 2, "x": -5, "y": 8}]
    edges = [{"from": 1, "to": 2, "oneway": True}, {"from": 2, "to": 1, "oneway": True}]
    (tmp_path / "map.yaml").write_text(yaml.safe_dump({"frame": frame, "vertices": vertices, "edges": edges}))
    world = generate(tmp_path, tmp_path / "map.yaml", "--barrier", "-5,6")

    assert len(world.findall("model[@name='roads']/link/visual")) == 1
    assert world.findtext(".//odom_frame") == frame
    # With no mission the rover avoids vertex 9, an island.
    assert ground_pose(world.find("model[@name='rover']"))[:2] == (-5, 0)


@pytest.mark.parametrize(("barrier", "reason"), [("60,10", "19.0 m from the nearest road"), ("7", "is not a point")])
def test_a_bad_barrier_is_refused_and_nothing_is_written(tmp_path, barrier, reason):
    command = [executable("antroute_world"), *YARD, "--barrier", barrier, "-o", tmp_path / "world.sdf"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, list(tmp_path.iterdir())) == (2, [])
    assert reason in run.stderr
