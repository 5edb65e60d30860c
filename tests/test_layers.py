"""Imports run one way, and a scenario imports nothing heavy."""

import ast
import graphlib
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

import acosim
from acosim._colony.catalogue import ALGORITHMS
from acosim._problems.kinds import KINDS

from support import sample, script

LAYERS = [  # from the bottom; a module may import its own layer and those before it
    {"_version", "_base"},
    {"_core"},
    {"_problems"},
    {"_colony"},
    {"_formats"},
    {"_lua"},
    {"_sweeps"},
    {"plots"},
    {"_comparison", "_experiments"},
    {"_cli"},
    {"__init__", "__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def test_imports_run_one_way():
    package = Path(acosim.__file__).parent
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("acosim"):
                for name in node.module.split(".")[1:2] or [alias.name for alias in node.names]:
                    assert LEVEL[name] <= LEVEL[own], f"{path} imports {name}"


def test_the_files_of_the_colony_import_each_other_in_no_circle():
    """Imports inside functions, and those only for type checkers, count too."""
    imports = defaultdict(set)
    for room, path, nodes in modules():
        for node in nodes:
            if room == "_colony" and isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                names = " ".join(prefix + alias.name for alias in node.names)
                imports[path.stem].update(re.findall(r"acosim\._colony\.(\w+)", names))
    assert {"colony", "saving"} <= imports["simulation"]
    graphlib.TopologicalSorter(imports).prepare()  # its error names the circle


def test_a_scenario_imports_no_heavy_library():
    command = ["-X", "importtime", "-m", "acosim", sample("germany50.wf"), script("link_failure")]
    imports = subprocess.run([sys.executable, *command], capture_output=True, text=True, check=True)
    names = {line.rpartition("|")[2].strip().split(".")[0] for line in imports.stderr.splitlines()}
    assert "acosim" in names
    assert not names & {"numpy", "scipy", "matplotlib", "networkx", "rich", "distributed"}


def modules():
    """Each with its room, which is its folder under the package."""
    package = Path(acosim.__file__).parent
    for path in package.rglob("*.py"):
        yield path.relative_to(package).parts[0], path, list(ast.walk(ast.parse(path.read_text())))


def test_no_private_part_is_reached_from_another_room():
    of_libraries = {"_asdict", "_exit", "_fields", "_replace"}
    owners, uses = defaultdict(set), []
    for room, path, nodes in modules():
        for node in nodes:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                owners[node.name].add(room)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                owners[node.id].add(room)
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self":
                owners[node.attr].add(room)
            elif isinstance(node, ast.Attribute):
                uses.append((room, path.name, node.attr))
            elif isinstance(node, ast.ImportFrom) and node.module.count("._"):
                uses += [(room, path.name, alias.name) for alias in node.names]
    private = [use for use in uses if re.match("_[a-zA-Z]", use[2]) and use[2] not in of_libraries]
    assert private
    assert [(name, part) for room, name, part in private if room not in owners[part]] == []


def asks_for_a_kind(node):
    """By a problem's class, by one of its names, or by which attribute of a result is set."""
    classes = "|".join(c.__name__ for kind in KINDS.values() for c in (kind, kind.given_type))
    words = "|".join(word for k in KINDS.values() for word in (k.kind, k.solution, k.title))
    if isinstance(node, ast.Call):
        return re.match(rf"(isinstance|issubclass)\(.*\b({classes})\b", ast.unparse(node))
    if isinstance(node, ast.Compare | ast.Match):
        text = ast.unparse(node)
        return re.search(
            rf"\b({classes})\b|\.(kind|solution|title|field)\b.*'({words})'", text
        ) or (
            re.search(rf"'({words})'.*\.(kind|solution|title|field)\b", text)
            or re.search(r"\.(tour|path) is\b", text)
        )
    tested = node.test if isinstance(node, ast.If | ast.IfExp) else None
    return tested and re.search(r"result\.(tour|path)\b", ast.unparse(tested))


@pytest.mark.parametrize(
    "code",
    [
        "isinstance(p, Graph | Tsp)",
        "type(p) is Tours",
        "p.solution == 'tour'",
        "'graphs' != p.kind",
        "p.kind in ('tours',)",
        "result.tour is None",
        "1 if result.tour else 2",
    ],
)
def test_each_way_of_asking_for_a_kind_is_seen(code):
    assert any(map(asks_for_a_kind, ast.walk(ast.parse(code))))


def test_only_problems_and_their_readers_ask_for_a_kind_and_nothing_for_an_algorithms_name():
    for room, path, nodes in modules():
        for node in nodes:
            if room not in ("_problems", "_formats"):
                assert not asks_for_a_kind(node), f"{path}:{node.lineno}"
            if isinstance(node, ast.Compare) and room != "_experiments":
                texts = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
                assert not texts & ALGORITHMS.keys(), path
