"""Timing, pairing and printing."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import acosim

Measure = Callable[[int], float]  # from a seed to seconds per unit of work
AT_EXIT = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"


@dataclass
class Bench:
    pairs: int
    data: Path
    yardstick: Path
    acotsp: Path | None
    acodtsp: list[Path]
    faco: Path | None
    lkh: Path | None
    acoqap: Path | None

    def __enter__(self) -> "Bench":
        self._folder = tempfile.TemporaryDirectory()
        self.scratch = Path(self._folder.name)
        return self

    def __exit__(self, *_: object) -> None:
        self._folder.cleanup()

    def dataset(self, name: str) -> Path | None:
        if (self.data / name).exists():
            return self.data / name
        print(f"  skipped: no {name} in {self.data}")
        return None

    def speedup(self, baseline: Measure, ours: Measure, repeat: int = 1) -> float:
        """The median of baseline / ours, taking turns to go first."""
        ratios = []
        for seed in range(1, repeat * self.pairs + 1):
            if seed % 2:
                ratios.append(baseline(seed) / ours(seed))
            else:
                ratios.append(1 / ours(seed) * baseline(seed))
        return statistics.median(ratios)


def read_graph(path: Path, destination: int | None = None) -> acosim.Graph:
    graph = acosim.read(path, destination)
    assert isinstance(graph, acosim.Graph)
    return graph


def read_tsp(path: Path | str) -> acosim.Tsp:
    tsp = acosim.read(path)
    assert isinstance(tsp, acosim.Tsp)
    return tsp


def seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def show(work: str, measured: str, target: str = "") -> None:
    print(f"  {work:<58}{measured:>12}  {target and f'(target {target})'}".rstrip(), flush=True)


def in_fresh_process(code: str) -> tuple[list[float], float]:
    """The numbers that the code prints, and the peak of its memory in MiB."""
    command = [sys.executable, "-c", f"{code}\n{AT_EXIT}"]
    # A shell in between keeps this process's own peak from being inherited.
    shell = ["sh", "-c", '"$@"; exit $?', "sh", *command]
    *numbers, peak = subprocess.check_output(shell, text=True).split()
    return list(map(float, numbers)), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)
