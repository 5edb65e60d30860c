"""Which callbacks a script has. The functions themselves stay in callbacks.lua."""

from collections.abc import Callable

from acosim._colony.colony import Callback, Colony
from acosim._colony.listeners import Listeners
from acosim._core import CompiledCallback

EVENTS = {
    "OnPathUpdate": "path_update",
    "OnIteration": "iteration",
    "OnChange": "change",
    "OnFinish": "finish",
}
# In Lua's table of callbacks, after the three that c/link.h names. The places of a problem's two
# functions and of one that replaces its cost come last.
PLACES = {event: place for place, event in enumerate(EVENTS.values(), 4)}
FUNCTION_PLACES = {"cost": 8, "allowed": 9, "replacing": 10}
Caller = Callable[[int], Callback | CompiledCallback]  # from a place to what calls its functions


class Callbacks:
    def __init__(self) -> None:
        self.caller: Caller | None = None
        self._colony: Colony | None = None
        self._listeners = Listeners()

    def has(self, *events: str) -> bool:
        return any(self._listeners.of(event) for event in events)

    def attach(self, colony: Colony | None) -> None:
        self._colony = colony
        for event in filter(self.has, PLACES):
            self._connect(event)

    def set(self, event: str, wanted: bool, interval: int) -> None:
        self._listeners.set(event, wanted or None, interval)
        self._connect(event)

    def add(self, event: str, interval: int) -> int:
        handle = self._listeners.add(event, True, interval)
        self._connect(event)
        return handle

    def remove(self, handle: int) -> str:
        event = self._listeners.remove(handle)
        self._connect(event)
        return event

    def clear(self) -> None:
        self._listeners.clear()
        for event in PLACES:
            self._connect(event)
        self.caller = self._colony = None

    def _connect(self, event: str) -> None:
        if self._colony:
            call_all = self.caller(PLACES[event]) if self.caller else None
            self._listeners.connect(self._colony.core, event, call_all)
