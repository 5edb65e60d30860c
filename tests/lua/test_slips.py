"""Slips that would otherwise pass in silence, or with a message that does not help."""

import io
import warnings

import pytest

import acosim
from acosim import InputWarning, ScriptError

from support import aco, germany, sample, script

STOP = " StopSimulation()"
LATER = "SetCallback('OnIteration', 2, function() %s end)"


def test_load_graph_sets_the_source(lua):
    source = f"""
        LoadGraph("{sample("germany50.wf")}", {{from = "Kiel"}})
        SetAlgorithm("as") StopWhen("iteration", 30)
        SetCallback("OnFinish", function() print(GetLabel(GetSource()), GetLabel(GetPath()[1])) end)
    """
    assert lua(source, None) == "Kiel\tKiel\n"


def test_the_source_of_one_graph_is_not_that_of_the_next(lua):
    source = f"LoadGraph('{sample('germany50.wf')}', {{from = 'Kiel'}}) NewGraph(50, {{}})"
    assert lua(source + "print(GetSource())" + STOP) == "nil\n"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("encoding = 1252", "for 'encoding', string expected, got 1252"),
        ("format = true", "for 'format', string expected, got boolean"),
        ("decimal = 1", "for 'decimal', string expected"),
        ("weight = false", "for 'weight', string expected"),
        ("to = true", "for 'to', string expected"),
        ("from = {}", "for 'from', .* got table"),
        ("undirected = 'false'", "for 'undirected', boolean expected, got string"),
        ("tour = 0", "for 'tour', boolean expected, got 0"),
        ("open = 'no'", "for 'open', boolean expected"),
        ("unrounded = print", "for 'unrounded', .* got function"),
        ("encoding = 'hex'", "no text encoding is called 'hex'"),
    ],
)
def test_an_option_of_load_graph_with_the_wrong_type_is_named(lua, options, message):
    with pytest.raises(ScriptError, match=f"test.lua:1: .*{message}"):
        lua(f"LoadGraph(arg[1], {{{options}}})")


@pytest.mark.parametrize(
    ("source", "options", "lost"),
    [
        ("SetNumAnts(100) SetAlgorithm('as')", {}, "ants=100"),
        ("SetAlgorithm('as')", {"ants": 100}, "ants=100"),
        ("SetNumAnts(9) SetAlgorithm('as', {ants = 3})", {"rho": 0.25}, "rho=0.25"),
        ("SetPheromoneBounds(0.25) SetAlgorithm('as')", {}, "tau_min=0.25, tau_max=0.75"),
        ("SetNumAnts(9) " + LATER % "SetAlgorithm('as')", {}, "ants=9"),
    ],
)
def test_set_algorithm_names_what_it_drops(file, source, options, lost):
    with pytest.warns(InputWarning, match=f"SetAlgorithm dropped {lost}, as it starts as") as seen:
        acosim.run_script(file("a.lua", source), germany(), source="Kiel", iterations=5, **options)
    assert len(seen) == 1


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("SetNumAnts(20) SetAlgorithm('as')", {}),
        ("SetAlgorithm('as') SetNumAnts(Param('ants', 1))", {"ants": 20}),
        ("SetAlgorithm('as') SetNumAnts(20)", {"ants": 20}),
        ("SetAlgorithm('as', {ants = Param('ants')})", {"ants": 20}),
        ("SetAlgorithm('acs', {ants = 3}) SetAlgorithm('as')", {}),
        ("SetNumAnts(3) SetAlgorithm('as')", {"parameters": {"ants": 20}}),
        ("SetPheromoneBounds(0.25) " + LATER % "SetAlgorithm('as')", {}),
    ],
)
def test_nothing_is_said_if_nothing_is_lost(file, source, options):
    path = file("a.lua", source)
    result = acosim.run_script(path, germany(), source="Kiel", iterations=5, **options)
    assert result.simulation.parameters["ants"] == 20


def test_no_bundled_script_drops_a_setting():
    paths = [p for p in script("exp1").parent.rglob("*.lua") if "SetAlgorithm" in p.read_text()]
    assert paths
    for path in paths:
        on_tour = path.stem in ("ceas_tours", "dynamic_tsp", "entropy_acs", "rules")
        graph = sample("germany50_cities.csv" if on_tour else "germany50.wf")
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            acosim.run_script(path, graph, iterations=2, seed=1, output=io.StringIO())


@pytest.mark.parametrize(
    ("source", "ending"),
    [
        ("SetNumAnt(4)", "; did you mean 'SetNumAnts'?"),
        (LATER % "getiteration()", "; did you mean 'GetIteration'?"),
        ("coroutine.wrap(function() record{} end)()", "; did you mean 'Record'?"),
        ("helper()", ")"),
    ],
)
def test_a_misspelt_function_gets_a_suggestion(lua, source, ending):
    with pytest.raises(ScriptError) as caught:
        lua("assert(SetNumAnt == nil and getmetatable(_G) == nil) " + source)
    assert "attempt to call" in str(caught.value)
    assert str(caught.value).endswith(ending)


@pytest.mark.parametrize(("source", "status"), [("StopWhen('shortest')", 1), ("", 2)])
def test_a_graph_after_the_script_gets_a_suggestion(file, tmp_path, source, status):
    done = aco(file("a.lua", source), "graphs/triangle.wf", status=status, cwd=tmp_path)
    assert "if graphs/triangle.wf is the graph, put it before the script" in done.stderr


def test_run_script_notices_swapped_arguments(file):
    with pytest.raises(acosim.InputError, match="is a script, not a graph; give the script first"):
        acosim.run_script(sample("triangle.wf"), file("a.lua", STOP))


@pytest.mark.parametrize(
    "call", ["SetArcWeight('Kiel', 1, 2)", "GetPath('Kiel')", "SetAlgorithm('as', {source='Kiel'})"]
)
def test_a_name_in_place_of_a_vertex_points_to_get_vertex(lua, call):
    with pytest.raises(ScriptError, match=r'write GetVertex\("Kiel"\)'):
        lua(call, germany())
