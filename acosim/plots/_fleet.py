"""The routes of a vehicle routing problem, as every picture shows them."""

import colorsys
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from acosim._base import display
from acosim.plots._style import GREEN, ORANGE, VERMILION

_COLOURS = (VERMILION, GREEN, "#7B3294", ORANGE, "#CC79A7", "#6B8E00", "#7F4A1E", "#E7298A")
_FAINT = 0.4  # the opacity of a leg to or from the depot
_DASHES = (0, (2, 1.5))


class Fleet(NamedTuple):
    routes: list[list[int]]  # the customers along each
    demands: list[float]  # by place
    capacity: float

    def caption(self, length: float) -> str:
        return f"{display.counted(len(self.routes), 'route')}, length {display.number(length, 8)}"

    def coloured(self, points: NDArray[Any]) -> list[tuple[list[int], str]]:
        """In their order round the depot, so that colours do not depend on the solution's order."""

        def bearing(route: list[int]) -> float:
            return math.atan2(*(points[route].mean(0) - points[0]))

        return [(route, _colour(i)) for i, route in enumerate(sorted(self.routes, key=bearing))]


def _colour(number: int) -> str:
    """Never blue, which is for pheromone. Steps of the golden ratio keep neighbours apart."""
    if number < len(_COLOURS):
        return _COLOURS[number]
    hue = 0.78 + 0.66 * (number * 0.618034 % 1)
    return to_hex(colorsys.hsv_to_rgb(hue % 1, 0.9, (0.8, 0.55, 0.68)[number % 3]))


def draw(
    axes: Axes,
    fleet: Fleet,
    points: NDArray[Any],
    scale: float,
    infeasible: Sequence[list[int]] = (),
) -> dict[str, Artist]:
    """With the depot and the customers. Returns the keys for a legend."""
    faces, width = np.full(len(points), "white", object), 0.5 + 1.4 * scale
    for customers, colour in fleet.coloured(points):
        is_feasible = customers not in infeasible
        style: Any = {"color": colour, "linestyle": "-" if is_feasible else _DASHES, "zorder": 3.5}
        legs = points[[[0, customers[0]], [customers[-1], 0]]]
        axes.add_collection(LineCollection(list(legs), lw=0.6 * width, alpha=_FAINT, **style))
        axes.plot(*points[customers].T, lw=width, **style)
        faces[customers] = colour if is_feasible else "white"
    sizes = scale**2 * (12 + 150 * np.array(fleet.demands[1:]) / fleet.capacity)
    x, y = points[1:].T
    axes.scatter(x, y, s=sizes, c=list(faces[1:]), ec="0.2", lw=0.6 * scale, zorder=4)
    keys: dict[str, Artist] = {}
    (keys["depot"],) = axes.plot(*points[:1].T, "s", color="black", mec="white", ms=10, zorder=5)
    keys["customer, by demand"] = Line2D([], [], color="0.2", marker="o", mfc="white", ms=5, ls="")
    if fleet.routes:
        keys["route"] = Line2D([], [], color=_COLOURS[0])
    if infeasible:
        keys["infeasible route"] = Line2D([], [], color="0.3", ls=_DASHES)
    return keys
