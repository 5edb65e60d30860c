"""Solving and scoring vehicle routes, and their .sol files."""

import json

import pytest

from support import aco, data

# The ids are not the positions, which a .sol file must use.
SHOPS = "id,x,y,demand,due\n3,0,0,,99\n2,0,3,4,3\n1,4,3,5,99\n0,-4,0,6,4\n"


@pytest.fixture
def shops(tmp_path):
    (tmp_path / "shops.csv").write_text(SHOPS)
    return tmp_path / "shops.csv", "--capacity", 10


def test_solve_writes_what_score_reads(shops, tmp_path):
    best = tmp_path / "best.sol"
    aco("solve", *shops, "--iterations", 5, "--seed", 1, "-o", best)
    assert best.read_text() in (
        "Route #1: 1 2\nRoute #2: 3\nCost 20\n",
        "Route #1: 3\nRoute #2: 1 2\nCost 20\n",
    )
    assert aco("score", *shops, best).stdout == "20\n"


def test_a_run_starts_from_a_sol_file_or_from_json(shops, tmp_path):
    start = tmp_path / "start"
    start.write_text("Route #1: 2\nRoute #2: 1\nRoute #3: 3\n")
    for _ in range(2):
        printed = aco("solve", *shops, "--initial", start, "--iterations", 0, "--json").stdout
        assert [json.loads(printed)[key] for key in ("cost", "routes")] == [24, [[2], [1], [3]]]
        start.write_text(printed)


@pytest.mark.parametrize(
    ("text", "printed", "said"),
    [
        ("route 1:\t0 1 2 0\nRoute #2:\nRoute #3: 3\nCost: 20.00\nTime 3", "20\n", ""),
        ("Route #1: 1 2\nRoute #2: 3\nCost 20.1", "20\n", "gives the cost as 20.1"),
        ("Route #1: 1\nRoute #2: 3 2", "", "demand of 11, but the capacity is 10"),
        ("Route #1: 2 1\nRoute #2: 3", "", "at 9, but is due by 3"),
        ("Route #1: 1 2", "", "not at all"),
        ("Route #1: 1 2 0 3", "", "there is no customer 0"),
        ("Route #1: 2 3\nRoute #2: 4", "", ":2: there is no customer 4"),
        ("Route #1: 1 2\n3", "", ":2: expected a line like"),
    ],
)
def test_score_checks_the_file(shops, tmp_path, text, printed, said):
    (tmp_path / "one.sol").write_text(text)
    done = aco("score", *shops, tmp_path / "one.sol", status=0 if printed else 2)
    assert (done.stdout, said in done.stderr, bool(said)) == (printed, True, bool(done.stderr))


@pytest.mark.parametrize(
    ("name", "cost"), [("X-n101-k25", 27591), ("X-n200-k36", 58578), ("X-n1001-k43", 72355)]
)
def test_the_best_known_solutions_score_as_published(name, cost):
    done = aco("score", data(f"routes/{name}.vrp"), data(f"routes/{name}.sol"))
    assert (done.stdout, done.stderr) == (f"{cost}\n", "")


def test_too_few_vehicles_are_explained(shops):
    done = aco("solve", shops[0], "--capacity", 20, "--vehicles", 1, "--iterations", 3, status=1)
    assert "with 1 vehicle. That limit may be too tight" in done.stderr


def test_routes_cannot_be_converted(shops, tmp_path):
    assert "only graphs" in aco("convert", *shops, tmp_path / "a.wf", status=2).stderr


def test_a_script_gives_the_capacity(shops, tmp_path):
    (tmp_path / "load.lua").write_text("""
        LoadGraph("shops.csv", {capacity = 10, vehicles = 2})
        StopWhen("iteration", 5)
        AddCallback("OnFinish", function() print(GetCost()) end)""")
    assert aco(tmp_path / "load.lua", "--seed", 1).stdout == "20\n"
