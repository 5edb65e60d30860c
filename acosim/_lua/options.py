"""How a script is to be run."""

import importlib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from types import ModuleType
from typing import Any, NamedTuple

from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._colony.algorithm import Algorithm
from acosim._colony.catalogue import PARAMETERS
from acosim._colony.rule import LuaRule, Rule, algorithm_of, find, is_rule, name_of
from acosim._colony.settings import ENGINES
from acosim._lua.script import Script, load_script
from acosim._problems.labels import Label

LUA_VERSIONS = ("5.1", "5.4")
Rules = type[Rule] | LuaRule | PathLike | Iterable[type[Rule] | LuaRule | PathLike]


def lupa_module(version: str) -> ModuleType:
    return importlib.import_module(f"lupa.lua{version.replace('.', '')}")


class RunOptions(NamedTuple):
    """The state that a script starts from, and the limits that it cannot lift."""

    algorithm: str = "mmas"
    engine: str = "fast"
    threads: int | None = None
    source: Label = None
    iterations: int | None = None
    time_limit: float | None = None
    lua: str = "5.1"
    args: tuple[str, ...] = ()
    settings: tuple[tuple[str, Any], ...] = ()  # parameters of the algorithm
    evaluations: int | None = None
    rules: tuple[type[Rule], ...] = ()
    rule_files: tuple[Script, ...] = ()  # which run before the script
    given: frozenset[str] = frozenset()  # the names of the fields that are no defaults

    @property
    def label(self) -> dict[str, Any]:
        """The options that were given, of those that a script can override."""
        names = sorted(self.given & {"algorithm", "engine", "threads", "source"})
        return {name: getattr(self, name) for name in names} | dict(self.settings)

    def may_define(self, script: Script | None) -> bool:
        """Whether names may come to light that are not known before the script runs."""
        return bool(self.rule_files or (script and script.names("DefineAlgorithm")))


_KEYWORDS = set(RunOptions._fields) - {"settings", "rule_files", "given"}


@dataclass(frozen=True, repr=False, kw_only=True)
class FileAlgorithm(Algorithm, LuaRule):
    """One that `read_rules` found in a Lua file."""

    file: Script
    lua: str


def rule_name(choice: object) -> str | None:
    """The name of a subclass of `Rule` or of a result of `read_rules`; None for anything else."""
    if is_rule(choice):
        return name_of(choice)
    return choice.name if isinstance(choice, FileAlgorithm) else None


def listed_rules(rules: object) -> list[Any]:
    one = rule_name(rules) or isinstance(rules, str | os.PathLike)
    return (
        [] if rules is None else list(rules) if isinstance(rules, Iterable) and not one else [rules]
    )


def options_among(arguments: dict[str, Any]) -> dict[str, Any]:
    """For `run_options`, from the arguments of a function that has a keyword for each field."""
    return {name: arguments[name] for name in _KEYWORDS} | dict(arguments["options"])


def run_options(script: Script | None = None, /, **given: Any) -> RunOptions:
    """Checks keywords that are either fields of RunOptions or parameters of an algorithm."""
    given = {name: value for name, value in given.items() if value is not None}
    chosen = given.get("algorithm")
    algorithms: dict[str, Algorithm] = (
        {chosen.name: chosen} if isinstance(chosen, FileAlgorithm) else {}
    )
    given = _rules(given) | {n: v for n, v in given.items() if n != "rules" and not rule_name(v)}
    algorithms |= {algorithm.name: algorithm for algorithm in map(algorithm_of, given["rules"])}
    known = PARAMETERS | getattr(algorithms.get(str(given.get("algorithm"))), "own", {})
    for name in given.keys() - _KEYWORDS - known.keys() - {"rule_files"}:
        hint = checks.suggestion(name, [*_KEYWORDS, *known])
        raise InputError(f"there is no option {name!r}{hint}")
    settings = {n: known[n].check(given.pop(n), n) for n in sorted(given.keys() & known.keys())}
    given["args"] = tuple(map(str, given.get("args", ())))
    options = RunOptions(**given, settings=tuple(settings.items()), given=frozenset(given))
    if not (options.may_define(script) and isinstance(options.algorithm, str)):
        find(checks.text(options.algorithm, "the algorithm of a script"), algorithms)
    checks.one_of(options.engine, "engine", ENGINES)
    checks.one_of(options.lua, "lua", LUA_VERSIONS)
    if options.threads is not None:
        checks.whole(options.threads, "threads", 1, limits.THREADS)
    for name in ("iterations", "evaluations"):
        if (count := getattr(options, name)) is not None:
            checks.whole(count, name, 0, limits.ITERATIONS)
    if options.time_limit is not None:
        checks.real(options.time_limit, "time_limit", 0)
    return options


def _rules(given: dict[str, Any]) -> dict[str, Any]:
    """A rule that stands for the algorithm joins the others, and leaves its name there."""
    rules, named = listed_rules(given.get("rules")), {}
    if name := rule_name(given.get("algorithm")):
        rules, named = [*rules, given["algorithm"]], {"algorithm": name}
    files: dict[str, Script] = {}
    for rule in rules:
        if isinstance(rule, FileAlgorithm):
            files[rule.file.path], named["lua"] = rule.file, rule.lua
        elif isinstance(rule, str | os.PathLike):
            files[str(rule)] = load_script(rule)
        elif not is_rule(rule):
            raise InputError(
                f"rules are subclasses of Rule or the names of Lua files, not {rule!r}"
            )
    classes = tuple(dict.fromkeys(filter(is_rule, rules)))
    names = [algorithm_of(rule).name for rule in classes]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two rules are called {twice[0]}; give one another `name`")
    return named | {"rules": classes, "rule_files": tuple(files.values())}
