"""Searches on maps and on a road network, with their default settings."""

import statistics
import warnings
from typing import Any

import acosim
from benchmarks.harness import Bench, in_fresh_process, show

_JUDGED = ("as", "acs", "mmas")
_ROUTES = {
    "maps/trap.map": ("2,20", "37,20", "3%"),
    "roads/ChicagoSketch_net.tntp": (400, 900, "2%"),
}
_MAZE = [((426, 276), (481, 346)), ((15, 434), (435, 378))]


def _gap(problem: Any, algorithm: str, source: Any, seed: int, **settings: Any) -> float:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "none of the first")
        found = acosim.solve(problem, algorithm, source=source, seed=seed, threads=1, **settings)
    assert found.optimum
    return max(0, found.cost / found.optimum - 1)


def run(bench: Bench) -> None:
    """the mean gap of `solve` without a limit, and λ-MMAS in a maze"""
    if scenario := bench.dataset("maps/arena.map.scen"):
        ends = [line.split()[4:8] for line in scenario.read_text().splitlines()[1:]]
        arena = scenario.with_suffix("")
        routes = [(acosim.read(arena, f"{u},{v}"), f"{x},{y}") for x, y, u, v in ends]
        for name in _JUDGED:
            gap = statistics.fmean(_gap(graph, name, source, 1) for graph, source in routes)
            show(f"{name} on the {len(routes)} routes of arena.map", f"{gap:.2%}", "2%")
    for file, (source, destination, target) in _ROUTES.items():
        if path := bench.dataset(file):
            graph = acosim.read(path, destination)
            for name in _JUDGED:
                gap = statistics.fmean(_gap(graph, name, source, seed) for seed in range(10))
                show(f"{name} on {path.name}, ten seeds", f"{gap:.2%}", target)
    if maze := bench.dataset("maps/maze512-32-9.map"):
        for start, goal in _MAZE:
            (gap, seconds), peak = in_fresh_process(
                "import acosim\n"
                f"maze = acosim.read({str(maze)!r}, {goal})\n"
                f"found = acosim.solve(maze, source={start}, seed=1, threads=1)\n"
                "print(abs(found.cost / found.optimum - 1), found.seconds)"
            )
            show(
                f"mmas in the maze from {start}: {seconds:.0f} s, {peak:.0f} MiB",
                f"{gap:.2%}",
                "0%",
            )
