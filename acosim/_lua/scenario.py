"""What a script works on: a colony that may not have its graph yet, and its parameters."""

import copy
import time
import warnings
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from acosim import _core
from acosim._base.errors import InputError, InputWarning
from acosim._base.spelling import option
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import ALGORITHMS, PARAMETERS
from acosim._colony.colony import Callback, Colony
from acosim._colony.settings import resolve, settings_for
from acosim._lua import hints
from acosim._lua.callbacks import Callbacks
from acosim._lua.definitions import Definitions
from acosim._lua.dropped import DroppedSettings
from acosim._lua.inputs import Inputs
from acosim._lua.labels import Labels, Mismatch, assignment
from acosim._lua.options import RunOptions
from acosim._lua.overrides import Overrides
from acosim._lua.script import Script
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.problem import Problem

Value = int | float | bool | str
Row = dict[str, Value]
_SCRIPT_STREAMS = 2**32 - 1  # a family of streams that no colony uses


class _Preparation(NamedTuple):
    change: Callback
    before_start: bool  # whether it was made while a Lua rule had yet to start


class Scenario:
    def __init__(
        self,
        script: Script,
        problem: Instance | None,
        options: RunOptions,
        seed: int,
        parameters: Mapping[str, Value],
        record: Callable[[Row], None],
        *,
        spellings: Mapping[str, str] | None = None,
        for_comparison: bool = False,
    ) -> None:
        """`spellings` holds parameters as they were typed, for a script that wants text.

        For a comparison, the colony records its course, the problem cannot be replaced, and
        `mismatches` get no warning here.
        """
        self.for_comparison = for_comparison
        self.labels = Labels(options.label, parameters)
        self.doubts: list[str] = []  # the warnings that the run was not as labelled
        self.options_read: set[str] = set()  # those that Param gave in place of its default
        self.script = script
        self.options = options
        self.parameters = parameters
        self.spellings = spellings or {}
        self.parameters_read_as_text: set[str] = set()
        self.definitions = Definitions(options.rules)
        self.overrides = Overrides(
            script, parameters, bool(options.rules) or options.may_define(script)
        )
        self.inputs = Inputs(script)
        self.record = record
        self.began = time.monotonic()
        self.course_began = 0.0  # in seconds since then
        self.running = False
        self.stopped = False
        self.callbacks = Callbacks()
        self.on_load: Callable[[Instance], None] = lambda problem: None
        self.current_problem = None if problem is None else problem_for(copy.copy(problem))
        self.current_colony: Colony | None = None
        self._asked_for: set[str] = set()
        self._algorithm = options.algorithm
        self._settings = dict(options.settings)
        self._dropped = DroppedSettings(script.path, self._settings)
        # The overrides and settings that the colony was made with, and what was done to it since.
        self._origin: tuple[dict[str, Any], dict[str, Any]] = ({}, {})
        self._preparations: list[_Preparation] = []
        self._after_start: list[Callback] = []  # those that wait to be made again
        self._source_index: int | None = None
        self._problem_source: int | None = None
        self._threads = options.threads
        self.stream = _core.Stream(seed, _SCRIPT_STREAMS, 0)  # math.random's
        self.set_seed(seed)

    @property
    def files_read(self) -> dict[str, str]:
        """The SHA-256 of each module and file that the run loaded, by a name that can move."""
        return self.inputs.digests

    @property
    def parameters_read(self) -> set[str]:
        """With those that took effect unread."""
        return self._asked_for | self.overrides.used

    @property
    def algorithm(self) -> str:
        return self.overrides.algorithm(self._algorithm)

    @property
    def entry(self) -> Algorithm:
        return self.definitions.find(self.algorithm)

    @property
    def _engine(self) -> str:
        return self.overrides.engine(self.options.engine)

    @property
    def iteration(self) -> int:
        return self.current_colony.core.iteration() if self.current_colony else 0

    @property
    def problem(self) -> Problem:
        if self.current_problem is None:
            hint = hints.for_missing_graph(self.options.args)
            raise InputError(
                f"there is no graph yet: name one, or call NewGraph or LoadGraph first{hint}"
            )
        return self.current_problem

    @property
    def colony(self) -> Colony:
        """Made on first use, so that a script can choose the algorithm and its source first."""
        if self.current_colony is None:
            source, given = self.source_index, self._overridden(self._settings)
            settings = settings_for(
                self.entry, self.problem, self._engine, self._checked(source), given
            )
            self.current_colony = Colony(self.problem, settings, self.seed, self._threads)
            if self.for_comparison:
                self.current_colony.core.record_course()
                self.course_began = time.monotonic() - self.began
            self._note_fresh_colony()
            self.callbacks.attach(self.current_colony)
        return self.current_colony

    @property
    def source_index(self) -> int | None:
        if self.current_colony:
            return self.current_colony.settings.source
        if self._source_index is not None:
            return self._source_index
        if self._problem_source is None and self.options.source is not None:
            return self.problem.labels.index(self.options.source)
        return self._problem_source

    def _checked(self, vertex: int | None) -> int | None:
        """It may have been chosen before there was a graph, or for another."""
        if vertex is not None and vertex >= self.problem.size:
            raise InputError(f"vertex from 0 to {self.problem.size - 1} expected, got {vertex}")
        return vertex

    def set_problem(self, problem: Instance, source: int | None = None) -> None:
        """A source that comes with the problem goes with it too."""
        if self.for_comparison:
            raise InputError(
                "in a comparison, the scenario must keep to the instance. It cannot call NewGraph,"
                " LoadGraph or GenerateGraph"
            )
        if self.running:
            raise InputError("the graph cannot be replaced once the simulation has started")
        self.current_problem, self.current_colony = problem_for(copy.copy(problem)), None
        self.callbacks.attach(None)
        self.definitions.start_is_due = False
        self._problem_source, self._preparations, self._after_start = source, [], []
        if source is not None:
            self._source_index = None

    # ---- Parameters that the script does not read ----

    def _overridden(self, settings: dict[str, Any]) -> dict[str, Any]:
        return self.overrides.applied(self.entry, self.problem, settings)

    def _note_fresh_colony(self) -> None:
        self._origin, self._preparations = (self.overrides.in_force, dict(self._settings)), []
        self._after_start = []
        if self.running:
            self.overrides.note_running(self.entry, self.problem)

    @property
    def may_start_afresh(self) -> bool:
        return bool(self.overrides.unread) and not self.running

    def prepare(self, change: Callback) -> None:
        """Changes the colony, and does so again if the overrides make it start afresh."""
        change()
        if self.may_start_afresh and not self.definitions.is_starting:  # which is run again anyway
            self._preparations.append(_Preparation(change, self.definitions.start_is_due))

    def _follow_overrides(self) -> None:
        overrides, settings = self._origin
        if self.current_colony and not self.running and overrides != self.overrides.in_force:
            engine, given = self._engine, self._overridden(settings)
            self.current_colony.set_algorithm(self.entry, engine, None, given)
            self._origin, self._after_start = (self.overrides.in_force, settings), []
            for change, before_start in self._preparations:
                if self.definitions.start_is_due and not before_start:
                    self._after_start.append(change)
                else:
                    change()

    def finish_start(self) -> None:
        """Due when a Lua rule's `start` has run."""
        self.definitions.is_starting = False
        while self._after_start:
            self._after_start.pop(0)()

    def read_parameter(self, name: str, default: Value | None) -> Value | None:
        """An option such as --ants or --algorithm counts as well."""
        self.overrides.read(name)
        self._asked_for.add(name)
        self._follow_overrides()
        if name in self.parameters or name in ("source", "threads"):
            return self.parameters.get(name)
        value: Value | None = self.options.label.get(name)
        if value not in (None, default):
            self.options_read.add(name)
        return value

    def end_body(self) -> None:
        self.overrides.end_body()
        if self.overrides.unread and self.current_problem:
            self._follow_overrides()
            self.overrides.note_running(self.entry, self.problem)
            if self.overrides.are_final and not self.stopped:
                self.overrides.refuse_meaningless(self.algorithm)
        self._warn_of_dropped()

    def end_run(self) -> None:
        self.labels.note(self.current_colony)
        if self.running:
            self.overrides.refuse_meaningless(self.algorithm)
            self.overrides.warn_of_guesses()
        self._warn_of_dropped()
        doubts = [] if self.for_comparison else [*map(self._explained, self.mismatches())]
        self.doubts = [f"{self.script.path}: {doubt}" for doubt in doubts + self._unused_rules()]
        for doubt in self.doubts:
            warnings.warn(doubt, InputWarning, stacklevel=1)

    # ---- Whether the run was what its options and parameters say ----

    def mismatches(self) -> list[Mismatch]:
        """Without the options that have had a warning for being dropped."""
        found = self.labels.mismatches(self._asked_for, ALGORITHMS | self.definitions.algorithms)
        return [m for m in found if not (m.is_option and m.name in self._dropped.reported)]

    def _explained(self, mismatch: Mismatch) -> str:
        name, ran = mismatch.name, assignment(mismatch.name, mismatch.ran)
        if mismatch.held_at_times:
            return f"the script kept to {mismatch.label} only at times, and also ran with {ran}"
        if mismatch.is_option:
            who = f"the parameter {name}" if name in self.overrides.used else "the script"
            cause = f"{who} overrode the option {option(name)}"
        elif name in self._asked_for:
            cause = f"the parameter {name} was read but never passed on as it was given"
        else:
            cause = f"the parameter {name} had no effect, as the run did not reach the Param for it"
        return f"{cause}. The colony never ran with {mismatch.label}, but with {ran}"

    def _unused_rules(self) -> list[str]:
        """Where the algorithm is named, as among a sweep's values, built-in ones may be meant."""
        defined, ran = self.definitions.algorithms, self.labels.algorithms
        named = "algorithm" in self.options.given or "algorithm" in self.parameters
        if named or not (ran and defined and (self.options.rules or self.options.rule_files)):
            return []
        advice = f"choose {' or '.join(defined)} with {option('algorithm')}"
        return [] if ran & defined.keys() else [f"no rule that was given was used; {advice}"]

    def _warn_of_dropped(self) -> None:
        if self._dropped.pending and self.current_problem:
            given = self._overridden(self._settings)
            current = resolve(self.entry, self.problem, given)
            self._dropped.warn(self.algorithm, current, replaced=self.overrides.in_force)

    # ---- Each setting goes to the colony, if there is one, and is kept for any later one ----

    def configure(self, **settings: Any) -> None:
        for name, value in settings.items():
            PARAMETERS[name].check(value, name)
        self.labels.note(self.current_colony)
        if self.running:
            self.overrides.refuse_to_undo(**settings)
        if self.iteration > self._dropped.iteration:
            self._warn_of_dropped()
        if self.current_problem:
            self.prepare(lambda: self._tune(settings))
        self._settings |= settings
        self._dropped.choose(settings)
        self.overrides.note_chosen(settings)

    def _tune(self, settings: dict[str, Any]) -> None:
        overridden = self._overridden(settings)
        self.colony.configure({name: overridden[name] for name in settings})

    def set_algorithm(self, name: str, source: int | None, settings: dict[str, Any]) -> None:
        self.definitions.find(name)
        self.labels.note(self.current_colony)
        if self.running:
            self.overrides.refuse_to_undo(algorithm=name, **settings)
        if self.iteration > self._dropped.iteration:
            self._warn_of_dropped()
        algorithm = self.definitions.find(self.overrides.algorithm(name))
        self.overrides.max_follows_min = False
        self.definitions.start_is_due = False
        if self.current_problem:
            given = self.overrides.applied(algorithm, self.problem, settings)
            if self.current_colony:
                self.current_colony.set_algorithm(algorithm, self._engine, source, given)
            else:
                resolve(algorithm, self.problem, given)
        self._algorithm, self._settings = name, dict(settings)
        self._dropped.switch(settings, self.iteration)
        self.overrides.note_chosen(["algorithm", *settings])
        if source is not None:
            self._source_index = source
        self._note_fresh_colony()

    def set_threads(self, threads: int) -> None:
        self.labels.note(self.current_colony)
        if self.current_colony:
            self.current_colony.set_threads(threads)
        self._threads = threads

    def set_seed(self, seed: int) -> None:
        self.labels.note(self.current_colony)
        if self.current_colony:
            self.current_colony.set_seed(seed)
        self.seed = seed
        self.fresh_seeds = _core.Stream(seed, _SCRIPT_STREAMS, 1)
        self.seed_script(seed)

    def seed_script(self, seed: int) -> None:
        self.stream.seed(seed, _SCRIPT_STREAMS, 0)

    def has_drawn(self) -> bool:
        """Whether the script has used math.random. This draws, so it is for the end of a run."""
        return self.stream.uniform() != _core.Stream(self.seed, _SCRIPT_STREAMS, 0).uniform()

    def stop(self) -> None:
        self.stopped = True
        if self.current_colony and self.running:
            self.current_colony.core.stop_requested = True

    def release(self) -> Colony | None:
        """Hands over the colony, with nothing left in it that calls into Lua."""
        self.callbacks.clear()
        self.definitions.end()
        self._preparations, self._after_start = [], []
        colony, self.current_colony, self.current_problem = self.current_colony, None, None
        if colony:
            colony.core.stop_requested = False
            colony.core.confine(False)
        return colony
