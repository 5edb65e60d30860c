"""What the four kinds of a user's own problem share.

Users hold a subclass of `OwnProblem`, which checks its arguments and describes itself to the core
as a table of trails and a list of values. A subclass of `OwnChoices` answers for it, as any
`Problem` does. The user's functions do not go into the core with the problem. Each colony sets
them, because a script's must be opened anew for each.
"""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from acosim import _core
from acosim._base import checks, limits
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.packing import packed, unpacked
from acosim._problems.choices import Choices
from acosim._problems.functions import Functions, Scripted
from acosim._problems.labels import Labels

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

Cost = Callable[[Any], Any]
Allowed = Callable[[Any], Any]
MOST_ITEMS = 1_000_000
MOST_TRAILS = 25_000_000


def count_of(value: object, name: str) -> int:
    return checks.whole(value, name, 1, MOST_ITEMS)


def table(given: ArrayLike, name: str, *shapes: tuple[int, ...]) -> NDArray[Any]:
    """An array of one of those shapes, whose numbers are finite and not negative."""
    import numpy as np

    try:
        values = np.asarray(given)
        values = values.astype(float, "C", "unsafe" if values.dtype == object else "same_kind")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers, with rows of one length") from None
    if shapes and values.shape not in shapes:
        expected = " or ".join(map(str, shapes))
        raise InputError(f"{name} must have the shape {expected}, not {values.shape}")
    if not (sound := (values >= 0) & (values <= limits.PHEROMONE)).all():
        wrong = values.flat[sound.argmin()]
        raise InputError(f"{name} must be from 0 to {limits.PHEROMONE:g}, not {wrong:g}")
    return values


def check_distinct(solution: Sequence[int], what: str) -> None:
    for value, uses in Counter(solution).most_common(1):
        if uses > 1:
            raise InputError(f"the solution has {what} {value} more than once")


class OwnProblem(ABC):
    """The base of `Bits`, `Subset`, `Assignment` and `Permutation`."""

    name: str = ""
    read_as: str | None = None
    _kind: str  # in csrc/problems/list.h
    _ragged: ClassVar[bool] = False  # its solutions differ in length

    def __init__(
        self,
        items: int,
        shape: tuple[int, int],
        cost: Cost | Scripted | None,
        allowed: Allowed | Scripted | None,
        maximize: bool,
        batch: bool,
    ) -> None:
        limits.require(shape[0] * shape[1], MOST_TRAILS, "trails")
        if not (callable(allowed) or isinstance(allowed, Scripted | None)):
            raise InputError(f"allowed must be a function or None, not {allowed!r}")
        self._items, self._shape = items, shape
        self._maximize, self._batch = checks.flag(maximize, "maximize"), checks.flag(batch, "batch")
        self._cost, self._allowed = cost, allowed
        self._values, self._heuristic = array("d"), array("d")

    @property
    def maximize(self) -> bool:
        """Whether the highest cost is the best."""
        return self._maximize

    @property
    def labels(self) -> Labels:
        """The numbers of the items, from 0."""
        return Labels(range(self._items))

    def cost(self, solution: Iterable[int]) -> float:
        """Returns the cost of a solution, after checking that it keeps to the constraints.

        A subset is not checked against `allowed`, since it does not tell the order of its choices.

        Args:
            solution: A solution, such as `Result.solution`.
        """
        if isinstance(solution, Mapping) or (isinstance(solution, set) and not self._ragged):
            raise InputError("a solution must be a list of numbers, in their order")
        functions = self._functions(seed=0)
        found = self._checked(solution, None if self._ragged else functions)
        cost = functions.cost_of(found) if functions.cost else self._built_in_cost(found)
        return -cost if cost == math.inf and self.maximize else cost

    def _checked(self, solution: Iterable[int], functions: Functions | None) -> list[int]:
        """With `functions` that have `allowed`, a subset comes in an order that those allow."""
        last = self._shape[1] - 1
        left = [checks.whole(value, "each number of a solution", 0, last) for value in solution]
        if not self._ragged and len(left) != self._items:
            size = counted(len(left), "number")
            raise InputError(f"the solution has {size}, not {self._items:,}")
        self._check(left)
        if not (functions and functions.allowed):
            return sorted(left) if self._ragged else left
        so_far: list[int] = []
        while left:
            mask = functions.mask(self._shape[1], functions.argument(so_far))
            choice = next((c for c in (left if self._ragged else left[:1]) if mask[c]), None)
            if choice is None:
                raise InputError(f"allowed rules out {left[0]} after the choices {so_far}")
            so_far.append(left.pop(left.index(choice)))
        return so_far

    @abstractmethod
    def _check(self, solution: list[int]) -> None:
        """Refuses a solution that breaks a constraint other than `allowed`."""

    def _built_in_cost(self, solution: list[int]) -> float:
        raise NotImplementedError

    def _functions(self, seed: int) -> Functions:
        cost, allowed = self._cost, self._allowed
        if isinstance(cost, Scripted):
            return cost.opened(seed)
        if isinstance(allowed, Scripted):
            return allowed.opened(seed)
        stacks = self._batch and not self._ragged
        return Functions(_Stacking(cost) if cost and stacks else cost, allowed, self._batch)

    def _set_heuristic(self, values: NDArray[Any]) -> None:
        self._heuristic = array("d", values.tobytes())

    @cached_property
    def _core(self) -> _core.Choices:
        return _core.Choices(self._kind, *self._shape, self._values, self._heuristic, self.maximize)

    def __getstate__(self) -> dict[str, Any]:
        attributes = {k: v for k, v in vars(self).items() if k != "_core"}
        return attributes | {name: packed(attributes[name]) for name in ("_values", "_heuristic")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, **{n: unpacked("d", state[n]) for n in ("_values", "_heuristic")})

    def __repr__(self) -> str:
        size = counted(self._items, "item")
        return f"<{type(self).__name__} of {size}{', maximised' * self.maximize}>"


def checked_cost(cost: Any) -> Cost | Scripted:
    if not (callable(cost) or isinstance(cost, Scripted)):
        raise InputError(f"cost must be a function that takes a solution, not {cost!r}")
    return cost  # type: ignore[no-any-return]


def with_functions(problem: Any, functions: Scripted, name: str) -> Any:
    """A copy of a script's problem that has those functions in place of its own."""
    twin = copy.copy(problem)
    twin._cost, twin._allowed = twin._cost and functions, twin._allowed and functions
    twin.name = name
    return twin


class _Stacking:
    """Hands a batch to a cost function as one array, and tells errors where that is defined."""

    def __init__(self, cost: Cost) -> None:
        self._cost, self.__code__ = cost, getattr(cost, "__code__", None)

    def __call__(self, solutions: list[Any]) -> Any:
        import numpy as np

        return self._cost(np.array(solutions))


class OwnChoices(Choices):
    parts = ("item", "items")
    search_defaults: ClassVar = {"local_search": "none"}
    tuned_defaults: ClassVar[dict[str, dict[str, Any] | None]] = {
        "mmas": {"ants": 10, "alpha": 1.3, "rho": 0.2},
        "elitist": {"rho": 0.1},
        "iteration-best": {"rho": 0.1},
        "global-best": {"rho": 0.05},
        "best-worst": {"rho": 0.1},
        "p-aco": {"alpha": 2},
        "sga": {"step": 3},
        "saco": {"rho": 0.3, "q": 1, "alpha": 1},
        "eigenant": {"rho": 0.02, "q": 0.1},
        "ieigenant": {"q": 1},
        "ceas": {"explorers": 200, "memory": 0.99},
        "entropy-acs": None,  # whose thresholds are for tours
    }
    is_users = True

    def __init__(self, given: OwnProblem) -> None:
        super().__init__(given)
        self.labels = Labels(range(max(self.shape)))  # of both rows and columns

    @property
    def shape(self) -> tuple[int, int]:
        return self.given._shape  # type: ignore[no-any-return]

    def counted(self) -> str:
        return counted(self.given._items, *self.parts)

    def functions(self, seed: int) -> Functions | None:
        functions: Functions = self.given._functions(seed)
        return functions if functions.cost or functions.allowed else None

    @property
    def python_functions(self) -> list[Callable[..., object]]:
        return [f for f in (self.given._cost, self.given._allowed) if callable(f)]

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        checked: list[int] = self.given._checked(solution, functions)
        return checked

    def content(self) -> list[bytes]:
        given = self.given
        kind = given._kind, self.shape, given.maximize, given._batch, given._allowed is None
        scripted = (f for f in (given._cost, given._allowed) if isinstance(f, Scripted))
        script = [part for functions in scripted for part in functions.content()]
        return [repr(kind).encode(), packed(given._values), packed(given._heuristic), *script]
