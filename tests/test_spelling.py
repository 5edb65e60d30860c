"""A message names an argument as its caller would write it."""

import pytest

import acosim

from support import aco, sample

PAIRS = "0 0 1 5\n1 0 2 1\n2 1 2 1"


def test_in_python(file):
    with pytest.raises(acosim.InputError, match="pass tail=2, head=3 if"):
        acosim.read(file("a.txt", PAIRS), weight=4)
    with pytest.raises(acosim.InputError, match="choose a destination with `destination`"):
        acosim.read(sample("germany50.csv"))
    with pytest.raises(acosim.InputError, match=r"choose it with `source`"):
        acosim.Simulation(acosim.read(sample("triangle.wf")), "as")


def test_on_the_command_line(file):
    assert (
        "pass --tail 2 --head 3 if"
        in aco("solve", file("a.txt", PAIRS), "--weight", 4, status=2).stderr
    )
    assert (
        "with --from" in aco("solve", sample("triangle.wf"), "--algorithm", "as", status=2).stderr
    )


def test_in_lua(file):
    for call, spelt in (
        (f'"{file("a.txt", PAIRS)}", {{weight = 4}}', "pass tail = 2, head = 3 if"),
        (f'"{sample("germany50.csv")}"', "choose a destination with `to`"),
    ):
        assert spelt in aco(file("a.lua", f"LoadGraph({call})"), status=1).stderr


def test_from_a_sweeps_workers(file, tmp_path):
    script, graph = file("a.lua", "SetNumAnts(Param('n'))"), sample("triangle.wf")
    with pytest.raises(
        acosim.SweepError, match=r"(?s)parameters={'n': 1}, seed=.* or `time_limit`"
    ):
        acosim.sweep(script, {"n": [1]}, graph=graph)
    done = aco("sweep", graph, script, "--set", "n=1", "-o", tmp_path / "out", status=1)
    assert "or --time-limit" in done.stderr


def test_a_misspelt_keyword_gets_a_suggestion(tmp_path):
    with pytest.raises(acosim.InputError, match="no option 'undirectd'; did you mean 'undirected'"):
        acosim.read(sample("germany50.csv"), "Kiel", undirectd=True)
    with pytest.raises(acosim.InputError, match="did you mean 'destination'"):
        acosim.convert(sample("germany50.csv"), tmp_path / "a.wf", destinaton="Kiel")
