"""Warnings for slips in a user's rule that would otherwise do nothing, and say nothing."""

import itertools
import warnings
from collections.abc import Callable

from acosim._base.errors import InputWarning
from acosim._colony.parameters import SHARED

FOR_ANTS = tuple(name for name in SHARED if name != "rho")  # a rule applies rho itself
PATIENCE = 100  # updates, within which a rule is expected to let some pheromone fall
_IN_PLACE = "Change the array in place, as in pheromones *= 0.9 or pheromones[:] = ..."


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=1)


def warn_of_assignment(rule: str, name: str) -> None:
    _warn(
        f"the rule {rule} assigns to {name} in its parameters, but the ants never see that. They"
        f" keep the {name} that the colony was given. To change it, call configure, or in Lua"
        " Configure"
    )


def warn_of_no_evaporation(place: str) -> None:
    _warn(f"{place}, no pheromone has fallen in {PATIENCE} iterations. {_IN_PLACE}")


def check_for_rebinding(hook: Callable[..., object], position: int, place: str) -> None:
    """Warns of `pheromones = ...` in a hook that gets them as its argument at that position."""
    import dis

    code = hook.__code__
    keywords = [word for each in code.co_consts if isinstance(each, tuple) for word in each]
    if code.co_argcount <= position or "asarray" in code.co_names or "out" in keywords:
        return  # with asarray or out=, NumPy gives back the same array
    name = code.co_varnames[position]
    steps = (step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG")
    for before, step in itertools.pairwise(steps):
        # Newer versions of Python join two instructions into one, and then name both variables.
        stored = step.argval[0] if isinstance(step.argval, tuple) and step.argval else step.argval
        in_place = before.opname.startswith("INPLACE") or before.argrepr.endswith("=")
        if (
            step.opname.startswith(("STORE_FAST", "STORE_DEREF"))
            and stored == name
            and not in_place
        ):
            _warn(f"{place}, `{name} = ...` makes a new array that the ants never see. {_IN_PLACE}")
            return
