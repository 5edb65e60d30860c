"""What one run found over time, from the rows that `_sweeps/course.py` describes."""

import itertools
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple


class Point(NamedTuple):
    """From this iteration on, the colony's solution had this cost."""

    iteration: int
    evaluations: int
    seconds: float
    cost: float
    optimum: float | None
    is_change: bool  # which came just before the iteration
    fingerprint: float | None  # of the problem
    altered: bool  # whether the instance's own optimum may no longer hold
    new_measures: bool  # whether the offline performance starts afresh here


@dataclass(frozen=True)
class Trace:
    number: int
    seed: int
    points: list[Point]
    iterations: int
    evaluations: int
    seconds: float
    local_search: bool
    settings: str | None  # that it ended with; None if version 0.3 made the run
    mismatches: dict[str, list[str]]  # by a setting's name: as it was labelled, and as it ran
    random_costs: bool  # whether its cost function may be its own
    sign: int = 1  # or -1 if higher costs are better
    counts_local_search: bool = (
        False  # so that even its first iteration can take most of the budget
    )

    @property
    def is_old(self) -> bool:
        """Then its fingerprints cannot be compared with those of newer runs."""
        return self.settings is None

    @property
    def changes(self) -> list[Point]:
        return [point for point in self.points if point.is_change]

    @property
    def problems(self) -> tuple[float | None, ...]:
        """The fingerprints of the problem that it began on, and of each that it met later."""
        return self.points[0].fingerprint, *(change.fingerprint for change in self.changes)

    def final(self, field: str) -> Any:
        return getattr(self.points[-1], field)

    def offline(self, field: str) -> Any:
        """The mean over the iterations that GetMeasure counts, or None where it is unknown."""
        first = max((i for i, point in enumerate(self.points) if point.new_measures), default=0)
        points = self.points[first:]
        starts = [point.iteration for point in points] + [self.iterations + 1]
        spans = (end - start for start, end in itertools.pairwise(starts))
        terms = [(getattr(p, field), span) for p, span in zip(points, spans, strict=True) if span]
        if any(value is None for value, _ in terms):
            return None
        return math.fsum(value * span for value, span in terms) / (starts[-1] - starts[0])


Traces = Mapping[str, Mapping[str, Sequence[Trace]]]  # by instance, algorithm and run


def _point(row: dict[str, Any]) -> Point:
    is_change = row["event"] == "change"
    fingerprint = row.get("checksum") if row.get("fingerprint") is None else row["fingerprint"]
    times = row["iteration"] + is_change, row["evaluations"], row["seconds"]
    flags = bool(row.get("altered")), bool(row.get("new_measures"))
    return Point(*times, row["cost"], row.get("optimum"), is_change, fingerprint, *flags)


def trace_of(rows: Sequence[dict[str, Any]], budget: int | None) -> Trace | None:
    """Without an iteration that went beyond the budget of evaluations. None if no other is left."""
    last = rows[-1]
    if last["event"] != "end" or not last["iteration"]:
        return None
    iterations, evaluations = last["iteration"], last["evaluations"]
    if budget is not None and evaluations > budget:
        evaluations -= last.get("last_ants") or evaluations // iterations
        iterations, evaluations = iterations - 1, min(budget, evaluations)
    points = [point for point in map(_point, rows[:-1]) if point.iteration <= iterations]
    if not points:
        return None
    return Trace(
        number=last["run"],
        seed=last["seed"],
        points=points,
        iterations=iterations,
        evaluations=evaluations,
        seconds=last["seconds"],
        local_search=last.get("local_search") not in (None, "none"),
        settings=last.get("settings"),
        mismatches=json.loads(last.get("mismatches") or "{}"),
        random_costs=bool(last.get("random_costs")),
        sign=-1 if last.get("maximises") else 1,
        counts_local_search=bool(last.get("counts_local_search")),
    )


def longest_iteration(traces: Sequence[Trace]) -> float:
    """In evaluations."""
    return max(trace.evaluations / trace.iterations for trace in traces)


def meet_the_same_changes(traces: Sequence[Trace]) -> bool:
    """At the same evaluations, as far as whole iterations allow, until the first of them ends."""
    slack, end = longest_iteration(traces), min(trace.evaluations for trace in traces)
    for is_old in (False, True):
        problems = (trace.problems for trace in traces if trace.is_old == is_old)
        if any(len({*met} - {None}) > 1 for met in itertools.zip_longest(*problems)):
            return False
    for changes in itertools.zip_longest(*(trace.changes for trace in traces)):
        times = [change.evaluations for change in changes if change]
        if len(times) < len(changes):
            return min(times) > end - slack
        if max(times) - min(times) > slack:
            return False
    return True


def go_alike(first: Trace, second: Trace) -> bool:
    """Whether two runs had the same settings and costs, until the shorter of them ended."""
    end = min(first.iterations, second.iterations)
    one, other = (
        [(p.iteration, p.evaluations, p.cost) for p in trace.points if p.iteration <= end]
        for trace in (first, second)
    )
    return first.settings == second.settings and one == other
