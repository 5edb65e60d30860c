"""The dynamic tours of Mavrovouniotis, Yang, Van, Li and Polycarpou (2020), on kroA200."""

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Means, Results
from acosim._experiments.report import Fact, Heading, Section

INSTANCE = "kroA200"
_ALGORITHMS, _BASELINE = ("mmas", "p-aco"), "restart"
_MAGNITUDES, _PERIODS = (0.1, 0.25, 0.5, 0.75), (500, 5000)
_KEYS = ("period", "algorithm", "magnitude")
# Offline performance in their supplementary table III, each from one sequence of changes.
_WEIGHTS = {
    (500, "mmas"): (29285, 30140, 30938, 31420),
    (500, "p-aco"): (29712, 30552, 31064, 31240),
    (5000, "mmas"): (28075, 28300, 28509, 28821),
    (5000, "p-aco"): (28400, 28745, 29052, 29304),
}
# At period 500 and magnitude 0.25: as published, and from one run of their program ACODTSP.
_CITIES = {"mmas": (34620, 33350), "p-aco": (34430, 32581)}
_CHANGES = 100


def _sweep(lab: Lab, name: str, runs: int, **grid: object) -> Results:
    grid["changes"] = lab.pick(2, _CHANGES)
    return lab.sweep(f"dynamic-{name}", "dynamic_tsp", grid, runs, graph=lab.instance(INSTANCE))


def _beside(lab: Lab, means: Means, key: tuple[object, ...], **others: float) -> str:
    """The first periods are the worst, so a shortened run is not set beside a whole one."""
    ours = means[key]
    comparisons = (
        f"{name} {value} ({ours.mean / value - 1:+.1%})" for name, value in others.items()
    )
    return "; ".join([f"{verdicts.mean(ours):.0f}", *lab.pick((), tuple(comparisons))])


def _heading(lab: Lab, title: str, runs: str) -> Heading:
    return Heading(
        title,
        f"Mean offline performance on {INSTANCE} over {lab.pick(2, _CHANGES)} changes, by"
        f" scripts/dynamic_tsp.lua. {runs}, each with its own sequence of changes. `restart` is"
        " MAX-MIN that starts afresh at each change. Periods are in evaluations.",
    )


def weights(lab: Lab) -> Section:
    runs, baseline_runs = lab.pick(2, 30), lab.pick(2, 5, 30)
    grid = {"magnitude": _MAGNITUDES, "period": _PERIODS}
    rows = _sweep(lab, "weights", runs, algorithm=_ALGORITHMS, **grid)
    rows += _sweep(lab, "weights-baseline", baseline_runs, algorithm=_BASELINE, **grid)
    means = lab.means("dynamic-weights", rows, "offline_performance", *_KEYS)
    with lab.figure("dynamic-weights", columns=2, size=(9, 3.6), sharey=True) as panels:
        for axes, period in zip(panels, _PERIODS, strict=True):
            some = [row for row in rows if row["period"] == period]
            plots.means(axes, some, "magnitude", "offline_performance", by="algorithm")
            for algorithm in lab.pick((), _ALGORITHMS):
                axes.plot(_MAGNITUDES, _WEIGHTS[period, algorithm], "x", color="black", zorder=5)
            axes.set_title(f"Period {period}{lab.pick('', '; crosses are published')}")

    yield _heading(lab, "Weights that change", f"{runs} runs, and {baseline_runs} of `restart`")
    for key in sorted(means):
        period, algorithm, magnitude = key
        row = _WEIGHTS.get((period, algorithm))
        published = {"published": row[_MAGNITUDES.index(magnitude)]} if row else {}
        case = f"period {period}, {algorithm}, magnitude {magnitude}"
        yield Fact(case, _beside(lab, means, key, **published))


def cities(lab: Lab) -> Section:
    runs = lab.pick(2, 30)
    rows = _sweep(lab, "cities", runs, change="cities", algorithm=[*_ALGORITHMS, _BASELINE])
    means = lab.means("dynamic-cities", rows, "offline_performance", "algorithm")
    yield _heading(lab, "Cities that are replaced", f"Period 500 and magnitude 0.25; {runs} runs")
    for key in means:
        others = dict(zip(("published", "ACODTSP"), _CITIES.get(key[0], ()), strict=False))
        yield Fact(key[0], _beside(lab, means, key, **others))
