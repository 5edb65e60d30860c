"""Items in an order: what users hold, and the `Problem` that answers for it."""

from __future__ import annotations

import graphlib
import itertools
from array import array
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._problems.own import (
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


class Permutation(OwnProblem):
    """A problem of your own, whose solution lists the items 0 to `n` - 1 in some order.

    Args:
        n: The number of items.
        cost: A function that gets a solution as an array of integers, and returns any number.
            Either infinity marks the solution as infeasible.
        before: Pairs (a, b), each of which says that a must come before b.
        trails: With "position" there is a trail for each position and item. That suits a schedule,
            in which it matters how early an item comes. With "successor" there is a trail for each
            item and the item after it, which suits a route. Row `n` is then for the first item.
        maximize: Looks for the highest cost instead of the lowest.
        batch: `cost` gets all solutions of an iteration as the rows of one array, and returns a
            number for each.
        heuristic: An array of `n` rows and `n` columns, with the appeal of each trail. With
            "successor" you may add row `n`. Without it, all first items appeal alike.
        allowed: A function that gets the items so far, and returns a boolean for each item, which
            says whether it may come next. An ant that has no item left to choose gives up.

    Attributes:
        name: What `compare` calls the problem. It is empty unless you set it.
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.

    Example:
        ```python
        import numpy as np

        import acosim

        minutes = np.array([30, 5, 20, 10, 45])

        def total_wait(order):
            return minutes[order].cumsum().sum()

        result = acosim.solve(acosim.Permutation(5, total_wait, before=[(0, 3)]), seed=1)
        print(result.solution, result.cost)
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(
        self,
        n: int,
        cost: Cost,
        before: Iterable[Sequence[int]] = (),
        trails: str = "position",
        *,
        maximize: bool = False,
        batch: bool = False,
        heuristic: ArrayLike | None = None,
        allowed: Allowed | None = None,
    ) -> None:
        n = count_of(n, "n")
        self._kind = checks.one_of(trails, "trails", ("position", "successor"))
        shape = n + (trails == "successor"), n
        super().__init__(n, shape, checked_cost(cost), allowed, maximize, batch)
        self._values = array("d", itertools.chain(*_precedences(before, n)))
        if heuristic is not None:
            self._set_heuristic(_with_first_row(heuristic, "the heuristic", shape))

    def _check(self, solution: list[int]) -> None:
        check_distinct(solution, "item")
        position = {item: place for place, item in enumerate(solution)}
        for a, b in zip(map(int, self._values[::2]), map(int, self._values[1::2]), strict=True):
            if position[a] > position[b]:
                raise InputError(f"item {a} must come before item {b}")


def _precedences(before: Any, n: int) -> list[tuple[int, int]]:
    """They come sorted, and have no cycle."""
    try:
        listed = [(a, b) for a, b in before]
    except (TypeError, ValueError):
        raise InputError("before must be a list of pairs, such as [(0, 3), (1, 3)]") from None
    name = "an item in before"
    pairs = {(checks.whole(a, name, 0, n - 1), checks.whole(b, name, 0, n - 1)) for a, b in listed}
    sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
    for a, b in sorted(pairs):
        sorter.add(b, a)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        cycle = " before ".join(map(str, error.args[1]))
        raise InputError(f"no order can have {cycle}") from None
    return sorted(pairs)


def _with_first_row(given: ArrayLike, name: str, shape: tuple[int, int]) -> NDArray[Any]:
    import numpy as np

    n = shape[1]
    values = table(given, name, *dict.fromkeys([(n, n), shape]))
    return np.vstack([values, np.full((shape[0] - len(values), n), values.max())])


class Permutations(OwnChoices):
    kind, title, solution = "permutations", "a permutation problem", "order"
    column = "item"
    given_type = Permutation
    local_searches = ("none", "swap", "insert")
    tuned_defaults: ClassVar = OwnChoices.tuned_defaults

    @property
    def row(self) -> str:  # type: ignore[override]
        return (
            "item before (the last row is the start)"
            if self.given._kind == "successor"
            else "position"
        )

    def rows_of(self, solution: Sequence[int]) -> Sequence[int]:
        if self.given._kind == "successor":
            return [self.shape[1], *solution][: len(solution)]
        return super().rows_of(solution)

    def heuristic_for_core(self, given: ArrayLike) -> NDArray[Any]:
        return super().heuristic_for_core(_with_first_row(given, "heuristic values", self.shape))
