"""A colony at one moment, as all its pictures need it."""

import enum
import itertools
import math
from functools import singledispatch
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from acosim._base import display
from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._colony.simulation import Simulation, colony_of
from acosim._problems.kinds import Instance
from acosim._problems.paths import Paths
from acosim._problems.problem import Problem
from acosim._problems.routes import Routes
from acosim._problems.tours import Tours
from acosim.plots._fleet import Fleet
from acosim.plots._grid import Grid, favourites, grid_of
from acosim.plots._survey import Survey

_STRONGEST = 5  # of a city's edges, which are shown beside those of the tour
_MOST_SURVEYED = 1000  # beyond so many cities, only the tour's edges are
_AT_DEPOT = 0.3  # of its blue is left to a trail to or from the depot, where so many meet


class Standing(enum.IntEnum):
    """Of a vertex's path."""

    UNJUDGED = 0  # it keeps none, or no distance is exact
    SHORTEST = 1
    LONGER = 2
    MISSING = 3
    CUT_OFF = 4


class Snapshot(NamedTuple):
    iteration: int
    problem: Instance
    is_tour: bool  # or routes: any place can follow any other
    tails: NDArray[Any]
    heads: NDArray[Any]
    weights: NDArray[Any]
    pheromones: NDArray[Any]
    shares: NDArray[Any]  # how blue each arc is, from 0 to 1
    blue: str  # what that means
    standings: NDArray[Any]  # by vertex
    source: int | None
    solution: list[int]  # the source's path or the tour, with its return; empty if not complete
    caption: str
    grid: Grid | None = None  # of a map. A large one has no arcs above
    arrows: NDArray[np.intp] = np.zeros(0, np.intp)  # the arcs that are drawn on a map
    fleet: Fleet | None = None  # of a vehicle routing problem, in place of `solution`


def snapshot(simulation: Simulation) -> Snapshot:
    return _snapshot(colony_of(simulation).problem, simulation)


@singledispatch
def _snapshot(problem: Problem, simulation: Simulation) -> Snapshot:
    raise InputError(
        f"an animation or a replay page has no meaning for {problem.title}, whose ants do not walk"
        " from place to place. Ask for a still picture, such as a .png file, to see its pheromones"
    )


def has_places(problem: Problem) -> bool:
    """Whether it can be drawn as points and lines."""
    return type(problem) in _snapshot.registry


def _shares(tails: NDArray[Any], tau: NDArray[Any]) -> NDArray[Any]:
    """Each arc's part of the pheromone at its tail."""
    totals = np.bincount(tails, tau)[tails]
    return np.asarray(tau / np.where(totals > 0, totals, 1))


def _relative(colony: Colony, tails: NDArray[Any], tau: NDArray[Any]) -> NDArray[Any]:
    """Each arc's pheromone as a fraction of the most at its tail."""
    tops = np.full(colony.problem.size, -math.inf)
    np.maximum.at(tops, tails, tau)
    if colony.settings.traits.exponential:
        return np.asarray(np.exp(tau - tops[tails]))
    return np.asarray(np.divide(tau, tops[tails], out=np.ones(len(tau)), where=tops[tails] > 0))


def _above_least(tails: NDArray[Any], tau: NDArray[Any]) -> NDArray[Any]:
    """From 0 at the vertex whose strongest arc is weakest, to 1 on the strongest arc of all.

    For maps, where `_from_source` would flood all the open ground beside a trail. The root
    keeps a trail visible where the ants spread over many cells.
    """
    tops = np.full(tails.max(initial=0) + 1, -math.inf)
    np.maximum.at(tops, tails, tau)
    above = (tau - tops[tails].min(initial=math.inf)).clip(min=0)
    return np.asarray(np.sqrt(above / (above.max(initial=0) or 1)))


def _from_source(colony: Colony, tau: NDArray[Any], weights: NDArray[Any]) -> NDArray[Any]:
    """The greatest product of relative pheromones along a way from the source through each arc.

    So a way that the ants have abandoned is faint even where it leaves them no other choice.
    """
    from scipy.sparse import csgraph, csr_matrix

    tails, heads, _ = colony.problem.given.arcs
    taken = np.isfinite(weights) | colony.is_lambda_mmas  # λ-MMAS takes closed arcs too
    tails, heads, size = tails[taken], heads[taken], colony.problem.size
    relative = _relative(colony, tails, tau[taken])
    losses = 1e-12 - np.log(relative.clip(min=1e-300))  # SciPy could read 0 as no arc
    ways = csr_matrix((losses, (tails, heads)), shape=(size, size))
    reached = np.exp(-csgraph.dijkstra(ways, indices=colony.settings.source))
    shares = np.zeros(len(tau))
    shares[taken] = relative * reached[tails]
    return shares


@_snapshot.register
def _of_graph(problem: Paths, simulation: Simulation) -> Snapshot:
    colony, graph = colony_of(simulation), problem.given
    (tails, heads, _), tau, source = graph.arcs, simulation.pheromones, colony.settings.source
    path = list(colony.solution()) if source is not None and colony.cost() < math.inf else []
    standings, caption = _judged(colony)
    weights, grid = simulation.weights, grid_of(problem)
    if colony.keeps_all_paths:
        shares, blue = _shares(tails, tau), "share of pheromone"
    elif grid:
        shares, blue = _above_least(tails, tau), "pheromone"
    else:
        shares, blue = _from_source(colony, tau, weights), "pheromone"
    arcs = tails, heads, weights, tau, shares, blue
    state = Snapshot(simulation.iteration, graph, False, *arcs, standings, source, path, caption)
    return _on_grid(state, grid, colony) if grid else state


def _on_grid(state: Snapshot, grid: Grid, colony: Colony) -> Snapshot:
    shares = np.where(np.isinf(state.weights), 0, state.shares)
    state = state._replace(grid=grid.shaded(state.tails, shares, colony.blocked))
    if grid.is_large:
        none = np.zeros(0, np.intc)
        return state._replace(tails=none, heads=none, weights=none, pheromones=none, shares=none)
    if colony.keeps_all_paths:  # every cell turns blue, so its shade does not show the way
        return state._replace(arrows=favourites(state.tails, shares))
    return state


def keepers(colony: Colony) -> range:
    """The vertices that keep a path."""
    source = colony.settings.source
    if colony.keeps_all_paths:
        return range(1, colony.problem.size)
    return range(0) if source is None else range(source, source + 1)


def _judged(colony: Colony) -> tuple[NDArray[Any], str]:
    core, standings, reason = colony.core, np.zeros(colony.problem.size, np.int8), ""
    try:
        colony.distance(0)
    except InputError:
        reason = "a cost function" if colony.cost_function else "a negative cycle"
    for v in keepers(colony):
        if not reason and core.distance(v) == math.inf:
            standings[v] = Standing.CUT_OFF
        elif core.cost(v) == math.inf and 0 not in core.solution(v):
            standings[v] = Standing.MISSING
        elif not reason:
            standings[v] = Standing.SHORTEST if core.is_shortest(v) else Standing.LONGER
    if reason:
        return standings, f"{reason} leaves no path shortest"
    _, shortest, longer, missing, cut_off = np.bincount(standings, minlength=len(Standing))
    if colony.keeps_all_paths:
        others = f", {cut_off} cut off" if cut_off else ""
        return standings, f"{shortest} of {shortest + longer + missing} paths shortest{others}"
    if cut_off or missing:
        return standings, "the source is cut off" if cut_off else "no path is stored"
    return standings, f"the stored path is {'not ' if longer else ''}shortest"


def _edges(
    colony: Colony, walk: list[int], both_ways: bool, is_surveyed: bool
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The tails, heads, weights, pheromones and shares of the walk's edges and the strongest."""
    edges = set(itertools.pairwise(walk))
    survey = Survey(colony) if is_surveyed else None
    if survey:
        edges |= survey.strongest(_STRONGEST)
    pairs = sorted({(min(edge), max(edge)) for edge in edges} if both_ways else edges)
    tails, heads = np.array(pairs, int).reshape(-1, 2).T
    weights = np.array([colony.core.weight(*pair) for pair in pairs], float)
    tau = np.array([colony.core.pheromone(*pair) for pair in pairs], float)
    if survey is None:
        shares = _relative(colony, np.zeros_like(tails), tau)
    else:
        back = survey.shares(heads, tau) if both_ways else 0
        shares = (survey.shares(tails, tau) + back).clip(max=1)
    return tails, heads, weights, tau, shares


@_snapshot.register
def _of_tour(problem: Tours, simulation: Simulation) -> Snapshot:
    colony, tsp = colony_of(simulation), problem.given
    size, cost = colony.problem.size, colony.cost()
    tour = list(colony.solution()) if cost < math.inf else []
    tour += tour[: tsp.closed and size > 1]
    both_ways = tsp.symmetric and not colony.settings.traits.directed
    caption = f"length {display.number(cost, 8)}" if tour else "no tour yet"
    arcs = *_edges(colony, tour, both_ways, 1 < size <= _MOST_SURVEYED), "share of pheromone"
    return Snapshot(
        simulation.iteration, tsp, True, *arcs, np.zeros(size, np.int8), None, tour, caption
    )


@_snapshot.register
def _of_routes(problem: Routes, simulation: Simulation) -> Snapshot:
    colony, vrp, size = colony_of(simulation), problem.given, problem.size
    walk, demands = list(colony.solution()), list(map(colony.core.demand, range(size)))
    fleet = Fleet(problem.routes_of(walk), demands, vrp.capacity)
    missing = "no feasible routes" if simulation.iteration else "no routes yet"
    is_surveyed = size - 1 <= _MOST_SURVEYED
    tails, heads, weights, tau, shares = _edges(colony, walk + walk[:1], False, is_surveyed)
    if is_surveyed:  # the depot's pheromone is split among the routes
        shares[tails == 0] = (shares[tails == 0] * max(1, len(fleet.routes))).clip(max=1)
    shares[(tails == 0) | (heads == 0)] *= _AT_DEPOT
    arcs = tails, heads, weights, tau, shares, "share of pheromone"
    rest = (
        np.zeros(size, np.int8),
        None,
        list[int](),
        fleet.caption(colony.cost()) if walk else missing,
    )
    return Snapshot(simulation.iteration, vrp, True, *arcs, *rest, fleet=fleet)
