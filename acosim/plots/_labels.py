"""Names beside points, placed so that they cover neither each other nor a point."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from numpy.typing import NDArray

from acosim.plots._style import plain

MOST_LABELLED = 60  # with more vertices than this, a picture names none
_BOX = {"facecolor": "white", "alpha": 0.7, "lw": 0, "pad": 0.4}
_SIDES = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
_GAPS, _RADIUS = (4.5, 7, 11), 3  # in points
_WAYS = np.tile(_SIDES, (len(_GAPS), 1))  # in order of preference
_OFFSETS = _WAYS * np.repeat(_GAPS, len(_SIDES))[:, None]


class Labels(Artist):
    """Sizes are known only when the figure is drawn, so this is drawn first and places them then.

    A name that has no room is left out.
    """

    def __init__(self, axes: Axes, names: Iterable[object], points: NDArray[Any]) -> None:
        super().__init__()
        self._points, self._placed_for = points, b""
        self.texts = [
            axes.annotate(
                plain(name),
                tuple(point),
                (0, 0),
                textcoords="offset points",
                size=7,
                bbox=_BOX,
                zorder=6,
                in_layout=False,
            )
            for name, point in zip(names, points, strict=True)
        ]
        self._transform_points, self._paper = axes.transData.transform, axes.figure.bbox
        self.set(in_layout=False, zorder=0)
        axes.add_artist(self)

    def draw(self, renderer: RendererBase) -> None:
        pixels = np.asarray(self._transform_points(self._points))
        if pixels.tobytes() == self._placed_for:
            return
        self._placed_for, radius = pixels.tobytes(), renderer.points_to_pixels(_RADIUS)
        taken = np.hstack([pixels - radius, pixels + radius])  # rows of left, bottom, right, top
        for text, pixel in zip(self.texts, pixels, strict=True):
            text.set_visible(True)
            size = text.get_window_extent(renderer).size
            corners = pixel + renderer.points_to_pixels(1) * _OFFSETS + (_WAYS - 1) * size / 2
            boxes = np.hstack([corners - 1, corners + size + 1])[:, None]
            covers = (boxes[..., :2] <= taken[:, 2:]) & (boxes[..., 2:] >= taken[:, :2])
            fits = ((corners >= 0) & (corners + size <= self._paper.max)).all(axis=1)
            free = np.flatnonzero(fits & ~np.any(covers.all(axis=2), axis=1))
            text.set_visible(bool(free.size))
            if free.size:
                (across, up), text.xyann = _WAYS[free[0]], tuple(_OFFSETS[free[0]])
                text.set(ha=("center", "left", "right")[across], va=("center", "bottom", "top")[up])
                taken = np.vstack([taken, boxes[free[0]]])
