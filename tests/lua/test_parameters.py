"""Parameters that a script reads, and those that set the algorithm because it does not."""

import io

import pytest

import acosim
from acosim import InputError, InputWarning, ScriptError
from acosim._lua import host
from acosim._lua.options import run_options
from acosim._lua.scenario import Scenario
from acosim._lua.script import load_script

from support import aco, germany, sample

FINISH = "SetCallback('OnFinish', function() %s end)"


@pytest.fixture
def state(file):
    """All that a run ends with."""

    def run(source, parameters=None, **options):
        options = {"seed": 1, "iterations": 5, "source": "Kiel"} | options
        result = acosim.run_script(
            file("a.lua", source), germany(), parameters=parameters, **options
        )
        sim = result.simulation
        return sim.algorithm, sim.parameters, sim.steps, list(sim.pheromones), result.records

    return run


@pytest.mark.parametrize(
    "given",
    [{"rho": 0.9}, {"engine": "thesis"}, {"algorithm": "acs", "q0": 0.2}, {"tau_min": 0.25}],
)
@pytest.mark.parametrize(
    "source",
    [
        "",
        "SetPheromoneValue(1, GetArcs(1)[1], 0.01) Record{name = GetAlgorithm()}",
        "-- Param('rho')\n--[[ Param('engine') ]] local text = \"Param('q0')\"",
        "require 'thesis_graphs'",
    ],
)
def test_unread_parameters_act_as_options_do(state, source, given):
    assert state(source, given) == state(source, **given) != state(source)


@pytest.mark.parametrize(
    "given", [{"rho": 0.9}, {"engine": "thesis"}, {"algorithm": "acs"}, {"tau_min": 0.25}]
)
def test_one_that_only_a_skipped_branch_reads_takes_effect_with_a_warning(state, given):
    source = """SetPheromoneValue(1, GetArcs(1)[1], 0.01) SetNumAnts(3)
        if false then Param('rho') Param('engine') Param('algorithm') Param('tau_min') end"""
    with pytest.warns(InputWarning, match=f"{min(given)} was taken for a setting"):
        ended = state(source, given)
    assert ended == state(source, **given) != state(source)


@pytest.mark.filterwarnings("ignore:.*never read the parameter")
@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("SetEvaporationRate(false and Param('rho') or 0.1)", "rho had no effect"),
        ("SetAlgorithm('as', {rho = false and Param('rho') or 0.1})", "rho had no effect"),
        ("SetCallback('OnIteration', 9, function() Param('rho') end)", "rho had no effect"),
        (FINISH % "Param('rho')", "rho was read but never passed on"),
    ],
)
def test_one_that_is_left_to_the_script_in_vain_gets_a_warning(state, source, message):
    with pytest.warns(InputWarning, match=message):
        ended = state(source, {"rho": 0.5})
    assert ended == state(source)


def test_one_that_a_callback_passes_on_gets_no_warning(state):
    source = """SetCallback('OnIteration', 2, function()
        SetEvaporationRate(Param('rho') * 2 / GetIteration())
    end)"""
    assert state(source, {"rho": 0.5})[1]["rho"] == 0.25


def test_a_bundled_module_does_not_keep_a_parameter_from_the_algorithm(state):
    source = "require 'thesis_graphs' SetEvaporationRate(0.1)"
    assert state(source, {"rho": 0.5})[1]["rho"] == 0.5


def test_the_default_engine_goes_with_any_algorithm(state):
    assert state("", {"algorithm": "as", "engine": "fast"}) == state("", algorithm="as")


@pytest.mark.parametrize(
    ("source", "given", "same"),
    [
        ("SetNumAnts(2)", {"ants": 7}, "SetNumAnts(7)"),
        ("SetPheromoneBounds(0.125)", {"tau_min": 0.25}, "SetPheromoneBounds(0.25)"),
        ("SetPheromoneBounds(0.125, 0.875)", {"tau_min": 0.25}, "SetPheromoneBounds(0.25, 0.875)"),
        (
            "SetPheromoneBounds(0.125) SetAlgorithm('mmas', {tau_max = 0.5})",
            {"tau_min": 0.25},
            "SetPheromoneBounds(0.25, 0.5)",
        ),
        ("SetAlgorithm('as', {beta = 3})", {"beta": 0}, "SetAlgorithm('as', {beta = 0})"),
        ("GetCost() SetAlgorithm('acs')", {"q0": 0}, "SetAlgorithm('acs', {q0 = 0})"),
        ("SetAlgorithm('as', {ants = 2})", {"algorithm": "acs"}, "SetAlgorithm('acs', {ants = 2})"),
        (
            "SetCallback('OnIteration', 2, function() SetAlgorithm('acs') end)",
            {"q0": 0},
            "SetCallback('OnIteration', 2, function() SetAlgorithm('acs', {q0 = 0}) end)",
        ),
    ],
)
def test_they_prevail_over_the_scripts_own_settings(state, source, given, same):
    assert state(source, given) == state(same)


@pytest.mark.filterwarnings("ignore:.*never passed on")
@pytest.mark.parametrize("name", ["rho", "steps", "algorithm", "engine"])
@pytest.mark.parametrize(
    "source",
    [
        "Param('NAME')",
        FINISH % "Param 'NAME'",
        "SetCallback('OnIteration', 2, function() Param([[NAME]], 1) end)",
        "local function get(name) return Param(name) end " + FINISH % "get('NAME')",
        "for name in pairs{NAME = 1} do Param(name) end",
        "require('la' .. 'te')",
    ],
)
def test_a_parameter_that_the_script_reads_is_its_own(state, file, source, name):
    file("late.lua", FINISH % f"Param('{name}')")
    source = source.replace("NAME", name)
    assert state(source, {name: 0.5}) == state(source)


@pytest.mark.filterwarnings("ignore:.*never passed on")
def test_bounds_that_were_set_before_a_parameter_is_read_are_the_scripts_own(state):
    source = "SetPheromoneBounds(0.125) for name in pairs{tau_min = 1} do Param(name) end"
    assert state(source, {"tau_min": 0.25}) == state(source)


@pytest.mark.filterwarnings("ignore:.*never passed on")
def test_reading_a_parameter_takes_it_back_from_a_prepared_colony(state):
    source = "SetNumAnts(3) SetPheromoneValue(1, GetArcs(1)[1], 0.01) Param('r' .. 'ho')"
    assert state(source, {"rho": 0.5}, algorithm="as") == state(source, algorithm="as")


@pytest.mark.parametrize(
    ("source", "given", "error", "message"),
    [
        ("", {"q0": 0.5}, InputError, "q0 has no meaning for mmas"),
        ("Param('x' .. 1)", {"q0": 0.5}, InputError, "q0 has no meaning for mmas"),
        ("", {"algorithm": "as", "engine": "thesis"}, InputError, "engine has no meaning for as"),
        ("", {"algorithm": "acss"}, InputError, "did you mean 'acs'"),
        ("", {"rho": 2}, InputError, "rho must be above 0"),
        (FINISH % "Param('r' .. 'ho')", {"rho": 0.5}, ScriptError, "read it in the script's body"),
        (
            "SetCallback('OnIteration', 2, function() SetNumAnts(2) end)",
            {"ants": 3},
            ScriptError,
            "SetNumAnts: this would undo the parameter ants=3",
        ),
        (
            "SetCallback('OnIteration', 2, function() SetAlgorithm('as') end)",
            {"algorithm": "acs"},
            ScriptError,
            "would undo the parameter algorithm=acs",
        ),
    ],
)
def test_a_parameter_that_cannot_hold_is_an_error(state, source, given, error, message):
    with pytest.raises(error, match=message):
        state(source, given)


def test_a_scenario_tells_how_its_parameters_were_used(file):
    script = load_script(file("a.lua", "Param('id', '') Param('n', 1)"))
    given = {"id": 7, "n": 2, "rho": 0.5, "other": 1}
    scenario = Scenario(script, germany(), run_options(iterations=1), 1, given, print)
    host.play(scenario, "", io.BytesIO())
    assert scenario.parameters_read == {"id", "n", "rho"}
    assert scenario.parameters_read_as_text == {"id"}


def test_text_parameters_arrive_as_typed(file):
    source = "print(Param('id', ''), Param('v', ''), Param('e', ''), Param('id', 0), Param('v'))"
    path = file("a.lua", source + " StopSimulation()")
    done = aco(sample("triangle.wf"), path, "--set", "id=007", "--set", "v=1.10", "--set", "e=1e3")
    assert done.stdout == "007\t1.10\t1e3\t7\t1.1\n"
