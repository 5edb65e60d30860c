"""A table's layout: which rows are titles, the header and the data. No row goes unaccounted."""

import re
from collections.abc import Collection, Iterable
from itertools import islice

from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats import headings
from acosim._formats.numbers import MISSING, is_word, looks_numeric
from acosim._formats.options import Options
from acosim._formats.reading import hint, listed, not_used
from acosim._formats.tables.column import Column
from acosim._formats.tables.grid import Grid, tally
from acosim._formats.tables.separator import separated
from acosim._formats.text import LineError, warn

Row = list[str]
MOST_TITLES = 500
_WIDEST = 20_000
_PERCENT_COMMENTS = re.compile(r"(?:\s*%(?:[ \t%].*)?\n)+")  # as KONECT and Matlab write them
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]{3,}[!?])")


def counts_columns(cells: Row) -> bool:
    """Whether the row is 0, 1, 2..., as pandas heads columns without names, after any index."""
    numbering = cells[1:] if cells[:1] == [""] else cells
    return len(numbering) > 1 and numbering == [str(i) for i in range(len(numbering))]


def _names_roles(cells: Row) -> bool:
    """Whether it has the headings of both ends of an arc, or of two axes."""
    roles = headings.end_role, headings.axis_role
    return any(len(set(map(role, cells)) - {""}) > 1 for role in roles)


class Table:
    def __init__(self, text: str, options: Options) -> None:
        self.options = options
        if remarks := _PERCENT_COMMENTS.match(text):
            text = re.sub(r"(?m)^[ \t]*%", "#", remarks[0]) + text[remarks.end() :]
        text, self.separator = separated(text, options.separator)
        self.grid = grid = Grid(text, self.separator)
        end = len(grid) - int(options.footer or 0)
        if end <= 0:
            raise InputError("the file has no data")
        self.widest = max(tally(grid.extents))
        if self.widest > _WIDEST:
            raise InputError(f"a row has more than the limit of {_WIDEST:,} columns")
        for line, comment in grid.comments:
            if error := _SPREADSHEET_ERROR.match(comment):
                raise LineError(line, f"the row begins with the spreadsheet's error {error[0]}")

        widths = tally(grid.widths[end // 2 : end])
        self.width = min(max(widths, key=lambda width: (widths[width], width)), _WIDEST)
        self.header: Row | None = None
        self.header_line = 0
        self.titles = range(0)  # rows above the header and the data
        self.taken: dict[str, Column] = {}  # demands and times, which are neither axes nor names
        self.unused: set[int] = set()  # the columns that the reading leaves aside, once it is made
        self.rows = range(self._find_data(end), end)
        if self.header:
            if not all(map(looks_numeric, filter(None, self.header))):
                grid.drop_copies(self.header, self.rows.start)  # as where files were joined
            self.rows = range(self.rows.start, len(grid) - int(options.footer or 0))
            if not self.rows:
                raise InputError("the file has a header but no data")
            self._align_header()
        self.columns = [self.column(index, self.rows) for index in range(self.width)]

    def column(self, index: int, rows: range) -> Column:
        heading = None if self.header is None else "".join(self.header[index : index + 1])
        if heading and counts_columns(self.header or []):  # these tell nothing, and start from 0
            heading = None
        return Column(self.grid, index, rows, heading)

    @property
    def remarks(self) -> list[tuple[int, str]]:
        """The comments above the data, each with its line and without its mark."""
        first = self.grid.line(self.rows.start)
        return [(line, text.lstrip("#")) for line, text in self.grid.comments if line < first]

    # ---- Finding the header ----

    def _find_data(self, end: int) -> int:
        """Sets the header and the titles, and gives the first row of data."""
        top = range(min(end, MOST_TITLES))
        if self.options.header not in (None, "none"):
            return self._take_header_at(int(self.options.header or 0), top)

        later = [Column(self.grid, i, range(end // 2, end), None) for i in range(self.width)]
        numeric = [column.index for column in later if column.is_numeric]
        filled = sum(not column.is_blank for column in later)
        first = next((row for row in top if self._is_data(self.grid.row(row), numeric)), 0)
        # A row that is about as full as the data is the header, or damaged data, but no title.
        full = [
            row
            for row in range(first)
            if sum(map(bool, self.grid.row(row))) >= max(2, min(filled - 1, 3))
            and self.grid.widths[row] >= min(filled - 1, 3) + (filled < 4)
        ]
        headers = [row for row in full if self._can_head(self.grid.row(row), numeric)]
        headers = headers or [row for row in (*full[:1], first) if self._heads_by_itself(row, end)]
        if headers and self.options.header != "none":
            return self._take_header(max(headers, key=self._likeness_to_a_header))
        first = full[0] if full else first
        extents = self.grid.extents  # the first rows of a triangle look like titles
        while first and extents[end - 1] - extents[first - 1] == end - first > 1:
            first -= 1
        self.titles = range(first)
        if self.options.header != "none":
            self._take_header_from_comment(first)
        return first

    def _is_data(self, cells: Row, numeric: list[int]) -> bool:
        if not numeric:
            return sum(map(bool, cells)) > 1
        held = [cells[i] for i in numeric if i < len(cells) and cells[i] not in MISSING]
        numbers = sum(map(looks_numeric, held))
        return 2 * numbers > len(numeric) or (numbers > 1 and 2 * numbers > len(held))

    def _can_head(self, cells: Row, numeric: list[int]) -> bool:
        """Whether it has words where the data has numbers. The first column may go unheaded."""
        over = ["".join(cells[i : i + 1]) for i in numeric if i or cells[0]]
        words = len({cell for cell in over if is_word(cell) and not cell[0].isdigit()})
        return 2 * words > len(over) or not over or sum(map(headings.is_known, cells)) > 1

    def _heads_by_itself(self, row: int, end: int) -> bool:
        """Whether a row that could pass for data is headings: known ones, or pandas's numbers."""
        cells = self.grid.row(row)
        if _names_roles(cells):  # unless they come again below, as stop1 and stop2 may
            names = (Column(self.grid, i, range(row + 1, end), None).distinct for i in (0, 1))
            return set(cells[:2]).isdisjoint(set().union(*names)) or not looks_numeric(cells[-1])
        if cells[0] == "" and end == 1:
            return True
        if not counts_columns(cells) or cells[0] == "":
            return counts_columns(cells)
        below = [Column(self.grid, i, range(row + 1, end), None) for i in range(len(cells))]
        fractions = any(8 * column.kinds.count(b"n") < len(column) - 1 for column in below[:2])
        return fractions or (end > row + 2 and not all(column.is_numeric for column in below))

    def _likeness_to_a_header(self, row: int) -> tuple[int, bool, int]:
        cells = self.grid.row(row)
        known = sum(map(headings.is_known, cells)) + (cells[0] == "")
        return known, self.grid.widths[row] == self.width, -row

    def _take_header(self, row: int) -> int:
        self.header, self.header_line = self.grid.row(row), self.grid.line(row)
        self.titles = range(row)
        return row + 1

    def _take_header_at(self, line: int, top: range) -> int:
        for row in top:
            if self.grid.line(row) == line:
                return self._take_header(row)
        if (comment := dict(self.grid.comments).get(line)) is None:
            raise InputError(f"{option('header')} names line {line}, which has no headings")
        self.header, self.header_line = self.cells_of(comment), line
        self.titles = range(sum(self.grid.line(row) < line for row in top))
        return len(self.titles)

    def _take_header_from_comment(self, first: int) -> None:
        """As SNAP and NumPy write it."""
        above = [pair for pair in self.grid.comments if pair[0] < self.grid.line(first)]
        cells = self.cells_of(above[-1][1]) if above else []
        if len(cells) == self.width and _names_roles(cells):
            self.header, self.header_line = cells, above[-1][0]

    def cells_of(self, comment: str) -> Row:
        text = comment.lstrip("#").strip(" ")
        cells = text.split(self.separator if self.separator in text.replace(" ", "") else None)
        return [cell.strip(' \t"') for cell in cells]

    def _align_header(self) -> None:
        """R's write.table gives the column of row names no heading, not even an empty one."""
        assert self.header
        first = self.rows.start
        short = len(self.header) == self.width - 1 == self.grid.extents[first] - 1
        if not (short and self.header[0]):
            return
        named = self.grid.is_quoted(first, 0) or self.separator != ","
        side = Column(self.grid, 0, self.rows, None)
        if side.distinct == set(self.header) or (named and side.counts_rows):
            self.header = ["", *self.header]

    # ---- For a reading ----

    def find(self, wanted: str, name: str) -> Column:
        """The column that an option names, by its heading or else by its number."""
        for same in (str, str.casefold, headings.simplified):
            found = [c for c in self.columns if c.heading and same(c.heading) == same(wanted)]
            if len(found) > 1:
                cause = f"{len(found)} columns are called {wanted!r}; give {option(name)} a number"
                raise LineError(self.header_line, cause)
            if found:
                return found[0]
        if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= self.width:
            return self.columns[int(wanted) - 1]
        known = [column.heading or str(column.index + 1) for column in self.columns]
        raise InputError(f"{option(name)}: no column is called {wanted!r}{hint(wanted, known)}")

    def check_rows(self, needed: Iterable[Column]) -> None:
        """Each row must reach the columns that are needed, and end where the header does."""
        least, most = max(column.index for column in needed) + 1, len(self.header or self.columns)
        if most > self.width:
            raise LineError(self.line(0), f"expected {most} columns, found {self.width}")
        rows = slice(self.rows.start, self.rows.stop)
        widths, extents = self.grid.widths[rows], self.grid.extents[rows]
        counts = tally(widths)
        if len(widths) > 3 and counts.get(self.width) == len(widths) - 1:
            least = most  # a lone short row may have lost any of its cells
        if min(counts) >= least and max(tally(extents)) <= most:
            return
        position = next(i for i, width in enumerate(widths) if width < least or extents[i] > most)
        if self.header and extents[position] > most:
            guess = "; is a comma also the decimal mark?" if self.separator == "," else ""
            cause = f"the row has more columns than the header's {most}{guess}"
        else:
            cause = f"expected {self.width} columns, found {widths[position]}"
        raise LineError(self.line(position), cause)

    def check_nothing_is_lost(self, names: Collection[str], columns: Iterable[Column]) -> None:
        """A row that was passed over as a title, a header or a comment must not look like data."""
        passed = [(self.grid.line(row), self.grid.row(row)) for row in self.titles]
        known = self.options.header or any(map(headings.is_known, self.header or ()))
        if self.header and not known and not looks_numeric(self.header[-1]):
            passed.append((self.header_line, self.header))
        suspects = {
            cells[column.index]: line
            for column in columns
            for line, cells in passed
            if sum(map(bool, cells)) > 1 and column.index < len(cells)
        }
        comments = {text.partition(self.separator)[0].strip() for _, text in self.grid.comments}
        for name in names if suspects or comments else ():
            if name in suspects:
                cause = (
                    f"{name!r} is a vertex, so this is no heading, but it is no arc either."
                    " Correct the line, or remove it"
                )
                raise LineError(suspects[name], cause)
            if name in comments:
                raise InputError(f"put the name {name!r} in quotes: a # starts a comment")

    def doubt_comments(self) -> None:
        """Of one that would be a sound row, if its first cell did not begin with #."""
        numeric = [column.index for column in self.columns[1:] if column.is_numeric]
        for line, text in self.grid.comments if numeric else ():
            cells = text.split(None if self.separator == " " else self.separator)
            if line == self.header_line or len(cells) != self.width:
                continue
            if re.match(r"#[^#\s]", text) and all(looks_numeric(cells[i].strip()) for i in numeric):
                warn(
                    f"line {line} is a comment, but shaped like data. If it is data, put its first"
                    " cell in quotes"
                )
                return

    def doubt_first_row(self, why: str) -> None:
        line = self.line(0)
        warn(
            f"line {line} was read as data, but {why}; pass {passed(header=line)},"
            f" or {passed(header='none')}"
        )

    def summary_advice(self) -> str:
        return f"may sum up the others: pass {passed(footer=1)} if so, or else {passed(footer=0)}"

    def line(self, position: int) -> int:
        return self.grid.line(self.rows[position])

    def uses_decimal_comma(self, columns: Iterable[Column]) -> bool:
        """Decides by all numbers of these columns, or says why it cannot."""
        if self.options.decimal:
            return self.options.decimal == "comma"
        columns = list(columns)
        for kinds in (b"pc", b"PC"):
            marked = [(i, column) for column in columns for i in islice(column.find(kinds), 1)]
            if not marked:
                continue
            position, column = min(marked, key=lambda pair: pair[0])
            comma = "," in column[position]
            # With only the likes of 1,234 or 1.234, the separator tells which mark is decimal.
            if kinds == b"pc" or comma == (self.separator == ";"):
                return comma
            raise LineError(
                column.line(position),
                f"{column[position]} may have decimals or a thousands separator; remove the"
                f" separators, or pass {passed(decimal='comma' if comma else 'point')}",
            )
        return False

    def use_only(self, used: Iterable[Column | None]) -> None:
        self.unused = set(range(self.width)) - {c.index for c in used if c is not None}

    def details(self, used: Iterable[Column | None], decimal_comma: bool) -> list[str]:
        """What every reading has to say: the decimal mark, and all that it leaves aside."""
        self.use_only(used)
        unused = [c.name for c in self.columns if c.index in self.unused and not c.is_blank]
        lines = listed(str(self.grid.line(row)) for row in self.titles)
        return [
            "decimal comma" if decimal_comma else "",
            not_used(unused),
            lines and f"title on line {lines}",
        ]
