"""CEAS with ants in flight."""

import copy
import math
import pickle

import numpy as np
import pytest
from scipy import stats

import acosim
from acosim import Graph, InputError, Simulation

from hooked import rule
from support import germany

ROOM = Graph.from_grid(np.random.default_rng(1).random((8, 8)) < 0.1, (7, 7))
CASES = {
    "linear": (germany(), {"source": "Kiel"}),
    "hyperbolic": (germany(), {"source": "Kiel", "approximation": "hyperbolic", "elite": False}),
    "exact": (germany(), {"source": "Kiel", "approximation": "exact", "memory": 0.9}),
    "retreat": (germany(), {"source": "Kiel", "dead_ends": "retreat"}),
    "shortcut": (germany(), {"source": "Kiel", "local_search": "shortcut"}),
    "map": (ROOM, {"source": (0, 0)}),
}
each_case = pytest.mark.parametrize("case", CASES)


def colony(case, **settings):
    graph, own = CASES[case]
    return Simulation(graph, "ceas", **{"seed": 1, "explorers": 30} | own | settings)


def line(interval, **settings):
    """An ant takes 2, 3 and 5 to cross the three arcs of the only way."""
    graph = Graph.from_arcs([(3, 2, 2), (2, 1, 3), (1, 0, 5)])
    return Simulation(graph, "ceas", source=3, interval=interval, **settings)


def counts(sim):
    return [sim.statistics[name] for name in ("time", "in_flight", "lost", "hops")]


@each_case
@pytest.mark.parametrize("noisy", [False, True])
def test_with_a_long_interval_it_is_the_process_without_one(case, noisy):
    flying, in_turn = colony(case, interval=1e6), colony(case)
    for sim in (flying, in_turn):
        if noisy:
            sim.set_noise("uniform", low=0, high=0.5)
        sim.run(300)
    assert flying.pheromones == pytest.approx(in_turn.pheromones, rel=1e-9, abs=0)
    assert (flying.cost(), flying.ants()) == (in_turn.cost(), in_turn.ants())
    assert flying.statistics["in_flight"] == 0


def test_a_short_interval_is_another_process():
    def learnt(interval, seeds):
        sims = [colony("linear", interval=interval, seed=seed) for seed in seeds]
        for sim in sims:
            sim.run(150)
        return [sim.pheromones.sum() for sim in sims]

    in_turn = learnt(0, range(200))
    assert stats.mannwhitneyu(learnt(1e6, range(200, 400)), in_turn).pvalue > 0.001
    assert stats.mannwhitneyu(learnt(8, range(200, 400)), in_turn).pvalue < 1e-6


def test_an_ant_updates_each_vertex_when_it_gets_back_there():
    sim, first = line(0.25), {}
    for _ in range(90):
        sim.run(1)
        for tail in (1, 2, 3):
            if sim.pheromone(tail, tail - 1) > 1e-100:
                first.setdefault(tail, sim.statistics["time"])
        if sim.cost() < math.inf:
            first.setdefault("arrived", sim.statistics["time"])
    assert first == {"arrived": 10, 1: 15, 2: 18, 3: 20}
    assert sim.evaluations == sim.iteration == 90


@pytest.mark.parametrize("case", ["linear", "retreat"])
def test_the_ants_in_flight_obey_littles_law(case):
    """With every weight 1, the time that an ant lives is its number of hops."""
    sim, interval, ants = colony(case, interval=0.13, explorer_share=0.3), 0.13, 20_000
    sim.set_weights(np.ones_like(sim.weights))
    sim.run(5000)
    hops, in_flight = sim.statistics["hops"], []
    sim.on_iteration(1, lambda: in_flight.append(sim.statistics["in_flight"]))
    sim.run(ants)
    life = (sim.statistics["hops"] - hops) / ants
    assert np.mean(in_flight) == pytest.approx(life / interval, rel=0.02)
    assert life > 8


@pytest.mark.parametrize(
    "cut", [lambda sim: sim.set_arc_weight(2, 1, math.inf), lambda sim: sim.remove_arc(2, 1)]
)
def test_ants_that_meet_a_closed_arc_either_way_are_lost(cut):
    sim = line(1)
    sim.run(30)
    assert counts(sim)[:3] == [30, 19, 0]  # each lives for 20
    cut(sim)
    hops = sim.statistics["hops"]
    sim.run(40)
    # Two ants were already on their last arc. One of the 40 new ones is still on its first.
    assert counts(sim)[:3] == [70, 1, 17 + 39]
    assert sim.statistics["hops"] == hops + 2 + 1 + 2 * 5 + 5 + 39
    assert sim.cost() == math.inf


def test_an_arc_that_closes_for_a_moment_loses_its_ants():
    sim = Simulation(Graph.from_arcs([(1, 0, 100)]), "ceas", source=1, interval=1)
    sim.run(50)
    for weight in (math.inf, 100):
        sim.set_arc_weight(1, 0, weight)
    sim.run(1)
    assert counts(sim) == [51, 1, 50, 0]


def test_solve_waits_for_ants_that_are_under_way():
    found = acosim.solve(line(1).problem, "ceas", source=3, interval=0.004, evaluations=3000)
    assert (found.cost, found.parameters["dead_ends"]) == (10, "abandon")


def test_an_ant_reports_the_weights_that_it_met_and_the_colony_keeps_the_current_ones():
    changed, plain = line(1), line(1)
    for sim in (changed, plain):
        sim.run(3)
    changed.set_arc_weight(3, 2, 40)
    for sim in (changed, plain):
        sim.run(7)
    assert changed.statistics["temperature"] == plain.statistics["temperature"]
    assert (changed.cost(), plain.cost()) == (48, 10)


@each_case
def test_a_copy_has_the_ants_in_flight(case):
    sim = colony(case, interval=20 if case != "map" else 0.5)
    sim.run(120)
    tail = sim.source
    sim.add_arc(tail, sim.add_vertex("new"), 1)
    sim.run(1)
    sim.remove_arc(tail, sim.problem.successors(tail)[0])
    twins = [sim, copy.copy(sim), pickle.loads(pickle.dumps(sim))]
    for each in twins:
        each.run(200)
    assert sim.statistics["in_flight"] > 10
    assert all(each.statistics == sim.statistics for each in twins)
    assert all(each.pheromones.tolist() == sim.pheromones.tolist() for each in twins)


def test_an_offered_path_is_flown():
    best = acosim.solve(germany(), source="Kiel", seed=1)
    sim = colony("linear", interval=1e6)
    sim.offer(best.path)
    sim.run(1)
    assert sim.ants() == [(pytest.approx(best.cost), best.path)]
    assert sim.statistics["hops"] == 2 * (len(best.path) - 1)


def test_the_interval_can_change():
    sim = line(1)
    sim.run(2)
    sim.configure(interval=100)
    sim.run(1)
    assert counts(sim) == [102, 0, 0, 18]
    assert len(sim.ants()) == 3
    with pytest.raises(InputError, match="interval cannot change between 0 and"):
        sim.configure(interval=0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: line(1, ants=2), "ants must be 1"),
        (lambda: line(-1), "interval must be"),
        (lambda: Simulation(acosim.generate("cities", n=5), "ceas", interval=1), "no meaning"),
        (
            lambda: Simulation(ROOM, rule("ceas", improve=print), source=(0, 0), interval=1),
            "take no improve hook",
        ),
    ],
)
def test_what_cannot_fly_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
