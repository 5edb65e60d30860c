"""A command that cannot work says what to type instead."""

import shlex

import pytest

from support import aco

CITIES, GRAPH, STATIC = "graphs/germany50_cities.csv", "graphs/triangle.wf", "scripts/static.lua"


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        (f"solve {CITIES} --beta 5", "write --set beta=5"),
        (f"--tau-min=0.1 {GRAPH} {STATIC}", "write --set tau_min=0.1"),
        (f"solve {CITIES} beta=5", "write --set beta=5"),
        (f"sweep {STATIC} --size 5,9 -o out", "--set size=5,9, and if it is for the script's arg"),
        (f"solve {CITIES} --iteration 5", "did you mean '--iterations'"),
        (f"solve {CITIES} --time_limit 5", "did you mean '--time-limit'"),
        (f"run {GRAPH} {STATIC} --seed 1", f"leave it out: aco {GRAPH} {STATIC} --seed 1"),
        ("help solve", "type: aco solve --help"),
        ("xyzzy", "the commands are solve, "),
        ("mine.py", "type: python mine.py"),
        (f"{GRAPH} mine.py", "type: python mine.py"),
        ("solve mine.py", "type: python mine.py"),
        (f"solve {CITIES} --rules mine.py", "type: python mine.py"),
        (f"solve {CITIES} --set Q=1", "'q' is a parameter of "),
        (f"solve {CITIES} --set Beta=1", "did you mean 'beta'"),
        (f"plot {STATIC}", "use aco draw"),
        ("plot . -x a", "are required: -y, -o"),
    ],
)
def test_it_says_what_to_type(file, tmp_path, command, advice):
    file("mine.py", "import acosim")
    assert advice in aco(*command.split(), status=2, cwd=tmp_path).stderr


def test_only_parameters_that_would_be_taken_are_suggested():
    message = aco("solve", GRAPH, "--set", "betta=1", status=2).stderr
    assert "'beta'" not in message
    assert "Here mmas takes ants, " in message


def test_plot_on_a_comparison_gives_a_command_that_works(tmp_path):
    options = "--algorithms as --evaluations 50 --runs 2 --jobs 1 -o study"
    aco("compare", CITIES, *options.split(), cwd=tmp_path)
    message = aco("plot", "study", status=2, cwd=tmp_path).stderr
    assert "study/convergence.png" in message
    aco(*shlex.split(message.partition("type: aco")[2]), cwd=tmp_path)
    assert (tmp_path / "costs.png").exists()


def test_a_sweep_without_record_says_that_nothing_was_recorded(file, tmp_path):
    script = file("a.lua", "print(1) StopSimulation()")
    done = aco("sweep", script, "--set", "Q=1", "-o", tmp_path / "out", "--jobs", 1)
    assert done.stdout.startswith("Nothing was recorded")
    assert "'q' is a parameter of " in done.stderr
