"""Kumar (2011): a lower bound on pheromones, and an adaptive β. Distances are unrounded."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.lab import Lab, Results, listed
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import Verdict, all_of
from acosim._sweeps.statistics import Estimate, sample


class _Table(NamedTuple):
    number: int
    optimum: int
    runs: int
    iterations: int
    thresholds: tuple[float, float, float]
    means: tuple[float, ...]  # for each of _BETAS


_BETAS = (2, 3, 4, 5, "adaptive")
_FACTORS = (1, 1.5, 2, 2.5, 3)
_ITERATIONS = 5000  # of tables 1 and 2
_MARGIN = 0.5  # in percent of the optimum, within which c makes no difference
# fmt: off
TABLE_1 = {
    "kroA100": (21358.52, 21352.77, 21347.11, 21364.16, 21381.67),
    "kroB150": (26386.73, 26387.16, 26378.30, 26389.32, 26427.56),  # misprint: 29387.16
    "kroA200": (29623.32, 29628.65, 29627.13, 29636.56, 29622.44),
}
TABLES = {
    "st70": _Table(4, 675, 30, 30_000, (0.9, 0.75, 0.68),
                   (681.85, 680.75, 682.70, 685.34, 679.61)),
    "kroA100": _Table(5, 21282, 30, 50_000, (0.86, 0.7, 0.62),
                      (21332.61, 21324.88, 21344.52, 21397.78, 21302.11)),
    "kroB150": _Table(6, 26130, 20, 55_000, (0.83, 0.68, 0.58),
                      (26336.26, 26420.66, 26370.28, 26383.64, 26251.81)),
    "d198": _Table(7, 15780, 10, 60_000, (0.85, 0.7, 0.58),
                   (15918.22, 15956.61, 15995.52, 16046.16, 15879.28)),
    "kroA200": _Table(8, 29368, 10, 60_000, (0.85, 0.6, 0.5),
                      (29653.23, 29614.99, 29545.02, 29585.81, 29430.45)),
    "ts225": _Table(9, 126643, 10, 70_000, (0.85, 0.68, 0.56),
                    (127434.39, 127564.55, 128511.21, 128918.11, 126857.57)),
    "lin318": _Table(10, 42029, 5, 80_000, (0.85, 0.58, 0.48),
                     (43379.1, 43054.9, 42877.2, 42829.6, 42378.3)),
}
# fmt: on


def _sweep(lab: Lab, name: str, instance: str, runs: int, **grid: Any) -> Results:
    tsp = lab.instance(instance).unrounded()
    return lab.sweep(f"entropy-{name}-{instance}", "papers/entropy_acs", grid, runs, graph=tsp)


def _adaptive(lab: Lab, name: str, instance: str, runs: int, **grid: Any) -> Results:
    thresholds = dict(zip("abc", TABLES[instance].thresholds, strict=True))
    return _sweep(lab, name, instance, runs, **thresholds, **grid)


def _beside(ours: Sequence[Estimate], papers: Sequence[float]) -> str:
    return f"means {listed((e.mean for e in ours), '.1f')}, where the paper has {listed(papers)}"


def _shortened(iterations: int, papers: int) -> str:
    return f"{iterations} iterations are not the paper's {papers:,}" if iterations < papers else ""


def _not_run(claim: Quote, reading: str) -> Finding:
    return Finding(claim, reading, "not run", Verdict.INCONCLUSIVE, "only --full runs this")


def table1(lab: Lab) -> Section:
    claim = Quote(
        "the value of c makes no significant influence on the search performance", "table 1"
    )
    budgets = lab.pick(dict.fromkeys(TABLE_1, 2), {"kroA100": 10}, dict.fromkeys(TABLE_1, 30))
    iterations = lab.pick(20, _ITERATIONS)
    yield Heading(
        "Entropy ACS table 1: the bound's constant",
        f"β = 3 and c = {listed(_FACTORS)}, for {iterations} iterations. The paper has 30 runs"
        f" of {_ITERATIONS}.",
    )
    table = []
    for instance, papers in TABLE_1.items():
        margin = TABLES[instance].optimum * _MARGIN / 100
        reading = (
            f"On {instance}, the mean lengths for any two values of c are within {margin:.0f}, or"
            f" {_MARGIN}% of the optimum"
        )
        if not (runs := budgets.get(instance)):
            yield _not_run(claim, reading)
            continue
        rows = _sweep(lab, "factor", instance, runs, beta=3, factor=_FACTORS, iterations=iterations)
        ours = list(rows.means("length", "factor").values())
        for c, e, paper in zip(_FACTORS, ours, papers, strict=True):
            table.append([instance, c, e.mean, e.margin, paper])
        pairs = list(itertools.combinations(sorted(ours, key=lambda e: -e.mean), 2))
        gaps = [verdicts.difference(first, second, len(pairs)) for first, second in pairs]
        yield Finding(
            claim,
            reading,
            f"{runs} runs: at most {max(gaps, key=lambda gap: gap.value):.0f} apart;"
            f" {_beside(ours, papers)}",
            all_of(gap.within(-margin, margin) for gap in gaps),
            _shortened(iterations, _ITERATIONS),
        )
    lab.table("entropy-table1", ["instance", "c", "length", "margin_95", "paper"], table)


def table2(lab: Lab) -> Section:
    runs, iterations = lab.pick((2, 100), (30, _ITERATIONS))
    grid = {"beta": 3, "iterations": iterations}
    high = _sweep(lab, "high", "kroA100", runs, factor=1, power=1, **grid).means("length")[()]
    others = _sweep(lab, "bound", "kroA100", runs, factor=(0, 2), **grid).means("length", "factor")
    none, low = others[0,], others[2,]
    cases = (("1/(nL)", high, 23243.66), ("1/(2n²L)", low, 21347.11), ("none", none, 21374.74))
    table = ([name, e.mean, e.margin, paper] for name, e, paper in cases)
    lab.table("entropy-table2", ["bound", "length", "margin_95", "paper"], table)
    loss, gain = verdicts.difference(high, none), verdicts.difference(none, low)
    length, caveat = verdicts.mean(high), _shortened(iterations, _ITERATIONS)
    yield Heading(
        "Entropy ACS table 2: the bound on kroA100",
        f"β = 3, {runs} runs of {iterations} iterations. The paper has 30 of {_ITERATIONS}."
        " It leaves parts of its update open, so a difference may be due to our implementation.",
    )
    yield Finding(
        Quote(
            "the performance is worse than ACO does when an unsuitably minimal bound is set",
            "table 2",
        ),
        "The mean length is greater with τmin = 1/(nL) than with no bound",
        f"greater by {loss:.0f}; {_beside([high, none], [23243.66, 21374.74])}",
        loss.above(0),
        caveat,
    )
    yield Finding(
        Quote("23243.66 (9.22%)", "table 2"),
        "With τmin = 1/(nL), the mean length is over 5% above the optimum, 21282",
        f"{length:.0f}",
        length.above(1.05 * TABLES["kroA100"].optimum),
        caveat,
    )
    yield Finding(
        Quote(
            "a lower pheromone trail limit is proposed. The simulation results indeed show"
            " the effectiveness of the approach",
            "introduction",
        ),
        "The mean length is less with τmin = 1/(2n²L) than with no bound",
        f"less by {gain:.0f}; {_beside([low, none], [21347.11, 21374.74])}",
        gain.above(0),
        caveat,
    )


def tables4to10(lab: Lab) -> Section:
    yield Heading(
        "Entropy ACS tables 4 to 10: adaptive β",
        "Figures are for β = 2, 3, 4, 5 and adaptive. The fixed ones are the paper's traditional"
        " ACO, without the lower bound. The paper has 5 to 30 runs of 30,000 to 80,000 iterations,"
        " which --full repeats.",
    )
    budgets = lab.pick(
        dict.fromkeys(TABLES, 2),
        {"st70": 30, "kroA100": 6},
        {instance: paper.runs for instance, paper in TABLES.items()},
    )
    table, points = [], []
    for instance, paper in TABLES.items():
        claim = Quote(
            "the proposed approach has much better search performance than traditional ACO"
            " algorithm does",
            f"table {paper.number}",
        )
        reading = f"On {instance}, adaptive β has a lower mean length than each fixed β"
        if not (runs := budgets.get(instance)):
            yield _not_run(claim, reading)
            continue
        iterations = lab.pick(20, paper.iterations)
        fixed = _sweep(
            lab, "fixed", instance, runs, beta=_BETAS[:-1], factor=0, iterations=iterations
        )
        rows = [*fixed, *_adaptive(lab, "adaptive", instance, runs, iterations=iterations)]
        ours = []
        for beta, stated in zip(_BETAS, paper.means, strict=True):
            lengths = [row["length"] for row in rows if row.get("beta", "adaptive") == beta]
            ours.append(e := sample(lengths))
            table.append([paper.number, instance, beta, min(lengths), e.mean, e.deviation, stated])
            for length in lengths:
                excess = 100 * (length / paper.optimum - 1)
                points.append({"instance": instance, "β": str(beta), "excess": excess})
        gains = [verdicts.difference(e, ours[-1], len(ours) - 1) for e in ours[:-1]]
        yield Finding(
            claim,
            reading,
            f"{runs} runs of {iterations:,} iterations: lower by {listed(gains, '.1f')};"
            f" {_beside(ours, paper.means)}",
            all_of(gain.above(0) for gain in gains),
            _shortened(iterations, paper.iterations),
        )
    header = ["table", "instance", "beta", "best", "mean", "deviation", "paper_mean"]
    lab.table("entropy-tables", header, table)
    with lab.figure("entropy-tables") as (axes,):
        plots.means(axes, points, "β", "excess", "instance")
        axes.set(ylabel="mean length above the optimum, %")


def floor(lab: Lab) -> Section:
    """Whether the entropy can fall to the paper's threshold C, below which β is 2."""
    iterations, table = lab.pick(20, 2000), []
    for instance, paper in TABLES.items():
        n = lab.instance(instance).num_cities
        (row,) = _adaptive(lab, "floor", instance, 1, iterations=iterations, watch=True)
        converged = math.log(n) / math.log(n * (n - 1) / 2)
        table.append((instance, paper.thresholds[-1], converged, row["entropy"]))
    lab.table("entropy-floor", ["instance", "c", "converged", "lowest"], table)
    yield Heading(
        "Entropy ACS: how far the entropy falls",
        "In our reading of equation 11, which the text lacks, β is 2 once H/Hmax is below C. A"
        " colony whose pheromone lies evenly on one tour has H/Hmax = ln n / ln(n(n − 1)/2). The"
        f" lowest value is of one run of {iterations} iterations.",
    )
    for instance, c, converged, lowest in table:
        yield Fact(
            f"{instance}: C = {c}",
            f"one tour has {converged:.3f}, and the lowest was {lowest:.3f}:"
            f" β {'reached' if lowest <= c else 'did not reach'} 2",
        )
