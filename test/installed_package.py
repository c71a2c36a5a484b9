"""The package as a user gets it: cloned into a new workspace, built, tested, and run with the source gone.

It compiles everything from nothing, so plain `pytest` does not collect it: run `scripts/test package`.
"""

import os
import shutil
import subprocess
import xml.etree.ElementTree as xml

import pytest
from harness import ROOT
from planner import PREVIEW, Planner


def without_this_checkout():
    """The environment with ROS in it, and nothing that scripts/lib/dev.sh has added."""
    ours = os.path.dirname(os.environ["ANTROUTE_INTERFACES"])
    dropped = ("ANTROUTE_", "IDL_PACKAGE_FILTER", "CMAKE_INCLUDE_DIRS", "CARGO_TARGET_DIR", "PYTEST_")
    return {
        name: ":".join(part for part in value.split(":") if not part.startswith(ours))
        for name, value in os.environ.items()
        if not name.startswith(dropped)
    }


def shell(script, folder):
    done = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=without_this_checkout(), capture_output=True, text=True, timeout=3600
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-8000:]
    return done.stdout


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workspace")
    subprocess.run(["git", "clone", "--quiet", ROOT.as_uri(), folder / "src/antroute"], check=True)
    shell("colcon build --event-handlers console_direct+", folder)
    shell("colcon test --event-handlers console_direct+ --return-code-on-test-failure", folder)
    assert shell("git -C src/antroute status --porcelain --ignored", folder) == ""
    results = [xml.parse(file) for file in folder.glob("build/antroute/test_results/**/*.xml")]
    assert sum(len(result.findall(".//testcase")) for result in results) > 10
    shutil.rmtree(folder / "src")
    shutil.rmtree(folder / "build")
    yield folder
    shutil.rmtree(folder)


def test_every_program_is_installed_for_ros2_run(workspace):
    installed = {file.name for file in (workspace / "install/antroute/lib/antroute").iterdir()}
    assert installed == {source.stem for source in (ROOT / "src/bin").glob("*.rs")}


def test_the_command_line_plans_an_installed_example_without_ros(workspace):
    examples = "install/antroute/share/antroute/examples"
    command = f"env -i install/antroute/bin/antroute plan {examples}/valley.yaml {examples}/valley-mission.yaml"
    assert "optimal" in shell(command, workspace)


def test_the_installed_node_plans_with_its_installed_config_and_example(workspace, ros, monkeypatch):
    prefix = workspace / "install/antroute"
    monkeypatch.setenv("LD_LIBRARY_PATH", shell('. install/setup.bash; printf %s "$LD_LIBRARY_PATH"', workspace))
    monkeypatch.setenv("ANTROUTE_BIN", str(prefix / "lib/antroute"))
    share = prefix / "share/antroute"
    options = ["--params-file", share / "config/antroute.yaml"]
    planner = Planner(ros, ros_args=options, graph_file=share / "examples/valley.yaml")
    assert planner.plan(2, start=1, mode=PREVIEW).status == "optimal"
