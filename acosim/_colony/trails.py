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
    from numpy import float64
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
        message = "the heuristic has no effect, since beta is 0 by default here. Set beta above 0"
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
    def pheromones(self) -> NDArray[float64]:
        """A copy of all pheromones.

        On a graph there is one value for each arc, in the order of `Graph.arcs`. On a tour problem
        it is a matrix, whose rows and columns follow `Tsp.labels`.
        """
        return self._table(pheromones=True)

    @property
    def weights(self) -> NDArray[float64]:
        """A copy of the current weights, in the same layout as `pheromones`."""
        return self._table(pheromones=False)

    def _table(self, pheromones: bool) -> NDArray[Any]:
        self._colony.problem.check_table("pheromones" if pheromones else "weights")
        return self._colony.problem.by_arc(self._colony.core.table(pheromones))

    def set_pheromones(self, values: ArrayLike) -> None:
        """Changes all pheromones at once. λ-MMAS clamps them between `tau_min` and `tau_max`.

        Args:
            values: An array in the same layout as `pheromones`.
        """
        import numpy as np

        colony, traits = self._colony, self._colony.settings.traits
        colony.check_settable()
        low = -limits.PHEROMONE if traits.exponential else 0
        values = _by_arc(colony, values, "pheromones", low, limits.PHEROMONE, not traits.directed)
        if values.size:  # most edges of a tour share one trail, and had better go on doing so
            fill(colony, np.sort(values)[values.size // 2])
        colony.core.set_table(True, values)

    def set_weights(self, values: ArrayLike) -> None:
        """Changes all weights at once. If any value is refused, no weight changes.

        Args:
            values: An array in the same layout as `weights`.
        """
        low = -limits.WEIGHT if self._colony.is_lambda_mmas else 0
        self._colony.core.set_table(
            False, _by_arc(self._colony, values, "weights", low, math.inf, True)
        )

    def set_heuristic(self, values: ArrayLike | None) -> None:
        """Replaces the heuristic η, which is 1/weight by default.

        Args:
            values: An array in the same layout as `pheromones`. None restores 1/weight.
        """
        if values is None:
            self._colony.core.set_heuristic(None)
            return
        check_takes_heuristic(self._colony)
        checked = _by_arc(self._colony, values, "heuristic values", 0, limits.PHEROMONE, False)
        self._colony.core.set_heuristic(checked)

    def evaporate(self, rho: float) -> None:
        """Multiplies every pheromone by 1 - `rho`.

        Args:
            rho: The share that evaporates, from 0 to 1.
        """
        evaporate(self._colony, rho)

    def fill_pheromones(self, value: float) -> None:
        """Sets every pheromone to the same value.

        Args:
            value: The new pheromone.
        """
        fill(self._colony, value)

    def clamp_pheromones(self, low: float, high: float) -> None:
        """Moves every pheromone into a range, once.

        Args:
            low: Smaller pheromones are raised to this value.
            high: Larger pheromones are lowered to this value.
        """
        clamp(self._colony, low, high)

    def deposit(self, vertices: Iterable[Label], amount: float) -> None:
        """Adds pheromone along a path or a tour. This works in a search, but not in λ-MMAS.

        An arc that has no trail of its own gets nothing.

        Args:
            vertices: The labels along the path or the tour.
            amount: The pheromone to add to each arc.
        """
        deposit(self._colony, [self._index(vertex) for vertex in vertices], amount)

    def ants(self) -> list[tuple[float, list[Label]]]:
        """Returns the ants that arrived in the last iteration of a search, best first.

        Returns:
            A pair for each ant: its cost, and the labels along its walk.
        """
        colony = self._colony
        colony.check_search("listing ants")
        costs, rows, width = colony.core.ants(1, colony.core.count_ants())
        walks = (rows[i * width : (i + 1) * width] for i in range(len(costs)))
        labels = colony.problem.labels
        return [
            (cost, [labels[v] for v in walk if v >= 0])
            for cost, walk in zip(costs, walks, strict=True)
        ]
