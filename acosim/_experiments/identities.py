"""The identities of Dorigo et al. (2002), against their equations as computed here in NumPy.

Both sides of an identity run the same C code, so comparing them with each other would show nothing.
"""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from acosim._colony.simulation import Simulation
from acosim._experiments.report import Finding, Quote
from acosim._experiments.verdicts import exactly
from acosim._problems.graph import Graph

Matrix = NDArray[Any]  # by tail and head
Walk = tuple[int, ...]
Equation = Callable[[Matrix, Matrix, dict[Walk, float]], Matrix]

_VERTICES, _ITERATIONS, _TOLERANCE = 6, 100, 1e-9
_SOURCE = _VERTICES - 1
_RHO, _STEP, _BETA = 0.1, 0.5, 1


def _equation_15(tau: Matrix, weights: Matrix, shares: dict[Walk, float]) -> Matrix:
    """Also equation 2. `shares` has each sampled path's share of the quality."""
    used = np.zeros_like(tau)
    for walk, share in shares.items():
        used[walk[:-1], walk[1:]] += share
    return (1 - _RHO) * tau + _RHO * used


def _equation_16(tau: Matrix, weights: Matrix, shares: dict[Walk, float]) -> Matrix:
    """Also equation 5, with F = exp, and a step size of _STEP over the total quality."""
    gradient = np.zeros_like(tau)
    for walk, share in shares.items():
        for k, (tail, head) in enumerate(itertools.pairwise(walk), 1):
            attraction = np.exp(tau[tail]) / weights[tail] ** _BETA
            attraction[list(walk[:k])] = 0
            gradient[tail] -= share * attraction / attraction.sum()
            gradient[tail, head] += share
    return tau + _STEP * gradient


def _largest_error(equation: Equation, seed: int, algorithm: str, **settings: Any) -> float:
    """With two ants and random weights, an iteration's best and mean costs name both paths."""
    weights = np.random.default_rng(seed).uniform(1, 2, (_VERTICES, _VERTICES))
    pairs = itertools.permutations(range(_VERTICES), 2)
    graph = Graph.from_arcs([(tail, head, weights[tail, head]) for tail, head in pairs if tail])
    arcs = tuple(np.array(list(graph.labels))[ends] for ends in graph.arcs[:2])
    walks = [
        (_SOURCE, *middle, 0)
        for length in range(_SOURCE)
        for middle in itertools.permutations(range(1, _SOURCE), length)
    ]
    costs = np.array([weights[walk[:-1], walk[1:]].sum() for walk in walks])

    colony = Simulation(graph, algorithm, source=_SOURCE, seed=seed, ants=2, beta=_BETA, **settings)
    tau, errors = np.zeros_like(weights), []
    for _ in range(_ITERATIONS):
        tau[arcs] = colony.pheromones
        colony.run(1)
        best = colony.statistics["iteration_cost"]
        sampled = np.array([best, 2 * colony.statistics["mean_cost"] - best])
        shares = dict.fromkeys(walks, 0.0)
        for cost in sampled:
            shares[walks[abs(costs - cost).argmin()]] += 1 / cost / (1 / sampled).sum()
        errors.append(abs(equation(tau, weights, shares)[arcs] - colony.pheromones))
    return float(np.max(errors))


def _identity(
    claim: Quote, number: int, equation: Equation, seed: int, rules: dict[str, dict[str, Any]]
) -> Finding:
    errors = [_largest_error(equation, seed, name, **settings) for name, settings in rules.items()]
    return Finding(
        claim,
        f"In each of {_ITERATIONS} iterations on a random graph, {' and '.join(rules)} are within"
        f" {_TOLERANCE:g} of equation {number}, computed apart",
        f"at most {errors[0]:.1g} and {errors[1]:.1g} away",
        exactly(all(error < _TOLERANCE for error in errors)),
    )


def identities(seed: int) -> Iterator[Finding]:
    claim = Quote(
        "The resulting update is identical to the one used in the Hyper-Cube ACO", "section 5"
    )
    blend = {"alpha": 1, "rho": _RHO}
    rules = {"cross-entropy": blend | {"quantile": 0, "steps": 0}, "hypercube": blend}
    yield _identity(claim, 15, _equation_15, seed, rules)

    claim = Quote("which is identical to the SGA update (5)", "section 5")
    rules = {
        "cross-entropy": {"quantile": 0, "steps": 1, "step": _STEP},
        "sga": {"step": _STEP, "standardise": False},
    }
    yield _identity(claim, 16, _equation_16, seed, rules)
