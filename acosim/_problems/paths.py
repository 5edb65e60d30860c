"""Shortest paths on a `Graph`, as a `Problem`."""

from __future__ import annotations

import copy
import itertools
import math
from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from acosim import _core
from acosim._base.errors import InputError
from acosim._problems.functions import Functions
from acosim._problems.graph import Graph, network_of
from acosim._problems.labels import Label
from acosim._problems.maps import Map
from acosim._problems.problem import Problem

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# The parameters that help ants to arrive, with the values that do so best.
AIDS = {"dead_ends": "retreat", "heuristic": "detour", "local_search": "shortcut"}
_BETAS = {"detour": 2, "goal": 5}


class Paths(Problem):
    kind, title, solution = "graphs", "a shortest-path problem", "path"
    field, parts = "path", ("vertex", "vertices")
    given_type = Graph
    has_source = lists_arcs = True
    local_searches, heuristics = ("none", "shortcut"), ("weight", "goal", "detour")
    search_defaults: ClassVar = {
        "dead_ends": "abandon",
        "heuristic": "weight",
        "local_search": "none",
    }

    @property
    def own_search_defaults(self) -> dict[str, Any]:
        return AIDS if self.map else {}

    def special_defaults(self, algorithm: str, given: dict[str, Any]) -> dict[str, Any]:
        """A heuristic that knows the goal deserves more trust than 1 / weight."""
        heuristic = (self.own_search_defaults | given).get("heuristic", "")
        return {"beta": _BETAS[heuristic]} if heuristic in _BETAS else {}

    @property
    def map(self) -> Map | None:
        return self._given._map and Map(*self._given._map)

    @property
    def knows_goal(self) -> bool:
        if self.labels[0] not in self._given.positions:
            return False
        return bool(self.map) or self.coordinates() is not None

    def goal(self, weights: array[float]) -> tuple[NDArray[Any], float]:
        """The usual ratio of an arc's weight to its length turns distances into weights."""
        import numpy as np

        positions, (tails, heads, _) = self.given.positions, self.given.arcs
        points = np.array([positions.get(label, (math.nan,) * 2) for label in self.labels], float)
        weight, length = np.asarray(weights), np.hypot(*(points[tails] - points[heads]).T)
        usual = (weight > 0) & np.isfinite(weight) & (length > 0)
        if not usual.any():
            return np.hypot(*(points - points[0]).T), 1
        ratio = np.median(weight[usual] / length[usual])
        return ratio * np.hypot(*(points - points[0]).T), float(np.median(weight[usual]))

    def _reshaped(self, simulation: _core.Simulation) -> Graph:
        graph: Graph = copy.copy(self._given)
        graph.labels = self.labels
        graph._core = _core.Graph(self.size, *simulation.original_arcs(), 0, 0)
        return graph

    @property
    def max_degree(self) -> int:
        return int(self.given.max_degree)

    def heads(self, tail: int) -> list[int]:
        graph: Graph = self._given
        return self._simulation.heads(tail) if self._simulation else graph._core.heads_of(tail)

    def by_arc(self, values: array[float]) -> NDArray[Any]:
        import numpy as np

        return np.asarray(values)

    def from_users_layout(self, given: ArrayLike, what: str, symmetric: bool) -> NDArray[Any]:
        return self._numbers(given, what, (self.arcs,))

    def check_reshaping(self) -> None:
        pass

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        labels = self.labels
        if solution[:1] + solution[-1:] != [source, 0]:
            raise InputError(f"the path must lead from {labels[source or 0]!r} to {labels[0]!r}")
        for vertex, visits in Counter(solution).most_common(1):
            if visits > 1:
                raise InputError(f"the path visits {labels[vertex]!r} {visits} times")
        for tail, head in itertools.pairwise(solution):
            if head not in self.heads(tail):
                raise InputError(f"there is no arc from {labels[tail]!r} to {labels[head]!r}")
        return solution

    def as_graph(self, refusal: str) -> Graph:
        graph: Graph = self.given
        return graph

    def coordinates(self) -> NDArray[Any] | None:
        import numpy as np

        positions = self.given.positions
        if all(label in positions for label in self.labels):
            return np.array([positions[label] for label in self.labels], float)
        return None

    def drawn_distances(self) -> NDArray[Any]:
        import numpy as np
        from scipy.sparse import coo_array, csgraph

        tails, heads, weights = self.given.arcs
        usual = weights[(weights > 0) & np.isfinite(weights)]
        typical = np.median(usual) if len(usual) else 1
        # Extreme weights are reined in, so that every arc can be seen.
        lengths = np.where(np.isinf(weights), typical, weights.clip(typical / 4, typical * 4))
        links = coo_array((lengths / typical, (tails, heads)), shape=(self.size, self.size))
        # The power keeps a vertex off the arc between two of its neighbours.
        return np.asarray(csgraph.shortest_path(links.tocsr(), directed=False) ** 0.85)

    def renamed(self, names: Sequence[Label]) -> Graph:
        new = dict(zip(self.labels, names, strict=True))
        positions = {new[old]: place for old, place in self.given.positions.items() if old in new}
        network = network_of(self.given)
        return Graph(replace(network, names=names, positions=positions, destination=names[0]))

    def content(self) -> list[bytes]:
        columns = [column.tobytes() for column in self.given._core.columns()]
        return [*columns, repr(self.map).encode()] if self.map else columns
