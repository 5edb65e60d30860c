"""One column of a table's data, and what is true of all its cells."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterator
from functools import cached_property
from operator import eq

from acosim._formats.numbers import MISSING, is_quantity, is_word, parse_number
from acosim._formats.tables.grid import Grid
from acosim._formats.text import LineError

# The kind of a cell is a letter. A number has no decimal mark (n), a point (p) or a comma (c), or
# one that could also part thousands (P, C). Other cells are blank, begin with a digit (d), or are
# other text (t).
NUMBERS = b"npcPC"


def count(kinds: bytes, wanted: bytes) -> int:
    return len(kinds) - len(kinds.translate(None, wanted))


class Column:
    def __init__(self, grid: Grid, index: int, rows: range, heading: str | None) -> None:
        self._grid, self._rows = grid, rows
        self.index = index
        self.heading = heading  # None without a header
        self.kinds = grid.kinds(index, rows)

    @property
    def name(self) -> str:
        return self.heading or f"column {self.index + 1}"

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, position: int) -> str:
        return self._grid.text(self._rows[position], self.index)

    def line(self, position: int) -> int:
        return self._grid.line(self._rows[position])

    def find(self, kinds: bytes) -> Iterator[int]:
        """The positions of the cells of these kinds."""
        return (match.start() for match in re.finditer(b"[%s]" % kinds, self.kinds))

    # ---- What it holds. A majority decides, so that a damaged cell is an error where it is. ----

    @cached_property
    def is_blank(self) -> bool:
        return not self.kinds.strip()

    @cached_property
    def is_numeric(self) -> bool:
        return count(self.kinds, NUMBERS) >= max(1, count(self.kinds, b"dt"))

    @cached_property
    def has_numbers(self) -> bool:
        """Or the likes of "5 km" and "$3", which must not be passed over as text."""
        if self.is_numeric:
            return True
        texts = self.texts[:1000]
        quantities = sum(map(is_quantity, texts))
        return quantities >= max(1, sum(is_word(t) and not is_quantity(t) for t in texts))

    @cached_property
    def numbers(self) -> array[float]:
        """Under either decimal mark, with NaN for other cells."""
        return self._grid.numbers(self.index, self._rows)

    @cached_property
    def is_whole(self) -> bool:
        if not (self.is_numeric and count(self.kinds, b"pcPC")):
            return self.is_numeric
        return all(value.is_integer() or math.isnan(value) for value in self.numbers)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it runs 0, 1, 2... or 1, 2, 3..., but for one cell of a long column."""
        if not self.is_whole:
            return False
        in_place = (sum(map(eq, self.numbers, range(first, len(self) + 1))) for first in (0, 1))
        return max(in_place) >= len(self) - (len(self) > 8)

    @cached_property
    def _names(self) -> tuple[list[str], list[array[int]]]:
        return self._grid.names([self.index], self._rows)

    @cached_property
    def distinct(self) -> set[str]:
        return set(self._names[0])

    @cached_property
    def texts(self) -> list[str]:
        names, (places,) = self._names
        return list(map(names.__getitem__, places))

    # ---- Reading it ----

    def check_ids(self) -> None:
        """Ids that are spelt as 7.0 can be told for whole numbers only if all of them are."""
        position = next(self.find(b"dt"), None)
        if position is not None and 2 * count(self.kinds, b"pc") > len(self) and self.is_whole:
            raise LineError(
                self.line(position), f"expected a number, found {self[position][:40]!r}"
            )

    def values(
        self, decimal_comma: bool, missing: float | None = None, skip: int = -1
    ) -> array[float]:
        """Every cell's number. One without a value is `missing`, or else an error.

        The cell at position `skip` may hold anything.
        """
        values = self._grid.numbers(self.index, self._rows)
        for position in self.find(b" dt" + (b"pP" if decimal_comma else b"cC")):
            if missing is not None and (position == skip or self[position] in MISSING):
                values[position] = missing
            else:
                values[position] = self._parse(position, decimal_comma)
        return values

    def _parse(self, position: int, decimal_comma: bool) -> float:
        try:
            return parse_number(self[position], decimal_comma, self.line(position))
        except LineError as error:
            raise LineError(error.line, f"{error} in {self.name}") from None
