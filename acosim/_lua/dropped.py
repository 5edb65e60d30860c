"""Noticing settings that SetAlgorithm drops, since it starts from the algorithm's defaults."""

import warnings
from collections.abc import Container, Mapping
from typing import Any

from acosim._base.errors import InputWarning
from acosim._lua.labels import assignment


class DroppedSettings:
    def __init__(self, script_path: str, options: Mapping[str, Any]) -> None:
        self._path = script_path
        self._chosen = dict(options)  # by options and setters, since the last SetAlgorithm
        self.pending: dict[str, Any] = {}  # dropped, but the script may yet set them again
        self.reported: set[str] = set()
        self.iteration = 0  # at which that happened

    def choose(self, settings: Mapping[str, Any]) -> None:
        self._chosen |= settings
        self.pending = {n: value for n, value in self.pending.items() if n not in settings}

    def switch(self, settings: Mapping[str, Any], iteration: int) -> None:
        earlier = self.pending | self._chosen
        self.pending = {name: value for name, value in earlier.items() if name not in settings}
        self._chosen, self.iteration = {}, iteration

    def warn(self, algorithm: str, current: Mapping[str, Any], replaced: Container[str]) -> None:
        """Of those that differ from the current settings, unless a parameter replaces them anyway.

        One that has had its run, and means nothing to the new algorithm, is no loss.
        """
        pending, self.pending = self.pending, {}
        lost = {
            name: assignment(name, value)
            for name, value in pending.items()
            if name not in replaced
            and current.get(name, value if self.iteration else None) != value
        }
        self.reported.update(lost)
        if lost:
            warnings.warn(
                f"{self._path}: SetAlgorithm dropped {', '.join(lost.values())}, as it starts"
                f" {algorithm} from its defaults; give settings in its table, or after it",
                InputWarning,
                stacklevel=1,
            )
