"""The rank tests keep their stated rate, and find what is planted."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

import acosim
from acosim._comparison import ranking


@pytest.fixture(scope="module")
def costs():
    """Of one algorithm from many seeds, with many ties."""
    tsp, found = acosim.generate("cities", n=12, seed=1), []
    for seed in range(6000):
        sim = acosim.Simulation(tsp, "as", seed=seed, threads=1)
        sim.run(1)
        found.append(sim.cost())
    return np.array(found)


def differences(samples, paired):
    """From an array by instance, algorithm and run."""
    named = {i: dict(zip("abc", rows, strict=False)) for i, rows in enumerate(samples)}
    return [row["better"] for row in ranking.pairwise_tests(named, paired) if row["better"]]


@pytest.mark.parametrize("paired", [False, True])
def test_an_algorithm_differs_from_itself_at_no_more_than_the_stated_rate(costs, paired):
    alarms = sum(
        bool(differences(samples, paired)) for samples in costs.reshape(-1, 2, 3, 10 + 10 * paired)
    )
    assert alarms <= stats.binom.ppf(0.95, 100 - 50 * paired, ranking.RISK)


@pytest.mark.parametrize("paired", [False, True])
def test_a_planted_difference_is_found_and_no_other(costs, paired):
    samples = costs[:120].reshape(2, 3, 20).copy()
    samples[1, 2] *= 0.85
    assert differences(samples, paired) == ["c", "c"]


def test_pairs_show_a_small_lead_among_very_different_problems():
    samples = (
        np.arange(1, 13) * 100 + np.array([[[1], [0]]]) + np.linspace(0, 0.1, 24).reshape(2, 12)
    )
    assert (differences(samples, True), differences(samples, False)) == (["b"], [])


def test_exact_values_of_the_adjustment_and_the_effect():
    runs = {"a": [1, 2, 3, 4], "b": [5, 6, 7, 8], "c": [3.5, 9, math.inf, 10]}
    tests = ranking.pairwise_tests({"x": runs}, paired=False)
    assert [row["a12"] for row in tests] == [1, 15 / 16, 12 / 16]
    assert [row["p"] for row in tests] == pytest.approx([2 / 70, 4 / 70, 24 / 70])
    assert [row["p_holm"] for row in tests] == pytest.approx([6 / 70, 8 / 70, 24 / 70])
    twice = ranking.pairwise_tests({"x": runs, "y": runs}, paired=False)
    assert [row["p_holm"] for row in twice] == pytest.approx([12 / 70, 16 / 70, 48 / 70] * 2)
    assert [ranking.can_find_differences(4, count, False) for count in (1, 2)] == [True, False]


def test_rounding_makes_no_difference():
    runs = {"a": [0.1 + 0.2] * 30, "b": [0.3] * 30, "c": [0.3] * 30}
    assert ranking.pairwise_tests({"x": runs}, False)[0]["p"] == 1
    assert ranking.mean_ranks({"x": runs, "y": runs}) == (dict.fromkeys("abc", 2), None)


@pytest.mark.parametrize(("paired", "exact"), [(False, 2 / 20), (True, 2 / 8)])
def test_ties_do_not_make_three_runs_significant(paired, exact):
    (test,) = ranking.pairwise_tests({"x": {"a": [1] * 3, "b": [2] * 3}}, paired)
    assert test["p"] == pytest.approx(exact)


def p_value(first, second, paired):
    (test,) = ranking.pairwise_tests({"x": {"a": list(first), "b": list(second)}}, paired)
    return test["p"]


def enumerated(first, second, paired):
    """The p-value of whole numbers, from every way to share out the runs or the signs."""
    if paired:
        leads = (second - first)[first != second]
        ranks = stats.rankdata(abs(leads))
        sums = [ranks @ signs for signs in itertools.product([1, -1], repeat=len(leads))]
        return np.mean(np.abs(sums) >= abs(ranks @ np.sign(leads)))
    ranks = stats.rankdata([*first, *second])
    ranks -= ranks.mean()
    sums = [sum(chosen) for chosen in itertools.combinations(ranks, len(first))]
    return np.mean(np.abs(sums) >= abs(sums[0]))


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize(("unit", "offset"), [(1, 0), (0.1, 0), (0.1, 1e6 / 3), (1e-20 / 7, 0)])
def test_p_values_equal_a_full_enumeration_whatever_rounding_does(paired, unit, offset):
    random = np.random.default_rng(1)
    for _ in range(60):
        sizes, values = random.integers(1, 8, 2), random.choice([2, 3, 6, 40])
        first, second = (random.integers(0, values, size) for size in sizes[[0, 1 - paired]])
        costs = offset + first * unit, offset + (second + 7) * unit - 7 * unit
        expected = pytest.approx(enumerated(first, second, paired), rel=1e-12)
        assert p_value(*costs, paired) == expected
        assert p_value(*costs[::-1], paired) == expected


@pytest.mark.parametrize(
    ("runs", "misses", "expected"),
    [(10, (0, 5), 0.0325), (25, (7, 1), 0.0488), (26, (7, 1), 0.0496), (50, (7, 1), 0.0594)],
)
def test_runs_that_mostly_reach_the_optimum_are_judged_exactly(runs, misses, expected):
    first, second = ([427] * count + [426] * (runs - count) for count in misses)
    assert p_value(first, second, False) == pytest.approx(expected, abs=1e-4)


def test_costs_tie_on_both_sides_of_a_rounded_digit():
    cost = 1.000000000005
    below, above = [math.nextafter(cost, 0)] * 9, [math.nextafter(cost, 2)] * 9
    assert p_value(below, above, False) == p_value(below, above, True) == 1


def test_many_pairs_of_which_few_differ_are_judged_exactly():
    assert p_value([1] * 200, [2] * 5 + [1] * 195, True) == 2 / 32


def test_many_runs_get_the_normal_approximation_with_ties():
    first, second = np.random.default_rng(1).integers(0, 5, (2, 90))
    unpaired = stats.mannwhitneyu(first, second, method="asymptotic").pvalue
    paired = stats.wilcoxon((first - second)[first != second], method="approx").pvalue
    assert p_value(first / 10, second / 10, False) == pytest.approx(unpaired)
    assert p_value(first / 10, second / 10, True) == pytest.approx(paired)


@pytest.mark.parametrize("paired", [False, True])
def test_memory_grows_as_the_runs_do(paired):
    def peak(runs):
        costs = np.random.default_rng(1).random((2, runs))
        tracemalloc.start()
        p_value(*costs, paired)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(3000) < 15 * peak(300)
