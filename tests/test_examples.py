"""Every example runs, and makes the picture that the gallery shows for it."""

import json
import re
import runpy
import shlex

import matplotlib
import pytest

from support import ROOT, aco

EXAMPLES = ROOT / "examples"
GALLERY = (ROOT / "docs/examples.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(EXAMPLES)


@pytest.mark.parametrize(
    "name", sorted(path.name for path in EXAMPLES.iterdir() if path.suffix in (".lua", ".py"))
)
def test_an_example_makes_its_picture(name, tmp_path):
    path = EXAMPLES / name
    if path.suffix == ".py":
        runpy.run_path(str(path), run_name="__main__")
    for command in re.findall(r"^--\s+\./aco (.*)", path.read_text(encoding="utf-8"), re.MULTILINE):
        assert aco(*shlex.split(command)).stderr == ""
    assert (tmp_path / f"{path.stem}.png").stat().st_size > 5000
    assert f"](../examples/{name})" in GALLERY
    assert f"](images/examples/{path.stem}.png)" in GALLERY


def test_the_notebook_runs():
    cells = json.loads((EXAMPLES / "first_study.ipynb").read_text(encoding="utf-8"))["cells"]
    namespace = {"__name__": "__main__"}
    for cell in cells:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), namespace)
    assert namespace["sim"].iteration == 100
