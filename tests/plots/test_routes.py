"""Pictures of vehicle routes, and their replay page in Chromium."""

import math

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from PIL import Image
from plots.page import at_frame, details

import acosim
from acosim import plots
from acosim._colony.simulation import colony_of
from acosim._problems.kinds import problem_for
from acosim.plots import _solution
from acosim.plots._snapshot import snapshot

POINTS = np.array([(0, 0), (-2, 10), (2, 10), (10, 2), (10, -2), (-8, -6), (-6, -9)], float)
DEMANDS, ROUTES = [0, 4, 5, 4, 5, 4, 5], [[1, 2], [3, 4], [5, 6]]
VRP = acosim.Vrp.from_coordinates(POINTS, DEMANDS, 10, windows=[(0, 100)] * 7)
CHANGES = {
    "demand": lambda sim: sim.set_demand(1, 9),
    "place": lambda sim: sim.move_city(1, -2, 60),
    "weight": lambda sim: sim.set_arc_weight(1, 2, math.inf),
}


def settled(vrp=VRP):
    sim = acosim.Simulation(vrp, seed=1)
    sim.run(iterations=30)
    return sim


def drawn(draw, *arguments):
    axes = Figure().subplots()
    draw(axes, *arguments)
    return axes


def places(line):
    return [POINTS.tolist().index(point) for point in np.asarray(line).tolist()]


def route_lines(axes):
    return {frozenset(places(a.get_xydata())): a for a in axes.lines if a.get_marker() == "None"}


def collections(axes, kind=LineCollection):
    return [each for each in axes.collections if isinstance(each, kind)]


def thousand():
    points = np.random.default_rng(1).random((1001, 2))
    return acosim.Vrp.from_coordinates(points, [0] + [1] * 1000, 25)


@pytest.mark.parametrize("is_colony", [False, True])
def test_each_route_has_its_colour_and_fainter_legs_to_the_depot(is_colony):
    axes = drawn(plots.colony, settled()) if is_colony else drawn(plots.routes, VRP, ROUTES)
    assert axes.get_title().endswith(f"3 routes, length {VRP.cost(ROUTES):.8g}")
    lines = route_lines(axes)
    assert set(lines) == set(map(frozenset, ROUTES))
    assert len({line.get_color() for line in lines.values()}) == 3
    faint = {to_hex(c.get_color()[0]): c for c in collections(axes) if (c.get_alpha() or 1) < 1}
    for route, line in lines.items():
        legs = faint[to_hex(line.get_color())].get_segments()
        assert sorted(sorted(places(leg)) for leg in legs) == [[0, end] for end in sorted(route)]
    assert [places(a.get_xydata()) for a in axes.lines if a.get_marker() == "s"] == [[0]]
    assert {"depot", "route"} < {text.get_text() for text in axes.get_legend().get_texts()}


def test_colours_do_not_depend_on_the_order_of_routes():
    first, second = (route_lines(drawn(plots.routes, VRP, r)) for r in (ROUTES, ROUTES[::-1]))
    assert all(first[route].get_color() == second[route].get_color() for route in first)


def test_pheromone_lies_beneath_and_is_paler_at_the_depot():
    axes = drawn(plots.colony, settled())
    blue = collections(axes)[0]
    shades = {True: [], False: []}
    for leg, colour in zip(blue.get_segments(), blue.get_color(), strict=True):
        shades[0 in places(leg)].append(colour[3])
    assert 0 < 2 * max(shades[True]) < max(shades[False])
    assert all(blue.zorder < line.zorder for line in axes.lines)


def test_routes_that_are_given_are_judged():
    axes = drawn(plots.routes, VRP, [[1, 2, 3], [4], [5, 6]])
    assert axes.get_title() == "1 of 3 routes infeasible"
    assert [route for route, line in route_lines(axes).items() if line.is_dashed()] == [{1, 2, 3}]
    assert drawn(plots.routes, VRP, []).get_title() == "No routes"
    with pytest.raises(acosim.InputError, match="3 not at all"):
        drawn(plots.routes, VRP, [[1, 2]])
    with pytest.raises(acosim.InputError, match="routes have no meaning"):
        drawn(plots.routes, VRP.places, ROUTES)


@pytest.mark.parametrize("change", CHANGES)
def test_a_colony_without_a_feasible_solution(change):
    empty = drawn(plots.colony, acosim.Simulation(VRP, seed=1))
    assert empty.get_title() == "Iteration 0: no routes yet"
    sim = settled()
    CHANGES[change](sim)
    axes = drawn(plots.colony, sim)
    assert (axes.get_title(), route_lines(axes)) == ("Iteration 30: no feasible routes", {})
    (dots,) = collections(axes, PathCollection)
    assert (dots.get_sizes().argmax() == 0) == (change == "demand")
    assert (dots.get_offsets()[0, 1] == 60) == (change == "place")
    keys = [text.get_text() for text in axes.get_legend().get_texts()]
    assert ("closed arc" in keys) == (change == "weight")


@pytest.mark.parametrize(
    "vrp",
    [
        acosim.Vrp.from_matrix(np.hypot(*(POINTS[:, None] - POINTS).T), DEMANDS, 10),
        acosim.Vrp.from_coordinates(
            POINTS, DEMANDS, 10, metric="great-circle", labels=list("dabcefg")
        ),
        acosim.Vrp.from_coordinates(POINTS[:2], DEMANDS[:2], 10),
    ],
    ids=["matrix", "degrees", "one customer"],
)
def test_every_file_can_be_made(vrp, tmp_path):
    for name in ("a.png", "a.gif", "a.html"):
        plots.draw_scenario(tmp_path / name, None, vrp, iterations=2, seed=1)
    result = acosim.solve(vrp, iterations=2, seed=1)
    _solution.save(tmp_path / "b.svg", problem_for(vrp), result)
    picture = (tmp_path / "b.svg").read_text(encoding="utf-8")
    assert "This set of routes was found" in picture
    assert f"length {result.cost:.8g}" in picture


def test_an_animation_keeps_the_colours_of_routes(tmp_path):
    vrp = acosim.Vrp.from_coordinates(np.random.default_rng(1).random((31, 2)), [0] + [1] * 30, 4)
    sim = settled(vrp)
    plots.draw_scenario(tmp_path / "a.gif", sim, iterations=1)
    with Image.open(tmp_path / "a.gif") as film:
        film.seek(1)
        shown = np.array([colour for _, colour in film.convert("RGB").getcolors()])
    for _, colour in snapshot(sim).fleet.coloured(vrp.places.coordinates):
        assert abs(shown - 255 * np.array(to_rgb(colour))).max(axis=1).min() < 16


def test_a_thousand_customers():
    sim = acosim.Simulation(thousand(), seed=1)
    assert len(plots.replay(sim, iterations=5).html) < 1_000_000
    lines = [a for a in drawn(plots.colony, sim).lines if a.get_marker() == "None"]
    assert len({line.get_color() for line in lines}) == len(sim.routes()) >= 40


def pixels(page):
    """Where the page draws each of POINTS."""
    size = np.array(page.eval_on_selector("#map", "map => [map.clientWidth, map.clientHeight]"))
    scale = min((size - (70, 50)) / np.ptp(POINTS, axis=0))
    return size / 2 + (POINTS - (POINTS.min(0) + POINTS.max(0)) / 2) * (scale, -scale)


def ink(page, at):
    """The red, green, blue and opacity of the map there."""
    read = "(map, [x, y]) => [...map.getContext('2d').getImageData(x, y, 1, 1).data]"
    return page.eval_on_selector("#map", read, [int(value) for value in at])


def test_the_page_draws_the_depot_and_the_routes(opened):
    sim = settled()
    lines = route_lines(drawn(plots.colony, sim))
    page = opened(plots.replay(sim, iterations=1).html)
    at = pixels(page)
    assert ink(page, at[0] + 4) == [0, 0, 0, 255]
    for a, b in ROUTES:
        colour = 255 * np.array([*to_rgb(lines[frozenset((a, b))].get_color()), 1])
        assert ink(page, (at[a] + at[b]) / 2) == pytest.approx(colour, abs=12)
        assert 30 < ink(page, (at[0] + at[a]) / 2)[3] < 160
    red, _, blue, opacity = ink(page, (at[1] + at[2]) / 2 + (0, 3))
    assert blue > red + 100
    assert opacity > 20
    assert page.is_visible("#fleet")
    assert page.is_hidden("#orange")


def test_the_pages_ants_stand_on_their_real_walks(opened):
    sim = acosim.Simulation(VRP, "as", ants=5, seed=1)
    page = opened(plots.replay(sim, iterations=1).html)
    ants, at = at_frame(page, 1), pixels(page)
    assert len(ants) == 5
    for number, (x, y, _) in enumerate(ants):
        line = at[list(colony_of(sim).core.walk(number))]
        gone = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
        expected = [np.interp((number + 0.5) / 5 * gone[-1], gone, axis) for axis in line.T]
        assert (x, y) == pytest.approx(expected, abs=1)


def test_the_page_follows_a_demand_and_says_what_its_probabilities_assume(opened):
    sim = settled()
    sim.add_callback("iteration", lambda: sim.set_demand(1, 9) if sim.iteration == 31 else None)
    page = opened(plots.replay(sim, iterations=2).html)
    page.fill("#find", "1")
    assert details(page)["route"] in ("0 → 1 → 2 → 0", "0 → 2 → 1 → 0")
    assert (details(page)["demand"], details(page)["route's load"]) == ("4", "9 of 10")
    assert "ignores the vehicle's load and the time" in page.inner_text("#assumption")
    assert "focus" in page.inner_text("#assumption")
    page.fill("#scrubber", "1")
    assert page.inner_text("#caption") == "Iteration 31: no feasible routes"
    assert (details(page)["demand"], details(page).get("route")) == ("9", None)
    page.fill("#scrubber", "2")
    assert details(page)["route"] == "0 → 1 → 0"


def test_an_ant_that_cannot_serve_everyone_is_red_at_the_depot(opened):
    sim = acosim.Simulation(VRP, "as", ants=1, seed=1)
    sim.set_arc_weight(0, 1, math.inf)
    page = opened(plots.replay(sim, iterations=1).html)
    ((x, y, colour),) = at_frame(page, 1)
    assert ((x, y), colour) == (pytest.approx(tuple(pixels(page)[0]), abs=1), "#c00028")
