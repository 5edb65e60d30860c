"""A comparison from its arguments to its folder: one sweep for each instance and algorithm."""

import contextlib
import hashlib
import itertools
import json
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping
from operator import itemgetter
from pathlib import Path
from typing import Any

from acosim._base import checks, limits
from acosim._base.errors import InputError, InputWarning
from acosim._base.files import PathLike, bundled
from acosim._base.spelling import option
from acosim._colony.algorithm import Algorithm
from acosim._colony.rule import LuaRule, Rule, find
from acosim._colony.settings import settings_for
from acosim._colony.simulation import Simulation
from acosim._comparison import entrants, ioh, labelling
from acosim._comparison.entrants import Contender, file_name
from acosim._comparison.folder import claim, write_results
from acosim._comparison.judging import Terms, judged
from acosim._comparison.optima import checked_optima
from acosim._comparison.result import Comparison
from acosim._comparison.traces import Trace, trace_of
from acosim._lua.options import FileAlgorithm, Rules, RunOptions, listed_rules, rule_name
from acosim._lua.rule_files import read_rules
from acosim._lua.script import load_script
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label
from acosim._sweeps.filling import Progress
from acosim._sweeps.results import stream_results
from acosim._sweeps.rules import code_hash
from acosim._sweeps.sweep import finished_sweep

Entrant = str | type[Rule] | LuaRule | tuple[str | type[Rule] | LuaRule, Mapping[str, Any]]
_FOR_SWEEPS = {*RunOptions._fields, "jobs", "scheduler"} - {"algorithm", "engine", "given"}


def compare(
    instances: Instance
    | PathLike
    | Iterable[Instance | PathLike]
    | Mapping[Any, Instance | PathLike],
    algorithms: str | type[Rule] | LuaRule | Iterable[Entrant] | Mapping[str, Entrant],
    *,
    runs: int = 10,
    evaluations: int | None = None,
    time_limit: float | None = None,
    scenario: PathLike | Callable[[Simulation], object] | None = None,
    parameters: Mapping[str, Any] | None = None,
    optima: Mapping[str, float] | PathLike | None = None,
    output: PathLike | None = None,
    seed: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    source: Label = None,
    rules: Rules | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    engine: str | None = None,
    threads: int | None = None,
    lua: str | None = None,
    args: Iterable[object] | None = None,
    **options: Any,
) -> Comparison:
    """Runs several algorithms on several instances with one budget, and tests which ones differ.

    Give either `evaluations` or `time_limit` as the budget. A scenario that ends its own runs needs
    no budget.

    Args:
        instances: A list of problems or of their files. A dictionary gives each one a name.
        algorithms: A list of algorithms. Each is a name such as "as", a name with settings such as
            "as:beta=0", a rule of your own, or a pair such as `("acs", {"q0": 0.5})`. With a
            dictionary of algorithms, the keys name the columns of the table.
        runs: The number of runs of each algorithm on each instance.
        evaluations: The number of ants that each run may send.
        time_limit: The number of seconds that each run may take.
        scenario: A Lua file that changes the problem during each run. Or else a function that gets
            the `Simulation` of each run at its start, and sets callbacks, noise or an environment.
        parameters: The values that the scenario reads with `Param`, by name.
        optima: The optimal cost of each instance, by the name of the instance. Or else a file with
            a name and a cost on each line. If an optimum is not
            known, gaps are measured from the best cost that any run found.
        output: A folder that keeps the tables, the pictures and the runs. A second call with the
            same folder does only the runs that are missing. By default nothing is kept on disk.
        seed: The seed from which each run gets its own. By default acosim uses the seed of the
            `output` folder, or draws one.
        progress: A function that gets the number of finished runs and the number of all runs.
        source: On a graph, the vertex where the ants start. Only λ-MMAS can run without one.
        rules: Subclasses of `Rule`, or Lua files that define rules. `algorithms` can then use their
            names.
        jobs: The number of runs to do at the same time. The default is one for each core.
        scheduler: The address of a Dask scheduler, to do the runs on its cluster.
        engine: The engine of λ-MMAS, "fast" (the default) or "thesis".
        threads: The number of threads of each run. The default is 1.
        lua: The version of Lua, "5.1" (the default) or "5.4".
        args: Values for the scenario's table `arg`, from `arg[3]` on.
        **options: Parameters for all algorithms, such as `ants=10`. An algorithm's own settings
            come first.

    Returns:
        The results. Print them to see the table.

    Example:
        ```python
        import acosim

        cities = acosim.generate("cities", n=20, seed=1)
        algorithms = ["as", ("acs", {"q0": 0.5})]
        found = acosim.compare({"random": cities}, algorithms, evaluations=400, runs=5, seed=1)
        print(found)
        print(found.summary[0]["mean_gap"])
        ```
    """
    options |= {"source": source, "rules": rules, "jobs": jobs, "scheduler": scheduler}
    options |= {"engine": engine, "threads": threads, "lua": lua, "args": args}
    problems, contenders = entrants.instances(instances, lua), entrants.contenders(algorithms)
    runs, optima = checks.whole(runs, "runs", 1, 10**6), checked_optima(optima or {}, problems)
    known = {name: problem_for(problem).optimum for name, problem in problems.items()}
    optima = {name: value for name, value in known.items() if value is not None} | optima
    evaluations = _checked_budget(evaluations, time_limit, scenario, options)
    options = {name: value for name, value in options.items() if value is not None}
    common = dict(parameters or {}) | {n: options.pop(n) for n in options.keys() - _FOR_SWEEPS}
    defined = _defined(
        [*listed_rules(options.pop("rules", None)), *(c.rule for c in contenders if c.rule)]
    )
    if scenario is None:  # which could define algorithms, choose a source, or read any parameter
        _check_settings(problems, contenders, common, defined, options.get("source"), evaluations)
    terms = {f"parameter {name}": value for name, value in common.items()}
    terms |= {"evaluations": evaluations, "time_limit": time_limit, "source": options.get("source")}
    terms["scenario"] = scenario and _hash_of(scenario)
    options |= {"runs": runs, "evaluations": evaluations, "time_limit": time_limit}

    traces: dict[str, dict[str, list[Trace]]] = {name: {} for name in problems}
    read: set[str] = set()  # the parameters that have had an effect
    pairs = list(itertools.product(problems, contenders))
    with contextlib.ExitStack() as stack:
        folder = Path(output or stack.enter_context(tempfile.TemporaryDirectory()))
        seed = claim(folder, seed, terms)
        for done, (name, contender) in enumerate(pairs):
            label, settings = contender.label, contender.settings
            path = folder / "runs" / file_name(name) / file_name(label)
            with finished_sweep(
                scenario or bundled("scripts/static.lua"),
                {},
                path,
                graph=problems[name],
                graph_name=name,
                fixed=common | settings,
                seed=_seed_for(seed, name, "" if scenario else label),
                rules=[rule for n, (_, rule) in defined.items() if n == settings["algorithm"]],
                for_comparison=True,
                progress=_shifted(progress, done * runs, len(pairs) * runs),
                **options,
            ) as finished:
                if finished.failure:
                    raise type(finished.failure)(f"{label} on {name}: {finished.failure}")
                read_here = finished.folder.manifest["parameters_read"]
            found = _traces(path, runs, evaluations, f"{label} on {name}")
            traces[name][contender.name] = found
            if not all(trace.is_old for trace in found):
                labelling.refuse_unread(contender, {*read_here, *found[-1].mismatches})
            labelling.refuse_twins(name, traces[name])
            read.update(read_here)
        for unread in sorted(common.keys() - read):
            message = f"the scenario never read the parameter {unread!r}"
            warnings.warn(message + checks.suggestion(unread, read), InputWarning, stacklevel=2)
        comparison = judged(traces, optima, Terms(seed, evaluations, time_limit, bool(scenario)))
        if output:
            write_results(
                folder, comparison, traces, "evaluations" if time_limit is None else "seconds"
            )
            ioh.export(folder / "ioh", traces, {n: len(p.labels) for n, p in problems.items()})
    return comparison


def _hash_of(scenario: PathLike | Callable[[Simulation], object]) -> str:
    if callable(scenario):
        return code_hash(scenario)
    return hashlib.sha256(load_script(scenario).source.encode()).hexdigest()


def _checked_budget(
    evaluations: int | None, time_limit: float | None, scenario: object, options: Mapping[str, Any]
) -> int | None:
    either = f"{option('evaluations')} or {option('time_limit')}"
    budgets = sum(budget is not None for budget in (evaluations, time_limit))
    if budgets > 1 or not (budgets or scenario) or options.get("iterations") is not None:
        raise InputError(f"a comparison needs one budget that is fair to all: either {either}")
    if options.get("algorithm") is not None:
        raise InputError(f"a comparison takes {option('algorithms')}, not {option('algorithm')}")
    return (
        None
        if evaluations is None
        else checks.whole(evaluations, "evaluations", 1, limits.ITERATIONS)
    )


def _defined(rules: list[Any]) -> dict[str, tuple[Algorithm, Any]]:
    """By name: each algorithm of a user's, and the class or file that defines it."""
    defined: dict[str, tuple[Algorithm, Any]] = {}
    for rule in rules:
        for algorithm in map(find, [rule] if rule_name(rule) else read_rules(str(rule)).values()):
            _, known = defined.setdefault(algorithm.name, (algorithm, rule))
            if _origin(known) != _origin(rule):
                raise InputError(f"two rules are called {algorithm.name}; give one another name")
    return defined


def _origin(rule: Any) -> object:
    """Its class, or the path of its file."""
    if isinstance(rule, FileAlgorithm):
        return rule.file.path
    return rule if rule_name(rule) else str(rule)


def _check_settings(
    problems: Mapping[str, Instance],
    contenders: list[Contender],
    common: dict[str, Any],
    defined: Mapping[str, tuple[Algorithm, Any]],
    source: Any,
    budget: int | None,
) -> None:
    """Before the first run, so that a slip in the last algorithm costs none."""
    algorithms = {name: algorithm for name, (algorithm, _) in defined.items()}
    for (name, instance), contender in itertools.product(problems.items(), contenders):
        given, problem = common | contender.settings, problem_for(instance)
        try:
            entry, engine = find(given.pop("algorithm"), algorithms), given.pop("engine", "fast")
            index = None if source is None else instance.labels.index(source)
            settings = settings_for(entry, problem, engine, index, given)
            ants = settings.parameters["ants"] * (
                problem.size - 1 if settings.traits.all_paths else 1
            )
            if budget is not None and ants > budget:
                raise InputError(
                    f"one iteration sends {ants:,} ants, which is beyond the budget. Raise"
                    f" {option('evaluations')}, or use fewer ants"
                )
        except InputError as error:
            raise InputError(f"{contender.label} on {name}: {error}") from None


def _seed_for(seed: int, instance: str, algorithm: str) -> int:
    identity = json.dumps([seed, instance, algorithm]).encode()
    return int.from_bytes(hashlib.sha256(identity).digest()[:6], "big")


def _shifted(progress: Progress | None, before: int, total: int) -> Progress | None:
    return progress and (lambda done, _: progress(before + done, total))


def _traces(path: Path, runs: int, budget: int | None, what: str) -> list[Trace]:
    """The folder may hold more runs than are asked for."""
    by_run = itertools.islice(itertools.groupby(stream_results(path), itemgetter("run")), runs)
    found = [trace for _, rows in by_run if (trace := trace_of(list(rows), budget))]
    if [trace.number for trace in found] != list(range(1, runs + 1)):
        raise InputError(
            f"{what}: a run ended without one whole iteration within the budget. Raise the budget,"
            " or use fewer ants"
        )
    return found
