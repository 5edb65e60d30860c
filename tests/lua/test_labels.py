"""A run either is what its options and parameters say, or it warns."""

import pytest

import acosim
from acosim import InputWarning

from support import aco, germany, sample, script

CITIES = acosim.generate("cities", n=12, seed=1)
RULE = "DefineAlgorithm('mine', {update = function() %s end})"


@pytest.fixture
def run(file):
    def run(source, problem=CITIES, /, **options):
        options = {"seed": 1, "iterations": 4} | options
        return acosim.run_script(file("a.lua", source), problem, **options)

    return run


def test_param_sees_the_algorithm_and_the_engine_only_if_they_are_given(run):
    options = {"algorithm": "p-aco", "parameters": {"changes": 2}}
    assert (
        acosim.run_script(script("dynamic_tsp"), CITIES, **options).simulation.algorithm == "p-aco"
    )
    source = "Record{a = Param('algorithm', 'x'), e = Param('engine', 'y')}"
    assert run(source, germany()).records == [{"a": "x", "e": "y"}]
    given = {"algorithm": "mmas", "engine": "thesis"}
    assert run(source, germany(), **given).records == [{"a": "mmas", "e": "thesis"}]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (
            "SetAlgorithm('as')",
            {"algorithm": "acs"},
            "never ran with algorithm=acs, but with .*=as",
        ),
        ("SetAlgorithm('as')", {"algorithm": "mmas"}, "never ran with algorithm=mmas"),
        ("SetNumAnts(3)", {"ants": 5}, "overrode the option `ants`.*but with ants=3"),
        ("SetNumAnts(Param('ants') + 1)", {"ants": 5}, "never ran with ants=5"),
        ("", {"ants": 5, "parameters": {"ants": 6}}, "the parameter ants overrode the option"),
        ("SetNumThreads(1)", {"threads": 2}, "never ran with threads=2"),
        ("SetAlgorithm('mmas', {source = 1})", {"source": "Kiel"}, "never ran with source=Kiel"),
        (
            "SetCallback('OnIteration', 2, function() SetEvaporationRate(0.1) end)",
            {"rho": 0.5},
            "and also ran with rho=0.1",
        ),
        (
            "SetEvaporationRate(0.1) Record{rho = Param('rho')}",
            {"parameters": {"rho": 0.5}},
            "never ran with rho=0.5, but with rho=0.1",
        ),
        (
            "SetEvaporationRate(Param('rho')) SetEvaporationRate(0.1)"
            " SetCallback('OnFinish', function() SetEvaporationRate(0.5) end)",
            {"parameters": {"rho": 0.5}},
            "never ran with rho=0.5",
        ),
        (
            "SetAlgorithm('as', {beta = Param('beta')})"
            " SetCallback('OnIteration', 1, function() SetAlgorithm('as') end)",
            {"parameters": {"beta": 5}},
            "kept to beta=5 only at times, and also ran with beta=0.5",
        ),
        (
            "SetAlgorithm(Param('algorithm'))"
            " SetCallback('OnIteration', 1, function() SetAlgorithm('acs') end)",
            {"algorithm": "as"},
            "kept to algorithm=as only at times",
        ),
        ("Param('algorithm')", {"parameters": {"algorithm": "as"}}, "never ran with algorithm=as"),
        (
            RULE % "" + "SetAlgorithm('as') Param('algorithm')",
            {"parameters": {"algorithm": "mine"}},
            "never ran with algorithm=mine",
        ),
    ],
)
def test_a_label_that_is_not_true_gets_one_warning(run, source, options, message):
    options = {"source": "Passau"} | options
    with pytest.warns(InputWarning, match=message) as caught:
        run(source, germany(), **options)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("SetAlgorithm('as')", {"algorithm": "as"}),
        ("Param('algorithm') SetAlgorithm('as')", {"parameters": {"algorithm": "restart"}}),
        ("SetEvaporationRate(Param('rho', ''))", {"parameters": {"rho": "0.50"}}),
        ("Param('steps') Param('seed')", {"parameters": {"steps": 3, "seed": 7}}),
        ("Param('ants') SetNumAnts(24)", {"parameters": {"ants": "2*n"}}),
        ("SetNumAnts(3) StopSimulation()", {"ants": 5}),
        (
            "SetCallback('OnIteration', 1, function() SetEvaporationRate(Param('rho') / 2) end)",
            {"rho": 0.5},
        ),
    ],
)
def test_a_true_label_or_a_scripts_own_gets_none(run, recwarn, source, options):
    run(source, **options)
    assert not recwarn.list


def test_a_seed_that_the_script_replaces_gets_a_warning(file):
    done = aco(sample("triangle.wf"), file("a.lua", "SetSeed(2)"), "--seed", 1, "--iterations", 1)
    assert "never ran with seed=1, but with seed=2" in done.stderr


def test_rules_that_are_given_but_not_chosen_get_a_warning(run, file):
    with pytest.warns(InputWarning, match="no rule that was given was used; choose mine"):
        run("", rules=file("mine.lua", RULE % ""))


def test_a_rule_under_solve_knows_its_name_and_cannot_lift_the_budget(file, capsys):
    rule = acosim.read_rules(file("r.lua", RULE % "print(GetAlgorithm()) SetNumAnts(200)"))["mine"]
    result = acosim.solve(CITIES, rule, evaluations=100)
    assert (result.evaluations, result.limit) == (220, "iterations")
    assert capsys.readouterr().out == "mine\nmine\n"


@pytest.mark.parametrize(
    "comment", ["-- no DefineAlgorithm here", "--[[ DefineAlgorithm ]]", "-- require 'other'"]
)
def test_comments_change_nothing(run, file, comment):
    file("other.lua", RULE % "Param('rho')")
    with pytest.warns(InputWarning, match="never read the parameter 'typo'"):
        result = run(comment, parameters={"typo": 1, "rho": 0.5})
    assert result.simulation.parameters["rho"] == 0.5


def test_a_finished_sweep_repeats_that_its_label_was_not_true(file, tmp_path):
    for _ in range(2):
        options = {"graph": CITIES, "ants": 5, "iterations": 1, "output": tmp_path / "out"}
        with pytest.warns(InputWarning, match="never ran with ants=5") as caught:
            acosim.sweep(file("a.lua", "SetNumAnts(3)"), runs=2, jobs=1, **options)
        assert len(caught) == 1
