"""The two engines against each other, on threads and on large graphs."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import acosim
from benchmarks import graphs
from benchmarks.harness import Bench, in_fresh_process, seconds, show

Prepare = Callable[[acosim.Simulation], None]
ROADS: dict[str, Any] = {"ants": 4, "rho": 0.1, "tau_min": 0.003}


def _time(
    graph: acosim.Graph, iterations: int, seed: int, prepare: Prepare | None = None, **settings: Any
) -> float:
    settings.setdefault("threads", 1)
    sim = acosim.Simulation(graph, seed=seed, **settings)
    if prepare:
        prepare(sim)
    return seconds(partial(sim.run, iterations))


def _cycle(sets: int, reweigh: Callable[[np.random.Generator, acosim.Graph], Any]) -> Prepare:
    """Schedules sets of new weights for every arc, one set per iteration."""

    def prepare(sim: acosim.Simulation) -> None:
        graph, random = sim.problem, np.random.default_rng(1)
        assert isinstance(graph, acosim.Graph)
        tails, heads = (graph.labels.array(ends) for ends in graph.arcs[:2])
        sim.set_weight_schedule(
            1, [zip(tails, heads, reweigh(random, graph), strict=True) for _ in range(sets)]
        )

    return prepare


def _scaled(random: np.random.Generator, graph: acosim.Graph) -> Any:
    return graph.arcs[2] * random.uniform(0.5, 2, graph.num_arcs)


def _tilted(random: np.random.Generator, graph: acosim.Graph) -> Any:
    """Many negative weights, but no negative cycle."""
    tails, heads, _ = graph.arcs
    height = random.uniform(0, 30, graph.num_vertices)
    return _scaled(random, graph) + height[tails] - height[heads]


def _lowered(random: np.random.Generator, graph: acosim.Graph) -> Any:
    return _scaled(random, graph) - 5


def hard_cases(bench: Bench) -> None:
    """fast's speed over thesis's, where it has least to save"""
    grid, complete = graphs.grid(900), graphs.complete(500)
    one_ant = ROADS | {"ants": 1}
    cases: dict[str, tuple[acosim.Graph, int, dict[str, Any]]] = {
        "all weights change every iteration": (
            grid,
            500,
            one_ant | {"prepare": _cycle(7, _scaled)},
        ),
        "the same, with negative weights": (grid, 500, one_ant | {"prepare": _cycle(7, _tilted)}),
        "the same, with negative cycles": (grid, 300, one_ant | {"prepare": _cycle(7, _lowered)}),
        "complete graph of 500 vertices": (complete, 20, {}),
        "the same, iteration-best with one ant": (complete, 3, {"best_so_far": False}),
        "the same, with negative cycles, best-so-far": (
            complete,
            3,
            {"prepare": _cycle(1, _lowered)},
        ),
        "ρ = 1": (grid, 300, ROADS | {"rho": 1}),
        "ρ = 1, iteration-best with one ant": (
            grid,
            500,
            one_ant | {"rho": 1, "best_so_far": False},
        ),
        "uniform pheromones, iteration-best with one ant": (grid, 200, {"best_so_far": False}),
    }
    for work, (graph, iterations, settings) in cases.items():
        run = partial(_time, graph, iterations, **settings)
        show(work, f"{bench.speedup(partial(run, engine='thesis'), run, 2):.2f}×", "0.91×")


def threads(bench: Bench) -> None:
    """speed on several threads over speed on one"""
    large, small = graphs.grid(40_000), graphs.from_scenario("exp3", k=50)
    cases = [
        ("40,000 vertices, thesis, 2 threads", large, 4, "thesis", 2, "1.7×"),
        ("40,000 vertices, fast, 2 threads", large, 4, "fast", 2, "1.7×"),
        ("40,000 vertices, thesis, 32 threads", large, 4, "thesis", 32, ""),
        ("40,000 vertices, fast, 32 threads", large, 4, "fast", 32, ""),
        ("101 vertices, fast, 2 threads", small, 10_000, "fast", 2, "0.95×"),
        ("101 vertices, fast, 32 threads", small, 10_000, "fast", 32, "0.95×"),
    ]
    for work, graph, iterations, engine, count, target in cases:
        settings = ROADS if graph is large else {"ants": 5, "best_so_far": False}
        run = partial(_time, graph, iterations, engine=engine, **settings)
        show(work, f"{bench.speedup(run, partial(run, threads=count), 3):.2f}×", target)


def scale(bench: Bench) -> None:
    """100 iterations on road-like grids, λ = 4, one thread"""
    for vertices in (1_000, 10_000, 100_000):
        path = bench.scratch / "grid.wf"
        acosim.write(graph := graphs.grid(vertices), path)
        (elapsed, steps), peak = in_fresh_process(
            "import acosim, time\n"
            f"sim = acosim.Simulation(acosim.read({str(path)!r}), seed=1, threads=1, **{ROADS})\n"
            "began = time.perf_counter(); sim.run(100)\n"
            "print(time.perf_counter() - began, sim.steps)"
        )
        work = f"{graph.num_vertices:,} vertices: {steps:,.0f} ant steps, {elapsed:.3g} s"
        show(work, f"{peak:.0f} MiB", "1024 MiB" if vertices == 100_000 else "")
