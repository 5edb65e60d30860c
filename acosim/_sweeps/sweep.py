"""A sweep from its arguments to its folder."""

import contextlib
import functools
import importlib.util
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from acosim._base import checks, limits
from acosim._base.errors import InputError, SweepError
from acosim._base.files import PathLike
from acosim._base.spelling import option
from acosim._formats.files import read
from acosim._lua.options import listed_rules, rule_name, run_options
from acosim._lua.script import load_script
from acosim._problems.kinds import Instance
from acosim._sweeps import manifest
from acosim._sweeps.filling import Filling, Progress
from acosim._sweeps.folder import Folder, opened
from acosim._sweeps.grid import Grid
from acosim._sweeps.job import Job
from acosim._sweeps.lock import locked
from acosim._sweeps.results import read_results
from acosim._sweeps.workers import LocalWorkers, Workers

_MOST_RUNS = 10**12


class Finished(NamedTuple):
    folder: Folder
    failure: SweepError | None


class _CutShortError(SweepError, InputError):
    """Bad input that came to light after some runs had finished."""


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
    those of `run_script`. If any run fails, the others finish and `SweepError` is raised, which
    has their `rows`.
    """
    with contextlib.ExitStack() as stack:
        path = Path(output or stack.enter_context(tempfile.TemporaryDirectory()))
        with finished_sweep(script, parameters or {}, path, **options) as finished:
            rows = read_results(path)
        if finished.failure:
            finished.failure.rows = rows
            raise finished.failure
        return rows


@contextlib.contextmanager
def finished_sweep(
    script: PathLike,
    parameters: Mapping[str, Any],
    output: Path,
    *,
    runs: int = 1,
    graph: Instance | PathLike | None = None,
    graph_name: str = "",
    fixed: Mapping[str, Any] | None = None,
    for_comparison: bool = False,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Iterator[Finished]:
    """Does the runs that the folder lacks, writes results.csv, and yields with the folder open."""
    parameters, options["rules"] = _with_rules_named(parameters, options.get("rules"))
    grid = Grid(parameters)
    runs = checks.whole(runs, "runs", 1, _MOST_RUNS)
    if jobs is not None and scheduler:
        raise InputError(
            f"{option('jobs')} counts local workers, so it cannot go with {option('scheduler')}"
        )
    jobs = checks.whole(
        checks.available_cores() if jobs is None else jobs, "jobs", 1, limits.THREADS
    )
    if not isinstance(graph, Instance | None):
        graph, graph_name = read(graph), str(graph)
    loaded = load_script(script)
    settings = run_options(loaded, **options)
    settings = settings._replace(threads=settings.threads or 1)
    job = Job(
        loaded,
        graph,
        graph_name,
        settings,
        checks.seed(seed),
        grid.typed(),
        dict(fixed or {}),
        for_comparison,
    )

    with locked(output):
        if seed is None and (existing := manifest.load(output)):
            job = job._replace(seed=existing["seed"])
        with opened(output, manifest.describe(job, grid.values(), runs), job.script) as folder:
            filling = Filling(folder, job, grid, runs, progress)
            try:
                failure = filling.fill(functools.partial(_workers, job, jobs, scheduler))
            except KeyboardInterrupt:
                raise KeyboardInterrupt("the same command finishes the sweep") from None
            except InputError as error:
                if not folder.has_grown:
                    raise
                failure = _CutShortError(f"{error}\n  The runs that finished before are kept.")
            folder.write_results()
            yield Finished(folder, failure)


def _with_rules_named(
    parameters: Mapping[str, Any], rules: object
) -> tuple[dict[str, Any], list[Any]]:
    """A rule among the values of a parameter goes by its name, and joins the other rules."""
    named, rules = dict(parameters), listed_rules(rules)
    for name, given in parameters.items():
        values = given if isinstance(given, list | tuple) else [given]
        if found := list(filter(rule_name, values)):
            rules += found
            named[name] = [rule_name(value) or value for value in values]
    return named, rules


def _workers(job: Job, jobs: int, scheduler: str | None) -> Workers:
    if not scheduler:
        return LocalWorkers(job, jobs)
    if not importlib.util.find_spec("distributed"):
        raise InputError(
            f"{option('scheduler')} needs Dask: {sys.executable} -m pip install distributed"
        )
    from acosim._sweeps.cluster import DaskWorkers

    return DaskWorkers(job, scheduler)
