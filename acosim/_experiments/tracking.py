"""The thesis's experiments on following small changes."""

import itertools
from collections.abc import Iterable

from matplotlib.axes import Axes

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results, Row, listed
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import LIKELY, UNLIKELY, all_of
from acosim.plots._style import BLUE

# The values of 1/rho for each number of ants. With more than two, the time explodes.
_LARGE = (400, 800, 1600, 3200, 6400)
_RANGES = {
    2: (10, 20, 40, 80, 160, *_LARGE),
    3: (10, 15, 20, 25, 30),
    4: (10, 12, 14, 16, 18, 20),
}
_CAP = 10_000_000


def figure7(lab: Lab) -> Section:
    runs = lab.pick(12, 400)
    rows = Results()
    for ants, sizes in _RANGES.items():
        grid = {"ants": ants, "n": sizes, "cap": _CAP}
        rows += lab.sweep(f"oscillation-{ants}", "exp2", grid, runs)
    means = lab.means("figure7", rows, "iterations", "ants", "n")

    def power(ants: int, sizes: tuple[int, ...], among: int = 1) -> verdicts.Interval:
        return verdicts.exponent({n: means[ants, n] for n in sizes}, among)

    local = {pair: power(2, pair) for pair in itertools.pairwise(_RANGES[2])}
    with lab.figure("figure7", columns=2, size=(9.5, 3.6)) as (left, right):
        plots.means(left, rows, "n", "iterations", "ants", logx=True, logy=True)
        left.set(xlabel="1/ρ", ylabel="iterations until τ leaves [0.1, 0.9]")
        for pair, slope in local.items():
            right.fill_between(pair, slope.low, slope.high, color=BLUE, alpha=0.2, lw=0)
            right.plot(pair, [slope.value] * 2, color=BLUE)
        right.axhline(1, color="grey", lw=0.8, ls="--")
        right.set(xscale="log", xlabel="1/ρ", ylabel="local exponent for λ = 2")

    linear, steep = power(2, _LARGE), [power(ants, _RANGES[ants], 2) for ants in (3, 4)]
    censored = sum(estimate.censored for estimate in means.values())
    yield Heading(
        "Figure 7: tracking a fast oscillation",
        f"{runs} runs for each point; {censored} reached the cap of {_CAP:,} iterations. The"
        " thesis's text gives no range for 1/ρ.",
    )
    yield Finding(
        Quote("the λ = 2 graphs appear linear with respect to 1/ρ", "section 5.2.2"),
        f"For large 1/ρ, from {_LARGE[0]} to {_LARGE[-1]}, the fitted exponent is within 0.25 of 1",
        f"{linear:.2f}",
        linear.within(0.75, 1.25),
    )
    yield Finding(
        Quote("the λ > 2 graphs are definitely not", "section 5.2.2"),
        f"The fitted exponents are above 2, for 1/ρ up to {_RANGES[3][-1]} with λ = 3 and"
        f" up to {_RANGES[4][-1]} with λ = 4",
        listed(steep, ".1f"),
        all_of(slope.above(2) for slope in steep),
    )
    for (low, high), slope in local.items():
        yield Fact(f"Local exponent for λ = 2, from 1/ρ = {low} to {high}", f"{slope:.2f}")


def _draw_followed(axes: Axes, rows: Iterable[Row], by: str) -> None:
    plots.means(axes, rows, "switched", "followed", by)
    axes.set(xlabel="triangles switched on", ylabel="share of runs with a shortest path from $s$")
    axes.set_ylim(-0.03, 1.03)


def triangles(lab: Lab) -> Section:
    k, runs = 20, lab.pick(5, 150)
    rows = lab.sweep("triangles", "triangles", {"k": k, "power": (1, 4)}, runs)
    means = lab.means("triangles", rows, "followed", "power", "switched")
    with lab.figure("triangles") as (axes,):
        named = (row | {"rate": "ρ = 1/n" if row["power"] == 1 else "ρ = 1/n⁴"} for row in rows)
        _draw_followed(axes, named, "rate")
        axes.set_xticks(range(0, k + 1, 2))

    fast, slow = verdicts.share(means[1, k]), verdicts.share(means[4, k])
    yield Heading(
        "Section 4.2: permanent changes and low evaporation",
        f"k = {k}, λ = 1, {runs} runs, starting from frozen pheromones.",
    )
    yield Finding(
        Quote(
            "If ρ ≥ 1/n, λ-MMAS is able to discover and freeze the new shortest paths with"
            " overwhelming probability",
            "section 4.2",
        ),
        f"With ρ = 1/n, over {LIKELY:.0%} of runs end with the shortest path from s",
        f"{fast:.1%}",
        fast.above(LIKELY),
    )
    yield Finding(
        Quote(
            "If ρ is too low, e.g. ρ = 1/n⁴, λ-MMAS will fail to find the correct shortest paths",
            "section 4.2",
        ),
        f"Under {UNLIKELY:.0%} of runs end with it",
        f"{slow:.1%}",
        slow.below(UNLIKELY),
    )


def slow_evaporation(lab: Lab) -> Section:
    k, runs = lab.pick(4, 10), lab.pick(3, 20)
    n, rows = 2 * k + 1, Results()
    for ants, count in ((1, runs), (n, runs), (n * n, lab.pick(3, 110))):
        rows += lab.sweep(f"slow-{ants}", "triangles", {"k": k, "power": 4, "ants": ants}, count)
    means = lab.means("slow-evaporation", rows, "followed", "ants", "switched")
    with lab.figure("slow-evaporation") as (axes,):
        _draw_followed(axes, rows, "ants")
    followed = verdicts.share(means[n * n, k])
    yield Heading(
        "Section 4.2: low evaporation with many ants",
        f"k = {k} and ρ = 1/n⁴, with λ = 1, n and n²; {means[n * n, k].runs} runs of the last.",
    )
    yield Finding(
        Quote(
            "will fail to find the correct shortest paths … as long as λ is at most"
            " polynomial with respect to n",
            "section 4.2",
        ),
        f"With λ = n², under {UNLIKELY:.0%} of runs end with the shortest path from s",
        f"{followed:.1%}",
        followed.below(UNLIKELY),
        lab.pick("these triangles are too few", ""),
    )
