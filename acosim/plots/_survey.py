"""How each city of a tour problem shares its pheromone among its edges."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from acosim._colony.colony import Colony


class Survey:
    """An edge's share is its part of the pheromone that its city has above the city's least.

    Most edges have no trail of their own, and so the same pheromone. The survey counts those
    without listing them, so its work follows the number of trails and not of pairs of cities.
    """

    def __init__(self, colony: Colony) -> None:
        *trails, self._common = colony.core.own_trails()
        self._tails, self._heads, self._tau = map(np.asarray, trails)
        self._size = size = colony.problem.size
        self._others = size - 1 - np.bincount(self._tails, minlength=size)  # edges without a trail
        self._exponential = colony.settings.traits.exponential
        self._tops = self._by_city(np.maximum, -math.inf)
        least = self._by_city(np.minimum, math.inf)

        cities = np.arange(size)
        common = np.where(self._others > 0, self._common, least)
        self._least = self._strengths(cities, least)
        totals = np.bincount(self._tails, self._excess(self._tails, self._tau), size)
        totals = totals + self._others * self._excess(cities, common)
        # Differences that only rounding has made stay small.
        floor = 1e-9 * (totals + (size - 1) * self._least)
        self._totals = np.where(totals > 0, np.maximum(totals, floor), 1)
        self._common_shares = self.shares(cities, common)

    def _by_city(self, extreme: np.ufunc, start: float) -> NDArray[Any]:
        found = np.where(self._others > 0, self._common, start)
        extreme.at(found, self._tails, self._tau)
        return found

    def _strengths(self, tails: NDArray[Any], tau: NDArray[Any]) -> NDArray[Any]:
        return np.exp(tau - self._tops[tails]) if self._exponential else tau

    def _excess(self, tails: NDArray[Any], tau: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(self._strengths(tails, tau) - self._least[tails])

    def shares(self, tails: NDArray[Any], tau: NDArray[Any]) -> NDArray[Any]:
        """Of the edges that leave those cities and have those pheromones."""
        return np.asarray(self._excess(tails, tau) / self._totals[tails])

    def strongest(self, count: int) -> set[tuple[int, int]]:
        """Up to so many edges of each city that have a share; of equals, those to lower cities."""
        listed = self._tails, self._heads, self.shares(self._tails, self._tau)
        edges = [np.concatenate(both) for both in zip(listed, self._unlisted(count), strict=True)]
        tails, heads, shares = (column[edges[2] > 0] for column in edges)
        order = np.lexsort((heads, -shares, tails))
        tails, heads = tails[order], heads[order]
        kept = np.arange(len(tails)) - np.searchsorted(tails, tails) < count
        return set(zip(tails[kept].tolist(), heads[kept].tolist(), strict=True))

    def _unlisted(self, count: int) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """At least each city's first `count` edges without a trail, where those have a share."""
        size = self._size
        tried = np.minimum(size, size - self._others + count) * (self._common_shares > 0)
        tails = np.repeat(np.arange(size), tried)
        heads = np.arange(len(tails)) - np.searchsorted(tails, tails)
        listed = (self._tails.astype(int) * size + self._heads)[tried[self._tails] > 0]
        kept = ~np.isin(tails * size + heads, listed) & (tails != heads)
        return tails[kept], heads[kept], self._common_shares[tails[kept]]
