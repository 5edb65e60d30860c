"""Quadratic assignment: what users hold, and the `Problem` that answers for it."""

from __future__ import annotations

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from acosim import _core
from acosim._base import checks, limits
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.packing import packed, unpacked
from acosim._problems.choices import Choices
from acosim._problems.functions import Functions
from acosim._problems.labels import Labels

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray

MOST_FACILITIES = 2000
_LARGEST = 1e100  # so that no cost overflows


class Qap:
    """A quadratic assignment problem, in which each facility gets a location of its own.

    A solution `p` lists the location of each facility, and both are numbered from 0. It costs the
    sum of `a[i][j] * b[p[i]][p[j]]` over all `i` and `j`. A `Qap` never changes, so several
    simulations can share it.

    Args:
        a: A square matrix, such as the flow between each two facilities.
        b: A matrix of the same size, such as the distance between each two locations. Neither
            matrix need be symmetric, and their numbers may be negative.
        maximize: Looks for the highest cost instead of the lowest.

    Attributes:
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.

    Example:
        ```python
        import acosim

        flows = [[0, 5, 2], [5, 0, 3], [2, 3, 0]]
        distances = [[0, 8, 15], [8, 0, 13], [15, 13, 0]]
        result = acosim.solve(acosim.Qap(flows, distances), seed=1)
        print(result.solution, result.cost)
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(self, a: ArrayLike, b: ArrayLike, *, maximize: bool = False) -> None:
        first, second = _matrix(a, "a"), _matrix(b, "b")
        if len(first) != len(second):
            raise InputError(f"a has {counted(len(first), 'row')}, but b has {len(second):,}")
        self._values = array("d", first.tobytes() + second.tobytes())
        self._maximize = checks.flag(maximize, "maximize")
        self.read_as: str | None = None

    @property
    def maximize(self) -> bool:
        """Whether the highest cost is the best."""
        return self._maximize

    @property
    def labels(self) -> Labels:
        """The numbers from 0 to n - 1."""
        return Labels(range(math.isqrt(len(self._values) // 2)))

    @property
    def matrices(self) -> NDArray[float64]:
        """A copy of both matrices. Write `a, b = qap.matrices`."""
        import numpy as np

        return np.array(self._values).reshape(2, len(self.labels), -1)

    def cost(self, solution: Iterable[int]) -> float:
        """Returns the cost of a solution, after checking that it uses every location once.

        Args:
            solution: The location of each facility, such as `Result.solution`.
        """
        if isinstance(solution, Mapping | Set):
            raise InputError("a solution must be a list of locations, in the facilities' order")
        size = len(self.labels)
        p = [checks.whole(location, "a location", 0, size - 1) for location in solution]
        _check_locations(p, size)
        a, b = self.matrices
        return math.fsum((a * b[p][:, p]).flat)

    @cached_property
    def _core(self) -> _core.Choices:
        size = len(self.labels)
        return _core.Choices("qap", size, size, self._values, array("d"), self.maximize)

    def __getstate__(self) -> dict[str, Any]:
        attributes = {k: v for k, v in vars(self).items() if k != "_core"}
        return attributes | {"_values": packed(self._values)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _values=unpacked("d", state["_values"]))

    def __repr__(self) -> str:
        size = counted(len(self.labels), "facility", "facilities")
        return f"<Qap of {size}{', maximised' * self.maximize}>"


def _check_locations(p: list[int], size: int) -> None:
    if len(p) != size:
        raise InputError(f"the solution has {counted(len(p), 'location')}, not {size:,}")
    location, uses = Counter(p).most_common(1)[0]
    if uses > 1:
        raise InputError(f"the solution uses location {location} more than once")


def _matrix(given: ArrayLike, name: str) -> NDArray[float64]:
    import numpy as np

    try:
        matrix = np.asarray(given)
        matrix = matrix.astype(float, "C", "unsafe" if matrix.dtype == object else "same_kind")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a matrix of numbers, with rows of one length") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise InputError(f"{name} must be a square matrix, but it has the shape {matrix.shape}")
    limits.require(len(matrix), MOST_FACILITIES, "facilities")
    for i, j in np.argwhere(~(abs(matrix) <= _LARGEST))[:1]:
        span = f"from {-_LARGEST:g} to {_LARGEST:g}"
        raise InputError(f"{name}[{i}][{j}] is {matrix[i, j]:g}, but it must be {span}")
    return matrix


class QuadraticAssignments(Choices):
    kind, title, solution = "qap", "a quadratic assignment problem", "assignment"
    parts, row, column = ("facility", "facilities"), "facility", "location"
    given_type = Qap
    local_searches = ("none", "swap")
    search_defaults: ClassVar = {"beta": None, "local_search": "none"}
    tuned_defaults: ClassVar = {
        "mmas": {"ants": 5, "alpha": 1.2, "rho": 0.05, "local_search": "swap"},
        "elitist": {"rho": 0.1},
        "p-aco": {"alpha": 2},
        "saco": {"rho": 0.3, "q": 1, "alpha": 1},
        "eigenant": {"rho": 0.1, "q": 0},
        "entropy-acs": None,  # which steers beta
    }

    @property
    def shape(self) -> tuple[int, int]:
        return self.size, self.size

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        _check_locations(solution, self.size)
        return solution

    def content(self) -> list[bytes]:
        return [b"qap", bytes([self.maximises]), packed(self.given._values)]
