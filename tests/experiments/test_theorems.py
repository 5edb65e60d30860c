"""The theorems and the open questions: their scenarios against exact values, and their verdicts."""

import math
from statistics import mean

import pytest

import acosim
from acosim._experiments.reproduce import PAPERS

from reports import FAILS, HOLDS, findings, table, verdicts
from support import grid, script

NAMES = [*PAPERS["theorems"], *PAPERS["outlook"]]


def records(name, runs=1, graph=None, **parameters):
    path = script(f"theorems/{name}")
    found = (acosim.run_script(path, graph, parameters=parameters, seed=s) for s in range(runs))
    return [row for result in found for row in result.records]


@pytest.mark.parametrize("name", NAMES)
def test_each_leaves_a_figure_its_data_and_no_refutation_from_few_runs(name, tmp_path):
    report = acosim.reproduce(name, tmp_path, size="quick", jobs=1)
    assert (tmp_path / f"{name}.png").stat().st_size > 10_000
    assert len(table(tmp_path / f"{name}.csv")) >= 3
    assert findings(report)
    assert FAILS not in verdicts(report, "" if name != "sharing-recovery" else "joins")


def test_one_iteration_finds_a_path_as_often_as_its_formulas_say():
    rows = records("recovery", 400, n=10, tau_min="1/n^2", ants="n^2/2", cap=1)
    assert mean(row["reach"] >= 1 for row in rows) == pytest.approx(1 - 0.99**50, abs=0.07)


def test_the_star_has_the_exact_sum_freezing_time_and_choices():
    (row,) = records("star", degree=3, rho=0.05, draws=20_000, changes=60)
    assert row["freezing"] == math.ceil(math.log(11) / -math.log(0.95))
    assert 13 / 12 <= row["sum"] + 1e-12 <= 14 / 12
    assert (row["reinforced"], row["other"]) == pytest.approx((11 / 13, 1 / 13), abs=0.01)


def test_two_ways_oscillate_as_the_thesiss_triangle_does():
    times = [row["iterations"] for row in records("oscillation", 300, n=10, ants=2)]
    assert mean(times) == pytest.approx(73.1, abs=10)  # by plain C
    (row,) = records("oscillation", n=10, ants=2, rho=1, count_wrong=True, cap=20_000)
    found = 1 - 0.95**2
    assert row["wrong"] == pytest.approx((1 - found) / (2 - found), abs=0.005)


def test_scaled_rungs_keep_the_shortest_paths():
    options = {"parameters": {"k": 4, "rungs": 0.25}, "seed": 1}
    result = acosim.run_script(script("theorems/ladder"), **options)
    assert result.simulation.arc_weight(8, 7) == result.simulation.arc_weight(7, 8) == 0.25
    assert result.records[-1]["steps"] == result.simulation.steps


def test_failures_close_links_and_count_what_follows():
    options = {"parameters": {"sharing": "joins", "tau_min": 0.1}, "seed": 1}
    result = acosim.run_script(script("theorems/failures"), grid(6), **options)
    (row,), sim = result.records, result.simulation
    assert (sum(sim.weights == math.inf), sim.count_shortest()) == (3, 35)
    assert row["settling_steps"] + 3 * row["recovery_steps"] == pytest.approx(sim.steps)


def test_enough_random_ants_find_the_exact_flights_and_no_cheaper():
    rows = records("flights", 20, legs=4, colony="random")
    assert {(row["exact"], row["excess"], row["in_time"]) for row in rows} == {(True, 0, True)}
    assert {row["extends"] for row in rows} == {True, False}


@pytest.mark.parametrize(
    ("power", "expected"), [(1, [HOLDS] * 2), (1.5, [FAILS, HOLDS]), (0.5, [HOLDS, FAILS])]
)
def test_each_bound_on_recovery_can_fail(tmp_path, plant, power, expected):
    def time(point, rng):
        floor = 1 / point["n"] ** 2 if isinstance(point["tau_min"], str) else point["tau_min"]
        return {"iterations": (point["n"] - 2) ** power / floor * rng.uniform(0.99, 1.01)}

    plant(time)
    assert verdicts(acosim.reproduce("recovery-bounds", tmp_path, size="quick"))[:2] == expected


@pytest.mark.parametrize(("chance", "expected"), [(1, HOLDS), (0.8, FAILS)])
def test_few_ants_must_nearly_always_stay_free(tmp_path, plant, chance, expected):
    plant(lambda point, rng: {"iterations": 9, "censored": bool(rng.random() < chance)})
    assert verdicts(acosim.reproduce("few-ants", tmp_path)) == [expected]


def test_no_failure_cuts_a_vertex_off():
    with pytest.raises(acosim.ScriptError, match="without cutting a vertex off"):
        records("failures", graph=acosim.Graph.from_arcs([(2, 1, 1), (1, 0, 1)]))
