"""A problem of the script's own. ../costs.lua keeps its functions."""

import inspect
from collections.abc import Callable
from typing import Any, NoReturn

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._lua.arguments import Call, decoded
from acosim._problems.assignments import Assignment
from acosim._problems.bits import Bits
from acosim._problems.functions import Functions, Scripted
from acosim._problems.permutations import Permutation
from acosim._problems.subsets import Subset

_KINDS: dict[str, Callable[..., Any]] = {
    "bits": Bits,
    "subset": Subset,
    "assignment": Assignment,
    "permutation": Permutation,
}
_FUNCTIONS = ("cost", "allowed")


class _OfScenario(Scripted):
    def __init__(self, functions: Functions) -> None:
        self._functions = functions

    def opened(self, seed: int) -> Functions:
        return self._functions

    def content(self) -> NoReturn:
        raise InputError(
            "a problem that a scenario has defined lasts only as long as that scenario. To use it"
            " elsewhere, pass the name of its Lua file"
        )

    def __reduce__(self) -> NoReturn:
        self.content()


def define_problem(call: Call) -> None:
    kind = checks.one_of(call.text(1), "the kind of problem", _KINDS)
    if call.kind(call.raw(2)) != "table":
        raise call.bad(2, "table", call.raw(2))
    keywords = inspect.signature(_KINDS[kind]).parameters
    given = {decoded(key) if type(key) is bytes else key: v for key, v in call.raw(2).items()}
    if kind == "assignment" and "items" not in given and "n" in given:
        given["items"] = given.pop("n")
    for name in sorted(given.keys() - keywords.keys(), key=str):
        hint = checks.suggestion(str(name), keywords) or f"; it takes {', '.join(keywords)}"
        raise InputError(f"{kind} has no field {name!r}{hint}")
    for name, keyword in keywords.items():
        if keyword.default is keyword.empty and name not in given:
            raise InputError(f"{kind} needs the field {name!r}")

    functions = [name for name in _FUNCTIONS if name in given]
    for name in functions:
        if call.kind(given[name]) != "function":
            raise call.bad(2, f"for {name!r}, function", given[name])
    fields = {n: _plain(call, n, value) for n, value in given.items() if n not in functions}
    scenario, batch = call.scenario, bool(fields.get("batch"))
    own = scenario.definitions.functions(scenario.stream, functions, batch, call.text(3))
    scenario.set_problem(_KINDS[kind](**fields, **dict.fromkeys(functions, _OfScenario(own))))


def problem_changed(call: Call) -> None:
    call.colony.note_changed_functions()


def _plain(call: Call, name: str, value: Any, depth: int = 0) -> Any:
    """A value, a list or a list of lists."""
    if call.kind(value) == "table" and depth < 2:
        items = call.items(2, value, f"for {name!r}, list")
        return [_plain(call, name, item, depth + 1) for item in items]
    return call.scalar(2, value, f"for {name!r}, ")
