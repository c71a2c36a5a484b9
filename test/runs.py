"""Runs scripts/demo or scripts/gazebo as a user would, and measures what it recorded."""

import json
import math
import subprocess
from itertools import pairwise

from harness import ROOT


def run(script, folder, *arguments):
    """Runs it in that folder, and gives the ended process."""
    # `timeout` ends it with SIGTERM, so that it still takes its nodes down. The first run also fetches Gazebo.
    command = ["timeout", "1200", ROOT / "scripts" / script, *arguments, "--record", "run.json"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    print(done.stdout, done.stderr)
    return done


def to_segment(point, a, b):
    along, offset = complex(*b) - complex(*a), complex(*point) - complex(*a)
    share = min(1, max(0, (offset / along).real)) if along else 0
    return abs(offset - share * along)


def to_line(point, line):
    return min(to_segment(point, a, b) for a, b in pairwise(line))


class Record:
    def __init__(self, folder):
        record = json.loads((folder / "run.json").read_text())
        self.poses, self.plans = record["poses"], record["plans"]
        self.closures, self.served = record["closures"], record["served"]
        self.track = [(x, y) for _, x, y, _ in self.poses]

    def nearest(self, point):
        """How near the vehicle came."""
        return min(math.dist(point, at) for at in self.track)

    def worst_deviation(self):
        """The farthest that the vehicle ever was from the plan in force."""

        def deviation(time, x, y, _heading):
            plan = [self.plans[0], *(plan for plan in self.plans if plan["time"] <= time)][-1]
            return to_line((x, y), plan["points"])

        return max(deviation(*pose) for pose in self.poses)
