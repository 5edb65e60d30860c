"""Running a script from its first line to OnFinish.

A `Scenario` holds what the script works on, and a `Runtime` holds its Lua state, whose functions
are in functions/. `play` first runs the script's body, which chooses the problem and the settings.
It then runs the colony, which calls the script's callbacks, until a stop rule or a limit ends it.
Last come OnFinish and Lua's finalizers.
"""

import contextlib
import functools
import os
import sys
import time
import warnings
from collections.abc import Callable, Coroutine, Generator, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TextIO

from acosim import _core
from acosim._base import checks, limits
from acosim._base.display import counted
from acosim._base.errors import InputError, InputWarning, ScriptError
from acosim._base.files import PathLike
from acosim._base.spelling import option
from acosim._colony import arriving
from acosim._colony.colony import Callback, Colony, EndlessError
from acosim._colony.listeners import EVENTS
from acosim._colony.rule import LuaRule, Rule
from acosim._colony.simulation import Simulation, simulation_of
from acosim._lua.options import Rules, options_among, run_options
from acosim._lua.output import Output, TextOutput
from acosim._lua.problem_files import defines_problem, read_instance
from acosim._lua.runtime import Exit, Overtime, Runtime, noting_interrupts
from acosim._lua.scenario import Row, Scenario
from acosim._lua.script import is_script_name, load_script
from acosim._problems.kinds import Instance
from acosim._problems.labels import Label

Watcher = Callable[[Simulation], object]
_ColonyWatcher = Callable[[Colony], object]
_OVERTIME_SECONDS = 0.5  # that Lua code may run past the time limit
_FINISH_SECONDS = 2.0  # that OnFinish has beyond the time limit, or beyond its own start


class ScriptResult(NamedTuple):
    """What `run_script` returns.

    Attributes:
        records: A dictionary for each call of `Record` in the script.
        simulation: The simulation as the script left it, or None if the script never had one.
        seed: The seed that you gave, or that acosim drew.
    """

    records: list[dict[str, Any]]
    simulation: Simulation | None
    seed: int

    def __repr__(self) -> str:
        records = counted(len(self.records), "record")
        return f"<ScriptResult of {records}, seed {self.seed}, with {self.simulation!r}>"


def run_script(
    script: PathLike | Watcher,
    graph: Instance | PathLike | None = None,
    *,
    parameters: Mapping[str, Any] | None = None,
    spellings: Mapping[str, str] | None = None,
    seed: int | None = None,
    output: TextIO | None = None,
    watch: Callable[[Simulation], object] | None = None,
    watch_every: int = 1,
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
) -> ScriptResult:
    """Runs a Lua scenario once.

    A script can override the algorithm and its settings, and you then get a warning. It cannot
    override the limits `iterations`, `evaluations` and `time_limit`.

    Args:
        script: The Lua file. It may also be a Python function, which gets the `Simulation` before
            its first iteration.
        graph: A problem, or the path of its file. Leave it out if the script makes its own.
        parameters: The values that the script reads with `Param`, by name.
        spellings: For a parameter that a user typed, the text as typed, such as "007". A `Param`
            whose default is text gets this text in place of the number.
        seed: The same seed gives the same run. By default acosim draws a seed.
        output: An open text file for what the script prints. The default is standard output.
        watch: A function that gets the `Simulation` at the start, at regular intervals, and at the
            end.
        watch_every: The number of iterations between calls of `watch`.
        algorithm: The name of an algorithm, a subclass of `Rule`, or a result of `read_rules`. The
            default is "mmas".
        engine: The engine of λ-MMAS, "fast" (the default) or "thesis".
        threads: The number of threads, as for `Simulation`.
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
        The rows that the script recorded, its simulation and the seed.

    Raises:
        ScriptError: The script failed.

    Example:
        ```python
        import acosim

        script = acosim.bundled("scripts/exp1.lua")
        result = acosim.run_script(script, parameters={"n": 10}, seed=1)
        print(result.records)
        ```
    """
    is_file = isinstance(graph, str | os.PathLike)
    if is_file and is_script_name(str(graph)) and not defines_problem(str(graph)):
        raise InputError(f"{graph} is a script, not a graph; give the script first")
    problem = read_instance(graph, lua) if isinstance(graph, str | os.PathLike) else graph
    records: list[Row] = []
    seed = checks.seed(seed)
    loaded = load_script(script)
    settings = run_options(loaded, **options_among(locals()))
    scenario = Scenario(
        loaded, problem, settings, seed, parameters or {}, records.append, spellings=spellings
    )
    every = checks.whole(watch_every, "watch_every", 1, limits.ITERATIONS)
    with contextlib.closing(TextOutput(output or sys.stdout)) as text:
        status, simulation = play(scenario, str(graph) if is_file else "", text, watch, every)
    if status:
        raise ScriptError(f"{loaded.path}: the script exited with status {status}")
    warn_of_unread(scenario)
    return ScriptResult(records, simulation, seed)


def warn_of_unread(scenario: Scenario) -> None:
    for name in sorted(scenario.parameters.keys() - scenario.parameters_read):
        hint = checks.suggestion(name, scenario.parameters_read)
        message = f"{scenario.script.path} never read the parameter {name!r}{hint}"
        warnings.warn(message, InputWarning, stacklevel=3)


def play(
    scenario: Scenario,
    graph_name: str,
    output: Output,
    watch: Watcher | None = None,
    every: int = 1,
) -> tuple[int, Simulation | None]:
    """Returns the status that the script gave to os.exit, or 0, and its simulation."""
    runtime = Runtime(scenario, output)
    runtime.set_arguments([_executable(), graph_name, scenario.script.path, *scenario.options.args])
    status, view = 0, functools.cache(simulation_of)  # one for the watcher and the result
    watchers = [_for_colonies(each, view) for each in (scenario.script.function, watch)]
    try:
        try:
            with noting_interrupts(runtime):
                _play_parts(scenario, runtime, output, watchers[0], watchers[1], every)
        except Exit as exited:
            status = exited.status
        if not status:
            with _naming(scenario.script.path):
                scenario.end_run()
            _warn_if_none_arrived(scenario)
    finally:
        colony = scenario.release()
        runtime.close()
        _core.flush_files()
    output.flush()
    return status, view(colony) if colony else None


def _warn_if_none_arrived(scenario: Scenario) -> None:
    colony = scenario.current_colony
    if (
        colony
        and arriving.failed_ants(colony) >= arriving.FEW_ANTS
        and (aids := arriving.helpful_settings(colony))
    ):
        settings = ", ".join(f"{name}={value}" for name, value in aids.items())
        message = f"no ant of {colony.settings.algorithm} arrived. Try the settings {settings}"
        warnings.warn(message, InputWarning, stacklevel=2)


def _for_colonies(
    function: Watcher | None, view: Callable[[Colony], Simulation]
) -> _ColonyWatcher | None:
    return None if function is None else lambda colony: function(view(colony))


def _play_parts(
    scenario: Scenario,
    runtime: Runtime,
    output: Output,
    prepare: _ColonyWatcher | None,
    watch: _ColonyWatcher | None,
    every: int,
) -> None:
    limit = scenario.options.time_limit
    deadline = None if limit is None else time.monotonic() + limit
    with _cutting_off(scenario, "Lua code"):
        if deadline is not None:
            runtime.deadline = deadline + _OVERTIME_SECONDS
        runtime.run_body()
        with _naming(scenario.script.path):
            scenario.end_body()
            if not scenario.stopped or (watch and scenario.current_problem):
                colony, scenario.config.running = scenario.colony, True
                colony.core.confine(True)
                progress = functools.partial(_look_up, runtime, output)
                if prepare:  # after any start of a Lua rule, which `simulate` sees to
                    runtime.simulate(lambda: _prepare(colony, prepare))
                runtime.simulate(
                    lambda: _simulate(scenario, colony, progress, deadline, watch, every)
                )
    for what, ending in (("OnFinish", runtime.finish), ("a finalizer", runtime.finalize)):
        if deadline is not None:
            runtime.deadline = max(deadline, time.monotonic()) + _FINISH_SECONDS
        with _cutting_off(scenario, what):
            ending()


def _prepare(colony: Colony, prepare: _ColonyWatcher) -> None:
    colony.is_being_prepared = True
    try:
        if isinstance(prepare(colony), Generator | Coroutine):
            raise InputError("a scenario must be a plain function, without yield or async")
    finally:
        colony.is_being_prepared = False


def _look_up(runtime: Runtime, output: Output) -> None:
    output.flush()
    if runtime.halt:  # and a pcall has swallowed it
        raise runtime.halt


@contextlib.contextmanager
def _cutting_off(scenario: Scenario, what: str) -> Iterator[None]:
    try:
        yield
    except Overtime:
        message = f"{scenario.script.path}: {what} was cut off at the time limit"
        warnings.warn(message, InputWarning, stacklevel=2)


def _executable() -> str:
    return next((word for word in sys.argv[:1] if word.endswith("/aco")), "aco")


def _simulate(
    scenario: Scenario,
    colony: Colony,
    progress: Callback,
    deadline: float | None,
    watch: _ColonyWatcher | None,
    every: int,
) -> None:
    most, most_ants = scenario.options.iterations, scenario.options.evaluations
    try:
        while True:
            if watch:
                watch(colony)
            if scenario.stopped:
                return
            can_end = colony.stops or any(
                scenario.callbacks.has(event) or colony.listeners.of(event) for event in EVENTS
            )
            if most is None and most_ants is None and deadline is None and not can_end:
                raise EndlessError
            left = None if most is None else most - scenario.iteration
            count = left if watch is None else min(every, every if left is None else left)
            seconds = None if deadline is None else max(0, deadline - time.monotonic())
            ending = colony.run(count, _ants_left(colony, most_ants), seconds, progress)
            out_of_time = deadline is not None and time.monotonic() >= deadline
            spent = scenario.iteration == most or _ants_left(colony, most_ants) == 0
            scenario.stopped |= ending != "limit" or spent or out_of_time
    except EndlessError:
        raise InputError(
            "the run could never end, as it has no stop rule, no limit, and no callback that runs"
            f" before OnFinish. Pass {option('iterations')} or {option('time_limit')}, or call"
            " StopWhen in a script"
        ) from None


def _ants_left(colony: Colony, most: int | None) -> int | None:
    return None if most is None else max(0, int(most) - colony.core.counters()["evaluations"])


@contextlib.contextmanager
def _naming(script: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{script}: {error}") from None
