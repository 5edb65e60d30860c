"""Pictures of maps. The axes count cells, with 0,0 at the top left."""

from typing import Any

import numpy as np
from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from acosim.plots._grid import BLOCKED, FULL, Grid
from acosim.plots._snapshot import Snapshot, Standing
from acosim.plots._style import ORANGE, RED

_BLUEST, _WALL, _BLOCKED = "#86BEDF", "#333333", "#8E3B8E"  # black marks must show on that blue
PALETTE = np.vstack(  # for each value of `Grid.ground`
    [np.linspace((1, 1, 1), to_rgb(_BLUEST), FULL + 1), to_rgb(_WALL), to_rgb(_BLOCKED)]
)
_OUTLINE: Any = [patheffects.withStroke(linewidth=3, foreground="white")]  # to show beside a wall
_MARK: Any = {"color": "black", "ls": "", "path_effects": _OUTLINE, "zorder": 5, "clip_on": False}


def figure_size(grid: Grid) -> tuple[float, float]:
    height, width = grid.ground.shape
    return 6.5, float(np.clip(6.3 * height / width, 1.5, 7.2) + 0.9)


def draw_ground(axes: Axes, grid: Grid, source: int | None) -> dict[str, Artist]:
    """With the destination and the source. Returns their keys for a legend."""
    sharp = max(grid.ground.shape) <= 200  # beyond that, a thin wall could fall between pixels
    axes.imshow(
        PALETTE[grid.ground], origin="upper", interpolation="nearest" if sharp else "antialiased"
    )
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.spines[:].set(visible=True, color=_WALL)
    keys: dict[str, Artist] = {}
    (keys["destination"],) = axes.plot(*grid.cells[[0]].T, marker="*", ms=13, mew=0, **_MARK)
    if source is not None:
        place = grid.cells[[source]].T
        (keys["source"],) = axes.plot(*place, marker="s", ms=9, mfc="none", mew=1.5, **_MARK)
    return keys


def _draw_arrows(axes: Axes, grid: Grid, state: Snapshot) -> dict[str, Artist]:
    tails, heads = state.tails[state.arrows], state.heads[state.arrows]
    is_wrong = np.isin(state.standings[tails], (Standing.LONGER, Standing.MISSING))
    keys: dict[str, Artist] = {}
    for meaning, colour, drawn in (
        ("strongest arc", "#123", ~is_wrong),
        ("no shortest path yet", RED, is_wrong),
    ):
        if drawn.any():
            starts = grid.cells[tails[drawn]]
            steps: NDArray[Any] = 0.6 * (grid.cells[heads[drawn]] - starts)
            style: Any = {"units": "xy", "angles": "xy", "scale": 1, "width": 0.07, "headwidth": 4}
            axes.quiver(*starts.T, *steps.T, pivot="middle", color=colour, zorder=3, **style)
            keys[meaning] = Line2D([], [], color=colour, marker=r"$\rightarrow$", ms=9, ls="")
    return keys


def draw_colony(axes: Axes, grid: Grid, state: Snapshot) -> dict[str, Artist]:
    """Returns the keys for a legend."""
    keys: dict[str, Artist] = {state.blue: Patch(color=_BLUEST)}
    keys |= draw_ground(axes, grid, state.source) | _draw_arrows(axes, grid, state)
    if state.source is not None:
        (keys["stored path"],) = axes.plot(*grid.cells[state.solution].T, color=ORANGE, lw=2.5)
    if BLOCKED in grid.ground:
        keys["blocked"] = Patch(color=_BLOCKED)
    return keys
