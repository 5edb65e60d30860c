"""Arguments in messages, spelt as their caller would write them."""

import contextlib
import json
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Literal

from acosim._base.display import to_cell

Caller = Literal["python", "command line", "lua"]
caller: ContextVar[Caller] = ContextVar("caller", default="python")

_OTHER_NAMES = {"destination": "to", "source": "from", "start": "from"}  # than Python's
_OTHER_FLAGS = _OTHER_NAMES | {"tour": "as-tour", "stops": "stop"}


@contextlib.contextmanager
def called_from(who: Caller) -> Iterator[None]:
    token = caller.set(who)
    try:
        yield
    finally:
        caller.reset(token)


def option(name: str) -> str:
    """From Python's name: --time-limit, or `time_limit`."""
    if caller.get() == "command line":
        return "--" + _OTHER_FLAGS.get(name, name).replace("_", "-")
    return f"`{_name(name)}`"


def passed(**values: object) -> str:
    """With their values: --header 3 --planar, or header=3, planar=True."""
    if caller.get() == "command line":
        return " ".join(flag for name, value in values.items() for flag in _flags(name, value))
    if caller.get() == "lua":
        return ", ".join(f"{_name(name)} = {json.dumps(value)}" for name, value in values.items())
    return ", ".join(f"{name}={value!r}" for name, value in values.items())


def _name(name: str) -> str:
    return _OTHER_NAMES.get(name, name) if caller.get() == "lua" else name


def _flags(name: str, value: object) -> list[str]:
    if isinstance(value, dict):  # a script's parameters
        return [f"--set {n}={v if isinstance(v, str) else to_cell(v)}" for n, v in value.items()]
    return [option(name) if value is True else f"{option(name)} {value}"]
