"""10,000 goals and 100,000 updates against one node. Run it with `scripts/measure soak`."""

import os
import time
from pathlib import Path

from antroute.msg import Edge, EdgeUpdate, Vertex
from planner import ACTIVATE, PREVIEW, Planner, Result, mission
from std_srvs.srv import Trigger
from tolls import TollRoad

ROUNDS, GOALS, AT_ONCE = 100, 100, 10
# Memory is compared with what it was after this many rounds, when every buffer has reached its size.
WARM_UP = 20
MOST_GROWTH_MB, MOST_IDLE_PERCENT, IDLE_SECONDS = 5, 1, 30


def megabytes(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def percent_of_a_core(ros, pid):
    def seconds():
        fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    began, used = time.monotonic(), seconds()
    ros.until(lambda: time.monotonic() > began + IDLE_SECONDS)
    return 100 * (seconds() - used) / (time.monotonic() - began)


def send_goals(planner):
    """The last of each batch becomes the active mission; the rest are previews, and one names an unknown place."""
    for _ in range(GOALS // AT_ONCE):
        asked = [mission(99_999), *[mission("near", via=[3], mode=PREVIEW)] * (AT_ONCE - 2)]
        goals = [planner.send(goal) for goal in [*asked, mission("near", mode=ACTIVATE)]]
        assert [goal.result().error_code for goal in goals] == [Result.INVALID_GOAL] + [Result.NONE] * (AT_ONCE - 1)


def test_nothing_is_lost_and_memory_stays_flat(ros, tmp_path):
    planner = Planner(ros, heartbeat_period=0.5, state_file=tmp_path / "state.json")
    road, pid, sizes = TollRoad(planner), planner.program.process.pid, []
    planner.place(0, 0)
    began = time.monotonic()
    for round in range(1, ROUNDS + 1):
        spur = 10_000 + round
        planner.update(add_vertices=[Vertex(id=spur, y=-9.0)], add_edges=[Edge(id=spur, to_id=spur)])
        planner.update(EdgeUpdate(action=EdgeUpdate.BLOCK if round % 2 else EdgeUpdate.REOPEN, edge_id=road.SHORTCUT))
        planner.update(remove_vertices=[spur])
        road.set_tolls(round)
        send_goals(planner)
        road.await_tolls(round)
        route = road.DETOUR if round % 2 else [road.SHORTCUT]
        ros.until(lambda route=route: list(planner.status.edges_ahead) == route, "the route of this round")
        for heard in [planner.statuses, planner.paths, planner.legs]:
            del heard[:-1]
        sizes.append(megabytes(pid))
    print(f"\n{ROUNDS * GOALS} goals and {ROUNDS * road.LENGTH} updates in {time.monotonic() - began:.0f} s, none lost")
    print("resident MB after each tenth:", " ".join(f"{size:.1f}" for size in sizes[ROUNDS // 10 - 1 :: ROUNDS // 10]))
    standing = percent_of_a_core(ros, pid)
    ros.call(Trigger, "clear_mission")
    planner.pose_timer.cancel()
    idle = percent_of_a_core(ros, pid)
    print(f"{standing:.2f}% of a core with a mission and poses at 10 Hz; {idle:.2f}% idle")
    assert sizes[-1] - max(sizes[:WARM_UP]) < MOST_GROWTH_MB and idle < MOST_IDLE_PERCENT
