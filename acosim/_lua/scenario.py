"""What a script works on: a simulation that may not have its graph yet, and its parameters."""

import copy
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from acosim import _algorithms, _core
from acosim._errors import InputError
from acosim._graph import Graph
from acosim._lua.options import RunOptions
from acosim._lua.script import Script
from acosim._parameters import PARAMETERS
from acosim._simulation import Callback, Simulation
from acosim._tsp import Tsp

Value = int | float | bool | str
Row = dict[str, Value]
_SCRIPT_STREAMS = 2**32 - 1  # a family of streams that no colony uses


class Scenario:
    def __init__(
        self,
        script: Script,
        problem: Graph | Tsp | None,
        options: RunOptions,
        seed: int,
        parameters: Mapping[str, Value],
        record: Callable[[Row], None],
    ) -> None:
        self.script = script
        self.options = options
        self.parameters = parameters
        self.parameters_read: set[str] = set()
        self.files_read: set[Path] = set()
        self.record = record
        self.algorithm = options.algorithm
        self.running = False
        self.stopped = False
        self.on_finish: Callback | None = None
        self.on_new_shuttle: Callable[[_core.Shuttle | None], None] = lambda _: None
        self.shuttle: _core.Shuttle | None = None
        self._problem = copy.copy(problem)
        self._simulation: Simulation | None = None
        self._settings = dict(options.settings)
        self._source_index: int | None = None
        self._threads = options.threads
        self._on_update: Callback | None = None
        self._on_iteration: tuple[int, Any] = (1, None)
        self.set_seed(seed)

    @property
    def has_problem(self) -> bool:
        return self._problem is not None

    @property
    def problem(self) -> Graph | Tsp:
        if self._problem is None:
            raise InputError("there is no graph yet: name one, or call NewGraph or LoadGraph first")
        return self._problem

    @property
    def simulation(self) -> Simulation:
        """Made on first use, so that a script can choose the algorithm and its source first."""
        if self._simulation is None:
            index = self.source_index
            self._simulation = Simulation(
                self.problem,
                self.algorithm,
                engine=self.options.engine,
                seed=self.seed,
                threads=self._threads,
                source=None if index is None else self.label(index),
                **self._settings,
            )
            self._simulation.on_path_update(self._on_update)
            self.shuttle = _core.Shuttle(self._simulation._core)
            self.on_iteration(*self._on_iteration)
            self.on_new_shuttle(self.shuttle)
        return self._simulation

    @property
    def source_index(self) -> int | None:
        if self._source_index is None and self.options.source is not None:
            return self.problem.labels.index(self.options.source)
        return self._source_index

    @property
    def can_end(self) -> bool:
        return bool(self._on_update or self._on_iteration[1] or self.simulation._stops)

    def label(self, index: int) -> Any:
        labels = self.problem.labels
        if not 0 <= index < len(labels):
            raise InputError(f"vertex from 0 to {len(labels) - 1} expected, got {index}")
        return labels[index]

    def set_problem(self, problem: Graph | Tsp) -> None:
        if self.running:
            raise InputError("the graph cannot be replaced once the simulation has started")
        self._problem, self._simulation, self.shuttle = copy.copy(problem), None, None
        self.on_new_shuttle(None)

    # Each setting goes to the simulation, if there is one, and is kept for any later one.

    def configure(self, **settings: Any) -> None:
        for name, value in settings.items():
            PARAMETERS[name].check(value, name)
        if self.has_problem:
            self.simulation.configure(**settings)
        self._settings |= settings

    def set_algorithm(self, name: str, source: int | None, settings: dict[str, Any]) -> None:
        _algorithms.check_name(name)
        if self._simulation:
            label = None if source is None else self.label(source)
            self._simulation.set_algorithm(name, source=label, **settings)
        elif self._problem:
            _algorithms.resolve(name, self._problem, settings)
        self.algorithm, self._settings = name, settings
        if source is not None:
            self._source_index = source

    def set_threads(self, threads: int) -> None:
        if self._simulation:
            self._simulation.set_threads(threads)
        self._threads = threads

    def set_seed(self, seed: int) -> None:
        if self._simulation:
            self._simulation.set_seed(seed)
        self.seed = seed
        self.seed_script(seed)

    def seed_script(self, seed: int) -> None:
        self.stream = _core.Stream(seed, _SCRIPT_STREAMS, 0)

    def on_update(self, callback: Callback | None) -> None:
        if self._simulation:
            self._simulation.on_path_update(callback)
        self._on_update = callback

    def on_iteration(self, interval: int, callback: Any) -> None:
        """The callback is a function for the shuttle, or None."""
        if self._simulation and self.shuttle:
            self.shuttle.function = callback
            self._simulation.on_iteration(interval, callback and self.shuttle)
        self._on_iteration = interval, callback

    def stop(self) -> None:
        self.stopped = True
        if self._simulation and self.running:
            self._simulation.stop()

    def release(self) -> Simulation | None:
        """Hands over the simulation, with nothing left in it that calls into Lua."""
        self.on_update(None)
        self.on_iteration(1, None)
        self.on_finish = self.shuttle = None
        if self._simulation:
            self._simulation._core.stop_requested = False
        simulation, self._simulation, self._problem = self._simulation, None, None
        return simulation
