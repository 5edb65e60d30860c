"""Means over runs, with 95% intervals."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

CENSORED = "censored"  # a row with this column true has only lower bounds


@functools.cache
def _t_quantile(freedom: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 0.975))


@dataclass
class Estimate:
    """A running mean (Welford 1962), to which each run gives one value."""

    runs: int = 0
    mean: float = 0
    censored: int = 0  # if any runs are, the mean is only a lower bound
    _squares: float = 0

    def add(self, value: float, censored: bool = False) -> None:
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
        if 1e-6 < self.margin < 1e12:  # to the margin's second digit
            decimals = max(0, 1 - math.floor(math.log10(self.margin)))
            return f"{self.mean:.{decimals}f} ± {self.margin:.{decimals}f}"
        mean = f"{self.mean:.7g}"
        if self.censored:
            return f"≥ {mean} ({self.censored} censored)"
        return mean if math.isnan(self.margin) else f"{mean} ± {self.margin:.2g}"


def estimates(
    rows: Iterable[Mapping[str, Any]], column: str, by: Sequence[str] = ()
) -> dict[tuple[Any, ...], Estimate]:
    """The mean of a column for each combination of the columns `by`.

    Rows of one run are not independent, so they count as one value, their mean. They must be
    adjacent, as a sweep leaves them. Rows without a seed each count as a run.
    """
    found: defaultdict[tuple[Any, ...], Estimate] = defaultdict(Estimate)
    run: defaultdict[tuple[Any, ...], list[float]] = defaultdict(lambda: [0, 0, 0])
    seed = None

    def end_run() -> None:
        for key, (total, count, censored) in run.items():
            found[key].add(total / count, censored > 0)
        run.clear()

    for row in rows:
        if seed is None or row.get("seed") != seed:
            end_run()
            seed = row.get("seed")
        key = tuple(map(row.get, by))
        if isinstance(value := row.get(column), int | float) and None not in key:
            sums = run[key]
            sums[0] += value
            sums[1] += 1
            sums[2] += column != CENSORED and row.get(CENSORED) is True
    end_run()
    return dict(found)
