"""What is drawn where on a map, in pictures and on the replay page."""

import base64
import gzip
import io
import json
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from PIL import Image
from plots.page import at_frame, details

import acosim
from acosim import plots
from acosim._problems.kinds import problem_for
from acosim.plots import _solution

ROWS = ["##.....", "....#..", "....#..", "......."]  # no flip or turn leaves it the same
WALLS = {(x, y) for y, row in enumerate(ROWS) for x, letter in enumerate(row) if letter == "#"}
CELLS = [(x, y) for y in range(4) for x in range(7)]
SOURCE, GOAL, DOOR = (0, 3), (6, 3), (4, 3)
SEARCH = {"algorithm": "as", "source": SOURCE, "seed": 1, "rho": 0.5}
DARK, PURPLE, BLUE, ORANGE = (51, 51, 51), (142, 59, 142), (134, 190, 223), (230, 159, 0)
WHITE, BLACK = (255, 255, 255), (0, 0, 0)


def room():
    return acosim.Graph.from_grid([[letter == "#" for letter in row] for row in ROWS], GOAL)


def door(sim):
    """It is closed in iterations 10 to 19. Then a wall goes too."""
    sim.on_iteration(10, lambda: sim.block(DOOR) if sim.iteration == 10 else sim.free(DOOR, (1, 0)))


class Picture:
    """Finds the map by its dark frame, so it does not rely on the axes' coordinates."""

    def __init__(self, pixels, box=None):
        self.pixels = np.asarray(pixels)[..., :3].astype(int)
        if box is None:
            dark = self.pixels.max(axis=2) < 200
            dark &= np.ptp(self.pixels, axis=2) < 90
            rows = np.flatnonzero(dark.mean(axis=1) > 0.9 * dark.mean(axis=1).max())
            columns = np.flatnonzero(dark[rows[0]])
            box = columns[0], rows[0], columns[-1] - columns[0], rows[-1] - rows[0]
        self.left, self.top, width, height = box
        self.side = width / 7
        assert height / 4 == pytest.approx(self.side, rel=0.02)

    def at(self, x, y):
        row, column = self.top + (y + 0.5) * self.side, self.left + (x + 0.5) * self.side
        return tuple(self.pixels[round(row), round(column)])

    def cells(self, colour):
        """By a spot that no path crosses."""
        return {(x, y) for x, y in CELLS if is_like(self.at(x + 0.42, y + 0.2), colour)}


def is_like(one, other):
    return np.abs(np.subtract(one, other)).max() < 12


def drawn(draw, *arguments):
    canvas = FigureCanvasAgg(Figure(dpi=150))
    draw(canvas.figure.subplots(), *arguments)
    canvas.draw()
    return Picture(canvas.buffer_rgba())


def on_page(page, frame):
    page.fill("#scrubber", str(frame))
    url = page.evaluate("document.getElementById('map').toDataURL()")
    pixels = Image.open(io.BytesIO(base64.b64decode(url.split(",")[1])))
    side = (pixels.width - 70) / 7
    return Picture(pixels, (35, pixels.height / 2 - 2 * side, 7 * side, 4 * side))


def check_way_round_the_door(picture, sim):
    path = list(sim.path())
    assert (4, 0) in path
    assert (picture.cells(DARK), picture.cells(PURPLE)) == (WALLS, {DOOR})
    assert {cell for cell in CELLS if is_like(picture.at(*cell), ORANGE)} == set(path[:-1])
    assert (4, 0) in picture.cells(BLUE)
    assert (6, 0) in picture.cells(WHITE)
    assert is_like(picture.at(*GOAL), BLACK)


def after_the_door():
    return acosim.run_script(door, room(), iterations=19, **SEARCH).simulation


def test_a_colony_is_drawn_on_its_map():
    sim = after_the_door()
    check_way_round_the_door(drawn(plots.colony, sim), sim)


def test_a_map_has_no_dots_names_or_arcs():
    axes = Figure().subplots()
    plots.colony(axes, after_the_door())
    assert not [*axes.collections, *axes.texts]
    marks = {line.get_marker(): line.get_xydata().tolist() for line in axes.lines}
    assert (marks["s"], marks["*"]) == ([list(SOURCE)], [list(GOAL)])


def test_pheromone_shades_only_the_cells_that_have_more_of_it():
    sim = acosim.Simulation(room(), "as", source=SOURCE)
    least = sim.pheromone((2, 1), (3, 1))
    sim.set_pheromone((2, 1), (3, 1), 5 * least)
    sim.set_pheromone((5, 0), (6, 0), 2 * least)
    picture = drawn(plots.colony, sim)
    assert picture.cells(BLUE) == {(2, 1)}
    assert picture.cells(np.add(BLUE, WHITE) / 2) == {(5, 0)}
    assert picture.cells(WHITE) == set(CELLS) - WALLS - {(2, 1), (5, 0)}


def test_an_animation_follows_cells_as_they_are_blocked_and_freed(tmp_path):
    plots.draw_scenario(tmp_path / "a.gif", door, room(), iterations=21, every=7, **SEARCH)
    seen = []
    with Image.open(tmp_path / "a.gif") as film:
        for frame in (1, 2, 3):
            film.seek(frame)
            picture = Picture(film.convert("RGB"))
            seen.append((picture.cells(DARK), picture.cells(PURPLE)))
    assert seen == [(WALLS, set()), (WALLS, {DOOR}), (WALLS - {(1, 0)}, set())]


def test_a_result_is_drawn_on_its_map_beside_a_shortest_path():
    detour = [SOURCE, (0, 2), (1, 2), (2, 2), *((x, 3) for x in range(3, 7))]
    found = acosim.solve(room(), "as", source=SOURCE, seed=1, iterations=5)
    result = replace(found, solution=detour, cost=7.4)
    draw = partial(_solution._draw, problem_for(room()))
    assert drawn(draw, result).cells(DARK) == WALLS
    draw(axes := Figure().subplots(), result)
    lines = {line.get_label(): list(map(tuple, line.get_xydata())) for line in axes.lines}
    assert (lines["found: 7.4"], lines["shortest: 6"]) == (detour, [(x, 3) for x in range(7)])


@pytest.mark.parametrize("source", [None, SOURCE])
def test_lambda_mmas_has_an_arrow_along_each_strongest_arc(source):
    sim, axes = acosim.Simulation(room(), source=source, seed=1, rho=0.5), Figure().subplots()
    plots.colony(Figure().subplots(), sim)
    sim.run(6)
    plots.colony(axes, sim)
    red = set()
    for arrows in (each for each in axes.collections if isinstance(each, Quiver)):
        for x, y, dx, dy in zip(arrows.X, arrows.Y, arrows.U, arrows.V, strict=True):
            best = max(sim.problem.successors((x, y)), key=partial(sim.pheromone, (x, y)))
            assert best == (x + np.sign(dx), y + np.sign(dy))
            red |= {(x, y)} if arrows.get_facecolor()[0, 0] > 0.5 else set()
    assert red == {cell for cell in sim.problem.labels[1:] if not sim.is_shortest(cell)} != set()


def test_a_map_with_a_vertex_that_is_no_cell_is_drawn_as_a_graph():
    sim, axes = acosim.Simulation(room(), seed=1), Figure().subplots()
    sim.add_vertex("lift")
    plots.colony(axes, sim)
    assert not axes.images
    assert "lift" in [text.get_text() for text in axes.texts]


def test_the_page_follows_a_map_as_it_changes(opened):
    page = opened(plots.replay(door, room(), iterations=21, **SEARCH).html)
    assert on_page(page, 9).cells(PURPLE) == set()
    picture = on_page(page, 19)
    check_way_round_the_door(picture, after_the_door())
    assert "without the dead ends" in page.inner_text("#about")
    assert page.is_visible("#cells") > page.is_visible("#marks")

    top = page.locator("#map").bounding_box()["y"] + picture.top
    page.mouse.move(picture.left + 4.9 * picture.side, top + 3.1 * picture.side)
    assert (details(page)["vertex"], details(page)["state"]) == ("4,3", "blocked")
    page.mouse.move(picture.left + 4.5 * picture.side, top + 2.9 * picture.side)
    assert details(page) == {}

    ants = np.array([ant[:2] for ant in at_frame(page, 18)]) - (picture.left, picture.top)
    visited = set(map(tuple, ants // picture.side))
    assert len(visited) > 5
    assert visited <= set(CELLS) - WALLS - {DOOR}
    picture = on_page(page, 21)
    assert (picture.cells(DARK), picture.cells(PURPLE)) == (WALLS - {(1, 0)}, set())


def test_the_page_shows_the_arrows_and_a_sample_of_lambda_mmas(opened):
    options = {"seed": 1, "rho": 0.5, "iterations": 6}
    page = opened(plots.replay(None, room(), **options).html)
    sim = acosim.run_script(lambda _: None, room(), **options).simulation
    picture, cells = on_page(page, 6), sim.problem.labels[1:]
    near = [(0, 0), (-0.01, 0), (0, -0.01)]  # an arrow is only two pixels wide
    red = {c for c in cells for step in near if is_like(picture.at(*np.add(c, step)), (192, 0, 40))}
    assert red == {cell for cell in cells if not sim.is_shortest(cell)} != set()
    assert len(at_frame(page, 5)) == len(cells)


def test_a_large_map_keeps_its_cells_and_its_ants_but_no_arcs(opened, monkeypatch):
    monkeypatch.setattr("acosim.plots._grid.MOST_DETAILED", 10)
    monkeypatch.setattr("acosim.plots._film._MOST_CELLS", 3 * len(CELLS))
    page = opened(plots.replay(door, room(), iterations=19, **SEARCH).html)
    run = json.loads(gzip.decompress(base64.b64decode(page.text_content("#data"))))
    assert len(run["frames"]) == 4
    for name in ("tails", "pheromones", "perMille", "costs"):
        assert run["pool"][run["frames"][-1]["lists"][name]] == []
    check_way_round_the_door(on_page(page, 3), after_the_door())
    assert len(at_frame(page, 2)) == 20
    page.fill("#find", "2,2")
    assert "no probabilities beyond 10 free cells" in page.inner_text("#assumption")
    page = opened(plots.replay(None, room(), iterations=1).html)
    assert (at_frame(page, 1), "no sample" in page.inner_text("#about")) == ([], True)


def test_an_animation_of_a_large_map_has_few_frames(tmp_path, monkeypatch):
    monkeypatch.setattr("acosim.plots._film._MOST_CELLS", 3 * len(CELLS))
    plots.draw_scenario(tmp_path / "a.gif", None, room(), iterations=19, **SEARCH)
    with Image.open(tmp_path / "a.gif") as film:
        assert film.n_frames == 4
