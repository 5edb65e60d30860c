"""Which parameters the script seems not to read. configuration.py lets those set the algorithm."""

import functools
from collections.abc import Mapping
from typing import Any

from acosim._base import files
from acosim._colony.catalogue import PARAMETERS
from acosim._lua.mentions import Mentions, mentions
from acosim._lua.script import Script, module_paths

_NAMES = {"algorithm", "engine", *PARAMETERS}


@functools.cache
def _is_bundled(module: str) -> bool:
    return module_paths(files.bundled("scripts"), module)[0].is_file()


class Overrides:
    def __init__(self, script: Script, parameters: Mapping[str, Any], any_name: bool) -> None:
        """With users' rules, any name may be a parameter of the algorithm."""
        self.unread = {
            name: value for name, value in parameters.items() if any_name or name in _NAMES
        }
        self._in_body = True
        self._texts: list[Mentions] = []
        self.named: set[str] = set()  # those that the script's own text gives to Param
        self._awaited: set[str] = set()  # those that are left to the script
        self.chosen: set[str] = set()  # the settings that the body has made
        self.scan(script.source)
        for name, source in script.modules_in_use.items() if self.unread else ():
            self.scan(source, name)

    def scan(self, source: str, module: str | None = None) -> None:
        """Takes in more of the script's code. Bundled modules read their parameters in the body."""
        if not (self.unread and self._in_body):
            return
        text = mentions(source)
        if module and _is_bundled(module):
            text = text._replace(late=frozenset())
        else:
            self.named |= text.anywhere
        self._texts.append(text)
        self._awaited = self._expected()

    def end_body(self) -> None:
        self._in_body = False
        # Where one branch reads a parameter and another makes that setting, the latter is meant.
        self._awaited = self._expected() | (self.named & self.chosen)

    def _expected(self) -> set[str]:
        computes = any(text.computes for text in self._texts)
        return {
            name
            for name in self.unread
            for text in self._texts
            if name in (text.anywhere if self._in_body else text.late)
            or (computes and name in text.words)
        }

    @property
    def in_force(self) -> dict[str, Any]:
        return {name: value for name, value in self.unread.items() if name not in self._awaited}

    @property
    def are_final(self) -> bool:
        """Whether a parameter that has no meaning when the body ends can never gain one."""
        return not any(text.computes or text.changes_later for text in self._texts)
