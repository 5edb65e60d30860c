"""Bits, subsets, assignments and permutations with a user's cost."""

import collections
import copy
import itertools
import math
import pickle
import traceback

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import acosim
from acosim import Assignment, Bits, InputError, Permutation, Simulation, Subset
from acosim._colony.catalogue import ALGORITHMS

RANDOM = np.random.default_rng(3)
PRICES = RANDOM.integers(-20, 20, (13, 12))
WEIGHTS, ROOM = RANDOM.integers(1, 9, (2, 12)), [20, 22]
BEFORE = [(3, 0), (3, 7), (7, 1), (9, 2)]


def price(x):
    return PRICES[np.arange(len(x)), x].sum()


def no_repeat(options):
    """An option may not follow the one just below it."""
    return lambda so_far: [not (len(so_far) and o == so_far[-1] + 1) for o in range(options)]


def keeps_no_repeat(x):
    return all(b != a + 1 for a, b in itertools.pairwise(x))


def no_neighbours(so_far):
    return ~np.isin(np.arange(12), [*(so_far + 1), *(so_far - 1)])


def is_full_knapsack(x):
    room = ROOM - WEIGHTS[:, x].sum(axis=1)
    fitting = [i for i in range(12) if i not in x and (WEIGHTS[:, i] <= room).all()]
    return (room >= 0).all() and not fitting and x == sorted(set(x))


def in_order(x):
    return sorted(x) == list(range(12)) and all(x.index(a) < x.index(b) for a, b in BEFORE)


# How to make it from a cost and keywords, what its solutions keep to, and its local searches
KINDS = {
    "bits": (lambda f, **k: Bits(12, f, **k), lambda x: len(x) == 12, ("change", "swap")),
    "allowed bits": (
        lambda f, **k: Bits(12, f, allowed=lambda s: [True, s.sum() < 4], **k),
        lambda x: sum(x) <= 4,
        ("change", "swap"),
    ),
    "knapsack": (
        lambda f, **k: Subset(12, f, weights=WEIGHTS, capacities=ROOM, **k),
        is_full_knapsack,
        ("change",),
    ),
    "allowed subset": (
        lambda f, **k: Subset(12, f, size=5, allowed=no_neighbours, **k),
        lambda x: len(x) <= 5 and (np.diff(x) > 1).all(),
        ("change",),
    ),
    "assignment": (
        lambda f, **k: Assignment(12, 5, f, allowed=no_repeat(5), **k),
        keeps_no_repeat,
        ("change", "swap"),
    ),
    "distinct": (
        lambda f, **k: Assignment(9, 12, f, distinct=True, **k),
        lambda x: len(set(x)) == 9,
        ("change", "swap"),
    ),
    "position": (lambda f, **k: Permutation(12, f, BEFORE, **k), in_order, ("swap", "insert")),
    "successor": (
        lambda f, **k: Permutation(12, f, BEFORE, "successor", allowed=no_repeat(12), **k),
        lambda x: in_order(x) and keeps_no_repeat(x),
        ("swap", "insert"),
    ),
}
SEARCHES = [(kind, search) for kind, (*_, searches) in KINDS.items() for search in searches]
each_kind = pytest.mark.parametrize("kind", KINDS)


class Log:
    def __init__(self, cost=price):
        self.cost, self.seen = cost, []

    def __call__(self, x):
        self.seen.append(x.tolist())
        return self.cost(x)


# ---- The theory's MMAS ----


@pytest.mark.parametrize(
    ("kind", "rho", "ties", "mean", "error"),
    [
        ("onemax", 1, True, 444.19, 0),
        ("onemax", 1, False, 444.19, 0),
        ("onemax", 0.1, True, 346.0, 0.7),
        ("onemax", 0.1, False, 518.2, 1.2),
        ("onemax", 0.02, True, 479.1, 0.9),
        ("onemax", 0.02, False, 732.7, 1.3),
        ("leading-ones", 1, True, 2139.82, 0),
        ("leading-ones", 1, False, 2139.82, 0),
        ("leading-ones", 0.1, True, 2008, 4),
        ("leading-ones", 0.1, False, 2175, 4),
    ],
)
def test_mean_times_to_the_optimum(kind, rho, ties, mean, error):
    """With rho = 1 the means are exact. The others come from an independent program."""
    problem, times = acosim.generate(kind, n=50), []
    for seed in range(1000):
        sim = Simulation(problem, seed=seed, rho=rho, accept_ties=ties)
        sim.stop_when("cost", 50)
        sim.run()
        times.append(sim.evaluations)
    assert abs(np.mean(times) - mean) < 3.5 * math.hypot(stats.sem(times), error)


@pytest.mark.parametrize("alpha", [1, 2])
def test_mmas_on_bits_moves_towards_the_best_within_its_bounds(alpha):
    sim, tau = Simulation(Bits(9, lambda x: 0), rho=0.4, alpha=alpha, seed=1), np.full(9, 0.5)
    for _ in range(20):
        sim.run(1)
        assert sim.solution().tolist() == sim.ants()[0][1]  # which ties
        tau = np.clip(0.6 * tau + 0.4 * sim.solution(), 1 / 9, 8 / 9)
        assert sim.pheromones == pytest.approx(np.column_stack([1 - tau, tau]))


@pytest.mark.parametrize(
    ("kind", "cost"), [("onemax", np.sum), ("leading-ones", lambda x: x.cumprod().sum())]
)
def test_the_core_costs_bits_as_python_does(kind, cost):
    ours, theirs = acosim.generate(kind, n=30), Bits(30, cost, maximize=True)
    first, second = (acosim.solve(p, evaluations=300, seed=2) for p in (ours, theirs))
    assert (first.history, first.solution) == (second.history, second.solution)
    assert ours.cost(first.solution) == first.cost
    assert acosim.solve(ours, seed=2).history[-1] == (acosim.solve(ours, seed=2).evaluations, 30)


# ---- The ants' choices, against exact probabilities ----


def exact(options, appeal, q0, so_far=()):
    """The probability of each walk. `options` gives None once it is complete."""
    if (offered := options(so_far)) is None:
        return {so_far: 1}
    found, weights = collections.Counter(), [appeal(so_far, each) for each in offered]
    for each, weight in zip(offered, weights, strict=True):
        odds = (1 - q0) * weight / sum(weights) + q0 * (weight == max(weights))
        for walk, rest in exact(options, appeal, q0, (*so_far, each)).items():
            found[walk] += odds * rest
    return found or {"stuck": 1}


ETA = RANDOM.uniform(1, 2.5, (7, 7))
LOADS = np.array([[3, 1, 2, 4, 2, 1, 5], [1, 3, 2, 1, 3, 1, 1]])


def fitting(so_far, also=lambda item, so_far: True):
    fit = [i for i in range(7) if (LOADS[:, [*so_far, i]].sum(axis=1) <= [7, 6]).all()]
    return [i for i in fit if i not in so_far and also(i, so_far) and len(so_far) < 3] or None


def apart(item, so_far):
    return item + 1 not in so_far


def placeable(so_far):
    left = [i for i in range(5) if i not in so_far and (i != 1 or {3, 4} <= {*so_far})]
    return None if len(so_far) == 5 else left


def by_row(so_far, column):
    return ETA[len(so_far), column]


SMALL = {
    "bits": (
        Bits(5, len, heuristic=ETA[:5, :2]),
        lambda s: None if len(s) == 5 else [0, 1],
        by_row,
    ),
    "allowed bits": (
        Bits(5, len, heuristic=ETA[:5, :2], allowed=lambda s: [True, s.sum() < 2]),
        lambda s: None if len(s) == 5 else [0, 1][: 1 + (sum(s) < 2)],
        by_row,
    ),
    "subset": (
        Subset(7, len, None, LOADS, [7, 6], 3, heuristic=ETA[0]),
        fitting,
        lambda s, item: ETA[0, item],
    ),
    "allowed subset": (
        Subset(
            *(7, len, None, LOADS, [7, 6], 3),
            heuristic=ETA[0],
            allowed=lambda s: [apart(i, s) for i in range(7)],
        ),
        lambda s: fitting(s, apart),
        lambda s, item: ETA[0, item],
    ),
    "assignment": (
        Assignment(
            3, 7, len, True, heuristic=ETA[:3], allowed=lambda s: np.arange(7) > s.sum() - 3
        ),
        lambda s: None if len(s) == 3 else [o for o in range(7) if o not in s and o > sum(s) - 3],
        by_row,
    ),
    "position": (Permutation(5, len, [(3, 1), (4, 1)], heuristic=ETA[:5, :5]), placeable, by_row),
    "successor": (
        Permutation(5, len, [(3, 1), (4, 1)], "successor", heuristic=ETA[:6, :5]),
        placeable,
        lambda s, item: ETA[s[-1] if s else 5, item],
    ),
}


def fit_of_first_solutions(kind, q0, beta):
    """The p-value of the ants' solutions, if their beta were 2."""
    (problem, options, appeal), ants = SMALL[kind], 6000
    sim = Simulation(problem, "p-aco", ants=ants, q0=q0, beta=beta, seed=1)
    sim.run(1)
    seen = collections.Counter(tuple(solution) for _, solution in sim.ants())
    seen["stuck"], expected = ants - len(sim.ants()), collections.Counter()
    for walk, odds in exact(options, lambda *step: appeal(*step) ** 2, q0).items():
        expected[tuple(sorted(walk)) if "subset" in kind else walk] += ants * odds
    assert (+seen).keys() <= expected.keys()
    cells = [[seen[key], count] for key, count in expected.items() if count >= 5]
    rest = ants - np.sum(cells, axis=0)
    return stats.chisquare(*np.array(cells + [rest] * bool(rest[1] > 1e-6)).T).pvalue


@pytest.mark.parametrize("q0", [0, 0.4])
@pytest.mark.parametrize("kind", SMALL)
def test_first_solutions_have_their_exact_distribution(kind, q0):
    assert fit_of_first_solutions(kind, q0, beta=2) > 0.001
    assert fit_of_first_solutions(kind, q0, beta=3.5) < 1e-6


def test_a_large_subset_draws_as_the_plain_walk_does():
    """So many items make the quick walk throw out those that do not fit one by one."""
    values, weights = RANDOM.uniform(1, 3, 300), RANDOM.integers(1, 30, 300)
    costs = []
    for allowed in (None, lambda so_far: np.ones(300, bool)):
        sim = Simulation(
            Subset(300, None, values, weights, 70, allowed=allowed), ants=2000, beta=0.5
        )
        sim.run(1)
        costs.append([cost for cost, _ in sim.ants()])
    assert stats.ks_2samp(*costs).pvalue > 0.001


# ---- Only the order of the costs matters ----

TRANSFORMS = [
    lambda c: c * 1e-200,
    lambda c: c + 2.0**52,
    lambda c: -math.exp(-c / 7),
    lambda c: 1.7e308 * math.tanh(c / 900),
    lambda c: c**3 - 10**7,
]


def course(problem, seed, search):
    sim = Simulation(problem, seed=seed, local_search=search)
    sim.run(evaluations=300)
    return sim.solution().tolist(), sim.pheromones.tolist(), sim.evaluations


@given(st.sampled_from(SEARCHES), st.booleans(), st.sampled_from(TRANSFORMS), st.integers(0, 999))
def test_mmas_makes_one_run_of_all_costs_in_one_order(case, searches, transform, seed):
    (make, is_valid, _), search = KINDS[case[0]], case[1] if searches else "none"
    plain = course(make(price), seed, search)
    assert course(make(lambda x: transform(float(price(x)))), seed, search) == plain
    assert course(make(lambda x: -price(x), maximize=True), seed, search) == plain
    assert is_valid(plain[0])


@each_kind
@pytest.mark.filterwarnings("ignore:all .* ants were explorers")
@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name != "entropy-acs"])
def test_every_rule_maximises_as_it_minimises_and_costs_only_what_is_valid(kind, name):
    (make, is_valid, _), log = KINDS[kind], Log()
    down = acosim.solve(make(log), name, evaluations=300, seed=1)
    up = acosim.solve(make(lambda x: -price(x), maximize=True), name, evaluations=300, seed=1)
    assert (up.solution, up.history) == (down.solution, [(n, -c) for n, c in down.history])
    assert all(map(is_valid, log.seen))


# ---- Evaluations, local search and batches ----


@pytest.mark.parametrize(("kind", "search"), SEARCHES)
@pytest.mark.parametrize("budget", [25, 700])
def test_local_search_keeps_to_the_constraints_and_the_budget(kind, search, budget):
    (make, is_valid, _), log = KINDS[kind], Log()
    result = acosim.solve(make(log), evaluations=budget, local_search=search, seed=1)
    assert all(map(is_valid, log.seen))
    assert result.cost == min(price(np.array(x)) for x in log.seen) == price(result.solution)
    assert budget - 10 < result.evaluations <= budget
    stuck = result.evaluations - len(log.seen)
    assert stuck == 0 or (kind == "successor" and stuck > 0)


def neighbours(x, search, options):
    for i, j in itertools.product(range(len(x)), range(max(len(x), options))):
        y = list(x)
        if search == "change" and j < options:
            y[i] = j
        elif search == "swap" and j < len(x):
            y[i], y[j] = y[j], y[i]
        elif search == "insert":
            y.insert(j, y.pop(i))
        yield y


@pytest.mark.parametrize(("kind", "search"), [s for s in SEARCHES if "subset" not in s[0]][:-1])
def test_local_search_ends_where_no_neighbour_is_better(kind, search):
    make, is_valid, _ = KINDS[kind]
    cost = (lambda x: PRICES[0, x].sum()) if kind == "knapsack" else price
    sim = Simulation(make(cost), local_search=search, ants=5, seed=1)
    sim.run(1)
    assert sim.ants()
    for found, x in sim.ants():
        others = neighbours(x, search, sim.pheromones.shape[1])
        others = map(sorted, others) if kind == "knapsack" else others
        assert found == min(cost(np.array(y)) for y in others if is_valid(y))


@each_kind
@pytest.mark.filterwarnings("ignore:all .* ants were explorers")
@pytest.mark.parametrize("name", ["mmas", "acs", "ceas"])
def test_a_batch_gives_the_same_run_in_fewer_calls(kind, name):
    batches, make = [], KINDS[kind][0]

    def all_prices(solutions):
        batches.append(solutions)
        return np.array([price(x) for x in solutions])

    one, many = (
        acosim.solve(problem, name, iterations=6, ants=7, seed=1)
        for problem in (make(price), make(all_prices, batch=True))
    )
    assert (one.history, one.solution) == (many.history, many.solution)
    assert len(batches) == 6 or name == "ceas"
    assert type(batches[0]) is (list if "subset" in kind or kind == "knapsack" else np.ndarray)


def test_a_cost_function_may_keep_and_spoil_its_array():
    kept = []

    def cost(x):
        kept.append((x, x.tolist()))
        value, x[:] = price(x), 0
        return value

    result = acosim.solve(Permutation(12, cost), evaluations=50, seed=1)
    assert len({id(x) for x, _ in kept}) == 50
    assert result.cost == price(result.solution)


def test_stuck_and_infeasible_ants_give_no_solution():
    log = Log()
    stuck = Assignment(3, 2, log, allowed=lambda so_far: [len(so_far) < 2] * 2)
    assert (acosim.solve(stuck, iterations=3).solution, log.seen) == ([], [])
    for up, value in itertools.product((False, True), (math.inf, -math.inf)):
        problem = Bits(4, lambda x, value=value: value if x[0] else 5, maximize=up)
        result = acosim.solve(problem, evaluations=50, seed=1)
        assert (result.cost, result.solution[0]) == (5, 0)
        assert problem.cost([1] * 4) == (-math.inf if up else math.inf)


def test_an_empty_subset_is_a_solution():
    for problem in (
        Subset(2, None, [4, 5], [3, 3], 2),
        Subset(2, len, allowed=lambda s: [False] * 2),
    ):
        sim = Simulation(problem, ants=2, seed=1)
        sim.run(2)
        sim.set_noise("normal", sd=1)
        sim.run(2)
        assert (sim.cost(), sim.solution().tolist(), sim.ants()) == (0, [], [(0, [])] * 2)
        assert copy.copy(sim).cost() == 0


def test_decimal_weights_fit_as_they_do_on_paper():
    assert acosim.solve(Subset(2, None, [1, 1], [0.1, 0.2], 0.3), iterations=1).solution == [0, 1]
    assert acosim.solve(Subset(2, None, [1, 1], [2**52, 1], 2**52), iterations=1).cost == 1


# ---- Noise, changes, copies and heuristics ----


@each_kind
def test_noise_calls_the_cost_once_for_each_ant_and_the_true_cost_is_reported(kind):
    log = Log(lambda x: 500 + price(x))
    sim = Simulation(KINDS[kind][0](log), ants=5, seed=1)
    sim.set_noise("uniform", low=-0.1, high=0.3)
    sim.run(20)
    twin = copy.deepcopy(sim)
    assert sim.cost() == twin.cost() == pytest.approx(1.1 * log.cost(sim.solution()))
    assert sim.seen_cost() != sim.cost()
    assert len(log.seen) <= 100


def test_changed_costs_the_best_again_and_forgets_what_is_not_allowed():
    now = {"sign": 1, "banned": None}
    problem = Assignment(
        4,
        3,
        lambda x: now["sign"] * x.sum(),
        allowed=lambda s: [o != now["banned"] for o in range(3)],
    )
    sim, changes = Simulation(problem, seed=1), []
    sim.on_change(lambda: changes.append(sim.iteration))
    sim.run(30)
    now["sign"] = -1
    sim.changed()
    sim.run(200)
    assert (sim.cost(), changes) == (-8, [30])
    now["sign"] = 3
    sim.changed()
    assert sim.cost() == 24
    now["banned"] = 2
    sim.changed()
    assert (sim.cost(), sim.solution().size) == (math.inf, 0)
    with pytest.raises(InputError, match="no cost function that could have changed"):
        Simulation(acosim.generate("onemax", n=3)).changed()


def test_another_cost_function_keeps_the_constraints_and_can_be_taken_back():
    sim = Simulation(KINDS["assignment"][0](price), seed=1)
    sim.set_cost_function(lambda x: -x.sum())
    sim.run(30)
    assert keeps_no_repeat(sim.solution()) and sim.cost() == -sim.solution().sum()  # noqa: PT018
    sim.set_cost_function(None)
    sim.run(1)
    assert sim.cost() == price(sim.solution())


@pytest.mark.parametrize("scale", [1, 2.0**-300, 2.0**300])
def test_a_heuristic_has_no_scale_and_can_be_replaced(scale):
    def first_ant(sim):
        sim.run(1)
        return sim.ants()[0][1]

    rising = scale * np.arange(1, 7)
    sim = Simulation(
        Subset(6, len, size=2, heuristic=rising), "acs", q0=1, beta=9, ants=1, rho=0.01
    )
    twin = copy.copy(sim)
    twin.set_heuristic(rising[::-1])
    third = pickle.loads(pickle.dumps(twin))
    third.set_heuristic(None)
    assert list(map(first_ant, (sim, twin, third))) == [[4, 5], [0, 1], [4, 5]]


def test_each_row_of_a_heuristic_has_its_own_scale():
    sim = Simulation(Bits(2, len, heuristic=[[1e20, 1e20], [1, 9]]), beta=8, ants=50, seed=1)
    sim.run(1)
    assert {x[1] for _, x in sim.ants()} == {1}


def test_a_subset_that_could_grow_after_a_change_is_forgotten():
    most = [2]
    sim = Simulation(Subset(6, len, allowed=lambda so_far: [len(so_far) < most[0]] * 6))
    sim.run(1)
    most[0] = 4
    sim.changed()
    sim.run(1)
    assert sim.cost() == 4


def test_the_largest_penalty_leaves_the_qualities_in_order():
    class Judging(acosim.Rule):
        def update(self, ants, pheromones):
            seen.append(self.quality(ants)[[0, -1]].tolist())

    seen, problem = [], Bits(3, lambda x: np.finfo(float).max if x[0] else -1e308 * x[1])
    sim = Simulation(problem, Judging, seed=1)
    sim.run(4)
    assert all(best == 1 and 0.2 < worst < 0.5 for best, worst in seen)
    assert math.isfinite(sim.statistics["mean_cost"])


def test_local_search_heeds_a_stop_rule_and_counts_when_it_is_cut_short():
    sim = Simulation(Permutation(12, price), local_search="swap")
    sim.stop_when("evaluations", 100)
    sim.run()
    assert sim.evaluations == 100
    log = Log(lambda x: (len(log.seen) == 50 and fails(x)) or price(x))
    sim = Simulation(Permutation(12, log), local_search="swap")
    with pytest.raises(KeyError):
        sim.run(1)
    assert (sim.iteration, sim.evaluations) == (0, 49)


def test_values_beside_a_minimised_cost_get_a_warning():
    with pytest.warns(acosim.InputWarning, match="prefer items of high value"):
        Subset(3, np.sum, values=[1, 2, 3], size=2)


# ---- Errors ----


def fails(x):
    return {}["mistake"]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        (
            {"cost": lambda x: math.nan},
            r"own_problems.py:\d+: .* a number, not nan. The solution was \[",
        ),
        ({"cost": lambda x: None}, "must be a number, not None"),
        ({"cost": lambda x: np.ma.masked}, "must be a number, not masked"),
        ({"cost": lambda xs: dict(enumerate([5] * 10)), "batch": True}, "one number for each"),
        ({"cost": lambda x: "1"}, "must be a number, not '1'"),
        ({"cost": lambda x: x}, "must be a number, not array"),
        ({"cost": lambda x: 10**400}, "must be a number, not 1000"),
        ({"cost": lambda xs: xs, "batch": True}, r"must be a number, not \["),
        ({"cost": lambda xs: xs.sum(), "batch": True}, r"py:\d+: .* one number for each .* got 10"),
        ({"cost": lambda xs: xs.sum(axis=0), "batch": True}, r"with the shape \(4,\)"),
        ({"cost": lambda xs: [math.nan] * 10, "batch": True}, "not nan"),
        ({"allowed": lambda s: [True]}, r"must return 2 booleans.* the 1 values \[True\]"),
        ({"allowed": lambda s: [0, 1]}, "must return 2 booleans"),
        ({"allowed": lambda s: np.ones((1, 2), bool)}, r"the shape \(1, 2\)"),
        ({"allowed": lambda s: [True, [True]]}, "must return 2 booleans"),
        ({"allowed": lambda s: None}, "it returned None"),
    ],
)
def test_a_wrong_result_is_refused_with_its_cause(keywords, message):
    with pytest.raises(InputError, match=message):
        acosim.solve(Assignment(4, 2, **{"cost": len} | keywords), iterations=1)


@pytest.mark.parametrize("name", ["mmas", "acs", "sga", "ceas"])
@pytest.mark.parametrize("search", ["none", "change"])
@pytest.mark.parametrize("which", ["cost", "allowed"])
def test_an_error_shows_its_line_and_leaves_the_simulation_usable(which, search, name):
    calls = itertools.count()
    sound = {"cost": price, "allowed": no_neighbours}
    broken = {which: lambda x: fails(x) if next(calls) == 53 else sound[which](x)}
    sim = Simulation(Subset(12, size=3, **sound | broken), name, local_search=search, seed=1)
    with pytest.raises(KeyError) as caught:
        sim.run(100)
    assert traceback.extract_tb(caught.tb)[-1].line == 'return {}["mistake"]'
    assert sim.run(3) == "limit"
    assert sim.cost() == price(sim.solution()) and len(sim.solution()) == 3  # noqa: PT018


def test_whole_costs_that_a_float_cannot_hold_get_a_warning():
    problem = Bits(70, lambda x: int("1" + "".join(map(str, x)), 2))
    with pytest.warns(acosim.InputWarning, match="may now tie"):
        acosim.solve(problem, evaluations=5, seed=1)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Bits(0, len), "n must be a whole number from 1 to 1,000,000"),
        (lambda: Bits(3, 5), "cost must be a function"),
        (lambda: Bits(3, len, allowed=[True]), "allowed must be a function"),
        (lambda: Bits(3, len, heuristic=[1, 2, 3]), r"the shape \(3, 2\), not \(3,\)"),
        (lambda: Bits(1, len, heuristic=[[1, -1]]), "must be from 0 to 1e.100, not -1"),
        (lambda: Permutation(5001, len), "25,010,001 trails are more than the limit"),
        (lambda: Permutation(4, len, [(0, 1), (1, 2), (2, 0)]), "1 before 2 before 0 before 1"),
        (lambda: Permutation(4, len, [(1, 1)]), "no order can have 1 before 1"),
        (lambda: Permutation(4, len, [(1, 4)]), "from 0 to 3, not 4"),
        (lambda: Permutation(4, len, (1, 2)), "a list of pairs"),
        (lambda: Permutation(4, len, trails="next"), "position"),
        (lambda: Assignment(4, 3, len, True), "4 items cannot have distinct options among 3"),
        (lambda: Subset(4, len), "use Bits"),
        (lambda: Subset(4, size=2), "needs a cost function, or values"),
        (lambda: Subset(2, values=[1, 2], size=1, maximize=False), "is maximised"),
        (lambda: Subset(2, len, weights=[1, 2]), "give both"),
        (
            lambda: Subset(3, len, None, np.ones((3, 2)), [1, 1]),
            r"the shape \(2, 3\), not \(3, 2\)",
        ),
        (lambda: Subset(2, len, None, [1, math.nan], 1), "not nan"),
        (lambda: Simulation(Bits(2, len), local_search="insert"), "for a problem of bits"),
        (lambda: Simulation(Assignment(2, 2, len, True), local_search="change"), "Use swap"),
        (lambda: Simulation(Bits(4, len), tau_min=0.7), "must not exceed"),
        (lambda: Simulation(Bits(4, len)).deposit([0, 3], 1), "no solution"),
        (lambda: Simulation(Bits(4, len)).weights, "no weights"),
        (lambda: Bits(3, len).cost([0, 1]), "has 2 numbers, not 3"),
        (lambda: Bits(2, len).cost([0, 2]), "from 0 to 1, not 2"),
        (lambda: Permutation(2, len).cost([1, 1]), "item 1 more than once"),
        (lambda: Permutation(2, len, [(0, 1)]).cost([1, 0]), "item 0 must come before item 1"),
        (lambda: Subset(2, None, [1, 1], [2, 2], 3).cost([0, 1]), "weigh 4, but capacity 0 is 3"),
        (lambda: Subset(2, len, size=1).cost([0, 1]), "more than 1"),
        (
            lambda: Assignment(2, 5, len, allowed=no_repeat(5)).cost([3, 4]),
            r"rules out 4 after the choices \[3",
        ),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
