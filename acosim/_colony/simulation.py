"""A colony on a problem, to be run, watched and disturbed.

`Simulation` is what users of Python hold. It turns their labels into indices and passes each call
to its `Colony`, which checks the arguments and calls the core. Lua scripts call the same `Colony`,
so both languages get the same checks and messages.
"""

from __future__ import annotations

import copy
import warnings
import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from acosim._base import checks, limits
from acosim._base.errors import BusyError, InputError, InputWarning
from acosim._colony import blocking, noise, saving, stops
from acosim._colony.colony import Colony
from acosim._colony.listeners import EVENTS
from acosim._colony.rule import LuaRule, Rule, find
from acosim._colony.settings import settings_for, tunable
from acosim._problems.functions import Functions
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray


class Simulation:
    """A colony on a problem, which you can run, watch and change.

    λ-MMAS (`mmas` on a graph) stores a path for every vertex. Every other algorithm is a search,
    and stores one solution: a tour, an assignment, or a path from `source`.

    You name vertices by their labels, which are the names in their file. The arrays that you get
    are copies, so changing one does not change the simulation.

    `copy.copy`, `copy.deepcopy` and `pickle` give an independent simulation that continues exactly
    as the original would. The copy has no callbacks.

    Args:
        problem: The problem, such as a `Graph` or a `Tsp`.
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
        problem: Instance,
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

    def _index(self, label: Label) -> int:
        return self._colony.problem.labels.index(label)

    def _optional_index(self, label: Label) -> int | None:
        return None if label is None else self._index(label)

    # ---- Settings ----

    if not TYPE_CHECKING:  # A type checker that saw this method would accept any attribute.

        def __setattr__(self, name: str, value: object) -> None:
            if "_colony" in vars(self) and not hasattr(getattr(type(self), name, None), "__set__"):
                _warn_if_setting(self._colony, name)
            super().__setattr__(name, value)

    @property
    def problem(self) -> Instance:
        """The problem.

        If you add or remove arcs, move cities or change demands, this becomes a new object that
        shows it. It does not show changed weights, which are in `weights`.
        """
        given: Instance = self._colony.problem.given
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
        self._colony.seed_was_read = True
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
            **parameters: New values, such as `beta=5`. To change `candidates`, `local_search`,
                `focus`, `starts`, `sharing`, `population`, `memory`, `approximation`, `dead_ends`
                or `heuristic`, call `set_algorithm`.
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
        | `stop_when("cost", target)` | The stored solution costs `target`, or is better |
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
        """The number of ants sent so far, including those that the fast engine could skip.

        On a problem of your own, each solution that local search tries counts too.
        """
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

    # ---- Callbacks ----

    def on_path_update(self, callback: Callable[[], object] | None) -> None:
        """Calls a function after each iteration that changed a stored path or the best tour.

        Args:
            callback: A function without arguments. It replaces the one that this method set before.
                None removes it.
        """
        self._set_callback("path_update", callback)

    def on_iteration(self, interval: int, callback: Callable[[], object] | None) -> None:
        """Calls a function at regular intervals.

        Args:
            interval: The function is called after each iteration whose number is a multiple of
                this.
            callback: A function without arguments. It replaces the one that this method set before.
                None removes it.

        Example:
            ```python
            import acosim

            sim = acosim.Simulation(acosim.generate("cities", n=30, seed=1), "as", seed=1)
            sim.on_iteration(10, lambda: print(sim.iteration, sim.cost()))
            sim.run(50)
            ```
        """
        self._set_callback("iteration", callback, interval)

    def on_change(self, callback: Callable[[], object] | None) -> None:
        """Calls a function before the first iteration after each change of the problem.

        Args:
            callback: A function without arguments. It replaces the one that this method set before.
                None removes it.
        """
        self._set_callback("change", callback)

    def add_callback(self, event: str, callback: Callable[[], object], interval: int = 1) -> int:
        """Adds a callback, and keeps the other callbacks of that event.

        Callbacks are called in the order in which they were added.

        Args:
            event: "path_update", "iteration" or "change". `on_path_update`, `on_iteration` and
                `on_change` say when each one happens.
            callback: A function without arguments.
            interval: For "iteration", the number of iterations between calls.

        Returns:
            A handle for `remove_callback`.
        """
        event = checks.one_of(event, "the event", EVENTS)
        if interval != 1 and event != "iteration":
            raise InputError(f"an interval has no meaning for the event {event}")
        if callback is None:
            raise InputError("a callback must be a function, not None")
        self._colony.core.check_turn()
        handle = self._colony.listeners.add(event, _callable(callback), _interval(interval))
        _connect(self._colony, event)
        return handle

    def remove_callback(self, handle: int) -> None:
        """Removes a callback that `add_callback` added.

        Args:
            handle: The number that `add_callback` returned.
        """
        self._colony.core.check_turn()
        _connect(self._colony, self._colony.listeners.remove(handle))

    def _set_callback(
        self, event: str, callback: Callable[[], object] | None, interval: int = 1
    ) -> None:
        self._colony.core.check_turn()
        self._colony.listeners.set(event, _callable(callback), _interval(interval))
        _connect(self._colony, event)

    # ---- Changes of the problem ----

    def add_arc(self, tail: Label, head: Label, weight: float) -> None:
        """Adds an arc to the graph.

        In λ-MMAS its pheromone starts at `tau_min`. In a search it starts at the value that an arc
        would have by now if no ant had used it.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
            weight: The weight of the arc.
        """
        self._colony.add_arc(self._index(tail), self._index(head), weight)

    def remove_arc(self, tail: Label, head: Label) -> None:
        """Removes an arc from the graph. The colony forgets the stored paths that use it.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
        """
        self._colony.remove_arc(self._index(tail), self._index(head))

    def add_vertex(self, label: Label = None) -> Label:
        """Adds a vertex without arcs to the graph, and returns its label.

        Args:
            label: The label of the new vertex. The default is an unused number.
        """
        index = self._colony.add_vertex(label)
        return self._colony.problem.labels[index]

    def remove_vertex(self, vertex: Label) -> None:
        """Removes all arcs into and out of a vertex.

        The vertex keeps its label, so you can give it new arcs later.

        Args:
            vertex: The label of the vertex.
        """
        self._colony.isolate(self._index(vertex))

    def block(self, *cells: Label) -> None:
        """Blocks cells of a map. The steps into them, out of them and around their corners close.

        Args:
            *cells: An (x, y) for each cell, as in `sim.block((3, 7), (4, 7))`.
        """
        blocking.set_blocked(self._colony, cells, True)

    def free(self, *cells: Label) -> None:
        """Frees cells of a map, whether `block` has blocked them or they were walls from the start.

        Args:
            *cells: An (x, y) for each cell.
        """
        blocking.set_blocked(self._colony, cells, False)

    def demand(self, customer: Label) -> float:
        """Returns the current demand of a customer in vehicle routing.

        Args:
            customer: The label of the customer.
        """
        return self._colony.core.demand(self._index(customer))

    def set_demand(self, customer: Label, demand: float) -> None:
        """Changes a customer's demand.

        If the best routes then overload a vehicle, `cost` is infinite and `routes` is empty until
        the ants find others.

        Args:
            customer: The label of the customer.
            demand: The new demand, from 0 to the capacity.
        """
        self._colony.set_demand(self._index(customer), demand)

    def move_city(self, city: Label, *coordinates: float) -> None:
        """Moves a city, or a place in vehicle routing. Stored solutions keep their order.

        Args:
            city: The label of the city.
            *coordinates: The new coordinates, in the order that `Tsp.from_coordinates` takes.
        """
        self._colony.move(self._index(city), coordinates)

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
        self._colony.set_environment(kind, magnitude, period, seed)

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
        return self._colony.measure(name)

    # ---- Noise and cost functions ----

    def set_noise(self, kind: str | None, **parameters: Any) -> None:
        """Makes the costs that the ants see noisy.

        Each time a walk is costed, each arc counts as its weight times 1 + η. The random number η
        is drawn afresh every time. If the cost is no sum of weights, as for an assignment, then one
        η multiplies the whole cost.

        | Kind | Parameters of η |
        |---|---|
        | "uniform" | `low`, `high` |
        | "normal" | `sd` |
        | "gamma" | `shape`, `scale` |
        | "discrete" | `values`, `probabilities` |

        Args:
            kind: The distribution of η. None removes the noise.
            **parameters: The parameters in the table. With `correlated=True`, all arcs of a walk
                share one η.
        """
        noise.set_noise(self._colony, None, kind, parameters)

    def set_arc_noise(self, tail: Label, head: Label, kind: str | None, **parameters: Any) -> None:
        """Gives one arc its own noise, in place of the noise of `set_noise`.

        Args:
            tail: The vertex that the arc leaves.
            head: The vertex that the arc leads to.
            kind: A distribution, as for `set_noise`. None removes the arc's own noise.
            **parameters: The parameters of the distribution, as for `set_noise`.
        """
        noise.set_noise(self._colony, (self._index(tail), self._index(head)), kind, parameters)

    def set_cost_function(self, function: Callable[[Any], float] | None) -> None:
        """Replaces the sum of the weights by your own cost. The stored solutions are forgotten.

        The heuristic and local search still use the weights.

        Args:
            function: A function that gets the list of labels along a complete walk, and returns its
                cost. On other problems than graphs and tours it gets the solution as an array. None
                restores the problem's own cost.
        """
        if function is not None and not callable(function):
            raise InputError(f"a cost function must be a function or None, not {function!r}")
        noise.set_cost_function(self._colony, None if function is None else Functions(function))

    def changed(self) -> None:
        """Says that your cost function, or `allowed`, now gives other answers.

        The colony keeps its pheromones, and costs its stored solutions again. It forgets those that
        are no longer allowed. The measures and `on_change` count this as a change of the problem.
        """
        self._colony.note_changed_functions()

    def seen_cost(self, vertex: Label = None) -> float:
        """Returns the noisy cost that the colony last drew for a stored solution.

        `cost` returns the expected cost instead.

        Args:
            vertex: The vertex whose stored path you mean. Leave it out for the source, or for a
                tour.
        """
        colony = self._colony
        return colony.core.seen_cost(colony.kept(self._optional_index(vertex)))

    # ---- Many arcs at once ----

    @property
    def pheromones(self) -> NDArray[float64]:
        """A copy of all pheromones.

        On a graph there is one value for each arc, in the order of `Graph.arcs`. On a tour problem
        it is a matrix, whose rows and columns follow `Tsp.labels`. On any other problem it is the
        table of trails that the problem's class describes.
        """
        return self._table(pheromones=True)

    @property
    def weights(self) -> NDArray[float64]:
        """A copy of the current weights, in the same layout as `pheromones`."""
        return self._table(pheromones=False)

    def _table(self, pheromones: bool) -> NDArray[Any]:
        self._colony.problem.check_table("pheromones" if pheromones else "weights")
        return self._colony.problem.by_arc(self._colony.core.table(pheromones))

    def set_pheromones(self, values: ArrayLike) -> None:
        """Changes all pheromones at once. λ-MMAS clamps them between `tau_min` and `tau_max`.

        Args:
            values: An array in the same layout as `pheromones`.
        """
        import numpy as np

        colony, traits = self._colony, self._colony.settings.traits
        colony.check_settable()
        colony.problem.check_all_trails(colony.settings.parameters)
        symmetric = not (traits.directed or colony.problem.has_directed_trails)
        low = -limits.PHEROMONE if traits.exponential else 0
        values = colony.problem.checked_by_arc(
            values, "pheromones", low, limits.PHEROMONE, symmetric
        )
        if values.size:  # most edges of a tour share one trail, and had better go on doing so
            colony.fill(np.sort(values)[values.size // 2])
        colony.core.set_table(True, values)

    def set_weights(self, values: ArrayLike) -> None:
        """Changes all weights at once. If any value is refused, no weight changes.

        Args:
            values: An array in the same layout as `weights`.
        """
        self._colony.set_weights(values)

    def set_heuristic(self, values: ArrayLike | None) -> None:
        """Replaces the heuristic η, which is 1/weight by default.

        Args:
            values: An array in the same layout as `pheromones`. None restores the built-in
                heuristic, or that of your own problem.
        """
        if values is None:
            self._colony.core.set_heuristic(None)
            return
        self._colony.check_takes_heuristic()
        self._colony.core.set_heuristic(self._colony.problem.heuristic_for_core(values))

    def evaporate(self, rho: float) -> None:
        """Multiplies every pheromone by 1 - `rho`.

        Args:
            rho: The share that evaporates, from 0 to 1.
        """
        self._colony.evaporate(rho)

    def fill_pheromones(self, value: float) -> None:
        """Sets every pheromone to the same value.

        Args:
            value: The new pheromone.
        """
        self._colony.fill(value)

    def clamp_pheromones(self, low: float, high: float) -> None:
        """Moves every pheromone into a range, once.

        Args:
            low: Smaller pheromones are raised to this value.
            high: Larger pheromones are lowered to this value.
        """
        self._colony.clamp(low, high)

    def deposit(self, vertices: Iterable[Label], amount: float) -> None:
        """Adds pheromone to the trails of a solution. This works in a search, but not in λ-MMAS.

        An arc that has no trail of its own gets nothing.

        Args:
            vertices: The solution, in the form that `solution` returns.
            amount: The pheromone to add to each arc.
        """
        vertices = self._colony.problem.flattened(vertices, self._colony.problem.labels)
        self._colony.deposit([self._index(vertex) for vertex in vertices], amount)

    def offer(self, solution: Iterable[Label]) -> bool:
        """Hands a search a solution from elsewhere, which becomes its best if it is better.

        The first ant of the next iteration then walks it again, so the colony learns from it.

        Args:
            solution: The solution, in the form that the method `solution` returns. It is checked.

        Returns:
            Whether it has become the best solution.
        """
        problem = self._colony.problem
        return self._colony.offer(problem.indices_of(problem.as_list(solution)))

    def ants(self) -> list[tuple[float, list[Label]]]:
        """Returns the ants that arrived in the last iteration of a search, best first.

        Returns:
            A pair for each ant: its cost, and the labels along its walk.
        """
        colony = self._colony
        colony.check_search("listing ants")
        costs, rows, width = colony.core.ants(1, colony.core.count_ants())
        walks = (rows[i * width : (i + 1) * width] for i in range(len(costs)))
        labels = colony.problem.labels
        return [
            (cost, [labels[v] for v in walk if v >= 0])
            for cost, walk in zip(costs, walks, strict=True)
        ]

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

    def solution(self) -> NDArray[Any]:
        """Returns the best solution on any kind of problem, or an empty array if there is none yet.

        That is the `tour`, the `path` from the source, or what the problem's class describes.
        """
        return self._colony.problem.labels.array(self._colony.solution())

    def routes(self) -> list[list[Label]]:
        """Returns the labels of the customers along each route of the best solution."""
        problem = self._colony.problem
        problem.require("routes")
        found = problem.routes_of(self._colony.solution()) or []
        return [[problem.labels[customer] for customer in route] for route in found]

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
        return self.solution()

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


def _callable(callback: Callable[[], object] | None) -> Callable[[], object] | None:
    if callback is not None and not callable(callback):
        raise InputError(f"a callback must be a function or None, not {callback!r}")
    return callback


def _interval(interval: int) -> int:
    return checks.whole(interval, "the interval", 1, limits.ITERATIONS)


def _connect(colony: Colony, event: str) -> None:
    listeners, weak = colony.listeners.of(event), weakref.proxy(colony)

    def call_all() -> None:
        """None starts after `stop`, or once it has been removed."""
        for handle, (_, interval, function) in listeners.items():
            if handle in weak.listeners and weak.core.iteration() % interval == 0:
                function()
                if weak.core.stop_requested:
                    return

    functions: list[Callable[[], Any]] = [each.function for each in listeners.values()]
    colony.listeners.connect(colony.core, event, functions[0] if len(functions) == 1 else call_all)


def _warn_if_setting(colony: Colony, name: str) -> None:
    if name == "threads":
        advice = "Call set_threads"
    elif name in tunable(colony.settings):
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
