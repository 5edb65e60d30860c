"""Making, loading, saving and reading graphs."""

import functools
from array import array
from dataclasses import replace
from pathlib import Path
from typing import Any

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.spelling import called_from
from acosim._formats import files
from acosim._formats.options import HELP
from acosim._lua import inputs
from acosim._lua.arguments import Call, encoded
from acosim._lua.script import is_script_name
from acosim._problems.graph import Graph, network_of
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.network import Network

_SWITCHES = (
    "tour",
    "open",
    "revisit",
    "unrounded",
    *(n for n, (value, _) in HELP.items() if not value),
)
_ONLY_TEXT = ("format", "encoding", "decimal", "separator")  # the others may be numbers too
_READ_OPTIONS = {"to": "destination", "from": "start", "stops": "stops"} | {
    n: n for n in (*HELP, *_SWITCHES)
}


def new_graph(call: Call) -> None:
    vertices = call.whole(1, 1, limits.VERTICES)
    tails, heads, weights = array("i"), array("i"), array("d")
    for tail, head, weight in call.arcs(2, call.raw(2), vertices):
        tails.append(tail)
        heads.append(head)
        weights.append(weight)
    call.scenario.set_problem(Graph(Network(range(vertices), tails, heads, weights)))


def generate_graph(call: Call) -> None:
    from acosim._problems.generators import generate

    options = {"seed": call.scenario.seed} | call.fields(2, optional=True)
    if "kind" in options:
        raise InputError("the kind is the first argument, so leave it out of the table of options")
    call.scenario.set_problem(generate(call.text(1), **options))


def set_position(call: Call) -> None:
    vertex = call.vertex(1)
    graph = call.scenario.problem.as_graph("only the vertices of a graph can be placed")
    x, y = (checks.real(call.number(i), "a coordinate", -1e15, 1e15) for i in (2, 3))
    graph.positions[graph.labels[vertex]] = x, y


@functools.lru_cache(maxsize=4)
def _read(path: Path, digest: str, **options: Any) -> Instance:
    """The runs of a sweep load one file again and again."""
    problem: Instance = files.read(path, **options)
    if inputs.file_digest(path) != digest:
        raise InputError(f"{path} changed while it was being read")
    return problem


def _read_options(call: Call) -> dict[str, Any]:
    """The table of options, as keywords of `read`."""
    keywords: dict[str, Any] = {}
    for name, value in call.fields(2, optional=True, lists="labels").items():
        if name not in _READ_OPTIONS:
            raise InputError(f"there is no option {name!r}, only {', '.join(_READ_OPTIONS)}")
        if name == "stops" and isinstance(value, list):
            keywords[name] = tuple(value)
            continue
        kind = "boolean" if name in _SWITCHES else "string"
        names_something = name not in (*_SWITCHES, *_ONLY_TEXT) and call.kind(value) == "number"
        if not (names_something or type(value) is (bool if kind == "boolean" else str)):
            got = encoded(value) if isinstance(value, str) else value
            raise call.bad(2, f"for {name!r}, {kind}", got)
        keywords[_READ_OPTIONS[name]] = value
    return keywords


def file_to_read(call: Call) -> Path:
    """The first argument, looked for from the current folder and then from the script's."""
    path = Path(call.text(1))
    beside_script = call.scenario.script.folder / path
    return beside_script if not path.exists() and beside_script.exists() else path


def load_graph(call: Call) -> None:
    path, options, scenario = file_to_read(call), _read_options(call), call.scenario
    if is_script_name(path):
        raise InputError("to use the problem that a Lua file defines, run that file with dofile")
    digest = inputs.file_digest(path)
    with called_from("lua"):
        problem = files.read(path, **options) if digest is None else _read(path, digest, **options)
    has_source = "start" in options and problem_for(problem).has_source
    scenario.set_problem(problem, problem.labels.index(options["start"]) if has_source else None)
    scenario.on_load(problem)
    if digest is not None:
        scenario.inputs.loaded(path, digest)


def save_graph(call: Call) -> None:
    path, problem = call.text(1), call.scenario.problem
    graph = problem.as_graph(f"only a graph can be saved, not {problem.title}")
    files.save(replace(network_of(graph), weights=call.colony.core.table(pheromones=False)), path)
    call.scenario.inputs.wrote(Path(path))


def get_arcs(call: Call) -> list[int]:
    return call.scenario.problem.heads(call.vertex(1))


def get_arc_weight(call: Call) -> float | None:
    return call.colony.core.weight(call.vertex(1), call.vertex(2))


def get_vertex(call: Call) -> int:
    return call.scenario.problem.labels.index(call.scalar(1, call.raw(1)))


def get_label(call: Call) -> int | str:
    label = call.scenario.problem.labels[call.vertex(1)]
    return label if isinstance(label, int) and abs(label) < 10**14 else str(label)
