"""Every algorithm on every kind of problem, for the tests of what all of them promise."""

import itertools
import math

import numpy as np
import pytest

import acosim
from acosim._colony.catalogue import ALGORITHMS

from support import ENGINES, germany, grid

VARIANTS = [(name, {}) for name in ALGORITHMS if name != "ceas"] + [
    ("ceas", {"approximation": "linear", "explorers": 5, "rho": 0.01}),
    ("ceas", {"approximation": "hyperbolic", "explorers": 5}),
    ("ceas", {"approximation": "exact", "explorers": 5, "explorer_share": 0.2, "memory": 0.6}),
    ("cross-entropy", {"steps": 3}),
    ("sga", {"standardise": False}),
]
DERIVED = ("ceas", "p-aco")  # whose pheromones cannot be set
POINTS = np.random.default_rng(1).uniform(0, 100, (30, 2))
TOURS = {
    "closed": (acosim.Tsp.from_coordinates(POINTS), {}),
    "few candidates": (acosim.Tsp.from_coordinates(POINTS), {"candidates": 7}),
    "searched": (acosim.Tsp.from_coordinates(POINTS), {"local_search": "or-opt", "focus": 3}),
    "open": (acosim.Tsp.from_coordinates(POINTS).open(3, 8), {"candidates": 3}),
    "asymmetric": (acosim.Tsp.from_matrix(np.random.default_rng(2).integers(0, 9, (15, 15))), {}),
}
CASES = [
    pytest.param(
        name, problem, settings | extra, id=f"{name}{list(settings.values()) or ''}-{kind}"
    )
    for name, settings in VARIANTS
    for kind, (problem, extra) in (TOURS | {"graph": (germany(), {"source": "Koeln"})}).items()
    if kind != "graph" or ALGORITHMS[name].runs_on("graphs")
]
each_case = pytest.mark.parametrize(("name", "problem", "settings"), CASES)
# Those and λ-MMAS, by name.
RUNS = {case.id: case.values for case in CASES} | {
    f"{engine}-{name}": ("mmas", problem, {"engine": engine, "threads": 1} | settings)
    for engine in ENGINES
    for name, problem, settings in [
        ("defaults", germany(), {}),
        ("settling", grid(12), {"ants": 4, "rho": 0.5}),
        ("iteration-best", germany(), {"ants": 3, "rho": 0.3, "best_so_far": False}),
    ]
}
RUNS |= {
    sharing: ("mmas", germany(), {"sharing": sharing, "ants": 2, "rho": 0.5})
    for sharing in ("suffixes", "joins")
}
RUNS["no matrix"] = (
    "mmas",
    acosim.Tsp.from_coordinates(np.random.default_rng(3).uniform(0, 999, (400, 2)), metric="euc"),
    {"ants": 3},
)
RUNS |= {
    f"edited {kind}": ("mmas", problem, {"local_search": "lk", "focus": 3, "candidates": 6})
    for kind, problem in [("large", RUNS["no matrix"][1]), ("open", TOURS["open"][0])]
}


def edges(sim):
    """Those of the best solution, which is checked."""
    problem = sim.problem
    if isinstance(problem, acosim.Graph):
        path = sim.path().tolist()
        assert (path[0], path[-1], len(set(path))) == (sim.source, problem.destination, len(path))
        return list(itertools.pairwise(path))
    tour = sim.tour().tolist()
    problem.length(tour)
    return list(itertools.pairwise(tour + tour[: problem.closed]))


def check(sim):
    weights = [sim.arc_weight(*edge) for edge in edges(sim)]
    assert sim.cost() == pytest.approx(math.fsum(weights), rel=1e-12, abs=0)
    assert np.isfinite(sim.pheromones).all()


def disturb(sim, rng):
    """Makes a few random changes of weight and pheromone, and perhaps of the settings."""
    labels = list(sim.problem.labels)

    def any_arc():
        if isinstance(sim.problem, acosim.Graph):
            tails, heads, _ = sim.problem.arcs
            arc = rng.integers(len(tails))
            return labels[tails[arc]], labels[heads[arc]]
        return tuple(labels[city] for city in rng.choice(len(labels), 2, replace=False))

    def any_change():
        return *any_arc(), [0, 1, 30.5, 900, math.inf][rng.integers(5)]

    for _ in range(rng.integers(6)):
        sim.set_arc_weight(*any_change())
    for _ in range(rng.integers(8) * (sim.algorithm not in DERIVED)):
        sim.set_pheromone(*any_arc(), rng.uniform(0, 0.01))
    if rng.random() < 0.3:
        period, (tail, head) = int(rng.integers(1, 9)), any_arc()
        sim.set_weight_schedule(period, [[(tail, head, 2), any_change()], [(tail, head, 77)]])
    if rng.random() < 0.3:
        sim.configure(ants=int(rng.integers(1, 6)))
    if rng.random() < 0.1:
        sim.set_seed(int(rng.integers(99)))
