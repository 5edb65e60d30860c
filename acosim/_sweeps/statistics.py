"""Means over runs, with 95% intervals."""

import functools
import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

CENSORED = "censored"  # a row with this column true has only lower bounds
Row = Mapping[str, Any]
Key = tuple[Any, ...]


@functools.cache
def _t_quantile(freedom: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 0.975))


@dataclass
class Estimate:
    """A running mean (Welford 1962), to which each run gives one value. NaN is left out."""

    runs: int = 0
    mean: float = 0
    censored: int = 0  # if any runs are, the mean is only a lower bound
    _squares: float = 0
    nans: int = 0  # values that were left out

    def add(self, value: float, censored: bool = False) -> None:
        if math.isnan(value):
            self.nans += 1
            self.mean = self.mean if self.runs else math.nan
            return
        self.mean = self.mean if self.runs else 0
        self.runs += 1
        self.censored += censored
        if not math.isfinite(value + self.mean):
            self.mean, self._squares = self.mean + value, math.nan
            return
        before = self.mean
        self.mean += (value - before) / self.runs
        self._squares += (value - before) * (value - self.mean)

    @property
    def deviation(self) -> float:
        return math.sqrt(self._squares / (self.runs - 1)) if self.runs > 1 else math.nan

    @property
    def margin(self) -> float:
        """Half the width of Student's 95% interval; NaN where there is none."""
        if self.runs < 2 or self.censored:
            return math.nan
        return _t_quantile(self.runs - 1) * self.deviation / math.sqrt(self.runs)

    def __str__(self) -> str:
        return self._text() + (f" ({self.nans:,} NaN)" if self.nans else "")

    def _text(self) -> str:
        if 1e-6 < self.margin < 1e12:  # to the margin's second digit
            decimals = max(0, 1 - math.floor(math.log10(self.margin)))
            return f"{self.mean:.{decimals}f} ± {self.margin:.{decimals}f}"
        mean = f"{self.mean:.7g}"
        if self.censored:
            return f"≥ {mean} ({self.censored} censored)"
        return mean if math.isnan(self.margin) else f"{mean} ± {self.margin:.2g}"


def sample(values: Iterable[float]) -> Estimate:
    """Of one value from each run."""
    estimate = Estimate()
    for value in values:
        estimate.add(float(value))
    return estimate


def runs_of(rows: Iterable[Row]) -> Iterator[Iterator[Row]]:
    """The rows of each run, which must be adjacent, as a sweep leaves them.

    Rows without a seed each count as a run.
    """
    runs = itertools.groupby(rows, lambda row: object() if row.get("seed") is None else row["seed"])
    return (run for _, run in runs)


class Reading(NamedTuple):
    key: Key
    value: float
    censored: bool


def readings(run: Iterable[Row], column: str, by: Sequence[str]) -> Iterator[Reading]:
    """From the rows that have a number in the column, and a value other than NaN in all of `by`."""
    for row in run:
        if isinstance(value := row.get(column), int | float):
            key = tuple(map(row.get, by))
            if None not in key and all(map(operator.eq, key, key)):
                yield Reading(key, value, column != CENSORED and row.get(CENSORED) is True)


def add_run(found: defaultdict[Key, Estimate], run: Iterable[Reading]) -> None:
    """Rows of one run are not independent, so under each key they count once, as their mean."""
    sums: defaultdict[Key, list[float]] = defaultdict(lambda: [0, 0, 0])
    for key, value, censored in run:
        if math.isnan(value):
            found[key].add(value)
        else:
            total, count, bounds = sums[key]
            sums[key] = [total + value, count + 1, bounds + censored]
    for key, (total, count, bounds) in sums.items():
        found[key].add(total / count, bounds > 0)


def estimates(rows: Iterable[Row], column: str, by: Sequence[str] = ()) -> dict[Key, Estimate]:
    """The mean of a column over runs, for each combination of the columns `by`."""
    found: defaultdict[Key, Estimate] = defaultdict(Estimate)
    for run in runs_of(rows):
        add_run(found, readings(run, column, by))
    return dict(found)


def final_estimates(runs: Iterable[Iterable[Row]]) -> tuple[dict[str, Estimate], set[str]]:
    """The mean of each column's last number in a run, and the columns that had earlier ones."""
    found: defaultdict[str, Estimate] = defaultdict(Estimate)
    repeated = set()
    for run in runs:
        last: dict[str, tuple[float, bool]] = {}
        for row in run:
            for name, value in row.items():
                if isinstance(value, int | float) and name != CENSORED:
                    if name in last:
                        repeated.add(name)
                    last[name] = value, row.get(CENSORED) is True
        for name, (value, censored) in last.items():
            found[name].add(value, censored)
    return dict(found), repeated
