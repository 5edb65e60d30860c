"""Tours through a `Tsp`, as a `Problem`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from acosim import _core
from acosim._problems.cities import AmongCities
from acosim._problems.functions import Functions
from acosim._problems.labels import Label, Labels, lasting_text
from acosim._problems.tsp import Tsp, check_tour


class Tours(AmongCities):
    kind, title, solution = "tours", "a tour problem", "tour"
    field, parts, cost_name = "tour", ("city", "cities"), "length"
    given_type = Tsp
    no_source = (
        "a tour has no source. To fix its first city, open the tour with that city as its start"
    )
    local_searches = ("none", "2-opt", "or-opt", "3-opt", "lk")
    search_defaults: ClassVar = {"candidates": 20, "local_search": "none", "focus": 0}

    @staticmethod
    def places_of(given: Tsp) -> Tsp:
        return given

    def _reshaped(self, simulation: _core.Simulation) -> Tsp:
        tsp: Tsp = replace(self._given, _values=simulation.points(), _display=None)
        return tsp

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        check_tour(self._given, solution)
        return solution

    def walk_of(self, solution: list[Label]) -> list[Label] | None:
        tsp: Tsp = self.given
        return None if tsp._roads is None else solution and tsp.walk(solution)

    def starting_at(self, solution: list[Label], first: Label) -> list[Label]:
        at = solution.index(self.labels[self.labels.index(first)]) if self.given.closed else 0
        return solution[at:] + solution[:at]

    def renamed(self, names: Sequence[Label]) -> Tsp:
        tsp: Tsp = self.given
        new = dict(zip(self.labels, names, strict=True))
        start, end = new.get(tsp.start), new.get(tsp.end)
        return replace(tsp, labels=Labels(names), start=start, end=end, _roads=None)

    def content(self) -> list[bytes]:
        tsp = self.given
        shape = tsp.metric, tsp.symmetric, tsp.closed, tsp.start, tsp.end
        text = f"({', '.join(lasting_text(part, repr(part)) for part in shape)})"
        return [text.encode(), tsp._values.tobytes()]
