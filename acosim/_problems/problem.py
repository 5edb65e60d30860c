"""What the layers above ask of a problem. Vertices go by index here.

Users hold an object such as a `Graph` or a `Tsp`. `kinds.problem_for` gives the `Problem` that
answers for it. The layers above never ask which kind that is. They ask it for its words, its
defaults and what it allows. Where a picture or an explanation needs more, a function has a version
for any `Problem`, and `functools.singledispatch` picks a better one for a kind that has one.
"""

from __future__ import annotations

import hashlib
import math
import reprlib
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any, ClassVar

from acosim import _core
from acosim._base import checks, display, limits
from acosim._base.errors import InputError
from acosim._problems.functions import Functions
from acosim._problems.graph import Graph
from acosim._problems.labels import Label, Labels, lasting_text
from acosim._problems.maps import Map

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_SUBJECTS = {"path": "shortest paths have", "tour": "a tour has", "routes": "routes have"}
_ANT_BYTES = 5100  # for its random stream


class Problem(ABC):
    kind: ClassVar[str]  # as the table of algorithms and messages call such problems
    title: ClassVar[str]  # of one
    solution: ClassVar[str]  # what a solution is called
    field: ClassVar[str] = "solution"  # the attribute of a `Result` that holds it, and its JSON key
    parts: ClassVar[tuple[str, str]]  # what one label names, and what several do
    cost_name: ClassVar[str] = "cost"
    given_type: ClassVar[type]
    # The head of _colony/algorithm.py explains these three.
    search_defaults: ClassVar[dict[str, Any]] = {}
    tuned_defaults: ClassVar[dict[str, dict[str, Any] | None]] = {}
    rules: ClassVar[dict[str, str]] = {}
    local_searches: ClassVar[tuple[str, ...]] = ("none",)
    heuristics: ClassVar[tuple[str, ...]] = ()  # the choices, if `heuristic` is a parameter
    has_directed_trails: ClassVar[bool] = False  # even where its weights are symmetric
    # One of the four kinds that users define. Each solution that local search tries then counts.
    is_users: ClassVar[bool] = False
    has_source: ClassVar[bool] = False  # the ants of a search start from a vertex of one's choice
    no_source: ClassVar[str] = "only a graph has a source"  # the refusal of one
    lists_arcs: ClassVar[bool] = False  # only some pairs of vertices have an arc: `given.arcs`
    is_ordered: ClassVar[bool] = True  # the order of a solution's numbers matters
    sums_weights: ClassVar[bool] = True  # or else a cost is any number, and a solution an array

    def __init__(self, given: Any) -> None:
        self._given = given
        self.labels: Labels = given.labels
        self._simulation: _core.Simulation | None = None
        self._reshapings = 0

    def follow(self, simulation: _core.Simulation) -> None:
        """From now on it has the shape that it has in that simulation."""
        self._simulation, self._reshapings = simulation, 0

    @property
    def given(self) -> Any:
        """As its user holds it. Each change of shape makes another, once it is asked for."""
        if self._simulation and self._simulation.reshapings != self._reshapings:
            self._given = self._reshaped(self._simulation)
            self._reshapings = self._simulation.reshapings
        return self._given

    def _reshaped(self, simulation: _core.Simulation) -> Any:
        return self._given

    @property
    def maximises(self) -> bool:
        return False

    @property
    def optimum(self) -> float | None:
        """If it is known without any work."""
        return None

    @property
    def own_search_defaults(self) -> dict[str, Any]:
        """Those of its `search_defaults` that it has other values for than its kind."""
        return {}

    @property
    def map(self) -> Map | None:
        return None

    @property
    def knows_goal(self) -> bool:
        """Whether it can answer `goal`."""
        return False

    def goal(self, weights: array[float]) -> tuple[NDArray[Any], float]:
        """For aco_sim_set_goal, under those weights."""
        raise NotImplementedError

    def walk_of(self, solution: list[Label]) -> list[Label] | None:
        """All the vertices that a solution passes, if those are more than it lists."""
        return None

    def routes_of(self, solution: Sequence[int]) -> list[list[int]] | None:
        """The indices along each route, if a solution consists of several."""
        return None

    def checked_demand(self, customer: int, demand: object) -> float:
        raise InputError(f"{self.title} has no demands")

    def check_all_trails(self, parameters: Mapping[str, Any]) -> None:  # noqa: B027 - most can
        """Refuses if not every arc can have a pheromone of its own."""

    def special_defaults(self, algorithm: str, given: dict[str, Any]) -> dict[str, Any]:
        """Those of a built-in algorithm that depend on more than the kind of problem."""
        return {}

    def functions(self, seed: int) -> Functions | None:
        """The user's functions that belong to it, for one colony."""
        return None

    @property
    def python_functions(self) -> list[Callable[..., object]]:
        """Those of them whose code a sweep must send to its workers."""
        return []

    @property
    def core(self) -> _core.Problem:
        core: _core.Problem = self.given._core
        return core

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def arcs(self) -> int:
        return self._simulation.arcs if self._simulation else self.core.arcs

    @property
    @abstractmethod
    def max_degree(self) -> int: ...

    @abstractmethod
    def heads(self, tail: int) -> list[int]: ...

    @abstractmethod
    def by_arc(self, values: array[float]) -> NDArray[Any]:
        """From the core's order of arcs to the layout that users get."""

    @abstractmethod
    def from_users_layout(self, given: ArrayLike, what: str, symmetric: bool) -> NDArray[Any]:
        """The inverse. If the values must be `symmetric`, they are wherever the problem is."""

    def heuristic_for_core(self, given: ArrayLike) -> NDArray[Any]:
        return self.checked_by_arc(given, "heuristic values", 0, limits.PHEROMONE, False)

    def checked_by_arc(
        self, given: ArrayLike, what: str, low: float, high: float, symmetric: bool
    ) -> NDArray[Any]:
        """In the core's order. inf is allowed if `high` is."""
        values = self.from_users_layout(given, what, symmetric)
        sound = (values >= low) & ((values <= min(high, limits.WEIGHT)) | (values == high))
        if not sound.all():
            span = f"from {low:g} to {min(high, limits.WEIGHT):g}{', or inf' * (high == math.inf)}"
            raise InputError(f"{what} must be {span}, not {values[sound.argmin()]}")
        return values

    def _numbers(self, given: ArrayLike, what: str, shape: tuple[int, ...] = ()) -> NDArray[Any]:
        import numpy as np

        try:
            values = np.ascontiguousarray(given, float)
        except (TypeError, ValueError):
            raise InputError(f"{what} must be an array of numbers") from None
        if shape and values.shape != shape:
            raise InputError(f"{what} must have the shape {shape}, not {values.shape}")
        return values

    def check_table(self, values: str) -> None:  # noqa: B027 - most have no limit
        """Refuses if such `values`, one for each arc, would be too many."""

    # ---- What it allows ----

    def require(self, solution: str) -> None:
        if solution != self.solution:
            raise InputError(f"{_SUBJECTS[solution]} no meaning for {self.title}")

    def as_graph(self, refusal: str) -> Graph:
        """For what only a graph can do."""
        raise InputError(refusal)

    def check_reshaping(self) -> None:
        raise InputError(f"the arcs and vertices of {self.title} cannot come and go")

    def as_list(self, solution: Any) -> list[Any]:
        """From an array or any other collection that a user may hold a solution in."""
        values = solution.tolist() if hasattr(solution, "tolist") else solution
        loses_order = isinstance(values, Set) and self.is_ordered
        if loses_order or not isinstance(values, Iterable) or isinstance(values, str | Mapping):
            raise InputError(f"a solution must be a list, not {reprlib.repr(solution)}")
        return list(values)

    def flattened(self, solution: Any, labels: Labels | None = None) -> Any:
        """For a kind whose solutions may come in parts. Without `labels`, it goes by index."""
        return solution

    def indices_of(self, solution: Iterable[Label]) -> list[Any]:
        return [self.labels.index(label) for label in solution]

    @abstractmethod
    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        """Refuses what is no solution, and returns the choices in an order that an ant could make.

        `source` and `functions` are the colony's.
        """

    def check_deposit(self, solution: Sequence[int]) -> None:  # noqa: B027 - any walk will do
        """Refuses a list of indices that names trails which do not exist."""

    def point(self, coordinates: Sequence[float]) -> list[float]:
        """Where a vertex with those coordinates would be, for the core."""
        raise InputError("only cities that have coordinates can move")

    def check_search(self, parameters: Mapping[str, Any], revisits: bool) -> None:
        """Refuses a search that has no meaning here, or that would take too much memory."""
        search = parameters.get("local_search", "none")
        checks.one_of(search, f"local_search for {self.title}", self.local_searches)
        arcs = self.size * (10 if revisits and self.has_source else 1)  # of one walk
        most_ants = max(1, limits.SEARCH_BYTES // (8 * arcs + _ANT_BYTES))
        limits.require(parameters["ants"], most_ants, f"ants on {self.size:,} vertices")

    # ---- Solutions and pictures ----

    def counted(self) -> str:
        return display.counted(self.size, *self.parts)

    def starting_at(self, solution: list[Label], first: Label) -> list[Label]:
        """The same solution, listed from that label on if that changes nothing."""
        return solution

    def coordinates(self) -> NDArray[Any] | None:
        """Where to draw each vertex, if it says."""
        return None

    def drawn_distances(self) -> NDArray[Any]:
        """Failing that, a symmetric matrix of the distances that a picture should keep."""
        raise InputError(f"{self.title} has no places to draw")

    # ---- Identity ----

    def renamed(self, names: Sequence[Label]) -> Any:
        """What was given, with these labels in place of its own."""
        return self.given

    @abstractmethod
    def content(self) -> list[bytes]:
        """All but the labels that a run can depend on."""

    def fingerprint(self) -> str:
        """The same for the same problem in any format. Sweep folders store it."""
        names = f"[{', '.join(lasting_text(label, repr(label)) for label in self.labels)}]"
        parts = (hashlib.sha256(part).digest() for part in (names.encode(), *self.content()))
        return hashlib.sha256(b"".join(parts)).hexdigest()
