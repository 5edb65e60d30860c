"""A colony on a problem, to be run, watched and disturbed."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from acosim._base import checks
from acosim._base.errors import BusyError, InputWarning
from acosim._colony import saving, stops
from acosim._colony.callbacks import CallbackMethods
from acosim._colony.changes import ChangeMethods
from acosim._colony.colony import Callback, Colony, Ending
from acosim._colony.noise import CostMethods
from acosim._colony.settings import Choice, find, settings_for
from acosim._colony.trails import TrailMethods
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Simulation(CallbackMethods, ChangeMethods, CostMethods, TrailMethods):
    """One algorithm at work on a graph or a tour problem. Vertices go by their labels.

    λ-MMAS (`mmas` on a graph) keeps a path for every vertex. Every other algorithm keeps one
    solution: a tour, or a path from `source`. `parameters` are those of `aco algorithms`.

    A copy or an unpickled simulation goes on exactly as its original, but has no callbacks.
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(
        self,
        problem: Instance,
        algorithm: Choice = "mmas",
        *,
        engine: str = "fast",
        seed: int | None = None,
        threads: int | None = None,
        source: Label = None,
        **parameters: Any,
    ) -> None:
        asked = problem_for(problem)
        start = None if source is None else asked.labels.index(source)
        settings = settings_for(find(algorithm), asked, engine, start, parameters)
        self._colony = Colony(asked, settings, checks.seed(seed), threads)

    # ---- Settings ----

    if not TYPE_CHECKING:  # which would take it for leave to set any attribute

        def __setattr__(self, name: str, value: object) -> None:
            if "_colony" in vars(self) and not hasattr(getattr(type(self), name, None), "__set__"):
                _warn_if_setting(self._colony, name)
            super().__setattr__(name, value)

    @property
    def problem(self) -> Instance:
        """As given, or with the arcs and cities that it has now. It has no changed weights."""
        given: Instance = self._colony.problem.given
        return given

    @property
    def algorithm(self) -> str:
        return self._colony.settings.algorithm

    @property
    def parameters(self) -> dict[str, Any]:
        return dict(self._colony.settings.parameters)

    @property
    def seed(self) -> int:
        return self._colony.seed

    @property
    def source(self) -> Any:
        source = self._colony.settings.source
        return None if source is None else self._colony.problem.labels[source]

    @property
    def keeps_all_paths(self) -> bool:
        """Whether the algorithm is λ-MMAS with ants from every vertex."""
        return self._colony.keeps_all_paths

    def set_algorithm(
        self,
        algorithm: Choice,
        *,
        engine: str | None = None,
        source: Label = None,
        **parameters: Any,
    ) -> None:
        """Starts a fresh colony. Weights, counters, callbacks and stop rules stay."""
        self._colony.set_algorithm(
            find(algorithm), engine, self._optional_index(source), parameters
        )

    def configure(self, **parameters: Any) -> None:
        """Changes ants, rho, tau_min, tau_max, best_so_far, reevaluate, accept_ties or a user's
        rule's own parameters, and keeps what was learnt."""
        self._colony.configure(parameters)

    def set_seed(self, seed: int) -> None:
        """Restarts the random streams."""
        self._colony.set_seed(checks.seed(seed))

    def set_threads(self, threads: int) -> None:
        self._colony.set_threads(threads)

    # ---- Running ----

    def run(
        self,
        iterations: int | None = None,
        *,
        evaluations: int | None = None,
        time_limit: float | None = None,
        progress: Callback | None = None,
    ) -> Ending:
        """Runs until `stop` is called, a stop rule holds or a limit is reached, and says which.

        Limits count from this call, and that on evaluations is rounded up to whole iterations.
        `progress` is called about twenty times a second.
        """
        return self._colony.run(iterations, evaluations, time_limit, progress)

    def stop(self) -> None:
        """Ends the run, or the next one, as soon as any running callback returns.

        This alone may be called from another thread.
        """
        self._colony.core.stop_requested = True

    def stop_when(self, rule: str | None, *arguments: Any) -> None:
        """Adds a stop rule, or with None clears them all. Any one of them ends a run.

        - "shortest": every path that the algorithm keeps is shortest
        - "pheromone", tail, head, low, high: that arc's pheromone is outside [low, high]
        - "iteration", count: that many iterations are done
        - "evaluations", count: that many ants have been sent
        - "stagnation", count: no stored solution has changed for that many
        - "cost", target: the tour, or the source's path, costs no more than that
        """
        indexed = (
            self._index(argument) if stops.names_a_vertex(rule, position) else argument
            for position, argument in enumerate(arguments)
        )
        self._colony.stop_when(rule, *indexed)

    @property
    def iteration(self) -> int:
        return self._colony.core.iteration()

    @property
    def evaluations(self) -> int:
        """Ants sent so far, counting those that the fast engine had no need to walk."""
        return self._colony.core.counters()["evaluations"]

    @property
    def steps(self) -> int:
        """Arcs that ants have really walked."""
        return self._colony.core.counters()["steps"]

    @property
    def statistics(self) -> dict[str, float]:
        """Of a search: iteration_cost, mean_cost, and its rule's own, such as temperature."""
        return self._colony.statistics()

    # ---- Arcs ----

    def arc_weight(self, tail: Label, head: Label) -> float | None:
        return self._colony.core.weight(self._index(tail), self._index(head))

    def set_arc_weight(self, tail: Label, head: Label, weight: float) -> None:
        """inf closes the arc. On a symmetric tour problem this sets both directions."""
        self._colony.set_weight(self._index(tail), self._index(head), weight)

    def set_weight_schedule(
        self, period: int, weight_sets: Iterable[Iterable[Sequence[Any]]]
    ) -> None:
        """Cycles through sets of (tail, head, weight), each for `period` iterations.

        The first applies now. Callbacks at the end of a period still see that period's weights.
        """
        indexed = (
            ((self._index(tail), self._index(head), weight) for tail, head, weight in changes)
            for changes in weight_sets
        )
        self._colony.set_schedule(period, indexed)

    def pheromone(self, tail: Label, head: Label) -> float | None:
        return self._colony.core.pheromone(self._index(tail), self._index(head))

    def set_pheromone(self, tail: Label, head: Label, value: float) -> None:
        """λ-MMAS clamps the value to its bounds."""
        self._colony.set_pheromone(self._index(tail), self._index(head), value)

    # ---- Solutions ----

    def cost(self, vertex: Label = None) -> float:
        """Of a vertex's path, or the tour; inf if none is complete. Under noise, the expected."""
        return self._colony.cost(self._optional_index(vertex))

    def path(self, vertex: Label = None) -> NDArray[Any]:
        """The vertices of the stored path: empty if none. In λ-MMAS it may be a dead end."""
        self._colony.problem.require("path")
        return self._colony.problem.labels.array(
            self._colony.solution(self._optional_index(vertex))
        )

    def tour(self) -> NDArray[Any]:
        """The cities of the best tour, each once: empty if none has been found."""
        self._colony.problem.require("tour")
        return self._colony.problem.labels.array(self._colony.solution())

    # ---- Ground truth ----

    def shortest_distance(self, vertex: Label) -> float:
        """The exact distance under the current weights; inf if there is no path."""
        return self._colony.distance(self._index(vertex))

    def is_shortest(self, vertex: Label = None) -> bool:
        """Whether the stored path is shortest. A vertex that has none to find counts as right."""
        return self._colony.is_shortest(self._optional_index(vertex))

    def count_shortest(self) -> int:
        """How many vertices, the destination aside, hold a shortest path."""
        return self._colony.count_shortest()

    # ---- Copies ----

    def __copy__(self) -> Simulation:
        """It shares only the problem, which cannot change."""
        twin = object.__new__(type(self))
        colony = saving.copied(self._colony, self.problem, {id(self): twin})
        vars(twin).update(vars(self), _colony=colony)
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Simulation:
        twin = memo[id(self)] = object.__new__(type(self))
        twin._colony = saving.copied(self._colony, copy.deepcopy(self.problem, memo), memo)
        vars(twin).update(copy.deepcopy(self._attributes(), memo))
        return twin

    def __reduce_ex__(self, protocol: Any) -> Any:
        return saving.for_any_numpy(self, super().__reduce_ex__(protocol))

    def __getstate__(self) -> dict[str, Any]:
        attributes = self._attributes()
        return saving.saved(self._colony) | ({"attributes": attributes} if attributes else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        if isinstance(state, dict) and "attributes" in state:
            state = dict(state)
            vars(self).update(state.pop("attributes"))
        self._colony = saving.loaded(state)

    def _attributes(self) -> dict[str, Any]:
        """Those that a user or a subclass has added."""
        return {name: value for name, value in vars(self).items() if name != "_colony"}

    def __repr__(self) -> str:
        try:
            when = f"at iteration {self.iteration:,}"
        except BusyError:
            when = "running"
        start = "" if self.source is None else f" from {self.source!r}"
        return (
            f"<Simulation of {self.algorithm}{start}, seed {self.seed}, {when},"
            f" on {self.problem!r}>"
        )


def _warn_if_setting(colony: Colony, name: str) -> None:
    if name == "threads":
        advice = "Call set_threads"
    elif name in colony.tunable and name in colony.settings.parameters:
        advice = f"Call configure({name}=...)"
    elif name in colony.settings.parameters or name == "engine":
        advice = f"configure cannot change it either, so call set_algorithm(..., {name}=...)"
    else:
        return
    message = f"setting the attribute {name} does not change the simulation. {advice}"
    warnings.warn(message, InputWarning, stacklevel=3)


def simulation_of(colony: Colony) -> Simulation:
    simulation = object.__new__(Simulation)
    simulation._colony = colony
    return simulation


def colony_of(simulation: Simulation) -> Colony:
    return simulation._colony
