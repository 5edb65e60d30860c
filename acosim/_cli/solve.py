"""Find shortest paths, a short tour, or a good solution to another problem.

If you give no limit, the run ends when the paths are shortest, or when
nothing has improved for a long time.
"""

import argparse
import contextlib
import json
import math
import re
import sys
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from acosim._base import display, files
from acosim._base.display import counted
from acosim._base.errors import AcoError, InputError, InputWarning
from acosim._cli import failures, options, terminal
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import PARAMETERS
from acosim._colony.hints import for_unknown_parameter
from acosim._colony.rule import find
from acosim._colony.settings import defaults
from acosim._colony.simulation import Simulation
from acosim._colony.solve import MANY_VERTICES, Result, Route, solve_lazily
from acosim._formats.files import solution_format
from acosim._formats.solutions import read_solution
from acosim._lua.options import LUA_VERSIONS
from acosim._problems.kinds import problem_for
from acosim._problems.labels import Cell, Label
from acosim._problems.problem import Problem


def configure(parser: options.Parser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    add = parser.add_argument
    add("file", metavar="FILE", help="the file of the problem, or a Lua file that defines one")
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help="print the result as one JSON object")
    form("--cost", action="store_true", help="print only the cost, for a tuner such as irace")
    add(
        "--tours",
        dest="evaluations",
        type=options.number,
        metavar="N",
        help="the same as --evaluations",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="write the solution to this file: a tour as in TSPLIB, routes as in VRPLIB, an"
        " assignment as in QAPLIB",
    )
    add(
        "--initial",
        metavar="FILE",
        help="start from the solution in this file, which -o or --json has written. The result is"
        " never worse",
    )
    add("--plot", metavar="FILE.png", help="draw the solution, and how its cost fell")
    add("--lua", choices=LUA_VERSIONS, help="the version of Lua (default: 5.1)")
    options.add_running(
        parser,
        "set a parameter of the algorithm, as in beta=5. Can be repeated. aco algorithms lists"
        " the parameters",
    )
    options.add_reading(parser)


def execute(parsed: argparse.Namespace) -> int:
    problem = options.read_problem(parsed.file, parsed)
    asked = problem_for(problem)
    settings, given = options.parameters(parsed), options.run_options(parsed, problem)
    algorithm = _chosen(given.get("algorithm", "mmas"), given.pop("rules", []), parsed.lua)
    for name in settings.keys() - PARAMETERS.keys() - algorithm.own.keys():
        usable = defaults(algorithm, asked)
        raise InputError(
            f"no parameter is called {name!r}{for_unknown_parameter(name, usable)}\n"
            f"  Here {algorithm.name} takes {', '.join(usable)}."
        )
    given = settings | given
    given.pop("algorithm", None)
    initial = None
    if parsed.initial is not None:
        initial = read_solution(parsed.initial, asked, parsed.encoding)
    _check_outputs(parsed, asked)
    with terminal.progress() as report:
        progress = partial(_show_progress, report, parsed.iterations) if report else None
        result = solve_lazily(
            problem, algorithm, initial, None, seed=parsed.seed, progress=progress, **given
        )
    if result.solution and parsed.source is not None:
        turned = asked.starting_at(result.solution, parsed.source)
        result = replace(result, solution=turned, walk=result.walk and asked.walk_of(turned))

    if result.parameters.get("sharing") == "joins" and "sharing" not in given:
        print(
            f"aco: beyond {MANY_VERTICES:,} vertices, ants share subpaths (sharing=joins);"
            " for the thesis's algorithm, give --set sharing=none",
            file=sys.stderr,
        )
    if parsed.cost:
        print(display.number(result.cost, 15))
    elif parsed.json:
        sys.stdout.writelines(_as_json(result, asked))
    else:
        _print(result, asked, parsed)
    if math.isinf(result.cost):
        raise AcoError(failures.explain(asked, result, parsed))
    if parsed.output:
        solution_format(asked).write_solution(parsed.output, problem, result.solution)
    if parsed.plot:
        from acosim.plots import _solution

        _solution.save(parsed.plot, asked, result)
    return 0


def _chosen(name: str, paths: list[str], lua: str | None) -> Algorithm:
    """The algorithm of that name, which may be one that the files of rules define."""
    if not paths:
        return find(name)
    from acosim._lua.rule_files import read_rules

    defined = {own: find(rule) for p in paths for own, rule in read_rules(p, lua=lua).items()}
    algorithm = find(name, defined)
    if algorithm.name not in defined:
        warnings.warn(
            f"no rule of {' or '.join(paths)} was used, since the algorithm is {algorithm.name};"
            f" to run your own, pass --algorithm {' or '.join(defined)}",
            InputWarning,
            stacklevel=2,
        )
    return algorithm


def _check_outputs(parsed: argparse.Namespace, problem: Problem) -> None:
    """Before the run, so that a mistyped name costs none of it."""
    if parsed.output and problem.has_source:
        raise InputError(
            "-o writes a tour, but this is a graph. To save its paths, end the command with"
            " > paths.txt, or with --json > paths.json"
        )
    if parsed.output:
        solution_format(problem)
    if parsed.plot and problem.has_source and parsed.source is None:
        raise InputError(
            "--plot follows one path's cost, so it needs --from. To draw the paths of all"
            " vertices, use aco draw"
        )
    for path in filter(None, (parsed.output, parsed.plot)):
        files.check_writable(path)
    if parsed.plot:
        from acosim.plots import _style

        _style.check_format(Path(parsed.plot))


def _show_progress(report: terminal.Report, iterations: int | None, sim: Simulation) -> None:
    done, total, text = sim.iteration, iterations, f"iteration {sim.iteration:,}"
    if sim.source is not None or not sim.keeps_all_paths:
        text += f", cost {display.number(sim.cost())}"
    else:
        with contextlib.suppress(InputError):  # a negative cycle
            cut_off = _count_cut_off(sim)
            done, total = sim.count_shortest() - cut_off, len(sim.problem.labels) - 1 - cut_off
            text += f", {done:,} of {total:,} paths shortest"
    report(done, total, text)


@lru_cache(maxsize=1)
def _count_cut_off(sim: Simulation) -> int:
    return sum(sim.shortest_distance(vertex) == math.inf for vertex in sim.problem.labels)


def _as_json(result: Result, problem: Problem) -> Iterator[str]:
    """In pieces, so that only one path is held at a time."""
    names = ("algorithm", "parameters", "seed", "iterations", "evaluations", "seconds", "cost")
    fields = {name: getattr(result, name) for name in names}
    fields["read_as"] = problem.given.read_as
    fields |= {"destination": problem.labels[0]} if problem.has_source else {}
    if result.paths is None:
        fields[problem.field] = result.solution
        if result.routes is not None:  # by their numbers, as in a .sol file
            fields["routes"] = [[*map(problem.labels.index, route)] for route in result.routes]
        fields |= {} if result.walk is None else {"walk": result.walk}
        fields |= {"optimum": result.optimum} if problem.has_source else {}
    yield _members(fields, "{")
    if result.paths is not None:
        yield ', "paths": {'
        for i, (vertex, route) in enumerate(result.paths.items()):
            found = route._asdict() | {"path": list(route.path)}
            yield _members({str(vertex): found}, ", " if i else "")
        yield "}"
    yield "}\n"


def _members(fields: dict[str, Any], before: str) -> str:
    return before + json.dumps(_plain(fields))[1:-1]


def _plain(value: Any) -> Any:
    """JSON has no infinity, and a cell is spelt as on the command line."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], Cell):
        return list(map(str, value))
    if isinstance(value, Cell):
        return str(value)
    return None if value in (math.inf, -math.inf) else value


def _lister(labels: Iterable[Label]) -> Callable[[Iterable[Label]], str]:
    """Names go apart by spaces, or if any has one, by commas and in quotes where need be."""

    def quoted(name: Label) -> str:
        plain = re.fullmatch(r'[^,"]*', text := str(name)) and text == text.strip() != ""
        return text if plain else json.dumps(text, ensure_ascii=False)

    if all(isinstance(name, Cell) or re.fullmatch(r"[^\s,]+", str(name)) for name in labels):
        return lambda names: " ".join(map(str, names))
    return lambda names: ", ".join(map(quoted, names))


def _print_routes(routes: dict[Any, Route], listed: Callable[[Iterable[Label]], str]) -> None:
    def rows() -> Iterator[Iterable[object]]:
        yield "vertex", "cost", "optimum"
        for vertex, (_, cost, optimum, _) in routes.items():
            exact = "undefined" if optimum is None else display.number(optimum, 10)
            yield (
                (vertex, "-", "-")
                if optimum == math.inf
                else (vertex, display.number(cost, 10), exact)
            )

    lines = terminal.aligned(rows, "<>>")
    print(next(lines), "path", sep="  ")
    for line, route in zip(lines, routes.values(), strict=True):
        path = "unreachable" if route.optimum == math.inf else listed(route.path) or "none found"
        print(line, display.printable(path), sep="  ")


def _tally(routes: Collection[Route], destination: Label) -> str:
    possible = [route for route in routes if route.optimum != math.inf]
    shortest = sum(bool(route.shortest) for route in possible)
    text = (
        f"{shortest:,} of {len(possible):,} paths to {display.printable(destination)} are shortest"
    )
    if cut_off := len(routes) - len(possible):
        text += f"; {counted(cut_off, 'other vertex', 'other vertices')} cannot reach it"
    return f"{text}."


def _print(result: Result, problem: Problem, parsed: argparse.Namespace) -> None:
    summary = (
        f"{result.algorithm}, seed {result.seed}: {counted(result.iterations, 'iteration')},"
        f" {counted(result.evaluations, 'ant')}, {result.seconds:.2f} s"
    )
    listed = _lister(result.walk or problem.labels)
    if not problem.has_source:
        if math.isfinite(result.cost):
            print(problem.cost_name, display.number(result.cost))
            if result.routes is None:
                print(problem.solution, display.printable(listed(result.solution or [])))
            for number, route in enumerate(result.routes or (), 1):
                print(f"route {number}:", display.printable(listed(route)))
        if result.walk:
            print("walk", display.printable(listed(result.walk)))
    else:
        source = parsed.source
        name = None if source is None else problem.labels[problem.labels.index(source)]
        routes = result.paths
        if routes is None:
            routes = {name: Route(result.path or [], result.cost, result.optimum, None)}
        _print_routes(routes, listed)
        if any(route.optimum is None for route in routes.values()):
            print("The graph has a negative cycle, so no optimum is defined.")
        elif result.paths is not None:
            print(_tally(routes.values(), problem.labels[0]))
            cut_off = [vertex for vertex, route in routes.items() if route.optimum == math.inf]
            if cut_off and failures.undirected_would_help(cut_off, parsed):
                print(failures.ONE_WAY)
    print(f"read as {display.printable(problem.given.read_as)}")
    print(summary)
