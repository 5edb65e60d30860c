import json
import os
import pty

import pytest

from acosim._cli.main import COMMANDS

from support import aco, data, sample, start_aco

COMMON = {"algorithm", "parameters", "seed", "iterations", "evaluations", "seconds", "cost"}
COMMON |= {"read_as"}


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_command_has_help(command):
    assert aco(*command.split(), "--help").stdout.startswith(f"usage: aco {command}".strip())


def test_solve_prints_each_cost_beside_its_optimum(file):
    path = file("a.csv", "from,to,w\nNew York,T,1.5\n\x1b[31mred,New York,1\nlost,nowhere,1")
    assert aco("solve", path, "--to", "T").stdout.splitlines()[:6] == [
        "vertex       cost  optimum  path",
        "New York      1.5      1.5  New York, T",
        "\\x1b[31mred   2.5      2.5  \\x1b[31mred, New York, T",
        "lost            -        -  unreachable",
        "nowhere         -        -  unreachable",
        "2 of 2 paths to T are shortest; 2 other vertices cannot reach it.",
    ]
    assert "cannot be reached" in aco("solve", path, "--to", "T", "--from", "lost", status=1).stderr


def test_solve_says_which_limit_left_it_without_a_solution():
    path = sample("germany50.wf"), "--from", "Greifswald", "--seed", 1
    assert aco("solve", *path, "--time-limit", 0, status=1).stderr == (
        "aco: no path found before the time limit, though there is one\n"
    )
    assert aco("solve", path[0], "--iterations", 0, status=1).stderr == (
        "aco: no path found in the 0 iterations allowed for 49 of the vertices that have one\n"
    )
    assert aco("solve", sample("germany50_cities.csv"), "--time-limit", 0, status=1).stderr == (
        "aco: no tour found before the time limit\n"
    )


def test_names_in_a_tour_can_be_told_apart(file):
    cities = file("a.csv", 'name,x,y\nNew York,0,0\nYork,0,1\n"Bath, Maine",1,1\nNew,1,0')
    assert 'tour New York, York, "Bath, Maine", New\n' in aco("solve", cities).stdout


def test_an_algorithm_is_listed_with_its_own_exceptions_only():
    assert "mmas" not in (listing := aco("algorithms", "as").stdout)
    assert "On tours," not in listing
    assert "On tours, without local search: rho 0.02." in aco("algorithms", "mmas").stdout


def test_solve_as_json():
    command = (
        "solve",
        sample("germany50.csv"),
        "--undirected",
        "--to",
        "Kiel",
        "--json",
        "--seed",
        3,
    )
    every = json.loads(aco(*command).stdout)
    assert every.keys() == COMMON | {"destination", "paths"}
    assert every["paths"]["Hamburg"] == {
        "path": ["Hamburg", "Kiel"],
        "cost": 86.07,
        "optimum": 86.07,
        "shortest": True,
    }
    one = json.loads(
        aco(*command, "--from", "Bremen", "--algorithm", "acs", "--set", "q0=0.5").stdout
    )
    assert one.keys() == COMMON | {"destination", "path", "optimum"}
    assert (one["path"][0], one["parameters"]["q0"], one["seed"]) == ("Bremen", 0.5, 3)


def test_a_tour_is_solved_written_drawn_and_scored(tmp_path):
    cities, tour, picture = sample("germany50_cities.csv"), tmp_path / "a.tour", tmp_path / "a.png"
    flags = "--json", "--tours", 200, "--local-search", "2-opt", "--candidates", 0
    result = json.loads(aco("solve", cities, *flags, "-o", tour, "--plot", picture).stdout)
    assert (result.keys(), result["evaluations"]) == (COMMON | {"tour"}, 200)
    assert float(aco("score", cities, tour).stdout) == pytest.approx(result["cost"])
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_from_and_to_open_a_tour(file):
    line = file("line.txt", "0 0\n2 0\n5 0\n9 0")
    for flags, length in (
        (["--from", 1], 9),
        (["--from", 1, "--to", 2], 16),
        (["--from", 1, "--to", 1], 18),
    ):
        assert aco("solve", line, *flags).stdout.startswith(f"length {length}\n")


def test_no_tour_is_status_1(file):
    star = file("star.csv", "from,to,w\nhub,a,1\nhub,b,1\nhub,c,1")
    assert "aco: no tour found" in aco("solve", star, "--undirected", "--as-tour", status=1).stderr


def test_score_prints_the_length_alone():
    assert (
        aco("score", data("tsplib/gr666.tsp"), data("tsplib/gr666.opt.tour")).stdout == "294358\n"
    )


def test_convert_keeps_the_names(tmp_path):
    aco("convert", sample("germany50.csv"), tmp_path / "a.wf", "--undirected", "--to", "Kiel")
    assert "Hamburg Kiel" in aco("solve", tmp_path / "a.wf", "--from", "Hamburg").stdout


def test_the_reading_is_shown(file, tmp_path):
    path = file("a.csv", "link_id,a_node,b_node,distance\n7,1,2,5\n8,2,3,1")
    line = "edge list: 3 vertices, 2 arcs both ways; a_node → b_node, weight distance"
    line += "; not used: link_id"
    assert f"read as {line}\n" in aco("solve", path, "--undirected").stdout
    assert json.loads(aco("--undirected", "solve", path, "--json").stdout)["read_as"] == line
    assert aco("convert", path, tmp_path / "a.gr", "--undirected").stdout == f"read as {line}\n"

    script = file("a.lua", f"LoadGraph('{path}', {{tail = 3, head = 'a_node'}}) StopSimulation()")
    scenario = path, script, "--undirected", "--seed", 1
    assert aco(*scenario).stderr == ""
    ours, theirs = pty.openpty()
    assert start_aco(*scenario, stderr=theirs).wait() == 0
    first, second = os.read(ours, 10_000).decode().splitlines()
    assert first == f"aco: read as {line}"
    assert "2 arcs; b_node → a_node" in second


def test_progress_shows_on_a_terminal_only():
    command = "solve", sample("germany50.wf"), "--engine", "thesis", "--time-limit", 0.5
    assert aco(*command).stderr == ""
    ours, theirs = pty.openpty()
    process = start_aco(*command, stderr=theirs)
    shown = b""
    while b"paths shortest" not in shown:
        shown += os.read(ours, 10_000)
    process.kill()
    assert b"iteration" in shown


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_the_example_in_the_help_works(command, tmp_path):
    page = aco(*command.split(), "--help").stdout
    lines = page.partition("\nexample:\n")[2].partition("\n\n")[0].splitlines()
    assert lines[-1].startswith(f"  aco {command}")
    for line in lines:
        aco(*line.split()[1:], cwd=tmp_path)


def test_the_help_of_compare_leaves_out_what_it_refuses():
    page = aco("compare", "--help").stdout
    assert "--evaluations N" in page
    assert "--iterations" not in page
