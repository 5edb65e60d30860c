"""Intervals, and the verdicts that they support.

A claim holds if its whole interval lies inside what it allows, and does not hold if the whole
interval lies outside. So too few runs leave a verdict inconclusive, and reverse it only when an
interval misses the truth. Where a claim rests on several intervals, `among` is their number, and
they share the risk equally (Bonferroni).
"""

import enum
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, stdtrit

from acosim._sweeps.statistics import Estimate

CONFIDENCE = 0.99
FEWEST_RUNS = 5  # fewer say too little about their own spread
LIKELY, UNLIKELY = 0.95, 0.05  # what "with high probability" and "never" are taken to mean


class Verdict(enum.Enum):
    HOLDS = "holds"
    FAILS = "does not hold"
    INCONCLUSIVE = "inconclusive"


def exactly(holds: bool) -> Verdict:
    """For what chance has no part in."""
    return Verdict.HOLDS if holds else Verdict.FAILS


def all_of(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return Verdict.FAILS if Verdict.FAILS in found else unanimous(found)


def any_of(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return Verdict.HOLDS if Verdict.HOLDS in found else unanimous(found)


def unanimous(verdicts: Iterable[Verdict]) -> Verdict:
    """What all say. One chance result cannot decide this, so it needs no `among`."""
    found = set(verdicts)
    return found.pop() if len(found) == 1 else Verdict.INCONCLUSIVE


@dataclass(frozen=True)
class Interval:
    value: float
    low: float = -math.inf
    high: float = math.inf

    def within(self, least: float, most: float) -> Verdict:
        return all_of([self.above(least), self.below(most)])

    def above(self, bound: float) -> Verdict:
        if self.low > bound:
            return Verdict.HOLDS
        return Verdict.FAILS if self.high < bound else Verdict.INCONCLUSIVE

    def below(self, bound: float) -> Verdict:
        return Interval(-self.value, -self.high, -self.low).above(-bound)

    def exp(self) -> "Interval":
        """From an interval for a logarithm. An open end stays open."""
        low, high = (x if math.isinf(x) else float(np.exp(x)) for x in (self.low, self.high))
        return Interval(math.exp(self.value), low, high)

    def __format__(self, spec: str) -> str:
        value, low, high = (format(x, spec) for x in (self.value, self.low, self.high))
        if math.isinf(self.low):
            return f"{value} (no interval)" if math.isinf(self.high) else f"{value} (≤ {high})"
        return f"{value} (≥ {low})" if math.isinf(self.high) else f"{value} ({low} to {high})"


def share(estimate: Estimate, among: int = 1) -> Interval:
    """The exact binomial interval (Clopper and Pearson 1934).

    A run may also give a fraction, which varies less than 0 or 1 would, so the interval is safe.
    """
    if estimate.nans:
        return Interval(estimate.mean)
    hits = min(max(estimate.mean, 0), 1) * estimate.runs
    misses, tail = estimate.runs - hits, _tail(among)
    low = float(betaincinv(hits, misses + 1, tail)) if hits else 0
    high = float(betaincinv(hits + 1, misses, 1 - tail)) if misses else 1
    return Interval(estimate.mean, low, high)


def mean(estimate: Estimate, among: int = 1) -> Interval:
    return _sum([1], [estimate], among)


def difference(first: Estimate, second: Estimate, among: int = 1) -> Interval:
    return _sum([1, -1], [first, second], among)


def ratio(first: Estimate, second: Estimate, among: int = 1) -> Interval:
    return _sum([1, -1], [first, second], among, logarithms=True).exp()


def exponent(points: Mapping[int, Estimate], among: int = 1) -> Interval:
    """The slope of the best straight line through the means, on log-log axes."""
    x = np.log(list(points))
    x -= x.mean()
    return _sum((x / (x @ x)).tolist(), list(points.values()), among, logarithms=True)


def _tail(among: int) -> float:
    return (1 - CONFIDENCE) / 2 / among


def _sum(
    weights: Sequence[float], samples: Sequence[Estimate], among: int, logarithms: bool = False
) -> Interval:
    """Welch's (1947) interval for a weighted sum of independent means, or of their logarithms."""
    weight = np.array(weights)
    means, deviations, runs, censored = np.array(
        [(e.mean, e.deviation, e.runs, e.censored) for e in samples]
    ).T
    varied = deviations > 1e-9 * np.abs(means)  # by more than rounding
    if logarithms:
        means, deviations = np.log(means), deviations / means
    value = float(weight @ means)
    lost = any(e.nans for e in samples)  # the runs that are left are no random sample
    if lost or runs.min() < FEWEST_RUNS or not varied.any() or not math.isfinite(value):
        return Interval(value)

    # Runs that happen to agree show no spread, so they are given the widest of the others,
    # and no degrees of freedom.
    variances = weight**2 * np.where(varied, deviations, deviations.max()) ** 2 / runs
    known = variances[varied]
    freedom = known.sum() ** 2 / (known**2 / (runs[varied] - 1)).sum()
    margin = float(stdtrit(freedom, 1 - _tail(among))) * math.sqrt(variances.sum())

    # A censored mean could be any amount higher.
    open_ended = weight[censored > 0]
    low = -math.inf if (open_ended < 0).any() else value - margin
    high = math.inf if (open_ended > 0).any() else value + margin
    return Interval(value, low, high)
