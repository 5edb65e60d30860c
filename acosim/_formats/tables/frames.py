"""Where in a table a square of distances may lie, and what its headings call the cities."""

import itertools
import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from acosim._formats import headings, names
from acosim._formats.numbers import MISSING, looks_numeric
from acosim._formats.reading import listed
from acosim._formats.tables.layout import Row, Table, counts_columns
from acosim._formats.text import LineError
from acosim._problems.labels import Label

_MOST_SIDES = 2  # names, and an index or an address
_SAMPLE = 50  # cities


@dataclass(frozen=True)
class Frame:
    table: Table
    rows: range  # of the grid, one for each city
    left: int  # the first column of distances
    top: Row | None  # the headings of those columns
    side: Row | None  # and of the rows
    top_line: int
    side_column: int

    @property
    def size(self) -> int:
        return len(self.rows)

    @cached_property
    def widths(self) -> list[int]:
        """Without the empty cells that a spreadsheet adds to rows which start at the diagonal."""
        shrinking = self._is_staircase(self.extents[::-1])
        if shrinking and not all(is_nothing(self.cell(i, i)) for i in range(self.size)):
            return self.extents
        return [self.table.grid.widths[row] - self.left for row in self.rows]

    @property
    def extents(self) -> list[int]:
        """The widths without empty cells at the end."""
        return [self.table.grid.extents[row] - self.left for row in self.rows]

    def cell(self, row: int, column: int) -> str:
        return self.table.grid.text(self.rows[row], self.left + column)

    def first_pairs(self) -> list[tuple[int, int]]:
        return list(itertools.combinations(range(min(self.size, _SAMPLE)), 2))

    def count_asymmetries(self) -> int:
        return sum(self.cell(i, j) != self.cell(j, i) for i, j in self.first_pairs())

    def triangle(self) -> str:
        """ "lower" if the rows end at the diagonal, "upper" if they start there, or nothing."""
        if self._is_staircase(self.widths):
            return "lower"
        return "upper" if self._is_staircase(self.widths[::-1]) else ""

    def _is_staircase(self, widths: list[int]) -> bool:
        return self.size > 2 and widths in ([*range(self.size)], [*range(1, self.size + 1)])

    def diagonal(self) -> Row:
        if self.triangle() != "upper":
            return [self.cell(i, i) for i in range(self.size)]
        return [self.cell(i, 0) if self.widths[0] == self.size else "" for i in range(self.size)]

    def is_square(self) -> bool:
        """The last column of a triangle may be empty."""
        extent = max(self.extents)
        padded = 0 < extent < self.size and self.size in (self.widths[0], self.widths[-1])
        filled = extent == self.size or padded or bool(self.triangle())
        return filled and len(self.top or self.rows) == self.size

    def headings_agree(self) -> bool:
        """Whether most of those along the side are also found along the top."""
        shared = set(map(_key, self.top or ())) & set(map(_key, self.side or ()))
        return 2 * len(shared) > max(self.size, len(self.top or ()))

    def cities(self) -> tuple[list[Label] | None, list[int]]:
        """Their names, and the column of each."""
        top, side, in_order = self.top, self.side, list(range(self.size))
        if top and side and top != side:
            for same in (str, _key):
                places = {same(name): place for place, name in enumerate(top)}
                if places.keys() == set(map(same, side)) and len(places) == len(top) == len(side):
                    return names.typed(side), [places[same(name)] for name in side]
            if _is_numbering(side) and not _is_numbering(top):
                return names.typed(top), in_order
            if not _is_numbering(top):
                cause = "the columns must name the same cities as the rows"
                raise LineError(self.top_line, f"{cause}, but {_difference(top, side)}")
        named = side or top
        return named and names.typed(named), in_order


def number(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def is_nothing(cell: str) -> bool:
    """Whether it is what people put on a diagonal."""
    return cell in MISSING or cell.lower() in ("inf", "∞", "x") or number(cell) == 0


def _key(name: str) -> str:
    """Without case, and without what R does to a heading: 'New York' to 'New.York', 1 to 'X1'."""
    return re.sub(r"^x(?=\d)|\.0+$|[\W_]", "", name.casefold()) or name


def _difference(top: Row, side: Row) -> str:
    facts = []
    for kind, own, others in (("columns", top, side), ("rows", side, top)):
        known = set(map(_key, others))
        if alone := [repr(name) for name in own if _key(name) not in known]:
            facts.append(f"only the {kind} have {listed(alone)}")
        uses = Counter(map(_key, own))
        if repeated := dict.fromkeys(repr(name) for name in own if uses[_key(name)] > 1):
            facts.append(f"the {kind} repeat {listed(repeated)}")
    return ", and ".join(facts)


def _is_numbering(cells: Row) -> bool:
    numbers = [re.sub(r"^(V|X|Column ?)|\.0+$", "", cell) for cell in cells]
    return any(numbers == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def as_laid_out(table: Table) -> Frame:
    return _frame(table, table.rows, table.header, table.header_line)


def under_first_row(table: Table) -> Frame | None:
    """If the first row, which the layout took for data, could be the cities' numbers."""
    rows = table.rows[1:]
    if table.header or table.options.header or len(rows) < 2:
        return None
    first = table.grid.row(table.rows.start)
    ids = {label for label in names.typed(first[-len(rows) :]) if isinstance(label, int)}
    if len(ids) < len(rows) or first == table.grid.row(rows.start):
        return None
    return _frame(table, rows, first, table.line(0))


def _frame(table: Table, rows: range, header: Row | None, line: int) -> Frame:
    size, extents = len(rows), table.grid.extents[rows.start : rows.stop]
    spare = max(*extents, len(header or ())) - size  # columns beyond the square
    spare += header is None and extents[0] == 1  # the last of a triangle is empty
    sides: list[Row] = []
    while len(sides) < _MOST_SIDES:
        column = table.column(len(sides), rows)
        words = sum(not (is_nothing(cell) or looks_numeric(cell)) for cell in column.texts)
        if table.header and table.header[0] == "0" and counts_columns(table.header):
            ids = column.texts == table.header[1:]  # but pandas leaves an index without a heading
        elif sides:
            # Under another heading, the column could belong to a city whose row is lost.
            codes = header and header[2:] == sides[0] and headings.is_no_measure(header[1])
            ids = bool(codes) or set(column.texts) <= set(table.header or ())
        else:
            ids = column.is_whole if header else column.counts_rows
        if not (2 * words > size or (ids and spare > len(sides))):
            break
        sides.append(column.texts)
    top = header and (header[len(sides) :] if len(header) > size else list(filter(None, header)))
    # Of two such columns, the names are in the one that the top repeats, or else in the second.
    along_top = set(map(_key, top or ()))
    shared = [len(along_top.intersection(map(_key, side))) for side in sides]
    named_in = max(reversed(range(len(sides))), key=shared.__getitem__, default=0)
    if top and _is_numbering(top):
        named_in = len(sides) - 1
    return Frame(table, rows, len(sides), top, sides[named_in] if sides else None, line, named_in)
