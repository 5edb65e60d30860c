"""An option for each item: what users hold, and the `Problem` that answers for it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from acosim._base import checks
from acosim._base.display import counted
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
    from numpy.typing import ArrayLike

_DISTINCT = "distinct assignment"


class Assignment(OwnProblem):
    """A problem of your own, whose solution lists an option for each item.

    An ant goes through the items in order, and there is a trail for each item and option. Both
    are numbered from 0.

    Args:
        items: The number of items.
        options: The number of options.
        cost: A function that gets a solution as an array of integers, and returns any number.
            Either infinity marks the solution as infeasible.
        distinct: No two items may have the same option.
        maximize: Looks for the highest cost instead of the lowest.
        batch: `cost` gets all solutions of an iteration as the rows of one array, and returns a
            number for each.
        heuristic: An array with a row for each item, which has the appeal of each option.
        allowed: A function that gets the options of the items so far, and returns a boolean for
            each option of the next item. An ant that has no option left gives up.

    Attributes:
        name: What `compare` calls the problem. It is empty unless you set it.
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.

    Example:
        ```python
        import numpy as np

        import acosim

        hours = np.array([7, 5, 4, 4, 3, 3, 2, 2])

        def longest_shift(worker_of):
            return np.bincount(worker_of, hours).max()

        result = acosim.solve(acosim.Assignment(8, 3, longest_shift), seed=1)
        print(result.solution, result.cost)
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(
        self,
        items: int,
        options: int,
        cost: Cost,
        distinct: bool = False,
        *,
        maximize: bool = False,
        batch: bool = False,
        heuristic: ArrayLike | None = None,
        allowed: Allowed | None = None,
    ) -> None:
        shape = count_of(items, "items"), count_of(options, "options")
        super().__init__(shape[0], shape, checked_cost(cost), allowed, maximize, batch)
        self._kind = _DISTINCT if checks.flag(distinct, "distinct") else "assignment"
        if distinct and options < items:
            raise InputError(
                f"{items:,} items cannot have distinct options among {counted(options, 'option')}"
            )
        if heuristic is not None:
            self._set_heuristic(table(heuristic, "the heuristic", shape))

    def _check(self, solution: list[int]) -> None:
        if self._kind == _DISTINCT:
            check_distinct(solution, "option")


class Assignments(OwnChoices):
    kind, title, solution = "assignments", "an assignment problem", "solution"
    row, column = "item", "option"
    given_type = Assignment
    local_searches = ("none", "change", "swap")
    tuned_defaults: ClassVar = OwnChoices.tuned_defaults

    def check_search(self, parameters: Mapping[str, Any], revisits: bool) -> None:
        super().check_search(parameters, revisits)
        none_is_free = self.given._kind == _DISTINCT and self.shape[0] == self.shape[1]
        if none_is_free and parameters["local_search"] == "change":
            raise InputError(
                "the local search change has no meaning here, as every option is taken. Use swap"
            )
