"""Solutions from elsewhere: `offer` and `initial`."""

import copy
import pickle

import numpy as np
import pytest

import acosim
from acosim import InputError, Simulation
from acosim._colony.catalogue import ALGORITHMS
from acosim._problems.kinds import problem_for

from hooked import SMALL, as_kept, rule
from support import data, germany

CITIES = acosim.generate("cities", n=60, seed=1)
GOOD = acosim.solve(CITIES, iterations=30, seed=1)


@pytest.fixture(scope="module")
def pr2392():
    """Its file lists the cities in the order of an optimal tour."""
    tsp = acosim.read(data("tsplib/pr2392.tsp"))
    return tsp, list(tsp.labels)


@pytest.mark.parametrize("budget", [{"iterations": 0}, {"iterations": 1}, {"time_limit": 0}])
@pytest.mark.parametrize("algorithm", ["mmas", "acs", "as"])
def test_an_optimal_start_is_returned_under_any_budget(pr2392, algorithm, budget):
    tsp, tour = pr2392
    assert acosim.solve(tsp, algorithm, initial=tour, **budget).cost == 378032


def test_an_optimal_start_survives_restarts(pr2392):
    tsp, tour = pr2392
    result = acosim.solve(tsp, initial=tour, evaluations=60_000, seed=1)
    assert result.cost == tsp.length(result.tour) == 378032


def test_a_wrong_start_names_the_city(pr2392):
    tsp, tour = pr2392
    with pytest.raises(InputError, match="city 2392 not at all"):
        acosim.solve(tsp, initial=tour[:-1])
    with pytest.raises(InputError, match="city 7 2 times, and city 2392 not at all"):
        acosim.solve(tsp, initial=[*tour[:-1], 7])


def test_ants_that_edit_a_large_tour_go_on_from_the_offer():
    large = acosim.generate("cities", n=3000, seed=1)
    start = acosim.solve(large, iterations=100, seed=1)
    sim = Simulation(large, seed=2)
    sim.run(3)
    assert sim.cost() > start.cost
    assert sim.offer(start.tour)
    sim.run(1)
    assert sim.ants()[0][0] < start.cost * (1 + 1e-9)
    sim.run(30)
    assert sim.cost() == pytest.approx(large.length(sim.tour()))
    assert sim.cost() < start.cost


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        (name, kind)
        for kind, (problem, _) in SMALL.items()
        for name, algorithm in ALGORITHMS.items()
        if algorithm.runs_on(problem_for(problem).kind) and (name, kind) != ("mmas", "path")
    ],
)
def test_only_a_better_offer_becomes_the_best(name, kind):
    problem, needed = SMALL[kind]
    source = Simulation(problem, "as", ants=300, alpha=0, seed=1, **needed)
    source.run(1)
    (least, best), *_, (most, worst) = source.ants()
    sim = Simulation(problem, name, seed=1, **needed)
    assert (sim.offer(worst), sim.cost()) == (True, most)
    assert (sim.offer(best), sim.offer(best), sim.offer(worst)) == (True, False, False)
    assert (sim.cost(), sim.solution().tolist(), sim.evaluations) == (least, as_kept(kind, best), 0)
    sim.run(1)
    assert sim.cost() == pytest.approx(least)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_colony_learns_from_a_start(name):
    def on_the_start(sim):
        sim.run(1)
        tau = sim.pheromones
        return (tau[GOOD.tour, np.roll(GOOD.tour, -1)].mean() - tau.mean()) / tau.std()

    settings = {"local_search": "none", "seed": 1} | ({"explorers": 0} if name == "ceas" else {})
    told, untold = (Simulation(CITIES, name, **settings) for _ in range(2))
    told.offer(GOOD.tour)
    assert on_the_start(told) > on_the_start(untold)


def test_an_offer_is_walked_once_also_by_a_copy():
    sim = Simulation(CITIES, "as", seed=1)
    sim.offer(GOOD.tour)
    for each in (copy.copy(sim), pickle.loads(pickle.dumps(sim)), sim):
        each.run(1)
        assert each.ants()[0][1] == GOOD.tour != each.ants()[1][1]
        each.run(1)
        assert each.ants()[0][1] != GOOD.tour


def test_an_offer_is_judged_by_the_current_costs():
    sim = Simulation(CITIES, "as", seed=1)
    sim.offer(GOOD.tour)
    sim.set_arc_weight(*GOOD.tour[:2], 1e9)
    other = list(range(60))
    assert sim.offer(other)
    assert sim.cost() == pytest.approx(CITIES.length(other))
    sim.set_cost_function(lambda tour: 1 + tour.index(GOOD.tour[0]))
    assert (sim.offer(GOOD.tour), sim.cost()) == (True, 1)


def test_a_rule_hands_back_what_it_has_found():
    def update(self, ants, pheromones):
        answers.append((self.offer(GOOD.tour), self.best.costs[0]))

    answers = []
    result = acosim.solve(CITIES, rule(None, update=update), iterations=2, seed=1)
    assert answers == [(True, pytest.approx(GOOD.cost)), (False, pytest.approx(GOOD.cost))]
    assert result.cost == pytest.approx(GOOD.cost)
    assert result.history[-1][-1] == result.cost


def test_a_path_is_offered_by_its_labels():
    path = acosim.solve(germany(), source="Koeln", seed=1)
    found = acosim.solve(germany(), "as", source="Koeln", initial=path.solution, iterations=0)
    assert (found.cost, found.solution) == (path.cost, path.solution)


def test_a_rules_own_parameter_prevails_over_the_new_keywords():
    mine = rule(None, parameters={"initial": 1.0, "heuristic": "a"}, update=lambda *_: None)
    found = acosim.solve(CITIES, mine, initial=2.5, heuristic="b", iterations=1)
    assert (found.parameters["initial"], found.parameters["heuristic"]) == (2.5, "b")


def test_solve_takes_a_heuristic():
    along = np.full((60, 60), 1e-9)
    along[GOOD.tour, np.roll(GOOD.tour, 1)] = 1
    found = acosim.solve(CITIES, "as", heuristic=along, candidates=0, iterations=1, seed=1)
    assert found.cost == pytest.approx(GOOD.cost)


@pytest.mark.parametrize(
    ("problem", "settings", "message"),
    [
        (
            germany(),
            {"source": "Koeln", "initial": ["Koeln"]},
            "offering a solution has no meaning",
        ),
        (CITIES, {"initial": "best.tour"}, "must be a list"),
        (CITIES, {"initial": 5}, "must be a list"),
        (CITIES, {"initial": set(range(60))}, "must be a list"),
        (CITIES, {"initial": []}, "city 0 not at all"),
        (CITIES, {"initial": [*range(59), 60]}, "60"),
        (acosim.Bits(2, lambda x: np.inf), {"initial": [0, 1]}, "infeasible"),
        (acosim.Bits(2, lambda x: -np.inf, maximize=True), {"initial": [0, 1]}, "infeasible"),
    ],
)
def test_a_start_that_is_no_solution_is_refused(problem, settings, message):
    with pytest.raises(InputError, match=message):
        acosim.solve(problem, iterations=1, **settings)


def test_callbacks_and_measures_hear_of_an_offer():
    sim, heard = Simulation(CITIES, "as", seed=1), []
    sim.on_path_update(lambda: heard.append((sim.iteration, sim.cost())))
    sim.run(1)
    sim.offer(GOOD.tour)
    assert sim.measure("offline_performance") == pytest.approx(GOOD.cost)
    sim.run(3)
    assert heard[1:] == [(2, pytest.approx(GOOD.cost))]


def test_a_subset_must_be_full_unless_it_is_a_knapsack():
    sites = acosim.Subset(9, len, size=4, allowed=lambda taken: np.arange(9) < 3 + 6 * (0 in taken))
    with pytest.raises(InputError, match="item 0 still does"):
        Simulation(sites).offer([1, 2])
    assert Simulation(acosim.Subset(9, len, size=4, allowed=lambda _: np.arange(9) < 2)).offer(
        {1, 0}
    )
    assert Simulation(SMALL["subset"][0]).offer([1])


def test_bits_may_be_booleans():
    start = np.array([True, False])
    assert acosim.solve(acosim.Bits(2, np.sum), initial=start, iterations=0).solution == [1, 0]
