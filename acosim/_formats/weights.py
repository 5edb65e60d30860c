"""Which column or attribute holds the weights, by one rule for every format."""

from collections.abc import Sequence

from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats.headings import WEIGHTS, is_id, is_no_measure, is_weight, simplified
from acosim._formats.reading import listed


def likeliest(
    names: Sequence[str], with_numbers: Sequence[str], usual: Sequence[str] = ("weight",)
) -> str | None:
    """None if arcs are unweighted.

    `with_numbers` has the names of those whose values are mostly numbers, or begin as one. `usual`
    has the format's own names, the surest first.
    """
    numeric = [name for name in with_numbers if not is_id(name)]
    for candidates in (
        *([name for name in names if simplified(name) == own] for own in usual),
        [name for name in names if simplified(name) in WEIGHTS],
        [name for name in numeric or names if is_weight(name) and not is_id(name)],
        [name for name in numeric if not is_no_measure(name)],
    ):
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            break
    if not (candidates or numeric):
        return None
    raise InputError(
        f"choose the column of weights with {option('weight')}: {listed(numeric or candidates)};"
        f" or pass {passed(unweighted=True)}"
    )
