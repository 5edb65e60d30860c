"""The values of a sweep's parameters, and their combinations."""

import itertools
import math
import numbers
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

from acosim._base import checks, display, limits
from acosim._base.errors import InputError
from acosim._lua.scenario import Value
from acosim._sweeps.job import RESERVED, Point, Typed

Values = dict[str, list[Value]]


def order(value: Value) -> tuple[bool, Any, bool]:
    """Sorts numbers by value, and then text. Unlike ==, it tells true from 1."""
    return isinstance(value, str), value, isinstance(value, bool)


def distinct(values: Iterable[Value]) -> list[Value]:
    return [value for _, value, _ in sorted(set(map(order, values)))]


def points(values: Values) -> Iterator[Point]:
    return (dict(zip(values, each, strict=True)) for each in itertools.product(*values.values()))


def size(values: Values) -> int:
    return math.prod(map(len, values.values()))


class Grid:
    """A typed 1.10 is the number 1.1, until a run shows that the script takes it as text."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self._given: dict[str, list[Value | Typed]] = {}
        for name, given in parameters.items():
            if not isinstance(name, str) or name in ("", *RESERVED):
                raise InputError(
                    f"a parameter cannot be called {name!r}. Its name must be text, and the sweep"
                    f" keeps {' and '.join(RESERVED)} for its own columns"
                )
            several = isinstance(given, Iterable) and getattr(given, "ndim", None) != 0
            listed = given if several and not isinstance(given, str | bytes) else [given]
            values = [_checked(name, value) for value in listed]
            if not values:
                raise InputError(f"the parameter {name} has no values")
            self._given[str.__str__(name)] = values
        limits.require(size(self.values(self._given)), 10**7, "combinations of parameters")

    def values(self, read_as_text: Container[str] = ()) -> Values:
        return {
            name: distinct(_resolved(name, value, name in read_as_text) for value in given)
            for name, given in self._given.items()
        }

    def typed(self) -> dict[tuple[str, str], Typed]:
        """What a run is given for a name and the repr of a value, where it is not that value."""
        found = {}
        for name, given in self._given.items():
            plain = {repr(value) for value in given}
            for typed in (value for value in given if isinstance(value, Typed)):
                found[name, repr(typed.text)] = typed
                number = _resolved(name, typed, as_text=False)
                if repr(number) not in plain and number != typed.text:
                    found[name, repr(number)] = Typed(number, typed.text)
        return found

    def merged_spellings(self, read_as_text: Container[str]) -> list[str]:
        """The names that were given one number in several spellings."""
        in_use, as_text = self.values(read_as_text), self.values(self._given)
        return [name for name in in_use if len(in_use[name]) < len(as_text[name])]


def _checked(name: str, value: object) -> Value | Typed:
    """Stays `Typed` only if the text is not how its number is written anyway."""
    if not isinstance(value, Typed):
        return _plain(name, value)
    if isinstance(value.value, str):
        return value.value
    number = _resolved(name, value, as_text=False)
    return number if display.to_cell(number) == value.text else value


def _resolved(name: str, value: Value | Typed, as_text: bool) -> Value:
    if not isinstance(value, Typed):
        return value
    is_nan = isinstance(value.value, float) and math.isnan(value.value)
    return value.text if as_text or is_nan else _plain(name, value.value)


def _plain(name: str, value: Any) -> Value:
    """Of a built-in type and in one spelling, so that 2 and 2.0 are one point with one seed."""
    if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    number = checks.real(value, f"a value of {name}")
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
