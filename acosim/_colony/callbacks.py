"""A simulation's callbacks in Python."""

import weakref
from collections.abc import Callable
from typing import Any

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._colony.facade import Facade
from acosim._colony.listeners import EVENTS


class CallbackMethods(Facade):
    def on_path_update(self, callback: Callable[[], object] | None) -> None:
        """Calls a function after each iteration that changed a stored path or the best tour.

        Args:
            callback: A function without arguments. It replaces the one that this method set before.
                None removes it.
        """
        self._set_callback("path_update", callback)

    def on_iteration(self, interval: int, callback: Callable[[], object] | None) -> None:
        """Calls a function at regular intervals.

        Args:
            interval: The function is called after each iteration whose number is a multiple of
                this.
            callback: A function without arguments. It replaces the one that this method set before.
                None removes it.

        Example:
            ```python
            import acosim

            sim = acosim.Simulation(acosim.generate("cities", n=30, seed=1), "as", seed=1)
            sim.on_iteration(10, lambda: print(sim.iteration, sim.cost()))
            sim.run(50)
            ```
        """
        self._set_callback("iteration", callback, interval)

    def on_change(self, callback: Callable[[], object] | None) -> None:
        """Calls a function before the first iteration after each change of the problem.

        Args:
            callback: A function without arguments. It replaces the one that this method set before.
                None removes it.
        """
        self._set_callback("change", callback)

    def add_callback(self, event: str, callback: Callable[[], object], interval: int = 1) -> int:
        """Adds a callback, and keeps the other callbacks of that event.

        Callbacks are called in the order in which they were added.

        Args:
            event: "path_update", "iteration" or "change". `on_path_update`, `on_iteration` and
                `on_change` say when each one happens.
            callback: A function without arguments.
            interval: For "iteration", the number of iterations between calls.

        Returns:
            A handle for `remove_callback`.
        """
        event = checks.one_of(event, "the event", EVENTS)
        if interval != 1 and event != "iteration":
            raise InputError(f"an interval has no meaning for the event {event}")
        if callback is None:
            raise InputError("a callback must be a function, not None")
        self._colony.core.check_turn()
        handle = self._colony.listeners.add(event, _callable(callback), _interval(interval))
        _connect(self._colony, event)
        return handle

    def remove_callback(self, handle: int) -> None:
        """Removes a callback that `add_callback` added.

        Args:
            handle: The number that `add_callback` returned.
        """
        self._colony.core.check_turn()
        _connect(self._colony, self._colony.listeners.remove(handle))

    def _set_callback(
        self, event: str, callback: Callable[[], object] | None, interval: int = 1
    ) -> None:
        self._colony.core.check_turn()
        self._colony.listeners.set(event, _callable(callback), _interval(interval))
        _connect(self._colony, event)


def _callable(callback: Callable[[], object] | None) -> Callable[[], object] | None:
    if callback is not None and not callable(callback):
        raise InputError(f"a callback must be a function or None, not {callback!r}")
    return callback


def _interval(interval: int) -> int:
    return checks.whole(interval, "the interval", 1, limits.ITERATIONS)


def _connect(colony: Colony, event: str) -> None:
    listeners, weak = colony.listeners.of(event), weakref.proxy(colony)

    def call_all() -> None:
        """None starts after `stop`, or once it has been removed."""
        for handle, (_, interval, function) in listeners.items():
            if handle in weak.listeners and weak.core.iteration() % interval == 0:
                function()
                if weak.core.stop_requested:
                    return

    functions: list[Callable[[], Any]] = [each.function for each in listeners.values()]
    colony.listeners.connect(colony.core, event, functions[0] if len(functions) == 1 else call_all)
