"""The names of vertices and cities."""

from __future__ import annotations

import contextlib
import itertools
import numbers
import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from acosim._base import checks
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.pickling import WithLabels

if TYPE_CHECKING:
    from numpy.typing import NDArray

Label = Any  # whatever can be hashed
_MOST_COMPARED = 50_000  # names searched for a near match
_MOST_SHOWN = 5


class Cell(NamedTuple):
    """The label of a cell of a map. It equals the tuple (x, y), and prints as x,y.

    Attributes:
        x: Its column, counted from 0 at the left.
        y: Its row, counted from 0 at the top.
    """

    x: int
    y: int

    def __repr__(self) -> str:
        return f"({self.x}, {self.y})"

    def __str__(self) -> str:
        return f"{self.x},{self.y}"


Cell.__module__ = "acosim"  # for pickles, which must outlast the private modules


def as_cell(given: Any) -> Cell | None:
    """From text such as "3,7", or from any pair of whole numbers."""
    if isinstance(given, str):
        written = re.fullmatch(r"\s*\(?\s*(-?\d{1,9})\s*,\s*(-?\d{1,9})\s*\)?\s*", given)
        return written and Cell(int(written[1]), int(written[2]))
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        x, y = given[:]
        return Cell(int(x), int(y)) if (int(x), int(y)) == (x, y) else None
    return None


class Labels(WithLabels):
    """The labels of a problem's vertices or cities, in the order of their indices.

    Use it like a list that cannot change: `len(labels)`, `labels[3]`, `"Kiel" in labels` and `for
    label in labels` all work.
    """

    def __init__(self, names: Sequence[Label], front: int = 0) -> None:
        # The name at position `front` of `names` moves to index 0.
        self._names = names
        self._front = front

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        index = range(len(self._names))[index]
        return self._names[self._front if index == 0 else index - (index <= self._front)]

    def __iter__(self) -> Iterator[Any]:
        yield self._names[self._front]
        yield from itertools.islice(self._names, self._front)
        yield from itertools.islice(self._names, self._front + 1, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Labels, (self._names, self._front)

    def __repr__(self) -> str:
        first = ", ".join(map(repr, itertools.islice(self, _MOST_SHOWN)))
        return f"<{counted(len(self), 'label')}: {first}{', ...' * (len(self) > _MOST_SHOWN)}>"

    @cached_property
    def _positions(self) -> dict[Label, int]:
        return {name: position for position, name in enumerate(self._names)}

    def _position(self, name: Any) -> int | None:
        if not isinstance(self._names, range):
            with contextlib.suppress(TypeError):  # not hashable
                return self._positions.get(name)
        elif type(name) is int and name in self._names:
            return self._names.index(name)
        return None

    def __contains__(self, label: object) -> bool:
        return any(self._position(spelling) is not None for spelling in self._spellings(label))

    def _spellings(self, label: object) -> Iterator[object]:
        yield from _spellings(label)
        if isinstance(self._names[0], Cell) and (cell := as_cell(label)):
            yield cell

    def index(self, label: object) -> int:
        """Returns the index of a label, or raises `InputError` if there is no such label.

        Args:
            label: The label. A whole number and its text, such as 7 and "7", mean the same.
        """
        for spelling in self._spellings(label):
            position = self._position(spelling)
            if position is not None:
                return 0 if position == self._front else position + (position < self._front)
        if isinstance(self._names[0], Cell):
            if cell := as_cell(label):
                raise InputError(f"the cell {cell} is blocked, or outside the map")
            hint = "; on a map, name a cell by its x and y, as in 3,7"
        elif isinstance(self._names, range):
            hint = f"; they run from {self._names[0]} to {self._names[-1]}"
        else:
            known = map(str, itertools.islice(self._names, _MOST_COMPARED))
            hint = checks.suggestion(str(label), known)
        raise InputError(f"no vertex is called {label!r}{hint}")

    def with_one_more(self, label: Label = None) -> Labels:
        """Returns a copy with one more label at the end.

        Args:
            label: The new label. The default is the next unused number.
        """
        names = self._names
        following = names[-1] + names.step if isinstance(names, range) else len(names)
        if label is None:
            label = next(number for number in itertools.count(following) if number not in self)
        if isinstance(label, bool) or not isinstance(label, Hashable) or label != label:
            raise InputError(f"a vertex cannot be called {label!r}")
        if label in self:
            raise InputError(f"a vertex is called {label!r} already")
        if isinstance(names, range) and type(label) is int and label == following:
            return Labels(range(names.start, label + names.step, names.step), self._front)
        more = Labels([*names, label], self._front)
        more._positions = self._positions | {label: len(names)}
        return more

    def array(self, indices: Iterable[int]) -> NDArray[Any]:
        """Returns the labels at some indices as a NumPy array.

        The array holds integers if all those labels are integers, and otherwise objects.

        Args:
            indices: Indices of vertices, such as the tails in `Graph.arcs`.
        """
        import numpy as np

        names = [self[index] for index in indices]
        whole = all(type(name) is int and abs(name) < 2**63 for name in names)
        return np.fromiter(names, dtype=np.int64 if whole else object, count=len(names))


def _spellings(label: object) -> Iterator[object]:
    if isinstance(label, bool):
        return
    yield label
    if isinstance(label, str):
        yield unicodedata.normalize("NFC", label.strip())
        with contextlib.suppress(ValueError):
            yield int(label)
    elif isinstance(label, numbers.Integral):
        yield from (int(label), str(label))
    elif isinstance(label, float) and label.is_integer():
        yield from _spellings(int(label))


def lasting_text(label: Label, text: str) -> str:
    """`text`, unless that holds the label's address, which is another in every process."""
    if text != object.__repr__(label):
        return text
    return type(label).__qualname__ if str(label) == text else str(label)
