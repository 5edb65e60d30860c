"""What an entry of the catalogue can say about an algorithm."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from acosim._colony.parameters import SHARED, Parameter, Values
from acosim._problems.problem import Problem


class SpecialCase(NamedTuple):
    """Defaults that take the place of an algorithm's own."""

    case: str
    applies: Callable[[Problem, Values], bool]  # to the problem and the given parameters
    values: Values


@dataclass(frozen=True, repr=False)
class Algorithm:
    title: str
    rule: str | None  # its name in the core; None if the engine decides
    defaults: Values  # on any problem, which adds parameters of its own
    tuned: Mapping[str, Values] = field(default_factory=dict)  # other ones, by kind of problem
    own: Mapping[str, Parameter] = field(default_factory=dict)  # those that are not shared
    fixed: Values = field(default_factory=dict)  # what the core needs besides the parameters

    only_on: str | None = None  # a kind of problem
    instead: Mapping[str, Algorithm] = field(default_factory=dict)  # what its name means on others
    special_cases: Sequence[SpecialCase] = ()
    derive: Callable[[Problem, Values], Values] | None = None  # the defaults that are formulas
    check: Callable[[Values], None] | None = None  # of parameters together
    translate: Callable[[Values], Values] = dict  # to the rule's names; it may set another "rule"
    patience: int = 20_000  # ants without a gain, after which `solve` gives up
    edits: Callable[[Problem, Values], bool] | None = None  # whether its ants edit a shared tour
    learner: Callable[[], Any] | None = None
    name: str = ""

    def __repr__(self) -> str:
        return f"<Algorithm {self.name}>"

    def parameter(self, name: str) -> Parameter:
        return self.own.get(name) or SHARED[name]

    def on(self, kind: type[Problem]) -> Algorithm:
        return self.instead.get(kind.kind, self)

    def defaults_on(self, kind: type[Problem]) -> Values | None:
        """None if it does not run there."""
        if self.only_on not in (None, kind.kind):
            return None
        algorithm = self.on(kind)
        return algorithm.defaults | kind.search_defaults | algorithm.tuned.get(kind.kind, {})
