"""The ladder beyond the thesis's figures: other periods, other weights, and shared subpaths."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Means, Results, listed
from acosim._experiments.ladder import PLACE, SAMPLES, by_run, counter_phase, draw_map
from acosim._experiments.report import Finding, Quote, Section
from acosim._experiments.verdicts import all_of, sample
from acosim._sweeps.statistics import estimates

_STRIDE = 2


def periods(lab: Lab) -> Section:
    k, runs = lab.pick(6, 20), lab.pick(3, 30)
    n = 2 * k + 1
    ants, lengths = (
        math.ceil(math.log(n) ** 2),
        lab.pick((1, 10, 1000), (1, 10, 100, 300, 1000, 3000, 10_000)),
    )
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
    return Section(
        "Section 4.3: the ladder over a range of periods",
        f"k = {k} and λ = ⌈ln² n⌉ = {ants}; {runs} runs for each period, of five periods or 5000"
        " iterations, measured after their first fifth.",
        [
            Finding(
                Quote(
                    "λ-MMAS is not able to keep track of the shortest paths from aₖ and bₖ"
                    " reliably",
                    "section 4.3",
                ),
                f"With periods below ℓ/(λτmin), here {listed(short)}, they are shortest less than"
                " 55% of the time",
                listed(fast, ".1%"),
                all_of(share.below(0.55) for share in fast),
            ),
            Finding(
                Quote("the shortest paths may be correct some fraction of the time", "section 4.3"),
                f"With a period of {lengths[-1]}, over 55% of it",
                f"{slow:.1%}",
                slow.above(0.55),
            ),
        ],
    )


def _variants(
    lab: Lab, name: str, column: str, values: Sequence[Any], runs: int, **grid: Any
) -> tuple[dict[Any, Results], str]:
    """Draws the waves for each value, and gives their rows and the method."""
    k = lab.pick(12, 50)
    period = 30 * (2 * k + 1)
    grid |= {"k": k, "period": period, "periods": 3, "stride": _STRIDE}
    found = {
        v: lab.sweep(f"{name}-{v}", "theorems/ladder", grid | {column: v}, runs) for v in values
    }
    table: Means = {}
    with lab.figure(name, columns=len(values), size=(4.2 * len(values), 3.4)) as panels:
        for axes, (value, rows) in zip(panels, found.items(), strict=True):
            tau = rows.means("tau", *PLACE)
            draw_map(axes, tau, "mean τ on $(a_i, b_i)$", period, "RdBu_r")
            axes.set_title(f"{column} = {value}")
            table |= {(value, *key): estimate for key, estimate in tau.items()}
    lab.tabulate(name, [column, *PLACE], "tau", table)
    return found, f"k = {k}, λ = 5 and three periods of {period}; {runs} runs of each."


def _findings(
    lab: Lab, question: Quote, found: dict[Any, Results], case: Callable[[Any], str]
) -> list[Finding]:
    caveat = lab.pick("this ladder is too short for waves", "")
    findings = {v: counter_phase(question, rows, _STRIDE, caveat) for v, rows in found.items()}
    return [f._replace(reading=f"Waves remain {case(v)}. {f.reading}") for v, f in findings.items()]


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
    return Section(
        "Section 6.2: waves under other weights",
        "The rungs' weights are scaled. Below a half, any two cost less than the wrong last arc."
        f" {method}",
        _findings(lab, question, found, lambda scale: f"with rungs scaled by {scale}"),
        [(f"Speed with rungs scaled by {scale}", _speed(rows)) for scale, rows in found.items()],
    )


def with_sharing(lab: Lab) -> Section:
    kinds = ("none", "suffixes", "joins")
    found, method = _variants(
        lab, "sharing-ladder", "sharing", kinds, lab.pick(2, 16), engine="thesis"
    )

    def work(rows: Results) -> str:
        paths = verdicts.mean(sample(run.mean() for run in by_run(rows, "paths")[:, 1:, :, 0]))
        steps, iterations = (by_run(rows, name)[:, -1, -1, 0] for name in ("steps", "iteration"))
        return (
            f"{paths:.1f} shortest paths on average,"
            f" for {(steps / iterations).mean():,.0f} steps in each iteration"
        )

    question = Quote("the nature of a wave-like propagation of pheromone values", "section 6.2")
    return Section(
        "Section 6.2: sharing subpaths, on the ladder",
        f"{method} All have the thesis's ρ and τmin.",
        _findings(lab, question, {s: found[s] for s in kinds[1:]}, "with {}".format),
        [
            (f"After the first switch, with {s}", f"{work(r)}; {_speed(r)}")
            for s, r in found.items()
        ],
    )
