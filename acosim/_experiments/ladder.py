"""The thesis's experiments on the ladder."""

import itertools
from operator import itemgetter
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Means, Results
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import LIKELY, UNLIKELY, Interval, any_of
from acosim._sweeps.statistics import sample

_COLUMNS, _PERIOD, _PERIODS = 50, 3030, 4
SAMPLES = 15  # that exp3.lua takes in each period
_STRIDE = 2  # from one measured column to the next, in all but the thesis's figures
_SECTION = "section 5.2.3"
_PLACE = ("iteration", "column")


def _slow(lab: Lab) -> tuple[Results, str]:
    runs = lab.pick(8, 200)
    method = f"k = {_COLUMNS}, λ = 5, switching every {_PERIOD} iterations, {runs} runs."
    return lab.sweep("ladder-slow", "exp3", {"period": _PERIOD, "periods": _PERIODS}, runs), method


def _draw_map(axes: Axes, means: Means, label: str, period: int, colours: str) -> None:
    rows = ({"iteration": t, "column": i, "value": e.mean} for (t, i), e in means.items())
    plots.heat_map(axes, rows, *_PLACE, "value", label=label, cmap=colours, vmin=0, vmax=1)
    for switch in range(period, max(means)[0], period):
        axes.axvline(switch + period / 30, color="black", lw=0.7, ls="--")
    axes.set_ylabel("column, $i$")


def by_run(rows: Results, name: str) -> NDArray[Any]:
    """A recorded value by run, period, sample within the period, and column."""
    runs = []
    for _, run in itertools.groupby(rows, itemgetter("run")):
        samples = itertools.groupby(run, itemgetter("iteration"))
        runs.append([[row[name] for row in columns] for _, columns in samples])
    values = np.array(runs, float)
    return values.reshape(len(runs), -1, SAMPLES, values.shape[-1])


def _before_switches(rows: Results, name: str) -> NDArray[Any]:
    """By run, switch and column. The first period starts from nothing, and is left out."""
    return by_run(rows, name)[:, 1:, -1]


def _share(events: NDArray[Any]) -> Interval:
    """How often something happens. A run's events depend on each other, so they count as one."""
    return verdicts.share(sample(run.mean() for run in events))


def _counter_phase(claim: Quote, rows: Results, stride: int = 1) -> Finding:
    tau = by_run(rows, "tau").mean(axis=2)
    # The even periods favour (a, b). The first starts from nothing, and is left out.
    lags = (tau[:, 1::2].mean(axis=1) - tau[:, 2::2].mean(axis=1)).T
    by_column = [verdicts.mean(sample(lag), len(lags)) for lag in lags]
    most = int(lags.mean(axis=1).argmax())
    return Finding(
        claim,
        "In some column, the mean τ on (a, b) is over 0.1 higher under the weights that do not"
        " favour that arc",
        f"{by_column[most]:.2f} higher in column {1 + most * stride}",
        any_of(lag.above(0.1) for lag in by_column),
    )


def _reach(rows: Results, k: int, stride: int = 1) -> Fact:
    columns = stride * _before_switches(rows, "correct").sum(axis=2).mean(axis=1)
    case = f"k = {k}: columns that have their shortest paths just before a switch"
    return Fact(case, f"{verdicts.mean(sample(columns)):.1f}")


def figure8(lab: Lab) -> Section:
    runs, every = lab.pick(6, 200), 99  # odd, so that samples fall under both weight functions
    grid = {"period": 1, "every": every, "iterations": 30 * every}
    rows = lab.sweep("ladder-fast", "exp3", grid, runs)
    lab.means("figure8", rows, "deviation", *_PLACE)
    with lab.figure("figure8") as (axes,):
        shown = rows.where(lambda row: row["column"] in (1, 2, 3, 4, 5, 10, 50))
        plots.means(axes, shown, "iteration", "deviation", "column")
        axes.set(ylabel="mean |τ − 0.5| on $(a_i, b_i)$", ylim=(0, 0.52))
        if legend := axes.get_legend():
            legend.set_loc("center left")
            legend.set_bbox_to_anchor((1, 0.5))

    late = rows.where(lambda row: row["iteration"] > 20 * every)
    near, far = (verdicts.mean(late.means("deviation", "column")[i,]) for i in (1, _COLUMNS))
    correct = verdicts.share(late.means("correct", "column")[_COLUMNS,])
    yield Heading(
        "Figure 8: the ladder, switching in every iteration",
        f"k = {_COLUMNS}, λ = 5, {runs} runs of {30 * every} iterations, measured over their last"
        " third.",
    )
    yield Finding(
        Quote("keep the pheromone values close to 1/2 in the columns close to t", _SECTION),
        "In column 1, τ is on average less than 0.1 from 1/2",
        f"{near:.3f}",
        near.below(0.1),
    )
    yield Finding(
        Quote("the pheromones do become frozen in columns further away from t", _SECTION),
        f"In column {_COLUMNS}, τ is on average over 0.4 from 1/2, which is outside the"
        " range [0.1, 0.9] of figure 7",
        f"{far:.3f}",
        far.above(0.4),
    )
    yield Finding(
        Quote("will not construct the shortest paths in at least half the iterations", _SECTION),
        f"The paths from column {_COLUMNS} are shortest less than half the time",
        f"{correct:.1%}",
        correct.below(0.5),
    )


def figure9(lab: Lab) -> Section:
    rows, method = _slow(lab)
    tau = lab.means("figure9", rows, "tau", *_PLACE)
    with lab.figure("figure9") as (axes,):
        _draw_map(axes, tau, "mean τ on $(a_i, b_i)$", _PERIOD, "RdBu_r")
    first = by_run(rows, "tau")[:, :, SAMPLES // 5 - 1 :, 0]
    first[:, 1::2] = 1 - first[:, 1::2]  # the odd periods favour the other arc
    frozen = _share(first[:, 1:] > 0.9)
    yield Heading("Figure 9: waves of pheromone", f"{method} Measured from the first switch on.")
    yield Finding(
        Quote(
            "the pheromone values on the (a₁, b₁) arc are reliably frozen to favor the"
            " correct shortest path within relatively few iterations",
            _SECTION,
        ),
        "From a fifth of a period after a switch, τ is within 0.1 of the right end over"
        f" {LIKELY:.0%} of the time",
        f"{frozen:.1%}",
        frozen.above(LIKELY),
    )
    claim = Quote("freeze in counter-phase to the actual shortest paths", "section 6.1")
    yield _counter_phase(claim, rows)


def figure10(lab: Lab) -> Section:
    rows, method = _slow(lab)
    correct = lab.means("figure10", rows, "correct", *_PLACE)
    with lab.figure("figure10") as (axes,):
        _draw_map(axes, correct, "probability that $x^*_v$ is shortest", _PERIOD, "viridis")
    before = _before_switches(rows, "correct")
    near = _share(before[..., :20].min(axis=2) == 1)
    far = _share(before[..., -15:].max(axis=2) > 0)
    yield Heading(
        "Figure 10: which paths are shortest",
        f"{method} Measured just before each switch from the second on.",
    )
    yield Finding(
        Quote(
            "able to reliably construct the shortest paths for approximately the first 20 columns",
            _SECTION,
        ),
        f"All their paths are shortest before over {LIKELY:.0%} of the switches",
        f"{near:.1%}",
        near.above(LIKELY),
    )
    yield Finding(
        Quote(
            "does not appear to be able to construct the shortest paths for the last 15"
            " columns at all",
            _SECTION,
        ),
        f"Any of their paths is shortest before under {UNLIKELY:.0%} of the switches",
        f"{far:.1%}",
        far.below(UNLIKELY),
    )
    yield _reach(rows, _COLUMNS)


def figure11(lab: Lab) -> Section:
    results, method = _slow(lab)
    rows = results.where(lambda row: row["column"] == 1)
    lab.means("figure11", rows, "paths", "iteration")
    with lab.figure("figure11") as (axes,):
        plots.means(axes, rows, "iteration", "paths")
        axes.axhline(50, color="grey", lw=0.8, ls="--")
        axes.set(ylabel="vertices with a shortest path", ylim=(0, 2 * _COLUMNS))
    paths = by_run(rows, "paths")[..., 0]
    before, first, throughout = (
        verdicts.mean(sample(run.mean() for run in part))
        for part in (paths[:, 1:, -1], paths[:, 0, -1], paths[:, 1:])
    )
    yield Heading(
        "Figure 11: how many paths are shortest",
        f"{method} Measured just before each switch from the second on.",
    )
    yield Finding(
        Quote(
            "will on average construct less than 50 correct shortest paths … before the"
            " weight function is changed",
            _SECTION,
        ),
        "Just before a switch, the mean number of shortest paths is below 50",
        f"{before:.1f}",
        before.below(50),
    )
    yield Fact("Just before the first switch", f"{first:.1f}")
    yield Fact("Averaged over all times after the first switch", f"{throughout:.1f}")


def draw_waves(lab: Lab, name: str, column: str, sweeps: dict[Any, Results], **layout: Any) -> None:
    """A map of the pheromones for each value of a column, and their table."""
    table: Means = {}
    with lab.figure(name, columns=len(sweeps), **layout) as panels:
        for axes, (value, rows) in zip(panels, sweeps.items(), strict=True):
            tau, period = rows.means("tau", *_PLACE), next(iter(rows))["period"]
            _draw_map(axes, tau, "mean τ on $(a_i, b_i)$", period, "RdBu_r")
            axes.set_title(f"{column} = {value}")
            table |= {(value, *key): estimate for key, estimate in tau.items()}
    lab.tabulate(name, [column, *_PLACE], "tau", table)


def waves_grid(k: int) -> dict[str, int]:
    return {"k": k, "period": 30 * (2 * k + 1), "periods": 3, "stride": _STRIDE}


def waves_remain(question: Quote, answer: str, rows: Results, caveat: str) -> Finding:
    finding = _counter_phase(question, rows, _STRIDE)
    return finding._replace(reading=f"{answer}. {finding.reading}", caveat=caveat)


def waves(lab: Lab) -> Section:
    budgets = lab.pick({60: 2, 80: 2}, {100: 30, 200: 12}, {100: 200, 200: 200})
    found = {k: lab.sweep(f"waves-{k}", "exp3", waves_grid(k), runs) for k, runs in budgets.items()}
    draw_waves(lab, "waves", "k", found, size=(9.5, 3.6))
    counts = " and ".join(f"{runs} runs at k = {k}" for k, runs in budgets.items())
    yield Heading(
        "Section 6.2: waves in larger ladders",
        f"λ = 5, switching every 15/τmin iterations as in figure 9; {counts}. Every second column"
        " is measured.",
    )
    question = Quote("whether the “waves” continue to exist in larger graphs", "section 6.2")
    caveat = lab.pick("these ladders are hardly larger than figure 9's", "")
    for k, rows in found.items():
        yield waves_remain(question, f"They do at k = {k}", rows, caveat)
        yield _reach(rows, k, _STRIDE)
