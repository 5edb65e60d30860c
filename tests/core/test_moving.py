"""Stored tours take moved cities in just where trying every place would put them."""

import hashlib
import math

import numpy as np
import pytest

from acosim import Simulation, Tsp

METRICS = ["euclidean", "euc", "ceil", "man", "max", "att", "geo", "great-circle"]
ENDS = [None, (None, None), (0, None), (None, 1), (1, 0)]


def colony(size, metric, ends):
    """Its cities are so close that whole distances often tie."""
    tsp = Tsp.from_coordinates(np.random.default_rng(1).uniform(0, 30, (size, 2)), metric=metric)
    sim = Simulation(tsp.open(*ends) if ends else tsp, "as", seed=1, ants=1)
    sim.run(1)
    return sim


@pytest.mark.parametrize("ends", ENDS)
@pytest.mark.parametrize("metric", METRICS)
def test_no_place_is_cheaper_than_the_one_that_a_city_gets(metric, ends):
    sim = colony(70, metric, ends)
    for seed in range(25):
        tour, before = sim.tour().tolist(), sim.problem.coordinates
        if seed % 5 == 0:
            sim.set_arc_weight(tour[seed], tour[seed + 1], 3 * sim.arc_weight(tour[0], tour[30]))
        sim.set_environment("cities", magnitude=1 / 70, period=99, seed=seed)
        city = int(abs(sim.problem.coordinates - before).sum(axis=1).argmax())
        start, end = ends or (None, None)
        if city in (start, end):
            continue
        tour.remove(city)
        places = range(start is not None, 70 - (end is not None))
        tours = np.array([[*tour[:at], city, *tour[at:]] for at in places])
        edges = sim.weights[tours, np.roll(tours, -1, axis=1)]
        least = min(map(math.fsum, edges[:, :-1] if ends else edges))
        assert sim.cost() == pytest.approx(least, rel=1e-12)


@pytest.mark.parametrize(
    ("metric", "ends", "magnitude", "digest"),
    [
        ("euc", None, 0.25, "e388a7603796"),
        ("max", None, 1, "e83cb3e83cb6"),
        ("man", (None, None), 1, "6201e7ca82b4"),
        ("ceil", (1, 0), 0.5, "6e887c490b69"),
    ],
)
def test_many_cities_and_ties_give_the_tours_of_the_plain_method(metric, ends, magnitude, digest):
    """The digests were recorded with a search of every place, which took the first of equals."""
    sim = colony(3000, metric, ends)
    sim.set_environment("cities", magnitude=magnitude, period=99)
    assert hashlib.sha256(str(sim.tour().tolist()).encode()).hexdigest()[:12] == digest
