"""The optimal costs that a user gives, by the names of the instances."""

import os
import re
from collections.abc import Collection, Mapping

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._formats.text import LineError, locating, read_text, tidy

_SEPARATOR = re.compile(r"\s*[:,;=\t]\s*")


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
    with locating(path):
        for number, line in enumerate(text.splitlines(), 1):
            fields = _fields(line.partition("#")[0].strip())
            spellings = (fields[0], fields[0].rpartition(".")[0]) if fields else ()
            if name := next((each for each in spellings if each in names), None):
                value = _value(fields, number, line)
                if found.setdefault(name, value) != value:
                    raise LineError(number, f"{name} already has the optimum {found[name]:g}")
        if not found:
            raise InputError(f"no line begins with the name of an instance: {', '.join(names)}")
    return found


def _fields(line: str) -> list[str]:
    fields = _SEPARATOR.split(line) if _SEPARATOR.search(line) else line.split()
    return [field.strip('"') for field in fields if field]


def _value(fields: list[str], number: int, line: str) -> float:
    """A remark in brackets may follow it, as in TSPLIB's list."""
    written = re.fullmatch(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*(\(.*\))?", " ".join(fields[1:]))
    if not written or written[1].count(".") > 1 or not re.search(r"\d", written[1]):
        raise LineError(number, f"expected a name and one number, not {line.strip()!r}")
    return float(written[1])
