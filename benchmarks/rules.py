"""Users' rules against the built-in ones that they restate, and what their hooks cost."""

import statistics
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import acosim
from benchmarks.harness import Bench, seconds, show

IN_LUA = Path(__file__).with_name("scenarios") / "rules.lua"


class AntSystem(acosim.Rule):
    parameters: Mapping[str, Any] = {"rho": 0.5}

    def update(self, ants: acosim.Ants, pheromones: NDArray[Any]) -> None:
        self.deposit(ants, 1 / ants.costs)
        pheromones *= 1 - self.parameters["rho"]


class Rank(acosim.Rule):
    parameters: Mapping[str, Any] = {"rho": 0.1, "ranks": 6}

    def update(self, ants: acosim.Ants, pheromones: NDArray[Any]) -> None:
        ranks = self.parameters["ranks"]
        top = ants[: ranks - 1]
        pheromones *= 1 - self.parameters["rho"]
        self.deposit(top, (ranks - 1 - np.arange(len(top))) / top.costs)
        self.deposit(self.best, ranks / self.best.costs)


def run(bench: Bench) -> None:
    """tours per second on kroA100 and one thread, over those of the built-in rule"""
    if not (path := bench.dataset("tsplib/kroA100.tsp")):
        return
    tsp = acosim.read(path)

    def time(algorithm: Any, seed: int) -> float:
        options: dict[str, Any] = {"algorithm": algorithm, "iterations": 3000, "threads": 1}
        return seconds(partial(acosim.run_script, IN_LUA, tsp, seed=seed, **options))

    for name, in_python in (("as", AntSystem), ("rank", Rank)):
        for language, rule in (("Lua", f"my-{name}"), ("Python", in_python)):
            ratio = bench.speedup(partial(time, name), partial(time, rule))
            show(f"{name} in {language}", f"{ratio:.2f}×", "0.5×")


def _evaporate(_rule: acosim.Rule, _ants: acosim.Ants, pheromones: NDArray[Any]) -> None:
    pheromones *= 0.999


def _first_option(_rule: acosim.Rule, _ant: acosim.Ant, options: NDArray[Any], *_: object) -> Any:
    return options[0]


def _exchange(_rule: acosim.Rule, tour: NDArray[Any]) -> NDArray[Any]:
    tour[0], tour[1] = tour[1], tour[0]
    return tour


# By its name in rules.lua: what it is, its calls in an iteration, and the same hook in Python
_IDLE: dict[str, tuple[str, int, dict[str, Any]]] = {
    "update": ("update", 1, {"update": _evaporate}),
    "choose": ("choose", 20 * 49, {"choose": _first_option}),
    "improve": ("improve that returns its tour", 20, {"improve": lambda _, tour: tour}),
    "changed": ("improve that returns another tour", 20, {"improve": _exchange}),
}


def hooks(bench: Bench) -> None:
    """what a call of an idle hook adds to Ant System, on 50 cities with 20 ants"""
    tsp = acosim.generate("cities", n=50, seed=1)

    def time(algorithm: Any, iterations: int, seed: int, **options: Any) -> float:
        options |= {"algorithm": algorithm, "iterations": iterations, "threads": 1, "seed": seed}
        return seconds(partial(acosim.run_script, IN_LUA, tsp, **options)) / iterations

    for name, (title, calls, fields) in _IDLE.items():
        in_python = type("Idle", (acosim.Rule,), {"base": "as"} | fields)
        for language, rule in (("Lua", name), ("Python", in_python)):
            # With alpha 0 the ants take equally long, whatever the hook does to the pheromones.
            blind = partial(time, iterations=min(20_000, 200_000 // calls), parameters={"alpha": 0})
            added = [blind(rule, seed=s) - blind("as", seed=s) for s in range(bench.pairs)]
            show(f"{title}, in {language}", f"{statistics.median(added) / calls * 1e6:.1f} µs")
    built_in, own = (partial(time, name, 30_000) for name in ("iteration-best", "clamped"))
    ratio = bench.speedup(built_in, own)
    show("a Lua rule that evaporates, deposits twice and clamps", f"{ratio:.2f}×", "0.5×")
