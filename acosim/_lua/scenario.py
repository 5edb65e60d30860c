"""What a script works on: a colony that may not have its graph yet, and its parameters."""

import copy
import time
import weakref
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from acosim import _core
from acosim._base.errors import InputError
from acosim._colony.catalogue import PARAMETERS
from acosim._colony.colony import Callback, Colony
from acosim._colony.settings import resolve, settings_for
from acosim._lua import hints
from acosim._lua.callbacks import Callbacks
from acosim._lua.configuration import Configuration
from acosim._lua.definitions import Definitions
from acosim._lua.inputs import Inputs
from acosim._lua.options import RunOptions
from acosim._lua.script import Script
from acosim._problems.functions import SCRIPT_STREAMS
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.problem import Problem

Value = int | float | bool | str
Row = dict[str, Value]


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
        a run that belies its label gets no warning here.
        """
        self.for_comparison = for_comparison
        self.script = script
        self.options = options
        self.parameters = parameters
        self.spellings = spellings or {}
        self.parameters_read_as_text: set[str] = set()
        self.definitions = Definitions(options.rules)
        self.config = Configuration(script, options, parameters, self.definitions)
        self.inputs = Inputs(script)
        self.record = record
        self.began = time.monotonic()
        self.course_began = 0.0  # in seconds since then
        self.stopped = False
        self.callbacks = Callbacks()
        self.on_load: Callable[[Instance], None] = lambda problem: None
        self.current_problem = None if problem is None else problem_for(copy.copy(problem))
        self.current_colony: Colony | None = None
        self._source_index: int | None = None
        self._problem_source: int | None = None
        self._threads = options.threads
        self.stream = _core.Stream(seed, SCRIPT_STREAMS, 0)  # math.random's
        self.set_seed(seed)

    @property
    def files_read(self) -> dict[str, str]:
        """The SHA-256 of each module and file that the run loaded, by a name that can move."""
        return self.inputs.digests

    @property
    def parameters_read(self) -> set[str]:
        """With those that took effect unread."""
        return self.config.asked_for | self.config.overrides_used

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
            source, algorithm = self.source_index, self.config.algorithm()
            given, engine = self.config.settings(algorithm, self.problem), self.config.engine
            settings = settings_for(algorithm, self.problem, engine, self._checked(source), given)
            self.current_colony = Colony(self.problem, settings, self.seed, self._threads)
            noting = partial(self.config.labels.note, weakref.proxy(self.current_colony))
            self.current_colony.before_new_settings = noting  # which Python's hooks may make
            if self.for_comparison:
                self.current_colony.core.record_course()
                self.course_began = time.monotonic() - self.began
            self.config.note_fresh_colony(self.problem)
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
                " LoadGraph, GenerateGraph or DefineProblem"
            )
        if self.config.running:
            raise InputError("the graph cannot be replaced once the simulation has started")
        self.current_problem, self.current_colony = problem_for(copy.copy(problem)), None
        self.callbacks.attach(None)
        self.definitions.start_is_due = False
        self.config.note_fresh_colony(None)
        self._problem_source = source
        if source is not None:
            self._source_index = None

    # ---- Each setting goes to the colony, if there is one, and is kept for any later one ----

    def configure(self, /, **settings: Any) -> None:
        entry = self.current_colony.settings.entry if self.current_colony else None
        known = PARAMETERS | dict(entry.own if entry else {})
        for name in settings.keys() & known.keys():
            known[name].check(settings[name], name)
        self.config.before_change(self.current_colony, settings)
        if self.current_problem:
            self.prepare(lambda: self._tune(settings))
        self.config.note_settings(settings)

    def _tune(self, settings: dict[str, Any]) -> None:
        overridden = self.config.settings(self.config.algorithm(), self.problem, settings)
        self.colony.configure({name: overridden[name] for name in settings})

    def set_algorithm(self, name: str, source: int | None, settings: dict[str, Any]) -> None:
        self.definitions.find(name)
        self.config.before_change(self.current_colony, {"algorithm": name, **settings})
        algorithm = self.config.algorithm(name)
        self.config.max_follows_min = False
        self.definitions.start_is_due = False
        if self.current_problem:
            given = self.config.settings(algorithm, self.problem, settings)
            if self.current_colony:
                self.current_colony.set_algorithm(algorithm, self.config.engine, source, given)
            else:
                resolve(algorithm, self.problem, given)
        self.config.note_algorithm(name, settings, self.iteration)
        self.config.note_fresh_colony(self.current_problem)
        if source is not None:
            self._source_index = source

    def prepare(self, change: Callback) -> None:
        """Changes the colony, and does so again if the overrides make it start afresh."""
        change()
        self.config.note_preparation(change)

    def finish_start(self) -> None:
        """Due when a Lua rule's `start` has run."""
        self.config.finish_start()

    def set_threads(self, threads: int) -> None:
        self.config.labels.note(self.current_colony)
        if self.current_colony:
            self.current_colony.set_threads(threads)
        self._threads = threads

    def set_seed(self, seed: int) -> None:
        self.config.labels.note(self.current_colony)
        if self.current_colony:
            self.current_colony.set_seed(seed)
        self.seed = seed
        self.fresh_seeds = _core.Stream(seed, SCRIPT_STREAMS, 1)
        self.seed_script(seed)

    def seed_script(self, seed: int) -> None:
        self.stream.seed(seed, SCRIPT_STREAMS, 0)

    def has_drawn(self) -> bool:
        """Whether the script has used math.random. This draws, so it is for the end of a run."""
        return self.stream.uniform() != _core.Stream(self.seed, SCRIPT_STREAMS, 0).uniform()

    def end_body(self) -> None:
        self.config.end_body(self.current_problem, self.current_colony, self.stopped)

    def end_run(self) -> None:
        self.config.end_run(self.current_problem, self.current_colony, not self.for_comparison)

    def stop(self) -> None:
        self.stopped = True
        if self.current_colony and self.config.running:
            self.current_colony.core.stop_requested = True

    def release(self) -> Colony | None:
        """Hands over the colony, with nothing left in it that calls into Lua."""
        self.callbacks.clear()
        self.definitions.end()
        self.config.note_fresh_colony(None)
        colony, self.current_colony, self.current_problem = self.current_colony, None, None
        if colony:
            colony.core.stop_requested, colony.before_new_settings = False, None
            colony.core.confine(False)
        return colony
