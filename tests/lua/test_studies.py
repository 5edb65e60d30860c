"""A script's own rules, noise, changes and callbacks."""

import copy

import pytest

import acosim
from acosim import InputError, ScriptError

from support import grid

CITIES = acosim.generate("cities", n=8, seed=1)
STOP = " StopSimulation()"


def rule(update, more=""):
    return f"""DefineAlgorithm("mine", {{ parameters = {{ ants = 4, gain = 2 }}, {more}
        update = function(ants, p)
            {update}
        end }})
    """


def test_a_rule_sees_its_ants_best_first_and_may_keep_them(lua):
    update = """
        kept, first = kept or ants[1], first or table.concat(ants[1].vertices, " ")
        late = late or ants[2]
        for i = 2, #ants do assert(ants[i - 1].cost <= ants[i].cost) end
        assert(#ants == p.ants and GetBest().cost == GetCost() and GetCost() < ants[1].cost + 1e-9)
        Evaporate(1) Deposit(kept, p.gain)
    """
    finish = """SetCallback("OnFinish", function()
        local v, length = late.vertices, 0
        for i = 1, #v do length = length + GetArcWeight(v[i], v[i % #v + 1]) end
        print(math.abs(length - late.cost) < 1e-9, first == table.concat(kept.vertices, " "))
        print(("%g"):format(GetPheromoneValue(kept.vertices[8], kept.vertices[1])))
    end)"""
    printed = lua(
        rule(update) + finish, CITIES, algorithm="mine", iterations=9, parameters={"gain": 7}
    )
    assert printed == "true\ttrue\n7\n"


@pytest.mark.parametrize("choose", ["SetAlgorithm('mine')", "GetCost() SetAlgorithm('mine')", ""])
def test_start_runs_before_anything_sees_the_colony_and_on_change_after_a_change(lua, choose):
    hooks = """start = function(p) print("start") FillPheromones(p.gain) end,
        on_change = function() print("change", GetIteration()) end,"""
    source = f"""{rule("", hooks)} {choose}
        coroutine.wrap(function() SetPheromoneValue(0, 1, 5) end)()
        print(GetPheromoneValue(0, 1) == 5, GetPheromoneValue(0, 2) == 2)
        SetCallback("OnIteration", 2, function() SetArcWeight(0, 1, 3) end)
    """
    printed = lua(source, CITIES, iterations=5, algorithm=None if choose else "mine")
    assert printed == "start\ntrue\ttrue\nchange\t2\n"


def test_start_runs_though_the_body_needs_no_colony(lua):
    assert (
        lua(
            rule("print(1)", "start = function() print(0) end,"),
            CITIES,
            algorithm="mine",
            iterations=1,
        )
        == "0\n1\n"
    )


@pytest.mark.parametrize(
    ("update", "message"),
    [
        ("local x = nil + 1", "arithmetic"),
        ("Deposit(ants[1], 0/0)", "bad argument #2 to 'Deposit'"),
        ("Deposit(ants[1], -5)", "Deposit: a pheromone cannot be negative"),
        ("Deposit(ants[9], 1)", "solution or list of vertices expected, got nil"),
        ("Deposit({1, 99}, 1)", "vertex from 0 to 7 expected, got 99"),
        ("FillPheromones(-1)", "cannot be negative"),
        ("ClampPheromones(2, 1)", "the upper bound must be"),
        ("Evaporate(p.rate)", "bad argument #1 to 'Evaporate'"),
    ],
)
def test_an_error_in_a_rule_shows_its_line(lua, update, message):
    with pytest.raises(ScriptError, match=f"test.lua:3: .*{message}"):
        lua(rule(update), CITIES, algorithm="mine", iterations=2)


def test_after_an_error_in_a_file_of_rules_the_simulation_goes_on(file):
    mine = acosim.read_rules(file("a.lua", rule("assert(p.gain > 2, 'low')")))["mine"]
    sim = acosim.Simulation(CITIES, mine)
    with pytest.raises(ScriptError, match=r"a.lua:3: low"):
        sim.run(5)
    sim.configure(gain=3)
    assert (sim.run(5), sim.iteration) == ("limit", 6)
    with pytest.raises(InputError, match="written in Lua"):
        copy.copy(sim)


@pytest.mark.parametrize(
    "source", [rule("") + "SetAlgorithm('mine')", "SetCostFunction(function() return 1 end)"]
)
def test_a_simulation_does_not_go_on_in_silence_without_its_scripts_functions(file, source):
    sim = acosim.run_script(file("a.lua", source), CITIES, iterations=1).simulation
    with pytest.raises(ScriptError, match="has ended"):
        sim.run(1)
    sim.set_cost_function(None)
    sim.set_algorithm("as")
    assert sim.run(1) == "limit"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("DefineAlgorithm('a', {})", "for 'update', function expected, got nil"),
        ("DefineAlgorithm('a', {update = print, onchange = print})", "did you mean 'on_change'"),
        ("DefineAlgorithm('a', {update = print, parameters = {ants = 0}})", "ants must be"),
        ("GetCost() DefineAlgorithm('mmas', {update = print})", "in use already"),
        ("SetHeuristic(function() return -1 end)", r"the value for \(0, 1\) must be from 0"),
        ("SetNoise('normal', {sd = 'x'})", "sd must be a number"),
        ("SetEnvironment('weights', {magnitude = 0.1, perod = 3})", "not perod"),
        ("AddCallback('OnFinish')", "function expected"),
        ("RemoveCallback(7)", "no callback has the handle 7"),
        ("MoveCity(1, 2)", "bad argument #3 to 'MoveCity'"),
        ("SetCostFunction(function() end)", "must return a number, not nil"),
        ("SetCostFunction(function() SetArcWeight(0, 1, 2) end)", "may read the simulation"),
        ("GenerateGraph('grid', {n = 3})", "grid needs width"),
    ],
)
def test_a_slip_is_named_with_its_line(lua, source, message):
    with pytest.raises(ScriptError, match=f"test.lua:1: .*{message}"):
        lua(source, CITIES, iterations=1)


def test_a_heuristic_steers_the_ants(lua):
    source = """
        SetHeuristic(function(tail, head, weight) return head == tail + 1 and weight or 0 end)
        SetCallback("OnFinish", function()
            print(table.concat(GetAnts()[20].vertices, " "))
        end)"""
    assert lua(source, CITIES.open(0), algorithm="as", iterations=1) == "0 1 2 3 4 5 6 7\n"


def test_a_cost_function_gets_each_complete_walk(lua):
    source = """SetCostFunction(function(path) return -#path end) StopWhen("cost", -9)
        SetCallback("OnFinish", function() print(#GetPath(), GetSeenCost() == -9) end)"""
    assert lua(source, grid(3), source=8, starts="source") == "9\ttrue\n"


def test_a_graph_changes_under_the_script(lua, tmp_path):
    source = f"""
        GenerateGraph("grid", {{width = 2, low = 4, high = 4}})
        SetCallback("OnIteration", 50, function()
            print(table.concat(GetPath(3), " "):sub(1, 3) == "3 4", GetGraphSize())
            if GetIteration() == 50 then
                local v = AddVertex("new")
                AddArc(3, v, 1) AddArc(GetVertex("new"), 0, 1) RemoveArc(1, 3) SetPosition(v, 5, 5)
                SetWeights {{ {{ 3, v, 2 }} }}
                print(v, GetLabel(v), table.concat(GetArcs(3), " "), GetShortestDistance(3) == 3)
            end
        end)
        SetCallback("OnFinish", function() SaveGraph("{tmp_path}/now.csv") end)
    """
    assert (
        lua(source, None, iterations=100, ants=4)
        == "false\t4\t6\n4\tnew\t1 2 4\ttrue\ntrue\t5\t7\n"
    )
    assert "3,new,2\n" in (tmp_path / "now.csv").read_text()


def test_weights_are_set_all_or_none(lua):
    source = "print((pcall(SetWeights, {{1, 0, 9}, {0, 1, 9}})), GetArcWeight(1, 0) == 9)"
    assert lua(source + STOP) == "false\tfalse\n"


def test_several_callbacks_keep_their_order_and_their_intervals(lua):
    source = """
        local function noting(name) return function() io.write(name, GetIteration(), " ") end end
        AddCallback("OnIteration", 4, noting("b"))
        SetCallback("OnIteration", 2, noting("replaced"))
        SetCallback("OnIteration", 6, noting("set"))
        AddCallback("OnIteration", 6, function()
            if GetIteration() == 12 then RemoveCallback(last) end
        end)
        last = AddCallback("OnIteration", 6, noting("c"))
        AddCallback("OnIteration", 14, StopSimulation)
        AddCallback("OnIteration", 14, noting("late"))
        AddCallback("OnFinish", noting("end")) AddCallback("OnFinish", noting("too"))
    """
    assert lua(source) == "b4 set6 c6 b8 b12 set12 end14 too14 "


def test_a_limit_on_evaluations_binds_with_or_without_a_watcher(lua):
    source = "SetNumAnts(7) SetCallback('OnFinish', function() print(GetEvaluations()) end)"
    assert (
        lua(source, CITIES, evaluations=30)
        == lua(source, CITIES, evaluations=30, watch=id)
        == "35\n"
    )


def test_a_deposit_follows_edits_to_a_solutions_vertices(lua):
    update = """local v = ants[1].vertices
        v[2], v[5] = v[5], v[2]
        FillPheromones(1) Deposit(ants[1], 1)
        print(GetPheromoneValue(v[1], v[2]) == 2, GetPheromoneValue(v[1], v[5]) == 1)"""
    assert lua(rule(update), CITIES, algorithm="mine", iterations=1) == "true\ttrue\n"


def test_an_added_callback_needs_no_interval(lua):
    source = "AddCallback('OnIteration', function() print(GetIteration(), GetSteps()) end)"
    assert lua(source, CITIES, algorithm="as", iterations=2) == "1\t160\n2\t320\n"


def test_the_restarting_baseline_can_be_tuned():
    parameters = {"algorithm": "restart", "rho": 0.1, "beta": 1, "changes": 2}
    script = acosim.bundled("scripts/dynamic_tsp.lua")
    sim = acosim.run_script(script, CITIES, parameters=parameters).simulation
    assert (sim.parameters["rho"], sim.parameters["beta"], sim.iteration) == (0.1, 1, 2)
