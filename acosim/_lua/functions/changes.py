"""Noise, cost functions, and problems that change."""

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._colony import blocking, noise
from acosim._lua.arguments import Call


def _kind(call: Call, position: int) -> str | None:
    return None if call.raw(position) is None else call.text(position)


def set_noise(call: Call) -> None:
    noise.set_noise(
        call.colony, None, _kind(call, 1), call.fields(2, optional=True, lists="numbers")
    )


def set_arc_noise(call: Call) -> None:
    arc, given = (call.vertex(1), call.vertex(2)), call.fields(4, optional=True, lists="numbers")
    noise.set_noise(call.colony, arc, _kind(call, 3), given)


def set_cost_function(call: Call) -> None:
    function = call.scenario.definitions.functions(call.scenario.stream, ["replacing"])
    noise.set_cost_function(call.colony, function if call.has_function(1) else None)


def get_seen_cost(call: Call) -> float:
    return call.colony.core.seen_cost(call.colony.kept(call.optional_vertex(1)))


def set_weights(call: Call) -> None:
    colony = call.colony
    arcs = list(call.arcs(1, call.raw(1), colony.problem.size))
    for tail, head, weight in arcs:  # all or none
        colony.check_arc(tail, head)
        if checks.weight(weight) < 0 and not colony.is_lambda_mmas:
            colony.set_weight(tail, head, weight)  # which refuses it
    for arc in arcs:
        colony.set_weight(*arc)


def add_arc(call: Call) -> None:
    call.colony.add_arc(call.vertex(1), call.vertex(2), call.number(3))


def remove_arc(call: Call) -> None:
    call.colony.remove_arc(call.vertex(1), call.vertex(2))


def add_vertex(call: Call) -> int:
    label = None if call.raw(1) is None else call.scalar(1, call.raw(1))
    return call.colony.add_vertex(label)


def remove_vertex(call: Call) -> None:
    call.colony.isolate(call.vertex(1))


def block_cell(call: Call) -> None:
    blocking.set_blocked(call.colony, [(call.number(1), call.number(2))], True)


def free_cell(call: Call) -> None:
    blocking.set_blocked(call.colony, [(call.number(1), call.number(2))], False)


def get_demand(call: Call) -> float:
    return call.colony.core.demand(call.vertex(1))


def set_demand(call: Call) -> None:
    call.colony.set_demand(call.vertex(1), call.number(2))


def move_city(call: Call) -> None:
    coordinates = [call.number(position) for position in range(2, max(3, len(call.arguments)) + 1)]
    call.colony.move(call.vertex(1), coordinates)


def set_environment(call: Call) -> None:
    given = call.fields(2, optional=True)
    values = [given.pop(name, None) for name in ("magnitude", "period", "seed")]
    if given:
        raise InputError(f"an environment takes magnitude, period and seed, not {min(given)}")
    call.colony.set_environment(_kind(call, 1), *values)


def get_measure(call: Call) -> float | None:
    return call.colony.measure(call.text(1))
