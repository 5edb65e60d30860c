"""Parameters that change in mid-run."""

import copy

import numpy as np
import pytest

import acosim
from acosim import InputError, Simulation
from acosim._colony.catalogue import ALGORITHMS, FIXED_AT_START

from hooked import SMALL, rule

CITIES = acosim.generate("cities", n=25, seed=1)
# The first pheromones depend on these, so a colony that starts with another value differs for good.
AT_START = {("saco", "q"), ("eigenant", "q"), ("ieigenant", "q"), ("elitist", "elite_weight")}


def other(name, value):
    if isinstance(value, bool):
        return not value
    if name in ("entropy_a", "entropy_b", "entropy_c"):
        return 0.999
    return {"explorers": 3, "horizon": 2, "steps": 0, "q": 7, "q0": 0.3}.get(name, value * 0.5)


CHANGES = [
    (algorithm, name, other(name, value))
    for algorithm in ALGORITHMS
    for name, value in Simulation(CITIES, algorithm).parameters.items()
    if name not in {"ants", "rho", *FIXED_AT_START}
]


def state(sim):
    return sim.ants(), sim.pheromones.tolist()


@pytest.mark.parametrize(("algorithm", "name", "value"), CHANGES)
def test_a_change_before_the_first_ant_makes_the_run_of_that_setting(algorithm, name, value):
    changed = Simulation(CITIES, algorithm, local_search="none", seed=1)
    fresh = Simulation(CITIES, algorithm, local_search="none", seed=1, **{name: value})
    changed.configure(**{name: value})
    assert changed.parameters == fresh.parameters
    for sim in (changed, fresh):
        if (algorithm, name) in AT_START:
            sim.fill_pheromones(0.001)
    for _ in range(8):
        for sim in (changed, fresh):
            sim.run(1)
        assert state(changed) == state(fresh)


@pytest.mark.parametrize(("algorithm", "name", "value"), CHANGES)
def test_a_copy_goes_on_alike_after_a_change(algorithm, name, value):
    sim = Simulation(CITIES, algorithm, local_search="none", seed=1)
    sim.run(5)
    sim.configure(**{name: value})
    twin = copy.copy(sim)
    for each in (sim, twin):
        each.run(5)
    assert state(sim) == state(twin)


@pytest.mark.parametrize("kind", [kind for kind in SMALL if kind not in ("qap", "assignment")])
def test_the_next_ants_go_by_new_powers(kind):
    problem, needed = SMALL[kind]
    sim = Simulation(problem, "as", seed=1, ants=50, **needed)
    sim.run(5)
    fresh = Simulation(problem, "as", ants=50, alpha=0.5, beta=4, **needed)
    fresh.set_pheromones(sim.pheromones)
    sim.configure(alpha=0.5, beta=4)
    for each in (sim, fresh):
        each.set_seed(2)
        each.run(1)
    assert sim.ants() == fresh.ants()


def test_a_new_beta_reaches_ants_that_edit_a_large_tour():
    large = acosim.generate("cities", n=1600, seed=1)
    changed, fresh, plain = (Simulation(large, seed=1, beta=beta) for beta in (0, 3, 0))
    changed.configure(beta=3)
    for sim in (changed, fresh, plain):
        sim.run(5)
    assert changed.cost() == fresh.cost() != plain.cost()


@pytest.mark.parametrize("hook", ["start", "update", "choose", "improve"])
def test_a_hook_changes_the_ants_of_the_next_iteration(hook):
    def changing(self, *arguments):
        self.configure(q0=1, ants=3, mood=5)
        return {"choose": lambda: arguments[1][0], "improve": lambda: arguments[0]}.get(hook, int)()

    returning = hook in ("choose", "improve")
    function = changing if returning else lambda *arguments: changing(*arguments) or None
    sim = Simulation(CITIES, rule("acs", parameters={"mood": 1}, **{hook: function}), seed=1)
    sim.run(1)
    assert len(sim.ants()) == (3 if hook == "start" else 10)
    sim.run(1)
    assert len(sim.ants()) == 3
    assert [sim.parameters[name] for name in ("q0", "ants", "mood")] == [1, 3, 5]


def test_a_rule_that_changes_beta_makes_the_run_of_a_callback_that_does():
    def update(self, ants, pheromones):
        pheromones *= 0.5
        self.deposit(ants, 1 / ants.costs)
        if self.parameters["itself"]:
            self.configure(beta=self.parameters["beta"] + 0.5)

    mine = rule(None, parameters={"itself": True}, update=update)
    inside, outside, never = (Simulation(CITIES, mine, itself=i == 0, seed=1) for i in range(3))
    outside.on_iteration(1, lambda: outside.configure(beta=outside.parameters["beta"] + 0.5))
    for sim in (inside, outside, never):
        sim.run(6)
    assert state(inside) == state(outside) != state(never)
    assert inside.parameters["beta"] == 5


@pytest.mark.parametrize(
    ("algorithm", "change", "message"),
    [
        ("as", {"candidates": 5}, "not candidates"),
        ("p-aco", {"population": 5}, "not population"),
        ("cross-entropy", {"steps": 2}, "steps cannot change between 0 and"),
        ("as", {"q0": 0.5}, "q0 has no meaning for as"),
        ("acs", {"beta": 3, "q0": 2}, "q0 must be"),
        ("as", {"alpha": np.nan}, "alpha must be"),
    ],
)
def test_a_refused_change_changes_nothing(algorithm, change, message):
    sim = Simulation(CITIES, algorithm)
    before = sim.parameters
    with pytest.raises(InputError, match=message):
        sim.configure(**change)
    assert sim.parameters == before
