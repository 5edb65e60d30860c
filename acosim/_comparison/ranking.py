"""Rank tests between algorithms. Lower costs are better, and may be infinite."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

RISK = 0.05  # of any false difference in a whole comparison
EXACT_RUNS = 50  # beyond this many, p-values come from the normal approximation
_ROUNDING = 1e-12  # the share of a cost that rounding may have changed
Costs = Mapping[str, Mapping[str, Sequence[float]]]  # by instance, algorithm and run


def _finite(costs: ArrayLike) -> NDArray[Any]:
    """Replaces infinity with a number far beyond the other costs."""
    values = np.asarray(costs, dtype=float)
    beyond = 4 * np.abs(values[np.isfinite(values)]).max(initial=1)
    return np.asarray(values.clip(-beyond, beyond))


def _doubled_ranks(values: NDArray[Any], sizes: NDArray[Any]) -> NDArray[Any]:
    """Twice the midranks, which makes them whole numbers.

    Two values tie if rounding could explain their difference. `sizes` has the size of the costs
    that each value was computed from, since its rounding error is a share of that size.
    """
    distinct, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    errors = np.zeros(len(distinct))
    np.maximum.at(errors, which, _ROUNDING * sizes)
    apart = np.diff(distinct) > np.maximum(errors[1:], errors[:-1])
    groups = np.concatenate([[0], apart.cumsum()])
    tied = np.bincount(groups, counts).astype(np.int64)
    return np.asarray((2 * tied.cumsum() - tied + 1)[groups[which]])


def _cost_ranks(costs: ArrayLike) -> NDArray[Any]:
    values = _finite(costs)
    return _doubled_ranks(values, abs(values))


def _exact_p(ways: NDArray[Any], doubled_mean: int, observed: int) -> float:
    """The share of rank sums that lie as far from their mean as the observed one, or further.

    `ways[s]` counts the ways to get the sum s.
    """
    distances = abs(2 * np.arange(len(ways)) - doubled_mean)
    return min(1.0, float(ways[distances >= distances[observed]].sum() / ways.sum()))


def _normal_p(distance: float, variance: float) -> float:
    return math.erfc(max(distance, 0) / math.sqrt(2 * variance))


def _mann_whitney_p(ranks: NDArray[Any], count: int) -> float:
    """The first `count` of the doubled ranks are those of one algorithm."""
    total, others = len(ranks), len(ranks) - count
    observed, mean = int(ranks[:count].sum()), count * (total + 1)
    if observed == mean:
        return 1
    if max(count, others) > EXACT_RUNS:
        variance = count * others * ranks.var() / (total - 1)
        return _normal_p(abs(observed - mean) - 1, variance)  # 1 is the continuity correction
    # ways[k, s] counts the choices of k of the ranks seen so far that add up to s.
    ascending = np.sort(ranks)
    ways = np.zeros((count + 1, ascending[-count:].sum() + 1))
    ways[0, 0] = 1
    for seen, rank in enumerate(ascending):
        low, high = max(0, seen - others), min(seen + 1, count)  # other rows cannot reach `count`
        width = ascending[seen + 1 - high : seen].sum() + 1
        ways[low + 1 : high + 1, rank : rank + width] += ways[low:high, :width]
    return _exact_p(ways[count], 2 * mean, observed)


def _signed_ranks(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """The doubled ranks of the differences that are not 0, positive where `first` is lower."""
    leads, sizes = second - first, np.maximum(abs(first), abs(second))
    differ = abs(leads) > _ROUNDING * sizes
    if not differ.any():
        return np.zeros(0, np.int64)
    ranks = _doubled_ranks(abs(leads[differ]), sizes[differ])
    return np.where(leads[differ] > 0, ranks, -ranks)


def _wilcoxon_p(signed: NDArray[Any]) -> float:
    ranks = abs(signed)
    if len(ranks) > EXACT_RUNS:
        return _normal_p(abs(signed.sum()), np.square(ranks, dtype=float).sum())
    ways = np.zeros(ranks.sum() + 1)
    ways[0] = 1
    for rank in ranks:
        ways[rank:] += ways[:-rank]
    return _exact_p(ways, ranks.sum(), signed[signed > 0].sum())


def _test(
    first: Sequence[float], second: Sequence[float], paired: bool
) -> tuple[float, float, bool]:
    """Returns the effect a12, the two-sided p-value, and whether `first` is ahead."""
    costs = _finite([*first, *second])
    ranks, count, others = _cost_ranks(costs), len(first), len(second)
    a12 = float(ranks[count:].sum() - others * (others + 1)) / (2 * count * others)
    if not paired:
        return a12, _mann_whitney_p(ranks, count), a12 > 0.5
    signed = _signed_ranks(costs[:count], costs[count:])
    return a12, _wilcoxon_p(signed), bool(signed.sum() > 0)


def _holm(p_values: Sequence[float]) -> NDArray[Any]:
    """Holm's (1979) adjustment."""
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    factors = np.arange(len(p_values), 0, -1)
    adjusted[order] = np.maximum.accumulate(factors * np.array(p_values)[order]).clip(max=1)
    return adjusted


def pairwise_tests(costs: Costs, paired: bool) -> list[dict[str, Any]]:
    """`a12` is the chance that a run of the first beats one of the second, with ties as a half
    (Vargha and Delaney 2000)."""
    rows: list[dict[str, Any]] = []
    leaders = []
    for instance, by_algorithm in costs.items():
        for first, second in itertools.combinations(by_algorithm, 2):
            a12, p, leads = _test(by_algorithm[first], by_algorithm[second], paired)
            pair = {"instance": instance, "first": first, "second": second}
            rows.append(pair | {"a12": a12, "p": p})
            leaders.append(first if leads else second)
    for row, leader, p_holm in zip(rows, leaders, _holm([row["p"] for row in rows]), strict=True):
        row |= {"p_holm": float(p_holm), "better": leader if p_holm < RISK else None}
    return rows


def can_find_differences(runs: int, tests: int, paired: bool) -> bool:
    """Whether even runs that all agree would pass the adjusted test."""
    orders: int = 2**runs if paired else math.comb(2 * runs, runs)
    return 2 * tests / orders < RISK


def mean_ranks(costs: Costs) -> tuple[dict[str, float], float | None]:
    """By mean cost on each instance, and the p of Friedman's test where it has a meaning."""
    names = list(next(iter(costs.values())))
    means = ([np.mean(row[name]) for name in names] for row in costs.values())
    ranks = np.array([_cost_ranks(row) / 2 for row in means])
    testable = len(names) > 2 and len(costs) > 1 and np.ptp(ranks) > 0
    p_value = float(stats.friedmanchisquare(*ranks.T).pvalue) if testable else None
    return dict(zip(names, ranks.mean(axis=0).tolist(), strict=True)), p_value
