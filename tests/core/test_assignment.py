"""Quadratic assignment, and through it what all problems of choices share."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import acosim
from acosim import InputError, Qap, Simulation
from acosim._colony.catalogue import ALGORITHMS

A, B = np.random.default_rng(1).integers(0, 20, (2, 15, 15))
NAMES = [name for name, entry in ALGORITHMS.items() if entry.runs_on("assignments")]


def test_a_cost_pairs_the_matrices_as_qaplib_does():
    a, b = np.zeros((2, 3, 3))
    a[0, 1], b[1, 2], b[2, 0], b[2, 1] = 2, 5, 70, 900
    assert Qap(a, b).cost([1, 2, 0]) == 10


@given(st.integers(1, 9), st.integers(0, 10**6), st.booleans(), st.booleans(), st.booleans())
def test_no_swap_improves_what_local_search_leaves(size, seed, even_a, even_b, maximize):
    a, b = np.random.default_rng(seed).normal(size=(2, size, size))
    qap = Qap(a + even_a * a.T, b + even_b * b.T, maximize=maximize)
    sim = Simulation(qap, seed=seed)
    sim.run(1)
    assert len(sim.ants()) == 5
    for cost, found in sim.ants():
        assert cost == pytest.approx(qap.cost(found))
        for r, s in itertools.combinations(range(size), 2):
            other = list(found)
            other[r], other[s] = other[s], other[r]
            assert (qap.cost(other) - cost) * (-1 if maximize else 1) > -1e-9


@pytest.mark.parametrize("penalty", [1e7, 1e8, 1e12, 1e50])
@pytest.mark.parametrize(
    "cells", [((0, 0), (5, 5)), ((0, 1), (2, 3)), ((0, slice(1, 4)), (2, slice(3, 8)))]
)
def test_a_penalty_does_not_blunt_local_search(penalty, cells):
    a, b = A[:8, :8] + 0.0, B[:8, :8] + 0.0
    a[cells[0]] = b[cells[1]] = penalty
    qap = Qap(a, b)
    sim = Simulation(qap, ants=3000, seed=1)
    sim.run(1)
    for found in {tuple(found) for _, found in sim.ants()}:
        for r, s in itertools.combinations(range(8), 2):
            other = list(found)
            other[r], other[s] = other[s], other[r]
            assert qap.cost(other) >= qap.cost(found) * (1 - 1e-12)


def test_ants_place_the_facilities_in_random_order_by_their_pheromones():
    tau = np.array([[6, 1, 1], [9, 1, 4], [1, 2, 3]], float)

    def odds(p, orders):
        return sum(
            math.prod(
                tau[i, p[i]] / sum(tau[i, p[j]] for j in order[k:]) for k, i in enumerate(order)
            )
            for order in orders
        ) / len(orders)

    sim = Simulation(Qap(A[:3, :3], B[:3, :3]), "as", ants=20_000, seed=1)
    sim.set_pheromones(tau)
    sim.run(1)
    counts, every = Counter(tuple(p) for _, p in sim.ants()), list(itertools.permutations(range(3)))

    def p_value(orders):
        expected = [20_000 * odds(p, orders) for p in every]
        return stats.chisquare([counts[p] for p in every], expected).pvalue

    assert p_value(every) > 1e-3
    assert p_value(every[:1]) < 1e-9  # one fixed order


@pytest.mark.parametrize("name", NAMES)
def test_maximising_equals_minimising_the_opposite(name):
    up, down = (
        acosim.solve(qap, name, evaluations=3000, seed=1)
        for qap in (Qap(A, B, maximize=True), Qap(-A, B))
    )
    assert up.solution == down.solution
    assert up.history == [(ants, -cost) for ants, cost in down.history]
    assert up.cost > up.history[0][1]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("sign", [1, -1])
def test_every_algorithm_learns_from_costs_of_either_sign(name, sign):
    """Each facility has one location that it likes, so chance alone finds about six of twelve."""
    sim = Simulation(Qap(A[:12, :12], B[:12, :12]), name, local_search="none", seed=1)
    sim.set_cost_function(lambda p: sign * 100 - sum(i == x for i, x in enumerate(p)))
    sim.run(evaluations=20_000)
    assert sign * 100 - sim.cost() >= 9


def test_mmas_goes_only_by_the_order_of_the_costs():
    qap, runs = Qap(A, B), []
    for change in (lambda cost: cost, lambda cost: -math.exp(-cost / 5000)):
        sim = Simulation(qap, local_search="none", seed=1)
        sim.set_cost_function(lambda p, change=change: change(qap.cost(p)))
        sim.run(60)
        runs.append(sim.pheromones.tolist())
    assert runs[0] == runs[1]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("mark", [math.inf, -math.inf])
def test_either_infinity_marks_a_solution_as_infeasible(maximize, mark):
    sim = Simulation(Qap(A, B, maximize=maximize), seed=1, local_search="none")
    sim.set_cost_function(lambda p: mark if p[0] else p[1])
    sim.run(300)
    assert (sim.solution()[0], sim.cost()) == (0, 14 if maximize else 1)


def test_quality_is_positive_and_higher_for_better_solutions():
    seen = []

    class Watching(acosim.Rule):
        def update(self, ants, pheromones):
            seen.append(self.quality(ants))

    for qap in (Qap(A - 10, B - 10), Qap(A, B, maximize=True)):
        Simulation(qap, Watching, seed=1).run(3)
    assert len(seen) == 6
    for quality in seen:
        assert (np.diff(quality) <= 0).all()
        assert 0 < quality[-1] < quality[0]


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda sim: sim.set_arc_weight(0, 1, 2), "no weights"),
        (lambda sim: sim.weights, "no weights"),
        (lambda sim: sim.set_arc_noise(0, 1, "normal", sd=1), "no weights"),
        (lambda sim: sim.set_environment("weights", magnitude=0.5, period=9), "no weights"),
        (lambda sim: sim.set_heuristic(A), "a heuristic has no meaning"),
        (lambda sim: sim.set_algorithm("as", beta=2), "beta has no meaning"),
        (lambda sim: sim.set_algorithm("as", local_search="2-opt"), "local_search for a quadr"),
        (lambda sim: sim.set_algorithm("as", source=1), "only a graph has a source"),
        (lambda sim: sim.add_vertex(), "cannot come and go"),
        (lambda sim: sim.tour(), "no meaning for a quadratic assignment"),
        (lambda sim: sim.problem.cost([0] * 15), "location 0 more than once"),
        (lambda sim: sim.problem.cost([0]), "1 location, not 15"),
        (lambda sim: sim.problem.cost(dict.fromkeys(range(15))), "must be a list"),
        (lambda sim: sim.configure(local_search="none"), "only ants, alpha, rho.* can change"),
        (lambda sim: acosim.write_tour("never.tour", sim.problem, range(15)), "a tour has no"),
        (lambda sim: acosim.read_tour("never.tour", sim.problem), "a tour has no"),
        (lambda sim: acosim.plots.tour(None, sim.problem, range(15)), "a tour has no"),
        (lambda _: Qap(A, B[:3, :3]), "a has 15 rows, but b has 3"),
        (lambda _: Qap(A[:2], B), "a must be a square matrix"),
        (lambda _: Qap([[1]], [[math.nan]]), r"b\[0\]\[0\] is nan"),
        (lambda _: Qap([["1"]], [[1]]), "a must be a matrix of numbers"),
        (lambda _: Simulation(acosim.Tsp.from_matrix(A), local_search="swap"), "for a tour"),
    ],
)
def test_what_has_no_meaning_is_refused(action, cause):
    with pytest.raises(InputError, match=cause):
        action(Simulation(Qap(A, B), seed=1))
