"""A simulation whose vertices go by index. `Simulation` puts labels on it; Lua needs none.

Callers see to it that an index is a vertex's. What needs no further check is asked of `core`.
"""

from __future__ import annotations

import contextlib
import math
import numbers
import reprlib
import warnings
import weakref
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, NamedTuple, Protocol

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError, InputWarning
from acosim._colony import stops
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import is_lambda_mmas
from acosim._colony.listeners import Listeners
from acosim._colony.settings import (
    Settings,
    replays_on_any_threads,
    settings_for,
    tuned,
)
from acosim._problems.functions import Functions, shortened
from acosim._problems.labels import Label
from acosim._problems.problem import Problem

Callback = Callable[[], object]
_NO_ANTS = "No ant arrived in this iteration, so `ants` was empty. The rule must allow for that."


class Step(NamedTuple):
    """What an ant has to choose from."""

    ant: int
    so_far: array[int]
    options: array[int]
    pheromones: array[float]
    heuristics: array[float]


class Learner(Protocol):
    """A user's rule at work in one colony."""

    def start(self, colony: Colony) -> None: ...
    def update(self, colony: Colony) -> None: ...
    def on_change(self, colony: Colony) -> None: ...
    def choose(self, colony: Colony, step: Step) -> object: ...
    def improve(self, colony: Colony, solution: array[int]) -> object: ...
    def place(self, hook: str) -> str:
        """Where that hook is, for the start of a message."""

    def reseed(self, colony: Colony) -> None: ...
    def saved(self) -> object:
        """What a copy needs of it."""


def _note_no_ants(error: Exception) -> None:
    if _NO_ANTS in str(error):
        return
    if len(error.args) == 1 and str(error) == error.args[0]:
        error.args = (f"{error}\n  {_NO_ANTS}",)
    else:  # its arguments are more than a message
        vars(error).setdefault("__notes__", []).append(_NO_ANTS)


class EndlessError(InputError):
    """A run has nothing that could end it."""


class Saved(NamedTuple):
    """What a colony goes on from."""

    core: bytes
    learner: Learner | None
    cost_function: Functions | None


class Colony:
    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        seed: int,
        threads: int | None,
        saved: Saved | None = None,
    ) -> None:
        """The problem becomes its own, and follows its changes of shape."""
        self.problem, self.settings, self.seed = problem, settings, seed
        self.stops: list[stops.Stop] = []
        self.listeners = Listeners()
        self.before_new_settings: Callback | None = None
        self.is_being_prepared = False  # by a scenario in Python
        self.seed_was_read = False  # by its user, who may then have drawn random numbers
        self._next_settings: Settings | None = None  # that a hook has asked for
        self.configured_by_rule: set[str] = set()  # the parameters that a hook has changed
        self.blocked: set[int] = set()  # for blocking.py, as are the next two
        self.added_to_map: set[tuple[int, int]] = set()
        self.weights_when_open: dict[tuple[int, int], float] = {}
        if not saved:
            _check_goal(problem, settings)
        self.own_functions = problem.functions(seed)
        self.cost_function = saved.cost_function if saved else None  # in place of the problem's
        self._labels: list[Label] = []  # as a cost function gets them
        functions, state = self._for_core(self.cost_function), saved.core if saved else None
        self.core = _core.Simulation(problem.core, settings.for_core, seed, state, functions)
        problem.follow(self.core)
        self.set_threads(threads)
        if saved:
            self._employ(saved.learner)
        else:
            self.aim()
            self._start_rule(settings.entry.learner and settings.entry.learner())

    # ---- A user's algorithm ----

    def _employ(self, learner: Learner | None) -> None:
        self.learner, hooks = learner, self.settings.entry.hooks
        self._next_settings, self.configured_by_rule = None, set()

        def call(method: Callable[..., Any], *hook: str, wanted: bool = True) -> Any:
            return partial(method, weakref.proxy(self), *hook) if learner and wanted else None

        self.core.set_rule(
            call(Colony._call_hook, "update"),
            call(Colony._call_hook, "on_change"),
            call(Colony._choose, wanted="choose" in hooks),
            call(Colony._improve, wanted="improve" in hooks),
            "update" in hooks,
        )

    def _start_rule(self, learner: Learner | None) -> None:
        self._employ(learner)
        if learner:
            learner.start(self)
            self._take_next_settings()

    def _call_hook(self, hook: str) -> None:
        try:
            if hook in self.settings.entry.hooks:
                getattr(self.learner, hook)(self)
        except Exception as error:
            if hook == "update" and not self.core.count_ants():
                _note_no_ants(error)
            raise
        if self._next_settings:
            self._take_next_settings()

    def _choose(self, *parts: Any) -> int:
        """Returns the position of the option."""
        assert self.learner
        step = Step(*parts)
        chosen: Any = self.learner.choose(self, step)
        if isinstance(chosen, numbers.Real) and not isinstance(chosen, bool):
            with contextlib.suppress(ValueError):
                return step.options.index(chosen)  # type: ignore[arg-type]
        raise InputError(
            f"{self.learner.place('choose')}, the result must be one of the options"
            f" {shortened(step.options)}, not {reprlib.repr(chosen)}"
        )

    def _improve(self, solution: array[int]) -> array[int]:
        assert self.learner
        improved = self.learner.improve(self, solution[:])
        try:
            return self._checked_solution(improved, unchanged=solution)
        except InputError as error:
            raise InputError(f"{self.learner.place('improve')}, {error}") from None

    def _checked_solution(self, given: Any, unchanged: array[int] | None = None) -> array[int]:
        found, last = self.problem.flattened(self.problem.as_list(given)), self.problem.size - 1
        if not all(type(value) is int and 0 <= value <= last for value in found):
            found = [checks.whole(value, "each number of a solution", 0, last) for value in found]
        if unchanged is None or unchanged.tolist() != found:
            found = self.problem.checked_solution(found, self.settings.source, self.own_functions)
        return array("i", found)

    def offer(self, solution: object) -> bool:
        self.check_search("offering a solution")
        return self.core.offer(self._checked_solution(solution))

    # ---- A user's functions ----

    def _for_core(self, cost: Functions | None) -> _core.Functions | None:
        problem, own = self.problem, self.own_functions
        functions = own if cost is None else cost
        if functions is None:
            return None
        if cost and own and own.allowed:  # which may be in the other language
            allowed = own.allowed
            functions = replace(cost, allowed=lambda so_far: allowed(own.argument(so_far)))
        self._labels = list(range(problem.size) if functions.of_script else problem.labels)
        gets_lists = functions.of_script or problem.sums_weights
        labels = self._labels if gets_lists else None
        weak = weakref.proxy(self)  # whose core holds the result
        least = (lambda: weak.least_weight) if problem.sums_weights else None
        return functions.for_core(labels, problem.max_degree, least, cost is not None)

    def set_cost_function(self, cost: Functions | None) -> None:
        self.core.set_functions(self._for_core(cost))
        self.cost_function = cost
        self._doubt_shortcuts()

    def _doubt_shortcuts(self) -> None:
        by_default = "local_search" not in self.settings.given
        cuts = self.settings.parameters.get("local_search") == "shortcut"
        if self.cost_function and cuts and by_default:
            message = (
                "local_search is shortcut by default here, which cuts each path by its weights"
                " before your cost function sees it. Set local_search to none, or to shortcut to"
                " keep it"
            )
            warnings.warn(message, InputWarning, stacklevel=5)

    @property
    def functions_in_use(self) -> list[Functions]:
        return [each for each in (self.cost_function, self.own_functions) if each]

    def note_changed_functions(self) -> None:
        if not self.functions_in_use:
            raise InputError(
                "there is no cost function that could have changed. acosim sees a change of weight"
                " by itself"
            )
        self.core.note_changed_functions()

    # ---- Settings, each kept only if the core takes it ----

    @property
    def keeps_all_paths(self) -> bool:
        return self.settings.traits.all_paths

    @property
    def is_lambda_mmas(self) -> bool:
        return is_lambda_mmas(self.settings.entry, self.problem)

    @property
    def least_weight(self) -> float:
        """The other algorithms divide by costs."""
        return -limits.WEIGHT if self.is_lambda_mmas else 0

    def set_algorithm(
        self,
        entry: Algorithm,
        engine: str | None,
        source: int | None,
        parameters: Mapping[str, Any],
    ) -> None:
        source = self.settings.source if source is None else source
        engine = engine or self.settings.engine
        settings = settings_for(entry, self.problem, engine, source, parameters)
        _check_goal(self.problem, settings)
        learner = entry.learner and entry.learner()
        if self.before_new_settings:
            self.before_new_settings()
        self.core.start(settings.for_core)
        self.settings = settings
        self.set_threads(self.chosen_threads)
        self.renew_stops()
        self.aim()
        self._start_rule(learner)
        self._doubt_shortcuts()

    def aim(self) -> None:
        """Tells a heuristic that needs it how far each vertex is from the goal."""
        if self.settings.aims_at_goal:
            self.core.set_goal(*self.problem.goal(self.core.table(pheromones=False)))

    def configure(self, changes: Mapping[str, Any]) -> None:
        settings = tuned(self.settings, self.problem, changes)
        if self.before_new_settings:
            self.before_new_settings()
        self.core.tune(settings.for_core)
        self.settings = settings

    @property
    def coming_settings(self) -> Settings:
        return self._next_settings or self.settings

    def configure_from_hook(self, changes: Mapping[str, Any]) -> None:
        """Ants that are walking, and pheromones that a hook holds, must not see the change."""
        if self.core.is_held:
            self._next_settings = tuned(self.coming_settings, self.problem, changes)
        else:
            self.configure(changes)
        self.configured_by_rule |= changes.keys()

    def _take_next_settings(self) -> None:
        settings, self._next_settings = self._next_settings, None
        if settings:
            old = self.settings.parameters
            self.configure({k: v for k, v in settings.parameters.items() if v != old[k]})

    def set_seed(self, seed: int) -> None:
        self.core.set_seed(seed)
        self.seed = seed
        if self.own_functions:
            self.own_functions.reseed(seed)
        if self.learner:
            self.learner.reseed(self)

    def set_threads(self, chosen: int | None) -> None:
        """None gives as many as there are cores, or one to an engine that replays only so."""
        if chosen is not None:
            threads = chosen = checks.whole(chosen, "threads", 1, limits.THREADS)
        elif replays_on_any_threads(self.settings.engine):
            threads = min(checks.available_cores(), limits.THREADS)
        else:
            threads = 1
        self.core.set_threads(threads)
        self.threads, self.chosen_threads = threads, chosen

    # ---- Running ----

    def run(
        self,
        iterations: int | None,
        evaluations: int | None,
        time_limit: float | None,
        progress: Callback | None,
    ) -> Literal["stopped", "rule", "limit"]:
        if self.is_being_prepared:
            raise InputError(
                "a scenario must not call run. It only sets the simulation up, and acosim then runs"
                " it. To act later in the run, set a callback"
            )
        if iterations is not None:
            iterations = checks.whole(iterations, "iterations", 0, limits.ITERATIONS)
        if evaluations is not None:
            evaluations = checks.whole(evaluations, "evaluations", 0, limits.ITERATIONS)
        if time_limit is not None:
            time_limit = checks.real(time_limit, "time_limit", 0)
        ending = self.core.run(iterations, evaluations, time_limit, progress)
        self._take_next_settings()  # of an iteration that was cut short
        if ending == "endless":
            raise EndlessError(
                "the run could never end: it has no callback, stop rule or limit. Pass a limit, as"
                " in run(iterations=1000), or call stop_when first"
            )
        return ending

    def stop_when(self, rule: str | None, *arguments: Any) -> None:
        if rule is None:
            self._set_stops([])
            return
        stop = stops.checked(rule, arguments)
        if rule == "pheromone":
            self.check_arc(stop["tail"], stop["head"])
        elif rule == "cost":
            self.kept(None)
        elif rule == "shortest":
            self.problem.require("path")
            if self.cost_function:
                raise InputError(
                    "under a cost function no path is known to be shortest, so use another stop"
                    " rule"
                )
        self._set_stops([*self.stops, stop])

    def renew_stops(self) -> None:
        """Due when other vertices keep paths."""
        self._set_stops(self.stops)

    def _set_stops(self, rules: list[stops.Stop]) -> None:
        source = self.settings.source or 0
        paths = range(1, self.problem.size) if self.keeps_all_paths else range(source, source + 1)
        self.core.set_stops([stops.for_core(rule, source, paths) for rule in rules])
        self.stops = rules

    def statistics(self) -> dict[str, float]:
        values = zip(self.settings.traits.statistics, self.core.statistics(), strict=False)
        return {name: value for name, value in values if not math.isnan(value)}

    # ---- Arcs ----

    def check_arc(self, tail: int, head: int) -> None:
        if not self.core.has_arc(tail, head):
            labels = self.problem.labels
            raise InputError(f"there is no arc from {labels[tail]!r} to {labels[head]!r}")

    def set_weight(self, tail: int, head: int, weight: float) -> None:
        self.check_arc(tail, head)
        weight = checks.weight(weight)
        if (tail, head) in self.weights_when_open and weight >= self.least_weight:
            self.core.check_changeable()
            self.weights_when_open[tail, head] = weight
        else:
            self.core.set_weight(tail, head, weight)

    def set_weights(self, given: Any) -> None:
        """An infinite weight for a blocked step only repeats what the table of weights shows."""
        values = self.problem.checked_by_arc(given, "weights", self.least_weight, math.inf, True)
        self.core.set_table(False, values)
        for arc in self.weights_when_open:
            if (weight := self.core.weight(*arc)) is not None and weight < math.inf:
                self.weights_when_open[arc] = weight
                self.core.set_weight(*arc, math.inf)
        self.aim()

    def set_schedule(
        self, period: int, weight_sets: Iterable[Iterable[tuple[int, int, float]]]
    ) -> None:
        period = checks.whole(period, "the period", 1, limits.ITERATIONS)
        ends, tails, heads, weights = [], array("i"), array("i"), array("d")
        for changes in weight_sets:
            for tail, head, weight in changes:
                self.check_arc(tail, head)
                if (tail, head) in self.weights_when_open:
                    raise InputError("a weight schedule cannot name a step that is blocked")
                tails.append(tail)
                heads.append(head)
                weights.append(checks.weight(weight))
            ends.append(len(tails))
        self.core.schedule(period, ends, tails, heads, weights)

    def check_search(self, what: str) -> None:
        if self.is_lambda_mmas:
            raise InputError(
                f"{what} has no meaning for {self.settings.algorithm} here. On a graph, choose an"
                " algorithm that searches for one path, such as acs"
            )

    def check_settable(self) -> None:
        if self.settings.traits.derived:
            name = self.settings.algorithm
            raise InputError(
                f"setting a pheromone has no meaning for {name}, which computes its pheromones"
                " from the solutions that it has seen"
            )

    def set_pheromone(self, tail: int, head: int, value: float) -> None:
        self.check_settable()
        most = math.inf if self.is_lambda_mmas else limits.PHEROMONE
        value = checks.real(value, "a pheromone", -most, most)
        self.check_arc(tail, head)
        self.core.set_pheromone(tail, head, value)

    # ---- All pheromones at once ----

    def evaporate(self, rho: float) -> None:
        self.check_settable()
        self.core.rescale(1 - checks.real(rho, "the rate", 0, 1), -math.inf, math.inf)

    def clamp(self, low: float, high: float) -> None:
        self.check_settable()
        low = _pheromone(low, "the lower bound")
        self.core.rescale(1, low, checks.real(high, "the upper bound", low))

    def fill(self, value: float) -> None:
        self.check_settable()
        value = _pheromone(value, "a pheromone")
        self.core.rescale(1, value, value)

    def deposit(self, vertices: Sequence[int], amount: float) -> None:
        self.check_settable()
        self.problem.check_deposit(vertices)
        self.core.deposit(array("i", vertices), _pheromone(amount, "the amount"))

    def check_takes_heuristic(self) -> None:
        if "beta" not in self.settings.parameters:
            name = self.settings.algorithm
            raise InputError(f"a heuristic has no meaning for {name} here, whose ants use none")
        self.problem.check_table("heuristic values")
        if self.settings.parameters["beta"] == 0 and "beta" not in self.settings.given:
            message = (
                "the heuristic has no effect, since beta is 0 by default here. Set beta above 0"
            )
            warnings.warn(message, InputWarning, stacklevel=3)

    # ---- Changes of the problem ----

    def add_arc(self, tail: int, head: int, weight: float) -> None:
        self.problem.check_reshaping()
        weight, labels = checks.weight(weight), self.problem.labels
        if tail == 0:
            raise InputError(f"no arc can leave the destination, {labels[0]!r}")
        if tail == head:
            raise InputError(f"no arc can lead from {labels[tail]!r} to itself")
        if self.core.weight(tail, head) is not None:
            raise InputError(f"there is an arc from {labels[tail]!r} to {labels[head]!r} already")
        limits.require(self.core.arcs + 1, limits.ARCS, "arcs")
        self.core.add_arc(tail, head, weight)
        if self.problem.map:
            self.added_to_map.add((tail, head))
        if not self.blocked.isdisjoint((tail, head)):
            self.weights_when_open[tail, head] = weight
            self.core.set_weight(tail, head, math.inf)

    def _check_unwatched(self, arcs: Sequence[tuple[int, int]]) -> None:
        if any((stop.get("tail"), stop.get("head")) in arcs for stop in self.stops):
            raise InputError("a stop rule names that arc; clear the stop rules first")

    def remove_arc(self, tail: int, head: int) -> None:
        self.problem.check_reshaping()
        self.check_arc(tail, head)
        self._check_unwatched([(tail, head)])
        self.core.remove_arc(tail, head)
        self.weights_when_open.pop((tail, head), None)

    def add_vertex(self, label: Label) -> int:
        problem = self.problem
        problem.check_reshaping()
        limits.require(problem.size + 1, limits.VERTICES, "vertices")
        labels = problem.labels.with_one_more(label)
        self.core.add_vertex()
        problem.labels = labels
        if self.cost_function:
            self._labels.append(problem.size - 1 if self.cost_function.of_script else labels[-1])
        self.renew_stops()
        return problem.size - 1

    def isolate(self, vertex: int) -> None:
        self.problem.check_reshaping()
        core = self.core
        arcs = [(vertex, head) for head in core.heads(vertex)]
        arcs += [(v, vertex) for v in range(core.vertices) if core.weight(v, vertex) is not None]
        self._check_unwatched(arcs)
        if any(core.is_scheduled(*arc) for arc in arcs):
            raise InputError(
                "the weight schedule names one of its arcs; replace the schedule first"
            )
        for arc in arcs:
            self.remove_arc(*arc)

    def set_demand(self, customer: int, demand: object) -> None:
        self.core.set_demand(customer, self.problem.checked_demand(customer, demand))

    def move(self, city: int, coordinates: Sequence[float]) -> None:
        self.core.move(city, self.problem.point(coordinates))

    def set_environment(
        self, kind: str | None, magnitude: object, period: object, seed: object
    ) -> None:
        if kind is None:
            self.core.set_environment(None, 0, 1, 0)
            return
        kind = checks.one_of(kind, "the environment", _core.ENVIRONMENTS)
        if magnitude is None or period is None:
            raise InputError("an environment needs a magnitude and a period")
        magnitude = checks.real(magnitude, "the magnitude", 0, 1)
        period = math.ceil(checks.real(period, "the period", 1, limits.ITERATIONS))
        if kind == "weights":
            self.problem.check_table("the weights that this environment changes")
        elif 0 < magnitude * self.problem.size < 1 - 1e-9:
            raise InputError(
                f"a magnitude of {magnitude:g} is less than one of the cities, so nothing would"
                f" change. It must be at least 1/{self.problem.size}"
            )
        seed = self.seed if seed is None else checks.seed(seed)
        self.core.set_environment(kind, magnitude, period, seed)

    def measure(self, name: str) -> float | None:
        if checks.one_of(name, "the measure", _core.MEASURES) != "branching":
            self.kept(None)
        return self.core.measure(name)

    # ---- Solutions. None stands for the source, or for the tour. ----

    def kept(self, vertex: int | None) -> int:
        """The vertex under which that solution is stored."""
        name, source = self.settings.algorithm, self.settings.source
        if vertex is None:
            if source is None and self.keeps_all_paths:
                raise InputError(
                    f"{name} keeps a path for every vertex: name one of the vertices, or set a"
                    " source"
                )
            return source or 0
        self.problem.require("path")
        if not self.keeps_all_paths and vertex != source:
            label = self.problem.labels[source or 0]
            raise InputError(f"{name} keeps a path only for {label!r}, its source")
        return vertex

    def solution(self, vertex: int | None = None) -> Sequence[int]:
        return self.core.solution(self.kept(vertex))

    def cost(self, vertex: int | None = None) -> float:
        return self.core.cost(self.kept(vertex))

    # ---- Ground truth ----

    def distance(self, vertex: int) -> float:
        self.problem.require("path")
        return self.core.distance(vertex)

    def is_shortest(self, vertex: int | None = None) -> bool:
        self.problem.require("path")
        return self.core.is_shortest(self.kept(vertex))

    def count_shortest(self) -> int:
        self.problem.require("path")
        if not self.keeps_all_paths:
            name = self.settings.algorithm
            raise InputError(
                f"counting paths has no meaning for {name}, which keeps only the source's path"
            )
        return self.core.count_shortest()


def _check_goal(problem: Problem, settings: Settings) -> None:
    if settings.aims_at_goal and not problem.knows_goal:
        raise InputError(
            f"the heuristic {settings.parameters['heuristic']} needs a position for every vertex."
            " Give the graph positions, or use the heuristic weight"
        )


def _pheromone(value: object, name: str) -> float:
    return checks.real(value, name, -limits.PHEROMONE, limits.PHEROMONE)
