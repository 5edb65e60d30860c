"""The functions of Lissovoi (2012), appendix A.3."""

import math
from typing import Any

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._lua.arguments import BadArgumentError, Call
from acosim._lua.callbacks import EVENTS


def set_num_ants(call: Call) -> None:
    call.scenario.configure(ants=call.whole(1, 1, limits.ANTS))


def set_num_threads(call: Call) -> None:
    call.scenario.set_threads(call.whole(1, 1, limits.THREADS))


def use_best_so_far_reinforcement(call: Call) -> None:
    call.scenario.configure(best_so_far=call.raw(1) is not None and call.raw(1) is not False)


def set_pheromone_bounds(call: Call) -> None:
    low = call.number(1)
    high = 1 - low if call.raw(2) is None else call.number(2)
    if low > high:
        raise InputError(f"the lower bound {low:g} exceeds the upper bound {high:g}")
    call.scenario.config.max_follows_min = call.raw(2) is None
    call.scenario.configure(tau_min=low, tau_max=high)


def set_evaporation_rate(call: Call) -> None:
    call.scenario.configure(rho=call.number(1))


def set_callback(call: Call) -> None:
    event, interval, wanted = _callback(call)
    call.scenario.callbacks.set(event, wanted, interval)


def add_callback(call: Call) -> int:
    event, interval, wanted = _callback(call)
    if not wanted:
        raise call.bad(2 + (event == "iteration"), "function", None)
    return call.scenario.callbacks.add(event, interval)


def remove_callback(call: Call) -> str:
    """Tells callbacks.lua its event."""
    event = call.scenario.callbacks.remove(call.whole(1))
    return next(name for name, known in EVENTS.items() if known == event)


def _callback(call: Call) -> tuple[str, int, bool]:
    """The event, the interval, and whether there is a function."""
    name = call.text(1)
    if name not in EVENTS:
        *others, last = map(repr, EVENTS)
        raise BadArgumentError(1, f"{', '.join(others)} or {last} expected, got {name!r}")
    if name != "OnIteration":
        return EVENTS[name], 1, call.has_function(2)
    if call.raw(2) is None and call.raw(3) is None:
        return EVENTS[name], 1, False
    return EVENTS[name], call.whole(2, 1, limits.ITERATIONS), call.has_function(3)


def get_iteration(call: Call) -> int:
    return call.scenario.iteration


def get_graph_size(call: Call) -> tuple[int, int]:
    return call.scenario.problem.size, call.scenario.problem.arcs


def get_reinforced_arc_info(call: Call) -> tuple[Any, ...]:
    vertex = call.colony.kept(call.vertex(1))
    return call.colony.core.path_start(vertex) or (None, math.inf if vertex else 0, None)


def get_pheromone_value(call: Call) -> float | None:
    ends = call.whole(1), call.whole(2)
    if all(0 <= end < call.scenario.problem.size for end in ends):
        return call.colony.core.pheromone(*ends)
    return None


def set_pheromone_value(call: Call) -> None:
    colony, arc, value = call.colony, (call.vertex(1), call.vertex(2)), call.number(3)
    call.scenario.prepare(lambda: colony.set_pheromone(*arc, value))


def set_arc_weight(call: Call) -> tuple[()]:
    call.colony.set_weight(call.vertex(1), call.vertex(2), call.number(3))
    return ()


def stop_simulation(call: Call) -> None:
    call.scenario.stop()
