"""Pheromone rules written in Python, and the way from a name or a rule to its algorithm."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from types import MethodType
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeGuard

from acosim._base import checks
from acosim._base.display import counted, number
from acosim._base.errors import InputError, InputWarning
from acosim._colony import slips
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import ALGORITHMS
from acosim._colony.colony import Colony, Step
from acosim._colony.defining import ANT_HOOKS, HOOKS, defined

if TYPE_CHECKING:
    from numpy import float64, intc
    from numpy.random import Generator
    from numpy.typing import ArrayLike, NDArray

    from acosim._core import Simulation as Core


@dataclass(frozen=True, eq=False, repr=False)
class Ants:
    """The solutions of some ants, best first, as a `Rule` gets them.

    `len(ants)` counts them. `ants[0]` and `ants[:5]` are again `Ants`, with one and with five
    solutions. A mask works too, as in `ants[ants.costs < 100]`.

    Attributes:
        costs: The cost of each solution.
        vertices: A row for each solution, with indices into the problem's `labels`. A short row is
            padded with -1. For an assignment, a row lists the location of each facility.
    """

    __module__ = "acosim"

    costs: NDArray[float64]
    vertices: NDArray[intc]
    _rule: Rule

    @property
    def arcs(self) -> list[NDArray[intc]]:
        """For each solution, the indices of its arcs in the array `pheromones`.

        The indices are valid only until the current hook returns.
        """
        return [self._rule.arcs_along(row) for row in self.vertices]

    def __len__(self) -> int:
        return len(self.costs)

    def __iter__(self) -> Iterator[Ants]:
        return (self[rank] for rank in range(len(self)))

    def __getitem__(self, which: Any) -> Ants:
        which = [which] if hasattr(which, "__index__") and not getattr(which, "ndim", 0) else which
        return Ants(self.costs[which], self.vertices[which], self._rule)

    def __repr__(self) -> str:
        costs = (
            f", from cost {number(self.costs[0])} to {number(self.costs[-1])}" if len(self) else ""
        )
        return f"<{counted(len(self), 'ant')}{costs}>"


class Ant(NamedTuple):
    """An ant on its way, as the hook `choose` of a `Rule` gets it.

    Attributes:
        number: Its number in the iteration, from 0.
        vertices: Its vertices or choices so far, as indices into the problem's `labels`.
    """

    number: int
    vertices: NDArray[intc]


Ant.__module__ = "acosim"


class Rule:
    """The base class for a pheromone rule of your own.

    Write a subclass with an `update` method. Then pass the class wherever acosim takes the name of
    an algorithm. Each colony makes its own instance, without arguments.

    `start`, `update` and `on_change` are the hooks, which the colony calls. A hook changes the
    array `pheromones` in place, as in `pheromones *= 0.9`, and returns nothing. The array has one
    value for each trail. On a tour with candidates, all edges without a trail of their own share
    the first value.

    Set `base` to the name of a built-in algorithm, as in `base = "acs"`, to get its defaults and
    every hook that you leave out. The subclass may then have two more hooks:

    - `choose(self, ant, options, pheromones, heuristics)` gets an `Ant` and three arrays, and
      returns the one of the `options` that the ant takes.
    - `improve(self, solution)` is a local search. It gets an array of a solution's vertices or
      choices, and returns another, which then counts as the ant's.

    Attributes:
        name: The name of the algorithm in results. The default is the name of the subclass.
        parameters: In the class, a dictionary of defaults for your own parameters and for common
            ones such as `ants` and `rho`. In a hook, `self.parameters` has the current value of
            every parameter.
        best: The best solution so far, as `Ants` of length 1. It is empty until an ant arrives.
        greedy_cost: The cost of a greedy solution. Pheromones start at ants / (rho * greedy_cost).
        random: A NumPy generator that follows the seed of the simulation.

    Example:
        ```python
        import acosim

        class BestAnt(acosim.Rule):
            parameters = {"rho": 0.1}

            def update(self, ants, pheromones):
                pheromones *= 1 - self.parameters["rho"]
                self.deposit(ants[:1], self.quality(ants[:1]))

        cities = acosim.generate("cities", n=30, seed=1)
        print(acosim.solve(cities, BestAnt, iterations=50, seed=1))
        ```
    """

    __module__ = "acosim"

    name: ClassVar[str]
    parameters: Any = {}  # noqa: RUF012
    best: Ants
    greedy_cost: float
    random: Generator

    _colony: Colony  # only during a hook
    _settings: dict[str, Any]  # the parameters as the colony last gave them

    def start(self, pheromones: NDArray[float64]) -> None:
        """The colony calls this hook once, when it starts. By default it does nothing.

        Args:
            pheromones: One value for each trail. Change this array in place.
        """

    def update(self, ants: Ants, pheromones: NDArray[float64]) -> None:
        """The colony calls this hook after each iteration. A rule without a base must define it.

        Args:
            ants: The ants that arrived, best first. It is empty if no ant arrived.
            pheromones: One value for each trail. Change this array in place.
        """
        raise NotImplementedError("an update takes the place of its base's, and cannot call that")

    def on_change(self, pheromones: NDArray[float64]) -> None:
        """The colony calls this hook before the first iteration after the problem has changed.

        By default it does nothing.

        Args:
            pheromones: One value for each trail. Change this array in place.
        """

    def deposit(self, solutions: Ants | ArrayLike, amounts: ArrayLike) -> None:
        """Adds pheromone to each arc of some solutions. Call it from a hook.

        Args:
            solutions: `Ants` from this or an earlier iteration, or rows like `Ants.vertices`.
            amounts: One amount for all solutions, or one amount for each solution.
        """
        import numpy as np

        rows = _rows(solutions.vertices if isinstance(solutions, Ants) else solutions)
        each = np.empty(len(rows))
        each[:] = amounts
        self._core.add_along(rows, each)

    def configure(self, **parameters: Any) -> None:
        """Changes parameters, as `Simulation.configure` does. Call it from a hook.

        The ants of the next iteration are the first to go by the new values.

        Args:
            **parameters: New values, such as `beta=5`.
        """
        self._in_hook.configure_from_hook(parameters)
        self.parameters |= parameters

    def offer(self, solution: Iterable[int]) -> bool:
        """As `Simulation.offer`. Call it from `start`, `update` or `on_change`.

        Args:
            solution: A solution, in the form of a row of `Ants.vertices` without its padding.

        Returns:
            Whether it has become the best solution, which `best` then holds.
        """
        colony = self._in_hook
        is_best = colony.offer(solution)
        self.best = _ants(self, colony, 0, 0)
        return is_best

    def quality(self, ants: Ants) -> NDArray[float64]:
        """Returns how much each solution deserves to deposit. Call it from a hook.

        On paths and tours this is 1/cost. On other problems 1/cost can be undefined or misleading,
        since a cost may be 0, negative or maximised. The quality is then still positive, and higher
        for a better solution.

        Args:
            ants: The solutions.
        """
        import numpy as np

        return np.fromiter(map(self._core.quality, ants.costs.tolist()), float, len(ants))

    def arcs_along(self, vertices: ArrayLike) -> NDArray[intc]:
        """Returns the indices of a walk's arcs in the array `pheromones`. Call it from a hook.

        An arc that has no trail of its own is left out.

        Args:
            vertices: The walk, as indices into the problem's `labels`.
        """
        import numpy as np

        (row,) = _rows(vertices)
        return np.asarray(self._core.trails_along(row))

    @property
    def _in_hook(self) -> Colony:
        if "_colony" not in vars(self):
            raise InputError(
                "deposit, quality, configure, offer, arcs_along and ants.arcs work only in a rule's"
                " hook: start, update or on_change"
            )
        return self._colony

    @property
    def _core(self) -> Core:
        return self._in_hook.core

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self.parameters.items())
        return f"<Rule {name_of(type(self))}{values and ': '}{values}>"


class LuaRule:
    """A pheromone rule that `read_rules` found in a Lua file.

    Pass it wherever acosim takes the name of an algorithm.

    Attributes:
        name: The name that the file gave to `DefineAlgorithm`.
    """

    name: str


def _rows(vertices: ArrayLike) -> NDArray[Any]:
    import numpy as np

    rows = np.asarray(vertices)
    rows = rows.astype(np.intc, "C", "same_kind" if rows.size else "unsafe", copy=False)
    return rows if rows.ndim == 2 else np.atleast_2d(rows)


def name_of(rule: type[Rule]) -> str:
    return str(vars(rule).get("name", rule.__name__))


def _ants(rule: Rule, colony: Colony, first: int, last: int) -> Ants:
    import numpy as np

    costs, rows, width = colony.core.ants(first, last)
    return Ants(np.asarray(costs), np.asarray(rows).reshape(len(costs), width), rule)


def _base_of(rule: type[Rule]) -> str | None:
    """A rule may use the names base, choose and improve for its own ends."""
    base = getattr(rule, "base", None)
    if isinstance(base, str) and base in ALGORITHMS:
        return base
    hint = checks.suggestion(base, ALGORITHMS) if isinstance(base, str) else ""
    cause = "it has no base" if base is None else f"its base {base!r} is no built-in algorithm"
    if rule.update is Rule.update:
        raise InputError(f"the rule {name_of(rule)} needs an update method, as {cause}{hint}")
    if names := [name for name in ("base", *ANT_HOOKS) if getattr(rule, name, None) is not None]:
        message = f"acosim does not use {' or '.join(names)} of {name_of(rule)}, as {cause}{hint}"
        warnings.warn(message, InputWarning, stacklevel=1)
    return None


def _hooks_beside_a_base(rule: type[Rule]) -> list[str]:
    known = (*HOOKS, *ANT_HOOKS)
    hooks = [h for h in known if getattr(rule, h, None) not in (None, getattr(Rule, h, None))]
    for name in [] if hooks else [name for name in vars(rule) if callable(getattr(rule, name))]:
        if hint := checks.suggestion(name, known):
            message = f"the rule {name_of(rule)} has no hook, and acosim never calls {name}{hint}"
            warnings.warn(message, InputWarning, stacklevel=1)
    return hooks


def algorithm_of(rule: type[Rule]) -> Algorithm:
    base_name = _base_of(rule)
    hooks = _hooks_beside_a_base(rule) if base_name else HOOKS
    parameters: dict[str, Any] = {}
    for base in reversed(rule.__mro__):
        own = vars(base).get("parameters", {})
        if not isinstance(own, Mapping):
            raise InputError(
                f"the parameters of {name_of(rule)} must be names with their defaults, as in"
                " parameters = {'rho': 0.1}"
            )
        parameters |= own
    return defined(name_of(rule), parameters, lambda: RuleLearner(rule()), hooks, base_name)


def is_rule(choice: object) -> TypeGuard[type[Rule]]:
    return isinstance(choice, type) and issubclass(choice, Rule)


def find(choice: object, defined: Mapping[str, Algorithm] = {}) -> Algorithm:
    """A user's definition comes before a built-in algorithm of that name."""
    if isinstance(choice, Algorithm):
        return choice
    if is_rule(choice):
        return algorithm_of(choice)
    if isinstance(choice, Rule):
        raise InputError("give a rule's class, not an instance: each colony makes its own")
    known = ALGORITHMS | dict(defined)
    if not isinstance(choice, str) or choice not in known:
        hint = checks.suggestion(str(choice), known) or f"; there are {', '.join(known)}"
        raise InputError(f"no algorithm is called {choice!r}{hint}")
    return known[choice]


class RuleLearner:
    """Calls the hooks of one instance."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self._unchecked = {"start", "update", "on_change"}  # the hooks that have not run yet
        self._assigned: set[str] = set()  # the parameters that have had their warning
        self._patience = 0  # the updates that are left for some pheromone to fall
        self._moment: object = None  # at which `choose` or `improve` last saw the colony

    def saved(self) -> Rule:
        return self.rule

    def reseed(self, colony: Colony) -> None:
        import numpy as np

        self.rule.random = np.random.default_rng([colony.seed, colony.core.iteration()])

    def start(self, colony: Colony) -> None:
        self.reseed(colony)
        self.rule.greedy_cost = colony.core.greedy_cost() or 0
        self.rule.parameters, self.rule._settings = {}, {}
        self._patience = slips.PATIENCE
        self._call(colony, "start")

    def update(self, colony: Colony) -> None:
        self._call(colony, "update", _ants(self.rule, colony, 1, colony.core.count_ants()))

    def on_change(self, colony: Colony) -> None:
        self._call(colony, "on_change")

    def choose(self, colony: Colony, step: Step) -> object:
        import numpy as np

        so_far, *of_options = map(np.array, step[1:])  # copies, which the hook may spoil
        return self._call_for_ant(colony, "choose", Ant(step.ant, so_far), *of_options)

    def improve(self, colony: Colony, solution: array[int]) -> object:
        import numpy as np

        return self._call_for_ant(colony, "improve", np.array(solution, np.int64))

    def _call_for_ant(self, colony: Colony, name: str, *arguments: object) -> object:
        moment = colony.core.iteration(), colony.core.has_offer, colony.settings
        if moment != self._moment:
            self._moment = moment
            self._update_attributes(colony)
            self._check_assignments(colony.coming_settings.parameters)
        self.rule._colony = colony
        try:
            return getattr(self.rule, name)(*arguments)
        finally:
            del self.rule._colony

    def _update_attributes(self, colony: Colony) -> None:
        rule, settings = self.rule, colony.settings.parameters
        if rule._settings != settings:  # what the rule has made of the others stays
            rule.parameters |= dict(settings.items() - rule._settings.items())
            rule._settings = dict(settings)
        rule.best = _ants(rule, colony, 0, 0)

    def _call(self, colony: Colony, name: str, *ants: Ants) -> None:
        """If the hook fails, the pheromones stay as they were."""
        import numpy as np

        rule = self.rule
        self._update_attributes(colony)
        if name not in colony.settings.entry.hooks:
            return
        pheromones, rule._colony = np.asarray(colony.core.lend_trails()), colony
        before = pheromones.copy() if self._patience and any(map(len, ants)) else None
        try:
            returned = getattr(rule, name)(*ants, pheromones)
        except BaseException:
            colony.core.take_back_trails(as_changed=False)
            raise
        finally:
            del rule._colony
        sound = returned is None or returned is pheromones
        try:
            colony.core.take_back_trails(as_changed=sound)
        except InputError as error:
            unsound = pheromones[~((pheromones >= 0) & (pheromones < np.inf))]
            cause = f"a pheromone became {unsound[0]}" if unsound.size else str(error)
            raise InputError(f"{self.place(name)}, {cause}") from None
        if not sound:
            advice = (
                "a result would be lost, since acosim ignores what a hook returns. Change the"
                " pheromones in place, as in pheromones[:] = ..."
            )
            raise InputError(f"{self.place(name)}, {advice}")

        if rule.parameters != colony.coming_settings.parameters:
            self._check_assignments(colony.coming_settings.parameters)
        if name in self._unchecked:
            self._unchecked.remove(name)
            if isinstance(hook := getattr(rule, name), MethodType):
                slips.check_for_rebinding(hook, 1 + len(ants), self.place(name))
        if before is not None:
            self._watch_evaporation(fell=bool((pheromones < before).any()))

    def _check_assignments(self, settings: Mapping[str, Any]) -> None:
        for name in slips.FOR_ANTS:
            value = self.rule.parameters.get(name)
            if name not in self._assigned and value != settings.get(name, value):
                self._assigned.add(name)
                slips.warn_of_assignment(name_of(type(self.rule)), name)

    def _watch_evaporation(self, fell: bool) -> None:
        self._patience = 0 if fell else self._patience - 1
        if not (fell or self._patience):
            slips.warn_of_no_evaporation(self.place("update"))

    def place(self, name: str) -> str:
        hook = getattr(self.rule, name)
        if not hasattr(hook, "__code__"):
            return f"in {name_of(type(self.rule))}.{name}"
        file = hook.__globals__.get("__file__", hook.__code__.co_filename)
        return f"{file}:{hook.__code__.co_firstlineno}: in {name_of(type(self.rule))}.{name}"
