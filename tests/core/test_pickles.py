"""Pickles name nothing of NumPy's that only one of its major versions has."""

import copy
import io
import pickle

import numpy as np
import pytest

import acosim

POINTS = np.random.default_rng(1).random((9, 2))
LABELS = [np.arange(9) + 70, np.array([*"abcdefgh", ""]), np.arange(9, dtype=np.float32) / 3]


class Remembering(acosim.Rule):
    def start(self, pheromones):
        self.noise = self.random.random(len(pheromones))
        self.notes = {"noise": self.noise, "costs": []}
        self.notes["all"] = self.notes

    def update(self, ants, pheromones):
        self.elite = ants[:2]
        self.notes["costs"].append((ants.costs[0], ants.costs[0] < 3))
        self.notes["all"]["noise"] *= self.random.random() + self.random.spawn(1)[0].random()
        pheromones *= 0.5 + self.noise[0] % 0.5
        self.deposit(self.elite, 1)


class PublicNumpy(pickle.Unpickler):
    def find_class(self, module, name):
        if module.startswith("numpy"):
            assert "core" not in module
            assert not name.startswith("_")
        return super().find_class(module, name)


def reloaded(thing, protocol=pickle.DEFAULT_PROTOCOL):
    return PublicNumpy(io.BytesIO(pickle.dumps(thing, protocol))).load()


@pytest.mark.parametrize("protocol", [2, 4, 5])
def test_a_simulation_with_a_python_rule_goes_on_as_its_original(protocol):
    sim = acosim.Simulation(acosim.Tsp.from_coordinates(POINTS), Remembering, seed=1)
    sim.run(3)
    twin = reloaded(sim, protocol)
    sim.run(3)
    twin.run(3)
    assert (twin.pheromones == sim.pheromones).all()


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("way", [reloaded, copy.copy, copy.deepcopy])
def test_labels_from_an_array_keep_their_values_and_types(labels, way):
    tsp = acosim.Tsp.from_coordinates(POINTS, labels).open(labels[1])
    graph = acosim.Graph.from_arcs(zip(labels[1:], labels, range(1, 9), strict=False), labels[0])
    graph.positions[labels[0]] = (0, 1)
    assert repr([way(tsp).start, way(graph).positions]) == repr([tsp.start, graph.positions])
    for problem in (tsp, graph):
        for twin in (way(problem).labels, way(problem.labels)):
            assert repr(list(twin)) == repr(list(problem.labels))
        sim, result = acosim.Simulation(problem), acosim.solve(problem, iterations=2)
        assert repr(list(way(sim).problem.labels)) == repr(list(problem.labels))
        assert repr(vars(way(result))) == repr(vars(result))


class Toll:
    def __init__(self, array):
        self.array = array

    def __call__(self, tour):
        return 1 + self.array[0]


def test_an_array_that_a_rule_shares_with_a_cost_function_stays_one():
    sim = acosim.Simulation(acosim.Tsp.from_coordinates(POINTS), Remembering, seed=1)
    sim.set_cost_function(Toll(sim._colony.learner.rule.noise))
    twin = pickle.loads(pickle.dumps(sim))._colony
    assert twin.cost_function.cost.array is twin.learner.rule.noise
