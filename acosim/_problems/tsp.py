"""A travelling salesman problem."""

from __future__ import annotations

import itertools
import math
from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from acosim import _core
from acosim._base import checks, limits
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.packing import packed, unpacked
from acosim._base.pickling import WithLabels
from acosim._problems import globe
from acosim._problems.labels import Label, Labels
from acosim._problems.network import Network, from_distances

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray

_METRICS = ("euclidean", "euc", "ceil", "man", "max", "att", "geo", "great-circle")
_PACKED = ("labels", "_values", "_display", "_core")  # in a pickle, or left out of it


@dataclass(frozen=True, eq=False, repr=False)
class Tsp(WithLabels):
    """A tour problem, also called a travelling salesman problem.

    Make one with `read`, `generate`, `Tsp.from_coordinates` or `Tsp.from_matrix`. It never changes,
    so several simulations can share it.

    Attributes:
        labels: The labels of the cities.
        metric: How distances are computed. It is "matrix", or a metric of `from_coordinates`.
        symmetric: Whether every distance is the same in both directions.
        closed: Whether a tour returns to its first city.
        start: The city where an open tour must start, or None.
        end: The city where an open tour must end, or None.
        name: The name that its file gives the problem, or an empty string.
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    labels: Labels
    metric: str
    _values: array[float]  # the matrix, or x, y and z of each city
    symmetric: bool = True
    closed: bool = True
    start: Label = None
    end: Label = None
    name: str = ""
    _display: array[float] | None = None  # x and y, for pictures only
    read_as: str | None = None

    @classmethod
    def from_coordinates(
        cls,
        points: ArrayLike,
        labels: Collection[Label] | None = None,
        *,
        metric: str = "euclidean",
    ) -> Tsp:
        """Makes a tour problem from the coordinates of its cities.

        Args:
            points: A row of two or three coordinates for each city.
            labels: A label for each city. By default the cities are numbered from 0.
            metric: "euclidean" gives straight-line distances. "great-circle" takes rows of latitude
                and longitude in decimal degrees, and gives kilometres. "euc", "ceil", "man", "max",
                "att" and "geo" are the metrics of TSPLIB, which round to whole numbers.

        Example:
            ```python
            import acosim

            places = [(52.52, 13.40), (48.86, 2.35), (41.90, 12.50), (48.21, 16.37)]
            names = ["Berlin", "Paris", "Rome", "Vienna"]
            tsp = acosim.Tsp.from_coordinates(places, names, metric="great-circle")
            print(tsp.distance("Berlin", "Paris"), acosim.solve(tsp, seed=1).tour)
            ```
        """
        import numpy as np

        table = _table(points, "coordinates")
        if table.shape[1] not in (2, 3):
            raise InputError(f"a city needs two or three coordinates, not {table.shape[1]}")
        limits.require(len(table), limits.CITIES, "cities")
        if not (abs(table) <= limits.COORDINATE).all():
            raise InputError(f"coordinates must be numbers within ±{limits.COORDINATE:g}")
        if metric == "great-circle":
            table = globe.directions(table)
        values = array("d", np.pad(table, [(0, 0), (0, 3 - table.shape[1])]).tobytes())
        return cls(_labels(labels, len(table)), checks.one_of(metric, "metric", _METRICS), values)

    @classmethod
    def from_matrix(cls, distances: ArrayLike, labels: Collection[Label] | None = None) -> Tsp:
        """Makes a tour problem from a matrix of distances.

        Args:
            distances: A square matrix with the distance from each row to each column. `math.inf`
                marks a missing edge. The diagonal is ignored.
            labels: A label for each city. By default the cities are numbered from 0.
        """
        import numpy as np

        table = _table(distances, "distances")
        if table.shape[0] != table.shape[1]:
            raise InputError(f"the matrix must be square, not {table.shape[0]} by {table.shape[1]}")
        limits.require(len(table), limits.MATRIX_CITIES, "cities in a matrix")
        names = _labels(labels, len(table))
        np.fill_diagonal(table, 0)
        usable = (table >= 0) & ((table <= limits.WEIGHT) | (table == math.inf))
        if not usable.all():
            row, column = (int(i) for i in np.unravel_index(usable.argmin(), usable.shape))
            raise InputError(
                f"the distance from {names[row]!r} to {names[column]!r} is {table[row, column]:g};"
                f" it must be from 0 to {limits.WEIGHT:g}, or inf"
            )
        symmetric = bool((table == table.T).all())
        return cls(names, "matrix", array("d", table.tobytes()), symmetric)

    def open(self, start: Label = None, end: Label = None) -> Tsp:
        """Returns a problem with the same cities, whose tour does not return to its start.

        Args:
            start: The city where the tour must start. By default it may start anywhere.
            end: The city where the tour must end. By default it may end anywhere.
        """
        start, end = (
            None if city is None else self.labels[self.labels.index(city)] for city in (start, end)
        )
        if start is not None and start == end and self.num_cities > 1:
            raise InputError(f"an open tour cannot both start and end at {start!r}")
        return replace(self, closed=False, start=start, end=end)

    def unrounded(self) -> Tsp:
        """Returns a problem with the same cities, without TSPLIB's rounding of distances."""
        if self.metric == "great-circle":
            return self
        if self.metric not in ("euclidean", "euc", "ceil"):
            raise InputError("only Euclidean distances can be left unrounded")
        return replace(self, metric="euclidean")

    @property
    def num_cities(self) -> int:
        """The number of cities."""
        return len(self.labels)

    @property
    def coordinates(self) -> NDArray[float64] | None:
        """A row for each city with the x and y at which pictures draw it.

        It is None if the problem has only distances.
        """
        import numpy as np

        if self._display is not None:
            return np.array(self._display).reshape(-1, 2)
        if self.metric == "matrix":
            return None
        points = np.array(self._values).reshape(-1, 3)
        if self.metric == "great-circle":
            return globe.projected(points)
        return points[:, [1, 0] if self.metric == "geo" else [0, 1]]

    def distance(self, tail: Label, head: Label) -> float:
        """Returns the distance from one city to another.

        Args:
            tail: The label of the city to start from.
            head: The label of the city to go to.
        """
        return self._core.distance(self.labels.index(tail), self.labels.index(head))

    def length(self, tour: Iterable[Label]) -> float:
        """Returns the length of a tour. For a closed tour this includes the way back.

        Args:
            tour: The labels along the tour. Each city must appear once, and an open tour must keep
                to `start` and `end`.
        """
        order = [self.labels.index(city) for city in tour]
        check_tour(self, order)
        steps = itertools.pairwise([*order, order[0]] if self.closed else order)
        return math.fsum(self._core.distance(tail, head) for tail, head in steps)

    @cached_property
    def _core(self) -> _core.Tsp:
        start, end = (-1 if c is None else self.labels.index(c) for c in (self.start, self.end))
        return _core.Tsp(
            self.num_cities, self.metric, self._values, self.symmetric, self.closed, start, end
        )

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": 1,
            "attributes": {n: value for n, value in vars(self).items() if n not in _PACKED},
            "names": self.labels._names,
            "values": packed(self._values),
            "display": None if self._display is None else packed(self._display),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "format" in state:  # or else it holds the attributes themselves
            state = state["attributes"] | {
                "labels": Labels(state["names"]),
                "_values": unpacked("d", state["values"]),
                "_display": None if state["display"] is None else unpacked("d", state["display"]),
            }
        vars(self).update(state)

    def __repr__(self) -> str:
        ends = {"from": self.start, "to": self.end}
        fixed = "".join(f" {word} {end!r}" for word, end in ends.items() if end is not None)
        facts = [counted(self.num_cities, "city", "cities"), self.metric]
        facts += ["asymmetric"] * (not self.symmetric) + [f"open{fixed}"] * (not self.closed)
        return f"<Tsp {self.name and f'{self.name!r} '}of {', '.join(facts)}>"


def check_tour(tsp: Tsp, order: Sequence[int]) -> None:
    """The order is of indices. The message names a repeated city and a missing one."""
    if not len(order) == len(set(order)) == tsp.num_cities:
        visits, labels = Counter(order), list(enumerate(tsp.labels))
        repeated = (f"city {city!r} {visits[i]} times" for i, city in labels if visits[i] > 1)
        missing = (f"city {city!r} not at all" for i, city in labels if not visits[i])
        faults = filter(None, (next(repeated, ""), next(missing, "")))
        raise InputError(f"the tour visits {', and '.join(faults)}")
    for verb, fixed, index in (("start", tsp.start, order[0]), ("end", tsp.end, order[-1])):
        if fixed is not None and tsp.labels[index] != fixed:
            raise InputError(f"the tour must {verb} at {fixed!r}")


def through_vertices(network: Network) -> Tsp:
    """With the edges that the network lacks as missing ones."""
    import numpy as np

    limits.require(len(network.names), limits.MATRIX_CITIES, "cities in a matrix")
    table = np.full((len(network.names),) * 2, math.inf)
    np.minimum.at(table, (network.tails, network.heads), network.weights)
    return Tsp.from_matrix(table, network.names)


def matrix_of(tsp: Tsp) -> NDArray[Any]:
    """The distances of a problem that was given as a matrix."""
    import numpy as np

    return np.array(tsp._values).reshape(tsp.num_cities, tsp.num_cities)


def network_of_matrix(tsp: Tsp) -> Network:
    network, points = from_distances(matrix_of(tsp), list(tsp.labels)), tsp.coordinates
    if points is None:
        return network
    places = zip(tsp.labels, points.tolist(), strict=True)
    return replace(network, positions={city: (x, y) for city, (x, y) in places})


def drawn_at(tsp: Tsp, points: NDArray[Any]) -> Tsp:
    return replace(tsp, _display=array("d", points.tobytes()))


def _table(values: ArrayLike, what: str) -> NDArray[Any]:
    import numpy as np

    try:
        table = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be equally long rows of numbers") from None
    if table.ndim != 2 or not table.size:
        raise InputError(f"{what} must be one row of numbers for each city")
    return table


def _labels(names: Collection[Label] | None, count: int) -> Labels:
    if names is None:
        return Labels(range(count))
    if len(names) != count:
        raise InputError(f"there are {len(names)} labels for {count} cities")
    ((name, uses),) = Counter(names).most_common(1)
    if uses > 1:
        raise InputError(f"{uses} cities are called {name!r}")
    return Labels(names if isinstance(names, range) else list(names))
