"""Rank tests between algorithms. Lower costs are better, and may be infinite."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

RISK = 0.05  # of any false difference in a whole comparison
_FEW_RUNS = 25
Costs = Mapping[str, Mapping[str, Sequence[float]]]  # by instance, algorithm and run


def _comparable(costs: ArrayLike) -> NDArray[Any]:
    """Without differences that rounding made, and with infinity as a number beyond the rest."""
    values = np.vectorize(lambda cost: float(f"{cost:.12g}"))(costs)
    beyond = 3 * np.abs(values[np.isfinite(values)]).max(initial=1)
    return np.asarray(np.minimum(values, beyond))


def _p_value(first: NDArray[Any], second: NDArray[Any], paired: bool) -> float:
    """For few runs SciPy's approximation is too bold under ties, and its permutations too slow. The
    exact distribution without ties errs on the safe side."""
    leads = (second - first)[first != second]
    if not leads.size:
        return 1
    options = {"method": "exact"} if len(first) <= _FEW_RUNS else {}
    test = (
        stats.wilcoxon(leads, **options) if paired else stats.mannwhitneyu(first, second, **options)
    )
    return float(test.pvalue)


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
    for instance, by_algorithm in costs.items():
        for pair in itertools.combinations(by_algorithm, 2):
            first, second = _comparable([by_algorithm[name] for name in pair])
            signs = np.sign(second - first[:, None])
            lead = (
                np.sign(second - first) @ stats.rankdata(abs(second - first))
                if paired
                else signs.sum()
            )
            rows.append(
                {
                    "instance": instance,
                    "first": pair[0],
                    "second": pair[1],
                    "a12": float(signs.mean() + 1) / 2,
                    "p": _p_value(first, second, paired),
                    "p_holm": None,
                    "better": pair[0] if lead > 0 else pair[1],
                }
            )
    for row, adjusted in zip(rows, _holm([row["p"] for row in rows]), strict=True):
        row |= {"p_holm": float(adjusted), "better": row["better"] if adjusted < RISK else None}
    return rows


def can_find_differences(runs: int, tests: int, paired: bool) -> bool:
    """Whether even runs that all agree would pass the adjusted test."""
    orders: int = 2**runs if paired else math.comb(2 * runs, runs)
    return 2 * tests / orders < RISK


def mean_ranks(costs: Costs) -> tuple[dict[str, float], float | None]:
    """By mean cost on each instance, and the p of Friedman's test where it has a meaning."""
    names = list(next(iter(costs.values())))
    means = np.array(
        [_comparable([np.mean(row[name]) for name in names]) for row in costs.values()]
    )
    ranks = stats.rankdata(means, axis=1)
    testable = len(names) > 2 and len(costs) > 1 and np.ptp(ranks) > 0
    p_value = float(stats.friedmanchisquare(*ranks.T).pvalue) if testable else None
    return dict(zip(names, ranks.mean(axis=0).tolist(), strict=True)), p_value
