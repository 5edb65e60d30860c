"""The thesis's experiments on one-time changes."""

import itertools
import math

from acosim import plots
from acosim._experiments.lab import Finding, Lab, Results, Section, exponent

_ANTS = (1, 2, 4)


def _sizes(lab: Lab) -> tuple[int, ...]:
    return lab.pick((25, 50, 100), (25, 50, 100, 150, 200))


def _recoveries(lab: Lab) -> Results:
    return lab.sweep("recovery", "exp1", {"n": _sizes(lab), "ants": _ANTS}, lab.pick(20, 100))


def figure6(lab: Lab) -> Section:
    rows, sizes = _recoveries(lab), _sizes(lab)
    means = rows.means("iterations", "ants", "n")
    lab.tabulate("figure6", ["ants", "n"], "iterations", means)
    with lab.figure("figure6") as (axes,):
        plots.means(axes, rows, "n", "iterations", "ants")
        axes.set(xlabel="vertices, $n$", ylabel="iterations until all paths are shortest")

    powers = [exponent({n: means[ants, n].mean for n in sizes}) for ants in _ANTS]
    gains = [
        means[a, n].mean / means[b, n].mean for a, b in itertools.pairwise(_ANTS) for n in sizes
    ]
    return Section(
        "Figure 6: recovery from a one-time change",
        f"{means[1, sizes[0]].runs} runs for each point.",
        [
            Finding(
                "The time grows about as n² (exponent within 0.25 of 2)",
                f"exponents {', '.join(f'{p:.2f}' for p in powers)} for λ = 1, 2, 4",
                all(abs(power - 2) <= 0.25 for power in powers),
            ),
            Finding(
                "Doubling λ does not quite halve the time",
                f"it divides it by {min(gains):.2f} to {max(gains):.2f}",
                min(gains) > 1 and max(gains) < 2,
            ),
        ],
    )


def shortcut(lab: Lab) -> Section:
    sizes = _sizes(lab)
    directions = {
        "(t′, t) drops to −1": lab.sweep("shortcut", "shortcut", {"n": sizes}, lab.pick(20, 100)),
        "(t′, t) rises to n": _recoveries(lab).where(lambda row: row["ants"] == 1),
    }
    rows = [row | {"change": name} for name, results in directions.items() for row in results]
    easy, hard = (results.means("iterations", "n") for results in directions.values())
    both = {
        (name, *key): e
        for name, m in zip(directions, (easy, hard), strict=True)
        for key, e in m.items()
    }
    lab.tabulate("shortcut", ["change", "n"], "iterations", both)
    with lab.figure("shortcut") as (axes,):
        plots.means(axes, rows, "n", "iterations", "change", logx=True, logy=True)
        axes.set(xlabel="vertices, $n$", ylabel="iterations until all paths are shortest")

    n = sizes[-1]
    power = exponent({size: easy[size,].mean for size in sizes})
    return Section(
        "Section 2.1: the same arc, changed the other way",
        f"λ = 1, {easy[n,].runs} runs for each point.",
        [
            Finding(
                "It recovers far sooner (ten times or more)",
                f"{easy[n,]} iterations against {hard[n,]} at n = {n}",
                10 * easy[n,].mean <= hard[n,].mean,
            ),
            Finding(
                "The time grows much more slowly than n²", f"exponent {power:.2f}", power < 1.5
            ),
        ],
    )


def _threshold(solved: list[float]) -> float:
    """The λ at which half the runs succeed, interpolated; `solved` starts at λ = 1."""
    for ants, (before, share) in enumerate(itertools.pairwise([0, *solved]), 1):
        if share >= 0.5:
            return max(1, ants - 1 + (0.5 - before) / (share - before))
    return math.inf


def iteration_best(lab: Lab) -> Section:
    sizes, ants, rates = lab.pick((10, 20, 40), (10, 20, 40, 80)), range(1, 9), (0.2, 1)
    runs = lab.pick(4, 20)
    rows = lab.sweep(
        "iteration-best", "iteration_best", {"rho": rates, "n": sizes, "ants": ants}, runs
    )
    solved = rows.means("solved", "rho", "n", "ants")
    lab.tabulate("iteration-best", ["rho", "n", "ants"], "solved", solved)
    needed = {
        (rho, n): _threshold([solved[rho, n, a].mean for a in ants]) for rho in rates for n in sizes
    }
    with lab.figure("iteration-best", columns=2, size=(8.5, 3.5)) as (left, right):
        plots.heat_map(
            left,
            rows.where(lambda row: row["rho"] == 1),
            "n",
            "ants",
            "solved",
            label="share of runs solved",
        )
        left.set(xlabel="vertices, $n$", ylabel="ants, λ", title="ρ = 1")
        points = [{"ρ": rho, "n": n, "ants": value} for (rho, n), value in needed.items()]
        plots.means(right, points, "n", "ants", "ρ", logx=True)
        right.set(xlabel="vertices, $n$", ylabel="λ that solves half the runs", ylim=(0, None))

    single = max(solved[rho, sizes[-1], 1].mean for rho in rates)
    return Section(
        "Section 3.2: iteration-best reinforcement",
        f"{runs} runs for each point, of at most 15n²/λ iterations.",
        [
            *(
                Finding(
                    f"With ρ = {rho}, logarithmically many ants suffice (λ ≤ 2 ln n)",
                    ", ".join(f"{needed[rho, n]:.1f} at n = {n}" for n in sizes),
                    all(needed[rho, n] <= 2 * math.log(n) for n in sizes),
                )
                for rho in rates
            ),
            Finding(
                "One ant forgets its paths",
                f"{single:.0%} of runs solved at n = {sizes[-1]}",
                single < 0.05,
            ),
        ],
    )
