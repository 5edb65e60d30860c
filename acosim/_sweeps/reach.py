"""The code and data that a Python rule or function names, followed through the user's own modules.

Installed libraries are not entered. Their functions, classes and modules count only by name.
"""

import contextlib
import dis
import functools
import importlib
import importlib.util
import sys
import sysconfig
import types
from collections import deque
from collections.abc import Iterable, Mapping, Set
from pathlib import Path
from typing import Any

from acosim._colony.rule import Rule, is_rule
from acosim._sweeps.digests import ATOMS, cell_values, state_of

_GLOBAL_LOADS = {"LOAD_GLOBAL", "LOAD_NAME"}
_ATTRIBUTE_LOADS = {"LOAD_ATTR", "LOAD_METHOD"}
_LOADS = {*_GLOBAL_LOADS, *_ATTRIBUTE_LOADS, "LOAD_DEREF", "IMPORT_FROM"}
_WRITING_METHODS = {"append", "appendleft", "extend", "add", "insert", "clear"}
_READS_ANY_NAME = {"getattr", "vars", "__dict__"}


@functools.cache
def _is_installed(place: str) -> bool:
    path = Path(place).resolve()
    in_python = path.is_relative_to(Path(sysconfig.get_path("stdlib")).resolve())
    return in_python or bool({"site-packages", "dist-packages"} & set(path.parts))


def _is_library(package: str) -> bool:
    try:
        spec = importlib.util.find_spec(package)
    except (ImportError, ValueError):  # a module without a file, such as a notebook
        spec = None
    places = spec and ([spec.origin] if spec.has_location else spec.submodule_search_locations)
    if not places:
        return package in sys.stdlib_module_names
    return package == "acosim" or all(_is_installed(str(place)) for place in places)


def _steps(code: types.CodeType) -> list[dis.Instruction]:
    """With those of the functions inside it."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    inner = (constant for constant in code.co_consts if isinstance(constant, types.CodeType))
    return steps + [step for each in inner for step in _steps(each)]


def _only_writes(name: str, following: list[dis.Instruction]) -> bool:
    """Whether a name is loaded for something like `name.append(x)` or `name += 1`."""
    if following[0].opname in _ATTRIBUTE_LOADS:
        return following[0].argval in _WRITING_METHODS
    if len(following) < 3 or following[0].opname not in ("LOAD_CONST", "LOAD_SMALL_INT"):
        return False
    adds = following[1].opname == "INPLACE_ADD" or following[1].argrepr == "+="
    return adds and following[2].opname.startswith("STORE_") and following[2].argval == name


def home_modules(code: Any) -> set[str]:
    """Where a rule or a function is written. A rule is the user's even if it is installed."""
    if is_rule(code):
        return {b.__module__ for b in code.__mro__ if issubclass(b, Rule) and b is not Rule}
    if isinstance(code, functools.partial):
        return home_modules(code.func)
    module = getattr(code, "__module__", None)
    return {module} if module and not _is_library(module.partition(".")[0]) else set()


class Reach:
    def __init__(self, root: object) -> None:
        self.modules: set[str] = set()  # the names of the user's modules that the rule draws on
        self._objects: dict[str, types.ModuleType] = {}  # those of them that it names as a whole
        self._read: set[str] = set()  # the names that its code reads, of variables and attributes
        self._written: set[str] = set()  # the names that its code adds to
        self._own = {name.partition(".")[0]: True for name in home_modules(root)}  # by package

        # What is found in one round can name more, in modules that were met earlier.
        before, found = -1, 0
        while found > before:
            self._visit([root, self.attributes()])
            before, found = found, len(self._read) + len(self._written) + len(self._objects)

    def attributes(self) -> dict[str, dict[str, Any]]:
        """By module, the attributes that the code may read, such as RATE for `config.RATE`.

        A module can be passed around, so any name in the code counts for every module.
        """
        reads_any = bool(self._read & _READS_ANY_NAME)
        return {
            module_name: self._inputs(
                (name, value)
                for name, value in sorted(vars(module).items())
                if name == "__getattr__"
                or (not name.startswith("__") and (reads_any or name in self._read))
            )
            for module_name, module in sorted(self._objects.items())
        }

    def _visit(self, start: object) -> None:
        pending, seen = [start], {}
        while pending:
            value = pending.pop()
            if not isinstance(value, ATOMS) and id(value) not in seen:
                seen[id(value)] = value  # which keeps its id from being used again
                pending += self.contents(value)

    def _enters(self, module: object) -> bool:
        """Whether the module of that name is the user's, in which case it is noted."""
        package = str(module).partition(".")[0]
        if package not in self._own:
            self._own[package] = not _is_library(package)
        if self._own[package]:
            self.modules.add(str(module))
        return self._own[package]

    def _inputs(self, named: Iterable[tuple[str, object]]) -> dict[str, object]:
        """Leaves out logs and counters, which the code adds to and never reads."""
        outputs = self._written - self._read
        return {
            name: value
            for name, value in named
            if not (name in outputs and type(value) in (list, set, deque, int, float))
        }

    def contents(self, value: Any) -> Iterable[object]:
        """The parts of a value that can affect what the rule does."""
        if isinstance(value, types.ModuleType):
            if self._enters(value.__name__):
                self._objects[value.__name__] = value
            return [value.__name__]
        if isinstance(value, types.FunctionType):
            return self._of_function(value)
        if isinstance(value, type):
            if not self._enters(value.__module__):
                return [value.__module__, value.__qualname__]
            own = (i for i in vars(value).items() if not i[0].startswith("__") or callable(i[1]))
            return [value.__name__, value.__bases__, self._inputs(own)]
        if isinstance(value, property):
            return [value.fget, value.fset]
        if isinstance(value, Mapping | list | tuple | Set) and self._enters(type(value).__module__):
            return [type(value), getattr(value, "__dict__", None), *state_of(value)]
        return state_of(value)

    def _of_function(self, function: types.FunctionType) -> list[object]:
        if not self._enters(function.__globals__.get("__name__")):
            wrapped = getattr(function, "__wrapped__", None)
            return [function.__module__, function.__qualname__, wrapped]
        code, scope = function.__code__, function.__globals__
        steps, imported = _steps(code), []
        for position, step in enumerate(steps):
            if step.opname in _LOADS:
                writes = _only_writes(step.argval, steps[position + 1 : position + 4])
                (self._written if writes else self._read).add(step.argval)
            elif step.opname == "LOAD_CONST" and isinstance(step.argval, str):  # as for attrgetter
                self._read.add(step.argval)
            elif step.opname == "IMPORT_NAME":
                level, names = (earlier.argval for earlier in steps[position - 2 : position])
                imported.append(self._imported(step.argval, scope, names, level))
        used = (step.argval for step in steps if step.opname in _GLOBAL_LOADS)
        named = [(name, scope[name]) for name in used if name in scope]
        named += zip(code.co_freevars, cell_values(function), strict=True)
        defaults = function.__defaults__, function.__kwdefaults__
        inputs = [self._inputs([pair]) for pair in named]
        return [code, defaults, self._inputs(vars(function).items()), inputs, imported]

    def _imported(self, name: str, scope: dict[str, Any], names: Any, level: int) -> object:
        """The user's module that an import inside a function will give."""
        if level or self._enters(name):
            with contextlib.suppress(Exception):  # the run reports it, if it gets that far
                return importlib.__import__(name, scope, None, names or (), level)
        return None
