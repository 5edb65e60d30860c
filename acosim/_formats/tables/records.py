"""Any table as a list of rows by heading, for scripts that bring data of their own."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._base.spelling import option, passed
from acosim._formats import headings, workbook
from acosim._formats.numbers import MISSING, looks_numeric, narrow, parse_number
from acosim._formats.options import Options
from acosim._formats.reading import listed
from acosim._formats.tables import sheets
from acosim._formats.tables.column import NUMBERS, Column
from acosim._formats.tables.layout import MOST_TITLES, Table
from acosim._formats.text import LineError, locating, read_text, tidy, warn

Cell = str | float | bool | None
Key = str | int  # a heading, or the number of a column without one
_CODE = re.compile(r"0\d+|-?\d{16,}")  # such as 007, or an id that a number would round


class Records(NamedTuple):
    rows: list[dict[Key, Cell]]  # without their empty cells
    lines: list[int]  # of each row


def read(path: PathLike, options: Options, wanted: Sequence[str] = ()) -> Records:
    """With `wanted`, only those columns are read, and under those very names."""
    lay_out, take = partial(_lay_out, wanted=wanted), partial(_records, wanted=wanted)
    text = None if workbook.is_workbook(path) else tidy(read_text(path, options.encoding))
    with locating(path):
        if text is None:
            return sheets.from_sheet(path, options, take, lay_out)[0]
        if options.sheet:
            raise InputError(f"{option('sheet')} has no meaning here: the file is not a workbook")
        return take(lay_out(text, options))


# ---- The header, whose words mean nothing to acosim here ----


def _lay_out(text: str, options: Options, wanted: Sequence[str]) -> Table:
    table = Table(text, options)
    words_only = not any(column.is_numeric for column in table.columns)
    spaces_guessed = table.separator == " " and not options.separator
    if spaces_guessed and words_only and table.grid.widths[0] == 1:
        options = options._replace(separator="\t")  # it is one column, with names such as New York
        table = Table(text, options)
    line = 0 if options.header else _header_line(table, wanted)
    return Table(text, options._replace(header=str(line))) if line else table


def _header_line(table: Table, wanted: Sequence[str]) -> int:
    """0 if the table's layout is right as it stands."""
    grid, first, names = table.grid, table.rows.start, set(map(headings.simplified, wanted))
    top = [(grid.line(row), grid.row(row)) for row in range(min(len(grid), MOST_TITLES))]
    remarks = [(line, table.cells_of(text)) for line, text in table.remarks[-1:]]
    for line, cells in top + remarks if wanted else ():
        if names <= set(map(headings.simplified, cells)):
            return line
    if table.header:
        return 0
    if not any(map(looks_numeric, grid.row(first))):
        return grid.line(first)
    for row in table.titles if table.width > 1 else table.titles[-1:]:
        if grid.extents[row] == table.width:
            return grid.line(row)
    if len(wanted) == table.width:
        return 0
    if remarks and len(remarks[0][1]) == table.width:  # as NumPy writes a header
        return remarks[0][0]
    line = grid.line(first)
    raise LineError(
        line,
        f"this row has numbers, so it may be data: pass {passed(header=line)} if it holds the"
        f" headings, or else {passed(header='none')}",
    )


def _all_columns(table: Table) -> dict[Key, Column]:
    found: dict[Key, Column] = {}
    for column in table.columns:
        heading = "".join((table.header or [])[column.index : column.index + 1])
        if heading in found:
            raise LineError(table.header_line, f"two columns are called {heading!r}")
        if heading or not column.is_blank:
            found[heading or column.index + 1] = column
    return found


def _wanted_columns(table: Table, wanted: Sequence[str]) -> dict[Key, Column]:
    """By their headings, or else by their order, if that does not contradict any heading."""
    filled = [column for column in table.columns if column.heading or not column.is_blank]
    headed = {headings.simplified(column.heading) for column in filled if column.heading}
    found: dict[Key, Column] = {
        name: table.find(name, "columns") for name in wanted if headings.simplified(name) in headed
    }
    missing = [name for name in wanted if name not in found]
    if not missing:
        return found
    in_order: dict[Key, Column] = dict(zip(wanted, filled, strict=False))
    if len(filled) != len(wanted) or (headed and not (found and found.items() <= in_order.items())):
        raise LineError(
            table.header_line or table.line(0),
            f"no column is called {missing[0]!r}; there are {listed(c.name for c in filled)}",
        )
    for name in missing if headed else ():
        warn(f"no column is called {name!r}, so {in_order[name].name} was taken for it")
    return in_order


# ---- The cells ----


def _records(table: Table, wanted: Sequence[str]) -> Records:
    columns = _wanted_columns(table, wanted) if wanted else _all_columns(table)
    table.check_rows(columns.values())
    table.use_only(columns.values())
    table.doubt_comments()
    if table.options.footer is None and headings.is_summary(table.columns[0][-1]):
        warn(f"line {table.line(-1)} was read as data, but {table.summary_advice()}")
    numeric = [
        column
        for column in columns.values()
        if column.is_numeric and not any(map(_CODE.fullmatch, column.distinct))
    ]
    comma = table.uses_decimal_comma(numeric)
    cells = [_numbers(c, comma) if c in numeric else _texts(c) for c in columns.values()]
    rows = [
        {key: cell for key, cell in zip(columns, row, strict=True) if cell is not None}
        for row in zip(*cells, strict=True)
    ]
    return Records(rows, [table.line(position) for position in range(len(rows))])


def _numbers(column: Column, decimal_comma: bool) -> list[Cell]:
    """A cell that is no number, such as the house number 12a, stays text."""
    cells: list[Cell] = [None if text in MISSING else text for text in column.texts]
    others = (i for i in column.find(b"dt") if looks_numeric(narrow(column[i])))  # as 1,200.5
    for position in (*column.find(NUMBERS), *others):
        number = parse_number(narrow(column[position]), decimal_comma, column.line(position))
        cells[position] = int(number) if number.is_integer() and abs(number) < 2**53 else number
    return cells


def _texts(column: Column) -> list[Cell]:
    if {text.casefold() for text in column.distinct} <= {"true", "false", ""}:
        return [text.casefold() == "true" if text else None for text in column.texts]
    return [display.unmarked(text) or None for text in column.texts]
