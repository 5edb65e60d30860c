"""The rules of a verdict, on synthetic data."""

import math

import numpy as np
import pytest
from scipy import stats

from acosim._experiments import verdicts
from acosim._experiments.report import Finding, Heading, Quote, markdown
from acosim._experiments.verdicts import Interval, Verdict, all_of, any_of, unanimous
from acosim._sweeps.statistics import sample

HOLDS, FAILS, OPEN = Verdict.HOLDS, Verdict.FAILS, Verdict.INCONCLUSIVE
SIZES = (25, 50, 100, 200)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def ends(interval):
    return interval.low, interval.high


def censored(values):
    estimate = sample(values[1:])
    estimate.add(values[0], censored=True)
    return estimate


@pytest.mark.parametrize(
    ("low", "high", "above", "below", "within"),
    [
        (1.1, 1.9, HOLDS, HOLDS, HOLDS),
        (0.9, 1.9, OPEN, HOLDS, OPEN),
        (1, 2, OPEN, OPEN, OPEN),
        (0.1, 0.9, FAILS, HOLDS, FAILS),
        (2.1, math.inf, HOLDS, FAILS, FAILS),
        (-math.inf, math.inf, OPEN, OPEN, OPEN),
        (math.nan, math.nan, OPEN, OPEN, OPEN),
    ],
)
def test_a_verdict_needs_the_whole_interval_on_one_side(low, high, above, below, within):
    interval = Interval(low, low, high)
    assert (interval.above(1), interval.below(2), interval.within(1, 2)) == (above, below, within)


@pytest.mark.parametrize(
    ("parts", "every", "some", "agreed"),
    [
        ([HOLDS, HOLDS], HOLDS, HOLDS, HOLDS),
        ([HOLDS, OPEN], OPEN, HOLDS, OPEN),
        ([HOLDS, FAILS], FAILS, HOLDS, OPEN),
        ([OPEN, FAILS], FAILS, OPEN, OPEN),
        ([FAILS, FAILS], FAILS, FAILS, FAILS),
        ([], OPEN, OPEN, OPEN),
    ],
)
def test_verdicts_combine(parts, every, some, agreed):
    assert (all_of(parts), any_of(parts), unanimous(parts)) == (every, some, agreed)


@pytest.mark.parametrize("among", [1, 7])
def test_intervals_equal_scipys(rng, among):
    level = 1 - 0.01 / among
    a, b = rng.normal(3, 1, 8), rng.normal(5, 4, 15)
    student = stats.ttest_1samp(a, 0).confidence_interval(level)
    welch = stats.ttest_ind(a, b, equal_var=False).confidence_interval(level)
    assert ends(verdicts.mean(sample(a), among)) == pytest.approx(student)
    assert ends(verdicts.difference(sample(a), sample(b), among)) == pytest.approx(welch)
    for hits in (0, 1, 13, 20):
        exact = stats.binomtest(hits, 20).proportion_ci(level)
        assert ends(verdicts.share(sample(np.arange(20) < hits), among)) == pytest.approx(exact)


def times(rng, mean, runs):
    """Skewed, as waiting times are."""
    return sample(rng.gamma(4, mean / 4, runs))


TRUTHS = {
    "mean": (7, lambda rng, runs: verdicts.mean(times(rng, 7, runs))),
    "difference": (
        5,
        lambda rng, runs: verdicts.difference(times(rng, 25, runs), times(rng, 20, runs)),
    ),
    "ratio": (3, lambda rng, runs: verdicts.ratio(times(rng, 6, runs), times(rng, 2, runs))),
    "exponent": (
        2,
        lambda rng, runs: verdicts.exponent({n: times(rng, n**2, runs) for n in SIZES}),
    ),
    "share": (0.95, lambda rng, runs: verdicts.share(sample(rng.random(runs) < 0.95))),
    "fractions": (0.9, lambda rng, runs: verdicts.share(sample(rng.beta(0.9, 0.1, runs)))),
}


@pytest.mark.parametrize("runs", [2, 5, 30])
@pytest.mark.parametrize("kind", TRUTHS)
def test_a_claim_on_the_edge_of_the_truth_seldom_gets_a_verdict(rng, kind, runs):
    truth, measure = TRUTHS[kind]
    assert sum(measure(rng, runs).above(truth) is not OPEN for _ in range(400)) <= 12


@pytest.mark.parametrize("kind", TRUTHS)
def test_fewer_runs_lose_a_planted_effect_and_never_reverse_it(rng, kind):
    truth, measure = TRUTHS[kind]
    bound = truth * (0.4 if kind == "difference" else 0.85)
    found = {
        runs: {measure(rng, runs).above(bound) for _ in range(30)} for runs in (1, 3, 5, 20, 1000)
    }
    assert found[1] == found[3] == {OPEN}
    assert FAILS not in found[5] | found[20]
    assert found[1000] == {HOLDS}


def test_the_lowest_of_five_equal_means_is_seldom_called_better_or_worse(rng):
    def judged(advantage):
        ours, *others = (sample(rng.normal(shift, 1, 10)) for shift in (-advantage, 0, 0, 0, 0))
        return all_of(verdicts.difference(other, ours, 4).above(0) for other in others)

    assert sum(judged(0) is not OPEN for _ in range(500)) <= 6
    assert [judged(3), judged(-3)] == [HOLDS, FAILS]


def test_no_difference_needs_an_interval_inside_the_margin(rng):
    def same(shift, runs):
        first, second = (sample(rng.normal(centre, 1, runs)) for centre in (0, shift))
        return verdicts.difference(first, second).within(-0.5, 0.5)

    assert [same(0, 6), same(0, 500), same(1, 500)] == [OPEN, HOLDS, FAILS]


def test_runs_that_happen_to_agree_are_no_certainty():
    same, rounded = sample([3] * 6), sample([0.3, 0.1 + 0.2] * 3)
    assert verdicts.mean(same).above(0) is OPEN
    assert verdicts.mean(rounded).above(0) is OPEN
    assert verdicts.difference(same, sample([2] * 6)).above(0) is OPEN
    assert verdicts.share(sample([True] * 100)).above(verdicts.LIKELY) is OPEN
    assert verdicts.share(sample([True] * 110)).above(verdicts.LIKELY) is HOLDS


def test_runs_that_agree_are_given_the_spread_of_the_others():
    varied = sample([10, 12, 14, 16, 18, 20])
    alone, beside = verdicts.mean(varied), verdicts.difference(varied, sample([3] * 6))
    assert beside.high - beside.low == pytest.approx(math.sqrt(2) * (alone.high - alone.low))


def test_a_censored_mean_is_only_a_lower_bound():
    low, high = [10, 11, 12, 13, 14], [100, 101, 102, 103, 104]
    bound = verdicts.mean(censored(low))
    assert (bound.above(5), bound.below(5), bound.below(1000)) == (HOLDS, FAILS, OPEN)
    for compare in (verdicts.difference, verdicts.ratio):
        assert compare(censored(high), sample(low)).above(2) is HOLDS
        assert compare(sample(high), censored(low)).above(2) is OPEN
        assert compare(censored(high), censored(low)).within(2, 1000) is OPEN
    growth = verdicts.exponent({1: sample(low), 10: censored(high)})
    assert (growth.above(0.5), growth.below(2)) == (HOLDS, OPEN)


def test_an_infinite_cost_gives_no_interval():
    assert verdicts.mean(sample([1, 2, 3, 4, math.inf])).below(10) is OPEN


def test_runs_that_give_nan_are_not_passed_over():
    lost = [math.nan] * 50
    assert verdicts.mean(sample([10, 11, 12, 13, 14, *lost])).above(0) is OPEN
    assert verdicts.share(sample([1] * 110 + lost)).above(verdicts.LIKELY) is OPEN


def test_an_interval_shows_its_open_ends():
    shown = [Interval(2, 1, 3), Interval(2, 1), Interval(2, high=3), Interval(2)]
    assert [f"{x:.0f}" for x in shown] == ["2 (1 to 3)", "2 (≥ 1)", "2 (≤ 3)", "2 (no interval)"]


@pytest.mark.parametrize(("evidence", "cell"), [(HOLDS, "holds"), (FAILS, "**does not hold**")])
def test_a_caveat_withholds_the_verdict_and_says_why(evidence, cell):
    finding = Finding(Quote("it is fast", "table 1"), "Under 3", "2", evidence)
    lines = markdown([Heading("", ""), finding, finding._replace(caveat="too short")], "Doe 1999")
    assert lines[-3:-1] == [
        f"| “it is fast” (Doe 1999, table 1) | Under 3 | 2 | {cell} |",
        "| “it is fast” (Doe 1999, table 1) | Under 3 | 2. No verdict: too short | inconclusive |",
    ]
