"""Where features meet: a comparison, a sweep and a single run of one seed agree, or say why not.

A new feature joins by a line in one of the tables below.
"""

import io
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import acosim
from acosim._sweeps import job, workers

from support import grid

BUDGET = 240
LUA_RULE = """DefineAlgorithm("in-lua", {
    update = function(ants, p)
        Evaporate(p.rho)
        if ants[1] then Deposit(ants[1], 1 / ants[1].cost) end
    end,
    on_change = function() if GetBest() then Deposit(GetBest(), 1 / GetBest().cost) end end,
})
DefineAlgorithm("on-acs", {
    base = "acs",
    choose = function(ant, options) return options[ant.number % #options + 1] end,
})"""


class InPython(acosim.Rule):
    name = "in-python"

    def update(self, ants, pheromones):
        pheromones *= 1 - self.parameters["rho"]
        self.deposit(ants[:1], 1 / ants[:1].costs)

    def on_change(self, pheromones):
        self.deposit(self.best, 1 / self.best.costs)


class OnRank(acosim.Rule):
    name, base = "on-rank", "rank"

    def improve(self, solution):
        self.configure(alpha=self.random.uniform(0.5, 2))
        return solution


PROBLEMS = {"tour": (acosim.generate("cities", n=9, seed=1), None), "path": (grid(3), 8)}
A, B = np.random.default_rng(1).integers(1, 9, (2, 9, 9))
# These have no weights to change, and take only the costs in WHOLE_COSTS.
CHOICE_PROBLEMS = {f"qap {up}": (acosim.Qap(A, B, maximize=up), None) for up in (False, True)}
CHOICE_PROBLEMS |= {
    "bits": (acosim.Bits(9, lambda x: 1 + x @ A[0], allowed=lambda s: [True, s.sum() < 5]), None),
    "knapsack": (acosim.Subset(9, None, A[0], B[:2], [20, 20]), None),
    "order": (acosim.Permutation(9, lambda x: 1 + x @ A[0], [(3, 1)], maximize=True), None),
}
ALGORITHMS = ["as", "acs", "mmas", "in-lua", "in-python", "on-acs", "on-rank"]
VALUES = {"ants": [5, 10], "rho": [0.05, 0.3]}
SETTERS = {"ants": "SetNumAnts", "rho": "SetEvaporationRate"}
# How a setting is given: as an option, by --set, in a comparison's label, or not at all.
WAYS = ["option", "set", "label", None]
# What the script does about it.
SCRIPTS = [
    "",
    "{set}(Param('{name}', {other}))",
    "{set}({other})",
    "Param('{name}')",
    "Param('{name}') {set}({other})",
]
CHOICES = ["", "SetAlgorithm(Param('algorithm'))", "SetAlgorithm('rank')", "Param('algorithm')"]
COSTS = [
    "",
    "SetNoise('uniform', {low = 0, high = 0.5})",
    "SetArcNoise(1, 0, 'gamma', {shape = 2, scale = 1})",
    "SetCostFunction(function(walk) return 1 + length(walk) end)",
    "SetCostFunction(function(walk) return length(walk) * (1 + math.random()) end)",
]
WHOLE_COSTS = [*COSTS[:2], "SetCostFunction(function(p) return p[1] + math.random() + 1 end)"]
CHANGES = [
    "change()",
    "AddCallback('OnIteration', 3, change)",
    "AddCallback('OnChange', change)",
    "AddCallback('OnIteration', 2, function() if #GetArcs(1) == 8 then Offer(IN_ORDER) end end)",
    "SetEnvironment('weights', {magnitude = 0.5, period = 60})",
    "SetWeightSchedule(2, {{{1, 0, 3}}, {{1, 0, 700}}})",
]
PRELUDE = """
IN_ORDER = {0, 1, 2, 3, 4, 5, 6, 7, 8}
local function length(walk)
    local sum = 0
    for i = 2, #walk do sum = sum + GetArcWeight(walk[i - 1], walk[i]) end
    return sum
end
local function change()
    for tail = 1, 8 do SetArcWeight(tail, GetArcs(tail)[1], math.random(900)) end
end
AddCallback("OnFinish", function()
    Record {
        ran = GetAlgorithm(), ran_ants = GetSetting("ants"), ran_rho = GetSetting("rho"),
        offline = GetMeasure("offline_performance"), robustness = GetMeasure("robustness"),
    }
end)
"""


@st.composite
def studies(draw):
    ways = {"algorithm": draw(st.sampled_from(WAYS[:3]))}
    values = {"algorithm": draw(st.sampled_from(ALGORITHMS))}
    lines = [PRELUDE, draw(st.sampled_from(CHOICES))]
    for name, choices in VALUES.items():
        value, other = draw(st.permutations(choices))
        if way := draw(st.sampled_from(WAYS)):
            ways[name], values[name] = way, value
        lines.append(
            draw(st.sampled_from(SCRIPTS)).format(name=name, set=SETTERS[name], other=other)
        )
    kind = draw(st.sampled_from([*PROBLEMS, *CHOICE_PROBLEMS]))
    lines.append(draw(st.sampled_from(COSTS if kind in PROBLEMS else WHOLE_COSTS)))
    if kind in PROBLEMS:
        lines += draw(st.lists(st.sampled_from(CHANGES), unique=True))
    elif kind in ("bits", "order") and draw(st.booleans()):
        lines.append("AddCallback('OnIteration', 3, ProblemChanged)")
    return kind, "\n".join(lines), ways, values


def told(action):
    """Its result, and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return action(), " ".join(str(each.message) for each in caught)


def check_label(values, ran, said):
    for name, value in values.items():
        warned = re.search(rf"(never ran with|dropped [^;]*|keep to) ?{name}={value}\b", said)
        assert bool(warned) == (ran[name] != value), (name, ran, said)


def settings_in(row):
    return {"algorithm": row["ran"], "ants": row["ran_ants"], "rho": row["ran_rho"]}


@pytest.fixture
def _in_this_process(monkeypatch):
    """Starting a worker would take far longer than these runs."""
    monkeypatch.setattr(
        workers.Processes, "run", lambda self, runs, _: job.run_batch(self._packed, runs)
    )


@pytest.mark.usefixtures("_in_this_process")
@given(studies())
def test_a_comparison_a_sweep_and_a_single_run_agree(study):
    kind, source, ways, values = study
    problem, start = (PROBLEMS | CHOICE_PROBLEMS)[kind]
    options = {name: values[name] for name in values if ways[name] == "option"}
    parameters = {name: values[name] for name in values if name not in options}
    own = {name: values[name] for name in VALUES if ways.get(name) == "label"}
    common = {name: values[name] for name in VALUES if name in values and name not in own}
    with tempfile.TemporaryDirectory() as folder:
        script, rule = Path(folder, "a.lua"), Path(folder, "rule.lua")
        script.write_text(source)
        rule.write_text(LUA_RULE)
        terms = {"evaluations": BUDGET, "source": start, "rules": [rule, InPython, OnRank]}

        def alone(seed, parameters, after_each=None, **options):
            given = {"parameters": parameters, "seed": seed, "watch": after_each} | terms | options
            return told(lambda: acosim.run_script(script, problem, output=io.StringIO(), **given))

        given = {"graph": problem, "seed": 1, "jobs": 1} | terms | options
        (row,), said = told(lambda: acosim.sweep(script, parameters, **given))
        check_label(values, settings_in(row), said)
        single, said = alone(row["seed"], parameters, **options)
        check_label(values, settings_in(single.records[0]), said)
        assert single.records[0] == {name: row[name] for name in single.records[0]}

        contender = (values["algorithm"], own)
        given = {"scenario": script, "parameters": common, "runs": 1, "seed": 1, "jobs": 1} | terms
        found, said = told(lambda: acosim.compare(problem, [contender], **given))
        # A comparison gives every setting as --set does. The watcher reads costs after each change.
        (run,) = found.runs
        single, _ = alone(run["seed"], values, lambda s: s.cost(), evaluations=run["evaluations"])
        check_label(values, settings_in(single.records[0]), said)
        assert BUDGET - single.records[0]["ran_ants"] * 8 < run["evaluations"] <= BUDGET
        if run["measure"] == "offline performance":
            assert run["cost"] == pytest.approx(single.records[0]["offline"], rel=1e-12)
        else:
            assert run["cost"] == single.simulation.cost()
