"""What acosim raises and warns."""

from typing import Any


class AcoError(Exception):
    """The base class of every error that acosim raises on purpose.

    If the machine runs out of memory or threads, acosim raises Python's `MemoryError` or `OSError`.
    The simulation can still be used after that.
    """


class InputError(AcoError, ValueError):
    """A file, a setting or an argument cannot be used. The message names the cause.

    This error is also a `ValueError`.
    """


class ScriptError(AcoError):
    """A Lua script failed. The message names the file and the line."""


class BusyError(AcoError, RuntimeError):
    """A simulation was used at a moment when it cannot be.

    While a simulation runs, other threads may only call its `stop`. Its callbacks may read and
    change it, but may not run it.
    """


class SweepError(AcoError):
    """Some runs of a sweep failed, or no run read a parameter that the sweep varies.

    Attributes:
        rows: The rows of the runs that finished, as `sweep` would have returned them.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        self.rows: list[dict[str, Any]] = []


class InputWarning(UserWarning):
    """acosim used your input, but perhaps not in the way that you meant."""
