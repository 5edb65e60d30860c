"""Multidimensional knapsacks in the layout of OR-Library (Beasley 1990)."""

from collections.abc import Iterator, Sequence

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.spelling import option
from acosim._formats import scan
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._problems.subsets import Subset

_LAYOUT = "its numbers of items and of capacities, and its optimum or 0"


def read(text: str, options: Options) -> Reading:
    """The file has the number of instances, unless its first line begins the only one."""
    import numpy as np

    of_graphs = {"undirected": options.undirected, "as_graph": options.as_graph}
    options.require_only(["instance"], "mknap", **of_graphs, decimal=options.decimal)
    numbers = scan.numbers(text, 1)
    is_alone = len(text.strip().partition("\n")[0].split()) == 3
    count = (
        1 if is_alone else _count(numbers, 0, "the file must begin with its number of instances")
    )
    starts = list(_starts(numbers, 0 if is_alone else 1, count))

    chosen = options.instance or "1"
    if not (chosen.isdecimal() and len(chosen) < 10 and 1 <= int(chosen) <= count):
        raise InputError(f"{option('instance')} must be from 1 to {count:,}, not {chosen!r}")
    start = starts[int(chosen) - 1]
    n, m, optimum = int(numbers[start]), int(numbers[start + 1]), numbers[start + 2]
    body = np.asarray(numbers)[start + 3 :]
    values, weights, capacities, _ = np.split(body, [n, n + m * n, n + m * n + m])
    knapsack = Subset(n, None, values, weights.reshape(m, n), capacities)
    details = [
        display.counted(m, "capacity", "capacities"),
        f"instance {int(chosen)} of {count:,}" * (count > 1),
        f"not used: the optimum of {display.number(optimum)}" * bool(optimum),
    ]
    return Reading(knapsack, "mknap", details)


def _count(numbers: Sequence[float], at: int, refusal: str) -> int:
    if not (at < len(numbers) and numbers[at] >= 1 and numbers[at].is_integer()):
        raise InputError(refusal)
    return int(numbers[at])


def _starts(numbers: Sequence[float], at: int, count: int) -> Iterator[int]:
    """Of each instance. All are checked, since one number too few would shift all that follow."""
    for instance in range(1, count + 1):
        refusal = f"instance {instance} of {count:,} must begin with {_LAYOUT}"
        n, m = _count(numbers, at, refusal), _count(numbers, at + 1, refusal)
        yield at
        at += 3 + n + m * n + m
        if at > len(numbers):
            raise InputError(
                f"the file ends within instance {instance}, which should have {n:,} values,"
                f" {display.counted(m, 'row')} of weights and as many capacities"
            )
    if at < len(numbers):
        left = display.counted(len(numbers) - at, "more number")
        raise InputError(f"the file has {left} after its last instance")
