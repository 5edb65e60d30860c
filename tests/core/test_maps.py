"""Grid maps, and cells that are blocked and freed."""

import copy
import itertools
import json
import math
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import acosim
from acosim import Graph, InputError, Simulation
from acosim._colony.catalogue import ALGORITHMS

from support import aco, data, germany, script

ON_GRAPHS = [name for name, algorithm in ALGORITHMS.items() if algorithm.runs_on("graphs")]
ROOM = [[0, 1, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0]]
AS_MAP = "type octile\nheight 3\nwidth 4\nmap\n.@.G\n.T..\nS...\n"
CELLS = st.tuples(st.integers(0, 4), st.integers(0, 3))


def distances(walls, moves):
    """To 0,0 on a map of 5 by 4 cells, from the definition."""
    free, steps = set(itertools.product(range(5), range(4))) - walls, nx.Graph()
    for (x, y), (u, v) in itertools.combinations(free, 2):
        length = math.hypot(x - u, y - v)
        if length < (1.1 if moves == 4 else 1.5) and {(x, v), (u, y)} <= free:
            steps.add_edge((x, y), (u, v), weight=length)
    steps.add_node((0, 0))
    return nx.single_source_dijkstra_path_length(steps, (0, 0))


@given(
    st.sets(CELLS),
    st.lists(st.tuples(st.booleans(), st.lists(CELLS, max_size=3)), max_size=6),
    st.sampled_from([4, 8]),
    st.sampled_from(["mmas", "as", "ceas"]),
)
def test_a_changed_map_has_the_distances_of_a_fresh_one(walls, changes, moves, name):
    walls = walls - {(0, 0), (4, 3)}
    table = [[(x, y) in walls for x in range(5)] for y in range(4)]
    sim = Simulation(Graph.from_grid(table, (0, 0), moves=moves), name, source=(4, 3), seed=1)
    for blocks, cells in [(True, []), *changes]:
        (sim.block if blocks else sim.free)(*cells)
        walls = walls | {*cells} if blocks else walls - {*cells}
        sim = pickle.loads(pickle.dumps(sim)) if len(cells) == 2 else sim
        sim.run(2)
        exact = distances(walls, moves)
        for cell in sim.problem.labels:
            assert sim.shortest_distance(cell) == pytest.approx(exact.get(cell, math.inf))
        assert name == "mmas" or (sim.cost() < math.inf) == ((4, 3) in exact)


def test_a_freed_cell_gets_its_weights_back_also_in_a_copy():
    sim = Simulation(Graph.from_grid(ROOM, (3, 0)), "as", source=(0, 0))
    sim.set_arc_weight((1, 2), (2, 2), 9)
    before = sim.weights
    sim.block((2, 2), (1, 2))
    sim.block((2, 2))
    for each in (copy.copy(sim), sim):
        each.free((2, 2))
        assert each.arc_weight((1, 2), (2, 2)) == math.inf
        each.free((1, 2))
        assert each.weights.tolist() == before.tolist()


def corridor(name="as"):
    return Simulation(Graph.from_grid([[0, 0, 0]], (2, 0)), name, source=(0, 0), seed=1)


def add_again(sim):
    sim.remove_arc((0, 0), (1, 0))
    sim.add_arc((0, 0), (1, 0), 7)


@pytest.mark.parametrize(
    ("change", "distance"),
    [
        (lambda sim: sim.set_arc_weight((0, 0), (1, 0), 7), 8),
        (lambda sim: sim.set_weights(np.full(3, 7)), 14),
        (lambda sim: sim.set_weights(sim.weights), 2),
        (add_again, 8),
    ],
)
def test_a_blocked_step_stays_closed_and_remembers_its_new_weight(change, distance):
    sim = corridor()
    sim.block((1, 0))
    change(sim)
    assert np.isinf(sim.weights).all()
    sim.free((1, 0))
    assert sim.shortest_distance((0, 0)) == distance


def test_a_script_cannot_open_a_blocked_step_either(lua):
    source = """local u, v = GetVertex("0,0"), GetVertex("1,0")
        BlockCell(1, 0) SetArcWeight(u, v, 7) print(GetArcWeight(u, v) == math.huge)
        FreeCell(1, 0) print(GetArcWeight(u, v) == 7)"""
    assert lua(source, corridor().problem, iterations=1).split() == ["true", "true"]


def test_blocking_closes_an_added_arc_and_freeing_brings_no_removed_one_back():
    sim = Simulation(Graph.from_grid([[0] * 4], (3, 0)), "as", source=(0, 0))
    sim.add_arc((0, 0), (2, 0), 1)
    sim.remove_arc((1, 0), (2, 0))
    sim = copy.copy(sim)
    sim.block((2, 0))
    assert sim.arc_weight((0, 0), (2, 0)) == math.inf
    sim.free((2, 0), (1, 0))
    assert (sim.shortest_distance((0, 0)), sim.shortest_distance((1, 0))) == (2, 3)


def test_a_schedule_and_a_block_refuse_each_others_steps():
    sim, schedule = corridor(), [[((0, 0), (1, 0), 2)]]
    sim.block((1, 0))
    with pytest.raises(InputError, match="cannot name a step that is blocked"):
        sim.set_weight_schedule(5, schedule)
    sim.free((1, 0))
    sim.set_weight_schedule(5, schedule)
    with pytest.raises(InputError, match="replace the schedule first"):
        sim.block((1, 0))


def test_a_cost_function_is_warned_of_shortcuts_that_nobody_chose():
    sim = corridor()
    with pytest.warns(acosim.InputWarning, match="before your cost function"):
        sim.set_cost_function(len)
    sim.add_vertex("without a position")
    sim.set_algorithm("acs", local_search="shortcut")
    with pytest.warns(acosim.InputWarning, match="before your cost function"):
        sim.set_algorithm("acs")


def test_only_on_a_map_does_text_name_a_pair():
    assert "1,2" not in Graph.from_arcs([((1, 2), (0, 0), 1)], (0, 0)).labels


def test_a_freed_wall_draws_ants_as_any_cell_does():
    sim = Simulation(Graph.from_grid(ROOM, (3, 0)), "as", source=(0, 0), seed=1)
    sim.free((1, 0))
    sim.configure(beta=20)
    sim.run(1)
    assert {tuple(path) for _, path in sim.ants()} == {((0, 0), (1, 0), (2, 0), (3, 0))}


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (3, "must be a pair"),
        ((0.5, 1), "must be a pair"),
        ((4, 0), "from 0,0 to 3,2"),
        ("-1,0", "out"),
    ],
)
def test_a_wrong_cell_changes_nothing(cell, message):
    sim = Simulation(Graph.from_grid(ROOM, (3, 0)))
    with pytest.raises(InputError, match=message):
        sim.block((0, 0), cell)
    assert np.isfinite(sim.weights).all()
    with pytest.raises(InputError, match="only the cells of a map"):
        Simulation(germany()).block((0, 0))


def test_a_script_blocks_and_frees_cells(lua, file):
    path = str(file("a.map", AS_MAP))
    source = f"""LoadGraph({path!r}, {{ to = "3,0", from = "0,0", moves = 4 }})
        SetAlgorithm("acs")
        SetCallback("OnIteration", 20, function()
            print(GetCost(), GetLabel(GetPath()[3]))
            FreeCell(1, 0)
            if GetIteration() == 40 then BlockCell(2, 0) FreeCell(1, 1) end
        end)"""
    rows = [line.split() for line in lua(source, None, iterations=60).splitlines()]
    assert [(float(cost), cell) for cost, cell in rows] == [(7, "0,2"), (3, "2,0"), (5, "1,1")]


# ---- Files ----


def arcs_of(graph):
    return [list(graph.labels), *(column.tolist() for column in graph.arcs)]


@pytest.mark.parametrize(
    "text",
    [
        "0100\n0100\n0000\n",
        "# walls\r\n0,1,0,0\r\n0, 1, 0, 0\r\n0,0,0,0",
        "0;1;0;0;\n0E+00;1;0;0;\n0;0;0;0;\n;;;;\n\n",
        "0.000e+00\t1.000e+00\t0\t0\n0 1.0 0 0\n0 0 0 0",
    ],
)
def test_a_table_and_a_map_give_the_graph_of_the_array(text, file):
    table = acosim.read(file("a.txt", text), "3,0", format="grid")
    named = acosim.read(file("a.map", AS_MAP), (3, 0))
    assert arcs_of(table) == arcs_of(named) == arcs_of(Graph.from_grid(ROOM, [3, 0]))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (AS_MAP.replace("height 3", "height 4"), {}, "has 3 rows, but its height is 4"),
        (AS_MAP + "....\n", {}, ":8: the map has 4 rows"),
        (AS_MAP.replace(".T..", ".T."), {}, ":6: this row has 3 cells"),
        (AS_MAP.replace("T", "x"), {}, ":6: a cell must be one of"),
        (AS_MAP.replace("octile", "hex"), {}, "must begin with"),
        (AS_MAP, {"moves": 6}, "moves must be 4 or 8"),
        (AS_MAP, {"start": "1,1"}, "the cell 1,1 is blocked"),
        (AS_MAP, {"start": "9,1"}, "outside the map, which runs from 0,0 to 3,2"),
        (AS_MAP, {"weight": "w"}, "no meaning"),
        ("0 1\n0 2", {"format": "grid"}, ":2: a cell must be one of 0 1"),
        ("0 1\n\n0 0", {"format": "grid"}, ":2: this row has 0 cells"),
        ("#N/A,0\n0,0", {"format": "grid"}, ":1: a cell must be one of 0 1"),
        ("# # #\n0 0 0", {"format": "grid"}, ":1: a cell must be one of 0 1"),
        ("0 1 0\n0 0 0", {}, "is a map, pass format='grid'"),
        ("1 1", {"format": "grid"}, "no free cell"),
        ("1 0 4", {"format": "edges", "moves": 4}, "moves.* no meaning"),
    ],
)
def test_a_wrong_map_is_refused(text, options, message, file):
    with pytest.raises(InputError, match=message):
        acosim.read(file("a.map", text), "0,0", **options)


@pytest.mark.parametrize("table", [[0, 1], [[0, 2]], [[0], [0, 1]], [[0, np.nan]], "00"])
def test_a_wrong_array_is_refused(table):
    with pytest.raises(InputError, match=r"a (map|cell) must"):
        Graph.from_grid(table, (0, 0))


def test_the_command_spells_cells_as_it_takes_them(file):
    words = "solve", file("a.map", AS_MAP), "--from=0,1", "--to=2,1", "--algorithm=as"
    assert "0,1 0,2 1,2 2,2 2,1\n" in aco(*words).stdout
    printed = aco(*words, "--json").stdout
    assert json.loads(printed)["path"] == ["0,1", "0,2", "1,2", "2,2", "2,1"]
    start = file("start.json", printed)
    assert aco(*words, "--initial", start, "--iterations=0", "--cost").stdout == "4\n"


def test_a_map_goes_into_a_comparison_that_can_be_extended(tmp_path):
    terms = {"source": (0, 0), "evaluations": 100, "seed": 1, "jobs": 1, "output": tmp_path}
    for runs in (1, 2):
        found = acosim.compare({"room": Graph.from_grid(ROOM, (3, 0))}, "as", runs=runs, **terms)
    assert [run["gap"] for run in found.runs] == [0, 0]
    assert "Local search ran" in str(found)


def test_a_sweep_refuses_other_positions(tmp_path):
    graph, options = Graph.from_arcs([(1, 0, 1)]), {"iterations": 1, "jobs": 1, "output": tmp_path}
    graph.positions = {0: (0, 0), 1: (1, 0)}
    acosim.sweep(script("static"), graph=graph, **options)
    graph.positions[1] = 2, 0
    with pytest.raises(InputError, match="other positions"):
        acosim.sweep(script("static"), graph=graph, runs=2, **options)


# ---- Moving AI's benchmark ----


@pytest.fixture(scope="module")
def arena():
    routes = []
    for line in data("maps/arena.map.scen").read_text().splitlines()[1:]:
        *ends, optimum = line.split()[4:]
        x, y, u, v = map(int, ends)
        routes.append((acosim.read(data("maps/arena.map"), (u, v)), (x, y), float(optimum)))
    return routes


def test_the_exact_distances_are_the_published_optima(arena):
    found = [Simulation(graph).shortest_distance(start) for graph, start, _ in arena]
    assert found == pytest.approx([optimum for *_, optimum in arena], abs=1e-4)
    assert len(found) == 160


@pytest.mark.filterwarnings("ignore:all 2 ants were explorers")
@pytest.mark.parametrize("name", ON_GRAPHS)
def test_every_algorithm_crosses_the_arena(arena, name):
    is_judged = name in ("as", "acs", "mmas")
    budget, routes = ({}, arena[::8]) if is_judged else ({"iterations": 2}, arena[::20])
    found = [
        acosim.solve(graph, name, source=start, seed=1, **budget) for graph, start, _ in routes
    ]
    assert np.mean([each.cost / each.optimum for each in found]) < (1.02 if is_judged else math.inf)


@pytest.mark.parametrize("name", ["as", "acs", "mmas"])
def test_the_ants_get_out_of_the_trap(name):
    trap = acosim.read(data("maps/trap.map"), (37, 20))
    assert acosim.solve(trap, name, source=(2, 20), seed=1).cost < 1.03 * 45.0417
