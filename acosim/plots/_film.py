"""Running a scenario, and keeping some of its moments."""

import sys
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.files import PathLike, bundled
from acosim._colony.simulation import Simulation
from acosim._lua.host import Watcher, run_script
from acosim._problems.kinds import Instance
from acosim._problems.problem import Problem

T = TypeVar("T")
_MOST_CELLS = 3_000_000  # of a map, over all frames


class Film(Generic[T]):
    """Evenly spaced frames of a run of unknown length: when full, it drops every other one."""

    def __init__(self, take: Callable[[Simulation], T], most: int) -> None:
        self.most = most
        self._take, self._frames = take, dict[int, T]()  # by iteration
        self._stride, self._offered = 1, 0

    def offer(self, simulation: Simulation) -> None:
        if self._offered % self._stride == 0:
            self._frames[simulation.iteration] = self._take(simulation)
            if len(self._frames) > self.most:
                self._frames, self._stride = dict(list(self._frames.items())[::2]), 2 * self._stride
        self._offered += 1

    @property
    def frames(self) -> list[T]:
        return list(self._frames.values())

    def ending_with(self, simulation: Simulation) -> list[T]:
        return list((self._frames | {simulation.iteration: self._take(simulation)}).values())


def most_on_map(problem: Problem) -> int:
    """Of frames, since each takes time for every cell."""
    shape = problem.map
    return max(2, _MOST_CELLS // (shape.width * shape.height)) if shape else sys.maxsize


Subject = PathLike | Watcher | Simulation | None  # a scenario, or a colony that is to go on


def _watched_from_here(
    simulation: Simulation, watch: Watcher | None, every: int, options: dict[str, Any]
) -> Simulation:
    limits_of_run = {name: options.pop(name, None) for name in ("iterations", "evaluations")}
    if options or not any(limit is not None for limit in limits_of_run.values()):
        raise InputError(
            "a simulation has its own problem and settings. Give it only `iterations` or"
            " `evaluations`, to say how far it is to run on"
        )
    watch = watch or (lambda _: None)
    watch(simulation)
    handle = simulation.add_callback("iteration", lambda: watch(simulation), every)
    try:
        simulation.run(**limits_of_run)
    finally:
        simulation.remove_callback(handle)
    return simulation


def watched(
    script: Subject,
    graph: Instance | PathLike | None,
    watch: Watcher | None,
    every: int | None,
    options: dict[str, Any],
) -> Simulation:
    """The colony as the script leaves it. Without a script, nothing changes during the run."""
    interval = checks.whole(1 if every is None else every, "every", 1, limits.ITERATIONS)
    if isinstance(script, Simulation):
        given = options | ({} if graph is None else {"graph": graph})
        return _watched_from_here(script, watch, interval, given)
    script = script or bundled("scripts/static.lua")
    simulation = run_script(script, graph, watch=watch, watch_every=interval, **options).simulation
    if simulation is None:
        raise InputError(f"{script}: the script stopped before there was a colony to draw")
    return simulation
