"""What a script and its rule see after a change."""

import pytest

import acosim
from acosim import InputWarning, ScriptError

CITIES = acosim.generate("cities", n=12, seed=1)
LENGTH = """
    local function length(tour)
        local sum = 0
        for i = 1, #tour do sum = sum + GetArcWeight(tour[i], tour[i % #tour + 1]) end
        return sum
    end
    local function stretch(by)
        for tail = 0, 11 do
            for head = 0, tail - 1 do SetArcWeight(tail, head, by * GetArcWeight(tail, head)) end
        end
    end
"""
SETTLED = {"graph": CITIES, "algorithm": "as", "iterations": 6}


@pytest.mark.parametrize("costs", ["SetCostFunction(length)", "SetNoise('normal', {sd = 1e-9})"])
@pytest.mark.parametrize("read", ["GetCost()", "GetSeenCost()", "GetBest().cost"])
@pytest.mark.parametrize("call", ["check()", "coroutine.wrap(function() check() check() end)()"])
def test_every_read_gives_the_cost_after_the_change(lua, costs, read, call):
    source = f"""{LENGTH} {costs}
        local function check()
            local before = GetCost()
            stretch(2)
            print(("%.4f"):format({read} / before))
            collectgarbage()
        end
        SetCallback("OnIteration", 3, function() {call} end)"""
    assert set(lua(source, **SETTLED).split()) == {"2.0000"}


def test_a_rule_sees_current_costs_in_on_change(lua):
    source = f"""{LENGTH}
        DefineAlgorithm("mine", {{update = function() end, on_change = function()
            print(("%.4f"):format(GetBest().cost / length(GetTour())))
        end}})
        SetAlgorithm("mine") SetNoise("normal", {{sd = 1e-9}})
        SetCallback("OnIteration", 2, function() stretch(2) end)"""
    assert lua(source, CITIES, iterations=6).split() == ["1.0000"] * 2


def test_reads_do_not_change_a_run_whose_cost_function_draws_its_own_noise(lua):
    source = f"""{LENGTH}
        SetCostFunction(function(tour) return length(tour) * (1 + math.random()) end)
        SetCallback("OnIteration", 1, function()
            stretch(2) READ stretch(math.random() + 0.1) READ
            print(math.random(), GetPheromoneValue(0, 1))
        end)"""
    with_reads = lua(source.replace("READ", "GetCost()"), **SETTLED)
    assert with_reads == lua(source.replace("READ", "GetIteration()"), **SETTLED)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ("error('mine')", r"test.lua:\d+: mine"),
        ("SetArcWeight(0, 1, 1)", "may read the simulation"),
    ],
)
def test_a_cost_function_that_fails_under_a_read_ends_the_script(lua, slip, message):
    source = f"""{LENGTH} local reading
        SetCostFunction(function(tour) if reading then GetCost() {slip} end return 1 end)
        SetCallback("OnIteration", 2, function() stretch(2) reading = true pcall(GetCost) end)"""
    with pytest.raises(ScriptError, match=message):
        lua(source, **SETTLED | {"iterations": 2})


@pytest.mark.parametrize(
    "changes",
    [
        "SetEnvironment('relabel', {magnitude = 1, period = 200})",
        "SetCallback('OnIteration', 3, function() SetArcWeight(0, 1, GetIteration()) end)"
        " SetCallback('OnChange', function() MoveCity(GetIteration(), 0, 0) end)",
    ],
)
def test_a_rule_hears_of_every_change(lua, changes):
    """It restates the built-in heuristic, so it goes astray if it misses one."""
    source = """local function renew() HEURISTIC end
        DefineAlgorithm("mine", {start = renew, on_change = renew, update = function(ants, p)
            Evaporate(p.rho) Deposit(ants[1], 1 / ants[1].cost)
        end})
        SetAlgorithm("mine") SetCallback("OnFinish", function() print(GetCost()) end) """
    own = "SetHeuristic(function(_, _, w) return w > 0 and 1 / w or 1e9 end)"
    options = {"graph": acosim.generate("cities", n=30, seed=1), "iterations": 6}
    with_own, without = (source.replace("HEURISTIC", h) + changes for h in (own, ""))
    assert lua(with_own, **options) == lua(without, **options)


def test_what_a_rule_keeps_in_its_parameters_outlasts_a_change_of_settings(lua):
    source = """DefineAlgorithm("mine", {
            parameters = {k = 0},
            start = function(p) p.k = 42 end,
            update = function(_, p) print(p.k, p.ants) p.k = p.k + 1 end,
        })
        SetAlgorithm("mine")
        SetCallback("OnIteration", 3, function() SetNumAnts(7) end)"""
    assert lua(source, CITIES, iterations=5) == "42\t20\n43\t20\n44\t20\n45\t7\n46\t7\n"


@pytest.mark.parametrize("after", ["", "FillPheromones(1) Evaporate(0.1)"])
def test_a_start_takes_effect_once_and_first_though_the_colony_starts_again(file, after):
    path = file(
        "a.lua",
        f"""DefineAlgorithm("mine", {{
            update = function() end, start = function() Evaporate(0.5) end,
        }})
        SetAlgorithm("mine") GetCost() {after}
        if false then Param("rho") end""",
    )
    with pytest.warns(InputWarning, match="taken for a setting"):
        sim = acosim.run_script(path, CITIES, parameters={"rho": 0.4}, iterations=1).simulation
    start = acosim.Simulation(CITIES, "as", rho=0.4).pheromone(0, 1)
    assert sim.pheromone(0, 1) == pytest.approx(0.9 if after else start / 2)


def test_a_hook_that_assigns_to_what_the_ants_go_by_gets_one_warning(lua):
    source = """DefineAlgorithm("mine", {update = function(_, p) p.beta, p.rho = p.beta + 1, 1 end})
        SetAlgorithm("mine")"""
    with pytest.warns(InputWarning, match="assigns to beta .* never see") as caught:
        lua(source, CITIES, iterations=5)
    assert len(caught) == 1
