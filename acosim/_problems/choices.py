"""What all problems of choices have in common: see csrc/problems/steps.h.

Their trails are a table, and a solution lists the columns that it chose. Rows and columns are
numbered from 0. They have no weights, so a heuristic can only come from the user.
"""

from __future__ import annotations

from abc import abstractmethod
from array import array
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from acosim._base import display
from acosim._base.errors import InputError
from acosim._problems.problem import Problem

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Choices(Problem):
    row: ClassVar[str]  # what each stands for
    column: ClassVar[str]
    sums_weights = False
    rules: ClassVar = {"mmas": "max-min in the hypercube"}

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
        return list(range(self.max_degree)) if tail < self.shape[0] else []

    def indices_of(self, solution: Iterable[Any]) -> list[Any]:
        """Its labels are its indices, which may have been read as text."""
        return [display.from_cell(each) if isinstance(each, str) else each for each in solution]

    def rows_of(self, solution: Sequence[int]) -> Sequence[int]:
        """The row of each of its choices."""
        return range(len(solution))

    def check_deposit(self, solution: Sequence[int]) -> None:
        rows, columns = self.shape
        for row, column in zip(self.rows_of(solution), solution, strict=True):
            if row >= rows or column >= columns:
                raise InputError(
                    f"that is no solution, as the trails have {rows:,} rows and {columns:,} columns"
                )

    def by_arc(self, values: array[float]) -> NDArray[Any]:
        import numpy as np

        return np.asarray(values).reshape(self.shape)

    def from_users_layout(self, given: ArrayLike, what: str, symmetric: bool) -> NDArray[Any]:
        return self._numbers(given, what, self.shape).flatten()
