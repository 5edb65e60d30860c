"""Pictures of a sweep's rows."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter

from acosim import _checks
from acosim._errors import InputError
from acosim._sweeps.manifest import order
from acosim._sweeps.statistics import Estimate, estimates
from acosim.plots._style import COLOURS, plain

Rows = Iterable[Mapping[str, Any]]
_MARKERS = "os^Dv<P"
_MOST_MARKERS = 25  # a longer curve is a line with a band


def _estimated(rows: Rows, column: str, by: list[str]) -> dict[tuple[Any, ...], Estimate]:
    rows = iter(rows)
    if (first := next(rows, None)) is None:
        raise InputError("there are no rows to draw")
    found = estimates(itertools.chain([first], rows), column, by)
    if not found:
        for name in {column, *by} - first.keys():
            hint = _checks.suggestion(name, first) or f"; there are {', '.join(first)}"
            raise InputError(f"there is no column {name!r}{hint}")
        raise InputError(f"no row has both a number for {column} and a value for {', '.join(by)}")
    return found


def means(
    axes: Axes,
    rows: Rows,
    x: str,
    y: str,
    by: str | Sequence[str] = (),
    *,
    logx: bool = False,
    logy: bool = False,
) -> None:
    """The mean of `y` over runs against `x`, with 95% intervals and a curve for each `by`.

    A mean that includes censored runs is only a lower bound, and is drawn as a hollow triangle.
    """
    groups = [by] if isinstance(by, str) else list(by)
    found = _estimated(rows, y, [*groups, x])
    xs = sorted({key[-1] for key in found}, key=order)
    named = any(isinstance(value, str | bool) for value in xs)
    if (logx and (named or xs[-1] <= 0)) or (logy and not any(e.mean > 0 for e in found.values())):
        raise InputError("a logarithmic axis needs positive numbers")
    curves: defaultdict[tuple[Any, ...], list[tuple[float, Estimate]]] = defaultdict(list)
    for key in sorted(found, key=lambda key: [order(value) for value in key]):
        curves[key[:-1]].append((xs.index(key[-1]) if named else key[-1], found[key]))

    handles = [
        _curve(axes, points, i, joined=not named) for i, points in enumerate(curves.values())
    ]
    labels = [", ".join(map(_label, groups, key)) for key in curves] if groups else []
    handles = handles[: len(labels)]
    if any(estimate.censored for estimate in found.values()):
        handles.append(Line2D([], [], color="grey", marker="^", mfc="white", ls=""))
        labels.append("lower bound (censored)")
    if labels:
        axes.legend(handles, labels, ncols=1 + len(labels) // 9)

    axes.set(xlabel=plain(x), ylabel=plain(y))
    axes.grid(color="0.92")
    if logy:
        axes.set_yscale("log", nonpositive="mask")
    if logx:
        axes.set_xscale("log", nonpositive="mask")
    if named:
        axes.set_xticks(range(len(xs)), map(plain, xs), rotation=30, ha="right")
    elif logx and len(xs) <= 10 and xs[0] > 0:
        axes.set_xticks(xs, map(plain, xs))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.tick_params(axis="x", which="minor", length=0)


def _label(name: str, value: object) -> str:
    return plain(value) if isinstance(value, str) else f"{plain(name)} = {plain(value)}"


def _curve(axes: Axes, points: list[tuple[float, Estimate]], number: int, joined: bool) -> Any:
    x, mean, margin, censored = np.array(
        [(x, estimate.mean, estimate.margin, estimate.censored) for x, estimate in points], float
    ).T
    bound, colour = censored > 0, COLOURS[number % len(COLOURS)]
    exact = np.where(bound | ~np.isfinite(mean), np.nan, mean)
    dashes = ("-", "--", ":")[number // len(COLOURS) % 3] if joined else ""
    axes.plot(x[bound], mean[bound], "^", color=colour, mfc="white")
    if len(points) > _MOST_MARKERS and joined:
        axes.fill_between(x, exact - margin, exact + margin, color=colour, alpha=0.2, lw=0)
        return axes.plot(x, exact, color=colour, ls=dashes, lw=1.3)[0]
    marker = _MARKERS[number % len(_MARKERS)].replace("^", "X")
    return axes.errorbar(
        x, exact, margin, color=colour, ls=dashes, lw=1.3, marker=marker, ms=4, capsize=2.5
    )


def heat_map(
    axes: Axes, rows: Rows, x: str, y: str, z: str, *, label: str | None = None, **image: Any
) -> None:
    """The mean of `z` over runs, in a cell for each `x` and `y`. Keywords go to pcolormesh.

    A cell with censored runs is marked ≥.
    """
    found = _estimated(rows, z, [x, y])
    values = [sorted({key[i] for key in found}, key=order) for i in (0, 1)]
    centres = [
        _centres(axis, along) for axis, along in zip((axes.xaxis, axes.yaxis), values, strict=True)
    ]
    columns, lines = ({value: i for i, value in enumerate(along)} for along in values)
    grid = np.full((len(lines), len(columns)), np.nan)
    for (across, up), estimate in found.items():
        grid[lines[up], columns[across]] = estimate.mean
        if estimate.censored:
            place = centres[0][columns[across]], centres[1][lines[up]]
            axes.text(*place, "≥", ha="center", va="center", color="grey")
    mesh = axes.pcolormesh(
        *map(_borders, centres), np.ma.masked_invalid(grid), rasterized=True, **image
    )
    axes.figure.colorbar(mesh, ax=axes, label=label or plain(z))
    axes.set(xlabel=plain(x), ylabel=plain(y))


def _centres(axis: Any, values: list[Any]) -> Any:
    """Evenly spaced numbers stand at their own places; anything else gets equal, labelled cells."""
    if len(values) > 12 and not any(isinstance(value, str) for value in values):
        steps = np.diff(values)
        if np.allclose(steps, steps[0]):
            return np.array(values, float)
    shown = range(0, len(values), 1 + len(values) // 13)
    axis.set_ticks(shown, [plain(values[i]) for i in shown])
    return np.arange(len(values), dtype=float)


def _borders(centres: Any) -> Any:
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.5
    return np.append(centres - half, centres[-1] + half)
