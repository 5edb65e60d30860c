"""`solve`: a simulation with settings and an end of its own choosing."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from acosim._base import checks, display, limits
from acosim._base.errors import InputError, InputWarning
from acosim._base.pickling import WithLabels
from acosim._colony.catalogue import WITH_SHARING
from acosim._colony.colony import Colony
from acosim._colony.settings import Choice, find, has_engines
from acosim._colony.simulation import Simulation, colony_of
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label

# A search that keeps gaining ends after so many ant steps, but not before so many ants.
_MOST_STEPS, _LEAST_CAP = 5e8, 40_000
_MOST_EDITORS = 2e6  # ants that edit a shared tour, whose cost does not grow with it
MANY_VERTICES = 2000  # beyond which λ-MMAS shares subpaths


class Route(NamedTuple):
    path: list[Any]  # empty if the colony found none
    cost: float
    optimum: float | None  # inf if there is no path; None if there is a negative cycle
    shortest: bool | None


Route.__module__ = "acosim"  # for pickles, which must outlast the private modules


@dataclass(frozen=True, repr=False)
class Result(WithLabels):
    """What `solve` found: a `tour`, or a `path` from the source, or `paths` for every vertex."""

    __module__ = "acosim"

    algorithm: str
    parameters: dict[str, Any]
    seed: int
    iterations: int
    evaluations: int
    seconds: float
    cost: float  # inf without a solution; for `paths`, the sum over vertices that can have one
    history: list[tuple[int, float]]  # (evaluations, cost) at each gain
    tour: list[Any] | None = None
    path: list[Any] | None = None
    optimum: float | None = None
    paths: dict[Any, Route] | None = None
    limit: str | None = None  # "time" or "iterations", if a limit that was given ended the run

    def __repr__(self) -> str:
        if self.paths is None:
            found = "a path" if self.tour is None else "a tour"
        else:
            shortest = sum(bool(route.shortest) for route in self.paths.values())
            found = f"{display.counted(len(self.paths), 'path')} ({shortest:,} shortest)"
        optimum = "" if self.optimum is None else f" (optimum {display.number(self.optimum)})"
        return (
            f"<Result of {self.algorithm}, seed {self.seed}: {found} of cost"
            f" {display.number(self.cost)}{optimum},"
            f" in {display.counted(self.iterations, 'iteration')}>"
        )


def solve(
    problem: Instance,
    algorithm: Choice = "mmas",
    *,
    source: Label = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Simulation], object] | None = None,
    **settings: Any,
) -> Result:
    """Runs an algorithm to the limits given, or without any until more is unlikely to help.

    That is when the paths asked for are shortest, or when nothing has improved for long. Other
    keywords go to `Simulation`. Beyond 2,000 vertices λ-MMAS gets sharing="joins", unless told
    otherwise.
    """
    ends: dict[str, Any] = {
        "iterations": iterations,
        "evaluations": evaluations,
        "time_limit": time_limit,
    }
    result = solve_lazily(problem, algorithm, source=source, progress=progress, **ends, **settings)
    if result.paths is None:
        return result
    paths = {v: Route(list(route.path), *route[1:]) for v, route in result.paths.items()}
    return replace(result, paths=paths)


def solve_lazily(
    problem: Instance,
    algorithm: Choice,
    *,
    source: Label = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Simulation], object] | None = None,
    **settings: Any,
) -> Result:
    """Each of its `paths` is only an iterable, as all together can be far larger than the graph."""
    began = time.perf_counter()
    if time_limit is not None:
        time_limit = checks.real(time_limit, "time_limit", 0)
    if has_engines(find(algorithm), problem_for(problem)):
        settings = _settling_defaults(problem, settings)
    sim = Simulation(problem, algorithm, source=source, **settings)
    if evaluations is not None:
        evaluations = _whole_iterations(sim, evaluations)
    if iterations is None and evaluations is None and time_limit is None:
        _end_unaided(sim)

    one_solution = source is not None or not sim.keeps_all_paths
    history: list[tuple[int, float]] = []

    def note_cost() -> None:
        cost = sim.cost()
        if cost != (history[-1][1] if history else math.inf):
            history.append((sim.evaluations, cost))

    if one_solution:
        sim.on_path_update(note_cost)
    if time_limit is not None:  # setting up counts, but one iteration is always begun
        time_limit = max(time_limit - (time.perf_counter() - began), min(time_limit, 0.01))
    tick = None if progress is None else lambda: progress(sim)
    ending = sim.run(iterations, evaluations=evaluations, time_limit=time_limit, progress=tick)
    if one_solution:
        note_cost()  # of an iteration that the time limit cut short
    if 0 < sim.evaluations <= sim.parameters.get("explorers", 0) and ending == "limit":
        warnings.warn(
            f"all {sim.evaluations:,} ants were explorers, which choose at random; allow more ants,"
            " or set fewer explorers",
            InputWarning,
            stacklevel=2,
        )

    found = _one_solution(colony_of(sim)) if one_solution else _all_paths(colony_of(sim))
    if ending == "limit":
        counted_out = sim.iteration == iterations or sim.evaluations >= (evaluations or math.inf)
        found["limit"] = "iterations" if counted_out else "time"
    seconds = time.perf_counter() - began
    counts = sim.iteration, sim.evaluations, seconds
    return Result(sim.algorithm, sim.parameters, sim.seed, *counts, history=history, **found)


def _wants_joins(instance: Instance, given: dict[str, Any]) -> bool:
    needed = WITH_SHARING | {"engine": "fast"}
    compatible = all(given.get(name) in (None, value) for name, value in needed.items())
    return compatible and len(instance.labels) > MANY_VERTICES


def _settling_defaults(instance: Instance, given: dict[str, Any]) -> dict[str, Any]:
    """Lissovoi's (2012) tau_min = 1/(lΔ), with l the most arcs on a shortest path."""
    if _wants_joins(instance, given):
        given = {"sharing": "joins"} | given
    if given.get("sharing") == "joins":
        return {"ants": 2, "rho": 0.5} | given
    probe = colony_of(Simulation(instance, engine="thesis"))
    depth = probe.problem.size if _optimum(probe, 0) is None else probe.core.depth()
    tau_min = 1 / max(4, depth * probe.problem.max_degree)
    return {"ants": 4, "rho": 0.5, "tau_min": tau_min} | given


def _whole_iterations(sim: Simulation, evaluations: int) -> int:
    """Rounds down, but not to none. If a rule changes the number of ants, the run ends with the
    iteration that reaches the result."""
    evaluations = checks.whole(evaluations, "the number of ants", 1, limits.ITERATIONS)
    starts = max(1, len(sim.problem.labels) - 1) if sim.keeps_all_paths else 1
    if evaluations < sim.parameters["ants"] * starts:
        sim.configure(ants=max(1, evaluations // starts))
    each = int(sim.parameters["ants"] * starts)
    return max(1, evaluations // each) * each


def _end_unaided(sim: Simulation) -> None:
    colony = colony_of(sim)
    parameters, size, entry = sim.parameters, colony.problem.size, colony.settings.entry
    if _optimum(colony, 0) is not None:
        if sim.keeps_all_paths and sim.source is not None:
            sim.stop_when("cost", sim.shortest_distance(sim.source))
        else:
            sim.stop_when("shortest")
    if colony.has_engines:
        # Many times the expected wait for one deviation, and then for its pheromone to freeze.
        least = max(parameters["tau_min"], 1e-7)
        total = max(1, parameters["tau_max"] + (colony.problem.max_degree - 1) * least)
        wait = total / (parameters["ants"] * least) + 1 / parameters["rho"]
        patience = min(100 * wait, 1e9)
        most = patience * (size if parameters["best_so_far"] else 10)
    elif entry.edits and entry.edits(colony.problem, parameters):
        most = min(50 * size, _MOST_EDITORS) / parameters["ants"]
        patience = most / 2
    else:
        ants = entry.patience * min(1, size / 10) ** 2
        ants += parameters.get("explorers", 0)  # which come before any learning
        patience = ants / parameters["ants"]
        most = min(50 * ants, max(_LEAST_CAP, _MOST_STEPS / size)) / parameters["ants"]
    sim.stop_when("stagnation", math.ceil(patience))
    sim.stop_when("iteration", min(math.ceil(most), limits.ITERATIONS))


def _optimum(colony: Colony, vertex: int) -> float | None:
    try:
        return colony.distance(vertex)
    except InputError:  # a negative cycle, or a problem without exact distances
        return None


def _one_solution(colony: Colony) -> dict[str, Any]:
    cost, optimum = colony.cost(), _optimum(colony, colony.kept(None))
    solution = [colony.problem.labels[v] for v in colony.solution()] if cost < math.inf else []
    return {"cost": cost, colony.problem.solution: solution, "optimum": optimum}


@dataclass(frozen=True, slots=True)
class _StoredPath:
    colony: Colony
    labels: list[Any]
    vertex: int

    def __iter__(self) -> Iterator[Any]:
        return iter(self.colony.core.labelled_solution(self.vertex, self.labels))


def _all_paths(colony: Colony) -> dict[str, Any]:
    """The cost leaves out a vertex that cannot reach the destination, or may not be able to."""
    core, labels, paths = colony.core, list(colony.problem.labels), {}
    defined = _optimum(colony, 0) is not None
    for v in range(1, len(labels)):
        cost = core.cost(v)
        path: Any = _StoredPath(colony, labels, v) if cost < math.inf else []
        truth = (core.distance(v), core.is_shortest(v)) if defined else (None, None)
        paths[labels[v]] = Route(path, cost, *truth)
    costs = (r.cost for r in paths.values() if r.path or r.optimum not in (None, math.inf))
    return {"cost": math.fsum(costs), "paths": paths}
