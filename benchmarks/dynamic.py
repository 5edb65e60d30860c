"""Dynamic tours against ACODTSP, and the memory of a graph that keeps changing."""

import shutil
import subprocess
from functools import partial
from pathlib import Path

import acosim
from benchmarks.harness import Bench, in_fresh_process, read_tsp, seconds, show

PERIOD, CHANGES = 500, 100
CASES = (("weights", 2, 25, "8×"), ("cities", 1, 5, "15×"))  # with ACODTSP's number, and the ants


def _theirs(bench: Bench, binary: Path, kind: int, ants: int, seed: int) -> float:
    """Per run: it makes as many as it was compiled for, and numbers the iterations of each."""
    command = [binary, "kroA200.tsp", *map(str, (kind, 0.25, PERIOD // ants, CHANGES, 1))]
    with (bench.scratch / "printed").open("w+") as printed:
        elapsed = seconds(
            partial(subprocess.run, command, cwd=bench.scratch, stdout=printed, check=True)
        )
        printed.seek(0)
        return elapsed / sum(line.startswith("iteration: 1 ") for line in printed)


def _ours(tsp: acosim.Tsp, change: str, ants: int, seed: int) -> float:
    script, parameters = acosim.bundled("scripts/dynamic_tsp.lua"), {"change": change}
    run = partial(
        acosim.run_script, script, tsp, parameters=parameters, ants=ants, seed=seed, threads=1
    )
    return seconds(run)


def against_acodtsp(bench: Bench) -> None:
    """MAX-MIN on kroA200 and one thread, through 100 changes: speed over ACODTSP's"""
    if not (path := bench.dataset("tsplib/kroA200.tsp")):
        return
    tsp = read_tsp(shutil.copy(path, bench.scratch))
    for (change, kind, ants, target), binary in zip(
        CASES, (*bench.acodtsp, None, None), strict=False
    ):
        if bench.acodtsp and not binary:  # its number of ants is compiled in
            binary, ants, target = bench.acodtsp[0], CASES[0][2], ""
        work, ours = f"{change}, {ants} ants", partial(_ours, tsp, change, ants)
        if binary:
            ratio = bench.speedup(partial(_theirs, bench, binary, kind, ants), ours)
            show(work, f"{ratio:.1f}×", target)
        else:
            show(f"{work}, without --acodtsp", f"{ours(1):.2f} s")


def topology(bench: Bench) -> None:
    """peak memory of a grid of 400 vertices whose arcs come and go between iterations"""
    for changes in (10_000, 1_000_000):
        (elapsed,), peak = in_fresh_process(
            "import acosim, time\n"
            "sim = acosim.Simulation(acosim.generate('grid', width=20, seed=1), seed=1,"
            " threads=1)\n"
            "began = time.perf_counter()\n"
            f"for turn in range({changes // 20}):\n"
            "    arcs = [(v, (v + 21 + turn % 350) % 400) for v in range(1, 400, 40)]\n"
            "    for arc in arcs: sim.add_arc(*arc, 50)\n"
            "    sim.run(int(turn % 50 == 0))\n"
            "    for arc in arcs: sim.remove_arc(*arc)\n"
            "print(time.perf_counter() - began)"
        )
        show(f"{changes:,} changes in {elapsed:.1f} s", f"{peak:.1f} MiB")
