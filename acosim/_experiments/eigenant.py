"""Mahrueyan and Bhaya (2018): Improved EigenAnt, EigenAnt and SACO."""

from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.ticker import LogFormatter
from scipy.integrate import solve_ivp

from acosim import plots
from acosim._colony.simulation import Simulation
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results, listed
from acosim._experiments.report import Finding, Heading, Quote, Section
from acosim._experiments.verdicts import LIKELY, all_of, unanimous
from acosim._sweeps.statistics import sample
from acosim.plots._style import COLOURS

_ALPHAS = ("alpha1", "alpha2")
_ANTS = {"early": 400, "cost": 8000}  # after which eigenant.lua records each column
_NETWORKS = range(1, 6)
_PLAIN = (1, 1)  # EigenAnt
# Improved EigenAnt's exponents, by size. The paper names the first pair. The second is our choice:
# for its best on 20x20 the text gives alpha1 >= 0.8, with alpha2 = 1 and then with 0.9.
_TUNED = {10: (2, 0.6), 20: (1.8, 0.9)}
_TENTHS = [i / 10 for i in range(1, 21)]
_SECTION = "section 3.2"


def _runs(lab: Lab) -> int:
    return lab.pick(2, 10, 30)


def _sweep(
    lab: Lab, name: str, size: int, grid: dict[str, Any], runs: int, network: int = 1
) -> tuple[Results, float]:
    """The rows, and the network's optimum."""
    graph = lab.build("papers/layered_network", size=size, network=network)
    rows = lab.sweep(f"{name}-{size}-{network}", "papers/eigenant", grid, runs, graph=graph)
    return rows, Simulation(graph).shortest_distance(graph.num_vertices - 1)


def _trial(lab: Lab, size: int, network: int) -> tuple[Results, float]:
    """More runs than a map has, of the settings that the claims are about."""
    grid = dict(zip(_ALPHAS, zip(_PLAIN, _TUNED[size], strict=True), strict=True))
    return _sweep(lab, "trial", size, grid, lab.pick(5, 150 if size == 10 else 30), network)


def _always_optimal(lab: Lab, claim: str, column: str, alphas: tuple[float, float]) -> Finding:
    shares = []
    for network in _NETWORKS:
        rows, optimum = _trial(lab, 10, network)
        ours = (row for row in rows if (row["alpha1"], row["alpha2"]) == alphas)
        runs = sample(row[column] == optimum for row in ours)
        shares.append(verdicts.share(runs))
    return Finding(
        Quote(claim, _SECTION),
        f"On 10×10 with (α₁, α₂) = {alphas}, over {LIKELY:.0%} of runs reach the optimum within"
        f" {_ANTS[column]} ants",
        f"{listed(shares, '.0%')} of {runs.runs} runs",
        unanimous(share.above(LIKELY) for share in shares),
    )


def _beats_eigenant(lab: Lab, size: int, column: str, paper: str) -> Finding:
    gains = []
    for network in _NETWORKS:
        means = _trial(lab, size, network)[0].means(column, *_ALPHAS)
        gains.append(verdicts.ratio(means[_PLAIN], means[_TUNED[size]]))
    return Finding(
        Quote(
            "for larger problems and smaller problems with limited available computational time,"
            " IEigenAnt not only outperforms SACO but also EigenAnt",
            "section 4",
        ),
        f"On {size}×{size} after {_ANTS[column]} ants, EigenAnt's mean cost is above that of"
        f" (α₁, α₂) = {_TUNED[size]}; the paper has {paper} at its best",
        f"{listed(gains, '.2f')} times as high in {means[_PLAIN].runs} runs",
        unanimous(gain.above(1) for gain in gains),
    )


def maps(lab: Lab) -> Section:
    grid = dict.fromkeys(_ALPHAS, lab.pick([0.2, 0.6, 1, 1.4, 2], _TENTHS))
    for number, size, column in ((3, 10, "cost"), (5, 20, "cost"), (8, 10, "early")):
        rows, optimum = _sweep(lab, "ieigenant", size, grid, _runs(lab))
        means = rows.means(column, *_ALPHAS)
        where = f"{size}×{size}, {_ANTS[column]} ants"
        lab.tabulate(f"eigenant-figure{number}", _ALPHAS, "cost", means)
        _map(lab, number, rows, column, "mean best cost", f"{where}; the optimum is {optimum:g}")
        if size == 20:
            spread = [
                dict(zip(_ALPHAS, key, strict=True), deviation=e.deviation)
                for key, e in means.items()
            ]
            _map(lab, 6, spread, "deviation", "standard deviation of the best cost", where)
            lab.table("eigenant-figure6", [*_ALPHAS, "deviation"], (row.values() for row in spread))

    yield Heading(
        "EigenAnt figures 3, 5, 6 and 8: the exponents",
        f"The paper's networks are unpublished, so each claim is tried on {len(_NETWORKS)} random"
        " ones of the same shape, and has a verdict only if all agree. The maps are of the first,"
        f" with {_runs(lab)} runs for each point.",
    )
    claim = "EigenAnt (α₁ = α₂ = 1) is also successful in always finding the optimal path"
    yield _always_optimal(lab, claim, "cost", _PLAIN)
    claim = "IEigenAnt always finds the optimal paths with α₂ = 0.6"
    yield _always_optimal(lab, claim, "cost", _TUNED[10])
    claim = (
        "The best parameter settings that always achieve the optimal cost of 65 are"
        " (α₂ = 0.6, α₁ = 2) and …"
    )
    yield _always_optimal(lab, claim, "early", _TUNED[10])
    yield _beats_eigenant(lab, 10, "early", "78.03 against 65")
    yield _beats_eigenant(lab, 20, "cost", "184.37 against 58.13")


def _map(lab: Lab, number: int, rows: Any, column: str, label: str, title: str) -> None:
    with lab.figure(f"eigenant-figure{number}", size=(5.2, 4)) as (axes,):
        scale = None if column == "deviation" else LogNorm()
        plots.heat_map(axes, rows, *_ALPHAS, column, label=label, cmap="viridis_r", norm=scale)
        axes.set(xlabel="α₁, in the choice", ylabel="α₂, in the update", title=title)
        if scale and (bar := axes.collections[0].colorbar):
            bar.ax.yaxis.set_major_formatter(LogFormatter())
            bar.ax.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 1)))


def saco(lab: Lab) -> Section:
    alphas, runs = lab.pick(([1, 1.4], 2), (_TENTHS, 10), (_TENTHS, 30))
    yield Heading(
        "EigenAnt figures 4 and 7: SACO",
        f"{runs} runs of 8000 ants for each α, on the first of our random networks.",
    )
    for number, size, paper in ((4, 10, 92.77), (7, 20, 116.9)):
        rows, optimum = _sweep(lab, "saco", size, {"alpha": alphas}, runs)
        means = lab.means(f"eigenant-figure{number}", rows, "cost", "alpha")
        with lab.figure(f"eigenant-figure{number}") as (axes,):
            plots.means(axes, rows, "alpha", "cost")
            axes.axhline(optimum, color="grey", lw=0.8, ls="--")
            axes.set(xlabel="α", ylabel="mean best cost")
            axes.set_title(f"SACO on {size}×{size}; dashed: the optimum")
        improved = _trial(lab, size, 1)[0].means("cost", *_ALPHAS)[_TUNED[size]]
        gaps = {
            alpha: verdicts.difference(e, improved, len(means)) for (alpha,), e in means.items()
        }
        best = min(gaps, key=lambda alpha: gaps[alpha].value)
        closest = min(gaps, key=lambda alpha: gaps[alpha].low)
        yield Finding(
            Quote(
                f"SACO algorithm is incapable of achieving … less than {paper} which is"
                " considerably worse",
                _SECTION,
            ),
            f"On {size}×{size}, SACO's mean cost at every α is above that of Improved EigenAnt"
            f" with (α₁, α₂) = {_TUNED[size]}",
            f"{means[best,].mean:.1f} at its best, α = {best}, against {improved.mean:.1f}; the"
            f" least certain gap is {gaps[closest]:.1f}, at α = {closest}",
            all_of(gap.above(0) for gap in gaps.values()),
            lab.pick(f"only {len(alphas)} values of α were tried", ""),
        )


def _slope(_: float, tau: Any, grid: dict[str, float]) -> Any:
    """Equation 10 for the paths of two_paths.lua, or without alpha1, SACO's equation 5."""

    def share(name: str) -> Any:
        powered = tau.clip(min=0) ** grid[name]
        return powered / powered.sum()

    update, choice = (share("alpha2"), share("alpha1")) if "alpha1" in grid else (share("alpha"), 1)
    return (-0.01 * tau + update / np.array([1, 2])) * choice


def two_paths(lab: Lab) -> Section:
    cases: dict[str, dict[str, float]] = {
        "SACO, α = 1": {"alpha": 1},
        "SACO, α = 0.5": {"alpha": 0.5},
        "EigenAnt": {"alpha1": 1, "alpha2": 1},
        "IEigenAnt, α₁ = 1, α₂ = 0.5": {"alpha1": 1, "alpha2": 0.5},
        "IEigenAnt, α₁ = 2, α₂ = 0.5": {"alpha1": 2, "alpha2": 0.5},
    }
    runs = lab.pick(30, 200)
    table, gaps, close, ends = [], [], [], []
    with lab.figure("two-paths") as (axes,):
        for number, (name, grid) in enumerate(cases.items()):
            rows = lab.sweep(f"two-paths-{number}", "papers/two_paths", grid, runs)
            means = rows.means("share", "t")
            times, simulated = [t for (t,) in means], [e.mean for e in means.values()]
            span = 0, times[-1]
            tau = solve_ivp(_slope, span, [30, 30], t_eval=times, args=[grid], rtol=1e-8).y
            modelled = tau[0] / tau.sum(0)
            axes.plot(times, modelled, color=COLOURS[number], lw=1.2, label=name)
            axes.plot(times[::2], simulated[::2], "o", color=COLOURS[number], ms=2.5)
            for t, estimate, model in zip(times, means.values(), modelled.tolist(), strict=True):
                table.append([name, t, model, estimate.mean])
                gaps.append(abs(estimate.mean - model))
                interval = verdicts.mean(estimate, len(cases) * len(times))
                close.append(interval.within(model - 0.05, model + 0.05))
            ends.append(means[times[-1],])
        axes.legend(loc="lower right")
        axes.set(xlabel="ants, $t$", ylabel="the short path's share of pheromone")
        axes.set_title("Lines: the model. Dots: simulated means")
    lab.table("two-paths", ["case", "t", "model", "simulated"], table)
    shifts = [verdicts.difference(end, ends[1], 2) for end in ends[3:]]
    yield Heading(
        "EigenAnt equations 5 and 10: two paths",
        f"Lengths 1 and 2, ρ = 0.01, both pheromones starting at 30, {runs} runs.",
    )
    yield Finding(
        Quote(
            "The global behavior of the system can be described using the statistical"
            " physics idea of ensemble averaging",
            "section 2.2",
        ),
        "In each case and at each time, the short path's mean share of the pheromone is"
        " within 0.05 of the model's",
        f"at most {max(gaps):.3f} apart",
        all_of(close),
    )
    yield Finding(
        Quote(
            "The analytical model of IEigenAnt (Eq. (10)) has the same equilibrium points as SACO",
            "section 2.5",
        ),
        "With α₂ = 0.5 and α₁ = 1 or 2, the mean share ends within 0.05 of SACO's at α = 0.5",
        f"{listed(shifts, '+.3f')} from {ends[1].mean:.3f}",
        all_of(shift.within(-0.05, 0.05) for shift in shifts),
    )
