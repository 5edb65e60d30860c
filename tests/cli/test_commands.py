import json
import os
import pty

import pytest

from acosim._cli.main import COMMANDS

from support import aco, data, sample, start_aco

COMMON = {"algorithm", "parameters", "seed", "iterations", "evaluations", "seconds", "cost"}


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
        "4 of 4 paths to T are shortest.",
    ]
    assert "cannot be reached" in aco("solve", path, "--to", "T", "--from", "lost", status=1).stderr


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
    assert (
        aco("solve", star, "--undirected", "--as-tour", status=1).stderr == "aco: no tour found\n"
    )


def test_score_prints_the_length_alone():
    assert (
        aco("score", data("tsplib/gr666.tsp"), data("tsplib/gr666.opt.tour")).stdout == "294358\n"
    )


def test_convert_keeps_the_names(tmp_path):
    aco("convert", sample("germany50.csv"), tmp_path / "a.wf", "--undirected", "--to", "Kiel")
    assert "Hamburg Kiel" in aco("solve", tmp_path / "a.wf", "--from", "Hamburg").stdout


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
