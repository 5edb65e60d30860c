"""Subsets and knapsacks: what users hold, and the `Problem` that answers for them."""

from __future__ import annotations

import sys
import warnings
from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from acosim._base import checks, limits
from acosim._base.errors import InputError, InputWarning
from acosim._problems.functions import Functions
from acosim._problems.own import (
    MOST_TRAILS,
    Allowed,
    Cost,
    OwnChoices,
    OwnProblem,
    check_distinct,
    checked_cost,
    count_of,
    table,
)

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Subset(OwnProblem):
    """A problem whose solution lists some of the items 0 to `n` - 1, in rising order.

    There is one trail for each item. An ant takes items until it has `size` of them, or until no
    other item fits or is allowed. If any number of items will do, use `Bits`.

    With `values` and no `cost` this is a knapsack problem. The core then maximises the total value,
    without calling Python.

    Args:
        n: The number of items.
        cost: A function that gets a solution as an array of integers, and returns any number.
            Either infinity marks the solution as infeasible.
        values: The value of each item. The default heuristic is an item's value, divided by the sum
            of its shares of the capacities.
        weights: The weight of each item, or one row of weights for each capacity.
        capacities: The most that the items may weigh in all: one number, or one for each row.
        size: The most items that a solution has.
        maximize: Looks for the highest cost instead of the lowest. The default is True for a
            knapsack, and otherwise False.
        batch: `cost` gets a list of all solutions of an iteration, and returns a number for each.
        heuristic: The appeal of each item.
        allowed: A function that gets the items so far, in the order in which the ant took them. It
            returns a boolean for each item, which says whether the ant may take it next.

    Attributes:
        name: What `compare` calls the problem. It is empty unless you set it.
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.

    Example:
        ```python
        import acosim

        knapsack = acosim.Subset(4, values=[10, 40, 30, 50], weights=[5, 4, 6, 3], capacities=10)
        result = acosim.solve(knapsack, seed=1)
        print(result.solution, result.cost)
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules
    _ragged = True

    def __init__(
        self,
        n: int,
        cost: Cost | None = None,
        values: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        capacities: ArrayLike | None = None,
        size: int | None = None,
        *,
        maximize: bool | None = None,
        batch: bool = False,
        heuristic: ArrayLike | None = None,
        allowed: Allowed | None = None,
    ) -> None:
        import numpy as np

        n = count_of(n, "n")
        is_knapsack = cost is None
        if is_knapsack and values is None:
            raise InputError("a subset needs a cost function, or values for a knapsack")
        if is_knapsack and (maximize is False or batch):
            raise InputError(
                "a knapsack is maximised in the core; give a cost function of your own"
            )
        if weights is None and capacities is None and size is None and allowed is None:
            raise InputError(
                "a subset grows until nothing more fits, so it needs a limit: size, allowed, or"
                " weights with capacities. If any number of items will do, use Bits"
            )
        maximize = is_knapsack if maximize is None else maximize
        function = None if cost is None else checked_cost(cost)
        super().__init__(n, (1, n), function, allowed, maximize, batch)
        self._kind = "knapsack" if is_knapsack else "subset"

        most = n if size is None else checks.whole(size, "size", 1, n)
        worth = np.zeros(n) if values is None else table(values, "values", (n,))
        loads, room = _loads(weights, capacities, n)
        items = np.column_stack([worth, loads.T])
        self._values = array("d", np.r_[most, len(room), room, items.ravel()].tobytes())
        if heuristic is not None:
            self._set_heuristic(table(heuristic, "the heuristic", (n,), (1, n)))
        elif values is not None:
            self._set_heuristic(_value_per_share(worth, loads, room))
            if not maximize:
                message = "the ants will prefer items of high value, although the cost is minimised"
                warnings.warn(message, InputWarning, stacklevel=2)

    def _unpacked(self) -> tuple[int, NDArray[Any], NDArray[Any]]:
        """The most items, the capacities, and a row for each item with its value and its weights.

        `_values` has them as csrc/problems/subsets.c takes them.
        """
        import numpy as np

        (most, dimensions), rest = map(int, self._values[:2]), np.asarray(self._values)[2:]
        return most, rest[:dimensions], rest[dimensions:].reshape(self._items, -1)

    def _check(self, solution: list[int]) -> None:
        check_distinct(solution, "item")
        most, capacities, items = self._unpacked()
        if len(solution) > most:
            raise InputError(f"the solution has more than {most:,} items")
        for row, load in enumerate(items[solution, 1:].sum(axis=0)):
            if load > capacities[row]:
                raise InputError(
                    f"the items weigh {load:g}, but capacity {row} is {capacities[row]:g}"
                )

    def _built_in_cost(self, solution: list[int]) -> float:
        *_, items = self._unpacked()
        return float(items[solution, 0].cumsum()[-1]) if solution else 0  # in the core's order


def _loads(
    weights: ArrayLike | None, capacities: ArrayLike | None, n: int
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The weights with a row for each capacity, and the capacities."""
    import numpy as np

    if weights is None and capacities is None:
        return np.zeros((0, n)), np.zeros(0)
    if weights is None or capacities is None:
        raise InputError("weights and capacities go together, so give both")
    room = table(capacities, "capacities")
    if room.ndim > 1 or not room.size:
        raise InputError("capacities must be one number, or a list of numbers")
    limits.require(room.size * n, MOST_TRAILS, "weights")
    shapes = [(room.size, n), *[(n,)] * (room.size == 1)]
    loads = table(weights, "weights", *shapes).reshape(-1, n)
    # 0.1 and 0.2 must fit into 0.3, although their sum is rounded up.
    slack = (loads % 1 > 0).any(axis=1) * min(n, 1000) * sys.float_info.epsilon
    return loads, room * (1 + slack)


def _value_per_share(values: NDArray[Any], loads: NDArray[Any], room: NDArray[Any]) -> NDArray[Any]:
    """An item that weighs nothing counts as the lightest that weighs something."""
    import numpy as np

    shares = (loads[room > 0] / room[room > 0, None]).sum(axis=0)
    lightest = shares[shares > 0].min() if shares.any() else 1
    return np.asarray(values / np.maximum(shares, lightest) * lightest)


class Subsets(OwnChoices):
    is_ordered = False
    kind, title, solution = "subsets", "a subset problem", "subset"
    row, column = "", "item"
    given_type = Subset
    local_searches = ("none", "change")
    tuned_defaults: ClassVar = OwnChoices.tuned_defaults

    def special_defaults(self, algorithm: str, given: dict[str, Any]) -> dict[str, Any]:
        for_knapsacks = {"mmas": {"ants": 30, "alpha": 1, "beta": 8, "rho": 0.01}}
        return for_knapsacks.get(algorithm, {}) if self.given._kind == "knapsack" else {}

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        """A user's cost may well prefer a subset that no ant would have left so small."""
        import numpy as np

        found = super().checked_solution(solution, source, functions)
        most, capacities, items = self.given._unpacked()
        if len(found) == most or not (functions and functions.cost):
            return found
        fits = (items[found, 1:].sum(axis=0) + items[:, 1:] <= capacities).all(axis=1)
        fits[found] = False
        if functions.allowed:
            fits &= np.fromiter(functions.mask(len(fits), functions.argument(found)), bool)
        if fits.any():
            raise InputError(
                f"a subset must grow until nothing more fits, but item {fits.argmax()} still does"
            )
        return found

    def rows_of(self, solution: Sequence[int]) -> Sequence[int]:
        return [0] * len(solution)

    def from_users_layout(self, given: ArrayLike, what: str, symmetric: bool) -> NDArray[Any]:
        """A plain list will do for the one row."""
        import numpy as np

        values = self._numbers(given, what)
        return super().from_users_layout(np.atleast_2d(values), what, symmetric)
