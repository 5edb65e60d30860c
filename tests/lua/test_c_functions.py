"""The C functions do what the checked ones do, and leave them nothing that is well formed."""

import collections
import io
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from lua import random_scripts
from lua.random_scripts import SETUPS

import acosim
from acosim._lua.runtime import Runtime

from support import grid, sample

NUMBERS = """
    0 1 2 8 9 -1 1.5 2.0 '2' nil true 0/0 2^31 2^32 2^53 1e100 1e101 1e301 math.huge -math.huge
""".split()  # noqa: SIM905
QUICK = """
    ClampPheromones Deposit Evaporate GetAnts GetBest GetSeenCost
    CountShortestPaths GetArcWeight GetArcs GetCost GetEvaluations GetGraphSize GetIteration
    GetLabel GetPath GetPheromoneValue GetReinforcedArcInfo GetShortestDistance GetSource
    GetStatistic GetTour GetVertex IsShortestPath SetArcWeight SetPheromoneValue math.random
""".split()  # noqa: SIM905
SHOW = """
    local function text(v)
        if type(v) == "table" and v.cost then return text(v.cost) .. text(v.vertices) end
        if type(v) == "table" and type(v[1]) == "table" then return #v .. text(v[1]) end
        if type(v) == "table" then return table.concat(v, ",") end
        return type(v) == "number" and ("%.17g %s"):format(v, tostring(v)) or tostring(v)
    end
    local function show(...)
        for i = 1, select("#", ...) do io.write(text((select(i, ...))), ";") end
        print()
    end
"""


@pytest.fixture(autouse=True)
def _with_each_binding():
    """These tests choose for themselves."""


def printed(path, number):
    rng = random.Random(number)

    def any_call():
        odd = ", ".join([rng.choice(QUICK), *rng.choices(NUMBERS, k=rng.randrange(4))])
        weight = f"{rng.choice(QUICK[-3:-1])}, {random_scripts.arc(rng)}, {rng.choice(NUMBERS)}"
        statistic = f"GetStatistic, '{rng.choice(['beta', 'temperature', 'iteration_cost', 'x'])}'"
        draw = f"math.random, {rng.randint(-5, 3)}, {rng.choice([3, 10**9, 2**32 - 5])}"
        usual = random_scripts.read(rng), *random_scripts.change(rng)
        return rng.choice([odd, odd, weight, statistic, draw, *usual[:2], usual[0]])

    def block():
        return "\n".join(f"show(pcall({any_call()}))" for _ in range(40))

    source = f"{SHOW} {block()} SetCallback('OnIteration', 3, function() {block()} end)"
    output = io.StringIO()
    random_scripts.run(path, source, number, iterations=6, output=output)
    return output.getvalue()


@pytest.mark.filterwarnings("ignore:.*SetAlgorithm dropped")
def test_any_call_gives_the_same_results_and_messages_either_way(tmp_path, monkeypatch):
    numbers = [
        *range(4 * len(SETUPS)),
        *(k * 2 * len(SETUPS) + v for k in range(30) for v in (0, 1)),
    ]
    with_c = [printed(tmp_path / "a.lua", number) for number in numbers]
    monkeypatch.setenv("_ACOSIM_PLAIN_LUA", "1")
    for number, expected in zip(numbers, with_c, strict=True):
        assert printed(tmp_path / "a.lua", number) == expected


@pytest.fixture
def in_python(monkeypatch):
    """Counts the calls that reach the checked functions."""
    calls, dispatch = collections.Counter(), Runtime._dispatch

    def counting(self, name, *arguments):
        calls[name.decode()] += 1
        return dispatch(self, name, *arguments)

    monkeypatch.setattr(Runtime, "_dispatch", counting)
    return calls


READS = """
    GetIteration() GetEvaluations() GetGraphSize() GetSource() GetArcs(1) GetLabel(1) GetVertex(1)
    GetArcWeight(1, 0) GetPheromoneValue(1, 0) GetPheromoneValue(1, 1) SetArcWeight(1, 0, 2)
    SetPheromoneValue(1, 0, 0.5) math.random() math.random(6) math.random(-3, 3)
"""
ON_PATHS = "GetCost(2) GetPath(2) GetReinforcedArcInfo(2) GetShortestDistance(1) IsShortestPath(2)"


@pytest.mark.parametrize(
    ("problem", "options", "calls"),
    [
        ("graph", {}, f"{ON_PATHS} CountShortestPaths() GetReinforcedArcInfo(0)"),
        (
            "graph",
            {"algorithm": "as", "source": 2},
            f"{ON_PATHS} GetCost() GetPath() IsShortestPath()",
        ),
        ("tour", {}, "GetCost() GetTour() GetStatistic('mean_cost') GetSeenCost()"),
        (
            "tour",
            {},
            "Evaporate(0.1) Deposit(GetAnts()[1], 1) Deposit(GetBest(), 2) ClampPheromones(0, 9)",
        ),
    ],
)
def test_well_formed_calls_and_callbacks_stay_out_of_python(
    lua, in_python, problem, options, calls
):
    source = f"SetCallback('OnIteration', 1, function() {READS} {calls} end)"
    lua(source, random_scripts.PROBLEMS[problem], iterations=20, **options)
    assert in_python == {"SetCallback": 1, "GetLabel": 1, "GetVertex": 1}


def test_a_long_run_of_dear_calls_lets_the_host_look_up(lua, in_python):
    lua("for i = 1, 300 do SetArcWeight(1, 0, i) GetCost(5) end StopSimulation()", grid(50))
    assert 2 <= in_python["SetArcWeight"] + in_python["GetCost"] <= 4


def test_names_are_those_of_the_current_graph(lua):
    source = f"""
        print(GetLabel(1), GetVertex(2))
        LoadGraph("{sample("germany50.wf")}") print(GetLabel(1), (pcall(GetVertex, 2)))
        StopSimulation()
    """
    assert lua(source) == "1\t2\nAachen\tfalse\n"


def test_a_finalizer_may_replace_the_graph_while_a_list_is_made(lua):
    source = f"""{random_scripts.PROLOGUE}
        local small, seen = false, {{}}
        local function swap()
            small = math.random() < 0.5
            local arcs = {{ {{1, 0, 1}}, not small and {{1, 2, 1}} or nil }}
            NewGraph(small and 2 or 3, arcs)
            if not small then GetCost(1) end
        end
        swap()
        for i = 1, 5000 do finalized(swap) GetCost(1) seen[table.concat(GetArcs(1), " ")] = true end
        print(seen["0"], seen["0 2"]) seen["0"], seen["0 2"] = nil, nil
        print(next(seen)) StopSimulation()
    """
    assert lua(source) == "true\ttrue\nnil\n"


def test_another_thread_is_kept_out_while_on_finish_runs(file):
    watched, errors = [], []

    class Prying(io.StringIO):
        def write(self, text):
            thread = threading.Thread(target=pry)
            thread.start()
            thread.join()

    def pry():
        try:
            watched[0].set_arc_weight(1, 0, 3)
        except acosim.BusyError as error:
            errors.append(error)

    script = file("a.lua", "SetCallback('OnFinish', print)")
    result = acosim.run_script(script, grid(2), iterations=1, watch=watched.append, output=Prying())
    assert len(errors) == 1
    assert result.simulation is watched[0]
    pry()
    assert len(errors) == 1


def test_no_other_thread_can_run_the_simulation_until_its_script_ends(file):
    def watch(sim):
        with ThreadPoolExecutor() as pool:
            assert pool.submit(sim.cost, 1).result() > 0
            assert isinstance(pool.submit(sim.run, 1).exception(), acosim.BusyError)

    script = file("a.lua", "SetCallback('OnIteration', 1, function() Record{a = 1} end)")
    sim = acosim.run_script(script, grid(2), iterations=2, watch=watch).simulation
    with ThreadPoolExecutor() as pool:
        assert pool.submit(sim.run, 1).result() == "limit"


def test_a_long_run_of_cheap_calls_lets_the_host_look_up_too(lua, in_python):
    lua("GetCost(1) for i = 1, 400000 do GetIteration() end StopSimulation()")
    assert in_python["GetIteration"] == 3
