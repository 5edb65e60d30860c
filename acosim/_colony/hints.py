"""What to suggest for the name of a parameter that is not known."""

from collections.abc import Collection

from acosim._base import checks
from acosim._colony.catalogue import ALGORITHMS, PARAMETERS
from acosim._problems.kinds import KINDS


def for_unknown_parameter(name: str, usable: Collection[str]) -> str:
    """Suggests one of the `usable` names, unless another algorithm's parameter is clearly meant."""
    meant = name.casefold()
    if meant in PARAMETERS and meant not in map(str.casefold, usable):
        return f"; {_with_its_algorithms(meant)}"
    return checks.suggestion(name, usable)


def for_parameter_of_script(name: str, read: Collection[str]) -> str:
    """The script chooses the algorithm, so a suggestion says which ones it would suit."""
    hint = checks.suggestion(name, {*read, *PARAMETERS, "algorithm", "engine"} - {name})
    special = [n for n in PARAMETERS if repr(n) in hint and n not in (*read, "ants", "rho")]
    return hint + "".join(f" {_with_its_algorithms(each)}." for each in special)


def _with_its_algorithms(parameter: str) -> str:
    takers = [
        name
        for name, algorithm in ALGORITHMS.items()
        if any(parameter in algorithm.defaults_on(kind) for kind in KINDS.values())
    ]
    return f"{parameter!r} is a parameter of {', '.join(takers)}"
