"""The algorithms that a run has beside the built-in ones, and its calls into a script's code."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NoReturn

from acosim._base.errors import InputError, ScriptError
from acosim._colony.algorithm import Algorithm
from acosim._colony.colony import Colony, Step
from acosim._colony.defining import defined
from acosim._colony.rule import Rule, algorithm_of, find
from acosim._colony.settings import Settings
from acosim._core import LuaLink, Stream
from acosim._lua.callbacks import FUNCTION_PLACES
from acosim._problems.functions import Functions


class StartDue(BaseException):
    """A call has made the colony, and must be made again once its rule's `start` has run."""


def ended(*_: object) -> NoReturn:
    raise ScriptError(
        "the script that defined this simulation's rule or cost function has ended. Set another"
        " algorithm or cost function before you run it"
    )


class Definitions:
    def __init__(self, rules: Iterable[type[Rule]]) -> None:
        self.algorithms = {algorithm.name: algorithm for algorithm in map(algorithm_of, rules)}
        self.numbers: dict[str, int] = {}  # of the script's own, as rules.lua knows them
        self.current = 0  # the number of the colony's
        self.start_is_due = False  # the host may not call Lua while Lua is calling it
        self.is_starting = False  # a rule's `start` is under way
        self.call_rule: Callable[..., object] = ended  # with a hook's name, as in rules.lua
        self.call_function: Callable[[int, list[Any]], object] = ended  # by its place
        self.link: LuaLink | None = None
        self._count = 0

    def find(self, name: object) -> Algorithm:
        return find(name, self.algorithms)

    def define(
        self, name: str, parameters: dict[str, Any], hooks: list[str], base: str | None, at: str
    ) -> int:
        number = self._count + 1
        learner = partial(ScriptedLearner, self, number, at)
        self.algorithms[name] = defined(name, parameters, learner, hooks, base)
        self.numbers[name] = self._count = number
        return number

    def functions(
        self, stream: Stream, names: list[str], batch: bool = False, defined_at: str = ""
    ) -> Functions:
        """Those that costs.lua keeps under these names."""
        calls = {name: partial(self._call, FUNCTION_PLACES[name]) for name in names}
        cost = "replacing" if "replacing" in names else "cost"
        ways = stream, self.link, FUNCTION_PLACES[cost], defined_at
        return Functions(calls.get(cost), calls.get("allowed"), batch, *ways)

    def _call(self, place: int, argument: list[Any]) -> object:
        return self.call_function(place, argument)

    def end(self) -> None:
        self.call_rule = self.call_function = ended


class ScriptedLearner:
    def __init__(self, definitions: Definitions, number: int, defined_at: str) -> None:
        self._definitions, self._number, self._defined_at = definitions, number, defined_at
        self._told: Settings | None = None

    def saved(self) -> NoReturn:
        raise InputError(
            "a simulation cannot be copied or saved with a rule that is written in Lua"
        )

    def reseed(self, colony: Colony) -> None:
        """math.random follows the script's seed."""

    def start(self, colony: Colony) -> None:
        self._definitions.current, self._definitions.start_is_due = self._number, True

    def update(self, colony: Colony) -> None:
        self._call(b"update", colony)

    def on_change(self, colony: Colony) -> None:
        self._call(b"on_change", colony)

    def choose(self, colony: Colony, step: Step) -> object:
        lists = step.so_far, step.options, step.pheromones, step.heuristics
        return self._call(b"choose", colony, step.ant, *[each.tolist() for each in lists])

    def improve(self, colony: Colony, solution: Iterable[int]) -> object:
        return self._call(b"improve", colony, list(solution))

    def place(self, hook: str) -> str:
        return f"{self._defined_at}in {hook}"

    def _call(self, hook: bytes, colony: Colony, *arguments: object) -> object:
        changed, self._told = colony.settings is not self._told, colony.settings
        return self._definitions.call_rule(hook, changed, *arguments)
