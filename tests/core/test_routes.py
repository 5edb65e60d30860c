"""Vehicle routing."""

import collections
import copy
import itertools
import math
import pickle
from importlib.metadata import version

import numpy as np
import pandas as pd
import pytest
import pyvrp
from hypothesis import assume, given
from hypothesis import strategies as st

import acosim
from acosim import InputError, Simulation, Vrp
from benchmarks.routes import PlainAntSystem, for_pyvrp

from exact import SIGNIFICANCE, p_value
from hooked import rule
from support import data

POINTS = [(0, 0), (0, 3), (4, 3), (4, 0), (-5, 0)]
SQUARE = Vrp.from_coordinates(POINTS, [0, 2, 2, 2, 3], 6, labels="Dabcd")


def scattered(n, seed=1, **keywords):
    random = np.random.default_rng(seed)
    demands = np.r_[0, random.integers(1, 10, n)]
    return Vrp.from_coordinates(random.uniform(0, 100, (n + 1, 2)), demands, 30, **keywords)


@st.composite
def problems(draw, most=12):
    """With whole numbers, as PyVRP needs. The distances need not be those of any plane."""
    n, random = draw(st.integers(1, most)), np.random.default_rng(draw(st.integers(0, 10**6)))
    distances = random.integers(0, 40, (n + 1, n + 1))
    if draw(st.booleans()):
        distances = np.minimum(distances, distances.T)
    hours = {}
    if draw(st.booleans()):
        ready = np.r_[5, random.integers(0, 90, n)]
        due = np.r_[190, np.maximum(ready[1:] + random.integers(0, 40, n), 5 + distances[0, 1:])]
        hours = {"windows": np.c_[ready, due], "service_times": np.r_[0, random.integers(0, 9, n)]}
    demands = np.r_[0, random.integers(0, 10, n)]
    return Vrp.from_matrix(distances, demands, draw(st.sampled_from([9, 20, 99])), **hours)


SETTINGS = st.fixed_dictionaries(
    {
        "algorithm": st.sampled_from(["mmas", "as", "acs", "sga"]),
        "local_search": st.sampled_from(["none", "cross"]),
        "heuristic": st.sampled_from(["weight", "savings"]),
        "candidates": st.sampled_from([0, 2]),
        "focus": st.sampled_from([0, 2]),
    }
)


@pytest.mark.skipif(not version("pyvrp").startswith("0.14."), reason="for PyVRP 0.14")
@given(problems(), SETTINGS, st.randoms())
def test_pyvrp_agrees_on_cost_and_feasibility(vrp, settings, random):
    def verdict(routes):
        solution = pyvrp.Solution(theirs, [[customer - 1 for customer in r] for r in routes])
        return solution.distance() if solution.is_feasible() else None

    theirs, sim = for_pyvrp(vrp), Simulation(vrp, ants=3, seed=1, **settings)
    sim.run(5)
    assert len(sim.ants()) == 3
    assert verdict(sim.routes()) == sim.cost() == vrp.cost(sim.routes())
    assert all(vrp.cost(walk) == cost for cost, walk in sim.ants())

    order = random.sample(range(1, len(vrp.labels)), len(vrp.labels) - 1)
    any_routes = [order[i : i + 2] for i in range(0, len(order), 2)]
    if (cost := verdict(any_routes)) is None:
        with pytest.raises(InputError, match=r"capacity is|due by"):
            vrp.cost(any_routes)
    else:
        assert vrp.cost(any_routes) == cost


@given(problems(most=5))
def test_the_default_finds_the_optimum_of_a_small_problem(vrp):
    def cost(walk):
        try:
            return vrp.cost(walk)
        except InputError:
            return math.inf

    customers = range(1, len(vrp.labels))
    walks = (
        [
            place
            for customer, cut in zip(order, cuts, strict=True)
            for place in [0] * cut + [customer]
        ]
        for order in itertools.permutations(customers)
        for cuts in itertools.product((0, 1), repeat=len(customers))
    )
    assume(vrp.places.symmetric)
    found = acosim.solve(vrp, focus=0, alpha=0, beta=0, iterations=200, seed=1)
    assert found.cost == min(map(cost, walks))


def test_the_ants_have_their_exact_distribution():
    windows = [(1, 30), (0, 9), (0, 14), (6, 20), (0, 17)]
    vrp = Vrp.from_coordinates(POINTS, [0, 2, 2, 2, 3], 6, windows=windows, service_times=1)

    def walks(walk, load, time, eta):
        at, options = walk[-1], {0: (0, 1)} if walk[-1] else {}
        left = set(range(1, 5)) - {*walk}
        for c in left:
            start = max(time + math.dist(POINTS[at], POINTS[c]), windows[c][0])
            if load + vrp.demands[c] <= 6 and start <= windows[c][1]:
                options[c] = load + vrp.demands[c], start + 1
        if not left:
            return {walk: 1}
        found, total = collections.Counter(), sum(eta(at, c) for c in options)
        for c, state in options.items():
            for whole, odds in walks((*walk, c), *state, eta).items():
                found[whole] += odds * eta(at, c) / total
        return found

    def fit(eta, **settings):
        sim = Simulation(vrp, "as", ants=6000, seed=1, **settings)
        sim.run(1)
        seen = collections.Counter(tuple(walk) for _, walk in sim.ants())
        return p_value(seen, walks((0,), 0, 1, eta))

    def nearness(i, j):
        return 1 / math.dist(POINTS[i], POINTS[j])

    def savings(i, j):
        saved = 1 / nearness(i, 0) + 1 / nearness(0, j) - 1 / nearness(i, j) if i and j else 0
        return max(saved, 0.02)

    assert fit(nearness, beta=1) > SIGNIFICANCE > fit(nearness, beta=1.5)
    assert fit(savings, beta=1, heuristic="savings") > SIGNIFICANCE


def test_local_search_shortens_every_ant():
    vrp = scattered(60)
    plain, searched = (Simulation(vrp, "as", local_search=s, seed=1) for s in ("none", "cross"))
    for sim in (plain, searched):
        sim.run(1)
    best = acosim.solve(vrp, iterations=300, seed=1).cost
    assert searched.ants()[-1][0] < 1.12 * best < 1.12 * plain.cost() / 1.2


def test_the_limit_on_vehicles_is_kept():
    """Two routes would be shorter, as the customers lie far apart by road."""
    distances = np.full((5, 5), 50.0)
    distances[0] = distances[:, 0] = 1
    free, bound = (Vrp.from_matrix(distances, [0, 1, 1, 1, 1], 3, vehicles=v) for v in (None, 2))
    assert [len(acosim.solve(vrp, iterations=5, seed=1).routes) for vrp in (free, bound)] == [4, 2]
    with pytest.raises(InputError, match="3 routes, but only 2 vehicles"):
        bound.cost([[1], [2], [3, 4]])


def test_decimal_demands_fit_as_they_do_on_paper():
    vrp = Vrp.from_coordinates([(0, 0), (9, 0), (9, 1)], [0, 0.1, 0.2], 0.3)
    assert len(acosim.solve(vrp, iterations=5).routes) == 1


def test_a_users_restated_ant_system_gives_the_mean_of_a_plain_program():
    """That program gave 41086 ± 165."""
    vrp = acosim.read(data("routes/X-n101-k25.vrp"), unrounded=True)
    costs = [acosim.solve(vrp, PlainAntSystem, iterations=100, seed=s).cost for s in range(30)]
    assert abs(np.mean(costs) - 41086) < 3 * math.hypot(165, np.std(costs) / 30**0.5)


# ---- Changes ----


def test_a_demand_changes_in_mid_run():
    sim, heard = Simulation(SQUARE, seed=1), []
    sim.on_change(lambda: heard.append(sim.demand("b")))
    sim.run(20)
    assert (sim.cost(), sorted(map(sorted, sim.routes()))) == (24, [["a", "b", "c"], ["d"]])
    sim.set_demand("b", 4)
    assert (sim.cost(), sim.routes()) == (math.inf, [])
    with pytest.raises(InputError, match="has a demand of 8"):
        sim.offer([["a", "b", "c"], ["d"]])
    for each in (copy.copy(sim), pickle.loads(pickle.dumps(sim)), sim):
        each.run(20)
        assert (each.cost(), each.demand("b"), each.problem.demands[2]) == pytest.approx(
            (20 + 34**0.5, 4, 4)
        )
    assert acosim.solve(sim.problem, seed=1).cost > 25 > acosim.solve(SQUARE, seed=1).cost
    assert heard == [4]
    for customer, demand, message in [("D", 1, "the depot"), ("a", 7, "from 0 to 6")]:
        with pytest.raises(InputError, match=message):
            sim.set_demand(customer, demand)


@pytest.mark.parametrize("heuristic", ["weight", "savings"])
@pytest.mark.parametrize("environment", ["weights", "cities", "relabel", None])
def test_costs_stay_true_and_a_copy_alike_as_the_distances_change(environment, heuristic):
    vrp, random = scattered(40), np.random.default_rng(2)
    sim = Simulation(vrp, candidates=5, heuristic=heuristic, seed=1)
    sim.set_environment(environment, magnitude=0.3, period=24)
    for _ in range(6):
        sim.run(4)
        weights, walk = sim.weights, sim.solution().tolist()
        assert sim.cost() == pytest.approx(weights[walk, np.roll(walk, -1)].sum())
        sim.set_arc_weight(*walk[1:3], random.choice([0, 500, math.inf]) if walk[2] else 300)
        sim.set_arc_weight(0, random.integers(1, 41), 7)
        sim.move_city(random.integers(1, 41), *random.uniform(0, 100, 2))
        twin = pickle.loads(pickle.dumps(sim))
        for each in (sim, twin):
            each.run(3)
        assert sim.ants() == twin.ants()


def test_a_customer_who_comes_near_becomes_a_candidate():
    line = Vrp.from_coordinates([(-50, 0), *((x, 0) for x in range(9))], [0] + [1] * 9, 99)
    sim = Simulation(line, "as", candidates=2, seed=1)
    with pytest.raises(InputError, match="no trail of its own"):
        sim.set_pheromone(1, 9, 1)
    sim.set_arc_weight(1, 9, 0.1)
    sim.run(1)
    sim.set_pheromone(1, 9, 1)
    assert sim.pheromone(1, 9) == 1 != sim.pheromone(9, 1)
    with pytest.raises(InputError, match="make candidates 0"):
        sim.set_pheromones(sim.pheromones)


def test_a_customer_without_a_way_leaves_no_solution_until_it_has_one_again():
    sim = Simulation(SQUARE, seed=1)
    sim.run(3)
    sim.set_arc_weight("D", "d", math.inf)
    sim.run(3)
    assert (sim.cost(), sim.ants()) == (math.inf, [])
    sim.set_arc_weight("D", "d", 6)
    sim.run(3)
    assert sim.cost() == 26


def test_a_script_reads_routes_and_changes_demands(lua):
    source = """SetCallback("OnIteration", 20, function()
            print(#GetRoutes(), #GetSolution(), #GetBest().vertices, GetDemand(2), GetCost())
            Deposit(GetBest(), 1)
            SetDemand(2, 6)
        end)
        SetCallback("OnFinish", function() print(pcall(GetTour)) end)"""
    *rows, refusal = lua(source, SQUARE, iterations=40).splitlines()
    assert [float(word) for row in rows for word in row.split()] == pytest.approx(
        [2, 6, 6, 2, 24, 3, 7, 7, 6, 26 + 34**0.5]
    )
    assert "a tour has no meaning" in refusal


# ---- Input ----


def test_a_script_gives_routes_in_either_form(lua):
    source = """DefineAlgorithm("fixed", {
            base = "as",
            improve = function() return { { 1, 3, 2 }, { 4 } } end,
        })
        SetAlgorithm("fixed")
        SetCallback("OnFinish", function()
            print(table.concat(GetSolution(), ""))
            FillPheromones(1)
            Deposit(GetRoutes(), 1)
            print(GetPheromoneValue(2, 0) == 2, Offer({ { 1, 2, 3 }, { 4 } }))
        end)"""
    assert lua(source, SQUARE, iterations=1).split() == ["013204", "true", "true"]


def test_a_deposit_takes_routes_but_not_one_route_without_its_depot():
    sim = Simulation(SQUARE, "as")
    sim.set_pheromones(np.zeros((5, 5)))
    sim.deposit([["a", "c"]], 1)
    assert np.argwhere(sim.pheromones).tolist() == [[0, 1], [1, 3], [3, 0]]
    with pytest.raises(InputError, match="needs a list of routes"):
        sim.deposit(["a", "c"], 1)


def test_a_hook_sees_the_savings_themselves():
    seen = {}

    def choose(self, ant, options, pheromones, heuristics):
        seen.update(
            {(ant.vertices[-1], c): eta for c, eta in zip(options, heuristics, strict=True)}
        )
        return options[-1]

    Simulation(SQUARE, rule(choose=choose), heuristic="savings", ants=1).run(1)
    assert seen[4, 1] == pytest.approx(5 + 3 - 34**0.5)


def test_demands_that_name_the_places_in_another_order_are_refused():
    demands = pd.Series([0, 2, 1], index=list("Dba"))
    with pytest.raises(InputError, match="another order"):
        Vrp.from_coordinates(POINTS[:3], demands, 5, labels="Dab")


def test_hooks_and_offers_take_routes_in_either_form():
    routes = [["c", "b", "a"], ["d"]]
    assert acosim.solve(SQUARE, initial=routes, iterations=0).routes == routes
    assert acosim.solve(SQUARE, initial=list("cbaDdD"), iterations=0).solution == list("DcbaDd")
    for result in ([[1], [2, 3], [4]], np.array([0, 1, 0, 2, 3, 0, 4])):
        found = acosim.solve(SQUARE, rule(improve=lambda *_, r=result: r), iterations=1)
        assert found.routes == [["a"], ["b", "c"], ["d"]]


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([["a", "b"], ["b", "d"]], "customer 'b' 2 times, and customer 'c' not at all"),
        ([["a", "b"], ["c", "d", "e"]], "no vertex is called 'e'"),
        ([["a"], ["b", "c", "d"]], "begins with 'b' has a demand of 7, but the capacity is 6"),
        ("abcd", "must be a list"),
    ],
)
def test_wrong_routes_are_refused_with_their_cause(routes, message):
    for use in (SQUARE.cost, Simulation(SQUARE).offer):
        with pytest.raises(InputError, match=message):
            use(routes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demands": [0, 2, 7, 2, 3]}, "customer 2 cannot be served.*capacity is 6"),
        ({"demands": [1, 2, 2, 2, 3]}, "0 for the depot"),
        ({"demands": [2, 2, 2, 3]}, r"shape \(5,\), with the depot first"),
        ({"demands": [0, 2, -2, 2, 3]}, "the place 2 has -2"),
        ({"demands": [0, 2, np.nan, 2, 3]}, "the place 2 has nan"),
        ({"capacity": 0}, "above 0"),
        ({"vehicles": 1}, "1 vehicle of capacity 6 cannot serve a total demand of 9"),
        (
            {"windows": [(0, 99)] * 4 + [(0, 4)]},
            "customer 4 cannot be served.*at 5, but is due by 4",
        ),
        ({"windows": [(0, 9)] * 5}, "customer 2 cannot be served.*the depot"),
        ({"windows": [(0, 99)] * 4 + [(9, 8)]}, "window of 4 ends before it begins"),
        ({"service_times": 3}, "no effect without windows"),
        ({"points": POINTS[:1], "demands": [0]}, "must be a customer"),
    ],
)
def test_a_problem_without_a_solution_is_refused(changes, message):
    given = {"points": POINTS, "demands": [0, 2, 2, 2, 3], "capacity": 6} | changes
    with pytest.raises(InputError, match=message):
        Vrp.from_coordinates(**given)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Simulation(SQUARE, local_search="2-opt"), "must be .*cross"),
        (lambda: Simulation(SQUARE, heuristic="goal"), "must be .*savings"),
        (lambda: Simulation(SQUARE).tour(), "a tour has no meaning"),
        (lambda: Simulation(SQUARE.places).routes(), "routes have no meaning"),
        (lambda: Simulation(SQUARE.places).set_demand("a", 1), "has no demands"),
        (lambda: Simulation(SQUARE.places).demand("a"), "only the customers"),
    ],
)
def test_what_has_no_meaning_is_refused(action, message):
    with pytest.raises(InputError, match=message):
        action()
