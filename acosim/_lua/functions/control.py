"""Parameters, seeds, algorithms, schedules and stop rules."""

import math

from acosim._base import display, limits
from acosim._base.errors import InputError
from acosim._colony import stops
from acosim._lua.arguments import Call
from acosim._lua.scenario import Value


def param(call: Call) -> Value | None:
    """The value from --set, of the default's type."""
    name, scenario = call.text(1), call.scenario
    default = None if call.raw(2) is None else call.scalar(2, call.raw(2))
    value: Value | None = scenario.config.read(name, default, scenario.current_colony)
    if isinstance(default, str):
        scenario.parameters_read_as_text.add(name)
    if value is None or default is None:
        return default if value is None else value
    if isinstance(default, str):
        if isinstance(value, str):
            return value
        return scenario.spellings.get(name, display.to_cell(value))
    if isinstance(default, bool) and value in (0, 1):
        return bool(value)
    if isinstance(default, bool) or isinstance(value, str | bool) or math.isnan(value):
        expected = "true or false" if isinstance(default, bool) else "a number"
        raise InputError(f"{name} must be {expected}, as its default is, not {value!r}")
    return value


def set_seed(call: Call) -> None:
    call.scenario.set_seed(call.whole(1, 0, limits.SEED))


def set_algorithm(call: Call) -> None:
    name, settings = call.text(1), call.fields(2, optional=True)
    source = settings.pop("source", None)
    if source is not None:
        last = call.scenario.problem.size - 1 if call.scenario.current_problem else math.inf
        source = call.to_whole(2, source, "source vertex", 0, last)
    for reserved in settings.keys() & {"algorithm", "engine", "problem", "seed", "self", "threads"}:
        raise InputError(
            f"{reserved} is no parameter of an algorithm, so it cannot be set in this table"
        )
    call.scenario.set_algorithm(name, source, settings)


def configure(call: Call) -> None:
    call.scenario.configure(**call.fields(1))


def get_algorithm(call: Call) -> str:
    colony = call.scenario.current_colony
    return colony.settings.algorithm if colony else call.scenario.config.name


def get_setting(call: Call) -> Value | None:
    return call.colony.settings.parameters.get(call.text(1))


def get_source(call: Call) -> int | None:
    return call.scenario.source_index


def set_weight_schedule(call: Call) -> None:
    size = call.scenario.problem.size
    if call.raw(1) is None and call.raw(2) is None:
        call.colony.set_schedule(1, [])
        return
    period = call.whole(1, 1, limits.ITERATIONS)
    weight_sets = call.items(2, call.raw(2), "list of weight sets")
    changes = [list(call.arcs(2, arcs, size)) for arcs in weight_sets]
    call.colony.set_schedule(period, changes)


def stop_when(call: Call) -> None:
    rule = None if call.raw(1) is None else call.text(1)
    arguments = [
        call.vertex(position) if stops.names_a_vertex(rule, position - 2) else call.number(position)
        for position in range(2, len(call.arguments) + 1)
    ]
    call.colony.stop_when(rule, *arguments)
