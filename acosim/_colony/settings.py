"""From an algorithm and the parameters that were given, to all that a colony runs with."""

from collections.abc import Mapping
from typing import NamedTuple

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.spelling import option
from acosim._colony.algorithm import Algorithm, added_by
from acosim._colony.catalogue import FIXED_AT_START, is_lambda_mmas
from acosim._colony.parameters import Values
from acosim._problems.kinds import KINDS
from acosim._problems.problem import Problem

ENGINES = ("fast", "thesis")  # the first is the default


class Settings(NamedTuple):
    entry: Algorithm
    engine: str
    source: int | None
    given: Values
    parameters: Values  # with the defaults
    traits: _core.Traits
    for_core: _core.Algorithm

    @property
    def aims_at_goal(self) -> bool:
        is_shared = "heuristic" not in self.entry.own
        return is_shared and self.parameters.get("heuristic") in ("goal", "detour")

    @property
    def algorithm(self) -> str:
        return self.entry.name


def replays_on_any_threads(engine: object) -> bool:
    return engine == "fast"


def defaults(algorithm: Algorithm, problem: Problem) -> Values:
    """Those of its kind of problem, before any formula or special case."""
    if values := algorithm.defaults_on(type(problem)):
        return values
    if algorithm.base and is_lambda_mmas(algorithm.base, problem):
        raise InputError(
            f"{algorithm.name} has the base {algorithm.base.name}, which on a graph is λ-MMAS and"
            " takes no hooks. Choose a base that searches for one path, such as acs"
        )
    *others, last = filter(algorithm.runs_on, KINDS)
    kinds = f"{', '.join(others)} and {last}" if others else last
    raise InputError(f"{algorithm.name} runs on {kinds} only")


def resolve(entry: Algorithm, problem: Problem, given: Mapping[str, object]) -> Values:
    """Every parameter of the algorithm: the given ones, checked, over its defaults."""
    values = defaults(entry, problem)
    if unknown := [key for key in given if key not in values]:
        raise InputError(
            f"{unknown[0]} has no meaning for {entry.name} on {problem.kind}, which takes"
            f" {', '.join(values)}"
        )
    checked = {key: entry.parameter(key).check(value, key) for key, value in given.items()}
    values = entry.defaults_on(problem, checked) | checked
    if entry.check:
        entry.check(values)
    if values.get("interval") and "interval" not in _users_own(entry) and entry.hooks:
        raise InputError(f"ants in flight take no {min(entry.hooks)} hook, so interval must be 0")
    if problem.heuristics and "heuristic" in values.keys() - entry.own.keys():
        checks.one_of(values["heuristic"], f"heuristic for {problem.title}", problem.heuristics)
    if not is_lambda_mmas(entry, problem):
        problem.check_search(values, _core.RULES[entry.rule_on(problem)].revisits)
    return values


def _switched_off(problem: Problem) -> Values:
    """The core gets 0 for a parameter that this kind of problem lacks, such as `candidates`."""
    names = [name for kind in KINDS.values() for name in added_by(kind)]
    return dict.fromkeys([*names, *problem.search_defaults], 0)


def settings_for(
    entry: Algorithm, problem: Problem, engine: str, source: int | None, given: Mapping[str, object]
) -> Settings:
    engine = checks.one_of(engine, "engine", ENGINES)
    values = resolve(entry, problem, given)
    if source is not None and not problem.has_source:
        raise InputError(problem.no_source)

    numbers = {key: entry.parameter(key).as_number(value) for key, value in values.items()}
    numbers = _switched_off(problem) | entry.for_core(numbers)
    numbers |= {"source": -1 if source is None else source, "most_trails": limits.TRAILS}
    usual = engine if is_lambda_mmas(entry, problem) else entry.rule_on(problem)
    rule = str(numbers.pop("rule", usual))
    if source is None and problem.has_source and not _core.RULES[rule].all_paths:
        raise InputError(
            f"{entry.name} sends its ants from one source; choose it with {option('source')}"
        )
    checked = {key: values[key] for key in given}
    for_core = _core.Algorithm(rule, numbers)
    return Settings(entry, engine, source, checked, values, _core.RULES[rule], for_core)


def _users_own(entry: Algorithm) -> set[str]:
    return entry.own.keys() - (entry.base.own if entry.base else {}) if entry.learner else set()


def tunable(settings: Settings) -> list[str]:
    """The parameters that can change in mid-run."""
    fixed = FIXED_AT_START - _users_own(settings.entry)
    return [name for name in settings.parameters if name not in fixed]


def tuned(settings: Settings, problem: Problem, changes: Mapping[str, object]) -> Settings:
    entry, engine, source, given, parameters, *_ = settings
    advice = "To change another parameter, start a fresh colony by setting the algorithm again"
    for name in sorted((changes.keys() & parameters.keys()) - set(tunable(settings))):
        raise InputError(
            f"only {', '.join(tunable(settings))} can change in mid-run, not {name}. {advice}"
        )
    given = given_to_keep(entry, problem, given, parameters) | dict(changes)
    result = settings_for(entry, problem, engine, source, given)
    if result.traits is not settings.traits:
        name = min(changes.keys() & {"steps", "interval"})
        raise InputError(f"{name} cannot change between 0 and another number in mid-run. {advice}")
    return result


def given_to_keep(entry: Algorithm, problem: Problem, given: Values, parameters: Values) -> Values:
    """What must be given to get those parameters, now that the defaults may be others."""
    resolved = resolve(entry, problem, given)
    return given | {key: value for key, value in parameters.items() if resolved[key] != value}
