"""Paquereau and Helvik (2009): linear against hyperbolic approximations."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim import plots
from acosim._base.files import bundled
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results, Row, listed
from acosim._experiments.report import Fact, Finding, Heading, Ours, Quote, Section
from acosim._sweeps.statistics import estimates, sample

_ANTS = 1000  # in each of temperature.lua's series
_WINDOWS = (5000, 30_000)  # tours: the start of the descent, and most of it
_INTERVALS = (1, 10, 100, 1000)  # a round trip on the shortest path takes 1311
_SCHEMES = ("linear", "hyperbolic")
_SETTLE, _CAP = 20_000, 50_000  # ants before the failure, and at most after it


def _series(lab: Lab) -> int:
    return lab.pick(6, 100)


def _temperatures(lab: Lab, name: str, axes: Axes, **grid: float) -> tuple[Results, NDArray[Any]]:
    """Draws the first series. The relative errors are by scheme (linear, hyperbolic), run and t."""
    rows = lab.sweep(name, "papers/temperature", grid, _series(lab))
    plots.means(
        axes, rows.where(lambda row: row["run"] == 1), "t", "temperature", "scheme", logy=True
    )
    axes.set(xlabel="ants, $t$", ylabel="temperature, γ")
    axes.set_title(f"β = {grid['memory']}, ρ = {grid['rho']}")
    exact, *approximate = (
        np.reshape([row["temperature"] for row in rows if row["scheme"] == scheme], (-1, _ANTS))
        for scheme in ("exact", "linear", "hyperbolic")
    )
    return rows, np.abs(np.array(approximate) / exact - 1)


def _closer(claim: Quote, reading: str, errors: NDArray[Any], factor: float) -> Finding:
    """Both schemes see the same costs in a run, so their errors are compared run by run."""
    linear, hyperbolic = errors.mean(axis=2)
    ratio = verdicts.mean(sample(np.log(hyperbolic / linear))).exp()
    measured = (
        f"{ratio:.1f} times as large, as a geometric mean; medians"
        f" {np.median(hyperbolic):.1%} against {np.median(linear):.1%}"
    )
    return Finding(claim, reading, measured, ratio.above(factor))


def figure4(lab: Lab) -> Section:
    with lab.figure("ceas-figure4") as (axes,):
        rows, errors = _temperatures(lab, "temperature", axes, memory=0.95, rho=0.01)
    lab.means("ceas-figure4", rows, "temperature", "scheme", "t")
    yield Heading(
        "CEAS figure 4: the temperature of a converging colony",
        f"{_series(lab)} series of the paper's costs. It gives no β and ρ; ours are 0.95 and 0.01.",
    )
    claim = Quote(
        "The temperature values obtained using linear approximations are much closer to the exact"
        " values",
        "section 3.1",
    )
    reading = "The hyperbolic scheme's mean relative error is over twice the linear one's"
    yield _closer(claim, reading, errors, 2)


def figure6(lab: Lab) -> Section:
    yield Heading(
        "CEAS figure 6: radical changes",
        f"{_series(lab)} series of {_ANTS} costs, which drop to 0.01 from ant 451 to 699. The paper"
        " gives no β and ρ.",
    )
    robust = Quote("both more accurate and more robust to radical changes", "section 5")
    converges = Quote(
        "the temperature obtained applying linear approximations correctly converges to the exact"
        " value",
        "section 3.2",
    )
    rows = Results()
    with lab.figure("ceas-figure6", columns=2, size=(9, 3.6)) as panels:
        for axes, (memory, rho) in zip(panels, ((0.95, 0.01), (0.9, 0.1)), strict=True):
            series, errors = _temperatures(
                lab, f"radical-{memory}", axes, radical=True, memory=memory, rho=rho
            )
            rows += series
            setting = f"With β = {memory} and ρ = {rho}"
            reading = f"{setting}, the hyperbolic scheme's mean relative error is the larger"
            yield _closer(robust, reading, errors, 1)
            last = verdicts.mean(sample(errors[0, :, -100:].mean(axis=1)))
            reading = f"{setting}, its mean error over the last 100 ants is below 5%"
            yield Finding(converges, reading, f"{last:.3%}", last.below(0.05))
    lab.means("ceas-figure6", rows, "temperature", "memory", "rho", "scheme", "t")


def figure7(lab: Lab) -> Section:
    # The wider window's lead is about a third of a run's standard deviation, so it takes hundreds.
    runs = lab.pick(13, 300)
    grid = {"approximation": ("linear", "hyperbolic"), "length": _WINDOWS[-1]}
    rows = lab.sweep("ceas-fri26", "papers/ceas_tours", grid, runs, graph=lab.instance("fri26"))
    lab.means("ceas-figure7", rows, "cost", "approximation", "tours")
    with lab.figure("ceas-figure7") as (axes,):
        plots.means(axes, rows, "tours", "cost", "approximation")
        axes.set(xlabel="tours completed", ylabel="mean cost of the sampled tours")

    yield Heading(
        "CEAS figure 7: convergence on fri26",
        f"{runs} runs with elite selection, ρ = 0.01 and β = 0.998. The paper plots 13.",
    )
    for window in _WINDOWS:
        costs = (row for row in rows if row["tours"] <= window)
        means = estimates(costs, "cost", ["approximation"])
        linear, hyperbolic = means["linear",], means["hyperbolic",]
        lead = verdicts.difference(hyperbolic, linear)
        yield Finding(
            Quote("applying linear approximations improves the convergence speed", "section 4"),
            f"The first {window:,} tours cost less on average than with hyperbolic ones",
            f"{linear.mean:.0f} against {hyperbolic.mean:.0f}: less by {lead:.0f}",
            lead.above(0),
        )


def _less(
    first: Sequence[Row], second: Sequence[Row], column: str, among: int = 1
) -> verdicts.Interval:
    """The chance that a run of the first kind needs less than one of the second. A tie is half.

    A censored run gives only a lower bound. A pair whose order that leaves unknown counts as half
    in the value, against the first in the interval's lower end, and for it in the upper end.
    """
    least, most = [], []
    for one, other in zip(first, second, strict=True):
        score = (1 + np.sign(other[column] - one[column])) / 2
        least.append(0 if one["censored"] else score)
        most.append(1 if other["censored"] else score)
    low, high = (verdicts.share(sample(scores), among) for scores in (least, most))
    return verdicts.Interval((low.value + high.value) / 2, low.low, high.high)


def _median(runs: Sequence[Row], column: str) -> float:
    """A censored run counts as endless."""
    return float(np.median([np.inf if run["censored"] else run[column] for run in runs]))


def _recoveries(runs: Sequence[Row]) -> str:
    settled, censored = (sum(run[name] for run in runs) for name in ("settled", "censored"))
    counts = f"Of {len(runs)} runs, {settled} had settled and {censored} did not recover"
    time, ants, hops, lost = (_median(runs, name) for name in ("time", "ants", "hops", "lost"))
    if np.isinf(time):
        return f"{counts}, which leaves no median"
    return (
        f"{counts}. Medians: time {time:,.0f}, {ants:,.0f} ants, {hops:,.0f} hops, {lost:,.0f} lost"
    )


def _draw_recoveries(axes: Axes, runs: dict[int, list[Row]]) -> None:
    for number, (interval, rows) in enumerate(runs.items()):
        hops, times, censored = (
            np.array([row[name] for row in rows]) for name in ("hops", "time", "censored")
        )
        hops, colour, label = hops / 1000, f"C{number}", f"interval {interval}"
        axes.plot(hops[~censored], times[~censored], ".", color=colour, alpha=0.6, label=label)
        axes.plot(hops[censored], times[censored], "^", color=colour, mfc="none")
    axes.plot([], [], "^", color="grey", mfc="none", label="not recovered")
    axes.set(yscale="log", xlabel="hops from the failure to recovery, thousands")


def failure(lab: Lab) -> Section:
    count = lab.pick(2, 100)
    grid = {"approximation": _SCHEMES, "interval": _INTERVALS, "settle": _SETTLE, "cap": _CAP}
    graph = bundled("graphs/germany50.wf")
    rows = list(lab.sweep("ceas-failure", "papers/ceas_failure", grid, count, graph=graph))
    runs: dict[str, dict[int, list[Row]]] = {s: {i: [] for i in _INTERVALS} for s in _SCHEMES}
    for row in rows:
        runs[row["approximation"]][row["interval"]].append(row)
    columns = ["approximation", "interval", "settled", "link", "censored"]
    columns += ["time", "ants", "hops", "lost"]
    lab.table("ceas-failure", columns, ([row[name] for name in columns] for row in rows))
    with lab.figure("ceas-failure", columns=2, size=(9, 4), sharex=True, sharey=True) as panels:
        for axes, scheme in zip(panels, _SCHEMES, strict=True):
            _draw_recoveries(axes, runs[scheme])
            axes.set_title(scheme)
        panels[0].set_ylabel("time from the failure to recovery")
        panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5))

    yield Heading(
        "CEAS with ants in flight: a link fails",
        "The paper gives no timing and has no such experiment, so the model and the claims are"
        f" ours. {count} runs for each case, from Greifswald to Frankfurt on germany50. After"
        f" {_SETTLE:,} ants, the middle link of the path of greatest pheromone fails. A colony has"
        " recovered once, in 80 of the last 100 iterations with arrivals, their mean cost is within"
        f" 5% of the new shortest path. A run is censored after {_CAP:,} more ants. Runs are"
        " compared in pairs, and a pair that censoring leaves undecided widens the interval.",
    )
    steps = list(itertools.pairwise(_INTERVALS))
    against = listed(f"{short} against {long}" for short, long in steps)
    for scheme, by_interval in runs.items():
        sooner = [_less(by_interval[a], by_interval[b], "time", len(steps)) for a, b in steps]
        yield Finding(
            Ours("A shorter interval recovers sooner"),
            f"With {scheme} approximations, it is first in over half of the pairs, for {against}",
            listed(sooner, ".0%"),
            verdicts.all_of(share.above(0.5) for share in sooner),
        )
    for scheme, by_interval in runs.items():
        # A censored run has a rate like any other.
        rates = {i: sample(r["hops"] / r["time"] for r in by_interval[i]) for i in _INTERVALS}
        ratios = [verdicts.ratio(rates[a], rates[b], len(steps)) for a, b in steps]
        yield Finding(
            Ours("A shorter interval spends more hops per unit of time"),
            f"With {scheme} approximations, the mean rate is over 5 times as high, for {against}",
            listed(ratios, ".1f") + " times",
            verdicts.all_of(ratio.above(5) for ratio in ratios),
        )
    shortest, longest = _INTERVALS[0], _INTERVALS[-1]
    for scheme, by_interval in runs.items():
        cheaper = _less(by_interval[longest], by_interval[shortest], "hops")
        yield Finding(
            Ours("A shorter interval spends more hops in all until it has recovered"),
            f"With {scheme} approximations, interval {shortest} needs more than interval {longest}"
            " in over half of the pairs",
            f"{cheaper:.0%}",
            cheaper.above(0.5),
        )
    linear, hyperbolic = ([run for i in _INTERVALS for run in runs[s][i]] for s in _SCHEMES)
    ahead = _less(hyperbolic, linear, "time")
    yield Finding(
        Ours("Linear approximations recover no later than hyperbolic ones"),
        "Hyperbolic ones are first in under 60% of the pairs with equal intervals, taken together",
        f"{ahead:.0%}",
        ahead.below(0.6),
    )
    for scheme, interval in itertools.product(_SCHEMES, _INTERVALS):
        yield Fact(f"{scheme}, interval {interval}", _recoveries(runs[scheme][interval]))
