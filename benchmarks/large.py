"""Large tours, beside the adaptive Focused ACO (Skinderowicz 2024) and LKH 3 (Helsgaun 2017)."""

import re
import subprocess
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import mean

import acosim
from benchmarks.harness import Bench, in_fresh_process, read_tsp, seconds, show

# The shortest known length, the seconds allowed, and the target.
INSTANCES = {
    "rl5915": (565530, 30, "0.25%"),
    "d15112": (1573084, 30, "0.4%"),
    "mona-lisa100K": (5757191, 60, "0.5%, 300 MB"),
}
GOAL = 1.002  # times the optimum of d15112


def _ours(path: Path, limit: float, seed: int, alpha: int) -> tuple[float, float]:
    """The length, with the reading of the file counted in the time, and the memory."""
    (length,), peak = in_fresh_process(
        f"import time; end = time.monotonic() + {limit}\n"
        f"import acosim; tsp = acosim.read({str(path)!r})\n"
        f"settings = dict(seed={seed}, alpha={alpha}, threads=1)\n"
        "print(acosim.solve(tsp, time_limit=end - time.monotonic(), **settings).cost)"
    )
    return length, peak


def _least_printed(bench: Bench, command: Sequence[object], limit: float, pattern: str) -> float:
    """Neither peer's own time limit covers its set-up, so both are ended from outside."""
    with (bench.scratch / "printed").open("w+") as printed:
        line_buffered = ["stdbuf", "-oL", *map(str, command)]
        with subprocess.Popen(line_buffered, cwd=bench.scratch, stdout=printed) as peer:
            try:
                peer.wait(limit)
            except subprocess.TimeoutExpired:
                peer.kill()
        if peer.returncode > 0:
            raise SystemExit(f"{command[0]} failed")
        printed.seek(0)
        return min(map(float, re.findall(pattern, printed.read())), default=float("inf"))


def _faco(bench: Bench, path: Path, limit: float) -> float:
    flags = "--alg=faco_apt --threads=1 --seed=1 --picture=false --iterations=1000000"
    command = [bench.faco, *flags.split(), "--problem", path]
    return _least_printed(bench, command, limit, r"sol cost: (?:\[.*\] )?(\d[\d.e+]*)")


def _lkh(bench: Bench, path: Path, limit: float) -> float:
    settings = f"PROBLEM_FILE = {path}\nCANDIDATE_SET_TYPE = POPMUSIC\nINITIAL_PERIOD = 100\n"
    (bench.scratch / "lkh.par").write_text(settings)
    return _least_printed(bench, [bench.lkh, "lkh.par"], limit, r"Cost = (\d+)")


def quality(bench: Bench) -> None:
    """length above the optimum on one thread with default settings, as a mean over the seeds"""
    for name, (optimum, limit, target) in INSTANCES.items():
        if not (path := bench.dataset(f"large/{name}.tsp")):
            continue
        for alpha in (1, 0):
            runs = [_ours(path, limit, seed, alpha) for seed in range(1, bench.pairs + 1)]
            gaps = [length / optimum - 1 for length, _ in runs]
            work = f"{name}, {limit} s, α = {alpha}: {min(gaps):.2%} to {max(gaps):.2%}"
            memory = max(peak for _, peak in runs)
            show(f"{work}, {memory:.0f} MiB", f"{mean(gaps):.3%}", target * alpha)
        for peer, binary, run, allowed in (
            ("adaptive Focused ACO", bench.faco, _faco, 10 * limit),
            ("LKH", bench.lkh, _lkh, limit),
        ):
            if binary:
                gap = run(bench, path, allowed) / optimum - 1
                show(f"  {peer}, {allowed} s", f"{gap:.3%}" if gap < 1e9 else "no tour")


def _per_ant(tsp: acosim.Tsp, seed: int) -> float:
    """Of the first 30,000 after the first tour, with all that their iterations take."""
    sim = acosim.Simulation(tsp, seed=seed, threads=1)
    sim.run(1)
    return seconds(partial(sim.run, evaluations=30_000)) / 30_000


def _until_goal(tsp: acosim.Tsp, threads: int, seed: int) -> float:
    began = time.perf_counter()
    sim = acosim.Simulation(tsp, seed=seed, threads=threads)
    sim.stop_when("cost", GOAL * INSTANCES["d15112"][0])
    sim.run()
    return time.perf_counter() - began


def scaling(bench: Bench) -> None:
    """the time of a focused ant on more cities, and what a second thread gains"""
    paths = [bench.dataset(f"large/{name}.tsp") for name in INSTANCES]
    if not all(paths):
        return
    small, middle, large = (read_tsp(path) for path in paths if path)
    growth = bench.speedup(partial(_per_ant, large), partial(_per_ant, small))
    work = f"an ant on mona-lisa100K over one on rl5915 ({1e6 * _per_ant(small, 0):.0f} µs)"
    show(work, f"{growth:.2f}×", "below 5×")
    gain = bench.speedup(partial(_until_goal, middle, 1), partial(_until_goal, middle, 2))
    show(f"d15112 to {GOAL - 1:.1%} above the optimum, on two threads", f"{gain:.2f}×", "1.6×")
