"""The node's peak memory while it takes a map and drives off on each of many missions. Run `scripts/measure memory`."""

import os
import re
from pathlib import Path

import pytest
from harness import LATCHED
from planner import Planner
from visualization_msgs.msg import MarkerArray

MOST_MB = 64


@pytest.mark.parametrize("source", ["graph_file", "terrain_graph"])
def test_the_node_stays_small(ros, tmp_path, source):
    graph, missions = os.environ["ANTROUTE_GRAPH"], Path(os.environ["ANTROUTE_MISSIONS"]).read_text().splitlines()
    planner, drawings = Planner(ros, heartbeat_period=0.5, **({source: graph} if source == "graph_file" else {})), []
    ros.node.create_subscription(
        MarkerArray, "mission_markers", lambda data: drawings.append(len(data)), LATCHED, raw=True
    )

    def client(*arguments):
        program = ros.start("antroute_client", *arguments)
        ros.until(lambda: program.process.poll() is not None, "the client")
        return program.process.returncode

    if source == "terrain_graph":
        assert client("graph", graph) == 0
    outcomes = []
    for mission in missions:
        (tmp_path / "mission.json").write_text(mission)
        outcomes.append(client("send", tmp_path / "mission.json", "--mode", "activate"))
    ros.until(lambda: drawings, "the markers")
    status = Path(f"/proc/{planner.program.process.pid}/status").read_text()
    peak = int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024
    print(
        f"\nwith the map from {source}: {peak:.1f} MB at the peak; {outcomes.count(0)} of {len(missions)} had a route"
    )
    assert 0 in outcomes and set(outcomes) <= {0, 1} and peak < MOST_MB
