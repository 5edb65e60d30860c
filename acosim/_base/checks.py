"""Range checks for values that users give. NaN fails them all."""

import math
import numbers
import os
from collections.abc import Iterable
from os import urandom

from acosim._base import cgroups, limits
from acosim._base.errors import InputError


def real(value: object, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value)
    except OverflowError:
        number = math.nan
    if not low <= number <= high:
        span = f" from {low:g} to {high:g}" if high < math.inf else f" of at least {low:g}"
        raise InputError(f"{name} must be a number{span if low > -math.inf else ''}, not {value}")
    return number


def whole(value: object, name: str, low: int, high: int) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        if low <= (number := int(value)) <= high:
            return number
        value = number
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value!r}")


def flag(value: object, name: str) -> bool:
    if value not in (True, False):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return bool(value)


def text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, not {value!r}")
    return value


def weight(value: object) -> float:
    number = real(value, "a weight")
    if not (abs(number) <= limits.WEIGHT or number == math.inf):
        raise InputError(
            f"a weight must be within ±{limits.WEIGHT:g}, or inf for a closed arc, not {value}"
        )
    return number


def seed(value: object) -> int:
    """Checks a seed, or draws one short enough for a spreadsheet or a Lua number to hold."""
    if value is None:
        return int.from_bytes(urandom(4), "big")
    return whole(value, "seed", 0, limits.SEED)


def one_of(value: object, name: str, choices: Iterable[str]) -> str:
    options = list(choices)
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} must be one of {', '.join(options)}, not {value!r}")
    return str.__str__(value)  # as an enumeration's member is not


def suggestion(name: str, known: Iterable[str]) -> str:
    """'; did you mean ...?' with the nearest known names, or nothing."""
    import difflib

    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(name[:200].casefold(), by_folded, n=3, cutoff=0.5)
    return f"; did you mean {' or '.join(repr(by_folded[c]) for c in close)}?" if close else ""


def available_cores() -> int:
    """Those that this process may run on, or as many as it takes to use up its CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, cgroups.cpu_quota()))
