"""The one table of algorithms, with their own parameters and their defaults.

The help and the docs follow it. docs/algorithms.md says how the defaults were tuned, and where
they differ from the papers'.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._colony.algorithm import HOOKED, Algorithm, Defaults, ProblemOrKind, by_kind
from acosim._colony.parameters import (
    SHARED,
    Values,
    amount,
    choice,
    exponent,
    flag,
    real,
    share,
    whole,
)
from acosim._problems.problem import Problem

MANY_CITIES = 1500
WITH_SHARING: Values = {"best_so_far": True, "starts": "all", "accept_ties": False}
# The core assumes nothing, so an entry fixes each shared parameter that it does not offer.
_DRAWING: Values = {"q0": 0}  # its ants draw every step
_BLIND: Values = _DRAWING | {"beta": 0}  # and do not look at weights
_SHARINGS = ("none", "suffixes", "joins")


def _mmas_defaults(problem: ProblemOrKind, given: Values) -> Values | None:
    if not problem.lists_arcs:
        return _MAX_MIN(problem, given)
    return _LAMBDA_MMAS | (_thesis_formulas(problem, given) if isinstance(problem, Problem) else {})


def _thesis_formulas(graph: Problem, given: Values) -> Values:
    joins = given.get("sharing") == "joins"  # its ants need no long run of favoured arcs
    usual = (
        min(0.1, given.get("tau_max", 1)) if joins else 1 / max(2, graph.size * graph.max_degree)
    )
    tau_min = given.get("tau_min", float(usual))
    return {"rho": 1 / graph.size, "tau_min": tau_min, "tau_max": 1 - tau_min}


def _check_mmas(values: Values) -> None:
    for name, needed in WITH_SHARING.items():
        if values.get("sharing", "none") != "none" and values[name] != needed:
            raise InputError(f"sharing subpaths needs {name} to be {str(needed).lower()}")
    if "tau_min" in values and values["tau_min"] > values["tau_max"]:
        bounds = f"{values['tau_min']:g} and {values['tau_max']:g}"
        raise InputError(f"tau_min must not exceed tau_max, but they are {bounds}")


def _check_search_focus(values: Values) -> None:
    if values["rho"] == 1:
        raise InputError("rho must be below 1 for ceas")


def _fixing(fixed: Values, **renamed: str) -> Callable[[Values], Values]:
    """The core gets `fixed` beside the parameters, and some of those under another name."""
    return lambda values: fixed | {renamed.get(name, name): value for name, value in values.items()}


def _by_steps_or_closed_form(values: Values) -> Values:
    values = _DRAWING | values
    if values["steps"]:
        return values | {"rule": "gradient", "standardise": False}
    return {name: value for name, value in values.items() if name not in ("steps", "step")}


def _mmas_for_core(values: Values) -> Values:
    if "sharing" not in values:  # MAX-MIN Ant System
        return _DRAWING | values
    others = {name: value for name, value in values.items() if name not in ("starts", "sharing")}
    if values["sharing"]:
        return others | {"rule": _SHARINGS[int(values["sharing"])]}
    return others | {"rule": "from source"} if values["starts"] else others


def _deposits(**weights: int) -> Values:
    return _DRAWING | {"every_ant": 0, "iteration_best": 0, "global_best": 0} | weights


def _without_search(given: Values) -> bool:
    return given.get("local_search") == "none" and "improve" not in given.get(HOOKED, ())


def _can_focus(tsp: Problem, given: Values) -> bool:
    chooses = "choose" in given.get(HOOKED, ())  # and would then make only a few of the steps
    return tsp.size > MANY_CITIES and not (_without_search(given) or chooses)


def _can_edit_a_large_tour(tsp: Problem, given: Values) -> bool:
    allowed = given.get("local_search", "lk") == "lk" and given.get("focus") != 0
    allowed &= {"choose", "improve", "update"}.isdisjoint(given.get(HOOKED, ()))
    return (
        allowed and tsp.size > MANY_CITIES and given.get("candidates") != 0 and tsp.given.symmetric
    )


class SpecialCase(NamedTuple):
    """Defaults that take the place of an algorithm's own on some problems of one kind."""

    case: str
    applies: Callable[[Problem, Values], bool]  # to the problem and the given parameters
    values: Values
    kind: str = "tours"


def _with_special_cases(name: str, usual: Defaults) -> Defaults:
    def defaults(problem: ProblemOrKind, given: Values) -> Values | None:
        values = usual(problem, given)
        if values and isinstance(problem, Problem):
            for special in SPECIAL_CASES[name]:
                if special.kind == problem.kind and special.applies(problem, given):
                    values |= special.values
        return values

    return defaults


def is_lambda_mmas(algorithm: Algorithm, problem: Problem) -> bool:
    return algorithm.defaults is _mmas_defaults and problem.lists_arcs


_ANTS: Values = {"ants": 20, "alpha": 1, "beta": 2}
_ACS: Values = {"alpha": 1, "rho": 0.1, "xi": 0.1}
# The lightest arc says less about the way on than the nearest city does, and a colony that learns
# fast settles on the first good path.
_CAUTIOUS: Values = {"beta": 0.5, "rho": 0.02}
_XI = {"xi": share("rate at which an ant wears down the arcs that it takes")}
_STEP = {"step": real("size of a gradient step", 0, 1e6)}
_Q = {"q": amount("scale of a deposit (0: the number of arcs in the solution)")}

# fmt: off
_LAMBDA_MMAS: Values = {
    "ants": 1, "rho": "1/n", "tau_min": "1/(nΔ)", "tau_max": "1-tau_min", "best_so_far": True,
    "starts": "all", "reevaluate": True, "accept_ties": False, "sharing": "none"}
_MAX_MIN = _with_special_cases("mmas", by_kind(
    _ANTS | {"ants": 25, "rho": 0.2, "restarts": True}, tours={"local_search": "3-opt"}))

SPECIAL_CASES = {  # `aco algorithms` lists them
    "mmas": [
        SpecialCase("without local search", lambda _, given: _without_search(given), {"rho": 0.02}),
        SpecialCase(f"with local search, beyond {MANY_CITIES:,} cities",
                    _can_focus, {"focus": 12}),
        SpecialCase(f"beyond {MANY_CITIES:,} cities, where ants can edit a shared tour",
                    _can_edit_a_large_tour,
                    {"local_search": "lk", "focus": 4, "ants": 100, "beta": 0, "candidates": 10})],
    "entropy-acs": [
        SpecialCase(f"beyond {MANY_CITIES:,} cities", lambda tsp, _: tsp.size > MANY_CITIES,
                    {"candidates": 20}),
        SpecialCase("if beta is given", lambda _, given: "beta" in given, {"adaptive": False})],
}

_BY_NAME = {
    "mmas": Algorithm(
        "λ-MMAS on graphs, the theory's MMAS on bits, MAX-MIN Ant System elsewhere",
        "max-min", _mmas_defaults, _mmas_for_core,
        own={"tau_min": real("lower bound on pheromones", 0, limits.PHEROMONE),
             "tau_max": real("upper bound on pheromones", 0, limits.PHEROMONE),
             "best_so_far": flag("reinforce the best path so far, not the iteration's best"),
             "starts": choice("where ants start: all (every vertex) or source", "all", "source"),
             "reevaluate": flag("under noise, cost each stored path again in every iteration"),
             "accept_ties": flag("an equally good walk replaces the stored one"),
             "sharing": choice("how vertices share subpaths: none, suffixes or joins", *_SHARINGS),
             "restarts": flag("reset the pheromones once they have converged")},
        check=_check_mmas),
    "as": Algorithm(
        "Ant System", "ant-system", by_kind(_ANTS | {"rho": 0.5}, graphs=_CAUTIOUS),
        _fixing(_deposits(every_ant=1))),
    "elitist": Algorithm(
        "elitist Ant System", "ant-system",
        by_kind(_ANTS | {"rho": 0.5, "elite_weight": 5}, graphs=_CAUTIOUS),
        _fixing(_deposits(every_ant=1), elite_weight="global_best"),
        own={"elite_weight": amount("the best solution so far deposits like this many ants")}),
    "iteration-best": Algorithm(
        "iteration-best update", "ant-system", by_kind(_ANTS | {"rho": 0.02}, graphs=_CAUTIOUS),
        _fixing(_deposits(iteration_best=1))),
    "global-best": Algorithm(
        "global-best update", "ant-system", by_kind(_ANTS | {"rho": 0.02}, graphs=_CAUTIOUS),
        _fixing(_deposits(global_best=1))),
    "rank": Algorithm(
        "rank-based Ant System", "rank",
        by_kind(_ANTS | {"rho": 0.1, "ranks": 6}, graphs=_CAUTIOUS), _fixing(_DRAWING),
        own={"ranks": whole("number of solutions that deposit, with the best so far", 1, 1000)}),
    "best-worst": Algorithm(
        "Best-Worst Ant System", "best-worst",
        by_kind(_ANTS | {"rho": 0.02, "mutation": 0.3, "sigma": 4, "horizon": 100_000,
                         "restart": 0.05}, graphs=_CAUTIOUS),
        _fixing(_DRAWING),
        own={"mutation": share("probability that one of a vertex's trails mutates"),
             "sigma": real("largest mutation, as a multiple of the best solution's mean trail",
                           0, 1000),
             "horizon": whole("iterations until mutations reach their full size", 1, 10**12),
             "restart": share("restart if best and worst differ in less than this share of arcs")}),
    "acs": Algorithm(
        "Ant Colony System", "colony-system",
        by_kind({"ants": 10, "beta": 2, **_ACS, "q0": 0.9}, graphs={"beta": 0.5, "q0": 0}),
        _fixing({}), own=_XI),
    "p-aco": Algorithm(
        "Population-based ACO", "population",
        by_kind({"ants": 10, "alpha": 1, "beta": 2, "q0": 0, "population": 3},
                graphs={"beta": 0.5}),
        _fixing({"rho": 0}),
        own={"population": whole("how many recent iterations keep their best solution", 1, 100)}),
    "hypercube": Algorithm(
        "Hyper-Cube ACO", "hypercube", by_kind(_ANTS | {"rho": 0.1}, graphs=_CAUTIOUS),
        _fixing(_DRAWING | {"quantile": 0})),
    "sga": Algorithm(
        "stochastic gradient ascent", "gradient",
        by_kind({"ants": 20, "beta": 2, "step": 0.3, "standardise": True},
                graphs={"beta": 0.5, "step": 0.03}),
        _fixing(_DRAWING | {"alpha": 0, "rho": 0, "steps": 1, "quantile": 0}),
        own=_STEP | {"standardise": flag("weigh each ant by how far it is from the mean")}),
    "cross-entropy": Algorithm(
        "cross-entropy method", "hypercube",
        by_kind(_ANTS | {"rho": 0.1, "quantile": 0.1, "steps": 0, "step": 1}, graphs=_CAUTIOUS),
        _by_steps_or_closed_form,
        own={"quantile": share("only this best share of the ants deposits (0: all, by 1/cost)"),
             "steps": whole("gradient steps in each iteration (0: use the closed form)", 0, 1000),
             **_STEP}),
    "saco": Algorithm(
        "Simple ACO", "saco",
        by_kind({"ants": 20, "rho": 0.01, "q": 0, "alpha": 0.8},
                tours={"rho": 0.002, "q": 0.01, "alpha": 4, "candidates": 6}),
        _fixing(_BLIND), own=_Q),
    "eigenant": Algorithm(
        "EigenAnt", "eigenant",
        by_kind({"ants": 1, "rho": 0.003, "q": 1}, tours={"rho": 0.05, "q": 0, "candidates": 6}),
        _fixing(_BLIND | {"alpha": 1, "alpha2": 1}), own=_Q, patience=100_000),
    "ieigenant": Algorithm(
        "Improved EigenAnt", "eigenant",
        by_kind({"ants": 1, "rho": 0.1, "q": 0, "alpha1": 1.8, "alpha2": 0.9},
                tours={"alpha1": 3, "alpha2": 1, "candidates": 8}),
        _fixing(_BLIND, alpha1="alpha"),
        own=_Q | {"alpha1": SHARED["alpha"],
                  "alpha2": exponent("exponent of the pheromone in the update")},
        patience=100_000),
    "ceas": Algorithm(
        "Cross-Entropy Ant System", "ceas",
        by_kind({"ants": 1, "rho": 0.01, "memory": 0.998, "approximation": "linear",
                 "explorers": 2000, "explorer_share": 0.01, "elite": True},
                tours={"rho": 1e-8, "candidates": 6}),
        _fixing(_BLIND | {"alpha": 1}),
        own={"memory": real("weight of earlier ants (β in the paper)", 0, math.nextafter(1, 0)),
             "approximation": choice("how updates are computed: linear, hyperbolic or exact",
                                     "linear", "hyperbolic", "exact"),
             "explorers": whole("number of ants at the start that choose at random", 0, 10**9),
             "explorer_share": share("share of the later ants that choose at random"),
             "elite": flag("only ants whose cost is below a running threshold deposit")},
        check=_check_search_focus, patience=100_000),
    "entropy-acs": Algorithm(
        "ACS with an entropy-driven β", "entropy",
        _with_special_cases("entropy-acs", by_kind(
            {"ants": 30, "beta": 3, **_ACS, "q0": 0.7, "bound_factor": 2, "bound_power": 2,
             "adaptive": True, "entropy_a": 0.86, "entropy_b": 0.7, "entropy_c": 0.62},
            tours={"candidates": 0}, graphs=None)),
        _fixing({}),
        own=_XI | {"bound_factor": amount("c in the lower bound τmin = 1/(c·n^p·L) (0: no bound)"),
                   "bound_power": real("p in the formula for τmin", 0, 10),
                   "adaptive": flag("let β follow the entropy of the pheromones"),
                   "entropy_a": share("relative entropy below which β is 4, not 5"),
                   "entropy_b": share("relative entropy below which β is 3"),
                   "entropy_c": share("relative entropy below which β is 2")}),
}
# fmt: on
ALGORITHMS = {name: replace(algorithm, name=name) for name, algorithm in _BY_NAME.items()}

# They fix what a colony keeps in memory, or which kind of colony it is.
FIXED_AT_START = {"candidates", "local_search", "focus", "starts", "sharing", "population"}
FIXED_AT_START |= {"memory", "approximation"}

# A name means the same to every algorithm that has it.
PARAMETERS = SHARED | {
    name: parameter
    for algorithm in ALGORITHMS.values()
    for name, parameter in algorithm.own.items()
}
