"""Whether the runs of a comparison are what their labels say."""

import itertools
from collections.abc import Container, Iterator, Mapping, Sequence

from acosim._base.errors import InputError
from acosim._comparison.entrants import Contender
from acosim._comparison.traces import Trace, go_alike

_SETTERS = {"ants": "SetNumAnts", "rho": "SetEvaporationRate"}


def _mismatches(traces: Sequence[Trace]) -> dict[str, list[str]]:
    return {name: found for trace in traces for name, found in trace.mismatches.items()}


def _passing_on(name: str) -> str:
    if name == "engine":
        return 'Take Param("engine") out of it, and the engine takes effect by itself'
    if name == "algorithm":
        call = 'SetAlgorithm(Param("algorithm"))'
    elif name in _SETTERS:
        call = f'{_SETTERS[name]}(Param("{name}"))'
    else:
        call = f'SetAlgorithm(GetAlgorithm(), {{{name} = Param("{name}")}})'
    return f"Add {call} to a Lua scenario, to pass the value on. In Python, do not override it"


def refuse_unread(contender: Contender, read: Container[str]) -> None:
    """`read` are the parameters that its runs read, or that took effect unread."""
    for name in contender.settings:
        if name not in read:
            raise InputError(
                f"{contender.label}: {name} had no effect. The algorithm ran without such a"
                " setting, and the scenario never read it"
            )


def refuse_twins(instance: str, traces: Mapping[str, Sequence[Trace]]) -> None:
    """Of the latest algorithm and each earlier one, where a label is untrue."""
    *earlier, latest = traces
    for other in earlier:
        one, two = _mismatches(traces[other]), _mismatches(traces[latest])
        names = [name for name in one | two if one.get(name) != two.get(name)]
        if names and all(map(go_alike, traces[other], traces[latest])):
            ran = (one | two)[names[0]][1]
            raise InputError(
                f"{other} and {latest} gave the same runs on {instance}, since both ran with {ran}."
                f" {_passing_on(names[0])}"
            )


def twins(traces: Mapping[str, Sequence[Trace]]) -> Iterator[str]:
    """The labels may both be true, or be the scenario's own, so this is only worth a note."""
    for one, other in itertools.combinations(traces, 2):
        if not traces[one][0].is_old and all(map(go_alike, traces[one], traces[other])):
            yield f"{one} and {other} ran with the same settings, and gave the same runs."


def untrue_labels(traces: Mapping[str, Sequence[Trace]]) -> Iterator[str]:
    for label, each in traces.items():
        for given, ran in _mismatches(each).values():
            yield f"the runs of {label} did not keep to {given}: they ran with {ran}"
