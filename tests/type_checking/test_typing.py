"""What a type checker, and so an editor, makes of the public API."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import acosim

PROGRAM = Path(__file__).with_name("program.py")
SLIPS = {
    'acosim.read("a.csv", undirectd=True)': 'did you mean "undirected"',
    'acosim.read("a.csv").num_cities': 'Item "Graph" of "Graph | Tsp |',
    'acosim.convert("a.csv", "a.wf", tour=True)': 'Unexpected keyword argument "tour"',
    'acosim.generate("cities", n=5).num_arcs': '"Tsp" has no attribute',
    'acosim.solve(acosim.read("a.wf"), seed="1")': 'Argument "seed"',
    'acosim.Simulation("a.wf")': 'expected "Graph | Tsp |',
    'acosim.sweep("a.lua", runs="5")': 'Argument "runs"',
    'acosim.run_script("a.lua", time_limit="5")': 'Argument "time_limit"',
    'acosim.compare("a.tsp", ["as"], jobs="2")': 'Argument "jobs"',
    'acosim.read_rules("a.lua")["a"].nme': '"LuaRule" has no attribute',
    "acosim.slove": 'has no attribute "slove"',
}


@pytest.fixture(scope="module")
def mypy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mypy")
    # mypy cannot follow an editable install. On PYTHONPATH, acosim counts as an installed package.
    environment = os.environ | {"PYTHONPATH": str(Path(acosim.__file__).parents[1])}

    def check(source):
        (folder / "program.py").write_text(source)
        command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "program.py"]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        return done.stdout + done.stderr

    return check


def test_a_program_passes_without_casts(mypy):
    source = PROGRAM.read_text()
    assert not re.search(r"\b(cast|Any)\b|type: *ignore", source)
    assert mypy(source) == "Success: no issues found in 1 source file\n"


def test_the_program_runs(tmp_path):
    subprocess.run([sys.executable, PROGRAM], cwd=tmp_path, check=True)


def test_slips_are_found(mypy):
    report = mypy("\n".join(["import acosim", *SLIPS]))
    for line, complaint in enumerate(SLIPS.values(), 2):
        assert re.search(rf"program.py:{line}: error: .*{re.escape(complaint)}", report), report
