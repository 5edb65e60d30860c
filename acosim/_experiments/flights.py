"""The thesis's example of two objectives: the cheapest flights that arrive by midnight."""

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, listed
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section

_COLONIES = ("all", "source", "random")


def by_midnight(lab: Lab) -> Section:
    legs, runs, budget = lab.pick((4, 8), (4, 6, 8, 12, 16)), lab.pick(6, 40), lab.pick(500, 5000)
    grid = {"legs": legs, "colony": _COLONIES, "budget": budget}
    rows = lab.sweep("flights", "theorems/flights", grid, runs)
    excess = lab.means("flights", rows, "excess", "colony", "legs")
    exact = rows.means("exact", "colony", "legs")
    with lab.figure("flights", columns=2, size=(9, 3.6)) as (left, right):
        plots.means(left, rows, "legs", "exact", "colony")
        plots.means(right, rows, "legs", "excess", "colony")
        left.set(ylabel="share of runs with the exact answer", ylim=(-0.03, 1.03))
        right.set(ylabel="price above the exact answer")

    extends = verdicts.share(rows.means("extends")[()])
    applies = Quote(
        "if a pheromone-based approach can also be applied to some multi-objective shortest path"
        " problems",
        "section 6.2",
    )
    yield Heading(
        "Section 6.2: several objectives",
        f"Random trips of {listed(legs)} flights, with {budget} ants in all; {runs} runs for each"
        " point, each on its own timetable. The exact answer is by dynamic programming, and a run"
        " with no trip in time counts as 100% above it.",
    )
    yield Finding(
        Quote(
            "shortest paths cannot always be built by adding a single non-reinforced arc to"
            " an already known shortest path",
            "section 6.2",
        ),
        "In under half the timetables, the best trip goes on by its second airport's own best",
        f"{extends:.0%}",
        extends.below(0.5),
    )
    for colony in _COLONIES[:2]:
        ours = excess[colony, legs[-1]]
        gain = verdicts.difference(excess["random", legs[-1]], ours)
        yield Finding(
            applies,
            f"With starts = {colony}, trips of {legs[-1]} flights cost less than the best"
            " of as many random ants",
            f"{ours.mean:.1%} above the exact answer; the random ones are {gain:.1%} further above",
            gain.above(0),
            lab.pick("these are too few ants", ""),
        )
    for colony in _COLONIES:
        shares = (exact[colony, n].mean for n in legs)
        yield Fact(f"Runs with the exact answer: {colony}", listed(shares, ".0%"))
