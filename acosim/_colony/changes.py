"""Problems that change their shape or follow an environment, and the measures of keeping up."""

import math
from collections.abc import Sequence

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._colony.facade import Facade
from acosim._problems.labels import Label


def add_arc(colony: Colony, tail: int, head: int, weight: float) -> None:
    colony.problem.check_reshaping()
    weight, labels = checks.weight(weight), colony.problem.labels
    if tail == 0:
        raise InputError(f"no arc can leave the destination, {labels[0]!r}")
    if tail == head:
        raise InputError(f"no arc can lead from {labels[tail]!r} to itself")
    if colony.core.weight(tail, head) is not None:
        raise InputError(f"there is an arc from {labels[tail]!r} to {labels[head]!r} already")
    limits.require(colony.core.arcs + 1, limits.ARCS, "arcs")
    colony.core.add_arc(tail, head, weight)


def _check_unwatched(colony: Colony, arcs: Sequence[tuple[int, int]]) -> None:
    if any((stop.get("tail"), stop.get("head")) in arcs for stop in colony.stops):
        raise InputError("a stop rule names that arc; clear the stop rules first")


def remove_arc(colony: Colony, tail: int, head: int) -> None:
    colony.problem.check_reshaping()
    colony.check_arc(tail, head)
    _check_unwatched(colony, [(tail, head)])
    colony.core.remove_arc(tail, head)


def add_vertex(colony: Colony, label: Label) -> int:
    problem = colony.problem
    problem.check_reshaping()
    limits.require(problem.size + 1, limits.VERTICES, "vertices")
    labels = problem.labels.with_one_more(label)
    colony.core.add_vertex()
    problem.labels = labels
    colony.renew_stops()
    return problem.size - 1


def isolate(colony: Colony, vertex: int) -> None:
    colony.problem.check_reshaping()
    core = colony.core
    arcs = [(vertex, head) for head in core.heads(vertex)]
    arcs += [(v, vertex) for v in range(core.vertices) if core.weight(v, vertex) is not None]
    _check_unwatched(colony, arcs)
    if any(core.is_scheduled(*arc) for arc in arcs):
        raise InputError("the weight schedule names one of its arcs; replace the schedule first")
    for arc in arcs:
        core.remove_arc(*arc)


def move(colony: Colony, city: int, coordinates: Sequence[float]) -> None:
    colony.core.move(city, colony.problem.point(coordinates))


def set_environment(
    colony: Colony, kind: str | None, magnitude: object, period: object, seed: object
) -> None:
    if kind is None:
        colony.core.set_environment(None, 0, 1, 0)
        return
    kind = checks.one_of(kind, "the environment", _core.ENVIRONMENTS)
    if magnitude is None or period is None:
        raise InputError("an environment needs a magnitude and a period")
    magnitude = checks.real(magnitude, "the magnitude", 0, 1)
    period = math.ceil(checks.real(period, "the period", 1, limits.ITERATIONS))
    if kind == "weights":
        colony.problem.check_table("the weights that this environment changes")
    elif 0 < magnitude * colony.problem.size < 1 - 1e-9:
        raise InputError(f"a magnitude of {magnitude:g} is less than one of the cities")
    seed = colony.seed if seed is None else checks.seed(seed)
    colony.core.set_environment(kind, magnitude, period, seed)


def measure(colony: Colony, name: str) -> float | None:
    if checks.one_of(name, "the measure", _core.MEASURES) != "branching":
        colony.kept(None)
    return colony.core.measure(name)


class ChangeMethods(Facade):
    def add_arc(self, tail: Label, head: Label, weight: float) -> None:
        """Its pheromone starts at tau_min, or in a search where an unused arc's now stands."""
        add_arc(self._colony, self._index(tail), self._index(head), weight)

    def remove_arc(self, tail: Label, head: Label) -> None:
        """Stored solutions that use it are forgotten."""
        remove_arc(self._colony, self._index(tail), self._index(head))

    def add_vertex(self, label: Label = None) -> Label:
        """Adds a vertex without arcs, and returns its label: by default an unused number."""
        index = add_vertex(self._colony, label)
        return self._colony.problem.labels[index]

    def remove_vertex(self, vertex: Label) -> None:
        """Removes all its arcs. It keeps its label, and may get new ones."""
        isolate(self._colony, self._index(vertex))

    def move_city(self, city: Label, *coordinates: float) -> None:
        """Takes coordinates as `Tsp.from_coordinates` does. Stored tours keep their order."""
        move(self._colony, self._index(city), coordinates)

    def set_environment(
        self,
        kind: str | None,
        *,
        magnitude: float | None = None,
        period: int | None = None,
        seed: int | None = None,
    ) -> None:
        """Changes the problem at random now, and again after every `period` evaluations.

        The kind is "weights", "cities" or "relabel", and `magnitude` the share that changes. The
        changes follow from `seed` alone, which is by default the simulation's. None ends them.
        """
        set_environment(self._colony, kind, magnitude, period, seed)

    def measure(self, name: str) -> float | None:
        """offline_performance, best_before_change, robustness or branching; None if not yet."""
        return measure(self._colony, name)
