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
        raise InputError(
            f"a magnitude of {magnitude:g} is less than one of the cities, so nothing would change."
            f" It must be at least 1/{colony.problem.size}"
        )
    seed = colony.seed if seed is None else checks.seed(seed)
    colony.core.set_environment(kind, magnitude, period, seed)


def measure(colony: Colony, name: str) -> float | None:
    if checks.one_of(name, "the measure", _core.MEASURES) != "branching":
        colony.kept(None)
    return colony.core.measure(name)


class ChangeMethods(Facade):
    def add_arc(self, tail: Label, head: Label, weight: float) -> None:
        """Adds an arc to the graph.

        In λ-MMAS its pheromone starts at `tau_min`. In a search it starts at the value that an arc
        would have by now if no ant had used it.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
            weight: The weight of the arc.
        """
        add_arc(self._colony, self._index(tail), self._index(head), weight)

    def remove_arc(self, tail: Label, head: Label) -> None:
        """Removes an arc from the graph. The colony forgets the stored paths that use it.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
        """
        remove_arc(self._colony, self._index(tail), self._index(head))

    def add_vertex(self, label: Label = None) -> Label:
        """Adds a vertex without arcs to the graph, and returns its label.

        Args:
            label: The label of the new vertex. The default is an unused number.
        """
        index = add_vertex(self._colony, label)
        return self._colony.problem.labels[index]

    def remove_vertex(self, vertex: Label) -> None:
        """Removes all arcs into and out of a vertex.

        The vertex keeps its label, so you can give it new arcs later.

        Args:
            vertex: The label of the vertex.
        """
        isolate(self._colony, self._index(vertex))

    def move_city(self, city: Label, *coordinates: float) -> None:
        """Moves a city of a tour problem. Stored tours keep their order.

        Args:
            city: The label of the city.
            *coordinates: The new coordinates, in the order that `Tsp.from_coordinates` takes.
        """
        move(self._colony, self._index(city), coordinates)

    def set_environment(
        self,
        kind: str | None,
        *,
        magnitude: float | None = None,
        period: int | None = None,
        seed: int | None = None,
    ) -> None:
        """Changes the problem at random now, and again at regular intervals.

        Args:
            kind: "weights" disturbs the weights of arcs. "cities" replaces cities by new ones.
                "relabel" makes cities swap places. None ends the changes.
            magnitude: The share of the arcs or cities that each change affects, from 0 to 1.
            period: The number of evaluations between changes.
            seed: The changes depend only on this seed, so different algorithms can meet the same
                changes. The default is the seed of the simulation.
        """
        set_environment(self._colony, kind, magnitude, period, seed)

    def measure(self, name: str) -> float | None:
        """Returns a measure of how well the colony follows a changing problem.

        - "offline_performance" is the mean cost of the stored solution over all iterations.
        - "best_before_change" is its mean cost at the ends of the periods between changes.
        - "robustness" is the mean ratio of its cost before a change to its cost one iteration
          later. Each ratio counts as at most 1.
        - "branching" is the mean number of arcs out of a vertex that still have much pheromone.

        Args:
            name: The name of the measure.

        Returns:
            The value, or None if the measure has no value yet.
        """
        return measure(self._colony, name)
