"""The thesis's algorithm beside ants that share subpaths. On the `thesis` engine, so that every
ant's steps count."""

import itertools

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.bounds import RECOVERY
from acosim._experiments.lab import Lab, Results, listed, spelt
from acosim._experiments.report import Fact, Finding, Heading, Quote, Section
from acosim._experiments.verdicts import all_of
from acosim._formats.files import read
from acosim._problems.generators import generate

_QUESTION = Quote(
    "could be improved in any way that affects the expected optimisation time", "section 6.2"
)
_KINDS = ("none", "suffixes", "joins")
_UNITS = ("iterations", "steps")
_TASKS = ("settling", "recovery")


def recovery(lab: Lab) -> Section:
    sizes, runs = lab.pick((12, 18, 25), (12, 25, 50, 100)), lab.pick(5, 20)
    rows, keys = Results(), ("sharing", "tau_min")
    for i, (kinds, tau_min) in enumerate([(_KINDS, "1/(2*n)"), ("joins", 0.25)]):
        grid = {"n": sizes, "rho": 0.5, "engine": "thesis", "sharing": kinds, "tau_min": tau_min}
        rows += lab.sweep(f"sharing-{i}", RECOVERY, grid, runs)
    table = {(unit, *key): e for unit in _UNITS for key, e in rows.means(unit, *keys, "n").items()}
    lab.tabulate("sharing-recovery", ["unit", *keys, "n"], "mean", table)
    with lab.figure("sharing-recovery", columns=2, size=(10, 3.8)) as panels:
        for axes, unit in zip(panels, _UNITS, strict=True):
            plots.means(axes, spelt(rows, "tau_min", "τmin"), "n", unit, keys, logx=True, logy=True)
            axes.set(xlabel="vertices, $n$", ylabel=f"{unit} until all paths are shortest")

    def power(unit: str, variant: tuple[object, ...]) -> verdicts.Interval:
        return verdicts.exponent({n: table[(unit, *variant, n)] for n in sizes[-3:]})

    variants = dict.fromkeys(key[1:3] for key in table)
    joins = power("iterations", ("joins", 0.25))
    shared, plain = (table["iterations", s, "1/(2*n)", sizes[-1]] for s in ("suffixes", "none"))
    suffixes = verdicts.ratio(shared, plain)
    yield Heading(
        "Section 6.2: sharing subpaths, in recovery",
        f"λ = 1 and ρ = 0.5, for n = {listed(sizes)}; {runs} runs for each point. Exponents are"
        " fitted to the last three.",
    )
    yield Finding(
        _QUESTION,
        "With joins and τmin = 0.25 the time is linear: its exponent is below 1.25",
        f"{joins:.2f}",
        joins.below(1.25),
        lab.pick("these graphs are too small", ""),
    )
    yield Finding(
        _QUESTION,
        f"Suffixes save over a fifth of the iterations at n = {sizes[-1]}",
        f"they take {suffixes:.2f} times as many",
        suffixes.below(0.8),
    )
    for variant in variants:
        yield Fact(
            f"Exponents of iterations and of steps: {variant[0]}, τmin = {variant[1]}",
            listed((power(unit, variant) for unit in _UNITS), ".2f"),
        )


def roads(lab: Lab) -> Section:
    runs, width = lab.pick(5, 8), lab.pick(6, 20)
    name = lab.roads.stem if lab.roads else f"a grid of {width} by {width} streets"
    graph = read(lab.roads) if lab.roads else generate("grid", width=width, seed=1)
    rows = Results()
    for i, (kinds, tau_min) in enumerate([(("none", "suffixes"), 0.003), ("joins", 0.1)]):
        grid = {"sharing": kinds, "tau_min": tau_min, "engine": "thesis"}
        folder = f"roads-{lab.roads.stem if lab.roads else 'grid'}-{i}"
        rows += lab.sweep(folder, "theorems/failures", grid, runs, graph=graph)
    columns = [f"{task}_{unit}" for task in _TASKS for unit in _UNITS]
    means = {(c, *key): e for c in columns for key, e in rows.means(c, "sharing").items()}
    lab.tabulate("sharing-roads", ["measure", "sharing"], "mean", means)
    with lab.figure("sharing-roads", columns=2, size=(9, 3.4)) as panels:
        for axes, unit in zip(panels, _UNITS, strict=True):
            by_task = (
                row | {"task": task, unit: row[f"{task}_{unit}"]} for row in rows for task in _TASKS
            )
            plots.means(axes, by_task, "sharing", unit, "task", logy=True)

    yield Heading(
        "Section 6.2: sharing subpaths, when links fail",
        f"On {name}, with λ = 4, ρ = 0.5 and τmin = 0.003, or 0.1 with joins; {runs} runs, each of"
        " which settles and then recovers from three failures.",
    )
    for sharing, task in itertools.product(("suffixes", "joins"), _TASKS):
        pairs = ([means[f"{task}_{unit}", s] for s in ("none", sharing)] for unit in _UNITS)
        ratios = [verdicts.ratio(first, second, len(_UNITS)) for first, second in pairs]
        yield Finding(
            _QUESTION,
            f"With {sharing}, {task} takes fewer iterations and fewer steps",
            f"{listed(ratios, '.1f')} times fewer",
            all_of(ratio.above(1) for ratio in ratios),
        )
