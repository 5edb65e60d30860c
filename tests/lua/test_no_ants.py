"""Users' rules in iterations in which no ant arrives."""

import re

import pytest

import acosim

from support import ROOT

# Each of 40 steps has a tempting dead end beside it, so no ant gets through.
ARCS = [(v, v - 1, 1) for v in range(1, 41)] + [(v, v + 40, 0.01) for v in range(1, 41)]
MAZE = acosim.Graph.from_arcs(ARCS + [(v + 40, v, 1) for v in range(1, 41)])
CHANGING = "SetCallback('OnIteration', 2, function() SetArcWeight(1, 0, GetIteration() + 1) end)"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


EXAMPLES = [blocks(page, "lua")[0] for page in ("docs/own-rule.md", "docs/rules.md")]
EXAMPLES += [path.read_text("utf-8") for path in sorted(ROOT.glob("scripts/rules/*.lua"))]


@pytest.mark.filterwarnings("ignore:no ant of")
@pytest.mark.parametrize("source", EXAMPLES, ids=lambda source: source.split()[1])
def test_the_examples_in_lua_cope(file, source):
    rules = file("rules.lua", source)
    (name,) = acosim.read_rules(rules)
    options = {"rules": rules, "algorithm": name, "source": 40, "iterations": 6, "seed": 1}
    sim = acosim.run_script(file("a.lua", CHANGING), MAZE, **options).simulation
    assert (sim.iteration, len(sim.path())) == (6, 0)


def test_the_example_in_python_copes():
    names = {}
    exec(blocks("docs/rules.md", "python")[0].partition("\ncities =")[0], names)
    assert not acosim.solve(MAZE, names["Ranked"], source=40, iterations=3, seed=1).path


@pytest.mark.parametrize("slip", ["Deposit(ants[1], 1)", "print(ants[1].cost)"])
def test_an_error_in_lua_says_that_ants_was_empty(lua, file, slip):
    source = "DefineAlgorithm('a', {update = function(ants) %s end})"
    with pytest.raises(acosim.ScriptError, match=r"(?s)test.lua:1: .*`ants` was empty"):
        lua(source % slip + "SetAlgorithm('a', {source = 40})", MAZE, iterations=1)
    rule = acosim.read_rules(file("a.lua", source % slip))["a"]
    with pytest.raises(acosim.ScriptError, match="`ants` was empty"):
        acosim.solve(MAZE, rule, source=40, seed=1)
    rule = acosim.read_rules(file("b.lua", source % "error('oops')"))["a"]
    with pytest.raises(acosim.ScriptError, match=r"oops$"):
        acosim.solve(acosim.generate("cities", n=5, seed=1), rule)


@pytest.mark.parametrize(
    ("slip", "kind"),
    [
        (lambda ants: ants[0], IndexError),
        (lambda ants: ants.costs.min(), ValueError),
        (lambda ants: {1: 1}[len(ants)], KeyError),
    ],
)
def test_an_error_in_python_keeps_its_type_and_says_that_ants_was_empty(slip, kind):
    rule = type("Mine", (acosim.Rule,), {"update": lambda self, ants, _: slip(ants)})
    with pytest.raises(kind, match="`ants` was empty"):
        acosim.solve(MAZE, rule, source=40, seed=1)
