"""Places that many cities share."""

import copy
import math

import numpy as np
import pytest

import acosim
from acosim import Simulation, Tsp
from acosim._colony.catalogue import ALGORITHMS

from cases import check

PLACES = np.random.default_rng(5).uniform(0, 1000, (40, 2))


def repeated(times, places=PLACES):
    return np.random.default_rng(1).permutation(np.repeat(places, times, axis=0))


def matrix_of(points):
    return Tsp.from_matrix(np.hypot(*(points[:, None] - points).T))


def one_way_matrix_of(points):
    """Going east costs more, but no tour does."""
    east = points[:, 0] - points[:, :1]
    return Tsp.from_matrix(np.hypot(*(points[:, None] - points).T) + east / 4)


def length(tsp, **settings):
    return acosim.solve(tsp, **{"seed": 1, "iterations": 20, "threads": 1} | settings).cost


@pytest.mark.parametrize(
    ("make", "times", "settings"),
    [
        (Tsp.from_coordinates, 8, {"local_search": "2-opt"}),
        (Tsp.from_coordinates, 13, {}),
        (Tsp.from_coordinates, np.arange(1, 41), {}),
        (Tsp.from_coordinates, 14, {"candidates": 0, "iterations": 8}),
        (Tsp.from_coordinates, 40, {"iterations": 2}),  # whose ants edit a shared tour
        (lambda points: Tsp.from_coordinates(points).open(), 13, {}),
        (matrix_of, 13, {}),
        (one_way_matrix_of, 13, {"iterations": 60}),
    ],
)
def test_repeating_places_makes_the_tour_no_longer(make, times, settings):
    shortest = length(make(PLACES), iterations=100)
    assert length(make(repeated(times)), **settings) == pytest.approx(shortest)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_an_ant_visits_all_cities_of_a_place_in_one_go(name):
    points = repeated(5)
    sim = Simulation(Tsp.from_coordinates(points), name, seed=1, candidates=8, local_search="none")
    sim.run(2)
    check(sim)
    visited = points[sim.tour()]
    assert (visited != np.roll(visited, 1, axis=0)).any(axis=1).sum() == len(PLACES)


def test_a_hub_that_a_matrix_repeats_is_passed_through_again_and_again():
    hub = np.arange(24) < 12
    matrix = np.where(hub[:, None] == hub, np.where(hub, 0, math.inf), 1)
    assert length(Tsp.from_matrix(matrix)) == 24


def test_a_cost_function_may_order_the_cities_of_a_place():
    wanted = [3, 0, 2, 4, 1, 5]
    tsp = Tsp.from_coordinates([(1, 1)] * 6).open()
    sim = Simulation(tsp, "as", seed=1, candidates=4, alpha=0)
    sim.set_cost_function(lambda tour: 1 + np.not_equal(tour, wanted).sum())
    sim.run(300)
    assert sim.tour().tolist() == wanted


def test_a_city_whose_distances_were_set_leaves_its_place():
    sim = Simulation(Tsp.from_coordinates(np.repeat(PLACES[:8], 6, axis=0)), "as", seed=1)
    for mate in (0, 1, 3, 4, 5):
        sim.set_arc_weight(2, mate, math.inf)
    sim.run(50)
    assert sim.cost() < math.inf


@pytest.mark.parametrize("times", [4, 12])  # with a matrix and without
@pytest.mark.parametrize("settings", [{}, {"local_search": "lk", "focus": 3}])
def test_a_copy_keeps_in_step_while_places_come_and_go(times, settings):
    points = np.repeat(PLACES, times, axis=0)
    sim = Simulation(Tsp.from_coordinates(points).open(1, 6), seed=1, ants=3, **settings)
    for change in (
        lambda: sim.set_arc_weight(0, 50, 7),
        lambda: sim.move_city(20, *PLACES[9]),
        lambda: sim.set_arc_noise(3, 4, "normal", sd=0.1),
        lambda: sim.set_arc_noise(3, 4, None),
        lambda: sim.set_heuristic(1 / (1 + sim.weights)),
        lambda: sim.set_heuristic(None),
        lambda: sim.set_environment("relabel", magnitude=0.3, period=4),
        lambda: sim.set_environment("cities", magnitude=0.3, period=4),
    ):
        change()
        twin = copy.copy(sim)
        assert (sim.run(3), sim.tour().tolist()) == (twin.run(3), twin.tour().tolist())
        assert (sim.pheromones == twin.pheromones).all()
        check(sim)


def test_a_hub_between_far_districts_is_not_chained():
    points = np.random.default_rng(1).random((123, 2)) * 20
    district = np.repeat([1, 2, 3, 0], [40, 40, 40, 3])
    points[:, 0] += np.array([0, 10, 100, 200])[district]
    points[district == 0] = 0
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    matrix[(district[:, None] != district) & (np.outer(district, district) > 0)] = 5000
    # With the hub as one stop, a tour needs two of the direct edges.
    assert acosim.solve(Tsp.from_matrix(matrix), iterations=300, seed=1).cost < 10_000
