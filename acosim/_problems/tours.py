"""Tours through a `Tsp`, as a `Problem`."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._problems.functions import Functions
from acosim._problems.labels import Label, Labels, lasting_text
from acosim._problems.problem import Problem
from acosim._problems.tsp import Tsp, check_tour, matrix_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Tours(Problem):
    kind, title, solution = "tours", "a tour problem", "tour"
    field, parts, cost_name = "tour", ("city", "cities"), "length"
    given_type = Tsp
    no_source = (
        "a tour has no source. To fix its first city, open the tour with that city as its start"
    )
    local_searches = ("none", "2-opt", "or-opt", "3-opt", "lk")
    search_defaults: ClassVar = {"candidates": 20, "local_search": "none", "focus": 0}

    def _reshaped(self, simulation: _core.Simulation) -> Tsp:
        tsp: Tsp = replace(self._given, _values=simulation.points(), _display=None)
        return tsp

    @property
    def max_degree(self) -> int:
        return self.size - 1

    def heads(self, tail: int) -> list[int]:
        return [city for city in range(self.size) if city != tail]

    def by_arc(self, values: array[float]) -> NDArray[Any]:
        """A matrix, with zeros on its diagonal."""
        import numpy as np

        n = self.size
        matrix = np.zeros(n * n)
        matrix[1:].reshape(n - 1, n + 1)[:, :n] = np.asarray(values).reshape(n - 1, n)
        return matrix.reshape(n, n)

    def from_users_layout(self, given: ArrayLike, what: str, symmetric: bool) -> NDArray[Any]:
        n, matrix = self.size, self._numbers(given, what, (self.size, self.size))
        if symmetric and self.given.symmetric and (matrix < matrix.T).any():
            raise InputError(f"{what} must be the same in both directions, as the problem is")
        return matrix.ravel()[1:].reshape(n - 1, n + 1)[:, :n].flatten()

    def check_reshaping(self) -> None:
        raise InputError(
            f"the arcs and vertices of {self.title} cannot come and go. To close an edge, set its"
            " weight to infinity"
        )

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        check_tour(self._given, solution)
        return solution

    def starting_at(self, solution: list[Label], first: Label) -> list[Label]:
        at = solution.index(self.labels[self.labels.index(first)]) if self.given.closed else 0
        return solution[at:] + solution[:at]

    def point(self, coordinates: Sequence[float]) -> list[float]:
        metric = self._given.metric
        if metric == "matrix":
            return super().point(coordinates)
        if metric == "great-circle":  # which needs NumPy anyway
            return Tsp.from_coordinates([coordinates], metric=metric)._values.tolist()
        if len(coordinates) not in (2, 3):
            raise InputError(f"a city needs two or three coordinates, not {len(coordinates)}")
        most = limits.COORDINATE
        return [checks.real(value, "a coordinate", -most, most) for value in (*coordinates, 0)[:3]]

    def check_table(self, values: str) -> None:
        limits.require(self.size, limits.MATRIX_CITIES, f"cities in a matrix of {values}")

    def check_search(self, parameters: Mapping[str, Any], revisits: bool) -> None:
        super().check_search(parameters, revisits)
        candidates = min(parameters["candidates"] or self.size, self.size)
        limits.require(self.size * candidates, limits.TRAILS, "trails (cities times candidates)")

    def coordinates(self) -> NDArray[Any] | None:
        tsp: Tsp = self.given
        return tsp.coordinates

    def drawn_distances(self) -> NDArray[Any]:
        import numpy as np

        matrix = matrix_of(self.given)
        return np.asarray(np.minimum(matrix, matrix.T))

    def renamed(self, names: Sequence[Label]) -> Tsp:
        tsp: Tsp = self.given
        new = dict(zip(self.labels, names, strict=True))
        return replace(tsp, labels=Labels(names), start=new.get(tsp.start), end=new.get(tsp.end))

    def content(self) -> list[bytes]:
        tsp = self.given
        shape = tsp.metric, tsp.symmetric, tsp.closed, tsp.start, tsp.end
        text = f"({', '.join(lasting_text(part, repr(part)) for part in shape)})"
        return [text.encode(), tsp._values.tobytes()]
