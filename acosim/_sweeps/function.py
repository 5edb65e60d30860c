"""A sweep of a Python function, which gets a seed and the parameters, and returns rows."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from acosim._base.errors import InputError
from acosim._lua.scenario import Row


def check_function(
    function: Callable[..., object], names: Iterable[str], given: Iterable[str]
) -> None:
    """`given` has the options of a run, which such a function would never see."""
    if options := sorted(set(given) - {"rules"}):
        raise InputError(
            f"{options[0]} has no meaning for a sweep of a function, which makes its own run. Set"
            " it in the function, or make it one of the parameters"
        )
    try:
        inspect.signature(function).bind(**dict.fromkeys(["seed", *names]))
    except TypeError as error:
        keywords = ", ".join(["seed", *names])
        raise InputError(f"the function must take the keywords {keywords}: {error}") from None


def rows_of(returned: object) -> list[Row]:
    rows = [returned] if isinstance(returned, Mapping) else returned
    if not isinstance(rows, Iterable) or isinstance(rows, str):
        raise InputError(
            f"the function must return a dictionary, or a list of them, not {returned!r:.60}"
        )
    return [_row(row) for row in rows]


def _row(row: object) -> Row:
    """A cell that is None stays empty."""
    if not (isinstance(row, Mapping) and row):
        raise InputError(f"each row must be a dictionary with some values, not {row!r:.60}")
    return {_name(name): _cell(name, value) for name, value in row.items() if value is not None}


def _name(name: object) -> str:
    if not (isinstance(name, str) and name):
        raise InputError(f"the name of a column must be text, not {name!r}")
    return str.__str__(name)


def _cell(name: str, value: Any) -> Any:
    plain = value.tolist() if getattr(value, "ndim", None) == 0 else value
    for kind in (bool, int, float):
        if isinstance(plain, kind):
            return kind(plain)
    if not isinstance(plain, str):
        raise InputError(f"the column {name} takes a number, text or a boolean, not {value!r:.60}")
    return str.__str__(plain)
