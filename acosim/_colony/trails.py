"""Changing many pheromones, weights or heuristic values at once."""

from __future__ import annotations

import math
import warnings
from array import array
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from acosim._base import checks, limits
from acosim._base.errors import InputError, InputWarning
from acosim._colony.colony import Colony
from acosim._colony.facade import Facade
from acosim._problems.labels import Label

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def _pheromone(value: object, name: str) -> float:
    return checks.real(value, name, -limits.PHEROMONE, limits.PHEROMONE)


def evaporate(colony: Colony, rho: float) -> None:
    colony.check_settable()
    colony.core.rescale(1 - checks.real(rho, "the rate", 0, 1), -math.inf, math.inf)


def clamp(colony: Colony, low: float, high: float) -> None:
    colony.check_settable()
    low = _pheromone(low, "the lower bound")
    colony.core.rescale(1, low, checks.real(high, "the upper bound", low))


def fill(colony: Colony, value: float) -> None:
    colony.check_settable()
    value = _pheromone(value, "a pheromone")
    colony.core.rescale(1, value, value)


def deposit(colony: Colony, vertices: Sequence[int], amount: float) -> None:
    colony.check_settable()
    colony.core.deposit(array("i", vertices), _pheromone(amount, "the amount"))


def check_takes_heuristic(colony: Colony) -> None:
    if "beta" not in colony.settings.parameters:
        name = colony.settings.algorithm
        raise InputError(f"a heuristic has no meaning for {name} here, whose ants use none")
    colony.problem.check_table("heuristic values")
    if colony.settings.parameters["beta"] == 0 and "beta" not in colony.settings.given:
        message = "the heuristic has no effect, since beta is 0 by default here; give another"
        warnings.warn(message, InputWarning, stacklevel=3)


def _by_arc(
    colony: Colony, given: ArrayLike, what: str, low: float, high: float, symmetric: bool
) -> NDArray[Any]:
    """In the core's order. inf is allowed if `high` is."""
    values = colony.problem.from_users_layout(given, what, symmetric)
    sound = (values >= low) & ((values <= min(high, limits.WEIGHT)) | (values == high))
    if not sound.all():
        span = f"from {low:g} to {min(high, limits.WEIGHT):g}{', or inf' * (high == math.inf)}"
        raise InputError(f"{what} must be {span}, not {values[sound.argmin()]}")
    return values


class TrailMethods(Facade):
    @property
    def pheromones(self) -> NDArray[Any]:
        """A copy: one value for each of a graph's `arcs`, or a matrix for a tour problem."""
        return self._table(pheromones=True)

    @property
    def weights(self) -> NDArray[Any]:
        """The current weights, laid out as `pheromones`."""
        return self._table(pheromones=False)

    def _table(self, pheromones: bool) -> NDArray[Any]:
        self._colony.problem.check_table("pheromones" if pheromones else "weights")
        return self._colony.problem.by_arc(self._colony.core.table(pheromones))

    def set_pheromones(self, values: ArrayLike) -> None:
        """From an array laid out as `pheromones`. λ-MMAS clamps them to its bounds."""
        import numpy as np

        colony, traits = self._colony, self._colony.settings.traits
        colony.check_settable()
        low = -limits.PHEROMONE if traits.exponential else 0
        values = _by_arc(colony, values, "pheromones", low, limits.PHEROMONE, not traits.directed)
        if values.size:  # most edges of a tour share one trail, and had better go on doing so
            fill(colony, np.sort(values)[values.size // 2])
        colony.core.set_table(True, values)

    def set_weights(self, values: ArrayLike) -> None:
        """From an array laid out as `pheromones`."""
        low = -limits.WEIGHT if self._colony.has_engines else 0
        self._colony.core.set_table(
            False, _by_arc(self._colony, values, "weights", low, math.inf, True)
        )

    def set_heuristic(self, values: ArrayLike | None) -> None:
        """Replaces 1/weight in the ants' choices by an array laid out as `pheromones`, or by None
        restores it."""
        if values is None:
            self._colony.core.set_heuristic(None)
            return
        check_takes_heuristic(self._colony)
        checked = _by_arc(self._colony, values, "heuristic values", 0, limits.PHEROMONE, False)
        self._colony.core.set_heuristic(checked)

    def evaporate(self, rho: float) -> None:
        """Multiplies every pheromone by 1 - rho."""
        evaporate(self._colony, rho)

    def fill_pheromones(self, value: float) -> None:
        fill(self._colony, value)

    def clamp_pheromones(self, low: float, high: float) -> None:
        clamp(self._colony, low, high)

    def deposit(self, vertices: Iterable[Label], amount: float) -> None:
        """Adds the amount to each arc of a path or a tour that has a trail. Not for λ-MMAS."""
        deposit(self._colony, [self._index(vertex) for vertex in vertices], amount)

    def ants(self) -> list[tuple[float, list[Any]]]:
        """The cost and the vertices of each ant of the last iteration that arrived, best first."""
        colony = self._colony
        colony.check_search("listing ants")
        costs, rows, width = colony.core.ants(1, colony.core.count_ants())
        walks = (rows[i * width : (i + 1) * width] for i in range(len(costs)))
        labels = colony.problem.labels
        return [
            (cost, [labels[v] for v in walk if v >= 0])
            for cost, walk in zip(costs, walks, strict=True)
        ]
