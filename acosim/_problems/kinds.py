"""Every kind of problem."""

from typing import Any

from acosim._base.errors import InputError
from acosim._problems.assignments import Assignment, Assignments
from acosim._problems.bits import Bits, BitStrings
from acosim._problems.graph import Graph
from acosim._problems.paths import Paths
from acosim._problems.permutations import Permutation, Permutations
from acosim._problems.problem import Problem
from acosim._problems.qap import Qap, QuadraticAssignments
from acosim._problems.routes import Routes
from acosim._problems.subsets import Subset, Subsets
from acosim._problems.tours import Tours
from acosim._problems.tsp import Tsp
from acosim._problems.vrp import Vrp

# A problem as its user holds it
Instance = Graph | Tsp | Vrp | Qap | Bits | Subset | Assignment | Permutation
KINDS: dict[str, Any] = {
    kind.kind: kind
    for kind in (
        Paths,
        Tours,
        Routes,
        QuadraticAssignments,
        BitStrings,
        Subsets,
        Assignments,
        Permutations,
    )
}


def problem_for(given: object) -> Problem:
    for kind in KINDS.values():
        if isinstance(given, kind.given_type):
            problem: Problem = kind(given)
            return problem
    raise InputError(
        f"expected a problem such as a Graph, a Tsp or a Permutation, not {type(given).__name__}."
        " Make one with acosim.read, or with a method such as Graph.from_networkx or"
        " Tsp.from_coordinates"
    )
