"""The thesis's experiments on the ladder."""

from statistics import mean

import numpy as np
from matplotlib.axes import Axes

from acosim import plots
from acosim._experiments.lab import Finding, Lab, Means, Results, Section, as_rows
from acosim._sweeps.statistics import estimates

_COLUMNS, _PERIOD, _PERIODS = 50, 3030, 4
_SWITCHES = range(2 * _PERIOD, _PERIODS * _PERIOD + 1, _PERIOD)  # from the second period on
_PLACE = ("iteration", "column")


def _slow(lab: Lab) -> tuple[Results, str]:
    runs = lab.pick(8, 200)
    method = f"k = {_COLUMNS}, λ = 5, switching every {_PERIOD} iterations, {runs} runs."
    return lab.sweep("ladder-slow", "exp3", {"period": _PERIOD, "periods": _PERIODS}, runs), method


def _map(axes: Axes, means: Means, label: str, period: int, colours: str) -> None:
    rows = as_rows(means, _PLACE, "value")
    plots.heat_map(axes, rows, *_PLACE, "value", label=label, cmap=colours, vmin=0, vmax=1)
    for switch in range(period, max(means)[0], period):
        axes.axvline(switch + period / 30, color="black", lw=0.7, ls="--")
    axes.set_ylabel("column, $i$")


def _against_the_weights(tau: Means, period: int) -> dict[int, float]:
    """By column, the mean τ on (a, b) under the weights that favour it, less that under the others.

    The first period, in which the colony starts from nothing, is left out.
    """
    sides: dict[int, tuple[list[float], list[float]]] = {}
    for (iteration, column), estimate in tau.items():
        if iteration > period:
            sides.setdefault(column, ([], []))[(iteration - 1) // period % 2].append(estimate.mean)
    return {column: mean(favoured) - mean(other) for column, (favoured, other) in sides.items()}


def _counter_phase(claim: str, tau: Means, period: int) -> Finding:
    swings = _against_the_weights(tau, period)
    column = min(swings, key=swings.__getitem__)
    measured = f"in column {column}, τ is {-swings[column]:.2f} higher under the wrong weights"
    return Finding(f"{claim} (by more than 0.1)", measured, swings[column] < -0.1)


def figure8(lab: Lab) -> Section:
    runs, every = lab.pick(6, 200), 99  # odd, so that samples fall under both weight functions
    grid = {"period": 1, "every": every, "iterations": 30 * every}
    rows = lab.sweep("ladder-fast", "exp3", grid, runs)
    deviation = rows.means("deviation", *_PLACE)
    lab.tabulate("figure8", _PLACE, "deviation", deviation)
    with lab.figure("figure8") as (axes,):
        shown = rows.where(lambda row: row["column"] in (1, 2, 3, 4, 5, 10, 50))
        plots.means(axes, shown, "iteration", "deviation", "column")
        axes.set(ylabel="mean |τ − 0.5| on $(a_i, b_i)$", ylim=(0, 0.52))
        if legend := axes.get_legend():
            legend.set_loc("center left")
            legend.set_bbox_to_anchor((1, 0.5))

    near, far = (deviation[30 * every, column].mean for column in (1, _COLUMNS))
    late = rows.where(lambda row: row["column"] == _COLUMNS and row["iteration"] > 20 * every)
    correct = late.means("correct")[()].mean
    return Section(
        "Figure 8: the ladder, switching in every iteration",
        f"k = {_COLUMNS}, λ = 5, {runs} runs of {30 * every} iterations.",
        [
            Finding(
                "Pheromones near t stay close to 1/2", f"{near:.3f} away in column 1", near < 0.1
            ),
            Finding("Those far from t freeze", f"{far:.3f} away in column {_COLUMNS}", far > 0.45),
            Finding(
                "The last column's paths are wrong at least half the time",
                f"shortest {correct:.0%} of the time",
                correct <= 0.5,
            ),
        ],
    )


def figure9(lab: Lab) -> Section:
    rows, method = _slow(lab)
    tau = rows.means("tau", *_PLACE)
    lab.tabulate("figure9", _PLACE, "tau", tau)
    with lab.figure("figure9") as (axes,):
        _map(axes, tau, "mean τ on $(a_i, b_i)$", _PERIOD, "RdBu_r")
    swing = _against_the_weights(tau, _PERIOD)[1]
    return Section(
        "Figure 9: waves of pheromone",
        method,
        [
            Finding(
                "Column 1 follows the weights",
                f"its τ is {swing:.2f} higher under the right ones",
                swing > 0.7,
            ),
            _counter_phase("Further out, pheromones favour older paths", tau, _PERIOD),
        ],
    )


def figure10(lab: Lab) -> Section:
    rows, method = _slow(lab)
    correct = rows.means("correct", *_PLACE)
    lab.tabulate("figure10", _PLACE, "correct", correct)
    with lab.figure("figure10") as (axes,):
        _map(axes, correct, "probability that $x^*_v$ is shortest", _PERIOD, "viridis")
    profile = np.array(
        [mean(correct[s, i].mean for s in _SWITCHES) for i in range(1, _COLUMNS + 1)]
    )
    half = int(abs(profile - 0.5).argmin()) + 1
    return Section(
        "Figure 10: which paths are shortest",
        f"{method} Measured just before each switch from the second on.",
        [
            Finding(
                "The first 20 columns are reliably right (95%)",
                f"at least {profile[:20].min():.1%};"
                f" column {half} is right {profile[half - 1]:.0%} of the time",
                bool(profile[:20].min() >= 0.95),
            ),
            Finding(
                "The last 15 columns are never right (under 1%)",
                f"at most {profile[-15:].max():.1%}",
                bool(profile[-15:].max() < 0.01),
            ),
        ],
    )


def figure11(lab: Lab) -> Section:
    results, method = _slow(lab)
    rows = [row for row in results if row["column"] == 1]
    lab.tabulate("figure11", ["iteration"], "paths", estimates(rows, "paths", ["iteration"]))
    with lab.figure("figure11") as (axes,):
        plots.means(axes, rows, "iteration", "paths")
        axes.axhline(50, color="grey", lw=0.8, ls="--")
        axes.set(ylabel="vertices with a shortest path", ylim=(0, 2 * _COLUMNS))
    before = estimates((row for row in rows if row["iteration"] in _SWITCHES), "paths")[()]
    return Section(
        "Figure 11: how many paths are shortest",
        f"{method} Measured just before each switch from the second on.",
        [
            Finding(
                "Fewer than 50 paths are shortest before a switch", str(before), before.mean < 50
            )
        ],
    )


def waves(lab: Lab) -> Section:
    budgets = lab.pick({70: 2, 100: 2}, {100: 16, 200: 6}, {100: 200, 200: 200})
    found = []
    table: Means = {}
    with lab.figure("waves", columns=2, size=(9.5, 3.6)) as panels:
        for axes, (k, runs) in zip(panels, budgets.items(), strict=True):
            period = 30 * (2 * k + 1)
            grid = {"k": k, "period": period, "periods": 3, "stride": 2}
            tau = lab.sweep(f"waves-{k}", "exp3", grid, runs).means("tau", *_PLACE)
            _map(axes, tau, "mean τ on $(a_i, b_i)$", period, "RdBu_r")
            axes.set_title(f"k = {k}")
            found.append(_counter_phase(f"Waves in counter-phase persist at k = {k}", tau, period))
            table |= {(k, *key): estimate for key, estimate in tau.items()}
    lab.tabulate("waves", ["k", *_PLACE], "tau", table)
    counts = " and ".join(f"{runs} runs at k = {k}" for k, runs in budgets.items())
    return Section(
        "Section 6.2: waves in larger ladders",
        f"λ = 5, switching every 15/τmin iterations as in figure 9; {counts}.",
        found,
    )
