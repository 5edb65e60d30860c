"""Pictures of what `solve` found."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._colony.solve import Result
from acosim._problems.graph import Graph
from acosim._problems.labels import Label
from acosim._problems.tsp import Tsp
from acosim.plots import _colony, _layout, _style
from acosim.plots._labels import Labels

_MOST_LABELLED = 15  # vertices of a path


def tour(axes: Axes, tsp: Tsp, cities: Iterable[Label]) -> None:
    """A tour on the problem's coordinates, or on some that roughly keep its distances."""
    cities = list(cities)
    length = display.number(tsp.length(cities), 8)
    order = [tsp.labels.index(city) for city in cities]
    points = _layout.positions(tsp)[order + order[: tsp.closed]]
    scale = min(1, 14 / len(order) ** 0.5)
    axes.plot(
        *points.T, color=_style.BLUE, lw=0.3 + scale, marker="o", ms=3 * scale, mfc="black", mew=0
    )
    axes.set_title(f"{_style.plain(tsp.name) or 'Tour'}: length {length}")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def convergence(axes: Axes, result: Result, label: str | None = None) -> None:
    """The best cost against the number of ants sent."""
    if not result.history:
        raise InputError("this result has no history: it takes a tour, or a path from a source")
    evaluations, costs = zip(*result.history, (result.evaluations, result.cost), strict=True)
    axes.step(
        [max(1, count) for count in evaluations],
        costs,
        where="post",
        label=label,
        marker="o",
        ms=4,
        markevery=[-1],
    )
    axes.set(xscale="log", xlabel="ants sent", ylabel="best cost")
    if result.optimum is not None:
        axes.axhline(result.optimum, color="grey", lw=0.8, ls="--", label="optimum")
    axes.grid(color="0.92")


def _path(axes: Axes, graph: Graph, points: NDArray[Any], result: Result) -> None:
    """Beside a shortest one, if that is shorter."""
    import networkx as nx

    def along(labels: Iterable[Label]) -> NDArray[Any]:
        return points[[graph.labels.index(label) for label in labels]].T

    path = result.path or []
    _colony.draw_network(axes, points, *graph.arcs[:2])
    axes.plot(
        *along(path), color=_style.ORANGE, lw=4, label=f"found: {display.number(result.cost, 8)}"
    )
    axes.plot(*along(path[:1]), "s", color="black", mfc="none", ms=10, mew=1.5)
    if result.optimum is not None:
        same = math.isclose(result.cost, result.optimum, rel_tol=1e-12)
        best = path if same else nx.bellman_ford_path(graph.to_networkx(), path[0], path[-1])
        label = f"shortest: {display.number(result.optimum, 8)}"
        axes.plot(*along(best), color=_style.BLUE, lw=1.3, ls="--", label=label)
    named = path if len(path) <= _MOST_LABELLED else [path[0], path[-1]]
    Labels(axes, named, along(named).T)
    _colony.frame(axes)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2)


def save(path: PathLike, problem: Any, result: Result) -> None:
    points = _layout.positions(problem) if _layout.can_place(problem) else None
    panels = 1 if points is None else 2
    with _style.saving(Path(path), columns=panels, size=(5 * panels, 4.2)) as axes:
        if points is not None and result.tour:
            tour(axes[0], problem, result.tour)
        elif points is not None:
            _path(axes[0], problem, points, result)
        convergence(axes[-1], result)
        if result.optimum is not None:
            axes[-1].legend(loc="upper center", bbox_to_anchor=(0.5, -0.15))
        axes[-1].set_title(f"{result.algorithm}, seed {result.seed}")
