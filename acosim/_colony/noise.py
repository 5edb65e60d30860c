"""Other costs than the sum of a walk's weights: noise, and a user's function."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._colony.cost_function import CostFunction
from acosim._colony.facade import Facade
from acosim._problems.labels import Label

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
    if colony.cost_function:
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


def set_cost_function(colony: Colony, function: CostFunction | None) -> None:
    if function and colony.core.is_noisy():
        raise InputError(_BOTH)
    if function and any(stop["rule"] == "shortest" for stop in colony.stops):
        raise InputError(
            "under a cost function no path is known to be shortest; clear that stop rule"
        )
    stream = function.script_stream if function else None
    colony.core.set_cost_function(function and function.for_core(colony), stream)
    colony.cost_function = function


class CostMethods(Facade):
    def set_noise(self, kind: str | None, **parameters: Any) -> None:
        """Makes the costs that the ants see noisy.

        Each time a walk is costed, each arc counts as its weight times 1 + η. The random number η
        is drawn afresh every time.

        | Kind | Parameters of η |
        |---|---|
        | "uniform" | `low`, `high` |
        | "normal" | `sd` |
        | "gamma" | `shape`, `scale` |
        | "discrete" | `values`, `probabilities` |

        Args:
            kind: The distribution of η. None removes the noise.
            **parameters: The parameters in the table. With `correlated=True`, all arcs of a walk
                share one η.
        """
        set_noise(self._colony, None, kind, parameters)

    def set_arc_noise(self, tail: Label, head: Label, kind: str | None, **parameters: Any) -> None:
        """Gives one arc its own noise, in place of the noise of `set_noise`.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
            kind: A distribution, as for `set_noise`. None removes the arc's own noise.
            **parameters: The parameters of the distribution, as for `set_noise`.
        """
        set_noise(self._colony, (self._index(tail), self._index(head)), kind, parameters)

    def set_cost_function(self, function: Callable[[list[Label]], float] | None) -> None:
        """Replaces the sum of the weights by your own cost. The stored solutions are forgotten.

        The heuristic and local search still use the weights.

        Args:
            function: A function that gets the list of labels along a complete walk, and returns its
                cost. None restores the sum of the weights.
        """
        if function is not None and not callable(function):
            raise InputError(f"a cost function must be a function or None, not {function!r}")
        set_cost_function(self._colony, None if function is None else CostFunction(function))

    def seen_cost(self, vertex: Label = None) -> float:
        """Returns the noisy cost that the colony last drew for a stored solution.

        `cost` returns the expected cost instead.

        Args:
            vertex: The vertex whose stored path you mean. Leave it out for the source, or for a
                tour.
        """
        colony = self._colony
        return colony.core.seen_cost(colony.kept(self._optional_index(vertex)))
