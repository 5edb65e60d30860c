"""Pictures of a sweep's rows."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.container import ErrorbarContainer
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter
from numpy.typing import NDArray

from acosim._base import checks
from acosim._base.errors import InputError, InputWarning
from acosim._base.spelling import passed
from acosim._sweeps.grid import order
from acosim._sweeps.statistics import Estimate, Key, Reading, add_run, readings, runs_of
from acosim._sweeps.steps import carried_forward
from acosim.plots._style import COLOURS, plain

Rows = Iterable[Mapping[str, Any]]
_MARKERS = "os^Dv<P"
_MOST_MARKERS = 25  # a longer curve is a line with a band


def _runs(rows: Rows, column: str, by: list[str]) -> Iterator[list[Reading]]:
    """What each run has to draw. At the end, tells of NaN or of there being nothing."""
    names: dict[str, Any] = {}
    nans: Counter[str] = Counter()
    empty = True
    for run in map(list, runs_of(rows)):
        names = names or dict(run[0])
        drawable = (row for row in run if row.get(column) is not None)
        nans.update(n for row in drawable for n in {column, *by} if row.get(n) != row.get(n))
        if found := list(readings(run, column, by)):
            empty = False
            yield found
    if not names:
        raise InputError("there are no rows to draw")
    if empty and (unknown := [name for name in (column, *by) if name not in names]):
        hint = checks.suggestion(unknown[0], names) or f"; there are {', '.join(names)}"
        raise InputError(f"there is no column {unknown[0]!r}{hint}")
    if empty:
        raise InputError(f"no row has both a number for {column} and a value for {', '.join(by)}")
    for name, count in nans.items():
        _warn(f"{name} is NaN in {count:,} of the rows, which the means leave out")


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=4)


def _pointwise(runs: Iterable[list[Reading]], x: str) -> dict[Key, Estimate]:
    """Means over the runs that have a row at each x, which ends each key."""
    found: defaultdict[Key, Estimate] = defaultdict(Estimate)
    at_point: Counter[Key] = Counter()
    on_curve: Counter[Key] = Counter()
    series: set[Key] = set()  # curves on which some run has several points
    for run in runs:
        add_run(found, run)
        points = {reading.key for reading in run}
        curves = Counter(key[:-1] for key in points)
        at_point.update(points)
        on_curve.update(curves.keys())
        series.update(curve for curve, count in curves.items() if count > 1)
    thin = sum(
        key[:-1] in series and not isinstance(key[-1], str) and 2 * count <= on_curve[key[:-1]]
        for key, count in at_point.items()
    )
    if thin:
        _warn(
            f"{thin:,} of {len(found):,} points rest on at most half of their curve's runs, as the"
            f" runs have rows at different {x}; {passed(steps=True)} carries each run's values"
            " forward"
        )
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
    steps: bool = False,
) -> None:
    """Draws the mean of one column of a sweep against another column, with 95% intervals.

    A mean that includes censored runs is only a lower bound, and is drawn as a hollow triangle.

    Args:
        axes: The matplotlib axes to draw on.
        rows: The rows of a sweep, as `sweep` and `read_results` return them.
        x: The column for the horizontal axis.
        y: The column whose mean over the runs is drawn.
        by: One or more columns. Each combination of their values gets its own curve.
        logx: Whether the horizontal axis is logarithmic.
        logy: Whether the vertical axis is logarithmic.
        steps: Whether a run's value holds until its next row. Every run then counts at every `x`,
            even if the runs recorded their rows at different times.

    Example:
        ```python
        import matplotlib.pyplot as plt

        import acosim

        script = acosim.bundled("scripts/exp1.lua")
        rows = acosim.sweep(script, {"n": [5, 10, 15], "ants": [1, 4]}, runs=5, seed=1, jobs=1)
        figure, axes = plt.subplots(layout="constrained")
        acosim.plots.means(axes, rows, "n", "iterations", by="ants")
        figure.savefig("means.png")
        ```
    """
    groups = [by] if isinstance(by, str) else list(by)
    found = (carried_forward if steps else _pointwise)(_runs(rows, y, [*groups, x]), x)
    xs = sorted({key[-1] for key in found}, key=order)
    named = any(isinstance(value, str | bool) for value in xs)
    if (logx and (named or xs[-1] <= 0)) or (logy and not any(e.mean > 0 for e in found.values())):
        raise InputError("a logarithmic axis needs positive numbers")
    curves: defaultdict[Key, list[tuple[float, Estimate]]] = defaultdict(list)
    for key in sorted(found, key=lambda key: [order(value) for value in key]):
        curves[key[:-1]].append((xs.index(key[-1]) if named else key[-1], found[key]))

    handles = [
        _curve(axes, points, i, not named, steps) for i, points in enumerate(curves.values())
    ]
    labels = [", ".join(map(_label, groups, key)) for key in curves] if groups else []
    handles = handles[: len(labels)]
    if any(estimate.censored for estimate in found.values()):
        handles.append(Line2D([], [], color="grey", marker="^", mfc="white", ls=""))
        labels.append("lower bound (censored)")
    if labels:
        # Before 3.10, matplotlib leaves out a label that it is given with a leading underscore.
        legend = axes.legend(handles, [""] * len(labels), ncols=1 + len(labels) // 9)
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set_text(label)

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


def _curve(
    axes: Axes, points: list[tuple[float, Estimate]], number: int, joined: bool, steps: bool
) -> Line2D | ErrorbarContainer:
    x, mean, margin, censored = np.array(
        [(x, estimate.mean, estimate.margin, estimate.censored) for x, estimate in points], float
    ).T
    bound, colour = censored > 0, COLOURS[number % len(COLOURS)]
    exact = np.where(bound | ~np.isfinite(mean), np.nan, mean)
    dashes = ("-", "--", ":")[number // len(COLOURS) % 3] if joined else ""
    axes.plot(x[bound], mean[bound], "^", color=colour, mfc="white")
    if joined and len(points) > (1 if steps else _MOST_MARKERS):
        band = exact - margin, exact + margin
        axes.fill_between(x, *band, step="post" if steps else None, color=colour, alpha=0.2, lw=0)
        style = "steps-post" if steps else "default"
        return axes.plot(x, exact, color=colour, ls=dashes, lw=1.3, drawstyle=style)[0]
    marker = _MARKERS[number % len(_MARKERS)].replace("^", "X")
    return axes.errorbar(
        x, exact, margin, color=colour, ls=dashes, lw=1.3, marker=marker, ms=4, capsize=2.5
    )


def heat_map(
    axes: Axes, rows: Rows, x: str, y: str, z: str, *, label: str | None = None, **image: Any
) -> None:
    """Draws the mean of one column of a sweep as a colour, for each pair of two other columns.

    A cell that includes censored runs is marked ≥.

    Args:
        axes: The matplotlib axes to draw on.
        rows: The rows of a sweep, as `sweep` and `read_results` return them.
        x: The column for the horizontal axis.
        y: The column for the vertical axis.
        z: The column whose mean over the runs gives the colour.
        label: The text beside the colour bar. The default is `z`.
        **image: Keywords for matplotlib's `pcolormesh`, such as `cmap` and `vmin`.

    Example:
        ```python
        import matplotlib.pyplot as plt

        import acosim

        script = acosim.bundled("scripts/exp1.lua")
        rows = acosim.sweep(script, {"n": [5, 10, 15], "ants": [1, 4]}, runs=5, seed=1, jobs=1)
        figure, axes = plt.subplots(layout="constrained")
        acosim.plots.heat_map(axes, rows, "n", "ants", "iterations")
        figure.savefig("heat_map.png")
        ```
    """
    found: defaultdict[Key, Estimate] = defaultdict(Estimate)
    for run in _runs(rows, z, [x, y]):
        add_run(found, run)
    xs, ys = (sorted({key[i] for key in found}, key=order) for i in (0, 1))
    centres = _centres(axes.xaxis, xs), _centres(axes.yaxis, ys)
    columns, lines = ({value: i for i, value in enumerate(along)} for along in (xs, ys))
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


def _centres(axis: Axis, values: list[Any]) -> NDArray[np.float64]:
    """Evenly spaced numbers stand at their own places; anything else gets equal, labelled cells."""
    if len(values) > 12 and not any(isinstance(value, str) for value in values):
        steps = np.diff(values)
        if np.allclose(steps, steps[0]):
            return np.array(values, float)
    shown = range(0, len(values), 1 + len(values) // 13)
    axis.set_ticks(shown, [plain(values[i]) for i in shown])
    return np.arange(len(values), dtype=float)


def _borders(centres: NDArray[np.float64]) -> NDArray[np.float64]:
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.5
    return np.append(centres - half, centres[-1] + half)
