"""Retreat, heuristics that know the goal, shortcuts, and when `solve` turns to them."""

import collections
import copy
import io
import itertools
import math
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import acosim
from acosim import Graph, InputError, InputWarning, Simulation
from acosim._colony.catalogue import ALGORITHMS

from exact import SIGNIFICANCE, p_value
from hooked import rule
from support import aco, data, germany, script

SEARCHES = [n for n, each in ALGORITHMS.items() if each.runs_on("graphs") and n != "mmas"]
AIDS = {"dead_ends": "retreat", "heuristic": "detour", "local_search": "shortcut"}
CLOSED = math.inf


def learning(self, ants, pheromones):
    pheromones *= 0.9
    self.deposit(ants, self.quality(ants))


OWN = rule(None, update=learning)
WEIGHTS = st.dictionaries(
    st.tuples(st.integers(1, 7), st.integers(0, 7)).filter(lambda arc: arc[0] != arc[1]),
    st.sampled_from([0, 0.5, 1, 3, 70, CLOSED]),
    max_size=22,
)


def graph_of(weights):
    return Graph.from_arcs([(*arc, w) for arc, w in weights.items()], 0, vertices=8)


def cost_of(path, weights):
    return sum(weights.get(arc, CLOSED) for arc in itertools.pairwise(path))


@given(WEIGHTS, st.sampled_from([*SEARCHES, OWN]), st.sampled_from(["none", "shortcut"]), st.data())
def test_a_retreating_ant_arrives_exactly_when_a_path_exists(weights, name, search, draws):
    settings = {"dead_ends": "retreat", "local_search": search, "ants": 5, "seed": 1}
    sim = Simulation(graph_of(weights), name, source=7, **settings)
    for _ in range(3):
        sim.run(2)
        open_arcs = nx.DiGraph([arc for arc, weight in weights.items() if weight < CLOSED])
        open_arcs.add_nodes_from([0, 7])
        assert len(sim.ants()) == 5 * nx.has_path(open_arcs, 7, 0)
        for cost, path in sim.ants():
            assert (path[0], path[-1], len(set(path))) == (7, 0, len(path))
            assert cost == cost_of(path, weights) < CLOSED
        for arc in draws.draw(st.lists(st.sampled_from(list(weights)))) if weights else ():
            weights[arc] = CLOSED if weights[arc] < CLOSED else 2
            sim.set_arc_weight(*arc, weights[arc])


def retreating_walks(weights, path, entered):
    """Each path that an ant can end with, and its probability, under even pheromones."""
    if path[-1] == 0:
        return {path: 1}
    heads = [head for tail, head in weights if tail == path[-1] and head not in entered]
    if not heads:
        return retreating_walks(weights, path[:-1], entered)
    found, total = collections.Counter(), sum(1 / weights[path[-1], head] for head in heads)
    for head in heads:
        for walk, odds in retreating_walks(weights, (*path, head), entered | {head}).items():
            found[walk] += odds / weights[path[-1], head] / total
    return found


def test_retreating_ants_have_their_exact_distribution():
    both = {(7, 1): 1, (7, 2): 2, (1, 2): 1, (1, 3): 1, (2, 3): 3, (3, 4): 1, (2, 5): 2, (4, 6): 1}
    weights = both | {arc[::-1]: w for arc, w in both.items()} | {(5, 0): 1, (1, 0): 4}

    def fit(beta):
        settings = {"dead_ends": "retreat", "beta": beta, "ants": 5000, "seed": 1}
        sim = Simulation(graph_of(weights), "as", source=7, **settings)
        sim.run(1)
        seen = collections.Counter(tuple(path) for _, path in sim.ants())
        return p_value(seen, retreating_walks(weights, (7,), {7}))

    assert fit(1) > SIGNIFICANCE > fit(1.3)


@given(WEIGHTS, st.sampled_from(["abandon", "retreat"]))
def test_a_shortcut_is_the_cheapest_path_through_the_walks_own_vertices(weights, dead_ends):
    def cheapest(walk):
        inner = walk[1:-1]
        parts = (part for k in range(len(inner) + 1) for part in itertools.combinations(inner, k))
        return min(cost_of([7, *part, 0], weights) for part in parts)

    settings = {"source": 7, "dead_ends": dead_ends, "beta": 0, "seed": 1}
    plain, cut = (
        Simulation(graph_of(weights), "as", local_search=search, **settings)
        for search in ("none", "shortcut")
    )
    for sim in (plain, cut):
        sim.run(1)
    assert [cost for cost, _ in cut.ants()] == sorted(cheapest(walk) for _, walk in plain.ants())


# ---- Heuristics ----

PLACES = {"goal": (0, 0), "start": (4, 0), "near": (1, 0), "aside": (4, 3), "behind": (6, 0)}


def signpost(scale=1):
    """Each arc weighs ten times its length."""
    arcs = [("start", other) for other in PLACES if other != "start"] + [("near", "goal")]
    weighed = [(*arc, 10 * scale * math.dist(*map(PLACES.get, arc))) for arc in arcs]
    graph = Graph.from_arcs(weighed, "goal")
    graph.positions = PLACES
    return graph


def heuristics_at_start(graph, heuristic, change=lambda sim: None):
    seen = {}

    def choose(self, ant, options, pheromones, heuristics):
        if len(ant.vertices) == 1:
            seen.update(zip((sim.problem.labels[i] for i in options), heuristics, strict=True))
        return options[0]

    sim = Simulation(graph, rule(choose=choose), source="start", heuristic=heuristic, ants=1)
    change(sim)
    sim.run(1)
    return {name: 1 / eta for name, eta in seen.items()}


@pytest.mark.parametrize("scale", [1, 1e-7, 3e9])
@pytest.mark.parametrize(
    ("heuristic", "lengths"),
    [
        ("goal", {"goal": 3, "near": 10, "aside": 50, "behind": 60}),
        ("detour", {"goal": 3, "near": 3, "aside": 43, "behind": 43}),
    ],
)
def test_the_heuristics_are_as_defined_in_any_unit(heuristic, lengths, scale):
    wanted = pytest.approx({name: length * scale for name, length in lengths.items()})
    assert heuristics_at_start(signpost(scale), heuristic) == wanted
    scaled = lambda sim: sim.set_weights(sim.weights * scale)  # noqa: E731
    assert heuristics_at_start(signpost(), heuristic, scaled) == wanted


def test_the_detour_follows_changes():
    def change(sim):
        sim.set_arc_weight("start", "near", 130)
        sim.set_arc_weight("start", "goal", 5)
        sim.set_arc_weight("start", "aside", CLOSED)
        sim.add_arc("start", sim.add_vertex("nowhere"), 7)

    found = heuristics_at_start(signpost(), "detour", change)
    assert found == pytest.approx({"goal": 3, "near": 103, "behind": 43, "nowhere": 10})


@pytest.mark.parametrize("heuristic", ["goal", "detour"])
def test_a_copy_and_more_threads_make_the_same_run(heuristic):
    room = Graph.from_grid(np.random.default_rng(1).random((30, 30)) < 0.1, (29, 29))
    sims = [
        Simulation(room, "as", source=(0, 0), heuristic=heuristic, ants=300, seed=1, threads=n)
        for n in (1, 2)
    ]
    for sim in sims:
        sim.run(2)
        sim.add_arc((0, 0), sim.add_vertex("lift"), 1)
        sim.set_weights(sim.weights * 1.1)
    sims += [copy.copy(sims[0]), pickle.loads(pickle.dumps(sims[0]))]
    for sim in sims:
        sim.run(3)
    assert all(sim.ants() == sims[0].ants() for sim in sims)


def test_a_heuristic_that_cannot_work_is_refused():
    unplaced = Graph.from_arcs([(1, 0, 1)])
    sim = Simulation(unplaced, "as", source=1)
    with pytest.raises(InputError, match="needs a position for every vertex"):
        sim.set_algorithm("acs", heuristic="goal")
    assert sim.algorithm == "as"
    for name in ("saco", "mmas"):
        with pytest.raises(InputError, match=f"heuristic has no meaning for {name}"):
            acosim.solve(signpost(), name, source="start", heuristic="goal")
    with pytest.raises(InputError, match="local_search for a tour problem"):
        acosim.solve(acosim.generate("cities", n=5), local_search="shortcut")


# ---- Users' rules ----


def test_a_rule_may_use_the_new_names_for_its_own_ends():
    own = {"heuristic": "degree", "dead_ends": 3, "local_search": "2-opt"}
    mine = rule(None, parameters=own, update=learning)
    room = Graph.from_grid([[0, 0]], (0, 0))
    for problem, source, search in [
        (germany(), "Kiel", "none"),
        (room, (1, 0), "shortcut"),
        (acosim.generate("cities", n=5), None, "2-opt"),
    ]:
        found = acosim.solve(problem, mine, source=source, heuristic="x", iterations=1).parameters
        assert [found[name] for name in own] == ["x", 3, search]


def test_a_rule_whose_heuristic_is_called_weight_keeps_it():
    mine = rule(None, parameters={"heuristic": "weight"}, update=learning)
    assert Simulation(acosim.generate("cities", n=5), mine).parameters["heuristic"] == "weight"


def test_a_rule_sets_its_own_defaults_for_them():
    mine = rule(None, parameters=AIDS, update=learning)
    assert Simulation(signpost(), mine, source="start").parameters.items() >= AIDS.items()
    assert Simulation(acosim.generate("cities", n=5), mine).parameters["local_search"] == "none"


# ---- When no ant arrives ----


def comb(teeth=14):
    """At each vertex of the one way, three of four arcs lead to a dead end."""
    arcs = [(v + 1, v, 1) for v in range(teeth)]
    arcs += [(v + 1, 100 * (k + 1) + v, 1) for v in range(teeth) for k in range(3)]
    return Graph.from_arcs(arcs, 0)


@pytest.mark.parametrize("name", ["as", "eigenant", OWN])
def test_solve_starts_again_with_the_aids_and_says_so(name):
    with pytest.warns(InputWarning, match="none of the first 1,000 ants.*dead_ends='retreat'"):
        found = acosim.solve(comb(), name, source=14, evaluations=2000)
    aids = {"dead_ends": "retreat", "local_search": "shortcut"}  # the graph has no positions
    again = acosim.solve(comb(), name, source=14, evaluations=2000, seed=found.seed, **aids)
    assert (found.cost, found.evaluations, found.parameters) == (14, 2000, again.parameters)


@pytest.mark.parametrize(
    "settings", [{"dead_ends": "abandon"}, {"local_search": "none"}, {"evaluations": 900}]
)
def test_solve_keeps_to_what_the_user_chose(settings):
    found = acosim.solve(comb(), "as", source=14, **{"evaluations": 2000, "seed": 1} | settings)
    assert (found.cost, found.parameters["dead_ends"]) == (math.inf, "abandon")


def test_solve_does_not_start_again_if_there_is_no_path():
    assert acosim.solve(comb(), "as", source=100, evaluations=2000).evaluations == 2000


def test_scenarios_and_comparisons_only_name_the_settings():
    advice = "no ant of as arrived. Try the settings dead_ends=retreat, local_search=shortcut"
    options = {"source": 14, "evaluations": 2000, "seed": 1}
    with pytest.warns(InputWarning, match=advice):
        ran = acosim.run_script(
            script("static"), comb(), algorithm="as", output=io.StringIO(), **options
        )
    assert ran.simulation.cost() == math.inf
    with pytest.warns(InputWarning, match=advice):
        found = acosim.compare(comb(), "as,as:dead_ends=retreat", runs=2, jobs=1, **options)
    assert [row["unsolved"] for row in found.summary] == [2, 0]


@pytest.mark.filterwarnings("ignore:none of the first")
@pytest.mark.parametrize("name", [*SEARCHES, "mmas"])
def test_every_search_crosses_chicago(name):
    chicago = acosim.read(data("roads/ChicagoSketch_net.tntp"), 900)
    found = acosim.solve(chicago, name, source=400, seed=1)
    assert found.cost < (1.02 * found.optimum if name in ("as", "acs", "mmas") else math.inf)


def test_the_command_says_that_it_started_again(tmp_path):
    acosim.write(comb(), tmp_path / "comb.csv")
    done = aco("solve", tmp_path / "comb.csv", "--from=14", "--algorithm=acs", "--cost")
    assert done.stdout == "14\n"
    assert "started again with --set dead_ends=retreat --set local_search=shortcut" in done.stderr
