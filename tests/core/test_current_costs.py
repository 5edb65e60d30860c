"""After a change, whatever looks at a stored solution finds its cost up to date."""

import copy
import itertools
import math
import pickle

import pytest

import acosim
from acosim import BusyError, Simulation

from support import graph_of

TWO_WAYS = graph_of({(2, 1): 1, (1, 0): 1, (2, 0): 9})
CITIES = acosim.generate("cities", n=12, seed=1)
COLONIES = [{"algorithm": "as"}, {"ants": 9}, {"ants": 9, "engine": "thesis"}]


def settled(costs, **settings):
    sim = Simulation(TWO_WAYS, source=2, seed=1, **settings)
    if costs == "noise":
        sim.set_noise("normal", sd=0)
    else:
        sim.set_cost_function(
            lambda walk: sum(itertools.starmap(sim.arc_weight, itertools.pairwise(walk)))
        )
    sim.run(20)
    assert sim.cost() == 2
    return sim


@pytest.mark.parametrize("settings", COLONIES)
@pytest.mark.parametrize("costs", ["noise", "function"])
def test_a_stop_rule_does_not_go_by_a_closed_path(costs, settings):
    sim = settled(costs, **settings)
    sim.set_arc_weight(1, 0, math.inf)
    sim.stop_when("cost", 5)
    assert (sim.run(7), sim.iteration) == ("limit", 27)


@pytest.mark.parametrize("settings", COLONIES)
@pytest.mark.parametrize("costs", ["noise", "function"])
@pytest.mark.parametrize("read", ["cost", "seen_cost"])
def test_a_read_gives_the_cost_after_the_change(costs, settings, read):
    sim = settled(costs, **settings)
    sim.set_arc_weight(1, 0, 4)
    assert getattr(sim, read)() == 5


@pytest.mark.parametrize("costs", ["noise", "function"])
def test_a_path_that_reopens_is_there_again(costs):
    sim = settled(costs, algorithm="as")
    sim.set_weights([math.inf] * 3)
    sim.run(3)
    sim.set_weights(TWO_WAYS.arcs[2])
    assert (sim.path().tolist(), sim.cost()) == ([2, 1, 0], 2)


def test_reading_does_not_change_what_a_new_seed_or_algorithm_draws():
    def run(reads, then):
        sim = Simulation(CITIES, "as", seed=1)
        sim.set_noise("normal", sd=0.3)
        sim.run(3)
        sim.set_arc_weight(0, 1, 5)
        reads and sim.seen_cost()
        then(sim)
        seen = sim.seen_cost()
        sim.run(3)
        return seen, sim.seen_cost(), sim.pheromones.tobytes()

    for then in (lambda sim: sim.set_seed(2), lambda sim: sim.set_algorithm("acs"), id):
        assert run(True, then) == run(False, then)


def test_a_read_takes_the_place_of_the_next_iterations_calls():
    def calls(reads):
        sim, seen = Simulation(CITIES, "as", seed=1), []
        sim.set_cost_function(lambda tour: seen.append(tour) or len(seen))
        sim.run(2)
        sim.set_arc_weight(0, 1, 5)
        reads and (sim.cost(), sim.tour())
        sim.run(2)
        return seen

    assert calls(True) == calls(False)


@pytest.mark.parametrize(("slip", "error"), [("run", BusyError), ("missing", AttributeError)])
def test_a_function_that_fails_under_a_read_leaves_the_simulation_usable(slip, error):
    sim, slips = Simulation(CITIES, "as", seed=1), []
    sim.set_cost_function(lambda tour: getattr(sim, slips.pop())(1) if slips else 7)
    sim.run(2)
    sim.set_arc_weight(0, 1, 5)
    slips.append(slip)
    with pytest.raises(error):
        sim.cost()
    assert (sim.cost(), sim.run(1)) == (7, "limit")


class Counting(acosim.Rule):
    changes = 0

    def update(self, ants, pheromones):
        pheromones[:] = 1 + self.changes

    def on_change(self, pheromones):
        self.changes += 1


@pytest.mark.parametrize("way", [lambda s: s, copy.copy, lambda s: pickle.loads(pickle.dumps(s))])
def test_a_rule_hears_of_a_change_from_before_the_first_iteration(way):
    sim = Simulation(CITIES, Counting)
    sim.set_arc_weight(0, 1, 5)
    sim = way(sim)
    sim.run(3)
    assert sim.pheromone(0, 1) == 2


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [(1, 4, 0.25), (4, 1, 1), (0, 1, 0), (1, math.inf, 0), (-10, -1, None), (-1, 1, None)],
)
def test_robustness_is_a_share_or_undefined(before, after, expected):
    sim = Simulation(graph_of({(1, 0): before}), source=1)
    sim.run(1)
    sim.set_arc_weight(1, 0, after)
    sim.run(1)
    assert sim.measure("robustness") == expected
