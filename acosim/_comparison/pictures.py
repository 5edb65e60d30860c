"""Convergence curves and box plots, with a panel for each instance."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim._comparison.result import Comparison, Row, has_gaps
from acosim._comparison.traces import Trace, Traces
from acosim.plots import _style

_SAMPLES = 1500


@contextlib.contextmanager
def _panels(path: Path, instances: Sequence[str]) -> Iterator[dict[str, Axes]]:
    columns = min(3, len(instances))
    rows = math.ceil(len(instances) / columns)
    with _style.saving(path, rows, columns, (1.5 + 4 * columns, 3.4 * rows)) as panels:
        for unused in panels[len(instances) :]:
            unused.remove()
        for axes, instance in zip(panels, instances, strict=False):
            axes.set_title(_style.plain(instance))
        yield dict(zip(instances, panels, strict=False))


def _values_at(times: NDArray[Any], trace: Trace, unit: str, field: str) -> NDArray[Any]:
    """Each value holds until the next. Before the first there is none."""
    values = np.array([trace.sign * math.inf, *map(attrgetter(field), trace.points)], float)
    return values[np.searchsorted([getattr(point, unit) for point in trace.points], times, "right")]


def _optimum_at(
    times: NDArray[Any], traces: Sequence[Trace], runs: Sequence[Row], unit: str
) -> NDArray[Any] | None:
    """The median over the runs, if it is known. It follows a problem that changes."""
    if runs[0]["gap_to"] != "optimum":
        return None
    if any(trace.changes for trace in traces):
        optima = [_values_at(times, trace, unit, "optimum") for trace in traces]
        return np.asarray(np.median(optima, axis=0))
    return np.full(len(times), np.median([run["reference"] for run in runs]))


def convergence(path: Path, comparison: Comparison, traces: Traces, unit: str) -> None:
    """The median of the runs, in a band from their first quartile to their third."""
    with _panels(path, list(traces)) as panels:
        optimum_lines = []
        for instance, axes in panels.items():
            every = [trace for each in traces[instance].values() for trace in each]
            first = max(1e-4, min(getattr(trace.points[0], unit) for trace in every))
            last = max(first, *(getattr(trace, unit) for trace in every))
            changing = any(trace.changes for trace in every)
            times = (np.linspace if changing else np.geomspace)(first, last, _SAMPLES)
            lines = []
            for i, each in enumerate(traces[instance].values()):
                costs = [_values_at(times, trace, unit, "cost") for trace in each]
                low, below = np.quantile(costs, (0.25, 0.5), axis=0, method="lower")
                above, high = np.quantile(costs, (0.5, 0.75), axis=0, method="higher")
                middle = (below + above) / 2  # interpolating would make NaN of infinite costs
                turn, place = divmod(i, len(_style.COLOURS))
                colour, dashes = _style.COLOURS[place], ("-", "--", ":")[turn % 3]
                axes.fill_between(times, low, high, step="post", color=colour, alpha=0.15, lw=0)
                lines += axes.step(times, middle, where="post", color=colour, ls=dashes, lw=1.2)
                if np.isfinite(middle).sum() == 1:  # as after one long iteration
                    axes.plot(times, middle, "o", color=colour, ms=4)
            runs = [run for run in comparison.runs if run["instance"] == instance]
            if (optimum := _optimum_at(times, every, runs, unit)) is not None:
                optimum_lines = axes.step(
                    times, optimum, where="post", color="0.4", ls="-.", lw=0.9
                )
            if not np.isfinite(axes.dataLim.intervalx).all():  # no median has a solution
                axes.set_xlim(first / 2, 2 * last)
            axes.set(xscale="linear" if changing else "log", xlabel=unit, ylabel="cost")
        lines += optimum_lines
        labels = axes.figure.legend(lines, [""] * len(lines), loc="outside right upper").get_texts()
        for text, name in zip(labels, [*traces[instance], "optimum"], strict=False):
            text.set_text(_style.plain(name))


def boxes(path: Path, comparison: Comparison) -> None:
    instances = list(dict.fromkeys(run["instance"] for run in comparison.runs))
    with _panels(path, instances) as panels:
        for instance, axes in panels.items():
            runs = [run for run in comparison.runs if run["instance"] == instance]
            gaps, labels, shown = [], [], "gap" if has_gaps(runs) else "cost"
            for name in comparison.ranks:
                own = np.array([run[shown] for run in runs if run["algorithm"] == name], float)
                gaps.append(own[np.isfinite(own)])
                lost = len(own) - len(gaps[-1])
                label = _style.plain(name).replace(":", ":\n")
                labels.append(f"{label}\n({lost} not shown)" if lost else label)
            axes.boxplot(gaps, medianprops={"color": _style.VERMILION}, widths=0.55)
            axes.set_xticks(range(1, len(labels) + 1), labels, rotation=30, ha="right")
            axes.set_ylabel(f"gap to the {runs[0]['gap_to']}, %" if has_gaps(runs) else "cost")
