"""Jobs that once took time or memory with the square of their size."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import acosim
from benchmarks.harness import Bench, in_fresh_process, seconds, show

Work = Callable[[], object]
REPEATS = 3  # in one process; the quickest counts


def _change_of_cities(size: int) -> Work:
    sim = acosim.Simulation(acosim.generate("cities", n=size, seed=1), seed=1, threads=1)
    sim.run(1)  # so that there are tours to take the new cities in
    return partial(sim.set_environment, "cities", magnitude=0.25, period=10**9)


def _replay_page(size: int) -> Work:
    from acosim import plots  # here, so that it adds nothing to the other jobs' memory

    tsp = acosim.generate("cities", n=size, seed=1)

    def work() -> None:
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder, "ten.lua")
            script.write_text('StopWhen("iteration", 10)')
            plots.replay(script, tsp, seed=1, threads=1)

    return work


def _noise_on_every_arc(size: int) -> Work:
    graph = acosim.generate("grid", width=round(size**0.5), seed=1)
    sim = acosim.Simulation(graph, seed=1, threads=1)
    arcs = np.random.default_rng(1).permutation(np.column_stack(graph.arcs[:2])).tolist()

    def work() -> None:
        for tail, head in arcs:
            sim.set_arc_noise(tail, head, "normal", sd=0.1)

    return work


def _tests(paired: bool, size: int) -> Work:
    from acosim._comparison.ranking import pairwise_tests

    first, second = np.random.default_rng(1).integers(0, size, (2, size)).astype(float).tolist()
    return partial(pairwise_tests, {"instance": {"first": first, "second": second}}, paired)


# Each prepares its work for a size, and comes with its usual size.
JOBS: dict[str, tuple[Callable[[int], Work], int, str]] = {
    "one change of the cities": (_change_of_cities, 5000, "cities"),
    "the replay page": (_replay_page, 100, "cities"),
    "noise on every arc": (_noise_on_every_arc, 2500, "vertices"),
    "paired tests": (partial(_tests, True), 1000, "runs"),
    "unpaired tests": (partial(_tests, False), 1000, "runs"),
}


def time_job(name: str, size: int) -> None:
    """Prints the seconds that the work takes."""
    print(min(seconds(JOBS[name][0](size)) for _ in range(REPEATS)))


def _measure(name: str, size: int) -> tuple[float, float]:
    root = str(Path(__file__).parents[1])
    (elapsed,), peak = in_fresh_process(
        f"import sys; sys.path.insert(0, {root!r})\n"
        f"from benchmarks import growth; growth.time_job({name!r}, {size})"
    )
    return elapsed, peak


def run(bench: Bench) -> None:
    """time, and the peak memory of the whole process, at a usual size and at ten times that"""
    for name, (_, usual, unit) in JOBS.items():
        sizes = usual, 10 * usual
        pairs = np.array([[_measure(name, size) for size in sizes] for _ in range(bench.pairs)])
        for size, (elapsed, peak) in zip(sizes, np.median(pairs, axis=0), strict=True):
            show(f"{name}, {size:,} {unit}: {peak:.0f} MiB", f"{1000 * elapsed:.1f} ms")
        time, memory = np.median(pairs[:, 1] / pairs[:, 0], axis=0)
        show(f"{name}, growth of the time", f"{time:.1f}×", "at most 15×")
        show(f"{name}, growth of the memory", f"{memory:.1f}×", "at most 15×")
