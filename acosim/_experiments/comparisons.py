"""Algorithms side by side, at equal numbers of ants."""

from acosim import plots
from acosim._base.files import bundled
from acosim._colony.catalogue import ALGORITHMS
from acosim._experiments import verdicts
from acosim._experiments.identities import identities
from acosim._experiments.lab import Lab, Means
from acosim._experiments.report import Fact, Heading, Section
from acosim._sweeps.statistics import estimates

_CLASSIC = ("as", "elitist", "iteration-best", "global-best", "acs", "hypercube", "mmas")
_DERIVED = ("sga", "cross-entropy", "cross-entropy, 5 steps")
_EVENTS = ("start", "link failure", "rush hour", "back to normal")
INSTANCES = {"eil51": 426, "kroA100": 21282}


def rules(lab: Lab) -> Section:
    runs, budget = lab.pick((2, 2000), (10, 50_000))
    yield Heading(
        "Gradient ascent and cross-entropy against the classic rules",
        f"Dorigo et al. (2002) have no experiment. {runs} runs of {budget:,} tours, with 20 ants,"
        " the settings in scripts/papers/rules.lua and no local search.",
    )
    table: Means = {}
    with lab.figure("rules", columns=2, size=(10, 4)) as panels:
        for axes, (instance, optimum) in zip(panels, INSTANCES.items(), strict=True):
            grid = {"rule": _CLASSIC + _DERIVED, "budget": budget}
            tsp = lab.instance(instance)
            rows = lab.sweep(f"rules-{instance}", "papers/rules", grid, runs, graph=tsp)
            means = rows.means("length", "rule", "tours")
            table |= {(instance, *key): estimate for key, estimate in means.items()}
            excess = (row | {"excess": 100 * (row["length"] / optimum - 1)} for row in rows)
            plots.means(axes, excess, "tours", "excess", "rule")
            axes.set(title=instance, ylabel="best length above the optimum, %", ylim=(0, 30))
            leader = min(_CLASSIC, key=lambda rule: means[rule, budget].mean)
            for rule in _DERIVED:
                ours, classic = means[rule, budget], means[leader, budget]
                gap = verdicts.difference(ours, classic, len(_CLASSIC) * len(_DERIVED))
                measured = f"{ours.mean:.0f}, or {gap:+.0f} on {leader}, the lowest classic mean"
                yield Fact(f"{instance} (optimum {optimum}): {rule}", measured)
        if legend := panels[0].get_legend():
            legend.remove()
    lab.tabulate("rules", ["instance", "rule", "tours"], "length", table)
    yield from identities(lab.seed)


def network(lab: Lab) -> Section:
    names = [name for name, algorithm in ALGORITHMS.items() if algorithm.runs_on("graphs")]
    runs, phase = lab.pick(2, 50), 9800
    grid = {"algorithm": names, "phase": phase, "checkpoint": phase // 50}
    graph = bundled("graphs/germany50.wf")
    rows = list(lab.sweep("network", "compare_algorithms", grid, runs, graph=graph))
    recovery = estimates(rows, "recovery", ["algorithm", "event"])
    lab.means("network", rows, "excess", "algorithm", "ants")
    lab.tabulate("network-recovery", ["algorithm", "event"], "ants", recovery)

    with lab.figure(
        "network", rows=4, columns=4, size=(10, 7.5), sharex=True, sharey=True
    ) as panels:
        for axes, name in zip(panels, names, strict=False):
            plots.means(axes, (row for row in rows if row["algorithm"] == name), "ants", "excess")
            for number in range(1, len(_EVENTS)):
                axes.axvline(number * phase, color="grey", lw=0.7, ls="--")
            axes.set(title=name, xlabel="", ylabel="", ylim=(-2, 60), xticks=(0, 20_000, 40_000))
        for axes, above in zip(panels[len(names) :], panels[len(names) - 4 :], strict=False):
            axes.set_axis_off()
            above.tick_params(labelbottom=True)
        figure = panels[0].figure
        figure.supxlabel(f"ants sent; dashed lines mark the {', '.join(_EVENTS[1:])}", size=10)
        figure.supylabel("cost above the optimum, %", size=10)

    def recovered(name: str, event: str) -> str:
        estimate = recovery[name, event]
        if estimate.censored:
            return f"{estimate.runs - estimate.censored} of {estimate.runs} runs"
        return f"{estimate.mean:.0f} ants"

    yield Heading(
        "Every path algorithm on germany50",
        f"From Greifswald to Frankfurt, {runs} runs, {phase} ants for each event. For the"
        f" {', '.join(_EVENTS)}: the mean ants until a shortest path is held,"
        f" or else how many runs got there.",
    )
    for name in names:
        yield Fact(name, "; ".join(recovered(name, event) for event in _EVENTS))
