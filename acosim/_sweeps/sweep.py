"""A sweep from its arguments to its folder.

A `Grid` turns the parameters into points, and a `Job` holds all that the runs share. The `Folder`
compares the job with its manifest, so that runs of different studies never mix, and tells which
runs it lacks. `Filling` hands those to the workers in batches, and stores each batch as it returns.
A run's seed depends only on the sweep's seed, its point and its number. So the order of the runs
does not matter, and an interrupted sweep can go on where it was.
"""

import contextlib
import functools
import importlib.util
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from acosim._base import checks, limits
from acosim._base.errors import InputError, SweepError
from acosim._base.files import PathLike
from acosim._base.spelling import option
from acosim._colony.rule import LuaRule, Rule, is_rule
from acosim._lua.options import Rules, listed_rules, options_among, rule_name, run_options
from acosim._lua.problem_files import read_instance
from acosim._lua.script import load_script
from acosim._problems.kinds import Instance
from acosim._problems.labels import Label
from acosim._sweeps import manifest
from acosim._sweeps.filling import Filling, Progress
from acosim._sweeps.folder import Folder, opened
from acosim._sweeps.function import check_function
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
    script: PathLike | Callable[..., object],
    parameters: Mapping[str, Any] | None = None,
    *,
    output: PathLike | None = None,
    runs: int = 1,
    graph: Instance | PathLike | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
    algorithm: str | type[Rule] | LuaRule | None = None,
    engine: str | None = None,
    threads: int | None = None,
    source: Label = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    lua: str | None = None,
    args: Iterable[object] | None = None,
    rules: Rules | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Runs a Lua scenario or a Python function several times for each combination of parameters.

    Args:
        script: The Lua file. The sweep keeps what the script passes to `Record`, and drops what it
            prints. Or else a function, which gets `seed` and the parameters as keywords, and
            returns a dictionary or a list of them. It makes its own run, so the options of a run,
            such as `graph` and `iterations`, are refused.
        parameters: A list of values, or a single value, for each name that the script reads with
            `Param`. You can also vary "algorithm" and the parameters of the algorithm.
        output: A folder that keeps the results. A second call with the same folder does only the
            runs that are missing. By default nothing is kept on disk.
        runs: The number of runs for each combination.
        graph: A problem, or the path of its file. Leave it out if the script makes its own.
        seed: The seed from which each run gets its own. By default acosim uses the seed of the
            `output` folder, or draws one.
        jobs: The number of runs to do at the same time. The default is one for each core.
        scheduler: The address of a Dask scheduler, to do the runs on its cluster.
        progress: A function that gets the number of finished runs and the number of all runs.
        algorithm: The name of an algorithm, a subclass of `Rule`, or a result of `read_rules`. The
            default is "mmas".
        engine: The engine of λ-MMAS, "fast" (the default) or "thesis".
        threads: The number of threads of each run. The default is 1.
        source: The vertex where the ants of a search start.
        iterations: The most iterations of a run.
        evaluations: The most ants that a run may send.
        time_limit: The most seconds that a run may take.
        lua: The version of Lua, "5.1" (the default) or "5.4".
        args: Values for the script's table `arg`, from `arg[3]` on.
        rules: Subclasses of `Rule`, or Lua files that define rules. The script can then use their
            names as algorithms.
        **options: The parameters of the algorithm, such as `ants=4` and `rho=0.1`.

    Returns:
        A dictionary for each call of `Record`, with the parameters, "run", "seed" and the recorded
        values. `pandas.DataFrame` takes this list as it is.

    Raises:
        SweepError: Some runs failed. The other runs still finish, and the error has their `rows`.

    Example:
        ```python
        import acosim

        script = acosim.bundled("scripts/exp1.lua")
        rows = acosim.sweep(script, {"n": [10, 20], "ants": [1, 2]}, runs=3, seed=1)
        for row in rows:
            print(row["n"], row["ants"], row["iterations"])
        ```
    """
    with contextlib.ExitStack() as stack:
        path = Path(output or stack.enter_context(tempfile.TemporaryDirectory()))
        with finished_sweep(
            script,
            parameters or {},
            path,
            runs=runs,
            graph=graph,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
            **options_among(locals()),
        ) as finished:
            rows = read_results(path)
        if finished.failure:
            finished.failure.rows = rows
            raise finished.failure
        return rows


@contextlib.contextmanager
def finished_sweep(
    script: PathLike | Callable[..., object],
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
    jobs = checks.available_cores() if jobs is None else jobs
    jobs = checks.whole(jobs, "jobs", 1, limits.THREADS)
    if not isinstance(graph, Instance | None):
        graph, graph_name = read_instance(graph, options.get("lua")), str(graph)
    loaded = load_script(script)
    if loaded.function and not for_comparison:
        given = [name for name, value in (options | {"graph": graph}).items() if value is not None]
        check_function(loaded.function, parameters, given)
        if any(not is_rule(rule) for rule in options["rules"]):
            raise InputError("a function cannot be given a Lua rule. Let it call read_rules itself")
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
