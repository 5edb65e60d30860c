"""The page that replays a run, in headless Chromium."""

import base64
import gzip
import json
import math

import numpy as np
import pytest
from plots.page import at_frame, details

import acosim
from acosim import plots

from hooked import Restated, rule
from support import aco, double_bridge, germany, sample, script

HOSTILE = "</script><b>"


def iteration(page):
    return int(page.inner_text("#caption").split()[1].rstrip(":"))


def numbers(text):
    return [float(word.strip(",")) for word in text.split()[1::2]]


def picture(page, canvas="map"):
    return page.evaluate(f"document.getElementById('{canvas}').toDataURL()")


def test_the_values_at_an_iteration_are_the_simulations(opened):
    page = opened(plots.replay(script("link_failure"), germany(), seed=1).html)
    page.fill("#scrubber", "140")
    sim = acosim.run_script(script("link_failure"), germany(), seed=1, iterations=140).simulation
    assert (
        page.inner_text("#caption") == f"Iteration 140: {sim.count_shortest()} of 49 paths shortest"
    )
    for city in ("Kiel", "Giessen", "Passau"):
        page.fill("#find", city)
        shown = details(page)
        assert shown["path"].split(" → ") == sim.path(city).tolist()
        assert float(shown["cost"]) == pytest.approx(sim.cost(city))
        assert (shown["state"] == "shortest") == sim.is_shortest(city)
        for head in sim.problem.successors(city):
            expected = sim.arc_weight(city, head), sim.pheromone(city, head)
            assert numbers(shown[f"to {head}"]) == pytest.approx(expected)
    assert sim.arc_weight("Giessen", "Frankfurt") == math.inf


def test_a_tour_shows_its_edges_as_its_cities_move(opened, file):
    scenario = file("a.lua", "SetEnvironment('cities', {magnitude = 0.2, period = 75})")
    tsp = acosim.generate("cities", n=20, seed=1)
    page = opened(plots.replay(scenario, tsp, seed=1, iterations=9).html)
    page.fill("#scrubber", "5")
    page.fill("#find", "0")
    sim = acosim.run_script(scenario, tsp, seed=1, iterations=5).simulation
    assert float(page.inner_text("#caption").split()[-1]) == pytest.approx(sim.cost())
    following = sim.tour()[1]
    expected = sim.arc_weight(0, following), sim.pheromone(0, following)
    assert numbers(details(page)[f"to {following}"]) == pytest.approx(expected)
    packed = json.loads(gzip.decompress(base64.b64decode(page.text_content("#data"))))
    first, last = (packed["frames"][i]["lists"]["points"] for i in (0, -1))
    assert first != last


def test_the_controls(opened):
    page = opened(plots.replay(script("link_failure"), germany(), seed=1, every=10).html)
    for key, expected in (("ArrowRight", 10), ("End", 250), ("ArrowLeft", 240), ("Home", 0)):
        page.keyboard.press(key)
        assert iteration(page) == expected
    page.click("#forward"), page.click("#forward"), page.click("#back")
    assert iteration(page) == 10
    page.click("#chart", position={"x": 70 + (1100 - 86) * 105 / 250, "y": 50})
    assert iteration(page) == 100
    page.fill("#speed", "4"), page.click("#play")
    page.wait_for_function("() => document.getElementById('scrubber').value > 11")
    page.focus("#map"), page.keyboard.press(" ")
    paused = iteration(page)
    page.wait_for_timeout(250)
    assert (iteration(page), page.inner_text("#play")) == (paused, "Play")

    whole = picture(page)
    for change in (
        lambda: page.keyboard.press("+"),
        lambda: page.keyboard.press("d"),
        lambda: (page.mouse.move(30, 90), page.mouse.wheel(0, -200), page.wait_for_timeout(200)),
        lambda: (
            page.mouse.move(30, 90),
            page.mouse.down(),
            page.mouse.move(60, 120),
            page.mouse.up(),
        ),
    ):
        change()
        assert picture(page) != whole
        page.click("#fit")
        assert picture(page) == whole


def test_pointing_tells_of_arcs_and_vertices_whose_names_stay_text(opened):
    graph = acosim.Graph.from_arcs([(HOSTILE, "t", 7)], "t")
    graph.positions.update({HOSTILE: (0, 0), "t": (1, 0)})
    page = opened(plots.replay(script("static"), graph, iterations=1).html)
    page.keyboard.press("End")
    box = page.locator("#map").bounding_box()
    page.mouse.move(35, box["y"] + box["height"] / 2)
    assert (details(page)["vertex"], details(page)["path"]) == (HOSTILE, f"{HOSTILE} → t")
    page.mouse.click(300, box["y"] + box["height"] / 2)
    page.mouse.move(300, 5)
    assert details(page) == {"arc": f"{HOSTILE} → t", "weight": "7", "pheromone": "0.5"}
    assert page.locator("b").count() == 0


def test_it_shows_in_a_notebook_and_follows_a_graph_that_grows(opened, file):
    source = "SetCallback('OnIteration', 2, function() AddArc(AddVertex(), 0, 1) end)"
    page = opened(
        plots.replay(
            file("a.lua", source), sample("triangle.wf"), iterations=5, ants=9, seed=1
        )._repr_html_()
    )
    page.locator("#caption:has-text('Iteration 0: 0 of 2 paths')").wait_for()
    page.locator("#map").press("End")
    assert page.locator("#caption").inner_text() == "Iteration 5: 4 of 4 paths shortest"


def test_changes_are_marked_on_the_chart(opened, file):
    def reddish(source):
        page = opened(plots.replay(file("a.lua", source), germany(), iterations=9, seed=1).html)
        pixels = "c => [...c.getContext('2d').getImageData(0, 60, c.width, 6).data]"
        rgba = np.reshape(page.eval_on_selector("#chart", pixels), (6, -1, 4))
        return np.flatnonzero((rgba[..., 0] > rgba[..., 2] + 100).any(axis=0))

    # This change makes the curve drop right along the mark, which must still show.
    change = """SetCallback('OnIteration', 6, function()
        for v = 1, 49 do SetArcWeight(v, GetReinforcedArcInfo(v) or GetArcs(v)[1], 1e6) end
    end)"""
    assert not reddish("").size
    assert reddish(change).mean() == pytest.approx(70 + (1100 - 86) * 6 / 9, abs=2)


def on_the_long_arm(page, ants):
    """Of the double bridge, whose nest and food are a fifth of the way up the map."""
    height = page.locator("#map").bounding_box()["height"]
    return [y < 25 + 0.8 * (height - 50) for _, y, _ in ants]


def choices(page, vertex):
    page.fill("#find", vertex)
    rows = page.locator("#choices tr").all_inner_texts()
    return {name: float(value[:-1]) / 100 for name, value in (row.split("\t") for row in rows)}


def test_a_search_shows_its_real_ants_and_their_choices(opened):
    settings = {"source": "nest", "seed": 1, "beta": 1, "alpha": 2, "rho": 0.05}
    page = opened(
        plots.replay(None, double_bridge(), algorithm="as", iterations=6, **settings).html
    )
    assert page.title() == "4 vertices: as, seed 1"
    assert "No ant has walked yet" in page.inner_text("#about")
    sim = acosim.Simulation(double_bridge(), "as", **settings)
    for number in range(1, 7):
        sim.run(1)
        drawn = on_the_long_arm(page, at_frame(page, number))
        assert sorted(drawn) == sorted("long" in path for _, path in sim.ants())
    assert page.inner_text("#about") == "These are the 20 real ants of this iteration."
    short, long = sim.pheromone("nest", "short") ** 2, sim.pheromone("nest", "long") ** 2 / 2
    expected = {"short": short / (short + long), "long": long / (short + long)}
    assert choices(page, "nest") == pytest.approx(expected, abs=0.0006)
    assert choices(page, "long") == {"food": 1}
    assert choices(page, "food") == {}


def test_stuck_ants_are_red_and_the_page_says_when_it_shows_only_some(opened):
    settings = {"algorithm": "as", "source": "Kiel", "seed": 1, "iterations": 1}
    page = opened(plots.replay(None, germany(), **settings).html)
    stuck = 20 - len(acosim.run_script(script("static"), germany(), **settings).simulation.ants())
    assert [colour for *_, colour in at_frame(page, 1)].count("#c00028") == stuck > 0
    assert f"{stuck} get stuck" in page.inner_text("#about")
    page = opened(plots.replay(None, germany(), ants=45, **settings).html)
    assert len(at_frame(page, 1)) == 30
    assert "only 30 of this iteration's 45 real ants" in page.inner_text("#about")


def test_lambda_mmas_shows_a_labelled_sample_that_follows_its_pheromones(opened):
    settings = {"source": "nest", "starts": "source", "ants": 30, "rho": 1, "tau_min": 0.2}
    page = opened(plots.replay(None, double_bridge(), iterations=30, seed=1, **settings).html)
    drawn = [a for i in range(1, 31) for a in on_the_long_arm(page, at_frame(page, i))]
    assert (len(drawn), np.mean(drawn)) == (900, pytest.approx(0.2, abs=0.04))
    assert page.inner_text("#about").startswith("A sample of 30 ants")
    assert choices(page, "nest") == {"short": 0.8, "long": 0.2}


def test_a_city_lists_its_likeliest_choices_and_sums_up_the_rest(opened):
    tsp = acosim.generate("cities", n=41, seed=1)
    page = opened(plots.replay(None, tsp, beta=0, candidates=0, iterations=1, seed=1).html)
    assert list(choices(page, "0").values()) == [0.025] * 20 + [0.5]
    assert len(at_frame(page, 1)) == 25
    assert "after local search" in page.inner_text("#about")


def test_ants_walk_at_the_chosen_speed_and_stop_at_a_pause(opened):
    settings = {"algorithm": "as", "source": "nest", "iterations": 20, "seed": 1}
    page = opened(plots.replay(None, double_bridge(), **settings).html)
    at_frame(page, 1)
    page.fill("#speed", "-4"), page.keyboard.press("[")
    assert page.inner_text("#pace") == "32 s a frame"
    page.click("#play")
    page.wait_for_function("() => drawn.length > 1")  # which takes 0.8 s at this speed
    page.click("#play")
    paused = page.evaluate("() => drawn")
    page.wait_for_timeout(200)
    assert (iteration(page), page.evaluate("() => drawn")) == (1, paused)
    page.click("#play")
    page.wait_for_function(f"() => drawn[0][0] > {paused[0][0]}")
    page.fill("#speed", "5")
    page.wait_for_selector("#caption:has-text('Iteration 20')", timeout=8000)
    page.wait_for_selector("#play:text-is('Play')")


def test_ants_go_round_the_corner_of_a_long_arc(opened):
    graph = acosim.Graph.from_arcs([("a", "b", 1), ("b", "c", 1), ("a", "c", 4)], "c")
    settings = {"source": "a", "starts": "source", "ants": 30, "iterations": 1, "rho": 1e-9}
    page = opened(plots.replay(None, graph, seed=1, **settings).html)
    ants = np.array([ant[:2] for ant in at_frame(page, 1)])
    top = page.locator("#map").bounding_box()["y"]
    on_it = []
    for x, y in ants:
        page.mouse.move(x, top + y)
        on_it.append(details(page).get("arc") == "a → c")
    assert sum(on_it) > 8
    assert np.linalg.svd(ants[on_it] - ants[on_it].mean(axis=0))[1][1] > 100  # not on one line


def test_a_page_without_a_script_is_named_after_its_file(opened, tmp_path):
    aco("draw", sample("germany50.wf"), "--iterations", 1, "--seed", 1, "-o", tmp_path / "a.html")
    assert opened((tmp_path / "a.html").read_text("utf-8")).title() == "germany50.wf: mmas, seed 1"


def test_a_long_run_is_thinned_to_its_size(monkeypatch, tmp_path):
    aco("draw", sample("germany50.wf"), "--iterations", 5000, "-o", tmp_path / "a.html")
    assert 20_000 < (tmp_path / "a.html").stat().st_size < 1_000_000
    monkeypatch.setattr("acosim.plots._replay.MOST_BYTES", 45_000)
    assert len(plots.replay(script("static"), germany(), iterations=300).html) <= 45_000


def test_a_simulation_runs_on_for_its_page(opened):
    sim, twin = (acosim.Simulation(double_bridge(), "as", source="nest", seed=1) for _ in range(2))
    sim.run(10)
    page = opened(plots.replay(sim, iterations=5).html)
    assert iteration(page) == 10
    twin.run(15)
    assert (sim.iteration, sim.pheromones.tolist()) == (15, twin.pheromones.tolist())
    page.locator("#chart").click(position={"x": 70 + (1100 - 86) * 0.7, "y": 40})
    assert iteration(page) == 13
    for options in ({}, {"iterations": 5, "ants": 3}):
        with pytest.raises(acosim.InputError, match="Give it only `iterations`"):
            plots.replay(sim, **options)


def test_a_function_is_a_scenario(opened):
    def closing(sim):
        sim.on_iteration(3, lambda: sim.set_arc_weight("nest", "short", 50))

    options = {"algorithm": "as", "source": "nest", "iterations": 8, "seed": 1}
    page = opened(plots.replay(closing, double_bridge(), **options).html)
    assert page.title().startswith("closing")
    page.keyboard.press("End")
    page.fill("#find", "nest")
    assert details(page)["cost"] == "4"


def test_the_page_states_no_probabilities_where_a_hook_chooses(opened):
    sim = acosim.Simulation(double_bridge(), rule(choose=Restated.choose), source="nest")
    page = opened(plots.replay(sim, iterations=2).html)
    page.fill("#find", "nest")
    assert "own function makes the choices" in page.inner_text("#assumption")
    assert not page.inner_text("#choices")
