"""Parameters that the script does not read, and that so set the algorithm themselves.

Whether a script reads one is known only when it ends, but the colony must have it from the start.
So the text decides at first, and Param corrects that for as long as the body runs. A guess that
proves wrong after that is reported.
"""

import functools
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from acosim._base import checks, files
from acosim._base.errors import InputError, InputWarning
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import PARAMETERS, is_lambda_mmas
from acosim._colony.settings import ENGINES, defaults
from acosim._lua.mentions import Mentions, mentions
from acosim._lua.script import Script, module_paths
from acosim._problems.problem import Problem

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
        self.used: set[str] = set()  # those that a colony has run with
        self.max_follows_min = False  # whether the script left tau_max at 1 - tau_min
        self._path = script.path
        self._in_body = True
        self._texts: list[Mentions] = []
        self._named: set[str] = set()  # those that the script's own text gives to Param
        self._awaited: set[str] = set()  # those that are left to the script
        self._chosen: set[str] = set()  # the settings that the body has made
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
            self._named |= text.anywhere
        self._texts.append(text)
        self._awaited = self._expected()

    def end_body(self) -> None:
        self._in_body = False
        # Where one branch reads a parameter and another makes that setting, the latter is meant.
        self._awaited = self._expected() | (self._named & self._chosen)

    def _expected(self) -> set[str]:
        computes = any(text.computes for text in self._texts)
        return {
            name
            for name in self.unread
            for text in self._texts
            if name in (text.anywhere if self._in_body else text.late)
            or (computes and name in text.words)
        }

    # ---- What the script does ----

    def read(self, name: str) -> None:
        if name in self.used:
            raise InputError(
                f"{name} has been taken for a setting of the algorithm, as the script did not seem"
                " to read it. To use it yourself, read it in the script's body, not in a callback"
            )
        self.unread.pop(name, None)

    def note_chosen(self, names: Iterable[str]) -> None:
        self._chosen.update(names)

    def refuse_to_undo(self, **settings: Any) -> None:
        in_force = self.in_force
        for name, value in settings.items():
            if in_force.get(name, value) != value:
                raise InputError(
                    f"this would undo the parameter {name}={in_force[name]} in mid-run; to combine"
                    f' them, read it with Param("{name}")'
                )

    # ---- What the colony gets ----

    @property
    def in_force(self) -> dict[str, Any]:
        return {name: value for name, value in self.unread.items() if name not in self._awaited}

    def algorithm(self, chosen: str) -> str:
        return str(self.in_force.get("algorithm", chosen))

    def engine(self, chosen: str) -> str:
        return checks.one_of(self.in_force.get("engine", chosen), "engine", ENGINES)

    def applied(
        self, algorithm: Algorithm, problem: Problem, settings: dict[str, Any]
    ) -> dict[str, Any]:
        """The settings, with those in force that are parameters of this algorithm."""
        if not self.unread:
            return settings
        known = defaults(algorithm, problem)
        given = {name: value for name, value in self.in_force.items() if name in known}
        if self.max_follows_min and "tau_min" in given:
            given.setdefault("tau_max", 1 - checks.real(given["tau_min"], "tau_min"))
        return settings | given

    def note_running(self, algorithm: Algorithm, problem: Problem) -> None:
        self.used |= self._meaningful(algorithm, problem) & self.in_force.keys()

    def _meaningful(self, algorithm: Algorithm, problem: Problem) -> set[str]:
        """Only λ-MMAS has another engine than the default."""
        names = {"algorithm", *defaults(algorithm, problem)}
        if is_lambda_mmas(algorithm, problem) or self.unread.get("engine") == ENGINES[0]:
            names.add("engine")
        return names & self.unread.keys()

    # ---- Parameters that would label a run without having had their effect ----

    @property
    def are_final(self) -> bool:
        """Whether a parameter that has no meaning when the body ends can never gain one."""
        return not any(text.computes or text.surprises for text in self._texts)

    def refuse_meaningless(self, algorithm: str) -> None:
        if names := self.in_force.keys() - self.used - self._named:
            raise InputError(
                f"the parameter {min(names)} has no meaning for {algorithm} here, and the script"
                " does not read it"
            )

    def warn_of_guesses(self) -> None:
        for name in sorted(self.used & self._named):
            warnings.warn(
                f"{self._path}: the parameter {name} was taken for a setting of the algorithm, as"
                " the run did not reach the Param for it",
                InputWarning,
                stacklevel=1,
            )
