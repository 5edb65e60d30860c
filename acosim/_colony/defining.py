"""The entry of an algorithm that a user defines, in Lua or in Python."""

import numbers
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from acosim import _core
from acosim._base import checks
from acosim._base.errors import InputError
from acosim._colony.algorithm import HOOKED, Algorithm, ProblemOrKind, added_by, by_kind
from acosim._colony.catalogue import ALGORITHMS
from acosim._colony.parameters import SHARED, Parameter, Values
from acosim._problems.kinds import KINDS

_DEFAULTS = {"ants": 20, "alpha": 1, "beta": 2, "rho": 0.1, "q0": 0}
# Keywords that stand beside an algorithm's parameters somewhere.
_RESERVED = """
    algorithm args engine evaluations graph iterations jobs lua output parameters problem progress
    rules run runs scheduler seed self source spellings threads time_limit watch watch_every
""".split()  # noqa: SIM905


HOOKS = ("update", "start", "on_change")  # each gets the pheromones
ANT_HOOKS = ("choose", "improve")  # these need a base


def defined(
    name: object,
    parameters: Mapping[str, Any],
    learner: Callable[[], object],
    hooks: Iterable[str],
    base: str | None,
) -> Algorithm:
    """`parameters` has the defaults of its own parameters, and of any that it shares."""
    if not isinstance(name, str) or not name or not name.isprintable():
        raise InputError(f"an algorithm needs a name, not {name!r}")
    known = SHARED | (dict(ALGORITHMS[base].own) if base else {})
    own = {k: _own(k, v) for k, v in parameters.items() if k not in known or _is_own(k, v, base)}
    defaults = {key: (known | own)[key].check(value, key) for key, value in parameters.items()}
    entry = _on_base(ALGORITHMS[base], own, defaults, set(hooks)) if base else _alone(own, defaults)
    return replace(entry, title=name, name=name, learner=learner, hooks=frozenset(hooks))


def _is_own(name: str, default: object, base: str | None) -> bool:
    """A rule may use these two names for its own ends, unless its default asks for an aid."""
    shared = {"dead_ends": ("abandon", "retreat"), "heuristic": ("goal", "detour")}
    return not base and name in shared and default not in shared[name]


def _suits(kind: ProblemOrKind, name: str, value: object) -> bool:
    """A default for one of these holds on the kinds of problem that have that choice."""
    choices = {"local_search": kind.local_searches, "heuristic": kind.heuristics}
    return name not in choices or value in choices[name]


def _alone(own: dict[str, Parameter], defaults: Values) -> Algorithm:
    added = {key for kind in KINDS.values() for key in added_by(kind)} - own.keys()
    anywhere = {key: value for key, value in defaults.items() if key not in added}
    tuned = {
        kind.kind: {
            key: defaults[key]
            for key in added_by(kind)
            if key in own or (key in defaults and _suits(kind, key, defaults[key]))
        }
        for kind in KINDS.values()
    }

    def for_core(values: Values) -> Values:
        return {key: value for key, value in values.items() if key in SHARED and key not in own}

    return Algorithm("", "user's", by_kind(_DEFAULTS | anywhere, **tuned), for_core, own)


def _on_base(
    base: Algorithm, own: dict[str, Parameter], defaults: Values, hooks: set[str]
) -> Algorithm:
    offered = {key for kind in KINDS.values() for key in base.defaults_on(kind)}
    for key in sorted(defaults.keys() - own.keys() - offered):
        raise InputError(f"{key} has no meaning for the base {base.name}")
    if _core.RULES[base.rule].derived and (hook := min(hooks & set(HOOKS), default=None)):
        raise InputError(
            f"the base {base.name} computes its pheromones from the solutions that it has seen, so"
            f" {hook} could not change them"
        )

    def with_defaults(problem: ProblemOrKind, given: Values) -> Values | None:
        """The user's `improve` takes the place of a local search that nobody has asked for."""
        values = base.defaults_on(problem, defaults | given | {HOOKED: hooks})
        if not values or "sharing" in values:  # λ-MMAS, whose ants are not a search's
            return None
        if "improve" in hooks and "local_search" in values:
            values["local_search"] = "none"
        if "update" in hooks and "adaptive" in values:
            values["adaptive"] = False
        usable = {key for key in values if _suits(problem, key, defaults.get(key))} | own.keys()
        return values | {key: value for key, value in defaults.items() if key in usable}

    def for_core(values: Values) -> Values:
        if "update" in hooks and "adaptive" in base.own and values["adaptive"]:
            raise InputError("adaptive must be false, since the base's own update adapts beta")
        return base.for_core({key: value for key, value in values.items() if key not in own})

    return replace(
        base, defaults=with_defaults, for_core=for_core, own={**base.own, **own}, base=base
    )


def _own(name: object, default: object) -> Parameter:
    """It takes values of its default's type."""
    if not isinstance(name, str) or not name.isidentifier() or name in _RESERVED:
        raise InputError(
            f"a parameter cannot be called {name!r}. Its name must be a Python identifier that"
            " acosim does not already use for an option"
        )
    if not isinstance(default, bool | str | numbers.Real):
        raise InputError(f"the default of {name} must be a number, text, true or false")
    check = (
        checks.flag
        if isinstance(default, bool)
        else checks.text
        if isinstance(default, str)
        else partial(_number, whole=isinstance(default, numbers.Integral))
    )
    return Parameter("", check, as_number=lambda _: 0)


def _number(value: object, name: str, whole: bool) -> float:
    number = checks.real(value, name)
    return int(number) if whole and number.is_integer() else number
