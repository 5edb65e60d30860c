"""What an experiment works with.

An experiment is a generator that takes a `Lab`. It has the lab sweep one of the bundled scripts,
and writes figures and tables from the rows. It then turns their means into intervals with
verdicts.py, and judges the paper's claims by those. What it yields is a `Section` of the report:
one `Heading`, a `Finding` for each claim, and a `Fact` for any other measurement. reproduce.py
lists the experiments and joins their sections.
"""

import contextlib
import hashlib
import json
import math
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, cast

from matplotlib.axes import Axes

from acosim._base import display
from acosim._base.files import bundled, writing
from acosim._experiments.verdicts import LIKELY
from acosim._formats.files import read
from acosim._lua.host import run_script
from acosim._lua.script import load_script
from acosim._problems.graph import Graph
from acosim._problems.kinds import problem_for
from acosim._problems.tsp import Tsp
from acosim._sweeps.results import stream_results
from acosim._sweeps.statistics import Estimate, estimates
from acosim._sweeps.sweep import finished_sweep
from acosim._version import __version__
from acosim.plots import _style

T = TypeVar("T")
Row = dict[str, Any]
Means = dict[tuple[Any, ...], Estimate]
SIZES = ("quick", "standard", "full")
_DIGITS = 10  # of a fingerprint


class Results:
    """The rows of one or more sweeps, read anew at each pass."""

    def __init__(self, *folders: Path, keep: Callable[[Row], bool] = bool) -> None:
        self._folders, self._keep = folders, keep

    def __iter__(self) -> Iterator[Row]:
        for folder in self._folders:
            yield from filter(self._keep, stream_results(folder))

    def __add__(self, other: "Results") -> "Results":
        return Results(*self._folders, *other._folders)

    def where(self, keep: Callable[[Row], bool]) -> "Results":
        return Results(*self._folders, keep=lambda row: self._keep(row) and keep(row))

    def means(self, column: str, *by: str) -> Means:
        return estimates(self, column, by)


@dataclass
class Lab:
    output: Path
    size: str
    tsplib: Path | None
    seed: int
    workers: dict[str, Any]  # jobs and scheduler
    progress: Callable[[float, float | None, str], object] | None
    roads: Path | None = None
    _swept: set[Path] = field(default_factory=set)  # several experiments can share a sweep

    def pick(self, quick: T, standard: T, full: T | None = None) -> T:
        """A budget by size. The standard one is also the paper's, unless `full` is given."""
        return (quick, standard, standard if full is None else full)[SIZES.index(self.size)]

    def instance(self, name: str) -> Tsp:
        return cast(Tsp, read(find_instance(self.tsplib, name) or name))

    def build(self, script: str, **parameters: int) -> Graph:
        """The graph that a script makes."""
        path = bundled(f"scripts/{script}.lua")
        simulation = run_script(path, parameters=parameters, watch=id).simulation
        assert simulation
        return problem_for(simulation.problem).as_graph(f"{script} must make a graph")

    def sweep(
        self, name: str, script: str, grid: Mapping[str, Any], runs: int, **options: Any
    ) -> Results:
        """Its folder is named by what the runs depend on, so changed experiments start afresh."""
        path, report = bundled(f"scripts/{script}.lua"), self.progress
        folder = self.output / "sweeps" / f"{self.size}-{name}.{_fingerprint(path, grid)}"
        if folder in self._swept:
            return Results(folder)
        self._swept.add(folder)
        with finished_sweep(
            path,
            grid,
            folder,
            runs=runs,
            seed=self.seed,
            progress=report
            and (lambda done, total: report(done, total, f"{name}: run {done:,} of {total:,}")),
            **self.workers,
            **options,
        ) as finished:
            if finished.failure:
                raise finished.failure
        return Results(folder)

    def keep_earlier_report(self) -> None:
        """Copies the report and figures of sweeps without a fingerprint, which no run resumes."""
        earlier = self.output / "earlier"
        sweeps = (path for size in SIZES for path in self.output.glob(f"sweeps/{size}-*"))
        if earlier.exists() or all(len(path.suffix) > _DIGITS for path in sweeps):
            return
        earlier.mkdir()
        for pattern in ("report.md", "*.png", "*.csv"):
            for file in self.output.glob(pattern):
                shutil.copy2(file, earlier)

    def figure(self, name: str, **layout: Any) -> contextlib.AbstractContextManager[list[Axes]]:
        return _style.saving(self.output / f"{name}.png", **layout)

    def table(self, name: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
        with writing(self.output / f"{name}.csv") as file:
            file.writelines(map(display.csv_line, [header, *rows]))

    def means(self, name: str, rows: Iterable[Row], column: str, *by: str) -> Means:
        """Writes their table too."""
        means = estimates(rows, column, by)
        self.tabulate(name, by, column, means)
        return means

    def tabulate(self, name: str, keys: Sequence[str], column: str, means: Means) -> None:
        rows = (
            [*key, e.mean, _known(e.margin), _known(e.deviation), e.runs, e.censored]
            for key, e in means.items()
        )
        self.table(name, [*keys, column, "margin_95", "deviation", "runs", "censored"], rows)


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def find_instance(folder: Path | None, name: str) -> Path | None:
    files = sorted(folder.iterdir()) if folder and folder.is_dir() else []
    wanted = f"{name}.tsp".lower()
    return next((file for file in files if file.name.lower().removesuffix(".gz") == wanted), None)


def _fingerprint(path: Path, grid: Mapping[str, Any]) -> str:
    script = load_script(path)
    text = json.dumps([__version__, script.source, script.modules, grid], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:_DIGITS]


def listed(items: Iterable[object], spec: str = "") -> str:
    return ", ".join(format(item, spec) for item in items)


def spelt(rows: Iterable[Row], column: str, symbol: str) -> Iterator[Row]:
    """For a legend: with "symbol = value" in that column."""
    return (row | {column: f"{symbol} = {row[column]}".replace("^2", "²")} for row in rows)


def fewest_ants(shares: Means, *point: object) -> object:
    """The fewest with which nearly all runs succeed. A key is a point and then a number of ants."""
    enough = (key[-1] for key, e in shares.items() if key[:-1] == point and e.mean >= LIKELY)
    return min(enough, default="none")
