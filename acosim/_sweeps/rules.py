"""Python rules and functions, in a form that a worker can load and a manifest can compare."""

import contextlib
import importlib
import io
import sys
import traceback
import types
from collections.abc import Sequence, Set
from typing import Any

from acosim._base.errors import InputError
from acosim._base.pickling import Call
from acosim._sweeps.digests import digest
from acosim._sweeps.reach import Reach, home_modules


def code_hash(rule: object) -> str:
    """The hash of its code, and of the code and data that it names in the user's modules."""
    reach = Reach(rule)
    return digest([rule, reach.attributes()], reach.contents)


def pickled(job: object, rules: Sequence[object]) -> bytes:
    """The job with the rules' code, since a worker may be unable to import their modules.

    A worker does import the user's other modules. It then puts in them what the rules name there,
    as this process has it. So it runs what was hashed, even if a file has changed since its import.
    """
    own = {module for rule in rules for module in home_modules(rule)}
    own -= {"builtins"}  # the module of a class that exec has made
    reaches = list(map(Reach, rules))
    named = (name for reach in reaches for name in reach.modules - own - {"__main__"})
    others = {name for name in named if getattr(sys.modules.get(name), "__spec__", None)}
    attributes = [i for reach in reaches for i in reach.attributes().items() if i[0] in others]
    with contextlib.suppress(Exception):  # a lock, say, which only an import can give a worker
        return _dumped(Call(_received, (job, attributes)), own, others)
    try:
        return _dumped(job, own, set())
    except Exception as error:  # noqa: BLE001 - whatever a user's objects raise
        raise InputError(f"a rule or function cannot be sent to the workers: {error}") from None


def _received(job: object, attributes: list[tuple[str, dict[str, Any]]]) -> object:
    for module, values in attributes:
        with contextlib.suppress(ImportError):  # the run reports it, if it needs the module
            _variables(module).update(values)
    return job


def _variables(module: str) -> dict[str, Any]:
    return vars(importlib.import_module(module))


def _dumped(value: object, own: Set[str], others: Set[str]) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.CloudPickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> Any:
            if isinstance(value, types.ModuleType) and value.__name__ in others:
                return importlib.import_module, (value.__name__,)
            return super().reducer_override(value)

    file = io.BytesIO()
    pickler = Pickler(file)
    for name in others:  # their functions must go on sharing the module's variables
        pickler.globals_ref[id(vars(sys.modules[name]))] = Call(_variables, (name,))
    by_value = ((own | others) & sys.modules.keys()) - cloudpickle.list_registry_pickle_by_value()
    with contextlib.ExitStack() as stack:
        for name in by_value:
            cloudpickle.register_pickle_by_value(sys.modules[name])
            stack.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
        pickler.dump(value)
    return file.getvalue()


def failure(error: BaseException) -> str:
    """With the innermost line that is not acosim's or NumPy's."""
    message = "\n  ".join([str(error), *getattr(error, "__notes__", ())])
    # The code of a rule that has been sent has lost its file's name, but its module has not.
    places = [
        f"{frame.f_globals.get('__file__', frame.f_code.co_filename)}:{line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not frame.f_globals.get("__name__", "").startswith(("acosim.", "numpy."))
    ]
    return ": ".join([*places[-1:], type(error).__name__, message])
