"""The ladder beyond the thesis's figures: other periods, other weights, and shared subpaths."""

import math
from collections.abc import Sequence
from typing import Any

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results, listed
from acosim._experiments.ladder import SAMPLES, by_run, draw_waves, waves_grid, waves_remain
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import all_of
from acosim._sweeps.statistics import estimates, sample

_TOO_SHORT = "this ladder is too short for waves"


def periods(lab: Lab) -> Section:
    k, runs = lab.pick(6, 20), lab.pick(3, 30)
    n = 2 * k + 1
    ants = math.ceil(math.log(n) ** 2)
    lengths = lab.pick((1, 10, 1000), (1, 10, 100, 300, 1000, 3000, 10_000))
    needed, rows = k * 2 * n / ants, []
    for period in lengths:
        total = max(5 * period, 5000)
        grid = {
            "k": k,
            "ants": ants,
            "period": period,
            "iterations": total,
            "every": 37,
            "stride": k - 1,
        }
        results = lab.sweep(f"ladder-period-{period}", "exp3", grid, runs)
        late = (row for row in results if row["iteration"] > total / 5)
        rows += [
            {"period": period, "run": run, "column": column, "correct": estimate.mean}
            for (run, column), estimate in estimates(late, "correct", ["run", "column"]).items()
        ]
    correct = {
        (p,): sample(r["correct"] for r in rows if (r["period"], r["column"]) == (p, k))
        for p in lengths
    }
    lab.tabulate("ladder-periods", ["period"], "correct", correct)
    with lab.figure("ladder-periods") as (axes,):
        plots.means(axes, rows, "period", "correct", "column", logx=True)
        axes.axvline(needed, color="grey", lw=0.8, ls="--")
        axes.set(xlabel="period; dashed at ℓ/(λτmin)", ylabel="share of time with shortest paths")

    short = [period for period in lengths if period < needed]
    fast = [verdicts.mean(correct[period,], len(short)) for period in short]
    slow = verdicts.mean(correct[lengths[-1],])
    yield Heading(
        "Section 4.3: the ladder over a range of periods",
        f"k = {k} and λ = ⌈ln² n⌉ = {ants}; {runs} runs for each period, of five periods or 5000"
        " iterations, measured after their first fifth.",
    )
    yield Finding(
        Quote(
            "λ-MMAS is not able to keep track of the shortest paths from aₖ and bₖ reliably",
            "section 4.3",
        ),
        f"With periods below ℓ/(λτmin), here {listed(short)}, they are shortest less than"
        " 55% of the time",
        listed(fast, ".1%"),
        all_of(share.below(0.55) for share in fast),
    )
    yield Finding(
        Quote("the shortest paths may be correct some fraction of the time", "section 4.3"),
        f"With a period of {lengths[-1]}, over 55% of it",
        f"{slow:.1%}",
        slow.above(0.55),
    )


def _variants(
    lab: Lab, name: str, column: str, values: Sequence[Any], runs: int, **grid: Any
) -> tuple[dict[Any, Results], str]:
    """Draws the waves for each value, and gives their rows and the method."""
    k = lab.pick(12, 50)
    grid |= waves_grid(k)
    found = {
        v: lab.sweep(f"{name}-{v}", "theorems/ladder", grid | {column: v}, runs) for v in values
    }
    draw_waves(lab, name, column, found, size=(4.2 * len(values), 3.4))
    return found, f"k = {k}, λ = 5 and three periods of {grid['period']}; {runs} runs of each."


def _speed(rows: Results) -> str:
    """Of the front of shortest paths, through the first third of each period after a switch."""
    paths, iterations = (by_run(rows, name)[:, 1:, :, 0] for name in ("paths", "iteration"))
    first, last = 0, SAMPLES // 3
    columns = (paths[..., last] - paths[..., first]) / 2
    speeds = 1000 * columns / (iterations[..., last] - iterations[..., first])
    return f"{verdicts.mean(sample(speeds.mean(axis=1))):.1f} columns in 1000 iterations"


def other_weights(lab: Lab) -> Section:
    found, method = _variants(lab, "other-weights", "rungs", (1, 0.45, 0.05), lab.pick(2, 30))
    question = Quote(
        "or for other pairs of weight functions with the same property of not having the shortest"
        " paths share any arcs",
        "section 6.2",
    )
    yield Heading(
        "Section 6.2: waves under other weights",
        "The rungs' weights are scaled. Below a half, any two cost less than the wrong last arc."
        f" {method}",
    )
    for scale, rows in found.items():
        case = f"with rungs scaled by {scale}"
        yield waves_remain(question, f"Waves remain {case}", rows, lab.pick(_TOO_SHORT, ""))
        yield Fact(f"Speed {case}", _speed(rows))


def with_sharing(lab: Lab) -> Section:
    kinds = ("none", "suffixes", "joins")
    found, method = _variants(
        lab, "sharing-ladder", "sharing", kinds, lab.pick(2, 16), engine="thesis"
    )

    yield Heading(
        "Section 6.2: sharing subpaths, on the ladder",
        f"{method} All have the thesis's ρ and τmin.",
    )
    question = Quote("the nature of a wave-like propagation of pheromone values", "section 6.2")
    caveat = lab.pick(_TOO_SHORT, "")
    for kind in kinds[1:]:
        yield waves_remain(question, f"Waves remain with {kind}", found[kind], caveat)
    for kind, rows in found.items():
        paths = verdicts.mean(sample(run.mean() for run in by_run(rows, "paths")[:, 1:, :, 0]))
        steps, iterations = (by_run(rows, name)[:, -1, -1, 0] for name in ("steps", "iteration"))
        yield Fact(
            f"After the first switch, with {kind}",
            f"{paths:.1f} shortest paths on average, for {(steps / iterations).mean():,.0f} steps"
            f" in each iteration; {_speed(rows)}",
        )
