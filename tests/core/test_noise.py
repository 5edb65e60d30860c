"""Noise, cost functions, `starts` and ties, against answers that are known exactly."""

import copy
import itertools
import math
import pickle
from statistics import mean, stdev

import numpy as np
import pytest
from scipy import stats

import acosim
from acosim import InputError, Simulation

from cases import POINTS, RUNS
from support import ENGINES, germany, grid

ROUTES = acosim.Graph.from_arcs([(2, 0, 0.5), (2, 1, 0), (1, 0, 0.4)])
CHAIN = acosim.Graph.from_arcs([(1, 0, 2), (2, 1, 6)])
each_engine = pytest.mark.parametrize("engine", ENGINES)


def seen_costs(sim, vertex, count=3000):
    costs = []
    sim.on_iteration(1, lambda: costs.append(sim.seen_cost(vertex)))
    sim.run(count)
    return np.array(costs)


@pytest.mark.parametrize(
    ("kind", "parameters", "law"),
    [
        ("uniform", {"low": -0.5, "high": 2}, stats.uniform(-0.5, 2.5)),
        ("normal", {"sd": 0.3}, stats.norm(0, 0.3)),
        ("gamma", {"shape": 2.5, "scale": 0.2}, stats.gamma(2.5, scale=0.2)),
        ("gamma", {"shape": 0.3, "scale": 2}, stats.gamma(0.3, scale=2)),
    ],
)
def test_each_kind_has_its_law_and_ground_truth_its_mean(kind, parameters, law):
    sim = Simulation(CHAIN, seed=1, best_so_far=False)
    sim.set_noise(kind, **parameters)
    assert stats.kstest(seen_costs(sim, 1) / 2 - 1, law.cdf).pvalue > 1e-3
    assert sim.cost(2) == sim.shortest_distance(2) == pytest.approx(8 * (1 + law.mean()))
    assert sim.count_shortest() == 2


@pytest.mark.parametrize(("algorithm", "settings"), [("mmas", {"best_so_far": False}), ("as", {})])
def test_arcs_draw_apart_or_together_or_by_their_own_law(algorithm, settings):
    def costs(correlated, own):
        sim, found = Simulation(CHAIN, algorithm, source=2, ants=1, seed=1, **settings), []
        sim.set_noise("discrete", values=[0, 1], probabilities=[0.25, 0.75], correlated=correlated)
        if own:
            sim.set_arc_noise(1, 0, "discrete", values=[9], probabilities=[1])
        sim.on_iteration(1, lambda: found.append(sim.statistics.get("mean_cost", sim.seen_cost())))
        sim.run(4000)
        return {cost: pytest.approx(found.count(cost) / 4000, abs=0.025) for cost in set(found)}

    assert costs(False, False) == {8: 1 / 16, 10: 3 / 16, 14: 3 / 16, 16: 9 / 16}
    assert costs(True, False) == {8: 0.25, 16: 0.75}
    assert costs(True, True) == {26: 0.25, 32: 0.75}


def share_of_risky_route(engine, reevaluate):
    sim = Simulation(ROUTES, engine=engine, seed=1, rho=1, tau_min=0.25, reevaluate=reevaluate)
    sim.set_arc_noise(1, 0, "discrete", values=[0, 1.5], probabilities=[0.7, 0.3])
    sim.run(200)
    costs = seen_costs(sim, 2, 40_000)
    return sim, np.mean(costs != 0.5)


@each_engine
def test_without_reevaluation_the_lucky_route_stays_for_good(engine):
    sim, share = share_of_risky_route(engine, False)
    assert (share, sim.seen_cost(2), sim.cost(2)) == (1, 0.4, pytest.approx(0.58))
    assert (sim.shortest_distance(2), sim.is_shortest(2)) == (0.5, False)


@each_engine
def test_with_it_the_routes_share_the_time_as_their_markov_chain_says(engine):
    """It leaves the sure route with probability 0.7 tau_min, and the other with 0.3 tau_min."""
    assert share_of_risky_route(engine, True)[1] == pytest.approx(0.7, abs=0.02)


def leading_ones_time(engine, n, seed, **settings):
    """Vertex 2i + 1 on the way from 2i + 2 to 2i is a bit that is 1."""
    arcs = [
        arc for v in range(0, 2 * n, 2) for arc in ((v + 2, v, 1), (v + 2, v + 1, 1), (v + 1, v, 1))
    ]
    settings = {"starts": "source", "accept_ties": True, "rho": 1, "tau_min": 1 / n} | settings
    sim = Simulation(
        acosim.Graph.from_arcs(arcs),
        engine=engine,
        source=2 * n,
        seed=seed,
        reevaluate=False,
        **settings,
    )
    sim.set_cost_function(
        lambda path: -(next((i for i, v in enumerate(path) if v != 2 * n - i), 2 * n + 1) - 1) // 2
    )
    sim.stop_when("cost", -n)
    sim.run(100 * n * n)
    return sim.iteration - 1


@each_engine
def test_one_ant_from_the_source_is_the_one_plus_one_ea(engine):
    n, p = 6, 1 / 6
    times = [leading_ones_time(engine, n, seed) for seed in range(2500)]
    exact = ((1 - p) ** (1 - n) - (1 - p)) / (2 * p * p)
    assert abs(mean(times) - exact) < 3.5 * stdev(times) / math.sqrt(len(times)) < 0.07 * exact


@each_engine
@pytest.mark.parametrize("ties", [False, True])
def test_an_equal_walk_replaces_the_stored_one_only_if_ties_are_accepted(engine, ties):
    square = acosim.Graph.from_arcs([(3, 1, 1), (3, 2, 1), (1, 0, 1), (2, 0, 1)])
    sim, firsts = (
        Simulation(square, engine=engine, seed=1, rho=1, tau_min=0.2, accept_ties=ties),
        [],
    )
    sim.on_iteration(1, lambda: firsts.append(sim.path(3)[1]))
    sim.run(3000)
    switches = np.mean(np.diff(firsts) != 0)
    assert switches == pytest.approx(0.2 * ties, abs=0.025 * ties)


def test_from_the_source_alone_the_whole_path_is_reinforced_and_the_rest_evaporates():
    sim = Simulation(grid(4), starts="source", source=15, seed=1, ants=3, rho=0.25, tau_min=0.01)
    before = sim.pheromones
    sim.run(1)
    on_path = set(itertools.pairwise(sim.path()))
    reinforced = [arc in on_path for arc in zip(*sim.problem.arcs[:2], strict=True)]
    assert sim.pheromones == pytest.approx(0.75 * before + 0.25 * np.array(reinforced))
    assert (sim.evaluations, sim.keeps_all_paths) == (3, False)
    with pytest.raises(InputError, match="choose it with `source`"):
        Simulation(grid(4), starts="source")


def hops(vertices):
    return len(vertices) + 0.01 * (ord(str(vertices[1])[0]) % 7)


MODES = {
    "noise": lambda sim: sim.set_noise("gamma", shape=2, scale=0.1),
    "function": lambda sim: sim.set_cost_function(hops),
    "ties": lambda sim: sim.keeps_all_paths and sim.configure(accept_ties=True),
}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("problem", "settings"),
    [(grid(30), {"ants": 4}), (acosim.Tsp.from_coordinates(POINTS), {"ants": 99})],
)
def test_a_run_replays_on_any_number_of_threads_whatever_is_read(problem, settings, mode):
    def run(threads, reads):
        sim = Simulation(problem, seed=1, threads=threads, **settings)
        MODES[mode](sim)
        for weight in (5, 1, 7):
            sim.run(2)
            for step in (9, weight):
                sim.set_arc_weight(1, 2, step)
                reads and (sim.cost(*[2] * sim.keeps_all_paths), copy.copy(sim))
        return sim.pheromones.tobytes(), sim.steps

    assert run(1, False) == run(3, True)


@pytest.mark.parametrize(
    "run", [n for n in RUNS if "asymmetric" not in n and "sharing" not in RUNS[n][2]][::3]
)
@pytest.mark.parametrize("mode", ["noise", "function"])
def test_a_copy_goes_on_as_its_original(run, mode):
    name, problem, settings = RUNS[run]
    sim = Simulation(problem, name, seed=1, **settings)
    MODES[mode](sim)
    sim.run(4)
    sim.set_weights(sim.weights * 2)
    twin = pickle.loads(pickle.dumps(sim))
    assert (sim.run(6), sim.pheromones.tolist()) == (twin.run(6), twin.pheromones.tolist())


def test_noise_draws_on_a_stream_apart_from_the_ants():
    plain, noisy = (Simulation(germany(), engine="thesis", seed=1) for _ in "ab")
    noisy.set_noise("uniform", low=0, high=0)
    assert (plain.run(50), plain.pheromones.tolist()) == (noisy.run(50), noisy.pheromones.tolist())


@each_engine
def test_without_its_noise_a_colony_has_plain_costs_again(engine):
    sim = Simulation(germany(), engine=engine, seed=1, ants=4, rho=0.1, reevaluate=False)
    sim.set_noise("normal", sd=0.5)
    sim.run(30)
    sim.set_noise(None)
    sim.stop_when("shortest")
    assert sim.run(20_000) == "rule"
    assert sim.seen_cost("Kiel") == pytest.approx(sim.shortest_distance("Kiel"))


@pytest.mark.parametrize("algorithm", ["mmas", "acs"])
def test_a_search_minimises_the_function_and_not_the_weights(algorithm):
    tsp, tours = acosim.Tsp.from_coordinates(POINTS[:6], "abcdef"), []
    sim = Simulation(tsp, algorithm, seed=1, beta=0, local_search="none")
    sim.run(3)
    sim.set_cost_function(lambda tour: tours.append(tour) or 1000 - tsp.length(tour))
    assert sim.cost() == math.inf
    sim.run(300)
    assert sim.cost() == pytest.approx(
        1000 - max(map(tsp.length, itertools.permutations("abcdef")))
    )
    assert {len(tour) for tour in tours} == {6}


@pytest.mark.parametrize(
    ("algorithm", "engine"), [("mmas", "fast"), ("mmas", "thesis"), ("as", "fast")]
)
@pytest.mark.parametrize(
    ("function", "error", "message"),
    [
        (lambda sim, path: 1 / 0, ZeroDivisionError, "zero"),
        (lambda sim, path: math.nan, InputError, "result of the cost function"),
        (lambda sim, path: None, InputError, "must be a number, not None"),
        (lambda sim, path: sim.set_arc_weight(1, 0, 3), acosim.BusyError, "may read"),
        (lambda sim, path: sim.add_vertex(), acosim.BusyError, "may read"),
        (lambda sim, path: sim.set_algorithm("acs"), acosim.BusyError, "may read"),
        (lambda sim, path: sim.shortest_distance(1), InputError, "no exact distances"),
    ],
)
def test_a_function_that_fails_leaves_the_simulation_usable(
    algorithm, engine, function, error, message
):
    sim, failing = Simulation(grid(3), algorithm, engine=engine, source=8, seed=1), []
    sim.set_cost_function(lambda path: function(sim, path) if failing else len(path))
    sim.run(30)
    failing.append(True)
    with pytest.raises(error, match=message):
        sim.run(5)
    failing.clear()
    sim.run(30)
    assert (sim.iteration, sim.cost()) == (60, 5)


@pytest.mark.parametrize(
    ("kind", "parameters", "message"),
    [
        ("pink", {}, "one of uniform, normal"),
        ("normal", {"sigma": 1}, "takes sd, not sigma"),
        ("uniform", {"low": 1, "high": 0}, "high must be a number from 1"),
        ("uniform", {"low": -3, "high": 1}, "mean of the noise must be above -1"),
        ("gamma", {"shape": 0, "scale": 1}, "shape must be"),
        ("discrete", {"values": [1, 2], "probabilities": [0.5, 0.6]}, "add up to 1, not 1.1"),
        ("discrete", {"values": [1], "probabilities": [0.5, 0.5]}, "1 values, but 2"),
        (None, {"sd": 1}, "sd has no meaning"),
    ],
)
def test_bad_noise_is_refused(kind, parameters, message):
    with pytest.raises(InputError, match=message):
        Simulation(CHAIN).set_noise(kind, **parameters)


def test_noise_and_a_function_do_not_go_together():
    for first, second in itertools.permutations(["noise", "function"]):
        sim = Simulation(CHAIN)
        MODES[first](sim)
        with pytest.raises(InputError, match="cannot go together"):
            MODES[second](sim)


class Latency:
    """A cost that depends on the order, with noise of its own."""

    def __init__(self, noise):
        self.noise, self.rng = noise, np.random.default_rng(1)

    def __call__(self, tour):
        return 1 + np.arange(len(tour)) @ tour + self.noise * self.rng.random()


@pytest.mark.parametrize("opened", [False, True])
def test_the_tour_that_is_reported_is_the_one_that_was_costed(opened):
    tsp = acosim.generate("cities", n=8, seed=1)
    for seed in range(4):
        sim = Simulation(tsp.open() if opened else tsp, "as", seed=seed)
        sim.set_cost_function(Latency(0))
        sim.run(20)
        assert sim.cost() == Latency(0)(sim.tour())


@pytest.mark.parametrize("way", [copy.copy, copy.deepcopy])
def test_a_copy_has_its_own_cost_function(way):
    sim, function = Simulation(acosim.generate("cities", n=8, seed=1), "as", seed=1), Latency(9)
    function.owner = sim
    sim.set_cost_function(function)
    twin = way(sim)
    assert (twin.run(5), twin.cost()) == (sim.run(5), sim.cost())


@pytest.mark.parametrize("edge", [(0, 1), (1, 0)])
def test_noise_on_an_edge_of_a_symmetric_tour_holds_in_both_directions(edge):
    for start, end in ((0, 1), (1, 0)):
        sim = Simulation(acosim.Tsp.from_coordinates([(0, 0), (4, 0)]).open(start, end), seed=1)
        sim.set_arc_noise(*edge, "discrete", values=[0.5], probabilities=[1])
        sim.run(1)
        assert sim.cost() == sim.seen_cost() == 6
        sim.set_arc_noise(*edge[::-1], None)
        assert sim.cost() == 4


def test_noise_on_an_arc_of_an_asymmetric_tour_leaves_its_opposite_alone():
    tsp = acosim.Tsp.from_matrix([[0, 4], [10, 0]])
    for arc, cost in (((0, 1), 16), ((1, 0), 19)):
        sim = Simulation(tsp, seed=1)
        sim.set_arc_noise(*arc, "discrete", values=[0.5], probabilities=[1])
        sim.run(1)
        assert sim.cost() == cost


def test_the_order_in_which_arcs_get_and_lose_noise_leaves_no_trace():
    size, rng = 300, np.random.default_rng(1)
    star = acosim.Graph.from_arcs([(v, 0, 1) for v in range(1, size)])
    shuffled, in_order = (Simulation(star, "as", source=1, seed=1) for _ in range(2))
    means = {}

    def give(sim, vertex, eta):
        law = {"values": [eta], "probabilities": [1]} if eta else {}
        sim.set_arc_noise(vertex, 0, "discrete" if eta else None, **law)

    for turn, (vertex, eta) in enumerate(rng.integers((1, 0), (size, 3), (2000, 2)).tolist()):
        means[vertex] = eta
        give(shuffled, vertex, eta)
        if turn % 700 == 0:
            shuffled.__getstate__()  # which sorts them
    for vertex in sorted(means):
        give(in_order, vertex, means[vertex])
    for sim in (shuffled, in_order):
        sim.set_noise("discrete", values=[8], probabilities=[1])
        distances = [sim.shortest_distance(v) for v in range(1, size)]
        assert distances == [1 + (means.get(v) or 8) for v in range(1, size)]
    assert shuffled.__getstate__() == in_order.__getstate__()
