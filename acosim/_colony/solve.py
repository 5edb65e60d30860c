"""`solve`: a simulation with settings and an end of its own choosing."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from acosim._base import checks, display, limits
from acosim._base.errors import InputError, InputWarning
from acosim._base.pickling import WithLabels
from acosim._colony import arriving
from acosim._colony.catalogue import WITH_SHARING, is_lambda_mmas
from acosim._colony.colony import Colony
from acosim._colony.rule import LuaRule, Rule, find
from acosim._colony.simulation import Simulation, colony_of
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label

# A search that keeps gaining ends after so many ant steps, but not before so many ants.
_MOST_STEPS, _LEAST_CAP = 5e8, 40_000
_MOST_EDITORS = 2e6  # ants that edit a shared tour, whose cost does not grow with it
MANY_VERTICES = 2000  # beyond which λ-MMAS shares subpaths


class Route(NamedTuple):
    """The path that λ-MMAS found for one vertex. `Result.paths` holds these.

    Attributes:
        path: The labels from the vertex to the destination. It is empty if the colony found no
            path.
        cost: The cost of the path, or `math.inf` if the colony found no path.
        optimum: The exact shortest distance. It is `math.inf` if no path exists, and None if the
            graph has a negative cycle.
        shortest: Whether the path is a shortest path. It is True if no path exists, and None if the
            graph has a negative cycle.
    """

    path: list[Label]
    cost: float
    optimum: float | None
    shortest: bool | None


Route.__module__ = "acosim"  # for pickles, which must outlast the private modules


@dataclass(frozen=True, repr=False)
class Result(WithLabels):
    """What `solve` found. An attribute that has no meaning for the problem is None.

    Attributes:
        algorithm: The name of the algorithm.
        parameters: All parameters of the algorithm, including the defaults.
        seed: The seed that you gave, or that acosim drew.
        iterations: The number of iterations done.
        evaluations: The number of ants sent.
        seconds: The time that `solve` took.
        cost: The cost of the solution. It is infinite if the colony found none. With `paths`, it
            is the sum over the vertices that can reach the destination.
        history: A pair (evaluations, cost) for each improvement. It is empty with `paths`.
        tour: On a tour problem, the labels along the best tour.
        path: On a graph with a source, the labels from the source to the destination.
        optimum: With `path`, the exact shortest distance from the source. It is None if the graph
            has a negative cycle.
        paths: On a graph without a source, a `Route` for every vertex but the destination.
        limit: "time" if your time limit ended the run, "iterations" if your limit on iterations or
            evaluations did, and otherwise None.
        solution: The best solution on any kind of problem, and so the same as `tour` or `path`. For
            other problems, their class describes it. It is a list, and is empty if the cost is
            infinite. It is None with `paths`.
        walk: On a tour through a road network, every vertex that the tour passes, in order.
        routes: In vehicle routing, the customers of each route in order, without the depot.
    """

    __module__ = "acosim"

    algorithm: str
    parameters: dict[str, Any]
    seed: int
    iterations: int
    evaluations: int
    seconds: float
    cost: float
    history: list[tuple[int, float]]
    tour: list[Label] | None = None
    path: list[Label] | None = None
    optimum: float | None = None
    paths: dict[Label, Route] | None = None
    limit: str | None = None
    solution: list[Label] | None = None
    walk: list[Label] | None = None
    routes: list[list[Label]] | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        older = state.get("path") if state.get("tour") is None else state["tour"]
        vars(self).update(state, solution=state.get("solution", older))  # version 0.3 had none

    def __repr__(self) -> str:
        effort = f"in {display.counted(self.iterations, 'iteration')}"
        if self.paths is None:
            name = next(n for n in ("tour", "path", "solution") if getattr(self, n) is not None)
            if math.isinf(self.cost):
                return f"<Result of {self.algorithm}, seed {self.seed}: no {name}, {effort}>"
            found = f"a {name}"
        else:
            shortest = sum(bool(route.shortest) for route in self.paths.values())
            found = f"{display.counted(len(self.paths), 'path')} ({shortest:,} shortest)"
        optimum = "" if self.optimum is None else f" (optimum {display.number(self.optimum)})"
        return (
            f"<Result of {self.algorithm}, seed {self.seed}: {found} of cost"
            f" {display.number(self.cost)}{optimum}, {effort}>"
        )


def solve(
    problem: Instance,
    algorithm: str | type[Rule] | LuaRule = "mmas",
    *,
    source: Label = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    engine: str = "fast",
    threads: int | None = None,
    progress: Callable[[Simulation], object] | None = None,
    initial: Any = None,
    heuristic: Any = None,
    **parameters: Any,
) -> Result:
    """Finds shortest paths, a short tour or a good solution to any problem, as `aco solve` does.

    If you give no limit, the run ends when the paths are shortest, or when nothing has improved for
    a long time. Most algorithms stop after 20,000 ants without an improvement.

    For λ-MMAS, `solve` chooses `ants`, `rho` and `tau_min` so that the colony settles quickly.
    Beyond 2,000 vertices it also sets `sharing="joins"`. Any value that you pass is used instead.

    Args:
        problem: The problem, such as a `Graph` or a `Tsp`.
        algorithm: The name of an algorithm, a subclass of `Rule`, or a result of `read_rules`. `aco
            algorithms` lists the names.
        source: On a graph, the vertex whose path you want. Only λ-MMAS can run without a source,
            and it then finds a path from every vertex.
        iterations: The most iterations to run.
        evaluations: The most ants to send. This is rounded down to whole iterations, but at least
            one iteration runs. On a problem of your own, each solution that local search tries
            counts as an ant.
        time_limit: The most seconds to take, including the time for setting up.
        seed: The same seed gives the same run. By default acosim draws a seed.
        engine: The engine of λ-MMAS, "fast" or "thesis". The "thesis" engine walks every step of
            every ant.
        threads: The number of threads, as for `Simulation`.
        progress: A function that gets the `Simulation` about twenty times a second.
        initial: A solution to start from, as for `Simulation.offer`. The result is never worse.
        heuristic: An array with a value for each trail, as for `Simulation.set_heuristic`. On a
            graph it may also be "weight", "goal" or "detour".
        **parameters: The parameters of the algorithm, such as `ants=10` and `beta=5`.

    Returns:
        The best solution, with the settings and the effort that led to it.

    Example:
        ```python
        import acosim

        cities = acosim.read(acosim.bundled("graphs/germany50_cities.csv"))
        result = acosim.solve(cities, "acs", iterations=100, beta=3, seed=1)
        print(result.cost, result.tour)
        ```
    """
    extras = {"initial": initial, "heuristic": heuristic}
    named = {"heuristic"} if isinstance(heuristic, str) else set()
    for name in named | (extras.keys() & find(algorithm).own.keys()):  # those are parameters
        if (value := extras.pop(name)) is not None:
            parameters[name] = value
    result = solve_lazily(
        problem,
        algorithm,
        extras.get("initial"),
        extras.get("heuristic"),
        source=source,
        iterations=iterations,
        evaluations=evaluations,
        time_limit=time_limit,
        seed=seed,
        engine=engine,
        threads=threads,
        progress=progress,
        **parameters,
    )
    if result.paths is None:
        return result
    paths = {v: Route(list(route.path), *route[1:]) for v, route in result.paths.items()}
    return replace(result, paths=paths)


def solve_lazily(
    problem: Instance,
    algorithm: Any,
    initial: Iterable[Label] | None,
    heuristic: Any,
    /,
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
    if is_lambda_mmas(find(algorithm), problem_for(problem)):
        settings = _settling_defaults(problem, settings)

    def attempt(settings: dict[str, Any]) -> tuple[Result, dict[str, Any]]:
        sim = Simulation(problem, algorithm, source=source, **settings)
        if heuristic is not None:
            sim.set_heuristic(heuristic)
        if initial is not None:
            _start_from(sim, initial)
        aids = _stopping_for_aids(sim)
        return _finished(sim, iterations, evaluations, time_limit, began, progress), aids

    result, aids = attempt(settings)
    if not aids:
        return result
    if heuristic is not None:
        aids.pop("heuristic", None)
    warnings.warn(
        f"none of the first {result.evaluations:,} ants arrived, so solve started again with"
        f" {arriving.spelt(aids)}",
        InputWarning,
        stacklevel=3,
    )
    return attempt(settings | aids | {"seed": result.seed})[0]


def _stopping_for_aids(sim: Simulation) -> dict[str, Any]:
    """If none of the first ants arrives, the run stops, and the result gets the settings to try."""
    aids: dict[str, Any] = {}
    colony = colony_of(sim)

    def look() -> None:
        if arriving.failed_ants(colony) < arriving.PATIENCE and sim.cost() == math.inf:
            return
        sim.remove_callback(handle)
        aids.update(arriving.helpful_settings(colony))
        if aids:
            sim.stop()

    if (
        colony.problem.has_source
        and not colony.is_lambda_mmas
        and not arriving.has_chosen_aids(colony)
    ):
        handle = sim.add_callback(
            "iteration", look, -(-arriving.PATIENCE // sim.parameters["ants"])
        )
    return aids


def _finished(
    sim: Simulation,
    iterations: int | None,
    evaluations: int | None,
    time_limit: float | None,
    began: float,
    progress: Callable[[Simulation], object] | None,
) -> Result:
    if evaluations is not None:
        evaluations = _whole_iterations(sim, evaluations)
    if iterations is None and evaluations is None and time_limit is None:
        _end_unaided(sim)

    one_solution = sim.source is not None or not sim.keeps_all_paths
    history: list[tuple[int, float]] = []

    def note_cost() -> None:
        cost = sim.cost()
        if (cost != history[-1][1]) if history else math.isfinite(cost):
            history.append((sim.evaluations, cost))

    if one_solution:
        sim.on_path_update(note_cost)
        note_cost()  # of an initial solution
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
            stacklevel=5,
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


def _start_from(sim: Simulation, initial: Iterable[Label]) -> None:
    try:
        if not sim.offer(initial) and math.isinf(sim.cost()):
            raise InputError("it is infeasible, as its cost is infinite")
    except InputError as error:
        raise InputError(f"cannot start from the initial solution: {error}") from None


def _whole_iterations(sim: Simulation, evaluations: int) -> int:
    """Rounds down, but not to none. If a rule changes the number of ants, the run ends with the
    iteration that reaches the result."""
    evaluations = checks.whole(evaluations, "the number of ants", 1, limits.ITERATIONS)
    starts = max(1, len(sim.problem.labels) - 1) if sim.keeps_all_paths else 1
    if evaluations < sim.parameters["ants"] * starts:
        sim.configure(ants=max(1, evaluations // starts))
    each = int(sim.parameters["ants"] * starts)
    if _counts_local_search(colony_of(sim)):  # whose last iteration can then do without it
        return evaluations - each + 1
    return max(1, evaluations // each) * each


def _counts_local_search(colony: Colony) -> bool:
    return colony.problem.is_users and colony.settings.parameters["local_search"] != "none"


def _end_unaided(sim: Simulation) -> None:
    colony = colony_of(sim)
    parameters, size, entry = sim.parameters, colony.problem.size, colony.settings.entry
    if _optimum(colony, 0) is not None:
        if sim.keeps_all_paths and sim.source is not None:
            sim.stop_when("cost", sim.shortest_distance(sim.source))
        else:
            sim.stop_when("shortest")
    if colony.problem.optimum is not None:
        sim.stop_when("cost", colony.problem.optimum)
    if colony.is_lambda_mmas:
        # Many times the expected wait for one deviation, and then for its pheromone to freeze.
        least = max(parameters["tau_min"], 1e-7)
        total = max(1, parameters["tau_max"] + (colony.problem.max_degree - 1) * least)
        wait = total / (parameters["ants"] * least) + 1 / parameters["rho"]
        patience = min(100 * wait, 1e9)
        most = patience * (size if parameters["best_so_far"] else 10)
    elif colony.core.edits:
        most = min(50 * size, _MOST_EDITORS) / parameters["ants"]
        patience = most / 2
    else:
        ants = entry.patience * min(1, size / 10) ** 2
        if colony.problem.is_users:  # on bits, a gain takes e times as many ants as there are bits
            ants = max(ants, 50 * size)
        ants += parameters.get("explorers", 0)  # which come before any learning
        patience = ants / parameters["ants"]
        most = min(50 * ants, max(_LEAST_CAP, _MOST_STEPS / size)) / parameters["ants"]
        if colony.problem.optimum is not None:
            most *= 10
        if _counts_local_search(colony):
            sim.stop_when("evaluations", math.ceil(most * parameters["ants"]))
            patience /= size
    sim.stop_when("stagnation", math.ceil(patience))
    sim.stop_when("iteration", min(math.ceil(most), limits.ITERATIONS))


def _optimum(colony: Colony, vertex: int) -> float | None:
    try:
        return colony.distance(vertex)
    except InputError:  # a negative cycle, or a problem without exact distances
        return None


def _one_solution(colony: Colony) -> dict[str, Any]:
    cost, optimum = colony.cost(), _optimum(colony, colony.kept(None))
    problem, indices = colony.problem, colony.solution() if math.isfinite(cost) else []
    found, routes = [problem.labels[v] for v in indices], problem.routes_of(indices)
    fields = {"cost": cost, "solution": found, problem.field: found, "optimum": optimum}
    fields["routes"] = routes and [[problem.labels[v] for v in route] for route in routes]
    return fields | {"walk": problem.walk_of(found)}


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
