"""What every algorithm promises on every kind of problem. A kind joins by a line in `LINES`."""

import copy
import itertools
import math
import pickle
from pathlib import Path

import numpy as np
import pytest

import acosim
from acosim._colony.catalogue import ALGORITHMS
from acosim._problems.kinds import KINDS, problem_for

from cases import DERIVED, TOURS, VARIANTS
from support import germany, grid

THREADS = Path("/proc/self/task")  # on Linux
# Their ants change the pheromones one after another, and so walk on one thread.
IN_TURN = ("acs", "entropy-acs", "eigenant", "ieigenant", "ceas")
A, B = np.random.default_rng(4).integers(-9, 20, (2, 12, 12))


# Each of these checks a solution. It gives the true cost, and the trails in `pheromones`.
def path(graph, found):
    assert (found[0], found[-1], len(set(found))) == ("Koeln", graph.destination, len(found))
    arcs = list(zip(*graph.arcs[:2], strict=True))
    used = [arcs.index(arc) for arc in itertools.pairwise(map(graph.labels.index, found))]
    return graph.arcs[2][used].sum(), {(arc,) for arc in used}


def tour(tsp, found):
    edges = set(itertools.pairwise(found + found[: tsp.closed]))
    return tsp.length(found), edges


def routes(vrp, found):
    return vrp.cost(found), set(itertools.pairwise([*found, 0]))


def assignment(qap, found):
    assert sorted(found) == list(range(len(A)))
    pairs = itertools.product(enumerate(found), repeat=2)
    return sum(A[i, j] * B[x, y] for (i, x), (j, y) in pairs), set(enumerate(found))


def price(x):
    return A[np.arange(len(x)), x].sum()


def by_rows(problem, found):
    return problem.cost(found), set(enumerate(found))  # which checks the constraints


def by_successors(problem, found):
    return problem.cost(found), set(itertools.pairwise([len(found), *found]))


def subset(problem, found):
    return problem.cost(found), {(0, item) for item in found}


LINES = {name: (*line, tour) for name, line in TOURS.items()} | {
    "graph": (germany(), {"source": "Koeln"}, path),
    "routes": (acosim.Vrp.from_matrix(A + 10, [0, *abs(B[0, 1:])], 40), {"candidates": 0}, routes),
    "assignment": (acosim.Qap(A, B), {"local_search": "none"}, assignment),
    "maximised": (acosim.Qap(A, B, maximize=True), {"local_search": "swap"}, assignment),
    "bits": (acosim.Bits(12, price), {}, by_rows),
    "onemax": (acosim.generate("onemax", n=40), {}, by_rows),
    "knapsack": (acosim.Subset(12, None, abs(A[0]), abs(B[:2]), [40, 50]), {}, subset),
    "options": (acosim.Assignment(10, 12, price, True, heuristic=abs(B[:10])), {}, by_rows),
    "order": (acosim.Permutation(12, price, [(5, 1)], "successor"), {}, by_successors),
}


class Own(acosim.Rule):
    def update(self, ants, pheromones):
        pheromones *= 0.9
        self.deposit(ants[:2], self.quality(ants[:2]))


CASES = [
    pytest.param(name, problem, own | extra, judge, id=f"{name}{list(own.values()) or ''}-{line}")
    for name, own in [*VARIANTS, ("own", {})]
    for line, (problem, extra, judge) in LINES.items()
    if name == "own" or ALGORITHMS[name].runs_on(problem_for(problem).kind)
]
each_case = pytest.mark.parametrize(("name", "problem", "settings", "judge"), CASES)


def simulation(name, problem, settings, seed=1, **more):
    return acosim.Simulation(problem, Own if name == "own" else name, seed=seed, **settings, **more)


def state(sim):
    return sim.cost(), sim.solution().tolist(), sim.pheromones.tolist(), sim.statistics


def test_every_kind_has_a_line():
    assert {problem_for(line[0]).kind for line in LINES.values()} == KINDS.keys()


@pytest.mark.parametrize("line", LINES)
def test_an_algorithm_without_a_meaning_refuses_by_name(line):
    problem, settings, _ = LINES[line]
    for name in (n for n, a in ALGORITHMS.items() if not a.runs_on(problem_for(problem).kind)):
        with pytest.raises(acosim.InputError, match=f"{name} runs on .* only"):
            simulation(name, problem, settings)


@each_case
def test_solutions_are_valid_and_costs_true(name, problem, settings, judge):
    sim = simulation(name, problem, settings)
    sim.run(150)
    ants = [] if sim.keeps_all_paths else sim.ants()
    for cost, found in [(sim.cost(), sim.solution().tolist()), *ants]:
        assert cost == pytest.approx(judge(problem, found)[0], rel=1e-12)
    costs = [round(cost, 6) for cost in (sim.cost(), *(cost for cost, _ in ants))]
    assert costs == sorted(costs, reverse=problem_for(problem).maximises)
    assert np.isfinite(sim.pheromones).all()


@each_case
def test_a_deposit_reaches_the_solutions_own_trails(name, problem, settings, judge):
    every_edge = {"candidates": 0} if judge is tour else {}
    sim = simulation(name, problem, settings | every_edge)
    sim.run(150)
    found = sim.solution().tolist()
    if sim.keeps_all_paths or name in DERIVED:
        with pytest.raises(acosim.InputError, match="no meaning for"):
            sim.deposit(found, 1)
        return
    sim.fill_pheromones(1)
    before = sim.pheromones
    sim.deposit(found, 2)
    gains, own = sim.pheromones - before, judge(problem, found)[1]
    assert [gains[trail] for trail in own] == pytest.approx([2] * len(own))
    both_ways = {trail[::-1] for trail in own} if getattr(problem, "symmetric", False) else set()
    assert set(map(tuple, np.argwhere(gains).tolist())) <= own | both_ways


@each_case
def test_noise_of_size_0_changes_no_cost(name, problem, settings, judge):
    sim = simulation(name, problem, settings)
    sim.set_noise("normal", sd=0)
    sim.run(150)
    true = judge(problem, sim.solution().tolist())[0]
    assert [sim.cost(), sim.seen_cost()] == pytest.approx([true, true], rel=1e-12)


@each_case
def test_a_copy_goes_on_alike(name, problem, settings, judge):
    sim = simulation(name, problem, settings)
    sim.run(12)
    twins = [copy.copy(sim), pickle.loads(pickle.dumps(sim))]
    for each in (sim, *twins):
        each.run(12)
    assert state(sim) == state(twins[0]) == state(twins[1])


@each_case
def test_a_seed_replays_on_any_number_of_threads(name, problem, settings, judge):
    # Threads start only after an iteration that took enough steps.
    ants = 800 if judge is tour else 5000
    if name == "mmas" and "source" in settings:  # so many would find every path with any seed
        problem, settings, ants = grid(30), {"source": 899}, 4

    def outcome(seed, threads):
        before = set(THREADS.glob("*"))
        sim = simulation(name, problem, settings, seed, threads=threads, ants=ants)
        sim.run(3)
        if THREADS.exists() and name not in IN_TURN:
            assert len(set(THREADS.glob("*")) - before) == threads - 1
        return state(sim)

    assert outcome(1, 1) == outcome(1, 3) != outcome(2, 1)


@each_case
def test_limits_and_callbacks_are_obeyed(name, problem, settings, judge):
    rule = Own if name == "own" else name
    result = acosim.solve(problem, rule, seed=1, iterations=7, **settings)
    starts = 49 if name == "mmas" and "source" in settings else 1
    assert (result.iterations, result.evaluations) == (7, 7 * starts * result.parameters["ants"])
    assert acosim.solve(problem, rule, seed=1, evaluations=130, **settings).evaluations <= 130
    if math.isfinite(result.cost):
        assert result.cost == pytest.approx(judge(problem, result.solution)[0])

    sim, calls = simulation(name, problem, settings), []
    sim.on_iteration(4, lambda: calls.append(sim.iteration))
    sim.stop_when("iteration", 9)
    assert sim.run() == "rule"
    assert calls == [4, 8]
    sim.stop_when(None)
    assert sim.run(time_limit=0.01) == "limit"
