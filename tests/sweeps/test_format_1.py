"""Folders that acosim 0.1.0 wrote.

format_1/ holds them as text: runs.sqlite as a dump, and /STUDY for the study's own path.
"""

import hashlib
import json
import shutil

import pytest

import acosim
from acosim._base.files import bundled

from support import aco, restored_study, snapshot

GRID = {"n": [1, 2], "v": [1.1]}
pytestmark = pytest.mark.filterwarnings("ignore:.*has runs from acosim 0.1.0")


@pytest.fixture
def study(tmp_path):
    return restored_study("format_1", tmp_path)


def extend(study, runs):
    return acosim.sweep(study / "study.lua", GRID, runs=runs, output=study / "out", jobs=1)


@pytest.mark.filterwarnings("error")
def test_it_opens_whole(study):
    before = (study / "out/results.csv").read_text()
    (study / "out/results.csv").unlink()
    extend(study, 2)
    assert (study / "out/results.csv").read_text() == before
    assert json.loads((study / "out/manifest.json").read_text())["format_version"] == 2


def test_it_is_extended_with_a_warning_and_each_run_has_its_version(study):
    before = acosim.read_results(study / "out")
    with pytest.warns(acosim.InputWarning, match=f"0.1.0, and this is {acosim.__version__}"):
        rows = extend(study, 3)
    assert [row.pop("acosim_version") for row in rows] == ["0.1.0", "0.1.0", acosim.__version__] * 2
    assert [row for row in rows if row["run"] < 3] == before
    assert rows == acosim.sweep(study / "study.lua", GRID, runs=3, seed=5, jobs=1)


@pytest.mark.parametrize("how", [lambda old, _: old, shutil.move, shutil.copytree])
def test_its_graph_must_not_change_wherever_the_study_is(study, tmp_path, how):
    study = how(study, tmp_path / "elsewhere")
    graph, before = study / "graphs/road.wf", snapshot(study / "out")
    original = graph.read_text()
    graph.write_text("2 1 0 8")
    with pytest.raises(acosim.InputError, match=r"a different file .*graphs/road\.wf"):
        extend(study, 3)
    assert snapshot(study / "out") == before
    graph.write_text(original)
    assert [row["x"] for row in extend(study, 3)] == [21] * 3 + [42] * 3


def test_its_module_must_not_change(study):
    (study / "factor.lua").write_text("return 4")
    with pytest.raises(acosim.InputError, match="a different script"):
        extend(study, 3)


def test_a_package_and_its_modules_are_hashed_as_they_load(tmp_path, file):
    """The script's hash is format 1's, which did not look into packages."""
    (tmp_path / "pkg").mkdir()
    file("pkg/init.lua", "return require 'pkg.util'")
    file("pkg/util.lua", "return 3")
    script = file("a.lua", "Record{x = require 'pkg'} StopSimulation()")
    acosim.sweep(script, output=tmp_path / "out", jobs=1)
    alone = hashlib.sha256(hashlib.sha256(script.read_bytes()).digest()).hexdigest()
    assert json.loads((tmp_path / "out/manifest.json").read_text())["script_sha256"] == alone
    file("pkg/util.lua", "return 4")
    with pytest.raises(acosim.InputError, match=r"a different module pkg\.util"):
        acosim.sweep(script, output=tmp_path / "out", runs=2, jobs=1)


def test_runs_that_ignored_a_parameter_are_not_mixed_with_runs_that_obey_it(study):
    words = (
        "sweep",
        "unread.lua",
        "--set",
        "n=0.10",
        "--set",
        "algorithm=as,acs",
        "-o",
        "unread-out",
    )
    before = snapshot(study / "unread-out")
    assert "algorithm had no effect" in aco(*words, "--runs", 2, status=2, cwd=study).stderr
    assert snapshot(study / "unread-out") == before
    assert "never read the parameter 'algorithm'" in aco(*words, cwd=study).stderr
    assert snapshot(study / "unread-out")["results.csv"] == before["results.csv"]


def test_a_folder_of_the_first_experiment_still_knows_its_script(tmp_path):
    acosim.sweep(bundled("scripts/exp1.lua"), {"n": 4}, output=tmp_path, jobs=1)
    stored = "534085aa057b875be0fb3aaf49f3c220467caf254bb361e800c96a8c8defd26f"
    assert json.loads((tmp_path / "manifest.json").read_text())["script_sha256"] == stored
