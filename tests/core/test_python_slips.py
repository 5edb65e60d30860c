"""Slips in Python that would change nothing, and so must say something."""

import pickle

import numpy as np
import pytest

import acosim
from acosim import InputWarning, Simulation

from support import grid

CITIES = acosim.generate("cities", n=12, seed=1)


def rebinding(self, ants, pheromones):
    pheromones = 0.9 * pheromones


def clipping(self, ants, tau):
    tau *= 0.9
    tau = np.clip(tau, 1, 2)


def never_falling(self, ants, pheromones):
    self.faded = 0.9 * pheromones
    self.deposit(ants, 1)


def assigning(self, ants, pheromones):
    pheromones *= 0.9
    self.parameters["beta"] += 1
    self.parameters["rho"] /= 2


@pytest.mark.parametrize(
    ("update", "iterations", "message"),
    [
        (rebinding, 2, r"slips.py:\d+: in Mine.update, `pheromones = ...` makes a new array"),
        (clipping, 150, "`tau = ...` makes a new array"),
        (never_falling, 150, "no pheromone has fallen in 100 iterations"),
        (assigning, 150, "Mine assigns to beta in its parameters, but the ants never see that"),
    ],
)
def test_a_slip_in_a_rule_gets_one_warning(update, iterations, message):
    with pytest.warns(InputWarning, match=message) as caught:
        Simulation(CITIES, type("Mine", (acosim.Rule,), {"update": update})).run(iterations)
    assert len(caught) == 1


def test_an_array_that_numpy_hands_back_is_no_new_one(recwarn):
    class Mine(acosim.Rule):
        def update(self, ants, pheromones):
            pheromones = np.multiply(pheromones, 0.9, out=pheromones)

    Simulation(CITIES, Mine).run(3)
    assert not recwarn.list


@pytest.mark.parametrize(
    ("name", "advice"), [("rho", "Call configure"), ("focus", "set_algorithm")]
)
def test_a_parameter_that_is_set_as_an_attribute_gets_a_warning(name, advice):
    sim = Simulation(CITIES, "as")
    with pytest.warns(InputWarning, match=f"{name} does not change the simulation.*{advice}"):
        setattr(sim, name, 0.9)
    sim.notes = "one's own"
    assert pickle.loads(pickle.dumps(sim)).notes == "one's own"


@pytest.mark.parametrize("way", [lambda sim: sim, lambda sim: pickle.loads(pickle.dumps(sim))])
def test_the_thesis_engine_replays_also_when_it_is_chosen_later(way, monkeypatch):
    monkeypatch.setattr("acosim._base.checks.available_cores", lambda: 4)

    def run(**options):
        sim = way(Simulation(grid(25), seed=1, **options))
        sim.set_algorithm("mmas", engine="thesis")
        sim.run(5)
        return sim.pheromones.tobytes()

    assert {run() for _ in range(3)} == {run(threads=1)}
