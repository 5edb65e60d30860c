"""What a parameter is, and those that any algorithm may have. Its own are in the catalogue."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from acosim._base import checks, limits
from acosim._base.errors import InputError

Values = dict[str, Any]


class Parameter(NamedTuple):
    meaning: str
    check: Callable[[object, str], Any]  # takes the value and the name
    as_number: Callable[[Any], float] = float  # for the core


def real(meaning: str, low: float, high: float) -> Parameter:
    return Parameter(meaning, partial(checks.real, low=low, high=high))


def whole(meaning: str, low: int, high: int) -> Parameter:
    return Parameter(meaning, partial(checks.whole, low=low, high=high))


def choice(meaning: str, *choices: str) -> Parameter:
    """The core gets its position among the choices."""
    return Parameter(meaning, partial(checks.one_of, choices=choices), choices.index)


def flag(meaning: str) -> Parameter:
    return Parameter(meaning, checks.flag)


share = partial(real, low=0, high=1)
exponent = partial(real, low=0, high=100)
amount = partial(real, low=0, high=1e12)


def _check_rate(value: object, name: str) -> float:
    rate = checks.real(value, name)
    if not 0 < rate <= 1:
        raise InputError(f"{name} must be above 0 and at most 1, not {value}")
    return rate


LOCAL_SEARCHES = (
    "none",
    "2-opt",
    "or-opt",
    "3-opt",
    "lk",
    "swap",
    "change",
    "insert",
    "shortcut",
    "cross",
)
SHARED = {
    "ants": whole("ants in each iteration (λ-MMAS: from each vertex)", 1, limits.ANTS),
    "rho": Parameter("evaporation rate (ceas: the search focus)", _check_rate),
    "alpha": exponent("exponent of the pheromone in an ant's choice"),
    "beta": exponent("exponent of the heuristic, such as 1/weight, in an ant's choice"),
    "q0": share("probability that an ant simply takes the most attractive arc"),
    "candidates": whole(
        "number of nearest cities that an ant chooses from (0: all)", 0, limits.CITIES
    ),
    "local_search": choice(f"improves each solution: {', '.join(LOCAL_SEARCHES)}", *LOCAL_SEARCHES),
    "dead_ends": choice("what an ant does at a dead end: abandon or retreat", "abandon", "retreat"),
    "heuristic": choice(
        "what draws an ant: weight, goal, detour or savings", "weight", "goal", "detour", "savings"
    ),
    "focus": whole(
        "after this many new edges, an ant copies a good solution (0: never)", 0, limits.CITIES
    ),
}
