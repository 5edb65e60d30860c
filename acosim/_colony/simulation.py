"""A colony on a problem, to be run, watched and disturbed."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from acosim._base import checks
from acosim._base.errors import BusyError, InputWarning
from acosim._colony import saving, stops
from acosim._colony.callbacks import CallbackMethods
from acosim._colony.changes import ChangeMethods
from acosim._colony.colony import Colony
from acosim._colony.noise import CostMethods
from acosim._colony.rule import LuaRule, Rule
from acosim._colony.settings import find, settings_for
from acosim._colony.trails import TrailMethods
from acosim._problems.graph import Graph
from acosim._problems.kinds import problem_for
from acosim._problems.labels import Label
from acosim._problems.tsp import Tsp

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Simulation(CallbackMethods, ChangeMethods, CostMethods, TrailMethods):
    """A colony on a graph or a tour problem, which you can run, watch and change.

    λ-MMAS (`mmas` on a graph) stores a path for every vertex. Every other algorithm is a search,
    and stores one solution: a tour, or a path from `source`.

    You name vertices by their labels, which are the names in their file. The arrays that you get
    are copies, so changing one does not change the simulation.

    `copy.copy`, `copy.deepcopy` and `pickle` give an independent simulation that continues exactly
    as the original would. The copy has no callbacks.

    Args:
        problem: The graph or the tour problem.
        algorithm: The name of an algorithm, a subclass of `Rule`, or a result of `read_rules`. `aco
            algorithms` lists the names.
        engine: The engine of λ-MMAS, "fast" or "thesis". The "thesis" engine walks every step of
            every ant.
        seed: The same seed gives the same run. By default acosim draws a seed.
        threads: The number of threads. The default is one for each core. The "thesis" engine gets
            one thread by default, because with more its runs cannot be replayed from the seed.
        source: The vertex where the ants of a search start. A search on a graph needs one.
        **parameters: The parameters of the algorithm, such as `ants=4` and `rho=0.1`. `aco
            algorithms` lists them.

    Example:
        ```python
        import acosim

        graph = acosim.read(acosim.bundled("graphs/germany50.wf"))
        sim = acosim.Simulation(graph, ants=4, rho=0.1, tau_min=0.02, seed=1)
        sim.stop_when("shortest")
        sim.run()
        print(sim.iteration, sim.path("Passau"), sim.cost("Passau"))
        ```
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(
        self,
        problem: Graph | Tsp,
        algorithm: str | type[Rule] | LuaRule = "mmas",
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

    if not TYPE_CHECKING:  # A type checker that saw this method would accept any attribute.

        def __setattr__(self, name: str, value: object) -> None:
            if "_colony" in vars(self) and not hasattr(getattr(type(self), name, None), "__set__"):
                _warn_if_setting(self._colony, name)
            super().__setattr__(name, value)

    @property
    def problem(self) -> Graph | Tsp:
        """The graph or the tour problem.

        If you add or remove arcs or move cities, this becomes a new object with the new shape. It
        does not show changed weights, which are in `weights`.
        """
        given: Graph | Tsp = self._colony.problem.given
        return given

    @property
    def algorithm(self) -> str:
        """The name of the algorithm."""
        return self._colony.settings.algorithm

    @property
    def parameters(self) -> dict[str, Any]:
        """A copy of all the algorithm's parameters. To change one, call `configure`."""
        return dict(self._colony.settings.parameters)

    @property
    def seed(self) -> int:
        """The seed that you gave, or that acosim drew."""
        return self._colony.seed

    @property
    def source(self) -> Label:
        """The label of the source, or None if there is no source."""
        source = self._colony.settings.source
        return None if source is None else self._colony.problem.labels[source]

    @property
    def keeps_all_paths(self) -> bool:
        """Whether the algorithm is λ-MMAS with ants from every vertex."""
        return self._colony.keeps_all_paths

    def set_algorithm(
        self,
        algorithm: str | type[Rule] | LuaRule,
        *,
        engine: str | None = None,
        source: Label = None,
        **parameters: Any,
    ) -> None:
        """Starts a fresh colony with fresh pheromones.

        The weights, the counters, the callbacks and the stop rules stay as they are.

        Args:
            algorithm: The name of an algorithm, a subclass of `Rule`, or a result of `read_rules`.
            engine: "fast" or "thesis". By default the engine stays the same.
            source: The new source. By default the source stays the same.
            **parameters: The parameters of the new algorithm. Any that you leave out get their
                defaults, not their earlier values.
        """
        self._colony.set_algorithm(
            find(algorithm), engine, self._optional_index(source), parameters
        )

    def configure(self, **parameters: Any) -> None:
        """Changes parameters, and keeps the pheromones and the stored solutions.

        Args:
            **parameters: New values for `ants`, `rho`, `tau_min`, `tau_max`, `best_so_far`,
                `reevaluate`, `accept_ties`, or the parameters that your own rule adds. To change
                any other parameter, call `set_algorithm`.
        """
        self._colony.configure(parameters)

    def set_seed(self, seed: int) -> None:
        """Restarts the random numbers. Use it to give each copy of a colony a different future.

        Args:
            seed: The new seed.
        """
        self._colony.set_seed(checks.seed(seed))

    def set_threads(self, threads: int) -> None:
        """Changes the number of threads for the following iterations.

        Args:
            threads: The number of threads.
        """
        self._colony.set_threads(threads)

    # ---- Running ----

    def run(
        self,
        iterations: int | None = None,
        *,
        evaluations: int | None = None,
        time_limit: float | None = None,
        progress: Callable[[], object] | None = None,
    ) -> Literal["stopped", "rule", "limit"]:
        """Runs until a limit is reached, a stop rule holds, or `stop` is called.

        The limits count from this call. A run needs a limit, a stop rule or a callback, or it could
        never end. It releases the GIL, so simulations in different threads run in parallel.

        Ctrl-C, `stop` and the time limit take effect between iterations, so the next run continues
        exactly. The exception is an iteration that lasts over a quarter of a second, which is cut
        short. It keeps the solutions that it found, but it updates no pheromones at its end and is
        not counted.

        Args:
            iterations: The most iterations to run.
            evaluations: The most ants to send. This is rounded up to whole iterations.
            time_limit: The most seconds to run.
            progress: A function without arguments, which is called about twenty times a second.

        Returns:
            Why the run ended: "limit", "rule" for a stop rule, or "stopped" for `stop`.
        """
        return self._colony.run(iterations, evaluations, time_limit, progress)

    def stop(self) -> None:
        """Ends the run as soon as the current callback returns.

        If the simulation is not running, this ends its next run. It is the only method that another
        thread may call during a run.
        """
        self._colony.core.stop_requested = True

    def stop_when(self, rule: str | None, *arguments: Any) -> None:
        """Adds a stop rule. A run ends as soon as any one of its stop rules holds.

        | Call | The run ends when |
        |---|---|
        | `stop_when("shortest")` | Every stored path is a shortest path |
        | `stop_when("cost", target)` | The tour, or the source's path, costs at most `target` |
        | `stop_when("iteration", count)` | `count` iterations have been done in all |
        | `stop_when("evaluations", count)` | `count` ants have been sent in all |
        | `stop_when("stagnation", count)` | No stored solution changed for `count` iterations |
        | `stop_when("pheromone", tail, head, low, high)` | The arc's pheromone leaves that range |

        Args:
            rule: The name of the stop rule. None removes all stop rules.
            *arguments: The values that the table shows after the name.
        """
        indexed = (
            self._index(argument) if stops.names_a_vertex(rule, position) else argument
            for position, argument in enumerate(arguments)
        )
        self._colony.stop_when(rule, *indexed)

    @property
    def iteration(self) -> int:
        """The number of iterations done so far."""
        return self._colony.core.iteration()

    @property
    def evaluations(self) -> int:
        """The number of ants sent so far, including those that the fast engine could skip."""
        return self._colony.core.counters()["evaluations"]

    @property
    def steps(self) -> int:
        """The number of arcs that ants have really walked so far."""
        return self._colony.core.counters()["steps"]

    @property
    def statistics(self) -> dict[str, float]:
        """Figures about the last iteration of a search.

        "iteration_cost" is the cost of its best ant, and "mean_cost" is the mean over its ants.
        `ceas` adds "temperature", and `entropy-acs` adds "entropy" and "beta".
        """
        return self._colony.statistics()

    # ---- Arcs ----

    def arc_weight(self, tail: Label, head: Label) -> float | None:
        """Returns the current weight of an arc, or None if there is no such arc.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
        """
        return self._colony.core.weight(self._index(tail), self._index(head))

    def set_arc_weight(self, tail: Label, head: Label, weight: float) -> None:
        """Changes the weight of an arc. On a symmetric tour problem it changes both directions.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
            weight: The new weight. `math.inf` closes the arc.
        """
        self._colony.set_weight(self._index(tail), self._index(head), weight)

    def set_weight_schedule(
        self, period: int, weight_sets: Iterable[Iterable[Sequence[Any]]]
    ) -> None:
        """Makes weights change in a cycle, without any callback.

        The first set of weights applies at once. A callback at the end of a period still sees the
        weights of that period.

        Args:
            period: The number of iterations for which each set applies.
            weight_sets: The sets of weights. Each set is a list of (tail, head, weight).
        """
        indexed = (
            ((self._index(tail), self._index(head), weight) for tail, head, weight in changes)
            for changes in weight_sets
        )
        self._colony.set_schedule(period, indexed)

    def pheromone(self, tail: Label, head: Label) -> float | None:
        """Returns the pheromone on an arc, or None if there is no such arc.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
        """
        return self._colony.core.pheromone(self._index(tail), self._index(head))

    def set_pheromone(self, tail: Label, head: Label, value: float) -> None:
        """Changes the pheromone on an arc.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
            value: The new pheromone. λ-MMAS clamps it between `tau_min` and `tau_max`.
        """
        self._colony.set_pheromone(self._index(tail), self._index(head), value)

    # ---- Solutions ----

    def cost(self, vertex: Label = None) -> float:
        """Returns the cost of a stored path or of the best tour.

        The cost is `math.inf` if there is no complete solution yet. Under noise it is the expected
        cost.

        Args:
            vertex: The vertex whose stored path you mean. Leave it out for the source, or for a
                tour.
        """
        return self._colony.cost(self._optional_index(vertex))

    def path(self, vertex: Label = None) -> NDArray[Any]:
        """Returns the labels along a stored path, or an empty array if there is no path yet.

        In λ-MMAS a stored path may stop at a dead end. Its `cost` is then infinite.

        Args:
            vertex: The vertex whose stored path you mean. Leave it out for the source.
        """
        self._colony.problem.require("path")
        return self._colony.problem.labels.array(
            self._colony.solution(self._optional_index(vertex))
        )

    def tour(self) -> NDArray[Any]:
        """Returns the labels along the best tour, or an empty array if there is no tour yet.

        Each city appears once, so the first city is not repeated at the end.
        """
        self._colony.problem.require("tour")
        return self._colony.problem.labels.array(self._colony.solution())

    # ---- Ground truth ----

    def shortest_distance(self, vertex: Label) -> float:
        """Returns the exact distance to the destination under the current weights.

        The distance is `math.inf` if there is no path. The ants play no part in computing it.

        Args:
            vertex: The vertex to measure from.
        """
        return self._colony.distance(self._index(vertex))

    def is_shortest(self, vertex: Label = None) -> bool:
        """Returns whether a stored path is a shortest path.

        The answer is also True for a vertex that cannot reach the destination.

        Args:
            vertex: The vertex whose stored path you mean. Leave it out for the source.
        """
        return self._colony.is_shortest(self._optional_index(vertex))

    def count_shortest(self) -> int:
        """Returns the number of vertices for which `is_shortest` is true, in λ-MMAS.

        The destination is not counted.
        """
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
