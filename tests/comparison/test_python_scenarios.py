"""A Python function in the place of a Lua scenario, and a file of optima."""

import pytest

import acosim

from hooked import IN_LUA, Restated
from support import aco, sample

CITIES = acosim.generate("cities", n=12, seed=1)
TERMS = {"runs": 3, "evaluations": 400, "seed": 1, "jobs": 1}


def weather(sim):
    sim.set_environment("weights", magnitude=0.3, period=100)


def road_works(sim):
    sim.on_iteration(4, lambda: sim.set_arc_weight(0, sim.iteration // 4, 1))


def fog(sim):
    sim.set_noise("normal", sd=30)
    sim.offer(range(12))


TWINS = {
    weather: "SetEnvironment('weights', { magnitude = 0.3, period = 100 })",
    road_works: """SetCallback("OnIteration", 4, function()
        SetArcWeight(0, GetIteration() / 4, 1)
    end)""",
    fog: "SetNoise('normal', { sd = 30 }) Offer { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 }",
}


def outcome(comparison):
    return [{k: v for k, v in run.items() if "second" not in k} for run in comparison.runs]


@pytest.mark.parametrize("function", TWINS)
def test_a_function_and_its_lua_twin_give_the_same_comparison(function, file):
    algorithms, terms = ["as", Restated, "two-opt"], TERMS | {"rules": file("hooks.lua", IN_LUA)}
    in_python, in_lua, static = (
        acosim.compare(CITIES, algorithms, scenario=scenario, **terms)
        for scenario in (function, file("twin.lua", TWINS[function]), None)
    )
    assert outcome(in_python) == outcome(in_lua) != outcome(static)
    assert str(in_python) == str(in_lua)


def test_a_folder_refuses_another_function(tmp_path):
    acosim.compare(CITIES, "as", scenario=weather, output=tmp_path, **TERMS)
    acosim.compare(CITIES, "as,acs", scenario=weather, output=tmp_path, **TERMS)
    with pytest.raises(acosim.InputError, match="scenario"):
        acosim.compare(CITIES, "as", scenario=fog, output=tmp_path, **TERMS)


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda sim: sim.set_algorithm("acs"), "algorithm=as"),
        (lambda sim: sim.on_iteration(2, lambda: sim.configure(beta=1)), "beta=5"),
    ],
)
def test_a_function_that_belies_a_label_is_reported(function, said):
    with pytest.warns(acosim.InputWarning) as caught:
        acosim.compare(CITIES, "as:beta=5", scenario=function, **TERMS)
    assert any(f"did not keep to {said}" in str(each.message) for each in caught)


def test_a_rule_may_change_the_parameter_in_its_label():
    class Cooling(acosim.Rule):
        base = "as"

        def improve(self, tour):
            self.configure(beta=self.parameters["beta"] * 0.99)
            return tour

    found = acosim.compare(CITIES, [(Cooling, {"beta": 5})], **TERMS)
    assert "did not keep" not in str(found)


def test_an_error_in_the_function_names_its_line():
    with pytest.raises(acosim.AcoError, match=r"test_python_scenarios.py:\d+: ZeroDivision"):
        acosim.compare(CITIES, "as", scenario=lambda sim: 1 / 0, **TERMS)


def test_parameters_that_a_function_cannot_read_get_a_warning():
    with pytest.warns(acosim.InputWarning, match="never read the parameter 'magnitude'"):
        acosim.compare(CITIES, "as", scenario=weather, parameters={"magnitude": 1}, **TERMS)


def test_a_rule_that_overrides_its_label_from_the_start_is_reported():
    class Stubborn(acosim.Rule):
        base = "as"

        def start(self, pheromones):
            self.configure(beta=3)

    with pytest.warns(acosim.InputWarning, match="did not keep to beta=5: they ran with beta=3"):
        acosim.compare(CITIES, [(Stubborn, {"beta": 5})], **TERMS)


def waiting(sim):
    yield


@pytest.mark.parametrize(
    ("function", "message"), [(lambda sim: sim.run(50), "must not call run"), (waiting, "yield")]
)
def test_a_function_that_is_no_scenario_is_refused(function, message):
    with pytest.raises(acosim.AcoError, match=message):
        acosim.compare(CITIES, "as", scenario=function, **TERMS)


def test_a_function_that_sets_the_seed_gets_a_warning():
    with pytest.warns(acosim.InputWarning, match="set_seed overrides"):
        acosim.compare(CITIES, "as", scenario=lambda sim: sim.set_seed(4), **TERMS)


def test_runs_with_random_costs_are_judged_each_on_its_own_problem():
    def priced(sim):
        price = 10 ** (sim.seed % 5)
        sim.set_cost_function(lambda tour: price * CITIES.length(tour))

    found = acosim.compare(CITIES, "as,acs", scenario=priced, **TERMS)
    assert len({run["seed"] % 5 for run in found.runs}) > 1
    assert max(run["gap"] for run in found.runs) < 20


def test_an_offer_after_the_last_iteration_counts():
    best = acosim.solve(CITIES, seed=1)

    def helping(sim):
        sim.on_iteration(20, lambda: sim.offer(best.tour))

    found = acosim.compare(CITIES, "as:alpha=0:beta=0", scenario=helping, **TERMS)
    assert [run["cost"] for run in found.runs] == pytest.approx([best.cost] * 3)


# ---- Optima ----


def optima_of(comparison):
    return [run["cost"] / (1 + run["gap"] / 100) for run in comparison.runs]


@pytest.mark.parametrize(
    "text",
    [
        "other : 5\nsmall : 1000\nlarge : 2000 (optimal, proven)\n",
        "\ufeffname,optimum\r\nsmall,1000\r\nlarge,2e3\r\n",
        '# known\n"small.tsp" 1000.0\n\nlarge\t2000 # by hand\nsmall=1000',
    ],
)
def test_a_file_gives_the_optima(text, file):
    terms = TERMS | {"runs": 1, "optima": file("optima.txt", text)}
    found = acosim.compare({"small": CITIES, "large": CITIES}, "as", **terms)
    assert optima_of(found) == pytest.approx([1000, 2000])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("other 5", "no line begins with the name of an instance: small"),
        ("small 51 426", ":1: expected a name and one number"),
        ("small : 1,000", ":1: expected a name and one number"),
        ("small : [100,200]", ":1: expected a name and one number"),
        ("small 426,5", ":1: expected a name and one number"),
        ("small;7.542", ":1: the point in 7.542 may mark thousands"),
        ("small.2 500", "no line begins with"),
        ("\nsmall", ":2: expected a name and one number"),
        ("small 1\nsmall 2", ":2: small already has the optimum 1"),
    ],
)
def test_an_unclear_file_of_optima_is_refused(text, message, file):
    with pytest.raises(acosim.InputError, match=message):
        acosim.compare({"small": CITIES}, "as", optima=file("optima.txt", text), **TERMS)


def test_the_command_takes_the_file_and_an_option_prevails(file, tmp_path):
    words = "compare", sample("germany50_cities.csv"), "--algorithms", "mmas", "--runs", 2
    words += "--evaluations", 500, "--seed", 1, "--optima", file("a.txt", "germany50_cities 2000")
    assert "103.5" in aco(*words, "-o", tmp_path / "a").stdout
    assert "1.76" in aco(*words, "--optimum", "germany50_cities=4000", "-o", tmp_path / "b").stdout
