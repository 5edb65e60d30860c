"""Other costs than the sum of a walk's weights: noise, and a user's function."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._problems.functions import Functions

_NAMES = {
    "uniform": ("low", "high"),
    "normal": ("sd",),
    "gamma": ("shape", "scale"),
    "discrete": ("values", "probabilities"),
}
_BOTH = "noise and a cost function cannot go together. Add the noise inside your cost function"


def set_noise(
    colony: Colony, arc: tuple[int, int] | None, kind: str | None, given: Mapping[str, Any]
) -> None:
    if arc:
        colony.check_arc(*arc)
    if kind is None:
        if given:
            raise InputError(f"without a kind of noise, {min(given)} has no meaning")
        colony.core.set_noise(arc, None, [], False)
        return
    kind = checks.one_of(kind, "the kind of noise", _core.NOISES)
    given = dict(given)
    correlated = checks.flag(given.pop("correlated", False), "correlated")
    if correlated and arc:
        raise InputError("the noise of one arc cannot be correlated")
    if given.keys() != set(_NAMES[kind]):
        found = ", ".join(sorted(given)) or "nothing"
        raise InputError(f"{kind} noise takes {' and '.join(_NAMES[kind])}, not {found}")
    if colony.cost_function and colony.problem.sums_weights:
        raise InputError(_BOTH)
    values, mean = _described(kind, given)
    if not mean > -1:
        raise InputError(f"the mean of the noise must be above -1, not {mean:g}")
    colony.core.set_noise(arc, kind, values, correlated)


def _described(kind: str, given: Mapping[str, Any]) -> tuple[list[float], float]:
    """As the core takes it, and its mean."""

    def real(name: str, low: float = -limits.NOISE) -> float:
        return checks.real(given[name], name, low, limits.NOISE)

    if kind == "uniform":
        low, high = real("low"), real("high", real("low"))
        return [low, high], (low + high) / 2
    if kind == "normal":
        return [0, real("sd", 0)], 0
    if kind == "gamma":
        shape, scale = real("shape", 1 / limits.NOISE), real("scale", 0)
        return [shape, scale], shape * scale
    values = _numbers(given["values"], "values", -limits.NOISE, limits.NOISE)
    shares = _numbers(given["probabilities"], "probabilities", 0, 1)
    if len(values) != len(shares):
        raise InputError(f"there are {len(values)} values, but {len(shares)} probabilities")
    if not math.isclose(total := math.fsum(shares), 1, abs_tol=1e-6):
        raise InputError(f"the probabilities must add up to 1, not {total:g}")
    pairs = [(value, share / total) for value, share in zip(values, shares, strict=True) if share]
    return [number for pair in pairs for number in pair], sum(math.prod(pair) for pair in pairs)


def _numbers(given: object, name: str, low: float, high: float) -> list[float]:
    if not isinstance(given, Iterable) or isinstance(given, str):
        raise InputError(f"{name} must be a list of numbers, not {given!r}")
    return [checks.real(number, f"each of {name}", low, high) for number in given]


def set_cost_function(colony: Colony, function: Functions | None) -> None:
    if function and colony.core.is_noisy() and colony.problem.sums_weights:
        raise InputError(_BOTH)
    if function and any(stop["rule"] == "shortest" for stop in colony.stops):
        raise InputError(
            "under a cost function no path is known to be shortest; clear that stop rule"
        )
    colony.set_cost_function(function)
