"""Mahrueyan and Bhaya (2018): Improved EigenAnt, EigenAnt and SACO."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.ticker import LogFormatter
from scipy.integrate import solve_ivp

from acosim import plots
from acosim._experiments.lab import Finding, Lab, Results, Section, clearly_below
from acosim._simulation import Simulation
from acosim.plots._style import COLOURS

_ALPHAS = ("alpha1", "alpha2")


class _Setting(NamedTuple):
    size: int
    column: str  # "early" after 400 ants, "cost" after 8000
    figure: int
    tuned: tuple[float, float]  # the paper's best alpha1 and alpha2
    paper: tuple[float, float, float]  # its optimum, and its means for IEigenAnt and EigenAnt


_SETTINGS = (
    _Setting(10, "cost", 3, (1.8, 0.9), (65, 65, 65)),
    _Setting(20, "cost", 5, (1.8, 0.9), (58, 58.13, 184.37)),
    _Setting(10, "early", 8, (2, 0.6), (65, 65, 78.03)),
)
_PAPER_SACO = {10: 92.77, 20: 116.9}


def _runs(lab: Lab) -> int:
    return lab.pick(4, 10, 30)


def _alphas(lab: Lab) -> list[float]:
    return lab.pick([0.2, 0.6, 0.9, 1, 1.4, 1.8, 2], [i / 10 for i in range(1, 21)])


def _sweep(lab: Lab, size: int, name: str, *varied: str) -> tuple[Results, float]:
    """The rows, and the network's optimum."""
    graph = lab.build("papers/layered_network", size=size)
    grid = dict.fromkeys(varied, _alphas(lab))
    rows = lab.sweep(f"{name}-{size}", "papers/eigenant", grid, _runs(lab), graph=graph)
    return rows, Simulation(graph).shortest_distance(graph.num_vertices - 1)


def _method(lab: Lab) -> str:
    return (
        f"{_runs(lab)} runs for each point. The paper's networks are unpublished, so these are"
        " random ones of the same shape: compare patterns, not costs."
    )


def maps(lab: Lab) -> Section:
    found = []
    for size, column, number, tuned, paper in _SETTINGS:
        rows, optimum = _sweep(lab, size, "ieigenant", *_ALPHAS)
        means = rows.means(column, *_ALPHAS)
        where = f"{size}×{size}, {400 if column == 'early' else 8000} ants"
        lab.tabulate(f"eigenant-figure{number}", _ALPHAS, "cost", means)
        _map(lab, number, rows, column, "mean best cost", f"{where}; the optimum is {optimum:g}")
        if size == 20:
            spread = [
                dict(zip(_ALPHAS, key, strict=True), deviation=e.deviation)
                for key, e in means.items()
            ]
            _map(lab, 6, spread, "deviation", "standard deviation of the best cost", where)
            lab.table("eigenant-figure6", [*_ALPHAS, "deviation"], (row.values() for row in spread))

        improved, plain = means[tuned], means[1, 1]
        measured = f"{improved} against {plain}, optimum {optimum:g}"
        stated = f"paper: {paper[1]:g} against {paper[2]:g}, optimum {paper[0]:g}"
        if paper[1] < paper[2]:
            claim, holds = f"IEigenAnt {tuned} beats EigenAnt", clearly_below(improved, plain)
        else:
            claim = f"IEigenAnt {tuned} and EigenAnt both come within 2% of the optimum"
            holds = max(improved.mean, plain.mean) <= 1.02 * optimum
        found.append(Finding(f"{where}: {claim} ({stated})", measured, holds))
    return Section("EigenAnt figures 3, 5, 6 and 8: the exponents", _method(lab), found)


def _map(lab: Lab, number: int, rows: Any, column: str, label: str, title: str) -> None:
    with lab.figure(f"eigenant-figure{number}", size=(5.2, 4)) as (axes,):
        scale = None if column == "deviation" else LogNorm()
        plots.heat_map(axes, rows, *_ALPHAS, column, label=label, cmap="viridis_r", norm=scale)
        axes.set(xlabel="α₁, in the choice", ylabel="α₂, in the update", title=title)
        if scale and (bar := axes.collections[0].colorbar):
            bar.ax.yaxis.set_major_formatter(LogFormatter())
            bar.ax.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 1)))


def saco(lab: Lab) -> Section:
    found = []
    for number, (size, column, _, tuned, paper) in zip((4, 7), _SETTINGS, strict=False):
        rows, optimum = _sweep(lab, size, "saco", "alpha")
        means = rows.means(column, "alpha")
        lab.tabulate(f"eigenant-figure{number}", ["alpha"], "cost", means)
        with lab.figure(f"eigenant-figure{number}") as (axes,):
            plots.means(axes, rows, "alpha", column)
            axes.axhline(optimum, color="grey", lw=0.8, ls="--")
            axes.set(
                xlabel="α",
                ylabel="mean best cost",
                title=f"SACO on {size}×{size}; dashed: the optimum",
            )
        (alpha,), best = min(means.items(), key=lambda item: item[1].mean)
        improved = _sweep(lab, size, "ieigenant", *_ALPHAS)[0].means(column, *_ALPHAS)[tuned]
        found.append(
            Finding(
                f"{size}×{size}: IEigenAnt beats SACO at its best α"
                f" (paper: {paper[1]:g} against {_PAPER_SACO[size]:g})",
                f"{improved} against {best} at α = {alpha}",
                clearly_below(improved, best),
            )
        )
    return Section("EigenAnt figures 4 and 7: SACO", _method(lab), found)


def _model(alpha1: float | None, alpha2: float) -> Callable[[float, Any], Any]:
    """Equation 10 for the paths of two_paths.lua, or without alpha1, SACO's equation 5."""

    def slope(_: float, tau: Any) -> Any:
        def share(alpha: float) -> Any:
            powered = tau.clip(min=0) ** alpha
            return powered / powered.sum()

        return (-0.01 * tau + share(alpha2) / np.array([1, 2])) * (share(alpha1) if alpha1 else 1)

    return slope


def two_paths(lab: Lab) -> Section:
    cases: dict[str, dict[str, float]] = {
        "SACO, α = 1": {"alpha": 1},
        "SACO, α = 0.5": {"alpha": 0.5},
        "EigenAnt": {"alpha1": 1, "alpha2": 1},
        "IEigenAnt, α₁ = 1, α₂ = 0.5": {"alpha1": 1, "alpha2": 0.5},
        "IEigenAnt, α₁ = 2, α₂ = 0.5": {"alpha1": 2, "alpha2": 0.5},
    }
    runs, table, gaps, ends = lab.pick(30, 200), [], [], []
    with lab.figure("two-paths") as (axes,):
        for number, (name, grid) in enumerate(cases.items()):
            means = lab.sweep(f"two-paths-{number}", "papers/two_paths", grid, runs).means(
                "share", "t"
            )
            times, simulated = [t for (t,) in means], np.array([e.mean for e in means.values()])
            slope = _model(grid.get("alpha1"), grid.get("alpha2") or grid["alpha"])
            tau = solve_ivp(slope, (0, times[-1]), [30, 30], t_eval=times, rtol=1e-8).y
            modelled = tau[0] / tau.sum(0)
            axes.plot(times, modelled, color=COLOURS[number], lw=1.2, label=name)
            axes.plot(times[::2], simulated[::2], "o", color=COLOURS[number], ms=2.5)
            table += [
                [name, t, float(m), float(s)]
                for t, m, s in zip(times, modelled, simulated, strict=True)
            ]
            gaps.append(abs(modelled - simulated).max())
            ends.append(simulated[-1])
        axes.legend(loc="lower right")
        axes.set(
            xlabel="ants, $t$",
            ylabel="the short path's share of pheromone",
            title="Lines: the model. Dots: simulated means",
        )
    lab.table("two-paths", ["case", "t", "model", "simulated"], table)
    return Section(
        "EigenAnt equations 5 and 10: two paths",
        f"Lengths 1 and 2, ρ = 0.01, both pheromones starting at 30, {runs} runs.",
        [
            Finding(
                "The model follows the mean run (within 0.05)",
                f"at most {max(gaps):.3f} apart",
                bool(max(gaps) < 0.05),
            ),
            Finding(
                "α₂ sets the equilibrium as SACO's α does, and α₁ leaves it alone (within 0.05)",
                f"shares end at {ends[1]:.2f} (SACO), {ends[3]:.2f} (α₁ = 1)"
                f" and {ends[4]:.2f} (α₁ = 2)",
                bool(np.ptp([ends[1], ends[3], ends[4]]) < 0.05),
            ),
        ],
    )
