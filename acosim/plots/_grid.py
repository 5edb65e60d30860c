"""A map as a table of cells, which is how pictures and the replay page show it."""

import itertools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from acosim._problems.labels import Cell
from acosim._problems.problem import Problem

FULL, WALL, BLOCKED = 100, 101, 102  # in `ground`, where a free cell has its blue from 0 to FULL
MOST_DETAILED = 3000  # beyond so many free cells, nothing is kept of single arcs


class Grid(NamedTuple):
    cells: NDArray[np.intc]  # the x and y of each vertex
    ground: NDArray[np.uint8]  # by y and x

    @property
    def is_large(self) -> bool:
        return len(self.cells) > MOST_DETAILED

    def shaded(self, tails: NDArray[Any], shares: NDArray[Any], blocked: set[int]) -> "Grid":
        """Each cell is as blue as the bluest of these arcs that leaves it."""
        shades, ground = np.zeros(len(self.cells)), self.ground.copy()
        np.maximum.at(shades, tails, np.nan_to_num(shares).clip(0, 1) * FULL)
        shades[list(blocked)] = BLOCKED
        ground[self.cells[:, 1], self.cells[:, 0]] = shades.round()
        return Grid(self.cells, ground)


def grid_of(problem: Problem) -> Grid | None:
    """Without pheromone. A map that was given a vertex that is none of its cells has no grid."""
    if problem.map is None or not all(isinstance(label, Cell) for label in problem.labels):
        return None
    cells = np.fromiter(itertools.chain.from_iterable(problem.labels), np.intc).reshape(-1, 2)
    ground = np.full((problem.map.height, problem.map.width), WALL, np.uint8)
    if ((cells < 0) | (cells >= ground.shape[::-1])).any():
        return None
    ground[cells[:, 1], cells[:, 0]] = 0
    return Grid(cells, ground)


def favourites(tails: NDArray[Any], shares: NDArray[Any]) -> NDArray[np.intp]:
    """The arcs that have more than every other arc out of their cell."""
    tops = np.zeros(tails.max(initial=0) + 1)
    np.maximum.at(tops, tails, shares)
    arcs = np.flatnonzero((shares == tops[tails]) & (shares > 0))
    return np.asarray(arcs[np.bincount(tails[arcs])[tails[arcs]] == 1])
