"""From the traces of all runs to a `Comparison`."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from acosim._base import display
from acosim._base.errors import InputError, InputWarning
from acosim._comparison import labelling, ranking
from acosim._comparison.result import BEST_FOUND, Comparison, Row
from acosim._comparison.traces import Trace, Traces, longest_iteration, meet_the_same_changes
from acosim._sweeps.statistics import sample

_UNEQUAL = 1.03  # the ratio of evaluations beyond which budgets were not alike


class Terms(NamedTuple):
    seed: int
    evaluations: int | None
    time_limit: float | None
    paired: bool  # runs of one number share a seed

    @property
    def budget(self) -> str:
        if self.evaluations is not None:
            return f"of {display.counted(self.evaluations, 'evaluation')}"
        return "to the scenario's end" if self.time_limit is None else f"of {self.time_limit:g} s"


class _Instance:
    """The runs on one instance, and what their costs and gaps are taken to be."""

    def __init__(
        self, name: str, traces: Mapping[str, Sequence[Trace]], optimum: float | None
    ) -> None:
        self.name, self.traces = name, traces
        self.all = [trace for each in traces.values() for trace in each]
        self.sign = self.all[0].sign
        if any(trace.sign != self.sign for trace in self.all):
            raise InputError(f"on {name}, some runs maximised the cost and others minimised it")
        self.optimum_is_void = optimum is not None and any(t.points[0].altered for t in self.all)
        self.optimum = None if self.optimum_is_void else optimum
        self.changing = any(trace.changes for trace in self.all)
        self.offline = self.changing and all(math.isfinite(t.offline("cost")) for t in self.all)
        self.measure = Trace.offline if self.offline else Trace.final
        self.exact = all(self.measure(trace, "optimum") is not None for trace in self.all)
        sequences = (
            {trace.problems for trace in each if trace.is_old == is_old}
            for each in traces.values()
            for is_old in (False, True)
        )
        self.own_changes = any(len(different) > 1 for different in sequences)
        self.own_changes |= any(trace.random_costs for trace in self.all)

    @property
    def gap_to(self) -> str:
        if self.exact or (self.optimum is not None and not self.changing):
            return "optimum"
        return BEST_FOUND if self.optimum is None else "original optimum"

    def best(self, costs: Iterable[float]) -> float:
        return self.sign * min(self.sign * cost for cost in costs)

    def _gap(self, cost: float, reference: float) -> float:
        """It is positive for a cost that is worse than the reference."""
        if math.isclose(cost, reference, rel_tol=1e-12) and math.isfinite(cost):
            return 0
        return 100 * self.sign * (cost - reference) / abs(reference) if reference else math.inf

    def rows(self) -> dict[str, list[Row]]:
        costs = ([self.measure(trace, "cost") for trace in each] for each in self.traces.values())
        found = [self.best(rivals) for rivals in zip(*costs, strict=True)]  # for each run's number
        if not self.own_changes:
            found = [self.best(found)] * len(found)
        return {
            name: [self._row(name, trace, best) for trace, best in zip(each, found, strict=True)]
            for name, each in self.traces.items()
        }

    def _row(self, algorithm: str, trace: Trace, best_found: float) -> Row:
        reference = best_found if self.optimum is None else self.optimum
        if self.exact:
            reference = self.measure(trace, "optimum")
        return {
            "instance": self.name,
            "algorithm": algorithm,
            "run": trace.number,
            "seed": trace.seed,
            "evaluations": trace.evaluations,
            "measure": "offline performance" if self.offline else "final cost",
            "cost": self.measure(trace, "cost"),
            "final_cost": trace.final("cost"),
            "gap_to": self.gap_to,
            "reference": reference,
            "gap": self._gap(self.measure(trace, "cost"), reference),
        }

    def doubts(self, terms: Terms) -> Iterator[str]:
        yield from labelling.untrue_labels(self.traces)
        if terms.paired and any(trace.is_old for trace in self.all):
            yield (
                "some runs were made by acosim 0.3. It did not check that a scenario keeps to the"
                " labels, and it could record costs from before a change, under a cost function or"
                " where OnChange sets weights. To be sure, run the comparison again in a new folder"
            )
        if not all(map(meet_the_same_changes, zip(*self.traces.values(), strict=True))):
            yield (
                "the algorithms did not all meet the same changes at the same evaluations. For"
                " that, the scenario must neither follow the colony nor count iterations or time,"
                " and its period must be a multiple of each number of ants"
            )
        used = [trace.evaluations for trace in self.all]
        if terms.time_limit is None:
            cut_short = (terms.evaluations or max(used)) - min(used) > longest_iteration(self.all)
        else:
            cut_short = min(trace.seconds for trace in self.all) < terms.time_limit
        if terms.paired and cut_short:
            yield f"the scenario ended runs early, after {min(used):,} to {max(used):,} evaluations"
        if self.optimum is None:
            return
        best = self.best(self.measure(trace, "cost") for trace in self.all)
        if self.exact and self._gap(self.measure(self.all[0], "optimum"), self.optimum):
            yield "the given optimum is not the exact one, which is used"
        elif not self.changing and self._gap(best, self.optimum) < 0:
            beyond = "below" if self.sign > 0 else "above"
            yield f"a run cost {display.number(best)}, which is {beyond} the given optimum"

    def notes(self, terms: Terms) -> Iterator[str]:
        searching = [n for n, each in self.traces.items() if any(t.local_search for t in each)]
        if searching and terms.time_limit is None:
            names = ", ".join(searching)
            yield f"Local search ran in {names}, and evaluations do not count its work."
        used = {n: fmean(trace.evaluations for trace in each) for n, each in self.traces.items()}
        fewest, most = min(used, key=used.__getitem__), max(used, key=used.__getitem__)
        if terms.time_limit is None and used[most] > _UNEQUAL * used[fewest]:
            yield (
                f"Only whole iterations count, so {fewest} had {used[fewest]:,.0f} evaluations and"
                f" {most} had {used[most]:,.0f}."
            )
        if terms.paired:
            yield from labelling.twins(self.traces)
        if self.optimum_is_void:
            yield f"The scenario changed {self.name}, so the given optimum is not used."
        if self.offline:
            yield "Where the problem changed, a run's cost is its mean over all iterations."
        elif self.changing:
            yield f"On {self.name} some runs at times had no solution, so costs are the last."
        if self.gap_to == BEST_FOUND and self.own_changes:
            yield "Runs met different problems, so gaps are to the best run with the same number."
        if self.gap_to == "original optimum":
            yield f"On {self.name} gaps are to the optimum from before the changes."


def _summary(of: _Instance, name: str, runs: Sequence[Row], tests: Sequence[Row]) -> Row:
    cost, gap = (sample(run[column] for run in runs) for column in ("cost", "gap"))
    here = (test for test in tests if test["instance"] == of.name)
    own = [test["better"] for test in here if name in (test["first"], test["second"])]
    return {
        "instance": of.name,
        "algorithm": name,
        "runs": len(runs),
        "mean_cost": cost.mean,
        "mean_gap": gap.mean,
        "gap_margin": None if math.isnan(gap.margin) else gap.margin,
        "best_cost": of.best(run["cost"] for run in runs),
        "unsolved": sum(math.isinf(run["cost"]) for run in runs),
        "beats": own.count(name),
        "beaten_by": sum(better not in (None, name) for better in own),
        "mean_evaluations": sample(run["evaluations"] for run in runs).mean,
        "measure": runs[0]["measure"],
        "gap_to": runs[0]["gap_to"],
    }


def judged(traces: Traces, optima: Mapping[str, float], terms: Terms) -> Comparison:
    instances = [_Instance(name, each, optima.get(name)) for name, each in traces.items()]
    rows = {instance.name: instance.rows() for instance in instances}
    cells = [runs for by_algorithm in rows.values() for runs in by_algorithm.values()]
    costs = {  # to be ranked, so the lowest is the best
        i.name: {n: [i.sign * r["cost"] for r in runs] for n, runs in rows[i.name].items()}
        for i in instances
    }
    tests = ranking.pairwise_tests(costs, terms.paired)

    notes = [f"On {each.name} {doubt}." for each in instances for doubt in each.doubts(terms)]
    for doubt in notes:
        warnings.warn(doubt, InputWarning, stacklevel=3)
    notes += dict.fromkeys(note for each in instances for note in each.notes(terms))
    if tests and not ranking.can_find_differences(len(cells[0]), len(tests), terms.paired):
        too_few, many = display.counted(len(cells[0]), "run"), display.counted(len(tests), "test")
        notes.append(f"{too_few} cannot show any difference in {many}.")
    return Comparison(
        [_summary(i, name, runs, tests) for i in instances for name, runs in rows[i.name].items()],
        [run for runs in cells for run in runs],
        tests,
        *ranking.mean_ranks(costs),
        "Wilcoxon's signed-rank test" if terms.paired else "the Mann-Whitney test",
        notes,
        terms.budget,
        terms.seed,
    )
