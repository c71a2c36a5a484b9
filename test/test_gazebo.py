"""The rover in real Gazebo physics. Every pose here is the simulator's true one."""

import math
from itertools import pairwise

from runs import Record, run, to_line

WAYPOINTS = [(34, 0), (41, 10), (34, 20), (0, 20)]
BARRIER = (28, 20)
# The barrier is 3 m wide and 0.3 m thick, across a road that runs east. No part of the rover is 0.5 m from its middle.
BARRIER_LINE = [(28, 18.5), (28, 21.5)]
TOUCHING = 0.15 + 0.5


def test_the_rover_goes_round_a_barrier_that_is_not_on_its_map(tmp_path):
    assert run("gazebo", tmp_path, "--classic").returncode == 0
    record = Record(tmp_path)

    assert sorted(record.served) == [0, 1, 2, 3]
    assert all(record.nearest(waypoint) < 0.5 for waypoint in WAYPOINTS)
    assert math.dist(record.track[-1], (0, 0)) < 0.5

    (closure,) = record.closures
    assert closure["source"] == "antroute_obstacles"
    assert math.dist(closure["at"], BARRIER) < 0.5
    assert to_line(BARRIER, record.plans[0]["points"]) < 0.1
    assert to_line(BARRIER, record.plans[-1]["points"]) > TOUCHING

    clearance, deviation = min(to_line(at, BARRIER_LINE) for at in record.track), record.worst_deviation()
    print(f"nearest to the barrier {clearance:.2f} m, farthest from the path {deviation:.2f} m")
    # With poses this close together, nothing can have happened between two of them.
    assert max(math.dist(a, b) for a, b in pairwise(record.track)) < 0.5
    assert clearance > TOUCHING + 0.25
    assert deviation < 1.0
