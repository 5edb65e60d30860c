"""Why `aco solve` found no solution, and which option may help."""

import argparse
import contextlib
import math
import warnings
from collections.abc import Iterable
from functools import singledispatch
from pathlib import Path
from typing import Any

from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._cli import options
from acosim._colony.simulation import Simulation
from acosim._colony.solve import Result
from acosim._problems.graph import Graph
from acosim._problems.labels import Label
from acosim._problems.obstacles import obstacle_to_a_tour
from acosim._problems.paths import Paths
from acosim._problems.problem import Problem
from acosim._problems.routes import Routes
from acosim._problems.tours import Tours
from acosim._problems.tsp import Tsp

ONE_WAY = "Arcs were read as one-way. If they all run both ways, pass --undirected."


@singledispatch
def explain(problem: Problem, result: Result, parsed: argparse.Namespace) -> str:
    cause = ": every ant got stuck, or its cost was infinite" * bool(result.iterations)
    return f"no {problem.solution} found{_when(result)}{cause * problem.is_users}"


def _when(result: Result) -> str:
    return {
        "time": " before the time limit",
        "iterations": f" in the {counted(result.iterations, 'iteration')} allowed",
    }.get(result.limit or "", "")


@explain.register
def _no_tour(problem: Tours, result: Result, parsed: argparse.Namespace) -> str:
    obstacle = obstacle_to_a_tour(problem.given)
    remedy = _remedy_for_a_tour(problem.given, parsed, bool(obstacle))
    if obstacle:
        return f"no tour found, as {obstacle}{remedy}"
    blind = result.iterations and result.parameters["local_search"] == "none"
    hint = "; ants learn only from complete tours, so try --local-search 3-opt" if blind else ""
    return f"no tour found{_when(result)}{hint}{remedy}"


@explain.register
def _no_routes(problem: Routes, result: Result, parsed: argparse.Namespace) -> str:
    vehicles, failure = problem.given.vehicles, f"no routes found{_when(result)}"
    # With a vehicle for each customer there is always a solution.
    if not (result.iterations and vehicles and vehicles < problem.size - 1):
        return failure
    return (
        f"{failure}: no ant served every customer with {counted(vehicles, 'vehicle')}. That limit"
        " may be too tight, so allow more with --vehicles, or try a longer run"
    )


@explain.register
def _no_path(problem: Paths, result: Result, parsed: argparse.Namespace) -> str:
    when = _when(result)
    if result.optimum == math.inf:
        cause = _why_cut_off(problem.given, parsed)
        return f"no path found: the destination cannot be reached from there{cause}"
    if result.paths is None:
        exists = "" if result.optimum is None else ", though there is one"
        return f"no path found{when}{exists}{_why_none_arrived(result)}"
    lacking = sum(not r.path and r.optimum not in (None, math.inf) for r in result.paths.values())
    return f"no path found{when} for {lacking:,} of the vertices that have one"


def _why_none_arrived(result: Result) -> str:
    starts = result.parameters.get("starts")
    if starts == "all" or not result.iterations:
        return ""
    if result.parameters.get("interval"):
        return (
            f": none of {counted(result.evaluations, 'ant')} in flight has arrived yet. Allow more"
            " ants or a longer interval, or try --set dead_ends=retreat if they get stuck"
        )
    remedy = "--set starts=all, so that ants start at every vertex"
    if not starts:
        remedy = "--algorithm mmas, or --set dead_ends=retreat --set local_search=shortcut"
    return (
        f": none of {counted(result.evaluations, 'ant')} arrived. Ants that wander from one source"
        f" get stuck or give up on the way, and learn nothing until one arrives. Try {remedy}"
    )


def _read_both_ways(parsed: argparse.Namespace) -> Any:
    """The problem as --undirected would give it, or None.

    A graph has dropped the arcs out of its destination, so only the file can tell.
    """
    if parsed.undirected or not Path(options.locate(parsed.file)).is_file():
        return None
    both_ways = argparse.Namespace(**vars(parsed) | {"undirected": True, "directed": False})
    with contextlib.suppress(InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they were given at the first reading
        return options.read_problem(parsed.file, both_ways)
    return None


def undirected_would_help(cut_off: Iterable[Label], parsed: argparse.Namespace) -> bool:
    """Whether one of these vertices could then reach the destination."""
    if (graph := _read_both_ways(parsed)) is None:
        return False
    with contextlib.suppress(InputError):  # a negative arc becomes a negative cycle
        sim = Simulation(graph, engine="thesis")
        return any(sim.shortest_distance(vertex) < math.inf for vertex in cut_off)
    return False


def _why_cut_off(graph: Graph, parsed: argparse.Namespace) -> str:
    source, cause = graph.labels[graph.labels.index(parsed.source)], ""
    if not graph.successors(source):
        cause = f", as no arc leaves {source!r}"
    elif graph.arcs[1].all():
        cause = f", as no arc leads to {graph.destination!r}"
    return f"{cause}. {ONE_WAY}" if undirected_would_help([source], parsed) else cause


def _remedy_for_a_tour(tsp: Tsp, parsed: argparse.Namespace, impossible: bool) -> str:
    along_roads = parsed.revisit or parsed.stop
    both_ways = None if tsp.symmetric and not along_roads else _read_both_ways(parsed)
    if both_ways and both_ways.symmetric and not obstacle_to_a_tour(both_ways):
        return f". {ONE_WAY}"
    remedy = ""
    if impossible and tsp.closed and parsed.source is None and not obstacle_to_a_tour(tsp.open()):
        remedy = " For a tour that need not return to its start, pass --open."
    if impossible and not along_roads:
        remedy += " For a tour that may pass a place twice, pass --revisit."
    return remedy and f".{remedy}"
