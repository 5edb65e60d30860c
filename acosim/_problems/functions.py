"""A user's cost function and constraints, and the checks of what they return.

Python's functions get a solution as an array, or on a graph or a tour as a list of labels. A
script's get a list of numbers, and they work only while its Lua state is open. So a problem that a
script defines holds a `Scripted` in place of its functions, which opens them for each colony.
"""

from __future__ import annotations

import math
import numbers
import reprlib
import sys
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import partial
from typing import Any

from acosim import _core
from acosim._base import limits
from acosim._base.errors import InputError, InputWarning

Function = Callable[[Any], Any]
Least = Callable[[], float] | None  # gives the lowest cost of a walk; None where any cost will do
SCRIPT_STREAMS = 2**32 - 1  # a family of streams that no colony uses
_ANY_COST = -sys.float_info.max, sys.float_info.max


@dataclass(frozen=True)
class Functions:
    cost: Function | None
    allowed: Function | None = None
    batch: bool = False
    # A script's have these too: math.random's stream, and the way from C to its `cost`.
    stream: _core.Stream | None = None
    link: _core.LuaLink | None = None
    place: int = 0
    defined_at: str = ""

    @property
    def of_script(self) -> bool:
        return self.stream is not None

    def reseed(self, seed: int) -> None:
        if self.stream:
            self.stream.seed(seed, SCRIPT_STREAMS, 2)

    def for_core(
        self, labels: list[Any] | None, columns: int, least: Least, replaces: bool
    ) -> _core.Functions:
        """`cost` gets lists of those labels, or without them arrays."""
        return _core.Functions(
            self._costs if self.batch else self.cost,
            self.allowed and partial(self.mask, columns),
            partial(self._checked, least),
            labels,
            *(_ANY_COST if least is None else (0, limits.WEIGHT)),
            batch=self.batch,
            replaces=replaces,
            stream=self.stream,
            link=self.link,
            place=self.place,
        )

    def argument(self, solution: Sequence[int]) -> Any:
        if self.of_script:
            return list(map(int, solution))
        import numpy as np

        return np.array(solution, np.int64)

    def cost_of(self, solution: Sequence[int]) -> float:
        assert self.cost
        argument = self.argument(solution)
        if self.batch:
            return self._costs([argument])[0]
        return self._checked(None, self.cost(argument), solution)

    def _refusal(self, function: Function | None, cause: str) -> InputError:
        code = getattr(function, "__code__", None)
        place = self.defined_at or (f"{code.co_filename}:{code.co_firstlineno}: " if code else "")
        return InputError(place + cause)

    def _checked(self, least: Least, value: Any, solution: Iterable[Any]) -> float:
        number: Any = value.tolist() if getattr(value, "ndim", None) == 0 else value
        of_walk = least is not None
        low, high = (least(), limits.WEIGHT) if least else _ANY_COST
        is_number = isinstance(number, numbers.Real) and not (of_walk and isinstance(number, bool))
        if is_number and (number == math.inf or (number == -math.inf and not of_walk)):
            return math.inf
        if is_number and low <= number <= high:
            if isinstance(number, int) and float(number) != number:
                message = "a cost has more than 16 digits, so costs that differ may now tie"
                warnings.warn(message, InputWarning, stacklevel=1)
            return float(number)
        span = f" from {low:g} to {high:g}" if of_walk and is_number else ""
        raise self._refusal(
            self.cost,
            f"the result of the cost function must be a number{span}, not"
            f" {reprlib.repr(value if number is None else number)}. The solution was"
            f" {shortened(solution)}. For an infeasible solution, return infinity",
        )

    def _costs(self, solutions: list[Any]) -> list[float]:
        assert self.cost
        returned = self.cost(solutions)
        costs = returned.tolist() if hasattr(returned, "tolist") else returned
        if isinstance(costs, Iterable) and not isinstance(costs, str | bytes | Mapping | Set):
            costs = list(costs)
        if not isinstance(costs, list) or len(costs) != len(solutions):
            raise self._refusal(
                self.cost,
                f"with batch set, the cost function must return one number for each solution. It"
                f" got {len(solutions):,}, and returned {_described(returned)}",
            )
        return [
            cost
            if type(cost) is float and math.isfinite(cost)
            else self._checked(None, cost, solution)
            for cost, solution in zip(costs, solutions, strict=True)
        ]

    def mask(self, columns: int, so_far: Any) -> bytes:
        """Numbers are refused, since [0, 1] could as well be a list of the allowed choices."""
        assert self.allowed
        mask = self.allowed(so_far)
        if type(mask) is list and len(mask) == columns and {*map(type, mask)} == {bool}:
            return bytes(mask)
        if isinstance(mask, Sequence) or hasattr(mask, "__array__"):
            import numpy as np

            flags = np.asarray(mask if _is_flat(mask) else ())
            if flags.dtype == bool and flags.shape == (columns,):
                return flags.tobytes()
        raise self._refusal(
            self.allowed,
            f"allowed must return {columns:,} booleans, one for each choice. After the choices"
            f" {shortened(so_far)}, it returned {_described(mask)}",
        )


class Scripted(ABC):
    """Stands for the functions of a problem that a script has defined."""

    @abstractmethod
    def opened(self, seed: int) -> Functions: ...

    @abstractmethod
    def content(self) -> list[bytes]:
        """As in `Problem`."""


def _is_flat(values: Any) -> bool:
    return hasattr(values, "__array__") or not any(isinstance(v, Iterable) for v in values)


def shortened(values: Iterable[Any]) -> str:
    listed = [repr(v.item() if hasattr(v, "item") else v) for v in values]
    return f"[{', '.join(listed[:20])}{', ...' * (len(listed) > 20)}]"


def _described(value: Any) -> str:
    if getattr(value, "shape", ()):
        return f"an array of {value.dtype} with the shape {tuple(value.shape)}"
    if isinstance(value, list | tuple):
        return f"the {len(value):,} values {shortened(value)}"
    return reprlib.repr(value)
