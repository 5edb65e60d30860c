"""From an algorithm and the parameters that were given, to all that a colony runs with."""

from collections.abc import Mapping
from typing import NamedTuple

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._base.spelling import option
from acosim._colony.algorithm import Algorithm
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
    def algorithm(self) -> str:
        return self.entry.name


def replays_on_any_threads(engine: object) -> bool:
    return engine == "fast"


def is_lambda_mmas(algorithm: Algorithm, problem: Problem) -> bool:
    """Whether it is λ-MMAS."""
    return algorithm.on(type(problem)).rule is None


def defaults(algorithm: Algorithm, problem: Problem) -> Values:
    values = algorithm.defaults_on(type(problem))
    if values is None:
        raise InputError(f"{algorithm.name} runs on {algorithm.only_on} only")
    return values


def resolve(entry: Algorithm, problem: Problem, given: Mapping[str, object]) -> Values:
    """Every parameter of the algorithm: the given ones, checked, over its defaults."""
    algorithm, values = entry.on(type(problem)), defaults(entry, problem)
    if unknown := [key for key in given if key not in values]:
        raise InputError(
            f"{unknown[0]} has no meaning for {entry.name} on {problem.kind}, which takes"
            f" {', '.join(values)}"
        )
    checked = {key: algorithm.parameter(key).check(value, key) for key, value in given.items()}
    for special in algorithm.special_cases:
        if special.applies(problem, checked):
            values |= special.values
    if algorithm.derive:
        values |= algorithm.derive(problem, checked)
    values |= checked
    if algorithm.check:
        algorithm.check(values)
    if algorithm.rule:
        problem.check_search(values, _core.RULES[algorithm.rule].revisits)
    return values


def _of_other_kinds(problem: Problem) -> Values:
    """Parameters that only another kind of problem has, such as `candidates`, are switched off."""
    names = (name for kind in KINDS.values() for name in kind.search_defaults)
    return {name: 0 for name in names if name not in problem.search_defaults}


def settings_for(
    entry: Algorithm, problem: Problem, engine: str, source: int | None, given: Mapping[str, object]
) -> Settings:
    engine = checks.one_of(engine, "engine", ENGINES)
    algorithm, values = entry.on(type(problem)), resolve(entry, problem, given)
    if source is not None and not problem.has_source:
        raise InputError(
            "a tour has no source. To fix its first city, open the tour with that city as its start"
        )

    numbers = {key: algorithm.parameter(key).as_number(value) for key, value in values.items()}
    numbers = _of_other_kinds(problem) | algorithm.fixed | algorithm.translate(numbers)
    numbers |= {"source": -1 if source is None else source, "most_trails": limits.TRAILS}
    rule = str(numbers.pop("rule", algorithm.rule or engine))
    if source is None and problem.has_source and not _core.RULES[rule].all_paths:
        raise InputError(
            f"{entry.name} sends its ants from one source; choose it with {option('source')}"
        )
    checked = {key: values[key] for key in given}
    for_core = _core.Algorithm(rule, numbers)
    return Settings(entry, engine, source, checked, values, _core.RULES[rule], for_core)


def given_to_keep(entry: Algorithm, problem: Problem, given: Values, parameters: Values) -> Values:
    """What must be given to get those parameters, now that the defaults may be others."""
    resolved = resolve(entry, problem, given)
    return given | {key: value for key, value in parameters.items() if resolved[key] != value}
