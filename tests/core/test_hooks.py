"""`base`, `choose` and `improve` in users' algorithms."""

import collections
import copy
import traceback

import numpy as np
import pytest
from scipy import stats

import acosim
from acosim import InputError, Simulation
from acosim._colony.catalogue import ALGORITHMS
from acosim._problems.kinds import KINDS, problem_for

from cases import DERIVED
from hooked import IN_LUA, SMALL, Restated, as_kept, rule, two_opt
from support import germany

MATRIX = np.random.default_rng(5).integers(1, 99, (16, 16))
MATRIX = MATRIX + MATRIX.T
CITIES = acosim.Tsp.from_matrix(MATRIX)
each_kind = pytest.mark.parametrize("kind", SMALL)
each_base = pytest.mark.parametrize(
    ("base", "kind"),
    [
        (name, kind)
        for kind, (problem, _) in SMALL.items()
        for name, algorithm in ALGORITHMS.items()
        if algorithm.runs_on(problem_for(problem).kind) and (name, kind) != ("mmas", "path")
    ],
)


@pytest.fixture
def in_lua(file):
    return acosim.read_rules(file("hooks.lua", IN_LUA))


def small(kind, algorithm, **settings):
    problem, needed = SMALL[kind]
    return Simulation(problem, algorithm, **{"seed": 1} | needed | settings)


def state(sim):
    return sim.ants(), sim.cost(), sim.pheromones.tolist()


def test_every_kind_has_a_small_problem():
    assert {problem_for(problem).kind for problem, _ in SMALL.values()} == KINDS.keys()


# ---- base ----


@each_base
def test_a_base_alone_makes_the_built_in_run(base, kind):
    ours, theirs = small(kind, rule(base)), small(kind, base)
    for sim in (ours, theirs):
        sim.run(30)
    assert (state(ours), ours.parameters) == (state(theirs), theirs.parameters)


def test_a_base_alone_keeps_the_defaults_for_large_tours():
    large = acosim.generate("cities", n=1600, seed=1)
    ours, theirs = (
        acosim.solve(large, each, iterations=3, seed=1) for each in (rule("mmas"), "mmas")
    )
    assert (ours.cost, ours.parameters) == (theirs.cost, theirs.parameters)


def test_an_update_takes_the_place_of_the_bases_and_leaves_its_walk():
    sim = Simulation(CITIES, rule("acs", update=lambda *_: None), candidates=0, seed=1)
    sim.fill_pheromones(1)
    sim.run(1)
    assert sim.pheromones.max() == 1  # nothing was deposited
    assert sim.pheromones[sim.pheromones > 0].min() < 0.9  # the ants wore their edges down


def test_the_bases_update_stays_beside_other_hooks():
    started = []
    ours = Simulation(CITIES, rule(start=lambda _, tau: started.append(1)), seed=1)
    theirs = Simulation(CITIES, "as", seed=1)
    for sim in (ours, theirs):
        sim.run(5)
    assert started == [1]
    assert ours.pheromones == pytest.approx(theirs.pheromones)


def test_a_rule_changes_the_defaults_of_its_base_and_adds_parameters():
    sim = Simulation(CITIES, rule("acs", parameters={"xi": 0.3, "mood": 2}), ants=3)
    assert [sim.parameters[name] for name in ("xi", "mood", "ants", "q0")] == [0.3, 2, 3, 0.9]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Simulation(germany(), rule("mmas"), source="Koeln"), "λ-MMAS and takes no hooks"),
        (lambda: Simulation(CITIES, rule("ass")), "'ass' is no built-in algorithm"),
        (
            lambda: Simulation(CITIES, rule(parameters={"q0": 0.5})),
            "q0 has no meaning for the base",
        ),
        (lambda: Simulation(germany(), rule("entropy-acs"), source="Koeln"), "mine runs on"),
        *(
            (lambda base=base: Simulation(CITIES, rule(base, update=print)), "computes its pherom")
            for base in DERIVED
        ),
    ],
)
def test_a_base_that_cannot_serve_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize("base", [None, 2.5, "my own text"])
def test_a_rule_without_a_base_keeps_the_three_names_for_itself(base):
    def never(*_):
        raise AssertionError

    with pytest.warns(acosim.InputWarning, match="does not use .*choose or improve of mine"):
        sim = Simulation(CITIES, rule(base, update=lambda *_: None, choose=never, improve=never))
    sim.run(2)
    assert len(sim.ants()) == 20


# ---- choose ----


def first_solutions(kind, algorithm, beta):
    """Under pheromones that some iterations have made uneven."""
    teacher, ants = small(kind, "as", ants=3, rho=0.2), 2500
    teacher.run(3)
    powers = {"alpha": 1.5} | ({"beta": beta} if "beta" in teacher.parameters else {})
    sim = small(kind, algorithm, ants=ants, seed=2, **powers)
    sim.set_pheromones(teacher.pheromones)
    sim.run(1)
    seen = collections.Counter(tuple(solution) for _, solution in sim.ants())
    return seen + collections.Counter(stuck=ants - seen.total())


def likeness(first, second):
    """The p-value of two samples, with their rare outcomes pooled."""
    common = [key for key, count in (first + second).items() if count >= 20]
    table = [[sample[key] for key in common] for sample in (first, second)]
    rest = [sample.total() - sum(row) for sample, row in zip((first, second), table, strict=True)]
    return stats.chi2_contingency(np.c_[table, rest] if any(rest) else table).pvalue


# A built-in ant places the facilities in a random order, and one with `choose` in their own.
@pytest.mark.parametrize("kind", [kind for kind in SMALL if kind != "qap"])
@pytest.mark.parametrize("language", ["Python", "Lua"])
def test_the_restated_choice_has_the_built_in_distribution(kind, language, in_lua):
    restated = Restated if language == "Python" else in_lua["restated"]
    assert likeness(first_solutions(kind, "as", 2), first_solutions(kind, restated, 2)) > 1e-3


@pytest.mark.parametrize("kind", ["tour", "path", "bits", "order"])
def test_that_test_notices_another_beta(kind):
    assert likeness(first_solutions(kind, "as", 2), first_solutions(kind, Restated, 1)) < 1e-6


def test_choose_gets_the_ant_and_the_values_that_the_simulation_shows():
    steps = []

    def choose(self, ant, options, pheromones, heuristics):
        steps.append((ant.number, ant.vertices.tolist(), options.copy(), pheromones, heuristics))
        chosen, options[:] = options[-1], 0  # its arrays are its own
        return chosen

    sim = Simulation(CITIES, rule(choose=choose), ants=3, candidates=0, seed=1)
    sim.run(2)
    shown, _ = sim.pheromones, steps.clear()
    sim.run(1)
    assert [number for number, *_ in steps] == [0] * 15 + [1] * 15 + [2] * 15
    for _, so_far, options, pheromones, heuristics in steps:
        assert sorted([*so_far, *options]) == list(range(16))
        assert pheromones == pytest.approx(shown[so_far[-1], options])
        assert heuristics == pytest.approx(1 / MATRIX[so_far[-1], options])
    tours = [[*so_far, *options] for _, so_far, options, *_ in steps[14::15]]
    assert sorted(tours) == sorted(tour for _, tour in sim.ants())


@each_base
def test_every_base_lets_choose_decide(base, kind):
    def choose(self, ant, options, pheromones, heuristics):
        taken.append(int(max(options)))
        return max(options)

    taken = []
    settings = {"explorers": 0, "explorer_share": 0} if base == "ceas" else {}
    sim = small(kind, rule(base, choose=choose), ants=1, **settings)
    if "local_search" in sim.parameters:
        sim.set_algorithm(rule(base, choose=choose), **sim.parameters | {"local_search": "none"})
    sim.run(1)
    assert taken
    for _, solution in sim.ants():
        left = iter(sorted(solution, reverse=True) if kind == "subset" else solution)
        assert all(choice in left for choice in taken)  # in that order


@pytest.mark.parametrize("result", [None, 99, -1, 0.5, True, "1", [1], np.nan])
def test_a_choice_that_is_no_option_is_refused(result):
    sim = Simulation(CITIES, rule(choose=lambda *_: result))
    with pytest.raises(
        InputError, match=r"test_hooks.py:\d+: in mine.choose, .* one of the options"
    ):
        sim.run(1)


# ---- improve ----


@pytest.mark.parametrize("language", ["Python", "Lua"])
def test_a_two_opt_gives_the_tours_and_costs_that_it_gives_outside(language, in_lua):
    in_python = rule(improve=lambda _, tour: two_opt(tour, MATRIX))
    ours = Simulation(CITIES, in_python if language == "Python" else in_lua["two-opt"], seed=3)
    plain = Simulation(CITIES, "as", seed=3)
    for sim in (ours, plain):
        sim.run(1)
    outside = [two_opt(tour, MATRIX) for _, tour in plain.ants()]
    assert sorted(ours.ants()) == sorted((CITIES.length(tour), tour) for tour in outside)
    assert ours.cost() == min(map(CITIES.length, outside)) < plain.cost()


@each_base
def test_an_improved_solution_counts_as_the_ants(base, kind):
    """All ants hand in a solution that is not the best, so the colony can know no other."""
    problem, _ = SMALL[kind]
    source = small(kind, "as", ants=300, alpha=0)
    source.run(1)
    cost, worst = source.ants()[-1]
    indices = [problem.labels.index(each) for each in worst] if kind == "path" else worst
    sim = small(kind, rule(base, improve=lambda *_: indices))
    sim.run(20)
    assert (sim.cost(), sim.solution().tolist()) == (cost, as_kept(kind, worst))
    assert all(ant == (cost, worst) for ant in sim.ants())


def test_the_deposit_follows_the_improved_tour():
    sim = Simulation(CITIES, rule(improve=lambda *_: range(16)), candidates=0, seed=1)
    sim.run(60)
    strong = np.argwhere(sim.pheromones > sim.pheromones.max() / 100)
    assert sorted(abs(strong[:, 0] - strong[:, 1])) == [1] * 30 + [15] * 2


def test_improve_takes_the_place_of_the_bases_local_search_unless_that_is_asked_for():
    seen = []
    mine = rule("mmas", improve=lambda _, tour: seen.append(CITIES.length(tour)) or tour)
    assert Simulation(CITIES, mine).parameters["local_search"] == "none"
    ours, theirs = (Simulation(CITIES, a, local_search="2-opt", seed=1) for a in (mine, "mmas"))
    for sim in (ours, theirs):
        sim.run(1)
    assert sorted(seen) == [cost for cost, _ in theirs.ants()]


@pytest.mark.parametrize("hooks", [{"improve": lambda _, t: t[::-1]}, {"choose": Restated.choose}])
def test_hooks_work_on_a_large_tour(hooks):
    large = acosim.generate("cities", n=1600, seed=1)
    result = acosim.solve(large, rule("mmas", **hooks), iterations=3, ants=2, seed=1)
    assert result.cost == pytest.approx(large.length(result.tour))


@pytest.mark.parametrize(
    ("kind", "result", "message"),
    [
        ("tour", None, "must be a list, not None"),
        ("tour", [0, 1, 2, 3, 4], "city 5 not at all"),
        ("tour", [0, 1, 2, 3, 4, 4], "city 4 2 times, and city 5 not at all"),
        ("tour", [0, 1, 2, 3, 4, 6], "from 0 to 5"),
        ("tour", [0, 1, 2, 3, 4, 4.5], "whole number"),
        ("tour", [[0, 1, 2, 3, 4, 5]], "whole number"),
        ("open tour", [0, 1, 2, 3, 5, 4], "must start at 2"),
        ("path", [5, 0], "no arc from 5 to 0"),
        ("path", [5, 1], "must lead from 5 to 0"),
        ("path", [], "must lead from 5 to 0"),
        ("path", [5, 1, 5, 1, 0], "visits 5 2 times"),
        ("qap", [0, 1, 2, 2], "location 2 more than once"),
        ("bits", [0, 1, 2, 0, 0], "from 0 to 1"),
        ("subset", range(6), "capacit"),
        ("assignment", [1, 0, 2], "allowed rules out 1"),
        ("order", [0, 1, 2, 3, 4], "before"),
    ],
)
def test_what_improve_returns_is_checked(kind, result, message):
    sim = small(kind, rule(improve=lambda *_: result))
    with pytest.raises(InputError, match=rf"test_hooks.py:\d+: in mine.improve, .*{message}"):
        sim.run(1)


def test_an_improved_solution_is_costed_with_noise_or_the_cost_function():
    noisy, costed = (Simulation(CITIES, rule(improve=lambda _, t: np.sort(t))) for _ in range(2))
    noisy.set_noise("uniform", low=1, high=2)
    costed.set_cost_function(lambda tour: 100 + tour[3])
    for sim in (noisy, costed):
        sim.run(2)
    assert 2 < noisy.seen_cost() / CITIES.length(range(16)) < 3
    assert costed.cost() == 103


# ---- Both ----


@pytest.mark.parametrize("hook", ["choose", "improve"])
@each_kind
def test_an_error_shows_its_line_and_leaves_the_simulation_usable(kind, hook):
    calls = []

    def now_and_then(self, *arguments):
        calls.append(1)
        1 / (len(calls) - 30)
        return arguments[0] if hook == "improve" else Restated.choose(self, *arguments)

    sim = small(kind, rule(**{hook: now_and_then}))
    with pytest.raises(ZeroDivisionError) as caught:
        sim.run(5)
    assert traceback.extract_tb(caught.tb)[-1].line == "1 / (len(calls) - 30)"
    assert len(calls) == 30
    sim.run(3)
    assert sim.cost() < np.inf


def test_a_hook_may_read_the_simulation_but_not_change_it():
    def improve(self, tour):
        lengths.append((sim.arc_weight(0, 1), self.best.costs.tolist()))
        with pytest.raises(acosim.AcoError, match=r"improve .* not change"):
            sim.set_arc_weight(0, 1, 5)
        with pytest.raises(acosim.AcoError, match=r"improve .* not change"):
            self.offer(tour)
        return tour

    lengths, sim = [], Simulation(CITIES, rule(improve=improve), ants=1, seed=1)
    sim.run(1)
    first = sim.cost()
    sim.run(1)
    assert lengths == [(MATRIX[0, 1], []), (MATRIX[0, 1], [first])]


@each_kind
def test_a_copy_and_more_threads_make_the_same_run(kind):
    sim, threaded = small(kind, Restated, ants=5), small(kind, Restated, ants=5, threads=2)
    sim.run(4)
    twin = copy.copy(sim)
    for each, iterations in ((sim, 4), (twin, 4), (threaded, 8)):
        each.run(iterations)
    assert state(sim) == state(twin) == state(threaded)


def test_a_time_limit_ends_an_iteration_of_slow_hooks():
    calls = []
    sim = Simulation(CITIES, rule(improve=lambda _, t: calls.append(1) or two_opt(t, MATRIX)))
    sim.configure(ants=100_000)
    sim.run(time_limit=0.05)
    assert 0 < len(calls) < 50_000


def test_the_defaults_on_a_large_tour_follow_the_hooks():
    large = acosim.generate("cities", n=1600, seed=1)

    def defaults(**hooks):
        found = Simulation(large, rule("mmas", **hooks)).parameters
        return found["local_search"], found["focus"]

    assert defaults(on_change=lambda *_: None) == ("lk", 4)
    assert defaults(improve=print) == ("none", 12)
    assert defaults(choose=print) == ("3-opt", 0)


def test_naming_the_default_local_search_changes_nothing():
    mine = rule("mmas", improve=print)
    assert Simulation(CITIES, mine, local_search="none").parameters["rho"] == 0.2


def test_without_its_own_update_the_entropy_rule_keeps_the_beta_that_it_reports():
    mine = rule("entropy-acs", update=lambda *_: None)
    ours, fixed = Simulation(CITIES, mine, seed=1), Simulation(CITIES, mine, beta=3, seed=1)
    for sim in (ours, fixed):
        sim.run(1)
    assert ours.ants() == fixed.ants()
    with pytest.raises(InputError, match="adaptive must be false"):
        Simulation(CITIES, mine, adaptive=True)


def test_a_rule_without_a_base_may_set_its_hooks_on_the_instance():
    def init(self):
        self.start = lambda pheromones: pheromones.fill(7)

    sim = Simulation(CITIES, rule(None, __init__=init, update=print))
    assert sim.pheromone(0, 1) == 7


def test_slips_beside_a_base_get_a_warning():
    def improve(self, tour):
        self.parameters["beta"] = 9
        return tour

    with pytest.warns(acosim.InputWarning, match="never calls improv; did you mean 'improve'"):
        Simulation(CITIES, rule(improv=improve))
    with pytest.warns(acosim.InputWarning, match="assigns to beta"):
        Simulation(CITIES, rule(improve=improve)).run(2)
