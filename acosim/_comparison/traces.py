"""What one run found over time, from the rows that observer.lua records."""

import itertools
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
    checksum: float | None  # of a change, which came just before the iteration

    @property
    def is_change(self) -> bool:
        return self.checksum is not None


@dataclass(frozen=True)
class Trace:
    number: int
    seed: int
    points: list[Point]
    iterations: int
    evaluations: int
    seconds: float
    local_search: bool

    @property
    def changes(self) -> list[Point]:
        return [point for point in self.points if point.is_change]

    def final(self, field: str) -> Any:
        return getattr(self.points[-1], field)

    def offline(self, field: str) -> Any:
        """The mean over the iterations, or None where it is unknown."""
        starts = [point.iteration for point in self.points] + [self.iterations + 1]
        spans = (end - start for start, end in itertools.pairwise(starts))
        terms = [
            (getattr(p, field), span) for p, span in zip(self.points, spans, strict=True) if span
        ]
        if any(value is None for value, _ in terms):
            return None
        return math.fsum(value * span for value, span in terms) / self.iterations


Traces = Mapping[str, Mapping[str, Sequence[Trace]]]  # by instance, algorithm and run


def _point(row: dict[str, Any]) -> Point:
    iteration = row["iteration"] + (row["event"] == "change")
    times = iteration, row["evaluations"], row["seconds"]
    return Point(*times, row["cost"], row.get("optimum"), row.get("checksum"))


def trace_of(rows: Sequence[dict[str, Any]], budget: int | None) -> Trace | None:
    """Without an iteration that went beyond the budget of evaluations. None if no other is left."""
    last = rows[-1]
    if last["event"] != "end" or not last["iteration"]:
        return None
    iterations, evaluations = last["iteration"], last["evaluations"]
    if budget is not None and evaluations > budget:
        evaluations = min(budget, evaluations - evaluations // iterations)
        iterations -= 1
    points = [_point(row) for row in rows[:-1]]
    points = [point for point in points if point.iteration <= iterations]
    searched = last.get("local_search") not in (None, "none")
    return (
        Trace(last["run"], last["seed"], points, iterations, evaluations, last["seconds"], searched)
        if points
        else None
    )


def longest_iteration(traces: Sequence[Trace]) -> float:
    """In evaluations."""
    return max(trace.evaluations / trace.iterations for trace in traces)


def meet_the_same_changes(traces: Sequence[Trace]) -> bool:
    """At the same evaluations, as far as whole iterations allow, until the first of them ends."""
    slack, end = longest_iteration(traces), min(trace.evaluations for trace in traces)
    for changes in itertools.zip_longest(*(trace.changes for trace in traces)):
        met = [change for change in changes if change]
        times = [change.evaluations for change in met]
        if len(met) < len(changes):
            return min(times) > end - slack
        if len({change.checksum for change in met}) > 1 or max(times) - min(times) > slack:
            return False
    return True
