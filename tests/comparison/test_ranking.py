"""The rank tests keep their stated rate, and find what is planted."""

import math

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
