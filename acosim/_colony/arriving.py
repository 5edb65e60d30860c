"""What helps the ants of a search that do not arrive at the destination of a graph."""

import contextlib
import math
from typing import Any

from acosim._base.errors import InputError
from acosim._base.spelling import caller, passed
from acosim._colony.colony import Colony
from acosim._problems.paths import AIDS

PATIENCE = 1000  # ants, after which `solve` starts again
FEW_ANTS = 100  # a shorter scenario gets no advice


def failed_ants(colony: Colony) -> float:
    """For a colony in which none has arrived. Ants that are still in flight have not failed."""
    return colony.statistics().get("lost", colony.core.counters()["evaluations"])


def helpful_settings(colony: Colony) -> dict[str, Any]:
    """They are empty unless no ant has ever arrived, although one that retreats would."""
    settings = colony.settings
    usable = settings.parameters.keys() - settings.entry.own.keys()
    if "dead_ends" not in usable or settings.parameters["dead_ends"] == "retreat":
        return {}
    if colony.core.counters()["last_update"] or colony.cost_function or colony.cost() < math.inf:
        return {}
    with contextlib.suppress(InputError):  # negative noise can make a negative cycle
        if colony.distance(colony.kept(None)) == math.inf:
            return {}
    if not colony.problem.knows_goal:
        usable -= {"heuristic"}
    return {name: value for name, value in AIDS.items() if name in usable}


def has_chosen_aids(colony: Colony) -> bool:
    parameters, given = colony.settings.parameters, colony.settings.given
    shared = (AIDS.keys() & parameters.keys()) - colony.settings.entry.own.keys()
    unaided = colony.problem.search_defaults
    return any(name in given or parameters[name] != unaided[name] for name in shared)


def spelt(settings: dict[str, Any]) -> str:
    """As the caller would give them."""
    return passed(parameters=settings) if caller.get() == "command line" else passed(**settings)
