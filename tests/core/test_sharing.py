"""λ-MMAS whose ants share subpaths."""

import copy
import itertools
import json
import math
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import acosim
from acosim import InputError, Simulation

import exact
from exact import SIGNIFICANCE, STILL
from support import aco, data, germany, graph_of, grid

each_sharing = pytest.mark.parametrize("sharing", ["suffixes", "joins"])
# Sums of different arcs differ, so that no tie needs breaking.
KINDS = {"positive": (0, 0), "closed": (0, 0.2), "negative": (0.4, 0)}


def random_arcs(rng, n, degree):
    return [
        (v, w) for v in range(1, n) for w in rng.sample([u for u in range(n) if u != v], degree)
    ]


def distinct_weights(rng, arcs, kind):
    """Potentials make weights negative, and no cycle."""
    spread, closed = KINDS[kind]
    height = {v: rng.random() * spread * 20 for arc in arcs for v in arc}
    return {
        (tail, head): math.inf
        if rng.random() < closed
        else rng.uniform(1, 5) + height[tail] - height[head]
        for tail, head in arcs
    }


# ---- Exact enumeration. A state has each vertex's path, or () for none. ----


def cost_of(path, weights):
    return sum(weights[arc] for arc in itertools.pairwise(path)) if path else math.inf


def walks_from(walk, tau, ends):
    """With their probabilities; None for those that get stuck."""
    if len(walk) > 1 and walk[-1] in ends:
        yield walk, 1
        return
    choices = {arc[1]: t for arc, t in tau.items() if arc[0] == walk[-1] and arc[1] not in walk}
    if not choices:
        yield None, 1
    for head, t in choices.items():
        for whole, chance in walks_from((*walk, head), tau, ends):
            yield whole, chance * t / sum(choices.values())


def with_offers(paths, walk, weights):
    better = list(paths)
    for i, v in enumerate(walk[:-1]):
        if len(set(walk[i:])) == len(walk) - i:
            better[v] = min(better[v], walk[i:], key=lambda path: cost_of(path, weights))
    return tuple(better)


def as_tree(paths):
    def path(v):
        return (v, *path(paths[v][1])) if v and paths[v] else paths[v]

    return tuple(map(path, range(len(paths))))


def after_iteration(law, weights, tau, ants, joins):
    following = Counter()
    for paths, chance in law.items():
        ends = {v for v, path in enumerate(paths) if cost_of(path, weights) < math.inf}
        offered = {paths: chance}
        for v in [*range(1, len(paths))] * ants:
            before, offered = offered, Counter()
            for walk, p in walks_from((v,), tau, ends if joins else {0}):
                whole = walk[:-1] + paths[walk[-1]] if walk else ()
                for state, q in before.items():
                    offered[with_offers(state, whole, weights)] += p * q
        for state, p in offered.items():
            following[as_tree(state) if joins else state] += p
    return following


def p_value(sharing, kind, seed, believed):
    rng, size = random.Random(f"{kind} {seed}"), 5 - seed
    arcs = random_arcs(rng, size, 3)
    phases = [distinct_weights(rng, arcs, kind) for _ in range(2)]
    tau, ants = {arc: rng.uniform(0.1, 1) for arc in arcs}, 1 + seed
    law = {((0,), *[()] * (size - 1)): 1}
    for weights in phases:
        law = after_iteration(law, weights, tau, ants, believed == "joins")

    settings = {"sharing": sharing, "ants": ants, "rho": STILL, "tau_min": 0, "tau_max": 1}
    sim, seen = Simulation(graph_of(phases[0]), seed=1, **settings), Counter()
    core = sim._colony.core
    for _ in range(1500):
        sim.set_algorithm("mmas", **settings)
        for weights in phases:
            for arc in arcs:
                core.set_weight(*arc, weights[arc])
                core.set_pheromone(*arc, tau[arc])
            sim.run(1)
        seen[tuple(tuple(core.solution(v)) for v in range(size))] += 1
    return exact.p_value(seen, law)


@each_sharing
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(2))
def test_all_paths_together_have_their_exact_frequencies(sharing, kind, seed):
    assert p_value(sharing, kind, seed, believed=sharing) > SIGNIFICANCE


def test_the_enumeration_tells_the_two_apart():
    assert p_value("joins", "positive", 0, believed="suffixes") < SIGNIFICANCE


# ---- Promises ----


def checked_costs(sim):
    costs = {}
    for v in list(sim.problem.labels)[1:]:
        path, costs[v] = list(sim._colony.core.solution(v)), sim.cost(v)
        assert not path or (path[0], path[-1], len(set(path))) == (v, 0, len(path))
        weights = [sim.arc_weight(*arc) for arc in itertools.pairwise(path)] or [math.inf]
        assert costs[v] == pytest.approx(math.fsum(weights), abs=1e-12)
    return costs


def change(sim, rng, choices):
    size = len(sim.problem.labels)
    tail, head = rng.randrange(1, size), rng.randrange(size)
    if tail == head:
        sim.add_vertex() if rng.random() < 0.2 else sim.configure(ants=rng.choice([1, 3, 30]))
    elif head not in sim.problem.successors(tail):
        sim.add_arc(tail, head, rng.choice(choices))
    elif rng.random() < 0.6:
        sim.set_arc_weight(tail, head, rng.choice(choices))
    else:
        sim.remove_arc(tail, head)


@each_sharing
@pytest.mark.parametrize(
    "choices", [[0, 0, 1], [0.1, 0.2, 0.3, math.inf], [-1, 2, 3, 4], [-2, -1, 1, math.inf]]
)
def test_under_random_changes_paths_stay_simple_true_and_no_longer(sharing, choices):
    for seed in range(25):
        rng = random.Random(seed)
        weights = {arc: rng.choice(choices) for arc in random_arcs(rng, 9, 2)}
        sim = Simulation(graph_of(weights), sharing=sharing, seed=seed, ants=3, rho=0.3)
        unread = copy.copy(sim)
        for turn in range(12):
            for _ in range(rng.randrange(5)):
                same = copy.copy(rng)
                change(sim, rng, choices), change(unread, same, choices)
                checked_costs(sim)
            if turn % 4 == 0:
                sim = pickle.loads(pickle.dumps(sim))
            before = checked_costs(sim)
            sim.run(1), unread.run(1)
            assert all(cost <= before[v] + 1e-12 for v, cost in checked_costs(sim).items())
        assert (sim.pheromones == unread.pheromones).all()


def test_many_ants_get_out_of_a_negative_cycle():
    """Each vertex's best offer leads to the other."""
    graph = acosim.Graph.from_arcs([(1, 2, -5), (2, 1, -5), (1, 0, 1), (2, 0, 1)])
    sim = Simulation(graph, sharing="joins", ants=99, seed=1)
    sim.run(1)
    assert sorted(checked_costs(sim).values()) == [-4, 1]


@each_sharing
def test_a_vertex_without_a_path_keeps_its_pheromones(sharing):
    graph = acosim.Graph.from_arcs([(1, 0, 1), (1, 2, 1), (2, 3, 1), (2, 1, math.inf), (3, 2, 1)])
    sim = Simulation(graph, sharing=sharing, rho=0.5, tau_min=0.2, seed=1)
    sim.run(40)
    assert sim.pheromones == pytest.approx([0.8, 0.2, 0.5, 0.5, 1])


@each_sharing
def test_threads_change_nothing(sharing):
    graph = acosim.generate("grid", width=110 if sharing == "joins" else 30, high=2, seed=1)
    sims = [Simulation(graph, sharing=sharing, ants=5, rho=0.5, seed=1, threads=t) for t in (1, 3)]
    assert [sim.run(12) for sim in sims] == ["limit"] * 2
    assert sims[0].steps == sims[1].steps > 12 * 40_000
    assert (sims[0].pheromones == sims[1].pheromones).all()
    assert len({tuple(tuple(sim.path(v)) for v in range(1, 400)) for sim in sims}) == 1


def test_ants_that_need_not_walk_still_count_their_step():
    sim = Simulation(grid(5), sharing="joins", ants=3, seed=1)
    sim.stop_when("shortest")
    sim.run()
    sim.stop_when(None)
    before = sim.steps
    sim.run(10)
    assert sim.steps - before == 10 * 3 * 24


@each_sharing
def test_what_sharing_cannot_do_is_refused(sharing):
    for settings in ({"best_so_far": False}, {"accept_ties": True}, {"starts": "source"}):
        with pytest.raises(InputError, match=f"needs {min(settings)} to be"):
            Simulation(grid(2), sharing=sharing, source=3, **settings)
    sim, noisy = Simulation(grid(2), sharing=sharing), Simulation(grid(2))
    noisy.set_noise("normal", sd=1)
    for refused in (
        lambda: sim.set_noise("normal", sd=1),
        lambda: sim.set_cost_function(len),
        lambda: noisy.set_algorithm("mmas", sharing=sharing),
    ):
        with pytest.raises(InputError, match="under noise or a cost function"):
            refused()


# ---- solve ----


def test_solve_shares_beyond_2000_vertices_unless_told_otherwise(tmp_path):
    large = grid(45)
    for settings, sharing in (
        ({}, "joins"),
        ({"sharing": "none"}, "none"),
        ({"engine": "thesis"}, "none"),
        ({"best_so_far": False}, "none"),
    ):
        assert acosim.solve(large, iterations=1, **settings).parameters["sharing"] == sharing
    assert (
        acosim.solve(germany()).parameters["sharing"]
        == Simulation(large).parameters["sharing"]
        == "none"
    )
    acosim.write(large, tmp_path / "g.wf")
    done = aco("solve", tmp_path / "g.wf", "--json")
    assert "share subpaths (sharing=joins)" in done.stderr
    paths = json.loads(done.stdout)["paths"]
    assert [route["shortest"] for route in paths.values()] == [True] * 2024
    assert paths["2024"]["path"][::88] == [2024, 0]


@pytest.mark.parametrize("city", ["Austin", "Sydney"])
def test_every_shortest_path_of_a_city_is_found(city):
    graph = acosim.read(data(f"large/{city}_net.tntp"), destination=101)
    tails, heads, weights = graph.arcs
    matrix = csr_array((weights, (heads, tails)), shape=[graph.num_vertices] * 2)
    paths = acosim.solve(graph, seed=1, threads=1).paths
    assert [route.cost for route in paths.values()] == pytest.approx(
        dijkstra(matrix, indices=0)[1:]
    )
    longest = max(paths.values(), key=lambda route: len(route.path))
    steps = np.array([graph.labels.index(v) for v in longest.path])
    assert matrix[steps[1:], steps[:-1]].sum() == pytest.approx(longest.cost)


def test_ants_that_reach_nothing_are_explained():
    words = ("--algorithm", "as", "--from", 900, "--iterations", 3, "--seed", 1)
    message = aco("solve", data("roads/ChicagoSketch.wf"), *words, status=1).stderr
    assert "none of 60 ants arrived" in message
    assert "Try --algorithm mmas" in message


def test_solve_waits_for_the_best_of_very_many_arcs():
    arcs = [arc for i in range(1, 2101) for arc in (("s", i, i), (i, "t", 1))]
    graph = acosim.Graph.from_arcs(arcs, "t")
    assert [acosim.solve(graph, source="s", seed=s, threads=1).cost for s in range(8)] == [2] * 8
    assert acosim.solve(graph, tau_max=0.05, iterations=1).parameters["tau_min"] == 0.05
