"""The algorithm and settings of a run, from its options, its script and its parameters.

A run starts from its options, and the script may change any of them. A parameter that the script
reads with Param is the script's own. One that it does not read is an override: it sets the
algorithm itself, and prevails over the script.

Whether a script reads a parameter is known only when it ends, but the colony must have it from the
start. So overrides.py guesses from the script's text, and each Param corrects the guess while the
body runs. If the guess changes after the colony has been made, the colony starts afresh, and what
the body did to it is done again. For that, the C functions hand such calls on to Python while
`may_start_afresh` holds. A guess that proves wrong after the body is reported.

`Scenario` asks a `Configuration` what its colony gets, and tells it of each change. From that,
dropped.py notices settings that SetAlgorithm loses, and labels.py a run that belies its label.
"""

import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

from acosim._base import checks
from acosim._base.errors import InputError, InputWarning
from acosim._base.spelling import option
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import ALGORITHMS, is_lambda_mmas
from acosim._colony.colony import Callback, Colony
from acosim._colony.settings import ENGINES, defaults, resolve
from acosim._lua.definitions import Definitions
from acosim._lua.dropped import DroppedSettings
from acosim._lua.labels import Labels, Mismatch, assignment
from acosim._lua.options import RunOptions
from acosim._lua.overrides import Overrides
from acosim._lua.script import Script
from acosim._problems.problem import Problem


class _Preparation(NamedTuple):
    change: Callback
    before_start: bool  # whether it was made while a Lua rule had yet to start


class Configuration:
    def __init__(
        self, script: Script, options: RunOptions, parameters: Mapping[str, Any], rules: Definitions
    ) -> None:
        self.running = False  # whether the body has ended and the colony has started
        self.max_follows_min = False  # whether the script left tau_max at 1 - tau_min
        self.asked_for: set[str] = set()  # the names that the script gave to Param
        self.options_read: set[str] = set()  # those that Param gave in place of its default
        self.overrides_used: set[str] = set()  # those that a colony has run with
        self.doubts: list[str] = []  # the warnings that the run was not as labelled
        self.labels = Labels(options.label, parameters)
        self._path, self._options, self._parameters = script.path, options, parameters
        self._rules = rules
        self._algorithm, self._settings = options.algorithm, dict(options.settings)
        self._overrides = Overrides(
            script, parameters, bool(options.rules) or options.may_define(script)
        )
        self.scan = self._overrides.scan  # due for all code that the script loads
        self._dropped = DroppedSettings(script.path, self._settings)
        # The overrides and settings that the colony was made with, and what was done to it since.
        self._origin: tuple[dict[str, Any], dict[str, Any]] = ({}, {})
        self._preparations: list[_Preparation] = []
        self._after_start: list[Callback] = []  # those that wait to be made again

    # ---- What the colony gets ----

    @property
    def name(self) -> str:
        return str(self._overrides.in_force.get("algorithm", self._algorithm))

    def algorithm(self, chosen: str | None = None) -> Algorithm:
        """The current one, or the one that the script would get for choosing that name."""
        name = self._overrides.in_force.get("algorithm", chosen or self._algorithm)
        return self._rules.find(str(name))

    @property
    def engine(self) -> str:
        name = self._overrides.in_force.get("engine", self._options.engine)
        return checks.one_of(name, "engine", ENGINES)

    def settings(
        self, algorithm: Algorithm, problem: Problem, chosen: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        """The current or chosen ones, with the overrides that are parameters of this algorithm."""
        known = defaults(algorithm, problem) if self._overrides.unread else {}
        given = {name: value for name, value in self._overrides.in_force.items() if name in known}
        if self.max_follows_min and "tau_min" in given:
            given.setdefault("tau_max", 1 - checks.real(given["tau_min"], "tau_min"))
        return (self._settings if chosen is None else chosen) | given

    # ---- What the script does ----

    def read(self, name: str, default: Any, colony: Colony | None) -> Any:
        """What Param finds. An option such as --ants or --algorithm counts as well."""
        if name in self.overrides_used:
            raise InputError(
                f"{name} has been taken for a setting of the algorithm, as the script did not seem"
                " to read it. To use it yourself, read it in the script's body, not in a callback"
            )
        self._overrides.unread.pop(name, None)
        self.asked_for.add(name)
        self._follow_overrides(colony)
        if name in self._parameters or name in ("source", "threads"):
            return self._parameters.get(name)
        value = self._options.label.get(name)
        if value not in (None, default):
            self.options_read.add(name)
        return value

    def before_change(self, colony: Colony | None, changes: Mapping[str, Any]) -> None:
        self.labels.note(colony)
        in_force = self._overrides.in_force if self.running else {}
        for name, value in changes.items():
            if in_force.get(name, value) != value:
                raise InputError(
                    f"this would undo the parameter {name}={in_force[name]} in mid-run; to combine"
                    f' them, read it with Param("{name}")'
                )
        if colony and colony.core.iteration() > self._dropped.iteration:
            self._warn_of_dropped(colony.problem)

    def note_settings(self, settings: dict[str, Any]) -> None:
        self._settings |= settings
        self._dropped.choose(settings)
        self._overrides.chosen.update(settings)

    def note_algorithm(self, name: str, settings: dict[str, Any], iteration: int) -> None:
        self._algorithm, self._settings = name, dict(settings)
        self._dropped.switch(settings, iteration)
        self._overrides.chosen.update(["algorithm", *settings])

    def note_fresh_colony(self, problem: Problem | None) -> None:
        """Without a problem, the colony is gone."""
        self._origin = self._overrides.in_force, dict(self._settings)
        self._preparations, self._after_start = [], []
        if self.running and problem:
            self._note_used(problem)

    # ---- Starting afresh when the overrides change ----

    @property
    def may_start_afresh(self) -> bool:
        return bool(self._overrides.unread) and not self.running

    def note_preparation(self, change: Callback) -> None:
        if self.may_start_afresh and not self._rules.is_starting:  # which is run again anyway
            self._preparations.append(_Preparation(change, self._rules.start_is_due))

    def _follow_overrides(self, colony: Colony | None) -> None:
        overrides, settings = self._origin
        if not colony or self.running or overrides == self._overrides.in_force:
            return
        engine, algorithm = self.engine, self.algorithm()
        given = self.settings(algorithm, colony.problem, settings)
        colony.set_algorithm(algorithm, engine, None, given)
        self._origin, self._after_start = (self._overrides.in_force, settings), []
        for change, before_start in self._preparations:
            if self._rules.start_is_due and not before_start:
                self._after_start.append(change)
            else:
                change()

    def finish_start(self) -> None:
        self._rules.is_starting = False
        while self._after_start:
            self._after_start.pop(0)()

    # ---- Whether the run was what its options and parameters say ----

    def end_body(self, problem: Problem | None, colony: Colony | None, stopped: bool) -> None:
        self._overrides.end_body()
        if self._overrides.unread and problem:
            self._follow_overrides(colony)
            self._note_used(problem)
            if self._overrides.are_final and not stopped:
                self._refuse_meaningless()
        self._warn_of_dropped(problem)

    def end_run(self, problem: Problem | None, colony: Colony | None, check_label: bool) -> None:
        self.labels.note(colony)
        if self.running:
            self._refuse_meaningless()
            for name in sorted(self.overrides_used & self._overrides.named):
                message = (
                    f"{self._path}: the parameter {name} was taken for a setting of the algorithm,"
                    " as the run did not reach the Param for it"
                )
                warnings.warn(message, InputWarning, stacklevel=1)
        self._warn_of_dropped(problem)
        doubts = [*map(self._explained, self.mismatches())] if check_label else []
        self.doubts = [f"{self._path}: {doubt}" for doubt in doubts + self._unused_rules()]
        for doubt in self.doubts:
            warnings.warn(doubt, InputWarning, stacklevel=1)

    def mismatches(self) -> list[Mismatch]:
        """Without the options that have had a warning for being dropped."""
        found = self.labels.mismatches(self.asked_for, ALGORITHMS | self._rules.algorithms)
        return [m for m in found if not (m.is_option and m.name in self._dropped.reported)]

    def _note_used(self, problem: Problem) -> None:
        algorithm, in_force = self.algorithm(), self._overrides.in_force
        meaningful = {"algorithm", *defaults(algorithm, problem)}
        if is_lambda_mmas(algorithm, problem) or in_force.get("engine") == ENGINES[0]:
            meaningful.add("engine")  # only λ-MMAS has another than the default
        self.overrides_used |= meaningful & in_force.keys()

    def _refuse_meaningless(self) -> None:
        if names := self._overrides.in_force.keys() - self.overrides_used - self._overrides.named:
            raise InputError(
                f"the parameter {min(names)} has no meaning for {self.name} here, and the script"
                " does not read it"
            )

    def _warn_of_dropped(self, problem: Problem | None) -> None:
        if self._dropped.pending and problem:
            algorithm = self.algorithm()
            current = resolve(algorithm, problem, self.settings(algorithm, problem))
            self._dropped.warn(self.name, current, replaced=self._overrides.in_force)

    def _explained(self, mismatch: Mismatch) -> str:
        name, ran = mismatch.name, assignment(mismatch.name, mismatch.ran)
        if mismatch.held_at_times:
            return f"the script kept to {mismatch.label} only at times, and also ran with {ran}"
        if name in self.labels.set_by_rule:
            cause = f"the rule changed {name} before its first iteration"
        elif mismatch.is_option:
            who = f"the parameter {name}" if name in self.overrides_used else "the script"
            cause = f"{who} overrode the option {option(name)}"
        elif name in self.asked_for:
            cause = f"the parameter {name} was read but never passed on as it was given"
        else:
            cause = f"the parameter {name} had no effect, as the run did not reach the Param for it"
        return f"{cause}. The colony never ran with {mismatch.label}, but with {ran}"

    def _unused_rules(self) -> list[str]:
        """Where the algorithm is named, as among a sweep's values, built-in ones may be meant."""
        defined, ran = self._rules.algorithms, self.labels.algorithms
        named = "algorithm" in self._options.given or "algorithm" in self._parameters
        if named or not (ran and defined and (self._options.rules or self._options.rule_files)):
            return []
        advice = f"choose {' or '.join(defined)} with {option('algorithm')}"
        return [] if ran & defined.keys() else [f"no rule that was given was used; {advice}"]
