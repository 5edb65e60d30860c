"""With its defaults and its own stop, every algorithm gives an answer that is worth having."""

import pytest

import acosim
from acosim._colony.catalogue import ALGORITHMS
from acosim._problems.tours import Tours

from support import data, germany


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize(("instance", "greedy"), [("eil51", 482), ("st70", 796)])
def test_a_tour_is_shorter_than_the_best_nearest_neighbour_tour(name, instance, greedy):
    tsp = acosim.read(data(f"tsplib/{instance}.tsp"))
    assert acosim.solve(tsp, name, seed=1, local_search="none").cost < greedy


@pytest.mark.parametrize("name", [name for name, a in ALGORITHMS.items() if a.runs_on("graphs")])
def test_nine_in_ten_paths_are_shortest(name):
    graph = germany()
    results = [acosim.solve(graph, name, seed=1, source=v) for v in list(graph.labels)[1:]]
    assert sum(r.cost == pytest.approx(r.optimum) for r in results) >= 0.9 * len(results)


def test_a_budget_that_only_explorers_fill_gets_a_warning():
    tsp = acosim.read(acosim.bundled("graphs/germany50_cities.csv"))
    with pytest.warns(acosim.InputWarning, match="all 500 ants were explorers"):
        acosim.solve(tsp, "ceas", evaluations=500)


def test_one_ant_learns_though_it_has_no_other_to_be_compared_with():
    alone, plain = (
        acosim.Simulation(germany(), "sga", source="Kiel", seed=1, ants=1, standardise=flag)
        for flag in (True, False)
    )
    alone.run(50)
    plain.run(50)
    assert alone.pheromones.tolist() == plain.pheromones.tolist() != [0] * len(plain.pheromones)


def test_a_kind_of_problem_can_tune_and_refuse_algorithms_and_lack_a_parameter(monkeypatch):
    tuned = {"mmas": {"ants": 7, "focus": None}, "as": None}
    monkeypatch.setattr(Tours, "tuned_defaults", tuned, raising=False)
    monkeypatch.setattr(Tours, "search_defaults", Tours.search_defaults | {"beta": None})
    tsp = acosim.generate("cities", n=10, seed=1)
    parameters = acosim.Simulation(tsp).parameters
    assert parameters["ants"] == 7
    assert not parameters.keys() & {"beta", "focus"}
    with pytest.raises(
        acosim.InputError, match=r"as runs on graphs, routes, qap, .* and permutations only"
    ):
        acosim.Simulation(tsp, "as")
