"""`base`, `choose`, `improve`, `Configure` and `Offer` in scripts."""

import pytest

import acosim

from hooked import IN_LUA

CITIES = acosim.generate("cities", n=8, seed=1)


def defined(fields):
    return f"DefineAlgorithm('mine', {{ {fields} }}) SetAlgorithm('mine')\n"


def test_choose_gets_the_ant_and_its_options(lua):
    choose = """base = "acs", parameters = { ants = 2 },
        choose = function(ant, options, pheromones, heuristics, p)
            local at = ant.vertices[#ant.vertices]
            assert(#ant.vertices + #options == 8 and p.q0 == 0.9)
            assert(math.abs(heuristics[1] * GetArcWeight(at, options[1]) - 1) < 1e-9)
            assert(math.abs(pheromones[1] / GetPheromoneValue(at, options[1]) - 1) < 1e-9)
            io.write(ant.number)
            return options[1]
        end"""
    assert lua(defined(choose), CITIES, iterations=1) == "0" * 7 + "1" * 7


def test_improve_works_on_a_problem_that_the_script_defines(lua):
    source = """DefineProblem("permutation", { n = 4, cost = function(x) return x[1] - x[4] end })
        SetCallback("OnFinish", function() print(GetCost(), unpack(GetSolution())) end)
        unpack = unpack or table.unpack"""
    improve = "base = 'mmas', improve = function(x) table.sort(x) return x end"
    assert lua(defined(improve) + source, None, iterations=1).split()[1:] == [*"0123"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("choose = print", "choose needs a base"),
        ("update = print, improve = print", "improve needs a base"),
        ("base = 'asc'", "base must be .*'asc'"),
        ("base = 3", "base must be"),
        ("base = 'as', improve = 3", "for 'improve', function"),
        ("base = 'as', chose = print", "no 'chose'.*choose"),
        ("base = 'as', choose = function() end", r"test.lua:1: in choose, .*options .*, not None"),
        ("base = 'as', choose = function() return 9 end", "one of the options"),
        ("base = 'as', improve = function() end", r"test.lua:1: in improve, .*must be a list"),
        ("base = 'as', improve = function() return { 1, 2 } end", "city 0 not at all"),
        ("base = 'as', improve = function() return { a = 1 } end", "must be a whole number"),
        ("base = 'as', improve = function()\nerror('oops') end", "test.lua:2: oops"),
        ("base = 'as', improve = function(t) Evaporate(0.5) return t end", "not change"),
        ("base = 'as', choose = function() SetAlgorithm('acs') end", "not change"),
    ],
)
def test_a_wrong_definition_or_result_is_refused(lua, fields, message):
    with pytest.raises(acosim.AcoError, match=message):
        lua(defined(fields), CITIES, iterations=2)


@pytest.mark.parametrize(
    "hook",
    [
        "update = function(_, p) change(p) end",
        "choose = function(_, options, _, _, p) change(p) return options[1] end",
        "improve = function(tour, p) change(p) return tour end",
    ],
)
def test_a_hook_configures_the_next_iteration(lua, hook):
    source = """SetCallback("OnIteration", 1, function() print(#GetAnts(), GetSetting("ants")) end)
        function change(p)
            Configure { ants = 3, beta = 5, mood = 2 }
            assert(p.beta == 5 and p.mood == 2)
        end"""
    fields = f"base = 'as', parameters = {{ mood = 1 }}, {hook}"
    assert lua(defined(fields) + source, CITIES, iterations=2).split() == ["20", "3", "3", "3"]


def test_a_label_gives_the_first_value_of_what_a_rule_changes_itself(lua):
    rule = defined("base = 'as', update = function(_, p) Configure { beta = p.beta + 1 } end")
    finish = "SetCallback('OnFinish', function() io.write(GetSetting('beta') + 0.5) end)"
    assert lua(rule + finish, CITIES, iterations=3, parameters={"beta": 10}) == "13.5"
    callback = "SetCallback('OnIteration', 1, function() Configure { beta = 1 } end)"
    with pytest.raises(acosim.ScriptError, match="would undo the parameter beta=10"):
        lua(rule + callback, CITIES, iterations=3, parameters={"beta": 10})


def test_configure_makes_the_run_of_python(lua):
    source = """SetAlgorithm("acs") Configure { xi = 0.3 }
        SetCallback("OnIteration", 2, function() Configure { beta = GetIteration(), q0 = 0.2 } end)
        SetCallback("OnFinish", function() print(("%.17g"):format(GetPheromoneValue(1, 2))) end)"""
    sim = acosim.Simulation(CITIES, "acs", xi=0.3, seed=1)
    sim.on_iteration(2, lambda: sim.configure(beta=sim.iteration, q0=0.2))
    sim.run(9)
    assert float(lua(source, CITIES, iterations=9)) == sim.pheromone(1, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("Configure { candidates = 3 }", "not candidates"),
        ("Configure { bta = 3 }", "bta has no meaning"),
        ("Configure { beta = -1 }", "beta must be"),
        ("Configure(3)", "table expected"),
        ("Offer { 0, 1, 2 }", "city 3 not at all"),
        ("Offer()", "list of vertices expected"),
    ],
)
def test_a_wrong_call_is_refused(lua, call, message):
    with pytest.raises(acosim.ScriptError, match=rf"test.lua:1: .*{message}"):
        lua(f"SetCallback('OnIteration', 1, function() {call} end)", CITIES, iterations=1)


def test_an_offer_in_the_body_outlasts_a_parameter_that_sets_the_algorithm(lua):
    source = """print(Offer { 0, 1, 2, 3, 4, 5, 6, 7 }, Offer(GetBest()))
        SetCallback("OnFinish", function() print(GetAlgorithm(), table.concat(GetTour())) end)"""
    printed = lua(source, CITIES, iterations=0, parameters={"algorithm": "acs"})
    assert printed.split() == ["true", "false", "acs", "01234567"]


def test_improve_may_return_a_stored_solution(lua):
    improve = defined("base = 'as', improve = function(tour) return GetBest() or tour end")
    finish = "SetCallback('OnFinish', function() print(GetAnts()[20].cost == GetCost()) end)"
    assert lua(improve + finish, CITIES, iterations=2) == "true\n"


def test_a_rule_file_serves_a_scenario(lua, file):
    source = "SetCallback('OnFinish', function() print(('%.17g'):format(GetCost())) end)"
    path, larger = file("hooks.lua", IN_LUA), acosim.generate("cities", n=20, seed=1)
    printed = lua(source, larger, rules=path, algorithm="two-opt", iterations=1)
    alone = acosim.solve(larger, acosim.read_rules(path)["two-opt"], iterations=1, seed=1)
    assert float(printed) == alone.cost
