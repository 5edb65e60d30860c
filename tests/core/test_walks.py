"""What every algorithm promises where solutions are walks. test_contract.py has the rest."""

import math
from dataclasses import replace

import numpy as np
import pytest

import acosim
from acosim._colony.algorithm import by_kind
from acosim._colony.catalogue import ALGORITHMS
from acosim._colony.parameters import SHARED
from acosim._problems.paths import Paths

from cases import TOURS, VARIANTS, check, each_case, edges
from support import germany


@each_case
def test_solutions_are_valid_and_costs_true_across_changes(name, problem, settings):
    sim = acosim.Simulation(problem, name, seed=1, **settings)
    sim.run(150)
    check(sim)
    before, edge = sim.cost(), edges(sim)[0]
    sim.set_arc_weight(*edge, sim.arc_weight(*edge) + 1000)
    assert sim.cost() == pytest.approx(before + 1000)
    sim.set_arc_weight(*edges(sim)[-1], 0)
    sim.run(20)
    check(sim)
    sim.set_arc_weight(*edge, math.inf)
    sim.run(1500 if sim.keeps_all_paths else 100)
    check(sim)
    assert edge not in edges(sim)


@pytest.mark.parametrize(("name", "settings"), VARIANTS)
@pytest.mark.parametrize("scale", [0, 1e-200, 1e200])
def test_extreme_weights_leave_pheromones_finite(name, settings, scale):
    matrix = np.random.default_rng(3).integers(0, 5, (6, 6)) * scale
    sim = acosim.Simulation(acosim.Tsp.from_matrix(matrix), name, seed=1, **settings)
    sim.run(400)
    check(sim)


@pytest.mark.parametrize("name", [n for n, a in ALGORITHMS.items() if a.runs_on("graphs")])
def test_dead_ends_are_abandoned_and_zero_weights_taken(name):
    graph = acosim.Graph.from_arcs([("s", "a", 0), ("s", "b", 2), ("b", "t", 3)], "t")
    result = acosim.solve(graph, name, source="s", seed=1)
    assert (result.path, result.cost, result.optimum) == (["s", "b", "t"], 5, 5)


@pytest.mark.parametrize(
    "name", [n for n, a in ALGORITHMS.items() if a.runs_on("graphs") and n != "mmas"]
)
def test_rules_that_divide_by_costs_refuse_negative_weights(name):
    with pytest.raises(acosim.InputError, match="negative weights"):
        acosim.Simulation(acosim.Graph.from_arcs([(1, 0, -1)]), name, source=1)
    sim = acosim.Simulation(acosim.Graph.from_arcs([(1, 0, 1)]), name, source=1)
    with pytest.raises(acosim.InputError, match="negative weights"):
        sim.set_arc_weight(1, 0, -1)
    with pytest.raises(acosim.InputError, match="negative weights"):
        sim.set_weight_schedule(1, [[(1, 0, 1)], [(1, 0, -1)]])


def test_extreme_exponents_and_steps_do_not_overflow():
    tsp = TOURS["closed"][0]
    for name, settings in (
        ("sga", {"step": 1e6}),
        ("as", {"alpha": 100, "beta": 100}),
        ("as", {"rho": 0.5}),
    ):
        sim = acosim.Simulation(tsp, name, seed=1, ants=2, **settings)
        sim.run(5000)
        check(sim)


def test_a_parameters_name_means_one_thing():
    meanings = dict(SHARED)
    for entry in ALGORITHMS.values():
        for name, own in entry.own.items():
            assert meanings.setdefault(name, own) is own, f"{name} in {entry.name}"


@pytest.mark.parametrize("name", ["rho", "alpha", "beta", "q0"])
@pytest.mark.parametrize("on_tour", [False, True])
def test_an_entry_that_omits_a_shared_parameter_is_refused(name, on_tour):
    entry = ALGORITHMS["acs"]
    defaults = by_kind(
        {key: value for key, value in entry.defaults_on(Paths).items() if key != name}
    )
    problem, settings = TOURS["closed"] if on_tour else (germany(), {"source": "Koeln"})
    with pytest.raises(ValueError, match="each shared one"):
        acosim.Simulation(problem, replace(entry, defaults=defaults), **settings)
