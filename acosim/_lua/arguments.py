"""Checking the arguments of one call from Lua, with messages in Lua's own style."""

import contextlib
import math
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from acosim._base import display
from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._lua import hints
from acosim._lua.definitions import StartDue
from acosim._lua.scenario import Scenario, Value


class BadArgumentError(InputError):
    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def decoded(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _as_number(value: Any) -> int | float | None:
    """As in Lua's own libraries, a string that spells a number is one: think of `arg`."""
    if type(value) is int or type(value) is float:
        return value
    if type(value) is bytes and b"_" not in value:
        for kind in (int, float):
            with contextlib.suppress(ValueError):
                return kind(value)
    return None


class Call:
    """One call from Lua. Positions count from 1.

    During it, read tables only by `items`, and call no Lua function. For a call or a subscript,
    lupa takes over the main thread's stack, which is in use if the caller is a coroutine.
    """

    def __init__(self, scenario: Scenario, lupa: ModuleType, arguments: Sequence[Any]) -> None:
        self.scenario = scenario
        self.arguments = arguments
        self._type_of = lupa.lua_type

    @property
    def colony(self) -> Colony:
        colony = self.scenario.colony
        if self.scenario.definitions.start_is_due:
            raise StartDue
        return colony

    def raw(self, position: int) -> Any:
        return self.arguments[position - 1] if position <= len(self.arguments) else None

    def kind(self, value: Any) -> str:
        names = {type(None): "nil", bool: "boolean", int: "number", float: "number", list: "table"}
        if type(value) in (bytes, str):
            return "string"
        return names.get(type(value)) or self._type_of(value) or "userdata"

    def bad(self, position: int, expected: str, value: Any) -> BadArgumentError:
        got = display.number(value) if self.kind(value) == "number" else self.kind(value)
        return BadArgumentError(position, f"{expected} expected, got {got}")

    def number(self, position: int) -> float:
        return self._number(position, self.raw(position), "number")

    def _number(self, position: int, value: Any, expected: str) -> float:
        number = _as_number(value)
        if number is None or number != number or (type(number) is int and abs(number) > 1e308):
            raise self.bad(position, expected, value)
        return number

    def whole(self, position: int, low: float = -math.inf, high: float = math.inf) -> int:
        return self.to_whole(position, self.raw(position), "whole number", low, high)

    def to_whole(self, position: int, value: Any, what: str, low: float, high: float) -> int:
        number = value if type(value) is int else _as_number(value)
        if number is None or not low <= number <= high or number % 1 != 0:
            expected = f"{what} from {low} to {high}" if high < math.inf else what
            error = self.bad(position, expected, value)
            if what.endswith("vertex") and number is None and isinstance(value, bytes | str):
                name = decoded(value) if isinstance(value, bytes) else value
                raise BadArgumentError(position, f"{error}{hints.for_vertex_name(name)}")
            raise error
        return int(number)

    def vertex(self, position: int) -> int:
        last = self.scenario.problem.size - 1
        return self.to_whole(position, self.raw(position), "vertex", 0, last)

    def optional_vertex(self, position: int) -> int | None:
        return None if self.raw(position) is None else self.vertex(position)

    def string(self, position: int) -> bytes:
        if type(value := self.raw(position)) is not bytes:
            raise self.bad(position, "string", value)
        return value

    def text(self, position: int) -> str:
        return decoded(self.string(position))

    def path(self, position: int) -> Path:
        """As the C library takes a name: any bytes, up to a NUL."""
        return Path(os.fsdecode(self.string(position).partition(b"\0")[0]))

    def has_function(self, position: int) -> bool:
        """As against nil."""
        value = self.raw(position)
        if value is not None and self.kind(value) != "function":
            raise self.bad(position, "function or nil", value)
        return value is not None

    def scalar(self, position: int, value: Any, what: str = "") -> Value:
        if type(value) is bytes:
            return decoded(value)
        if type(value) not in (int, float, bool):
            raise self.bad(position, f"{what}number, string or boolean", value)
        return value  # type: ignore[no-any-return]

    def fields(self, position: int, optional: bool = False, lists: str = "") -> dict[str, Any]:
        """A table of named numbers, strings and booleans, in the order of the names. With `lists`,
        a field may also be a list of "numbers" or of "labels"."""
        table = self.raw(position)
        return {} if table is None and optional else self.fields_of(position, table, lists)

    def fields_of(self, position: int, table: Any, lists: str = "") -> dict[str, Any]:
        if self.kind(table) != "table":
            raise self.bad(position, "table", table)
        fields: dict[str, Any] = {}
        for key, value in table.items():
            if type(key) is not bytes or not key:
                raise self.bad(position, "names as keys", key)
            name = decoded(key)
            if lists and self.kind(value) == "table":
                items = self.items(position, value, f"for {name!r}, list")
                fields[name] = [
                    self._number(position, item, f"in {name!r}, number")
                    if lists == "numbers"
                    else self.scalar(position, item, f"in {name!r}, ")
                    for item in items
                ]
            else:
                fields[name] = self.scalar(position, value, f"for {name!r}, ")
        return dict(sorted(fields.items()))

    def items(self, position: int, table: Any, what: str) -> list[Any]:
        """The values of a table that is a list."""
        if self.kind(table) != "table":
            raise self.bad(position, what, table)
        entries = dict(table.items())
        try:
            return [entries[index] for index in range(1, len(entries) + 1)]
        except KeyError:
            raise BadArgumentError(
                position, f"{what} expected, got a table that is no list"
            ) from None

    def arcs(self, position: int, table: Any, vertices: int) -> Iterator[tuple[int, int, float]]:
        """Indices and weights from a list of {tail, head, weight}."""
        for number, arc in enumerate(self.items(position, table, "list of arcs"), 1):
            try:
                values = self.items(position, arc, "{tail, head, weight}")
                if len(values) != 3:
                    raise InputError(f"{{tail, head, weight}} expected, got {len(values)} values")
                yield (
                    self.to_whole(position, values[0], "tail", 0, vertices - 1),
                    self.to_whole(position, values[1], "head", 0, vertices - 1),
                    self._number(position, values[2], "weight"),
                )
            except InputError as error:
                raise BadArgumentError(position, f"arc {number}: {error}") from None
