"""Tours against ACOTSP 1.03 (Stützle), on one thread."""

import re
import subprocess
from pathlib import Path
from statistics import mean, median
from typing import Any

import acosim
from benchmarks.harness import Bench, show

OPTIMA = {"rat783": 8806, "pr1002": 259045, "pr2392": 378032}
SAME_SETTINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "mmas": ("--mmas -m 100 -b 2 -e 0.02", {"ants": 100, "beta": 2, "rho": 0.02}),
    "acs": ("--acs -m 30 -b 3 -e 0.1 -q 0.7", {"ants": 30, "beta": 3, "rho": 0.1, "q0": 0.7}),
}
TOURS = {"mmas": 100_000, "acs": 150_000}


def _acotsp(bench: Bench, path: Path, seed: int, flags: str) -> tuple[float, float]:
    """The length of its best tour, and its seconds."""
    command = [str(bench.acotsp), "-i", str(path), "-r", "1", "--seed", str(seed), *flags.split()]
    output = subprocess.check_output(command, cwd=bench.scratch, text=True)
    found = re.search(r"try 0, Best (\d+).*t_avgtotal = (\S+)", output, re.DOTALL)
    if not found:
        raise SystemExit(f"{bench.acotsp} did not report as ACOTSP 1.03 does")
    return float(found[1]), float(found[2])


def throughput(bench: Bench) -> None:
    """tours per second over ACOTSP's, with its settings, 20 candidates and no local search"""
    if not bench.acotsp:
        print("  skipped: pass --acotsp PATH")
        return
    for name in ("kroA100", "lin318", "pr1002"):
        for algorithm, (flags, settings) in SAME_SETTINGS.items():
            if not (path := bench.dataset(f"tsplib/{name}.tsp")):
                continue
            tours, ratios, ours, theirs = TOURS[algorithm], [], [], []
            for seed in range(1, bench.pairs * (5 if name == "kroA100" else 1) + 1):
                length, elapsed = _acotsp(bench, path, seed, f"{flags} -l 0 -g 20 -t 0 -s {tours}")
                result = acosim.solve(
                    acosim.read(path),
                    algorithm,
                    evaluations=tours,
                    local_search="none",
                    seed=seed,
                    threads=1,
                    **settings,
                )
                ratios.append(elapsed / result.seconds)
                ours.append(result.cost)
                theirs.append(length)
            work = f"{name}, {algorithm}: mean length {mean(ours):.0f}, ACOTSP {mean(theirs):.0f}"
            show(work, f"{median(ratios):.2f}×", "3×")


def quality(bench: Bench) -> None:
    """mean length above the optimum after 10 s with default settings"""
    seeds = range(1, 2 * bench.pairs + 1)
    for name, target in (("rat783", "ACOTSP's"), ("pr1002", "ACOTSP's"), ("pr2392", "1%")):
        if not (path := bench.dataset(f"tsplib/{name}.tsp")):
            continue
        ours, theirs = [], []
        for seed in seeds:
            ours.append(acosim.solve(acosim.read(path), time_limit=10, seed=seed, threads=1).cost)
            if bench.acotsp:
                theirs.append(_acotsp(bench, path, seed, "--mmas -t 10")[0])
        beside = f": ACOTSP {mean(theirs) / OPTIMA[name] - 1:.2%}" if theirs else ""
        show(name + beside, f"{mean(ours) / OPTIMA[name] - 1:.2%}", target)
