"""Lin-Kernighan chains, and the ants of `mmas` that edit one shared tour."""

import copy
import itertools
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import acosim
from acosim import Simulation, Tsp

from cases import check, disturb

EDITING = {"local_search": "lk", "focus": 4, "seed": 1}
ENDS = [None, (None, None), (1, None), (None, 2), (1, 2)]


def cities(count, seed=1, metric="euclidean"):
    points = np.random.default_rng(seed).uniform(0, 80, (count, 2))
    return Tsp.from_coordinates(points, metric=metric)


def opened(tsp, ends):
    return tsp if ends is None else tsp.open(*ends)


def shortest(matrix, ends):
    orders = np.array(list(itertools.permutations(range(len(matrix)))))
    for place, city in zip((0, -1), ends or (None, None), strict=True):
        orders = orders if city is None else orders[orders[:, place] == city]
    edges = matrix[orders, np.roll(orders, -1, axis=1)]
    return (edges if ends is None else edges[:, :-1]).sum(axis=1).min()


@given(st.integers(0, 999), st.integers(3, 7), st.sampled_from(ENDS), st.sampled_from([0, 0.2]))
def test_small_tours_become_shortest_whatever_is_fixed_or_missing(seed, count, ends, missing):
    rng = np.random.default_rng(seed)
    matrix = np.where(
        rng.random((count, count)) < missing,
        np.inf,
        rng.integers(0, 9, count**2).reshape(count, -1),
    )
    matrix = np.triu(matrix, 1) + np.triu(matrix, 1).T
    sim = Simulation(opened(Tsp.from_matrix(matrix), ends), **EDITING)
    sim.run(30)
    assert sim.cost() == shortest(matrix, ends)


@pytest.mark.parametrize("ends", ENDS)
def test_tours_stay_true_and_copies_go_on_alike_on_any_threads(ends):
    """Through many restarts, and on more cities than get a matrix."""
    tsp = opened(cities(400, metric="euc"), ends)
    sim, twin = (Simulation(tsp, threads=count, ants=60, **EDITING) for count in (1, 3))
    for turn in range(8):
        for _ in range(1 + turn % 2 * 6):
            twin = pickle.loads(pickle.dumps(twin))
            sim.run(4), twin.run(4)
        check(sim)
        assert twin.tour().tolist() == sim.tour().tolist()
        assert (twin.statistics, twin.steps) == (sim.statistics, sim.steps)
        assert (twin.pheromones == sim.pheromones).all()
        for each in (sim, twin):
            disturb(each, np.random.default_rng(turn))
            each.configure(ants=60)


@pytest.mark.parametrize("ends", [None, (1, 2)])
def test_an_ants_cost_by_differences_is_that_of_its_tour(ends):
    sim, unread = (Simulation(opened(cities(300), ends), ants=30, **EDITING) for _ in range(2))
    for _ in range(60):
        sim.run(1)
        costs, tours = zip(*sim.ants(), strict=True)
        assert costs == pytest.approx([sim.problem.length(tour) for tour in tours], rel=1e-12)
        assert (len(costs), np.mean(costs)) == (30, pytest.approx(sim.statistics["mean_cost"]))
    unread.run(60)
    assert unread.statistics == sim.statistics


def test_no_ant_is_ever_ahead_of_the_best_tour():
    for seed in range(10):
        sim = Simulation(cities(200), ants=100, **EDITING | {"seed": seed})
        for _ in range(12):
            sim.run(1)
            assert sim.cost() <= sim.statistics["iteration_cost"] * (1 + 1e-12)


def test_nor_is_one_ahead_once_noise_has_ended():
    sim = Simulation(acosim.generate("cities", n=100, seed=1), ants=7, **EDITING | {"seed": 30})
    sim.run(5)
    sim.set_noise("normal", sd=0.1)
    sim.run(2)
    sim.set_noise(None)
    for _ in range(5):
        sim.run(1)
        assert sim.cost() <= sim.statistics["iteration_cost"] * (1 + 1e-12)


@pytest.mark.parametrize("absent", [1e18, math.inf])
def test_ants_that_remove_the_last_absent_edge_have_their_true_costs(absent):
    for seed in range(4):
        rng, matrix = np.random.default_rng(seed), np.full((200, 200), absent)
        ring = rng.permutation(200)
        matrix[ring, np.roll(ring, 1)] = rng.integers(1, 100, 200)
        matrix[tuple(rng.integers(0, 200, (2, 200)))] = rng.integers(1, 100, 200)
        sim = Simulation(Tsp.from_matrix(np.minimum(matrix, matrix.T)), **EDITING)
        for _ in range(5):
            sim.run(1)
            costs = [cost for cost, _ in sim.ants()]
            assert costs == pytest.approx([sim.problem.length(tour) for _, tour in sim.ants()])
            assert (sim.statistics["iteration_cost"] < absent) == (sim.cost() < absent)
        assert sim.cost() < absent


def test_a_deposit_before_the_first_iteration_reaches_the_real_candidates():
    fresh, used = (Simulation(cities(400), **EDITING) for _ in range(2))
    used.run(1)
    tour = used.tour().tolist()
    before = fresh.pheromone(0, 1)
    fresh.deposit(tour, 1)
    assert sum(fresh.pheromone(*edge) > before for edge in itertools.pairwise(tour)) > 395


def test_clusters_are_joined_as_well_from_a_matrix_as_from_coordinates():
    rng = np.random.default_rng(0)
    points = rng.uniform(0, 1e5, (40, 2))[rng.integers(0, 40, 1600)] + rng.normal(0, 30, (1600, 2))
    planar = Tsp.from_coordinates(points)
    matrix = Tsp.from_matrix(Simulation(planar).weights)
    first, second = (acosim.solve(t, evaluations=5000, seed=1).cost for t in (matrix, planar))
    assert first < 1.02 * second


def test_a_heuristic_that_the_default_beta_would_ignore_gets_a_warning():
    with pytest.warns(acosim.InputWarning, match="beta is 0 by default"):
        Simulation(cities(1501)).set_heuristic(np.ones((1501, 1501)))


def test_what_would_need_a_matrix_of_too_many_cities_is_named():
    sim = Simulation(cities(10_001))
    with pytest.raises(acosim.InputError, match=r"matrix of the weights that this environment"):
        sim.set_environment("weights", magnitude=0.1, period=100)
    with pytest.raises(acosim.InputError, match="matrix of heuristic values"):
        sim.set_heuristic([1])


def test_the_gains_of_many_ants_add_up_in_one_iteration():
    sim = Simulation(cities(3000), seed=1, ants=1000)
    sim.run(1)
    check(sim)
    assert sim.cost() < 0.999 * sim.statistics["iteration_cost"]


def test_only_the_trails_that_an_ant_used_change_and_within_bounds():
    sim = Simulation(cities(300), ants=1, restarts=False, **EDITING)
    sim.run(1)
    rises = falls = 0
    for _ in range(200):
        before = sim.pheromones
        sim.run(1)
        after = sim.pheromones
        assert (after != before).sum() // 2 <= 40
        falls += np.isclose(after, 0.8 * before, atol=0).sum() // 2 - 150  # less the diagonal
        rises += (after > before).any()
    assert rises > 10
    assert 3 * 200 < falls <= 4 * 200
    sim.configure(ants=100)
    sim.run(60)
    most = 1 / (0.2 * sim.cost())
    assert sim.pheromones[sim.pheromones > 0].min() == pytest.approx(0.1 * most, rel=0.02)
    assert sim.pheromones.max() <= most * (1 + 1e-9)


@pytest.mark.parametrize(("alpha", "steered"), [(8, True), (0, False)])
def test_pheromones_steer_the_ants_unless_alpha_is_0(alpha, steered):
    plain = Simulation(cities(300), alpha=alpha, **EDITING)
    plain.run(1)
    marked = copy.copy(plain)
    for city in range(300):
        marked.set_pheromone(city, int(plain.weights[city].argsort()[3]), 1)
    plain.run(1), marked.run(1)
    assert (plain.statistics != marked.statistics) == steered


def test_a_restart_evens_the_trails_and_merges_two_tours_into_a_shorter_one():
    sim = Simulation(cities(1500), ants=50, **EDITING | {"focus": 3, "candidates": 5, "beta": 0})
    sim.run(1)
    for restart in range(1, 60):
        while sim.run(1) and sim.measure("branching"):
            before = sim.cost()
        assert sim.evaluations > restart * 1500
        if sim.cost() < min(before, sim.statistics["iteration_cost"]) * (1 - 1e-9):
            break
    else:
        pytest.fail("no restart has gained")
    check(sim)


def test_a_changed_weight_is_searched_around_at_once():
    sim = Simulation(cities(2000), seed=1, ants=1)
    sim.run(1)
    before = sim.cost()
    for edge in list(itertools.pairwise(sim.tour().tolist()))[::200]:
        sim.set_arc_weight(*edge, math.inf)
    assert sim.cost() == math.inf
    sim.run(1)
    check(sim)
    assert sim.cost() < 1.01 * before


def test_under_noise_or_a_cost_function_ants_make_whole_tours_from_a_good_one():
    tsp, seen = cities(1600), []
    plain, sim = Simulation(tsp, seed=1, ants=4), Simulation(tsp, seed=1, ants=4)
    plain.run(1)
    sim.set_cost_function(lambda tour: seen.append(tsp.length(tour)) or seen[-1])
    sim.run(1)
    assert len(seen) >= 4
    first, second = ({*map(frozenset, itertools.pairwise(tour))} for _, tour in sim.ants()[:2])
    assert len(first - second) < 150
    sim.set_cost_function(None)
    sim.run(1)
    sim.set_noise("normal", sd=0.01)
    sim.run(2)
    sim.set_noise(None)
    sim.run(2)
    check(sim)
    assert sim.cost() == pytest.approx(plain.cost(), rel=0.01)


@pytest.mark.parametrize("noise", [None, "normal"])
def test_a_time_limit_ends_the_set_up_with_a_tour(noise):
    sim = Simulation(cities(200_000).open(1, 2), seed=1, threads=1)
    sim.set_noise(noise, **{"sd": 0.1} if noise else {})
    sim.run(time_limit=0.01)
    hurried = sim.cost()
    assert sim.iteration == 0
    assert sim.problem.length(sim.tour()) == pytest.approx(hurried)
    assert hurried < (5 if noise else 2) * 80 * math.sqrt(200_000)


def test_a_time_limit_cuts_into_an_iteration_and_leaves_a_true_tour():
    sim = Simulation(cities(2000), seed=1, ants=1, focus=100, threads=1)
    sim.run(1)
    sim.configure(ants=5000)
    assert sim.run(time_limit=0.05) == "limit"
    assert sim.iteration == 1
    check(sim)


def test_without_a_limit_ants_that_edit_get_25_to_50_turns_for_each_city():
    result = acosim.solve(cities(100), seed=1, local_search="lk", focus=4)
    assert 2500 <= result.evaluations <= 5000


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, ("lk", 4)),
        ({"focus": 9}, ("lk", 9)),
        ({"focus": 0}, ("3-opt", 0)),
        ({"candidates": 0}, ("3-opt", 12)),
        ({"local_search": "or-opt"}, ("or-opt", 12)),
    ],
)
def test_large_tours_are_edited_unless_the_settings_rule_it_out(given, expected):
    parameters = Simulation(cities(1501), **given).parameters
    assert (parameters["local_search"], parameters["focus"]) == expected


# ---- Chains and their candidates ----


@pytest.mark.parametrize("ends", [None, (1, 2)])
def test_chains_end_well_below_3_opt_under_any_rule(ends):
    def cost(search):
        sim = Simulation(opened(cities(500), ends), "as", seed=1, local_search=search)
        sim.run(1)
        check(sim)
        return sim.statistics["mean_cost"]

    assert cost("lk") < 0.99 * cost("3-opt")


def test_on_an_asymmetric_problem_chains_are_3_opt():
    tsp = Tsp.from_matrix(np.random.default_rng(1).integers(1, 99, (40, 40)))
    first, second = (
        acosim.solve(tsp, iterations=5, seed=1, focus=4, local_search=search).tour
        for search in ("lk", "3-opt")
    )
    assert first == second


def candidates(tsp, **settings):
    """Those edges have trails of their own, which start from their weights in this rule."""
    trails = Simulation(tsp, "saco", **settings).pheromones
    return trails > trails[trails > 0].min()


def test_candidates_for_chains_reach_into_every_quadrant():
    rng = np.random.default_rng(1)
    points = rng.uniform(0, 1, (400, 2)) + rng.integers(0, 3, (400, 2)) * 10
    tsp = Tsp.from_coordinates(points)
    found = candidates(tsp, candidates=5, local_search="lk")
    assert found.sum() <= 2 * 5 * 400
    for city, signs in itertools.product(range(400), itertools.product((-1, 1), repeat=2)):
        inside = np.flatnonzero(((points - points[city]) * signs > 0).all(axis=1))
        if inside.size:
            assert found[city, inside[np.hypot(*(points[inside] - points[city]).T).argmin()]]


@pytest.mark.parametrize("metric", ["euclidean", "euc", "ceil", "man", "max", "att", "geo"])
def test_the_nearest_cities_are_found_under_every_metric(metric):
    tsp = cities(1201 if metric == "geo" else 400, metric=metric)
    weights, found = Simulation(tsp).weights, candidates(tsp, candidates=4)
    np.fill_diagonal(weights, math.inf)
    fourth = np.sort(weights, axis=1)[:, 3:4]
    assert found[weights < fourth].all()
    assert ((found & (weights <= fourth)).sum(axis=1) >= 4).all()

    sim = Simulation(tsp.open(0), "acs", seed=1, ants=1, q0=1, alpha=0, candidates=1)
    sim.run(1)
    tour = sim.tour().tolist()
    assert all(
        weights[city, tour[i + 1]] == weights[city, tour[i + 1 :]].min()
        for i, city in enumerate(tour[:-1])
    )
