"""The thesis's experiments on one-time changes."""

import itertools
import math

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results, fewest_ants, listed
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import LIKELY, all_of, unanimous

_ANTS = (1, 2, 4)
_SIZES = (25, 50, 100, 150, 200)


def _recoveries(lab: Lab) -> Results:
    return lab.sweep("recovery", "exp1", {"n": _SIZES, "ants": _ANTS}, lab.pick(8, 100))


def figure6(lab: Lab) -> Section:
    rows = _recoveries(lab)
    means = lab.means("figure6", rows, "iterations", "ants", "n")
    with lab.figure("figure6") as (axes,):
        plots.means(axes, rows, "n", "iterations", "ants")
        axes.set(xlabel="vertices, $n$", ylabel="iterations until all paths are shortest")

    powers = [verdicts.exponent({n: means[ants, n] for n in _SIZES}, len(_ANTS)) for ants in _ANTS]
    doublings = list(itertools.product(itertools.pairwise(_ANTS), _SIZES))
    gains = [verdicts.ratio(means[a, n], means[b, n], len(doublings)) for (a, b), n in doublings]
    gains.sort(key=lambda gain: gain.value)
    yield Heading(
        "Figure 6: recovery from a one-time change",
        f"n = {listed(_SIZES)}; {means[1, _SIZES[0]].runs} runs for each point.",
    )
    yield Finding(
        Quote(
            "the increase in the number of iterations is approximately quadratic with"
            " relation to n",
            "section 5.2.1",
        ),
        "For each λ, the fitted exponent is within 0.25 of 2",
        f"{listed(powers, '.2f')} for λ = {listed(_ANTS)}",
        all_of(power.within(1.75, 2.25) for power in powers),
    )
    yield Finding(
        Quote(
            "doubling the number of ants does not quite halve the number of iterations required",
            "section 5.2.1",
        ),
        "At each n, both doublings divide the time by more than 1 and less than 2",
        f"by {gains[0]:.2f} at the least and {gains[-1]:.2f} at the most",
        all_of(gain.within(1, 2) for gain in gains),
    )


def shortcut(lab: Lab) -> Section:
    runs = lab.pick(50, 1000)
    directions = {
        "(t′, t) drops to −1": lab.sweep("shortcut", "shortcut", {"n": _SIZES}, runs),
        "(t′, t) rises to n": _recoveries(lab).where(lambda row: row["ants"] == 1),
    }
    rows = [row | {"change": name} for name, results in directions.items() for row in results]
    easy, hard = (results.means("iterations", "n") for results in directions.values())
    lab.means("shortcut", rows, "iterations", "change", "n")
    with lab.figure("shortcut") as (axes,):
        plots.means(axes, rows, "n", "iterations", "change", logx=True, logy=True)
        axes.set(xlabel="vertices, $n$", ylabel="iterations until all paths are shortest")

    first, last = _SIZES[0], _SIZES[-1]
    power = verdicts.exponent({n: easy[n,] for n in _SIZES})
    gains = [verdicts.ratio(hard[n,], easy[n,], len(_SIZES)) for n in _SIZES]
    yield Heading(
        "Section 2.1: the same arc, changed the other way",
        f"λ = 1 and ρ = 1/n, for n = {listed(_SIZES)}; {runs} runs for each point.",
    )
    yield Finding(
        Quote("the shortest paths would be rediscovered in O(1/ρ) iterations", "section 2.1"),
        "The fitted exponent in 1/ρ is below 1.1. Up to 1.25, it may be the logarithm in"
        " theorem 3, which these sizes cannot show to be unbounded",
        f"{power:.2f}; the time goes from {easy[first,].mean / first:.1f}/ρ"
        f" to {easy[last,].mean / last:.1f}/ρ",
        unanimous([power.below(1.1), power.below(1.25)]),
    )
    yield Finding(
        Quote("will rediscover the shortest paths quickly", "section 2.1"),
        "At each n, it takes less time than after the opposite change",
        f"{gains[0]:.1f} times less at n = {first}, and {gains[-1]:.1f} at n = {last}",
        all_of(gain.above(1) for gain in gains),
    )


def _theorem(lab: Lab, number: int, rho: float, ants: dict[int, int], claim: str) -> Finding:
    """`ants` has the λ that the theorem's proof chooses, by n."""
    runs, solved = lab.pick(10, 200), []
    for n, count in ants.items():
        grid = {"rho": rho, "n": n, "ants": count, "cap": math.ceil(4 * math.e * n**3)}
        rows = lab.sweep(f"theorem{number}-{n}", "iteration_best", grid, runs)
        solved.append(verdicts.share(rows.means("solved")[()], len(ants)))
    return Finding(
        Quote(claim, f"theorem {number}"),
        f"With ρ = {rho} and the proof's λ ({listed(ants.values())} for n = {listed(ants)}),"
        f" over {LIKELY:.0%} of runs succeed within its 4e·n³ iterations",
        f"{min(solved, key=lambda share: share.value):.1%} of {runs} runs at the worst n",
        all_of(share.above(LIKELY) for share in solved),
    )


def iteration_best(lab: Lab) -> Section:
    sizes, rates, runs = (10, 20, 40, 80), (0.2, 1), lab.pick(2, 20, 100)
    ants = lab.pick((2, 4, 8, 16, 32), (1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 32))
    grid = {"rho": rates, "n": sizes, "ants": ants}
    rows = lab.sweep("iteration-best", "iteration_best", grid, runs)
    solved = lab.means("iteration-best", rows, "solved", "rho", "n", "ants")
    with lab.figure("iteration-best", columns=2, size=(8.5, 3.5)) as panels:
        for axes, rho in zip(panels, rates, strict=True):
            shown = (row for row in rows if row["rho"] == rho)
            plots.heat_map(
                axes, shown, "n", "ants", "solved", label="share of runs solved", vmin=0, vmax=1
            )
            axes.set(xlabel="vertices, $n$", ylabel="ants, λ", title=f"ρ = {rho}")

    yield Heading(
        "Section 3.2: iteration-best reinforcement",
        f"The figure has λ from {ants[0]} to {ants[-1]}, and {runs} runs for each point of at most"
        " 15n²/λ + n·ln(2n)/ρ iterations. The theorems have runs of their own.",
    )
    claim = (
        "Starting λ = Ω(log n) ants at each vertex allows λ-MMAS_ib with a high evaporation rate"
        " (ρ = 1) to find all shortest paths in O(n³) iterations with high probability"
    )
    forgetting = -math.log(1 - 1 / math.e)
    chosen = {n: math.ceil(math.log(4 * math.e * n**5) / forgetting) for n in sizes}
    yield _theorem(lab, 6, rates[1], chosen, claim)

    claim = (
        "with a constant evaporation rate ρ > 0 to find all shortest paths in O(n³) iterations"
        " with high probability"
    )
    unfrozen = -math.log(1 - rates[0] / (2 * math.e))
    chosen = {n: math.ceil(2 * math.log(n) / unfrozen) for n in sizes}
    yield _theorem(lab, 7, rates[0], chosen, claim)

    for rho in rates:
        yield Fact(
            f"ρ = {rho}: the least λ in the figure that solved {LIKELY:.0%} of its runs",
            listed(f"{fewest_ants(solved, rho, n)} at n = {n}" for n in sizes),
        )
