"""`acosim.compare` and `aco compare`, on real runs."""

import json
import math
from statistics import mean

import numpy as np
import pytest

import acosim
from acosim import InputError, InputWarning
from benchmarks.rules import IN_LUA, Rank

from reports import table
from support import aco, data, germany, sample, script

CITIES = acosim.generate("cities", n=20, seed=1)
WEATHER = "SetEnvironment('weights', {magnitude = Param('m', 0.5), period = 60})"


def compare(algorithms, instances=CITIES, **options):
    defaults = {"runs": 2, "evaluations": 200, "seed": 1, "jobs": 1}
    return acosim.compare(instances, algorithms, **defaults | options)


def replayed(run, problem, name, evaluations, **settings):
    sim = acosim.Simulation(problem, name, seed=run["seed"], **settings)
    sim.run(evaluations=evaluations)
    return sim


def test_four_algorithms_on_five_instances_take_one_command(tmp_path):
    files = [data(f"tsplib/{name}.tsp") for name in ("burma14", "fri26", "bays29", "eil51", "st70")]
    words = ("--algorithms", "mmas,as,as:beta=0:rho=0.1,acs", "--evaluations", 100, "--runs", 7)
    done = aco("compare", *files, *words, "--optimum", "eil51=426", "--jobs", 1, "-o", tmp_path)
    rows = {(row["instance"], row["algorithm"]): row for row in table(tmp_path / "summary.csv")}
    assert len(rows) == 20
    blind = rows["eil51", "as:beta=0:rho=0.1"]
    assert float(blind["mean_gap"]) == pytest.approx(100 * (float(blind["mean_cost"]) / 426 - 1))
    assert (blind["runs"], blind["beaten_by"], blind["gap_to"]) == ("7", "3", "optimum")
    assert rows["st70", "mmas"]["gap_to"] == "best found"
    assert [row["mean_rank"] for row in table(tmp_path / "ranks.csv")][::2] == ["1", "4"]
    assert (tmp_path / "summary.md").read_text() in done.stdout
    for words in ("st70 †", "Local search ran in mmas, and evaluations do not", "eil51: read as"):
        assert words in done.stdout
    assert r"st70 $\dagger$ & \textbf{" in (tmp_path / "summary.tex").read_text()
    assert min((tmp_path / f"{n}.png").stat().st_size for n in ("convergence", "boxes")) > 20_000


def test_each_run_replays_alone_and_none_counts_more_than_its_budget():
    algorithms = ["as:ants=7", (Rank, {"ranks": 2}), "my-as"]
    runs = compare(algorithms, rules=IN_LUA, evaluations=90, beta=1).runs
    settings = [("as", 84, {"ants": 7}), ("rank", 80, {"ranks": 2}), ("as", 80, {})]
    for run, (name, budget, own) in zip(runs[::2], settings, strict=True):
        cost = replayed(run, CITIES, name, budget, beta=1, **own).cost()
        assert (run["evaluations"], run["cost"]) == (budget, cost)
    assert len({run["seed"] for run in runs}) == 6


@pytest.mark.parametrize("source", ["Kiel", None])
def test_on_a_graph_the_optimum_is_exact(source):
    (run,) = compare(["mmas:rho=0.5"], germany(), source=source, evaluations=49 * 30, runs=1).runs
    sim = replayed(run, germany(), "mmas", 49 * 30, rho=0.5)
    starts = [source] if source else list(sim.problem.labels)[1:]
    assert run["cost"] == pytest.approx(sum(map(sim.cost, starts)))
    assert run["reference"] == pytest.approx(sum(map(sim.shortest_distance, starts)))
    assert (run["gap_to"], run["gap"] > 0) == ("optimum", run["cost"] > run["reference"] + 1e-9)


def test_under_a_scenario_all_meet_the_same_changes_and_cost_their_offline_performance(
    file, tmp_path
):
    scenario = file(
        "weather.lua", f"{WEATHER} SetCallback('OnFinish', function() Record{{a = 1}} end)"
    )
    options = {"scenario": scenario, "parameters": {"m": 0.9}, "evaluations": 240}
    found = compare("as,p-aco", **options, output=tmp_path / "out")
    for run in found.runs:
        parameters = {"m": 0.9, "algorithm": run["algorithm"]}
        sim = acosim.run_script(
            scenario, CITIES, parameters=parameters, seed=run["seed"], evaluations=240
        ).simulation
        assert run["cost"] == pytest.approx(sim.measure("offline_performance"), rel=1e-12)
        assert run["final_cost"] == sim.cost()
    assert [run["seed"] for run in found.runs[:2]] == [run["seed"] for run in found.runs[2:]]
    assert "Wilcoxon" in found.test

    (description,) = (tmp_path / "out/ioh/as").glob("*.json")
    (scenario,) = json.loads(description.read_text())["scenarios"]
    assert [(run["instance"], run["evals"]) for run in scenario["runs"]] == [
        (i, 60) for i in (1, 2, 3, 4)
    ] * 2
    periods = (description.parent / scenario["path"]).read_text().split("evaluations raw_y\n")[1:]
    assert {period.split()[0] for period in periods} == {"1"}
    assert (
        float(periods[3].split()[-1])
        == found.runs[0]["final_cost"]
        == scenario["runs"][3]["best"]["y"]
    )


@pytest.mark.parametrize(
    "source",
    [
        "SetCallback('OnIteration', 12, function() SetArcWeight(0, 1, 9) end)",
        "SetCallback('OnIteration', 3, function() SetArcWeight(0, 1, GetIteration()) end)",
        "AddCallback('OnIteration', function() if GetEvaluations() == 100 then SetArcWeight(0, 1,"
        " GetCost()) end end)",
    ],
)
def test_changes_that_differ_between_algorithms_get_a_warning(file, source):
    with pytest.warns(InputWarning, match="did not all meet the same changes"):
        assert "same changes" in str(compare("as:beta=0,acs", scenario=file("a.lua", source)))


def test_a_scenario_that_reads_the_algorithm_itself_gets_each_ones_settings():
    options = {"scenario": script("dynamic_tsp"), "evaluations": None}
    found = compare("mmas,restart:beta=0", **options, parameters={"changes": 3})
    assert [row["mean_evaluations"] for row in found.summary] == [150, 150]
    assert found.summary[1]["mean_cost"] > 1.3 * found.summary[0]["mean_cost"]


def test_a_folder_extends_and_refuses_another_budget(tmp_path):
    calls = []
    options = {"output": tmp_path, "progress": lambda *counts: calls.append(counts)}
    first = compare("as", **options, seed=None)
    more = compare("my-as,as", **options, seed=None, runs=3, rules=IN_LUA)
    assert [run["cost"] for run in more.runs[3:5]] == [run["cost"] for run in first.runs]
    assert calls[-1] == (6, 6)
    calls.clear()
    assert (compare("as", **options, seed=None).runs, calls) == (first.runs, [])
    for change, message in (
        ({"evaluations": 99}, "different evaluations"),
        ({"rho": 0.1}, "different parameter rho"),
        ({"seed": first.seed + 1}, "different seed"),
    ):
        with pytest.raises(InputError, match=message):
            compare("acs", **options | {"seed": None} | change)
    assert len(table(tmp_path / "summary.csv")) == 1


def test_equal_time(tmp_path):
    found = compare("as,mmas", evaluations=None, time_limit=0.05, output=tmp_path)
    rows = [row for path in tmp_path.glob("runs/*/*") for row in acosim.read_results(path)]
    assert [row["seconds"] >= 0.05 for row in rows if row["event"] == "end"] == [True] * 4
    assert "2 runs of 0.05 s" in str(found)
    assert not any("Local search" in note for note in found.notes)


@pytest.mark.filterwarnings("ignore:no ant of as arrived")
def test_runs_without_a_solution_are_counted_and_ranked_last(tmp_path):
    traps = acosim.Graph.from_arcs(
        [arc for v in range(1, 30) for arc in ((v, v - 1, 1), (v, 30, 1))]
    )
    found = compare("as,mmas:sharing=joins", traps, source=29, evaluations=9000, output=tmp_path)
    assert [(row["unsolved"], row["mean_cost"]) for row in found.summary] == [
        (2, math.inf),
        (0, 29),
    ]
    assert list(found.ranks.values()) == [2, 1]
    assert "2 unsolved" in str(found)


@pytest.mark.parametrize(
    ("algorithms", "options", "message"),
    [
        ("as,as", {}, "as is given twice"),
        ("as,asc", {}, "asc on .*no algorithm is called"),
        ("as,as:q0=1", {}, "as:q0=1 on .*q0 has no meaning"),
        ("as:beta", {}, "each setting once"),
        ("as", {"evaluations": None}, "one budget"),
        ("as", {"time_limit": 1}, "one budget"),
        ("as", {"iterations": 5}, "one budget"),
        ("as", {"optima": {"other": 1}}, "an optimum is given for 'other'"),
        ("as", {"instances": sample("germany50.wf")}, "from one source"),
    ],
)
def test_a_slip_is_refused_before_any_run(algorithms, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        compare(algorithms, **options, output=tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_other_peoples_files_and_too_small_a_budget_are_refused(tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(InputError, match=r"has a summary\.csv"):
        compare("as", output=tmp_path)
    with pytest.raises(InputError, match="one iteration sends 20 ants"):
        compare("as", evaluations=19)


def test_an_optimum_that_is_beaten_gets_a_warning_and_names_stay_text():
    with pytest.warns(InputWarning, match="below the given optimum"):
        found = compare("as", {"a|b_%": CITIES}, optima={"a|b_%": 1e6})
    assert found.summary[0]["mean_gap"] == pytest.approx(
        mean(run["cost"] for run in found.runs) / 1e4 - 100
    )
    assert r"| a\|b\_% " in found.markdown()
    assert r"a$|$b\_\% &" in found.latex()


def test_gaps_under_a_scenario_say_what_they_are_to(file):
    doubling = """SetCallback("OnIteration", 2, function()
        for v = 1, 19 do SetArcWeight(0, v, 5000) end
    end)"""
    found = compare("as", scenario=file("a.lua", doubling), runs=3)
    assert sorted(run["gap"] > 0 for run in found.runs) == [False, True, True]
    found = compare("as", {"x": CITIES}, scenario=file("a.lua", doubling), optima={"x": 1e6})
    assert found.summary[0]["gap_to"] == "original optimum"
    assert "from before the changes" in str(found)
    with pytest.warns(InputWarning, match="not the exact one"):
        compare("as", {"x": germany()}, source="Kiel", optima={"x": 1}, runs=1)


def test_a_scenario_may_neither_end_early_in_silence_nor_replace_the_instance(file):
    with pytest.warns(InputWarning, match="ended runs early, after 40 to 40"):
        compare("as", scenario=file("a.lua", "StopWhen('iteration', 2)"))
    with pytest.raises(acosim.SweepError, match="must keep to the instance"):
        compare("as", scenario=file("a.lua", "GenerateGraph('cities', {n = 5})"))


def test_runs_that_were_once_without_a_solution_go_by_their_end():
    found = compare("mmas", germany(), scenario=script("link_failure"), evaluations=None, runs=1)
    assert (found.summary[0]["measure"], found.summary[0]["mean_gap"]) == ("final cost", 0)


def test_maximising_is_judged_as_minimising_the_opposite(tmp_path):
    a, b = np.random.default_rng(1).integers(1, 20, (2, 12, 12))
    up, down = (
        acosim.compare(
            {"q": qap}, ["as", "mmas"], evaluations=100, seed=1, jobs=1, output=tmp_path / name
        )
        for name, qap in [("up", acosim.Qap(a, b, maximize=True)), ("down", acosim.Qap(-a, b))]
    )
    assert (str(up), up.tests, up.ranks) == (str(down), down.tests, {"as": 2, "mmas": 1})
    assert up.tests[0]["better"] == "mmas"
    for key in ("best_cost", "mean_cost"):
        assert [row[key] for row in up.summary] == [-row[key] for row in down.summary]
    described = json.loads(next(tmp_path.glob("up/ioh/mmas/*.json")).read_text())
    best = max(run["best"]["y"] for run in described["scenarios"][0]["runs"])
    assert (described["maximization"], best) == (True, up.summary[1]["best_cost"])


def test_pictures_are_made_even_if_no_run_finds_a_solution(tmp_path):
    (tmp_path / "none.lua").write_text("SetCostFunction(function() return math.huge end)")
    given = {"scenario": tmp_path / "none.lua", "output": tmp_path / "out", "jobs": 1}
    found = acosim.compare(acosim.generate("cities", n=6), "as", evaluations=99, runs=2, **given)
    assert found.summary[0]["unsolved"] == 2
    assert list(tmp_path.glob("out/convergence.*"))
