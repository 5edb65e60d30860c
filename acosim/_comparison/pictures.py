"""Convergence curves and box plots, with a panel for each instance."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim._comparison.result import Comparison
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


def _costs_at(times: NDArray[Any], trace: Trace, unit: str) -> NDArray[Any]:
    """Each cost holds until the next. Before the first there is none."""
    costs = np.array([math.inf, *(point.cost for point in trace.points)])
    return costs[np.searchsorted([getattr(point, unit) for point in trace.points], times, "right")]


def convergence(path: Path, traces: Traces, unit: str) -> None:
    """The median of the runs, in a band from their first quartile to their third."""
    with _panels(path, list(traces)) as panels:
        for instance, axes in panels.items():
            every = [trace for each in traces[instance].values() for trace in each]
            first = max(1e-4, min(getattr(trace.points[0], unit) for trace in every))
            last = max(first, *(getattr(trace, unit) for trace in every))
            changing = any(trace.changes for trace in every)
            times = (np.linspace if changing else np.geomspace)(first, last, _SAMPLES)
            lines = []
            for i, each in enumerate(traces[instance].values()):
                costs = [_costs_at(times, trace, unit) for trace in each]
                low, below = np.quantile(costs, (0.25, 0.5), axis=0, method="lower")
                above, high = np.quantile(costs, (0.5, 0.75), axis=0, method="higher")
                middle = (below + above) / 2  # interpolating would make NaN of infinite costs
                turn, place = divmod(i, len(_style.COLOURS))
                colour, dashes = _style.COLOURS[place], ("-", "--", ":")[turn % 3]
                axes.fill_between(times, low, high, step="post", color=colour, alpha=0.15, lw=0)
                lines += axes.step(times, middle, where="post", color=colour, ls=dashes, lw=1.2)
            axes.set(xscale="linear" if changing else "log", xlabel=unit, ylabel="cost")
        labels = axes.figure.legend(lines, [""] * len(lines), loc="outside right upper").get_texts()
        for text, name in zip(labels, traces[instance], strict=True):
            text.set_text(_style.plain(name))


def boxes(path: Path, comparison: Comparison) -> None:
    instances = list(dict.fromkeys(run["instance"] for run in comparison.runs))
    with _panels(path, instances) as panels:
        for instance, axes in panels.items():
            runs = [run for run in comparison.runs if run["instance"] == instance]
            gaps, labels = [], []
            for name in comparison.ranks:
                own = np.array([run["gap"] for run in runs if run["algorithm"] == name], float)
                gaps.append(own[np.isfinite(own)])
                lost = len(own) - len(gaps[-1])
                labels.append(
                    _style.plain(name).replace(":", ":\n") + f"\n({lost} not shown)" * bool(lost)
                )
            axes.boxplot(gaps, medianprops={"color": _style.RED}, widths=0.55)
            axes.set_xticks(range(1, len(labels) + 1), labels, rotation=30, ha="right")
            axes.set_ylabel(f"gap to the {runs[0]['gap_to']}, %")
