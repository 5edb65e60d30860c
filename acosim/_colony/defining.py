"""The entry of an algorithm that a user defines, in Lua or in Python."""

import numbers
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._colony.algorithm import Algorithm, added_by, by_kind
from acosim._colony.parameters import SHARED, Parameter, Values
from acosim._problems.kinds import KINDS

_DEFAULTS = {"ants": 20, "alpha": 1, "beta": 2, "rho": 0.1, "q0": 0}
# Keywords that stand beside an algorithm's parameters somewhere.
_RESERVED = """
    algorithm args engine evaluations graph iterations jobs lua output parameters problem progress
    rules run runs scheduler seed self source spellings threads time_limit watch watch_every
""".split()  # noqa: SIM905


def defined(
    name: object, parameters: Mapping[str, Any], learner: Callable[[], object]
) -> Algorithm:
    """`parameters` has the defaults of its own parameters, and of any shared ones."""
    if not isinstance(name, str) or not name or not name.isprintable():
        raise InputError(f"an algorithm needs a name, not {name!r}")
    own = {key: _own(key, value) for key, value in parameters.items() if key not in SHARED}
    defaults = {key: (own | SHARED)[key].check(value, key) for key, value in parameters.items()}
    tuned = {
        kind.kind: {key: defaults[key] for key in added_by(kind) if key in defaults}
        for kind in KINDS.values()
    }
    anywhere = {key: v for key, v in defaults.items() if all(key not in d for d in tuned.values())}
    usual = by_kind(_DEFAULTS | anywhere, **tuned)
    return Algorithm(name, "user's", usual, _shared, own, learner=learner, name=name)


def _shared(values: Values) -> Values:
    return {key: value for key, value in values.items() if key in SHARED}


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
