"""Kumar (2011): a lower bound on pheromones, and an adaptive β. Distances are unrounded."""

from typing import Any, NamedTuple

from acosim import plots
from acosim._experiments.lab import Finding, Lab, Results, Section, clearly_below


class _Table(NamedTuple):
    number: int
    optimum: int
    runs: int
    iterations: int
    thresholds: tuple[float, float, float]
    means: tuple[float, ...]  # for each of _BETAS


_BETAS = (2, 3, 4, 5, "adaptive")
_FACTORS = (1, 1.5, 2, 2.5, 3)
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


def _excess(instance: str, length: float) -> float:
    return 100 * (length / TABLES[instance].optimum - 1)


def _beside(ours: list[Any], papers: tuple[float, ...]) -> str:
    return ", ".join(f"{e.mean:.0f} ({paper:.0f})" for e, paper in zip(ours, papers, strict=True))


def table1(lab: Lab) -> Section:
    runs, iterations = lab.pick((2, 50), (4, 500), (30, 5000))
    found, table = [], []
    for instance, papers in TABLE_1.items():
        rows = _sweep(lab, "factor", instance, runs, beta=3, factor=_FACTORS, iterations=iterations)
        ours = list(rows.means("length", "factor").values())
        table += [
            [instance, c, e.mean, e.margin, p]
            for c, e, p in zip(_FACTORS, ours, papers, strict=True)
        ]
        lowest, highest = max(e.mean - e.margin for e in ours), min(e.mean + e.margin for e in ours)
        claim = f"{instance}: c makes no significant difference (all 95% intervals overlap)"
        found.append(Finding(claim, _beside(ours, papers), lowest <= highest))
    lab.table("entropy-table1", ["instance", "c", "length", "margin_95", "paper"], table)
    return Section(
        "Entropy ACS table 1: the bound's constant",
        f"β = 3, {runs} runs of {iterations} iterations; the paper has 30 of 5000. Mean lengths for"
        " c = 1, 1.5, 2, 2.5 and 3, with the paper's in brackets.",
        found,
    )


def table2(lab: Lab) -> Section:
    runs, iterations = lab.pick((2, 300), (10, 5000), (30, 5000))
    cases: dict[str, tuple[dict[str, Any], float]] = {
        "1/(nL)": ({"beta": 3, "factor": 1, "power": 1}, 23243.66),
        "1/(2n²L)": ({"beta": 3, "factor": 2}, 21347.11),
        "none": ({"beta": 3, "factor": 0}, 21374.74),
        "1/(2n²L), adaptive β": ({}, 21302.11),
    }
    ours = [
        _sweep(lab, f"bound{i}", "kroA100", runs, iterations=iterations, **grid).means("length")[()]
        for i, (grid, _) in enumerate(cases.values())
    ]
    table = [
        [name, e.mean, e.margin, paper]
        for (name, (_, paper)), e in zip(cases.items(), ours, strict=True)
    ]
    lab.table("entropy-table2", ["bound", "length", "margin_95", "paper"], table)
    high, low, none, adaptive = ours
    return Section(
        "Entropy ACS table 2: the bound on kroA100",
        f"{runs} runs of {iterations} iterations; the paper has 30 of 5000.",
        [
            Finding(
                "τmin = 1/(nL) is over 5% above the optimum (paper: 23243.66)",
                str(high),
                _excess("kroA100", high.mean) > 5,
            ),
            Finding(
                "τmin = 1/(2n²L) is better than no bound (paper: 21347.11 against 21374.74)",
                f"{low} against {none}",
                clearly_below(low, none),
            ),
            Finding(
                "With adaptive β it is within 0.4% of 21282"
                " (paper: 21302.11 after 50,000 iterations)",
                f"{adaptive}, {_excess('kroA100', adaptive.mean):.2f}% above",
                _excess("kroA100", adaptive.mean) <= 0.4,
            ),
        ],
    )


def tables4to10(lab: Lab) -> Section:
    found, table, points = [], [], []
    for instance, paper in TABLES.items():
        runs, iterations = lab.pick((2, 20), (4, 500), (paper.runs, paper.iterations))
        thresholds = dict(zip("abc", paper.thresholds, strict=True))
        rows = _sweep(lab, "beta", instance, runs, beta=_BETAS, iterations=iterations, **thresholds)
        ours = list(rows.means("length", "beta").values())
        for beta, estimate, stated in zip(_BETAS, ours, paper.means, strict=True):
            best = min(row["length"] for row in rows if row["beta"] == beta)
            table.append(
                [paper.number, instance, beta, best, estimate.mean, estimate.deviation, stated]
            )
        points += [
            row
            | {"instance": instance, "β": row["beta"], "excess": _excess(instance, row["length"])}
            for row in rows
        ]
        claim = f"Table {paper.number}, {instance}: adaptive β has the lowest mean"
        found.append(
            Finding(claim, _beside(ours, paper.means), min(ours, key=lambda e: e.mean) is ours[-1])
        )
    lab.table(
        "entropy-tables",
        ["table", "instance", "beta", "best", "mean", "deviation", "paper_mean"],
        table,
    )
    with lab.figure("entropy-tables") as (axes,):
        plots.means(axes, points, "instance", "excess", "β")
        axes.set(xlabel="", ylabel="mean length above the optimum, %")
    budget = lab.pick(
        "2 runs of 20 iterations", "4 runs of 500 iterations", "The paper's runs and iterations"
    )
    return Section(
        "Entropy ACS tables 4 to 10: adaptive β",
        f"{budget}; the paper has 5 to 30 runs of 30,000 to 80,000"
        f", which --full repeats. Mean lengths"
        " for β = 2, 3, 4, 5 and adaptive, with the paper's in brackets.",
        found,
    )
