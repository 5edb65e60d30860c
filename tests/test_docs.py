"""The examples in the docs run, and their tables follow the code."""

import re
import shlex

import matplotlib
import pytest

from acosim._cli.algorithms import listed
from acosim._colony.catalogue import ALGORITHMS
from acosim._lua.functions import FUNCTIONS, ONLY_IN_LUA
from acosim._problems.paths import Paths
from acosim._problems.tours import Tours

from support import ROOT, aco


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


WITH_EXAMPLES = ["concepts", "tutorial", "tutorial-python", "own-rule", "own-ants", "how-to"]
WITH_EXAMPLES += ["python", "rules", "comparing", "pictures", "assignment", "own-problem", "maps"]
WITH_EXAMPLES += ["routes"]
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", ["README.md", *(f"docs/{name}.md" for name in WITH_EXAMPLES)])
def test_the_examples_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    namespace, printed, blocks = {}, "", BLOCK.findall(text(page))
    for language, title, block in blocks:
        if title or language == "lua":  # whose first line names its file
            (tmp_path / (title or block.split()[1])).write_text(block)
        elif language == "python":
            exec(block, namespace)
            printed = capsys.readouterr().out
        elif language == "text":  # output of the block before, with ... for lines left out
            assert set(block.splitlines()) - {"..."} <= set(printed.splitlines())
        else:
            commands = [shlex.split(line, comments=True) for line in block.splitlines()]
            printed = "".join(aco(*words[1:]).stdout for words in commands if "./aco" in words)
    assert len(blocks) >= 2


def test_every_lua_function_is_documented():
    assert set(re.findall(r"`([A-Z]\w+)[({]", text("docs/lua.md"))) == {*FUNCTIONS, *ONLY_IN_LUA}


def apart(values, others):
    return {key: value for key, value in values.items() if (key, value) not in others.items()}


def test_the_table_of_defaults_is_the_codes():
    for name, algorithm in ALGORITHMS.items():
        tours, off = algorithm.defaults_on(Tours), {"local_search": "none", "focus": 0}
        row = f"| `{name}` | {algorithm.title} | {listed(apart(tours, off))} |"
        if (graphs := algorithm.defaults_on(Paths)) and name != "mmas":
            row += f" {listed(apart(graphs, tours | Paths.search_defaults))} |"
        assert row in text("docs/algorithms.md")


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", text(page)):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
