"""What a worker is given, and what it does with it."""

import functools
import hashlib
import json
import pickle
import sys
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from acosim._base import display
from acosim._base.errors import AcoError, InputError, InputWarning
from acosim._base.spelling import Caller, called_from, caller
from acosim._colony.rule import name_of
from acosim._colony.simulation import colony_of
from acosim._lua.host import play
from acosim._lua.options import RunOptions
from acosim._lua.scenario import Row, Scenario, Value
from acosim._lua.script import Script
from acosim._problems.kinds import Instance, problem_for
from acosim._sweeps import labels, rules
from acosim._sweeps.course import course_rows
from acosim._sweeps.function import rows_of
from acosim._version import __version__

Point = dict[str, Value]  # one combination of the parameters
RESERVED = ("run", "seed")
BATCH_SECONDS = 0.2
_VERSIONS = f"{__version__} on Python {sys.version_info.major}.{sys.version_info.minor}"


@dataclass(frozen=True)
class Typed:
    """A parameter's value, with the text that was typed for it."""

    value: Value
    text: str


class Job(NamedTuple):
    """Everything that the runs of a sweep share. It needs no file."""

    script: Script
    problem: Instance | None
    graph_name: str
    options: RunOptions
    seed: int
    typed: dict[tuple[str, str], Typed]  # by a parameter's name and the repr of its value
    fixed: Point  # parameters that are no columns, and that no seed depends on
    for_comparison: bool = False  # then its runs store their course, and not what they record
    caller: Caller = "python"

    @property
    def functions(self) -> list[Callable[..., object]]:
        """Those of the problem and of the scenario that are written in Python."""
        of_problem = [] if self.problem is None else problem_for(self.problem).python_functions
        return [*of_problem, *filter(None, [self.script.function])]

    @property
    def python_code(self) -> list[object]:
        return [*self.options.rules, *self.functions]

    def pack(self) -> bytes:
        problem, source = labels.portable(self.problem, self.options.source)
        job = self._replace(
            problem=problem, options=self.options._replace(source=source), caller=caller.get()
        )
        packed = rules.pickled(job, job.python_code) if job.python_code else pickle.dumps(job)
        return pickle.dumps((_VERSIONS, packed))


class Run(NamedTuple):
    point: Point
    number: int


class Outcome(NamedTuple):
    run: Run
    rows: list[Row]
    files_read: dict[str, str]  # hashes, by names that survive a move
    error: str | None = None


@dataclass
class Report:
    """The outcomes of the first runs of a batch: all of them, unless that would take long."""

    outcomes: list[Outcome] = field(default_factory=list)
    seconds: float = 0
    parameters_read: set[str] = field(default_factory=set)
    parameters_read_as_text: set[str] = field(default_factory=set)
    overrides: set[str] = field(default_factory=set)  # parameters that took effect without Param
    options_read: set[str] = field(default_factory=set)  # as in Configuration
    doubts: set[str] = field(default_factory=set)  # those warnings that are about labels
    warnings: list[tuple[str, type[Warning]]] = field(default_factory=list)


def point_key(point: Mapping[str, Value]) -> str:
    return json.dumps(point, sort_keys=True)


def run_seed(sweep_seed: int, run: Run) -> int:
    """48 bits, which a spreadsheet and a Lua number both hold exactly."""
    identity = f"{sweep_seed} {point_key(run.point)} {run.number}"
    return int.from_bytes(hashlib.sha256(identity.encode()).digest()[:6], "big")


@functools.lru_cache(maxsize=1)
def _unpack(packed: bytes) -> Job:
    version, job = pickle.loads(packed)
    if version != _VERSIONS:
        raise InputError(f"a worker has acosim {_VERSIONS}, but the sweep needs {version}")
    try:
        return pickle.loads(job)  # type: ignore[no-any-return]
    except ImportError as error:
        raise InputError(f"a worker cannot import what a rule or function needs: {error}") from None


class _Discard:
    def write(self, data: bytes) -> None:
        pass

    def flush(self) -> None:
        pass


def _own_columns(row: Row, point: Point, typed: Mapping[str, Typed]) -> Row:
    """A row may repeat a parameter, in any form that Param gives, but not contradict it."""
    for name, value in row.items():
        if name in point:
            given = typed.get(name) or Typed(point[name], display.to_cell(point[name]))
            if value in (given.value, given.text):
                continue
        if name in point or name in RESERVED:
            raise InputError(f"the sweep has its own column {name!r}; record it by another name")
    return {name: value for name, value in row.items() if name not in point}


def run_batch(packed: bytes, runs: list[Run]) -> Report:
    try:
        job = _unpack(packed)
    except InputError as error:
        return Report([Outcome(run, [], {}, str(error)) for run in runs])
    began, report = time.perf_counter(), Report()
    with called_from(job.caller), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        for run in runs:
            once = _call_once if job.script.function and not job.for_comparison else _run_once
            report.outcomes.append(once(job, run, report))
            report.seconds = time.perf_counter() - began
            if report.seconds > 2 * BATCH_SECONDS:
                break
    report.warnings = list(dict.fromkeys((str(each.message), each.category) for each in caught))
    return report


def _call_once(job: Job, run: Run, report: Report) -> Outcome:
    """A rule among the parameters has its name in the results, but the function gets the rule."""
    assert job.script.function
    named: dict[object, object] = {name_of(rule): rule for rule in job.options.rules}
    parameters = {name: named.get(value, value) for name, value in run.point.items()}
    seed = run_seed(job.seed, run)
    report.parameters_read.update(parameters)
    try:
        rows = rows_of(job.script.function(seed=seed, **parameters))
        point = run.point | {"seed": seed}  # which a row may repeat
        return Outcome(run, [_own_columns(row, point, {}) for row in rows], {})
    except (Exception, SystemExit) as error:  # noqa: BLE001 - the user's, which the sweep reports
        return Outcome(run, [], {}, rules.failure(error))


def _run_once(job: Job, run: Run, report: Report) -> Outcome:
    rows: list[Row] = []
    seed = run_seed(job.seed, run)
    typed = {n: found for n, v in run.point.items() if (found := job.typed.get((n, repr(v))))}
    scenario = Scenario(
        job.script,
        job.problem,
        job.options,
        seed,
        job.fixed | run.point | {name: given.value for name, given in typed.items()},
        lambda row: (
            None if job.for_comparison else rows.append(_own_columns(row, run.point, typed))
        ),
        spellings={name: given.text for name, given in typed.items()},
        for_comparison=job.for_comparison,
    )
    try:
        status, simulation = play(scenario, job.graph_name, _Discard())
    except (AcoError, OSError, MemoryError) as error:
        return Outcome(run, [], {}, str(error) or "out of memory")
    except Exception as error:
        if not job.python_code:
            raise
        return Outcome(run, [], {}, rules.failure(error))
    finally:
        report.parameters_read |= scenario.parameters_read
        report.parameters_read_as_text |= scenario.parameters_read_as_text
        report.overrides |= scenario.config.overrides_used
        report.options_read |= scenario.config.options_read
        report.doubts.update(scenario.config.doubts)
    if scenario.seed != seed or (simulation and colony_of(simulation).seed != seed):
        call = "set_seed" if job.script.function else "SetSeed"
        message = f"{call} overrides the sweep's seeds, so runs may repeat. Remove that call"
        warnings.warn(message, InputWarning, stacklevel=1)
    if status:
        return Outcome(run, [], {}, f"{job.script.path}: the script exited with status {status}")
    if job.for_comparison and simulation:
        rows += course_rows(scenario, colony_of(simulation))
    return Outcome(run, rows, scenario.files_read)
