"""A vehicle routing problem."""

from __future__ import annotations

import itertools
import math
from array import array
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from acosim import _core
from acosim._base import checks, limits
from acosim._base.display import counted, number
from acosim._base.errors import InputError
from acosim._base.packing import packed, unpacked
from acosim._base.pickling import WithLabels
from acosim._problems.labels import Label, Labels
from acosim._problems.tsp import Tsp

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray

# A sum of decimals may come out a little above a limit that it meets on paper.
_SLACK = 1 + 1e-12
_PACKED = ("places", "_demands", "_hours", "_core")  # in a pickle, or left out of it


class Vrp(WithLabels):
    """Routes for vehicles that leave one depot, serve each customer once, and return.

    The first place is the depot, and the others are the customers. The cost is the total distance.
    Make one with `read`, `Vrp.from_coordinates` or `Vrp.from_matrix`. It never changes, so several
    simulations can share it.

    A solution is one list that has the depot before each route, as in `[0, 3, 1, 0, 2]`. Where you
    give one, a list of routes such as `[[3, 1], [2]]` will do too.

    Args:
        places: A `Tsp` with the distances between the depot and the customers.
        demands: The demand of each place. The depot's is 0.
        capacity: The most demand that one vehicle can serve.
        windows: For each place, the earliest and the latest time at which its service may begin. A
            vehicle that is early waits. The depot's window says when vehicles may leave, and when
            they must be back. Driving a distance takes as long as that distance.
        service_times: The time that serving takes: one number for all customers, or one for each
            place, with 0 for the depot. It matters only with `windows`.
        vehicles: The most routes that a solution may have. By default there is no limit.

    Attributes:
        places: The `Tsp` with the distances.
        capacity: The most demand that one vehicle can serve.
        vehicles: The most routes that a solution may have, or None.
        name: The name that its file gives the problem, or an empty string.
        read_as: A sentence that says how `read` understood the file. It is None if the problem came
            from no file.

    Example:
        ```python
        import acosim

        points = [(0, 0), (0, 5), (1, 6), (4, -3), (5, -1)]
        vrp = acosim.Vrp.from_coordinates(points, demands=[0, 4, 5, 6, 3], capacity=10)
        print(acosim.solve(vrp, seed=1).routes)
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(
        self,
        places: Tsp,
        demands: ArrayLike,
        capacity: float,
        *,
        windows: ArrayLike | None = None,
        service_times: ArrayLike | None = None,
        vehicles: int | None = None,
    ) -> None:
        if not (isinstance(places, Tsp) and places.closed):
            raise InputError(
                "the places must be a closed Tsp. For arrays, use Vrp.from_coordinates"
            )
        if places.num_cities < 2:
            raise InputError("there must be a customer beside the depot")
        self.places, self.name = places, places.name
        self.capacity = checks.real(capacity, "the capacity", 0, limits.WEIGHT)
        if not self.capacity:
            raise InputError("the capacity must be above 0")
        self.vehicles = None if vehicles is None else checks.whole(vehicles, "vehicles", 1, 10**9)
        self.read_as: str | None = None
        self._demands = array("d", self._column(demands, "demands").tobytes())
        self._hours = self._checked_hours(windows, service_times)
        self._check_customers()

    @classmethod
    def from_coordinates(
        cls,
        points: ArrayLike,
        demands: ArrayLike,
        capacity: float,
        *,
        labels: Collection[Label] | None = None,
        metric: str = "euclidean",
        windows: ArrayLike | None = None,
        service_times: ArrayLike | None = None,
        vehicles: int | None = None,
    ) -> Vrp:
        """Makes a problem from the coordinates of the depot and the customers.

        Args:
            points: A row of coordinates for each place, the depot first.
            demands: The demand of each place. The depot's is 0.
            capacity: The most demand that one vehicle can serve.
            labels: A label for each place. By default the places are numbered from 0.
            metric: As for `Tsp.from_coordinates`. "great-circle" takes latitudes and longitudes.
            windows: The earliest and the latest time at which each place's service may begin.
            service_times: The time that serving takes, for all customers or for each place.
            vehicles: The most routes that a solution may have.
        """
        places = Tsp.from_coordinates(points, labels, metric=metric)
        return cls(
            places,
            demands,
            capacity,
            windows=windows,
            service_times=service_times,
            vehicles=vehicles,
        )

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        demands: ArrayLike,
        capacity: float,
        *,
        labels: Collection[Label] | None = None,
        windows: ArrayLike | None = None,
        service_times: ArrayLike | None = None,
        vehicles: int | None = None,
    ) -> Vrp:
        """Makes a problem from a matrix of distances, which may be asymmetric.

        Args:
            distances: The distance from each row to each column, the depot first.
            demands: The demand of each place. The depot's is 0.
            capacity: The most demand that one vehicle can serve.
            labels: A label for each place. By default the places are numbered from 0.
            windows: The earliest and the latest time at which each place's service may begin.
            service_times: The time that serving takes, for all customers or for each place.
            vehicles: The most routes that a solution may have.
        """
        places = Tsp.from_matrix(distances, labels)
        return cls(
            places,
            demands,
            capacity,
            windows=windows,
            service_times=service_times,
            vehicles=vehicles,
        )

    @property
    def labels(self) -> Labels:
        """The labels of the places. The depot comes first."""
        return self.places.labels

    @property
    def demands(self) -> NDArray[float64]:
        """The demand of each place."""
        import numpy as np

        return np.array(self._demands)

    @property
    def windows(self) -> NDArray[float64] | None:
        """A row for each place with its earliest and its latest time, or None."""
        import numpy as np

        return np.reshape(self._hours.tolist(), (-1, 3))[:, :2] if self._hours else None

    @property
    def service_times(self) -> NDArray[float64] | None:
        """The time that serving each place takes. It is None without time windows."""
        import numpy as np

        return np.array(self._hours[2::3]) if self._hours else None

    def cost(self, routes: Iterable[Any]) -> float:
        """Returns the total distance, or raises `InputError` to say why this is no solution.

        Args:
            routes: A list with the labels of the customers along each route, without the depot. Or
                else one list that has the depot before each route.
        """
        walk = joined([self.labels.index(label) for label in flattened(routes, self.labels)])
        check_customers(self, walk)
        return math.fsum(map(self._drive, split(walk)))

    def _drive(self, route: Sequence[int]) -> float:
        return drive(self, route, self._demands.__getitem__, self.places._core.distance)

    def _column(self, given: ArrayLike, what: str, *width: int) -> NDArray[Any]:
        import numpy as np

        shape = len(self.labels), *width
        try:
            values = np.array(given, float)
        except (TypeError, ValueError):
            raise InputError(f"{what} must be numbers") from None
        if values.shape != shape:
            raise InputError(
                f"{what} must have the shape {shape}, with the depot first, not {values.shape}"
            )
        named = list(getattr(given, "axes", [[]])[0])  # of a table from pandas
        if named and named != list(self.labels) and set(named) == set(self.labels):
            raise InputError(
                f"{what} go by position, but their index has the places in another order"
            )
        sound = (values >= 0) & ((values <= limits.WEIGHT) | (np.isinf(values) & bool(width)))
        for place, *_ in np.argwhere(~sound)[:1]:
            label = self.labels[int(place)]
            found = ", ".join(f"{value:g}" for value in np.ravel(values[place]))
            wanted = "0 or more" if width else "finite and 0 or more"
            raise InputError(f"{what} must be {wanted}, but the place {label!r} has {found}")
        if not width and values[0]:
            raise InputError(
                f"{what} must be 0 for the depot, but the first place has {values[0]:g}"
            )
        return values

    def _checked_hours(self, windows: ArrayLike | None, service: ArrayLike | None) -> array[float]:
        import numpy as np

        if windows is None:
            if service is not None:
                raise InputError("service_times have no effect without windows, so give both")
            return array("d")
        times: Any = service
        if service is None or np.isscalar(service):
            times = [0, *[service or 0] * (len(self.labels) - 1)]
        hours = np.c_[self._column(windows, "windows", 2), self._column(times, "service_times")]
        for place in np.flatnonzero((hours[:, 0] > hours[:, 1]) | np.isinf(hours[:, 0]))[:1]:
            raise InputError(f"the window of {self.labels[int(place)]!r} ends before it begins")
        return array("d", hours.tobytes())

    def _check_customers(self) -> None:
        for customer in range(1, len(self.labels)):
            try:
                self._drive([customer])
            except InputError as error:
                label = self.labels[customer]
                raise InputError(f"the customer {label!r} cannot be served: {error}") from None
        total = math.fsum(self._demands)
        if self.vehicles and total > self.vehicles * self.capacity * _SLACK:
            raise InputError(
                f"{counted(self.vehicles, 'vehicle')} of capacity {number(self.capacity)} cannot"
                f" serve a total demand of {number(total)}"
            )

    @cached_property
    def _core(self) -> _core.Vrp:
        hours, most = self._hours[:], self.vehicles or len(self.labels)
        hours[1::3] = array("d", [due * _SLACK for due in hours[1::3]])
        return _core.Vrp(self.places._core, self._demands, hours, self.capacity * _SLACK, most)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": 1,
            "attributes": {n: value for n, value in vars(self).items() if n not in _PACKED},
            "places": self.places.__getstate__(),
            "columns": [packed(self._demands), packed(self._hours)],
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state["attributes"])
        self.places = object.__new__(Tsp)
        self.places.__setstate__(state["places"])
        self._demands, self._hours = (unpacked("d", column) for column in state["columns"])

    def __copy__(self) -> Vrp:
        return changed(self, self.places, self._demands)

    def __repr__(self) -> str:
        facts = [counted(len(self.labels) - 1, "customer"), f"capacity {number(self.capacity)}"]
        facts += ["time windows"] * bool(self._hours)
        facts += [counted(self.vehicles, "vehicle")] if self.vehicles else []
        return f"<Vrp {self.name and f'{self.name!r} '}of {', '.join(facts)}>"


def drive(
    vrp: Vrp, route: Sequence[int], demand: Callable[[int], float], distance: Callable[..., Any]
) -> float:
    """Returns the length of a route under those demands and distances, or says what it breaks."""
    labels, hours, load = vrp.labels, vrp._hours, math.fsum(map(demand, route))
    if load > vrp.capacity * _SLACK:
        raise InputError(
            f"the route that begins with {labels[route[0]]!r} has a demand of {number(load)}, but"
            f" the capacity is {number(vrp.capacity)}"
        )
    time, lengths = hours[0] if hours else 0, []
    for tail, head in itertools.pairwise([0, *route, 0]):
        lengths.append(distance(tail, head))
        ready, due, service = hours[3 * head : 3 * head + 3] or (0, math.inf, 0)
        if math.isinf(lengths[-1]):
            raise InputError(f"there is no way from {labels[tail]!r} to {labels[head]!r}")
        if time + lengths[-1] > due * _SLACK:
            place = repr(labels[head]) if head else f"the depot from {labels[tail]!r}"
            raise InputError(
                f"a vehicle gets to {place} at {number(time + lengths[-1])}, but is due by"
                f" {number(due)}"
            )
        time = max(time + lengths[-1], ready) + service
    return math.fsum(lengths)


def changed(vrp: Vrp, places: Tsp, demands: array[float]) -> Vrp:
    """Without the checks, since a scenario may move a customer out of reach."""
    twin = object.__new__(type(vrp))
    vars(twin).update(vars(vrp), places=places, _demands=demands)
    vars(twin).pop("_core", None)
    return twin


def flattened(solution: Any, labels: Labels) -> list[Any]:
    """A list of routes becomes one list, with the first of the labels before each route."""
    parts = solution.tolist() if hasattr(solution, "tolist") else solution
    if isinstance(parts, str | set | dict) or not isinstance(parts, Iterable):
        raise InputError(f"a solution must be a list of routes, not {solution!r:.60}")
    found = []
    for part in parts:
        is_list = isinstance(part, list | tuple | range | array) or getattr(part, "ndim", 0) == 1
        is_route = is_list and part not in labels
        found += [labels[0], *part] if is_route else [part]
    return found


def split(walk: Iterable[int]) -> list[list[int]]:
    return [list(route) for is_route, route in itertools.groupby(walk, bool) if is_route]


def joined(walk: Iterable[int]) -> list[int]:
    """With the depot once before each route, and nowhere else."""
    return [place for route in split(walk) for place in (0, *route)]


def check_customers(vrp: Vrp, walk: Sequence[int]) -> None:
    """The message names a repeated customer and a missing one."""
    visits, labels = Counter(walk), vrp.labels
    routes = visits.pop(0, 0)
    if not len(visits) == len(walk) - routes == len(labels) - 1:
        repeated = (f"{labels[c]!r} {count} times" for c, count in visits.items() if count > 1)
        missing = (f"{labels[c]!r} not at all" for c in range(1, len(labels)) if c not in visits)
        faults = filter(None, (next(repeated, ""), next(missing, "")))
        raise InputError(f"the routes serve customer {', and customer '.join(faults)}")
    if vrp.vehicles and routes > vrp.vehicles:
        raise InputError(
            f"there are {routes:,} routes, but only {counted(vrp.vehicles, 'vehicle')}"
        )
