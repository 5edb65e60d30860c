"""What the problems share that have a distance from every place to every other."""

from __future__ import annotations

from abc import abstractmethod
from array import array
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._problems.problem import Problem
from acosim._problems.tsp import Tsp, matrix_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class AmongCities(Problem):
    @staticmethod
    @abstractmethod
    def places_of(given: Any) -> Tsp: ...

    @property
    def places(self) -> Tsp:
        return self.places_of(self.given)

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
        if symmetric and self.places.symmetric and (matrix < matrix.T).any():
            raise InputError(f"{what} must be the same in both directions, as the problem is")
        return matrix.ravel()[1:].reshape(n - 1, n + 1)[:, :n].flatten()

    def check_reshaping(self) -> None:
        raise InputError(
            f"the arcs and vertices of {self.title} cannot come and go. To close an edge, set its"
            " weight to infinity"
        )

    def point(self, coordinates: Sequence[float]) -> list[float]:
        metric = self.places_of(self._given).metric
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
        return self.places.coordinates

    def drawn_distances(self) -> NDArray[Any]:
        import numpy as np

        matrix = matrix_of(self.places)
        return np.asarray(np.minimum(matrix, matrix.T))
