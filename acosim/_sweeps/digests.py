"""Hashes of Python's values and code that are the same in every process."""

import hashlib
import types
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from functools import partial
from typing import Any

from acosim._colony.rule import Rule

ATOMS = str | bytes | int | float | None


def hashed(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()


def digest(value: object, contents: Callable[[Any], Iterable[object]]) -> str:
    """The hash of a value, which `contents` takes apart."""
    known: dict[int, tuple[object, str]] = {}  # it keeps them alive, so that no id is used again

    def of(value: object) -> str:
        if isinstance(value, ATOMS):
            return hashed(value)
        if id(value) not in known:
            known[id(value)] = value, "a cycle"
            parts = list(map(of, contents(value)))
            known[id(value)] = value, hashed(sorted(parts) if isinstance(value, Set) else parts)
        return known[id(value)][1]

    return of(value)


def state_of(value: Any) -> Iterable[object]:
    """The parts of anything but a class or a function. Stored hashes depend on this."""
    if isinstance(value, Mapping):
        return value.items()
    if isinstance(value, list | tuple | Set):
        return value
    if isinstance(value, staticmethod | classmethod | property):
        return [getattr(value, "__func__", None), getattr(value, "fget", None)]
    if isinstance(value, types.MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, types.CodeType):
        return [value.co_code, value.co_names, value.co_consts]
    try:  # what a pickle of it would hold
        reduced = value.__reduce_ex__(4)
    except Exception:  # noqa: BLE001 - a module, a lock, or whatever else has no such state
        return [getattr(value, "__name__", None), getattr(value, "__wrapped__", None)]
    if isinstance(reduced, str):
        return [reduced, getattr(value, "__wrapped__", None)]
    return [list(part) if isinstance(part, Iterator) else part for part in reduced]


def cell_values(function: types.FunctionType) -> list[object]:
    """The variables of its closure, with None for one that has no value yet."""
    empty = types.CellType()  # comparing with it never looks at a cell's value
    return [None if cell == empty else cell.cell_contents for cell in function.__closure__ or ()]


def old_rule_hash(rule: type[Rule]) -> str:
    """The hash that older folders know a rule by. It does not look beyond the rule's own module."""
    bases = (base for base in rule.__mro__ if issubclass(base, Rule) and base is not Rule)
    return hashed([digest(base, partial(_old_contents, base.__module__)) for base in bases])


def _old_contents(module: str, value: Any) -> Iterable[object]:
    if isinstance(value, type | types.FunctionType) and value.__module__ != module:
        return [value.__module__, value.__qualname__]
    if isinstance(value, type):
        own = (i for i in vars(value).items() if not i[0].startswith("__") or callable(i[1]))
        return [value.__name__, dict(own)]
    if isinstance(value, types.FunctionType):
        named = [value.__globals__.get(name) for name in _names(value.__code__)]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, named, cell_values(value)]
    return state_of(value)


def _names(code: types.CodeType) -> list[str]:
    inner = (each for each in code.co_consts if isinstance(each, types.CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]
