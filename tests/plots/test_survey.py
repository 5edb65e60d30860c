"""The strongest edges of a tour's picture, against a look at every pair of cities."""

import tracemalloc

import numpy as np
import pytest

import acosim
from acosim._colony.simulation import colony_of
from acosim.plots._snapshot import snapshot
from acosim.plots._survey import Survey

from cases import DERIVED, TOURS, VARIANTS


@pytest.mark.parametrize(("name", "settings"), VARIANTS)
@pytest.mark.parametrize("kind", ["few candidates", "open", "asymmetric"])
def test_the_survey_agrees_with_the_whole_table(name, settings, kind):
    tsp, extra = TOURS[kind]
    sim = acosim.Simulation(tsp, name, seed=1, **settings | extra)
    sim.run(10)
    if name not in DERIVED:
        sim.set_pheromone(2, 9, 0)  # so that edges without a trail have a share too
    colony, size = colony_of(sim), tsp.num_cities
    tails, heads = (~np.eye(size, dtype=bool)).nonzero()
    tau = sim.pheromones[tails, heads]
    rows = (np.exp(tau) if colony.settings.traits.exponential else tau).reshape(size, -1)
    rows = rows - rows.min(axis=1, keepdims=True)
    rows /= rows.sum(axis=1, keepdims=True).clip(min=1e-300)
    strongest = np.argsort(-rows, axis=1, kind="stable")[:, :5]

    survey = Survey(colony)
    assert survey.shares(tails, tau) == pytest.approx(rows.ravel(), abs=1e-9)
    assert survey.strongest(5) == {
        (v, i + (i >= v)) for v in range(size) for i in strongest[v].tolist() if rows[v, i] > 0
    }


def test_a_snapshot_of_ten_times_the_cities_takes_about_ten_times_the_memory():
    def peak(size):
        sim = acosim.Simulation(acosim.generate("cities", n=size, seed=1), seed=1, ants=2)
        sim.run(2)
        snapshot(sim)  # which may import something
        tracemalloc.start()
        try:
            snapshot(sim)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(1000) < 15 * peak(100)
