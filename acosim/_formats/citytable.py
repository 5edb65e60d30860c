"""Tour problems as plain tables: a row of coordinates for each city, or a matrix."""

import math
from collections.abc import Sequence

from acosim import _limits
from acosim._errors import InputError
from acosim._formats import names
from acosim._formats.options import Options
from acosim._formats.table import Row, Table, cell, is_numeric, parse_number, simplified
from acosim._formats.text import LineError
from acosim._labels import Label
from acosim._tsp import Tsp

_AXES = ("x", "y", "z")
NO_EDGE = ("", "-")


def _all_rows(table: Table, limit: int, what: str) -> list[tuple[int, Row]]:
    rows = []
    for line, row in table.rows():
        rows.append((line, row))
        _limits.require(len(rows), limit, what)
    return rows


def _labels(cells: Sequence[str] | None, count: int) -> Sequence[Label]:
    return range(1, count + 1) if cells is None else names.typed(cells)


def read_coordinates(text: str, options: Options) -> Tsp:
    table = Table(text, options.decimal)
    rows = _all_rows(table, _limits.CITIES, "cities")
    titles = [simplified(title) for title in table.header or ()]
    axes = table.numeric
    if "x" in titles and "y" in titles:
        axes = [titles.index(axis) for axis in _AXES if axis in titles]
    elif len(axes) > 2 and _is_numbering([cell(row, axes[0]) for _, row in rows]):
        axes = axes[1:]
    if len(axes) not in (2, 3):
        raise LineError(rows[0][0], "expected two or three columns of numbers; head them x and y")
    decimal_comma = table.uses_decimal_comma(axes)
    table.check_headings()
    points = []
    for line, row in rows:
        if len(row) <= max(axes) or any(row[table.width :]):
            raise LineError(line, f"expected {table.width} columns, found {len(row)}")
        points.append([parse_number(row[axis], decimal_comma, line) for axis in axes])
    others = [i for i in table.used if i not in axes and all(cell(row, i) for _, row in rows)]
    column = next((i for i in others if i not in table.numeric or i < min(axes)), None)
    cells = None if column is None else [row[column] for _, row in rows]
    return Tsp.from_coordinates(points, _labels(cells, len(rows)))


def _is_numbering(cells: list[str]) -> bool:
    return any(cells == [str(i) for i in range(first, first + len(cells))] for first in (0, 1))


def without_corner(rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """Drops numbered headings, which pass for data: a first row that repeats the first column."""
    top, below = rows[0][1], [cell(row, 0) for _, row in rows[1:]]
    if len(below) > 1 and not is_numeric(top[0]) and top[1:] == below:
        return [(line, row[1:]) for line, row in rows[1:]]
    return rows


def read_matrix(text: str, options: Options) -> Tsp:
    table = Table(text, options.decimal)
    _limits.require(table.width - 1, _limits.MATRIX_CITIES, "cities in a matrix")
    rows = _all_rows(table, _limits.MATRIX_CITIES + 1, "rows in a matrix")
    decimal_comma = table.uses_decimal_comma(range(table.width))
    across = [title for title in table.header or () if title][-len(rows) :]
    down = None
    if len(body := without_corner(rows)) < len(rows):
        down, rows = rows[0][1][1:], body
    elif all(row[0] not in NO_EDGE and not is_numeric(row[0]) for _, row in rows):
        down, rows = [row[0] for _, row in rows], [(line, row[1:]) for line, row in rows]
    if down and across and down != across:
        raise LineError(table.header_line, "the columns must name the cities in the rows' order")

    distances = []
    for line, row in rows:
        if len(row) < len(rows) or any(row[len(rows) :]):
            raise LineError(
                line, f"a matrix of {len(rows)} rows needs as many columns, not {len(row)}"
            )
        cells = row[: len(rows)]
        distances.append(
            [math.inf if c in NO_EDGE else parse_number(c, decimal_comma, line) for c in cells]
        )
    if len(rows) > 2 and any(
        all(row[j] == math.inf for i, row in enumerate(distances) for j in side(i))
        for side in (range, lambda i: range(i + 1, len(rows)))
    ):
        raise InputError("half of the matrix is empty; give the distances in both directions")
    cities = down or (across if len(across) == len(rows) else None)
    return Tsp.from_matrix(distances, _labels(cities, len(rows)))
