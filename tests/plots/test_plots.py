import inspect
import math
import re
import textwrap

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from PIL import Image

import acosim
from acosim import plots

from support import aco, double_bridge, germany, sample, script


@pytest.fixture
def axes():
    return Figure().subplots()


def test_means_draws_a_curve_for_each_group_and_marks_bounds(axes):
    rows = [
        {"g": g, "x": x, "y": 10 * x + d} for g in ("$a^$", "_b") for x in (1, 2) for d in (-1, 1)
    ]
    rows[-1]["censored"] = True
    plots.means(axes, rows, "x", "y", "g", logx=True)
    first, second = (container.lines[0].get_ydata() for container in axes.containers)
    assert list(first) == [10, 20]
    assert second[0] == 10
    assert math.isnan(second[1])
    assert [t.get_text() for t in axes.get_legend().get_texts()] == [
        r"\$a^\$",
        "_b",
        "lower bound (censored)",
    ]
    axes.figure.draw_without_rendering()


def test_a_heat_map_has_a_cell_for_each_pair(axes):
    rows = [{"x": x, "y": y, "z": x * y} for x in (1, 2, 4) for y in (1, 10)]
    plots.heat_map(axes, rows, "x", "y", "z")
    assert axes.collections[0].get_array().tolist() == [[1, 2, 4], [10, 20, 40]]


def test_a_colony_marks_its_wrong_paths(axes):
    sim = acosim.Simulation(germany(), seed=1, rho=0.2, tau_min=0.02)
    sim.run(2000)
    sim.set_arc_weight("Giessen", "Frankfurt", math.inf)
    plots.colony(axes, sim)
    vertices = next(
        c for c in axes.collections if len(c.get_facecolors()) == 50 == len(c.get_offsets())
    )
    red = vertices.get_facecolors()[:, 2] < 0.5
    assert red.tolist() == [False] + [not sim.is_shortest(v) for v in list(sim.problem.labels)[1:]]
    assert axes.get_title() == f"Iteration 2,000: {49 - red.sum()} of 49 paths shortest"


def test_a_search_is_drawn_with_its_source_and_its_stored_path(axes):
    sim = acosim.Simulation(germany(), "as", source="Kiel", seed=1)
    sim.run(50)
    plots.colony(axes, sim)
    drawn = [line.get_xydata().tolist() for line in axes.lines]
    places = [list(sim.problem.positions[city]) for city in sim.path()]
    assert drawn == [places, places[:1]]
    assert axes.get_title() == "Iteration 50: the stored path is shortest"


def test_vertices_that_are_cut_off_do_not_count_as_shortest(axes):
    sim = acosim.Simulation(acosim.Graph.from_arcs([(1, 0, 1), (2, 3, 1)]), seed=1)
    sim.run(1)
    plots.colony(axes, sim)
    assert axes.get_title() == "Iteration 1: 1 of 1 paths shortest, 2 cut off"


def test_a_tour_without_coordinates_is_laid_out_by_its_distances(axes):
    square = acosim.Simulation(
        acosim.Tsp.from_coordinates([(0, 0), (1, 0), (1, 1), (0, 1)])
    ).weights
    plots.tour(axes, acosim.Tsp.from_matrix(square), [0, 1, 2, 3])
    sides = np.hypot(*np.diff(axes.lines[0].get_xydata(), axis=0).T)
    assert sides == pytest.approx([sides[0]] * 4, rel=0.02)


def test_the_command_line_plots_a_sweep(tmp_path):
    aco(
        "sweep", script("exp1"), "--set", "n=5,10", "--set", "ants=1,2", "--runs", 3, "-o", tmp_path
    )
    plot = "plot", tmp_path, "-x", "n", "-o", tmp_path / "a.png"
    for flags in (
        ["-y", "iterations", "--by", "ants", "--logy"],
        ["-y", "ants", "-z", "iterations"],
    ):
        aco(*plot, *flags)
        assert Image.open(tmp_path / "a.png").width > 500
    assert "did you mean 'iterations'" in aco(*plot, "-y", "iteration", status=2).stderr
    assert "no rows to draw" in aco(*plot, "-y", "iterations", "--where", "ants=3", status=2).stderr


def test_a_scenario_is_drawn_or_animated_without_changing_its_run(tmp_path):
    scenario = sample("germany50.wf"), script("link_failure"), "--seed", 1
    printed = aco(*scenario).stdout
    assert aco("draw", *scenario, "-o", tmp_path / "a.gif", "--every", 60).stdout == printed
    last = int(printed.splitlines()[-2].split()[1])
    assert Image.open(tmp_path / "a.gif").n_frames == math.ceil(last / 60) + 1
    aco("draw", sample("triangle.wf"), script("link_failure"), "-o", tmp_path / "a.svg")
    assert "<svg" in (tmp_path / "a.svg").read_text()


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_no_path_yet_has_a_mark_of_its_own(axes):
    plots.colony(axes, acosim.Simulation(germany()))
    assert "no path yet" in legend(axes)
    assert "path not shortest" not in legend(axes)


def test_names_cover_neither_each_other_nor_a_vertex(axes):
    plots.colony(axes, acosim.Simulation(germany()))
    axes.figure.set_size_inches(6, 7)
    axes.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in axes.texts if text.get_visible()]
    assert len(boxes) >= 45
    assert {box.count_overlaps(boxes) for box in boxes} == {1}
    places = axes.transData.transform(list(germany().positions.values()))
    assert not any(box.count_contains(places) for box in boxes)


@pytest.mark.parametrize("name", ["mmas", "sga", "eigenant"])
def test_the_pheromones_of_a_tour_are_drawn_strongest_along_it(axes, name):
    sim = acosim.Simulation(acosim.generate("cities", n=12, seed=1), name, seed=1)
    sim.run(evaluations=20_000)
    plots.colony(axes, sim)
    trails, places = axes.collections[0], sim.problem.coordinates.tolist()
    strongest = np.argsort(-trails.get_colors()[:, 3])[:3]
    for segment in np.array(trails.get_segments())[strongest].tolist():
        tail, head = map(places.index, segment)
        assert sim.pheromone(tail, head) >= np.sort(sim.pheromones[tail])[-2]
    assert axes.lines[0].get_xydata().tolist() == [places[v] for v in [*sim.tour(), 0]]


def test_an_animation_follows_changes_of_shape(file, tmp_path):
    source = "SetCallback('OnIteration', 1, function() AddArc(AddVertex(), 0, 1) end)"
    plots.draw_scenario(
        tmp_path / "a.gif", file("a.lua", source), sample("triangle.wf"), iterations=3
    )
    assert Image.open(tmp_path / "a.gif").n_frames == 4


def test_a_path_is_plotted_beside_the_shortest(tmp_path):
    words = ("solve", sample("germany50.wf"), "--from", "Kiel", "--algorithm", "as", "--seed", 2)
    cost = float(aco(*words, "--iterations", 1, "--cost", "--plot", tmp_path / "a.svg").stdout)
    sim = acosim.Simulation(germany(), "as", source="Kiel", seed=2)
    sim.run(1)
    assert pytest.approx(cost) == sim.cost() > sim.shortest_distance("Kiel")
    for text in (f"found: {cost:.8g}", f"shortest: {sim.shortest_distance('Kiel'):.8g}", "optimum"):
        assert text in (tmp_path / "a.svg").read_text()


def test_a_solved_tour_has_names_and_its_flat_curve_an_explanation(file, tmp_path):
    cities = file("a.csv", "city,x,y\nAa,0,0\nBb,5,0\nCc,5,4\nDd,0,4\nEe,2,7\n")
    aco("solve", cities, "--iterations", 3, "--seed", 1, "--plot", tmp_path / "a.svg")
    for text in ("Aa", "Ee", "the first 25 ants.", "The next 50 ants"):
        assert f"<!-- {text} -->" in (tmp_path / "a.svg").read_text()


def blueness(axes):
    """Of each arrow, by the point where it starts."""
    (arrows,) = (c for c in axes.collections if isinstance(c, Quiver))
    return dict(zip(map(tuple, arrows.XY.tolist()), arrows.get_facecolors()[:, 3], strict=True))


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("as", {"rho": 0.2, "beta": 0}),
        ("sga", {"step": 0.3}),
        ("ieigenant", {"ants": 20}),
        ("mmas", {"starts": "source", "tau_min": 0.01}),
    ],
)
def test_the_abandoned_arm_of_a_double_bridge_is_faint_to_its_end(axes, name, settings):
    sim = acosim.Simulation(double_bridge(), name, source="nest", seed=1, **settings)
    sim.run(100)
    plots.colony(axes, sim)
    blue = blueness(axes)
    assert blue[sim.problem.positions["short"]] == pytest.approx(1)
    assert blue.get(sim.problem.positions["long"], 0) < 0.1


def test_lambda_mmas_keeps_the_share_at_each_vertex(axes):
    sim = acosim.Simulation(double_bridge(), source="nest", seed=1)
    sim.run(100)
    plots.colony(axes, sim)
    assert blueness(axes)[sim.problem.positions["long"]] == 1


@pytest.mark.parametrize(
    "long_arm", [[("nest", "long", 2), ("long", "food", 2)], [("nest", "food", 4)]]
)
def test_without_coordinates_an_arm_of_twice_the_length_is_drawn_so(axes, long_arm):
    graph = acosim.Graph.from_arcs([("nest", "short", 1), ("short", "food", 1), *long_arm], "food")
    sim = acosim.Simulation(graph, "as", source="nest", seed=1)
    sim.run(1)
    plots.colony(axes, sim)

    def length(points):
        return np.hypot(*np.diff(points, axis=0).T).sum()

    short = length(axes.lines[0].get_xydata())
    both = sum(map(length, axes.collections[0].get_segments()))
    assert (both - short) / short == pytest.approx(2, abs=0.3)


@pytest.mark.parametrize("name", plots.__all__)
def test_each_public_name_explains_its_arguments_and_its_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(public := getattr(plots, name))
    for argument in inspect.signature(public).parameters:
        assert re.search(rf"^    \**{argument}: ", text, re.MULTILINE)
    if inspect.isfunction(public):
        exec(textwrap.dedent(re.search(r"```python\n(.*?) *```", text, re.DOTALL)[1]), {})
        assert list(tmp_path.iterdir())


def test_a_tntp_network_takes_its_positions_from_the_node_file_beside_it(file):
    network = file("A_net.tntp", "<END OF METADATA>\n2 1 0 0 5 ;\n")
    file("A_node.tntp", "Node\tX\tY\t;\r\n1\t-96.5\t43\t;\r\n2 7 8;\r\n3 0 0\r\n")
    assert acosim.read(network, 1).positions == {1: (-96.5, 43), 2: (7, 8)}
    for text, message in (("1 0 0", "it lacks node 2"), ("1 0 0\n2 7,5 8", "line 2 needs")):
        file("A_node.tntp", text)
        with pytest.warns(acosim.InputWarning, match=f"gives no positions: {message}"):
            assert acosim.read(network, 1).positions == {}


def test_a_tour_through_roads_is_drawn_between_its_stops(axes):
    graph = germany()
    tsp = acosim.read(sample("germany50.wf"), revisit=True, stops=["Kiel", "Passau", "Aachen"])
    cities = list(acosim.solve(tsp, seed=1, iterations=5).tour)
    plots.tour(axes, tsp, cities)
    places = [list(graph.positions[city]) for city in [*cities, cities[0]]]
    assert axes.lines[0].get_xydata().tolist() == places
