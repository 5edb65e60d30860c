"""Quadratic assignment against ACOTSPQAP, and against local search alone."""

import re
import statistics
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import acosim
from benchmarks.harness import Bench, show

# The best known cost, and the target for the mean gap in per cent.
INSTANCES = {"nug30": (6124, 0.05), "tai50b": (458821517, 0.05), "sko72": (66256, 0.25)}
SECONDS, SEEDS = 2, range(1, 11)


def _ours(path: Path, seed: int, **given: Any) -> float:
    return acosim.solve(acosim.read(path), time_limit=SECONDS, threads=1, seed=seed, **given).cost


def _peer(bench: Bench, path: Path, seed: int) -> float:
    options = f"--mmas --ants 5 --tries 1 --time {SECONDS} --seed {seed}"
    command = [str(bench.acoqap), "-i", str(path), *options.split()]
    printed = subprocess.check_output(command, cwd=bench.scratch, text=True)
    return float(re.findall(r"try 0, Best (\d+)", printed)[-1])


def run(bench: Bench) -> None:
    """the mean gap to the best known assignment, over ten seeds of 2 s on one thread"""
    solvers: dict[str, Callable[[Path, int], float]] = {"default settings": _ours}
    solvers["alpha = 0"] = partial(_ours, alpha=0)
    if bench.acoqap:
        solvers["ACOTSPQAP, MAX-MIN with 5 ants"] = partial(_peer, bench)
    for name, (best, target) in INSTANCES.items():
        if path := bench.dataset(f"assignment/{name}.dat"):
            by_seed = [[solver(path, seed) for solver in solvers.values()] for seed in SEEDS]
            for label, costs in zip(solvers, zip(*by_seed, strict=True), strict=True):
                gap = 100 * (statistics.mean(costs) / best - 1)
                show(f"{name}, {label}", f"{gap:.3f}%", f"{target}%" * (solvers[label] is _ours))
