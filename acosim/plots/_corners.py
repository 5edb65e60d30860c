"""Corners for the arcs that a straight line would show as shorter than a shorter way round."""

import itertools
import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from acosim._problems.kinds import Instance, problem_for

_MOST_VERTICES, _MOST_CORNERS = 20, 3  # more would make a tangle
_LONGEST = 3  # times the way round


class Corners:
    """Only a small graph without coordinates gets any. They are numbered after its vertices."""

    def __init__(self, given: Instance, places: NDArray[np.float64]) -> None:
        found = _find(given, places)
        self.ends = list(found)
        self.points = np.vstack([places, *found.values()])
        self._numbers = {frozenset(ends): len(places) + i for i, ends in enumerate(found)}

    def line(self, walk: Iterable[int]) -> NDArray[np.float64]:
        """The points of a walk's vertices, and of the corners between them."""
        steps = list(walk)
        line = steps[:1]
        for tail, head in itertools.pairwise(steps):
            corner = self._numbers.get(frozenset((tail, head)))
            line += [head] if corner is None else [corner, head]
        return self.points[line]

    def legs(
        self, tails: NDArray[np.intc], heads: NDArray[np.intc]
    ) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
        """The start and end of each straight piece of those arcs, and the arc that it is from."""
        pieces, arcs = np.column_stack([tails, heads]), np.arange(len(tails))
        for ends, corner in self._numbers.items():
            bent = np.flatnonzero(np.isin(pieces, list(ends)).all(axis=1))
            second = np.column_stack([np.full(len(bent), corner), pieces[bent, 1]])
            pieces[bent, 1] = corner
            pieces, arcs = np.vstack([pieces, second]), np.append(arcs, bent)
        return self.points[pieces], arcs


def _find(
    given: Instance, places: NDArray[np.float64]
) -> dict[tuple[int, int], NDArray[np.float64]]:
    problem = problem_for(given)
    is_small_graph = problem.lists_arcs and problem.size <= _MOST_VERTICES
    if not is_small_graph or problem.coordinates() is not None:
        return {}
    import networkx as nx

    edges = nx.Graph()
    arcs = zip(*(column.tolist() for column in problem.given.arcs), strict=True)
    heaviest_first = sorted((arc for arc in arcs if 0 < arc[2] < math.inf), key=lambda a: -a[2])
    edges.add_weighted_edges_from(heaviest_first)  # the lighter of two opposite arcs stays
    found = {}
    for tail, head, weight in edges.edges.data("weight"):
        distance, way = nx.single_source_dijkstra(edges, tail, head)
        if weight > distance * (1 + 1e-9):
            drawn = np.hypot(*np.diff(places[way], axis=0).T).sum()
            found[tail, head] = _corner(places[way], drawn * min(weight / distance, _LONGEST))
    return found if len(found) <= _MOST_CORNERS else {}


def _corner(way: NDArray[np.float64], length: float) -> NDArray[np.float64]:
    """The corner of a line of that length between the ends of the way, on the side away from it."""
    middle, (across, up) = (way[0] + way[-1]) / 2, way[-1] - way[0]
    chord = math.hypot(across, up)
    sideways = np.array([-up, across]) / chord
    height = math.sqrt(length**2 - chord**2) / 2
    return np.asarray(middle - sideways * math.copysign(height, (way.mean(0) - middle) @ sideways))
