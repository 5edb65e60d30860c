"""The ants of a colony's last iteration, and the probabilities by which its next ant chooses."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from acosim._colony.colony import Colony

MOST_ANTS, _MOST_IN_FLIGHT = 30, 200
_MOST_STEPS = 5000  # over the ants that are shown, though there is always one
_MOST_CHOICES, _LEAST_PROBABILITY = 20, 0.001  # of those that are listed for one city
MOST_CITIES = 3000  # beyond which no choices are listed


class Choices(NamedTuple):
    """What an ant would do at each vertex if it had visited nothing else. The tails rise."""

    tails: NDArray[np.intc]
    heads: NDArray[np.intc]
    probabilities: NDArray[np.float64]


NO_CHOICES = Choices(np.zeros(0, np.intc), np.zeros(0, np.intc), np.zeros(0))


def flights(colony: Colony) -> dict[str, Any]:
    """For flights.js. Too many ants are thinned by their numbers, so that the same ones stay."""
    everyone, statistics = sorted(colony.core.flights()), colony.statistics()
    shown, stride = everyone, 1
    while len(shown) > _MOST_IN_FLIGHT:
        stride *= 2
        shown = [ant for ant in shown if ant[0] % stride == 0]
    return {
        "crossings": shown,
        "count": len(everyone),
        "time": statistics.get("time", 0),
        "lost": statistics.get("lost", 0),
    }


def walks(colony: Colony) -> list[bytes]:
    """The packed vertices of the first ants that a search sent. λ-MMAS keeps no ants."""
    found: list[bytes] = []
    steps = 0
    for ant in range(min(MOST_ANTS, colony.core.count_walks())):
        walk = colony.core.walk(ant)
        steps += len(walk)
        if found and steps > _MOST_STEPS:
            break
        found.append(walk.tobytes())
    return found


def choices(colony: Colony) -> Choices:
    """On a graph these are all its arcs. On a tour they are the likeliest edges of each city."""
    if colony.is_lambda_mmas:
        return _by_pheromone(colony)
    is_large_tour = not colony.problem.lists_arcs and colony.problem.size > MOST_CITIES
    if is_large_tour or "choose" in colony.settings.entry.hooks:
        return NO_CHOICES
    if colony.problem.lists_arcs:
        return Choices(*map(np.asarray, colony.core.choices(0)))
    tails, heads, odds = map(np.asarray, colony.core.choices(_LEAST_PROBABILITY))
    ranks = np.arange(len(tails)) - np.searchsorted(tails, tails)
    kept = np.sort(np.lexsort((-odds, tails))[ranks < _MOST_CHOICES])
    return Choices(tails[kept], heads[kept], odds[kept])


def _by_pheromone(colony: Colony) -> Choices:
    """λ-MMAS sees no weights, so its ants also take closed arcs."""
    tails, heads, _ = colony.problem.given.arcs
    tau = np.asarray(colony.core.table(True))
    tau = np.where(np.bincount(tails, tau)[tails] > 0, tau, 1)  # without any, all arcs are alike
    return Choices(tails, heads, tau / np.bincount(tails, tau)[tails])
