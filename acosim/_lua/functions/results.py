"""Solutions, ground truth and recording."""

import math
import time

from acosim import _core
from acosim._base import checks
from acosim._base.errors import InputError
from acosim._lua.arguments import Call

_STATISTICS = dict.fromkeys(name for rule in _core.RULES.values() for name in rule.statistics)


def record(call: Call) -> None:
    if not (row := call.fields(1)):
        raise InputError("the table is empty")
    call.scenario.record(row)


def get_path(call: Call) -> list[int] | None:
    call.colony.problem.require("path")
    return list(call.colony.solution(call.optional_vertex(1))) or None


def get_tour(call: Call) -> list[int] | None:
    call.scenario.problem.require("tour")
    return get_solution(call)


def get_routes(call: Call) -> list[list[int]] | None:
    call.scenario.problem.require("routes")
    return call.scenario.problem.routes_of(call.colony.solution()) or None


def get_solution(call: Call) -> list[int] | None:
    found = list(call.colony.solution())
    return found if found or math.isfinite(call.colony.cost()) else None  # a subset may be empty


def get_cost(call: Call) -> float:
    return call.colony.cost(call.optional_vertex(1))


def get_seconds(call: Call) -> float:
    return time.monotonic() - call.scenario.began


def get_steps(call: Call) -> int:
    colony = call.scenario.current_colony
    return colony.core.counters()["steps"] if colony else 0


def get_evaluations(call: Call) -> int:
    return call.colony.core.counters()["evaluations"]


def get_statistic(call: Call) -> float | None:
    name, colony = checks.one_of(call.text(1), "the statistic", _STATISTICS), call.colony
    if name not in colony.settings.traits.statistics:
        raise InputError(f"{name} has no meaning for {colony.settings.algorithm} here")
    return colony.statistics().get(name)


def get_shortest_distance(call: Call) -> float:
    return call.colony.distance(call.vertex(1))


def is_shortest_path(call: Call) -> bool:
    return call.colony.is_shortest(call.optional_vertex(1))


def count_shortest_paths(call: Call) -> int:
    return call.colony.count_shortest()
