"""Problems that scripts define, in scenarios and as instances."""

import copy
import json
import os
import signal
import threading

import pytest

import acosim
from acosim import InputError, ScriptError

from support import aco

PRICE = """
local function price(x)
    local sum = 0
    for i, value in ipairs(x) do sum = sum + (i * 7 + value * 5) % 11 end
    return sum
end
"""
REPORT = """
SetCallback("OnFinish", function() print(GetCost() .. " " .. table.concat(GetSolution(), " ")) end)
"""


def price(x):
    return sum((i * 7 + value * 5) % 11 for i, value in enumerate(x, 1))


TWINS = {
    "'bits', {n = 9, cost = price, maximize = true}": acosim.Bits(9, price, maximize=True),
    "'subset', {n = 4, values = {4, 9, 2, 7}, weights = {{1, 2, 3, 4}}, capacities = {6}}": (
        acosim.Subset(4, None, [4, 9, 2, 7], [1, 2, 3, 4], 6)
    ),
    "'subset', {n = 3, values = {4, 9, 2},"
    " allowed = function(s) return {#s < 2, #s < 1, true} end}": (
        acosim.Subset(3, None, [4, 9, 2], allowed=lambda s: [len(s) < 2, len(s) < 1, True])
    ),
    "'assignment', {items = 2, options = 3, distinct = true, cost = price,"
    " heuristic = {{1, 2, 3}, {9, 1, 1}}}": (
        acosim.Assignment(2, 3, price, True, heuristic=[[1, 2, 3], [9, 1, 1]])
    ),
    "'permutation', {n = 9, before = {{8, 0}}, trails = 'successor', batch = true,"
    " cost = function(xs) for i, x in ipairs(xs) do xs[i] = price(x) end return xs end}": (
        acosim.Permutation(9, price, [(8, 0)], "successor")
    ),
}


@pytest.mark.usefixtures("binding")
@pytest.mark.parametrize("definition", TWINS)
def test_a_script_and_its_file_make_the_run_of_their_twin_in_python(lua, file, definition):
    source = f"{PRICE} DefineProblem({definition})"
    expected = acosim.solve(TWINS[definition], iterations=8, seed=1)
    printed = lua(source + REPORT, None, iterations=8)
    assert list(map(float, printed.split())) == [expected.cost, *expected.solution]
    problem = acosim.read(file("mine.lua", source))
    found = acosim.solve(problem, iterations=8, seed=1)
    assert (found.history, found.solution) == (expected.history, expected.solution)
    assert problem.cost(found.solution) == found.cost


@pytest.mark.usefixtures("binding")
def test_a_scenario_changes_its_problem_and_reads_the_new_cost_at_once(lua):
    source = """
    local shift = 0
    DefineProblem("bits", {n = 3, cost = function(x) return shift + x[1] + x[2] + x[3] end})
    SetCallback("OnIteration", 99, function()
        shift = shift + GetIteration()
        ProblemChanged()
        print(coroutine.wrap(function() return GetCost() end)() == shift)
    end)"""
    assert lua(source, None, iterations=200).split() == ["true", "true"]


def test_a_heuristic_from_lua_has_rows_and_columns(lua):
    source = """
    DefineProblem("assignment", {n = 2, options = 3, cost = function() return 0 end})
    SetAlgorithm("acs", {q0 = 1})
    SetHeuristic(function(item, option) return option == item + 1 and 1e-80 or 1e-90 end)"""
    assert lua(source + REPORT, None, iterations=1).split()[1:] == ["1", "2"]


@pytest.mark.usefixtures("binding")
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("n = 3, cost = function(x)\n return x.y.z end", r"\.lua:2: attempt to index"),
        ("n = 3, cost = function() return 0 / 0 end", r"\.lua:1: .* a number, not nan"),
        ("n = 3, cost = function() end", "must return a number, not nil"),
        ("n = 3, cost = function() return 1 end, batch = true", r"\.lua:1: with batch set"),
        (
            "n = 3, cost = os.clock, allowed = function() return {true} end",
            r"\.lua:1: allowed must",
        ),
        ("n = 3, cost = 5", "for 'cost', function expected"),
        ("n = 3", "bits needs the field 'cost'"),
        ("n = 3, cost = print, maximise = true", "did you mean 'maximize'"),
        ("n = 1e9, cost = print", "from 1 to 1,000,000"),
    ],
)
def test_mistakes_are_refused_in_a_scenario_and_in_an_instance(lua, file, fields, message):
    source = f"DefineProblem('bits', {{{fields}}})"
    with pytest.raises((ScriptError, InputError), match=message):
        lua(source, None, iterations=1)
    with pytest.raises((ScriptError, InputError), match=message):
        acosim.solve(acosim.read(file("mine.lua", source)), iterations=1)


@pytest.mark.usefixtures("binding")
@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ("error('oops')", "mine.lua:3: oops"),
        ("GetIteration()", "cannot see the colony"),
        ("os.exit(3)", "cannot call os.exit"),
    ],
)
def test_an_instance_outlives_its_errors(file, mistake, message):
    source = f"""local calls = 0
    DefineProblem("bits", {{n = 5, cost = function(x) calls = calls + 1
        if calls == 3 then {mistake} end return x[1] end}})"""
    sim = acosim.Simulation(acosim.read(file("mine.lua", source)), seed=1)
    with pytest.raises(ScriptError, match=message):
        sim.run(9)
    assert (sim.run(50), sim.cost()) == ("limit", 0)
    with pytest.raises(InputError, match="cannot be copied"):
        copy.copy(sim)


def test_ctrl_c_ends_an_endless_cost_of_an_instance(file, request):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell may ignore it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, previous))
    source = "DefineProblem('bits', {n = 5, cost = function() while true do end end})"
    problem = acosim.read(file("mine.lua", source))
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        acosim.solve(problem)


def test_an_instance_is_the_same_in_each_run_but_its_noise_follows_the_seed(file, capsys):
    source = """local base = math.random(1e6) print("hello")
    DefineProblem("bits", {n = 2, cost = function() return base + math.random() end})"""
    problem = acosim.read(file("mine.lua", source))
    first, again, other = (acosim.solve(problem, iterations=1, seed=s).cost for s in (1, 1, 2))
    assert first == again != other
    assert int(first) == int(other)
    assert capsys.readouterr() == ("", "hello\n")


def test_an_instance_notices_that_its_data_have_changed(file):
    data = file("n.txt", "4")
    source = f"DefineProblem('bits', {{n = io.open('{data}'):read('*n'), cost = os.clock}})"
    problem = acosim.read(file("mine.lua", source))
    data.write_text("5")
    with pytest.raises(InputError, match="has changed; read it again"):
        acosim.Simulation(problem)


def test_an_instance_cannot_depend_on_parameters_or_the_clock(file):
    with pytest.warns(acosim.InputWarning, match="Param always gives its default"):
        acosim.read(file("a.lua", "DefineProblem('bits', {n = Param('n', 3), cost = os.clock})"))
    source = "math.randomseed(os.clock()) DefineProblem('bits', {n = 3, cost = os.clock})"
    with pytest.raises(InputError, match="another problem each time"):
        acosim.Simulation(acosim.read(file("b.lua", source)))


def test_the_commands_take_a_problem_in_lua(file, tmp_path):
    mine = file("mine.lua", f"{PRICE} DefineProblem('permutation', {{n = 6, cost = price}})")
    expected = acosim.solve(acosim.Permutation(6, price), iterations=3, seed=1)
    limits = "--iterations", 3, "--seed", 1
    found = json.loads(aco("solve", mine, "--json", *limits, "--plot", tmp_path / "a.png").stdout)
    assert (found["solution"], found["cost"]) == (expected.solution, expected.cost)
    printed = aco(mine, file("report.lua", REPORT), *limits).stdout
    assert list(map(float, printed.split())) == [expected.cost, *expected.solution]
    table = aco("compare", mine, "--algorithms=mmas,as", "--evaluations=60", "-o", tmp_path / "c")
    assert "mine: read as Lua: a permutation problem with 6 items" in table.stdout
    for words, message in [
        (("-o", tmp_path / "a.sol"), "no file format for the solutions"),
        (("--to", 0), "--to has no meaning for a problem in Lua"),
    ]:
        assert message in aco("solve", mine, *words, status=2).stderr
    assert "defines no problem" in aco("solve", tmp_path / "report.lua", status=2).stderr
    both = file("both.lua", mine.read_text() + " StopWhen('cost', 0)")
    assert "its call of StopWhen has no effect" in aco("solve", both, *limits).stderr
