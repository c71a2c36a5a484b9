"""Turns the records of `cargo bench --bench strategies` into tables and a plot, and runs the peer on the same missions.

Usage: report.py RECORDS PLOT. It fails if any two solvers contradict each other.
"""

import json
import statistics
import sys
from collections import defaultdict
from pathlib import Path

import numpy
import peer
from matplotlib import pyplot
from peer import Json

STRATEGIES = ("ants", "shortest-path", "reference")
# The short time limit at which the strategies are compared, in seconds.
SOON = 0.01

# By mission, then by strategy.
Runs = list[list[Json]]


def is_proven(run: Json) -> bool:
    return run["status"] in ("optimal", "infeasible")


def least_cost(runs: list[Json]) -> float | None:
    return min((run["cost"] for run in runs if run["cost"] is not None), default=None)


def gap(cost: float | None, best: float) -> float:
    """Per cent above the best known route, at most 100, which also stands for having none."""
    return 100.0 if cost is None else min(100.0, 100 * (cost / best - 1))


def mean_gap(missions: Runs, strategy: int, seconds: float) -> float:
    def cost_by_then(run: Json) -> float | None:
        return min((cost for at, cost in run["trace"] if at <= seconds), default=None)

    return statistics.mean(gap(cost_by_then(runs[strategy]), best) for runs in missions if (best := least_cost(runs)))


def check(runs: list[Json], answer: peer.Answer | None) -> None:
    costs = [run["cost"] for run in runs] + ([answer.cost] if answer else [])
    best = min((cost for cost in costs if cost is not None), default=None)
    claims = [run["cost"] for run in runs if is_proven(run)] + ([answer.cost] if answer and answer.proven else [])
    if any(claim != best for claim in claims) or any(best and (run["bound"] or 0) > best for run in runs):
        sys.exit(f"error: the answers contradict each other: {runs}, {answer}")


def print_table(header: list[str], rows: list[list[str]]) -> None:
    print("\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows]), end="\n\n")


def against_the_peer(suite: str, missions: Runs, answers: list[peer.Answer]) -> list[str]:
    ours = [runs[0] for runs in missions]
    seconds = sum(run["seconds"] for run in ours)
    slowest_first = max((run["trace"][0][0] for run in ours if run["trace"]), default=0)
    row = [suite, f"{sum(map(is_proven, ours))}/{len(ours)}", f"{1000 * seconds:.1f}", f"{1000 * slowest_first:.1f}"]
    if not answers:
        return [*row, "not run", "", ""]
    theirs = sum(answer.seconds for answer in answers)
    proven = sum(answer.proven for answer in answers)
    return [*row, f"{proven}/{len(answers)}", f"{1000 * theirs:.0f}", f"{theirs / seconds:.0f}x"]


def strategy_row(suite: str, missions: Runs, strategy: int) -> list[str]:
    own = [runs[strategy] for runs in missions]
    probes = [(runs[strategy]["probe_cost"], best) for runs in missions if (best := least_cost(runs))]
    gaps = [gap(cost, best) for cost, best in probes if cost is not None]
    return [
        suite,
        STRATEGIES[strategy],
        f"{sum(map(is_proven, own))}/{len(own)}",
        f"{1000 * sum(run['seconds_to_best'] for run in own):.1f}",
        f"{1000 * sum(run['seconds'] for run in own):.1f}",
        f"{sum(run['backtracks'] for run in own):,}",
        f"{statistics.mean(gaps):.1f}% on {len(gaps)}/{len(probes)}" if gaps else "no route",
        f"{mean_gap(missions, strategy, SOON):.1f}%",
    ]


def plot(suites: dict[str, Runs], path: str) -> None:
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "antroute"})
    figure, panels = pyplot.subplots(2, (len(suites) + 1) // 2, figsize=(9, 5), sharex=True, sharey=True, squeeze=False)
    times = numpy.geomspace(1e-5, 10, 61)
    for panel, (suite, missions) in zip(panels.flat, suites.items(), strict=False):
        for strategy, (name, style) in enumerate(zip(STRATEGIES, ("-", "--", ":"), strict=True)):
            panel.plot(1000 * times, [mean_gap(missions, strategy, at) for at in times], style, label=name)
        panel.set(title=suite, xscale="log")
    panels[0, 0].legend(fontsize="small")
    figure.supxlabel("milliseconds")
    figure.supylabel("mean gap, % (no route: 100)")
    figure.tight_layout()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main(records: str, picture: str) -> None:
    suites: dict[str, Runs] = defaultdict(list)
    answers: dict[str, list[peer.Answer]] = defaultdict(list)
    crowd: list[Json] = []
    for record in map(json.loads, Path(records).read_text().splitlines()):
        suite, batch = record["suite"], record["batch"]
        for errand, runs in zip(batch["errands"], record["runs"], strict=True):
            is_compared = suite != "crowd" and peer.can_solve(errand)
            answer = peer.solve(batch["terrain"], errand, record["time_limit"]) if is_compared else None
            check(runs, answer)
            answers[suite] += [answer] if answer else []
            if suite == "crowd":
                crowd.append(runs[0])
            else:
                suites[suite].append(runs)

    header = ["suite", "proven", "ms in all", "latest first route, ms", "CP-SAT proven", "CP-SAT ms", "ratio"]
    print_table(header, [against_the_peer(suite, missions, answers[suite]) for suite, missions in suites.items()])
    header = ["suite", "strategy", "proven", "ms to best", "ms to proof", "backtracks", "probe's gap", "gap at 10 ms"]
    print_table(header, [strategy_row(suite, runs, index) for suite, runs in suites.items() for index in range(3)])
    for run in crowd:
        stated = f"{100 * (1 - run['bound'] / run['cost']):.0f}%" if run["cost"] else "no route"
        first = f"{run['trace'][0][0]:.3f} s" if run["trace"] else "none"
        print(f"200 waypoints: first route {first}, answered in {run['seconds']:.3f} s, stated gap {stated}")
    if suites:
        plot(suites, picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
