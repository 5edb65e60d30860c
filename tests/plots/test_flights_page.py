"""Ants in flight on the replay page, against those of the simulation."""

import numpy as np
import pytest
from plots.page import at_frame

import acosim
from acosim import plots
from acosim._colony.simulation import colony_of

DARK, GREEN = "#2b1a0e", "#009e73"
PLACES = {"s": 0, "m": 0.25, "t": 1}


def colony(interval, iterations):
    """On a level road, whose two parts take times that are not in proportion to their lengths."""
    graph = acosim.Graph.from_arcs([("s", "m", 10.3), ("m", "t", 7.1)], "t")
    graph.positions.update({name: (x, 0) for name, x in PLACES.items()})
    sim = acosim.Simulation(graph, "ceas", source="s", interval=interval, elite=False, seed=1)
    sim.run(iterations)
    return sim


def true_ants(sim):
    """The place on the road and the colour of each."""
    places = [PLACES[label] for label in sim.problem.labels]
    return sorted(
        (places[to] + (places[start] - places[to]) * left / takes, GREEN if returning else DARK)
        for _, start, to, takes, left, returning in colony_of(sim).core.flights()
    )


def on_road(page, drawn):
    width = page.locator("#map").bounding_box()["width"]
    return sorted(((x - 35) / (width - 70), colour) for x, _, colour in drawn)


def check(seen, expected):
    assert [colour for _, colour in seen] == [colour for _, colour in expected]
    assert [x for x, _ in seen] == pytest.approx([x for x, _ in expected], abs=1e-4)


def test_each_ant_is_at_its_true_place_in_the_colour_of_its_direction(opened):
    page = opened(plots.replay(colony(2, 0), iterations=30).html)
    assert page.inner_text("#about") == "No ant is in flight at time 0."
    for frame in (3, 30):
        drawn = at_frame(page, frame)
        check(on_road(page, drawn), true_ants(colony(2, frame)))
    assert page.inner_text("#about").startswith("These are the 17 real ants in flight at time 60.")
    out, back = ({round(y) for _, y, c in drawn if c == colour} for colour in (DARK, GREEN))
    assert out.pop() - back.pop() == 8  # each keeps to its right


def test_the_ants_move_through_their_true_places_as_it_plays(opened):
    page = opened(plots.replay(colony(2, 30), iterations=3).html)
    before = on_road(page, at_frame(page, 1))
    page.fill("#speed", "-2"), page.click("#play")
    page.wait_for_timeout(1600)
    page.click("#play")
    assert page.input_value("#scrubber") == "1"
    seen = on_road(page, page.evaluate("() => drawn"))
    passed = seen[0][0] / 0.25 * 10.3 if seen[0][1] == DARK else seen[1][0] / 0.25 * 10.3
    assert seen != before
    assert 0.3 < passed < 2  # by the ant that has set out since the frame

    ages = passed + 2 * np.arange(18)  # some have turned a corner since the frame
    places = np.interp(ages, [0, 10.3, 17.4, 24.5, 34.8], [0, 0.25, 1, 0.25, 0])
    expected = [(x, GREEN if age > 17.4 else DARK) for x, age in zip(places, ages, strict=True)]
    check(seen, sorted(expected[: np.count_nonzero(ages < 34.8)]))


def test_of_too_many_ants_the_same_ones_are_shown_in_every_frame(opened):
    page = opened(plots.replay(colony(0.07, 600), iterations=1).html)
    first, second = (on_road(page, at_frame(page, frame)) for frame in (1, 0))
    assert 100 < len(first) <= 200
    assert f"only {len(second)} of the 497 real ants" in page.inner_text("#about")
    moved = np.abs(np.subtract.outer(*([x for x, c in f if c == DARK] for f in (first, second))))
    assert np.isclose(moved, 0.25 * 0.07 / 10.3, atol=1e-5).sum() > 30


def test_the_page_says_when_its_frames_are_too_far_apart(opened):
    for every, jumps in ((2, False), (20, True)):
        page = opened(plots.replay(colony(2, 40), iterations=40, every=every).html)
        assert ("so they jump" in page.inner_text("#about")) == jumps
