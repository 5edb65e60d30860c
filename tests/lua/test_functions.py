import re

import pytest

import acosim
from acosim import InputError, ScriptError

from support import sample

STOP = " StopSimulation()"


def test_the_body_runs_at_iteration_0_with_the_thesiss_defaults(lua):
    printed = lua("print(GetIteration(), GetGraphSize()) print(GetPheromoneValue(2, 1))" + STOP)
    assert printed == "0\t3\t3\n0.5\n"


def test_arg_holds_the_graph_the_script_and_its_arguments(lua):
    printed = lua("print(arg[0], arg[1], arg[2], arg[3], #arg) SetNumAnts(arg[3])" + STOP, args=[4])
    assert re.fullmatch(r"aco\t.*triangle.wf\t.*test.lua\t4\t3\n", printed)


def test_reinforced_arc_info_in_every_state(lua):
    source = """
        NewGraph(5, {{1, 0, 2}, {2, 3, 1}, {4, 1, 3}})
        local function is(vertex, head, weight, has_pheromone)
            local a, b, c = GetReinforcedArcInfo(vertex)
            assert(a == head and b == weight and (c ~= nil) == has_pheromone, vertex)
        end
        is(4, nil, math.huge, false)
        SetCallback("OnIteration", 1, function()
            is(0, nil, 0, false) is(3, nil, math.huge, false)
            is(2, 3, math.huge, true) is(4, 1, 5, true)
            SetArcWeight(1, 0, 10) is(4, 1, 13, true)
            SetArcWeight(1, 0, math.huge) is(4, 1, math.huge, true)
            SetArcWeight(1, 0, -1) is(4, 1, 2, true)
            print("checked") StopSimulation()
        end)
    """
    assert lua(source) == "checked\n"


def test_callbacks_run_in_order_and_none_starts_after_a_stop(lua):
    source = """
        SetNumAnts(100)
        SetCallback("OnPathUpdate", function()
            print("update", GetIteration())
            if GetIteration() > 1 then StopSimulation() print("goes on") end
        end)
        SetCallback("OnIteration", 1, function()
            print("iteration", GetIteration())
            SetArcWeight(1, 0, GetIteration() == 1 and 5 or -1)
        end)
        SetCallback("OnFinish", function() print("finish") end)
    """
    expected = ["update 1", "iteration 1", "iteration 2", "update 3", "goes on", "finish"]
    assert lua(source).replace("\t", " ").splitlines() == expected


def test_a_callback_can_be_replaced_or_cleared(lua):
    source = """
        SetCallback("OnIteration", 2, function()
            print(GetIteration())
            SetCallback("OnIteration", 5, function()
                print(GetIteration()) SetCallback("OnIteration", nil)
            end)
        end)
    """
    assert lua(source, iterations=20) == "2\n5\n"


def test_bounds_apply_at_the_next_update_and_clamp_what_is_set(lua):
    source = """
        SetPheromoneBounds(0.1, 0.25) print(GetPheromoneValue(2, 0))
        SetPheromoneValue(2, 0, 7) print(GetPheromoneValue(2, 0))
        SetPheromoneBounds(0.25) SetPheromoneValue(2, 0, 7) print(GetPheromoneValue(2, 0))
        SetPheromoneValue(2, 0, -7) print(GetPheromoneValue(2, 0))
        print(GetPheromoneValue(0, 1), GetPheromoneValue(1, 99))
    """
    assert lua(source + STOP).split() == ["0.5", "0.25", "0.75", "0.25", "nil", "nil"]


def test_settings_made_before_the_graph_hold_and_all_work_in_callbacks(file):
    source = """
        SetNumAnts(7) SetEvaporationRate(0.25) SetNumThreads(2)
        SetCallback("OnIteration", 1, function()
            SetNumThreads(GetIteration()) UseBestSoFarReinforcement(nil) SetPheromoneBounds(0.125)
        end)
        NewGraph(3, {{1, 0, 1}, {2, 1, 1}})
    """
    sim = acosim.run_script(file("a.lua", source), engine="thesis", iterations=4).simulation
    assert list(sim.parameters.values())[:5] == [7, 0.25, 0.125, 0.875, False]
    assert (sim.iteration, sim.evaluations) == (4, 56)


def test_a_callback_that_repeats_itself_sees_what_python_would(lua):
    """Such a callback has its reads and writes carried with it, which must not show."""
    source = """
        local weight = 1
        SetCallback("OnIteration", 1, function()
            local i = GetIteration()
            weight = -weight * (i % 7 == 0 and 2 or 1)
            SetArcWeight(1, 0, weight)
            if i % 5 == 0 then SetPheromoneValue(2, 1, 0.4) end
            if i % 4 == 0 then assert(GetArcWeight(1, 0) == weight) end
            if i % 9 == 0 then SetArcWeight(2, 0, i % 2) end
            if i % 6 == 0 then assert(not pcall(SetArcWeight, 1, 0, 0/0)) end
            print(string.format("%.17g", GetPheromoneValue(2, i % 11 == 0 and 0 or 1)))
        end)
    """
    sim, weight, expected = acosim.Simulation(acosim.read(sample("triangle.wf")), seed=1), 1, []
    for i in range(1, 101):
        sim.run(1)
        sim.set_arc_weight(1, 0, weight := -weight * (2 if i % 7 == 0 else 1))
        if i % 5 == 0:
            sim.set_pheromone(2, 1, 0.4)
        if i % 9 == 0:
            sim.set_arc_weight(2, 0, i % 2)
        expected.append(sim.pheromone(2, 0 if i % 11 == 0 else 1))
    assert list(map(float, lua(source, iterations=100).split())) == expected


def test_graphs_are_loaded_read_and_saved(lua, file, tmp_path):
    file("roads.csv", "from,to,km\nA,B,2\nB,C,3\nA,C,9\n")
    source = """
        LoadGraph("roads.csv", {to = "C", undirected = true})
        local a = GetVertex("A")
        SetNumAnts(50) StopWhen("shortest")
        SetCallback("OnFinish", function()
            for _, v in ipairs(GetPath(a)) do io.write(GetLabel(v)) end
            assert(#GetArcs(a) == 2 and GetArcWeight(a, 0) == 9 and GetArcWeight(0, a) == nil)
            assert(GetShortestDistance(a) == 5 and IsShortestPath(a) and CountShortestPaths() == 2)
            SetArcWeight(a, 0, 1) SaveGraph(arg[3])
        end)
    """
    assert lua(source, None, args=[tmp_path / "saved.wf"]) == "ABC"
    assert acosim.solve(acosim.read(tmp_path / "saved.wf"), source="A").path == ["A", "C"]


def test_parameters_take_the_type_of_their_default(file):
    source = (
        "Record{n = Param('n', 1), s = Param('s', ''), b = Param('b', false), d = Param('d', 3),"
    )
    path = file("a.lua", source + " ants = Param('ants', 1)}" + STOP)
    result = acosim.run_script(path, parameters={"n": 2.5, "s": 10, "b": 1}, ants=4)
    assert result.records == [{"ants": 4, "b": True, "d": 3, "n": 2.5, "s": "10"}]
    with pytest.raises(ScriptError, match=r"a.lua:1: Param: n must be a number.*'many'"):
        acosim.run_script(path, parameters={"n": "many"})
    with pytest.warns(acosim.InputWarning, match="never read the parameter 'ant'; did you mean"):
        acosim.run_script(path, parameters={"ant": 1})


def test_algorithms_can_be_switched_in_mid_run(lua):
    source = """
        SetAlgorithm("acs", {ants = 3, source = GetVertex("Koeln")})
        SetCallback("OnIteration", 50, function()
            print(GetAlgorithm(), GetEvaluations(), GetLabel(GetPath()[1]), GetCost() < math.huge)
            SetAlgorithm("ceas")
        end)
    """
    printed = lua(source, sample("germany50.wf"), iterations=100)
    assert printed == "acs\t150\tKoeln\ttrue\nceas\t200\tKoeln\ttrue\n"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            "SetNumAnts()",
            "bad argument #1 to 'SetNumAnts' (whole number from 1 to 1000000 expected, got nil)",
        ),
        ("SetNumAnts(1.5)", "expected, got 1.5)"),
        ("SetNumThreads(1e9)", "from 1 to 1024 expected, got 1000000000)"),
        (
            "SetEvaporationRate(0/0)",
            "bad argument #1 to 'SetEvaporationRate' (number expected, got nan)",
        ),
        ("SetEvaporationRate(2)", "SetEvaporationRate: rho must be above 0 and at most 1, not 2"),
        ("SetPheromoneBounds(0.6)", "the lower bound 0.6 exceeds the upper bound 0.4"),
        ("SetArcWeight(1, 2, 1)", "SetArcWeight: there is no arc from 1 to 2"),
        (
            "SetArcWeight(3, 0, 1)",
            "bad argument #1 to 'SetArcWeight' (vertex from 0 to 2 expected, got 3)",
        ),
        ("SetArcWeight(true, 0, 1)", "expected, got boolean)"),
        ("SetArcWeight(1, 0, -math.huge)", "a weight must be within"),
        (
            "SetArcWeight(1, 0, {})",
            "bad argument #3 to 'SetArcWeight' (number expected, got table)",
        ),
        ("return SetPheromoneValue(0, 1, 1)", "there is no arc from 0 to 1"),
        ("SetCallback('OnTick', print)", "'OnChange' or 'OnFinish' expected, got 'OnTick'"),
        ("SetCallback('OnIteration', print)", "bad argument #2 to 'SetCallback'"),
        ("SetCallback('OnFinish', 3)", "(function or nil expected, got 3)"),
        ("NewGraph(2, {{1, 0, 1}, {1, 2, 1}})", "(arc 2: head from 0 to 1 expected, got 2)"),
        ("NewGraph(1e12, {})", "from 1 to 50000000 expected"),
        ("LoadGraph('absent.wf')", "absent.wf: No such file"),
        ("Record{a = {}}", "for 'a', number, string or boolean expected, got table"),
        ("StopWhen('pheromone', 2, 1)", "takes tail, head, low, high"),
        ("SetWeightSchedule(1, {{1, 0, 1}})", "{tail, head, weight} expected, got 1"),
        ("GetVertex('x')", "no vertex is called 'x'"),
        ("GetTour()", "a tour has no meaning for a shortest-path problem"),
        (
            "SetAlgorithm('acs', {source = 2}) SetPheromoneBounds(0.1)",
            "tau_min has no meaning for acs",
        ),
        ("SetAlgorithm('acs', {source = 2}) CountShortestPaths()", "has no meaning for acs"),
        (
            "SetAlgorithm('ceas', {source = 2}) SetPheromoneValue(2, 1, 1)",
            "has no meaning for ceas",
        ),
        ("SetAlgorithm('as', {q0 = 1})", "q0 has no meaning for as"),
        ("math.random(2, 1)", "interval is empty"),
        ("error({})", "error raised with a table value"),
        ("error('plain', 0)", "plain"),
        ("local x = nil + 1", "arithmetic"),
        ("x = = 1", "unexpected symbol"),
    ],
)
def test_errors_name_the_line_and_the_cause(lua, call, message):
    with pytest.raises(ScriptError) as caught:
        lua(f"local function f()\n  {call}\nend f()")
    line = "[23]" if call.startswith("return") else "2"  # a tail call leaves no frame
    assert re.match(rf".*test.lua:{line}: .*{re.escape(message)}", str(caught.value))


def test_an_error_in_a_callback_has_its_line_and_skips_on_finish(file, capsys):
    source = "SetCallback('OnFinish', print)\n"
    source += "SetCallback('OnIteration', 3, function()\nNewGraph(1, {}) end)"
    with pytest.raises(ScriptError, match=r"a.lua:3: NewGraph: the graph cannot be replaced"):
        acosim.run_script(file("a.lua", source), sample("triangle.wf"))
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "source",
    [
        "",
        "SetCallback('OnFinish', print)",
        "SetCallback('OnPathUpdate', function() SetCallback('OnPathUpdate', nil) end)",
    ],
)
def test_a_script_that_could_never_end_is_told_so(lua, source):
    with pytest.raises(InputError, match="could never end"):
        lua(source)
