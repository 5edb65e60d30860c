"""What an entry of the catalogue can say about an algorithm.

An entry has one function that gives its defaults. Asked about a kind of problem, it gives those
that `aco algorithms` lists, where a formula is text. Asked about a problem and the parameters that
were given, it gives those of that run. `settings.py` then lays the given parameters over them,
and the entry's `for_core` turns the result into what the rule in the core takes.

A kind of problem can change this without an edit to the catalogue. Its `search_defaults` adds
parameters to every search, and takes away each one that it sets to None. Its `tuned_defaults` has
other defaults by the name of a built-in algorithm. There None in place of a default takes that
parameter away, and None in place of them all means that the algorithm does not run on that kind.
Its `rules` gives a built-in algorithm another rule of the core.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from acosim._colony.parameters import SHARED, Parameter, Values
from acosim._problems.kinds import KINDS
from acosim._problems.problem import Problem

ProblemOrKind = Problem | type[Problem]
Defaults = Callable[[ProblemOrKind, Values], Values | None]  # None where it does not run

# Among the given parameters, this key tells a base which hooks a user's algorithm has.
HOOKED = "its hooks"


@dataclass(frozen=True, repr=False)
class Algorithm:
    title: str
    rule: str  # its name in the core
    defaults: Defaults
    for_core: Callable[[Values], Values]  # to the rule's parameters; it may set another "rule"
    own: Mapping[str, Parameter] = field(default_factory=dict)  # those that are not shared
    check: Callable[[Values], None] | None = None  # of parameters together
    patience: int = 20_000  # ants without a gain, after which `solve` gives up
    learner: Callable[[], Any] | None = None  # makes the `Learner` of a user's rule
    name: str = ""
    hooks: frozenset[str] = frozenset()  # those that a user's rule has
    base: "Algorithm | None" = None  # the built-in one that does the rest for it

    def __repr__(self) -> str:
        return f"<Algorithm {self.name}>"

    def parameter(self, name: str) -> Parameter:
        return self.own.get(name) or SHARED[name]

    def runs_on(self, kind: str) -> bool:
        return bool(self.defaults_on(KINDS[kind]))

    def defaults_on(self, problem: ProblemOrKind, given: Values | None = None) -> Values:
        """They are empty if it does not run there."""
        values, tuned = self.defaults(problem, given or {}), self._tuned_by(problem)
        if values is None or tuned is None:
            return {}
        values = values | tuned
        if isinstance(problem, Problem) and not self.learner:
            values |= problem.special_defaults(self.name, given or {})
        lacking = [name for name, value in problem.search_defaults.items() if value is None]
        return {n: value for n, value in values.items() if n not in lacking and value is not None}

    def rule_on(self, problem: Problem) -> str:
        if self.base:
            return self.base.rule_on(problem)
        return self.rule if self.learner else problem.rules.get(self.name, self.rule)

    def _tuned_by(self, problem: ProblemOrKind) -> Values | None:
        return {} if self.learner else problem.tuned_defaults.get(self.name, {})


def added_by(kind: type[Problem]) -> list[str]:
    """The parameters that a kind of problem adds to every search."""
    return [name for name, value in kind.search_defaults.items() if value is not None]


def by_kind(usual: Values, **tuned: Values | None) -> Defaults:
    """Defaults that depend only on the kind of problem, as in `graphs={"beta": 0.5}`."""
    return partial(_by_kind, usual, tuned)


def _by_kind(
    usual: Values, tuned: Mapping[str, Values | None], problem: ProblemOrKind, _given: Values
) -> Values | None:
    changes = tuned.get(problem.kind, {})
    return None if changes is None else usual | problem.search_defaults | changes
