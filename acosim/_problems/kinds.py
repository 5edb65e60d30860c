"""Every kind of problem."""

from typing import Any

from acosim._base.errors import InputError
from acosim._problems.graph import Graph
from acosim._problems.paths import Paths
from acosim._problems.problem import Problem
from acosim._problems.qap import Assignments, Qap
from acosim._problems.tours import Tours
from acosim._problems.tsp import Tsp

Instance = Graph | Tsp | Qap  # a problem as its user holds it
KINDS: dict[str, Any] = {kind.kind: kind for kind in (Paths, Tours, Assignments)}


def problem_for(given: object) -> Problem:
    for kind in KINDS.values():
        if isinstance(given, kind.given_type):
            problem: Problem = kind(given)
            return problem
    expected = " or ".join(f"a {kind.given_type.__name__}" for kind in KINDS.values())
    raise InputError(
        f"expected {expected}, not {type(given).__name__}. Make one with acosim.read, or with a"
        " method such as Graph.from_networkx or Tsp.from_coordinates"
    )
