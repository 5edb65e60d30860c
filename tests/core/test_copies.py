"""A copy or an unpickled simulation goes on exactly as its original, and apart from it."""

import copy
import dataclasses
import enum
import gzip
import math
import pickle
import pickletools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import acosim
from acosim import InputError, Simulation
from acosim._colony import saving

from cases import RUNS, disturb
from support import germany, grid

SAVED = Path(__file__).with_name("saved")
WAYS = [copy.copy, copy.deepcopy, lambda sim: pickle.loads(pickle.dumps(sim))]


def seen(sim):
    """All that can be read of it."""
    vertices = sim.problem.labels if sim.keeps_all_paths else [None]
    walk = sim.tour if isinstance(sim.problem, acosim.Tsp) else sim.path
    solutions = [(walk(*[v] * (v is not None)).tolist(), sim.cost(v)) for v in vertices]
    counters = sim.iteration, sim.evaluations, sim.steps, sim.seed
    arrays = sim.pheromones.tobytes(), sim.weights.tobytes()
    return solutions, counters, arrays, sim.statistics, sim.parameters, sim.algorithm, sim.source


def live(sim, seed, rounds):
    """Runs and disturbs it, and ends with changes that no iteration has seen yet."""
    rng = np.random.default_rng(seed)
    for _ in range(rounds):
        sim.run(int(rng.choice([0, 1, 3, 80 if sim.keeps_all_paths else 14])))
        disturb(sim, rng)
    return sim


@pytest.mark.parametrize("run", RUNS)
@settings(max_examples=settings.default.max_examples // 50)
@given(seed=st.integers(0, 2**32), way=st.sampled_from(WAYS), rounds=st.integers(1, 5))
def test_a_copy_goes_on_as_its_original_and_apart_from_it(run, seed, way, rounds):
    name, problem, parameters = RUNS[run]
    original, never_copied = (
        live(Simulation(problem, name, seed=seed, **parameters), seed, rounds) for _ in "ab"
    )
    twin = way(original)
    assert seen(twin) == seen(never_copied)
    live(way(original), seed + 1, 2)  # another future, which must touch neither
    futures = [seen(live(sim, seed + 2, 4)) for sim in (twin, original, never_copied)]
    assert futures[0] == futures[1] == futures[2]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("run", ["fast-settling", "thesis-settling", "mmas-searched", "acs-graph"])
def test_a_copy_at_any_iteration_keeps_in_step(run, way):
    """Long enough for ants to doze, and for MAX-MIN to reset its trails."""
    name, problem, parameters = RUNS[run]
    sim, twin = (Simulation(problem, name, seed=3, **parameters) for _ in "ab")
    for iterations in [0, 1, 1, 2, 5, *[37] * 20]:
        twin = way(twin)
        assert (sim.run(iterations), seen(sim)) == (twin.run(iterations), seen(twin))


def test_a_copy_gets_its_matrix_of_distances_when_the_original_does():
    """On a lattice, where the order of equally near cities would show it."""
    lattice = acosim.Tsp.from_coordinates([(v % 19, v // 19) for v in range(380)], metric="euc")
    sims = [Simulation(lattice, seed=1, ants=2, threads=1) for _ in "ab"]
    pairs = [(u, v) for u in range(100) for v in range(200, 380)]
    for begin in range(0, len(pairs), 1500):
        sims[1] = copy.copy(sims[1])
        for sim in sims:
            for pair in pairs[begin : begin + 1500]:
                sim.set_arc_weight(*pair, 40)
            sim.run(1)
        assert seen(sims[0]) == seen(sims[1])


@pytest.mark.parametrize("way", WAYS)
def test_stop_rules_and_a_pending_stop_go_along_but_callbacks_do_not(way):
    sim, calls = Simulation(germany(), seed=1, ants=4, rho=0.1), []
    sim.on_iteration(1, lambda: calls.append(sim.iteration))
    sim.stop_when("shortest")
    sim.stop_when("pheromone", "Hamburg", "Kiel", 0, 1)
    sim.stop()
    twin = way(sim)
    assert (twin.run(), twin.run(), calls) == ("stopped", "rule", [])
    assert (sim.run(), sim.run(), len(calls)) == ("stopped", "rule", twin.iteration)


def test_a_settled_colony_branches_into_different_futures():
    sim = Simulation(germany(), seed=1, ants=4, rho=0.1)
    sim.stop_when("shortest")
    sim.run()
    sim.set_arc_weight("Giessen", "Frankfurt", math.inf)

    def recovery(seed):
        branch = copy.copy(sim)
        branch.set_seed(seed)
        branch.run()
        return branch.iteration

    assert recovery(1) == recovery(1) > sim.iteration
    assert len({recovery(seed) for seed in range(5)}) > 2


def test_a_copy_made_in_a_callback_goes_on_from_there():
    sim, twins = Simulation(grid(5), seed=1), []
    sim.on_iteration(7, lambda: (twins.append(copy.copy(sim)), sim.stop()))
    sim.run()
    sim.on_iteration(1, None)
    assert (twins[0].run(20), seen(twins[0])) == (sim.run(20), seen(sim))


class Noted(Simulation):
    pass


@pytest.mark.parametrize("way", WAYS)
def test_a_subclass_and_its_attributes_go_along(way):
    sim = Noted(grid(3), seed=1)
    sim.notes = ["settled"]
    twin = way(sim)
    assert (type(twin), twin.notes) == (Noted, ["settled"])
    assert (twin.notes is sim.notes, twin.problem is sim.problem) == (way is copy.copy,) * 2


def test_a_bound_that_followed_another_still_does():
    twin = WAYS[2](Simulation(grid(3), tau_min=0.1))
    twin.configure(tau_min=0.25)
    assert twin.parameters["tau_max"] == 0.75


# ---- The stored format ----


@pytest.mark.parametrize("run", ["fast-defaults", "mmas-open"])
def test_a_pickle_names_nothing_private(run):
    name, problem, parameters = RUNS[run]
    sim = Simulation(problem, name, **parameters)
    for thing in (sim, problem, acosim.solve(problem, iterations=1)):
        operations = pickletools.genops(pickle.dumps(thing, 3))
        modules = {text.split()[0] for op, text, _ in operations if op.name == "GLOBAL"}
        assert {"acosim"} <= modules <= {"acosim", "builtins"}


def restored(state):
    sim = object.__new__(Simulation)
    sim.__setstate__(state)
    return sim


def damaged(value):
    """The value with each of its parts changed or left out, in turn."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield {other: kept for other, kept in value.items() if other != key}
            yield from (value | {key: changed} for changed in damaged(item))
    elif isinstance(value, list | tuple):
        for i, item in enumerate(value):
            yield [*value[:i], *value[i + 1 :]]
            yield from ([*value[:i], changed, *value[i + 1 :]] for changed in damaged(item))
    elif isinstance(value, bytes):
        yield from (
            value[:i] + bytes([value[i] ^ 1]) + value[i + 1 :] for i in range(0, len(value), 61)
        )
    else:
        yield value + "x" if isinstance(value, str) else 7 if value != 7 else 8


@pytest.mark.parametrize("run", ["acs-graph", "as-open"])
def test_no_damage_to_a_state_goes_unnoticed(run):
    name, problem, parameters = RUNS[run]
    sim = live(Simulation(problem, name, seed=1, ants=1, **parameters), 1, 3)
    sim.stop_when("cost", 4)
    states = list(damaged(sim.__getstate__()))
    assert len(states) > 150
    for state in states:
        with pytest.raises(InputError, match=r"damaged|not the state|knows only"):
            restored(state)


def test_a_state_is_checked_on_loading():
    state = live(Simulation(grid(3), seed=1), 1, 2).__getstate__()
    for changed, message in (
        (None, "not the state of a simulation"),
        (state | {"format": 2}, "format 2, and this acosim knows only 1"),
        (state | {"seed": 5}, "does not match its checksum"),
        ({k: v for k, v in state.items() if k != "stops"}, "does not match its checksum"),
    ):
        with pytest.raises(InputError, match=message):
            restored(changed)

    del state["sha256"]
    for core in (state["core"][:-1], state["core"] + b"\0", b"\xff" * len(state["core"])):
        forged = state | {"core": core}
        with pytest.raises(InputError, match=r"is damaged$"):
            restored(forged | {"sha256": saving._digest(forged)})
    older = state | {"acosim_version": "0.0.9"}
    with pytest.warns(acosim.InputWarning, match="saved by acosim 0.0.9"):
        restored(older | {"sha256": saving._digest(older)})


def test_simulations_saved_in_format_1_open_whole():
    """Each lies beside what could be read of it, and of it 30 iterations later."""
    with pytest.warns(acosim.InputWarning, match="saved by acosim 0.2.0"):
        stored = pickle.loads(gzip.decompress((SAVED / "format_1.pickle.gz").read_bytes()))
    assert len(stored) > 8
    for sim, then, later in stored:
        assert seen(sim)[:4] == then
        sim.run(30)
        assert seen(sim)[:2] == later


def test_a_large_tour_saved_under_other_defaults_goes_on_with_those():
    stored = gzip.decompress((SAVED / "large_tour_0_2.pickle.gz").read_bytes())
    state, parameters, later = pickle.loads(stored)
    with pytest.warns(acosim.InputWarning, match="saved by acosim 0.2.0"):
        sim = pickle.loads(state)
    sim.run(5)
    assert (sim.parameters, sim.cost()) == (parameters, later)


def test_problems_and_results_pickled_by_version_0_1_open_whole():
    graph, tsp, result = pickle.loads((SAVED / "version_0_1.pickle").read_bytes())
    assert (list(graph.labels), graph.arcs[2].tolist()) == (["c", "a", "b"], [5, 1, 2])
    assert (tsp.start, tsp.length("BAC")) == ("B", 7)
    assert result.paths["a"] == acosim.Route(["a", "b", "c"], 3, 3, True)
    assert copy.deepcopy(graph).successors("a") == ["c", "b"]


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Solved(acosim.Tsp):
    optimum: float = 0


@pytest.mark.parametrize("way", WAYS)
def test_a_problems_subclass_and_attributes_go_along(way):
    tsp, graph = dataclasses.replace(Solved.from_coordinates([[0, 0], [1, 0]]), optimum=2), grid(2)
    graph.author = "Doe"
    for twin in (way(tsp), way(Simulation(tsp)).problem):
        assert (type(twin), twin.optimum) == (Solved, 2)
    assert way(graph).author == way(Simulation(graph)).problem.author == "Doe"


def test_damage_to_numpys_labels_is_noticed():
    labels = np.array([7001, 7002, 7003])
    stored = pickle.dumps(Simulation(acosim.Tsp.from_coordinates(np.eye(3), labels)))
    with pytest.raises(InputError, match="damaged"):
        pickle.loads(stored.replace(labels[:1].tobytes(), labels[2:].tobytes(), 1))


def test_names_may_be_members_of_an_enumeration():
    names = enum.Enum("Names", {"A": "mmas", "E": "thesis"}, type=str)
    twin = WAYS[2](Simulation(grid(2), names.A, engine=names.E))
    assert (type(twin.algorithm), twin.algorithm) == (str, "mmas")


def test_noisy_simulations_that_version_0_3_saved_just_after_a_change_go_on_as_they_did():
    stored = pickle.loads(gzip.decompress((SAVED / "just_changed_0_3.pickle.gz").read_bytes()))
    assert len(stored) == 4
    for state, later in stored:
        with pytest.warns(acosim.InputWarning, match="saved by acosim 0.3.0"):
            sim = pickle.loads(state)
        sim.seen_cost()
        sim.run(15)
        arrays = sim.pheromones.tobytes()
        assert (sim.iteration, sim.evaluations, arrays, sim.cost(), sim.seen_cost()) == later
