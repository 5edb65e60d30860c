"""One way to read a table, and how much speaks for it."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from acosim._formats.reading import Reading


class Support(IntEnum):
    NONE = 0  # it is read so only if the user says so
    POSSIBLE = 1  # nothing rules it out, and nothing speaks for it
    PLAUSIBLE = 2  # the cells are as such a table has them
    STRONG = 3  # they would hardly be so by chance, or an option presumes it
    HEADED = 4  # the headings say so
    CERTAIN = 5  # and would hardly do so by chance


class Proposal(NamedTuple):
    format: str
    what: str  # as in "it could be an edge list"
    option: str  # that asks for it
    support: Support
    read: Callable[[], Reading]
