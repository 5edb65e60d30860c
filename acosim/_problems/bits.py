"""Bit strings: what users hold, and the `Problem` that answers for them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from acosim._problems.own import (
    Allowed,
    Cost,
    OwnChoices,
    OwnProblem,
    checked_cost,
    count_of,
    table,
)

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Bits(OwnProblem):
    """A problem of your own, whose solution is `n` values, each 0 or 1.

    There is a trail for each bit and value. `mmas` here is the MMAS of runtime theory.

    Args:
        n: The number of bits.
        cost: A function that gets a solution as an array of integers, and returns any number.
            Either infinity marks the solution as infeasible.
        maximize: Looks for the highest cost instead of the lowest.
        batch: `cost` gets all solutions of an iteration as the rows of one array, and returns a
            number for each.
        heuristic: An array of `n` rows, each with the appeal of a 0 and of a 1.
        allowed: A function that gets the bits so far, and returns two booleans. They say whether
            the next bit may be 0, and whether it may be 1.

    Attributes:
        name: What `compare` calls the problem. It is empty unless you set it.
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.

    Example:
        ```python
        import acosim

        def changes(x):
            return (x[1:] != x[:-1]).sum()

        result = acosim.solve(acosim.Bits(12, changes, maximize=True), seed=1)
        print(result.solution, result.cost)
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules
    _kind = "assignment"

    def __init__(
        self,
        n: int,
        cost: Cost,
        *,
        maximize: bool = False,
        batch: bool = False,
        heuristic: ArrayLike | None = None,
        allowed: Allowed | None = None,
    ) -> None:
        n = count_of(n, "n")
        super().__init__(n, (n, 2), checked_cost(cost), allowed, maximize, batch)
        if heuristic is not None:
            self._set_heuristic(table(heuristic, "the heuristic", (n, 2)))

    def _check(self, solution: list[int]) -> None:
        pass

    def _built_in_cost(self, solution: list[int]) -> float:
        return float(sum(solution) if self._kind == "onemax" else [*solution, 0].index(0))


def built_in(kind: str, n: int) -> Bits:
    """OneMax or LeadingOnes, which the core costs."""
    bits = Bits(n, len, maximize=True)
    bits._kind, bits._cost, bits.name = kind, None, f"{kind}-{n}"
    return bits


class BitStrings(OwnChoices):
    kind, title, solution = "bits", "a problem of bits", "solution"
    parts, row, column = ("bit", "bits"), "bit", "value"
    given_type = Bits
    local_searches = ("none", "change", "swap")
    rules: ClassVar = {"mmas": "best so far in the hypercube"}
    tuned_defaults: ClassVar = OwnChoices.tuned_defaults | {
        "mmas": {"ants": 1, "rho": 0.1, "tau_min": "1/n", "tau_max": "1-tau_min"}
        | {"accept_ties": True, "restarts": None},
    }

    def special_defaults(self, algorithm: str, given: dict[str, Any]) -> dict[str, Any]:
        tau_min = given.get("tau_min", 1 / max(2, self.shape[0]))
        return {"mmas": {"tau_min": tau_min, "tau_max": 1 - tau_min}}.get(algorithm, {})

    def as_list(self, solution: Any) -> list[Any]:
        values = super().as_list(solution)
        return [int(value) if isinstance(value, bool) else value for value in values]

    @property
    def optimum(self) -> float | None:
        return self.shape[0] if self.given._cost is None else None
