"""Seeded random scripts. `python random_scripts.py FOLDER FIRST LAST` runs the wild ones."""

import contextlib
import io
import os
import random
import sys
import warnings
from pathlib import Path

import acosim
from acosim._colony.catalogue import ALGORITHMS
from acosim._lua.functions import FUNCTIONS

SIZE = 9
ARCS = [(v, w, 1 + v * w % 7) for v in range(SIZE) for w in range(SIZE) if 0 < abs(v - w) < 4]
PROBLEMS = {
    "graph": acosim.Graph.from_arcs(ARCS, destination=0),
    "tour": acosim.Tsp.from_coordinates([(v * 37 % 41, v * v * 11 % 43) for v in range(SIZE)]),
}
SETUPS = [
    (name, kind)
    for name, algorithm in ALGORITHMS.items()
    for kind in PROBLEMS
    if kind == "tour" or algorithm.runs_on("graphs")
]
VALUES = r"""
    0 1 2 3 -1 0.5 1e308 2^53 2^31 0/0 math.huge -math.huge nil true print io.stdout '' '1' '\255\0'
    'OnIteration' 'OnPathUpdate' 'OnFinish' 'shortest' 'pheromone' 'cost' 'acs' 'ceas' 'sga' 'mmas'
    'OnChange' 'weights' 'cities' 'normal' 'robustness' 'grid' {sd=1} {width=3} {update=print}
    {magnitude=1,period=2} {update=error,start=AddVertex} {1,0} GetBest AddVertex
    'mean_cost' 'g.wf' {} {1} {{}} {{1,0,1}} {{{1,0,-2}}} {{{2,1,0}},{}} {source=2} {[{}]=print}
    {source=1,ants=2} {ants=0/0} {candidates=1} {to=print} {encoding=1} {from=1.5} {tour=true}
    coroutine.create(print) coroutine.running() coroutine.wrap(print)
    setmetatable({},{__index=error})
""".split()  # noqa: SIM905
NOISE = "'normal', {sd = 0.2}"
LIBRARY = ["math.random", "math.randomseed", "print", "require", "loadfile", "io.lines", "error"]
PROLOGUE = """
    local function finalized(f)
        if newproxy then getmetatable(newproxy(true)).__gc = f else setmetatable({}, {__gc = f}) end
    end
    local function own(hooks) pcall(DefineAlgorithm, "own", hooks) pcall(SetAlgorithm, "own") end
    local function once(f) return function() local g = f f = collectgarbage g() end end
    local function churn() collectgarbage() local t = {} for i = 1, 200 do t[i] = "s" .. i end end
"""


def arc(rng):
    return "{}, {}".format(*rng.choice(ARCS))


def read(rng):
    v = rng.randrange(SIZE)
    return rng.choice(
        [
            *(f"{name}, {arc(rng)}" for name in ("GetPheromoneValue", "GetArcWeight")),
            *(f"{name}, {v}" for name in ("GetReinforcedArcInfo", "GetShortestDistance")),
            *(f"{name}, {v}" for name in ("GetCost", "GetPath", "GetArcs", "GetLabel")),
            *("GetCost", "GetTour", "GetPath", "IsShortestPath", "CountShortestPaths"),
            *("GetIteration", "GetEvaluations", "GetGraphSize", "GetAlgorithm", "GetSource"),
            *("GetStatistic, 'mean_cost'", "GetVertex, 1", "Param, 'x'", "print", "io.write, 1"),
        ]
    )


def change(rng):
    """Calls that are well formed, as arguments for pcall."""
    edge, weights = arc(rng), ["1", "5", "30", "900", "math.huge"]
    return rng.choice(
        [
            *[
                [f"SetArcWeight, {edge}, {rng.choice(weights)}" for _ in range(n)]
                for n in (1, 2, 3)
            ],
            [f"SetArcWeight, {edge}, {weight}" for weight in ("5", "math.huge", "5")],
            [f"SetPheromoneValue, {edge}, {rng.random()}"],
            [f"SetWeightSchedule, 2, {{{{{{{edge}, 3}}}}, {{{{{edge}, 80}}}}}}"],
            [f"SetNumAnts, {rng.randint(1, 4)}"],
            [f"SetEvaporationRate, {rng.uniform(0.1, 0.9)}"],
            [f"SetSeed, {rng.randrange(9)}"],
            ["SetAlgorithm, GetAlgorithm()"],
            [f"RemoveArc, {edge}", f"AddArc, {arc(rng)}, 4", f"AddArc, {edge}, 2"],
            [f"MoveCity, {rng.randrange(SIZE)}, {rng.randrange(40)}, 7"],
            [f"SetNoise, {rng.choice(['nil', NOISE])}"],
            [
                f"SetEnvironment, '{rng.choice(['weights', 'cities'])}',"
                f" {{magnitude = 0.4, period = 9}}"
            ],
            ["Evaporate, 0.5", f"Deposit, {{{edge}}}, 1"],
        ]
    )


def wild_block(rng, depth):
    return " ".join(wild_statement(rng, depth) for _ in range(rng.randint(1, 2 + depth)))


def wild_statement(rng, depth):
    if depth and rng.random() < 0.5:
        form = rng.choice(
            [
                "pcall(coroutine.wrap(function() %s end))",
                "coroutine.resume(coroutine.create(function() %s end))",
                "kept = coroutine.create(function() %s coroutine.yield() churn() end)",
                "pcall(SetCallback, 'OnIteration', 2, function() %s end)",
                "pcall(SetCallback, 'OnPathUpdate', function() %s end)",
                "pcall(SetCallback, 'OnFinish', function() %s end)",
                "pcall(AddCallback, 'OnChange', function() %s end)",
                "pcall(SetCostFunction, function() %s return 1 end)",
                "own({update = function() %s end})",
                "own({update = print, start = once(function() %s end)})",
                "finalized(function() %s end)",
                "xpcall(error, function() %s end)",
            ]
        )
        return form % wild_block(rng, depth - 1)
    function = rng.choice([*sorted(FUNCTIONS), *LIBRARY])
    calls = [
        [", ".join([function, *rng.choices(VALUES, k=rng.randrange(5))])],
        [", ".join([function, *rng.choices(VALUES, k=rng.randrange(3))])],
        [read(rng)],
        change(rng),
        ["Record, {a = 1}"],
        [f"SetAlgorithm, '{rng.choice(list(ALGORITHMS))}'"],
        [
            rng.choice(
                ["NewGraph, 3, {{1, 0, 1}, {2, 1, 1}}", "SaveGraph, 'g.wf'", "LoadGraph, 'g.wf'"]
            )
        ],
        ["churn"],
        [rng.choice(["coroutine.resume, kept", "collectgarbage, 'step'"])],
    ]
    return " ".join(f"pcall({call})" for call in rng.choice(calls))


def run(path, source, number, **options):
    """The number chooses the algorithm, the kind of problem and the version of Lua in turn."""
    algorithm, kind = SETUPS[number // 2 % len(SETUPS)]
    path.write_text(source)
    options |= {"algorithm": algorithm, "lua": ("5.1", "5.4")[number % 2], "threads": 1}
    options |= {"source": 2} if kind == "graph" else {}
    return acosim.run_script(path, PROBLEMS[kind], seed=number, **options)


def run_wild(number):
    """Whether the body ran to its end. Every call is protected, so it must."""
    body = wild_block(random.Random(number), 4)
    source, output = f"{PROLOGUE} {body} churn() print('!')", io.StringIO()
    with contextlib.suppress(acosim.AcoError):  # what the calls set up cannot be run
        run(Path("a.lua"), source, number, iterations=6, output=output)
    return "!\n" in output.getvalue()


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    warnings.simplefilter("ignore", acosim.InputWarning)
    for seed in range(int(sys.argv[2]), int(sys.argv[3])):
        print(seed, run_wild(seed), flush=True)
