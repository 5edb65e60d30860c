"""Where to draw each vertex."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from acosim._base.errors import InputError
from acosim._problems.kinds import Instance, problem_for

_MOST_PLACED = 3000  # the layout takes memory for every pair of vertices


def can_place(given: Instance) -> bool:
    problem = problem_for(given)
    return problem.size <= _MOST_PLACED or problem.coordinates() is not None


def positions(given: Instance) -> NDArray[Any]:
    """The problem's own coordinates, or else some that roughly keep its distances."""
    problem = problem_for(given)
    if (coordinates := problem.coordinates()) is not None:
        return coordinates
    if problem.size > _MOST_PLACED:
        raise InputError(f"beyond {_MOST_PLACED:,} vertices, a picture needs their coordinates")
    return _keeping(problem.drawn_distances())


def over_time(problems: Sequence[Instance]) -> list[NDArray[Any]]:
    """For the shapes that one problem had. Cities may move, but vertices stay where they end."""
    last = positions(problems[-1])
    if problem_for(problems[-1]).lists_arcs:
        return [last[: len(problem.labels)] for problem in problems]
    return [last if problem is problems[-1] else positions(problem) for problem in problems]


def _keeping(distances: NDArray[Any]) -> NDArray[Any]:
    """Stress majorisation (Gansner, Koren and North 2004), from classical scaling."""
    size, finite = len(distances), np.isfinite(distances)
    longest = distances[finite].max() or 1
    wanted = np.where(finite, distances / longest, 1.2).clip(min=1e-3)
    squares = wanted**2
    centred = squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares
    strengths, directions = np.linalg.eigh(centred / 2)
    points = np.random.default_rng(0).normal(0, 0.01, (size, 2))  # parts vertices that coincide
    points[:, :size] += directions[:, :-3:-1] * np.sqrt(strengths[:-3:-1].clip(min=0))
    weights = 1 / squares
    for _ in range(math.ceil(min(200, 5e7 / size**2))):
        apart = np.hypot(*(axis[:, None] - axis for axis in points.T))
        pull = weights * wanted / np.where(apart > 0, apart, np.inf)
        np.fill_diagonal(weights, weights.min())
        moved = weights @ points + pull.sum(1)[:, None] * points - pull @ points
        points = moved / weights.sum(1)[:, None]
    return points
