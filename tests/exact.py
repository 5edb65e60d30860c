"""The exact law of λ-MMAS while its pheromones stand still, from its definition alone."""

import itertools
import math
from collections import Counter
from fractions import Fraction
from operator import eq, ge, gt

from scipy.stats import chisquare

SIGNIFICANCE = 1e-4
STILL = 1e-300  # an evaporation rate that changes no pheromone


def walks(arcs, tau, path):
    """Every way that a walk can go on, with its probability."""
    choices = [head for tail, head in arcs if tail == path[-1] and head not in path]
    if not choices:
        yield path, 1.0
        return
    total = sum(tau[path[-1], head] for head in choices)
    for head in choices:
        share = tau[path[-1], head] / total if total else 1 / len(choices)
        for walk, probability in walks(arcs, tau, (*path, head)) if share else ():
            yield walk, share * probability


def cost(weights, path):
    """In exact decimals, so that 0.1 + 0.2 ties with 0.3."""
    steps = [weights[arc] for arc in itertools.pairwise(path)]
    if path[-1] != 0 or math.inf in steps:
        return math.inf
    return sum(Fraction(str(weight)) for weight in steps)


def after_ants(law, ants, weights, tau, vertex):
    """The law of the stored path after more ants. None in `law` stands for no path yet."""
    options = [(walk, p, cost(weights, walk)) for walk, p in walks(weights, tau, (vertex,))]

    def chance(relation, bound):
        return sum(p for _, p, c in options if relation(c, bound))

    # The first ant at the least cost wins, and it is any of those walks by its own probability.
    winners = [
        (walk, c, (chance(ge, c) ** ants - chance(gt, c) ** ants) * p / chance(eq, c))
        for walk, p, c in options
    ]
    after = Counter()
    for stored, held in law.items():
        to_beat = stored and cost(weights, stored)
        for walk, c, p in winners:
            after[walk if stored is None or c < to_beat else stored] += held * p
    return after


def p_value(seen, law):
    """Pearson's test, with the rare outcomes pooled. An impossible outcome gives 0."""
    total = sum(seen.values())
    if any(outcome not in law for outcome in seen):
        return 0.0
    common = [outcome for outcome, p in law.items() if p * total >= 10]
    observed = [seen[outcome] for outcome in common]
    expected = [law[outcome] * total for outcome in common]
    if total - sum(expected) >= 5:
        observed.append(total - sum(observed))
        expected.append(total - sum(expected))
    elif total - sum(observed) > 20:
        return 0.0
    expected = [count * sum(observed) / sum(expected) for count in expected]
    return chisquare(observed, expected).pvalue if len(observed) > 1 else 1.0
