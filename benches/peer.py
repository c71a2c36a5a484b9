"""The generated missions as a circuit constraint for OR-Tools CP-SAT.

Only the solver and SciPy's shortest paths are timed, not the Python that builds the model.
"""

import time
from typing import Any, NamedTuple

import numpy
from ortools.sat.python import cp_model
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

Json = dict[str, Any]


class Answer(NamedTuple):
    proven: bool
    cost: float | None
    seconds: float


def can_solve(errand: Json) -> bool:
    """A walk becomes a tour of shortest legs, which is another problem when it has a limit."""
    return not errand["windows"] and (errand["simple_path"] or errand["energy_limit"] is None)


def solve(terrain: Json, errand: Json, time_limit: float) -> Answer:
    arcs = [arc for road in terrain["roads"] for arc in road if arc]
    places, seconds = errand["places"], 0.0
    if not errand["simple_path"]:
        arcs, seconds = legs(arcs, len(terrain["points"]), places)
    answer = circuit(arcs, places, errand["energy_limit"], time_limit)
    return answer._replace(seconds=answer.seconds + seconds)


def legs(arcs: list[Json], vertices: int, places: list[int]) -> tuple[list[Json], float]:
    tails, heads, durations = (numpy.array([arc[key] for arc in arcs]) for key in ("from", "to", "duration"))
    roads = csr_array((durations.astype(float), (tails.astype("i4"), heads.astype("i4"))), shape=(vertices, vertices))
    began = time.perf_counter()
    distances = dijkstra(roads, indices=places[:-1])
    seconds = time.perf_counter() - began
    pairs = [(tail, head, row[head]) for tail, row in zip(places, distances, strict=False) for head in places]
    return [{"from": a, "to": b, "duration": int(d)} for a, b, d in pairs if a != b and d < numpy.inf], seconds


def circuit(arcs: list[Json], places: list[int], energy_limit: int | None, time_limit: float) -> Answer:
    """The start and the goal are one node of the circuit. A vertex that the route avoids takes its own loop."""
    start, goal = places[0], places[-1]
    arcs = [arc for arc in arcs if arc["from"] != goal and arc["to"] != start]
    arcs = [arc for arc in arcs if (arc["from"], arc["to"]) != (start, goal)]
    if not {arc["from"] for arc in arcs} >= set(places[:-1]):
        return Answer(True, None, 0.0)
    others = sorted({arc[end] for arc in arcs for end in ("from", "to")} - set(places))
    node = {vertex: number for number, vertex in enumerate(places[:-1] + others)} | {goal: 0}

    model = cp_model.CpModel()
    used = [model.new_bool_var("") for _ in arcs]
    loops = [(node[vertex], node[vertex], model.new_bool_var("")) for vertex in others]
    model.add_circuit(
        [(node[arc["from"]], node[arc["to"]], flag) for arc, flag in zip(arcs, used, strict=True)] + loops
    )
    model.minimize(cp_model.LinearExpr.weighted_sum(used, [arc["duration"] for arc in arcs]))
    if energy_limit is not None:
        model.add(cp_model.LinearExpr.weighted_sum(used, [arc["energy"] for arc in arcs]) <= energy_limit)

    solver = cp_model.CpSolver()
    # Level 2 turns on the cuts for circuits. Presolve costs more than it saves on small graphs.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_presolve = len(node) > 200
    solver.parameters.max_time_in_seconds = time_limit
    status = solver.solve(model)
    cost = solver.objective_value / 1000 if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return Answer(status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), cost, solver.wall_time)
