"""Rules that users write in Python, and the arrays that they and others can set."""

import copy
import importlib
import math
import pickle

import numpy as np
import pytest

import acosim
from acosim import InputError, Simulation
from acosim._sweeps.rules import code_hash
from benchmarks.rules import IN_LUA, AntSystem, Rank

from cases import POINTS, TOURS
from support import aco, germany, grid, sample

PROBLEMS = TOURS | {"graph": (germany(), {"source": "Koeln"})}
TSP = acosim.Tsp.from_coordinates(POINTS)


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize(("name", "rule"), [("as", AntSystem), ("rank", Rank)])
def test_a_restated_rule_leaves_the_built_in_ones_pheromones(kind, name, rule, binding):
    problem, settings = PROBLEMS[kind]
    settings = settings | {"beta": 1, "rho": 0.2, "seed": 3}
    sims = [
        Simulation(problem, each, **settings)
        for each in (name, rule, acosim.read_rules(IN_LUA)[f"my-{name}"])
    ]
    for sim in sims:
        sim.run(25)
    for lua in ("5.1", "5.4"):
        options = settings | {"algorithm": f"my-{name}", "iterations": 25, "lua": lua}
        sims.append(acosim.run_script(IN_LUA, problem, **options).simulation)
    for sim in sims[1:]:
        assert sim.pheromones == pytest.approx(sims[0].pheromones, rel=1e-12, abs=0)
        assert (sim.cost(), sim.steps) == (sims[0].cost(), sims[0].steps)


class Remembering(acosim.Rule):
    name = "remembering"
    parameters = {"ants": 3, "candidates": 4, "bonus": 1.0, "mode": "a"}  # noqa: RUF012

    def start(self, pheromones):
        self.first, self.changes = None, 0
        pheromones[:] = 2

    def on_change(self, pheromones):
        self.changes += 1
        pheromones[:] = self.changes

    def update(self, ants, pheromones):
        self.first = ants[0] if self.first is None else self.first
        self.deposit(self.first, self.parameters["bonus"] * self.random.random())


def test_hooks_parameters_and_kept_ants():
    sim = Simulation(TSP, Remembering, seed=1, bonus=5, candidates=0)
    assert (sim.algorithm, sim.parameters["ants"], sim.pheromone(0, 1)) == ("remembering", 3, 2)
    sim.run(1)
    first = sim.tour().tolist()
    sim.run(5)
    assert (sim.pheromones > 2).sum() == 2 * 30
    assert sim.pheromone(first[-1], first[0]) > 2
    sim.configure(bonus=0)
    sim.set_arc_weight(0, 1, 3)
    sim.run(2)
    assert sim.pheromones.max() == 1
    assert "candidates" not in Simulation(grid(2), Remembering, source=3).parameters


@pytest.mark.parametrize("way", [copy.copy, lambda sim: pickle.loads(pickle.dumps(sim))])
def test_a_rules_own_state_is_copied(way):
    sim = Simulation(TSP, Remembering, seed=1)
    sim.run(3)
    twin, other = way(sim), way(sim)
    other.set_seed(2)
    results = [(each.run(5), each.pheromones.tolist()) for each in (other, twin, sim)]
    assert results[0] != results[1] == results[2]


@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        (
            math.nan,
            InputError,
            r"test_users_rules.py:\d+: in Broken.update, a pheromone became nan",
        ),
        (-1, InputError, "a pheromone became -1"),
        ("x", ValueError, "could not convert"),
    ],
)
def test_an_update_that_fails_changes_nothing_and_the_run_can_go_on(value, error, message):
    class Broken(acosim.Rule):
        parameters = {"broken": True}  # noqa: RUF012

        def update(self, ants, pheromones):
            pheromones *= 0.5
            pheromones[3] = value if self.parameters["broken"] else 1

    sim = Simulation(TSP, Broken, seed=1)
    before = sim.pheromones
    with pytest.raises(error, match=message):
        sim.run(3)
    assert (sim.pheromones == before).all()
    sim.configure(broken=False)
    assert (sim.run(2), sim.iteration) == ("limit", 3)


def test_a_rule_that_cannot_be_used_says_why():
    def rule(**attributes):
        return type("Mine", (Rank,), attributes)

    for algorithm, settings, message in (
        (acosim.Rule, {}, "needs an update method"),
        (Rank(), {}, "not an instance"),
        (Rank, {"rank": 2}, "rank has no meaning for Rank"),
        (Remembering, {"mode": 2}, "mode must be text"),
        (rule(parameters={"seed": 1}), {}, "cannot be called 'seed'"),
        (rule(parameters={"rho": 2}), {}, "rho must be above 0"),
        (rule(parameters={"sizes": [1]}), {}, "default of sizes"),
    ):
        with pytest.raises(InputError, match=message):
            Simulation(TSP, algorithm, **settings)


def test_solve_takes_a_rule_of_either_language():
    built_in = acosim.solve(TSP, "rank", seed=1, ranks=3)
    result = acosim.solve(TSP, Rank, seed=1, ranks=3)
    assert (result.algorithm, result.tour, result.iterations) == (
        "Rank",
        built_in.tour,
        built_in.iterations,
    )
    words = (
        "solve",
        sample("germany50_cities.csv"),
        "--seed",
        1,
        "--set",
        "ranks=3",
        "--evaluations",
        400,
    )
    printed = [
        aco(*words, "--rules", IN_LUA, "--algorithm", name).stdout for name in ("rank", "my-rank")
    ]
    assert printed[0].splitlines()[:2] == printed[1].splitlines()[:2]


# ---- Sweeps ----

RECORDING = (
    "StopWhen('iteration', 9) SetCallback('OnFinish', function() Record{cost = GetCost()} end)"
)
MODULE = """
import acosim
FACTOR = %s
class Mine(acosim.Rule):
    def update(self, ants, pheromones):
        pheromones *= 1 / FACTOR
"""


def test_rules_stand_beside_names_in_a_sweep_whose_rows_replay(file):
    script, grid_ = (
        file("a.lua", RECORDING),
        {"algorithm": ["rank", Rank, "my-rank"], "ranks": [2, 4]},
    )
    rows = acosim.sweep(script, grid_, graph=TSP, rules=IN_LUA, seed=1, jobs=1)
    assert {row["algorithm"] for row in rows} == {"rank", "Rank", "my-rank"}
    for row in rows:
        sim = Simulation(TSP, "rank", seed=row["seed"], ranks=row["ranks"])
        assert (sim.run(9), sim.cost()) == ("limit", row["cost"])


def test_a_sweep_sends_a_rule_that_workers_cannot_import_and_notices_a_change(
    file, tmp_path, monkeypatch
):
    monkeypatch.syspath_prepend(tmp_path)

    def sweep(factor, runs, folder="out"):
        file(f"mine{factor}{runs}.py", MODULE % factor)
        importlib.invalidate_caches()
        rule = importlib.import_module(f"mine{factor}{runs}").Mine
        options = {"graph": TSP, "algorithm": rule, "runs": runs, "jobs": 1}
        return acosim.sweep(file("a.lua", RECORDING), output=tmp_path / folder, **options)

    assert sweep(2, 1) == sweep(2, 2)[:1]
    with pytest.raises(InputError, match="different rules"):
        sweep(3, 2)
    with pytest.raises(acosim.SweepError, match=r"mine01.py:6: ZeroDivisionError"):
        sweep(0, 1, "other")


# ---- Whole arrays ----


@pytest.mark.parametrize("kind", PROBLEMS)
def test_arrays_that_are_set_read_back(kind):
    problem, settings = PROBLEMS[kind]
    sim = Simulation(problem, "as", seed=1, **settings)
    sim.run(3)
    weights, pheromones = sim.weights**1.5, np.sqrt(sim.weights) + (sim.pheromones > 0)
    sim.set_weights(weights)
    sim.set_pheromones(pheromones)
    assert (sim.weights.tolist(), sim.pheromones.tolist()) == (
        weights.tolist(),
        pheromones.tolist(),
    )


@pytest.mark.parametrize("kind", PROBLEMS)
def test_a_heuristic_takes_the_place_of_one_over_the_weight(kind):
    problem, settings = PROBLEMS[kind]

    def run(power, beta):
        sim = Simulation(
            problem,
            "acs",
            seed=1,
            beta=beta,
            **settings | {"candidates": 0} if kind != "graph" else settings,
        )
        if power:
            sim.set_heuristic(np.maximum(sim.weights, 0.5) ** -power)
        twin = copy.copy(sim)
        twin.run(9)
        return twin.pheromones.round(12).tolist()

    assert run(None, 2) == run(2, 1) != run(None, 1)


def test_a_heuristic_may_differ_by_direction_and_follows_arcs_that_come_and_go():
    sim = Simulation(acosim.Tsp.from_coordinates(POINTS[:9]).open(0), "acs", seed=1)
    sim.set_heuristic(np.eye(9, k=1))
    sim.run(3)
    assert {tuple(tour) for _, tour in sim.ants()} == {tuple(range(9))}

    sim = Simulation(grid(3), "as", source=8, seed=1, beta=1)
    sim.set_heuristic(np.isin(sim.problem.arcs[1], [0, 3, 6, 7]) * 1.0)
    sim.remove_arc(1, 2)
    sim.run(3)
    assert {tuple(path) for _, path in sim.ants()} == {(8, 7, 6, 3, 0)}


def test_depositing_evaporating_filling_and_clamping():
    sim = Simulation(grid(2), "eigenant", source=3)
    sim.fill_pheromones(2)
    sim.deposit([3, 1, 0], 6)
    sim.evaporate(0.25)
    sim.deposit([2, 0], -1)
    assert sim.pheromones.tolist() == [6, 1.5, 0.5, 1.5, 6, 1.5]
    sim.clamp_pheromones(1, 5)
    assert sim.pheromones.tolist() == [5, 1.5, 1, 1.5, 5, 1.5]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda sim: sim.set_weights(np.ones(3)), r"shape \(30, 30\), not \(3,\)"),
        (lambda sim: sim.set_weights(np.tri(30)), "the same in both directions"),
        (lambda sim: sim.set_weights(-sim.weights), "weights must be from 0"),
        (lambda sim: sim.set_pheromones(sim.weights * math.nan), "pheromones must be .* not nan"),
        (lambda sim: sim.set_heuristic("x"), "an array of numbers"),
        (lambda sim: sim.deposit([0, 1, 2], -9), "cannot be negative"),
        (lambda sim: sim.deposit([0, 1], math.nan), "the amount must be"),
        (lambda sim: sim.fill_pheromones(-1), "cannot be negative"),
        (lambda sim: sim.evaporate(2), "the rate must be"),
        (lambda sim: Simulation(TSP, "saco").set_heuristic(sim.weights), "no meaning for saco"),
        (lambda sim: Simulation(TSP, "p-aco").evaporate(0.5), "no meaning for p-aco"),
        (lambda sim: Simulation(grid(2)).deposit([1, 0], 1), "no meaning for λ-MMAS"),
        (lambda sim: Simulation(grid(2)).ants(), "no meaning for mmas"),
    ],
)
def test_a_bad_array_or_amount_is_refused_whole(change, message):
    sim = Simulation(TSP, "as")
    before = sim.__getstate__()
    with pytest.raises(InputError, match=message):
        change(sim)
    assert sim.__getstate__() == before


# ---- What a rule sees, and its slips ----


def rule_of(update, **attributes):
    return type("Mine", (acosim.Rule,), {"update": update} | attributes)


@pytest.mark.parametrize(
    ("kind", "count"), [("graph", germany().num_arcs), ("closed", 435), ("asymmetric", 210)]
)
def test_a_rule_sees_each_trail_once(kind, count):
    def update(self, ants, pheromones):
        pheromones[:] = np.arange(count) + 1
        for arcs in ants[:1].arcs:
            pheromones[arcs] += 1000

    problem, settings = PROBLEMS[kind]
    sim = Simulation(problem, rule_of(update), seed=1, **settings or {"candidates": 0})
    sim.run(1)
    values = np.unique(sim.pheromones[sim.pheromones > 0])
    assert sorted(values % 1000) == pytest.approx(range(1, count + 1))
    assert (values > 1000).sum() == len(sim.ants()[0][1]) - (kind == "graph")


def test_with_candidates_the_first_value_is_that_of_all_other_edges():
    def update(self, ants, pheromones):
        assert pheromones.min() > 0
        pheromones[:], pheromones[0] = 2, 1
        self.count = len(pheromones)

    sim = Simulation(TSP, rule_of(update), seed=1, candidates=3)
    sim.run(3)
    own = np.triu(sim.pheromones == 2).sum()
    assert (own + np.triu(sim.pheromones == 1).sum(), own) == (
        435,
        sim._colony.learner.rule.count - 1,
    )


def test_what_a_rule_would_do_in_vain_is_refused():
    sim = Simulation(TSP, rule_of(lambda self, ants, pheromones: pheromones / 2))
    with pytest.raises(InputError, match="in place"):
        sim.run(1)
    sim.set_algorithm(rule_of(lambda *_: sim.evaporate(0.5)))
    with pytest.raises(acosim.BusyError, match="but not the simulation"):
        sim.run(1)
    with pytest.raises(TypeError):
        sim.set_algorithm(type("Other", (Rank,), {"__init__": lambda self, needed: None}))
    assert sim.algorithm == "Mine"


def test_parameters_are_inherited_and_a_rules_changes_to_them_last():
    def update(self, ants, pheromones):
        self.parameters["rho"] /= 2
        pheromones[:] = self.parameters["rho"] + self.parameters["k"]

    sim = Simulation(TSP, type("Mine", (Rank,), {"update": update, "parameters": {"k": 0}}))
    sim.run(2)
    sim.configure(k=1)
    twin = copy.copy(sim)
    twin.run(1)
    assert (twin.pheromone(0, 1), twin.parameters["ranks"]) == (1 + 0.1 / 8, 6)


@pytest.mark.parametrize(
    "named",
    [
        "functools.partial(max, %s)",
        "types.SimpleNamespace(k=%s)",
        "fractions.Fraction(%s, 7)",
        "collections.deque([%s])",
        "numpy.full(9, %s)",
        "functools.cache(lambda: %s)",
        "{'a': {%s}}",
    ],
)
def test_a_rules_hash_follows_whatever_it_names(named):
    def hashed(value):
        module = {"__name__": "mine"}
        imports = "import acosim, collections, fractions, functools, numpy, types"
        exec(f"{imports}\n{MODULE % named % value}", module)
        return code_hash(module["Mine"])

    assert hashed(1) == hashed(1) != hashed(2)


def test_workers_import_what_the_sweeps_own_process_can(file, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    file("beside.py", "def two(): return 2")
    file("uses_beside.py", "import beside" + MODULE.replace("/ FACTOR", "/ beside.two()") % 1)
    importlib.invalidate_caches()
    rule = importlib.import_module("uses_beside").Mine
    assert len(acosim.sweep(file("a.lua", RECORDING), graph=TSP, algorithm=rule, jobs=1)) == 1
