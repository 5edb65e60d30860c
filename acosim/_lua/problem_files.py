"""Problems that are defined in a Lua file, for use wherever an instance goes.

The problem holds the file's text, and no Lua state. Each colony runs the text again in a state of
its own, so runs share nothing, and the problem can be sent to another machine.
"""

import contextlib
import functools
import sys
import warnings
import weakref
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, cast

from acosim._base.errors import InputError, InputWarning
from acosim._base.files import PathLike
from acosim._base.spelling import option
from acosim._formats import files
from acosim._lua.options import run_options
from acosim._lua.output import TextOutput
from acosim._lua.runtime import Exit, Runtime, noting_interrupts
from acosim._lua.scenario import Scenario
from acosim._lua.script import Script, is_script_name, load_script
from acosim._problems.functions import Functions, Scripted
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label
from acosim._problems.own import with_functions

_DEFINE = "DefineProblem"


def read_problem(path: PathLike, *, lua: str | None = None) -> Instance:
    """Reads the problem that a Lua file defines with `DefineProblem`. `read` does that too.

    The file makes the same problem every time, because `math.random` starts from a fixed seed. In
    the problem's functions, `math.random` follows the seed of the run.

    Args:
        path: The Lua file.
        lua: The version of Lua, "5.1" (the default) or "5.4".

    Returns:
        `Bits`, a `Subset`, an `Assignment` or a `Permutation`.
    """
    script = load_script(path)
    with contextlib.closing(_opened(script, run_options(lua=lua).lua, quietly=False)) as opened:
        scenario, ignored = opened.scenario, opened.runtime.keep_to_the_problem()
    for name in sorted(ignored):
        effect = "always gives its default" if name == "Param" else "has no effect"
        message = f"only the problem of {path} is used, so its call of {name} {effect}"
        warnings.warn(message, InputWarning, stacklevel=2)
    functions = _OfFile(script, scenario.options.lua, dict(scenario.files_read), _draw(scenario))
    problem = with_functions(scenario.problem.given, functions, Path(path).stem)
    problem.read_as = f"Lua: {scenario.problem.title} with {scenario.problem.counted()}"
    return cast(Instance, problem)


def defines_problem(path: PathLike) -> bool:
    return is_script_name(path) and Path(path).is_file() and load_script(path).names(_DEFINE)


def read_instance(path: PathLike, lua: str | None = None, **options: Any) -> Instance:
    """As `read`. The layer of formats cannot run Lua itself."""
    if not is_script_name(path):
        return files.read(path, **options)
    for name in (n for n, value in options.items() if value is not None and value is not False):
        raise InputError(f"{option(name)} has no meaning for a problem in Lua")
    return read_problem(path, lua=lua)


@functools.wraps(files.read)
def read(path: PathLike, destination: Label = None, **options: Any) -> Instance:
    """This is `acosim.read`."""
    return read_instance(path, destination=destination, **options)


class _Output(TextOutput):
    is_muted = False

    def write(self, data: bytes) -> None:
        if not self.is_muted:
            super().write(data)


class _Opened(NamedTuple):
    scenario: Scenario
    runtime: Runtime

    def close(self) -> None:
        self.runtime.close()


@contextlib.contextmanager
def _closing_on_failure(runtime: Runtime, script: Script) -> Iterator[None]:
    try:
        with noting_interrupts(runtime):
            yield
    except BaseException as error:
        runtime.close()
        if isinstance(error, Exit):
            raise InputError(f"{script.path}: the file of a problem cannot call os.exit") from None
        raise


def _opened(script: Script, lua: str, quietly: bool) -> _Opened:
    """What the file prints goes to standard error, since the output belongs to the results."""
    refusal = InputError(f"{script.path} is a script that defines no problem with DefineProblem")
    if not script.names(_DEFINE):
        raise refusal
    scenario = Scenario(script, None, run_options(lua=lua), 0, {}, lambda row: None)
    output = _Output(sys.stderr)
    runtime, output.is_muted = Runtime(scenario, output), quietly
    with _closing_on_failure(runtime, script):
        runtime.set_arguments(["aco", "", script.path])
        runtime.run_body()
        if not (scenario.current_problem and scenario.current_problem.is_users):
            raise refusal
    output.is_muted = False
    return _Opened(scenario, runtime)


def _draw(scenario: Scenario) -> float:
    return scenario.stream.uniform()


@dataclass(frozen=True)
class _OfFile(Scripted):
    script: Script
    lua: str
    files_read: dict[str, str]
    draw: float  # math.random's next, once the file has run

    def opened(self, seed: int) -> Functions:
        scenario, runtime = _opened(self.script, self.lua, quietly=True)
        with _closing_on_failure(runtime, self.script):
            if scenario.files_read != self.files_read:
                raise InputError(f"a file that {self.script.path} reads has changed; read it again")
            if _draw(scenario) != self.draw:
                raise InputError(
                    f"{self.script.path} makes another problem each time. If it calls"
                    " math.randomseed, give that a fixed number"
                )
            runtime.keep_to_the_problem()
        functions = problem_for(scenario.problem.given).functions(seed)
        assert functions
        functions = replace(functions)  # which the runtime does not hold, so that it can go
        functions.reseed(seed)
        weakref.finalize(functions, runtime.close)
        return functions

    def content(self) -> list[bytes]:
        texts = self.script.source, sorted(self.script.modules.items()), self.lua
        return [repr((*texts, sorted(self.files_read.values()), self.draw)).encode()]
