"""A picture of a colony on its graph, its map or its cities."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from acosim._colony.simulation import Simulation
from acosim._problems.kinds import problem_for
from acosim.plots import _fleet, _layout, _map, _table
from acosim.plots._corners import Corners
from acosim.plots._labels import MOST_LABELLED, Labels
from acosim.plots._snapshot import Snapshot, Standing, has_places, snapshot
from acosim.plots._style import BLUE, ORANGE, RED

_FAINTEST = 0.05  # share of pheromone that is drawn
_PALE = 0.35  # the opacity of the strongest pheromone beneath routes
_DASHES = (0, (2, 2))
_TO_SCALE: Any = {"angles": "xy", "scale_units": "xy", "scale": 1}  # arrows in the map's own units
_MARKS = {  # the face, the edge and the meaning of a vertex that stands out
    Standing.LONGER: (RED, RED, "path not shortest"),
    Standing.MISSING: ("white", RED, "no path yet"),
    Standing.CUT_OFF: ("0.7", "0.7", "cut off"),
}
_PLAIN = ("white", "0.2", "")


def colony(axes: Axes, simulation: Simulation) -> None:
    """Draws a colony as it is now.

    Pheromone is blue. The best tour, or the stored path of the source, is orange. On a graph, a
    vertex whose stored path is not shortest is red. A map has dark walls, and a cell that was
    blocked during the run is purple. An assignment is drawn as a heat map of its pheromones, with
    a row for each facility. Each route of a `Vrp` has its own colour, and its depot is a square.

    Args:
        axes: The matplotlib axes to draw on.
        simulation: The colony. Drawing it does not change its run.

    Example:
        ```python
        import matplotlib.pyplot as plt

        import acosim

        graph = acosim.read(acosim.bundled("graphs/germany50.wf"))
        simulation = acosim.Simulation(graph, seed=1)
        simulation.run(100)
        figure, axes = plt.subplots(figsize=(6, 7), layout="constrained")
        acosim.plots.colony(axes, simulation)
        figure.savefig("colony.png")
        ```
    """
    if has_places(problem_for(simulation.problem)):
        draw(axes, snapshot(simulation), _layout.positions(simulation.problem))
    else:
        _table.draw_colony(axes, simulation)


def figure_size(state: Snapshot, points: NDArray[Any]) -> tuple[float, float]:
    if state.grid:
        return _map.figure_size(state.grid)
    width, height = np.ptp(Corners(state.problem, points).points, axis=0) + 1e-9
    across = 6.5 * min(1.6, max(1, len(points) / 150) ** 0.5)
    return across, float(np.clip(across * height / width, 1.5, 1.11 * across) + 0.8)


def scale_for(points: NDArray[Any]) -> float:
    return min(1, 12 / math.sqrt(len(points)))


def _add_lines(axes: Axes, legs: NDArray[Any], **style: Any) -> None:
    axes.add_collection(LineCollection(list(legs), **style))


def draw_network(axes: Axes, points: NDArray[Any], legs: NDArray[Any]) -> None:
    """In grey, behind all else, with a star on the destination."""
    _add_lines(axes, legs, colors="0.85", lw=0.3 + 0.4 * scale_for(points))
    axes.scatter(points[0, 0], points[0, 1], s=230, marker="*", color="black", zorder=5)


def frame(axes: Axes) -> None:
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.06)
    axes.set_axis_off()


def _draw_pheromones(
    axes: Axes, legs: NDArray[Any], shares: NDArray[Any], scale: float, is_tour: bool
) -> None:
    starts, ends = legs[:, 0], legs[:, 1]
    drawn = (shares > _FAINTEST) & (starts != ends).any(axis=1)
    colours: Any = [(BLUE, share) for share in shares[drawn].clip(0, 1)]
    if is_tour:
        _add_lines(axes, legs[drawn], colors=colours, lw=2 * scale, zorder=3)
    elif drawn.any():
        arrows = *starts[drawn].T, *(0.9 * (ends - starts)[drawn]).T
        axes.quiver(*arrows, **_TO_SCALE, width=0.0045 * scale, color=colours, zorder=3)


def draw(axes: Axes, state: Snapshot, points: NDArray[Any]) -> None:
    grid = state.grid
    if grid:
        keys = _map.draw_colony(axes, grid, state)
    elif state.fleet:
        keys = _draw_routes(axes, state, state.fleet, points)
    else:
        keys = _draw_on_points(axes, state, points)
    columns = 5 if grid and len(keys) == 5 else 4
    axes.legend(
        keys.values(), keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=columns, fontsize=8
    )
    axes.set_title(f"Iteration {state.iteration:,}: {state.caption}")


def _draw_closed(axes: Axes, legs: NDArray[Any], zorder: float) -> dict[str, Artist]:
    if not len(legs):
        return {}
    _add_lines(axes, legs, colors=RED, lw=1.5, linestyles=_DASHES, zorder=zorder)
    return {"closed arc": Line2D([], [], color=RED, ls=_DASHES)}


def _draw_routes(
    axes: Axes, state: Snapshot, fleet: _fleet.Fleet, points: NDArray[Any]
) -> dict[str, Artist]:
    """The pheromone is wide and pale, so that it shows on both sides of a route."""
    keys: dict[str, Artist] = {state.blue: Line2D([], [], color=BLUE, lw=5, alpha=_PALE)}
    scale, legs = scale_for(points), points[np.column_stack([state.tails, state.heads])]
    closed = np.isinf(state.weights)
    drawn = (state.shares > _FAINTEST) & ~closed
    colours = [(BLUE, _PALE * share) for share in state.shares[drawn].clip(0, 1)]
    _add_lines(axes, legs[drawn], colors=colours, lw=6 * scale, zorder=1)
    keys |= _fleet.draw(axes, fleet, points, scale) | _draw_closed(axes, legs[closed], 3.7)
    if len(points) <= MOST_LABELLED:
        Labels(axes, state.problem.labels, points)
    frame(axes)
    return keys


def _draw_on_points(axes: Axes, state: Snapshot, points: NDArray[Any]) -> dict[str, Artist]:
    """Returns the keys for a legend."""
    keys: dict[str, Artist] = {state.blue: Line2D([], [], color=BLUE, lw=2.5)}
    scale, corners = scale_for(points), Corners(state.problem, points)
    legs, arcs = corners.legs(state.tails, state.heads)
    closed = np.isinf(state.weights[arcs])
    if not state.is_tour:
        draw_network(axes, points, legs)
        keys["destination"] = Line2D([], [], color="black", marker="*", ms=10, ls="")
    _draw_pheromones(axes, legs[~closed], state.shares[arcs][~closed], scale, state.is_tour)
    keys |= _draw_closed(axes, legs[closed], 2)

    faces, edges, _ = zip(*(_MARKS.get(each, _PLAIN) for each in state.standings), strict=True)
    emphasis = np.where(state.standings > Standing.SHORTEST, 1.4 / scale**0.5, 1)
    size = (14 if state.is_tour else 38) * scale**2 * emphasis
    x, y = points[:, 0], points[:, 1]
    axes.scatter(x, y, s=size, lw=0.9 * scale, facecolor=faces, edgecolor=edges, zorder=4)
    for standing, (face, edge, meaning) in _MARKS.items():
        if standing in state.standings:
            keys[meaning] = Line2D([], [], marker="o", ls="", mfc=face, mec=edge)
    if len(points) <= MOST_LABELLED:
        Labels(axes, state.problem.labels, points)

    if state.is_tour or state.source is not None:
        (keys["best tour" if state.is_tour else "stored path"],) = axes.plot(
            *corners.line(state.solution).T, color=ORANGE, lw=2 + 5 * scale, alpha=0.4, zorder=1
        )
    if state.source is not None:
        (keys["source"],) = axes.plot(
            *points[[state.source]].T, "s", color="black", mfc="none", ms=12, mew=1.5, zorder=5
        )
    frame(axes)
    return keys
