"""What a sweep adds to its runs, and how it scales."""

import tempfile
from functools import partial
from pathlib import Path

import acosim
from benchmarks.harness import Bench, seconds, show


def _sweep(
    script: Path, parameters: dict[str, list[int]], runs: int, jobs: int, seed: int
) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return seconds(
            partial(
                acosim.sweep, script, parameters, runs=runs, jobs=jobs, seed=seed, output=folder
            )
        )


def run(bench: Bench) -> None:
    """whole sweeps, from starting the workers to reading results.csv"""
    tiny = bench.scratch / "tiny.lua"
    tiny.write_text(
        "NewGraph(2, {{1, 0, 1}}) StopWhen('iteration', 1)\n"
        "SetCallback('OnFinish', function() Record{iterations = GetIteration()} end)"
    )
    per_run = _sweep(tiny, {}, 10_000, 1, 1) / 10_000
    show("10,000 tiny runs on one worker, per run", f"{1000 * per_run:.2f} ms", "2 ms")
    ladder = acosim.bundled("scripts/exp3.lua")
    long_runs = partial(_sweep, ladder, {"periods": [48], "every": [3030], "stride": [50]}, 8)
    ratio = bench.speedup(partial(long_runs, 1), partial(long_runs, 2))
    show("8 runs of seconds each, two workers over one", f"{ratio:.2f}×", "1.8×")
