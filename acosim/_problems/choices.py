"""What all problems of choices have in common: see csrc/problems/steps.h.

Their trails are a table, and a solution lists the column that it chose in each row. Rows and
columns are numbered from 0. They have no weights, and so no heuristic.
"""

from __future__ import annotations

from abc import abstractmethod
from array import array
from typing import TYPE_CHECKING, Any, ClassVar

from acosim._base import limits
from acosim._problems.problem import Problem

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Choices(Problem):
    column: ClassVar[str]  # what a column stands for. `parts` says that of a row.
    least_cost = -limits.WEIGHT

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""

    @property
    def maximises(self) -> bool:
        return bool(self.given.maximize)

    @property
    def max_degree(self) -> int:
        return self.shape[1]

    def heads(self, tail: int) -> list[int]:
        return list(range(self.max_degree))

    def by_arc(self, values: array[float]) -> NDArray[Any]:
        import numpy as np

        return np.asarray(values).reshape(self.shape)

    def from_users_layout(self, given: ArrayLike, what: str, symmetric: bool) -> NDArray[Any]:
        return self._numbers(given, what, self.shape).flatten()
