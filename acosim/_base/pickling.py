"""Pickles that load under NumPy 1 and 2 alike.

NumPy 2 pickles its objects by private names that NumPy 1 lacks. So acosim gives pickle a stand-in
for each, which is loaded by public names as the object itself.
"""

import copyreg
import gc
import operator
import sys
import types
from collections.abc import Iterator
from functools import partial
from typing import Any

_ATOMS = {str, bytes, int, float, bool, type(None), range}


class Call:
    """Is pickled as a call, so it loads as that call's result. The parts are as in `__reduce__`."""

    def __init__(self, *parts: Any) -> None:
        self.parts = parts

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parts


class WithLabels:
    """For a class whose labels may be NumPy's numbers or strings, as those from an array are."""

    def __reduce_ex__(self, protocol: Any) -> Any:
        return portable(self, super().__reduce_ex__(protocol))

    def __copy__(self) -> Any:
        """Python's own would leave the stand-ins in the copy."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin


def portable(owner: object, reduced: Any, entered: tuple[type, ...] = ()) -> Any:
    """What `owner.__reduce_ex__` gave, with stand-ins for NumPy's scalars.

    If classes are given as `entered`, it looks inside their instances too, and also replaces arrays
    and random generators. Those stay as they are if an object of any other class holds them,
    since a stand-in would load as a second copy.
    """
    if "numpy" not in sys.modules:
        return reduced
    first = _Replacing(entered, {})
    replaced = first.replace(reduced)
    held = _held_by(first.others, owner)
    return _Replacing(entered, held).replace(reduced) if held.keys() & first.done else replaced


def _held_by(objects: list[Any], owner: object) -> dict[int, Any]:
    held: dict[int, Any] = {}
    while objects:
        each = objects.pop()
        if id(each) in held or each is owner or isinstance(each, type | types.ModuleType):
            continue
        held[id(each)] = each
        is_function = isinstance(each, types.FunctionType)
        objects += [each.__closure__, each.__defaults__] if is_function else gc.get_referents(each)
    return held


class _Replacing:
    def __init__(self, entered: tuple[type, ...], kept: dict[int, Any]) -> None:
        self._entered, self._kept = entered, kept
        self._numpy = sys.modules["numpy"]
        self.done: dict[int, tuple[Any, Any]] = {}  # by id, each value and what stands for it
        self.others: list[Any] = []  # the objects that it did not look into

    def replace(self, value: Any) -> Any:
        """Returns the value itself if there is nothing to replace in it."""
        kind, np = type(value), self._numpy
        if kind in _ATOMS or id(value) in self._kept:
            return value
        if isinstance(value, np.generic) and not value.dtype.hasobject:
            array = np.asarray(value)
            return Call(operator.getitem, (Call(np.frombuffer, (array.tobytes(), array.dtype)), 0))
        if id(value) in self.done:
            return self.done[id(value)][1]
        if isinstance(value, tuple) and (kind is tuple or hasattr(kind, "_make")):
            items = list(map(self.replace, value))
            return tuple.__new__(kind, items) if _differ(items, value) else value
        if kind in (list, set, dict):
            return self._container(value)
        if not (self._entered and (parts := self._parts(value))):
            self.others.append(value)
            return value
        call = Call()
        self.done[id(value)] = value, call
        call.parts = parts[0], *map(self._part, parts[1:])
        return call

    def _part(self, part: Any) -> Any:
        return map(self.replace, part) if isinstance(part, Iterator) else self.replace(part)

    def _container(self, value: Any) -> Any:
        twin = type(value)()
        self.done[id(value)] = value, twin  # before it is filled, as it may hold itself
        old = list(value.items() if type(value) is dict else value)
        new = list(map(self.replace, old))
        if not _differ(new, old):
            self.done[id(value)] = value, value
            return value
        (twin.extend if type(twin) is list else twin.update)(new)
        return twin

    def _parts(self, value: Any) -> tuple[Any, ...] | None:
        """How to rebuild it, as `__reduce__` says that."""
        np = self._numpy
        if type(value) is np.ndarray:
            return np.ndarray, ((0,),), value.__reduce__()[2]
        if isinstance(value, self._entered):
            reduced: Any = value.__reduce_ex__(4)
            function, arguments, *rest = reduced
            if function is vars(copyreg)["__newobj__"]:  # which pickle refuses from a stand-in
                function = arguments[0].__new__
            return function, arguments, *rest
        if type(value).__module__.startswith("numpy.random"):
            if type(value) is np.random.Generator:
                return np.random.Generator, (value.bit_generator,)
            if isinstance(value, np.random.BitGenerator):
                return type(value), (value.seed_seq,), value.state
            if type(value) is np.random.SeedSequence:
                state = dict(value.state, entropy=np.asarray(value.entropy, object).tolist())
                seeds: Any = np.random.SeedSequence
                return partial(seeds, **state), ()
        return None


def _differ(new: list[Any], old: Any) -> bool:
    return any(map(operator.is_not, new, old))
