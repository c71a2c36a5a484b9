"""Measures how long maps take to load, and in how much memory, each at two sizes. Use a quiet machine.

Usage: python3 scripts/measure_loading.py target/release/antroute

Each map is a square grid of streets. The time is that of the whole process, with a mission that need not move.
It fails if a vertex costs twice as much on a map ten times the size, or if any load takes a gigabyte.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from pathlib import Path

RUNS = 3
MOST_MEGABYTES = 1000
METRES, DEGREES = 50, 0.0005


def nodes(side: int) -> Iterator[tuple[int, int, int]]:
    """Each node's id, column and row."""
    return ((node, node % side, node // side) for node in range(side * side))


def streets(side: int) -> Iterator[range]:
    for line in range(side):
        yield range(line * side, (line + 1) * side)
        yield range(line, side * side, side)


def links(side: int) -> Iterator[tuple[int, int]]:
    return chain.from_iterable(map(pairwise, streets(side)))


def lanes(side: int) -> Iterator[tuple[int, int]]:
    return chain.from_iterable(((a, b), (b, a)) for a, b in links(side))


def listed(items: Iterator[str]) -> Iterator[str]:
    return ((",\n" if index else "\n") + item for index, item in enumerate(items))


def graph_json(side: int) -> Iterator[str]:
    costs = '"costs":{"length":50.4,"duration":12.5,"energy":9.7,"risk":0.3}'
    yield '{"vertices":['
    yield from listed(f'{{"id":{node},"x":{x * METRES},"y":{y * METRES}}}' for node, x, y in nodes(side))
    yield '],"edges":['
    yield from listed(f'{{"from":{a},"to":{b},{costs}}}' for a, b in links(side))
    yield "]}"


def graph_yaml(side: int) -> Iterator[str]:
    costs = "costs: {length: 50.4, duration: 12.5, energy: 9.7, risk: 0.3}"
    yield "vertices:\n"
    yield from (f"- {{id: {node}, x: {x * METRES}, y: {y * METRES}}}\n" for node, x, y in nodes(side))
    yield "edges:\n"
    yield from (f"- {{from: {a}, to: {b}, {costs}}}\n" for a, b in links(side))


def osm_xml(side: int) -> Iterator[str]:
    yield "<osm>\n"
    yield from (f'<node id="{node}" lat="{y * DEGREES:.4f}" lon="{x * DEGREES:.4f}"/>\n' for node, x, y in nodes(side))
    for street in streets(side):
        yield "<way>" + "".join(f'<nd ref="{node}"/>' for node in street) + '<tag k="highway" v="road"/></way>\n'
    yield "</osm>"


def feature(kind: str, coordinates: object, properties: str) -> str:
    geometry = f'{{"type":"{kind}","coordinates":{coordinates}}}'
    return f'{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}'


def collection(features: Iterator[str]) -> Iterator[str]:
    return chain(['{"type":"FeatureCollection","features":['], listed(features), ["]}"])


def nav2(side: int) -> Iterator[str]:
    points = (feature("Point", [x * METRES, y * METRES], f'"id":{node}') for node, x, y in nodes(side))
    edges = (f'"id":{edge},"startid":{a},"endid":{b}' for edge, (a, b) in enumerate(lanes(side), side * side))
    return collection(chain(points, (feature("LineString", [], edge) for edge in edges)))


def geojson_lines(side: int) -> Iterator[str]:
    lines = ([[round(at * DEGREES, 4) for at in divmod(node, side)] for node in link] for link in links(side))
    return collection(feature("LineString", line, '"noise":3') for line in lines)


def open_rmf(side: int) -> Iterator[str]:
    yield "levels:\n  ground:\n    vertices:\n"
    yield from (f"    - [{x * METRES}, {y * METRES}, {{name: ''}}]\n" for _, x, y in nodes(side))
    yield "    lanes:\n"
    yield from (f"    - [{a}, {b}, {{speed_limit: 0}}]\n" for a, b in lanes(side))


FORMATS: list[tuple[Callable[[int], Iterator[str]], list[int]]] = [
    (graph_json, [100_000, 1_000_000]),
    (graph_yaml, [100_000, 1_000_000]),
    (osm_xml, [100_000, 1_000_000]),
    (nav2, [10_000, 100_000]),
    (geojson_lines, [10_000, 100_000]),
    (open_rmf, [10_000, 100_000]),
]


def load(program: str, path: Path) -> tuple[float, float]:
    """Seconds, and the most megabytes resident."""
    began = time.perf_counter()
    process = subprocess.Popen([program, "plan", path, "--from", "1", "--to", "1"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{program} could not load {path.name}")
    return time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e6


def main(program: str) -> int:
    faults = []
    print(f"{'format':<14}{'vertices':>10}{'file (MB)':>11}{'seconds':>9}{'peak (MB)':>11}")
    for write, sizes in FORMATS:
        name, paces = write.__name__, []
        for size in sizes:
            side = math.isqrt(size - 1) + 1
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, name)
                with path.open("w") as file:
                    file.writelines(write(side))
                seconds, peak = min(load(program, path) for _ in range(RUNS))
                print(f"{name:<14}{side * side:>10}{path.stat().st_size / 1e6:>11.1f}{seconds:>9.3f}{peak:>11.0f}")
            paces.append(seconds / side**2)
            if peak >= MOST_MEGABYTES:
                faults.append(f"{name} takes {peak:.0f} MB")
        if paces[1] > 2 * paces[0]:
            faults.append(f"{name} does not grow linearly")
    print("\n".join(faults), end="\n" * bool(faults), file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 and not sys.argv[1].startswith("-") else __doc__)
