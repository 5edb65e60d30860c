"""Users' rules: defining one, and what it reads and writes. See also ../rules.lua."""

import math
from array import array
from collections.abc import Callable
from functools import partial
from typing import Any

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._colony import slips
from acosim._colony.catalogue import ALGORITHMS
from acosim._colony.colony import Colony
from acosim._colony.defining import ANT_HOOKS, HOOKS
from acosim._lua.arguments import Call, decoded

_FIELDS = ("parameters", "base", *HOOKS, *ANT_HOOKS)


def define_algorithm(call: Call) -> int:
    name, scenario = call.text(1), call.scenario
    if call.kind(call.raw(2)) != "table":
        raise call.bad(2, "table", call.raw(2))
    fields = {decoded(key) if type(key) is bytes else key: v for key, v in call.raw(2).items()}
    for key in fields:
        if key not in _FIELDS:
            hint = checks.suggestion(str(key), _FIELDS)
            raise InputError(f"a definition has {', '.join(_FIELDS)}, and no {key!r}{hint}")
    base = None
    if "base" in fields:
        base = checks.one_of(call.scalar(2, fields["base"], "for 'base', "), "base", ALGORITHMS)
    elif hook := next((hook for hook in ANT_HOOKS if hook in fields), None):
        raise InputError(f'{hook} needs a base, which names an algorithm, as in base = "as"')
    hooks = [h for h in (*HOOKS, *ANT_HOOKS) if h in fields or (h == "update" and not base)]
    for hook in hooks:
        if call.kind(fields.get(hook)) != "function":
            raise call.bad(2, f"for {hook!r}, function", fields.get(hook))
    if scenario.current_colony and scenario.current_colony.settings.algorithm == name:
        raise InputError(f"{name} is in use already. Move DefineAlgorithm to the top of the script")
    parameters = call.fields_of(2, fields["parameters"]) if "parameters" in fields else {}
    return scenario.definitions.define(name, parameters, hooks, base, call.text(3))


def current_rule(call: Call) -> tuple[int, dict[str, Any], dict[str, Any]]:
    parameters = call.colony.coming_settings.parameters
    for_ants = {name: parameters[name] for name in slips.FOR_ANTS if name in parameters}
    return call.scenario.definitions.current, parameters, for_ants


def configure_from_hook(call: Call) -> None:
    call.colony.configure_from_hook(call.fields(1))


def started(call: Call) -> None:
    call.scenario.finish_start()


def assigned(call: Call) -> None:
    slips.warn_of_assignment(call.colony.settings.algorithm, call.text(1))


def ant(call: Call) -> tuple[float, bytes] | None:
    call.colony.check_search("listing ants")
    costs, vertices, _ = call.colony.core.ants(call.whole(1), call.whole(1))
    return (costs[0], vertices.tobytes()) if costs else None


def unpacked(call: Call) -> list[int]:
    return array("i", call.string(1)).tolist()


def get_greedy_cost(call: Call) -> float | None:
    call.colony.check_search("a greedy cost")
    return call.colony.core.greedy_cost()


def get_quality(call: Call) -> float:
    call.colony.check_search("a quality")
    return call.colony.core.quality(checks.real(call.number(1), "the cost"))


def _prepare(call: Call, change: Callable[..., None], *arguments: Any) -> None:
    colony = call.colony
    call.scenario.prepare(lambda: change(colony, *arguments))


def _solution(call: Call) -> list[int]:
    given, last = call.raw(1), call.scenario.problem.size - 1
    if type(given) is bytes and given and len(given) % array("i").itemsize == 0:
        vertices = unpacked(call)
    else:
        parts = call.items(1, given, "solution or list of vertices")
        vertices = call.scenario.problem.flattened(
            [call.items(1, part, "route") if call.kind(part) == "table" else part for part in parts]
        )
    return [call.to_whole(1, vertex, "vertex", 0, last) for vertex in vertices]


def deposit(call: Call) -> None:
    _prepare(call, Colony.deposit, _solution(call), call.number(2))


def offer(call: Call) -> bool:
    change = partial(call.colony.offer, _solution(call))
    is_best = change()
    call.scenario.config.note_preparation(change)
    return is_best


def evaporate(call: Call) -> None:
    _prepare(call, Colony.evaporate, call.number(1))


def fill_pheromones(call: Call) -> None:
    _prepare(call, Colony.fill, call.number(1))


def clamp_pheromones(call: Call) -> None:
    _prepare(call, Colony.clamp, call.number(1), call.number(2))


def set_heuristic(call: Call) -> bool | None:
    """rules.lua passes true for a function, and is told whether arcs have weights. It then gives
    the function's values to `heuristic`."""
    if call.raw(1) is True:
        call.colony.check_takes_heuristic()
        return call.colony.problem.sums_weights
    if not call.has_function(1):
        call.colony.core.set_heuristic(None)
    return None


def heuristic(call: Call) -> None:
    values = array("d", call.items(1, call.raw(1), "list"))
    if len(values) != call.colony.core.arcs or not all(0 <= v < math.inf for v in values):
        raise InputError("the graph has changed while its heuristic was being made")
    call.colony.core.set_heuristic(values)
