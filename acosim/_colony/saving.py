"""Copies of a colony, and its state as plain data. docs/architecture.md describes that format."""

import copy
import hashlib
import numbers
import warnings
from collections.abc import Iterator
from typing import Any

from acosim._base.errors import InputError, InputWarning
from acosim._base.pickling import portable
from acosim._colony.colony import Colony, Saved
from acosim._colony.rule import Ants, Rule, RuleLearner, find
from acosim._colony.settings import given_to_keep, replays_on_any_threads, settings_for
from acosim._problems.functions import Functions
from acosim._problems.kinds import KINDS, Instance, problem_for
from acosim._problems.problem import Problem
from acosim._version import __version__

State = dict[str, Any]
FORMAT = 1


def copied(colony: Colony, given: Instance, memo: dict[int, Any]) -> Colony:
    """`given` is the colony's problem, or a copy of it, and `memo` is as in copy.deepcopy."""
    state = _own_state(colony)
    users = {key: copy.deepcopy(state[key], memo) for key in ("rule", "cost_function")}
    return _rebuilt(state | users, problem_for(given))


def saved(colony: Colony) -> State:
    given = colony.problem.given
    state = {
        "format": FORMAT,
        "acosim_version": __version__,
        "kind": colony.problem.kind,
        "problem": given.__getstate__(),
        "subclass": None if type(given) is colony.problem.given_type else type(given),
        **_own_state(colony),
    }
    return state | {"sha256": _digest(state)}


def for_any_numpy(simulation: object, reduced: Any) -> Any:
    """What a simulation's `__reduce_ex__` gave, in a form that also loads under NumPy 1."""
    return portable(simulation, reduced, (Rule, Ants))


def loaded(state: object) -> Colony:
    state = _checked(state)
    if state["acosim_version"] != __version__:
        message = (
            f"the simulation was saved by acosim {state['acosim_version']}, and this is"
            f" {__version__}, in which it may go on differently"
        )
        warnings.warn(message, InputWarning, stacklevel=3)
    given = object.__new__(state["subclass"] or KINDS[state["kind"]].given_type)
    given.__setstate__(state["problem"])
    return _rebuilt(state, problem_for(given))


def _own_state(colony: Colony) -> State:
    settings, core = colony.settings, colony.core
    if any(functions.of_script for functions in colony.functions_in_use):
        raise InputError("a simulation cannot be copied or saved with a script's cost function")
    return {
        "core": core.save(),
        "algorithm": str.__str__(settings.algorithm),
        "rule": colony.learner and colony.learner.saved(),
        "cost_function": colony.cost_function and colony.cost_function.cost,
        "engine": settings.engine,
        "source": settings.source,
        "parameters": dict(settings.parameters),
        "given": list(settings.given),
        "seed": colony.seed,
        "threads": colony.threads,
        "threads_chosen": colony.chosen_threads is not None,
        "rule_is_behind": core.rule_is_behind,
        "has_offer": core.has_offer,
        "blocked": sorted(colony.blocked),
        "added_to_map": sorted(map(list, colony.added_to_map)),
        "weights_when_open": [[*arc, weight] for arc, weight in colony.weights_when_open.items()],
        "stops": [list(stop.values()) for stop in colony.stops],
        "stop_requested": core.stop_requested and not core.is_running,
    }


def _rebuilt(state: State, problem: Problem) -> Colony:
    rule, function, parameters = state["rule"], state["cost_function"], state["parameters"]
    entry = find(state["algorithm"] if rule is None else type(rule))
    given = given_to_keep(
        entry, problem, {key: parameters[key] for key in state["given"]}, parameters
    )
    settings = settings_for(entry, problem, state["engine"], state["source"], given)
    saved = Saved(
        state["core"],
        None if rule is None else RuleLearner(rule),
        None if function is None else Functions(function),
    )
    # Version 0.3 saved none of the keys that are read with `get`.
    chosen = state.get("threads_chosen", not replays_on_any_threads(settings.engine))
    colony = Colony(problem, settings, state["seed"], state["threads"] if chosen else None, saved)
    colony.core.rule_is_behind = state.get("rule_is_behind", False)
    if state.get("has_offer"):
        colony.core.restore_offer()
    colony.blocked = set(state.get("blocked", ()))
    colony.added_to_map = {(u, v) for u, v in state.get("added_to_map", ())}
    colony.weights_when_open = {(u, v): w for u, v, w in state.get("weights_when_open", ())}
    for stop in state["stops"]:
        colony.stop_when(*stop)
    colony.core.stop_requested = state["stop_requested"]
    return colony


def _checked(state: object) -> State:
    if not isinstance(state, dict) or type(state.get("format")) is not int:
        raise InputError("this is not the state of a simulation")
    if state["format"] > FORMAT:
        raise InputError(
            f"the simulation was saved in format {state['format']}, and this acosim knows only"
            f" {FORMAT}: upgrade it"
        )
    content = {key: value for key, value in state.items() if key != "sha256"}
    if state.get("sha256") != _digest(content):
        raise InputError("the saved simulation is damaged: it does not match its checksum")
    return content


def _digest(state: State) -> str:
    digest = hashlib.sha256()
    for part in _parts(state):
        digest.update(part)
    return digest.hexdigest()


def _parts(value: Any) -> Iterator[bytes]:
    """A label of a user's own class may look different in each process, so it is passed over."""
    if type(value) is dict:
        yield from _parts(sorted(value.items(), key=lambda item: ascii(item[0])))
    elif isinstance(value, list | tuple):
        yield b"[%d" % len(value)
        for item in value:
            yield from _parts(item)
    elif type(value) is bytes:
        yield from (b"b%d:" % len(value), value)
    elif isinstance(value, str):
        yield str.__str__(value).encode("unicode_escape") + b"\n"
    elif isinstance(value, numbers.Real):
        yield (
            ascii(int(value) if isinstance(value, numbers.Integral) else float(value)).encode()
            + b","
        )
    else:
        yield ascii(value).encode() if value is None or type(value) is range else b"?"
