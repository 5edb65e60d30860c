"""A user's cost of a whole walk."""

from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from acosim._base import checks, limits
from acosim._base.errors import InputError

if TYPE_CHECKING:
    from acosim._colony.colony import Colony
    from acosim._core import Stream


class CostFunction(NamedTuple):
    function: Callable[[list[Any]], object]
    script_stream: Stream | None = None  # math.random's, if the function is a script's

    @property
    def of_script(self) -> bool:
        """Then it takes indices, not labels, and lasts only as long as its script does."""
        return self.script_stream is not None

    def for_core(self, colony: Colony) -> Callable[[list[int]], float]:
        colony = weakref.proxy(colony)  # whose core holds the result

        def cost(vertices: list[int]) -> float:
            labels = colony.problem.labels
            value = self.function(vertices if self.of_script else [labels[v] for v in vertices])
            least = -limits.WEIGHT if colony.is_lambda_mmas else 0  # the searches divide by costs
            if value == math.inf:
                return math.inf
            return checks.real(value, "the result of the cost function", least, limits.WEIGHT)

        return cost

    def saved(self) -> Callable[[list[Any]], object]:
        if self.of_script:
            raise InputError("a simulation cannot be copied or saved with a script's cost function")
        return self.function
