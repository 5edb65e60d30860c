"""Routes for a `Vrp`, as a `Problem`."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from acosim import _core
from acosim._base import checks
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._problems import vrp
from acosim._problems.cities import AmongCities
from acosim._problems.functions import Functions
from acosim._problems.labels import Label, Labels
from acosim._problems.tours import Tours
from acosim._problems.tsp import Tsp
from acosim._problems.vrp import Vrp

_WITHOUT_SEARCH = {"mmas": {"ants": 25, "beta": 2, "rho": 0.02, "focus": 0}}


class Routes(AmongCities):
    kind, title, solution = "routes", "a vehicle routing problem", "routes"
    parts, cost_name = ("place", "places"), "length"
    given_type = Vrp
    local_searches, heuristics = ("none", "cross"), ("weight", "savings")
    has_directed_trails = True
    search_defaults: ClassVar = {
        "candidates": 20,
        "local_search": "none",
        "focus": 0,
        "heuristic": "weight",
    }
    tuned_defaults: ClassVar = {
        "mmas": {"ants": 8, "beta": 1, "rho": 0.1, "local_search": "cross", "focus": 6},
        "saco": {"rho": 0.002, "q": 0.01, "alpha": 4, "candidates": 6},
        "eigenant": {"rho": 0.05, "q": 0, "candidates": 6},
        "ieigenant": {"alpha1": 3, "alpha2": 1, "candidates": 8},
        "ceas": {"rho": 1e-8, "candidates": 6},
        "entropy-acs": None,  # whose thresholds are for tours
    }

    @staticmethod
    def places_of(given: Vrp) -> Tsp:
        return given.places

    def _reshaped(self, simulation: _core.Simulation) -> Vrp:
        places = self._given.places
        if places.metric != "matrix" and (points := simulation.points()) != places._values:
            places = replace(places, _values=points, _display=None)
        demands = array("d", [0, *map(simulation.demand, range(1, self.size))])
        return vrp.changed(self._given, places, demands)

    def special_defaults(self, algorithm: str, given: dict[str, Any]) -> dict[str, Any]:
        return _WITHOUT_SEARCH.get(algorithm, {}) if given.get("local_search") == "none" else {}

    def counted(self) -> str:
        return counted(self.size - 1, "customer")

    def flattened(self, solution: Any, labels: Labels | None = None) -> Any:
        return vrp.flattened(solution, labels or Labels(range(self.size)))

    def check_deposit(self, solution: Sequence[int]) -> None:
        if solution and solution[0]:
            raise InputError(
                "a deposit needs a list of routes, or one list with the depot before each route"
            )

    def indices_of(self, solution: Iterable[Label]) -> list[Any]:
        return super().indices_of(vrp.flattened(solution, self.labels))

    def checked_solution(
        self, solution: list[int], source: int | None, functions: Functions | None
    ) -> list[int]:
        walk, now = vrp.joined(solution), self._simulation
        assert now
        vrp.check_customers(self._given, walk)
        for route in vrp.split(walk):
            vrp.drive(self._given, route, now.demand, now.weight)
        return walk

    def routes_of(self, solution: Sequence[int]) -> list[list[int]]:
        return vrp.split(solution)

    def checked_demand(self, customer: int, demand: object) -> float:
        if not customer:
            raise InputError(f"the depot, {self.labels[0]!r}, has no demand")
        name = f"the demand of {self.labels[customer]!r}"
        return checks.real(demand, name, 0, self._given.capacity)

    def check_all_trails(self, parameters: Mapping[str, Any]) -> None:
        if 0 < parameters["candidates"] < self.size - 2:
            raise InputError(
                "only candidates have trails. To set all pheromones, make candidates 0"
            )

    def renamed(self, names: Sequence[Label]) -> Vrp:
        return vrp.changed(
            self.given, replace(self.places, labels=Labels(names), _roads=None), self.given._demands
        )

    def content(self) -> list[bytes]:
        given = self.given
        fleet = repr((given.capacity, given.vehicles)).encode()
        columns = given._demands.tobytes(), given._hours.tobytes()
        return [*Tours(given.places).content(), fleet, *columns]
