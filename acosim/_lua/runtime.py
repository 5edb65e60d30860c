"""One Lua state, wired to a scenario."""

import contextlib
import functools
import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from acosim import _core
from acosim._base.errors import AcoError, InputError, ScriptError
from acosim._colony.colony import Callback
from acosim._lua import hints, randomness
from acosim._lua.arguments import BadArgumentError, Call, decoded, encoded
from acosim._lua.callbacks import EVENTS, FUNCTION_PLACES, PLACES
from acosim._lua.definitions import StartDue
from acosim._lua.functions import FOR_RULES, FUNCTIONS, ONLY_IN_LUA
from acosim._lua.loading import LOADING
from acosim._lua.options import lupa_module
from acosim._lua.output import Output
from acosim._lua.scenario import Scenario

_RANDOMNESS = {"random": randomness.random, "randomseed": randomness.randomseed}
_FUNCTIONS = {
    name.encode(): f for name, f in (FUNCTIONS | FOR_RULES | LOADING | _RANDOMNESS).items()
}
_GLOBALS = [name.encode() for name in FUNCTIONS]
_WRITERS = (b"write", b"flush", b"Record")
_PARTS = ("halting", "finalizers", "loading", "callbacks", "rules", "costs")  # as the prelude runs
# Those of them that a file may call without acting as a scenario.
_FOR_PROBLEMS = {b"DefineProblem", b"DefineAlgorithm", b"ReadTable", b"SetSeed"}


class Halt(BaseException):
    """Ends the Lua code that is running, past any pcall."""


class Exit(Halt):
    def __init__(self, status: int) -> None:
        self.status = status


class Overtime(Halt):
    pass


@functools.cache
def _bytecode(lupa: ModuleType, name: str) -> bytes:
    """Compiling these anew would be much of a tiny run in a sweep."""
    lua = lupa.LuaRuntime(encoding=None)
    chunk = lua.compile(Path(__file__).with_name(name).read_bytes(), name="=[acosim]")
    return bytes(lua.eval("string.dump")(chunk))


@functools.cache
def _opener(lupa: ModuleType) -> bytes | None:
    """The C function that links a state of this Lua to the core, if Lua's API can be reached."""
    return _core.prepare_lua(os.fsencode(lupa.__file__ or ""), lupa.LUA_VERSION == (5, 1))


def _no_attributes(target: object, name: object, setting: bool) -> None:
    raise AttributeError("Python objects are out of a script's reach")


class Runtime:
    _call_during_call: Callable[[int, Any], object]  # see the end of prelude.lua

    def __init__(self, scenario: Scenario, output: Output) -> None:
        self._script, self._scenario = scenario.script, scenario
        self.halt: BaseException | None = None  # why the script is being ended
        self.deadline = math.inf  # for Lua code, on time.monotonic's clock

        lupa = lupa_module(scenario.options.lua)
        self._lupa = lupa
        self._busy = False  # whether the host is in the middle of something that Lua must not enter
        self._lua = lupa.LuaRuntime(
            encoding=None,
            unpack_returned_tuples=True,
            register_eval=False,
            register_builtins=False,
            attribute_filter=_no_attributes,
        )
        self._functions = _FUNCTIONS | {
            b"write": lambda call: output.write(call.raw(1)),
            b"flush": lambda call: output.flush(),
            b"exit": self._exit,
        }
        self._used: set[bytes] = set()  # the names of the functions that the host has served
        self._outlives_errors = False
        self._stack = self._lua.table()
        self._link = _core.LuaLink(self._lua, lambda: self._called(self._prelude[b"report"]))
        opener = None if os.environ.get("_ACOSIM_PLAIN_LUA") else _opener(lupa)  # as tests ask
        host = {
            b"library": os.fsencode(_core.__file__),
            b"opener": opener,
            b"address": self._link.address,
            b"places": self._to_lua({name: PLACES[event] for name, event in EVENTS.items()}),
            b"script": encoded(scenario.script.path),
            b"has_time_limit": scenario.options.time_limit is not None,
            b"names": self._lua.table_from(_GLOBALS),
            b"call": self._dispatch,
            b"call_stacked": self._dispatch_stacked,
            b"stack": self._stack,
            b"halted": self._halted,
            b"busy": lambda: self._busy or self._link.is_busy,
            b"fail": self._fail,
            b"abort": self._abort,
            b"function_places": self._to_lua(FUNCTION_PLACES),
            b"keep_call_function": functools.partial(setattr, self, "_call_during_call"),
            b"is_interrupt": self._note_interrupt,
            b"uniform": lambda: scenario.stream.uniform(),
        }
        for part in _PARTS:
            host[part.encode()] = self._lua.compile(_bytecode(lupa, f"{part}.lua"))
        prelude = self._lua.execute(_bytecode(lupa, "prelude.lua"), self._lua.table_from(host))
        self._prelude = dict(prelude.items())
        scenario.callbacks.caller = self._link.callback if self._link.is_open else self._caller
        scenario.definitions.call_rule = self._call_rule
        scenario.definitions.call_function = self._call_function
        scenario.definitions.link = self._link

    def set_arguments(self, arguments: list[str]) -> None:
        table = self._lua.table_from(dict(enumerate(map(encoded, arguments))))
        self._lua.globals()[b"arg"] = table

    def run_body(self) -> None:
        for script in (*self._scenario.options.rule_files, self._script):
            source, name = encoded(script.source), encoded(script.path)
            self._run(functools.partial(self._prelude[b"run_source"], source, name))

    def enter(self, action: Callback) -> None:
        """Does something that may call a rule's hooks, or start a rule."""

        def with_start() -> None:
            action()
            self._start_rule()

        self._run(with_start)

    def _start_rule(self) -> None:
        if self._take_start():
            self._prelude[b"call_rule"](b"start", True)

    def _take_start(self) -> bool:
        definitions = self._scenario.definitions
        due, definitions.start_is_due = definitions.start_is_due, False
        definitions.is_starting |= due
        return due

    def _call_function(self, place: int, argument: list[Any]) -> object:
        """Calls a cost function or `allowed`. A list comes back as a list."""
        call = self._call_during_call if self._busy else self._prelude[b"call_function"]
        return self._from_lua(self._called(call, place, self._to_lua(argument)))

    def _call_rule(self, hook: bytes, changed: bool, *arguments: object) -> object:
        result = self._prelude[b"call_rule"](hook, changed, *map(self._to_lua, arguments))
        return result if result is None else self._from_lua(result)

    def _from_lua(self, result: Any, nests: bool = True) -> object:
        """A list may hold lists, as routes do."""
        if self._lupa.lua_type(result) != "table":
            return result
        entries = dict(result.items())
        items = [entries.get(index) for index in range(1, len(entries) + 1)]
        if nests and items and self._lupa.lua_type(items[0]) == "table":
            return [self._from_lua(item, nests=False) for item in items]
        return items

    def _called(self, function: Callable[..., object], *arguments: object) -> Any:
        try:
            return function(*arguments)
        except BaseException as error:
            if not self._outlives_errors:
                raise
            self.halt = None
            self._prelude[b"arm"]()
            if isinstance(error, Exit):
                raise ScriptError(f"{self._script.path}: a problem cannot call os.exit") from None
            raise

    def keep_to_the_problem(self) -> set[str]:
        """From now on only the problem's functions are called, for a colony that the script cannot
        see. Returns what the script has called as if it were a scenario."""

        def refuse(call: Call) -> None:
            raise InputError(
                "the functions of a problem that is used as an instance cannot see the colony. For"
                " that, run its file as a scenario"
            )

        for_scenarios = set(_GLOBALS) - _FOR_PROBLEMS
        self._functions |= dict.fromkeys([*for_scenarios, b"DefineProblem", b"ant"], refuse)
        self._outlives_errors, self._scenario.current_colony = True, None
        self._scenario.callbacks.clear()
        self.update_link()
        return {name.decode() for name in self._used & for_scenarios}

    def simulate(self, action: Callback) -> None:
        """Runs the colony under a call from Lua, so that lupa holds its lock on the state while
        the core calls back."""
        errors = []

        def guarded() -> None:
            try:
                self._start_rule()
                action()
            except BaseException as error:  # noqa: BLE001 - raised again once Lua has returned
                errors.append(error)

        def under_lua() -> None:
            self._prelude[b"pcall"](guarded)
            if errors:
                raise errors.pop()

        self._run(under_lua)

    def finish(self) -> None:
        if self._scenario.callbacks.has("finish"):
            self._run_alone(self._caller(PLACES["finish"]))

    def finalize(self) -> None:
        """Calls the __gc of the script's objects that are left."""
        self._run_alone(self._prelude[b"run_finalizers"])

    def _run_alone(self, action: Callback) -> None:
        """A watcher may have given the simulation to another thread."""
        colony = self._scenario.current_colony
        if colony:
            colony.core.reserve(True)
        try:
            self._run(action)
        finally:
            if colony:
                colony.core.reserve(False)

    def _run(self, action: Callback) -> None:
        """Does something that enters Lua, and raises what ended it, if anything did."""
        self.halt = None
        self.update_link()
        try:
            self._prelude[b"arm"]()
            action()
        except self._lupa.LuaError as error:  # even the prelude's handler failed
            raise self.halt or ScriptError(f"{self._script.path}: {error}") from None
        if self.halt:
            raise self.halt

    def close(self) -> None:
        """Breaks the cycles through Lua, which Python's collector cannot see."""
        self._link.close()
        self._scenario.definitions.end()
        self._scenario.callbacks.caller = None
        self._prelude[b"close"]()
        vars(self).clear()

    def _caller(self, place: int) -> Callback:
        return functools.partial(self._prelude[b"call_back"], place)

    def update_link(self) -> None:
        """Due whenever the scenario may have changed."""
        scenario = self._scenario
        problem, colony = scenario.current_problem, scenario.current_colony
        core = colony.core if colony else None
        self._link.follow(problem, core, scenario.stream, scenario.config.may_start_afresh)

    # ---- Called from Lua ----

    def _halted(self) -> bool:
        if not self.halt and time.monotonic() > self.deadline:
            self.halt = Overtime()
        return self.halt is not None

    def _note_interrupt(self, problem: object) -> bool:
        """Outside `noting_interrupts`, Ctrl-C reaches Lua as an error from the host."""
        if isinstance(problem, KeyboardInterrupt):
            self.halt = problem
        return problem is self.halt

    def _abort(self, problem: object) -> None:
        message = decoded(problem) if isinstance(problem, bytes) else str(problem)
        if ":" not in message:  # Lua runs no handler when it is out of memory
            message = f"{self._script.path}: {message}"
        self.halt = self.halt or ScriptError(
            message + hints.for_unknown_function(message, [*FUNCTIONS, *ONLY_IN_LUA])
        )

    def _fail(self, problem: object) -> None:
        self._abort(problem)
        assert self.halt
        raise self.halt

    def _dispatch_stacked(self, name: bytes, shown: bytes, level: int, count: int) -> Any:
        given = dict(dict(self._stack.items())[level].items())
        return self._dispatch(name, shown, *map(given.get, range(1, count + 1)))

    def _dispatch(self, name: bytes, shown: bytes, *arguments: Any) -> tuple[Any, ...]:
        if self._halted():
            return ()
        was_busy, self._busy = self._busy, True
        try:
            call = Call(self._scenario, self._lupa, arguments)
            self._used.add(name)
            result = self._functions[name](call)
        except StartDue:
            self._take_start()
            return b"start, and call again", *arguments
        except BadArgumentError as error:
            return False, encoded(f"bad argument #{error.position} to '{shown.decode()}' ({error})")
        except (AcoError, OSError, ValueError, MemoryError) as error:
            if error is self.halt:  # the cost function has failed
                return ()
            if isinstance(error, OSError) and name in _WRITERS:
                self.halt = error  # a closed pipe or a full disk is no script's to ignore
                return ()
            return False, encoded(f"{shown.decode()}: {str(error) or 'out of memory'}")
        except BaseException as error:  # noqa: BLE001 - raised again once Lua has unwound
            self.halt = self.halt or error
            return ()
        finally:
            self._busy = was_busy
            self.update_link()
        outcome = b"start" if self._take_start() else True
        return outcome, *map(self._to_lua, result if type(result) is tuple else [result])

    def _to_lua(self, value: Any) -> Any:
        if type(value) is str:
            return encoded(value)
        if type(value) is dict:
            return self._lua.table_from(
                {self._to_lua(k): self._to_lua(v) for k, v in value.items()}
            )
        if type(value) is list:
            rows = value and type(value[0]) in (dict, list)  # other lists hold only numbers
            return self._lua.table_from(list(map(self._to_lua, value)) if rows else value)
        return float(value) if type(value) is int and not -(2**63) <= value < 2**63 else value

    def _exit(self, call: Call) -> None:
        status = call.raw(1)
        if status is None or type(status) is bool:
            raise Exit(1 if status is False else 0)
        raise Exit(call.whole(1) % 256)


@contextlib.contextmanager
def noting_interrupts(runtime: Runtime) -> Iterator[None]:
    """A KeyboardInterrupt that is raised under Lua becomes a Lua error, which pcall can swallow."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def interrupt(*_: object) -> None:
        runtime.halt = KeyboardInterrupt()
        raise runtime.halt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
