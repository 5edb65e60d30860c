"""Rules that are written in Lua, for use outside any scenario."""

import sys
import weakref
from array import array
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NoReturn

from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._colony.colony import Colony, Learner, Step
from acosim._colony.rule import LuaRule
from acosim._lua.options import FileAlgorithm, RunOptions, run_options
from acosim._lua.output import TextOutput
from acosim._lua.runtime import Exit, Runtime, noting_interrupts
from acosim._lua.scenario import Scenario
from acosim._lua.script import Script, load_script


def read_rules(path: PathLike, *, lua: str | None = None) -> dict[str, LuaRule]:
    """Reads the pheromone rules that a Lua file defines with `DefineAlgorithm`.

    Args:
        path: The Lua file.
        lua: The version of Lua, "5.1" (the default) or "5.4".

    Returns:
        The rules by name. Pass one wherever acosim takes the name of an algorithm.
    """
    script, options = load_script(path), run_options(lua=lua)
    scenario, runtime = _opened(script, options, seed=0)
    runtime.close()
    if not scenario.definitions.numbers:
        raise InputError(f"{path} defines no algorithm: it must call DefineAlgorithm")
    return {
        name: replace(
            FileAlgorithm(**vars(algorithm), file=script, lua=options.lua),
            learner=partial(_HostedLearner, script, options, name),
        )
        for name, algorithm in scenario.definitions.algorithms.items()
    }


def _no_records(row: object) -> NoReturn:
    raise InputError("only a scenario can record, so a file of rules cannot call Record here")


def _opened(script: Script, options: RunOptions, seed: int) -> tuple[Scenario, Runtime]:
    scenario = Scenario(script, None, options, seed, {}, _no_records)
    runtime = Runtime(scenario, TextOutput(sys.stdout))
    try:
        _guarded(script, runtime, runtime.run_body)
    except BaseException:
        runtime.close()
        raise
    return scenario, runtime


def _guarded(script: Script, runtime: Runtime, action: Callable[[], object]) -> None:
    try:
        with noting_interrupts(runtime):
            action()
    except Exit:
        raise InputError(f"{script.path}: a file of rules cannot call os.exit") from None


class _HostedLearner:
    """Has a Lua state of its own, which sees the colony only during a hook."""

    _inner: Learner

    def __init__(self, script: Script, options: RunOptions, name: str) -> None:
        self._script, self._options, self._name = script, options, name

    def saved(self) -> object:
        return self._inner.saved()

    def reseed(self, colony: Colony) -> None:
        self._scenario.seed_script(colony.seed)

    def start(self, colony: Colony) -> None:
        self._scenario, self._runtime = _opened(self._script, self._options, colony.seed)
        weakref.finalize(self, self._runtime.close)
        learner = self._scenario.definitions.find(self._name).learner
        assert learner
        self._inner = learner()
        self._call(self._inner.start, colony)

    def update(self, colony: Colony) -> None:
        self._call(self._inner.update, colony)

    def on_change(self, colony: Colony) -> None:
        self._call(self._inner.on_change, colony)

    def choose(self, colony: Colony, step: Step) -> object:
        return self._call(partial(self._inner.choose, step=step), colony)

    def improve(self, colony: Colony, solution: "array[int]") -> object:
        return self._call(partial(self._inner.improve, solution=solution), colony)

    def place(self, hook: str) -> str:
        return self._inner.place(hook)

    def _call(self, hook: Callable[[Colony], object], colony: Colony) -> object:
        scenario, runtime, results = self._scenario, self._runtime, []
        scenario.current_colony, scenario.current_problem = colony, colony.problem
        scenario.config.running = True
        try:
            _guarded(
                self._script, runtime, partial(runtime.enter, lambda: results.append(hook(colony)))
            )
            return results[0]
        finally:
            scenario.current_colony = scenario.current_problem = None
            runtime.update_link()
