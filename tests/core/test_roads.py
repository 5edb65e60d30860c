"""Tours through a road network, which may pass a place twice."""

import itertools
import json
import math
import pickle

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import acosim
from acosim import InputError, Tsp

from support import aco

VERTEX = st.integers(0, 5)
STAR = "from,to,km\nhub,a,1\nhub,b,2\nb,c,3\n"


def shortest_round(arcs, stops):
    """By a search over each vertex with each set of visited stops, so without any matrix."""
    states, first = nx.DiGraph(), stops[0]
    for seen in (frozenset(s) for k in range(7) for s in itertools.combinations(stops, k)):
        states.add_node((first, seen))
        for tail, head, weight in sorted(arcs, key=lambda arc: -arc[2]):  # the lightest comes last
            states.add_edge((tail, seen), (head, seen | {head} & {*stops}), weight=weight)
    lengths = nx.single_source_dijkstra_path_length(states, (first, frozenset([first])))
    return lengths.get((first, frozenset(stops)), math.inf)


@given(
    st.lists(st.tuples(VERTEX, VERTEX, st.sampled_from([0, 0.1, 1, 2.5, 7])), min_size=6),
    st.booleans(),
    st.data(),
)
def test_a_tour_is_the_shortest_walk_through_its_stops(arcs, undirected, draws):
    vertices = sorted({end for arc in arcs for end in arc[:2]})
    stops = draws.draw(st.none() | st.lists(st.sampled_from(vertices), min_size=1, unique=True))
    tsp = pickle.loads(pickle.dumps(Tsp.from_roads(arcs, stops, undirected=undirected)))
    arcs += [(head, tail, weight) for tail, head, weight in arcs] * undirected
    found = acosim.solve(tsp, iterations=30, seed=1)
    assert found.cost == pytest.approx(shortest_round(arcs, stops or vertices))
    assert tsp.symmetric or not undirected
    if found.cost < math.inf:
        steps = itertools.pairwise(found.walk)
        weights = [min(arc[2] for arc in arcs if arc[:2] == step) for step in steps]
        assert sum(weights) == pytest.approx(found.cost)
        assert found.walk[0] == found.walk[-1]
        assert set(found.walk) >= set(stops or vertices)


def test_no_way_crosses_a_zone(file):
    head = "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 8\n<END OF METADATA>\n"
    links = [(2, 1, 1), (1, 3, 1), (2, 4, 5), (4, 3, 5)]
    rows = (f"{a} {b} 1 1 {w} ;\n" for u, v, w in links for a, b in ((u, v), (v, u)))
    columns = "~ init_node term_node capacity length free_flow_time ;\n"
    path = file("a.tntp", head + columns + "".join(rows))
    assert acosim.solve(acosim.read(path, stops=[2, 3])).walk == [2, 4, 3, 4, 2]
    assert acosim.solve(acosim.read(path, stops=[1, 3])).walk == [1, 3, 1]


def test_the_command_gives_the_whole_walk(file, tmp_path):
    words = file("star.csv", STAR), "--undirected", "--as-tour"
    assert "pass --revisit" in aco("solve", *words, status=1).stderr
    ends = "--from=c", "--to=c", "-o", tmp_path / "a.tour"
    found = json.loads(aco("solve", *words, "--revisit", *ends, "--json").stdout)
    assert (found["cost"], found["walk"]) == (12, ["c", "b", "hub", "a", "hub", "b", "c"])
    assert aco("score", words[0], tmp_path / "a.tour", *words[1:], "--revisit").stdout == "12\n"
    printed = aco("solve", *words, "--stop=c", "--from=a", "--to=hub").stdout
    assert "length 11\ntour a c hub\nwalk a hub b c b hub\n" in printed


def test_a_script_and_networkx_give_stops_too(lua, file):
    path = str(file("star.csv", STAR))
    load = f"LoadGraph({path!r}, {{ undirected = true, stops = {{'a', 'c'}} }})"
    assert float(lua(f"{load} print(GetArcWeight(0, 1))", None, iterations=0)) == 6
    roads = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 3})])
    assert Tsp.from_roads(roads, ["c", "a"]).open("a").walk(["a", "c"]) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Tsp.from_roads([(0, 1, -1)]), "negative weights"),
        (lambda: Tsp.from_roads([(0, 1, 1)], []), "at least one stop"),
        (lambda: Tsp.from_roads([(0, 1, 1)], "01"), "must be a list of vertices"),
        (lambda: Tsp.from_roads([(0, 1, 1)], [2]), "no vertex is called 2"),
        (lambda: Tsp.from_roads([(0, 1, 1)]).walk([0, 1]), "no way to the next"),
        (lambda: Tsp.from_roads(acosim.Graph.from_arcs([(1, 0, 1)])), "out of its destination"),
        (
            lambda: acosim.read(acosim.bundled("graphs/germany50_cities.csv"), revisit=True),
            "need a graph or a matrix",
        ),
    ],
)
def test_roads_that_make_no_tour_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
