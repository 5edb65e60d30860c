"""Pictures of what `solve` found."""

import itertools
import math
from collections.abc import Iterable
from functools import singledispatch
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._colony.solve import Result
from acosim._problems.graph import Graph
from acosim._problems.kinds import problem_for
from acosim._problems.labels import Label
from acosim._problems.paths import Paths
from acosim._problems.problem import Problem
from acosim._problems.routes import Routes
from acosim._problems.tours import Tours
from acosim._problems.tsp import Tsp
from acosim._problems.vrp import Vrp, check_customers, drive, joined, split
from acosim.plots import _colony, _fleet, _layout, _map, _style, _table
from acosim.plots._corners import Corners
from acosim.plots._grid import grid_of
from acosim.plots._labels import MOST_LABELLED, Labels

_LONGEST_NAMED = 15  # a path with more vertices has names only at its ends
_SINGULARS = {"routes": "set of routes"}


def tour(axes: Axes, tsp: Tsp, cities: Iterable[Label]) -> None:
    """Draws a tour, with its length in the title. Up to 60 cities get their names.

    Args:
        axes: The matplotlib axes to draw on.
        tsp: The problem. If it has no coordinates, the cities are placed by their distances.
        cities: The labels of all cities in the order of the tour, such as `Result.tour`.

    Example:
        ```python
        import matplotlib.pyplot as plt

        import acosim

        tsp = acosim.generate("cities", n=12, seed=1)
        result = acosim.solve(tsp, seed=1)
        figure, axes = plt.subplots(layout="constrained")
        acosim.plots.tour(axes, tsp, result.tour)
        figure.savefig("tour.png")
        ```
    """
    problem_for(tsp).require("tour")
    cities = list(cities)
    length = display.number(tsp.length(cities), 8)
    order = [tsp.labels.index(city) for city in cities]
    points = _layout.positions(tsp)[order + order[: tsp.closed]]
    scale = min(1, 14 / len(order) ** 0.5)
    axes.plot(
        *points.T, color=_style.BLUE, lw=0.3 + scale, marker="o", ms=3 * scale, mfc="black", mew=0
    )
    if len(order) <= MOST_LABELLED:
        Labels(axes, [tsp.labels[city] for city in order], points[: len(order)])
    axes.set_title(f"{_style.plain(tsp.name) or 'Tour'}: length {length}")
    _colony.frame(axes)


def _length(vrp: Vrp, route: list[int], demands: list[float]) -> float:
    """Infinite if the route is infeasible."""

    def distance(tail: int, head: int) -> float:
        return vrp.places.distance(vrp.labels[tail], vrp.labels[head])

    try:
        return drive(vrp, route, demands.__getitem__, distance)
    except InputError:
        return math.inf


def routes(axes: Axes, vrp: Vrp, solution: Iterable[Any]) -> None:
    """Draws each route in its own colour, with their number and total length in the title.

    The depot is a black square, and a customer's dot grows with its demand. A route that breaks the
    capacity or a time window is dashed. A `Vrp` does not know the demands and weights that a
    simulation has changed, so draw such a run with `colony`.

    Args:
        axes: The matplotlib axes to draw on.
        vrp: The problem. If it has no coordinates, the places are arranged by their distances.
        solution: The labels of the customers along each route, such as `Result.routes`, or one
            list that has the depot before each route. If it is empty, only the places are drawn.

    Example:
        ```python
        import matplotlib.pyplot as plt

        import acosim

        points = [(0, 0), (0, 5), (1, 6), (4, -3), (5, -1)]
        vrp = acosim.Vrp.from_coordinates(points, demands=[0, 4, 5, 6, 3], capacity=10)
        figure, axes = plt.subplots(layout="constrained")
        acosim.plots.routes(axes, vrp, acosim.solve(vrp, seed=1).routes)
        figure.savefig("routes.png")
        ```
    """
    problem = problem_for(vrp)
    problem.require("routes")
    if walk := joined(problem.indices_of(solution)):
        check_customers(vrp, walk)
    fleet = _fleet.Fleet(split(walk), vrp.demands.tolist(), vrp.capacity)
    lengths = [_length(vrp, route, fleet.demands) for route in fleet.routes]
    infeasible = list(itertools.compress(fleet.routes, map(math.isinf, lengths)))
    points = _layout.positions(vrp)
    keys = _fleet.draw(axes, fleet, points, _colony.scale_for(points), infeasible)
    if len(points) <= MOST_LABELLED:
        Labels(axes, vrp.labels, points)
    caption = fleet.caption(math.fsum(lengths)) if walk else "no routes"
    if infeasible:
        caption = f"{len(infeasible)} of {display.counted(len(lengths), 'route')} infeasible"
    axes.set_title(f"{_style.plain(vrp.name)}: {caption}" if vrp.name else caption.capitalize())
    axes.legend(
        keys.values(), keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, fontsize=8
    )
    _colony.frame(axes)


def convergence(axes: Axes, result: Result, label: str | None = None) -> None:
    """Draws the best cost so far against the number of ants sent.

    One dot marks the last improvement, and another marks the end of the run. On a graph, a dashed
    line marks the optimum.

    Args:
        axes: The matplotlib axes to draw on. Each call adds one curve.
        result: What `solve` returned. On a graph, the run must have had a source.
        label: The name of the curve in a legend.

    Example:
        ```python
        import matplotlib.pyplot as plt

        import acosim

        tsp = acosim.generate("cities", n=30, seed=1)
        figure, axes = plt.subplots(layout="constrained")
        for name in ("as", "acs"):
            result = acosim.solve(tsp, name, evaluations=2000, seed=1)
            acosim.plots.convergence(axes, result, label=name)
        axes.legend()
        figure.savefig("convergence.png")
        ```
    """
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
        markevery=[-2, -1],
    )
    axes.set(xscale="log", xlabel="ants sent", ylabel="best cost")
    if result.optimum is not None:
        axes.axhline(result.optimum, color="grey", lw=0.8, ls="--", label="optimum")
    axes.grid(color="0.92")


@singledispatch
def _draw(problem: Problem, axes: Axes, result: Result) -> None:
    _table.draw_solution(axes, problem, result.solution or [])
    axes.set_title(f"{problem.solution.capitalize()}: cost {display.number(result.cost, 10)}")


@_draw.register
def _tour(problem: Tours, axes: Axes, result: Result) -> None:
    tour(axes, problem.given, result.solution or [])


@_draw.register
def _routes(problem: Routes, axes: Axes, result: Result) -> None:
    routes(axes, problem.given, result.solution or [])


def _shortest(graph: Graph, source: Label) -> list[Label]:
    """NetworkX is too slow for a large map, but SciPy's search needs positive weights."""
    from scipy.sparse import csgraph, csr_matrix

    (tails, heads, weights), labels = graph.arcs, graph.labels
    if weights.min() <= 0:
        import networkx as nx

        return list(nx.bellman_ford_path(graph.to_networkx(), source, labels[0]))
    backwards = csr_matrix((weights, (heads, tails)), shape=(len(labels), len(labels)))
    _, following = csgraph.dijkstra(backwards, indices=0, return_predecessors=True)
    path = [labels.index(source)]
    while path[-1] > 0:
        path.append(following[path[-1]])
    return [labels[vertex] for vertex in path]


@_draw.register
def _path(problem: Paths, axes: Axes, result: Result) -> None:
    """Beside a shortest one, if that is shorter."""

    def along(labels: Iterable[Label]) -> NDArray[Any]:
        return corners.line(map(graph.labels.index, labels)).T

    graph, points = problem.given, _layout.positions(problem.given)
    path, corners = result.solution or [], Corners(graph, points)
    axes.plot(
        *along(path), color=_style.ORANGE, lw=4, label=f"found: {display.number(result.cost, 8)}"
    )
    if result.optimum is not None:
        same = math.isclose(result.cost, result.optimum, rel_tol=1e-12)
        best = path if same else _shortest(graph, path[0])
        label = f"shortest: {display.number(result.optimum, 8)}"
        axes.plot(*along(best), color=_style.BLUE, lw=1.3, ls="--", label=label)
    if grid := grid_of(problem):
        _map.draw_ground(axes, grid, graph.labels.index(path[0]))
    else:
        _colony.draw_network(axes, points, corners.legs(*graph.arcs[:2])[0])
        axes.plot(*along(path[:1]), "s", color="black", mfc="none", ms=10, mew=1.5)
        named = path if len(path) <= _LONGEST_NAMED else [path[0], path[-1]]
        Labels(axes, named, points[[graph.labels.index(label) for label in named]])
        _colony.frame(axes)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2)


def _explain(axes: Axes, result: Result, kind: str) -> None:
    """Says when the solution was found, which a flat curve does not show."""
    ants = result.history[-1][0]
    text = f"This {kind} was found within\nthe first {display.counted(max(1, ants), 'ant')}."
    if more := result.evaluations - ants:
        text += f"\nThe next {display.counted(more, 'ant')}\nfound no better one."
    axes.text(0.98, 0.97, text, transform=axes.transAxes, ha="right", va="top", size=9)
    if len(result.history) == 1 and result.optimum in (None, result.cost):
        axes.set_yticks([result.cost], [display.number(result.cost, 8)])
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.3 * (high - low))  # room for the text


def save(path: PathLike, problem: Problem, result: Result) -> None:
    panels = 1 + _layout.can_place(problem.given)
    with _style.saving(Path(path), columns=panels, size=(5 * panels, 4.2)) as axes:
        if panels == 2:
            _draw(problem, axes[0], result)
        convergence(axes[-1], result)
        _explain(axes[-1], result, _SINGULARS.get(problem.solution, problem.solution))
        if result.optimum is not None:
            axes[-1].legend(loc="upper center", bbox_to_anchor=(0.5, -0.15))
        axes[-1].set_title(f"{result.algorithm}, seed {result.seed}")
