"""The thesis's bounds on pheromones and on the time of one ant at each vertex."""

import itertools
import math
from collections.abc import Callable, Mapping
from typing import Any

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Means, listed, spelt
from acosim._experiments.report import Finding, Heading, Quote, Section
from acosim._experiments.verdicts import all_of, exactly
from acosim._sweeps.statistics import estimates, sample

RECOVERY = "theorems/recovery"


def source_alone(lab: Lab) -> Section:
    few, many = lab.pick((8, 10, 12), (8, 10, 12, 14, 16, 18)), (8, 12, 18, 32, 64)
    runs, start = lab.pick(20, 200), {"even": True, "goal": "source"}
    rows = lab.sweep("source-alone", RECOVERY, start | {"starts": "source", "n": few}, runs)
    rows += lab.sweep("everywhere", RECOVERY, start | {"starts": "all", "n": many}, runs)
    means = lab.means("source-alone", rows, "iterations", "starts", "n")
    with lab.figure("source-alone") as (axes,):
        shown = spelt(rows, "starts", "starts")
        plots.means(axes, shown, "n", "iterations", "starts", logx=True, logy=True)
        axes.set(xlabel="vertices, $n$", ylabel="iterations until the path from $s$ is shortest")

    pairs = list(itertools.pairwise(few))
    factors = [verdicts.ratio(means["source", b], means["source", a], len(pairs)) for a, b in pairs]
    power = verdicts.exponent({n: means["all", n] for n in many[-3:]})
    yield Heading(
        "Section 1.1: ants from the source alone",
        f"Figure 1's graph from even pheromones, with λ = 1; {runs} runs for each point.",
    )
    yield Finding(
        Quote("will require 2^Ω(n) iterations in expectation", "section 1.1"),
        f"From n = {few[0]} to {few[-1]}, each two more vertices more than double the"
        " time, as the proof's 2^(n/2) would",
        f"by {listed(factors, '.1f')}",
        all_of(factor.above(2) for factor in factors),
    )
    yield Finding(
        Quote("Starting an ant at each vertex addresses this problem", "section 1.1"),
        f"From n = {many[-3]} to {many[-1]}, the fitted exponent is then below 3",
        f"{power:.2f}",
        power.below(3),
    )


def lemmas(lab: Lab) -> Section:
    length, degrees, rates = 4, (3, 4, 8), (0.5, 0.2, 0.05, 0.01)
    runs = lab.pick(2, 40)
    grid = {"length": length, "degree": degrees, "rho": rates}
    rows = list(lab.sweep("lemmas", "theorems/star", grid, runs))
    for row in rows:
        tau_min = 1 / (length * row["degree"])
        row["most sum"] = 1 + (row["degree"] - 1) * tau_min
        row["most freezing"] = math.ceil(math.log((1 - tau_min) / tau_min) / row["rho"])
        row["other"] /= tau_min
    lab.table("lemmas", list(rows[0]), (row.values() for row in rows))
    with lab.figure("lemmas", columns=2, size=(9, 3.6)) as (left, right):
        plots.means(left, rows, "most freezing", "freezing", "degree", logx=True, logy=True)
        left.axline((10, 10), (100, 100), color="grey", lw=0.8, ls="--")
        left.set(xlabel="ln(τmax/τmin)/ρ", ylabel="longest time to freeze")
        plots.means(right, rows, "degree", "other")
        right.axhspan(0.5, 1, color="grey", alpha=0.15, lw=0)
        right.set(xlabel="out-degree, Δ", ylabel="pmin/τmin", ylim=(0.4, 1.1), xticks=degrees)

    def by_degree(column: str) -> list[verdicts.Interval]:
        values = ([row[column] for row in rows if row["degree"] == d] for d in degrees)
        return [verdicts.mean(sample(each), len(degrees)) for each in values]

    sums, times = (max(r[name] / r[f"most {name}"] for r in rows) for name in ("sum", "freezing"))
    favoured, other = by_degree("reinforced"), by_degree("other")
    yield Heading(
        "Lemmas 1 and 2: pheromones and their freezing",
        f"One vertex with Δ = {listed(degrees)} arcs, τmin = 1/({length}Δ) and ρ = {listed(rates)};"
        f" {runs} runs for each point, each with 20 changes and then 5000 ants.",
    )
    yield Finding(
        Quote("τsum ≤ 1 + (Δ − 1)τmin", "section 1.1.1"),
        "After every iteration",
        f"at most {sums:.3f} times that",
        exactly(sums <= 1),
    )
    yield Finding(
        Quote(
            "the probability pmax of selecting a reinforced arc … is at least (1 − 1/ℓ)", "lemma 1"
        ),
        f"Over {1 - 1 / length:.0%} of ants take it, for each Δ",
        listed(favoured, ".1%"),
        all_of(share.above(1 - 1 / length) for share in favoured),
    )
    yield Finding(
        Quote(
            "the probability pmin of selecting an arbitrary non-reinforced arc,"
            " is between τmin/2 and τmin",
            "lemma 1",
        ),
        "The share of ants that take one such arc is from 0.5 to 1 times τmin, for each Δ",
        listed(other, ".2f"),
        all_of(share.within(0.5, 1) for share in other),
    )
    yield Finding(
        Quote(
            "ln(τmax/τmin)/ρ iterations without discovering a new x*(v) are sufficient", "lemma 2"
        ),
        "No freezing takes longer than that, rounded up",
        f"at most {times:.3f} times that",
        exactly(times <= 1),
    )


def recovery(lab: Lab) -> Section:
    runs, n = lab.pick(6, 200), 32
    lengths = {"n": (10, 18, 34, 66, 130), "tau_min": 1 / 1024, "rho": 1}
    floors = {"n": n, "tau_min": [2.0**-i for i in range(8, 13)], "rho": 1}
    rates = {"n": n, "tau_min": 1 / 64, "rho": [4.0**-i for i in range(lab.pick(5, 7))]}
    cubic = {"n": (16, 24, 32, 48, 64), "tau_min": "1/n^2", "rho": 1}
    sweeps: dict[str, tuple[Mapping[str, Any], str, Callable[[float], float]]] = {
        # by what varies: its column, and its value from that
        "ℓ": (lengths, "n", lambda n: n - 2),
        "1/τmin": (floors, "tau_min", lambda tau: round(1 / tau)),
        "1/ρ": (rates, "rho", lambda rho: round(1 / rho)),
        "n, with τmin = 1/n²": (cubic, "n", int),
    }
    means: Means = {}
    powers = {}
    with lab.figure("recovery-bounds", columns=4, size=(14, 3.4)) as panels:
        for i, (name, (grid, column, value)) in enumerate(sweeps.items()):
            results = lab.sweep(f"recovery-bounds-{i}", RECOVERY, grid, runs)
            rows = [row | {name: value(row[column])} for row in results]
            plots.means(panels[i], rows, name, "iterations", logx=True, logy=True)
            found = {x: e for (x,), e in estimates(rows, "iterations", [name]).items()}
            means |= {(name, x): estimate for x, estimate in found.items()}
            powers[name] = verdicts.exponent(dict(sorted(found.items())[-3:]), len(sweeps))
    lab.tabulate("recovery-bounds", ["varied", "value"], "iterations", means)

    length, floor, rate, size = powers.values()
    yield Heading(
        "Theorems 3 and 4: the time to recover",
        f"λ = 1; {runs} runs for each point. ℓ varies with τmin = 1/1024 and ρ = 1, τmin with"
        f" n = {n} and ρ = 1, and ρ with n = {n} and τmin = 1/64. Exponents are fitted to the"
        " last three points.",
    )
    yield Finding(
        Quote("is O(ℓ/τmin + ℓ log(τmax/τmin)/ρ)", "theorem 3"),
        "The exponents in ℓ, 1/τmin and 1/ρ are each below 1.15",
        listed([length, floor, rate], ".2f"),
        all_of(power.below(1.15) for power in (length, floor, rate)),
    )
    yield Finding(
        Quote("may require an expected Ω(ℓ/τmin) iterations", "theorem 4"),
        "The first two are each above 0.85",
        listed([length, floor], ".2f"),
        all_of(power.above(0.85) for power in (length, floor)),
    )
    yield Finding(
        Quote("in expected O(n³) iterations (for τmin ≥ n⁻²)", "section 3"),
        "With ρ = 1 and τmin = 1/n², the exponent in n is below 3.25",
        f"{size:.2f}",
        size.below(3.25),
    )
