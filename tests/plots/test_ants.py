"""The ants and the probabilities that the replay page is given, against real ants."""

import copy
import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import acosim
from acosim._colony.simulation import colony_of
from acosim.plots import _ants

from cases import POINTS, RUNS, disturb

SQUARE = acosim.Tsp.from_coordinates(POINTS[:9])


def stated(sim, vertex):
    found, labels = Counter(), sim.problem.labels
    for tail, head, probability in zip(*_ants.choices(colony_of(sim)), strict=True):
        if labels[tail] == vertex:
            found[labels[head]] += probability
    return found


def first_steps(sim, vertex, count=1500):
    """Of the next ant in many copies, so that no update comes between two that are counted."""
    seen, labels, twin = Counter(), sim.problem.labels, copy.copy(sim)
    twin.configure(ants=1)
    for seed in range(count):
        each = copy.copy(twin)
        each.set_seed(seed)
        each.run(1)
        first, second = colony_of(each).core.walk(0)[:2]
        if labels[first] == vertex:
            seen[labels[second]] += 1
    return seen


def check(probabilities, seen):
    assert sum(probabilities.values()) == pytest.approx(1, abs=0.005)
    assert seen.total() > 100
    for head in probabilities | seen:
        chance = min(1, probabilities[head] or 1e-9)
        assert stats.binomtest(seen[head], seen.total(), chance).pvalue > 1e-4, head


def fan():
    """Five ways from "s" to "t", on which no ant can make a loop."""
    arcs = [arc for i in range(1, 6) for arc in (("s", i, i), (i, "t", 6 - i * 0.9))]
    return acosim.Graph.from_arcs(arcs, "t")


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("as", {"alpha": 3, "beta": 1.5, "rho": 0.3}),
        ("acs", {"q0": 0.4}),
        ("sga", {"step": 0.3}),
        ("cross-entropy", {"steps": 3}),
        ("ieigenant", {}),
        ("ceas", {"explorers": 100}),
        ("ceas", {"explorers": 2, "explorer_share": 0.3}),
    ],
)
def test_a_search_on_a_graph_chooses_as_stated(name, settings):
    sim = acosim.Simulation(fan(), name, source="s", seed=1, **settings)
    sim.run(4)
    sim.set_arc_weight("s", 2, math.inf)
    assert stated(sim, "s")[2] == 0
    check(stated(sim, "s"), first_steps(sim, "s"))


def test_a_users_heuristic_and_pheromones_count_before_the_next_iteration():
    sim = acosim.Simulation(fan(), "as", source="s", seed=1, beta=2)
    sim.set_heuristic(sim.weights)
    sim.deposit(["s", 1], 20 * sim.pheromone("s", 1))
    assert stated(sim, "s")[1] == pytest.approx(21 / (21 + 4 + 9 + 16 + 25))
    check(stated(sim, "s"), first_steps(sim, "s"))


@pytest.mark.parametrize(
    ("tsp", "name", "settings"),
    [
        (SQUARE.open(0), "as", {"candidates": 3}),
        (SQUARE.open(0), "acs", {"q0": 0.5, "candidates": 7}),
        (SQUARE.open(0), "entropy-acs", {"q0": 0.2}),
        (SQUARE.open(0), "mmas", {"local_search": "none", "focus": 2, "beta": 1}),
        (SQUARE.open(0, 3), "as", {"beta": 0}),  # no ant goes to the end first
        (acosim.Tsp.from_coordinates([(0, 0), (1, 0), (3, 0), (5, 5)]).open(0, 1), "as",
         {"candidates": 1}),  # whose only candidate is the end
    ],
)  # fmt: skip
def test_an_ant_on_a_tour_chooses_as_stated(tsp, name, settings):
    sim = acosim.Simulation(tsp, name, seed=1, **settings)
    sim.run(1)
    check(stated(sim, 0), first_steps(sim, 0))


def test_an_ant_stays_in_a_place_that_cities_share():
    tsp = acosim.Tsp.from_coordinates([*POINTS[:4], *[(50, 50)] * 4])
    sim = acosim.Simulation(tsp, "as", seed=1, candidates=4)
    for city in (0, 4):
        check(stated(sim, city), first_steps(sim, city))


def test_a_city_whose_candidates_are_out_of_date_states_nothing():
    sim = acosim.Simulation(SQUARE, "as", seed=1, candidates=3)
    sim.set_arc_weight(0, 5, 0.1)
    assert not stated(sim, 0)
    sim.run(1)
    assert stated(sim, 0)[5] > 0.9


@pytest.mark.parametrize("engine", ["fast", "thesis"])
def test_lambda_mmas_chooses_as_stated_and_takes_closed_arcs(engine):
    sim = acosim.Simulation(fan(), engine=engine, seed=1, best_so_far=False, rho=1e-12, tau_min=0)
    sim.set_arc_weight("s", 2, math.inf)
    for way in range(1, 6):
        sim.set_pheromone("s", way, way / 10)
    seen, probabilities = Counter(), stated(sim, "s")
    for _ in range(2000):
        sim.run(1)
        seen[sim.path("s")[1]] += 1  # the path of its one ant
    assert probabilities[2] == pytest.approx(2 / 15)
    check(probabilities, seen)


@pytest.mark.parametrize("run", RUNS)
def test_watching_changes_neither_a_run_nor_its_saved_state(run):
    name, problem, settings = RUNS[run]

    def played(watch):
        sim, rng = acosim.Simulation(problem, name, seed=1, **settings), np.random.default_rng(1)
        for _ in range(4):
            sim.run(2)
            disturb(sim, rng)
            watch(colony_of(sim))
        return colony_of(sim).core.save()

    assert played(lambda c: (_ants.walks(c), _ants.choices(c))) == played(lambda _: None)


@pytest.mark.parametrize("run", ["mmas-closed", "as-graph", "acs-open", "edited open"])
def test_the_walks_are_those_of_the_ants(run):
    name, problem, settings = RUNS[run]
    sim = acosim.Simulation(problem, name, seed=1, **settings)
    sim.run(2)
    walks = [
        [problem.labels[v] for v in memoryview(w).cast("i")] for w in _ants.walks(colony_of(sim))
    ]
    assert len(walks) == sim.parameters["ants"]
    if run == "as-graph":
        walks = [walk for walk in walks if walk[-1] == problem.destination]
    elif problem.closed:
        assert all(walk.pop() == walk[0] for walk in walks)
    assert sorted(walks) == sorted(walk for _, walk in sim.ants())


def test_a_large_tour_shows_fewer_ants():
    sim = acosim.Simulation(acosim.generate("cities", n=999, seed=1), "as", seed=1)
    sim.run(1)
    assert len(_ants.walks(colony_of(sim))) == 5
