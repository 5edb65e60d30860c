"""Paquereau and Helvik (2009): linear against hyperbolic approximations."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results
from acosim._experiments.report import Finding, Heading, Quote, Section
from acosim._sweeps.statistics import estimates, sample

_ANTS = 1000  # in each of temperature.lua's series
_WINDOWS = (5000, 30_000)  # tours: the start of the descent, and most of it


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
