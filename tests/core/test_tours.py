import itertools
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import acosim
from acosim import Tsp

from support import data

SEARCHES = ["none", "2-opt", "or-opt", "3-opt"]
LINE = Tsp.from_coordinates([(0, 0), (2, 0), (5, 0), (9, 0)])
RING = [[1 if (i - j) % 5 in (1, 4) else math.inf for j in range(5)] for i in range(5)]


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("tsp", "length", "tour"),
    [
        (Tsp.from_matrix(RING), 5, [0, 1, 2, 3, 4]),
        (Tsp.from_coordinates([(1, 1)]), 0, [0]),
        (Tsp.from_coordinates([(1, 1)]).open(0, 0), 0, [0]),
        (Tsp.from_coordinates([(0, 0), (7, 0)]), 14, [0, 1]),
        (Tsp.from_coordinates([(0, 0), (7, 0)]).open(1, 0), 7, [1, 0]),
        (Tsp.from_coordinates([(0, 0), (3, 0), (3, 4)]), 12, [0, 1, 2]),
        (Tsp.from_coordinates([(0, 0), (0, 0), (3, 0), (3, 4)]), 12, None),
        (Tsp.from_coordinates([(0, 0), (0.1, 0), (0.1, 0.2), (0, 0.2)]), 0.6, [0, 1, 2, 3]),
        (LINE.open(0), 9, [0, 1, 2, 3]),
        (LINE.open(end=0), 9, [3, 2, 1, 0]),
        (LINE.open(0, 1), 16, None),
        (
            Tsp.from_matrix([[0, 1, 9, 9], [9, 0, 1, 9], [9, 9, 0, 1], [1, 9, 9, 0]]),
            4,
            [0, 1, 2, 3],
        ),
    ],
)
def test_small_cases_that_break_other_solvers(tsp, length, tour, search):
    result = acosim.solve(tsp, seed=1, local_search=search)
    assert result.cost == pytest.approx(length) == tsp.length(result.tour)
    assert tour in (None, result.tour)


@pytest.mark.parametrize("search", SEARCHES)
def test_a_star_has_no_tour(search):
    star = [[1 if 0 in (i, j) else math.inf for j in range(4)] for i in range(4)]
    result = acosim.solve(Tsp.from_matrix(star), seed=1, local_search=search)
    assert (result.cost, result.tour) == (math.inf, [])


def random_problem(seed, cities):
    """Symmetric or not, closed or open in each way, and now and then with missing edges."""
    rng = np.random.default_rng(seed)
    matrix = rng.integers(1, 50, (cities, cities)).astype(float)
    matrix[rng.random(matrix.shape) < seed % 3 / 20] = math.inf
    tsp = Tsp.from_matrix(matrix if seed % 2 else np.maximum(matrix, matrix.T))
    return [tsp, tsp.open(), tsp.open(1), tsp.open(end=2), tsp.open(2, 0)][seed % 5]


@pytest.mark.parametrize("seed", range(30))
def test_small_problems_are_solved_exactly(seed):
    tsp = random_problem(seed, 3 + seed % 4)
    tours = [
        tour
        for tour in itertools.permutations(range(tsp.num_cities))
        if tsp.start in (None, tour[0]) and tsp.end in (None, tour[-1])
    ]
    assert acosim.solve(tsp, seed=1).cost == min(map(tsp.length, tours))


@pytest.mark.parametrize("search", SEARCHES[1:])
@pytest.mark.parametrize("seed", range(30))
def test_local_search_never_lengthens_a_tour(search, seed):
    tsp = random_problem(seed, 25)
    gains = []
    for run in range(10):
        walked, improved = (
            acosim.solve(tsp, seed=run, ants=1, iterations=1, beta=0, local_search=moves)
            for moves in ("none", search)
        )
        assert improved.cost <= walked.cost
        assert improved.cost == (tsp.length(improved.tour) if improved.tour else math.inf)
        gains.append(improved.cost < walked.cost)
    assert sum(gains) >= 8


def test_deeper_searches_find_shorter_tours():
    tsp = Tsp.from_coordinates(np.random.default_rng(1).random((200, 2)))
    means = [
        np.mean(
            [
                acosim.solve(tsp, seed=s, ants=1, iterations=1, local_search=moves).cost
                for s in range(20)
            ]
        )
        for moves in SEARCHES
    ]
    assert all(shallow > deep for shallow, deep in itertools.pairwise(means))


@pytest.mark.parametrize("metric", ["euclidean", "euc", "ceil", "man", "max", "att", "geo"])
def test_a_greedy_ant_finds_the_nearest_city_without_a_matrix(metric):
    points = np.random.default_rng(1).uniform(-80, 80, (1300 if metric == "geo" else 400, 2))
    tsp = Tsp.from_coordinates(points, metric=metric)
    sim = acosim.Simulation(tsp.open(0), "acs", seed=1, ants=1, q0=1, candidates=8)
    sim.set_arc_weight(0, 200, 0)
    sim.run(1)
    tour, weights = sim.tour(), sim.weights
    assert weights[0, 200] == weights[200, 0] == 0
    for i in range(len(tour) - 1):
        assert weights[tour[i], tour[i + 1]] == weights[tour[i], tour[i + 1 :]].min()


def test_two_solvers_with_one_seed_agree_in_two_threads():
    tsp = Tsp.from_coordinates(np.random.default_rng(1).random((60, 2)))
    with ThreadPoolExecutor(2) as pool:
        first, second, third = pool.map(
            lambda s: acosim.solve(tsp, seed=s, iterations=60), (1, 1, 2)
        )
    assert first.history == second.history
    assert first.tour == second.tour == third.tour, "one optimum, so one orientation"


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("burma14.tsp", 3323),
        ("fri26.tsp", 937),
        ("kroA100.tsp", 21282),
        ("br17.atsp", 39),
        ("ry48p.atsp", 14422),
    ],
)
def test_default_settings_find_known_optima(name, optimum):
    assert acosim.solve(acosim.read(data(f"tsplib/{name}")), seed=1).cost == optimum


def test_a_time_limit_cuts_into_an_iteration_and_leaves_a_valid_tour():
    tsp = acosim.read(data("tsplib/usa13509.tsp"))
    result = acosim.solve(tsp, seed=1, time_limit=1, local_search="3-opt", ants=2000, threads=1)
    assert result.iterations == 0
    assert tsp.length(result.tour) == result.cost < 1.2 * 19982859
