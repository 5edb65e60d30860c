"""How many ants keep pheromones free under a fast oscillation."""

from collections.abc import Mapping
from typing import Any

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, fewest_ants, listed, spelt
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import LIKELY, UNLIKELY, Interval, all_of

_SCRIPT, _OUTLOOK = "theorems/oscillation", "section 6.2"


def _stayed_free(lab: Lab, name: str, points: list[Mapping[str, Any]]) -> list[Interval]:
    """The share of runs that lasted to their cap, at each point."""
    sweeps = (lab.sweep(f"{name}-{i}", _SCRIPT, p, lab.pick(3, 140)) for i, p in enumerate(points))
    return [verdicts.share(rows.means("censored")[()], len(points)) for rows in sweeps]


def _free_for_n_cubed(lab: Lab, name: str, claim: Quote, ants: str, spelt: str) -> Finding:
    sizes = (32, 48, 64)
    free = _stayed_free(lab, name, [{"n": n, "ants": ants} for n in sizes])
    return Finding(
        claim,
        f"With λ = {spelt}, over {LIKELY:.0%} of runs stay within [0.1, 0.9] for n³ iterations, at"
        f" n = {listed(sizes)}",
        listed(free, ".0%"),
        all_of(share.above(LIKELY) for share in free),
    )


def free_pheromone(lab: Lab) -> Section:
    sizes, runs = (10, 30, 100, 300, 1000, 10000), lab.pick(5, 50)
    grid = {"n": sizes, "rho": (1, "1/n"), "ants": "log(n)^2", "count_wrong": True, "cap": 20000}
    rows = lab.sweep("wrong-paths", _SCRIPT, grid, runs)
    wrong = lab.means("free-pheromone", rows, "wrong", "rho", "n")
    with lab.figure("free-pheromone") as (axes,):
        plots.means(axes, spelt(rows, "rho", "ρ"), "n", "wrong", "rho", logx=True)
        axes.set(xlabel="$n$", ylabel="share of iterations with a wrong path", ylim=(-0.02, 0.52))

    frozen = [verdicts.mean(wrong[1, n], 3) for n in sizes[-3:]]
    theorem = Quote(
        "Starting λ = Ω(log² n) ants at s is sufficient to ensure that the pheromone values are"
        " not frozen by λ-MMAS within a polynomial number of iterations when ρ = 1/n",
        "theorem 8",
    )
    yield Heading(
        "Theorem 8: a fast oscillation",
        f"Figure 3's choice, with λ = ⌈ln² n⌉ and τmin = 1/(2n). The figure has {runs} runs of"
        " 20,000 iterations for each point.",
    )
    yield _free_for_n_cubed(lab, "log-squared", theorem, "log(n)^2", "⌈ln² n⌉")
    yield Finding(
        Quote("be wrong approximately half the time if the pheromones freeze", "section 4.1"),
        f"With ρ = 1, from 45% to 55% of iterations, at n = {listed(sizes[-3:])}",
        listed(frozen, ".1%"),
        all_of(share.within(0.45, 0.55) for share in frozen),
    )


def few_ants(lab: Lab) -> Section:
    runs, cap = lab.pick(3, 40), lab.pick(10**4, 10**6)
    grid = {"n": (8, 12, 16, 24, 32), "ants": (1, 2, 3, 4), "cap": cap}
    rows = lab.sweep("few-ants", _SCRIPT, grid, runs)
    lab.means("few-ants", rows, "iterations", "n", "ants")
    with lab.figure("few-ants") as (axes,):
        plots.means(axes, rows, "ants", "iterations", "n", logy=True)
        axes.set(
            xlabel="ants, λ", ylabel="iterations until τ leaves [0.1, 0.9]", xticks=(1, 2, 3, 4)
        )
    guess = Quote(
        "it may well be the case that log n ants are sufficient for the results of Theorem 8",
        _OUTLOOK,
    )
    yield Heading(
        "Section 6.2: do log n ants suffice?",
        f"ρ = 1/n. The figure has {runs} runs for each point, of at most {cap:,} iterations.",
    )
    yield _free_for_n_cubed(lab, "log", guess, "log(n)", "⌈ln n⌉")


def many_functions(lab: Lab) -> Section:
    counts, ants = (2, 3, 4, 6, 8), (2, 3, 4, 6, 8, 12, 16, 24, 32)
    runs, cap = lab.pick(1, 20), lab.pick(5000, 50_000)
    common = {"n": 64, "cap": cap}
    rows = lab.sweep("many-functions", _SCRIPT, common | {"k": counts, "ants": ants}, runs)
    free = rows.means("censored", "k", "ants")
    lab.tabulate("many-functions", ["k", "ants"], "free", free)
    with lab.figure("many-functions") as (axes,):
        plots.heat_map(axes, rows, "k", "ants", "censored", label="share of runs", vmin=0, vmax=1)
        axes.set(xlabel="weight functions, $k$", ylabel="ants, λ")

    tried = (2, 4, 8)
    points = [{"k": k, "ants": 3 * k} for k in tried] + [{"k": 8, "ants": 6}]
    *enough, too_few = _stayed_free(lab, "k-functions", [common | point for point in points])
    question = Quote("the influence of k on the required number of ants λ", _OUTLOOK)
    yield Heading(
        "Section 6.2: k weight functions",
        "A vertex has k ways on, of which the next is the cheap one in each iteration; ρ = 1/64. A"
        f" run stays free if no pheromone falls below 1/(5k) in {cap:,} iterations. The figure has"
        f" {runs} runs for each point.",
    )
    yield Finding(
        question,
        f"λ = 3k suffices: over {LIKELY:.0%} of runs stay free, at k = {listed(tried)}",
        listed(enough, ".0%"),
        all_of(share.above(LIKELY) for share in enough),
    )
    yield Finding(
        question,
        f"The 6 ants that suffice for k = 2 do not for k = 8: under {UNLIKELY:.0%} stay free",
        f"{too_few:.0%}",
        too_few.below(UNLIKELY),
    )
    yield Fact(
        f"The least λ in the figure that kept {LIKELY:.0%} free, for k = {listed(counts)}",
        listed(fewest_ants(free, k) for k in counts),
    )
