"""The manual's promises about reading, setting and the size of weights, for every algorithm."""

import itertools
import math
import random
from statistics import mean

import numpy as np
import pytest

import acosim
from acosim import Graph, InputError, Simulation, Tsp
from acosim._colony.catalogue import ALGORITHMS

from cases import DERIVED, POINTS, VARIANTS, each_case, edges
from support import germany

ON_GRAPHS = [name for name, algorithm in ALGORITHMS.items() if algorithm.runs_on("graphs")]


def all_arcs(problem):
    if isinstance(problem, Tsp):
        return list(itertools.permutations(problem.labels, 2))
    return [(tail, head) for tail in problem.labels for head in problem.successors(tail)]


# ---- Reading ----


def read_something(sim, rng, arcs):
    arc = rng.choice(arcs)
    reads = [sim.cost, lambda: sim.pheromone(*arc), lambda: sim.arc_weight(*arc)]
    reads += [lambda: sim.pheromones, lambda: sim.weights, lambda: sim.statistics]
    if isinstance(sim.problem, Tsp):
        reads += [sim.tour]
    else:
        reads += [sim.path, sim.is_shortest, lambda: sim.shortest_distance(arc[0])]
    rng.choice(reads)()


def random_changes(sim, rng, arcs):
    """Makes one change at each step. Many hit the best solution, and are undone at once."""
    sim.run(30)
    best = edges(sim)
    for _ in range(25):
        arc = rng.choice(rng.choice([arcs, best]))
        weight = sim.arc_weight(*arc)
        sim.set_arc_weight(*arc, rng.choice([math.inf, 0, 900, weight * 1.5]))
        yield
        if rng.random() < 0.2 and sim.algorithm not in DERIVED:
            sim.set_pheromone(*rng.choice(arcs), rng.random() / 100)
            yield
        if rng.random() < 0.7:
            sim.set_arc_weight(*arc, weight)
            yield
        if rng.random() < 0.1:
            sim.set_weight_schedule(3, [[(*arc, math.inf)], [(*arc, weight)]])
            yield
        sim.run(rng.choice([0, 1, 7]))
        yield


@each_case
def test_reads_inserted_anywhere_leave_a_run_unchanged(name, problem, settings):
    arcs = all_arcs(problem)

    def outcome(seed, nosy):
        sim, reader = Simulation(problem, name, seed=seed, **settings), random.Random(seed)
        if nosy:
            sim.on_iteration(2, lambda: read_something(sim, reader, arcs))
        for _ in random_changes(sim, random.Random(seed), arcs):
            for _ in range(reader.randrange(3) if nosy else 0):
                read_something(sim, reader, arcs)
        return sim.cost(), sim.pheromones.tolist(), sim.steps, sim.statistics

    for seed in range(2):
        assert outcome(seed, nosy=True) == outcome(seed, nosy=False)


@pytest.mark.parametrize("between", ["cost", "iteration"])
def test_an_edge_that_is_closed_and_reopened_keeps_its_pheromone(between):
    sim = Simulation(Tsp.from_coordinates(POINTS), seed=1, candidates=7, rho=0.02, ants=2)
    sim.run(200)
    edge = edges(sim)[0]
    weight, tau = sim.arc_weight(*edge), sim.pheromone(*edge)
    assert tau > 10 * sim.pheromones[sim.pheromones > 0].min()
    sim.set_arc_weight(*edge, math.inf)
    sim.cost() if between == "cost" else sim.run(1)
    sim.set_arc_weight(*edge, weight)
    assert sim.pheromone(*edge) == pytest.approx(tau, rel=0 if between == "cost" else 0.1)


# ---- Setting ----


@each_case
def test_a_value_that_was_set_reads_back_or_raises_and_changes_no_other(name, problem, settings):
    sim, rng, arcs = Simulation(problem, name, seed=1, **settings), random.Random(1), []
    crowded = [arc for arc in all_arcs(problem) if arc[0] == problem.labels[1]]
    arcs = crowded + rng.sample(all_arcs(problem), 15)
    directed = "eigenant" in name or not getattr(problem, "symmetric", False)
    accepted = 0
    for _ in range(3):
        sim.run(10)
        weights = {arc: sim.arc_weight(*arc) for arc in all_arcs(problem)}
        pheromones = {arc: sim.pheromone(*arc) for arc in all_arcs(problem)}
        for arc in rng.sample(arcs, len(arcs)):
            weights[arc] = rng.choice([0, 1e-9, 50, 2.0**63])
            sim.set_arc_weight(*arc, weights[arc])
            if getattr(problem, "symmetric", False):
                weights[arc[::-1]] = weights[arc]
            value = rng.choice([-1, 0, 1e-200, 1e99, rng.random(), rng.random()])
            try:
                sim.set_pheromone(*arc, value)
            except InputError:
                assert value < 0 or name in DERIVED
                continue
            if sim.keeps_all_paths:  # the thesis's bounds
                value = np.clip(value, sim.parameters["tau_min"], sim.parameters["tau_max"])
            pheromones |= dict.fromkeys([arc] if directed else [arc, arc[::-1]], value)
            accepted += 1
        assert {arc: sim.arc_weight(*arc) for arc in weights} == weights
        assert {arc: sim.pheromone(*arc) for arc in pheromones} == pheromones
    assert accepted or name in DERIVED


def test_pheromones_set_on_long_edges_evaporate_as_any_other():
    """Though the ants' tours take long edges of that city too, which need arcs."""
    sim = Simulation(Tsp.from_coordinates(POINTS), "as", seed=1, candidates=2, rho=0.5, alpha=0)
    for city in range(1, 30):
        sim.set_pheromone(0, city, 1e20 * city)
    sim.run(10)
    assert sim.pheromones[0] == pytest.approx(1e20 * np.arange(30) / 2**10)


@pytest.mark.parametrize("name", ["as", "eigenant"])
def test_a_pheromone_that_was_set_stays_as_its_edge_joins_and_leaves_the_candidates(name):
    sim = Simulation(Tsp.from_coordinates(POINTS), name, seed=1, candidates=6, rho=1e-9)
    chosen = sim.weights[0].argsort()[[1, 2, 3, 4, 5, 6, 20, 21, 22, 23, 24, 25]]
    for city in chosen:
        sim.set_pheromone(0, city, 1e20 * city)
    for weights in ([500] * 6 + [0.1] * 6, [500] * 12, [0.1] * 6 + [500] * 6):
        for city, weight in zip(chosen, weights, strict=True):
            sim.set_arc_weight(0, city, weight)
        sim.run(3)
        assert sim.pheromones[0, chosen] == pytest.approx(1e20 * chosen)


def test_a_pheromone_that_cannot_be_kept_is_refused(monkeypatch):
    monkeypatch.setattr(acosim._base.limits, "TRAILS", 30 * 10)
    sim = Simulation(Tsp.from_coordinates(POINTS), seed=1, candidates=2)
    by_distance = sim.weights[0].argsort().tolist()
    for city in by_distance[-4:]:
        sim.set_pheromone(0, city, 7)
    with pytest.raises(InputError, match="candidates"):
        sim.set_pheromone(0, by_distance[-5], 7)
    assert (sim.pheromones[0] == 7).sum() == 4

    huge = Simulation(Tsp.from_matrix(sim.weights * 1e250), candidates=2)
    with pytest.raises(InputError, match="out of scale"):
        huge.set_pheromone(0, 1, 1)


def test_every_edge_of_many_cities_can_be_reweighted():
    """Work that grew with the edits before it would outlast the test's time limit."""
    size = 1100
    sim = Simulation(Tsp.from_coordinates(np.random.default_rng(1).random((size, 2))), ants=1)
    expected = sim.weights
    for tail in range(size):
        for head in range(tail):
            sim.set_arc_weight(tail, head, float(tail + head))
        expected[tail, :tail] = expected[:tail, tail] = tail + np.arange(tail)
        if tail in (20, 400, size - 1):  # in a table, and at last in a matrix
            assert (sim.weights == expected).all()


# ---- The size of weights ----


def scaled(problem, factor):
    if isinstance(problem, Tsp):
        return Tsp.from_matrix(Simulation(problem).weights * factor)
    arcs = problem.to_networkx().edges(data="weight")
    return Graph.from_arcs([(u, v, w * factor) for u, v, w in arcs], problem.destination)


@pytest.mark.parametrize(("name", "settings"), VARIANTS)
def test_scaling_all_weights_by_a_power_of_two_changes_nothing_but_the_costs(name, settings):
    problems = [(Tsp.from_coordinates(POINTS), {})]
    problems += [(germany(), {"source": "Greifswald"})] * (name in ON_GRAPHS)
    for problem, source in problems:
        outcomes = []
        for factor in (1, 2.0**-800, 2.0**-90, 2.0**90, 2.0**800):
            result = acosim.solve(
                scaled(problem, factor), name, seed=1, evaluations=600, **settings, **source
            )
            outcomes.append([(ants, cost / factor) for ants, cost in result.history])
        assert len(outcomes[0]) > 1 or name == "mmas"
        assert outcomes == outcomes[:1] * 5


def mean_cost(problem, name, ants, **settings):
    runs = (acosim.solve(problem, name, seed=s, evaluations=ants, **settings) for s in range(4))
    return mean(result.cost for result in runs)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_huge_edge_that_the_greedy_tour_takes_does_not_spoil_a_search(name):
    matrix = Simulation(Tsp.from_coordinates(POINTS)).weights
    greedy = acosim.solve(
        Tsp.from_matrix(matrix).open(0), "acs", q0=1, ants=1, iterations=1, seed=1
    )
    last, costs, starts = greedy.tour[-1], [], []
    for weight in (300, 1e18, 1e300, math.inf):
        matrix[0, last] = matrix[last, 0] = weight
        costs.append(mean_cost(Tsp.from_matrix(matrix), name, 6000, local_search="none"))
        starts.append(Simulation(Tsp.from_matrix(matrix), name).pheromone(1, 2))
    assert costs == pytest.approx(costs[:1] * 4, rel=0.06)
    assert starts == pytest.approx(starts[:1] * 4, rel=0.5, abs=0)


@pytest.mark.parametrize("name", ON_GRAPHS)
@pytest.mark.parametrize("source", ["Greifswald", "Passau"])
def test_a_huge_arc_does_not_spoil_a_search(name, source):
    arcs = list(germany().to_networkx().edges(data="weight"))
    plain = Simulation(germany(), name, source=source).pheromone("Kiel", "Hamburg")
    for weight in (1e18, 1e300):
        graph = Graph.from_arcs([*arcs, (source, "Frankfurt", weight)], "Frankfurt")
        start = Simulation(graph, name, source=source).pheromone("Kiel", "Hamburg")
        assert start == pytest.approx(plain, rel=0.5, abs=0)
        result = acosim.solve(graph, name, source=source, seed=1)
        assert result.cost == pytest.approx(result.optimum)


def test_a_heavy_arc_that_every_path_takes_sets_the_scale_of_pheromones():
    graph = Graph.from_arcs([(3, 2, 1), (2, 1, 1), (1, 0, 1e9)])
    assert Simulation(graph, "acs", source=3).pheromone(3, 2) == pytest.approx(
        1 / 4e9, rel=1e-6, abs=0
    )


@pytest.mark.parametrize("search", ["2-opt", "or-opt", "3-opt"])
@pytest.mark.parametrize("shape", ["closed", "open", "asymmetric"])
def test_local_search_works_beside_a_huge_edge_and_after_one(search, shape):
    rng = np.random.default_rng(1)
    matrix = Simulation(Tsp.from_coordinates(rng.uniform(0, 1000, (200, 2)))).weights
    matrix *= rng.uniform(1, 1.1, matrix.shape) if shape == "asymmetric" else 1
    far = 1, int(matrix[1].argmax())

    def cost(*weights):
        tsp = Tsp.from_matrix(matrix)
        sim = Simulation(tsp.open(0, 2) if shape == "open" else tsp, seed=1, local_search=search)
        for weight in weights:
            sim.set_arc_weight(*far, weight)
        sim.run(3)
        return sim.cost()

    assert cost(1e18, matrix[far]) == pytest.approx(cost(), rel=0.02)
    assert cost(2.0**63 - 1) == pytest.approx(cost(), rel=0.02)
