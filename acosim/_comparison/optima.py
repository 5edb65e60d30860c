"""The optimal costs that a user gives, by the names of the instances."""

import os
import re
from collections.abc import Collection, Mapping

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._formats.text import LineError, locating, read_text, tidy

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SUFFIX = r"(?:\.[A-Za-z]+)*"


def checked_optima(
    optima: Mapping[str, float] | PathLike, names: Collection[str]
) -> dict[str, float]:
    if isinstance(optima, str | os.PathLike):
        optima = read_optima(optima, names)
    if unknown := optima.keys() - set(names):
        raise InputError(
            f"an optimum is given for {min(unknown)!r}, but the instances are {', '.join(names)}"
        )
    return {
        name: checks.real(value, f"the optimum of {name}", -limits.WEIGHT, limits.WEIGHT)
        for name, value in optima.items()
    }


def read_optima(path: PathLike, names: Collection[str]) -> dict[str, float]:
    """Lines such as `eil51 : 426`, `eil51,426` or `eil51.tsp 426`. Those of other instances, and
    so a heading, are passed over."""
    text, found = tidy(read_text(path)), dict[str, float]()
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    start = re.compile(rf'\s*"?({longest_first}){_SUFFIX}"?(\s*[:,;=]\s*|\s+|$)')
    with locating(path):
        for number, line in enumerate(text.splitlines(), 1):
            if named := start.match(line):
                value = _value(line[named.end() :], named[2], number, line)
                if found.setdefault(named[1], value) != value:
                    cause = f"{named[1]} already has the optimum {found[named[1]]:g}"
                    raise LineError(number, cause)
        if not found:
            raise InputError(f"no line begins with the name of an instance: {', '.join(names)}")
    return found


def _value(rest: str, separator: str, number: int, line: str) -> float:
    """A remark in brackets may follow it, as in TSPLIB's list."""
    written = re.fullmatch(rf'"?({_NUMBER})"?[\s,;]*(\(.*\))?\s*(#.*)?', rest)
    if not written:
        raise LineError(number, f"expected a name and one number, not {line.strip()!r}")
    if ";" in separator and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", written[1]):
        cause = f"the point in {written[1]} may mark thousands. Write the line with a comma for ;"
        raise LineError(number, cause)
    return float(written[1])
