"""The bundled scenarios, each by itself."""

import math
import re

import pytest

import acosim
from acosim._sweeps.statistics import estimates

from support import ENGINES, graph_of, sample, script

# Mean, standard deviation and runs of an independent implementation in plain C, by (n, ants).
RECOVERY = {(25, 1): (1851, 304, 5000), (25, 2): (1125, 158, 5000), (25, 4): (738, 86, 5000)}
OSCILLATION = {
    (10, 2): (73.1, 52, 20000),
    (10, 3): (267.6, 239, 20000),
    (20, 2): (253.1, 181, 20000),
}


def agrees(rows, reference):
    mean, deviation, runs = reference
    ours = estimates(rows, "iterations")[()]
    return abs(ours.mean - mean) < 3.5 * deviation * math.sqrt(1 / runs + 1 / ours.runs)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("name", "references"), [("exp1", RECOVERY), ("exp2", OSCILLATION)])
def test_means_equal_those_of_plain_c(engine, name, references):
    for (n, ants), reference in references.items():
        rows = acosim.sweep(
            script(name), {"n": n, "ants": ants}, runs=300, seed=1, engine=engine, jobs=1
        )
        assert agrees(rows, reference)


def test_a_planted_bias_moves_the_mean_out_of_agreement():
    rows = acosim.sweep(script("exp1"), {"n": 25, "ants": 4, "rho": 1 / 28}, runs=300, seed=1)
    assert not agrees(rows, RECOVERY[25, 4])


def test_a_capped_run_is_censored():
    result = acosim.run_script(script("exp2"), parameters={"ants": 8, "n": 50, "cap": 100})
    assert result.records == [{"censored": True, "iterations": 100}]


def run(name, graph=None, lua="5.1", **parameters):
    return acosim.run_script(script(name), graph, seed=1, lua=lua, parameters=parameters)


def column(result, name):
    return [row[name] for row in result.records if name in row]


@pytest.mark.parametrize("lua", ["5.1", "5.4"])
class TestEveryScenarioRunsAlone:
    @pytest.mark.parametrize(
        ("name", "least", "most"), [("exp1", 900, 3500), ("exp2", 15, 700), ("shortcut", 50, 700)]
    )
    def test_waiting_times(self, lua, name, least, most):
        (row,) = run(name, lua=lua).records
        assert row["censored"] is False
        assert least < row["iterations"] < most

    def test_ladder(self, lua):
        rows = run("exp3", lua=lua).records
        last = rows[-50:]
        assert len(rows) == 4 * 15 * 50
        assert [(row["iteration"], row["column"]) for row in last] == [
            (12120, i) for i in range(1, 51)
        ]
        assert last[0]["paths"] == 2 * sum(row["correct"] for row in last)
        assert (last[0]["correct"], last[-1]["correct"]) == (1, 0)

    def test_iteration_best(self, lua):
        assert run("iteration_best", lua=lua).records == [{"solved": True}]
        assert run("iteration_best", lua=lua, cap=5).records == [{"solved": False}]

    def test_triangles(self, lua):
        rows = run("triangles", lua=lua).records
        assert rows == [{"switched": i, "followed": True} for i in range(1, 11)]

    def test_link_failure(self, lua, capsys):
        run("link_failure", sample("germany50.wf"), lua)
        settled = r"49 of 49 paths shortest\n"
        story = rf"{settled}Settled\. The link from \w+ to Frankfurt fails\..*{settled}Recovered"
        assert re.search(story, capsys.readouterr().out, re.DOTALL)

    def test_link_failure_says_if_it_leaves_no_way(self, lua, capsys):
        run("link_failure", graph_of({(1, 0): 1, (2, 1): 1}), lua)
        assert "That cuts 1 off" in capsys.readouterr().out

    def test_rush_hour(self, lua):
        result = run("rush_hour", sample("germany50.wf"), lua)
        shortest = column(result, "shortest")
        assert column(result, "iteration") == list(range(20, 801, 20))
        assert shortest[0] < 0.9 < shortest[9] <= 1

    def test_compare_algorithms(self, lua):
        result = run("compare_algorithms", sample("germany50.wf"), lua)
        assert column(result, "event") == ["start", "link failure", "rush hour", "back to normal"]
        assert column(result, "ants") == list(range(98, 4 * 4900 + 1, 98))
        assert min(column(result, "excess")) == pytest.approx(0, abs=1e-9)

    def test_compare_algorithms_passes_a_circle_of_weight_0(self, lua):
        arcs = {(1, 2): 0, (2, 1): 0, (2, 3): 1, (3, 0): 1, (2, 4): 2, (4, 0): 2}
        result = run("compare_algorithms", graph_of(arcs), lua, source="1", phase=98)
        assert len(column(result, "event")) == 4
        assert list(result.simulation.path(1)) == [1, 2, 3, 0]

    def test_compare_algorithms_refuses_a_source_that_is_cut_off(self, lua):
        with pytest.raises(acosim.ScriptError, match="at the link failure, the source's distance"):
            run("compare_algorithms", graph_of({(1, 0): 1, (2, 1): 1}), lua, source="2")

    def test_ceas_failure(self, lua):
        result = run("papers/ceas_failure", sample("germany50.wf"), lua, cap=200_000)
        (row,), sim = result.records, result.simulation
        assert (row["settled"], row["censored"]) == (True, False)
        assert row["link"] == "Magdeburg to Braunschweig"
        assert row["time"] == 10 * row["ants"] == 10 * (sim.iteration - 20_000)
        assert 0 < row["lost"] < row["ants"] < row["hops"] < sim.steps

    def test_ceas_failure_waits_for_the_ants_and_not_for_the_stored_path(self, lua):
        graph = graph_of({(1, 0): 10, (1, 2): 10, (2, 0): 10})
        options = {"source": "1", "settle": 5000}
        result = run("papers/ceas_failure", graph, lua, cap=50, **options)
        assert result.simulation.is_shortest()
        assert (column(result, "censored"), column(result, "ants")) == ([True], [50])
        (row,) = run("papers/ceas_failure", graph, lua, **options).records
        assert not row["censored"]
        assert row["ants"] == pytest.approx(100, abs=3)  # the window, as only one way is left

    def test_ceas_failure_refuses_what_it_cannot_time(self, lua):
        graph = graph_of({(1, 0): 1})
        with pytest.raises(acosim.ScriptError, match="cuts the source off"):
            run("papers/ceas_failure", graph, lua, source="1", settle=10)
        with pytest.raises(acosim.ScriptError, match="interval must be above 0"):
            run("papers/ceas_failure", graph, lua, source="1", interval=0)

    def test_closed_road(self, lua, capsys):
        run("closed_road", sample("germany50_cities.csv"), lua)
        story = (
            r"iteration 50: length (.+)\nThe road from .+ closes\.\niteration 100: length (.+)\n"
        )
        before, after = map(float, re.fullmatch(story, capsys.readouterr().out).groups())
        assert 4000 < before < after < 4500


def test_many_ants_are_given_time_to_freeze_their_paths():
    assert run("iteration_best", n=40, ants=1000, rho=0.2).records == [{"solved": True}]


TOURS = {"candidates": 0, "local_search": "none", "focus": 0}
RULES = TOURS | {"ants": 20, "beta": 2, "candidates": 20}
EIGENANT = {"ants": 1, "rho": 0.1, "q": 2}
CEAS = {"rho": 0.01, "explorers": 100, "explorer_share": 0.01}
THESIS = {"ants": 1, "rho": 1 / 25, "tau_min": 1 / 50, "tau_max": 49 / 50, "best_so_far": True}
THESIS |= {"starts": "all", "reevaluate": True, "accept_ties": False, "sharing": "none"}
KUMAR = TOURS | {"ants": 30, "alpha": 1, "rho": 0.1, "xi": 0.1, "q0": 0.7}
KUMAR |= {"bound_factor": 2, "bound_power": 2}
KUMAR |= {"entropy_a": 0.86, "entropy_b": 0.7, "entropy_c": 0.62}
CITIES = sample("germany50_cities.csv")
FORK = acosim.Graph.from_arcs([(1, 0, 1), (2, 0, 2), (3, 1, 1), (3, 2, 3)])
# fmt: off
STATED = [
    ("exp1", None, {}, THESIS),
    ("papers/eigenant", FORK, {"alpha": 1.4}, EIGENANT | {"alpha": 1.4}),
    ("papers/eigenant", FORK, {}, EIGENANT | {"alpha1": 1, "alpha2": 1}),
    ("papers/two_paths", None, {},
     EIGENANT | {"rho": 0.01, "q": 1, "alpha1": 1.8, "alpha2": 0.9}),
    ("papers/temperature", None, {},
     CEAS | {"ants": 1, "memory": 0.95, "approximation": "exact", "elite": False}),
    ("papers/ceas_tours", CITIES, {},
     CEAS | TOURS | {"ants": 1000, "memory": 0.998, "approximation": "linear", "elite": True}),
    ("papers/ceas_failure", sample("germany50.wf"), {},
     CEAS | {"ants": 1, "memory": 0.998, "approximation": "linear", "elite": True,
             "explorers": 2000, "interval": 10, "dead_ends": "abandon", "local_search": "none"}),
    ("papers/entropy_acs", CITIES, {}, KUMAR | {"adaptive": True, "beta": 5}),
    ("papers/entropy_acs", CITIES, {"beta": 3}, KUMAR | {"adaptive": False, "beta": 3}),
    ("papers/rules", CITIES, {"rule": "as"}, RULES | {"alpha": 1, "rho": 0.5}),
    ("papers/rules", CITIES, {"rule": "sga"}, RULES | {"step": 1, "standardise": False}),
    ("papers/rules", CITIES, {"rule": "cross-entropy, 5 steps"},
     RULES | {"alpha": 1, "rho": 0.1, "quantile": 0.1, "steps": 5, "step": 1}),
]
# fmt: on


@pytest.mark.parametrize(("name", "graph", "parameters", "settings"), STATED)
def test_a_papers_script_runs_with_the_papers_settings(name, graph, parameters, settings):
    result = acosim.run_script(script(name), graph, seed=1, parameters=parameters, iterations=1)
    ran = result.simulation.parameters
    unaided = {"dead_ends": "abandon", "local_search": "none", "interval": 0}
    assert ran == pytest.approx({k: v for k, v in unaided.items() if k in ran} | settings)


@pytest.mark.parametrize(("reevaluate", "share"), [(True, 0.7), (False, 1)])
def test_noisy_routes(reevaluate, share):
    assert column(run("noisy_routes", reevaluate=reevaluate), "risky") == [
        pytest.approx(share, abs=0.02)
    ]


def test_travel_times_disturb_the_colony_in_the_rush_hours(file):
    shares = column(run("travel_times", sample("germany50.wf"), per_hour=40), "shortest")
    assert len(shares) == 24
    assert shares[7] < shares[6] > 0.95
    with pytest.raises(acosim.ScriptError, match=r"t.csv:2: expected an hour"):
        run(
            "travel_times",
            sample("germany50.wf"),
            times=str(file("t.csv", "hour,from,to,minutes\n24,a,b,1")),
        )


@pytest.mark.parametrize("change", ["weights", "cities", "relabel"])
def test_on_a_dynamic_tour_what_was_learnt_beats_starting_again(change):
    def performance(algorithm):
        rules = [script("rules/elitist_immigrants"), script("rules/top_three")]
        parameters = {"algorithm": algorithm, "change": change, "changes": 20, "magnitude": 0.05}
        tsp = acosim.generate("cities", n=60, seed=1)
        (row,) = acosim.run_script(
            script("dynamic_tsp"), tsp, parameters=parameters, rules=rules, seed=1
        ).records
        assert row["best_before_change"] < row["offline_performance"]
        return row["offline_performance"]

    assert max(map(performance, ["mmas", "p-aco", "immigrants"])) < performance("restart")
    assert performance("top-three") < 1.1 * performance("restart")
