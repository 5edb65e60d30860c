"""A sweep from its arguments to its folder."""

import contextlib
import itertools
import math
import numbers
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from acosim import _checks, _display, _limits
from acosim._errors import InputError, InputWarning, SweepError
from acosim._files import PathLike
from acosim._formats.files import read
from acosim._graph import Graph
from acosim._lua.options import run_options
from acosim._lua.scenario import Value
from acosim._lua.script import load_script
from acosim._sweeps import folder as folders
from acosim._sweeps import manifest
from acosim._sweeps.dispatch import dispatch
from acosim._sweeps.job import RESERVED, Job, Outcome, Point, run_seed
from acosim._sweeps.results import read_results
from acosim._sweeps.workers import DaskWorkers, LocalWorkers, Workers
from acosim._tsp import Tsp

Progress = Callable[[int, int], object]
_FAILURES_SHOWN = 20
_MOST_RUNS = 10**12


class Finished(NamedTuple):
    folder: folders.Folder
    failure: SweepError | None


def sweep(
    script: PathLike,
    parameters: Mapping[str, Any] | None = None,
    *,
    output: PathLike | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Runs a scenario for every combination of the parameters, and returns the rows it recorded.

    With an `output` folder the results are kept, and a second call does only what is missing.
    The options are `runs`, `graph`, `seed`, `jobs`, `scheduler`, `progress(done, total)`, and
    those of `run_script`. If any run fails, the others finish and `SweepError` is raised.
    """
    with contextlib.ExitStack() as stack:
        path = Path(output or stack.enter_context(tempfile.TemporaryDirectory()))
        with carried_out(script, parameters or {}, path, **options) as finished:
            if finished.failure:
                raise finished.failure
        return read_results(path)


@contextlib.contextmanager
def carried_out(
    script: PathLike,
    parameters: Mapping[str, Any],
    output: Path,
    *,
    runs: int = 1,
    graph: Graph | Tsp | PathLike | None = None,
    graph_name: str = "",
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Iterator[Finished]:
    """Does the runs that the folder lacks, writes results.csv, and yields with the folder open."""
    grid = _grid(parameters)
    runs = _checks.whole(runs, "runs", 1, _MOST_RUNS)
    _limits.require(math.prod(map(len, grid.values())), 10**7, "combinations of parameters")
    if jobs is not None and scheduler:
        raise InputError("--jobs counts local workers, so it cannot go with --scheduler")
    jobs = _checks.whole(
        _checks.available_cores() if jobs is None else jobs, "jobs", 1, _limits.THREADS
    )
    if not isinstance(graph, Graph | Tsp | None):
        graph, graph_name = read(graph), str(graph)
    settings = run_options(**options)
    settings = settings._replace(threads=settings.threads or 1)
    job = Job(load_script(script), graph, graph_name, settings, _checks.seed(seed))

    with folders.locked(output):
        if seed is None and (existing := manifest.load(output)):
            job = job._replace(seed=existing["seed"])
        workers = DaskWorkers(job, scheduler) if scheduler else LocalWorkers(job, jobs)
        with (
            contextlib.closing(workers),
            folders.opened(output, manifest.describe(job, grid, runs)) as folder,
        ):
            try:
                failure = _fill(folder, workers, job, grid, runs, progress)
            except KeyboardInterrupt:
                raise KeyboardInterrupt("the same command finishes the sweep") from None
            folder.write_results()
            yield Finished(folder, failure)


def _grid(parameters: Mapping[str, Any]) -> dict[str, list[Value]]:
    grid = {}
    for name, given in parameters.items():
        if not isinstance(name, str) or name in ("", *RESERVED):
            raise InputError(f"a parameter cannot be called {name!r}")
        several = isinstance(given, Iterable) and not isinstance(given, str)
        values = {_value(name, value) for value in (given if several else [given])}
        if not values:
            raise InputError(f"the parameter {name} has no values")
        grid[name] = sorted(values, key=manifest.order)
    return grid


def _value(name: str, value: object) -> Value:
    """In one spelling, so that 2 and 2.0 are one point with one seed."""
    if isinstance(value, str | bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    number = _checks.real(value, f"a value of {name}")
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _points(grid: dict[str, list[Value]]) -> Iterator[Point]:
    return (dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values()))


def _fill(
    folder: folders.Folder,
    workers: Workers,
    job: Job,
    grid: dict[str, list[Value]],
    runs: int,
    progress: Progress | None,
) -> SweepError | None:
    total = runs * math.prod(map(len, grid.values()))
    done = sum(folder.count_done(point, runs) for point in _points(grid))
    missing = (run for point in _points(grid) for run in folder.missing(point, runs))
    failures: list[str] = []
    failed, succeeded, unread = 0, 0, set(grid)
    for report in dispatch(workers, missing):
        good = [outcome for outcome in report.outcomes if outcome.error is None]
        bad = [outcome for outcome in report.outcomes if outcome.error is not None]
        folder.add(good, report.files_read)
        failures += [_describe(job, outcome) for outcome in bad[: _FAILURES_SHOWN - len(failures)]]
        failed, succeeded = failed + len(bad), succeeded + len(good)
        unread -= report.parameters_read
        if progress:
            progress(done + succeeded + failed, total)

    for name in sorted(unread) if succeeded else ():
        warnings.warn(
            f"{job.script.path} never read the parameter {name!r}", InputWarning, stacklevel=2
        )
    if not failed:
        return None
    if failed > len(failures):
        failures.append(f"and {failed - len(failures):,} more")
    return SweepError("\n  ".join([f"{failed:,} of {total:,} runs failed:", *failures]))


def _describe(job: Job, outcome: Outcome) -> str:
    run = outcome.run
    flags = "".join(
        f"--set {n}={v if isinstance(v, str) else _display.to_cell(v)} "
        for n, v in run.point.items()
    )
    return f"run {run.number} ({flags}--seed {run_seed(job.seed, run)}): {outcome.error}"
