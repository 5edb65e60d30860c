"""Whether a run was what its label says.

A run's label is its options and parameters, such as `--ants 5` or `--set rho=0.5`.
A script has the last word, so the colony may run with other values. `Labels` is shown the colony's
settings whenever they are about to change, and at the end. It so knows the values with which
iterations really ran, and can tell which parts of the label were not true. A rule may change its
own parameters once an iteration has run with those of the label.
"""

import math
from collections.abc import Container, Iterator, Mapping
from typing import Any, NamedTuple

from acosim._base import display
from acosim._base.errors import InputError
from acosim._colony.catalogue import PARAMETERS
from acosim._colony.colony import Colony


class Mismatch(NamedTuple):
    name: str
    given: Any
    ran: Any  # another value that the colony ran with
    is_option: bool  # or else a parameter
    held_at_times: bool  # whether some iterations did run with the given value

    @property
    def label(self) -> str:
        return assignment(self.name, self.given)


def assignment(name: str, value: object) -> str:
    return f"{name}={value if isinstance(value, str) else display.to_cell(value)}"


def _settings_of(colony: Colony, source: object) -> dict[str, Any]:
    """All that an option can set. The source is spelt as `source` is, if it is that one."""
    settings, labels = colony.settings, colony.problem.labels
    found = {"algorithm": settings.algorithm, "engine": settings.engine} | settings.parameters
    if settings.source is not None:
        as_given = source in labels and labels.index(source) == settings.source
        found["source"] = source if as_given else labels[settings.source]
    return found | {"threads": colony.threads, "seed": colony.seed}


def _same(given: object, ran: object) -> bool:
    """A number may have been typed as text, or have passed through some arithmetic."""
    given = display.from_cell(given) if isinstance(given, str) and given != ran else given
    if isinstance(given, int | float) and isinstance(ran, float):
        return math.isclose(given, ran, rel_tol=1e-12)
    return bool(given == ran)


def _can_be_setting(name: str, value: object) -> bool:
    """A value that cannot, such as ants=2*n, is a formula or a name of the script's own."""
    try:
        if name in PARAMETERS:
            PARAMETERS[name].check(display.from_cell(value) if type(value) is str else value, name)
    except InputError:
        return False
    return True


class Labels:
    def __init__(self, options: Mapping[str, Any], parameters: Mapping[str, Any]) -> None:
        # Each goes by its name, and by whether it is an option.
        self._given = {(name, True): value for name, value in options.items()}
        for name in parameters.keys() - {"source", "threads", "seed"}:  # those are a script's own
            self._given[name, False] = parameters[name]
        self._held: set[tuple[str, bool]] = set()
        self._others: dict[tuple[str, bool], Any] = {}
        self._lost: set[str] = set()  # those whose other value was no setting of the script's
        self._iteration = 0
        self.algorithms: set[str] = set()  # all that have run
        self.set_by_rule: set[str] = set()

    def add_option(self, name: str, value: object) -> None:
        self._given[name, True] = value

    def note(self, colony: Colony | None) -> None:
        """Takes the colony's settings for those of the iterations since the last call."""
        if not colony or colony.core.iteration() == self._iteration:
            return
        self._iteration = colony.core.iteration()
        self.algorithms.add(colony.settings.algorithm)
        self.set_by_rule |= colony.configured_by_rule
        ran = _settings_of(colony, self._given.get(("source", True))) if self._given else {}
        for key, given in self._given.items():
            if (name := key[0]) not in ran:
                continue
            if _same(given, ran[name]):
                self._held.add(key)
            elif key in self._held and name in colony.configured_by_rule:
                continue
            elif _can_be_setting(name, given):
                self._others[key] = ran[name]
                if key in self._held and name not in colony.settings.given:
                    self._lost.add(name)

    def mismatches(self, read: Container[str], algorithms: Container[str]) -> Iterator[Mismatch]:
        """A script that has read a setting may go on to set other values, as for a rate that
        decays. It may not change the algorithm, nor let a fresh colony fall back on its default.

        A label that is none of the `algorithms`, such as "restart", is the script's own.
        """
        for key, ran in sorted(self._others.items()):
            (name, is_option), given, held = key, self._given[key], key in self._held
            if name == "algorithm" and given not in algorithms:
                continue
            if not held or name in self._lost or name not in read:
                yield Mismatch(name, given, ran, is_option, held)
