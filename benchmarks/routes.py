"""Vehicle routing: quality beside PyVRP, speed beside plain C, and memory."""

import statistics
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import acosim
from benchmarks.harness import Bench, in_fresh_process, show
from benchmarks.own_problems import compiled_steps, per_ant, plain_per_ant

_SECONDS = 10
# The best known cost of each, by distance alone, and the target for the gap.
_INSTANCES = {
    "X-n101-k25.vrp": (27591, "0.8%"),
    "X-n200-k36.vrp": (58578, "2%"),
    "X-n1001-k43.vrp": (72355, "4.4%"),
    "C101.txt": (828.94, "1.5% on average"),
    "R101.txt": (1642.88, "1.5% on average"),
    "RC201.txt": (1265.56, "1.5% on average"),
}


class PlainAntSystem(acosim.Rule):
    """As the yardstick has it."""

    parameters: Mapping[str, Any] = {"ants": 30, "beta": 1, "candidates": 0}

    def start(self, pheromones: NDArray[Any]) -> None:
        pheromones[:] = 1

    def update(self, ants: acosim.Ants, pheromones: NDArray[Any]) -> None:
        pheromones *= 0.9
        self.deposit(ants, 1 / ants.costs)


def for_pyvrp(vrp: acosim.Vrp, scale: int = 1) -> Any:
    """PyVRP takes whole numbers, so all quantities are multiplied by `scale` and rounded."""
    import pyvrp

    def whole(values: Any) -> Any:
        return np.rint(scale * np.asarray(values)).astype(int)

    n, distances = len(vrp.labels), whole(acosim.Simulation(vrp.places, "as").weights)
    hours: list[dict[str, int]] = [{}] * n
    if vrp.windows is not None:
        rows = whole(np.c_[vrp.windows, vrp.service_times]).tolist()
        hours = [
            dict(zip(("tw_early", "tw_late", "service_duration"), r, strict=True)) for r in rows
        ]
    day = {name: value for name, value in hours[0].items() if name != "service_duration"}
    clients = [pyvrp.Client(i, [int(scale * vrp.demands[i])], **hours[i]) for i in range(1, n)]
    fleet = pyvrp.VehicleType(vrp.vehicles or n, [int(scale * vrp.capacity)], **day)
    places = [pyvrp.Location(0, 0) for _ in range(n)]
    return pyvrp.ProblemData(
        places, clients, [pyvrp.Depot(0, **day)], [fleet], [distances], [distances]
    )


def _ours(vrp: acosim.Vrp, seed: int, **settings: Any) -> float:
    return acosim.solve(vrp, time_limit=_SECONDS, threads=1, seed=seed, **settings).cost


def _theirs(vrp: acosim.Vrp, seed: int) -> float:
    import pyvrp

    scale = 1 if vrp.windows is None else 10_000
    found = pyvrp.solve(for_pyvrp(vrp, scale), pyvrp.stop.MaxRuntime(_SECONDS), seed=seed)
    return float(found.cost() / scale)


def _fresh(kind: str) -> acosim.Vrp:
    """Random problems, on which nothing was tuned."""
    random = np.random.default_rng(7)
    n, capacity = {"long routes": (300, 200), "clusters": (400, 40), "windows": (200, 60)}[kind]
    points, demands = random.uniform(0, 1000, (n + 1, 2)), np.r_[0, random.integers(1, 11, n)]
    if kind == "clusters":
        points = points[random.integers(0, 8, n + 1)] + random.normal(0, 50, (n + 1, 2))
    if kind != "windows":
        return acosim.Vrp.from_coordinates(points, demands, capacity, metric="euc")
    ready = random.uniform(1000, 5000, n)
    windows = np.r_[[(0, 8000)], np.c_[ready, ready + 800]]
    return acosim.Vrp.from_coordinates(points, demands, capacity, windows=windows, service_times=90)


def quality(bench: Bench) -> None:
    """the mean gap after 10 s on one thread, with a seed for each pair"""
    known: dict[str, tuple[Any, float | None, str]] = {
        name: (acosim.read(path), *facts)
        for name, facts in _INSTANCES.items()
        if (path := bench.dataset(f"routes/{name}"))
    }
    known |= {kind: (_fresh(kind), None, "") for kind in ("long routes", "clusters", "windows")}
    solvers: dict[str, Any] = {"acosim": _ours, "α = 0": partial(_ours, alpha=0), "PyVRP": _theirs}
    for name, (vrp, best, target) in known.items():
        costs = {
            who: [solve(vrp, s + 1) for s in range(bench.pairs)] for who, solve in solvers.items()
        }
        best = best or min(map(min, costs.values()))
        for who, found in costs.items():
            gap = max(0, statistics.fmean(found) / best - 1)  # the best known costs are rounded
            show(f"{name}, {who}", f"{gap:.2%}", target * (who == "acosim"))


def speed(bench: Bench) -> None:
    """Ant System's ants per second over the yardstick's, and the memory of the default"""
    path, binary = bench.dataset("routes/X-n101-k25.vrp"), compiled_steps(bench)
    if path and binary:
        vrp = acosim.read(path, unrounded=True)
        assert isinstance(vrp, acosim.Vrp)
        rows = np.c_[vrp.places.coordinates, vrp.demands]
        np.savetxt(bench.scratch / "sites", rows, header=f"{len(rows)} {vrp.capacity}", comments="")
        words = [binary, "routes", bench.scratch / "sites", 30, 500, 1]
        settings: dict[str, Any] = {
            "ants": 30,
            "beta": 1,
            "rho": 0.1,
            "candidates": 0,
            "threads": 1,
        }

        def ours(seed: int) -> float:
            return per_ant([acosim.Simulation(vrp, "as", seed=seed, **settings)], 15_000)

        ratio = bench.speedup(partial(plain_per_ant, words), ours)
        show("as without candidates, on X-n101-k25", f"{ratio:.2f}×", "1×")
    for n in (1000, 10_000):
        (before,), peak = in_fresh_process(
            "import resource, numpy as np, acosim\n"
            "random = np.random.default_rng(1)\n"
            f"given = random.uniform(0, 1e4, ({n} + 1, 2)), np.r_[0, random.integers(1, 10, {n})]\n"
            "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)\n"
            "acosim.solve(acosim.Vrp.from_coordinates(*given, 100), iterations=50, threads=1)"
        )
        show(f"memory beyond Python's own, for {n:,} customers", f"{peak - before:.1f} MiB")
